// The estimate of each kind of model from one pattern.
import { lazy } from "../core/cache.js";
import { PpstatError } from "../core/errors.js";
import { OptionError } from "../core/options.js";
import { withValues } from "../estimators/marks/coded.js";
import { defaultReach } from "../estimators/summary/estimator.js";
import { sumsInParts } from "../estimators/summary/pair-sums.js";
import { measureNeighbours } from "../estimators/summary/nearest.js";
import { isotropicK, valuesOf, type Radii } from "../estimators/summary/statistics.js";
import { checkEnoughPoints } from "../geometry/coordinates.js";
import { measureOf } from "../geometry/measures.js";
import { seenFromAbove, type Pattern } from "../geometry/pattern.js";
import type { Raster } from "../geometry/raster.js";
import { recordingOf, stepsInSpace, type Resolution, type Rounding } from "../geometry/recording.js";
import { baseOf, depthOf, heightOf, isSolid, widthOf, type Window } from "../geometry/window.js";
import { inOnePart, measureWhole, type Measurement } from "../inference/measurement.js";
import type { Statistic } from "../inference/statistic.js";
import { measureWithMargin } from "../models/definition.js";
import type { Model } from "../models/option-types.js";
import { fitByContrast, modelK, type ContrastFit, type FitBounds } from "./contrast.js";
import type { FittedName } from "./names.js";
import { isTooCoarseForCore, roundedCoreEstimator } from "./rounded-core.js";
import { isFittedFromAbove } from "./space.js";

export interface FitCurve {
  r: number[];
  observed: number[];
  fitted: number[];
  /** Present if the points lie in space, and these are the K of their x and y alone. */
  fromAbove?: true;
}

export interface Estimate {
  readonly parameters: Record<string, number>;
  readonly coefficients: Record<string, number>;
  readonly converged: boolean;
  readonly onBound: string[];
  model(): Model;
  curve?(): FitCurve;
}

/** A log-linear intensity, as fitted to one pattern. */
export interface TrendEstimate {
  readonly coefficients: Record<string, number>;
  readonly converged: boolean;
  atPoints(): Float64Array;
  raster(): Raster;
}

export interface Fitter {
  readonly rmax: number;
  readonly seconds: number;
  /** Set if it cannot be fitted to points that repeat a location. */
  readonly needsDistinctPoints: boolean;
  /** A fit in two steps: what it measures of the points, which is most of the work, and the estimate from that. */
  on(pattern: Pattern): { measurement: Measurement; estimate(measured: Float64Array): Estimate };
  fit(pattern: Pattern): Estimate;
}

export const FEWEST_TO_FIT = 3;

type Structure = Pick<Estimate, "parameters" | "onBound" | "curve"> & { model: object };

const RADII = 128;
/** Of the golden-section search. They settle a parameter to about 0.1%. */
const SEARCH_STEPS = 14;

/** A length's square, or in space its cube. */
function powerOf(length: number, window: Window): number {
  return length * length * (isSolid(window) ? length : 1);
}

/** In units of `rmax`. The model must stay one that can be simulated. */
function boundsFor(family: ContrastFit["family"], { window, n }: Pattern, rmax: number): FitBounds {
  const measure = measureOf(window) / powerOf(rmax, window);
  // A slab cuts many clusters whose parents lie outside it.
  const ofParents = isSolid(window) ? measureWithMargin(window, rmax / 2) / powerOf(rmax, window) : measure;
  if (family !== "log-gaussian-cox")
    return { strength: [measure / (20 * n), 2 * ofParents], scale: [0.5 / RADII, family === "thomas" ? 1.5 : 3] };
  return {
    strength: [0.005, 12],
    scale: [Math.min(1, Math.max(1 / RADII, Math.max(widthOf(window), heightOf(window)) / 450 / rmax)), 3],
  };
}

function fitClusters(
  family: ContrastFit["family"],
  pattern: Pattern,
  rmax: number,
  k: Float64Array,
  fromAbove: boolean,
): Structure {
  const { window } = pattern;
  const view = fromAbove ? { depth: depthOf(window) / rmax } : isSolid(window) ? "space" : "plane";
  const [forParents, forK] = [isSolid(window) ? rmax : 1, view === "space" ? rmax : 1];
  const bounds = boundsFor(family, pattern, rmax);
  const fit = fitByContrast(
    family,
    k.map((value) => value / (rmax * rmax * forK)),
    bounds,
    SEARCH_STEPS,
    view,
  );
  const parentIntensity = 1 / (fit.strength * rmax * rmax * forParents);
  const own: Record<string, number> =
    family === "log-gaussian-cox"
      ? { variance: fit.strength, scale: fit.scale * rmax }
      : { parentIntensity, [family === "thomas" ? "sigma" : "radius"]: fit.scale * rmax };
  const isOnBound = (which: "strength" | "scale"): boolean =>
    bounds[which].some((bound) => Math.abs(fit[which] / bound - 1) < 0.02);
  return {
    model: { model: family, ...own, meanCount: pattern.n },
    parameters: {
      ...own,
      ...(family !== "log-gaussian-cox" && { clusterSize: pattern.n / (parentIntensity * measureOf(window)) }),
    },
    onBound: Object.keys(own).filter((_, place) => isOnBound(place === 0 ? "strength" : "scale")),
    curve: () => ({
      r: [...valuesOf({ step: rmax / RADII, count: RADII })],
      observed: Array.from(k),
      fitted: Array.from(modelK(fit, RADII), (value) => value * rmax * rmax * forK),
      ...(fromAbove && { fromAbove }),
    }),
  };
}

/** The share of the plane that discs of the core's diameter can cover in each model, short of its very limit. */
const DENSEST = { ssi: 0.5, "matern-i": 0.09, "matern-ii": 0.245 };

function shortestDistanceIn(pattern: Pattern): number {
  return measureNeighbours(pattern).reduce((a, b) => Math.min(a, b));
}

/** The closest pair overstates the core a little, and Ripley's factor n / (n + 1) allows for that. */
function coreByClosestPair(pattern: Pattern): number {
  const shortest = shortestDistanceIn(pattern);
  if (shortest > 0) return (shortest * pattern.n) / (pattern.n + 1);
  throw new PpstatError(
    "undefined-statistic",
    'Two points share a location, so there is no hard core. If that is a slip, use duplicates: "drop".',
  );
}

/** The steps to which a pattern is rounded, if they are too coarse for its closest pair to show a hard core. */
export function stepsHidingCore(pattern: Pattern, resolution: Resolution): Rounding["steps"] | undefined {
  const steps = resolution === 0 ? undefined : recordingOf(pattern, resolution).rounding?.steps;
  const shortest = shortestDistanceIn(pattern);
  return steps && shortest > 0 && isTooCoarseForCore(shortest, steps) ? steps : undefined;
}

function fitHardCore(name: keyof typeof DENSEST, { n, window }: Pattern, closest: number): Structure {
  const radius = Math.min(closest, Math.sqrt((4 * DENSEST[name] * window.area) / (Math.PI * n)));
  return {
    model: { model: name, radius, ...(name === "ssi" ? { n } : { meanCount: n }) },
    parameters: { radius },
    onBound: radius < closest ? ["radius"] : [],
  };
}

export interface TrendMethod {
  fit(pattern: Pattern): TrendEstimate;
  /** The K that allows for it, of points that carry their intensity. */
  kAt(radii: Radii): Statistic;
}

export interface FitMethods {
  readonly trend?: TrendMethod | undefined;
  /** The radius of a hard core. */
  readonly coreOf?: (pattern: Pattern) => number;
  /** The distance between slices, if the data have any. */
  readonly stepOfZ?: number | undefined;
}

/** With a trend, clusters are fitted to the K that allows for it (Waagepetersen 2007). */
export function fitterFor(
  name: FittedName,
  window: Window,
  n: number,
  given: number | "auto",
  { trend: method, coreOf = coreByClosestPair, stepOfZ }: FitMethods = {},
): Fitter {
  const isClustered = name === "thomas" || name === "matern-cluster" || name === "log-gaussian-cox";
  if (method && !isClustered && name !== "poisson")
    throw new OptionError(["covariates"], "cannot be fitted under a hard core. Use poisson or a cluster model.");
  const fromAbove = isFittedFromAbove(window, n, given, stepOfZ);
  const seen = fromAbove ? baseOf(window) : window;
  const rmax = given === "auto" ? defaultReach("K", seen, n) : given;
  const radii = { step: rmax / RADII, count: RADII };
  const plain = isotropicK(seen, n, radii);
  const weighted = isClustered && method?.kAt(radii);
  const isHardCore = !isClustered && name !== "poisson";
  const seconds = 5e-4 + (isClustered ? (weighted || plain).seconds : 0);

  function on(pattern: Pattern): ReturnType<Fitter["on"]> {
    checkEnoughPoints("A fit", pattern.n, FEWEST_TO_FIT);
    const ownTrend = method && lazy(() => method.fit(pattern));
    const counted = (): Pattern =>
      ownTrend ? withValues(pattern, ownTrend().atPoints()) : fromAbove ? seenFromAbove(pattern) : pattern;
    const k = isClustered ? sumsInParts([weighted || plain], counted) : undefined;
    const core = (): Float64Array => (isHardCore ? Float64Array.of(coreOf(pattern)) : new Float64Array(0));
    return {
      measurement: k?.measurement ?? inOnePart({ width: Number(isHardCore), seconds }, core),
      estimate(measured) {
        const trend = ownTrend?.();
        const { model, parameters, ...rest }: Structure = isClustered
          ? fitClusters(name, pattern, rmax, k!.totalsOf(measured)[0], fromAbove)
          : name === "poisson"
            ? { model: { model: name, meanCount: pattern.n }, parameters: {}, onBound: [] }
            : fitHardCore(name === "hard-core" ? "ssi" : name, pattern, measured[0]);
        const intensity = pattern.n / measureOf(window);
        return {
          ...rest,
          parameters: { ...parameters, intensity },
          coefficients: trend?.coefficients ?? { intercept: Math.log(intensity) },
          converged: trend?.converged ?? true,
          model: () => ({ ...model, ...(trend && { trend: trend.raster() }) }) as Model,
        };
      },
    };
  }

  return {
    rmax,
    seconds,
    needsDistinctPoints: isHardCore,
    on,
    fit(pattern) {
      const { measurement, estimate } = on(pattern);
      return estimate(measureWhole(measurement));
    },
  };
}

/** For patterns that are recorded as these data were. */
export function fitterLike(name: FittedName, data: Pattern, resolution: Resolution): Fitter {
  const plain = fitterFor(name, data.window, data.n, "auto", { stepOfZ: stepsInSpace(data, resolution)[2] });
  const steps = plain.needsDistinctPoints && stepsHidingCore(data, resolution);
  if (!steps) return plain;
  return fitterFor(name, data.window, data.n, "auto", {
    coreOf: roundedCoreEstimator(steps, shortestDistanceIn(data)),
  });
}
