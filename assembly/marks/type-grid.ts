// Points in the order of a grid whose rows are a reach high, so that a point's neighbours are one run in each of three rows.
import { Radii } from "../distances/radii";
import { Points } from "../geometry/points";
import { Window } from "../geometry/window";
import { Doubles, Ints, Scratch, tableSize } from "../memory";
import { nearestInt } from "../simd";

/** Narrower cells make the runs shorter, and the table of cells longer. */
const MOST_CELLS_APART: f64 = 8.0;
/** Sums with 2²³ in single precision keep every whole unit. */
const MOST_UNITS_IN_REACH: f64 = 4194304.0;
const MOST_UNITS_IN_WINDOW: f64 = 1073741824.0;

/** The points of some consecutive types. */
@final
export class Layer {
  /** Their positions in the grid's arrays. */
  from: i32 = 0;
  to: i32 = 0;

  /** `starts` has the position at which each cell starts. Empty cells lie all round the real ones. */
  constructor(public starts: Ints) {}
}

@final
export class TypeGrid {
  /** For each position: the coordinates, the same in whole units, the type and the cell. */
  x: Doubles = Doubles.allocate(0);
  y: Doubles = Doubles.allocate(0);
  wholeX: Ints = Ints.allocate(0);
  wholeY: Ints = Ints.allocate(0);
  types: Ints = Ints.allocate(0);
  cells: Ints = Ints.allocate(0);
  /** The position at which each type starts, and then the number of points. */
  typeStarts: Ints;
  /** A step between two radii is 2 ** `stepBits` units. */
  stepBits: i32;
  unitsPerLength: f64;
  /** This many cells side by side are a reach wide. */
  cellsApart: i32;
  columns: i32;
  cellCount: i32;
  private rowsPerLength: f64;
  private points: Points | null = null;
  /** The points' indices in the order of their types. */
  private byType: Ints = Ints.allocate(0);
  private intStorage: Scratch = new Scratch();
  private doubleStorage: Scratch = new Scratch();

  /** The radii are evenly spaced, and `usualCount` is about the number of points. */
  constructor(
    window: Window,
    radii: Radii,
    private typeCount: i32,
    usualCount: i32,
  ) {
    const units = min(MOST_UNITS_IN_REACH / radii.reach, MOST_UNITS_IN_WINDOW / max(window.width, window.height));
    const stepBits = 31 - clz(<i32>(units * radii.step));
    const rowsPerLength = 1.0 / (1.000001 * radii.reach);
    const pointsPerSquare = (<f64>usualCount * radii.reach * radii.reach) / (window.width * window.height);
    const cellsApart = <i32>max(1.0, min(MOST_CELLS_APART, pointsPerSquare));
    // Data may lie outside the window by its resolution.
    const columns = <i32>((window.width + window.resolution) * rowsPerLength * <f64>cellsApart) + 3 + 2 * cellsApart;
    this.cellCount = tableSize(columns, <i32>((window.height + window.resolution) * rowsPerLength) + 4);
    this.typeStarts = Ints.allocate(typeCount + 2);
    this.stepBits = stepBits;
    this.unitsPerLength = <f64>(1 << stepBits) / radii.step;
    this.rowsPerLength = rowsPerLength;
    this.cellsApart = cellsApart;
    this.columns = columns;
  }

  createLayer(): Layer {
    return new Layer(Ints.allocate(this.cellCount + 1));
  }

  /** Takes a pattern whose first column holds its types, numbered from 0. */
  take(points: Points): void {
    const count = points.count;
    const byType = (this.byType = this.intStorage.ints(tableSize(5, count)));
    this.wholeX = byType.from(count);
    this.wholeY = byType.from(2 * count);
    this.types = byType.from(3 * count);
    this.cells = byType.from(4 * count);
    this.x = this.doubleStorage.doubles(2 * count);
    this.y = this.x.from(count);
    this.points = points;
    const column = points.column(0);
    const cursors = this.typeStarts.clear(this.typeCount + 2).from(1);
    for (let i = 0; i < count; i++) cursors.increment(nearestInt(column[i]));
    cursors.countsToStarts(this.typeCount);
    for (let i = 0; i < count; i++) byType[cursors.increment(nearestInt(column[i]))] = i;
  }

  /** Orders the types from `first` up to `end` together, in the positions that they have between them. */
  fill(layer: Layer, first: i32, end: i32): Layer {
    const from = (layer.from = this.typeStarts[first]);
    const to = (layer.to = this.typeStarts[end]);
    const points = this.points!;
    const isWhole = to - from == points.count;
    const byType = this.byType;
    const x = points.x;
    const y = points.y;
    const perY = this.rowsPerLength;
    const perX = perY * <f64>this.cellsApart;
    const columns = this.columns;
    const firstCell = columns + this.cellsApart;
    // These two arrays are free until the last loop.
    const unordered = this.wholeX;
    const indices = this.wholeY;
    const cursors = layer.starts.clear(this.cellCount + 1).from(1);
    for (let at = from; at < to; at++) {
      const i = isWhole ? at : byType[at];
      const cell = firstCell + nearestInt(abs(y[i]) * perY) * columns + nearestInt(abs(x[i]) * perX);
      cursors.increment((unordered[at] = cell));
    }
    // As a count before the first cell, this moves every start on to the layer's own positions.
    layer.starts[0] = from;
    layer.starts.countsToStarts(this.cellCount + 1);
    layer.starts[0] = from;
    const cells = this.cells;
    for (let at = from; at < to; at++) {
      const position = cursors.increment(unordered[at]);
      indices[position] = isWhole ? at : byType[at];
      cells[position] = unordered[at];
    }
    this.gather(indices, from, to);
    return layer;
  }

  private gather(indices: Ints, from: i32, to: i32): void {
    const points = this.points!;
    const column = points.column(0);
    const units = this.unitsPerLength;
    for (let at = from; at < to; at++) {
      const i = indices[at];
      this.wholeX[at] = nearestInt((this.x[at] = points.x[i]) * units);
      this.wholeY[at] = nearestInt((this.y[at] = points.y[i]) * units);
      this.types[at] = nearestInt(column[i]);
    }
  }

  /** About the number of pairs within reach in a layer. */
  crowding(layer: Layer): f64 {
    let total = 0.0;
    for (let at = layer.from; at < layer.to; at++) {
      const starts = layer.starts.from(this.cells[at]);
      total += <f64>(starts[this.cellsApart + 1] - starts[-this.cellsApart] - 1);
    }
    return total;
  }
}
