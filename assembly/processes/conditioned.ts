// Null patterns that are made comparable with the data.
import { Points } from "../geometry/points";
import { Scratch } from "../memory";
import { fillPermutation } from "../random/shuffle";
import { Stream } from "../random/stream";
import { Process } from "./process";

/** The count of a pattern that never had enough points. @host */
export const TOO_FEW = -2;
const MOST_TRIES = 1000;

/** Draws again until there are enough points. The data had to have as many, so ranks stay exact. */
@final
class AtLeast extends Process {
  base!: Process;
  fewest: i32 = 0;

  generate(stream: Stream, points: Points): void {
    for (let tries = 0; tries < MOST_TRIES; tries++) {
      this.base.generate(stream, points);
      if (points.count < 0 || points.count >= this.fewest) return;
    }
    points.count = TOO_FEW;
  }
}

/** @host */
export function createAtLeast(base: Process, fewest: i32): Process {
  const process = new AtLeast(base.window);
  process.base = base;
  process.fewest = fewest;
  return process;
}

/** Deals the data's rows of columns to the points: each once if there are as many points, and else with replacement. */
@final
class DealtColumns extends Process {
  base!: Process;
  data!: Points;
  private rows: Scratch = new Scratch();

  generate(stream: Stream, points: Points): void {
    this.base.generate(stream, points);
    if (points.count < 0 || points.columnCount > 0) return;
    const data = this.data;
    const rows = this.rows.ints(points.count);
    if (points.count == data.count) fillPermutation(stream, rows, points.count);
    else for (let i = 0; i < points.count; i++) rows[i] = stream.below(data.count);
    points.takeRows(data, rows);
  }
}

/** The locations are those that `base` draws alone. Points that have columns of their own keep them. @host */
export function createDealtColumns(base: Process, data: Points): Process {
  const process = new DealtColumns(base.window);
  process.base = base;
  process.data = data;
  return process;
}

/** The second pattern of each stream, which is independent of the one that `base` draws from it. */
@final
class Redrawn extends Process {
  base!: Process;

  generate(stream: Stream, points: Points): void {
    this.base.generate(stream, points);
    if (points.count >= 0) this.base.generate(stream, points);
  }
}

/** @host */
export function createRedrawn(base: Process): Process {
  const process = new Redrawn(base.window);
  process.base = base;
  return process;
}
