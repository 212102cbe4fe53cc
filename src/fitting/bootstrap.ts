// Confidence intervals from a parametric bootstrap: patterns are drawn from the fit, and fitted again.
import { isUndefinedOnPattern } from "../core/errors.js";
import type { Pattern } from "../geometry/pattern.js";
import type { Window } from "../geometry/window.js";
import { simulationOf, type Simulation } from "../inference/monte-carlo.js";
import { NullTable } from "../inference/null-table.js";
import { statisticInHost } from "../inference/statistic.js";
import type { Recipe } from "../models/choice.js";
import type { Estimate, Fitter } from "./estimates.js";

/** The value at a share of the way through sorted ones, as if the data were one more of them. */
function quantileOf(sorted: Float64Array, share: number): number {
  const place = Math.max(0, Math.min(sorted.length - 1, share * (sorted.length + 1) - 1));
  return sorted[Math.floor(place)] + (place % 1) * (sorted[Math.ceil(place)] - sorted[Math.floor(place)]);
}

export type Interval = [lower: number, upper: number];

/**
 * Estimates of clusters are biased and skewed, and the symmetric interval, which reaches as far on each side as most errors
 * do, bears that best. A hard core's errors are all on one side, as the basic interval's may be. The union takes in the
 * basic and the percentile interval, and covers more often than it says.
 */
export type IntervalKind = "symmetric" | "basic" | "union";

/** Errors of a positive number are ratios. */
function intervalOf(
  estimate: number,
  refits: Float64Array,
  level: number,
  isPositive: boolean,
  kind: IntervalKind,
): Interval {
  if (kind === "symmetric") {
    const errors = refits.map((value) => Math.abs(isPositive ? Math.log(value / estimate) : value - estimate));
    const reach = quantileOf(errors.sort(), 1 - level);
    return isPositive
      ? [estimate * Math.exp(-reach), estimate * Math.exp(reach)]
      : [estimate - reach, estimate + reach];
  }
  const [low, high] = [level / 2, 1 - level / 2].map((share) => quantileOf(refits.sort(), share));
  const mirrored = (value: number): number => (isPositive ? (estimate * estimate) / value : 2 * estimate - value);
  if (kind === "basic") return [mirrored(high), Math.max(estimate, mirrored(low))];
  return [Math.min(low, mirrored(high)), Math.max(high, mirrored(low))];
}

/** An estimate's parameters and then its coefficients, each with its name and whether it must be positive. */
function numbersOf({ parameters, coefficients }: Estimate): [name: string, value: number, isPositive: boolean][] {
  return [parameters, coefficients].flatMap((kind) =>
    Object.entries(kind).map(([name, value]): [string, number, boolean] => [name, value, kind === parameters]),
  );
}

/** Each row holds one refit's numbers, or NaN if its pattern could not be fitted. */
export function refitsOf(
  estimate: Estimate,
  fitter: Fitter,
  window: Window,
  recipe: Recipe,
  simulations: number,
): Simulation {
  const width = numbersOf(estimate).length;
  function refit(drawn: Pattern): number[] | undefined {
    try {
      const own = fitter.fit(drawn);
      return own.converged ? numbersOf(own).map(([, value]) => value) : undefined;
    } catch (error) {
      if (isUndefinedOnPattern(error)) return undefined;
      throw error;
    }
  }
  const shape = { key: "refit", width, seconds: fitter.seconds };
  const statistic = statisticInHost(window, shape, (drawn) => refit(drawn) ?? new Float64Array(width).fill(NaN));
  const draws = { key: "fitted model", n: recipe.meanCount ?? 0, isFromData: true, create: recipe.create };
  return { ...simulationOf(statistic, draws, simulations), areReplicates: true };
}

/** Also gives the number of refits that the intervals rest on. */
export function intervalsFrom(
  refits: NullTable,
  estimate: Estimate,
  level: number,
  kind: IntervalKind,
): { intervals: Record<string, Interval>; fitted: number } {
  const isFitted = refits.column(0).map((value) => Number(!Number.isNaN(value)));
  const fitted = isFitted.reduce((sum, each) => sum + each, 0);
  const intervals = (fitted > 0 ? numbersOf(estimate) : []).map(([name, value, isPositive], column) => [
    name,
    intervalOf(
      value,
      refits.column(column).filter((_, row) => isFitted[row]),
      level,
      isPositive,
      kind,
    ),
  ]);
  return { intervals: Object.fromEntries(intervals), fitted };
}
