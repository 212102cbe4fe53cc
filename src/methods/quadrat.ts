// Kraamwinkel, Fabris-Rotelli and Stein: counts in the cells of a grid, against their clipped areas.
import { sum } from "d3-array";
import type { Warning } from "../core/errors.js";
import { OptionError } from "../core/options.js";
import type { Widened } from "../core/widened.js";
import { counted } from "../core/words.js";
import type { Assessment } from "../engine/assessment.js";
import type { PatternTest } from "../engine/patterns/plan.js";
import { defineRandomnessTest } from "../engine/patterns/randomness.js";
import type { TestResult } from "../engine/result.js";
import { runAnalysis } from "../engine/run.js";
import type { Pattern } from "../geometry/pattern.js";
import { chiSquaredTail } from "../inference/chi-squared.js";
import type { Data } from "../inference/draws.js";
import { checkTableSize, simulationOf, type Simulation } from "../inference/monte-carlo.js";
import type { NullTable } from "../inference/null-table.js";
import { monteCarloError, monteCarloP } from "../inference/p-values.js";
import { doubtsOfRejection, noEvidenceAgainst, type Null } from "../nulls/null.js";
import type { AutoQuadratOptions, QuadratOptions } from "./option-types.js";
import { planAutomatic } from "./quadrats/automatic.js";
import type { HalfSampleSummary, QuadratCell, QuadratDetails } from "./quadrats/details.js";
import { cellsOf, quadratsOn, tablesOf, tooFewLeft, variationAgainst, type Quadrats } from "./quadrats/grid.js";
import { fixedGridOf, schema, type Resolved } from "./quadrats/options.js";

/** In a result's options, an automatic grid has been chosen. */
type Reported = Omit<Resolved, "grid"> & { grid: [number, number] };

export type QuadratResult = TestResult<Reported> & QuadratDetails;

function summarise([wholePValue, ...pValues]: readonly number[]): HalfSampleSummary {
  const sorted = pValues.toSorted((a, b) => a - b);
  const quantile = (share: number): number => {
    const place = share * (sorted.length - 1);
    return sorted[Math.floor(place)] + (place % 1) * (sorted[Math.ceil(place)] - sorted[Math.floor(place)]);
  };
  const mean = sum(sorted) / sorted.length;
  const standardDeviation = Math.sqrt(sum(sorted.map((p) => (p - mean) * (p - mean))) / Math.max(1, sorted.length - 1));
  const [minimum, lower, median, upper, maximum] = [0, 0.025, 0.5, 0.975, 1].map(quantile);
  return { wholePValue, minimum, maximum, mean, median, standardDeviation, lower, upper };
}

function warningsFor(
  { calibration, statistic, dropEmpty, halfSamples }: Resolved,
  cells: readonly QuadratCell[],
  steps: readonly number[] | undefined,
): Warning[] {
  // Rounding can move a whole row of sites into the next cell.
  const isShifted = ({ xmin, xmax, ymin, ymax, expected }: QuadratCell): boolean =>
    steps !== undefined && Math.max(steps[0] / (xmax - xmin), steps[1] / (ymax - ymin)) * Math.sqrt(expected) > 0.3;
  const sparse = cells.filter((cell) => cell.used && cell.expected < 5).length;
  const flaws = [
    statistic === "score" && "the score statistic rejects too often",
    sparse > 0 && `${counted(sparse, "cell expects", "cells expect")} fewer than 5 points`,
    cells.some(isShifted) && "the coordinates are rounded too coarsely for these cells",
    dropEmpty && "it ignores that cells were dropped by their counts",
  ].filter(Boolean);
  const warnings: Warning[] = [];
  if (calibration === "asymptotic" && flaws.length > 0) {
    warnings.push({
      code: "unreliable-calibration",
      message: `The χ² limit is unreliable here: ${flaws.join("; ")}. Use the bootstrap.`,
    });
  }
  if (halfSamples > 0) {
    const message =
      "Half-sampling does not remove dependence between cells: a stationary clustered pattern is still rejected.";
    warnings.push({ code: "half-samples", message });
  }
  return warnings;
}

function assess(
  quadrats: Quadrats,
  nullModel: Null,
  options: Resolved,
  allCounts: Float64Array,
  data: Data,
): Assessment<QuadratDetails> {
  const { calibration, dropEmpty, halfSamples, simulations } = options;
  const draws = nullModel.given(data);
  const steps = draws.recording?.steps;
  const isMultinomial = nullModel.isUniform && !steps;
  const ofCounts = tablesOf(quadrats, options, allCounts);
  if (!ofCounts.isDefined) throw tooFewLeft();
  const { observed, create } = ofCounts;
  const pValues = ([table]: readonly NullTable[]): number[] =>
    Array.from({ length: 1 + halfSamples }, (_, k) =>
      table
        ? monteCarloP(table, 2 * k, observed[2 * k], "greater")
        : chiSquaredTail(observed[2 * k], observed[2 * k + 1]),
    );
  // Random counts are drawn directly, which is far quicker than drawing points and counting them.
  const simulation = (): Simulation =>
    isMultinomial
      ? { width: observed.length, simulations, create }
      : simulationOf(ofCounts.ofPattern, draws, simulations);
  const variation = variationAgainst(nullModel);
  return {
    nulls: calibration === "bootstrap" ? [simulation()] : [],
    // Otherwise a late simulation could leave too few points or cells, and so the test undefined.
    ...(calibration === "bootstrap" &&
      isMultinomial &&
      !dropEmpty &&
      halfSamples === 0 && { number: { observed: observed[0], alternative: "greater" } }),
    recording: draws.recording && { ...draws.recording, steps: calibration === "bootstrap" ? steps : undefined },
    pValue: (tables) => (halfSamples > 0 ? summarise(pValues(tables)).median : pValues(tables)[0]),
    explain(tables, { pValue, reject }) {
      const cells = cellsOf(quadrats, options, allCounts);
      return {
        statistic: observed[0],
        simulated: tables[0]?.column(0),
        monteCarloError: tables.length === 0 ? 0 : monteCarloError(pValue, simulations),
        conclusion: reject ? variation : noEvidenceAgainst(nullModel.words),
        df: observed[1],
        cells,
        halfSamples: halfSamples > 0 ? summarise(pValues(tables)) : null,
        warnings: [...warningsFor(options, cells, steps), ...(reject ? doubtsOfRejection(nullModel, variation) : [])],
      };
    },
  };
}

export const quadrat = /* @__PURE__ */ defineRandomnessTest<Resolved, QuadratDetails>({
  name: "quadrat",
  title: "Quadrat test (Kraamwinkel, Fabris-Rotelli and Stein)",
  question: "Are the counts in the cells of a grid those of random points?",
  fewestPoints: 2,
  schema,
  planOn(window, _, options, { nullModel }) {
    const { minExpected, halfSamples, calibration } = options;
    const isPoisson = nullModel.isUniform;
    if (!isPoisson && calibration === "asymptotic")
      throw new OptionError(
        ["calibration"],
        'cannot be "asymptotic" with a null model: the limit is that of random points. Use "bootstrap".',
      );
    const nullHypothesis = isPoisson
      ? "The pattern is a Poisson process of constant intensity, so the cells' counts are independent."
      : nullModel.hypothesis;
    const grid = fixedGridOf(options);
    if (!grid) return { nullHypothesis, ...planAutomatic(window, nullModel, options) };
    const quadrats = quadratsOn(window, nullModel.n, grid, options);
    const { counter, chosen } = quadrats;
    if (chosen.length < (halfSamples > 0 ? 3 : 2)) {
      throw new OptionError(
        [minExpected > 0 ? "minExpected" : "grid"],
        `leaves ${counted(chosen.length, "cell")}, too few to compare. Change the grid, or leave out fewer.`,
      );
    }
    const simulations = calibration === "bootstrap" ? options.simulations : 0;
    checkTableSize(2 + 2 * halfSamples, simulations);
    return {
      statistic: counter,
      nullHypothesis,
      seconds: simulations * (1e-8 * chosen.length * (3 + halfSamples / 2) + nullModel.seconds),
      cheaper: "Lower simulations or halfSamples",
      assess: (counts, data) => assess(quadrats, nullModel, options, counts, data),
    };
  },
}) as PatternTest<Reported, QuadratDetails>;

/**
 * Tests the counts in the cells of a grid against the cells' areas, on any window. With `grid: "auto"` it tries cells of
 * several sizes, and reports the size at which the counts vary most.
 *
 * @example
 * const { pValue, cells } = quadratTest(trees, { grid: [4, 4], seed: 1 });
 * const { grid } = quadratTest(trees, { grid: "auto", seed: 1 }).options;
 */
export function quadratTest<Use extends string = "call">(
  pattern: Pattern,
  options?: Widened<Use, QuadratOptions, AutoQuadratOptions>,
): QuadratResult {
  return runAnalysis(quadrat, pattern, options);
}
