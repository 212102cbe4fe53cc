import { PpstatError } from "../core/errors.js";
import type { NullTable } from "./null-table.js";

export type Alternative = "two-sided" | "greater" | "less";

export function notRankable(): PpstatError {
  return new PpstatError(
    "undefined-statistic",
    "The statistic has no value on the data or on some simulated patterns. Use a null model with more points, or another test.",
  );
}

/** The data count as one more simulation, so the test is exact and p is never 0. */
export function monteCarloP(table: NullTable, column: number, observed: number, alternative: Alternative): number {
  // NaN sorts last, where it would pass for the greatest value.
  if (Number.isNaN(observed) || Number.isNaN(table.sorted(column)[table.rows - 1])) throw notRankable();
  return pValueOfCounts(
    table.countAtLeast(column, observed),
    table.countAtMost(column, observed),
    table.rows,
    alternative,
  );
}

/** From the numbers of simulations that are at least and at most the data's value. */
export function pValueOfCounts(above: number, below: number, simulations: number, alternative: Alternative): number {
  const [upper, lower] = [(1 + above) / (1 + simulations), (1 + below) / (1 + simulations)];
  return alternative === "greater" ? upper : alternative === "less" ? lower : Math.min(1, 2 * Math.min(upper, lower));
}

/** The standard error of a Monte Carlo p-value. A two-sided one is twice a tail's share. */
export function monteCarloError(pValue: number, simulations: number, alternative: Alternative = "greater"): number {
  const tails = alternative === "two-sided" ? 2 : 1;
  return Math.sqrt((pValue * (tails - pValue)) / simulations);
}

/** The tolerance keeps a p-value such as 2 × 25/1000 from missing 0.05 by rounding. */
export function rejects(pValue: number, level: number): boolean {
  return pValue <= level * (1 + 1e-12);
}
