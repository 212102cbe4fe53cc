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

  /** Writes (dx, dy) for each offspring, in units of `scale`. */
  abstract drawOffsets(stream: Stream, offsets: Doubles, count: i32): void;

  generate(stream: Stream, points: Points): void {
    const parents = this.parents.draw(stream);
    points.reset(0);
    for (let parent = 0; parent < parents.count; parent++) {
      const size = this.clusterSize.draw(stream);
      const offsets = this.offsets.doubles(2 * size);
      this.drawOffsets(stream, offsets, size);
      for (let k = 0; k < size; k++) {
        const x = parents.x[parent] + this.scale * offsets[2 * k];
        const y = parents.y[parent] + this.scale * offsets[2 * k + 1];
        if (this.window.contains(x, y)) points.push(x, y);
      }
    }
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

export function createThomas(window: Window, parentIntensity: f64, clusterSize: f64, sigma: f64, margin: f64): Process {
  return new Thomas(window).configure(parentIntensity, clusterSize, sigma, margin);
}
