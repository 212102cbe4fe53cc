// Whether the intensity follows a covariate, allowing for points that cluster.
import type * as z from "zod/mini";
import { keyOfObject, lazy } from "../core/cache.js";
import { alternativeOption, fields, OptionError, parseOptions } from "../core/options.js";
import { figure } from "../core/words.js";
import { commonOptions } from "../engine/options.js";
import { planPart, type Context, type PatternPlan } from "../engine/patterns/definition.js";
import { definePatternTest } from "../engine/patterns/plan.js";
import type { TestResult } from "../engine/result.js";
import { runAnalysis } from "../engine/run.js";
import { covariateSurface, isAxis, momentsOf } from "../estimators/covariates.js";
import type { Pattern } from "../geometry/pattern.js";
import { createField, rasterOr, valuesAtPoints, type Surface } from "../geometry/raster.js";
import { keyOn, type Window } from "../geometry/window.js";
import { pValueOfMeasures } from "../inference/curves.js";
import { simulationOf } from "../inference/monte-carlo.js";
import { NullTable } from "../inference/null-table.js";
import { monteCarloError, monteCarloP } from "../inference/p-values.js";
import type { Statistic } from "../inference/statistic.js";
import { translatedDraws } from "../nulls/translation.js";
import type { CovariateOptions } from "./option-types.js";
import { stationarity } from "./stationarity/test.js";

const schema = /* @__PURE__ */ lazy(() =>
  fields({
    covariate: rasterOr<"x" | "y">("a raster, or x or y for that coordinate", ', "x" or "y"', isAxis),
    alternative: alternativeOption("greater looks for more points where the covariate is high, less for fewer"),
    ...commonOptions(999),
  }),
);

type Resolved = z.output<ReturnType<typeof schema>>;

/** The part of the window in which the covariate lies in one range. */
export interface CovariateBand {
  from: number;
  to: number;
  /** The covariate's mean over that part. */
  mean: number;
  area: number;
  count: number;
  intensity: number;
}

export interface CovariateDetails {
  /** The covariate's mean at the points, which is `statistic`, and over the window. */
  meanAtPoints: number;
  meanInWindow: number;
  /** Their difference, in the covariate's standard deviations over the window. */
  effectSize: number;
  /** In ascending order, with about equal areas. */
  bands: CovariateBand[];
}

export type CovariateResult = TestResult<Resolved> & CovariateDetails;

function bandsOf({ values, areas }: Surface, atPoints: Float64Array): CovariateBand[] {
  const cells = [...areas.keys()].filter((cell) => areas[cell] > 0).sort((a, b) => values[a] - values[b]);
  const wanted =
    areas.reduce((sum, area) => sum + area, 0) / Math.max(3, Math.min(12, Math.floor(atPoints.length / 20)));
  const bands: CovariateBand[] = [];
  for (const cell of cells) {
    const value = values[cell];
    const last = bands.at(-1);
    if (!last || (last.area >= 0.98 * wanted && value > last.to))
      bands.push({ from: value, to: value, mean: 0, area: 0, count: 0, intensity: 0 });
    const band = bands[bands.length - 1];
    Object.assign(band, { to: value, mean: band.mean + value * areas[cell], area: band.area + areas[cell] });
  }
  for (const value of atPoints) (bands.find(({ to }) => value <= to) ?? bands[bands.length - 1]).count++;
  return bands.map((band) => ({ ...band, mean: band.mean / band.area, intensity: band.count / band.area }));
}

const meanOf = (values: Float64Array): number => values.reduce((sum, value) => sum + value, 0) / values.length;

function detailsOf(
  surface: Surface,
  atPoints: Float64Array,
  reject: boolean,
): CovariateDetails & { statistic: number; conclusion: string } {
  const { mean, deviation } = momentsOf(surface);
  const meanAtPoints = meanOf(atPoints);
  const conclusion = reject
    ? `There are more points where the covariate is ${meanAtPoints > mean ? "high" : "low"}, by more than clustering explains: it averages ${figure(meanAtPoints, 3)} at the points and ${figure(mean, 3)} over the window. That need not be its doing.`
    : "There is no evidence that the intensity follows the covariate, which is not proof that it does not.";
  return {
    statistic: meanAtPoints,
    meanAtPoints,
    meanInWindow: mean,
    effectSize: (meanAtPoints - mean) / deviation,
    bands: bandsOf(surface, atPoints),
    conclusion,
  };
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
        explain: (_, { pValue: found, reject }) => ({
          ...detailsOf(surface, data()[axis], reject),
          monteCarloError: monteCarloError(found, simulations),
          warnings: [],
        }),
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

function planByShifts(
  window: Window,
  n: number,
  surface: Surface,
  { simulations, alternative }: Resolved,
): PatternPlan<CovariateDetails, Resolved> {
  const statistic: Statistic = {
    key: keyOn(window, `mean of field ${keyOfObject(surface)}`),
    width: 2,
    seconds: 2e-8 * n,
    create: (workspace) => workspace.kernels.createFieldMean(createField(workspace, window, surface)),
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
        return {
          ...detailsOf(surface, atPoints, reject),
          monteCarloError: monteCarloError(pValue, simulations, alternative),
          warnings: [],
        };
      },
    }),
  };
}

export const covariate = /* @__PURE__ */ definePatternTest<Resolved, CovariateDetails>({
  name: "covariate",
  title: "Covariate test by random shifts (Mrkvička and others 2021)",
  question: "Does the intensity follow a covariate, allowing for clustering?",
  fewestPoints: 3,
  schema,
  planOn(window, n, options, context) {
    const surface = covariateSurface(options.covariate, window);
    if (momentsOf(surface).deviation === 0)
      throw new OptionError(
        ["covariate"],
        "has one value throughout the window, so there is nothing to test. Check the raster.",
      );
    if (isAxis(options.covariate)) return planAlongAxis(window, n, options.covariate, surface, options, context);
    return planByShifts(window, n, surface, options);
  },
});

/**
 * Tests whether there are more points where a covariate is high or low. It holds among clustered points.
 *
 * @example
 * const { pValue, bands } = covariateTest(trees, { covariate: "y", seed: 1 });
 */
export function covariateTest(pattern: Pattern, options: CovariateOptions): CovariateResult {
  return runAnalysis(covariate, pattern, options);
}
