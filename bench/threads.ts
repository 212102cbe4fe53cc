// One large computation on two threads, against what the machine gives two unrelated ones.
import assert from "node:assert/strict";
import { pattern, rectangle, simulate, type Pattern } from "ppstat";
import { sampleOf } from "./cohort-data.js";
import { checkAgreement, duration, report } from "./harness.js";
import { timesOnPools, type FullPool } from "./pools.js";
import { findRelease, type Library } from "./release.js";

const SQUARE = rectangle(0, 0, 1, 1);

const upTo = (reach: number): number[] => Array.from({ length: 128 }, (_, k) => ((k + 1) * reach) / 128);

/** Gives the result, which must be the same on every pool. */
async function compare<Result>(label: string, atLeast: number, work: (pool: FullPool) => Promise<Result>) {
  const results: Result[] = [];
  const { one, two, apart } = await timesOnPools(async (pool) => results.push(await work(pool)));
  for (const result of results) assert.deepEqual(result, results[0]);
  const [gain, ceiling] = [one / two, (2 * one) / apart];
  const detail = `${duration(two)}: ${gain.toFixed(2)}× of ${ceiling.toFixed(2)}×`;
  report(`${label}, share of the ceiling`, detail, (100 * gain) / ceiling, { atLeast }, "%");
  return results[0];
}

/** Every number of the release's result must be in ours, at the same place. */
function checkNumbers(label: string, ours: unknown, released: unknown): void {
  if (Number.isFinite(released))
    checkAgreement(label, ours as number, released as number, 1e-9 * Math.abs(released as number));
  else if (typeof released === "object" && released !== null)
    for (const [key, each] of Object.entries(released)) checkNumbers(`${label}, ${key}`, Object(ours)[key], each);
}

async function compareReleased(
  label: string,
  work: (pool: FullPool) => Promise<unknown>,
  released: (release: Library) => unknown,
): Promise<void> {
  const [release, ours] = [await findRelease("0.2.0"), await compare(label, 85, work)];
  if (release) checkNumbers(label, ours, released(release));
}

function withMarks({ x, y, n }: Pattern): Pattern {
  const lots = simulate({ model: "binomial", n }, SQUARE, { seed: 2 });
  const type = Array.from(lots.x, (lot) => ["tumour", "stroma", "immune"][Math.floor(3 * lot)]);
  return pattern({ x, y, marks: { type, size: lots.y } }, SQUARE);
}

const clustered = (meanCount: number): Pattern =>
  simulate({ model: "thomas", parentIntensity: meanCount / 50, sigma: 2 / Math.sqrt(meanCount), meanCount }, SQUARE, {
    seed: 1,
  });

async function compareCurves(points: Pattern): Promise<void> {
  const [marked, r] = [withMarks(points), upTo(1 / 56)];
  for (const [label, data, options] of [
    ["Cross-type K of a million", marked, { summary: "K", mark: "type", from: "tumour", to: "immune", r }],
    ["Mark-weighted K of a million", marked, { summary: "mark-K", mark: "size", r }],
    ["Inhomogeneous K of a million", points, { summary: "K", intensity: "kernel", r }],
  ] as const)
    await compareReleased(
      label,
      (pool) => pool.curve(data, options),
      (release) => release.summaryFunction(data, options),
    );
}

async function compareFits(): Promise<void> {
  for (const [label, data, options] of [
    ["Thomas fit to two million", clustered(2e6), { simulations: 0, seed: 1 }],
    ["Fit to 8,000 with intervals", clustered(8000), { seed: 1 }],
  ] as const)
    await compareReleased(
      label,
      (pool) => pool.fit(data, options),
      (release) => {
        // Its intervals were made in another way.
        const { parameters, curve } = release.fitModel(data, { simulations: 0 });
        return { parameters, curve };
      },
    );
}

async function compareGroups(): Promise<void> {
  const samples = Array.from({ length: 400 }, (_, image) => sampleOf(image, 25_000));
  const some = samples.slice(0, 120);
  await compare("Groups: L of 120 images", 85, (pool) => pool.test("groups", some, { seed: 1 }));
  await compare("Groups: all pairs in 400 images", 85, (pool) =>
    pool.test("groups", samples, { mark: "type", seed: 1 }),
  );
  // The release had only Hahn's test.
  await compareReleased(
    "Groups: Hahn's test of 120 images",
    (pool) => pool.test("groups", some, { method: "hahn", simulations: 999, seed: 1 }),
    (release) => release.groupTest(some, { simulations: 999, seed: 1 }),
  );
}

export async function run(): Promise<void> {
  const points = simulate({ model: "binomial", n: 1e6 }, SQUARE, { seed: 1 });
  await compare("L of a million points", 90, (pool) => pool.curve(points, { r: upTo(1 / 32) }));
  await compare("Discrepancy, 100,000 × 5", 90, (pool) =>
    pool.discrepancy({ data: points.x.slice(0, 500_000), dimensions: 5 }),
  );
  await compareCurves(points);
  await compareFits();
  await compareGroups();
}
