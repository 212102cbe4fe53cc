// How good an estimator is: bias, root mean squared error and coverage, with the Monte Carlo errors of Morris, White and
// Crowther (2019).
import { isRecord } from "../../core/records.js";
import { measureOf } from "../../geometry/measures.js";
import { patternsOfMarks } from "../../models/marks.js";
import type { Cell } from "../planning/cells.js";
import type { Estimates, PlannedEstimator } from "../planning/estimators.js";
import type { Fields } from "../../engine/grids.js";
import { valueAt } from "../planning/unknown.js";
import type { Share } from "../running/precision.js";

/** One estimator of one parameter on one model. Each `…Error` is a Monte Carlo standard error. */
export interface StudyEstimate {
  cell: number;
  model: string;
  parameters: Record<string, unknown>;
  estimator: string;
  options: Record<string, unknown>;
  parameter: string;
  replicates: number;
  /** Replicates that gave no estimate. They are left out of every measure. */
  undefinedReplicates: number;
  /** Null if it is not known for this model, and then so are the measures that need it. */
  truth: number | null;
  mean: number | null;
  bias: number | null;
  biasError: number | null;
  /** The estimates' standard deviation. */
  sd: number | null;
  sdError: number | null;
  rmse: number | null;
  rmseError: number | null;
  /** The share of intervals that hold the truth. Null if the estimator gives none. */
  coverage: number | null;
  coverageError: number | null;
  /** How many replicates gave an interval. */
  intervals: number;
}

/** A model's own `intensity` may be that before thinning, so the mean count stands in for it where that is known. */
function parameterOf({ model, recipe: { meanCount }, window }: Cell, name: string): number | null {
  const own = valueAt(model, name.split("."));
  if (meanCount !== undefined && isRecord(model)) {
    if (name === "intensity") return meanCount / measureOf(window);
    if (name === "meanCount") return meanCount;
    const { parentIntensity, trend } = model as Fields;
    const hasWholeClusters = typeof parentIntensity === "number" && !trend && patternsOfMarks(model as Fields) === 1;
    if (name === "clusterSize" && own === undefined && hasWholeClusters)
      return meanCount / measureOf(window) / parentIntensity;
  }
  return typeof own === "number" ? own : null;
}

/** A name such as `radius` means other things in other models, and in several patterns of one that are laid together. */
function sharesParameters({ model, recipe }: Cell, { fit, isOfPlugin }: PlannedEstimator): boolean {
  if (isOfPlugin || recipe.meanCount === undefined) return true;
  return (model as Fields).model === (fit === "hard-core" ? "ssi" : fit) && patternsOfMarks(model as Fields) === 1;
}

function truthOf(cell: Cell, estimator: PlannedEstimator, name: string): number | null {
  const given = Object.hasOwn(estimator.truth, name) ? estimator.truth[name] : undefined;
  if (given !== undefined) return typeof given === "number" ? given : parameterOf(cell, given);
  return name === "intensity" || sharesParameters(cell, estimator) ? parameterOf(cell, name) : null;
}

function namesIn(all: readonly Estimates[]): string[] {
  return [...new Set(all.flatMap(Object.keys))];
}

function foundFor(all: readonly Estimates[], name: string): Estimates[string][] {
  return all.flatMap((each) => (Object.hasOwn(each, name) ? [each[name]] : []));
}

function coverageOf(found: readonly Estimates[string][], truth: number | null): Share {
  const intervals = found.filter((each) => each.length === 3);
  return [
    intervals.filter(([, lower, upper]) => truth !== null && lower <= truth && truth <= upper).length,
    intervals.length,
  ];
}

/** For each parameter that has intervals and a truth. */
export function coveragesOf(cell: Cell, column: number, all: readonly Estimates[]): Share[] {
  const estimator = cell.estimators[column - cell.tests.length];
  return namesIn(all).flatMap((name) => {
    const truth = truthOf(cell, estimator, name);
    const share = coverageOf(foundFor(all, name), truth);
    return truth !== null && share[1] > 0 ? [share] : [];
  });
}

/** With its standard error. */
function meanOf(values: readonly number[]): [mean: number, error: number] {
  // Summed about the first value, so that equal values have exactly that mean.
  const mean = values[0] + values.reduce((sum, value) => sum + (value - values[0]), 0) / values.length;
  const squares = values.reduce((sum, value) => sum + (value - mean) ** 2, 0);
  return [mean, Math.sqrt(squares / (values.length - 1) / values.length)];
}

/** The root of a mean square, with its error by the delta method. That needs no normal estimates, as the usual one does. */
function rootOf(deviations: readonly number[], factor = 1): [root: number, error: number] {
  const [square, error] = meanOf(deviations.map((each) => factor * each * each));
  return [Math.sqrt(square), error === 0 ? 0 : error / (2 * Math.sqrt(square))];
}

const known = (value: number): number | null => (Number.isFinite(value) ? value : null);

/** An estimator that never gave anything has one entry, with no measures. */
export function estimatesIn(
  cell: Cell,
  place: number,
  estimator: PlannedEstimator,
  all: readonly Estimates[],
): StudyEstimate[] {
  const names = namesIn(all);
  return (names.length > 0 ? names : [estimator.name]).map((parameter) => {
    const found = foundFor(all, parameter);
    const values = found.map(([value]) => value);
    const truth = truthOf(cell, estimator, parameter);
    const [mean, meanError] = meanOf(values);
    const [sd, sdError] = rootOf(
      values.map((value) => value - mean),
      values.length / (values.length - 1),
    );
    const [rmse, rmseError] = rootOf(values.map((value) => value - (truth ?? NaN)));
    const [covered, intervals] = coverageOf(found, truth);
    const coverage = truth === null ? NaN : covered / intervals;
    return {
      cell: place,
      model: cell.name,
      parameters: cell.varied,
      estimator: estimator.name,
      options: estimator.varied,
      parameter,
      replicates: all.length,
      undefinedReplicates: all.length - found.length,
      truth,
      mean: known(mean),
      bias: known(mean - (truth ?? NaN)),
      biasError: truth === null ? null : known(meanError),
      sd: known(sd),
      sdError: known(sdError),
      rmse: known(rmse),
      rmseError: known(rmseError),
      coverage: known(coverage),
      coverageError: known(Math.sqrt((coverage * (1 - coverage)) / intervals)),
      intervals,
    };
  });
}
