import { PpstatError, type Warning } from "../core/errors.js";
import { isList, isRecord } from "../core/records.js";
import { counted, quoted } from "../core/words.js";
import { withWorkspace } from "../core/workspace.js";
import { readMarks, type Marks, type MarksInput } from "./marks.js";
import { arePointRecords, asNumber, marksOfRecords, type PointRecords } from "./point-records.js";
import type { Bounds } from "./window.js";

/** Points as columns, with any marks, or as [x, y] pairs. In a box or a prism each has a z too. */
export type PointsInput =
  | { readonly x: ArrayLike<number>; readonly y: ArrayLike<number>; readonly marks?: MarksInput | undefined }
  | {
      readonly x: ArrayLike<number>;
      readonly y: ArrayLike<number>;
      readonly z?: ArrayLike<number> | undefined;
      readonly marks?: MarksInput | undefined;
    }
  | readonly (readonly number[])[];

export interface Coordinates {
  readonly x: Float64Array;
  readonly y: Float64Array;
  /** Present in space. */
  readonly z?: Float64Array;
  /** Further columns, by name, with a value for each point. */
  readonly marks?: Marks;
}

/** The locations alone, with each axis changed alike. */
export function mapAxes(
  { x, y, z }: Coordinates,
  change: (values: Float64Array) => Float64Array = (values) => values,
): Pick<Coordinates, "x" | "y" | "z"> {
  return z ? { x: change(x), y: change(y), z: change(z) } : { x: change(x), y: change(y) };
}

export function placeText({ x, y, z }: Coordinates, row: number): string {
  return `(${x[row]}, ${y[row]}${z ? `, ${z[row]}` : ""})`;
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

const PLANE = ["x", "y"] as const;
const SPACE = ["x", "y", "z"] as const;

/** Copies and checks users' points, and finds their bounding box. Any z is read only if they are `inSpace`. */
export function readCoordinates(
  points: PointsInput | PointRecords,
  nameRow: RowNamer = nameByRow,
  inSpace = false,
): Coordinates & { box: Bounds; warnings?: Warning[] } {
  const columns = arePointRecords(points)
    ? fromRecords(points, inSpace)
    : Array.isArray(points)
      ? fromRows(points, inSpace)
      : fromColumns(points, inSpace);
  const [[xmin, xmax], [ymin, ymax], depth] = (inSpace ? SPACE : PLANE).map((axis) =>
    withWorkspace((workspace) => {
      const column = columns[axis]!;
      const { length } = column;
      const values = workspace.upload(column);
      const bad = workspace.kernels.firstOutOfRange(values, length, -Number.MAX_VALUE, Number.MAX_VALUE);
      if (bad >= 0) throw badCoordinate(nameRow(bad), axis, column[bad], NOT_FINITE);
      return workspace.read(workspace.kernels.valueRange(values, length), 2);
    }),
  );
  return { ...columns, box: { xmin, ymin, xmax, ymax, ...(inSpace && { zmin: depth[0], zmax: depth[1] }) } };
}

/** A typed array would silently turn null and "" into 0. */
function numberAt(value: unknown, index: number, axis: string): number {
  if (typeof value !== "number") throw badCoordinate(nameByRow(index), axis, value, NOT_FINITE);
  return value;
}

function fromColumns(points: unknown, inSpace: boolean): Coordinates {
  const { x, y, z, marks } = (points ?? {}) as Record<string, unknown>;
  if (!isList(x) || !isList(y)) {
    throw new PpstatError(
      "invalid-points",
      `Give points as [{ x, y }, …], as [x, y] pairs or as { x, y } arrays, not ${quoted(points)}.`,
    );
  }
  if (x.length !== y.length) {
    throw new PpstatError(
      "invalid-points",
      `x has ${x.length} values and y has ${y.length}. Give both for each point.`,
    );
  }
  if (inSpace && !(isList(z) && z.length === x.length)) {
    throw new PpstatError(
      "invalid-points",
      `The window has a depth, and z ${isList(z) ? `has ${z.length} values for ${x.length} points` : `is ${quoted(z)}`}. Give { x, y, z }, or a planar window.`,
    );
  }
  checkPointCount(x.length);
  const copy = (values: ArrayLike<unknown>, axis: string): Float64Array => {
    if (values instanceof Float64Array) return values.slice();
    const column = new Float64Array(values.length);
    for (let index = 0; index < column.length; index++) column[index] = numberAt(values[index], index, axis);
    return column;
  };
  return {
    x: copy(x, "x"),
    y: copy(y, "y"),
    ...(inSpace && { z: copy(z as ArrayLike<unknown>, "z") }),
    ...(marks !== undefined && { marks: readMarks(marks, x.length) }),
  };
}

function fromRows(rows: readonly unknown[], inSpace: boolean): Coordinates {
  checkPointCount(rows.length);
  const axes = inSpace ? SPACE : PLANE;
  const columns = axes.map(() => new Float64Array(rows.length));
  const remedy = inSpace
    ? "Give it as [x, y, z]."
    : "Give it as [x, y]. With a z, the window must be a box or a prism.";
  for (let index = 0; index < rows.length; index++) {
    const row = rows[index];
    if (!isList(row) || row.length !== axes.length) throw badCoordinate(nameByRow(index), "the point", row, remedy);
    for (let axis = 0; axis < axes.length; axis++) columns[axis][index] = numberAt(row[axis], index, axes[axis]);
  }
  const [x, y, z] = columns;
  return mapAxes({ x, y, z });
}

function fromRecords(
  records: readonly Record<string, unknown>[],
  inSpace: boolean,
): Coordinates & { warnings: Warning[] } {
  checkPointCount(records.length);
  const axes = inSpace ? SPACE : PLANE;
  const [x, y, z] = axes.map((axis) =>
    Float64Array.from(records, (record, index) => {
      if (isRecord(record) && axis in record) return numberAt(asNumber(record[axis]), index, axis);
      const remedy = `Give every point as { ${axes.join(", ")} }`;
      if (!isRecord(record)) throw badCoordinate(nameByRow(index), "the point", record, `${remedy}.`);
      throw badCoordinate(nameByRow(index), axis, undefined, `${remedy}: this one has ${quoted(Object.keys(record))}.`);
    }),
  );
  return { ...mapAxes({ x, y, z }), ...marksOfRecords(records, axes) };
}

export function checkEnoughPoints(what: string, n: number, fewest: number): void {
  if (n >= fewest) return;
  throw new PpstatError(
    "too-few-points",
    `${what} needs at least ${counted(fewest, "point")}, and the pattern has ${n}. Use a larger sample.`,
  );
}
