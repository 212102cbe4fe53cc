// A test with a calibration of its own, as a statistic. Its own p-value is approximate and answers another question, so the
// test only scores each pattern, and the data's score is ranked among the simulations' like any other number.
import { keyOfObject, RecentCache } from "../../core/cache.js";
import { isUndefinedOnPattern, PpstatError, type Warning } from "../../core/errors.js";
import type { Assessment } from "../../engine/assessment.js";
import type { Context, PatternPlan, SizedPlan } from "../../engine/patterns/definition.js";
import { planForSize } from "../../engine/patterns/plan.js";
import { numberRanking } from "../../engine/ranking/number.js";
import { monteCarloPlan, withWarnings } from "../../engine/ranking/ranking.js";
import { isRasterLike } from "../../geometry/raster.js";
import { keyOn, type Window } from "../../geometry/window.js";
import type { Extremeness } from "../../inference/combine.js";
import { measureWhole } from "../../inference/measurement.js";
import { cachedTable } from "../../inference/monte-carlo.js";
import { statisticInHost } from "../../inference/statistic.js";
import { reservedStreams } from "../../inference/streams.js";
import type { Part } from "./entries.js";

/** They only give the test's statistics a centre and a scale, so a few will do. */
const OWN_SIMULATIONS = 99;
/** Below every score. The data get it too where the test is undefined on them, so that all are treated alike. */
const UNDEFINED = -1e9;

function standardised(values: Extremeness): number {
  const own = values.subarray(1);
  const mean = own.reduce((sum, value) => sum + value, 0) / own.length;
  const spread = Math.sqrt(own.reduce((sum, value) => sum + (value - mean) ** 2, 0) / own.length);
  return spread > 0 ? (values[0] - mean) / spread : 0;
}

/** The greatest of its standardised statistics, or else −log₁₀ p. One stream serves all, so it depends on the pattern alone. */
function scoreOf({ nulls, extremeness, pValue }: Assessment<object>): number {
  const key = { seed: 0, cell: reservedStreams().secondStageCell, replicate: 0 };
  const tables = nulls.map((model) => cachedTable(model, key));
  if (extremeness) return Math.max(...extremeness(tables).map(standardised));
  return -Math.log10(Math.max(Number.MIN_VALUE, pValue(tables)));
}

export function planScored({ test, options, label }: Part, window: Window, n: number, context: Context): PatternPlan {
  const { nullModel, plugins } = context;
  const own = { ...options, simulations: OWN_SIMULATIONS, seed: 0 };
  const plans = new RecentCache<SizedPlan>(256);
  const planFor = (size: number): SizedPlan =>
    plans.get(String(size), () => planForSize(test, own, { window, n: size, purpose: "p-value", plugins }));
  const settings = JSON.stringify(own, (_, value: unknown) => (isRasterLike(value) ? keyOfObject(value) : value));
  const shape = {
    key: keyOn(window, `score of ${test.name} ${settings}`),
    width: 1,
    seconds: planFor(n).common?.seconds ?? 0,
  };
  const statistic = statisticInHost(window, shape, (points) => {
    try {
      const { measurement, assess } = planFor(points.n).on(points);
      return [scoreOf(assess(measureWhole(measurement)))];
    } catch (error) {
      const hasNoVariance = error instanceof PpstatError && error.code === "variance-not-positive";
      if (hasNoVariance || isUndefinedOnPattern(error)) return [UNDEFINED];
      throw error;
    }
  });
  const ranking = numberRanking("greater", ({ source }) => {
    const high = `Its score is higher than ${source} allows, which does not answer that test's own question. Run it alone for that.`;
    return { high, low: high };
  });
  const unscored: Warning = {
    code: "undefined-replicates",
    message: `The test "${label}" is undefined on these points, so it counts as finding nothing. Run it alone for the reason.`,
  };
  return monteCarloPlan(
    statistic,
    nullModel,
    (observed, ...rest) =>
      withWarnings(ranking, () => (observed[0] === UNDEFINED ? [unscored] : []))(observed, ...rest),
    options.simulations,
  );
}
