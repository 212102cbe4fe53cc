// Samples, the subjects that they come from, and the groups, blocks and covariates of those.
import { PpstatError, type Warning } from "../../core/errors.js";
import { notOneOf, OptionError } from "../../core/options.js";
import { counted, figure, listed, quoted, someListed } from "../../core/words.js";
import type { Sample } from "../../engine/samples.js";
import { numbersOf } from "../../geometry/marks.js";
import type { ComparedSubject } from "./details.js";
import type { Resolved } from "./options.js";

/** A sample's labels as text, with its defaults filled in. */
export interface NamedSample {
  readonly name: string;
  readonly group: string;
  readonly subject: string;
  readonly n: number;
}

/** A row is a subject, or in a paired design one condition of a subject. */
export interface GroupDesign {
  /** In order of their blocks, and then by name, so that the order of the samples changes nothing. */
  readonly rows: readonly ComparedSubject[];
  readonly rowOfSample: readonly number[];
  readonly blockEnds: readonly number[];
  /** In order of appearance. For a number they are the thirds of its range. */
  readonly groups: readonly string[];
  /** A column of values for each number and each label but the first, without those that no block varies in. */
  readonly covariates: readonly (readonly number[])[];
  /** Each row's number, in place of groups. */
  readonly numbers: readonly number[] | undefined;
  /** The places in `groups` of every two, with the baseline first. Empty for a number. */
  readonly contrasts: readonly (readonly [number, number])[];
  /**
   * Whether every block has as many rows of each group, the groups are sampled alike, and nothing else is fitted. Only then
   * are permutations proof against unequal variances.
   */
  readonly isBalanced: boolean;
  readonly warnings: readonly Warning[];
}

export function named({ pattern, group, subject, name }: Sample, index: number): NamedSample {
  return {
    name: name ?? String(index + 1),
    group: String(group),
    subject: subject === undefined ? `sample ${index + 1}` : String(subject),
    n: pattern.n,
  };
}

const badDesign = (message: string): PpstatError => new PpstatError("invalid-points", message);

/** Numbers come first, by their value. Other labels are alphabetical, with the digits in them by value. */
function byName(a: string, b: string): number {
  const valueOf = (label: string): number => (Number.isFinite(Number(label)) ? Number(label) : Number.MAX_VALUE);
  const padded = (label: string): string => label.replace(/\d+/g, (digits) => digits.padStart(20, "0"));
  const inOrder = (first: string, second: string): number => (first < second ? -1 : Number(first > second));
  return valueOf(a) - valueOf(b) || inOrder(padded(a), padded(b)) || inOrder(a, b);
}

/** What orders a sample's subject, whatever its place in the list. */
export function sortingName({ subject, name }: Sample, index: number): string {
  return String(subject ?? name ?? index + 1);
}

/** Says so if a fault may come from one label spelled in two ways. */
function caseHint(labels: readonly string[]): string | undefined {
  const folded = labels.map((label) => label.trim().toLowerCase());
  const twin = folded.findIndex((label, k) => folded.indexOf(label) < k);
  if (twin < 0) return undefined;
  return `${quoted(labels[twin])} differs from ${quoted(labels[folded.indexOf(folded[twin])])} only in letter case. If they are one group, spell them alike.`;
}

export function inTwoGroups(subject: string, groups: readonly string[]): PpstatError {
  const remedy =
    caseHint(groups) ??
    "If those are two subjects, name them apart. If one was seen under both conditions, the design is paired (--paired).";
  return badDesign(`Subject ${quoted(subject)} is in both ${listed(groups.map(quoted))}. ${remedy}`);
}

/** `sizes` are the groups' numbers of subjects, which `qualifier` may describe. */
export function checkGroupSizes(groups: readonly string[], sizes: readonly number[], qualifier = ""): void {
  const small = sizes.findIndex((size) => size < 2);
  if (groups.length >= 2 && small < 0) return;
  const problem =
    groups.length < 2
      ? `there ${groups.length === 1 ? `is only ${quoted(groups[0])}` : "are none"}`
      : `${quoted(groups[small])} has ${sizes[small]}${qualifier}`;
  const areNumbers = groups.length > 3 && numbersOf(groups) !== undefined;
  const remedy =
    caseHint(groups) ??
    (qualifier
      ? "Check the groups, or lower fewestPoints."
      : `Check the groups${areNumbers ? "; if they are amounts, such as ages, set numeric (--numeric)" : ""}.`);
  throw new PpstatError(
    "too-few-points",
    `The test needs two groups of at least two subjects each, and ${problem}. ${remedy}`,
  );
}

function checkAlike(row: ComparedSubject, other: Pick<ComparedSubject, "block" | "covariates">): void {
  const names = Object.keys({ ...row.covariates, ...other.covariates });
  const odd = names.find((name) => row.covariates?.[name] !== other.covariates?.[name]);
  if (odd === undefined && row.block === other.block) return;
  const [what, values] =
    odd === undefined
      ? ["block", [row.block, other.block]]
      : [quoted(odd), [row.covariates?.[odd], other.covariates?.[odd]]];
  throw badDesign(
    `The samples of subject ${quoted(row.subject)} differ in their ${what}: ${listed(values.map(quoted))}. ` +
      "A subject's samples are pooled, so give it one value, or keep only the samples with one.",
  );
}

/** A row for each subject and group, in order of appearance, and the row of each sample. */
function pooledRows(samples: readonly Sample[], names: readonly NamedSample[], isPaired: boolean): ComparedSubject[] {
  const rows = new Map<string, ComparedSubject>();
  return samples.map(({ block, covariates }, index) => {
    const { subject, group, n } = names[index];
    const about = {
      ...(block !== undefined && { block: String(block) }),
      ...(covariates && { covariates: { ...covariates } }),
    };
    const key = isPaired ? `${subject}\0${group}` : subject;
    const row = rows.get(key) ?? { subject, group, curve: group, ...about, samples: 0, n: 0 };
    if (row.group !== group) throw inTwoGroups(subject, [row.group, group]);
    checkAlike(row, about);
    rows.set(key, Object.assign(row, { samples: row.samples + 1, n: row.n + n }));
    return row;
  });
}

function checkKnown(rows: readonly ComparedSubject[], what: string, values: readonly unknown[]): void {
  const unknown = values.indexOf(undefined);
  if (unknown >= 0 && values.some((value) => value !== undefined))
    throw badDesign(`Subject ${quoted(rows[unknown].subject)} has no ${what}. Give it one, or leave the subject out.`);
}

function centred(values: readonly number[]): number[] {
  const mean = values.reduce((sum, value) => sum + value, 0) / values.length;
  return values.map((value) => value - mean);
}

function indicators(labels: readonly unknown[]): number[][] {
  return [...new Set(labels)].slice(1).map((level) => labels.map((label) => Number(label === level)));
}

function covariateColumns(rows: readonly ComparedSubject[]): number[][] {
  const names = [...new Set(rows.flatMap(({ covariates }) => Object.keys(covariates ?? {})))].sort();
  return names.flatMap((name) => {
    const values = rows.map(({ covariates }) => covariates?.[name]);
    checkKnown(rows, quoted(name), values);
    const [number, word] = ["number", "string"].map((kind) => values.find((value) => typeof value === kind));
    if (number !== undefined && word !== undefined)
      throw badDesign(
        `The covariate ${quoted(name)} has both numbers and labels, such as ${quoted(number)} and ${quoted(word)}. Make it one or the other.`,
      );
    return word === undefined ? [centred(values as number[])] : indicators(values);
  });
}

function numbersIn(rows: readonly ComparedSubject[]): number[] {
  const numbers = rows.map(({ group }) => numbersOf([group])?.[0] ?? NaN);
  const word = numbers.findIndex(Number.isNaN);
  if (word >= 0)
    throw new OptionError(
      ["numeric"],
      `needs a number for each group, not ${quoted(rows[word].group)}. Correct it, or leave this out.`,
    );
  if (rows.length < 4 || new Set(numbers).size < 2)
    throw new PpstatError(
      "too-few-points",
      "A slope needs at least four subjects, and two different numbers. Check the groups.",
    );
  return numbers;
}

/** Names the third of the numbers that each lies in, with ties kept together. The names come in ascending order too. */
function thirdsOf(numbers: readonly number[]): { labels: string[]; groups: string[] } {
  const sorted = numbers.toSorted((a, b) => a - b);
  const thirdOf = (value: number): number =>
    Math.floor((3 * (sorted.indexOf(value) + sorted.lastIndexOf(value) + 1)) / (2 * sorted.length));
  const thirds = sorted.map(thirdOf);
  const nameOf = (third: number): string => {
    const [least, most] = [sorted[thirds.indexOf(third)], sorted[thirds.lastIndexOf(third)]];
    return least === most ? figure(least, 12) : `${figure(least, 12)} to ${figure(most, 12)}`;
  };
  return { labels: numbers.map((value) => nameOf(thirdOf(value))), groups: [...new Set(thirds)].map(nameOf) };
}

const LIKE_A_CONTROL =
  /^(control|ctrl|before|pre$|pre\W?(treatment|therapy|op)|baseline|healthy|normal|untreated|placebo|vehicle|sham|wt|wild|non)s?(?![a-z])/i;

function contrastsOf(groups: readonly string[], baseline: Resolved["baseline"]): [number, number][] {
  if (baseline !== undefined && !groups.includes(String(baseline)))
    throw new OptionError(["baseline"], notOneOf(groups, String(baseline)));
  const sorted = groups.toSorted(byName);
  const first = String(baseline ?? sorted.find((group) => LIKE_A_CONTROL.test(group)) ?? sorted[0]);
  const order = [first, ...sorted.filter((group) => group !== first)].map((group) => groups.indexOf(group));
  return order.flatMap((a, k) => order.slice(k + 1).map((b): [number, number] => [a, b]));
}

/** About the rows of blocks that hold one group only, and so say nothing of how groups differ. */
function loneWarnings(blocks: readonly (readonly ComparedSubject[])[], isPaired: boolean): Warning[] {
  const lone = blocks.filter((rows) => rows.every(({ group }) => group === rows[0].group));
  if (lone.length === blocks.length) {
    throw isPaired
      ? new OptionError(
          ["paired"],
          "needs subjects that are in more than one group, and none is. Name the subjects (--subject) alike in every group.",
        )
      : badDesign(
          "No block holds more than one group, so a difference between groups cannot be told from one between blocks. Leave the blocks out only if they cannot matter.",
        );
  }
  const names = someListed(
    lone.map(([{ subject, block }]) => quoted(isPaired ? subject : block)),
    8,
  );
  const message = `${counted(lone.length, isPaired ? "subject" : "block")} ${lone.length === 1 ? "has" : "have"} only one group, and so no part in the differences: ${names}.`;
  return lone.length > 0 ? [{ code: "unpaired-subjects", message }] : [];
}

/** A paired design has several rows for each. */
export function subjectCountOf(rows: readonly ComparedSubject[]): number {
  return new Set(rows.map(({ subject }) => subject)).size;
}

export function blocksOf<Row>(rows: readonly Row[], blockEnds: readonly number[]): Row[][] {
  return blockEnds.map((end, k) => rows.slice(blockEnds[k - 1] ?? 0, end));
}

export function designOf(samples: readonly Sample[], names: readonly NamedSample[], options: Resolved): GroupDesign {
  const { paired = false, numeric = false } = options;
  const ofSamples = pooledRows(samples, names, paired);
  const blockOf = ({ subject, block }: ComparedSubject): string => (paired ? subject : (block ?? ""));
  const sorting = new Map(ofSamples.map((row, k) => [row, sortingName(samples[k], k)]));
  const rows = [...new Set(ofSamples)].sort(
    (a, b) => byName(blockOf(a), blockOf(b)) || byName(a.group, b.group) || byName(sorting.get(a)!, sorting.get(b)!),
  );
  const batches = rows.map(({ block }) => block);
  checkKnown(rows, "block", batches);
  const numbers = numeric ? numbersIn(rows) : undefined;
  const thirds = numbers && thirdsOf(numbers);
  if (thirds) rows.forEach((row, k) => (row.curve = thirds.labels[k]));
  const groups = thirds?.groups ?? [...new Set(names.map(({ group }) => group))];
  if (!numeric)
    checkGroupSizes(
      groups,
      groups.map((name) => rows.filter(({ group }) => group === name).length),
    );

  const blockEnds = rows.flatMap((row, k) =>
    k + 1 < rows.length && blockOf(rows[k + 1]) === blockOf(row) ? [] : k + 1,
  );
  // A subject is its own block in a paired design, so there the blocks that were given are one more covariate.
  const columns = [...covariateColumns(rows), ...(paired ? indicators(batches) : [])];
  const varies = (column: readonly number[]): boolean =>
    blocksOf(column, blockEnds).some((values) => values.some((value) => value !== values[0]));
  const covariates = columns.filter(varies);
  const isEven = (block: readonly ComparedSubject[]): boolean =>
    new Set(groups.map((name) => block.filter(({ group }) => group === name).length)).size === 1;
  const places = new Map(rows.map((row, k) => [row, k]));
  return {
    rows,
    rowOfSample: ofSamples.map((row) => places.get(row)!),
    blockEnds,
    groups,
    covariates,
    isBalanced: !numeric && covariates.length === 0 && blocksOf(rows, blockEnds).every(isEven),
    numbers: numbers && centred(numbers),
    contrasts: numeric ? [] : contrastsOf(groups, options.baseline),
    warnings: loneWarnings(blocksOf(rows, blockEnds), paired),
  };
}

/** A group with this many times another's samples has steadier subjects. */
const UNEVEN_SAMPLING = 1.5;

/** The design is no longer balanced if one group has many more of the pieces that are measured. */
export function asSampled(design: GroupDesign, pieces: readonly { sample: number }[]): GroupDesign {
  const { groups, rows, rowOfSample, isBalanced } = design;
  const counts = groups.map((name) => pieces.filter(({ sample }) => rows[rowOfSample[sample]].curve === name).length);
  return { ...design, isBalanced: isBalanced && Math.max(...counts) < UNEVEN_SAMPLING * Math.min(...counts) };
}
