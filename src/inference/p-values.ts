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
  const upper = (1 + table.countAtLeast(column, observed)) / (1 + table.rows);
  if (alternative === "greater") return upper;
  const lower = (1 + table.countAtMost(column, observed)) / (1 + table.rows);
  return alternative === "less" ? lower : Math.min(1, 2 * Math.min(upper, lower));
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
