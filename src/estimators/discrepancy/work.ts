// Which algorithm sums a discrepancy's pairs, and how long it takes.

/** By the number of dimensions. Below this many points the double sum is faster than sorting. */
const SORTED_FROM: Partial<Record<number, number>> = { 1: 40, 2: 40, 3: 2500 };

export function isWorthSorting(n: number, dimensions: number): boolean {
  return n >= (SORTED_FROM[dimensions] ?? Infinity);
}

export function secondsForDoubleSum(n: number, dimensions: number): number {
  return 1.5e-10 * n * n * dimensions;
}

/** Once the code is warm, as it is in simulations, halving in three dimensions pays sooner. */
export const HALVED_FROM = 1400;

/** For one simulation. */
export function secondsForDiscrepancy(n: number, dimensions: number, sorts: boolean): number {
  if (!sorts) return 5e-9 * n * dimensions + secondsForDoubleSum(n, dimensions);
  return dimensions < 3 ? 5e-8 * n : 3.5e-9 * n * Math.log2(n) ** 2;
}
