// Points in three dimensions.
import { box, nearestNeighbourDistances, simulate, summaryFunction, type Pattern } from "ppstat";
import { checkAgreement, inFreshProcess, report, reportSpeedup, timeOf } from "./harness.js";
import { findPykdtree, findScipy, findSpatstat, inTree, withAxesFile, type Timing } from "./peers.js";

const CUBE = box([0, 0, 0], [1, 1, 1]);
const uniform = (n: number): Pattern => simulate({ model: "binomial", n }, CUBE, { seed: 1 });
const radiiTo = (reach: number, count: number): number[] =>
  Array.from({ length: count }, (_, k) => (k + 1) * (reach / count));

/**
 * spatstat visits every pair whatever the range, and we only the close ones, so the ratio falls as the range grows. Its
 * isotropic K of 20,000 points would take minutes.
 */
const K_TASKS = [
  [20_000, "translation", 0.05],
  [20_000, "translation", 0.1],
  [4000, "isotropic", 0.25],
] as const;

function timeK(): void {
  const spatstat = findSpatstat();
  for (const [n, correction, reach] of K_TASKS) {
    const points = uniform(n);
    const r = radiiTo(reach, 128);
    const k = (): number[] => summaryFunction(points, { summary: "K", correction, r }).value;
    const label = `K of ${n.toLocaleString("en")} points, ${correction}, to ${reach}`;
    const theirs = spatstat && withAxesFile(points, (file) => spatstat<Timing>("space.R", file, correction, reach));
    // spatstat divides by n², where we divide by n (n − 1).
    if (theirs)
      k().forEach((value, at) => checkAgreement(label, value * (1 - 1 / points.n), theirs.values[at], 1e-8 * value));
    reportSpeedup(label, timeOf(k), theirs?.seconds, 500);
  }
}

function reportMemory(label: string, ...radii: number[]): void {
  report(`${label}, peak memory`, "", inFreshProcess<number>("fresh/space.js", ...radii), { atMost: 300 }, " MB");
}

function timePairs(points: Pattern): void {
  const r = radiiTo(0.02, 20);
  const pairs = (): number[] =>
    summaryFunction(points, { summary: "K", correction: "none", r }).value.map((k) => k * points.n * (points.n - 1));
  const theirs = inTree(findScipy(), "pairs", points, r);
  if (theirs) pairs().forEach((count, at) => checkAgreement("pairs", count, theirs.values[at], 0.01));
  reportSpeedup("Pairs of a million points, to 0.02, against SciPy", timeOf(pairs), theirs?.seconds, 10);
  reportMemory("Pairs of a million points", ...r);
}

function timeNeighbours(name: string, points: Pattern): void {
  const meanDistance = (): number => nearestNeighbourDistances(points).reduce((a, b) => a + b) / points.n;
  const theirs = inTree(findPykdtree(), "nearest", points);
  if (theirs) checkAgreement("nearest neighbours", meanDistance(), theirs.values[0], 1e-9 * theirs.values[0]);
  reportSpeedup(`Neighbours of a million ${name} points, against pykdtree`, timeOf(meanDistance), theirs?.seconds, 3);
}

export function run(): void {
  timeK();
  const million = uniform(1e6);
  timePairs(million);
  timeNeighbours("random", million);
  reportMemory("Neighbours of a million points");
  timeNeighbours(
    "clustered",
    simulate({ model: "thomas", parentIntensity: 10_000, sigma: 0.004, meanCount: 1e6 }, CUBE, { seed: 1 }),
  );
}
