// The covariate test by random shifts (Mrkvička and others 2021). It holds only if the covariate is a stationary random field.
import { keyOfObject } from "../../core/cache.js";
import { SUMMARIES } from "../../core/kernels.js";
import { OptionError, parseOptions } from "../../core/options.js";
import { figure } from "../../core/words.js";
import { planPart, type Context, type PatternPlan } from "../../engine/patterns/definition.js";
import { covariateWarnings, namedCovariates, isAxis } from "../../estimators/covariates.js";
import { createField, valuesAtPoints, type Surface } from "../../geometry/raster.js";
import { keyOn, type Window } from "../../geometry/window.js";
import { pValueOfMeasures } from "../../inference/curves.js";
import { simulationOf } from "../../inference/monte-carlo.js";
import { NullTable } from "../../inference/null-table.js";
import { monteCarloError, monteCarloP } from "../../inference/p-values.js";
import type { Statistic } from "../../inference/statistic.js";
import { translatedDraws } from "../../nulls/translation.js";
import { stationarity } from "../stationarity/test.js";
import { emptyBands, meansOf, type CovariateDetails } from "./details.js";
import { hasClasses, type Resolved } from "./options.js";
import { NOT_ITS_DOING, whereDensest } from "./words.js";

const NO_EVIDENCE =
  "There is no evidence that the intensity follows the covariate, which is not proof that it does not.";

function detailsOf(surface: Surface, atPoints: Float64Array): CovariateDetails & { statistic: number } {
  const means = meansOf(surface, atPoints);
  const bands = emptyBands(surface, atPoints.length);
  for (const value of atPoints) (bands.find(({ to }) => value <= to) ?? bands[bands.length - 1]).count++;
  return {
    statistic: means.meanAtPoints,
    ...means,
    bands: bands.map((band) => ({ ...band, intensity: band.count / band.area })),
  };
}

function describeShift({ meanAtPoints, meanInWindow }: CovariateDetails): string {
  return `There are more points where the covariate is ${meanAtPoints > meanInWindow ? "high" : "low"}, by more than clustering explains: it averages ${figure(meanAtPoints, 3)} at the points and ${figure(meanInWindow, 3)} over the window. ${NOT_ITS_DOING}`;
}

const HYPOTHESIS = "The points are unrelated to the covariate. They may cluster or keep apart.";

/** A shift changes nothing about a coordinate's slope, so the stationarity test's statistic for that axis is used. */
function planAlongAxis(
  window: Window,
  n: number,
  axis: "x" | "y",
  surface: Surface,
  options: Resolved,
  context: Context,
): PatternPlan<CovariateDetails, Resolved> {
  const { simulations, level, timeLimit, seed, alternative } = options;
  if (alternative !== "two-sided")
    throw new OptionError(["alternative"], "must be two-sided for a coordinate. Leave it out.");
  const { settled, assess, ...plan } = planPart(
    stationarity,
    window,
    n,
    parseOptions(stationarity.schema(), { simulations, level, timeLimit, seed }),
    context,
  );
  return {
    ...plan,
    nullHypothesis: HYPOTHESIS,
    assess(observed, data) {
      const inner = assess(observed, data);
      // Its statistics are those of the plane, of x and of y.
      const pValue = (tables: readonly NullTable[]): number =>
        pValueOfMeasures(inner.extremeness!(tables)[axis === "x" ? 1 : 2]);
      return {
        nulls: inner.nulls,
        tails: 1,
        pValue,
        explain(_, { pValue: found, reject }) {
          const details = detailsOf(surface, data()[axis]);
          // That statistic finds a hump as well as a slope.
          const finding = `The intensity varies along ${axis}, by more than clustering explains. ${whereDensest(details.bands)}`;
          return {
            ...details,
            conclusion: reject ? finding : NO_EVIDENCE,
            monteCarloError: monteCarloError(found, simulations),
            warnings: [],
          };
        },
      };
    },
  };
}

/** Fewer points give a mean that varies more, so each deviation is scaled by the root of its count. */
function standardised(table: NullTable, mean: number, n: number): { observed: number; table: NullTable } {
  const [means, counts] = [table.column(0), table.column(1)];
  const used = counts.filter(Boolean).length;
  const centre = means.reduce((sum, value, row) => (counts[row] > 0 ? sum + value : sum), mean) / (used + 1);
  return {
    observed: (mean - centre) * Math.sqrt(n),
    table: new NullTable(
      means.map((value, row) => (value - centre) * Math.sqrt(counts[row])),
      1,
    ),
  };
}

function planOnRaster(
  window: Window,
  n: number,
  surface: Surface,
  { covariate, simulations, alternative }: Resolved,
): PatternPlan<CovariateDetails, Resolved> {
  const statistic: Statistic = {
    key: keyOn(window, `mean of field ${keyOfObject(surface)}`),
    width: 2,
    seconds: 2e-8 * n,
    create: (workspace) => workspace.load(SUMMARIES).createFieldMean(createField(workspace, window, surface)),
  };
  return {
    statistic,
    nullHypothesis: HYPOTHESIS,
    seconds: simulations * statistic.seconds,
    cheaper: "Lower simulations",
    assess: ([mean, count], data) => ({
      nulls: [simulationOf(statistic, translatedDraws(data()), simulations)],
      pValue([shifts]) {
        const { observed, table } = standardised(shifts, mean, count);
        return monteCarloP(table, 0, observed, alternative);
      },
      explain(_, { pValue, reject }) {
        const atPoints = valuesAtPoints(surface, data()).filter((value) => !Number.isNaN(value));
        const details = detailsOf(surface, atPoints);
        return {
          ...details,
          conclusion: reject ? describeShift(details) : NO_EVIDENCE,
          monteCarloError: monteCarloError(pValue, simulations, alternative),
          warnings: covariateWarnings(covariate, window, ""),
        };
      },
    }),
  };
}

export function planByShifts(
  window: Window,
  n: number,
  surface: Surface,
  options: Resolved,
  context: Context,
): PatternPlan<CovariateDetails, Resolved> {
  const { covariate, given, shape } = options;
  const stray = Object.entries({
    given: namedCovariates(given).length,
    categorical: hasClasses(options),
    shape: shape === "any",
  }).find(([, value]) => value);
  if (stray)
    throw new OptionError(
      [stray[0]],
      'needs the method "score". Leave out the method, or do without; a palette\'s classes are turned off by categorical: false.',
    );
  return isAxis(covariate)
    ? planAlongAxis(window, n, covariate, surface, options, context)
    : planOnRaster(window, n, surface, options);
}
