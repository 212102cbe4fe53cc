// Several upper-tailed statistics, combined by their smallest p-value and calibrated on the same simulations.
import type { NullTable } from "./null-table.js";

/** The rows in order of their best rank, where a value's rank counts the simulations at least as large. */
interface Ranking {
  bestRanks: Int32Array;
  order: Int32Array;
  /** How many rows have a best rank below each rank. */
  starts: Int32Array;
}

function rankingOf(table: NullTable, columns: readonly number[]): Ranking {
  return table.memo(`ranking ${columns.join()}`, () => {
    const bestRanks = new Int32Array(table.rows).fill(table.rows);
    const starts = new Int32Array(table.rows + 3);
    for (let row = 0; row < table.rows; row++) {
      for (const column of columns) {
        bestRanks[row] = Math.min(bestRanks[row], table.countAtLeast(column, table.values[row * table.width + column]));
      }
      starts[bestRanks[row] + 1]++;
    }
    for (let rank = 1; rank < starts.length; rank++) starts[rank] += starts[rank - 1];
    const cursors = starts.slice();
    const order = new Int32Array(table.rows);
    for (let row = 0; row < table.rows; row++) order[cursors[bestRanks[row]]++] = row;
    return { bestRanks, order, starts };
  });
}

/** The share of the data and the simulations whose smallest p-value, among them all, is at most the data's. */
export function smallestPValue(table: NullTable, columns: readonly number[], observed: ArrayLike<number>): number {
  const { order, starts } = rankingOf(table, columns);
  const counts = columns.map((column) => table.countAtLeast(column, observed[column]));
  const rank = 1 + Math.min(...counts);
  // Adding the data lowers a simulation by one place at most, which matters only to those level with the data.
  let asExtreme = starts[rank];
  for (const row of order.subarray(starts[rank], starts[rank + 1])) {
    const keepsRank = (column: number): boolean => {
      const value = table.values[row * table.width + column];
      return table.countAtLeast(column, value) === rank && value > observed[column];
    };
    if (columns.some(keepsRank)) asExtreme++;
  }
  return (1 + asExtreme) / (1 + table.rows);
}

/**
 * For each column, the value above which the joint test rejects, with the same marginal level for all (Chiu and Liu
 * 2013, section 5). Undefined when there are too few simulations to reject at this level.
 */
export function jointCriticalValues(table: NullTable, columns: readonly number[], level: number): number[] | undefined {
  const { bestRanks, order } = rankingOf(table, columns);
  const allowed = Math.min(table.rows, Math.floor(level * (table.rows + 1) + 1e-9));
  const rank = allowed === table.rows ? table.rows : bestRanks[order[allowed]] - 1;
  return rank < 1 ? undefined : columns.map((column) => table.sorted(column)[table.rows - rank]);
}
