// Fitting a model to a pattern, with intervals from a parametric bootstrap.
import * as z from "zod/mini";
import { lazy } from "../core/cache.js";
import { PpstatError, type Warning } from "../core/errors.js";
import {
  autoOr,
  between,
  fields,
  oneOf,
  OptionError,
  optional,
  parseOptions,
  probability,
  whole,
  withDefault,
} from "../core/options.js";
import { isPlainRecord } from "../core/records.js";
import { counted, listed, quoted } from "../core/words.js";
import { checkPattern, type Pattern } from "../geometry/pattern.js";
import { isRasterLike, RASTER_FORMAT } from "../geometry/raster.js";
import { unitField } from "../geometry/window.js";
import { drawSeed, seedOption } from "../inference/monte-carlo.js";
import { NO_PLUGINS } from "../inference/user-code.js";
import { parseModel, recipeFor } from "../models/choice.js";
import { drawPattern } from "../models/simulate.js";
import type { FitOptions, Model } from "../option-types.js";
import { isAxis, type Covariate } from "../methods/covariate.js";
import { checkEnoughPoints } from "../engine/checks.js";
import { checkWorkload, timeLimitOption } from "../inference/workload.js";
import { FITTED_MODELS } from "../fitting/names.js";
import { fitterFor, type Estimate, type FitCurve } from "../fitting/estimates.js";
import { logLinearOn } from "../fitting/log-linear.js";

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
    model: optional("what to fit; the default is thomas, or poisson if there are covariates", oneOf(FITTED_MODELS)),
    rmax: autoOr("the longest distance at which K is matched", "a distance above 0", between(1e-60, 1e60)),
    covariates: covariatesOption(),
    simulations: withDefault(
      "patterns that are drawn from the fit and fitted again for the intervals; 0 gives none",
      whole(0, 100_000),
      199,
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
  /** Ready for `simulate`, for `nullModel` and for a study. */
  model: Model;
  /** The model's fitted numbers, and the mean number of points per unit area as `intensity`. */
  parameters: Record<string, number>;
  /** Of the log intensity: `intercept`, and one for each covariate. */
  coefficients: Record<string, number>;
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

/** The value at a share of the way through sorted ones, as if the data were one more of them. */
function quantileOf(sorted: Float64Array, share: number): number {
  const place = Math.max(0, Math.min(sorted.length - 1, share * (sorted.length + 1) - 1));
  return sorted[Math.floor(place)] + (place % 1) * (sorted[Math.ceil(place)] - sorted[Math.floor(place)]);
}

/**
 * The refits' errors, taken from the estimate and also added to it: the union of the basic and the percentile interval.
 * Estimates of clusters are biased and skewed, and either interval alone covers too seldom.
 */
function intervalOf(estimate: number, refits: Float64Array, level: number, isPositive: boolean): [number, number] {
  const [low, high] = [level / 2, 1 - level / 2].map((share) => quantileOf(refits.sort(), share));
  const mirrored = (value: number): number => (isPositive ? (estimate * estimate) / value : 2 * estimate - value);
  return [Math.min(low, mirrored(high)), Math.max(high, mirrored(low))];
}

function warningsFor({ onBound, converged }: Estimate, lost: number, simulations: number): Warning[] {
  const warnings: Warning[] = [];
  if (onBound.length > 0) {
    const message = `The fit ended at a limit of ${listed(onBound)}, so the pattern does not settle ${onBound.length > 1 ? "them" : "it"} and the intervals mean little. It may not be of this kind at these distances: test it first, or change the model or rmax.`;
    warnings.push({ code: "on-bound", message });
  }
  if (!converged)
    warnings.push({
      code: "not-converged",
      message:
        "The trend's fit did not converge, as when the points keep to one extreme of a covariate. Do not use its coefficients.",
    });
  if (lost > 0)
    warnings.push({
      code: "undefined-replicates",
      message: `${counted(lost, "simulated pattern")} of ${simulations} could not be fitted, and the intervals leave them out.`,
    });
  return warnings;
}

/**
 * Fits a cluster model, a hard core or a trend in covariates, with confidence intervals.
 *
 * @example
 * const { model, parameters, intervals } = fitModel(trees, { model: "thomas", simulations: 39, seed: 1 });
 * const similar = simulate(model, trees.window);
 */
export function fitModel(pattern: Pattern, given?: FitOptions): FittedModel {
  checkPattern(pattern);
  const { covariates = {}, seed = drawSeed(), ...options } = parseOptions(fitSchema(), given);
  const { simulations, level } = options;
  const { window, n } = pattern;
  const names = Object.keys(covariates);
  const { model: name = names.length > 0 ? "poisson" : "thomas" } = options;
  checkEnoughPoints("A fit", n, 3);
  const fitter = fitterFor(
    name,
    window,
    n,
    options.rmax,
    names.length > 0 ? logLinearOn(window, covariates) : undefined,
  );
  checkWorkload(fitter.seconds, options.timeLimit, "Lower rmax");
  const estimate = fitter.fit(pattern);
  const { parameters, coefficients } = estimate;
  const clash = names.find((each) => each === "intercept" || Object.hasOwn(parameters, each));
  if (clash)
    throw new OptionError(["covariates"], `has one called ${quoted(clash)}, as a parameter is. Give it another name.`);
  const model = estimate.model();

  const refits: Estimate[] = [];
  if (simulations > 0 && estimate.converged) {
    const recipe = recipeFor(parseModel(model, NO_PLUGINS, "invalid-model"), window, NO_PLUGINS);
    checkWorkload(simulations * (fitter.seconds + recipe.seconds), options.timeLimit, "Lower simulations");
    for (let replicate = 1; replicate <= simulations; replicate++) {
      const drawn = drawPattern(recipe, window, { seed, cell: 0, replicate });
      try {
        const refit = drawn.n < 3 ? undefined : fitter.fit(drawn);
        if (refit?.converged) refits.push(refit);
      } catch (error) {
        if (!(error instanceof PpstatError && error.code === "undefined-statistic")) throw error;
      }
    }
  }
  const intervals = (["parameters", "coefficients"] as const).flatMap((kind) =>
    Object.entries(refits.length > 0 ? estimate[kind] : {}).map(([key, value]) => [
      key,
      intervalOf(
        value,
        Float64Array.from(refits, (refit) => refit[kind][key]),
        level,
        kind === "parameters",
      ),
    ]),
  );
  return {
    formatVersion: 1,
    n,
    ...unitField(window),
    model,
    parameters,
    coefficients,
    intervals: Object.fromEntries(intervals),
    converged: estimate.converged,
    onBound: estimate.onBound,
    curve: estimate.curve?.() ?? null,
    options: { ...options, model: name, rmax: fitter.rmax, seed, covariates: names },
    warnings: [
      ...pattern.warnings,
      ...warningsFor(estimate, estimate.converged ? simulations - refits.length : 0, simulations),
    ],
  };
}
