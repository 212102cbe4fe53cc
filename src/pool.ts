export type { Progress, RunControls } from "./study/schedule.js";
export {
  createPool,
  type PluginPool,
  type PluginPoolOptions,
  type Pool,
  type PoolOptions,
} from "./study/threads/pool.js";
