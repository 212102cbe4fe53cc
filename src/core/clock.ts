/** A steady clock. Node's `performance` would first load a dozen modules, which slows the command's start. */
export function secondsNow(): number {
  const { process } = globalThis as { process?: { uptime?(): number } };
  return process?.uptime?.() ?? performance.now() / 1000;
}
