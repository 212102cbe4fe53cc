// Chiu and Liu (2013): discrepancies, scaled by a variance that allows for clustering or regularity.
import type * as z from "zod/mini";
import { lazy } from "../../core/cache.js";
import type { Warning } from "../../core/errors.js";
import { autoOr, choice, fields, positive } from "../../core/options.js";
import { definePatternTest } from "../../engine/patterns/plan.js";
import type { TestResult } from "../../engine/result.js";
import { runAnalysis } from "../../engine/run.js";
import { discrepancyStatistic } from "../../estimators/discrepancy/statistic.js";
import type { Pattern } from "../../geometry/pattern.js";
import { extremenessOf } from "../../inference/combine.js";
import { monteCarloError, rejects } from "../../inference/p-values.js";
import { joinStatistics } from "../../inference/statistic.js";
import type { StationarityOptions } from "../option-types.js";
import { estimatorOn, isTooSmall, VARIANCE_ESTIMATORS } from "./estimators.js";
import { hotspotsOf, type Hotspot } from "./hotspots.js";
import { COMPONENTS, limitOn, limitOptions, type Components, type CriticalValues } from "./limit.js";
import { describeNoTrend, describeTrend, TOO_REGULAR } from "./words.js";

const schema = /* @__PURE__ */ lazy(() => {
  const { scheme, axes, ...rest } = limitOptions();
  const bandwidth = autoOr(
    "distance beyond which points no longer interact; a number gives the published test",
    "a distance above 0",
    positive(),
  );
  const varianceEstimator = choice(
    "from a cosine series, or from close pairs as published; auto is pairs if bandwidth is a number",
    VARIANCE_ESTIMATORS,
  );
  return fields({ scheme, axes, varianceEstimator, bandwidth, ...rest });
});

type Resolved = z.output<ReturnType<typeof schema>>;

export interface BandwidthStep {
  bandwidth: number;
  variance: number;
  /** Null where the variance estimate is not positive. */
  pValue: number | null;
}

export interface StationarityDetails {
  /** T, T⁽¹⁾ and T⁽²⁾. `statistic` is `components.xy`. */
  components: Components;
  /** The p-value of each component alone. */
  componentPValues: Components;
  /** Null when there are too few simulations for the level. */
  criticalValues: CriticalValues | null;
  variance: number;
  bandwidth: number;
  calibration: "sheet" | "spectral";
  /** The same test if points interacted over other distances. */
  bandwidthProfile: BandwidthStep[];
  /** Present if the points are concentrated, whatever the verdict: where, with the main place first. */
  hotspots?: Hotspot[];
}

export type StationarityResult = TestResult<Resolved> & StationarityDetails;

/** Below this, the limit that calibrates the test is a rough guide only. */
const SMALL_SAMPLE = 50;

export const stationarity = /* @__PURE__ */ definePatternTest<Resolved, StationarityDetails>({
  name: "stationarity",
  title: "Stationarity test by discrepancy (Chiu and Liu 2013)",
  question: "Is the intensity constant, allowing for clustering or regularity?",
  fewestPoints: 3,
  reusesSeed: true,
  schema,
  planOn(window, n, options) {
    const estimator = estimatorOn(window, n, options);
    const limit = limitOn(window, options, estimator.series);
    const discrepancies = COMPONENTS.map((part) => discrepancyStatistic(window, n, options.scheme, part));
    const intensity = n / window.area;
    const statistic = joinStatistics([...discrepancies, estimator.statistic]);
    const sheetCells = limit.nulls.length * options.simulations * options.gridSize * options.gridSize;
    return {
      nullHypothesis: "The intensity is the same everywhere. Points may cluster or keep apart.",
      statistic,
      settled: { varianceEstimator: estimator.series ? "series" : "pairs" },
      seconds: statistic.seconds + (estimator.series ? 1.2e-8 : 6e-9) * sheetCells,
      cheaper: "Lower bandwidth, simulations or gridSize",
      assess(observed, data) {
        const estimate = estimator.estimate(observed.subarray(COMPONENTS.length));
        const { variance, bandwidth } = estimate;
        const scaledBy = (divisor: number): number[] =>
          COMPONENTS.map((_, column) => (n * intensity * observed[column]) / divisor);
        const statistics = scaledBy(variance);
        return {
          nulls: limit.nulls,
          distrust: isTooSmall(variance, { window, n }) ? TOO_REGULAR : undefined,
          extremeness: ([table]) => limit.columns.map((column) => extremenessOf(statistics[column], table, column)),
          pValue: (tables) => limit.pValue(tables, statistics),
          explain(tables, { pValue, reject }) {
            const pattern = data();
            const marginal = statistics.map((value, column) => limit.marginalP(tables, column, value));
            const pValueAt = (other: number): number => limit.pValue(tables, scaledBy(other));
            const profile = estimate.profile(pattern).map((step) => ({
              bandwidth: step.bandwidth,
              variance: step.variance,
              pValue: step.variance > 0 ? pValueAt(step.variance) : null,
            }));
            const axes = limit.columns.filter((column) => column > 0 && rejects(marginal[column], options.level));
            const hotspots = hotspotsOf(pattern);
            return {
              statistic: statistics[0],
              monteCarloError: tables.length === 0 ? 0 : monteCarloError(pValue, tables[0].rows),
              simulated: tables[0]?.column(0),
              conclusion: reject
                ? describeTrend(
                    pattern,
                    axes.map((column) => COMPONENTS[column]),
                    hotspots,
                  )
                : describeNoTrend(pattern, variance, hotspots),
              components: named(statistics),
              componentPValues: named(marginal),
              criticalValues: limit.criticalValues(tables),
              variance,
              bandwidth,
              calibration: limit.calibration,
              bandwidthProfile: profile,
              ...(hotspots.length > 0 && { hotspots }),
              warnings: [
                ...sampleWarnings(n),
                ...estimate.warnings((other) => rejects(pValueAt(other), options.level), pattern),
              ],
            };
          },
        };
      },
    };
  },
});

function named([xy, x, y]: readonly number[]): Components {
  return { xy, x, y };
}

function sampleWarnings(n: number): Warning[] {
  const message = `The p-value is a large-sample approximation, and rough for ${n} points.`;
  return n < SMALL_SAMPLE ? [{ code: "small-sample", message }] : [];
}

/**
 * Tests whether the intensity is constant, allowing for points that cluster or keep apart (Chiu and Liu 2013).
 *
 * @example
 * const { pValue, conclusion } = stationarityTest(trees, { seed: 1 });
 */
export function stationarityTest(pattern: Pattern, options?: StationarityOptions): StationarityResult {
  return runAnalysis(stationarity, pattern, options);
}
