import { Points } from "../geometry/points";
import { Window } from "../geometry/window";
import { Doubles, Ints, Scratch, tableSize } from "../memory";
import { nearestInt } from "../simd";
import { Sorter } from "../sorting";

/** Scans may read this many values beyond the last point, and find them infinitely far away. */
export const OVERSHOOT = 8;

/** The cell in which a place lies, from its distance to the grid's corner in cells. */
export function cellAt(cells: f64): i32 {
  return nearestInt(floor(cells));
}

/**
 * Points in the order of their cells. Rows along y and layers along z make square columns, and each column is cut into slots
 * along x. So the points of any slots that follow each other in a column are one run.
 */
@final
export class Grid {
  x: Doubles = Doubles.allocate(0);
  y: Doubles = Doubles.allocate(0);
  z: Doubles = Doubles.allocate(0);
  /** The original index of the point at each position. */
  indices: Ints = Ints.allocate(0);
  slots: i32 = 0;
  rows: i32 = 0;
  layers: i32 = 0;
  /** Of a column. */
  side: f64 = 0.0;
  perSide: f64 = 0.0;
  perSlot: f64 = 0.0;
  /** How far the grid's corner lies outside the window's. */
  margin: f64 = 0.0;
  /** The most points in one cell. */
  fullest: i32 = 0;
  /** The position at which each cell starts. */
  starts: Ints = Ints.allocate(0);
  private count: i32 = 0;
  private sorter: Sorter = new Sorter();
  private doubleStorage: Scratch = new Scratch();
  private intStorage: Scratch = new Scratch();
  private recordStorage: Scratch = new Scratch();

  /** Counts the points of each cell. `fill` or `fillByX` must follow. */
  layOut(points: Points, window: Window, margin: f64, side: f64, slotLength: f64): void {
    const count = (this.count = points.count);
    this.margin = margin;
    this.side = side;
    this.perSide = 1.0 / side;
    this.perSlot = 1.0 / slotLength;
    this.slots = cellAt((window.width + 2.0 * margin) * this.perSlot) + 1;
    this.rows = cellAt((window.height + 2.0 * margin) * this.perSide) + 1;
    this.layers = cellAt((window.depth + 2.0 * margin) * this.perSide) + 1;
    const cellCount = tableSize(this.slots, tableSize(this.rows, this.layers));
    const padded = count + OVERSHOOT;
    this.x = this.doubleStorage.doubles(tableSize(3, padded));
    this.y = this.x.from(padded);
    this.z = this.y.from(padded);
    this.indices = this.intStorage.ints(count + cellCount + 2);
    const cursors = (this.starts = this.indices.from(count).clear(cellCount + 2)).from(1);
    const cells = this.cellsOfPoints();
    for (let i = 0; i < count; i++) {
      const column = this.layerAt(points.z[i]) * this.rows + this.rowAt(points.y[i]);
      cursors.increment((cells[i] = column * this.slots + this.slotAt(points.x[i])));
    }
    this.fullest = cursors.countsToStarts(cellCount + 1);
  }

  fill(points: Points): void {
    const cursors = this.starts.from(1);
    const cells = this.cellsOfPoints();
    const indices = this.indices;
    for (let i = 0, count = this.count; i < count; i++) indices[cursors.increment(cells[i])] = i;
    this.gather(points);
  }

  /** The same, with each column in order of x, but for differences of a millionth of a slot. */
  fillByX(points: Points): void {
    const count = this.count;
    const cursors = this.starts.from(1);
    const cells = this.cellsOfPoints();
    const unsorted = this.recordStorage.doubles(tableSize(4, count));
    const sorted = unsorted.from(2 * count);
    for (let i = 0; i < count; i++) {
      const along = (points.x[i] + this.margin) * this.perSlot - <f64>this.slotAt(points.x[i]);
      unsorted.setPair(2 * i, f64x2(<f64>cells[i] + 0.5 * max(0.0, along), <f64>i));
      cursors.increment(cells[i]);
    }
    this.sorter.sort(unsorted, sorted, count, 0.0, <f64>(this.slots * this.rows * this.layers));
    for (let at = 0; at < count; at++) this.indices[at] = nearestInt(sorted[2 * at + 1]);
    this.gather(points);
  }

  /** The position at which each of a column's slots starts, and then the one at which the last ends. */
  @inline column(row: i32, layer: i32): Ints {
    return this.starts.from((layer * this.rows + row) * this.slots);
  }

  /** For any x: the first or the last slot takes what lies beyond it. */
  @inline slotAt(x: f64): i32 {
    return clamped(cellAt((x + this.margin) * this.perSlot), this.slots);
  }

  @inline rowAt(y: f64): i32 {
    return clamped(cellAt((y + this.margin) * this.perSide), this.rows);
  }

  @inline layerAt(z: f64): i32 {
    return clamped(cellAt((z + this.margin) * this.perSide), this.layers);
  }

  /** They borrow the room of the coordinates, until those are gathered. */
  @inline private cellsOfPoints(): Ints {
    return changetype<Ints>(this.x);
  }

  private gather(points: Points): void {
    gatherAxis(this.x, points.x, this.indices, this.count);
    gatherAxis(this.y, points.y, this.indices, this.count);
    gatherAxis(this.z, points.z, this.indices, this.count);
  }
}

function clamped(cell: i32, cells: i32): i32 {
  return max(0, min(cells - 1, cell));
}

function gatherAxis(target: Doubles, source: Doubles, indices: Ints, count: i32): void {
  for (let at = 0; at < count; at++) target[at] = source[indices[at]];
  for (let at = count; at < count + OVERSHOOT; at++) target[at] = Infinity;
}
