// The distributions of distances to the nearest point: G from the points, F from a lattice, and their ratio J.
import { Boundary } from "../geometry/boundary";
import { Points } from "../geometry/points";
import { addImages } from "../geometry/torus";
import { Window } from "../geometry/window";
import { Doubles, Ints, Scratch } from "../memory";
import { add, mul, splat } from "../simd";
import { Statistic } from "../simulation";
import { NearestNeighbours } from "./nearest";
import { Correction, Radii } from "./radii";

abstract class DistanceDistribution extends Statistic {
  radii!: Radii;
  correction: Correction = Correction.None;
  private bins: Scratch = new Scratch();
  private tallies: Scratch = new Scratch();

  /** Each distance counts at the radii below its limit, or at all without limits. NaN where none counts. */
  protected distribute(squaredDistances: Doubles, limits: Ints | null, count: i32, values: Doubles): void {
    const size = this.width + 1;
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
        const limit = this.limitAt(this.boundary, neighbours.x[i], neighbours.y[i]);
        limits[i] = select(limit, 0, neighbours.indices[i] < points.count);
      }
    }
    this.distribute(neighbours.squaredDistances, limits, neighbours.count, values);
  }
}

export function createGFunction(neighbours: NearestNeighbours, radii: Radii, correction: Correction): Statistic {
  const statistic = new GFunction(radii.count);
  statistic.radii = radii;
  statistic.correction = correction;
  statistic.neighbours = neighbours;
  statistic.boundary = new Boundary(neighbours.window);
  return statistic;
}

/** Each point lowers the distances of the lattice nodes within reach, a row at a time. */
@final
class FFunction extends DistanceDistribution {
  window!: Window;
  private columns: i32 = 0;
  private rows: i32 = 0;
  /** 0 for a node outside the window. Null if every node counts at every radius. */
  private limits: Ints | null = null;
  private squaredDistances: Doubles = Doubles.allocate(0);
  private acrossRow: Doubles = Doubles.allocate(0);
  private extended: Points = new Points();

  layOut(columns: i32, rows: i32): void {
    const window = this.window;
    this.columns = columns;
    this.rows = rows;
    this.squaredDistances = Doubles.allocate(columns * rows);
    this.acrossRow = Doubles.allocate(columns);
    if (window.isRectangle && this.correction != Correction.Border) return;
    const limits = Ints.allocate(columns * rows);
    const boundary = new Boundary(window);
    for (let node = 0; node < columns * rows; node++) {
      const x = ((<f64>(node % columns) + 0.5) * window.width) / <f64>columns;
      const y = ((<f64>(node / columns) + 0.5) * window.height) / <f64>rows;
      limits[node] = window.contains(x, y) ? this.limitAt(boundary, x, y) : 0;
    }
    this.limits = limits;
  }

  measure(points: Points, values: Doubles): void {
    const nodes = this.columns * this.rows;
    if (this.correction == Correction.Periodic)
      points = addImages(points, this.window, this.radii.reach, this.extended);
    for (let node = 0; node < nodes; node += 2) this.squaredDistances.setPair(node, splat(Infinity));
    for (let i = 0; i < points.count; i++) this.stamp(points.x[i], points.y[i]);
    this.distribute(this.squaredDistances, this.limits, nodes, values);
  }

  private stamp(x: f64, y: f64): void {
    const columns = this.columns;
    const reach = this.radii.reach;
    const stepX = this.window.width / <f64>columns;
    const stepY = this.window.height / <f64>this.rows;
    const first = max(0, <i32>ceil((x - reach) / stepX - 0.5));
    const length = min(columns, <i32>((x + reach) / stepX + 0.5)) - first;
    const endRow = min(this.rows, <i32>((y + reach) / stepY + 0.5));
    if (length <= 0) return;
    const across = this.acrossRow;
    for (let k = 0; k < length; k++) {
      const dx = (<f64>(first + k) + 0.5) * stepX - x;
      across[k] = dx * dx;
    }
    across.setPair(length, splat(Infinity));
    across[length + 2] = Infinity;
    for (let row = max(0, <i32>ceil((y - reach) / stepY - 0.5)); row < endRow; row++) {
      const dy = splat((<f64>row + 0.5) * stepY - y);
      const along = mul(dy, dy);
      const nodes = this.squaredDistances.from(row * columns + first);
      for (let k = 0; k < length; k += 4) {
        const target = nodes.from(k);
        const source = across.from(k);
        target.setPair(0, f64x2.pmin(target.pair(0), add(source.pair(0), along)));
        target.setPair(2, f64x2.pmin(target.pair(2), add(source.pair(2), along)));
      }
    }
  }
}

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

export function createJFunction(g: Statistic, f: Statistic): Statistic {
  const statistic = new JFunction(g.width);
  statistic.g = g;
  statistic.f = f;
  statistic.empty = Doubles.allocate(g.width);
  return statistic;
}

/** The mean nearest-neighbour distance over its value for a Poisson process in the plane (Clark and Evans 1954). */
@final
class ClarkEvans extends Statistic {
  neighbours!: NearestNeighbours;

  measure(points: Points, values: Doubles): void {
    this.neighbours.update(points);
    let total = 0.0;
    for (let i = 0; i < points.count; i++) total += sqrt(this.neighbours.squaredDistances[i]);
    values[0] = (2.0 * total) / sqrt(<f64>points.count * this.neighbours.window.area);
  }
}

export function createClarkEvans(neighbours: NearestNeighbours): Statistic {
  const statistic = new ClarkEvans(1);
  statistic.neighbours = neighbours;
  return statistic;
}
