// A summary function's departure from those of uniform patterns (Diggle 1979; Myllymäki and others 2017).
import type * as z from "zod/mini";
import { lazy } from "../../core/cache.js";
import { autoOr, between, choice, fields, whole, withDefault } from "../../core/options.js";
import { figure, listed } from "../../core/words.js";
import type { Pattern } from "../../geometry/pattern.js";
import type { Window } from "../../geometry/window.js";
import {
  departuresFrom,
  greatestAccepted,
  pValueOfMeasures,
  withCurves,
  type Band,
  type Curves,
  type Departure,
  type PointwiseEnvelope,
} from "../../inference/curves.js";
import { binomialNull } from "../../inference/monte-carlo.js";
import type { NullTable } from "../../inference/null-table.js";
import { monteCarloError } from "../../inference/p-values.js";
import {
  commonOptions,
  NO_EVIDENCE_AGAINST_RANDOMNESS,
  RANDOMNESS,
  type Plan,
  type TestDefinition,
  type TestResult,
} from "../definition.js";
import { runTest } from "../run.js";
import { defaultReach, estimatorFor, estimatorOptions, theoreticalValue, type Summary } from "./estimator.js";
import { valuesOf } from "./statistics.js";
import { DEFAULT_STEPS, MOST_STEPS, neverDefined, rangeCutWarning } from "./summary-function.js";

const schema = /* @__PURE__ */ lazy(() => {
  const { summary, correction, ...finer } = estimatorOptions();
  return fields({
    summary,
    correction,
    deviation: choice("global rank envelope, greatest deviation or integrated squared deviation", [
      "rank",
      "max",
      "integral",
    ]),
    rmax: autoOr("the longest distance examined", "a distance above 0", between(1e-60, 1e60)),
    steps: withDefault("number of evenly spaced distances", whole(1, MOST_STEPS), DEFAULT_STEPS),
    reference: choice("measure deviations from the mean of all curves, or from theory", ["mean", "theory"]),
    ...finer,
    ...commonOptions(999),
  });
});

type Resolved = z.output<ReturnType<typeof schema>>;
export type SummaryTestOptions = z.input<ReturnType<typeof schema>>;

export interface SummaryCurve extends Band {
  r: number[];
  observed: number[];
  /** The reference curve. */
  expected: number[];
  /** What `lower` and `upper` are. The integral has no global envelope, so it repeats the pointwise one. */
  envelope: "global" | "pointwise";
  pointwise: PointwiseEnvelope;
}

export interface SummaryDetails {
  curve: SummaryCurve;
  /** Where the data leave the global envelope. */
  departures: Departure[];
}

export type SummaryTestResult = TestResult<Resolved> & SummaryDetails;

export function summaryOptions(given: SummaryTestOptions): Resolved {
  return schema().parse(given);
}

export function planSummary(window: Window, n: number, options: Resolved): Plan<SummaryDetails, Resolved> {
  const { summary, deviation, steps, simulations, level } = options;
  const rmax = options.rmax === "auto" ? defaultReach(summary, window, n) : options.rmax;
  const radii = { step: rmax / steps, count: steps };
  const { statistic, correction } = estimatorFor(options, window, n, radii, "none");
  const nulls = [binomialNull(window, n, statistic, simulations)];
  const theory = lazy(() => Float64Array.from(valuesOf(radii), (r) => theoreticalValue(summary, window, n, r)));
  const referenceOf = (curves: Curves): Float64Array =>
    options.reference === "mean" ? curves.mean() : theory().slice(0, curves.columns);

  function measuresOf(curves: Curves): Float64Array {
    if (curves.columns === 0) throw neverDefined(summary, correction, radii.step);
    if (deviation === "rank") return curves.rankLengths();
    const reference = referenceOf(curves);
    return deviation === "max"
      ? curves.greatestDeviations(reference)
      : curves.integratedDeviations(reference, radii.step);
  }

  function globalEnvelope(curves: Curves, measures: Float64Array, expected: number[]): Band | undefined {
    if (deviation === "integral") return undefined;
    if (deviation === "rank") return curves.span(measures, level);
    const reach = greatestAccepted(measures, level);
    return { lower: expected.map((value) => value - reach), upper: expected.map((value) => value + reach) };
  }

  return {
    statistic,
    settled: { correction, rmax },
    seconds: statistic.seconds * (simulations + 1),
    cheaper: "Lower rmax or simulations",
    assess(observed) {
      let measures: Float64Array | undefined;
      const extremeness = ([table]: readonly NullTable[]): Float64Array =>
        (measures ??= withCurves(observed, table, measuresOf));
      return {
        nulls,
        extremeness: (tables) => [extremeness(tables)],
        pValue: (tables) => pValueOfMeasures(extremeness(tables)),
        explain: (tables, { pValue, reject }) =>
          withCurves(observed, tables[0], (curves) => {
            const r = valuesOf(radii).slice(0, curves.columns);
            const expected = Array.from(referenceOf(curves));
            const pointwise = curves.pointwise(level);
            const global = globalEnvelope(curves, extremeness(tables), expected);
            const departures = global ? departuresFrom(global, r, observed) : [];
            const { lower, upper } = global ?? pointwise;
            const values = Array.from(observed.subarray(0, r.length));
            return {
              statistic:
                deviation === "max"
                  ? values.reduce((most, value, k) => Math.max(most, Math.abs(value - expected[k])), 0)
                  : extremeness(tables)[0],
              simulated: deviation === "rank" ? undefined : extremeness(tables).subarray(1),
              monteCarloError: monteCarloError(pValue, simulations),
              conclusion: reject ? describeDepartures(summary, departures) : NO_EVIDENCE_AGAINST_RANDOMNESS,
              curve: {
                r,
                observed: values,
                expected,
                lower,
                upper,
                envelope: global ? "global" : "pointwise",
                pointwise,
              },
              departures,
              warnings: r.length < steps ? [rangeCutWarning(summary, correction, (r.length + 1) * radii.step)] : [],
            };
          }),
      };
    },
  };
}

/** Clustering raises the functions of pairs and neighbours, and lowers F and J. */
export function meaningOf(summary: Summary, side: Departure["side"]): "clustered" | "regular" {
  return (side === "above") === (summary !== "F" && summary !== "J") ? "clustered" : "regular";
}

export function describeDepartures(summary: Summary, departures: readonly Departure[]): string {
  const findings = [...new Set(departures.map(({ side }) => side))].map((side) => {
    const own = departures.filter((departure) => departure.side === side);
    const [from, to] = [figure(own[0].from, 3), figure(own[own.length - 1].to, 3)];
    const range = from === to ? `distance ${from}` : `${own.length > 1 ? "some " : ""}distances from ${from} to ${to}`;
    return `${meaningOf(summary, side)} at ${range}`;
  });
  return findings.length > 0
    ? `The points are ${listed(findings)}.`
    : `The ${summary} function is not that of random points.`;
}

export const summary: TestDefinition<Resolved, SummaryDetails> = {
  name: "summary",
  title: "Test of a summary function",
  question: "Are the points clustered or regular, and at what distances?",
  nullHypothesis: RANDOMNESS,
  fewestPoints: 2,
  schema,
  plan: planSummary,
};

export function summaryTest(pattern: Pattern, options?: SummaryTestOptions): SummaryTestResult {
  return runTest(summary, pattern, options);
}
