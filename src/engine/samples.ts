// The kind of data that is many patterns, each from some subject in some group.
import { PpstatError } from "../core/errors.js";
import { isRecord } from "../core/records.js";
import { quoted } from "../core/words.js";
import { checkPattern, type Pattern } from "../geometry/pattern.js";
import { arePointRecords } from "../geometry/point-records.js";
import type { Domain } from "./analysis.js";

export interface Sample {
  readonly pattern: Pattern;
  readonly group: string | number;
  /** What it was taken from, such as an animal. The default is a subject of its own. */
  readonly subject?: string | number | undefined;
  /** For messages and results. The default is its number. */
  readonly name?: string | undefined;
  /** Subjects are compared only within a block, such as a batch or a litter. */
  readonly block?: string | number | undefined;
  /** What else is known of its subject and must be allowed for: numbers such as an age, or labels such as a sex. */
  readonly covariates?: Readonly<Record<string, string | number>> | undefined;
}

/** A sample of which no pattern could be made. One with too few points is reported, and any other is an error. */
export interface UnreadSample {
  readonly name: string;
  readonly error: PpstatError;
}

export type Samples = readonly (Sample | UnreadSample)[];

const isLabel = (value: unknown): boolean => (typeof value === "string" && value !== "") || Number.isFinite(value);

function acceptSample(given: unknown, index: number): Sample | UnreadSample {
  const { pattern, group, subject, name, error, ...about } = Object(given) as Sample & Partial<UnreadSample>;
  const [block, covariates] = [about.block ?? undefined, about.covariates ?? undefined];
  const shown = name ?? String(index + 1);
  if (!pattern && error instanceof PpstatError) {
    if (error.code === "too-few-points") return { name: shown, error };
    throw new PpstatError(error.code, `Sample ${quoted(shown)}: ${error.message}`);
  }
  checkPattern(pattern);
  const refuse = (problem: string): never => {
    throw new PpstatError("invalid-points", `Sample ${quoted(shown)} has ${problem}`);
  };
  if (covariates !== undefined && !isRecord(covariates))
    refuse(`the covariates ${quoted(covariates)}. Give them by name, as in { age: 61 }.`);
  const labels: [string, unknown][] = [
    ["group", group],
    ...Object.entries({ subject, block }).filter(([, label]) => label !== undefined),
    ...Object.entries(covariates ?? {}).map(([key, value]): [string, unknown] => [
      `covariate ${quoted(key)} as`,
      value,
    ]),
  ];
  for (const [role, label] of labels)
    if (!isLabel(label)) refuse(`the ${role} ${quoted(label)}. Give a name or a number.`);
  return { pattern, group, subject, name, block, covariates };
}

/** What was read by a list of columns has only their values. The first is taken as the group, and the second as the subject. */
function withListedRoles(given: readonly unknown[]): readonly unknown[] {
  const isUnnamed = (each: unknown): each is { values: string[] } =>
    isRecord(each) && !("group" in each) && Array.isArray(each.values) && each.values.length >= 2;
  if (!given.every(isUnnamed)) return given;
  const distinct = (column: number): number =>
    new Set(given.map(({ values }) => `${values[0]}\0${values[column]}`)).size;
  const isEachAlone = distinct(1) === given.length;
  if (given.some(({ values }) => values.length > 2) && isEachAlone && distinct(2) < given.length)
    throw new PpstatError(
      "invalid-points",
      "The third column of these samples may be their subject. Name the columns' roles, as in readSamples(file, { group, subject, sample }).",
    );
  return given.map((each) => ({ ...each, group: each.values[0], subject: each.values[1] }));
}

export const SAMPLES: Domain<Samples> = {
  takes: "samples",
  accept(given) {
    if (arePointRecords(given) && "x" in given[0] && !("pattern" in given[0]))
      throw new PpstatError(
        "invalid-points",
        "Give a list of { pattern, group, subject }, and make each sample's pattern with pattern(points, window).",
      );
    if (Array.isArray(given)) return Array.from(withListedRoles(given), acceptSample);
    throw new PpstatError("invalid-points", `Give a list of { pattern, group, subject }, not ${quoted(given)}.`);
  },
  withPatterns: (samples, change) =>
    samples.map((sample) => ("pattern" in sample ? { ...sample, pattern: change(sample.pattern) } : sample)),
};
