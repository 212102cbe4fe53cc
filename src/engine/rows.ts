// Data that are rows of numbers from 0 to 1, with no window.
import { PpstatError } from "../core/errors.js";
import type { Doubles } from "../core/kernels.js";
import { isRecord } from "../core/records.js";
import { quoted } from "../core/words.js";
import type { Workspace } from "../core/workspace.js";
import { badCoordinate, checkPointCount, nameByRow } from "../geometry/coordinates.js";
import { arePointRecords } from "../geometry/point-records.js";
import type { Domain } from "./analysis.js";
import type { CommonOptions } from "./options.js";
import { defineTest, type Test, type TestPlan } from "./test.js";

/** Points in [0, 1]ᵈ, row by row. */
export type UnitCubePoints = readonly (readonly number[])[] | FlatPoints;

export interface FlatPoints {
  readonly data: Float64Array;
  readonly dimensions: number;
}

export const UNIT_CUBE: Domain<FlatPoints> = {
  takes: "rows",
  accept: (points) => (Array.isArray(points) ? flatten(points) : checkFlat(points)),
  withPatterns: (points) => points,
};

function areRows(given: unknown): given is FlatPoints {
  return (
    Array.isArray(given) || (isRecord(given) && ("data" in given || "dimensions" in given) && !("window" in given))
  );
}

/** The same test, which takes rows too. Studies and front ends still know it by its usual data. */
export function alsoOfRows<Data, Options extends CommonOptions, Details, Usual extends Test<Data, Options, Details>>(
  test: Usual & Test<Data, Options, Details>,
  planOfRows: (rows: FlatPoints, options: Options) => TestPlan<Details, Options>,
): Usual {
  const { domain, plan } = test;
  return {
    ...test,
    ...defineTest<Data | FlatPoints, Options, Details>({
      ...(test as Test<Data | FlatPoints, Options, Details>),
      takesRows: true,
      domain: {
        takes: domain.takes,
        accept: (given) => (areRows(given) && !arePointRecords(given) ? UNIT_CUBE : domain).accept(given),
        withPatterns: (data, change) => (areRows(data) ? data : domain.withPatterns(data, change)),
      },
      plan: (data, options, setting) => (areRows(data) ? planOfRows(data, options) : plan(data, options, setting)),
    }),
  };
}

/** Throws if a value is outside the cube. */
export function uploadRows(workspace: Workspace, { data, dimensions }: FlatPoints): Doubles {
  const rows = workspace.upload(data);
  const bad = workspace.kernels.firstOutOfRange(rows, data.length, 0, 1);
  if (bad >= 0) throw outsideCube(Math.floor(bad / dimensions), bad % dimensions, data[bad]);
  return rows;
}

function outsideCube(row: number, axis: number, value: unknown): PpstatError {
  const remedy = "Coordinates must be numbers from 0 to 1: rescale the points to the unit cube, or give them a window.";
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
