import { Points } from "../geometry/points";
import { Window } from "../geometry/window";
import { Doubles, Scratch } from "../memory";
import { fillNormal } from "../random/normal";
import { PoissonCount } from "../random/poisson";
import { Stream } from "../random/stream";
import { Process } from "./process";
import { Surroundings } from "./uniform";

/** Poisson parents, each replaced by a Poisson number of offspring. */
abstract class NeymanScott extends Process {
  parents!: Surroundings;
  clusterSize!: PoissonCount;
  scale: f64 = 0.0;
  private offsets: Scratch = new Scratch();
  private ends: Scratch = new Scratch();
  private endingHere: Scratch = new Scratch();

  /** Writes (dx, dy) for each offspring, in units of `scale`. */
  abstract drawOffsets(stream: Stream, offsets: Doubles, count: i32): void;

  generate(stream: Stream, points: Points): void {
    const parents = this.parents.draw(stream);
    const ends = this.ends.ints(parents.count);
    let total = 0;
    for (let parent = 0; parent < parents.count; parent++) ends[parent] = total += this.clusterSize.draw(stream);
    // One flat loop over the offspring avoids a mispredicted branch at the end of every cluster.
    const endingHere = this.endingHere.ints(total + 1).clear(total + 1);
    for (let parent = 0; parent < parents.count; parent++) endingHere.increment(ends[parent]);
    const offsets = this.offsets.doubles(2 * total);
    this.drawOffsets(stream, offsets, total);
    points.reset(total);
    for (let k = 0, parent = 0; k < total; k++) {
      parent += endingHere[k];
      points.put(
        k,
        parents.x[parent] + this.scale * offsets[2 * k],
        parents.y[parent] + this.scale * offsets[2 * k + 1],
      );
    }
    this.window.clip(points);
  }

  configure(parentIntensity: f64, clusterSize: f64, scale: f64, margin: f64): Process {
    this.parents = new Surroundings(this.window, parentIntensity, margin);
    this.clusterSize = new PoissonCount(clusterSize);
    this.scale = scale;
    return this;
  }
}

@final
class Thomas extends NeymanScott {
  drawOffsets(stream: Stream, offsets: Doubles, count: i32): void {
    fillNormal(stream, offsets, 2 * count);
  }
}

/** @host */
export function createThomas(window: Window, parentIntensity: f64, clusterSize: f64, sigma: f64, margin: f64): Process {
  return new Thomas(window).configure(parentIntensity, clusterSize, sigma, margin);
}

/** Uniform on the unit disc. */
function fillDisc(stream: Stream, offsets: Doubles, count: i32): void {
  for (let k = 0; k < count;) {
    const x = (offsets[2 * k] = 2.0 * stream.uniform() - 1.0);
    const y = (offsets[2 * k + 1] = 2.0 * stream.uniform() - 1.0);
    k += i32(x * x + y * y < 1.0);
  }
}

@final
class MaternCluster extends NeymanScott {
  drawOffsets(stream: Stream, offsets: Doubles, count: i32): void {
    fillDisc(stream, offsets, count);
  }
}

/** @host */
export function createMaternCluster(window: Window, parentIntensity: f64, clusterSize: f64, radius: f64): Process {
  return new MaternCluster(window).configure(parentIntensity, clusterSize, radius, radius);
}

/** Fixed numbers of parents and offspring, on the bounding box as a torus (Ho and Chiu 2007, section 4.1). */
@final
class TorusCluster extends Process {
  count: i32 = 0;
  parentCount: i32 = 0;
  radius: f64 = 0.0;
  private parents: Points = new Points();
  private offset: Doubles = Doubles.allocate(2);

  generate(stream: Stream, points: Points): void {
    const window = this.window;
    const patience = 100.0 * <f64>this.count * (window.boxMeasure(0.0) / window.area);
    // On a polygon every cluster may miss the window, and then new parents are drawn.
    do {
      window.scatterAroundBox(stream, this.parents, this.parentCount, 0.0);
      points.reset(0);
      for (let tries = 0.0; points.count < this.count && tries < patience; tries += 1.0) {
        const parent = stream.below(this.parentCount);
        fillDisc(stream, this.offset, 1);
        const x = wrap(this.parents.x[parent] + this.radius * this.offset[0], window.width);
        const y = wrap(this.parents.y[parent] + this.radius * this.offset[1], window.height);
        if (window.contains(x, y)) points.push(x, y);
      }
    } while (points.count < this.count);
  }
}

function wrap(position: f64, period: f64): f64 {
  return position - period * floor(position / period);
}

/** @host */
export function createTorusCluster(window: Window, count: i32, parentCount: i32, radius: f64): Process {
  const process = new TorusCluster(window);
  process.count = count;
  process.parentCount = parentCount;
  process.radius = radius;
  return process;
}

/** Poisson points, each with a partner at a normal distance in a random direction (Collins and others 1994, 4.4). */
@final
class Paired extends Process {
  firsts!: Surroundings;
  distance: f64 = 0.0;
  deviation: f64 = 0.0;
  private normals: Doubles = Doubles.allocate(3);

  generate(stream: Stream, points: Points): void {
    const firsts = this.firsts.draw(stream);
    const normals = this.normals;
    points.reset(0);
    for (let i = 0; i < firsts.count; i++) {
      fillNormal(stream, normals, 3);
      const stretch =
        (this.distance + this.deviation * normals[2]) / sqrt(normals[0] * normals[0] + normals[1] * normals[1]);
      const x = firsts.x[i] + stretch * normals[0];
      const y = firsts.y[i] + stretch * normals[1];
      if (this.window.contains(firsts.x[i], firsts.y[i])) points.push(firsts.x[i], firsts.y[i]);
      if (this.window.contains(x, y)) points.push(x, y);
    }
  }
}

/** @host */
export function createPaired(window: Window, pairIntensity: f64, distance: f64, deviation: f64, margin: f64): Process {
  const process = new Paired(window);
  process.firsts = new Surroundings(window, pairIntensity, margin);
  process.distance = distance;
  process.deviation = deviation;
  return process;
}
