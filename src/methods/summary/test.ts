// A summary function's departure from those of null patterns.
import type * as z from "zod/mini";
import { lazy } from "../../core/cache.js";
import { autoOr, between, choice, fields, OptionError, whole, withDefault } from "../../core/options.js";
import type { Pattern } from "../../geometry/pattern.js";
import type { Window } from "../../geometry/window.js";
import { isList } from "../../core/records.js";
import { isRasterLike, raster } from "../../geometry/raster.js";
import { simulationOf } from "../../inference/monte-carlo.js";
import { withMarksOf, type Null } from "../../inference/null.js";
import type { NullTable } from "../../inference/null-table.js";
import { joinStatistics } from "../../inference/statistic.js";
import { measureCoded } from "../../estimators/marks/coded.js";
import { forLostPoints, shiftedDraws, withPointCount } from "../../nulls/shift.js";
import { checkClosePairs, checkWorkload } from "../../inference/workload.js";
import { inhomogeneousFamily, isMarked, subjectOf } from "../../estimators/summary/selection.js";
import type { SummaryTestOptions } from "../../option-types.js";
import { randomnessOptions, type Plan, type TestDefinition, type TestResult } from "../../engine/test.js";
import { curveRanking, deviationOption, type CurveDetails } from "../../engine/ranking/curve.js";
import { monteCarloPlan } from "../../engine/ranking/ranking.js";
import { runTest } from "../../engine/run.js";
import {
  defaultReach,
  estimatorFor,
  estimatorOptions,
  isOfNumbers,
  isSparse,
  plainFamily,
  theoreticalValue,
  type Family,
} from "../../estimators/summary/estimator.js";
import { valuesOf } from "../../estimators/summary/statistics.js";
import { DEFAULT_STEPS, MOST_STEPS, neverDefined, rangeCutWarning } from "../../analyses/curve.js";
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

type SummaryPlan = Plan<CurveDetails, Resolved>;

/** The statistic and its ranking, for data whose range is `reach` unless the options say otherwise. */
function design(window: Window, family: Family, reach: number, theory: (r: number) => number, options: Resolved) {
  const { summary, deviation, steps, level } = options;
  const rmax = options.rmax === "auto" ? reach : options.rmax;
  const radii = { step: rmax / steps, count: steps };
  const { statistic, correction } = estimatorFor(options, window, family, radii, true);
  const ranking = curveRanking({
    deviation,
    level,
    r: () => valuesOf(radii),
    step: radii.step,
    reference: options.reference === "theory" ? lazy(() => Float64Array.from(valuesOf(radii), theory)) : undefined,
    meaning: (departures, words, curve) => describeDepartures(summary, departures, words, curve, window.unit),
    neverDefined: () => neverDefined(summary, correction, radii.step),
    rangeCut: (valuesLeft) => rangeCutWarning(summary, correction, (valuesLeft + 1) * radii.step),
  });
  return { statistic, ranking, settled: { correction, rmax } };
}

const CHEAPER = "Lower rmax or simulations";

/** The types and their counts are known only from the data, so the statistic is made and measured once those are seen. */
function planMarked(window: Window, nullModel: Null, options: Resolved): SummaryPlan {
  const { simulations, timeLimit, resolution } = options;
  const isShifted = options.nullModel === "shift";
  if (
    isShifted &&
    (isOfNumbers(options.summary) ||
      options.summary === "F" ||
      options.to === undefined ||
      String(options.to) === String(options.from))
  )
    throw new OptionError(
      ["nullModel"],
      'is "shift", which moves one type against another. Name two different types with from and to, or use "labels".',
    );
  return {
    statistic: joinStatistics([]),
    nullHypothesis: nullModel.hypothesis,
    seconds: simulations * nullModel.seconds,
    cheaper: CHEAPER,
    assess(_, data) {
      const subject = subjectOf(data(), options);
      const { pattern: points, movers = 0 } = subject;
      const { statistic, ranking, settled } = design(
        window,
        subject.family(options.nullModel === "labels"),
        subject.reach,
        subject.theory,
        options,
      );
      checkWorkload(simulations * statistic.seconds, timeLimit, CHEAPER);
      checkClosePairs(points, statistic, timeLimit);
      const observed = measureCoded(statistic, points);
      const simulation = isShifted
        ? simulationOf(withPointCount(statistic), shiftedDraws(points, resolution, 1, true), simulations)
        : simulationOf(
            statistic,
            withMarksOf(
              points,
              nullModel.given(() => points),
            ),
            simulations,
          );
      const { nulls, tails, pValue, explain } = ranking(observed, simulation, { ...nullModel.words, ...subject.words });
      const corrected = (tables: readonly NullTable[]): readonly NullTable[] =>
        isShifted ? [forLostPoints(tables[0], observed, points.n, movers)] : tables;
      return {
        nulls,
        tails: tails ?? 1,
        settled,
        pValue: (tables) => pValue(corrected(tables)),
        explain(tables, outcome) {
          const findings = explain(corrected(tables), outcome);
          return { ...findings, warnings: [...subject.warnings, ...findings.warnings] };
        },
      };
    },
  };
}

export function planSummary(window: Window, nullModel: Null, options: Resolved): SummaryPlan {
  const { summary, intensity } = options;
  const { n } = nullModel;
  if (options.reference === "theory" && (options.nullModel !== "random" || intensity !== undefined))
    throw new OptionError(
      ["reference"],
      'cannot be "theory" with a null model or an intensity, as the theory is of uniform points. Use "mean".',
    );
  if (isList(intensity))
    throw new OptionError(
      ["intensity"],
      'must be a raster or "kernel" in a test, because simulated points need it too.',
    );
  const family = intensity === undefined ? plainFamily(window, n) : inhomogeneousFamily(window, n, options);
  if (isMarked(options)) return planMarked(window, nullModel, options);
  if (options.nullModel === "labels" || options.nullModel === "shift")
    throw new OptionError(
      ["nullModel"],
      `is "${options.nullModel}", which is about marks. Name them with mark, from and to.`,
    );
  const reach = Math.min(defaultReach(summary, window, n), nullModel.reach ?? Infinity);
  const { statistic, ranking, settled } = design(
    window,
    family,
    reach,
    (r) => theoreticalValue(summary, window, n, r),
    options,
  );
  return { ...monteCarloPlan(statistic, nullModel, ranking, options.simulations), settled, cheaper: CHEAPER };
}

export const summary: TestDefinition<Resolved, CurveDetails> = {
  name: "summary",
  title: "Test of Ripley's K or L, or another summary function",
  question: "Are the points clustered or regular, and at what distances?",
  fewestPoints: 2,
  minorOptions: ["reference", "latticeOver", "pcfBorder"],
  readsMarks: true,
  implied({ summary: name, mark, from, intensity }) {
    if ((mark ?? from) !== undefined || String(name).startsWith("mark-")) return { nullModel: "labels" };
    if (isRasterLike(intensity)) return { nullModel: { model: "binomial", trend: raster(intensity) } };
    return intensity === undefined ? {} : { nullModel: "trend" };
  },
  asFirstReleased({ summary: chosen, correction }, windows) {
    const uses = (value: unknown, ...names: string[]): boolean =>
      names.some((name) => JSON.stringify(value ?? "").includes(`"${name}"`));
    return {
      ...(uses(chosen, "F", "J") && windows.some(isSparse) && { latticeOver: "box" }),
      ...(uses(chosen, "pcf") && uses(correction, "border") && { pcfBorder: "difference" }),
    };
  },
  schema,
  plan: (window, _, options, { nullModel }) => planSummary(window, nullModel, options),
};

/**
 * Tests Ripley's K or L, G, F, J or the pair correlation function, and gives its envelope and where the data leave it.
 *
 * @example
 * const { pValue, departures } = summaryTest(trees, { summary: "L", seed: 1 });
 * const fit = summaryTest(trees, { nullModel: { model: "thomas", parentIntensity: 0.002, sigma: 4 }, seed: 1 });
 */
export function summaryTest(pattern: Pattern, options?: SummaryTestOptions): SummaryTestResult {
  return runTest(summary, pattern, options);
}
