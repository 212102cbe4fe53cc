// A column's cells as labels or as numbers, read as the tests read a mark.
import type { ReadSettings } from "../../../io/options.js";
import {
  detached,
  isMissingLabel,
  labelOf,
  LabelsFound,
  MarkColumn,
  NumeralsFound,
} from "../../../io/tables/labels.js";
import { MarkFound, NumberReader, type Mark } from "../../../io/tables/numbers.js";

export interface Cells {
  readonly length: number;
  forEach(visit: (cell: string | number, row: number) => void): void;
}

export interface Labels {
  /** In order of appearance. */
  names: string[];
  /** For each row an index of `names`, `NO_LABEL` or `FURTHER_LABEL`. */
  codes: Int32Array;
  hasFurther: boolean;
}

export const [NO_LABEL, FURTHER_LABEL] = [-1, -2];
/** A column of identifiers has a label for every row, and telling a million apart would take seconds. */
export const MOST_LABELS = 50_000;

export function labelsOf(cells: Cells): Labels {
  const labels: Labels = { names: [], codes: new Int32Array(cells.length).fill(NO_LABEL), hasFurther: false };
  const known = new Map<string | number, number>();
  function codeOf(cell: string | number): number {
    const label = labelOf(cell);
    const isFull = labels.names.length === MOST_LABELS;
    if (!isFull && !known.has(label) && !isMissingLabel(label))
      known.set(label, labels.names.push(detached(label)) - 1);
    const code = isMissingLabel(label) ? NO_LABEL : (known.get(label) ?? FURTHER_LABEL);
    if (code === FURTHER_LABEL) labels.hasFurther = true;
    else known.set(cell, code);
    return code;
  }
  cells.forEach((cell, row) => (labels.codes[row] = known.get(cell) ?? codeOf(cell)));
  return labels;
}

/** Undefined if they are labels. A missing value is NaN. */
export function numbersOf(
  cells: Cells,
  { decimal, numerals }: Pick<ReadSettings, "decimal" | "numerals">,
): Float64Array | undefined {
  const mark: Mark | undefined = decimal === "auto" ? undefined : decimal;
  const column = new MarkColumn("", 0, new NumberReader(mark), numerals ?? "in doubt");
  const [values, held] = [new Float64Array(cells.length), [0] as (string | number)[]];
  try {
    cells.forEach((cell, row) => {
      held[0] = cell;
      values[row] = column.read(held);
    });
    if (!numerals) column.checkSpellings();
    return values;
  } catch (error) {
    if (error instanceof MarkFound) return numbersOf(cells, { decimal: error.mark, numerals });
    if (error instanceof LabelsFound || error instanceof NumeralsFound) return undefined;
    throw error;
  }
}

/** Whether numbers look like the codes of at most so many classes. */
export function areCodes(values: Iterable<number>, most: number): boolean {
  const found = new Set<number>();
  for (const value of values)
    if (!Number.isNaN(value) && (!Number.isInteger(value) || found.add(value).size > most)) return false;
  return true;
}
