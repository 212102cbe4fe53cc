// The two estimates of the variance by which the stationarity test divides its discrepancies.
import { PpstatError, type Warning } from "../../core/errors.js";
import { OptionError } from "../../core/options.js";
import { figure, lengthText, percent } from "../../core/words.js";
import type { Pattern } from "../../geometry/pattern.js";
import { breadthOf, heightOf, shortSideOf, widthOf, type Window } from "../../geometry/window.js";
import { measurePattern, type Statistic } from "../../inference/statistic.js";
import { candidateRings, chooseRing, ringStatistic, varianceFrom, type Rings } from "./rings.js";
import { seriesOn, seriesStatistic, type Series } from "./series.js";

/** The variance of the count per unit area, if points interact up to the bandwidth. */
export interface VarianceAt {
  readonly bandwidth: number;
  readonly variance: number;
}

export interface Estimate extends VarianceAt {
  /** The estimate at this and other bandwidths, in ascending order. */
  profile(pattern: Pattern): VarianceAt[];
  /** `rejectsAt` says what the verdict would be with another variance. */
  warnings(rejectsAt: (variance: number) => boolean, pattern: Pattern): Warning[];
}

export interface VarianceEstimator {
  readonly statistic: Statistic;
  /** Set for the series estimate, whose error the calibration allows for. */
  readonly series?: Series;
  /** Throws if there is no positive estimate. */
  estimate(observed: Float64Array): Estimate;
}

/** Clusters of standard deviation s, and a covariance of scale s, have faded by about this many times s. */
const REACH_IN_SCALES = 3;
/**
 * The least variance, as a share of a Poisson process's. The edges cut through even the most regular pattern, and give
 * its discrepancies more variance than its slow cosines have.
 */
const FLOOR = 0.5;
/** Spectra within this of the best, in −2 log likelihood, also fit. Where no clusters show, a rival must come closer. */
const PLAUSIBLE = { clustered: 5, flat: 2 };
/**
 * Along a transect few cosines tell wide clusters from narrow ones, so the greatest variance is taken among the spectra
 * that fit to within this. The margin falls to 0 for a square.
 */
const TRANSECT_CAUTION = 2.5;

function doubtAbout(rival: VarianceAt | undefined, { unit }: Window): Warning[] {
  if (!rival) return [];
  const message =
    `Broad natural patches, about ${lengthText(rival.bandwidth, unit, 2)} across, fit the pattern nearly as well and would explain the ` +
    "uneven intensity with no trend. One window cannot tell the two apart: survey a larger area, or repeat the test on other plots.";
  return [{ code: "wide-clusters", message }];
}

function bySeries(window: Window, n: number, series: Series): VarianceEstimator {
  const caution = TRANSECT_CAUTION * (1 - Math.sqrt(shortSideOf(window) / Math.max(widthOf(window), heightOf(window))));
  const reaches = [series.scales[0] / 2, ...series.scales].map(
    (scale) => REACH_IN_SCALES * scale * Math.sqrt(window.area),
  );
  return {
    statistic: seriesStatistic(window, n, series),
    series,
    estimate(observed) {
      const fits = reaches.map((bandwidth, k) => ({
        bandwidth,
        deviance: observed[2 * k],
        variance: (Math.max(FLOOR, observed[2 * k + 1]) * n) / window.area,
      }));
      const best = fits.reduce((a, b) => (b.deviance < a.deviance ? b : a));
      const within = (margin: number) => fits.filter(({ deviance }) => deviance <= best.deviance + margin);
      const isFlat = best === fits[0];
      const used = isFlat ? best : within(caution).reduce((a, b) => (b.variance > a.variance ? b : a));
      return {
        ...used,
        profile: () => fits,
        warnings(rejectsAt) {
          if (!rejectsAt(used.variance)) return [];
          const plausible = within(isFlat ? PLAUSIBLE.flat : PLAUSIBLE.clustered + caution);
          return doubtAbout(
            plausible.find(({ variance }) => !rejectsAt(variance)),
            window,
          );
        },
      };
    },
  };
}

const PROFILE_STEPS = 4;
/** Below this share of a Poisson process's, the variance is smaller than its estimate's error and the edges' effect. */
const SMALL_VARIANCE = 0.15;

function ringsFor(window: Window, n: number, bandwidth: number | "auto"): Rings {
  if (bandwidth === "auto") return candidateRings(window, n);
  if (bandwidth < shortSideOf(window)) return { step: bandwidth, count: 1 };
  throw new OptionError(
    ["bandwidth"],
    `must be below the window's shorter side, ${figure(shortSideOf(window))}, not ${bandwidth}. Try "auto".`,
  );
}

/** From a quarter to twice the bandwidth. */
function pairProfile(pattern: Pattern, bandwidth: number): VarianceAt[] {
  const { window, n } = pattern;
  const step = bandwidth / PROFILE_STEPS;
  const fitting = Math.floor(breadthOf(window) / 2 / step);
  const rings = { step, count: Math.max(PROFILE_STEPS, Math.min(2 * PROFILE_STEPS, fitting)) };
  return Array.from(measurePattern(ringStatistic(window, n, rings), pattern), (k, ring) => ({
    bandwidth: (ring + 1) * step,
    variance: varianceFrom(k, window, n, (ring + 1) * step),
  }));
}

export function isTooSmall(variance: number, { window, n }: Pick<Pattern, "window" | "n">): boolean {
  return (variance * window.area) / n < SMALL_VARIANCE;
}

function pairWarnings(
  { variance, bandwidth }: VarianceAt,
  rejectsAt: (variance: number) => boolean,
  pattern: Pattern,
): Warning[] {
  const { window, n } = pattern;
  if (isTooSmall(variance, pattern)) {
    const message = `The variance estimate is only ${percent((variance * window.area) / n)} of a random pattern's, as on a lattice, so the p-value may be far too small. Use varianceEstimator "series", with no bandwidth.`;
    return [{ code: "small-variance", message }];
  }
  const series = rejectsAt(variance) ? seriesOn(window) : null;
  if (!series) return [];
  const rival = bySeries(window, n, series);
  const wider = rival.estimate(measurePattern(rival.statistic, pattern));
  if (wider.bandwidth <= bandwidth || wider.variance < 2 * variance || rejectsAt(wider.variance)) return [];
  const message = `The points seem to cluster over about ${lengthText(wider.bandwidth, window.unit, 2)}, beyond the bandwidth of ${lengthText(bandwidth, window.unit, 3)}, and such clusters could explain this result. Use varianceEstimator "series", with no bandwidth, which allows for them.`;
  return [{ code: "wide-clusters", message }];
}

function byPairs(window: Window, n: number, given: number | "auto"): VarianceEstimator {
  const rings = ringsFor(window, n, given);
  const statistic = ringStatistic(window, n, rings);
  return {
    // The profile looks twice as far, and so at four times the pairs.
    statistic: { ...statistic, seconds: 5 * statistic.seconds },
    estimate(k) {
      const ring = chooseRing(k, rings, window, n);
      const bandwidth = (ring + 1) * rings.step;
      const variance = varianceFrom(k[ring], window, n, bandwidth);
      if (!(variance > 0 && variance < Infinity)) {
        throw new PpstatError(
          "variance-not-positive",
          `At bandwidth ${figure(bandwidth)} the variance estimate is ${figure(variance)}, so there is no p-value. ` +
            'This happens with very regular patterns and with large bandwidths. Try a smaller bandwidth, or varianceEstimator "series".',
        );
      }
      return {
        bandwidth,
        variance,
        profile: (pattern) => pairProfile(pattern, bandwidth),
        warnings: (rejectsAt, pattern) => pairWarnings({ variance, bandwidth }, rejectsAt, pattern),
      };
    },
  };
}

export const VARIANCE_ESTIMATORS = ["auto", "series", "pairs"] as const;

export function estimatorOn(
  window: Window,
  n: number,
  {
    varianceEstimator,
    bandwidth,
  }: { varianceEstimator: (typeof VARIANCE_ESTIMATORS)[number]; bandwidth: number | "auto" },
): VarianceEstimator {
  if (varianceEstimator === "series" && bandwidth !== "auto")
    throw new OptionError(
      ["bandwidth"],
      'belongs to varianceEstimator "pairs", and "series" needs none. Leave one of them out.',
    );
  const series = varianceEstimator === "pairs" || bandwidth !== "auto" ? null : seriesOn(window);
  if (series) return bySeries(window, n, series);
  if (varianceEstimator !== "series") return byPairs(window, n, bandwidth);
  throw new PpstatError(
    "unsupported-window",
    'The window\'s parts are too small and far apart for varianceEstimator "series". Use "pairs".',
  );
}
