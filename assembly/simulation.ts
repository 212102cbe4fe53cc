// The one Monte Carlo loop, and the parts that plug into it.
import { Points } from "./geometry/points";
import { Window } from "./geometry/window";
import { Doubles, Ints } from "./memory";
import { Stream } from "./random/stream";

/** Turns a pattern into `width` numbers. */
export abstract class Statistic {
  constructor(public width: i32) {}

  abstract measure(points: Points, values: Doubles): void;
}

/** Draws `width` numbers from a null distribution. */
export abstract class Sampler {
  constructor(public width: i32) {}

  abstract draw(stream: Stream, values: Doubles): void;
}

/** Several statistics of one pattern, end to end. */
@final
class JoinedStatistics extends Statistic {
  private parts: Ints;
  private partCount: i32;

  constructor(parts: Ints, partCount: i32) {
    super(0);
    this.parts = parts;
    this.partCount = partCount;
    for (let k = 0; k < partCount; k++) this.width += changetype<Statistic>(parts[k]).width;
  }

  measure(points: Points, values: Doubles): void {
    for (let k = 0; k < this.partCount; k++) {
      const part = changetype<Statistic>(this.parts[k]);
      part.measure(points, values);
      values = values.from(part.width);
    }
  }
}

/** A statistic of a fixed number of independent uniform points. */
@final
class BinomialSampler extends Sampler {
  private points: Points = new Points();
  private window: Window;
  private count: i32;
  private statistic: Statistic;

  constructor(window: Window, count: i32, statistic: Statistic) {
    super(statistic.width);
    this.window = window;
    this.count = count;
    this.statistic = statistic;
  }

  draw(stream: Stream, values: Doubles): void {
    this.window.scatter(stream, this.points, this.count);
    this.statistic.measure(this.points, values);
  }
}

/** @host */
export function joinStatistics(parts: Ints, count: i32): Statistic {
  return new JoinedStatistics(parts, count);
}

/** @host */
export function measure(statistic: Statistic, points: Points, values: Doubles): void {
  statistic.measure(points, values);
}

/** @host */
export function createBinomialSampler(window: Window, count: i32, statistic: Statistic): Sampler {
  return new BinomialSampler(window, count, statistic);
}

/** Fills one row for each simulation. Each has its own stream, so any split of the range gives the same rows. @host */
export function runSimulations(
  sampler: Sampler,
  seed: f64,
  cell: i32,
  replicate: f64,
  first: i32,
  count: i32,
  rows: Doubles,
): void {
  const stream = new Stream();
  for (let k = 0; k < count; k++) {
    stream.restart(seed, cell, replicate, first + k);
    sampler.draw(stream, rows.from(k * sampler.width));
  }
}
