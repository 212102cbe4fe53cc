import type * as z from "zod/mini";
import { lazy } from "../core/cache.js";
import { PpstatError } from "../core/errors.js";
import { CUBE_SWEEP, DISCREPANCY, type Doubles, type KernelHandle } from "../core/kernels.js";
import { choice, fields, flag } from "../core/options.js";
import { withWorkspace, type Workspace } from "../core/workspace.js";
import { measuringJob, type Analysis, type Job } from "../engine/analysis.js";
import { UNIT_CUBE, uploadRows, type FlatPoints, type UnitCubePoints } from "../engine/rows.js";
import { runAnalysis } from "../engine/run.js";
import { createKernel, SCHEMES } from "../estimators/discrepancy/schemes.js";
import { isWorthSorting, secondsForDoubleSum } from "../estimators/discrepancy/work.js";
import { partByPart, partsFor, type Measurement } from "../inference/measurement.js";
import { checkWorkload, timeLimitOption } from "../inference/workload.js";
import type { DiscrepancyOptions } from "./option-types.js";

export const discrepancySchema = /* @__PURE__ */ lazy(() =>
  fields({
    scheme: choice("which boxes the points are counted in", [
      "centred",
      "star",
      "four-corner",
      "symmetric",
      "unanchored",
      "wraparound",
      "mixture",
    ]),
    projections: flag("add the discrepancies of the projections on all subsets of the axes", false),
    timeLimit: timeLimitOption(),
  }),
);

export const discrepancy: Analysis<FlatPoints, z.output<ReturnType<typeof discrepancySchema>>, number> = {
  name: "discrepancy",
  domain: UNIT_CUBE,
  reusesSeed: true,
  schema: discrepancySchema,
  start(flat, options) {
    const { data, dimensions } = flat;
    const count = data.length / dimensions;
    const algorithm = isWorthSorting(count, dimensions) ? "sweep" : "sum";
    const seconds = algorithm === "sum" ? secondsForDoubleSum(count, dimensions) : 0;
    checkWorkload(seconds, options.timeLimit, "Use fewer points");
    return discrepancyBy(algorithm, flat, options, seconds);
  },
};

/**
 * The squared L₂ discrepancy: 0 for a perfectly even spread, and larger the more uneven the points are.
 *
 * @example
 * const value = squaredDiscrepancy([[0.1, 0.2], [0.6, 0.9], [0.8, 0.4]], { scheme: "wraparound" });
 */
export function squaredDiscrepancy(points: UnitCubePoints, options?: DiscrepancyOptions): number {
  return runAnalysis(discrepancy, points, options);
}

export function discrepancyBy(
  algorithm: "sweep" | "sum",
  { data, dimensions }: FlatPoints,
  { scheme, projections }: Required<Omit<DiscrepancyOptions, "timeLimit">>,
  seconds: number,
): Job<number> {
  const parts = partsFor(seconds);
  const count = data.length / dimensions;
  const axisWeight = projections ? SCHEMES[scheme].axisWeight : 0;
  const isPlanar = algorithm === "sweep" && dimensions < 3;
  const withRows = <Result>(work: (workspace: Workspace, rows: Doubles, kernel: KernelHandle) => Result): Result =>
    withWorkspace((workspace) => {
      const rows = uploadRows(workspace, { data, dimensions });
      const plain = createKernel(workspace, scheme);
      return work(workspace, rows, isPlanar ? plain : workspace.load(DISCREPANCY).withProjections(plain, axisWeight));
    });
  const measure: Measurement["measure"] = (first, partCount) =>
    withRows((workspace, rows, kernel) => {
      const kernels = workspace.load(DISCREPANCY);
      if (isPlanar) return Float64Array.of(kernels.sweptDiscrepancy(rows, count, dimensions, kernel, axisWeight));
      if (algorithm === "sweep") return Float64Array.of(workspace.load(CUBE_SWEEP).pairsInSpace(rows, count, kernel));
      const sum = kernels.createDoubleSum(rows, count, dimensions, kernel);
      return partByPart(1, (part) => [kernels.summedPairs(sum, part, parts)])(first, partCount);
    });
  return measuringJob({ parts, width: 1, seconds, measure }, (sums) => {
    const value = isPlanar
      ? sums[0]
      : withRows((workspace, rows, kernel) =>
          workspace
            .load(DISCREPANCY)
            .discrepancyOfPairs(rows, count, dimensions, kernel, workspace.upload(sums), parts),
        );
    if (!Number.isFinite(value))
      throw new PpstatError("invalid-points", `The discrepancy overflows in ${dimensions} dimensions. Use fewer.`);
    return SCHEMES[scheme].scale * Math.max(value, 0);
  });
}
