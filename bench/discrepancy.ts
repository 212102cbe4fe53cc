import { rectangle, simulate, squaredDiscrepancy, type DiscrepancyOptions } from "ppstat";
import { checkAgreement, inFreshProcess, report, reportSpeedup, timeOf } from "./harness.js";
import { findScipy, withDoublesFile } from "./peers.js";

const METHODS: Record<string, DiscrepancyOptions> = {
  CD: { scheme: "centred", projections: true },
  WD: { scheme: "wraparound", projections: true },
  MD: { scheme: "mixture", projections: true },
  "L2-star": { scheme: "star", projections: false },
};

function uniformCube(n: number, dimensions: number): { data: Float64Array; dimensions: number } {
  return { data: simulate({ model: "binomial", n: n * dimensions }, rectangle(0, 0, 1, 1), { seed: n }).x, dimensions };
}

export function run(): void {
  const scipy = findScipy();
  const inScipy = ({ data, dimensions }: ReturnType<typeof uniformCube>, method: string) =>
    scipy &&
    withDoublesFile(data, (file) =>
      scipy<{ seconds: number; value: number }>("discrepancy.py", file, dimensions, method),
    );

  for (const [n, dimensions, ...targets] of [
    [584, 2, 8],
    [10_000, 2, 100, 250],
    [50_000, 3, 100],
    [10_000, 5, 4, 6],
  ]) {
    const points = uniformCube(n, dimensions);
    for (const [method, options] of Object.entries(METHODS)) {
      const label = `${method}, n = ${n}, ${dimensions} dimensions`;
      const theirs = inScipy(points, method);
      // SciPy adds its n² terms without compensation.
      if (theirs)
        checkAgreement(
          label,
          squaredDiscrepancy(points, options),
          theirs.value,
          (n > 10_000 ? 1e-4 : 1e-6) * theirs.value,
        );
      reportSpeedup(
        label,
        timeOf(() => squaredDiscrepancy(points, options)),
        theirs?.seconds,
        ...targets,
      );
    }
  }

  const million = uniformCube(1_000_000, 2);
  const ours = timeOf(() => squaredDiscrepancy(million, METHODS.CD));
  reportSpeedup("CD, a million points against SciPy's 25,000", ours, inScipy(uniformCube(25_000, 2), "CD")?.seconds, 1);
  report(
    "Peak memory for a million points",
    "whole process",
    inFreshProcess("fresh/million-points.js"),
    { atMost: 250 },
    " MB",
  );
}
