import type { Command } from "commander";
import { serveQueue } from "../execution/queue/queue.js";
import { addThreadsFlag, checkThreads, startThreads } from "./execution.js";
import { note } from "./output.js";
import { addPluginFlag, loadPluginFlag } from "./plugin-flag.js";
import { onStopSignal } from "./signals.js";

export function defineCommand(command: Command): void {
  command.requiredOption("--queue <url>", "the Redis server that the study uses");
  addThreadsFlag(command, "all cores");
  addPluginFlag(command);
  command.action(async (flags: { queue: string; threads?: unknown; plugin?: string[] }) => {
    const loaded = await loadPluginFlag(flags.plugin);
    const threads = await startThreads(checkThreads(flags.threads), loaded);
    const stopping = new AbortController();
    onStopSignal(() => stopping.abort());
    try {
      await serveQueue(flags.queue, threads, { plugins: loaded.plugins, signal: stopping.signal, notify: note });
    } finally {
      await threads.stop();
    }
  });
}
