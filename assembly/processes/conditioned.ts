// Null patterns that are made comparable with the data.
import { Points } from "../geometry/points";
import { Ints, Scratch } from "../memory";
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
  dropsGaps: bool = false;
  dataHaveGaps: bool = false;
  private rows: Scratch = new Scratch();

  generate(stream: Stream, points: Points): void {
    this.base.generate(stream, points);
    if (points.count < 0) return;
    if (points.columnCount == 0) points.takeRows(this.data, this.deal(stream, points.count));
    else if (this.dataHaveGaps && !hasGaps(points)) this.dealGaps(stream, points);
    if (this.dropsGaps) this.dropGaps(points);
  }

  private deal(stream: Stream, count: i32): Ints {
    const rows = this.rows.ints(count);
    if (count == this.data.count) fillPermutation(stream, rows, count);
    else for (let i = 0; i < count; i++) rows[i] = stream.below(this.data.count);
    return rows;
  }

  private dealGaps(stream: Stream, points: Points): void {
    const rows = this.deal(stream, points.count);
    for (let i = 0; i < points.count; i++) if (isNaN(this.data.column(0)[rows[i]])) points.column(0)[i] = NaN;
  }

  private dropGaps(points: Points): void {
    const rows = this.rows.ints(points.count);
    let kept = 0;
    for (let i = 0; i < points.count; i++) if (!isNaN(points.column(0)[i])) rows[kept++] = i;
    if (kept < points.count) points.keep(rows, kept);
  }
}

/** A gap is a NaN in the first column. */
function hasGaps(points: Points): bool {
  for (let i = 0; i < points.count; i++) if (isNaN(points.column(0)[i])) return true;
  return false;
}

/**
 * The locations are those that `base` draws alone. Points that have columns of their own keep them. With `dropsGaps`, those
 * whose value is missing are left out, and a model that gives every point a value loses as many as the data did. @host
 */
export function createDealtColumns(base: Process, data: Points, dropsGaps: bool): Process {
  const process = new DealtColumns(base.window);
  process.base = base;
  process.data = data;
  process.dropsGaps = dropsGaps;
  process.dataHaveGaps = dropsGaps && hasGaps(data);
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
