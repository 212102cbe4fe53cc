// Counts the simulations that are as extreme as the data, and stops once that is too many for any rejection.
import { Points } from "./geometry/points";
import { Doubles, Ints } from "./memory";
import { Process } from "./processes/process";
import { Stream } from "./random/stream";
import { Sampler, Statistic } from "./simulation";

// The slots of a tally.
/** The least value that counts as above the data's, and the greatest that counts as below. */
const LEAST_ABOVE = 0;
const GREATEST_BELOW = 1;
/** How many of each would settle the test. */
const NEEDED_ABOVE = 2;
const NEEDED_BELOW = 3;
/** How many of each there have been. A value of NaN makes both NaN. */
const SEEN_ABOVE = 4;
const SEEN_BELOW = 5;
/** @host */
export const TALLY_SIZE = 6;

function isOpen(tally: Doubles): bool {
  return tally[SEEN_ABOVE] < tally[NEEDED_ABOVE] || tally[SEEN_BELOW] < tally[NEEDED_BELOW];
}

function count(tally: Doubles, value: f64): void {
  const steps = f64x2(<f64>i32(value >= tally[LEAST_ABOVE]), <f64>i32(value <= tally[GREATEST_BELOW]));
  tally.setPair(SEEN_ABOVE, isNaN(value) ? f64x2.splat(NaN) : f64x2.add(tally.pair(SEEN_ABOVE), steps));
}

/** Measures on each pattern only the statistics whose tallies are open. */
@final
class OpenStatistics extends Sampler {
  process!: Process;
  parts: Ints = Ints.allocate(0);
  tallies: Doubles = Doubles.allocate(0);
  private points: Points = new Points();

  /** Each part's first value goes to its own place, and any others are overwritten by the later parts'. */
  draw(stream: Stream, values: Doubles): void {
    this.process.generate(stream, this.points);
    if (this.points.count < 0) this.failure = this.points.count;
    for (let k = 0; k < this.width && this.failure == 0; k++) {
      if (isOpen(this.tallies.from(k * TALLY_SIZE)))
        changetype<Statistic>(this.parts[k]).measure(this.points, values.from(k));
    }
  }
}

/** @host */
export function createOpenStatistics(process: Process, parts: Ints, partCount: i32, tallies: Doubles): Sampler {
  const sampler = new OpenStatistics(partCount);
  sampler.process = process;
  sampler.parts = parts;
  sampler.tallies = tallies;
  return sampler;
}

/**
 * Runs the simulations of `runSimulations` until the tallies of the sampler's first values are all settled. `values` has
 * room for all that a draw writes. Returns 0, or the sampler's failure.
 * @host
 */
export function runUntilSettled(
  sampler: Sampler,
  stream: Stream,
  seed: f64,
  cell: i32,
  replicate: f64,
  simulations: i32,
  tallies: Doubles,
  tallyCount: i32,
  values: Doubles,
): i32 {
  for (let simulation = 0, open = tallyCount; simulation < simulations && open > 0; simulation++) {
    stream.restart(seed, cell, replicate, (sampler.latest = simulation));
    sampler.draw(stream, values);
    if (sampler.failure != 0) break;
    open = 0;
    for (let k = 0; k < tallyCount; k++) {
      const tally = tallies.from(k * TALLY_SIZE);
      if (isOpen(tally)) count(tally, values[k]);
      open += i32(isOpen(tally));
    }
  }
  return sampler.failure;
}
