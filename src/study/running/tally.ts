import type { Warning } from "../../core/errors.js";
import type { Span } from "../../core/spans.js";
import { keepsPValues, type StudyPlan } from "../planning/plan.js";
import { CORRECTIONS_MADE } from "../planning/releases.js";
import type { Chunk } from "./replicates.js";

/** One of several equal parts of every cell's replicates, counted from 1. */
export interface Shard {
  index: number;
  count: number;
}

/** The replicates done so far. It knows which they are, so none is lost or counted twice. */
export class Tally {
  /** About the stored work that was added, and the fewest corrections that any of it had. */
  readonly warnings: Warning[] = [];
  corrections = CORRECTIONS_MADE;
  readonly first: number;
  readonly end: number;
  /** For each cell, chunks in order. Neighbours are merged, so memory does not grow with the replicates. */
  readonly chunks: Chunk[][];
  done = 0;
  /** Stored replicates that must be done again, because they came without the p-values that are now wanted. */
  private readonly setAside: Span[] = [];

  constructor(
    readonly plan: StudyPlan,
    readonly shard?: Shard,
  ) {
    const { index, count } = shard ?? { index: 1, count: 1 };
    const boundary = (part: number): number => Number((BigInt(plan.study.replicates) * BigInt(part)) / BigInt(count));
    [this.first, this.end] = [boundary(index - 1), boundary(index)];
    this.chunks = plan.cells.map(() => []);
  }

  get total(): number {
    return (this.end - this.first) * this.chunks.length;
  }

  /** Whether something read from a file or a server could be a chunk of this study. */
  fits(value: unknown): value is Chunk {
    const { cell, first, count, points, outcomes, kept } = (value ?? {}) as Chunk;
    const isCount = (each: unknown): boolean => Number.isSafeInteger(each) && (each as number) >= 0;
    const isOutcome = (counts: unknown): boolean =>
      Array.isArray(counts) &&
      counts.length === 1 + this.plan.study.levels.length &&
      counts.every((each, index) => isCount(each) && each + (index === 0 ? 0 : counts[0]) <= count);
    const isColumn = (column: unknown, isValue: (each: unknown) => boolean): boolean =>
      Array.isArray(column) && column.length === count && column.every(isValue);
    const isPValue = (each: unknown): boolean => each === null || (typeof each === "number" && each >= 0 && each <= 1);
    const isKept = (): boolean =>
      isColumn(kept?.counts, isCount) &&
      Array.isArray(kept?.pValues) &&
      kept.pValues.length === outcomes.length &&
      kept.pValues.every((column) => isColumn(column, isPValue));
    return (
      [cell, first, count, points].every(isCount) &&
      count > 0 &&
      Array.isArray(outcomes) &&
      outcomes.length === this.plan.cells[cell]?.tests.length &&
      outcomes.every(isOutcome) &&
      (kept === undefined || isKept())
    );
  }

  /** Leaves out a chunk that repeats any replicate or goes beyond those wanted. What it lacks stays in `missing`. */
  add({ kept, ...counts }: Chunk): void {
    const isKeeping = keepsPValues(this.plan.study);
    if (isKeeping && !kept) return void this.setAside.push(counts);
    const chunk = isKeeping ? { ...counts, kept } : counts;
    const chunks = this.chunks[chunk.cell];
    const place = chunks.findLastIndex((other) => other.first <= chunk.first) + 1;
    const [before, after] = [chunks[place - 1], chunks[place]] as (Chunk | undefined)[];
    if (chunk.first < (before ? endOf(before) : this.first) || endOf(chunk) > (after?.first ?? this.end)) return;
    this.done += chunk.count;
    chunks.splice(place, 0, chunk);
    if (after?.first === endOf(chunk)) chunks.splice(place, 2, sumOf(chunk, after));
    if (before && endOf(before) === chunk.first) chunks.splice(place - 1, 2, sumOf(before, chunks[place]));
  }

  missing(): Span[] {
    return this.chunks.flatMap((chunks, cell) =>
      [this.first, ...chunks.map(endOf)]
        .map((first, gap) => ({ cell, first, count: (chunks[gap]?.first ?? this.end) - first }))
        .filter(({ count }) => count > 0)
        .flatMap((span) => this.cutAtSetAside(span)),
    );
  }

  get lacksStoredPValues(): boolean {
    return this.missing().some((span) =>
      this.setAside.some((old) => old.cell === span.cell && old.first < endOf(span) && span.first < endOf(old)),
    );
  }

  /** Work that is done again stays within the old chunks' bounds, so that a journal with both can be read either way. */
  private cutAtSetAside(span: Span): Span[] {
    const bounds = this.setAside.flatMap((old) => (old.cell === span.cell ? [old.first, endOf(old)] : []));
    const inside = bounds.filter((bound) => bound > span.first && bound < endOf(span));
    const starts = [span.first, ...new Set(inside)].sort((a, b) => a - b);
    return starts.map((first, k) => ({ cell: span.cell, first, count: (starts[k + 1] ?? endOf(span)) - first }));
  }
}

function endOf({ first, count }: Span): number {
  return first + count;
}

export function sumOf(a: Chunk, b: Chunk): Chunk {
  const outcomes = a.outcomes.map((counts, test) => counts.map((count, index) => count + b.outcomes[test][index]));
  const sum = { cell: a.cell, first: a.first, count: a.count + b.count, points: a.points + b.points, outcomes };
  if (!a.kept || !b.kept) return sum;
  const { counts, pValues } = b.kept;
  const joined = a.kept.pValues.map((column, test) => column.concat(pValues[test]));
  return { ...sum, kept: { counts: a.kept.counts.concat(counts), pValues: joined } };
}
