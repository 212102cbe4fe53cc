// Kraamwinkel, Fabris-Rotelli and Stein: counts in the cells of a grid, against their clipped areas.
import type * as z from "zod/mini";
import { lazy } from "../core/cache.js";
import { PpstatError, type Warning } from "../core/errors.js";
import { QuadratKind, type QuadratTablesHandle } from "../core/kernels.js";
import { between, choice, fields, flag, gridShape, OptionError, whole, withDefault } from "../core/options.js";
import { namesOf } from "../core/records.js";
import { counted } from "../core/words.js";
import { withWorkspace, type Workspace } from "../core/workspace.js";
import type { Assessment } from "../engine/assessment.js";
import { randomnessOptions } from "../engine/options.js";
import { definePatternTest } from "../engine/patterns/plan.js";
import type { TestResult } from "../engine/result.js";
import { runAnalysis } from "../engine/run.js";
import { cellCounts } from "../estimators/counts.js";
import type { Pattern } from "../geometry/pattern.js";
import { cellCoverage } from "../geometry/upload.js";
import { cellBox, heightOf, widthOf, type Box, type Window } from "../geometry/window.js";
import { chiSquaredTail } from "../inference/chi-squared.js";
import type { Data } from "../inference/draws.js";
import { checkTableSize, simulationOf, type Simulation } from "../inference/monte-carlo.js";
import type { NullTable } from "../inference/null-table.js";
import { monteCarloError, monteCarloP } from "../inference/p-values.js";
import type { Statistic } from "../inference/statistic.js";
import { doubtsOfRejection, noEvidenceAgainst, type Null } from "../nulls/null.js";
import type { QuadratOptions } from "./option-types.js";

const schema = /* @__PURE__ */ lazy(() =>
  fields({
    grid: withDefault("columns and rows of cells over the bounding box", gridShape(500), [5, 5]),
    statistic: choice("the statistic", namesOf(QuadratKind)),
    calibration: choice("simulate the counts, or use the χ² limit", ["bootstrap", "asymptotic"]),
    minExpected: withDefault("leave out cells that expect fewer points than this", between(0), 0),
    dropEmpty: flag("leave out cells with no point, in the simulations too", false),
    cells: choice("use every cell, or one colour of a chequerboard; the lower left cell is odd", [
      "all",
      "odd",
      "even",
    ]),
    halfSamples: withDefault(
      "test this many random halves of the cells, and take the median p-value",
      whole(0, 9999),
      0,
    ),
    ...randomnessOptions(),
  }),
);

type Resolved = z.output<ReturnType<typeof schema>>;

export interface QuadratCell extends Box {
  /** From 0 at the lower left. */
  column: number;
  row: number;
  /** Of the part inside the window. */
  area: number;
  count: number;
  /** At the intensity of the cells that were used. */
  expected: number;
  /** (count − expected) / √expected */
  residual: number;
  used: boolean;
}

export interface HalfSampleSummary {
  /** The p-value with all the cells. */
  wholePValue: number;
  minimum: number;
  maximum: number;
  mean: number;
  median: number;
  standardDeviation: number;
  /** The 2.5% and 97.5% quantiles. */
  lower: number;
  upper: number;
}

export interface QuadratDetails {
  df: number;
  /** Every cell that has some of the window. */
  cells: QuadratCell[];
  /** Of the half-samples' p-values, if any were asked for. */
  halfSamples: HalfSampleSummary | null;
}

export type QuadratResult = TestResult<Resolved> & QuadratDetails;

const total = (values: readonly number[]): number => values.reduce((sum, value) => sum + value, 0);

function summarise([wholePValue, ...pValues]: readonly number[]): HalfSampleSummary {
  const sorted = pValues.toSorted((a, b) => a - b);
  const quantile = (share: number): number => {
    const place = share * (sorted.length - 1);
    return sorted[Math.floor(place)] + (place % 1) * (sorted[Math.ceil(place)] - sorted[Math.floor(place)]);
  };
  const mean = total(sorted) / sorted.length;
  const standardDeviation = Math.sqrt(
    total(sorted.map((p) => (p - mean) * (p - mean))) / Math.max(1, sorted.length - 1),
  );
  const [minimum, lower, median, upper, maximum] = [0, 0.025, 0.5, 0.975, 1].map(quantile);
  return { wholePValue, minimum, maximum, mean, median, standardDeviation, lower, upper };
}

function cellsOf(
  window: Window,
  { grid, dropEmpty }: Resolved,
  areas: Float64Array,
  counts: Float64Array,
  chosen: readonly number[],
): QuadratCell[] {
  const used = new Set(chosen.filter((cell) => counts[cell] > 0 || !dropEmpty));
  const intensity = total([...used].map((cell) => counts[cell])) / total([...used].map((cell) => areas[cell]));
  return [...areas.keys()]
    .filter((cell) => areas[cell] > 0)
    .map((cell) => {
      const [area, count, expected] = [areas[cell], counts[cell], intensity * areas[cell]];
      const place = { column: cell % grid[0], row: Math.floor(cell / grid[0]), ...cellBox(window, grid, cell) };
      return {
        ...place,
        area,
        count,
        expected,
        residual: (count - expected) / Math.sqrt(expected),
        used: used.has(cell),
      };
    });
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

/** The grid, and which of its cells are compared. */
interface Quadrats {
  readonly window: Window;
  readonly counter: Statistic;
  readonly areas: Float64Array;
  readonly chosen: readonly number[];
}

function assess(
  { window, counter, areas, chosen }: Quadrats,
  nullModel: Null,
  options: Resolved,
  allCounts: Float64Array,
  data: Data,
): Assessment<QuadratDetails> {
  const { statistic, calibration, dropEmpty, halfSamples, simulations, seed = 0 } = options;
  const counts = chosen.map((cell) => allCounts[cell]);
  const width = 2 + 2 * halfSamples;
  const draws = nullModel.given(data);
  const steps = draws.recording?.steps;
  const isMultinomial = nullModel.isUniform && !steps;
  const create = (workspace: Workspace): QuadratTablesHandle => {
    const sizes = workspace.upload(chosen.map((cell) => areas[cell]));
    return workspace.kernels.createQuadratTables(
      workspace.upload(counts),
      sizes,
      chosen.length,
      QuadratKind[statistic],
      dropEmpty,
      halfSamples,
      seed,
    );
  };
  if (total(counts) < 2 || (dropEmpty && counts.filter(Boolean).length < 2)) {
    throw new PpstatError(
      "undefined-statistic",
      "The cells that are left hold too few points to compare. Leave out fewer.",
    );
  }
  // A statistic and its degrees of freedom for all the cells, then for each half-sample.
  const observed = withWorkspace((workspace) => {
    const values = workspace.doubles(width);
    workspace.kernels.evaluateQuadrats(create(workspace), workspace.upload(counts), values);
    return workspace.read(values, width);
  });
  const pValues = ([table]: readonly NullTable[]): number[] =>
    Array.from({ length: 1 + halfSamples }, (_, k) =>
      table
        ? monteCarloP(table, 2 * k, observed[2 * k], "greater")
        : chiSquaredTail(observed[2 * k], observed[2 * k + 1]),
    );
  function simulation(): Simulation {
    // Random counts are drawn directly, which is far quicker than drawing points and counting them.
    if (isMultinomial) return { width, simulations, create };
    // Half-samples avoid the cells that the data leave empty, if those are dropped.
    const halves = halfSamples > 0 ? [halfSamples, seed, dropEmpty && counts.map(Math.sign)] : [];
    const ofPattern: Statistic = {
      key: `quadrats ${[statistic, dropEmpty, chosen, halves].join(" ")} of ${counter.key}`,
      width,
      seconds: counter.seconds,
      create: (workspace) =>
        workspace.kernels.createQuadratsOfPattern(
          create(workspace),
          counter.create(workspace),
          workspace.uploadInts(chosen),
        ),
    };
    return simulationOf(ofPattern, draws, simulations);
  }
  const variation = nullModel.isUniform
    ? "The counts vary more than a Poisson process allows. Clustering does that as well as a trend; the stationarity test tells them apart, on any window."
    : `The counts vary more between cells than those of ${nullModel.words.points} do.`;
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
      const cells = cellsOf(window, options, areas, allCounts, chosen);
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

export const quadrat = /* @__PURE__ */ definePatternTest<Resolved, QuadratDetails>({
  name: "quadrat",
  title: "Quadrat test (Kraamwinkel, Fabris-Rotelli and Stein)",
  question: "Are the counts in the cells of a grid those of random points?",
  fewestPoints: 2,
  schema,
  planOn(window, _, options, { nullModel }) {
    const { grid, minExpected, cells, halfSamples, calibration } = options;
    const { n } = nullModel;
    const isPoisson = nullModel.isUniform;
    if (!isPoisson && calibration === "asymptotic")
      throw new OptionError(
        ["calibration"],
        'cannot be "asymptotic" with a null model: the limit is that of random points. Use "bootstrap".',
      );
    const [columns, rows] = grid;
    const areas = cellCoverage(window, columns, rows).map(
      (share) => (share * widthOf(window) * heightOf(window)) / (columns * rows),
    );
    const isOfColour = (cell: number): boolean =>
      cells === "all" || ((cell % columns) + Math.floor(cell / columns)) % 2 === Number(cells === "even");
    const chosen = [...areas.keys()].filter(
      (cell) => areas[cell] > 0 && isOfColour(cell) && (n * areas[cell]) / window.area >= minExpected * (1 - 1e-9),
    );
    if (chosen.length < (halfSamples > 0 ? 3 : 2)) {
      throw new OptionError(
        [minExpected > 0 ? "minExpected" : "grid"],
        `leaves ${counted(chosen.length, "cell")}, too few to compare. Change the grid, or leave out fewer.`,
      );
    }
    const simulations = calibration === "bootstrap" ? options.simulations : 0;
    checkTableSize(2 + 2 * halfSamples, simulations);
    const counter = cellCounts(window, n, grid);
    return {
      statistic: counter,
      nullHypothesis: isPoisson
        ? "The pattern is a Poisson process of constant intensity, so the cells' counts are independent."
        : nullModel.hypothesis,
      seconds: simulations * (1e-8 * chosen.length * (3 + halfSamples / 2) + nullModel.seconds),
      cheaper: "Lower simulations or halfSamples",
      assess: (counts, data) => assess({ window, counter, areas, chosen }, nullModel, options, counts, data),
    };
  },
});

/**
 * Tests the counts in the cells of a grid against the cells' areas, on any window.
 *
 * @example
 * const { pValue, cells } = quadratTest(trees, { grid: [4, 4], seed: 1 });
 */
export function quadratTest(pattern: Pattern, options?: QuadratOptions): QuadratResult {
  return runAnalysis(quadrat, pattern, options);
}
