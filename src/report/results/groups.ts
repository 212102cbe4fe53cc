// One test on each group of a file, with p-values adjusted across the groups.
import { distinctWarnings, type ErrorCode, type Warning } from "../../core/errors.js";
import { counted, figure, percent } from "../../core/words.js";
import { holmAdjusted } from "../../inference/combine.js";
import { rejects } from "../../inference/p-values.js";
import type { TestResult } from "../../engine/test.js";
import type { Diagnosis } from "../../methods/diagnosis/diagnose.js";
import { questionsIn, type QuestionName } from "../../methods/diagnosis/questions.js";
import { warningsOfSamples } from "../../methods/groups/samples.js";
import type { SummaryFunction } from "../../analyses/curve.js";
import { pValueText, type Section } from "./sections.js";
import { hasShape } from "./shapes.js";
import { effectSizeOf } from "./tidy.js";

export interface GroupOutcome {
  group: string;
  /** In each of the columns that tell the groups apart. */
  values: string[];
  /** Its number of points. */
  n: number;
  /** Null if the group could not be tested; `error` then says why. */
  result: TestResult | null;
  error: { code: ErrorCode; message: string } | null;
}

export interface GroupedResult {
  formatVersion: 1;
  by: string;
  columns: string[];
  adjustment: "holm";
  groups: (GroupOutcome & {
    effectSize: number | null;
    adjustedPValue: number | null;
    /** By the adjusted p-value. */
    reject: boolean;
    /** For a diagnosis, that of each question. */
    adjustedPValues: Record<string, number | null>;
  })[];
}

/** One function of each group. */
export interface GroupedCurves extends Pick<GroupedResult, "formatVersion" | "by" | "columns"> {
  groups: (Omit<GroupOutcome, "result"> & { result: SummaryFunction | null })[];
}

export function groupLabel(name: string): string {
  return name === "" ? "(blank)" : name;
}

function adjusted(pValues: readonly (number | null)[]): (number | null)[] {
  const known = holmAdjusted(pValues.filter((each) => each !== null));
  return pValues.map((each) => (each === null ? null : (known.shift() ?? null)));
}

function questionsOf(outcomes: readonly GroupOutcome[]): QuestionName[] {
  return questionsIn(outcomes.find(({ result }) => result && hasShape(result, "answers"))?.result ?? {});
}

export function adjustAcross(columns: readonly string[], outcomes: readonly GroupOutcome[]): GroupedResult {
  const overall = adjusted(outcomes.map(({ result }) => result?.pValue ?? null));
  const byQuestion = questionsOf(outcomes).map(
    (name) =>
      [name, adjusted(outcomes.map(({ result }) => (result as Diagnosis | null)?.[name].pValue ?? null))] as const,
  );
  const groups = outcomes.map(({ group, values, n, result, error }, k) => ({
    group,
    values,
    n,
    effectSize: result && effectSizeOf(result),
    adjustedPValue: overall[k],
    reject: result !== null && rejects(overall[k] ?? 1, result.options.level),
    adjustedPValues: Object.fromEntries(byQuestion.map(([name, values]) => [name, values[k]])),
    result,
    error,
  }));
  return { formatVersion: 1, by: columns.join(", "), columns: [...columns], adjustment: "holm", groups };
}

export function groupWarnings({ groups }: GroupedResult | GroupedCurves): Warning[] {
  const tested = groups.flatMap(({ group, result }) =>
    result ? [{ name: groupLabel(group), warnings: result.warnings, result }] : [],
  );
  const warnings = warningsOfSamples(tested);
  const first = tested[0].result;
  if (!("test" in first)) return warnings;
  if (first.monteCarloError > 0 && (2 * tested.length) / (first.options.simulations + 1) > first.options.level) {
    const message = `With ${counted(tested.length, "group")}, adjusted p-values may be unable to reach the level. Use at least ${Math.ceil((2 * tested.length) / first.options.level)} simulations.`;
    warnings.push({ code: "too-few-simulations", message });
  }
  return distinctWarnings(warnings);
}

export function groupSections({ by, groups }: GroupedResult): Section[] {
  const { level, seed } = groups.flatMap(({ result }) => result ?? [])[0].options;
  const questions = questionsOf(groups);
  const marked = (pValue: number | null): string =>
    `${pValueText(pValue)}${pValue !== null && rejects(pValue, level) ? " *" : ""}`;
  const rows = groups.flatMap(({ group, result, effectSize, adjustedPValue, adjustedPValues }) => {
    if (!result) return [];
    const values =
      questions.length > 0
        ? questions.map((name) => marked(adjustedPValues[name]))
        : [
            effectSize === null ? "" : `${effectSize < 0 ? "" : "+"}${figure(effectSize, 2)}`,
            pValueText(result.pValue),
            marked(adjustedPValue),
          ];
    return [[groupLabel(group), String(result.n), ...values]];
  });
  return [
    {
      heading: `P-values adjusted across groups by Holm's method; * is rejected at the ${percent(level)} level (seed ${seed})`,
      header: [by, "Points", ...(questions.length > 0 ? questions : ["Effect", "Its own p", "Adjusted p"])],
      rows,
    },
    {
      heading: "Groups that could not be tested",
      rows: groups.flatMap(({ group, n, error }) =>
        error ? [[groupLabel(group), counted(n, "point"), error.message]] : [],
      ),
    },
  ].filter((section) => section.rows.length > 0);
}
