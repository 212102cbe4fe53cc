// The one Monte Carlo loop, and the parts that plug into it.
import { Bands } from "./geometry/bands";
import { Points } from "./geometry/points";
import { Doubles, Ints } from "./memory";
import { Process } from "./processes/process";
import { DATA_STREAM } from "./random/reserved";
import { Stream } from "./random/stream";

/** Turns a pattern into `width` numbers. */
export abstract class Statistic {
  /** Set if its values may depend on the order of the points. */
  seesOrder: bool = false;

  constructor(public width: i32) {}

  abstract measure(points: Points, values: Doubles): void;
}

/** Draws `width` numbers from a null distribution. */
export abstract class Sampler {
  /** The index of the simulation that was begun last. */
  latest: i32 = 0;
  /** The negative count of a pattern that could not be drawn. */
  failure: i32 = 0;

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
    for (let k = 0; k < partCount; k++) {
      this.width += changetype<Statistic>(parts[k]).width;
      if (changetype<Statistic>(parts[k]).seesOrder) this.seesOrder = true;
    }
  }

  measure(points: Points, values: Doubles): void {
    for (let k = 0; k < this.partCount; k++) {
      const part = changetype<Statistic>(this.parts[k]);
      part.measure(points, values);
      values = values.from(part.width);
    }
  }
}

/** Values that were worked out elsewhere. */
@final
class Known extends Statistic {
  known: Doubles = Doubles.allocate(0);

  measure(_points: Points, values: Doubles): void {
    values.copy(this.known, this.width);
  }
}

/** @host */
export function createKnown(values: Doubles, count: i32): Statistic {
  const statistic = new Known(count);
  statistic.known = values;
  return statistic;
}

/** Another statistic's values times a factor, each plus its own offset. */
@final
class Rescaled extends Statistic {
  constructor(
    private source: Statistic,
    private factor: f64,
    private offsets: Doubles,
  ) {
    super(source.width);
    this.seesOrder = source.seesOrder;
  }

  measure(points: Points, values: Doubles): void {
    this.source.measure(points, values);
    for (let k = 0; k < this.width; k++) values[k] = this.factor * values[k] + this.offsets[k];
  }
}

/** @host */
export function createRescaled(source: Statistic, factor: f64, offsets: Doubles): Statistic {
  return new Rescaled(source, factor, offsets);
}

/** A statistic of a process's patterns. */
@final
class PatternSampler extends Sampler {
  process!: Process;
  statistic!: Statistic;
  private points: Points = new Points();
  private bands: Bands = new Bands();

  draw(stream: Stream, values: Doubles): void {
    if (!this.statistic.seesOrder && this.process.generateInBands(stream, this.points))
      return this.statistic.measure(this.points, values);
    this.process.generate(stream, this.points);
    if (this.points.count < 0) this.failure = this.points.count;
    else if (this.statistic.seesOrder) this.statistic.measure(this.points, values);
    else this.statistic.measure(this.bands.of(this.points, this.process.window.height), values);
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
export function createPatternSampler(process: Process, statistic: Statistic): Sampler {
  const sampler = new PatternSampler(statistic.width);
  sampler.process = process;
  sampler.statistic = statistic;
  return sampler;
}

/**
 * Fills one row for each simulation. Each has its own stream, so any split of the range gives the same rows. With
 * `areReplicates` row k is instead drawn as the data of replicate k + 1 would be. Returns 0, or the sampler's failure.
 * @host
 */
export function runSimulations(
  sampler: Sampler,
  seed: f64,
  cell: i32,
  replicate: f64,
  first: i32,
  count: i32,
  areReplicates: bool,
  rows: Doubles,
): i32 {
  const stream = new Stream();
  for (let k = 0; k < count && sampler.failure == 0; k++) {
    const row = (sampler.latest = first + k);
    if (areReplicates) stream.restart(seed, cell, <f64>(row + 1), DATA_STREAM);
    else stream.restart(seed, cell, replicate, row);
    sampler.draw(stream, rows.from(k * sampler.width));
  }
  return sampler.failure;
}

/** @host */
export function latestSimulation(sampler: Sampler): i32 {
  return sampler.latest;
}
