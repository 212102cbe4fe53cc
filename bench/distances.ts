import {
  interEventTest,
  nearestNeighbourDistances,
  rectangle,
  simulate,
  summaryFunction,
  summaryTest,
  type Pattern,
} from "ppstat";
import { directStatistic, directTest } from "./direct-inter-event.js";
import { example } from "./examples.js";
import { checkAgreement, reportSpeedup, timeOf } from "./harness.js";
import { findSpatstat, withAxesFile, type Timing } from "./peers.js";

/** Shares of the curve's last value. The two measure F at different test locations, and break ties at a radius apart. */
const TOLERANCES = { L: 1e-3, G: 5e-3, F: 2e-2 };

function checkCurves(label: string, ours: readonly number[], theirs: readonly number[], share: number): void {
  checkAgreement(`${label}, number of distances`, ours.length, theirs.length, 0);
  ours.forEach((value, k) =>
    checkAgreement(`${label}, distance ${k + 1}`, value, theirs[k], share * theirs[ours.length - 1]),
  );
}

const DEVIATION_TESTS = [
  { task: "L", data: "longleaf", summary: "L", correction: "isotropic", rmax: 50, simulations: 999, targets: [15, 30] },
  { task: "G", data: "longleaf", summary: "G", correction: "none", rmax: 16, simulations: 999, targets: [40, 100] },
  { task: "F", data: "longleaf", summary: "F", correction: "none", rmax: 16, simulations: 999, targets: [40] },
  {
    task: "urkiola",
    data: "urkiola",
    summary: "L",
    correction: "isotropic",
    rmax: 25,
    simulations: 99,
    targets: [30, 60],
  },
] as const;

export function run(): void {
  const spatstat = findSpatstat();
  for (const { task, data, targets, ...options } of DEVIATION_TESTS) {
    const source = example(data);
    // spatstat's 513 radii include 0.
    const test = () => summaryTest(source, { ...options, deviation: "max", steps: 512, seed: 1 });
    const theirs = spatstat?.<Timing>("distances.R", task, options.rmax);
    const label = `${options.summary} test, ${options.correction}, ${data}, ${options.simulations} simulations`;
    if (theirs) checkCurves(label, test().curve.observed, theirs.values, TOLERANCES[options.summary]);
    reportSpeedup(label, timeOf(test), theirs?.seconds, ...targets);
  }

  const r = Array.from({ length: 512 }, (_, k) => (k + 1) * (0.01 / 512));
  const estimates = [
    [
      "K",
      "Isotropic K of 100,000 points",
      1e5,
      (points: Pattern) => summaryFunction(points, { summary: "K", r }).value[511],
    ],
    [
      "nearest",
      "Nearest neighbours of a million points",
      1e6,
      (points: Pattern) => nearestNeighbourDistances(points).reduce((a, b) => a + b) / points.n,
    ],
  ] as const;
  for (const [task, label, n, estimate] of estimates) {
    const points = simulate({ model: "binomial", n }, rectangle(0, 0, 1, 1), { seed: 1 });
    const theirs = spatstat && withAxesFile(points, (file) => spatstat<Timing>("distances.R", task, file));
    if (theirs) checkAgreement(label, estimate(points), theirs.values[0], 1e-6 * theirs.values[0]);
    reportSpeedup(
      label,
      timeOf(() => estimate(points)),
      theirs?.seconds,
      4,
    );
  }

  const oaks = example("lansing-whiteoak");
  const test = () => interEventTest(oaks, { simulations: 99, seed: 1 });
  checkAgreement("inter-event", test().statistic, directStatistic(oaks.x, oaks.y), 0.01 * test().statistic);
  reportSpeedup(
    "Inter-event test, n = 448, against direct TypeScript",
    timeOf(test),
    timeOf(() => directTest(oaks.x, oaks.y, 99)),
    10,
  );
}
