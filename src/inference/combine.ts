import { pValueOfMeasures, withCurves } from "./curves.js";
import { NullTable } from "./null-table.js";
import { notRankable } from "./p-values.js";

/** The data's value of a statistic, then each simulation's. Larger is more extreme. */
export type Extremeness = Float64Array;

export function extremenessOf(observed: number, table: NullTable, column = 0, sign = 1): Extremeness {
  const values = new Float64Array(1 + table.rows);
  values.set(table.column(column), 1);
  values[0] = observed;
  return sign === 1 ? values : values.map((value) => -value);
}

/**
 * Joins statistics that were measured on the same simulations. Data and simulations are ordered by their smallest
 * p-value, and ties by the next smallest, so looking at several statistics costs no false alarms.
 */
export function combinedMeasures(parts: readonly Extremeness[]): Extremeness {
  const rows = new Float64Array(parts.length * parts[0].length);
  parts.forEach((part, column) => part.forEach((value, row) => (rows[row * parts.length + column] = value)));
  const simulated = new NullTable(rows.subarray(parts.length), parts.length);
  return withCurves(rows.subarray(0, parts.length), simulated, (curves) => {
    if (curves.columns < parts.length) throw notRankable();
    return curves.rankLengths("greater");
  });
}

export function combinedPValue(parts: readonly Extremeness[]): number {
  return pValueOfMeasures(combinedMeasures(parts));
}

/** Holm's adjustment, which holds the chance of any false rejection whatever the dependence. */
export function holmAdjusted(pValues: readonly number[]): number[] {
  const adjusted = new Array<number>(pValues.length);
  let floor = 0;
  [...pValues.keys()]
    .sort((a, b) => pValues[a] - pValues[b])
    .forEach(
      (index, rank) =>
        (adjusted[index] = floor = Math.max(floor, Math.min(1, (pValues.length - rank) * pValues[index]))),
    );
  return adjusted;
}

/** The least false discovery rate at which each p-value is a discovery (Benjamini and Hochberg 1995). */
export function falseDiscoveryRates(pValues: readonly number[]): number[] {
  const rates = new Array<number>(pValues.length);
  let ceiling = 1;
  [...pValues.keys()]
    .sort((a, b) => pValues[b] - pValues[a])
    .forEach((index, above) => {
      rates[index] = ceiling = Math.min(ceiling, (pValues[index] * pValues.length) / (pValues.length - above));
    });
  return rates;
}
