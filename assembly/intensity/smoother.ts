// Gaussian kernel sums on a grid of nodes. Points are shared among their cell's corners, and read back the same way.
import { cellCoverage } from "../geometry/coverage";
import { Points } from "../geometry/points";
import { Window } from "../geometry/window";
import { Doubles, Ints, tableSize } from "../memory";
import { add, addMultiple, mul } from "../simd";

/** In standard deviations. */
const REACH: f64 = 5.0;

/** The kernel's weights at 0, 1, 2, … nodes. Sharing and reading back each add a sixth of a cell's square to its variance. */
function weightsFor(bandwidthInCells: f64, reach: i32): Doubles {
  const weights = Doubles.zeros(reach + 2);
  const variance = max(0.05, bandwidthInCells * bandwidthInCells - 1.0 / 3.0);
  for (let k = 0; k <= reach; k++) weights[k] = Math.exp((-0.5 * <f64>k * <f64>k) / variance);
  return weights;
}

/** For each row of a grid, the columns outside which it holds only zeros. */
@final
class Extents {
  from: Ints;
  to: Ints;

  constructor(rows: i32) {
    this.from = Ints.allocate(rows).clear(rows);
    this.to = Ints.allocate(rows).clear(rows);
  }

  @inline include(row: i32, from: i32, to: i32): void {
    this.from[row] = this.to[row] == 0 ? from : min(from, this.from[row]);
    this.to[row] = max(to, this.to[row]);
  }

  /** `values` are the row's own. */
  @inline erase(row: i32, values: Doubles): void {
    values.from(this.from[row]).clear(this.to[row] - this.from[row]);
    this.from[row] = this.to[row] = 0;
  }
}

/** Its work follows the nodes that are near a point, which in a diagonal strip or a river are few. */
@final
export class Smoother {
  /** The kernel's mass inside the window, at each node. */
  mass: Doubles;
  sums: Doubles;
  /** The points' shares before smoothing. Between sums they are all 0. */
  private deposits: Doubles;
  private deposited: Extents;
  private summed: Extents;
  /** One row, smoothed along itself. */
  private line: Doubles;
  private across: Doubles;
  private up: Doubles;
  private reachX: i32;
  private reachY: i32;
  private perX: f64;
  private perY: f64;
  /** Of the place last located: its cell's lower left node, and how far across the cell it lies. */
  private node: i32 = 0;
  private u: f64 = 0.0;
  private v: f64 = 0.0;

  constructor(
    public window: Window,
    private columns: i32,
    private rows: i32,
    bandwidth: f64,
  ) {
    const nodes = tableSize(columns + 1, rows + 1);
    const perX = <f64>columns / window.width;
    const perY = <f64>rows / window.height;
    const reachX = <i32>min(<f64>columns, ceil(REACH * bandwidth * perX));
    const reachY = <i32>min(<f64>rows, ceil(REACH * bandwidth * perY));
    this.perX = perX;
    this.perY = perY;
    this.reachX = reachX;
    this.reachY = reachY;
    this.across = weightsFor(bandwidth * perX, reachX);
    this.up = weightsFor(bandwidth * perY, reachY);
    this.sums = Doubles.zeros(nodes);
    this.deposits = Doubles.zeros(nodes);
    this.deposited = new Extents(rows + 1);
    this.summed = new Extents(rows + 1);
    this.line = Doubles.allocate(columns + 1);
    this.mass = Doubles.allocate(nodes);
    const coverage = cellCoverage(window, columns, rows, 1.0 / perX, 1.0 / perY);
    for (let cell = 0; cell < columns * rows; cell++) {
      if (coverage[cell] == 0.0) continue;
      this.deposit(
        (<f64>(cell % columns) + 0.5) / perX,
        (<f64>(cell / columns) + 0.5) / perY,
        coverage[cell] / (perX * perY),
      );
    }
    this.includeAll();
    this.smooth();
    this.mass.copy(this.sums, nodes);
  }

  /** Sums the kernel over the points, each with its weight, or with 1. */
  sum(points: Points, weights: Doubles | null): void {
    for (let i = 0; i < points.count; i++) this.deposit(points.x[i], points.y[i], weights === null ? 1.0 : weights[i]);
    if (points.count > (this.columns * this.rows) / 16) this.includeAll();
    else for (let i = 0; i < points.count; i++) this.include(points.x[i], points.y[i]);
    this.smooth();
  }

  /**
   * After `sum`, restores most of what smoothing took from peaks and edges: the estimate is multiplied by the smooth of the
   * points over it (Jones, Linton and Nielsen 1995).
   */
  sharpen(points: Points): void {
    const nodes = (this.columns + 1) * (this.rows + 1);
    const weights = Doubles.allocate(points.count);
    for (let i = 0; i < points.count; i++) weights[i] = 1.0 / this.intensityAt(points.x[i], points.y[i]);
    const first = Doubles.allocate(nodes);
    first.copy(this.sums, nodes);
    this.sum(points, weights);
    for (let node = 0; node < nodes; node++)
      this.sums[node] = this.mass[node] > 0.0 ? (first[node] * this.sums[node]) / this.mass[node] : 0.0;
  }

  /** Reads `sums` or `mass`. */
  valueAt(nodes: Doubles, x: f64, y: f64): f64 {
    this.locate(x, y);
    const lower = nodes.from(this.node);
    const upper = lower.from(this.columns + 1);
    const below = lower[0] + this.u * (lower[1] - lower[0]);
    return below + this.v * (upper[0] + this.u * (upper[1] - upper[0]) - below);
  }

  intensityAt(x: f64, y: f64): f64 {
    return this.valueAt(this.sums, x, y) / this.valueAt(this.mass, x, y);
  }

  /** At one of the points that were summed, without that point. It is at least `least` times the point's own share. */
  intensityWithout(x: f64, y: f64, least: f64): f64 {
    const total = this.valueAt(this.sums, x, y);
    const own =
      (1.0 - 2.0 * this.u * (1.0 - this.u) * (1.0 - this.across[1])) *
      (1.0 - 2.0 * this.v * (1.0 - this.v) * (1.0 - this.up[1]));
    return max(total - own, least * own) / this.valueAt(this.mass, x, y);
  }

  @inline private locate(x: f64, y: f64): void {
    const column = max(0, min(this.columns - 1, <i32>(x * this.perX)));
    const row = max(0, min(this.rows - 1, <i32>(y * this.perY)));
    this.u = min(1.0, x * this.perX - <f64>column);
    this.v = min(1.0, y * this.perY - <f64>row);
    this.node = row * (this.columns + 1) + column;
  }

  private deposit(x: f64, y: f64, weight: f64): void {
    this.locate(x, y);
    const shares = f64x2(weight * (1.0 - this.u), weight * this.u);
    const lower = this.deposits.from(this.node);
    const upper = lower.from(this.columns + 1);
    lower.setPair(0, add(lower.pair(0), mul(shares, f64x2.splat(1.0 - this.v))));
    upper.setPair(0, add(upper.pair(0), mul(shares, f64x2.splat(this.v))));
  }

  private include(x: f64, y: f64): void {
    this.locate(x, y);
    const row = this.node / (this.columns + 1);
    const column = this.node - row * (this.columns + 1);
    this.deposited.include(row, column, column + 2);
    this.deposited.include(row + 1, column, column + 2);
  }

  private includeAll(): void {
    for (let row = 0; row <= this.rows; row++) this.deposited.include(row, 0, this.columns + 1);
  }

  /** Turns the deposits into `sums`, by runs that lie too far apart to reach the same node of their row. */
  private smooth(): void {
    const length = this.columns + 1;
    for (let row = 0; row <= this.rows; row++) this.summed.erase(row, this.sums.from(row * length));
    for (let row = 0; row <= this.rows; row++) {
      const deposits = this.deposits.from(row * length);
      const end = this.deposited.to[row];
      for (let first = this.deposited.from[row]; first < end; first++) {
        if (deposits[first] == 0.0) continue;
        let last = first;
        for (let next = first + 1; next < end && next <= last + 2 * this.reachX; next++)
          last = deposits[next] == 0.0 ? last : next;
        this.spread(row, first, last + 1);
        first = last;
      }
      this.deposited.erase(row, deposits);
    }
  }

  /** Adds the smooth of one run of a row's deposits. */
  private spread(row: i32, from: i32, to: i32): void {
    const length = this.columns + 1;
    const deposits = this.deposits.from(row * length);
    const left = max(0, from - this.reachX);
    const right = min(length, to + this.reachX);
    const line = this.line;
    line.from(left).clear(right - left);
    for (let offset = -this.reachX; offset <= this.reachX; offset++) {
      const first = max(from, offset);
      const count = min(to, length + offset) - first;
      addMultiple(line.from(first - offset), deposits.from(first), this.across.twice(abs(offset)), count);
    }
    for (let target = max(0, row - this.reachY); target <= min(this.rows, row + this.reachY); target++) {
      const weight = this.up.twice(abs(target - row));
      addMultiple(this.sums.from(target * length + left), line.from(left), weight, right - left);
      this.summed.include(target, left, right);
    }
  }
}

/** @host */
export function createSmoother(window: Window, columns: i32, rows: i32, bandwidth: f64): Smoother {
  return new Smoother(window, columns, rows, bandwidth);
}

/** A point with no other in reach gets this share of its own kernel, so that its intensity is never 0. */
export const LONE_POINT: f64 = 1e-4;

/** Writes the estimate at each point without that point, and returns the sum of their logarithms. @host */
export function intensityAtPoints(smoother: Smoother, points: Points, values: Doubles): f64 {
  smoother.sum(points, null);
  let total = 0.0;
  for (let i = 0; i < points.count; i++)
    total += Math.log((values[i] = smoother.intensityWithout(points.x[i], points.y[i], LONE_POINT)));
  return total;
}

/** The estimate from the points last summed, at each place. @host */
export function intensityAtPlaces(smoother: Smoother, places: Points): Doubles {
  const values = Doubles.allocate(places.count);
  for (let k = 0; k < places.count; k++) values[k] = smoother.intensityAt(places.x[k], places.y[k]);
  return values;
}
