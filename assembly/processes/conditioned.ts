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
  /** How many points must have the value 0 in their first column, how many 1, and so on. */
  fewestOfType: Ints = Ints.allocate(0);
  typeCount: i32 = 0;

  generate(stream: Stream, points: Points): void {
    for (let tries = 0; tries < MOST_TRIES; tries++) {
      this.base.generate(stream, points);
      if (points.count < 0 || this.isEnough(points)) return;
    }
    points.count = TOO_FEW;
  }

  private isEnough(points: Points): bool {
    for (let type = 0; type < this.typeCount; type++) {
      let lacking = this.fewestOfType[type];
      for (let i = 0; i < points.count && lacking > 0; i++) lacking -= i32(points.column(0)[i] == <f64>type);
      if (lacking > 0) return false;
    }
    return points.count >= this.fewest;
  }
}

/** @host */
export function createAtLeast(base: Process, fewest: i32): Process {
  const process = new AtLeast(base.window);
  process.base = base;
  process.fewest = fewest;
  return process;
}

/** The same for coded points, which need some of each of the first types too. @host */
export function createAtLeastOfTypes(base: Process, fewest: i32, fewestOfType: Ints, typeCount: i32): Process {
  const process = changetype<AtLeast>(createAtLeast(base, fewest));
  process.fewestOfType = fewestOfType;
  process.typeCount = typeCount;
  return process;
}

/** Leaves out points at random, until there are no more than `most`. */
@final
class AtMost extends Process {
  base!: Process;
  most: i32 = 0;
  private rows: Scratch = new Scratch();

  generate(stream: Stream, points: Points): void {
    this.base.generate(stream, points);
    if (points.count <= this.most) return;
    const rows = this.rows.ints(this.most);
    // Knuth's selection sampling, which keeps the rows in order.
    for (let i = 0, kept = 0; kept < this.most; i++)
      if (stream.below(points.count - i) < this.most - kept) rows[kept++] = i;
    points.keep(rows, this.most);
  }
}

/** @host */
export function createAtMost(base: Process, most: i32): Process {
  const process = new AtMost(base.window);
  process.base = base;
  process.most = most;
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
