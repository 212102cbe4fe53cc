// Joins a table of subjects to the samples of a file of points.
import { PpstatError } from "../core/errors.js";
import { OptionError } from "../core/options.js";
import { listed, quoted } from "../core/words.js";
import { numbersOf } from "../geometry/marks.js";
import type { LoadedGroup } from "./read-pattern.js";
import type { SubjectTable } from "./subject-table.js";
import { isMissingLabel } from "./tables/labels.js";

/** By their columns' names. */
export type Values = Readonly<Record<string, string>>;

export interface Described {
  readonly loaded: LoadedGroup;
  readonly values: Values;
}

/** The columns that can name a row. `file` is set if each sample's path is one of its values. */
export type Naming = Readonly<Record<"file" | "group" | "subject" | "sample", string | undefined>>;

const badTable = (problem: string): OptionError => new OptionError(["subjects"], problem, "invalid-file");

/** A spreadsheet may have made 7 into 7.0. */
const plain = (label: string): string => label.replace(/^(\d+)\.0+$/, "$1");

const keyOf = (values: Values, columns: readonly string[]): string =>
  columns.map((name) => plain(values[name])).join("\0");

const rowText = (values: Values, keys: readonly string[]): string =>
  listed(keys.map((name) => `${name} ${quoted(values[name])}`));

/** The fewest columns that tell the table's rows apart. */
export function joiningColumns({ columns, rows }: SubjectTable, { file, group, subject, sample }: Naming): string[] {
  // prettier-ignore
  const choices = [[file], [sample], [subject], [subject, sample], [subject, group], [sample, group], [subject, sample, group]]
    .filter((names): names is string[] => names.every((name) => name !== undefined && columns.includes(name)))
    .map((names) => [...new Set(names)]);
  const keys = choices.find((names) => new Set(rows.map((row) => keyOf(row, names))).size === rows.length);
  if (keys) return keys;
  const last = choices.at(-1);
  const twice = last && rows.find((row, k) => rows.findIndex((other) => keyOf(other, last) === keyOf(row, last)) < k);
  if (twice) throw badTable(`has several rows for ${rowText(twice, last)}. Keep one.`);
  const wanted = [subject, sample, file].filter((name) => name !== undefined);
  throw badTable(
    `has no column ${listed(wanted.map(quoted), "or")} to join it to the points by. Name that column alike in both files.`,
  );
}

/** Without its ending, and with a slash in front, so that only whole names match. */
const stemOf = (path: string): string =>
  `/${path.replaceAll("\\", "/").replace(/^(\.?\/)+|(\.[a-z]\w{1,7})?(\.gz)?$/gi, "")}`;

/** The table may name a file with fewer or more of its folders, and without its ending. The fullest match wins. */
export function withListedFiles(samples: readonly Described[], { rows }: SubjectTable, column: string): Described[] {
  const stems = rows
    .map((row) => ({ name: row[column], stem: stemOf(row[column]) }))
    .sort((a, b) => b.stem.length - a.stem.length);
  const takenBy = new Map<string, string>();
  return samples.map(({ loaded, values }) => {
    const [path, own] = [values[column], stemOf(values[column])];
    const within = stems.filter(({ stem }) => stem.endsWith(own));
    const { name = path } =
      stems.find((each) => each.name === path) ??
      stems.find(({ stem }) => own.endsWith(stem)) ??
      (within.length === 1 ? within[0] : {});
    const other = takenBy.get(name) ?? takenBy.set(name, path).get(name);
    if (other !== path)
      throw badTable(
        `has one row, ${quoted(name)}, for both ${quoted(other)} and ${quoted(path)}. Give each a row, with its folder.`,
      );
    return { loaded, values: { ...values, [column]: name } };
  });
}

function checkAgreement({ loaded, values }: Described, row: Values): void {
  const areAlike = (a: string, b: string): boolean => {
    const numbers = numbersOf([a, b]);
    return a === b || (numbers !== undefined && numbers[0] === numbers[1]);
  };
  const odd = Object.keys(row).find(
    (name) => name in values && !isMissingLabel(values[name]) && !areAlike(values[name], row[name]),
  );
  if (odd === undefined) return;
  throw badTable(
    `gives sample ${quoted(loaded.name)} the ${quoted(odd)} ${quoted(row[odd])}, and its points have ${quoted(values[odd])}. Correct one, or rename the column in the table and name that.`,
  );
}

/** Adds each sample's row to its values. A row that no sample has becomes a sample without points. */
export function joined(samples: readonly Described[], table: SubjectTable, keys: readonly string[]): Described[] {
  const rows = new Map(table.rows.map((row) => [keyOf(row, keys), row]));
  const unused = new Map(rows);
  const found = samples.map((sample): Described => {
    const { loaded, values } = sample;
    const row = rows.get(keyOf(values, keys));
    unused.delete(keyOf(values, keys));
    if ("pattern" in loaded) {
      if (!row)
        throw badTable(`has no row for ${rowText(values, keys)}. Add one, or leave those points out with --where.`);
      checkAgreement(sample, row);
    }
    return { loaded, values: { ...values, ...row } };
  });
  const error = new PpstatError("too-few-points", "A row of the table of subjects has no points.");
  const absent = [...unused.values()].map((values): Described => {
    const own = keys.map((name) => values[name]);
    return { loaded: { name: own.join(" / "), values: own, rows: 0, error }, values };
  });
  return [...found, ...absent];
}
