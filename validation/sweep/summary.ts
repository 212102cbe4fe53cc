// The size run's tables.
import { printTable } from "../support.js";
import { whyInexact, type Combination } from "./crossing.js";
import type { Tally } from "./tally.js";
import { errorsAbove } from "./verdict.js";

export interface Measured {
  readonly combination: Combination;
  readonly first: Tally;
  /** The fresh, larger sample of an outlier. */
  readonly second?: Tally | undefined;
}

export const isExact = ({ combination }: Pick<Measured, "combination">): boolean => !whyInexact(combination);

const percent = ({ rejections, patterns }: Tally): string => ((100 * rejections) / patterns).toFixed(1);

function grouped(rows: readonly Measured[], keyOf: (row: Measured) => string): Map<string, Measured[]> {
  const groups = new Map<string, Measured[]>();
  for (const row of rows) groups.set(keyOf(row), [...(groups.get(keyOf(row)) ?? []), row]);
  return groups;
}

/** Their number, their rate over all patterns, and the range of their own rates. */
function cellsOf(rows: readonly Measured[]): string[] {
  if (rows.length === 0) return ["0", ""];
  const tallies = rows.map(({ first }) => first).sort((a, b) => a.rejections / a.patterns - b.rejections / b.patterns);
  const total = (key: "patterns" | "rejections"): number => tallies.reduce((sum, tally) => sum + tally[key], 0);
  const pooled = { patterns: total("patterns"), rejections: total("rejections") };
  return [String(rows.length), `${percent(pooled)} (${percent(tallies[0])} to ${percent(tallies.at(-1)!)})`];
}

export function printRates(
  heading: string,
  rows: readonly Measured[],
  keyOf: (combination: Combination) => string,
): void {
  printTable(
    [heading, "Exact", "% rejected (range)", "Approximate", "% rejected (range)"],
    [...grouped(rows, (row) => keyOf(row.combination))].map(([key, own]) => [
      key,
      ...cellsOf(own.filter(isExact)),
      ...cellsOf(own.filter((row) => !isExact(row))),
    ]),
  );
}

export function printOutliers(rows: readonly Measured[], verdictOf: (row: Measured) => string): void {
  const rate = (tally: Tally): string =>
    `${percent(tally)}% of ${tally.patterns} (${errorsAbove(tally).toFixed(1)} SE)`;
  if (rows.length === 0) return;
  printTable(
    ["Outlier", "First sample", "Fresh sample", "Verdict"],
    rows.map((row) => [row.combination.name, rate(row.first), rate(row.second!), verdictOf(row)]),
  );
}

export const faultIn = ({ first, second }: Measured): string | undefined => first.fault ?? second?.fault;

export function printFaults(rows: readonly Measured[]): void {
  if (rows.length === 0) return;
  printTable(
    ["Combination", "Fault"],
    rows.map((row) => [row.combination.name, faultIn(row)!]),
  );
}
