// Where a plug-in runs: workers of a sandboxed frame. The frame has no origin, and so no storage, and its policy, which
// they inherit, allows no request. It is written out here, since a service worker does not serve such a frame offline.
import { element } from "../dom.js";
import frameScript from "./frame-script.js?raw";

const POLICY = "default-src 'none'; script-src 'unsafe-inline' 'wasm-unsafe-eval' blob:; worker-src blob:";

/** The threads last until `end` is called, which stops even a plug-in that never returns. */
export async function startSandbox(count: number): Promise<{ ports: MessagePort[]; end(): void }> {
  const { default: script } = await import("virtual:plugin-thread");
  const frame = element("iframe", { hidden: true, title: "The plug-in's threads" });
  frame.sandbox.add("allow-scripts");
  frame.srcdoc = `<!doctype html><meta http-equiv="Content-Security-Policy" content="${POLICY}"><script>${frameScript}</script>`;
  await new Promise((resolve) => {
    frame.onload = resolve;
    document.body.append(frame);
  });
  const channels = Array.from({ length: count }, () => new MessageChannel());
  const startThreads = (ports: MessagePort[]): void => frame.contentWindow?.postMessage(script, "*", ports);
  startThreads(channels.map(({ port2 }) => port2));
  const end = (): void => {
    // Removing the frame would end its workers too, but browsers take their time over that.
    startThreads([]);
    setTimeout(() => frame.remove(), 1000);
  };
  return { ports: channels.map(({ port1 }) => port1), end };
}
