// The planar samplers of inhibition, with a grid of three axes.
import { Points } from "../geometry/points";
import { Window } from "../geometry/window";
import { Ints, tableSize } from "../memory";
import { SequentialInhibition, Strauss } from "../processes/inhibition";
import { wrapIndex } from "../processes/neighbourhood";
import { Process } from "../processes/process";
import { splat, squaredLength, sub } from "../simd";

/** Fewer than in the plane, since a ball reaches into more cells. */
const POINTS_PER_CELL = 12;

/** The cells along one side of the box. */
@final
class GridAxis {
  count: i32;
  period: f64;
  private perLength: f64;

  constructor(
    length: f64,
    side: f64,
    private periodic: bool,
  ) {
    const count = max(1, <i32>(length / side));
    this.count = count;
    this.period = periodic ? length : Infinity;
    this.perLength = <f64>count / length;
  }

  @inline cellAt(position: f64): i32 {
    return min(this.count - 1, <i32>(position * this.perLength));
  }

  /** On a torus the cells reached may lie beyond either end, and none comes twice. */
  @inline firstReached(position: f64): i32 {
    return max(<i32>floor(position * this.perLength), this.periodic ? -this.count : 0);
  }

  @inline lastReached(position: f64, first: i32): i32 {
    return min(<i32>(position * this.perLength), (this.periodic ? first : 0) + this.count - 1);
  }
}

/** The shorter way round. */
function gaps(positions: v128, position: f64, period: v128): v128 {
  const direct = f64x2.abs(sub(positions, splat(position)));
  return f64x2.pmin(direct, sub(period, direct));
}

/** Of a cell with that volume. A side of the box that is shorter has one cell, and the others then have longer ones. */
function cellSide(window: Window, volume: f64): f64 {
  const shortest = min(window.depth, min(window.width, window.height));
  const longest = max(window.depth, max(window.width, window.height));
  return max(
    Math.exp(Math.log(volume) / 3.0),
    max(sqrt(volume / shortest), (volume * longest) / window.boxMeasure(0.0)),
  );
}

/** Counts points within a radius while points come and go. Each cell keeps its points in one run. */
@final
class NeighbourhoodInSpace {
  private columns: GridAxis;
  private rows: GridAxis;
  private layers: GridAxis;
  private cells: Ints;
  private cellCount: i32;

  constructor(
    window: Window,
    private radius: f64,
    periodic: bool,
    expectedCount: i32,
  ) {
    const side = max(
      0.5 * radius,
      cellSide(window, (window.boxMeasure(0.0) * POINTS_PER_CELL) / <f64>max(expectedCount, 1)),
    );
    const columns = (this.columns = new GridAxis(window.width, side, periodic));
    const rows = (this.rows = new GridAxis(window.height, side, periodic));
    const layers = (this.layers = new GridAxis(window.depth, side, periodic));
    const cellCount = (this.cellCount = tableSize(tableSize(columns.count, rows.count), layers.count));
    const cells = (this.cells = Ints.allocate(cellCount));
    for (let index = 0; index < cellCount; index++) {
      const cell = new Points();
      // Room from the start, since the memory that a run outgrows is not used again.
      cell.resetWithZ(2 * POINTS_PER_CELL, true);
      cells[index] = changetype<i32>(cell);
    }
  }

  clear(): void {
    for (let index = 0; index < this.cellCount; index++) changetype<Points>(this.cells[index]).count = 0;
  }

  insertPoint(points: Points, i: i32): void {
    this.cellOf(points, i).pushFrom(points, i);
  }

  removePoint(points: Points, i: i32): void {
    const cell = this.cellOf(points, i);
    let index = --cell.count;
    while (cell.x[index] != points.x[i] || cell.y[index] != points.y[i] || cell.z[index] != points.z[i]) index--;
    cell.putFrom(index, cell, cell.count);
  }

  countNearPoint(points: Points, i: i32): i32 {
    const x = points.x[i];
    const y = points.y[i];
    const z = points.z[i];
    const radius = this.radius;
    const columns = this.columns;
    const rows = this.rows;
    const layers = this.layers;
    const firstColumn = columns.firstReached(x - radius);
    const firstRow = rows.firstReached(y - radius);
    const firstLayer = layers.firstReached(z - radius);
    const lastColumn = columns.lastReached(x + radius, firstColumn);
    const lastRow = rows.lastReached(y + radius, firstRow);
    const lastLayer = layers.lastReached(z + radius, firstLayer);
    let count = 0;
    for (let layer = firstLayer; layer <= lastLayer; layer++) {
      for (let row = firstRow; row <= lastRow; row++) {
        const line = wrapIndex(layer, layers.count) * rows.count + wrapIndex(row, rows.count);
        const cells = this.cells.from(line * columns.count);
        for (let column = firstColumn; column <= lastColumn; column++)
          count += this.countIn(changetype<Points>(cells[wrapIndex(column, columns.count)]), x, y, z);
      }
    }
    return count;
  }

  @inline private countIn(cell: Points, x: f64, y: f64, z: f64): i32 {
    const limit = splat(this.radius * this.radius);
    const periodX = splat(this.columns.period);
    const periodY = splat(this.rows.period);
    const periodZ = splat(this.layers.period);
    const xs = cell.x;
    const ys = cell.y;
    const zs = cell.z;
    xs[cell.count] = NaN;
    let minusCount = i64x2.splat(0);
    for (let i = 0, count = cell.count; i < count; i += 2) {
      const flat = squaredLength(gaps(xs.pair(i), x, periodX), gaps(ys.pair(i), y, periodY));
      const dz = gaps(zs.pair(i), z, periodZ);
      minusCount = i64x2.add(minusCount, f64x2.le(f64x2.add(flat, f64x2.mul(dz, dz)), limit));
    }
    return -(<i32>(i64x2.extract_lane(minusCount, 0) + i64x2.extract_lane(minusCount, 1)));
  }

  private cellOf(points: Points, i: i32): Points {
    const line = this.layers.cellAt(points.z[i]) * this.rows.count + this.rows.cellAt(points.y[i]);
    return changetype<Points>(this.cells[line * this.columns.count + this.columns.cellAt(points.x[i])]);
  }
}

/** @host */
export function createStraussInSpace(
  window: Window,
  count: i32,
  radius: f64,
  periodic: bool,
  gamma: f64,
  sweeps: i32,
): Process {
  return new Strauss<NeighbourhoodInSpace>(window, gamma, sweeps).configure(count, radius, periodic);
}

/** @host */
export function createSequentialInhibitionInSpace(window: Window, count: i32, radius: f64, periodic: bool): Process {
  return new SequentialInhibition<NeighbourhoodInSpace>(window).configure(count, radius, periodic);
}
