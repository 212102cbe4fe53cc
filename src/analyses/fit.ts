// Fitting a model to a pattern, with confidence intervals.
import * as z from "zod/mini";
import { lazy } from "../core/cache.js";
import type { Warning } from "../core/errors.js";
import {
  autoOr,
  between,
  fields,
  oneOf,
  optional,
  OptionError,
  probability,
  whole,
  withDefault,
} from "../core/options.js";
import { isPlainRecord } from "../core/records.js";
import { quoted } from "../core/words.js";
import type { Analysis, Job, Seeded } from "../engine/analysis.js";
import { ONE_PATTERN } from "../engine/domains.js";
import { runAnalysis } from "../engine/run.js";
import { markKStatistic } from "../estimators/marks/statistics.js";
import { covariateWarnings, isAxis, type Covariate } from "../estimators/covariates.js";
import { intervalsFrom, refitsOf } from "../fitting/bootstrap.js";
import { FEWEST_TO_FIT, fitterFor, type Estimate, type FitCurve } from "../fitting/estimates.js";
import { logLinearOn } from "../fitting/log-linear.js";
import { FITTED_MODELS } from "../fitting/names.js";
import { checkFitsIn } from "../fitting/space.js";
import { residualsOf } from "../fitting/spectrum-intervals.js";
import { trendTermsOn } from "../fitting/trend-terms.js";
import { clusterWarnings, roundingWarnings, sliceWarnings, warningsFor } from "../fitting/warnings.js";
import { checkEnoughPoints } from "../geometry/coordinates.js";
import { dimensionsField } from "../geometry/measures.js";
import { seenFromAbove, type Pattern } from "../geometry/pattern.js";
import { isRasterLike, RASTER_FORMAT } from "../geometry/raster.js";
import { stepsInSpace } from "../geometry/recording.js";
import { unitField } from "../geometry/window.js";
import type { Simulation } from "../inference/monte-carlo.js";
import { seedOption } from "../inference/streams.js";
import { NO_PLUGINS } from "../inference/user-code.js";
import { checkWorkload, timeLimitOption } from "../inference/workload.js";
import { parseModel, recipeFor } from "../models/choice.js";
import type { Model } from "../models/option-types.js";
import type { FitOptions } from "./option-types.js";

function covariatesOption() {
  const description = "the covariates of a log-linear trend, by name: each a raster, or x or y";
  const isValid = (value: unknown): boolean =>
    isPlainRecord(value) &&
    !isRasterLike(value) &&
    Object.values(value).every((each) => isRasterLike(each) || isAxis(each));
  const schema = z.optional(
    z.custom<Readonly<Record<string, Covariate>>>(
      isValid,
      'must map names to rasters, "x" or "y", as in { slope: raster(…) }.',
    ),
  );
  z.globalRegistry.add(schema, { description, format: RASTER_FORMAT });
  return schema;
}

export const fitSchema = /* @__PURE__ */ lazy(() =>
  fields({
    model: optional(
      "what to fit; the default is thomas, or with covariates a trend alone, with intervals that allow for clusters",
      oneOf(FITTED_MODELS),
    ),
    rmax: autoOr("the longest distance at which K is matched", "a distance above 0", between(1e-60, 1e60)),
    covariates: covariatesOption(),
    simulations: withDefault(
      "patterns that are drawn from the fit and fitted again for the intervals; 0 gives none",
      whole(0, 100_000),
      199,
    ),
    intervalMethod: optional(
      "spectrum allows for any clusters in the intervals of the intensity and its coefficients; bootstrap trusts the model, and is the default for a hard core or if poisson is named; union is a wider bootstrap",
      oneOf(["spectrum", "bootstrap", "union"]),
    ),
    level: withDefault("one less the intervals' coverage", probability(), 0.05),
    seed: seedOption(),
    timeLimit: timeLimitOption(),
  }),
);

export interface FittedModel {
  formatVersion: 1;
  n: number;
  /** Of the coordinates, if it is known. */
  unit?: string;
  /** Present in space, where intensities are per unit volume. */
  dimensions?: 3;
  /** Ready for `simulate`, for `nullModel` and for a study. */
  model: Model;
  /** The model's fitted numbers, and the mean number of points per unit area or volume as `intensity`. */
  parameters: Record<string, number>;
  /** Of the log intensity: `intercept`, one for each covariate of amounts, and one such as `cover=21` for each class. */
  coefficients: Record<string, number>;
  /** Present with covariates of classes: for each, the class that the others are compared with, which covers the most. */
  baselines?: Record<string, string>;
  /** For every parameter and coefficient. Empty without simulations. */
  intervals: Record<string, [lower: number, upper: number]>;
  converged: boolean;
  /** The parameters that ended at a limit of the search. */
  onBound: string[];
  /** The data's K and the model's, for a model that was fitted to it. */
  curve: FitCurve | null;
  options: Omit<z.output<ReturnType<typeof fitSchema>>, "covariates"> & { seed: number; covariates: string[] };
  warnings: Warning[];
}

type Resolved = z.output<ReturnType<typeof fitSchema>>;

function startFit(pattern: Pattern, { covariates = {}, ...options }: Seeded<Resolved>): Job<FittedModel> {
  const { simulations, level, timeLimit } = options;
  const { window, n } = pattern;
  const names = Object.keys(covariates);
  const { model: name = names.length > 0 ? "poisson" : "thomas" } = options;
  checkFitsIn(window, name, "model", names.length > 0);
  checkEnoughPoints("A fit", n, FEWEST_TO_FIT);
  const grid = stepsInSpace(pattern, "auto");
  const trend = trendTermsOn(window, covariates);
  const fitter = fitterFor(name, window, n, options.rmax, {
    stepOfZ: grid[2],
    trend:
      names.length > 0
        ? {
            fit: logLinearOn(window, trend, options.intervalMethod === "union"),
            kAt: (radii) =>
              markKStatistic({ window, n, correction: "isotropic", keepsPairs: false }, radii, false, "intensity"),
          }
        : undefined,
  });
  const isHardCore = fitter.needsDistinctPoints;
  const { intervalMethod = isHardCore || options.model === "poisson" ? "bootstrap" : "spectrum" } = options;
  const isBySpectrum = intervalMethod === "spectrum";
  checkWorkload(fitter.seconds, timeLimit, "Lower rmax");
  const steps = fitter.on(pattern);

  function bootstrap(estimate: Estimate, model: Model): Simulation {
    const recipe = recipeFor(parseModel(model, NO_PLUGINS, "invalid-model"), window, NO_PLUGINS);
    checkWorkload(simulations * (fitter.seconds + recipe.seconds), timeLimit, "Lower simulations");
    return refitsOf(estimate, fitter, window, recipe, simulations);
  }

  return {
    measurement: steps.measurement,
    resume(measured) {
      const estimate = steps.estimate(measured);
      const { parameters, coefficients, converged, onBound } = estimate;
      const clash = names.find((each) => each === "intercept" || Object.hasOwn(parameters, each));
      if (clash)
        throw new OptionError(
          ["covariates"],
          `has one called ${quoted(clash)}, as a parameter is. Give it another name.`,
        );
      const model = estimate.model();
      const hasIntervals = simulations > 0 && converged;
      return {
        simulations: hasIntervals && !(isBySpectrum && name === "poisson") ? [bootstrap(estimate, model)] : [],
        finish([refits]) {
          const kind = intervalMethod === "union" ? "union" : isHardCore ? "basic" : "symmetric";
          const { intervals = {}, fitted = simulations } = refits ? intervalsFrom(refits, estimate, level, kind) : {};
          const residuals =
            converged && (name === "poisson" || (hasIntervals && isBySpectrum))
              ? residualsOf(seenFromAbove(pattern), trend, estimate, level)
              : undefined;
          return {
            formatVersion: 1,
            n,
            ...unitField(window),
            ...dimensionsField(window),
            model,
            parameters,
            coefficients,
            ...(Object.keys(trend.baselines).length > 0 && { baselines: trend.baselines }),
            intervals: { ...intervals, ...(hasIntervals && isBySpectrum && residuals?.intervals) },
            converged,
            onBound,
            curve: estimate.curve?.() ?? null,
            options: { ...options, model: name, rmax: fitter.rmax, covariates: names, intervalMethod },
            warnings: [
              ...pattern.warnings,
              ...Object.values(covariates).flatMap((each) => covariateWarnings(each, window)),
              ...(isHardCore ? roundingWarnings(pattern) : []),
              ...sliceWarnings(estimate, grid),
              ...(residuals && name === "poisson" ? clusterWarnings(residuals.clustering, isBySpectrum) : []),
              ...warningsFor(estimate, simulations - fitted, simulations),
            ],
          };
        },
      };
    },
  };
}

export const fit: Analysis<Pattern, Resolved, FittedModel> = {
  name: "fit",
  domain: ONE_PATTERN,
  worksInSpace: true,
  schema: fitSchema,
  start: startFit,
};

/**
 * Fits a cluster model, a hard core or a trend in covariates, with confidence intervals.
 *
 * @example
 * const { model, parameters, intervals } = fitModel(trees, { model: "thomas", simulations: 39, seed: 1 });
 * const similar = simulate(model, trees.window);
 */
export function fitModel(pattern: Pattern, options?: FitOptions): FittedModel {
  return runAnalysis(fit, pattern, options);
}
