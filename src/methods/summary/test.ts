// A summary function's departure from those of null patterns.
import type * as z from "zod/mini";
import { lazy } from "../../core/cache.js";
import { autoOr, between, choice, fields, OptionError, whole, withDefault } from "../../core/options.js";
import { isList } from "../../core/records.js";
import { quoted } from "../../core/words.js";
import { randomnessOptions } from "../../engine/options.js";
import type { PatternPlan, Prepared } from "../../engine/patterns/definition.js";
import { defineRandomnessTest } from "../../engine/patterns/randomness.js";
import { curveRanking, type CurveDetails } from "../../engine/ranking/curve.js";
import { deviationOption } from "../../engine/ranking/deviations.js";
import { monteCarloPlan, withWarnings } from "../../engine/ranking/ranking.js";
import type { TestResult } from "../../engine/result.js";
import { runAnalysis } from "../../engine/run.js";
import {
  correctionFor,
  defaultReach,
  estimatorFor,
  estimatorOptions,
  isOfNumbers,
  plainFamily,
  reachWith,
  theoreticalValue,
  type Family,
  type Summary,
} from "../../estimators/summary/estimator.js";
import { checkAboveZero, intensityWarnings } from "../../estimators/summary/intensities.js";
import { DEFAULT_STEPS, MOST_STEPS, neverDefined, rangeCutWarning } from "../../estimators/summary/range.js";
import { inhomogeneousFamily, isMarked, selectPoints } from "../../estimators/summary/selection.js";
import { valuesOf } from "../../estimators/summary/statistics.js";
import { measureOf } from "../../geometry/measures.js";
import type { Pattern } from "../../geometry/pattern.js";
import { isRasterLike, overWindow, raster, valuesAtPoints } from "../../geometry/raster.js";
import { isSolid, type Window } from "../../geometry/window.js";
import type { Null } from "../../nulls/null.js";
import type { SummaryTestOptions } from "../option-types.js";
import { describeDepartures } from "./words.js";

const schema = /* @__PURE__ */ lazy(() => {
  const { summary, correction, ...finer } = estimatorOptions();
  return fields({
    summary,
    correction,
    deviation: deviationOption(),
    rmax: autoOr("the longest distance examined", "a distance above 0", between(1e-60, 1e60)),
    steps: withDefault("number of evenly spaced distances", whole(1, MOST_STEPS), DEFAULT_STEPS),
    reference: choice("measure deviations from the mean of all curves, or from theory", ["mean", "theory"]),
    ...finer,
    ...randomnessOptions(),
  });
});

type Resolved = z.output<ReturnType<typeof schema>>;

export type SummaryTestResult = TestResult<Resolved> & CurveDetails;

export function summaryOptions(given: SummaryTestOptions): Resolved {
  return schema().parse(given);
}

type SummaryPlan = PatternPlan<CurveDetails, Resolved>;

/** The statistic and its ranking, for data whose range is `reach` unless the options say otherwise. */
function design(
  window: Window,
  family: Family,
  reach: number,
  theory: (r: number) => number,
  options: Resolved,
  intensity?: number,
) {
  const { summary, deviation, steps, level } = options;
  const rmax = options.rmax === "auto" ? reachWith(correctionFor(options, true), window, reach) : options.rmax;
  const radii = { step: rmax / steps, count: steps };
  const { statistic, correction } = estimatorFor(options, window, family, radii, true);
  const ranking = curveRanking({
    deviation,
    level,
    r: () => valuesOf(radii),
    step: radii.step,
    reference: options.reference === "theory" ? lazy(() => Float64Array.from(valuesOf(radii), theory)) : undefined,
    meaning: (departures, words, curve) =>
      describeDepartures(summary, departures, words, curve, window.unit, intensity, isSolid(window)),
    neverDefined: () => neverDefined(summary, correction, radii.step),
    rangeCut: (valuesLeft) => rangeCutWarning(summary, correction, (valuesLeft + 1) * radii.step),
  });
  return { statistic, ranking, settled: { correction, rmax } };
}

const CHEAPER = "Lower rmax or simulations";

function checkShiftable({ summary, from, to }: Resolved): void {
  if (!isOfNumbers(summary) && summary !== "F" && to !== undefined && String(to) !== String(from)) return;
  throw new OptionError(
    ["nullModel"],
    'is "shift", which moves one type against another. Name two different types with from and to, or use "labels".',
  );
}

function prepareMarked(data: Pattern, options: Resolved): Prepared<CurveDetails, Resolved> {
  const { coding, movers = 0, family, reach, theory, words, warnings } = selectPoints(data, options);
  return {
    coding,
    moving: { types: 1, areTogether: true, points: movers },
    plan(nullModel) {
      const keepsPairs = nullModel.keepsLocations === true;
      const { statistic, ranking, settled } = design(data.window, family(keepsPairs), reach, theory, options);
      const worded = { ...nullModel, words: { ...nullModel.words, ifWide: undefined, ...words?.(keepsPairs) } };
      const plan = monteCarloPlan(
        statistic,
        worded,
        withWarnings(ranking, () => warnings),
        options.simulations,
      );
      return { ...plan, settled, cheaper: CHEAPER };
    },
  };
}

/** Throws if the options do not go together. */
function familyFor(window: Window, { n, isUniform }: Null, options: Resolved): Family {
  const { intensity } = options;
  if (options.reference === "theory" && (!isUniform || intensity !== undefined))
    throw new OptionError(
      ["reference"],
      'cannot be "theory" with a null model or an intensity, as the theory is of uniform points. Use "mean".',
    );
  if (isList(intensity))
    throw new OptionError(
      ["intensity"],
      'must be a raster or "kernel" in a test, because simulated points need it too.',
    );
  return intensity === undefined ? plainFamily(window, n) : inhomogeneousFamily(window, n, options);
}

export function planUnmarked(window: Window, nullModel: Null, options: Resolved): SummaryPlan {
  const { summary } = options;
  const { n } = nullModel;
  const family = familyFor(window, nullModel, options);
  if (nullModel.isAboutMarks)
    throw new OptionError(
      ["nullModel"],
      `is ${quoted(options.nullModel)}, which is about marks. Name them with mark, from and to.`,
    );
  const reach = Math.min(defaultReach(summary, window, n), nullModel.reach ?? Infinity);
  const theory = (r: number): number => theoreticalValue(summary, window, n, r);
  const { statistic, ranking, settled } = design(window, family, reach, theory, options, n / measureOf(window));
  const planWith = (own: typeof ranking) => monteCarloPlan(statistic, nullModel, own, options.simulations);
  const plan = { ...planWith(ranking), settled, cheaper: CHEAPER };
  if (!isRasterLike(options.intensity)) return plan;
  const surface = overWindow(options.intensity, window, "The intensity");
  return {
    ...plan,
    assess(observed, data) {
      // A point where the raster is 0 would otherwise show only as a curve that ends early.
      checkAboveZero(valuesAtPoints(surface, data()));
      return planWith(withWarnings(ranking, () => intensityWarnings(data(), options))).assess(observed, data);
    },
  };
}

export const summary = /* @__PURE__ */ defineRandomnessTest<Resolved, CurveDetails>({
  name: "summary",
  title: "Test of Ripley's K or L, or another summary function",
  question: "Are the points clustered or regular, and at what distances?",
  fewestPoints: 2,
  minorOptions: ["reference", "latticeOver", "pcfBorder"],
  readsMarks: true,
  worksInSpace: true,
  implied({ summary: name, mark, from, intensity }) {
    if ((mark ?? from) !== undefined || String(name).startsWith("mark-")) return { nullModel: "labels" };
    if (isRasterLike(intensity)) return { nullModel: { model: "binomial", trend: raster(intensity) } };
    return intensity === undefined ? {} : { nullModel: "trend" };
  },
  reachOn: ({ summary: name = "L", mark }, { window, n }) =>
    mark === undefined ? undefined : defaultReach(name as Summary, window, n),
  schema,
  planOn(window, _, options, { nullModel }) {
    if (!isMarked(options)) return planUnmarked(window, nullModel, options);
    // These refuse options that do not go together, before a study starts.
    familyFor(window, nullModel, options);
    if (nullModel.shiftsTypes) checkShiftable(options);
    return { prepare: (data) => prepareMarked(data, options) };
  },
});

/**
 * Tests Ripley's K or L, G, F, J or the pair correlation function, and gives its envelope and where the data leave it.
 *
 * @example
 * const { pValue, departures } = summaryTest(trees, { summary: "L", seed: 1 });
 * const fit = summaryTest(trees, { nullModel: { model: "thomas", parentIntensity: 0.002, sigma: 4 }, seed: 1 });
 */
export function summaryTest(pattern: Pattern, options?: SummaryTestOptions): SummaryTestResult {
  return runAnalysis(summary, pattern, options);
}
