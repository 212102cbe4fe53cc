// The score test of a covariate in a log-linear trend. Its variance comes from the spectrum of the residual counts, so it
// assumes nothing about how the covariate is laid out.
import type { Warning } from "../../core/errors.js";
import { OptionError } from "../../core/options.js";
import type { Findings } from "../../engine/assessment.js";
import type { PatternPlan } from "../../engine/patterns/definition.js";
import { covariateWarnings, isAxis, labelOfClass, momentsOf, namedCovariates } from "../../estimators/covariates.js";
import { countsIn, type CovariateCells } from "../../fitting/covariate-cells.js";
import { withRegression, type Design, type Regression } from "../../fitting/regression.js";
import type { Pattern } from "../../geometry/pattern.js";
import { valuesAtPoints, type Surface } from "../../geometry/raster.js";
import { recordingOf, stepText } from "../../geometry/recording.js";
import type { Window } from "../../geometry/window.js";
import { rejects } from "../../inference/p-values.js";
import { POINT_COUNT } from "../../inference/statistic.js";
import { blurWarnings } from "./blur.js";
import { emptyBands, meansOf, type CovariateBand, type CovariateDetails } from "./details.js";
import { designsOn, type Ground } from "./designs.js";
import { hasClasses, isLinear, type Resolved } from "./options.js";
import { stepOf } from "./step.js";
import { cutFromWarning, describeResponse, hypothesisOf, NOTHING_LEFT, type Response } from "./words.js";

function checkOptions(options: Resolved): void {
  const { covariate, shape, alternative, categorical } = options;
  if (categorical && isAxis(covariate))
    throw new OptionError(["categorical"], "cannot be set for a coordinate. Leave it out.");
  if (categorical === false && !isAxis(covariate) && covariate.labels)
    throw new OptionError(
      ["categorical"],
      "cannot be false for a covariate of labels, whose codes mean nothing. Leave it out.",
    );
  if (hasClasses(options) && shape === "linear")
    throw new OptionError(
      ["shape"],
      'cannot be "linear" for classes, which have no order. Leave it out, or set categorical to false.',
    );
  if (alternative !== "two-sided" && (hasClasses(options) || shape === "any"))
    throw new OptionError(
      ["alternative"],
      "must be two-sided for classes and for any shape, which have no direction. Leave it out.",
    );
}

function pValueOf(regression: Regression, { alternative }: Resolved): number {
  const both = regression.pValue();
  if (alternative === "two-sided" || regression.scores.length === 0) return both;
  return regression.scores[0] > 0 === (alternative === "greater") ? both / 2 : 1 - both / 2;
}

function sumOf(weights: Float64Array, values: Float64Array): number {
  let sum = 0;
  for (let cell = 0; cell < weights.length; cell++) sum += weights[cell] * values[cell];
  return sum;
}

/** Each interval is Wilson's for a count, widened as the spectrum says. It is for the band's share of the points. */
function bandsOf(
  { values: [values], areas }: CovariateCells,
  counts: Float64Array,
  { expected, noise }: Regression,
  options: Resolved,
): CovariateBand[] {
  const n = counts.reduce((sum, count) => sum + count, 0);
  return emptyBands({ values, areas }, n, hasClasses(options), 0.4).map((band) => {
    const isInside = new Float64Array(values.length);
    for (let cell = 0; cell < values.length; cell++)
      isInside[cell] = Number(values[cell] >= band.from && values[cell] <= band.to);
    const [count, due] = [sumOf(isInside, counts), sumOf(isInside, expected)];
    for (let cell = 0; cell < values.length; cell++) isInside[cell] -= due / n;
    const square = noise.margin(isInside, options.level) ** 2 / due;
    const [centre, reach] = [count + square / 2, Math.sqrt(square * (count + square / 4))];
    return {
      ...band,
      ...(hasClasses(options) && { label: labelOfClass(options.covariate, band.from) }),
      count,
      intensity: count / band.area,
      lower: Math.max(0, centre - reach) / band.area,
      upper: (centre + reach) / band.area,
      ...(namedCovariates(options.given).length > 0 && { expected: due / band.area }),
    };
  });
}

type Sizes = Omit<CovariateDetails, "bands"> & Pick<Findings, "statistic">;

function sizesOf(
  { cells, offBlur }: Ground,
  surface: Surface,
  data: Pattern,
  counts: Float64Array,
  { scores, expected }: Pick<Regression, "scores" | "expected">,
  options: Resolved,
): Sizes {
  const { covariate } = options;
  const squares = sumOf(scores, scores);
  const used = Math.max(
    1,
    offBlur(counts).reduce((sum, count) => sum + count, 0),
  );
  const unsigned = { statistic: squares, effectSize: Math.sqrt(squares / used), df: scores.length };
  if (hasClasses(options)) return { meanAtPoints: NaN, meanInWindow: NaN, ...unsigned };
  const atPoints = isAxis(covariate)
    ? data[covariate]
    : valuesAtPoints(surface, data).filter((value) => !Number.isNaN(value));
  const means = meansOf(surface, atPoints);
  const tested = offBlur(cells.values[0]);
  const excess = (sumOf(counts, tested) - sumOf(expected, tested)) / used;
  const beyondGiven = namedCovariates(options.given).length > 0 && {
    meanExpected: means.meanAtPoints - excess,
    effectSize: excess / momentsOf(surface).deviation,
  };
  return {
    ...means,
    ...beyondGiven,
    ...(isLinear(options) ? { statistic: means.meanAtPoints, df: scores.length } : unsigned),
  };
}

/** Rounding moves a mean by about the square of the step, and chance by one over the root of n. */
function roundingWarnings(data: Pattern): Warning[] {
  const steps = recordingOf(data, "auto").rounding?.steps;
  if (!steps || Math.max(...steps) < Math.sqrt(data.window.area / Math.sqrt(data.n)) / 4) return [];
  const message = `The coordinates are rounded to a step of ${stepText(steps)}, so the covariate is read at the grid's sites and the p-value may be far too small. Average the covariate over cells of that size, centred on the sites.`;
  return [{ code: "unreliable-calibration", message }];
}

export function planByScore(
  window: Window,
  n: number,
  surface: Surface,
  options: Resolved,
): PatternPlan<CovariateDetails, Resolved> {
  checkOptions(options);
  const { seconds, ground } = designsOn(window, n, surface, options);
  const warnings = (own: Design, data: Pattern): Warning[] => [
    ...covariateWarnings(
      options.covariate,
      window,
      hasClasses(options) || options.categorical === false ? "" : "set categorical (--categorical)",
    ),
    ...namedCovariates(options.given).flatMap(([, each]) => covariateWarnings(each, window)),
    ...(own.tested === 0 ? [NOTHING_LEFT] : ground().cutFrom.map(cutFromWarning)),
    ...blurWarnings(ground().blurred, { values: own.cells.values[0], areas: own.cells.areas }, ground().offBlur),
    ...roundingWarnings(data),
  ];
  return {
    statistic: POINT_COUNT,
    nullHypothesis: hypothesisOf(options),
    seconds,
    cheaper: "Give coarser rasters or fewer covariates",
    assess(_, data) {
      const { cells, designsFor } = ground();
      const counts = countsIn(cells, data());
      const { own, flexible } = designsFor(counts);
      const found = withRegression(own, counts, (regression) => ({
        ...regression,
        pValue: pValueOf(regression, options),
      }));
      return {
        nulls: [],
        pValue: () => found.pValue,
        explain(_tables, { reject }) {
          const sizes = sizesOf(ground(), surface, data(), counts, found, options);
          const isCutFromGiven = ground().cutFrom.length > 0;
          // One end of the interval then agrees with a one-sided verdict.
          const level = options.alternative === "two-sided" ? options.level : Math.min(1, 2 * options.level);
          const step = isCutFromGiven ? stepOf(own, counts, ground().offEdges, level) : undefined;
          const response = withRegression(flexible(), counts, (regression): Response => ({
            ...sizes,
            ...(step && { step }),
            bands: bandsOf(cells, counts, regression, options),
            isLinear: isLinear(options),
            isRising: found.scores[0] > 0,
            hasOtherShape: rejects(regression.pValue(), options.level),
            isCutFromGiven,
          }));
          return {
            ...sizes,
            ...(step && { step }),
            bands: response.bands,
            monteCarloError: 0,
            conclusion: describeResponse(reject, response, options),
            warnings: warnings(own, data()),
          };
        },
      };
    },
  };
}
