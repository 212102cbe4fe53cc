// Columns that points carry, such as species, sizes or weights.
import { PpstatError } from "../core/errors.js";
import type { PointsHandle } from "../core/kernels.js";
import { isList, isRecord } from "../core/records.js";
import { counted, quoted } from "../core/words.js";
import type { Workspace } from "../core/workspace.js";

/** Named columns with one value for each point: all strings, or all numbers. `null` and NaN are missing values. */
export type MarksInput = Readonly<Record<string, ArrayLike<string | number | null | undefined>>>;

/** Numbers, with NaN where one is missing, or labels, with `null`. */
export type Mark = Float64Array | readonly (string | null)[];
export type Marks = Readonly<Record<string, Mark>>;

function refuse(message: string): never {
  throw new PpstatError("invalid-points", message);
}

const isMissing = (value: unknown): boolean => value === null || value === undefined || Number.isNaN(value);

function mapMarks<From>(marks: Readonly<Record<string, From>>, change: (mark: From, name: string) => Mark): Marks {
  return Object.fromEntries(Object.entries(marks).map(([name, mark]) => [name, change(mark, name)]));
}

function readMark(given: unknown, name: string, count: number): Mark {
  if (!isList(given)) refuse(`The mark ${quoted(name)} is ${quoted(given)}. Give a list with a value for each point.`);
  if (given.length !== count) {
    const [values, points] = [counted(given.length, "value"), counted(count, "point")];
    refuse(
      `The mark ${quoted(name)} has ${values} for ${points}. Give one for each point, and null where it is unknown.`,
    );
  }
  const values = Array.from(given);
  const isText = typeof values.find((value) => !isMissing(value)) === "string";
  const odd = values.findIndex(
    (value) => !isMissing(value) && !(isText ? typeof value === "string" : Number.isFinite(value)),
  );
  if (odd >= 0) {
    refuse(
      `In row ${odd + 1}, the mark ${quoted(name)} is ${quoted(values[odd])}. ` +
        "Make a mark all strings or all finite numbers, with null where it is unknown.",
    );
  }
  if (!isText) return Float64Array.from(values, (value) => (value as number | null) ?? NaN);
  for (let row = 0; row < count; row++) if (isMissing(values[row])) values[row] = null;
  return values as (string | null)[];
}

/** Copies and checks users' marks. */
export function readMarks(given: unknown, count: number): Marks {
  if (!isRecord(given) || isList(given))
    refuse(`Give marks as named columns, such as { species: ["oak", "ash"] }, not ${quoted(given)}.`);
  return mapMarks(given, (mark, name) => readMark(mark, name, count));
}

export function fitsPoints(marks: unknown, count: number): boolean {
  const fits = (mark: unknown): boolean =>
    (mark instanceof Float64Array || Array.isArray(mark)) && mark.length === count;
  return isRecord(marks) && Object.values(marks).every(fits);
}

export function keepRows(marks: Marks, isKept: (row: number) => boolean): Marks {
  const keep = (_: unknown, row: number): boolean => isKept(row);
  return mapMarks(marks, (mark) => (mark instanceof Float64Array ? mark.filter(keep) : mark.filter(keep)));
}

export function takeRows(marks: Marks, rows: readonly number[]): Marks {
  return mapMarks(marks, (mark) =>
    mark instanceof Float64Array ? Float64Array.from(rows, (row) => mark[row]) : rows.map((row) => mark[row]),
  );
}

/** A comma before three digits could as well part thousands. */
const NUMERAL = /^[+-]?(?!0\d)\d*([.,]\d*)?(?<!,\d{3})(e[+-]?\d+)?$/i;

/** Numerals are read as labels where their spelling tells them apart, and may yet be quantities. Undefined for other labels. */
export function numbersOf(mark: Mark): Float64Array | undefined {
  if (mark instanceof Float64Array) return mark;
  const values = Float64Array.from(mark, (label) =>
    label && NUMERAL.test(label) ? Number(label.replace(",", ".")) : NaN,
  );
  return mark.every((label, row) => label === null || Number.isFinite(values[row])) ? values : undefined;
}

/** In the module a label is its place in this list. A column of numbers has none. */
type Legend = Record<string, readonly string[] | null>;

export function uploadMarks(workspace: Workspace, points: PointsHandle, marks: Marks): void {
  const entries = Object.entries(marks).map(([name, mark]) => {
    if (mark instanceof Float64Array) return { name, labels: null, values: mark };
    const labels = [...new Set(mark)].filter((label) => label !== null);
    const codes = new Map<string | null, number>(labels.map((label, code) => [label, code]));
    return { name, labels, values: mark.map((label) => codes.get(label) ?? NaN) };
  });
  const legend: Legend = Object.fromEntries(entries.map(({ name, labels }) => [name, labels]));
  const columns = workspace.kernels.resetColumns(points, entries.length, workspace.lend(legend));
  entries.forEach(({ values }, column) => workspace.write(columns, values, column * values.length));
}

/** Undefined for points with no columns. */
export function downloadMarks(workspace: Workspace, points: PointsHandle): Marks | undefined {
  const { kernels } = workspace;
  const ticket = kernels.pointLegend(points);
  if (ticket < 0) return undefined;
  const count = kernels.pointCount(points);
  let column = 0;
  return mapMarks(workspace.borrowed<Legend>(ticket), (labels) => {
    const values = workspace.read(kernels.pointColumns(points), count, count * column++);
    return labels ? Array.from(values, (code) => labels[code] ?? null) : values;
  });
}
