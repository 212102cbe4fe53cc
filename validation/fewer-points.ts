// The diagnosis of very large patterns, whose simulations of complete randomness have fewer points and are rescaled.
import { diagnose, disc, pattern, polygon, powerStudy, rectangle, simulate } from "ppstat";
import type { Pattern, Study, StudyRow, Window } from "ppstat";
import { createPool } from "ppstat/pool";
import { claim, exampleWindow, mean, points, printTable } from "./support.js";

const LEVELS = [0.01, 0.05, 0.1, 0.25, 0.5];
const SIMULATIONS = 1999;

const outline = (...rings: number[][][]): Window =>
  polygon({ type: "Polygon", coordinates: rings.map((ring) => [...ring, ring[0]]) });
const box = (left: number, bottom: number, right: number, top: number): number[][] => [
  [left, bottom],
  [right, bottom],
  [right, top],
  [left, top],
];

/** A window, a number of points and a number of patterns. */
const CASES: [string, Window, number, number][] = [
  ["square", rectangle(0, 0, 1, 1), 200_000, 2000],
  ["square", rectangle(0, 0, 1, 1), 1_000_000, 1000],
  ["strip, 100 by 1", rectangle(0, 0, 100, 1), 400_000, 1000],
  ["disc", disc(0, 0, 1), 300_000, 500],
  ["square with a hole", outline(box(0, 0, 1, 1), box(0.33, 0.21, 0.72, 0.65)), 600_000, 400],
  ["gordon", polygon(exampleWindow("gordon") as Parameters<typeof polygon>[0]), 300_000, 500],
  ["rectangle, 3 by 1", rectangle(0, 0, 3, 1), 3_000_000, 150],
];

/** The same for a unit square, rounded about as coarsely as is allowed. Each seed gives that many patterns. */
const ROUNDED_CASES: [string, { n: number; step: number; repeats: number }, number, number[]][] = [
  ["square, rounded", { n: 240_000, step: 1e-5, repeats: 3 }, 1000, [91]],
  ["square, rounded, repeats dropped", { n: 900_000, step: 5e-6, repeats: 0 }, 300, [92, 191, 291]],
];

/** Uniform points that were rounded down, given how many repeat a site. */
function rounded(window: Window, { n, step, repeats }: Record<string, number>, random: () => number): Pattern {
  const side = Math.round(1 / step);
  const taken = new Set<number>();
  while (taken.size < n - repeats) taken.add(Math.floor(random() * side) * side + Math.floor(random() * side));
  const distinct = [...taken];
  const sites = distinct.concat(distinct.slice(0, repeats));
  const [x, y] = [sites.map((site) => (site % side) * step), sites.map((site) => Math.floor(site / side) * step)];
  return pattern({ x, y }, window, { duplicates: "keep" });
}

const studyOf = (model: object, replicates: number, seed: number): Study =>
  ({
    version: 1,
    seed,
    replicates,
    levels: LEVELS,
    nullDistribution: "shared",
    simulations: SIMULATIONS,
    models: [model],
    tests: [{ test: "diagnose", rescale: true, timeLimit: 1e6 }],
  }) as Study;

/** Each case has a name, one of its patterns, and its rates. */
function judge(cases: readonly [string, Pattern, StudyRow[]][], sets = 1): void {
  const simulated = cases.map(([, example]) => diagnose(example, { simulations: 1, rescale: true }).simulatedPoints);
  printTable(
    ["Window", "Points", "Simulated", "Patterns", ...LEVELS.map((level) => `${100 * level}%`)],
    cases.map(([name, { n }, rows], k) => [
      name,
      ...[n, simulated[k], rows[0].replicates].map(String),
      ...rows.map(points),
    ]),
  );
  claim("every case is simulated with fewer points", simulated.every(Boolean));
  // The patterns of a case share `sets` sets of simulations, which have an error of their own.
  const errorsOf = ({ rate, level, replicates }: StudyRow): number =>
    Math.abs((rate ?? NaN) - level) / Math.sqrt(level * (1 - level) * (1 / replicates + 1 / (sets * SIMULATIONS)));
  const furthest = Math.max(...cases.flatMap(([, , rows]) => rows.map(errorsOf)));
  claim(`every rate is within 3 standard errors of its level (the furthest is ${furthest.toFixed(1)})`, furthest <= 3);
}

export async function run(): Promise<void> {
  const pool = createPool();
  const cases: [string, Pattern, StudyRow[]][] = [];
  for (const [name, window, n, replicates] of CASES) {
    const { rows } = await pool.study(studyOf({ model: "binomial", n, window }, replicates, 81 + cases.length));
    cases.push([name, simulate({ model: "binomial", n }, window), rows]);
  }
  await pool.close();
  judge(cases);
}

export function runRounded(): void {
  const plugin = { models: { rounded } };
  for (const [name, given, replicates, seeds] of ROUNDED_CASES) {
    const runs = seeds.map(
      (seed) => powerStudy(studyOf({ model: "rounded", ...given }, replicates, seed), { plugin }).rows,
    );
    const pooled = runs[0].map((row, k) => ({
      ...row,
      replicates: replicates * seeds.length,
      rate: mean(runs.map((rows) => rows[k].rate ?? NaN)),
    }));
    judge([[name, rounded(rectangle(0, 0, 1, 1), given, Math.random), pooled]], seeds.length);
  }
}
