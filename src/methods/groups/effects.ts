// Differences as shares, with their intervals, and the subjects that it takes to find one.
import { studentCritical } from "../../inference/student.js";
import type { GroupEffect } from "./details.js";
import type { Estimate } from "./kernels.js";

const TAILS = 0.05;

export function marginOf({ variance, freedom }: Estimate): number {
  return studentCritical(TAILS, freedom) * Math.sqrt(variance);
}

/**
 * The difference over the base, with Fieller's (1954) interval, which holds 0 just when the difference's own does.
 * `leastBase` keeps the share finite where the base has no pairs. A share between groups is at least −1, and a slope's need not be.
 */
export function effectOf(difference: Estimate, base: Estimate, leastBase: number, isSlope: boolean): GroupEffect {
  const { value, variance, covariance, freedom } = difference;
  const mean = Math.max(base.value, leastBase);
  const critical = studentCritical(TAILS, freedom);
  const square = critical * critical;
  // The interval is the shares s at which a s² − 2 b s + c is at most 0.
  const [a, b, c] = [
    mean * mean - square * base.variance,
    value * mean - square * covariance,
    value * value - square * variance,
  ];
  const root = Math.sqrt(b * b - a * c);
  const share = value / mean;
  const [first, second] = [(b - root) / a, (b + root) / a];
  // With a ≤ 0 it is all shares, or two rays, of which only the one that holds the estimate has a positive base.
  const ends = a > 0 ? [first, second] : share >= first ? [first, NaN] : share <= second ? [NaN, second] : [NaN, NaN];
  const [lower, upper] = ends.map((end) => (Number.isFinite(end) ? end : null));
  if (isSlope) return { effectSize: share, interval: [lower, upper] };
  return { effectSize: Math.max(-1, share), interval: [Math.max(-1, lower ?? -1), upper && Math.max(-1, upper)] };
}

export interface Aim {
  readonly change: number;
  readonly power: number;
  readonly level: number;
  /** The permutations cannot reach the level with fewer. */
  readonly fewest: number;
  /** The degrees of freedom that each further subject of a group brings: 2, or 1 if it is the same one in both. */
  readonly freedomEach: number;
}

/** `spread` is the variance of the change, as a share, that one subject in each group would give. */
export function subjectsFor(spread: number, { change, power, level, fewest, freedomEach }: Aim): number {
  const suffices = (subjects: number): boolean => {
    const freedom = freedomEach * (subjects - 1);
    const errors = studentCritical(level, freedom) + studentCritical(2 * (1 - power), freedom);
    return change * change * subjects >= errors * errors * spread;
  };
  let [short, enough] = [fewest - 1, fewest];
  while (!suffices(enough) && enough < Number.MAX_SAFE_INTEGER / 2) [short, enough] = [enough, 2 * enough];
  while (enough - short > 1) {
    const middle = Math.floor((short + enough) / 2);
    if (suffices(middle)) enough = middle;
    else short = middle;
  }
  return enough;
}
