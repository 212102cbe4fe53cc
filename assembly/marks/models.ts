// Models whose points carry a type or a size.
import { createNearestNeighbours } from "../distances/by-dimension";
import { NearestNeighbours } from "../distances/nearest";
import { Points } from "../geometry/points";
import { Window } from "../geometry/window";
import { Doubles, Ints, Scratch } from "../memory";
import { Process } from "../processes/process";
import { fillNormal } from "../random/normal";
import { Stream } from "../random/stream";

/** The union of one pattern whose points take their types at random, and one pattern for each type. */
@final
class Typed extends Process {
  shared: Process | null = null;
  own: Process | null = null;
  types: i32 = 0;
  firstShare: f64 = 0.0;
  legend: i32 = 0;
  ends: Ints = Ints.allocate(0);
  private part: Points = new Points();

  generate(stream: Stream, points: Points): void {
    const part = this.part;
    points.resetWithZ(0, this.window.depth > 0.0);
    for (let source = 0; source <= this.types; source++) {
      const process = source == 0 ? this.shared : this.own;
      if (process !== null) {
        process.generate(stream, part);
        if (part.count < 0) {
          points.count = part.count;
          return;
        }
        for (let i = 0; i < part.count; i++) points.pushFrom(part, i);
      }
      this.ends[source] = points.count;
    }
    points.resetColumns(1, this.legend);
    const column = points.column(0);
    for (let i = 0, source = 0; i < points.count; i++) {
      while (i >= this.ends[source]) source++;
      column[i] = <f64>(
        (source > 0 ? source - 1 : stream.uniform() < this.firstShare ? 0 : 1 + stream.below(this.types - 1))
      );
    }
  }
}

/** @host */
export function createTyped(
  window: Window,
  shared: Process | null,
  own: Process | null,
  types: i32,
  firstShare: f64,
  legend: i32,
): Process {
  const process = new Typed(window);
  process.shared = shared;
  process.own = own;
  process.types = types;
  process.firstShare = firstShare;
  process.legend = legend;
  process.ends = Ints.allocate(types + 1);
  return process;
}

/** The standard deviation of a size's logarithm, apart from crowding. */
const SIZE_NOISE: f64 = 0.3;

/** Sizes that grow with a power of the distance to the nearest neighbour, in mean spacings. */
@final
class Sized extends Process {
  base!: Process;
  neighbours!: NearestNeighbours;
  power: f64 = 0.0;
  legend: i32 = 0;
  private normals: Scratch = new Scratch();

  generate(stream: Stream, points: Points): void {
    this.base.generate(stream, points);
    if (points.count < 0) return;
    const count = points.count;
    const neighbours = this.neighbours;
    const normals: Doubles = this.normals.doubles(count + 1);
    fillNormal(stream, normals, count);
    if (count > 0) neighbours.update(points);
    points.resetColumns(1, this.legend);
    for (let at = 0; at < count; at++) {
      const room = max(1e-6, min(1e6, this.roomOf(neighbours.squaredDistances[at], <f64>count)));
      points.column(0)[neighbours.indices[at]] = Math.exp(SIZE_NOISE * normals[at] + 0.5 * this.power * Math.log(room));
    }
  }

  /** The square of a distance in mean spacings. */
  private roomOf(squaredDistance: f64, count: f64): f64 {
    const measure = this.window.measure;
    if (this.window.depth == 0.0) return (squaredDistance * count) / measure;
    return squaredDistance * Math.exp((2.0 / 3.0) * Math.log(count / measure));
  }
}

/** @host */
export function createSized(base: Process, power: f64, legend: i32): Process {
  const process = new Sized(base.window);
  process.base = base;
  process.neighbours = createNearestNeighbours(base.window, 0.0);
  process.power = power;
  process.legend = legend;
  return process;
}
