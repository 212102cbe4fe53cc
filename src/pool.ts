export type { Progress } from "./core/controls.js";
export type { RunControls } from "./core/controls.js";
export {
  createPool,
  type PluginPool,
  type PluginPoolOptions,
  type Pool,
  type PoolAdditions,
  type PoolOptions,
} from "./execution/threads/pool.js";
