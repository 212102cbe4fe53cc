import { Points } from "../geometry/points";
import { Window } from "../geometry/window";
import { Ints, tableSize } from "../memory";
import { splat, squaredLength, sub } from "../simd";

/** Large enough that SIMD scans pay, small enough that few candidates are far away. */
const POINTS_PER_CELL: f64 = 32.0;

/** Counts points within a radius while points come and go. Each grid cell keeps its points in one run. */
@final
export class Neighbourhood {
  private columns: i32;
  private rows: i32;
  private cells: Ints;

  constructor(
    private window: Window,
    private radius: f64,
    private periodic: bool,
    expectedCount: i32,
  ) {
    const side = max(0.5 * radius, sqrt((window.boxMeasure(0.0) * POINTS_PER_CELL) / <f64>max(expectedCount, 1)));
    const columns = (this.columns = <i32>max(1.0, min(window.width / side, <f64>expectedCount)));
    const rows = (this.rows = <i32>max(1.0, min(window.height / side, <f64>expectedCount)));
    const cells = (this.cells = Ints.allocate(tableSize(columns, rows)));
    for (let cell = 0; cell < columns * rows; cell++) cells[cell] = changetype<i32>(new Points());
  }

  clear(): void {
    for (let cell = 0; cell < this.columns * this.rows; cell++) changetype<Points>(this.cells[cell]).reset(0);
  }

  insert(x: f64, y: f64): void {
    this.cellAt(x, y).push(x, y);
  }

  /** This and the next two are what a sampler of either dimension asks of its grid. */
  @inline insertPoint(points: Points, i: i32): void {
    this.insert(points.x[i], points.y[i]);
  }

  @inline countNearPoint(points: Points, i: i32): i32 {
    return this.countNear(points.x[i], points.y[i]);
  }

  removePoint(points: Points, i: i32): void {
    const x = points.x[i];
    const y = points.y[i];
    const cell = this.cellAt(x, y);
    let index = --cell.count;
    while (cell.x[index] != x || cell.y[index] != y) index--;
    cell.put(index, cell.x[cell.count], cell.y[cell.count]);
  }

  countNear(x: f64, y: f64): i32 {
    const perX = <f64>this.columns / this.window.width;
    const perY = <f64>this.rows / this.window.height;
    const firstColumn = this.firstReached((x - this.radius) * perX, this.columns);
    const firstRow = this.firstReached((y - this.radius) * perY, this.rows);
    const lastColumn = this.lastReached((x + this.radius) * perX, firstColumn, this.columns);
    const lastRow = this.lastReached((y + this.radius) * perY, firstRow, this.rows);
    let count = 0;
    for (let row = firstRow; row <= lastRow; row++) {
      const cells = this.cells.from(wrapIndex(row, this.rows) * this.columns);
      for (let column = firstColumn; column <= lastColumn; column++) {
        count += this.countIn(changetype<Points>(cells[wrapIndex(column, this.columns)]), x, y);
      }
    }
    return count;
  }

  @inline private firstReached(position: f64, count: i32): i32 {
    return max(<i32>floor(position), this.periodic ? -count : 0);
  }

  @inline private lastReached(position: f64, first: i32, count: i32): i32 {
    return min(<i32>position, (this.periodic ? first : 0) + count - 1);
  }

  @inline private countIn(cell: Points, x: f64, y: f64): i32 {
    const periodX = splat(this.periodic ? this.window.width : Infinity);
    const periodY = splat(this.periodic ? this.window.height : Infinity);
    const limit = splat(this.radius * this.radius);
    const xs = cell.x;
    const ys = cell.y;
    xs[cell.count] = NaN;
    let minusCount = i64x2.splat(0);
    for (let i = 0, count = cell.count; i < count; i += 2) {
      const directX = f64x2.abs(sub(xs.pair(i), splat(x)));
      const directY = f64x2.abs(sub(ys.pair(i), splat(y)));
      const dx = f64x2.pmin(directX, sub(periodX, directX));
      const dy = f64x2.pmin(directY, sub(periodY, directY));
      minusCount = i64x2.add(minusCount, f64x2.le(squaredLength(dx, dy), limit));
    }
    return -(<i32>(i64x2.extract_lane(minusCount, 0) + i64x2.extract_lane(minusCount, 1)));
  }

  private cellAt(x: f64, y: f64): Points {
    const column = min(this.columns - 1, <i32>((x / this.window.width) * <f64>this.columns));
    const row = min(this.rows - 1, <i32>((y / this.window.height) * <f64>this.rows));
    return changetype<Points>(this.cells[row * this.columns + column]);
  }
}

export function wrapIndex(index: i32, count: i32): i32 {
  return index < 0 ? index + count : index >= count ? index - count : index;
}
