// A raster that is still in its file, of which any part can be had.
import type { Warning } from "../../core/errors.js";
import type { Raster } from "../../geometry/raster.js";

/** Columns from `left` up to `right`, and rows from `bottom` up to `top`, counted from the lower left corner. */
export interface Part {
  readonly left: number;
  readonly bottom: number;
  readonly right: number;
  readonly top: number;
}

export interface Grid {
  readonly columns: number;
  readonly rows: number;
  readonly box: Raster["box"];
  readonly crs: string | undefined;
  /**
   * In `mostCells` or fewer, by joining cells. Columns beyond the grid's own are those at its other side, as on a map of
   * the world.
   */
  read(part: Part, mostCells: number): Promise<Raster>;
}

export const cellsIn = ({ left, bottom, right, top }: Part): number => (right - left) * (top - bottom);

export const wholeOf = ({ columns, rows }: Grid): Part => ({ left: 0, bottom: 0, right: columns, top: rows });

/** The outer edges of a part. The grid's own are kept to the last digit. */
export function boxOfPart(
  { columns, rows, box }: Omit<Grid, "read">,
  { left, bottom, right, top }: Part,
): Raster["box"] {
  const edge = (axis: 0 | 1, place: number, count: number): number =>
    place === count ? box[2 + axis] : box[axis] + (place * (box[2 + axis] - box[axis])) / count;
  return [edge(0, left, columns), edge(1, bottom, rows), edge(0, right, columns), edge(1, top, rows)];
}

export const wrapped = (column: number, columns: number): number => ((column % columns) + columns) % columns;

export function withMoreWarnings(grid: Raster, more: readonly Warning[]): Raster {
  return more.length > 0 ? { ...grid, warnings: [...(grid.warnings ?? []), ...more] } : grid;
}

/** Of one that is in memory already, and so needs no joining. */
export function gridOfRaster(given: Raster): Grid {
  const grid = { columns: given.values[0].length, rows: given.values.length, box: given.box, crs: given.crs };
  return {
    ...grid,
    read: async (part) => ({
      ...given,
      box: boxOfPart(grid, part),
      values: given.values
        .slice(part.bottom, part.top)
        .map((row) =>
          Array.from({ length: part.right - part.left }, (_, k) => row[wrapped(part.left + k, grid.columns)]),
        ),
    }),
  };
}
