// What L, F and the Clark–Evans index need of their own in space.
import { DistanceDistribution } from "../distances/distributions";
import { Correction, Radii } from "../distances/radii";
import { Boundary } from "../geometry/boundary";
import { Points } from "../geometry/points";
import { Polygon } from "../geometry/polygon";
import { addImages } from "../geometry/torus";
import { Window } from "../geometry/window";
import { Doubles, Ints, tableSize } from "../memory";
import { add, splat } from "../simd";
import { Statistic } from "../simulation";
import { cellAt } from "./grid";
import { Prism } from "./prism";

/** L = ∛(3 K / 4 π), which is r for random points. */
@final
class SpaceLFunction extends Statistic {
  k!: Statistic;

  measure(points: Points, values: Doubles): void {
    this.k.measure(points, values);
    for (let k = 0; k < this.width; k++) values[k] = Math.cbrt(values[k] * (0.75 / Math.PI));
  }
}

/** @host */
export function createSpaceLFunction(k: Statistic): Statistic {
  const statistic = new SpaceLFunction(k.width);
  statistic.k = k;
  return statistic;
}

/** Γ(4 / 3) */
const GAMMA_FOUR_THIRDS: f64 = 0.8929795115692493;

/** For a Poisson process (Clark and Evans 1979). */
export function meanNearestDistance(intensity: f64): f64 {
  return GAMMA_FOUR_THIRDS / Math.cbrt((4.0 / 3.0) * Math.PI * intensity);
}

/** The places that fill the prism's base, at heights that go round by an irrational step unlike the base's own. */
export function spreadThroughPrism(window: Window, count: i32): Points {
  const places = changetype<Polygon>(changetype<Prism>(window).base).spread(count);
  places.addZ();
  for (let k = 0; k < places.count; k++) {
    const turns = (<f64>k + 0.5) * Math.SQRT2;
    places.z[k] = window.depth * (turns - floor(turns));
  }
  return places;
}

/** The lattice's nodes along one axis, and those that are within reach of one point. */
@final
class Nodes {
  first: i32 = 0;
  end: i32 = 0;
  /** From the point. Infinite at `end`, so that a pair of nodes may overshoot. */
  squaredGaps: Doubles;
  private step: f64;

  constructor(
    public count: i32,
    side: f64,
  ) {
    this.squaredGaps = Doubles.allocate(count + 1);
    this.step = side / <f64>count;
  }

  @inline at(node: i32): f64 {
    return (<f64>node + 0.5) * this.step;
  }

  measureFrom(place: f64, reach: f64): void {
    const count = <f64>this.count;
    this.first = cellAt(max(0.0, min(count, (place - reach) / this.step + 0.499)));
    this.end = cellAt(max(0.0, min(count, (place + reach) / this.step + 0.501)));
    for (let node = this.first; node < this.end; node++)
      this.squaredGaps[node] = (this.at(node) - place) * (this.at(node) - place);
    this.squaredGaps[this.end] = Infinity;
  }
}

/** Each point lowers the distances of the lattice nodes within reach. */
@final
class SpaceFFunction extends DistanceDistribution {
  window!: Window;
  columns!: Nodes;
  rows!: Nodes;
  layers!: Nodes;
  private nodeCount: i32 = 0;
  /** 0 for a node outside the window. Null if every node counts at every radius. */
  private limits: Ints | null = null;
  private squaredDistances: Doubles = Doubles.allocate(0);
  private extended: Points = new Points();

  layOut(): void {
    const window = this.window;
    const columns = this.columns;
    const perLayer = tableSize(columns.count, this.rows.count);
    this.squaredDistances = Doubles.allocate((this.nodeCount = tableSize(perLayer, this.layers.count)));
    if (window.isRectangle && this.correction != Correction.Border) return;
    const limits = Ints.allocate(this.nodeCount);
    const boundary = new Boundary(window);
    for (let node = 0; node < perLayer; node++) {
      const x = columns.at(node % columns.count);
      const y = this.rows.at(node / columns.count);
      const inBase = window.contains(x, y) ? this.limitAt(boundary, x, y) : 0;
      for (let layer = 0; layer < this.layers.count; layer++) {
        const z = this.layers.at(layer);
        const inDepth =
          this.correction == Correction.Border ? this.radii.countWithin(min(z, window.depth - z)) : inBase;
        limits[layer * perLayer + node] = min(inBase, inDepth);
      }
    }
    this.limits = limits;
  }

  measure(points: Points, values: Doubles): void {
    const reach = this.radii.reach;
    if (this.correction == Correction.Periodic) points = addImages(points, this.window, reach, this.extended);
    // These bytes make a double of about 10³⁰⁶.
    memory.fill(changetype<usize>(this.squaredDistances), 0x7f, (<usize>this.nodeCount) << 3);
    for (let i = 0; i < points.count; i++) {
      this.columns.measureFrom(points.x[i], reach);
      this.rows.measureFrom(points.y[i], reach);
      this.layers.measureFrom(points.z[i], reach);
      this.stamp();
    }
    this.distribute(this.squaredDistances, this.limits, this.nodeCount, values);
  }

  private stamp(): void {
    const columns = this.columns;
    const rows = this.rows;
    const layers = this.layers;
    const across = columns.squaredGaps;
    const first = columns.first;
    const end = columns.end;
    for (let layer = layers.first; layer < layers.end; layer++) {
      const down = splat(layers.squaredGaps[layer]);
      for (let row = rows.first; row < rows.end; row++) {
        const nodes = this.squaredDistances.from((layer * rows.count + row) * columns.count);
        const along = add(rows.squaredGaps.twice(row), down);
        for (let column = first; column < end; column += 2)
          nodes.setPair(column, f64x2.pmin(nodes.pair(column), add(across.pair(column), along)));
      }
    }
  }
}

/** @host */
export function createSpaceFFunction(
  window: Window,
  radii: Radii,
  correction: Correction,
  columns: i32,
  rows: i32,
  layers: i32,
): Statistic {
  const statistic = new SpaceFFunction(radii.count);
  statistic.radii = radii;
  statistic.correction = correction;
  statistic.window = window;
  statistic.columns = new Nodes(columns, window.width);
  statistic.rows = new Nodes(rows, window.height);
  statistic.layers = new Nodes(layers, window.depth);
  statistic.layOut();
  return statistic;
}
