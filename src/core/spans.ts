// Ranges of work, and how they are cut into tasks.
import { secondsNow } from "./clock.js";

/** Consecutive replicates of a study's cell, or rows of a job's table. */
export interface Span {
  cell: number;
  first: number;
  count: number;
}

export const LOCAL_TASK_SECONDS = 0.05;

/** A span that is yet to be cut, with any limits on the size of its pieces. */
export interface Work extends Span {
  fewest?: number | undefined;
  most?: number;
}

/** A new cell may be far dearer than the last, so it starts with no more than this. */
const CAUTIOUS_COUNT = 8;
const LONGEST_TASK_SECONDS = 5;

/** Hands out spans sized by how long earlier ones took. Results do not depend on the sizes. */
export class Slicer {
  private readonly start = secondsNow();
  private readonly pending: Work[];
  private last: (Span & { seconds: number }) | undefined;

  constructor(spans: readonly Work[]) {
    this.pending = spans.map((span) => ({ ...span })).reverse();
  }

  /** A slice keeps any further fields of its span. */
  next(taskSeconds: number): Span | undefined {
    const span = this.pending.at(-1);
    if (!span) return undefined;
    const count = Math.min(
      span.count,
      span.most ?? Infinity,
      Math.max(span.fewest ?? 1, this.countFor(span.cell, taskSeconds)),
    );
    const { fewest, most, ...slice } = { ...span, count };
    span.first += count;
    span.count -= count;
    if (span.count === 0) this.pending.pop();
    return slice;
  }

  record(span: Span, seconds: number): void {
    // A late report of an earlier, smaller span says less than what is already known.
    const { last } = this;
    if (!last || span.cell > last.cell || (span.cell === last.cell && span.first > last.first))
      this.last = { ...span, seconds };
  }

  private countFor(cell: number, taskSeconds: number): number {
    if (!this.last) return 1;
    // Tasks lengthen as a run goes on, which keeps the journal of a long study short.
    const elapsed = secondsNow() - this.start;
    const wanted = Math.max(taskSeconds, Math.min(LONGEST_TASK_SECONDS, elapsed / 100));
    const { count, seconds } = this.last;
    return Math.ceil(Math.min((count * wanted) / seconds, cell === this.last.cell ? 16 * count : CAUTIOUS_COUNT));
  }
}
