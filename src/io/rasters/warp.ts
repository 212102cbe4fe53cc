// A raster on a grid of another coordinate system, by the nearest cell.
import type { Coordinates } from "../../geometry/coordinates.js";
import type { Raster } from "../../geometry/raster.js";
import { NEIGHBOURS } from "../../geometry/raster-gaps.js";
import type { Position } from "../../geometry/window.js";
import type { Transform } from "../systems/plane.js";

/** Places are transformed this many cells apart in a row, and found in between along a line where that is close enough. */
const STRIDE = 32;
/** Of an old cell. */
const CLOSE_ENOUGH = 0.01;

export interface NewGrid {
  /** Its cells are squares, from the lower left corner. */
  readonly box: Raster["box"];
  readonly side: number;
  readonly crs: string;
  /** Takes a place on it to the raster's own system. */
  readonly toOwn: Transform;
}

/** How far from a cell's corner its value is taken, in cells. */
type Spot = (column: number, row: number) => Position;

const CENTRE: Spot = () => [0.5, 0.5];

/** By irrational steps. At centres, one old row could get two new ones all along its length, and the next three. */
const SCATTERED: Spot = (column, row) => [
  (0.7548777 * column + 0.4142136 * row) % 1,
  (0.618034 * column + 0.5698403 * row) % 1,
];

function oldCellOf({ values, box: own }: Raster, { toOwn }: NewGrid, place: Position): Position {
  const [x, y] = toOwn(place);
  return [(values[0].length * (x - own[0])) / (own[2] - own[0]), (values.length * (y - own[1])) / (own[3] - own[1])];
}

const valueIn = ({ values }: Raster, across: number, up: number): number =>
  values[Math.floor(up)]?.[Math.floor(across)] ?? NaN;

function sampled(given: Raster, grid: NewGrid, spotOf: Spot): Raster & { values: number[][] } {
  const { box, side, crs } = grid;
  const [columns, rows] = [0, 1].map((axis) => Math.max(1, Math.ceil((box[2 + axis] - box[axis]) / side)));
  const oldCellAt = (column: number, row: number): Position =>
    oldCellOf(given, grid, [box[0] + column * side, box[1] + row * side]);
  const values = Array.from({ length: rows }, (_, row) => {
    const line: number[] = [];
    for (let first = 0, start = oldCellAt(0, row); first < columns; first += STRIDE) {
      const [middle, end, above] = [
        oldCellAt(first + STRIDE / 2, row),
        oldCellAt(first + STRIDE, row),
        oldCellAt(first, row + 1),
      ];
      const [across, up] = [0, 1].map((axis) => [(end[axis] - start[axis]) / STRIDE, above[axis] - start[axis]]);
      const isStraight = [0, 1].every((axis) => Math.abs((start[axis] + end[axis]) / 2 - middle[axis]) < CLOSE_ENOUGH);
      for (let k = 0; k < Math.min(STRIDE, columns - first); k++) {
        const [u, v] = spotOf(first + k, row);
        line.push(
          isStraight
            ? valueIn(given, start[0] + (k + u) * across[0] + v * across[1], start[1] + (k + u) * up[0] + v * up[1])
            : valueIn(given, ...oldCellAt(first + k + u, row + v)),
        );
      }
      start = end;
    }
    return line;
  });
  return { type: "raster", values, box: [box[0], box[1], box[0] + columns * side, box[1] + rows * side], crs };
}

/** Each new cell has the value at its centre. */
export const warped = (given: Raster, grid: NewGrid): Raster => sampled(given, grid, CENTRE);

/**
 * Each new cell has the value at a point in it, if it has one, so that points keep the values that they have in the file.
 * The other cells are sampled at scattered spots, so that each value keeps its area.
 */
export function warpedThrough({ x, y }: Coordinates, given: Raster, grid: NewGrid): Raster {
  const { box, side } = grid;
  const made = sampled(given, grid, SCATTERED);
  const [columns, rows] = [made.values[0].length, made.values.length];
  // Of several points the one nearest to the cell's spot counts, whatever their order.
  const nearest = new Float32Array(columns * rows).fill(Infinity);
  const pointOfCell = new Map<number, number>();
  x.forEach((_, i) => {
    const [across, up] = [(x[i] - box[0]) / side, (y[i] - box[1]) / side];
    const [column, row] = [Math.min(columns - 1, Math.trunc(across)), Math.min(rows - 1, Math.trunc(up))];
    const [u, v] = SCATTERED(column, row);
    const distance = Math.hypot(...[across - column - u, up - row - v].map((gap) => gap - Math.round(gap)));
    if (!(distance < nearest[row * columns + column])) return;
    nearest[row * columns + column] = distance;
    pointOfCell.set(row * columns + column, i);
  });
  for (const cell of Int32Array.from(pointOfCell.keys()).sort()) {
    const [i, column, row] = [pointOfCell.get(cell)!, cell % columns, Math.floor(cell / columns)];
    const [old, own] = [made.values[row][column], valueIn(given, ...oldCellOf(given, grid, [x[i], y[i]]))];
    made.values[row][column] = own;
    if (Object.is(old, own) || Number.isNaN(old)) continue;
    // An empty neighbour takes the old value in exchange, or the values that points favour would gain area.
    const other = NEIGHBOURS.find(
      ([across, up]) =>
        made.values[row + up]?.[column + across] === own && !pointOfCell.has(cell + up * columns + across),
    );
    if (other) made.values[row + other[1]][column + other[0]] = old;
  }
  return made;
}
