// What a reader is shown of a result, apart from how it is drawn.
import { counted, figure, percent, quoted } from "../core/words.js";
import type { Pattern } from "../geometry/pattern.js";
import type { Source } from "../io/read-pattern.js";
import type { TestDefinition, TestResult } from "../methods/definition.js";
import type { Answer } from "../methods/diagnosis/diagnose.js";
import { QUESTIONS } from "../methods/diagnosis/questions.js";
import type { Summary } from "../methods/summary/estimator.js";
import { TEST_NAMES, testNamed, type TestName } from "../methods/table.js";
import { ABOUT_USER_TESTS } from "../methods/user-test.js";
import { hasShape } from "./shapes.js";

export interface Section {
  heading?: string;
  header?: string[];
  rows: string[][];
}

/** What was analysed, and from where if it came from a file. */
export function describePattern({ n, window, source }: Pattern & { source?: Source }): string[] {
  const range = (low: number, high: number): string => `[${figure(low, 9)}, ${figure(high, 9)}]`;
  const isRectangle = window.kind === "rectangle";
  const shape = isRectangle
    ? `the rectangle ${range(window.xmin, window.xmax)} × ${range(window.ymin, window.ymax)}`
    : `a polygon of area ${figure(window.area, 6)}`;
  const what = `${counted(n, "point")} in ${shape}${source?.unit ? ` ${source.unit}${isRectangle ? "" : "²"}` : ""}`;
  if (!source) return [what];
  const columns = source.x === "geometry x" ? "" : `, columns ${quoted(source.x)} and ${quoted(source.y)}`;
  const others = source.unselected > 0 ? `; ${counted(source.unselected, "other row")} not selected` : "";
  return [what, `Read from ${source.name ?? "a file"} (${source.format})${columns}${others}`];
}

export function pValueText(pValue: number | null): string {
  return pValue === null ? "none" : figure(pValue, 3);
}

function evidenceOf({ pValue, monteCarloError }: Pick<Answer, "pValue" | "monteCarloError">): string {
  return `p = ${pValueText(pValue)}${monteCarloError > 0 ? ` ± ${figure(monteCarloError, 1)} from simulation` : ""}`;
}

export function aboutTest({ test }: TestResult): Pick<TestDefinition, "title" | "question"> & Partial<TestDefinition> {
  return TEST_NAMES.includes(test as TestName) ? testNamed(test as TestName) : ABOUT_USER_TESTS;
}

export function hasNullModel({ options }: TestResult): boolean {
  return "nullModel" in options && options.nullModel !== "random";
}

/** What one simulation is called. */
export function nullPatterns(result: TestResult): string {
  return hasNullModel(result) ? "model pattern" : "random pattern";
}

/** Which of ppstat's functions a curve is. A plug-in may have an option of the same name, but no correction. */
export function summaryOf({ options }: TestResult): Summary | undefined {
  const { summary, correction } = options as { summary?: Summary; correction?: string };
  return correction === undefined ? undefined : summary;
}

/** A few words that tell a test from its siblings. */
export function variantOf(result: TestResult): string {
  const { deviation, scheme, zones } = result.options as { deviation?: string; scheme?: unknown; zones?: unknown };
  const summary = summaryOf(result);
  const measure = deviation === "rank" ? "rank envelope" : `${deviation} deviation`;
  return [
    summary ? `${summary} function` : result.test,
    hasShape(result, "curve") && measure,
    scheme,
    Array.isArray(zones) && zones.join(" × "),
  ]
    .filter(Boolean)
    .join(", ");
}

/** One question and what was found. */
export interface Finding {
  question: string;
  nullHypothesis?: string;
  answer: string;
  meaning: string;
  /** Null if there is no answer. */
  reject: boolean | null;
}

export function findingsOf(result: TestResult): Finding[] {
  if (!hasShape(result, "answers")) {
    const { reject, options, nullHypothesis, conclusion } = result;
    const answer = `${reject ? "Rejected" : "Not rejected"} at the ${percent(options.level)} level (${evidenceOf(result)}).`;
    const question = hasNullModel(result) ? "Could the null model have made the pattern?" : aboutTest(result).question;
    return [{ question, nullHypothesis, answer, meaning: conclusion, reject }];
  }
  return QUESTIONS.map((name) => result[name]).map((each) => ({
    question: each.question,
    answer: each.pValue === null ? "No answer." : `${each.reject ? "No" : "It may be"} (${evidenceOf(each)}).`,
    meaning: each.verdict,
    reject: each.pValue === null ? null : each.reject,
  }));
}

/** What a stationarity result's `bandwidth` is: the published estimator's own, or the reach that a series was fitted with. */
export function scaleName({ options }: { options: { bandwidth: unknown; varianceEstimator?: string } }): string {
  return options.bandwidth === "auto" && options.varianceEstimator === "series" ? "reach of clusters" : "bandwidth";
}
