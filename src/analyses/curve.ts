import { unitField } from "../geometry/window.js";
import { lazy } from "../core/cache.js";
import { PpstatError, type Warning } from "../core/errors.js";
import { between, fields, listOf, OptionError, optional, parseOptions, withListedR } from "../core/options.js";
import { counted, figure } from "../core/words.js";
import { checkPattern, type Pattern } from "../geometry/pattern.js";
import type { SummaryFunctionOptions } from "../option-types.js";
import { checkEnoughPoints } from "../engine/checks.js";
import { doWhole, type SplitWork } from "../estimators/split-work.js";
import { timeLimitOption } from "../inference/workload.js";
import { estimateAt, type Estimate } from "../estimators/summary/estimate.js";
import { estimatorOptions, isSmoothed, type EstimatorOptions, type Summary } from "../estimators/summary/estimator.js";
import { subjectOf, type Subject } from "../estimators/summary/selection.js";
import { measureNeighbours, valuesOf, type Correction, type Radii } from "../estimators/summary/statistics.js";

export const DEFAULT_STEPS = 128;
export const MOST_STEPS = 100_000;

export const summaryFunctionSchema = /* @__PURE__ */ lazy(() =>
  fields({
    ...estimatorOptions(),
    r: optional("the distances, in ascending order", listOf("distances", between(0, 1e60), MOST_STEPS)),
    timeLimit: timeLimitOption(),
  }),
);

export interface SummaryFunction {
  formatVersion: 1;
  summary: Summary;
  correction: Correction;
  /** Present as they were given. */
  mark?: string;
  from?: string;
  to?: string;
  isInhomogeneous?: true;
  /** Of the coordinates, if it is known. */
  unit?: string;
  r: number[];
  value: number[];
  /** For as many uniform points, without edges. */
  theoretical: number[];
  warnings: Warning[];
}

/** Why a function has no value beyond some distance. */
export function rangeCutWarning(summary: Summary, correction: Correction, firstUndefined: number): Warning {
  const causes = [
    summary === "J" && "F reaches 1",
    correction === "border" && "the border correction leaves nothing to count",
  ];
  const cause =
    causes.filter(Boolean).join(" or ") ||
    (isSmoothed(summary) ? "no pair of points lies" : "no test location lies in the window");
  return {
    code: "range-cut",
    message: `The range of ${summary} was cut before ${figure(firstUndefined)}, where ${cause}.`,
  };
}

export function neverDefined(summary: Summary, correction: Correction, shortest: number): PpstatError {
  const { message } = rangeCutWarning(summary, correction, shortest);
  return new PpstatError(
    "undefined-statistic",
    `${message} That leaves no distance. Use shorter ones, or another correction.`,
  );
}

/** Evenly spaced radii need no table. */
export function radiiFrom(r: readonly number[]): Radii {
  const disorder = r.findIndex((each, k) => k > 0 && each <= r[k - 1]);
  if (disorder >= 0)
    throw new OptionError(["r"], `must ascend, but ${r[disorder]} follows ${r[disorder - 1]}. Sort it.`);
  return r[0] > 0 && r.every((each, k) => each === (k + 1) * r[0]) ? { step: r[0], count: r.length } : r;
}

/**
 * Estimates K, L, G, F, J or the pair correlation function: of all points, from one type to another, or over an intensity.
 * For points that carry numbers, it estimates the mark-weighted K, the mark correlation or the mark variogram.
 *
 * @example
 * const { r, value } = summaryFunction(trees, { summary: "K", r: [5, 10, 20] });
 */
export function summaryFunction(pattern: Pattern, given?: SummaryFunctionOptions): SummaryFunction {
  return doWhole(curveWork(pattern, given));
}

export function curveWork(pattern: Pattern, given: SummaryFunctionOptions | undefined): SplitWork<SummaryFunction> {
  checkPattern(pattern);
  const options = parseOptions(summaryFunctionSchema(), withListedR(given));
  const subject = subjectOf(pattern, options);
  checkEnoughPoints(`The ${options.summary} function`, subject.pattern.n, options.summary === "F" ? 1 : 2);
  const radii = options.r ? radiiFrom(options.r) : { step: subject.reach / DEFAULT_STEPS, count: DEFAULT_STEPS };
  const work = estimateAt(subject, radii, options, false);
  return {
    ...work,
    finish: (parts) => curveOf(work.finish(parts), valuesOf(radii), subject, options, pattern.warnings),
  };
}

function curveOf(
  { values, correction }: Estimate,
  all: readonly number[],
  subject: Subject,
  { summary, mark, from, to, intensity }: EstimatorOptions,
  earlierWarnings: readonly Warning[],
): SummaryFunction {
  const defined = values.findLastIndex(Number.isFinite) + 1;
  if (defined === 0) throw neverDefined(summary, correction, all[0]);
  const kept = [...all.keys()].filter((k) => Number.isFinite(values[k]));
  const gaps = `No pair of points lies near ${counted(defined - kept.length, "of the distances", "of the distances")}, which ${defined - kept.length === 1 ? "was" : "were"} left out.`;
  return {
    formatVersion: 1,
    summary,
    correction,
    ...(mark !== undefined && { mark }),
    ...(from !== undefined && { from: String(from) }),
    ...(to !== undefined && { to: String(to) }),
    ...(intensity !== undefined && { isInhomogeneous: true }),
    ...unitField(subject.pattern.window),
    r: kept.map((k) => all[k]),
    value: kept.map((k) => values[k]),
    theoretical: kept.map((k) => subject.theory(all[k])),
    warnings: [
      ...earlierWarnings,
      ...subject.warnings,
      ...(kept.length < defined ? [{ code: "range-cut" as const, message: gaps }] : []),
      ...(defined < all.length ? [rangeCutWarning(summary, correction, all[defined])] : []),
    ],
  };
}

/**
 * The distance from each point to its nearest neighbour.
 *
 * @example
 * const closest = Math.min(...nearestNeighbourDistances(trees));
 */
export function nearestNeighbourDistances(pattern: Pattern): Float64Array {
  checkPattern(pattern);
  checkEnoughPoints("A nearest neighbour", pattern.n, 2);
  return measureNeighbours(pattern);
}
