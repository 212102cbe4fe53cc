export type { Progress, RunControls } from "./study/schedule.js";
export { createPool, type Pool, type PoolOptions } from "./study/threads/pool.js";
