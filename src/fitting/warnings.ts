// What a user should know about a fit.
import type { Warning } from "../core/errors.js";
import { counted, figure, listed } from "../core/words.js";
import type { Pattern } from "../geometry/pattern.js";
import { stepText } from "../geometry/recording.js";
import { stepsHidingCore, type Estimate } from "./estimates.js";
import { FEWEST_SLICES } from "./space.js";

export function warningsFor({ onBound, converged }: Estimate, lost: number, simulations: number): Warning[] {
  const warnings: Warning[] = [];
  if (onBound.length > 0) {
    const message = `The fit ended at a limit of ${listed(onBound)}, so the pattern does not settle ${onBound.length > 1 ? "them" : "it"} and the intervals mean little. It may not be of this kind at these distances: test it first, or change the model or rmax.`;
    warnings.push({ code: "on-bound", message });
  }
  if (!converged)
    warnings.push({
      code: "not-converged",
      message:
        "The trend's fit did not converge, as when the points keep to one extreme of a covariate, or a class has none. Do not use its coefficients.",
    });
  if (lost > 0)
    warnings.push({
      code: "undefined-replicates",
      message: `${counted(lost, "simulated pattern")} of ${simulations} could not be fitted, and the intervals leave them out.`,
    });
  return warnings;
}

export function roundingWarnings(pattern: Pattern): Warning[] {
  const steps = stepsHidingCore(pattern, "auto");
  if (!steps) return [];
  const message = `The coordinates are rounded to a step of ${stepText(steps)}, which can bring the closest pair over a step closer. The true radius may be that much larger than this one and its interval. A test with nullModel { fit } allows for the rounding, and gives its own radius as fitted.`;
  return [{ code: "lattice", message }];
}

/** A grid with fewer steps than this within `rmax` makes K a staircase, to which no cluster model fits. */
const FEWEST_STEPS_OF_K = 10;

function isStaircase({ curve }: Estimate, [alongX = 0, alongY = 0]: readonly number[]): boolean {
  return curve !== undefined && curve().r.at(-1)! < FEWEST_STEPS_OF_K * Math.max(alongX, alongY);
}

/** Whether z was used, and its slices are over two of a cluster's standard deviations apart. The fit is then too tight. */
function isWithinSlice({ curve, parameters }: Estimate, [, , alongZ = 0]: readonly number[]): boolean {
  return alongZ > 2 * (parameters.sigma ?? parameters.radius / Math.sqrt(5)) && !curve?.().fromAbove;
}

/** For a test against a fitted cluster model. Its two stages cannot allow for an estimate that is so far off. */
export function coarseGridWarnings(estimate: Estimate, steps: readonly number[] = []): Warning[] {
  if (!isStaircase(estimate, steps) && !isWithinSlice(estimate, steps)) return [];
  const message =
    "The coordinates are rounded too coarsely to fit clusters to, so the p-value may be far too small. Test against a model whose parameters are known otherwise, or record the points more finely.";
  return [{ code: "unreliable-calibration", message }];
}

/** For a fit in space. */
export function sliceWarnings(estimate: Estimate, steps: readonly number[]): Warning[] {
  const message = isStaircase(estimate, steps)
    ? `x or y is rounded to a step of ${figure(Math.max(steps[0], steps[1]))}, too coarsely to fit clusters to. Do not trust the estimates or their intervals. If slices lie along that axis, make it z.`
    : isWithinSlice(estimate, steps) &&
      `The clusters are hardly deeper than a slice, ${figure(steps[2])}, so they are fitted too small. With an rmax under ${figure(FEWEST_SLICES * steps[2])}, the fit uses x and y alone and is free of that.`;
  return message ? [{ code: "lattice", message }] : [];
}

/** Patterns of independent points seldom get as far. */
const SURELY_CLUSTERED = 0.93;

/** For a Poisson fit. */
export function clusterWarnings(clustering: number, isAllowedFor: boolean): Warning[] {
  if (clustering < SURELY_CLUSTERED) return [];
  const outcome = isAllowedFor
    ? "The intervals allow for that, but patterns from this model will not. For those, fit a cluster model such as thomas."
    : 'The intervals assume independent points, so they are too narrow. Fit a cluster model such as thomas, or use intervalMethod: "spectrum" (--interval-method spectrum).';
  return [{ code: "residual-clusters", message: `The points cluster beyond the fitted intensity. ${outcome}` }];
}
