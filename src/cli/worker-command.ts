import type { Command } from "commander";
import { serveQueue } from "../study/node/queue.js";
import { addThreadsFlag, checkThreads, startThreads } from "./execution.js";
import { note } from "./output.js";

export function defineCommand(command: Command): void {
  command.requiredOption("--queue <url>", "the Redis server that the study uses");
  addThreadsFlag(command, "all cores");
  command.action(async (flags: { queue: string; threads?: unknown }) => {
    const threads = await startThreads(checkThreads(flags.threads));
    const stopping = new AbortController();
    // A second signal finds no listener, and ends the process at once.
    for (const name of ["SIGINT", "SIGTERM"]) process.once(name, () => stopping.abort());
    try {
      await serveQueue(flags.queue, threads, { signal: stopping.signal, notify: note });
    } finally {
      await threads.stop();
    }
  });
}
