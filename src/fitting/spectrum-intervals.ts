// Wald's intervals for a trend's coefficients and the mean intensity, with variances that allow for clusters.
import { COVARIATES } from "../core/kernels.js";
import { withWorkspace } from "../core/workspace.js";
import type { Pattern } from "../geometry/pattern.js";
import type { Interval } from "./bootstrap.js";
import { countsIn, covariateCells } from "./covariate-cells.js";
import type { Estimate } from "./estimates.js";
import { designOf, withRegression } from "./regression.js";
import type { TrendTerms } from "./trend-terms.js";

export interface Residuals {
  /** The probability that the points cluster beyond the trend. */
  readonly clustering: number;
  readonly intervals: Record<string, Interval>;
}

/** For each term, the function whose residual sum is its coefficient's error. */
function influencesOf(terms: readonly Float64Array[], masses: Float64Array): Float64Array[] {
  return withWorkspace((workspace) => {
    const [own, uploaded] = [workspace.upload(...terms), workspace.upload(masses)];
    workspace.load(COVARIATES).orthonormalise(own, terms.length, uploaded, masses.length, 0);
    workspace.load(COVARIATES).toInfluences(own, workspace.upload(...terms), terms.length, uploaded, masses.length);
    return terms.map((_, term) => workspace.read(own, masses.length, term * masses.length));
  });
}

export function residualsOf(
  pattern: Pattern,
  { sources, terms }: TrendTerms,
  { parameters, coefficients }: Estimate,
  level: number,
): Residuals {
  const cells = covariateCells(pattern.window, sources, 1 + terms.length);
  const [constant, values] = [cells.areas.map(() => 1), terms.map(({ source, at }) => cells.values[source].map(at))];
  return withRegression(designOf(cells, values, []), countsIn(cells, pattern), ({ expected, noise }) => {
    const influences = influencesOf([constant, ...values], expected);
    const ratio = Math.exp(noise.margin(constant, level) / pattern.n);
    const ofCoefficients = ["intercept", ...terms.map(({ name }) => name)].map((name, k) => {
      const margin = noise.margin(influences[k], level);
      return [name, [coefficients[name] - margin, coefficients[name] + margin]];
    });
    return {
      clustering: noise.clustering,
      intervals: {
        intensity: [parameters.intensity / ratio, parameters.intensity * ratio],
        ...Object.fromEntries(ofCoefficients),
      },
    };
  });
}
