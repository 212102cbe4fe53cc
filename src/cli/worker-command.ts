import type { Command } from "commander";
import { serveQueue } from "../execution/queue/queue.js";
import { addThreadsFlag, checkThreads, startThreads } from "./execution.js";
import { note } from "./output.js";
import { addPluginFlag, loadPluginFlag } from "./plugin-flag.js";

export function defineCommand(command: Command): void {
  command.requiredOption("--queue <url>", "the Redis server that the study uses");
  addThreadsFlag(command, "all cores");
  addPluginFlag(command);
  command.action(async (flags: { queue: string; threads?: unknown; plugin?: string[] }) => {
    const loaded = await loadPluginFlag(flags.plugin);
    const threads = await startThreads(checkThreads(flags.threads), loaded);
    const stopping = new AbortController();
    // A second signal finds no listener, and ends the process at once.
    for (const name of ["SIGINT", "SIGTERM"]) process.once(name, () => stopping.abort());
    try {
      await serveQueue(flags.queue, threads, { plugins: loaded.plugins, signal: stopping.signal, notify: note });
    } finally {
      await threads.stop();
    }
  });
}
