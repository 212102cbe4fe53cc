export type { Progress, RunControls } from "./execution/schedule.js";
export {
  createPool,
  type PluginPool,
  type PluginPoolOptions,
  type Pool,
  type PoolOptions,
} from "./execution/threads/pool.js";
