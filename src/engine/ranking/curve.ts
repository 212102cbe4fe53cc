// Ranks a curve among simulated ones (Diggle 1979; Myllymäki and others 2017).
import type * as z from "zod/mini";
import type { PpstatError, Warning } from "../../core/errors.js";
import { choice } from "../../core/options.js";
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
import type { NullTable } from "../../inference/null-table.js";
import { monteCarloError, notRankable, type Alternative } from "../../inference/p-values.js";
import { noEvidenceAgainst, type NullWords } from "../../nulls/null.js";
import type { Ranking } from "./ranking.js";

export function deviationOption() {
  return choice("global rank envelope, greatest deviation or integrated squared deviation", [
    "rank",
    "max",
    "integral",
  ]);
}

export interface RankedCurve extends Band {
  r: number[];
  observed: number[];
  /** The reference curve. */
  expected: number[];
  /** What `lower` and `upper` are. The integral has no global envelope, so it repeats the pointwise one. */
  envelope: "global" | "pointwise";
  pointwise: PointwiseEnvelope;
}

export interface CurveDetails {
  curve: RankedCurve;
  /** Where the data leave the global envelope. */
  departures: Departure[];
}

export interface CurveSettings {
  readonly deviation: z.output<ReturnType<typeof deviationOption>>;
  /** Only the rank envelope can be one-sided. */
  readonly alternative?: Alternative;
  readonly level: number;
  /** Where the curve is measured, and the width of each value in the integral. */
  r(): readonly number[];
  readonly step: number;
  /** What deviations are measured from, if not the mean of all curves. */
  readonly reference?: (() => Float64Array) | undefined;
  meaning(departures: readonly Departure[], words: NullWords, curve: RankedCurve): string;
  /** For a statistic that may be undefined at long distances: the error if no value is left, and the warning if some are. */
  neverDefined?(): PpstatError;
  rangeCut?(valuesLeft: number): Warning;
}

export function curveRanking(settings: CurveSettings): Ranking<CurveDetails> {
  const { deviation, alternative = "two-sided", level, step, neverDefined = notRankable } = settings;
  const referenceOf = (curves: Curves): Float64Array =>
    settings.reference?.().slice(0, curves.columns) ?? curves.mean();

  function measuresOf(curves: Curves): Float64Array {
    if (curves.columns === 0) throw neverDefined();
    if (deviation === "rank") return curves.rankLengths(alternative);
    const reference = referenceOf(curves);
    return deviation === "max" ? curves.greatestDeviations(reference) : curves.integratedDeviations(reference, step);
  }

  function globalEnvelope(curves: Curves, measures: Float64Array, expected: number[]): Band | undefined {
    if (deviation === "integral") return undefined;
    if (deviation === "rank") return curves.span(measures, level);
    const reach = greatestAccepted(measures, level);
    return { lower: expected.map((value) => value - reach), upper: expected.map((value) => value + reach) };
  }

  const isTested = ({ side }: Departure): boolean =>
    alternative === "two-sided" || (side === "above") === (alternative === "greater");

  return (observed, simulation, words) => {
    let last: { table: NullTable; measures: Float64Array } | undefined;
    const extremeness = ([table]: readonly NullTable[]): Float64Array =>
      (last = last?.table === table ? last : { table, measures: withCurves(observed, table, measuresOf) }).measures;
    return {
      nulls: [simulation],
      tails: 1,
      extremeness: (tables) => [extremeness(tables)],
      curve: deviation === "rank" ? { observed, alternative } : undefined,
      pValue: (tables) => pValueOfMeasures(extremeness(tables)),
      explain: (tables, { pValue, reject }) =>
        withCurves(observed, tables[0], (curves) => {
          const r = settings.r().slice(0, curves.columns);
          const expected = Array.from(referenceOf(curves));
          const pointwise = curves.pointwise(level);
          const global = globalEnvelope(curves, extremeness(tables), expected);
          const departures = global ? departuresFrom(global, r, observed).filter(isTested) : [];
          const { lower, upper } = global ?? pointwise;
          const values = Array.from(observed.subarray(0, r.length));
          const envelope = global ? "global" : "pointwise";
          const curve: RankedCurve = { r, observed: values, expected, lower, upper, envelope, pointwise };
          return {
            statistic:
              deviation === "max"
                ? values.reduce((most, value, k) => Math.max(most, Math.abs(value - expected[k])), 0)
                : extremeness(tables)[0],
            simulated: deviation === "rank" ? undefined : extremeness(tables).subarray(1),
            monteCarloError: monteCarloError(pValue, tables[0].rows),
            conclusion: reject ? settings.meaning(departures, words, curve) : noEvidenceAgainst(words),
            curve,
            departures,
            warnings: r.length < observed.length && settings.rangeCut ? [settings.rangeCut(r.length)] : [],
          };
        }),
    };
  };
}
