// What a reader is shown of a result, apart from how it is drawn.
import { capitalised, counted, figure, listed, percent, quoted } from "../../core/words.js";
import type { DeviationName } from "../../engine/ranking/deviations.js";
import type { TestResult } from "../../engine/result.js";
import type { Test } from "../../engine/test.js";
import type { Summary } from "../../estimators/summary/estimator.js";
import { measureOf } from "../../geometry/measures.js";
import type { Pattern } from "../../geometry/pattern.js";
import type { Raster } from "../../geometry/raster.js";
import { isSolid } from "../../geometry/window.js";
import type { Source } from "../../io/read-pattern.js";
import { questionsIn, type Answer } from "../../methods/diagnosis/questions.js";
import { hasShape } from "../../methods/shapes.js";
import { meaningOf } from "../../methods/summary/words.js";
import { isTestName, testNamed } from "../../methods/table.js";
import { monteCarlo } from "../../methods/user-test.js";
import { areZonesAutomatic } from "../../methods/zonal/layout.js";
import type { NamedNull } from "../../nulls/null.js";
import { isNullName, NULLS } from "../../nulls/table.js";

export interface Section {
  heading?: string;
  header?: string[];
  rows: string[][];
}

const zText = ({ z, zScale }: Source): string => `${quoted(z)}${zScale === undefined ? "" : ` × ${zScale}`}`;

export function columnsText(source: Source): string {
  return listed([quoted(source.x), quoted(source.y), ...(source.z === undefined ? [] : [zText(source)])]);
}

/** What was analysed, and from where if it came from a file. */
export function describePattern({ n, window, source }: Pattern & { source?: Source }): string[] {
  // Four digits of each side's length, however far the window is from the origin.
  const range = (low: number, high: number): string => {
    const decimals = Math.max(0, Math.min(20, 3 - Math.floor(Math.log10(high - low))));
    return `[${[low, high].map((end) => Number(end.toFixed(decimals))).join(", ")}]`;
  };
  const unit = (power = ""): string => (window.unit ? ` ${window.unit}${power}` : "");
  const sides = `${range(window.xmin, window.xmax)} × ${range(window.ymin, window.ymax)}`;
  const depth = isSolid(window) && range(window.zmin, window.zmax);
  const planar =
    window.kind === "rectangle"
      ? `the rectangle ${sides}${unit()}`
      : `a polygon of area ${figure(window.area)}${unit("²")}`;
  const solid =
    window.kind === "rectangle"
      ? `the box ${sides} × ${depth}${unit()}`
      : `a prism of volume ${figure(measureOf(window))}${unit("³")}, with z in ${depth}`;
  const what = `${counted(n, "point")} in ${depth ? solid : planar}`;
  if (!source) return [what];
  const columns =
    source.x === "geometry x"
      ? source.z === undefined
        ? ""
        : `, with z from ${zText(source)}`
      : `, columns ${columnsText(source)}`;
  const others = source.unselected > 0 ? `; ${counted(source.unselected, "other row")} not selected` : "";
  return [what, `Read from ${source.name ?? "a file"} (${source.format})${columns}${others}`];
}

export function pValueText(pValue: number | null): string {
  return pValue === null ? "none" : figure(pValue, 3);
}

type Evidence = Pick<Answer, "pValue" | "monteCarloError">;

/** A simulated p-value cannot be below 1 / (simulations + 1) on each side, so at that floor it is only a bound. */
export function pValueClause(pValue: number | null, simulations: number, tails = 1): string {
  const isAtFloor =
    pValue !== null && pValue >= 0.999 / (simulations + 1) && pValue <= (1.001 * tails) / (simulations + 1);
  return `p ${isAtFloor ? "at most" : "="} ${pValueText(pValue)}`;
}

export function pValueClauseOf(result: TestResult, { pValue, monteCarloError }: Evidence = result): string {
  const { simulations, alternative } = result.options as TestResult["options"] & { alternative?: string };
  if (monteCarloError === 0) return `p = ${pValueText(pValue)}`;
  const tails = alternative === "two-sided" && !("departures" in result) ? 2 : 1;
  return pValueClause(pValue, result.simulationsUsed ?? simulations, tails);
}

/** The simulation's error is worth a word only where it could change the verdict. */
function evidenceOf(evidence: Evidence, result: TestResult): string {
  const { pValue, monteCarloError } = evidence;
  const clause = pValueClauseOf(result, evidence);
  const isClose = clause.includes("=") && Math.abs((pValue ?? 1) - result.options.level) < 2 * monteCarloError;
  return isClose ? `${clause}, so near the level that more simulations might change the verdict` : clause;
}

export function aboutTest({ test, options }: TestResult): Test {
  // A plug-in may have the name of a later test, but no test of ppstat's has both of these options.
  const isUsers = "alternative" in options && "deviation" in options;
  if (!isUsers && isTestName(test)) return testNamed(test);
  return test === monteCarlo().name
    ? monteCarlo()
    : { ...monteCarlo(), title: `${monteCarlo().title}, ${quoted(test)}` };
}

export function mapsIn(result: TestResult): (NonNullable<Test["maps"]>[number] & { map: Raster })[] {
  return (aboutTest(result).maps ?? []).map((each) => ({
    ...each,
    map: (result as unknown as Record<string, Raster>)[each.field],
  }));
}

/** What a report says of the null that a result's options name. */
export function aboutNull({ options }: Pick<TestResult, "options">): Omit<NamedNull, "create"> {
  const { nullModel = "random" } = options as { nullModel?: unknown };
  return isNullName(nullModel) ? NULLS[nullModel] : { simulation: "model pattern", reference: "Null model" };
}

export function hasNullModel(result: TestResult): boolean {
  return "nullModel" in result.options && result.options.nullModel !== "random";
}

/** What one simulation is called. */
export function nullPatterns(result: TestResult): string {
  return aboutNull(result).simulation;
}

/** What a figure calls the null's mean. */
export function referenceOf(result: TestResult): string {
  return aboutNull(result).reference;
}

/** By the names that the functions are known by. */
export function functionTitle(summary: string, options: object): string {
  const { from, to, mark, intensity, isInhomogeneous } = options as Record<string, unknown>;
  const names: Record<string, string> = {
    pcf: "pair correlation",
    G: "nearest-neighbour G",
    F: "empty-space F",
    "mark-K": "mark-weighted K",
  };
  const name = names[summary] ?? summary.replace("-", " ");
  if (from !== undefined) return `Cross-type ${name}, from ${from} to ${to ?? "any type"}`;
  if (intensity ?? isInhomogeneous) return `Inhomogeneous ${name}`;
  return /^[KL]$/.test(summary)
    ? `Ripley's ${name}`
    : capitalised(`${name}${mark === undefined ? " function" : ` of ${mark}`}`);
}

/** What it means that a summary function lies on one side of its envelope. */
export function sideMeaning(result: TestResult, side: "above" | "below"): string {
  const summary = summaryOf(result) ?? "L";
  const isHigh = meaningOf(summary, side) === "clustered";
  if (summary === "mark-variogram") return isHigh ? "unlike neighbours" : "like neighbours";
  if (summary.startsWith("mark-")) return `${isHigh ? "large" : "small"} marks side by side`;
  const { from, to, nullModel } = result.options as { from?: unknown; to?: unknown; nullModel?: unknown };
  if (from !== undefined && summary === "F") return `more ${isHigh ? "clustering" : "regularity"}`;
  if (from !== undefined && to === undefined && nullModel === "labels")
    return `${isHigh ? "more" : "less"} crowded than random labels`;
  if (to !== undefined && nullModel === "labels")
    return `${isHigh === (String(from) !== String(to)) ? "more" : "less"} mixed than random labels`;
  if (to !== undefined) return isHigh ? "attraction" : "segregation";
  return `${hasNullModel(result) ? "more " : ""}${isHigh ? "clustering" : "regularity"}`;
}

/** Which of ppstat's functions a curve is. A plug-in may have an option of the same name, but no correction. */
export function summaryOf({ options }: TestResult): Summary | undefined {
  const { summary, correction } = options as { summary?: Summary; correction?: string };
  return correction === undefined ? undefined : summary;
}

/** What each deviation is called in full, and in a few words. */
export const DEVIATION_WORDS: Readonly<Record<DeviationName, readonly [full: string, short: string]>> = {
  rank: ["global rank envelope", "rank envelope"],
  max: ["greatest deviation", "max deviation"],
  integral: ["integrated squared deviation", "integral deviation"],
  studentised: ["greatest studentised deviation", "studentised deviation"],
  "directional-quantile": ["greatest directional-quantile deviation", "directional-quantile deviation"],
  crps: ["continuous ranked probability score", "probability score"],
};

/** A few words that tell a test from its siblings. */
export function variantOf(result: TestResult): string {
  const { scheme, zones } = result.options as { scheme?: unknown; zones?: unknown };
  const summary = summaryOf(result);
  return [
    summary ? `${summary} function` : result.test,
    hasShape(result, "curve") && DEVIATION_WORDS[result.options.deviation][1],
    scheme,
    Array.isArray(zones) && !areZonesAutomatic(result.options as object) && zones.join(" × "),
  ]
    .filter(Boolean)
    .join(", ");
}

const STATISTIC_NAMES: Record<string, string> = {
  uniformity: "Squared discrepancy",
  stationarity: "Scaled discrepancy T",
  "clark-evans": "Clark–Evans index",
  hopkins: "Hopkins–Skellam statistic",
  "inter-event": "Integrated squared departure of the distances",
  zonal: "Sum of squares between zones, over σ²",
  compare: "Ratio statistic of the two periodograms",
  groups: "Integrated studentised difference",
  "relative-risk": "Highest relative risk",
  covariate: "Mean of the covariate at the points",
};

export function statisticName(result: TestResult): string {
  const { statistic } = result.options as { statistic?: unknown };
  if (hasShape(result, "parts")) return "Smallest p-value of the tests";
  if (hasShape(result, "cells")) return `${capitalised(String(statistic))} statistic of the counts`;
  if (hasShape(result, "curve"))
    return `${capitalised(DEVIATION_WORDS[result.options.deviation][0])} of ${summaryOf(result) ?? "the curve"}`;
  if (hasShape(result, "cohort")) return "Mean squared t, of the pair in which it is greatest";
  if (hasShape(result, "pooled") && result.comparison) return "Mean squared t";
  if (Object.hasOwn(STATISTIC_NAMES, result.test)) return STATISTIC_NAMES[result.test];
  return (typeof statistic === "function" ? statistic.name : (statistic as string | undefined)) || result.test;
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

const QUESTIONS_BY_NULL: Record<string, string> = {
  labels: "Are the marks mixed at random among the points?",
  shift: "Were the types placed independently of each other?",
  trend: "Could a smooth trend alone have made the pattern?",
};

function questionOf(result: TestResult): string {
  if (!hasNullModel(result) || hasShape(result, "matrix")) return aboutTest(result).question;
  const { nullModel } = result.options as { nullModel?: unknown };
  return (
    (typeof nullModel === "string" && QUESTIONS_BY_NULL[nullModel]) || "Could the null model have made the pattern?"
  );
}

export function findingsOf(result: TestResult): Finding[] {
  if (!hasShape(result, "answers")) {
    const { reject, options, nullHypothesis, conclusion } = result;
    const answer = `${reject ? "Rejected" : "Not rejected"} at the ${percent(options.level)} level (${evidenceOf(result, result)}).`;
    const question = questionOf(result);
    return [{ question, nullHypothesis, answer, meaning: conclusion, reject }];
  }
  return questionsIn(result)
    .map((name) => result[name])
    .map((each) => ({
      question: each.question,
      answer:
        each.pValue === null
          ? "No answer."
          : `${each.reject ? "No" : "It may be"} (${evidenceOf(each, each.parts[0])}).`,
      meaning: each.verdict,
      reject: each.pValue === null ? null : each.reject,
    }));
}

/** What a stationarity result's `bandwidth` is: the published estimator's own, or the reach that a series was fitted with. */
export function scaleName({ options }: { options: { bandwidth: unknown; varianceEstimator?: string } }): string {
  return options.bandwidth === "auto" && options.varianceEstimator === "series" ? "reach of clusters" : "bandwidth";
}
