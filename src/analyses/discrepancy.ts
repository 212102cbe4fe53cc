import type * as z from "zod/mini";
import { lazy } from "../core/cache.js";
import { PpstatError } from "../core/errors.js";
import { DISCREPANCY, type Doubles, type KernelHandle } from "../core/kernels.js";
import { choice, fields, flag } from "../core/options.js";
import { quoted } from "../core/words.js";
import { withWorkspace, type Workspace } from "../core/workspace.js";
import { measuringJob, type Analysis, type Domain, type Job } from "../engine/analysis.js";
import { runAnalysis } from "../engine/run.js";
import { createKernel, SCHEMES } from "../estimators/discrepancy/schemes.js";
import { badCoordinate, checkPointCount, nameByRow } from "../geometry/coordinates.js";
import { partByPart, partsFor, type Measurement } from "../inference/measurement.js";
import { checkWorkload, timeLimitOption } from "../inference/workload.js";
import type { DiscrepancyOptions } from "./option-types.js";

/** Points in [0, 1]ᵈ, row by row. */
export type UnitCubePoints = readonly (readonly number[])[] | FlatPoints;

export interface FlatPoints {
  readonly data: Float64Array;
  readonly dimensions: number;
}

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

/** By the number of dimensions. Below this many points the double sum is faster than sorting. */
const SWEEP_FROM: Partial<Record<number, number>> = { 1: 40, 2: 40, 3: 2500 };

const UNIT_CUBE: Domain<FlatPoints> = {
  takes: "rows",
  accept: (points) => (Array.isArray(points) ? flatten(points) : checkFlat(points)),
  withPatterns: (points) => points,
};

export const discrepancy: Analysis<FlatPoints, z.output<ReturnType<typeof discrepancySchema>>, number> = {
  name: "discrepancy",
  domain: UNIT_CUBE,
  reusesSeed: true,
  schema: discrepancySchema,
  start(flat, options) {
    const { data, dimensions } = flat;
    const algorithm = data.length >= (SWEEP_FROM[dimensions] ?? Infinity) * dimensions ? "sweep" : "sum";
    const seconds = algorithm === "sum" ? 3e-10 * ((data.length * data.length) / dimensions / 2) : 0;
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
      const rows = workspace.upload(data);
      const bad = workspace.kernels.firstOutOfRange(rows, data.length, 0, 1);
      if (bad >= 0) throw outsideCube(Math.floor(bad / dimensions), bad % dimensions, data[bad]);
      const plain = createKernel(workspace, scheme);
      return work(workspace, rows, isPlanar ? plain : workspace.load(DISCREPANCY).withProjections(plain, axisWeight));
    });
  const measure: Measurement["measure"] = (first, partCount) =>
    withRows((workspace, rows, kernel) => {
      const kernels = workspace.load(DISCREPANCY);
      if (isPlanar) return Float64Array.of(kernels.sweptDiscrepancy(rows, count, dimensions, kernel, axisWeight));
      if (algorithm === "sweep") return Float64Array.of(kernels.pairsInSpace(rows, count, kernel));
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

function outsideCube(row: number, axis: number, value: unknown): PpstatError {
  const remedy = "Coordinates must be numbers from 0 to 1: rescale the points to the unit cube.";
  return badCoordinate(nameByRow(row), `coordinate ${axis + 1}`, value, remedy);
}

function checkCount(count: number): void {
  if (count === 0) throw new PpstatError("too-few-points", "There are no points. A discrepancy needs at least one.");
  checkPointCount(count);
}

function checkFlat(points: unknown): FlatPoints {
  const { data, dimensions = 0 } = (points ?? {}) as Partial<FlatPoints>;
  if (!(data instanceof Float64Array) || !Number.isInteger(dimensions) || dimensions < 1) {
    throw new PpstatError(
      "invalid-points",
      `Give points as rows of numbers or as { data: Float64Array, dimensions }, not ${quoted(points)}.`,
    );
  }
  if (data.length % dimensions !== 0) {
    throw new PpstatError(
      "invalid-points",
      `${data.length} values do not fill rows of ${dimensions}. Check dimensions.`,
    );
  }
  checkCount(data.length / dimensions);
  return { data, dimensions };
}

function flatten(rows: readonly (ArrayLike<unknown> | undefined)[]): FlatPoints {
  checkCount(rows.length);
  const dimensions = rows[0]?.length || 1;
  const data = new Float64Array(rows.length * dimensions);
  for (let index = 0; index < rows.length; index++) {
    const row = rows[index];
    if (row?.length !== dimensions) {
      throw badCoordinate(nameByRow(index), "the point", row, `Give every point as a list of length ${dimensions}.`);
    }
    for (let axis = 0; axis < dimensions; axis++) {
      const value = row[axis];
      if (typeof value !== "number") throw outsideCube(index, axis, value);
      data[index * dimensions + axis] = value;
    }
  }
  return { data, dimensions };
}
