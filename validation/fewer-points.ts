// The diagnosis of very large patterns, whose simulations of complete randomness have fewer points and are rescaled.
import { diagnose, disc, polygon, rectangle, simulate, type Study, type Window } from "ppstat";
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
  ["disc", disc(0, 0, 1), 300_000, 600],
  ["square with a hole", outline(box(0, 0, 1, 1), box(0.33, 0.21, 0.72, 0.65)), 600_000, 600],
  ["gordon", polygon(exampleWindow("gordon") as Parameters<typeof polygon>[0]), 300_000, 600],
  ["rectangle, 3 by 1", rectangle(0, 0, 3, 1), 3_000_000, 200],
];

export async function run(): Promise<void> {
  const pool = createPool();
  const table: (string | number)[][] = [];
  let furthest = 0;
  for (const [name, window, n, replicates] of CASES) {
    const { simulatedPoints } = diagnose(simulate({ model: "binomial", n }, window), { simulations: 1, rescale: true });
    const { rows } = await pool.study({
      version: 1,
      seed: 81 + table.length,
      replicates,
      levels: LEVELS,
      nullDistribution: "shared",
      simulations: SIMULATIONS,
      models: [{ model: "binomial", n, window }],
      tests: [{ test: "diagnose", rescale: true, timeLimit: 1e6 }],
    } as Study);
    // All the patterns are ranked in one set of simulations, which has an error of its own.
    for (const { rate, level } of rows) {
      const error = Math.sqrt(level * (1 - level) * (1 / replicates + 1 / SIMULATIONS));
      furthest = Math.max(furthest, Math.abs((rate ?? NaN) - level) / error);
    }
    table.push([name, ...[n, simulatedPoints, replicates].map(String), ...rows.map(points)]);
    console.error(table.at(-1)!.join(" "), new Date().toISOString());
  }
  await pool.close();
  printTable(["Window", "Points", "Simulated", "Patterns", ...LEVELS.map((level) => `${100 * level}%`)], table);
  claim(
    "every case is simulated with fewer points",
    table.every(([, n, simulated]) => Number(simulated) < Number(n)),
  );
  claim(`every rate is within 3 standard errors of its level (the furthest is ${furthest.toFixed(1)})`, furthest <= 3);
}
