import * as z from "zod/mini";
import { lazy } from "../../core/cache.js";
import { alternativeOption, expecting, fields, oneOf, optional } from "../../core/options.js";
import { isPlainRecord } from "../../core/records.js";
import { listed } from "../../core/words.js";
import { commonOptions } from "../../engine/options.js";
import {
  isAxis,
  isCategorical,
  isCovariate,
  namedCovariates,
  type GivenCovariates,
} from "../../estimators/covariates.js";
import { rasterOr, RASTERS_FORMAT } from "../../geometry/raster.js";

function givenOption() {
  const isValid = (value: unknown): boolean =>
    isCovariate(value) || ((Array.isArray(value) || isPlainRecord(value)) && Object.values(value).every(isCovariate));
  const schema = z.optional(
    z.custom<GivenCovariates>(isValid, expecting('a raster, "x" or "y", or several of them in a list or by name')),
  );
  z.globalRegistry.add(schema, { description: "other covariates to allow for", format: RASTERS_FORMAT });
  return schema;
}

export const covariateSchema = /* @__PURE__ */ lazy(() =>
  fields({
    covariate: rasterOr<"x" | "y">(
      "a raster, or x or y for that coordinate; a table of x, y and value is a raster, and a file of lines, points or polygons gives the distance to them",
      ', "x" or "y"',
      isAxis,
    ),
    categorical: optional(
      "take the covariate's values as classes, such as land cover; the default is true for a raster with a palette",
      z.boolean(expecting("true or false")),
    ),
    shape: optional(
      "the response that is looked for: linear, the default, is a rise or a fall, and any takes in a hump too",
      oneOf(["linear", "any"]),
    ),
    given: givenOption(),
    alternative: alternativeOption("greater looks for more points where the covariate is high, less for fewer"),
    method: optional(
      "score, the default, holds for any covariate and simulates nothing; shifts holds only for a stationary random field",
      oneOf(["score", "shifts"]),
    ),
    ...commonOptions(999),
  }),
);

export type Resolved = z.output<ReturnType<typeof covariateSchema>>;

export function hasClasses({ covariate, categorical }: Pick<Resolved, "covariate" | "categorical">): boolean {
  return categorical ?? isCategorical(covariate);
}

export function isLinear(options: Resolved): boolean {
  return options.shape !== "any" && !hasClasses(options);
}

/** As a sentence lists them. Empty if there are none. */
export const givenNames = ({ given }: Resolved): string => listed(namedCovariates(given).map(([name]) => name));
