// Two patterns' local spectra, zone by zone (Saadatjouy, Taheriyoun and Vahidi-Asl 2018, section 4.1.2).
import { lazy } from "../../core/cache.js";
import { PpstatError, type Warning } from "../../core/errors.js";
import { SPECTRA, type ArrangementHandle } from "../../core/kernels.js";
import { fields } from "../../core/options.js";
import { figure, listed } from "../../core/words.js";
import type { Workspace } from "../../core/workspace.js";
import { summaryOfPattern, TWO_PATTERNS, type PatternPair } from "../../engine/domains.js";
import type { PatternPlan } from "../../engine/patterns/definition.js";
import type { TestResult } from "../../engine/result.js";
import { runAnalysis } from "../../engine/run.js";
import { defineTest } from "../../engine/test.js";
import { checkEnoughPoints } from "../../geometry/coordinates.js";
import { mappedOnto, type Pattern } from "../../geometry/pattern.js";
import { heightOf, widthOf, type Window } from "../../geometry/window.js";
import { holmAdjusted } from "../../inference/combine.js";
import { partByPart } from "../../inference/measurement.js";
import type { NullTable } from "../../inference/null-table.js";
import { monteCarloError, monteCarloP, rejects } from "../../inference/p-values.js";
import { joinStatistics, measurePattern, splitValues } from "../../inference/statistic.js";
import { checkClosePairs, checkWorkload } from "../../inference/workload.js";
import type { CompareOptions } from "../option-types.js";
import {
  allowanceWarnings,
  inflationsFrom,
  modelSimulation,
  planAllowance,
  type ClusterAllowance,
} from "./allowance.js";
import { zoneName } from "./comparisons.js";
import { cellsOf, frequencyOf, layoutOf, spectralOptions, type SpectralOptions, type Zone } from "./layout.js";
import { arrangementOf, secondsToRearrange, settledOptions, unallowedWarnings, unusedWarnings } from "./shared.js";
import { periodogramStatistic, Spectra } from "./spectra.js";

const schema = /* @__PURE__ */ lazy(() => fields(spectralOptions()));

export interface ComparedZone extends Zone {
  /** Λ: 1 for equal periodograms, and smaller the more they differ. */
  ratio: number;
  pValue: number;
  /** By Holm's method, over the zones. */
  adjustedPValue: number;
  differ: boolean;
  /** Of the first pattern and of the second. */
  counts: number[];
  periodograms: number[][];
}

export interface CompareDetails {
  frequencies: [number, number][];
  zones: ComparedZone[];
  /** Null if no allowance was made for wide clusters. */
  allowance: ClusterAllowance | null;
}

export type CompareResult = TestResult<SpectralOptions> & CompareDetails;

/** A rim of each tile is left out. Clusters that straddle two tiles would raise the size from about 6% to 8%. */
const INNER_SHARE = 0.9;

const UNRELIABLE: Warning = {
  code: "unreliable-calibration",
  message:
    'The published quantiles are those of unsmoothed periodograms, and call nearly equal spectra different. Use calibration "fitted".',
};

/** The second pattern in the first one's window, which must have the same shape. */
function align({ window }: Pattern, second: Pattern): Pattern {
  const factor = widthOf(window) / widthOf(second.window);
  const tolerance = 1e-3 * Math.min(widthOf(window), heightOf(window));
  const [ours, theirs] = [window, second.window].map(({ parts, xmin, ymin }) =>
    parts.flat(2).flatMap(([x, y]) => [x - xmin, y - ymin]),
  );
  if (ours.length !== theirs.length || ours.some((value, k) => Math.abs(value - factor * theirs[k]) > tolerance)) {
    throw new PpstatError(
      "unsupported-window",
      "The two windows differ in shape. Give both patterns the same window, or one that differs only in position and size.",
    );
  }
  const message = `The second window was scaled by ${figure(factor)} to match the first, so distances are compared relative to each window's size.`;
  return mappedOnto(second, window, Math.abs(factor - 1) > 1e-3 ? [{ code: "rescaled", message }] : []);
}

const FEWEST_POINTS = 4;

/** What to measure on each of the patterns, and how to compare them. */
function planOn(window: Window, n: number, options: SpectralOptions): PatternPlan<CompareDetails, SpectralOptions> {
  const { frequencies, simulations, level, calibration } = options;
  const whole = layoutOf(window, options, 1);
  const layout = whole.isByTile
    ? { ...whole, box: [INNER_SHARE * whole.box[0], INNER_SHARE * whole.box[1]] as const }
    : whole;
  const { isByTile, zones } = layout;
  const periodograms = periodogramStatistic(layout, n, frequencies);
  const allowancePlan = calibration === "fitted" ? planAllowance(whole, n) : undefined;
  const parts = [periodograms, allowancePlan?.statistic];
  const side = isByTile ? "greater" : "two-sided";
  return {
    nullHypothesis: "In each zone, the two patterns have the same intensity and cluster or keep apart in the same way.",
    statistic: joinStatistics(parts.filter((part) => !!part)),
    settled: settledOptions(layout),
    seconds: 2 * (periodograms.seconds + secondsToRearrange(layout, options) + (allowancePlan?.seconds ?? 0)),
    cheaper: "Lower simulations",
    assess(measured, first) {
      const [ofFirst, ofPairs, ofSecond, ofSecondPairs] = splitValues(measured, [...parts, ...parts]);
      const both = [new Spectra(layout, ofFirst), new Spectra(layout, ofSecond)];
      // −ln Λ over all zones, then in each.
      const createRatios = (workspace: Workspace): ArrangementHandle => {
        const values = workspace.upload(both[0].values(), both[1].values());
        return workspace.load(SPECTRA).createSpectralRatios(both[0].createTiles(workspace, values), !isByTile);
      };
      const { observed, model } = arrangementOf(1 + zones.length, simulations, createRatios);
      const fitted = allowancePlan?.fit([ofPairs, ofSecondPairs]);
      const createArrangements = (workspace: Workspace): ArrangementHandle[] => [createRatios(workspace)];
      const design = {
        periodograms,
        cells: cellsOf(layout),
        patterns: 2,
        zonings: 1,
        effects: 1,
        createArrangements,
      } as const;
      const inflationIn = ([, ofModel]: readonly NullTable[]): number => (fitted ? inflationsFrom(ofModel)[0] : 1);
      const pValueOf = (table: NullTable, column: number, inflation: number): number =>
        monteCarloP(table, column, observed[column] / inflation, side);
      return {
        nulls: fitted ? [model, modelSimulation(fitted, window, n, design)] : [model],
        pValue: (tables) => pValueOf(tables[0], 0, inflationIn(tables)),
        explain(tables, { pValue, reject }) {
          const pattern = first();
          const [table, inflation] = [tables[0], inflationIn(tables)];
          const allowance = fitted ? { fitted, inflation } : null;
          const pValues = zones.map((_, index) => pValueOf(table, 1 + index, inflation));
          const compared = holmAdjusted(pValues).map((adjustedPValue, index): ComparedZone => {
            const { cells, ...zone } = zones[index];
            const decision = {
              pValue: pValues[index],
              adjustedPValue,
              differ: reject && rejects(adjustedPValue, level),
            };
            return {
              ...zone,
              ratio: Math.exp(-observed[1 + index]),
              ...decision,
              counts: both.map((each) => each.pointsIn(cells)),
              periodograms: both.map((each) => each.meanOf(cells)),
            };
          });
          const clear = compared.filter(({ differ }) => differ).map(({ zone }) => zoneName(layout.zoneGrid, zone));
          const where = clear.length === 0 ? "overall, though no single zone stands out" : `in zone ${listed(clear)}`;
          return {
            statistic: observed[0],
            simulated: table.column(0).map((value) => value * inflation),
            monteCarloError: monteCarloError(pValue, simulations, side),
            conclusion: reject
              ? `The spectra differ ${where}. A difference in intensity alone does that too.`
              : "There is no evidence that the patterns differ, which is not proof that they are alike.",
            frequencies: frequencies.map(frequencyOf),
            zones: compared,
            allowance,
            warnings: [
              ...allowanceWarnings(allowance, pattern, (change) =>
                rejects(pValueOf(table, 0, change(inflation)), level),
              ),
              ...(reject && calibration === "permutation" ? unallowedWarnings(whole, pattern) : []),
              ...(isByTile ? unusedWarnings(whole, pattern) : [UNRELIABLE]),
            ],
          };
        },
      };
    },
  };
}

function affordablePlanOn(window: Window, n: number, options: SpectralOptions): ReturnType<typeof planOn> {
  const plan = planOn(window, n, options);
  checkWorkload(plan.seconds, options.timeLimit, plan.cheaper);
  return plan;
}

export const compare = /* @__PURE__ */ defineTest<PatternPair, SpectralOptions, CompareDetails>({
  name: "compare",
  title: "Comparison of two patterns' local spectra (Saadatjouy, Taheriyoun and Vahidi-Asl 2018)",
  question: "Do two patterns have the same structure in every zone?",
  domain: TWO_PATTERNS,
  schema,
  design: {
    check: (window, n, options) => void affordablePlanOn(window, Math.max(FEWEST_POINTS, n), options),
    draw: (supply) => supply.pair(),
  },
  plan([first, second], options, { purpose }) {
    // A study keeps a replicate whose second pattern is all but empty.
    for (const { n } of purpose === "result" ? [first, second] : [first])
      checkEnoughPoints("The compare test", n, FEWEST_POINTS);
    const both = [first, align(first, second)];
    const { statistic, nullHypothesis, settled, assess } = affordablePlanOn(first.window, first.n, options);
    const { width, seconds } = statistic;
    const measure = partByPart(width, (part) => {
      checkClosePairs(both[part], statistic, options.timeLimit);
      return measurePattern(statistic, both[part]);
    });
    return {
      data: { ...summaryOfPattern(first), warnings: both.flatMap(({ warnings }) => warnings) },
      nullHypothesis,
      settled,
      measurement: { parts: 2, width, seconds: 2 * seconds, measure },
      assess: (observed) => assess(observed, () => first),
    };
  },
});

/**
 * Tests whether two patterns in windows of one shape have the same structure, zone by zone.
 *
 * @example
 * const random = simulate({ model: "binomial", n: trees.n }, trees.window, { seed: 1 });
 * const { pValue, zones } = compareSpectra(trees, random, { seed: 1 });
 */
export function compareSpectra(first: Pattern, second: Pattern, options?: CompareOptions): CompareResult {
  return runAnalysis(compare, [first, second], options);
}
