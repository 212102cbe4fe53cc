import { Points } from "../geometry/points";
import { Window } from "../geometry/window";
import { PoissonCount } from "../random/poisson";
import { Stream } from "../random/stream";
import { Process } from "./process";

@final
class Binomial extends Process {
  count: i32 = 0;

  generate(stream: Stream, points: Points): void {
    this.window.scatter(stream, points, this.count);
  }
}

@final
class Poisson extends Process {
  count!: PoissonCount;

  generate(stream: Stream, points: Points): void {
    this.window.scatter(stream, points, this.count.draw(stream));
  }
}

/** A Poisson process on the bounding box and a margin round it, which holds every point that can affect the window. */
@final
export class Surroundings {
  points: Points = new Points();
  private count: PoissonCount;

  constructor(
    private window: Window,
    intensity: f64,
    public margin: f64,
  ) {
    this.count = new PoissonCount(intensity * window.boxMeasure(margin));
  }

  draw(stream: Stream): Points {
    this.window.scatterAroundBox(stream, this.points, this.count.draw(stream), this.margin);
    return this.points;
  }
}

/** @host */
export function createBinomial(window: Window, count: i32): Process {
  const process = new Binomial(window);
  process.count = count;
  return process;
}

/** @host */
export function createPoisson(window: Window, intensity: f64): Process {
  const process = new Poisson(window);
  process.count = new PoissonCount(intensity * window.measure);
  return process;
}
