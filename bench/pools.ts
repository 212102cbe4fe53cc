import { createPool, type Pool, type PoolAdditions } from "ppstat/pool";
import { median } from "./harness.js";

export type FullPool = PoolAdditions & Pool;

/**
 * Median seconds on one thread, on two, and on two pools of one thread at once, taken in turn. Each pool does the work, which
 * is told how many pools there are. The time includes starting the threads.
 */
export async function timesOnPools(
  work: (pool: FullPool, pools: number) => Promise<unknown>,
): Promise<{ one: number; two: number; apart: number }> {
  const layouts = [[1], [2], [1, 1]];
  const seconds = layouts.map((): number[] => []);
  for (let round = 0; round < 5; round++) {
    for (const [k, sizes] of layouts.entries()) {
      const pools = sizes.map((threads) => createPool({ threads }));
      const start = performance.now();
      await Promise.all(pools.map((pool) => work(pool, pools.length)));
      seconds[k].push((performance.now() - start) / 1000);
      await Promise.all(pools.map((pool) => pool.close()));
    }
  }
  const [one, two, apart] = seconds.map(median);
  return { one, two, apart };
}
