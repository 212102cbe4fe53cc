// A fixed number of points that repel each other. With a free boundary they would crowd the edge, so the periodic
// versions run on the bounding box as a torus, and fill what lies outside a polygon with points that are not reported.
import { Points } from "../geometry/points";
import { Window } from "../geometry/window";
import { Stream } from "../random/stream";
import { Neighbourhood } from "./neighbourhood";
import { FAILED, Process } from "./process";

/** `Grid` is a `Neighbourhood`, or its like in space. */
abstract class Inhibition<Grid> extends Process {
  count: i32 = 0;
  periodic: bool = false;
  outsideCount: i32 = 0;
  neighbours!: Grid;
  proposals: Points = new Points();

  configure(count: i32, radius: f64, periodic: bool): Process {
    const window = this.window;
    this.count = count;
    this.periodic = periodic;
    this.outsideCount = periodic ? <i32>nearest(<f64>count * (window.boxMeasure(0.0) / window.measure - 1.0)) : 0;
    this.neighbours = instantiate<Grid>(window, radius, periodic, count + this.outsideCount);
    return this;
  }
}

/** A hard core that is still violated after this many times the sweeps asked for cannot be reached. */
const PATIENCE = 20;

/** Metropolis moves of one point at a time to a uniform new place. */
@final
export class Strauss<Grid> extends Inhibition<Grid> {
  constructor(
    window: Window,
    private gamma: f64,
    private sweeps: i32,
  ) {
    super(window);
  }

  generate(stream: Stream, points: Points): void {
    this.propose(stream, points);
    this.neighbours.clear();
    let closePairs: i64 = 0;
    for (let i = 0; i < points.count; i++) {
      closePairs += this.neighbours.countNearPoint(points, i);
      this.neighbours.insertPoint(points, i);
    }
    for (let sweep = 0; sweep < this.sweeps || (this.gamma == 0.0 && closePairs > 0); sweep++) {
      if (sweep == PATIENCE * this.sweeps) {
        points.count = FAILED;
        return;
      }
      closePairs += this.sweep(stream, points);
    }
    points.count = this.count;
  }

  private propose(stream: Stream, points: Points): void {
    const window = this.window;
    window.scatter(stream, points, this.count);
    while (points.count < this.count + this.outsideCount) {
      const x = stream.uniform() * window.width;
      const y = stream.uniform() * window.height;
      if (window.contains(x, y)) continue;
      if (points.hasZ) points.pushInSpace(x, y, stream.uniform() * window.depth);
      else points.push(x, y);
    }
  }

  /** Returns the change in the number of close pairs. */
  private sweep(stream: Stream, points: Points): i64 {
    const neighbours = this.neighbours;
    const proposals = this.proposals;
    const stiffness = -Math.log(this.gamma);
    let total: i64 = 0;
    this.propose(stream, proposals);
    for (let i = 0; i < points.count; i++) {
      neighbours.removePoint(points, i);
      const change = neighbours.countNearPoint(proposals, i) - neighbours.countNearPoint(points, i);
      if (change <= 0 || stream.exponential() > stiffness * <f64>change) {
        points.putFrom(i, proposals, i);
        total += change;
      }
      neighbours.insertPoint(points, i);
    }
    return total;
  }
}

/** After this many refusals in a row the pattern is taken to be jammed, and is begun again. */
const JAMMED = 100000;

@final
export class SequentialInhibition<Grid> extends Inhibition<Grid> {
  generate(stream: Stream, points: Points): void {
    for (let attempt = 0; attempt < PATIENCE; attempt++) if (this.fill(stream, points)) return;
    points.count = FAILED;
  }

  private fill(stream: Stream, points: Points): bool {
    const window = this.window;
    const proposals = this.proposals;
    this.neighbours.clear();
    points.resetWithZ(0, window.depth > 0.0);
    for (let refusals = 0; refusals < JAMMED;) {
      if (this.periodic) window.scatterAroundBox(stream, proposals, 64, 0.0);
      else window.scatter(stream, proposals, 64);
      for (let i = 0; i < proposals.count; i++, refusals++) {
        if (points.count == this.count) return true;
        if (this.neighbours.countNearPoint(proposals, i) > 0) continue;
        this.neighbours.insertPoint(proposals, i);
        if (window.contains(proposals.x[i], proposals.y[i])) points.pushFrom(proposals, i);
        refusals = 0;
      }
    }
    return false;
  }
}

/** @host */
export function createStrauss(
  window: Window,
  count: i32,
  radius: f64,
  periodic: bool,
  gamma: f64,
  sweeps: i32,
): Process {
  return new Strauss<Neighbourhood>(window, gamma, sweeps).configure(count, radius, periodic);
}

/** @host */
export function createSequentialInhibition(window: Window, count: i32, radius: f64, periodic: bool): Process {
  return new SequentialInhibition<Neighbourhood>(window).configure(count, radius, periodic);
}
