import { PpstatError } from "../core/errors.js";
import { isList } from "../core/records.js";
import { counted, quoted } from "../core/words.js";
import { withWorkspace } from "../core/workspace.js";
import { readMarks, type Marks, type MarksInput } from "./marks.js";
import type { Box } from "./window.js";

/** Points as two columns, with any marks, or as [x, y] pairs. */
export type PointsInput =
  | { readonly x: ArrayLike<number>; readonly y: ArrayLike<number>; readonly marks?: MarksInput | undefined }
  | readonly (readonly number[])[];

export interface Coordinates {
  readonly x: Float64Array;
  readonly y: Float64Array;
  /** Further columns, by name, with a value for each point. */
  readonly marks?: Marks;
}

/** Says where a point came from, such as its line in a file. */
export type RowNamer = (index: number) => string;

export const nameByRow: RowNamer = (index) => `row ${index + 1}`;

export const MOST_POINTS = 10_000_000;

export function checkPointCount(count: number): void {
  if (count > MOST_POINTS) {
    throw new PpstatError(
      "too-many-points",
      `${counted(count, "point")} are more than the limit of 10 million. Use a part of the window or a random subset.`,
    );
  }
}

export function badCoordinate(
  row: string,
  axis: string,
  value: unknown,
  remedy = "Correct or remove it.",
): PpstatError {
  return new PpstatError("invalid-points", `In ${row}, ${axis} is ${quoted(value)}. ${remedy}`);
}

const NOT_FINITE = "Coordinates must be finite numbers: correct or remove that point.";

/** Copies and checks users' points, and finds their bounding box. */
export function readCoordinates(points: PointsInput, nameRow: RowNamer = nameByRow): Coordinates & { box: Box } {
  const columns = Array.isArray(points) ? fromPairs(points) : fromColumns(points);
  const [[xmin, xmax], [ymin, ymax]] = (["x", "y"] as const).map((axis) =>
    withWorkspace((workspace) => {
      const { length } = columns[axis];
      const values = workspace.upload(columns[axis]);
      const bad = workspace.kernels.firstOutOfRange(values, length, -Number.MAX_VALUE, Number.MAX_VALUE);
      if (bad >= 0) throw badCoordinate(nameRow(bad), axis, columns[axis][bad], NOT_FINITE);
      return workspace.read(workspace.kernels.valueRange(values, length), 2);
    }),
  );
  return { ...columns, box: { xmin, ymin, xmax, ymax } };
}

/** A typed array would silently turn null and "" into 0. */
function numberAt(value: unknown, index: number, axis: string): number {
  if (typeof value !== "number") throw badCoordinate(nameByRow(index), axis, value, NOT_FINITE);
  return value;
}

function fromColumns(points: unknown): Coordinates {
  const { x, y, marks } = (points ?? {}) as { x?: unknown; y?: unknown; marks?: unknown };
  if (!isList(x) || !isList(y)) {
    throw new PpstatError(
      "invalid-points",
      `Give points as { x, y } arrays or as [x, y] pairs, not ${quoted(points)}.`,
    );
  }
  if (x.length !== y.length) {
    throw new PpstatError(
      "invalid-points",
      `x has ${x.length} values and y has ${y.length}. Give both for each point.`,
    );
  }
  checkPointCount(x.length);
  const copy = (values: ArrayLike<unknown>, axis: string): Float64Array => {
    if (values instanceof Float64Array) return values.slice();
    const column = new Float64Array(values.length);
    for (let index = 0; index < column.length; index++) column[index] = numberAt(values[index], index, axis);
    return column;
  };
  return { x: copy(x, "x"), y: copy(y, "y"), ...(marks !== undefined && { marks: readMarks(marks, x.length) }) };
}

function fromPairs(pairs: readonly unknown[]): Coordinates {
  checkPointCount(pairs.length);
  const x = new Float64Array(pairs.length);
  const y = new Float64Array(pairs.length);
  for (let index = 0; index < pairs.length; index++) {
    const pair = pairs[index];
    if (!isList(pair) || pair.length !== 2)
      throw badCoordinate(nameByRow(index), "the point", pair, "Give it as [x, y].");
    x[index] = numberAt(pair[0], index, "x");
    y[index] = numberAt(pair[1], index, "y");
  }
  return { x, y };
}

export function checkEnoughPoints(what: string, n: number, fewest: number): void {
  if (n >= fewest) return;
  throw new PpstatError(
    "too-few-points",
    `${what} needs at least ${counted(fewest, "point")}, and the pattern has ${n}. Use a larger sample.`,
  );
}
