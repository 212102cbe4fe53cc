// One of a pattern's marks as a column of numbers, which is how kernels take it.
import * as z from "zod/mini";
import { PpstatError, type Warning } from "../../core/errors.js";
import type { PointsHandle } from "../../core/kernels.js";
import { either, notOneOf, optional, OptionError, text } from "../../core/options.js";
import { counted, grouped, listed, quoted } from "../../core/words.js";
import { withWorkspace, Workspace } from "../../core/workspace.js";
import { mapAxes } from "../../geometry/coordinates.js";
import { numbersOf, uploadMarks, type Mark } from "../../geometry/marks.js";
import { uploadPattern, type Pattern } from "../../geometry/pattern.js";
import { measurePoints, type Statistic } from "../../inference/statistic.js";

export function markOption() {
  return optional("the column of types or numbers; it may be left out if the points have only one", text());
}

export function markOptions(from: string, to: string) {
  const type = (description: string) => optional(description, either("a type's label", text(), z.number()));
  return { mark: markOption(), from: type(from), to: type(to) };
}

/** A pattern whose one mark is numbers, none of them missing. */
export interface Coded extends Pattern {
  readonly marks: { readonly value: Float64Array };
}

/** The same points with other values. Those that get NaN are left out. */
export function withValues(source: Pattern, values: Float64Array): Coded {
  const { window, unjittered, warnings } = source;
  const isWhole = !values.includes(NaN);
  const kept = (column: Float64Array): Float64Array =>
    isWhole ? column : column.filter((_, row) => !Number.isNaN(values[row]));
  const value = kept(values);
  return {
    ...mapAxes(source, kept),
    n: value.length,
    window,
    warnings,
    marks: { value },
    ...(unjittered && { unjittered: { ...unjittered, ...mapAxes(unjittered, kept) } }),
  };
}

/** How a test reads marks: one step, which is done alike to the data and to every null pattern. */
export interface Coding {
  /** The column that it reads. */
  readonly mark: string;
  /** The types that it names, in order, and all that the data have. Undefined if it reads numbers. */
  readonly types?: { readonly named: readonly string[]; readonly all: readonly string[] };
  /** The data had to have this many points with the value 0, with 1 and so on, and so must a null pattern. */
  readonly fewestOfType?: readonly number[];
  /** What is measured of the data. */
  readonly points: Coded;
  /** The value of each of a column's rows, or NaN for one that is left out. */
  valuesOf(mark: Mark): Float64Array;
}

/** `valueOf` takes a label's place among the data's, which is −1 for one that they lack. */
export function codingOfTypes(types: Types, named: readonly number[], valueOf: (code: number) => number): Coding {
  const { name, labels, source } = types;
  const known = new Map<string | number, number>();
  function valueOfLabel(label: string | number | null): number {
    if (label === null || Number.isNaN(label)) return NaN;
    let value = known.get(label);
    if (value === undefined) known.set(label, (value = valueOf(placeOfLabel(labels, label))));
    return value;
  }
  function valuesOf(mark: Mark): Float64Array {
    const values = new Float64Array(mark.length);
    for (let row = 0; row < mark.length; row++) values[row] = valueOfLabel(mark[row]);
    return values;
  }
  return {
    mark: name,
    types: { named: named.map((code) => labels[code]), all: labels },
    points: withValues(source, valuesOf(source.marks![name])),
    valuesOf,
  };
}

/** Two spellings of one accented letter are one label, unless the data have both. */
export function placeOfLabel(labels: readonly string[], label: string | number): number {
  const exact = labels.indexOf(String(label));
  return exact >= 0 ? exact : labels.findIndex((each) => each.normalize() === String(label).normalize());
}

export function uploadMarked(workspace: Workspace, source: Pattern): PointsHandle {
  const points = uploadPattern(workspace, source);
  if (source.marks) uploadMarks(workspace, points, source.marks);
  return points;
}

export function measureCoded(statistic: Statistic, points: Pattern): Float64Array {
  return withWorkspace((workspace) => measurePoints(workspace, statistic, uploadMarked(workspace, points)));
}

export function findMark({ marks = {} }: Pattern, wanted: string | undefined): [name: string, mark: Mark] {
  const names = Object.keys(marks);
  const name = wanted ?? (names.length === 1 ? names[0] : undefined);
  if (name !== undefined && Object.hasOwn(marks, name)) return [name, marks[name]];
  const problem =
    names.length > 0
      ? notOneOf(names, wanted)
      : "is needed, and the points have no marks. Name a column of the file, or give pattern() its marks.";
  throw new OptionError(["mark"], problem);
}

function missingWarnings(name: string, missing: number): Warning[] {
  const message = `${counted(missing, "point has", "points have")} no value of ${quoted(name)} and ${missing === 1 ? "was" : "were"} left out.`;
  return missing > 0 ? [{ code: "missing-marks", message }] : [];
}

export interface Types {
  readonly name: string;
  /** In alphabetical or numerical order, so that samples agree. A type's code is its place here. */
  readonly labels: readonly string[];
  readonly counts: readonly number[];
  readonly source: Pattern;
  readonly warnings: Warning[];
  /** Throws, naming the option, if no point has the label. */
  codeOf(option: string, label: string | number): number;
}

const MOST_LABELS = 1000;

/** Whether a column with these different values holds quantities, and not the codes of classes. */
export function areMeasurements(mark: Mark, distinct: readonly unknown[]): boolean {
  const isFraction = (value: unknown): boolean => Number.isFinite(value) && !Number.isInteger(value);
  return mark instanceof Float64Array && distinct.length > 20 && distinct.some(isFraction);
}

function countsOf(mark: Mark): Map<string | number | null, number> {
  const tallies = new Map<string | number | null, { count: number }>();
  for (let row = 0; row < mark.length; row++) {
    const tally = tallies.get(mark[row]);
    if (tally) tally.count++;
    else tallies.set(mark[row], { count: 1 });
  }
  return new Map([...tallies].map(([label, { count }]) => [label, count]));
}

export function typesOf(source: Pattern, wanted: string | undefined): Types {
  const [name, mark] = findMark(source, wanted);
  const countOf = countsOf(mark);
  const distinct = [...countOf.keys()].filter((each) => each !== null && !Number.isNaN(each)) as (string | number)[];
  if (distinct.length > MOST_LABELS || areMeasurements(mark, distinct)) {
    const remedy =
      mark instanceof Float64Array
        ? 'If they are measurements, use summary "mark-correlation", or group them into classes.'
        : "It may be an identifier: name the column of types, or merge the rare ones.";
    throw new OptionError(
      ["mark"],
      `${quoted(name)} has ${grouped(distinct.length)} different values, too many for types. ${remedy}`,
    );
  }
  distinct.sort((a, b) => (a < b ? -1 : 1));
  const [labels, counts] = [distinct.map(String), distinct.map((label) => countOf.get(label)!)];
  return {
    name,
    labels,
    counts,
    source,
    warnings: missingWarnings(name, (countOf.get(null) ?? 0) + (countOf.get(NaN) ?? 0)),
    codeOf: (option, label) => codeAmong({ name, labels, areNumbers: mark instanceof Float64Array }, option, label),
  };
}

/** Throws, naming the option, if the label is not among them. */
export function codeAmong(
  { name, labels, areNumbers }: Pick<Types, "name" | "labels"> & { areNumbers: boolean },
  option: string,
  label: string | number,
): number {
  // A column of numbers has lost its spelling, so 1.10 is found as 1.1.
  const code = placeOfLabel(labels, areNumbers && /^-?\d+\.\d*0$/.test(String(label)) ? Number(label) : label);
  if (code >= 0) return code;
  const known = listed([...labels.slice(0, 12).map(quoted), ...(labels.length > 12 ? ["others"] : [])]);
  throw new OptionError(
    [option],
    `is ${quoted(String(label))}, and no point has that ${quoted(name)}. There are ${known || "none"}.`,
    "too-few-points",
  );
}

export function codingOfNumbers(source: Pattern, wanted: string | undefined): Coding & { warnings: Warning[] } {
  const [name, given] = findMark(source, wanted);
  const mark = numbersOf(given);
  if (!mark) {
    const word = (given as readonly (string | null)[]).find((label) => !numbersOf([label]));
    throw new OptionError(
      ["mark"],
      `${quoted(name)} holds labels such as ${quoted(word)}, and this function needs numbers. Correct them, or use L with from and to.`,
    );
  }
  const pattern = withValues(source, mark);
  if (pattern.n < 2)
    throw new PpstatError(
      "too-few-points",
      `Only ${counted(pattern.n, "point has", "points have")} a value of ${quoted(name)}. Check the column.`,
    );
  const warnings = missingWarnings(name, source.n - pattern.n);
  return { mark: name, points: pattern, valuesOf: (own) => numbersOf(own)!, warnings };
}
