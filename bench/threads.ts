// One large computation on two threads, against what the machine gives two unrelated ones.
import assert from "node:assert/strict";
import { rectangle, simulate } from "ppstat";
import { createPool, type Pool } from "ppstat/pool";
import { duration, median, report } from "./harness.js";

const SQUARE = rectangle(0, 0, 1, 1);

async function compare(label: string, work: (pool: Pool) => Promise<unknown>): Promise<void> {
  const layouts = [[1], [2], [1, 1]];
  const seconds = layouts.map((): number[] => []);
  const results: unknown[] = [];
  for (let round = 0; round < 5; round++) {
    for (const [k, sizes] of layouts.entries()) {
      const pools = sizes.map((threads) => createPool({ threads }));
      const start = performance.now();
      results.push(...(await Promise.all(pools.map(work))));
      seconds[k].push((performance.now() - start) / 1000);
      await Promise.all(pools.map((pool) => pool.close()));
    }
  }
  for (const result of results) assert.deepEqual(result, results[0]);
  const [one, two, apart] = seconds.map(median);
  const [gain, ceiling] = [one / two, (2 * one) / apart];
  const detail = `${duration(two)}: ${gain.toFixed(2)}× of ${ceiling.toFixed(2)}×`;
  report(`${label}, share of the ceiling`, detail, (100 * gain) / ceiling, { atLeast: 90 }, "%");
}

export async function run(): Promise<void> {
  const points = simulate({ model: "binomial", n: 1e6 }, SQUARE, { seed: 1 });
  await compare("L of a million points", (pool) =>
    pool.curve(points, { r: Array.from({ length: 128 }, (_, k) => (k + 1) / 4096) }),
  );
  await compare("Discrepancy, 100,000 × 5", (pool) =>
    pool.discrepancy({ data: points.x.slice(0, 500_000), dimensions: 5 }),
  );
}
