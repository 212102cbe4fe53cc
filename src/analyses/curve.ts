import type * as z from "zod/mini";
import { lazy } from "../core/cache.js";
import type { Warning } from "../core/errors.js";
import { autoOr, between, fields, listOf, optional, OptionError } from "../core/options.js";
import { counted } from "../core/words.js";
import { measuringJob, type Analysis } from "../engine/analysis.js";
import { ONE_PATTERN } from "../engine/domains.js";
import { runAnalysis } from "../engine/run.js";
import { estimateAt } from "../estimators/summary/estimate.js";
import {
  correctionFor,
  estimatorOptions,
  reachWith,
  type EstimatorOptions,
  type Summary,
} from "../estimators/summary/estimator.js";
import {
  beyondDepthWarnings,
  DEFAULT_STEPS,
  MOST_STEPS,
  neverDefined,
  radiiFrom,
  rangeCutWarning,
} from "../estimators/summary/range.js";
import { selectPoints, type SelectedPoints } from "../estimators/summary/selection.js";
import { measureNeighbours } from "../estimators/summary/nearest.js";
import { valuesOf, type Correction } from "../estimators/summary/statistics.js";
import { checkEnoughPoints } from "../geometry/coordinates.js";
import { dimensionsField } from "../geometry/measures.js";
import { checkPattern, type Pattern } from "../geometry/pattern.js";
import { unitField } from "../geometry/window.js";
import { timeLimitOption } from "../inference/workload.js";
import type { SummaryFunctionOptions } from "./option-types.js";

export const summaryFunctionSchema = /* @__PURE__ */ lazy(() =>
  fields({
    ...estimatorOptions(),
    r: optional("the distances, in ascending order", listOf("distances", between(0, 1e60), MOST_STEPS)),
    rmax: autoOr(
      `the longest of ${DEFAULT_STEPS} evenly spaced distances, in place of r`,
      "a distance above 0",
      between(1e-60, 1e60),
    ),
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
  /** Present in space. */
  dimensions?: 3;
  r: number[];
  value: number[];
  /** For as many uniform points, without edges. */
  theoretical: number[];
  warnings: Warning[];
}

/** Undefined if the range is left to the data. */
export function givenRadii({ r, rmax }: { r?: number[] | undefined; rmax: number | "auto" }): number[] | undefined {
  if (rmax === "auto") return r;
  if (r) throw new OptionError(["rmax"], "and r (--r) both give the distances. Choose one.");
  return Array.from({ length: DEFAULT_STEPS }, (_, k) => (k + 1) * (rmax / DEFAULT_STEPS));
}

export const curve: Analysis<Pattern, z.output<ReturnType<typeof summaryFunctionSchema>>, SummaryFunction> = {
  name: "curve",
  domain: ONE_PATTERN,
  reusesSeed: true,
  worksInSpace: true,
  schema: summaryFunctionSchema,
  start(pattern, options) {
    const r = givenRadii(options);
    const selected = selectPoints(pattern, options);
    checkEnoughPoints(`The ${options.summary} function`, selected.pattern.n, options.summary === "F" ? 1 : 2);
    const reach = reachWith(correctionFor(options, false), pattern.window, selected.reach);
    const radii = r ? radiiFrom(r) : { step: reach / DEFAULT_STEPS, count: DEFAULT_STEPS };
    const { measurement, valuesFrom } = estimateAt(selected, radii, options, false);
    return measuringJob(measurement, (measured) =>
      curveOf(valuesFrom(measured), valuesOf(radii), selected, options, pattern.warnings),
    );
  },
};

/**
 * Estimates K, L, G, F, J or the pair correlation function: of all points, from one type to another, or over an intensity.
 * For points that carry numbers, it estimates the mark-weighted K, the mark correlation or the mark variogram.
 *
 * @example
 * const { r, value } = summaryFunction(trees, { summary: "K", r: [5, 10, 20] });
 */
export function summaryFunction(pattern: Pattern, options?: SummaryFunctionOptions): SummaryFunction {
  return runAnalysis(curve, pattern, options);
}

function curveOf(
  values: Float64Array,
  all: readonly number[],
  selected: SelectedPoints,
  options: EstimatorOptions,
  earlierWarnings: readonly Warning[],
): SummaryFunction {
  const { summary, mark, from, to, intensity } = options;
  const { window } = selected.pattern;
  const correction = correctionFor(options, false);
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
    ...unitField(window),
    ...dimensionsField(window),
    r: kept.map((k) => all[k]),
    value: kept.map((k) => values[k]),
    theoretical: kept.map((k) => selected.theory(all[k])),
    warnings: [
      ...earlierWarnings,
      ...selected.warnings,
      ...beyondDepthWarnings(correction, window, all[defined - 1]),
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
