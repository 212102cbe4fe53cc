// Samples with the group, subject, block and covariates that a file's columns, or a table of subjects, give them.
import * as z from "zod/mini";
import { PpstatError, type Warning } from "../core/errors.js";
import { either, fields, OptionError, parseOptions, text } from "../core/options.js";
import { quoted } from "../core/words.js";
import type { Sample } from "../engine/samples.js";
import { numbersOf } from "../geometry/marks.js";
import type { Input } from "./open.js";
import { columnsBehind, readGroups, type LoadedGroup, type ReadOptionsIn } from "./read-pattern.js";
import { joined, joiningColumns, withListedFiles, type Described, type Values } from "./subject-join.js";
import { readSubjectTable } from "./subject-table.js";
import { MissingColumn } from "./tables/columns.js";
import { isMissingLabel } from "./tables/labels.js";
import { namesSubjects } from "./tables/sample-columns.js";

/** The columns that lay out a comparison of groups. */
export type SampleColumns = {
  /** Says which group a sample is in, such as its treatment. */
  group: string;
  /** Says which animal, patient or site a sample is from. The default is one of its own. */
  subject?: string | undefined;
  /** Tells images or plots apart. */
  sample?: string | undefined;
  /** Subjects are compared only within a block, such as a batch. */
  block?: string | undefined;
  /** Covariates of the subjects to allow for. "classes:site" takes a column of numbers as labels. */
  given?: string | readonly string[] | undefined;
  /** A table with a row for each subject or sample. It may hold any of the other columns. */
  subjects?: Input | undefined;
};

/** What `groupTest` takes. One that has no pattern says why. */
export type LoadedSample = LoadedGroup & Omit<Sample, "pattern" | "name">;

/** Reads samples that are told apart by some columns. With several files, their values begin with that of "file". */
export type SampleReader = (by: readonly string[]) => Promise<readonly LoadedGroup[]>;

const FILE = "file";

function parseColumns({ subjects, ...names }: Partial<SampleColumns>, areFiles: boolean) {
  const name = z.optional(text());
  const given = z.optional(either("a column's name, or a list of them", text(), z.array(text())));
  const parsed = parseOptions(
    fields({ group: name, subject: name, sample: name, block: name, given, subjects: z.optional(z.never()) }),
    names,
  );
  const { group, subject, sample, block } = parsed;
  if (group === undefined)
    throw new OptionError(["group"], "is missing. Name the column that says which group a sample is in.");
  if ((sample ?? subject) === undefined && !areFiles)
    throw new OptionError(["sample"], "is missing. Name the column that tells images or plots apart.");
  const covariates = [parsed.given ?? []]
    .flat()
    .map((each) => ({ column: each.replace(/^classes:/, ""), areClasses: each.startsWith("classes:") }));
  if ([block, ...covariates.map(({ column }) => column)].includes(group))
    throw new OptionError(
      [block === group ? "block" : "given"],
      `names ${quoted(group)}, which is the groups' own column. Leave it out.`,
    );
  return { group, subject, sample, block, covariates, subjects };
}

type Columns = ReturnType<typeof parseColumns>;

const distinct = (names: readonly (string | undefined)[]): string[] => [
  ...new Set(names.filter((name) => name !== undefined)),
];

/** A column that varies within a sample would have cut it into several. */
function checkUncut(samples: readonly Described[], identity: readonly string[], describing: readonly string[]): void {
  const seen = new Map<string, Values>();
  for (const { loaded, values } of samples) {
    const key = identity.map((name) => values[name]).join("\0");
    const other = seen.get(key) ?? seen.set(key, values).get(key)!;
    const odd = describing.find((name) => other[name] !== values[name]);
    if (odd === undefined) continue;
    throw new PpstatError(
      "invalid-points",
      `Column ${quoted(odd)} is both ${quoted(other[odd])} and ${quoted(values[odd])} in sample ${quoted(loaded.name)}. A block or a covariate must have one value for each subject.`,
    );
  }
}

function withRoles(samples: readonly Described[], { group, subject, block, covariates }: Columns): LoadedSample[] {
  const read = samples.filter(({ loaded }) => "pattern" in loaded);
  const needed = distinct([group, subject, block, ...covariates.map(({ column }) => column)]);
  for (const { loaded, values } of read) {
    const unknown = needed.find((name) => isMissingLabel(values[name]));
    if (unknown === undefined) continue;
    throw new PpstatError(
      "invalid-points",
      `Sample ${quoted(loaded.name)} has no value of ${quoted(unknown)}. Fill it in, or leave those points out with --where.`,
    );
  }
  const areNumbers = covariates.map(({ column, areClasses }) => {
    const labels = read.map(({ values }) => values[column]);
    const words = distinct(labels.filter((label) => !numbersOf([label])));
    // One slip would otherwise turn every age into a class of its own.
    if (!areClasses && words.length > 0 && distinct(labels).length > 2 * words.length + 1)
      throw new OptionError(
        ["given"],
        `${quoted(column)} holds numbers, and also ${quoted(words[0])}. Correct that, or write classes:${column} if they are labels.`,
        "invalid-file",
      );
    return !areClasses && words.length === 0;
  });
  return samples.map(({ loaded, values }) => {
    const known = covariates.map(({ column }, k) => [
      column,
      (areNumbers[k] ? numbersOf([values[column] ?? null])?.[0] : undefined) ?? values[column],
    ]);
    return {
      ...loaded,
      group: values[group] ?? "",
      ...(subject !== undefined && { subject: values[subject] }),
      ...(block !== undefined && { block: values[block] }),
      ...(known.length > 0 && { covariates: Object.fromEntries(known) }),
    };
  });
}

/** A reader blames `by` for any column that it lacks. This blames the option that named the column. */
function blamed(error: unknown, { group, subject, sample, block, covariates }: Columns): unknown {
  if (!(error instanceof MissingColumn) || error.path[0] !== "by") return error;
  const roles = [
    ...Object.entries({ group, subject, sample, block }),
    ...covariates.map(({ column }) => ["given", column]),
  ];
  const [role] = roles.find(([, name]) => name === error.column) ?? [];
  return role === undefined ? error : new OptionError([role], error.problem, error.code);
}

/** `unused` are the file's columns that the design does not name. */
function subjectWarnings(unused: readonly string[]): Warning[] {
  const name = unused.find(namesSubjects);
  const message =
    `Every sample counts as a subject of its own, but the file has a column ${quoted(name)}. If several samples come from one, ` +
    "name that column as the subject (--subject), or the p-values are far too small.";
  return name === undefined ? [] : [{ code: "maybe-subjects", message }];
}

export async function readDesigned(
  given: Partial<SampleColumns>,
  read: SampleReader,
  areFiles = false,
): Promise<LoadedSample[]> {
  const columns = parseColumns(given, areFiles);
  const { group, subject, sample, block, covariates, subjects } = columns;
  // The group is among these so that images with one name in two groups stay apart.
  const naming = distinct([group, subject, sample]);
  const describing = distinct([block, ...covariates.map(({ column }) => column)]).filter(
    (name) => !naming.includes(name),
  );
  const first = areFiles ? [FILE] : [];
  const table =
    subjects === undefined ? undefined : await readSubjectTable(subjects, [...first, ...naming, ...describing]);
  const keys = table ? joiningColumns(table, { file: first[0], group, subject, sample }) : [];

  async function readWith(isOfPoints: (name: string) => boolean): Promise<Described[]> {
    const [identity, further] = [naming.filter(isOfPoints), describing.filter(isOfPoints)];
    const loaded = await read([...identity, ...further]).catch((error: unknown) =>
      Promise.reject(blamed(error, columns)),
    );
    const samples = loaded.map((each): Described => {
      const own = each.values.slice(0, first.length + identity.length);
      const values = Object.fromEntries(
        [...first, ...identity, ...further].map((name, k) => [name, each.values[k] ?? ""]),
      );
      return { loaded: { ...each, name: own.join(" / "), values: own }, values };
    });
    checkUncut(samples, [...first, ...identity], further);
    return samples;
  }

  const isNeeded = (name: string): boolean => keys.includes(name) || !table?.columns.includes(name);
  let samples = await readWith(isNeeded);
  const ofFiles = samples.flatMap(({ loaded }) => ("pattern" in loaded ? [columnsBehind(loaded.pattern)] : []));
  const isShared = (name: string): boolean => ofFiles.length > 0 && ofFiles.every((own) => own.includes(name));
  // A column that both files have may tell samples apart, and must agree.
  if ([...naming, ...describing].some((name) => !isNeeded(name) && isShared(name)))
    samples = await readWith((name) => isNeeded(name) || isShared(name));
  if (table && areFiles && keys.includes(FILE)) samples = withListedFiles(samples, table, FILE);
  const unused = ofFiles[0]?.filter((name) => !naming.includes(name)) ?? [];
  const warnings = [...(table?.warnings ?? []), ...(subject === undefined ? subjectWarnings(unused) : [])];
  return withRoles(table ? joined(samples, table, keys) : samples, columns).map((each) =>
    "pattern" in each
      ? { ...each, pattern: Object.freeze({ ...each.pattern, warnings: [...each.pattern.warnings, ...warnings] }) }
      : each,
  );
}

/**
 * The samples that `groupTest` takes, from the columns that say what each is. One that cannot be made does not stop the others.
 *
 * @example
 * const text = "x,y,diet,mouse\n1,2,fat,m1\n5,7,fat,m1\n8,3,lean,m2";
 * const samples = await readSamples(text, { group: "diet", subject: "mouse" }, { window: rectangle(0, 0, 10, 10) });
 */
export function readSamples<Use extends string = "call">(
  input: Input,
  columns: SampleColumns,
  options?: ReadOptionsIn<Use>,
): Promise<LoadedSample[]> {
  return readDesigned(columns ?? {}, (by) => readGroups(input, by, options));
}
