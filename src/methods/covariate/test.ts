// Whether the intensity follows a covariate, allowing for points that cluster.
import { OptionError } from "../../core/options.js";
import { definePatternTest } from "../../engine/patterns/plan.js";
import type { TestResult } from "../../engine/result.js";
import { runAnalysis } from "../../engine/run.js";
import { covariateSurface, momentsOf } from "../../estimators/covariates.js";
import type { Pattern } from "../../geometry/pattern.js";
import type { CovariateOptions } from "../option-types.js";
import type { CovariateDetails } from "./details.js";
import { covariateSchema, type Resolved } from "./options.js";
import { planByScore } from "./score.js";
import { planByShifts } from "./shifts.js";

export type CovariateResult = TestResult<Resolved> & CovariateDetails;

export const covariate = /* @__PURE__ */ definePatternTest<Resolved, CovariateDetails>({
  name: "covariate",
  title: "Test of dependence on a covariate",
  question: "Does the intensity follow a covariate, allowing for clustering?",
  fewestPoints: 3,
  schema: covariateSchema,
  planOn(window, n, options, context) {
    const surface = covariateSurface(options.covariate, window);
    if (momentsOf(surface).deviation === 0)
      throw new OptionError(
        ["covariate"],
        "has one value throughout the window, so there is nothing to test. Check the raster.",
      );
    return (options.method === "shifts" ? planByShifts : planByScore)(window, n, surface, options, context);
  },
});

/**
 * Tests whether the intensity follows a covariate: a raster of numbers or of classes, or a coordinate. It holds among
 * clustered points, and can allow for other covariates.
 *
 * @example
 * const { pValue, bands } = covariateTest(trees, { covariate: "y" });
 * const hump = covariateTest(trees, { covariate: "x", shape: "any", given: ["y"] });
 */
export function covariateTest(pattern: Pattern, options: CovariateOptions): CovariateResult {
  return runAnalysis(covariate, pattern, options);
}
