// P-values from the permutations: for each pair alone, and by the greatest statistic over all pairs.
import { NullTable } from "../../inference/null-table.js";
import type { Permutations } from "./kernels.js";

/** One contrast of one curve against one reference. */
export interface Evidence {
  /** t at each distance, with NaN where it is not tested. */
  readonly scores: Float64Array;
  /** The weighted mean of t². */
  readonly statistic: number;
  /** The sign of the differences that make up most of it. */
  readonly direction: number;
  /** The weighted mean of t. */
  readonly lean: number;
}

/** Two groups, or a slope, that every reference can test. Its lists have an entry for each reference. */
export interface TestedContrast {
  readonly contrast: number;
  readonly evidence: readonly Evidence[];
  /** Where most pairs move one way: the statistic relative to the window, without the part that they share. */
  readonly beyondCommon?: number;
}

export interface TestedPair {
  readonly pair: number;
  readonly contrasts: readonly TestedContrast[];
}

export function evidenceOf(scores: Float64Array, emphasis: readonly number[]): Evidence | undefined {
  let [weights, total, squares, signed] = [0, 0, 0, 0];
  scores.forEach((t, k) => {
    if (Number.isNaN(t)) return;
    weights += emphasis[k];
    total += emphasis[k] * t;
    squares += emphasis[k] * t * t;
    signed += emphasis[k] * t * Math.abs(t);
  });
  return weights > 0
    ? { scores, statistic: squares / weights, direction: Math.sign(signed), lean: total / weights }
    : undefined;
}

export function testedPairs(
  { scoresOf, emphasis }: Permutations,
  pairs: number,
  references: number,
  contrasts: number,
): TestedPair[] {
  const range = (length: number): number[] => [...Array(length).keys()];
  return range(pairs).flatMap((pair) => {
    const tested = range(contrasts).flatMap((contrast) => {
      const evidence = range(references).flatMap(
        (k) => evidenceOf(scoresOf(pair * references + k, contrast), emphasis) ?? [],
      );
      return evidence.length === references ? { contrast, evidence } : [];
    });
    return tested.length > 0 ? { pair, contrasts: tested } : [];
  });
}

export interface PValues {
  readonly pValue: number;
  readonly adjustedPValue: number;
}

export interface RankedContrast extends TestedContrast, PValues {
  readonly byReference: readonly PValues[];
}

/** Its contrasts keep their order, and `clearest` is the one that its p-values are of. */
export interface RankedPair extends PValues {
  readonly pair: number;
  readonly contrasts: readonly RankedContrast[];
  readonly clearest: RankedContrast;
}

export interface Ranked {
  readonly pairs: readonly RankedPair[];
  /** The pair with the least adjusted p-value. */
  readonly clearest: RankedPair;
  /** For each reference, and each table, every row's greatest statistic over the pairs. */
  readonly greatest: readonly (readonly NullTable[])[];
}

function greatestOver({ values, width, rows }: NullTable, columns: readonly number[]): NullTable {
  const greatest = new Float64Array(rows);
  for (let row = 0; row < rows; row++)
    for (const column of columns) greatest[row] = Math.max(greatest[row], values[row * width + column]);
  return new NullTable(greatest, 1);
}

/** The statistics have single precision, and rounding must not decide a rank. */
const lowestTie = (statistic: number): number => statistic * (1 - 2e-5) - 1e-9;

function countAtLeast({ values, width }: NullTable, column: number, least: number): number {
  let count = 0;
  for (let at = column; at < values.length; at += width) count += Number(values[at] >= least);
  return count;
}

const strengthOf = ({ evidence }: TestedContrast): number => Math.min(...evidence.map(({ statistic }) => statistic));

/** Ties, as at the least p-value, go to the greater statistic. */
function clearestOf<Item>(items: readonly Item[], contrastOf: (item: Item) => RankedContrast): Item {
  return items.reduce((best, item) => {
    const [own, other] = [contrastOf(item), contrastOf(best)];
    const lead =
      other.adjustedPValue - own.adjustedPValue || other.pValue - own.pValue || strengthOf(own) - strengthOf(other);
    return lead > 0 ? item : best;
  });
}

/** A difference counts only if every reference finds it, in one direction, and against every table. No p-value is below `least`. */
export function rank(
  tested: readonly TestedPair[],
  tables: readonly NullTable[],
  references: number,
  least: number,
): Ranked {
  const pValueOf = (counts: readonly number[]): number =>
    Math.max(least, (1 + Math.max(...counts)) / (1 + tables[0].rows));
  const greatest = Array.from({ length: references }, (_, k) => {
    const columns = tested.map(({ pair }) => pair * references + k);
    return tables.map((table) => greatestOver(table, columns));
  });
  const pairs = tested.map(({ pair, contrasts: given }) => {
    const contrasts = given.map((contrast): RankedContrast => {
      const { evidence, beyondCommon } = contrast;
      const pValuesOf = (statistic: number, reference: number): PValues => ({
        pValue: pValueOf(
          tables.map((table) => countAtLeast(table, pair * references + reference, lowestTie(statistic))),
        ),
        adjustedPValue: pValueOf(greatest[reference].map((table) => countAtLeast(table, 0, lowestTie(statistic)))),
      });
      const byReference = evidence.map(({ statistic }, k) => pValuesOf(statistic, k));
      const hurdles = beyondCommon === undefined ? byReference : [...byReference, pValuesOf(beyondCommon, 0)];
      const agree = evidence.every(({ direction }) => direction === evidence[0].direction);
      const jointly = (key: keyof PValues): number => (agree ? Math.max(...hurdles.map((each) => each[key])) : 1);
      return { ...contrast, byReference, pValue: jointly("pValue"), adjustedPValue: jointly("adjustedPValue") };
    });
    const clearest = clearestOf(contrasts, (contrast) => contrast);
    const pValue = Math.min(...contrasts.map((contrast) => contrast.pValue));
    return { pair, contrasts, clearest, pValue, adjustedPValue: clearest.adjustedPValue };
  });
  return { pairs, clearest: clearestOf(pairs, ({ clearest }) => clearest), greatest };
}
