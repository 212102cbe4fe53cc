import { pathToFileURL } from "node:url";
import type { Command } from "commander";
import type { Plugins } from "../inference/user-code.js";
import type { PluginRelease } from "../study/planning/old-defaults.js";
import { catchStrays } from "../study/plugins/strays.js";
import { readBytes } from "./files.js";
import { note } from "./output.js";
import { expectLingering } from "./signals.js";

export interface LoadedPlugins {
  /** For threads, which load the files themselves. */
  readonly urls: readonly string[];
  readonly release?: PluginRelease | undefined;
  readonly plugins: Plugins;
}

export function addPluginFlag(command: Command): void {
  command.option(
    "--plugin <file>",
    "run this JavaScript module, and offer its statistics, models and estimators; may be repeated",
    (path, earlier: string[] = []) => [...earlier, path],
  );
}

export async function loadPluginFlag(paths: readonly string[] = [], release?: PluginRelease): Promise<LoadedPlugins> {
  const { loadPlugins } = await import("../study/plugins/files.js");
  // Reading a file marks it as an input, which no output may replace.
  for (const path of paths) if (path !== "-") readBytes(path);
  const urls = paths.map((path) => pathToFileURL(path).href);
  if (urls.length > 0) {
    catchStrays(({ message }) => {
      note(`Error: ${message}`);
      process.exit(2);
    });
    expectLingering();
  }
  return { urls, release, plugins: await loadPlugins(urls, release) };
}
