// One of a pattern's marks as a column of numbers, which is how kernels take it.
import * as z from "zod/mini";
import { PpstatError, type Warning } from "../../core/errors.js";
import { either, notOneOf, OptionError, optional, text } from "../../core/options.js";
import { counted, grouped, listed, quoted } from "../../core/words.js";
import { withWorkspace } from "../../core/workspace.js";
import { uploadMarks, type Mark } from "../../geometry/marks.js";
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
export function withValues({ x, y, window, unjittered, warnings }: Pattern, values: Float64Array): Coded {
  const isWhole = !values.includes(NaN);
  const kept = (column: Float64Array): Float64Array =>
    isWhole ? column : column.filter((_, row) => !Number.isNaN(values[row]));
  const value = kept(values);
  return {
    x: kept(x),
    y: kept(y),
    n: value.length,
    window,
    warnings,
    marks: { value },
    ...(unjittered && { unjittered: { x: kept(unjittered.x), y: kept(unjittered.y) } }),
  };
}

export function recoded(points: Coded, change: (value: number) => number): Coded {
  return withValues(points, points.marks.value.map(change));
}

export function measureCoded(statistic: Statistic, points: Pattern): Float64Array {
  return withWorkspace((workspace) => {
    const uploaded = uploadPattern(workspace, points);
    if (points.marks) uploadMarks(workspace, uploaded, points.marks);
    return measurePoints(workspace, statistic, uploaded);
  });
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
  /** In alphabetical or numerical order, so that samples agree. A point's value is its label's place here. */
  readonly labels: readonly string[];
  readonly counts: readonly number[];
  readonly pattern: Coded;
  readonly warnings: Warning[];
  /** Throws, naming the option, if no point has the label. */
  codeOf(option: string, label: string | number): number;
}

const MOST_LABELS = 1000;

export function codedTypes(source: Pattern, wanted: string | undefined): Types {
  const [name, mark] = findMark(source, wanted);
  const distinct = [...new Set<string | number | null>(mark)].filter(
    (each) => each !== null && !Number.isNaN(each),
  ) as (string | number)[];
  const isMeasured = mark instanceof Float64Array && !distinct.every(Number.isInteger) && distinct.length > 20;
  if (distinct.length > MOST_LABELS || isMeasured) {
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
  const codes = new Map<unknown, number>(distinct.map((label, code) => [label, code]));
  const [labels, counts] = [distinct.map(String), distinct.map(() => 0)];
  const values = new Float64Array(source.n);
  for (let row = 0; row < source.n; row++) {
    const code = codes.get(mark[row]);
    values[row] = code ?? NaN;
    if (code !== undefined) counts[code]++;
  }
  const pattern = withValues(source, values);
  return {
    name,
    labels,
    counts,
    pattern,
    warnings: missingWarnings(name, source.n - pattern.n),
    codeOf(option, label) {
      const code = labels.findIndex((each) => each.normalize() === String(label).normalize());
      if (code >= 0) return code;
      const known = listed([...labels.slice(0, 12).map(quoted), ...(labels.length > 12 ? ["others"] : [])]);
      throw new OptionError(
        [option],
        `is ${quoted(String(label))}, and no point has that ${quoted(name)}. There are ${known || "none"}.`,
        "too-few-points",
      );
    },
  };
}

export function codedNumbers(
  source: Pattern,
  wanted: string | undefined,
): { name: string; pattern: Coded; warnings: Warning[] } {
  const [name, mark] = findMark(source, wanted);
  if (!(mark instanceof Float64Array)) {
    const word = mark.find((label) => label !== null && Number.isNaN(Number(label))) ?? mark.find(Boolean);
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
  return { name, pattern, warnings: missingWarnings(name, source.n - pattern.n) };
}
