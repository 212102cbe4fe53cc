// Points as a list of records, as d3.csv or a database gives them.
import type { Warning } from "../core/errors.js";
import { isList, isRecord } from "../core/records.js";
import { listed, quoted } from "../core/words.js";
import { isGap, isLongKey, isMissingLabel, isNumeral, labelOf, textOf } from "./cells.js";
import type { Mark, Marks } from "./marks.js";
import { Spellings } from "./spellings.js";

/** Each has an x and a y, and in space a z. Its other fields become marks. */
export type PointRecords = readonly (
  | { readonly x: number | string; readonly y: number | string }
  // An interface does not fit this one, and a literal with further fields does not fit the first.
  | Readonly<Record<string, unknown>>
)[];

export function arePointRecords(given: unknown): given is readonly Record<string, unknown>[] {
  return Array.isArray(given) && isRecord(given[0]) && ("x" in given[0] || !isList(given[0]));
}

const DECIMAL = /^\s*[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?\s*$/i;

/** A date, or a database's decimal, says by `toJSON` what it stands for. */
function plain(value: unknown): unknown {
  if (typeof value === "boolean" || typeof value === "bigint") return String(value);
  return isRecord(value) && typeof value.toJSON === "function" ? value.toJSON() : value;
}

/** A numeral becomes a number, and all else stays as it is. */
export function asNumber(given: unknown): unknown {
  const value = plain(given);
  return typeof value === "string" && DECIMAL.test(value) ? Number(value) : value;
}

type Value = string | number | null;

/** Records have no option to settle whether 1,234 is a thousand, so only plain numerals are numbers. */
function markOf(cells: readonly Value[]): Mark {
  const spellings = new Spellings();
  let hasWords = false;
  const numbers = Float64Array.from(cells, (cell) => {
    const value = typeof cell === "number" ? cell : DECIMAL.test(textOf(cell)) ? Number(textOf(cell)) : NaN;
    if (isNumeral(cell, value)) {
      spellings.add(cell, value);
      return value;
    }
    hasWords ||= !isGap(cell, value);
    return NaN;
  });
  if (!hasWords && !spellings.areLabels && !cells.some((cell, row) => isLongKey(cell, numbers[row]))) return numbers;
  return cells
    .map(labelOf)
    .map((label, row) => ((hasWords ? isMissingLabel(label) : Number.isNaN(numbers[row])) ? null : label));
}

/** Every field but the `axes`. One that no mark can hold is named in a warning. */
export function marksOfRecords(
  records: readonly Record<string, unknown>[],
  axes: readonly string[],
): { marks?: Marks; warnings: Warning[] } {
  const columns = new Map<string, Value[]>();
  const unusable = new Set<string>();
  records.forEach((record, row) => {
    for (const name of Object.keys(record)) {
      if (axes.includes(name)) continue;
      if (!columns.has(name)) columns.set(name, new Array<Value>(records.length).fill(null));
      const value = plain(record[name]) ?? NaN;
      if (typeof value === "string" || Number.isFinite(value)) columns.get(name)![row] = value as Value;
      else if (!Number.isNaN(value)) unusable.add(name);
    }
  });
  const marks = [...columns].flatMap(([name, values]) => (unusable.has(name) ? [] : [[name, markOf(values)]]));
  const message = `No mark was made of ${listed([...unusable].map(quoted), "or")}: a mark must be all strings or finite numbers. Flatten such a field, or leave it out.`;
  return {
    ...(marks.length > 0 && { marks: Object.fromEntries(marks) }),
    warnings: unusable.size > 0 ? [{ code: "ignored-column", message }] : [],
  };
}
