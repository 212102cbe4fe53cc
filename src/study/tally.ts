import type { StudyPlan } from "./plan.js";
import type { Chunk, Span } from "./replicates.js";

/** One of several equal parts of every cell's replicates, counted from 1. */
export interface Shard {
  index: number;
  count: number;
}

/** The replicates done so far. It knows which they are, so none is lost or counted twice. */
export class Tally {
  readonly first: number;
  readonly end: number;
  /** For each cell, chunks in order. Neighbours are merged, so memory does not grow with the replicates. */
  readonly chunks: Chunk[][];
  done = 0;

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
    const { cell, first, count, points, outcomes } = (value ?? {}) as Chunk;
    const isCount = (each: unknown): boolean => Number.isSafeInteger(each) && (each as number) >= 0;
    const isOutcome = (counts: unknown): boolean =>
      Array.isArray(counts) &&
      counts.length === 1 + this.plan.study.levels.length &&
      counts.every((each, index) => isCount(each) && each + (index === 0 ? 0 : counts[0]) <= count);
    return (
      [cell, first, count, points].every(isCount) &&
      count > 0 &&
      Array.isArray(outcomes) &&
      outcomes.length === this.plan.cells[cell]?.tests.length &&
      outcomes.every(isOutcome)
    );
  }

  /** Leaves out a chunk that repeats any replicate or goes beyond those wanted. What it lacks stays in `missing`. */
  add(chunk: Chunk): void {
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
        .filter(({ count }) => count > 0),
    );
  }
}

function endOf({ first, count }: Span): number {
  return first + count;
}

export function sumOf(a: Chunk, b: Chunk): Chunk {
  const outcomes = a.outcomes.map((counts, test) => counts.map((count, index) => count + b.outcomes[test][index]));
  return { cell: a.cell, first: a.first, count: a.count + b.count, points: a.points + b.points, outcomes };
}
