// The script that each thread of a pool runs.
import workerpool from "workerpool";
import type { PpstatError } from "../../core/errors.js";
import { provideSpace } from "../../core/space.js";
import type { Plugins } from "../../inference/user-code.js";
import type { PluginRelease } from "../../study/planning/old-defaults.js";
import { loadPlugins } from "../../study/plugins/files.js";
import { catchStrays, letStraysSurface } from "../../study/plugins/strays.js";
import { refusalOf, runTask, type TaskArguments, type TaskName } from "../tasks.js";

/** A thread belongs to one pool, whose plug-ins never change. */
let plugins: Promise<Plugins> | undefined;
/** A plug-in's failure outside a call, which the task under way or the next one reports. */
let stray: PpstatError | undefined;

function load(urls: string[], release: PluginRelease | undefined): Promise<Plugins> {
  if (urls.length === 0 || workerpool.platform !== "node") return loadPlugins(urls, release);
  catchStrays((error) => (stray ??= error));
  // While the port keeps the thread alive, Node cannot tell that a plug-in waits for nothing.
  const { parentPort } = globalThis.process.getBuiltinModule("node:worker_threads");
  parentPort!.unref();
  return loadPlugins(urls, release).finally(() => parentPort!.ref());
}

provideSpace();
workerpool.worker({
  async run(name: TaskName, args: TaskArguments<TaskName>, pluginUrls: string[], release?: PluginRelease) {
    try {
      const timed = runTask(name, args, await (plugins ??= load(pluginUrls, release)));
      await letStraysSurface();
      return stray ? refusalOf(stray) : timed;
    } catch (error) {
      return refusalOf(stray ?? error);
    } finally {
      stray = undefined;
    }
  },
});
