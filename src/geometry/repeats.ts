// Rows that share a location, and an order of rows by their content. Files are often sorted by a mark, so theirs is no guide.
import { withWorkspace } from "../core/workspace.js";
import { mapAxes, type Coordinates } from "./coordinates.js";
import { takeRows, type Mark, type Marks } from "./marks.js";
import { uploadPoints } from "./upload.js";
import type { Window } from "./window.js";

/** The rows of each location that has several, in ascending order. */
export function sharedPlaces(points: Coordinates, window: Window): number[][] {
  const firsts = withWorkspace((workspace) =>
    workspace.readInts(workspace.kernels.firstAtEachPlace(uploadPoints(workspace, points, window)), points.x.length),
  );
  const places = new Map<number, number[]>();
  firsts.forEach((first, row) => {
    if (first !== row) (places.get(first) ?? places.set(first, [first]).get(first)!).push(row);
  });
  return [...places.values()];
}

/** Missing values come first. */
function compareIn(mark: Mark, a: number, b: number): number {
  const [own, other] = [mark[a], mark[b]].map((value) => (Number.isNaN(value) ? null : value));
  if (own === other) return 0;
  return own === null || (other !== null && own < other) ? -1 : 1;
}

/** Compares rows by x, y, any z and then each mark, in the order of the marks' names. */
export function byContent({ x, y, z, marks = {} }: Coordinates): (a: number, b: number) => number {
  const columns = Object.keys(marks)
    .sort()
    .map((name) => marks[name]);
  if (z) columns.unshift(z);
  return (a, b) => x[a] - x[b] || y[a] - y[b] || columns.reduce((order, mark) => order || compareIn(mark, a, b), 0);
}

/** The same points, in an order that does not depend on the one in which they came. */
export function inOrderOfContent<Points extends Coordinates & { readonly unjittered?: Coordinates }>(
  points: Points,
): Points {
  const rows = [...points.x.keys()].sort(byContent(points));
  if (rows.every((row, place) => row === place)) return points;
  const ordered = (own: Coordinates): Coordinates => ({
    ...own,
    ...mapAxes(own, (values) => Float64Array.from(rows, (row) => values[row])),
    ...(own.marks && { marks: takeRows(own.marks, rows) }),
  });
  return { ...points, ...ordered(points), ...(points.unjittered && { unjittered: ordered(points.unjittered) }) };
}

/** One row of each place, picked by a lot that the location alone decides. Of equal rows it is the first. */
export function keepersOf(points: Coordinates, places: readonly number[][]): number[] {
  const order = byContent(points);
  return withWorkspace(({ kernels }) =>
    places.map((rows) => {
      const picked = rows.toSorted(order)[kernels.lotAt(points.x[rows[0]], points.y[rows[0]], rows.length)];
      return rows.find((row) => order(row, picked) === 0)!;
    }),
  );
}

/** The marks in which the rows of some place differ, and how many places have such rows. */
export function disagreements(marks: Marks, places: readonly number[][]): { names: string[]; places: number } {
  const differs = (mark: Mark, rows: number[]): boolean => rows.some((row) => compareIn(mark, rows[0], row) !== 0);
  return {
    names: Object.keys(marks).filter((name) => places.some((rows) => differs(marks[name], rows))),
    places: places.filter((rows) => Object.values(marks).some((mark) => differs(mark, rows))).length,
  };
}
