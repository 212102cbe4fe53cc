// Points as a list of records, as d3.csv or a database gives them.
import type { Warning } from "../core/errors.js";
import { isList, isRecord } from "../core/records.js";
import { listed, quoted } from "../core/words.js";
import { MISSING_LABEL, type Mark, type Marks } from "./marks.js";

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

/** Numerals stay labels if numbers would lose something: the zeros of 007, a long key's digits, or 1.10 beside 1.1. */
function markOf(values: readonly Value[]): Mark {
  const numerals = [...new Set(values.filter((value) => typeof value === "string"))];
  const areNumbers =
    numerals.every((text) => DECIMAL.test(text) && Number.isFinite(+text) && !/^\s*(0\d|-?\d{16,}\s*$)/.test(text)) &&
    new Set(numerals.map(Number)).size === numerals.length;
  return areNumbers
    ? Float64Array.from(values, (value) => Number(value ?? NaN))
    : values.map((value) => (value === null ? null : String(value)));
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
      if (typeof value === "string" ? !MISSING_LABEL.test(value.trim()) : Number.isFinite(value))
        columns.get(name)![row] = value as Value;
      else if (typeof value !== "string" && !Number.isNaN(value)) unusable.add(name);
    }
  });
  const marks = [...columns].flatMap(([name, values]) => (unusable.has(name) ? [] : [[name, markOf(values)]]));
  const message = `No mark was made of ${listed([...unusable].map(quoted), "or")}: a mark must be all strings or finite numbers. Flatten such a field, or leave it out.`;
  return {
    ...(marks.length > 0 && { marks: Object.fromEntries(marks) }),
    warnings: unusable.size > 0 ? [{ code: "ignored-column", message }] : [],
  };
}
