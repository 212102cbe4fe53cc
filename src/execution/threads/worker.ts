// The script that each thread of a pool runs.
import workerpool from "workerpool";
import type { Plugins } from "../../inference/user-code.js";
import type { PluginRelease } from "../../study/planning/old-defaults.js";
import { loadPlugins } from "../../study/plugins/files.js";
import { refusalOf, runTask, type TaskArguments, type TaskName } from "../tasks.js";

/** A thread belongs to one pool, whose plug-ins never change. */
let plugins: Promise<Plugins> | undefined;

workerpool.worker({
  async run(name: TaskName, args: TaskArguments<TaskName>, pluginUrls: string[], release?: PluginRelease) {
    try {
      return runTask(name, args, await (plugins ??= loadPlugins(pluginUrls, release)));
    } catch (error) {
      return refusalOf(error);
    }
  },
});
