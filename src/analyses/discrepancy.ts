import { lazy } from "../core/cache.js";
import { PpstatError } from "../core/errors.js";
import type { Doubles, KernelHandle } from "../core/kernels.js";
import { choice, fields, flag, parseOptions } from "../core/options.js";
import { quoted } from "../core/words.js";
import { withWorkspace, type Workspace } from "../core/workspace.js";
import { badCoordinate, checkPointCount, nameByRow } from "../geometry/coordinates.js";
import type { DiscrepancyOptions } from "../option-types.js";
import { doWhole, partsFor, partsFrom, type SplitWork } from "../estimators/split-work.js";
import { checkWorkload, timeLimitOption } from "../inference/workload.js";
import { createKernel, SCHEMES } from "../estimators/discrepancy/schemes.js";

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

/**
 * The squared L₂ discrepancy: 0 for a perfectly even spread, and larger the more uneven the points are.
 *
 * @example
 * const value = squaredDiscrepancy([[0.1, 0.2], [0.6, 0.9], [0.8, 0.4]], { scheme: "wraparound" });
 */
export function squaredDiscrepancy(points: UnitCubePoints, options?: DiscrepancyOptions): number {
  return doWhole(discrepancyWork(flatPoints(points), options));
}

export function flatPoints(points: UnitCubePoints): FlatPoints {
  return Array.isArray(points) ? flatten(points) : checkFlat(points);
}

export function discrepancyWork(flat: FlatPoints, options: unknown): SplitWork<number> {
  const resolved = parseOptions(discrepancySchema(), options);
  const algorithm = flat.data.length >= (SWEEP_FROM[flat.dimensions] ?? Infinity) * flat.dimensions ? "sweep" : "sum";
  const terms = algorithm === "sum" ? (flat.data.length * flat.data.length) / flat.dimensions / 2 : 0;
  checkWorkload(3e-10 * terms, resolved.timeLimit, "Use fewer points");
  return discrepancyBy(algorithm, flat, resolved, partsFor(3e-10 * terms));
}

export function discrepancyBy(
  algorithm: "sweep" | "sum",
  { data, dimensions }: FlatPoints,
  { scheme, projections }: Required<Omit<DiscrepancyOptions, "timeLimit">>,
  parts = 1,
): SplitWork<number> {
  const count = data.length / dimensions;
  const axisWeight = projections ? SCHEMES[scheme].axisWeight : 0;
  const isPlanar = algorithm === "sweep" && dimensions < 3;
  const withRows = <Result>(work: (workspace: Workspace, rows: Doubles, kernel: KernelHandle) => Result): Result =>
    withWorkspace((workspace) => {
      const rows = workspace.upload(data);
      const bad = workspace.kernels.firstOutOfRange(rows, data.length, 0, 1);
      if (bad >= 0) throw outsideCube(Math.floor(bad / dimensions), bad % dimensions, data[bad]);
      const plain = createKernel(workspace, scheme);
      return work(workspace, rows, isPlanar ? plain : workspace.kernels.withProjections(plain, axisWeight));
    });
  return {
    parts,
    compute: (first, stride) =>
      withRows(({ kernels }, rows, kernel) => {
        if (isPlanar) return [kernels.sweptDiscrepancy(rows, count, dimensions, kernel, axisWeight)];
        if (algorithm === "sweep") return [kernels.pairsInSpace(rows, count, kernel)];
        const sum = kernels.createDoubleSum(rows, count, dimensions, kernel);
        return partsFrom(first, stride, parts).map((part) => kernels.summedPairs(sum, part, parts));
      }).map((value) => Float64Array.of(value)),
    finish(values) {
      const value = isPlanar
        ? values[0][0]
        : withRows((workspace, rows, kernel) =>
            workspace.kernels.discrepancyOfPairs(rows, count, dimensions, kernel, workspace.upload(...values), parts),
          );
      if (!Number.isFinite(value))
        throw new PpstatError("invalid-points", `The discrepancy overflows in ${dimensions} dimensions. Use fewer.`);
      return SCHEMES[scheme].scale * Math.max(value, 0);
    },
  };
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
