// One large computation on two threads, against what the machine gives two unrelated ones.
import assert from "node:assert/strict";
import { rectangle, simulate } from "ppstat";
import type { Pool } from "ppstat/pool";
import { duration, report } from "./harness.js";
import { timesOnPools } from "./pools.js";

const SQUARE = rectangle(0, 0, 1, 1);

async function compare(label: string, work: (pool: Pool) => Promise<unknown>): Promise<void> {
  const results: unknown[] = [];
  const { one, two, apart } = await timesOnPools(async (pool) => results.push(await work(pool)));
  for (const result of results) assert.deepEqual(result, results[0]);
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
