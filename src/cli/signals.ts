// Work that tidies up before it stops.
import { isRestarted } from "./restart.js";

/** A terminal or a scheduler signals both processes of a restarted command, so one signal arrives twice within this time. */
const ECHO_MILLISECONDS = 300;

/** Calls `stop` at SIGINT or SIGTERM. A second one ends the process at once. Returns the function that stops listening. */
export function onStopSignal(stop: (signal: NodeJS.Signals) => void): () => void {
  const signals = ["SIGINT", "SIGTERM"] as const;
  function listener(signal: NodeJS.Signals): void {
    const forget = (): unknown => process.off(signal, listener);
    if (isRestarted) setTimeout(forget, ECHO_MILLISECONDS).unref();
    else forget();
    stop(signal);
  }
  for (const signal of signals) process.on(signal, listener);
  return () => signals.forEach((signal) => process.off(signal, listener));
}
