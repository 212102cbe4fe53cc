// All that runs in the frame itself. A plug-in runs only in its workers, which have no document to navigate or to load from.
const workers = [];
globalThis.onmessage = ({ data: script, ports, source }) => {
  if (source !== globalThis.parent) return;
  for (const worker of workers.splice(0)) worker.terminate();
  const address = URL.createObjectURL(new Blob([script], { type: "text/javascript" }));
  for (const port of ports) workers[workers.push(new Worker(address)) - 1].postMessage(address, [port]);
};
