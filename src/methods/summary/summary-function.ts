import { lazy } from "../../core/cache.js";
import { PpstatError, type Warning } from "../../core/errors.js";
import { between, fields, listOf, OptionError, optional, parseOptions, withListedR } from "../../core/options.js";
import { figure } from "../../core/words.js";
import { checkPattern, type Pattern } from "../../geometry/pattern.js";
import { measurePattern } from "../../inference/statistic.js";
import type { SummaryFunctionOptions } from "../../option-types.js";
import { checkEnoughPoints } from "../run.js";
import { checkClosePairs, checkWorkload, timeLimitOption } from "../workload.js";
import { defaultReach, estimatorFor, estimatorOptions, theoreticalValue, type Summary } from "./estimator.js";
import { measureNeighbours, valuesOf, type Correction, type Radii } from "./statistics.js";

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
  const cause = causes.filter(Boolean).join(" or ") || "no test location lies in the window";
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

/** Evenly spaced radii take a faster path. */
function radiiFrom(r: readonly number[]): Radii {
  const disorder = r.findIndex((each, k) => k > 0 && each <= r[k - 1]);
  if (disorder >= 0)
    throw new OptionError(["r"], `must ascend, but ${r[disorder]} follows ${r[disorder - 1]}. Sort it.`);
  return r[0] > 0 && r.every((each, k) => each === (k + 1) * r[0]) ? { step: r[0], count: r.length } : r;
}

/**
 * Estimates K, L, G, F, J or the pair correlation function.
 *
 * @example
 * const { r, value } = summaryFunction(trees, { summary: "K", r: [5, 10, 20] });
 */
export function summaryFunction(pattern: Pattern, given?: SummaryFunctionOptions): SummaryFunction {
  checkPattern(pattern);
  const options = parseOptions(summaryFunctionSchema(), withListedR(given));
  const { summary, timeLimit } = options;
  const { window, n } = pattern;
  checkEnoughPoints(`The ${summary} function`, n, summary === "F" ? 1 : 2);
  const radii = options.r
    ? radiiFrom(options.r)
    : { step: defaultReach(summary, window, n) / DEFAULT_STEPS, count: DEFAULT_STEPS };
  const { statistic, correction } = estimatorFor(options, window, n, radii, "border");
  checkWorkload(statistic.seconds, timeLimit, "Use shorter distances");
  checkClosePairs(pattern, statistic, timeLimit);

  const [all, values] = [valuesOf(radii), measurePattern(statistic, pattern)];
  const defined = values.findLastIndex(Number.isFinite) + 1;
  if (defined === 0) throw neverDefined(summary, correction, all[0]);
  const r = all.slice(0, defined);
  return {
    formatVersion: 1,
    summary,
    correction,
    r,
    value: Array.from(values.subarray(0, defined)),
    theoretical: r.map((each) => theoreticalValue(summary, window, n, each)),
    warnings: [
      ...pattern.warnings,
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
