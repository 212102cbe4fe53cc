// The diagnosis of very large patterns, whose simulations of complete randomness have fewer points and are rescaled.
import { diagnose, disc, polygon, rectangle, simulate } from "ppstat";
import type { Pattern, Study, StudyRow, Window } from "ppstat";
import { createPool } from "ppstat/pool";
import { claim, exampleWindow, points, printTable } from "./support.js";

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
function judge(cases: readonly [string, Pattern, StudyRow[]][]): void {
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
  // All the patterns of a case are ranked in one set of simulations, which has an error of its own.
  const errorsOf = ({ rate, level, replicates }: StudyRow): number =>
    Math.abs((rate ?? NaN) - level) / Math.sqrt(level * (1 - level) * (1 / replicates + 1 / SIMULATIONS));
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
