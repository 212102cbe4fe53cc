// Work on one pattern that threads can share. Its parts depend only on the input, and are added in their own order, so
// the result is the same to the last bit however many threads there are.

/** Evenly divisible among most numbers of cores. */
const PARTS = 48;
/** Less work than this does not repay sending the points to other threads. */
const FEWEST_SECONDS = 0.2;

export function partsFor(seconds: number): number {
  return seconds < FEWEST_SECONDS ? 1 : PARTS;
}

export interface SplitWork<Result> {
  readonly parts: number;
  /** The values of parts `first`, `first + stride`, … */
  compute(first: number, stride: number): Float64Array[];
  /** Takes every part's values. */
  finish(values: readonly Float64Array[]): Result;
}

export function partsFrom(first: number, stride: number, parts: number): number[] {
  return Array.from({ length: Math.ceil((parts - first) / stride) }, (_, k) => first + k * stride);
}

export function doWhole<Result>(work: SplitWork<Result>): Result {
  return work.finish(work.compute(0, 1));
}
