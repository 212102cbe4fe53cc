// The size of every test of randomness on uniform points whose coordinates were rounded.
import { powerStudy, type PluginStudy, type StudyRow, type UserModel } from "ppstat";
import { claimExactSize, printByTest } from "../support.js";
import { PATTERNS } from "./tally.js";

/** Uniform points in a square, recorded in whole units. */
const rounded: UserModel = (window, parameters, random) => {
  const { n, way } = parameters as { n: number; way: "nearest" | "down" | "down, no repeats" };
  const whole = (): number => (way === "nearest" ? Math.round : Math.floor)(random() * window.xmax);
  const points = Array.from({ length: n }, () => [whole(), whole()]);
  return way === "down, no repeats" ? [...new Map(points.map((point) => [String(point), point])).values()] : points;
};

const TESTS: PluginStudy["tests"] = [
  { test: "diagnose" },
  { test: "summary", summary: ["L", "G", "F", "J", "pcf"], lattice: [48, 48], steps: 64 },
  { test: "clark-evans" },
  { test: "hopkins" },
  { test: "uniformity" },
  { test: "inter-event" },
  { test: "quadrat" },
];

export function run(): void {
  const cases = [
    [200, 50, "nearest"],
    [500, 50, "down"],
    [200, 100, "down, no repeats"],
    [500, 100, "nearest"],
  ] as const;
  const models = cases.map(([n, side, way]) => ({
    name: `${n} on ${side}, ${way}`,
    model: "rounded",
    n,
    way,
    window: [0, 0, side, side] as const,
  }));
  // With 39 simulations, one-sided and two-sided tests are both exact at 5%.
  const study = {
    version: 1,
    seed: 1,
    replicates: PATTERNS,
    levels: [0.05],
    simulations: 39,
    models,
    tests: TESTS,
  } as const;
  const { rows } = powerStudy(study, { plugin: { models: { rounded } } });
  printByTest(models.map((_, cell): StudyRow[] => rows.filter((row) => row.cell === cell)));
  claimExactSize(rows);
}
