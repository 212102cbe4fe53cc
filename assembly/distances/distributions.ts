// The distributions of distances to the nearest point: G from the points, F from a lattice, and their ratio J.
import { Boundary } from "../geometry/boundary";
import { Points } from "../geometry/points";
import { Polygon } from "../geometry/polygon";
import { addImages } from "../geometry/torus";
import { Window } from "../geometry/window";
import { Doubles, Ints, Scratch, tableSize } from "../memory";
import { add, mul, splat, sub } from "../simd";
import { Statistic } from "../simulation";
import { meanNearestDistance, spreadThroughPrism } from "../space/summaries";
import { NearestNeighbours } from "./nearest";
import { Correction, Radii, SPARE_BINS } from "./radii";

export abstract class DistanceDistribution extends Statistic {
  radii!: Radii;
  correction: Correction = Correction.None;
  private bins: Scratch = new Scratch();
  private tallies: Scratch = new Scratch();

  /** Each distance counts at the radii below its limit, or at all without limits. NaN where none counts. */
  protected distribute(squaredDistances: Doubles, limits: Ints | null, count: i32, values: Doubles): void {
    const size = this.width + SPARE_BINS;
    const bins = this.bins.ints(count);
    const reached = this.tallies.ints(2 * size).clear(2 * size);
    const leaving = reached.from(size);
    this.radii.locate(squaredDistances, count, bins);
    if (limits === null) for (let i = 0; i < count; i++) reached.increment(bins[i]);
    else {
      for (let i = 0; i < count; i++) {
        reached.increment(min(bins[i], limits[i]));
        leaving.increment(limits[i]);
      }
    }
    for (let k = 0, within = 0; k < this.width; k++) {
      within += reached[k] - leaving[k];
      count -= leaving[k];
      values[k] = <f64>within / <f64>count;
    }
  }

  /** The number of radii at which one of some points counts. */
  protected limitOf(boundary: Boundary, x: Doubles, y: Doubles, z: Doubles, index: i32): i32 {
    if (this.correction != Correction.Border) return this.width;
    return this.radii.countWithin(boundary.distanceOf(x, y, z, index, this.radii.reach));
  }

  /** The same for a planar place. */
  protected limitAt(boundary: Boundary, x: f64, y: f64): i32 {
    if (this.correction != Correction.Border) return this.width;
    return this.radii.countWithin(boundary.distanceFrom(x, y, this.radii.reach));
  }
}

@final
class GFunction extends DistanceDistribution {
  neighbours!: NearestNeighbours;
  boundary!: Boundary;
  private limitStorage: Scratch = new Scratch();

  measure(points: Points, values: Doubles): void {
    const neighbours = this.neighbours;
    neighbours.update(points);
    let limits: Ints | null = null;
    if (this.correction != Correction.None) {
      limits = this.limitStorage.ints(neighbours.count);
      for (let i = 0; i < neighbours.count; i++) {
        const limit = this.limitOf(this.boundary, neighbours.x, neighbours.y, neighbours.z, i);
        limits[i] = select(limit, 0, neighbours.indices[i] < points.count);
      }
    }
    this.distribute(neighbours.squaredDistances, limits, neighbours.count, values);
  }
}

/** @host */
export function createGFunction(neighbours: NearestNeighbours, radii: Radii, correction: Correction): Statistic {
  const statistic = new GFunction(radii.count);
  statistic.radii = radii;
  statistic.correction = correction;
  statistic.neighbours = neighbours;
  statistic.boundary = new Boundary(neighbours.window);
  return statistic;
}

/** Each point lowers the distances of the lattice nodes within reach, eight columns at a time. */
@final
class FFunction extends DistanceDistribution {
  window!: Window;
  private columns: i32 = 0;
  private rows: i32 = 0;
  /** 0 for a node outside the window. Null if every node counts at every radius. */
  private limits: Ints | null = null;
  private squaredDistances: Doubles = Doubles.allocate(0);
  /** Infinite beyond the last column, so that a block of eight may overshoot a row. */
  private nodeX: Doubles = Doubles.allocate(0);
  private upwards: Doubles = Doubles.allocate(0);
  private extended: Points = new Points();

  layOut(columns: i32, rows: i32): void {
    const window = this.window;
    this.columns = columns;
    this.rows = rows;
    this.squaredDistances = Doubles.allocate(tableSize(columns, rows));
    this.upwards = Doubles.allocate(rows);
    this.nodeX = Doubles.allocate(columns + 8);
    for (let k = 0; k < columns + 8; k++)
      this.nodeX[k] = k < columns ? ((<f64>k + 0.5) * window.width) / <f64>columns : Infinity;
    if (window.isRectangle && this.correction != Correction.Border) return;
    const limits = Ints.allocate(columns * rows);
    const boundary = new Boundary(window);
    for (let node = 0; node < columns * rows; node++) {
      const x = this.nodeX[node % columns];
      const y = ((<f64>(node / columns) + 0.5) * window.height) / <f64>rows;
      limits[node] = window.contains(x, y) ? this.limitAt(boundary, x, y) : 0;
    }
    this.limits = limits;
  }

  measure(points: Points, values: Doubles): void {
    const nodes = this.columns * this.rows;
    if (this.correction == Correction.Periodic)
      points = addImages(points, this.window, this.radii.reach, this.extended);
    // These bytes make a double of about 10³⁰⁶.
    memory.fill(changetype<usize>(this.squaredDistances), 0x7f, (<usize>nodes) << 3);
    for (let i = 0; i < points.count; i++) this.stamp(points.x[i], points.y[i]);
    this.distribute(this.squaredDistances, this.limits, nodes, values);
  }

  private stamp(x: f64, y: f64): void {
    const columns = this.columns;
    const reach = this.radii.reach;
    const stepX = this.window.width / <f64>columns;
    const stepY = this.window.height / <f64>this.rows;
    const firstRow = max(0, <i32>ceil((y - reach) / stepY - 0.5));
    const endRow = min(this.rows, <i32>((y + reach) / stepY + 0.5));
    const end = min(columns, <i32>((x + reach) / stepX + 0.5));
    const upwards = this.upwards;
    for (let row = firstRow; row < endRow; row++) {
      const dy = (<f64>row + 0.5) * stepY - y;
      upwards[row] = dy * dy;
    }
    const ownX = splat(x);
    for (let column = max(0, <i32>ceil((x - reach) / stepX - 0.5)) & ~1; column < end; column += 8) {
      const across = this.nodeX.from(column);
      const a = squareOf(sub(across.pair(0), ownX));
      const b = squareOf(sub(across.pair(2), ownX));
      const c = squareOf(sub(across.pair(4), ownX));
      const d = squareOf(sub(across.pair(6), ownX));
      let nodes = this.squaredDistances.from(firstRow * columns + column);
      for (let row = firstRow; row < endRow; row++, nodes = nodes.from(columns)) {
        const along = upwards.twice(row);
        nodes.setPair(0, f64x2.pmin(nodes.pair(0), add(a, along)));
        nodes.setPair(2, f64x2.pmin(nodes.pair(2), add(b, along)));
        nodes.setPair(4, f64x2.pmin(nodes.pair(4), add(c, along)));
        nodes.setPair(6, f64x2.pmin(nodes.pair(6), add(d, along)));
      }
    }
  }
}

function squareOf(lanes: v128): v128 {
  return mul(lanes, lanes);
}

/** @host */
export function createFFunction(
  window: Window,
  radii: Radii,
  correction: Correction,
  columns: i32,
  rows: i32,
): Statistic {
  const statistic = new FFunction(radii.count);
  statistic.radii = radii;
  statistic.correction = correction;
  statistic.window = window;
  statistic.layOut(columns, rows);
  return statistic;
}

/** F from places spread over a polygon itself, for one that would hold few nodes of a lattice over its box. */
@final
class SpreadFFunction extends DistanceDistribution {
  neighbours!: NearestNeighbours;
  private places!: Points;
  private limits: Ints = Ints.allocate(0);
  private squaredDistances: Doubles = Doubles.allocate(0);

  layOut(count: i32): void {
    const window = this.neighbours.window;
    const places = (this.places =
      window.depth > 0.0 ? spreadThroughPrism(window, count) : changetype<Polygon>(window).spread(count));
    const boundary = new Boundary(window);
    this.squaredDistances = Doubles.allocate(places.count);
    this.limits = Ints.allocate(places.count);
    for (let k = 0; k < places.count; k++) this.limits[k] = this.limitOf(boundary, places.x, places.y, places.z, k);
  }

  measure(points: Points, values: Doubles): void {
    const places = this.places;
    this.neighbours.update(points);
    this.neighbours.measureFrom(places, this.squaredDistances);
    this.distribute(this.squaredDistances, this.limits, places.count, values);
  }
}

/** The neighbours' window must be a polygon, or a prism on one. @host */
export function createSpreadFFunction(
  neighbours: NearestNeighbours,
  radii: Radii,
  correction: Correction,
  places: i32,
): Statistic {
  const statistic = new SpreadFFunction(radii.count);
  statistic.radii = radii;
  statistic.correction = correction;
  statistic.neighbours = neighbours;
  statistic.layOut(places);
  return statistic;
}

/** (1 − G) / (1 − F) (van Lieshout and Baddeley 1996). It is not finite where F = 1. */
@final
class JFunction extends Statistic {
  g!: Statistic;
  f!: Statistic;
  empty: Doubles = Doubles.allocate(0);

  measure(points: Points, values: Doubles): void {
    this.g.measure(points, values);
    this.f.measure(points, this.empty);
    for (let k = 0; k < this.width; k++) values[k] = (1.0 - values[k]) / (1.0 - this.empty[k]);
  }
}

/** @host */
export function createJFunction(g: Statistic, f: Statistic): Statistic {
  const statistic = new JFunction(g.width);
  statistic.g = g;
  statistic.f = f;
  statistic.empty = Doubles.allocate(g.width);
  return statistic;
}

/** The mean nearest-neighbour distance over its value for a Poisson process with no edges (Clark and Evans 1954). */
@final
class ClarkEvans extends Statistic {
  neighbours!: NearestNeighbours;

  measure(points: Points, values: Doubles): void {
    this.neighbours.update(points);
    let total = 0.0;
    for (let i = 0; i < points.count; i++) total += sqrt(this.neighbours.squaredDistances[i]);
    const count = <f64>points.count;
    const window = this.neighbours.window;
    if (window.depth > 0.0) values[0] = total / (count * meanNearestDistance(count / window.measure));
    else values[0] = (2.0 * total) / sqrt(count * window.area);
  }
}

/** @host */
export function createClarkEvans(neighbours: NearestNeighbours): Statistic {
  const statistic = new ClarkEvans(1);
  statistic.neighbours = neighbours;
  return statistic;
}
