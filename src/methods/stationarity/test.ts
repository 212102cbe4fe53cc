// Chiu and Liu (2013): discrepancies, scaled by a variance that allows for clustering or regularity.
import type * as z from "zod/mini";
import { lazy } from "../../core/cache.js";
import { PpstatError, type Warning } from "../../core/errors.js";
import { autoOr, fields, OptionError, positive } from "../../core/options.js";
import { figure, percent } from "../../core/words.js";
import type { Pattern } from "../../geometry/pattern.js";
import { breadthOf, shortSideOf, type Window } from "../../geometry/window.js";
import { extremenessOf } from "../../inference/combine.js";
import { monteCarloError, rejects } from "../../inference/p-values.js";
import { joinStatistics, measurePattern } from "../../inference/statistic.js";
import type { StationarityOptions } from "../../option-types.js";
import type { TestDefinition, TestResult } from "../definition.js";
import { discrepancyStatistic } from "../discrepancy/statistic.js";
import { runTest } from "../run.js";
import { COMPONENTS, limitOn, limitOptions, type Components, type CriticalValues } from "./limit.js";
import { candidateRings, chooseRing, ringStatistic, varianceFrom, type Rings } from "./variance.js";

const schema = /* @__PURE__ */ lazy(() => {
  const { scheme, axes, ...rest } = limitOptions();
  const bandwidth = autoOr("distance beyond which points no longer interact", "a distance above 0", positive());
  return fields({ scheme, axes, bandwidth, ...rest });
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
  /** The same test at bandwidths from a quarter to twice the one used. */
  bandwidthProfile: BandwidthStep[];
}

export type StationarityResult = TestResult<Resolved> & StationarityDetails;

/** Below this, the limit that calibrates the test is a rough guide only. */
const SMALL_SAMPLE = 50;
const PROFILE_STEPS = 4;

function ringsFor(window: Window, n: number, bandwidth: number | "auto"): Rings {
  if (bandwidth === "auto") return candidateRings(window, n);
  if (bandwidth < shortSideOf(window)) return { step: bandwidth, count: 1 };
  throw new OptionError(
    ["bandwidth"],
    `must be below the window's shorter side, ${figure(shortSideOf(window))}, not ${bandwidth}. Try "auto".`,
  );
}

export const stationarity: TestDefinition<Resolved, StationarityDetails> = {
  name: "stationarity",
  title: "Stationarity test by discrepancy (Chiu and Liu 2013)",
  question: "Is the intensity constant, allowing for clustering or regularity?",
  fewestPoints: 3,
  reusesSeed: true,
  schema,
  plan(window, n, options) {
    const limit = limitOn(window, options);
    const rings = ringsFor(window, n, options.bandwidth);
    const discrepancies = COMPONENTS.map((part) => discrepancyStatistic(window, n, options.scheme, part));
    const intensity = n / window.area;
    const statistic = joinStatistics([...discrepancies, ringStatistic(window, n, rings)]);
    const sheetCells = limit.nulls.length * options.simulations * options.gridSize * options.gridSize;
    return {
      nullHypothesis: "The intensity is the same everywhere. Points may cluster or keep apart at short range.",
      statistic,
      // The profile looks twice as far, and so at four times the pairs.
      seconds: 5 * statistic.seconds + 6e-9 * sheetCells,
      cheaper: "Lower bandwidth, simulations or gridSize",
      assess(observed) {
        const k = observed.subarray(COMPONENTS.length);
        const ring = chooseRing(k, rings, window, n);
        const bandwidth = (ring + 1) * rings.step;
        const variance = varianceFrom(k[ring], window, n, bandwidth);
        if (!(variance > 0 && variance < Infinity)) throw varianceError(variance, bandwidth);
        const scaledBy = (divisor: number): number[] =>
          COMPONENTS.map((_, column) => (n * intensity * observed[column]) / divisor);
        const statistics = scaledBy(variance);
        return {
          nulls: limit.nulls,
          extremeness: ([table]) => limit.columns.map((column) => extremenessOf(statistics[column], table, column)),
          pValue: (tables) => limit.pValue(tables, statistics),
          explain(tables, { pattern, pValue, reject }) {
            const marginal = statistics.map((value, column) => limit.marginalP(tables, column, value));
            const profile = profileOf(pattern, bandwidth, (each) => limit.pValue(tables, scaledBy(each)));
            const axes = limit.columns.filter((column) => column > 0 && rejects(marginal[column], options.level));
            return {
              statistic: statistics[0],
              monteCarloError: tables.length === 0 ? 0 : monteCarloError(pValue, options.simulations),
              simulated: tables[0]?.column(0),
              conclusion: describeTrend(
                reject,
                axes.map((column) => COMPONENTS[column]),
              ),
              components: named(statistics),
              componentPValues: named(marginal),
              criticalValues: limit.criticalValues(tables),
              variance,
              bandwidth,
              calibration: limit.calibration,
              bandwidthProfile: profile,
              warnings: limitWarnings(n, variance / intensity),
            };
          },
        };
      },
    };
  },
};

function named([xy, x, y]: readonly number[]): Components {
  return { xy, x, y };
}

function varianceError(variance: number, bandwidth: number): PpstatError {
  return new PpstatError(
    "variance-not-positive",
    `At bandwidth ${figure(bandwidth)} the variance estimate is ${figure(variance)}, so there is no p-value. ` +
      "This happens with very regular patterns and with large bandwidths. Try a smaller bandwidth.",
  );
}

function profileOf(pattern: Pattern, bandwidth: number, pValueAt: (variance: number) => number): BandwidthStep[] {
  const { window, n } = pattern;
  const step = bandwidth / PROFILE_STEPS;
  const fitting = Math.floor(breadthOf(window) / 2 / step);
  const rings = { step, count: Math.max(PROFILE_STEPS, Math.min(2 * PROFILE_STEPS, fitting)) };
  return Array.from(measurePattern(ringStatistic(window, n, rings), pattern), (k, ring) => {
    const variance = varianceFrom(k, window, n, (ring + 1) * step);
    return { bandwidth: (ring + 1) * step, variance, pValue: variance > 0 ? pValueAt(variance) : null };
  });
}

export function describeTrend(reject: boolean, axes: readonly string[]): string {
  if (!reject) return "There is no evidence that the intensity varies, which is not proof that it is constant.";
  const direction = ["", ` along the ${axes[0]} axis`, " along both axes"][axes.length];
  return `The intensity varies${direction}, by more than clustering at short range explains.`;
}

/** Below this share of a Poisson process's, the variance is smaller than its estimate's error and the edges' effect. */
const SMALL_VARIANCE = 0.15;

function limitWarnings(n: number, relativeVariance: number): Warning[] {
  const warnings: Warning[] = [];
  if (n < SMALL_SAMPLE) {
    warnings.push({
      code: "small-sample",
      message: `The p-value is a large-sample approximation, and rough for ${n} points.`,
    });
  }
  if (relativeVariance < SMALL_VARIANCE) {
    const message = `The variance estimate is only ${percent(relativeVariance)} of a random pattern's, as on a lattice, so the p-value may be far too small. Check it at a smaller bandwidth.`;
    warnings.push({ code: "small-variance", message });
  }
  return warnings;
}

/**
 * Tests whether the intensity is constant, allowing for points that cluster or keep apart (Chiu and Liu 2013).
 *
 * @example
 * const { pValue, conclusion } = stationarityTest(trees, { seed: 1 });
 */
export function stationarityTest(pattern: Pattern, options?: StationarityOptions): StationarityResult {
  return runTest(stationarity, pattern, options);
}
