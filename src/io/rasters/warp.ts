// A raster on a grid of another coordinate system, by the nearest cell.
import type { Raster } from "../../geometry/raster.js";
import type { Position } from "../../geometry/window.js";
import type { Transform } from "../systems/plane.js";

/** Places are transformed this many cells apart in a row, and found in between along a line where that is close enough. */
const STRIDE = 32;
/** Of an old cell. */
const CLOSE_ENOUGH = 0.01;

/** `toOwn` takes a place of the new system to the raster's. The new cells are squares, from the box's lower left corner. */
export function warped(
  { values, box: own }: Raster,
  box: Raster["box"],
  side: number,
  toOwn: Transform,
  crs: string,
): Raster {
  const [columns, rows] = [0, 1].map((axis) => Math.max(1, Math.ceil((box[2 + axis] - box[axis]) / side)));
  function oldCellAt(column: number, row: number): Position {
    const [x, y] = toOwn([box[0] + (column + 0.5) * side, box[1] + (row + 0.5) * side]);
    return [(values[0].length * (x - own[0])) / (own[2] - own[0]), (values.length * (y - own[1])) / (own[3] - own[1])];
  }
  const valueAt = (across: number, up: number): number => values[Math.floor(up)]?.[Math.floor(across)] ?? NaN;
  const grid = Array.from({ length: rows }, (_, row) => {
    const line: number[] = [];
    for (let first = 0, start = oldCellAt(0, row); first < columns; first += STRIDE) {
      const [middle, end] = [oldCellAt(first + STRIDE / 2, row), oldCellAt(first + STRIDE, row)];
      const [across, up] = [0, 1].map((axis) => (end[axis] - start[axis]) / STRIDE);
      const isStraight = [0, 1].every((axis) => Math.abs((start[axis] + end[axis]) / 2 - middle[axis]) < CLOSE_ENOUGH);
      for (let k = 0; k < Math.min(STRIDE, columns - first); k++)
        line.push(
          isStraight ? valueAt(start[0] + k * across, start[1] + k * up) : valueAt(...oldCellAt(first + k, row)),
        );
      start = end;
    }
    return line;
  });
  return { type: "raster", values: grid, box: [box[0], box[1], box[0] + columns * side, box[1] + rows * side], crs };
}
