// The diagnosis when it stops early: its p-values hold at every level, and it finds what a full run finds.
import type { Study, StudyRow } from "ppstat";
import { createPool } from "ppstat/pool";
import { claim, errorsAbove, exampleWindow, modelLabel, points, printTable } from "./support.js";

const LEVELS = [0.008, 0.01, 0.05, 0.1, 0.25, 0.5];
const RAMP = { type: "exponential", beta: 1 } as const;

/** The question, a model under its null hypothesis, and the number of patterns. */
const NULL_CASES: [string, Study["models"][number], number][] = [
  ["randomness", { model: "binomial", n: 800 }, 1000],
  ["randomness", { model: "binomial", n: 8000, window: [0, 0, 10, 1] }, 300],
  ["randomness", { model: "binomial", n: 80_000 }, 60],
  ["interaction", { model: "binomial", n: 800, trend: RAMP, window: exampleWindow("gordon") }, 2000],
  ["interaction", { model: "binomial", n: 8000, trend: RAMP }, 1000],
  ["interaction", { model: "binomial", n: 80_000 }, 200],
  ["interaction", { model: "binomial", n: 40_000, trend: { type: "radial", beta: 2 }, window: [0, 0, 4, 1] }, 200],
  ["stationarity", { model: "thomas", parentIntensity: 400, sigma: 0.01, meanCount: 2000 }, 1000],
];

/** Faint enough that many verdicts are close. */
const FAINT_CASES: [string, Study["models"][number], number][] = [
  ["randomness", { model: "thomas", parentIntensity: 6000, sigma: 0.015, meanCount: 900 }, 120],
  ["interaction", { model: "thomas", parentIntensity: 16_000, sigma: 0.006, meanCount: 2000 }, 300],
  ["stationarity", { model: "binomial", n: 2000, trend: { type: "exponential", beta: 0.15 } }, 600],
];

export async function run(): Promise<void> {
  const pool = createPool();
  const sizes: StudyRow[][] = [];
  for (const [headline, model, replicates] of NULL_CASES) {
    const tests = [{ test: "diagnose", name: headline, headline }] as Study["tests"];
    sizes.push((await pool.study({ version: 1, seed: 71, replicates, levels: LEVELS, models: [model], tests })).rows);
  }
  printTable(
    ["Question", "Points", "Patterns", ...LEVELS.map((level) => `${100 * level}%`)],
    sizes.map((rows) => [rows[0].test, rows[0].meanCount.toFixed(0), `${rows[0].replicates}`, ...rows.map(points)]),
  );
  const furthest = Math.max(...sizes.flat().map(errorsAbove));
  claim(`no rate is over 3 standard errors above its level (the furthest is ${furthest.toFixed(1)})`, furthest <= 3);

  for (const [headline, model, replicates] of FAINT_CASES) {
    const tests = [{ test: "diagnose", headline, stopEarly: [true, false] }] as Study["tests"];
    const { rows } = await pool.study({ version: 1, seed: 72, replicates, levels: [0.05], models: [model], tests });
    const [early, full] = rows.map(points);
    claim(
      `${headline}, ${modelLabel(rows[0])}: the power is ${early.toFixed(1)}, within 2 points of a full run's ${full.toFixed(1)}`,
      Math.abs(early - full) <= 2 && full > 10 && full < 90,
    );
  }
  await pool.close();
}
