// K at the user's own radii, and the fastest k-d trees.
import { nearestNeighbourDistances, rectangle, simulate, summaryFunction, type Pattern } from "ppstat";
import { checkAgreement, duration, report, reportSpeedup, timeOf, timesInTurn } from "./harness.js";
import { findPykdtree, findScipy, inTree } from "./peers.js";

const REACH = 1 / 32;

/** `shape` maps (0, 1] onto itself. */
const radiiOf = (count: number, shape: (share: number) => number): number[] =>
  Array.from({ length: count }, (_, k) => REACH * shape((k + 1) / count));

const uniform = (n: number): Pattern => simulate({ model: "binomial", n }, rectangle(0, 0, 1, 1), { seed: 1 });

export function run(): void {
  const [points, scipy] = [uniform(100_000), findScipy()];
  const scattered = (count: number): number[] => [...uniform(count - 1).x.sort(), 1].map((share) => REACH * share);
  const lists = {
    "20 rounded": radiiOf(20, (share) => Number((share + 0.01).toFixed(3)) / 1.01),
    "20 by logarithms": radiiOf(20, (share) => 1e-3 ** (1 - share)),
    "200 in the last 1%": radiiOf(200, (share) => 0.99 + 0.01 * share),
    "512 at random": scattered(512),
    "4,096 at random": scattered(4096),
  };
  for (const [name, r] of Object.entries(lists)) {
    const even = Array.from({ length: Math.max(128, r.length) }, (_, k) => (k + 1) * (REACH / Math.max(128, r.length)));
    for (const correction of ["none", "isotropic"] as const) {
      const kAt = (radii: number[]) => () => summaryFunction(points, { summary: "K", correction, r: radii }).value;
      const [own, onGrid] = timesInTurn([kAt(r), kAt(even)], 7);
      report(
        `K, ${correction}, ${name}, against an even grid`,
        `${duration(own)} against ${duration(onGrid)}`,
        own / onGrid,
        { atMost: 1.3 },
      );
      if (correction !== "none" || r.length > 20) continue;
      const [theirs, ours] = [inTree(scipy, "pairs", points, r), kAt(r)()];
      theirs?.values.forEach((count, k) => checkAgreement(name, ours[k] * points.n * (points.n - 1), count, 0.5));
      reportSpeedup(`K, ${name}, against count_neighbors`, own, theirs?.seconds, 10);
    }
  }

  const million = uniform(1e6);
  const meanDistance = (): number => nearestNeighbourDistances(million).reduce((a, b) => a + b) / million.n;
  const theirs = inTree(findPykdtree(), "nearest", million);
  if (theirs) checkAgreement("nearest neighbours", meanDistance(), theirs.values[0], 1e-9 * theirs.values[0]);
  reportSpeedup("Neighbours of a million points, against pykdtree", timeOf(meanDistance), theirs?.seconds, 1);
}
