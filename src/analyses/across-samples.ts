// One test on each group of a file, with p-values adjusted across the groups.
import type { ErrorCode } from "../core/errors.js";
import type { TestResult } from "../engine/result.js";
import { holmAdjusted } from "../inference/combine.js";
import { rejects } from "../inference/p-values.js";
import type { Diagnosis } from "../methods/diagnosis/diagnose.js";
import { questionsIn, type QuestionName } from "../methods/diagnosis/questions.js";
import { effectSizeOf } from "../methods/effect-size.js";
import { hasShape } from "../methods/shapes.js";
import type { SummaryFunction } from "./curve.js";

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

function adjusted(pValues: readonly (number | null)[]): (number | null)[] {
  const known = holmAdjusted(pValues.filter((each) => each !== null));
  return pValues.map((each) => (each === null ? null : (known.shift() ?? null)));
}

export function questionsOf(outcomes: readonly GroupOutcome[]): QuestionName[] {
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
