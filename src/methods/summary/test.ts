// A summary function's departure from those of null patterns.
import type * as z from "zod/mini";
import { lazy } from "../../core/cache.js";
import { autoOr, between, choice, fields, OptionError, whole, withDefault } from "../../core/options.js";
import type { Pattern } from "../../geometry/pattern.js";
import type { Window } from "../../geometry/window.js";
import type { Null } from "../../inference/null.js";
import type { SummaryTestOptions } from "../../option-types.js";
import { randomnessOptions, type Plan, type TestDefinition, type TestResult } from "../definition.js";
import { curveRanking, deviationOption, type CurveDetails } from "../ranking/curve.js";
import { monteCarloPlan } from "../ranking/plan.js";
import { runTest } from "../run.js";
import { defaultReach, estimatorFor, estimatorOptions, isSparse, theoreticalValue } from "./estimator.js";
import { valuesOf } from "./statistics.js";
import { DEFAULT_STEPS, MOST_STEPS, neverDefined, rangeCutWarning } from "./summary-function.js";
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

export function planSummary(window: Window, nullModel: Null, options: Resolved): Plan<CurveDetails, Resolved> {
  const { summary, deviation, steps, simulations, level } = options;
  const { n } = nullModel;
  if (options.reference === "theory" && options.nullModel !== "random")
    throw new OptionError(
      ["reference"],
      'cannot be "theory" with a null model, as the theory is of random points. Use "mean".',
    );
  const rmax = options.rmax === "auto" ? defaultReach(summary, window, n) : options.rmax;
  const radii = { step: rmax / steps, count: steps };
  const { statistic, correction } = estimatorFor(options, window, n, radii, "none");
  const theory = lazy(() => Float64Array.from(valuesOf(radii), (r) => theoreticalValue(summary, window, n, r)));
  const ranking = curveRanking({
    deviation,
    level,
    r: () => valuesOf(radii),
    step: radii.step,
    reference: options.reference === "theory" ? theory : undefined,
    meaning: (departures, words, curve) => describeDepartures(summary, departures, words, curve),
    neverDefined: () => neverDefined(summary, correction, radii.step),
    rangeCut: (valuesLeft) => rangeCutWarning(summary, correction, (valuesLeft + 1) * radii.step),
  });
  return {
    ...monteCarloPlan(statistic, nullModel, ranking, simulations),
    settled: { correction, rmax },
    cheaper: "Lower rmax or simulations",
  };
}

export const summary: TestDefinition<Resolved, CurveDetails> = {
  name: "summary",
  title: "Test of a summary function",
  question: "Are the points clustered or regular, and at what distances?",
  fewestPoints: 2,
  minorOptions: ["reference", "latticeOver", "pcfBorder"],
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
