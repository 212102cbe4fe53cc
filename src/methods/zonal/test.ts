// Saadatjouy, Taheriyoun and Vahidi-Asl (2018): an analysis of variance of log local periodograms.
import { lazy } from "../../core/cache.js";
import type { Warning } from "../../core/errors.js";
import { fields } from "../../core/options.js";
import type { Pattern } from "../../geometry/pattern.js";
import { chiSquaredTail } from "../../inference/chi-squared.js";
import { combinedPValue, extremenessOf, type Extremeness } from "../../inference/combine.js";
import type { NullTable } from "../../inference/null-table.js";
import { monteCarloError, monteCarloP } from "../../inference/p-values.js";
import { joinStatistics } from "../../inference/statistic.js";
import type { ZonalOptions } from "../../option-types.js";
import type { TestDefinition, TestResult } from "../definition.js";
import { runTest } from "../run.js";
import { compareZones, describeDifferences, GREATEST, groupZones, type ZoneComparison } from "./comparisons.js";
import { planIsotropy, type Effect } from "./isotropy.js";
import {
  frequencyOf,
  layoutOf,
  periodogramStatistic,
  Spectra,
  spectralOptions,
  type SpectralOptions,
  type Zone,
} from "./layout.js";
import { arrangementOf, secondsToRearrange, settledOptions, tileWarnings } from "./shared.js";

const schema = /* @__PURE__ */ lazy(() => fields(spectralOptions()));

export interface ZonalDetails {
  anova: { location: Effect; frequency: Effect; interaction: Effect };
  /** σ² = 16 h² / (9 ρ²) */
  variance: number;
  /** [ωx, ωy] in rescaled units. */
  frequencies: [number, number][];
  zones: (Zone & { n: number; periodogram: number[] })[];
  comparisons: ZoneComparison[];
  /** Zones within a group were not found to differ. */
  groups: number[][];
  /** A separate test, which does not enter `pValue`. Null if no two frequencies mirror each other. */
  isotropy: Effect | null;
}

export type ZonalResult = TestResult<SpectralOptions> & ZonalDetails;

const UNRELIABLE: Warning = {
  code: "unreliable-calibration",
  message:
    'The published χ² reference holds only at tens of thousands of points, and below that rejects most stationary patterns. Use calibration "permutation".',
};

export const NO_EVIDENCE_OF_ZONES =
  "There is no evidence that the structure differs between zones, which is not proof that it is the same.";

export const zonal: TestDefinition<SpectralOptions, ZonalDetails> = {
  name: "zonal",
  title: "Zonal test by local periodograms (Saadatjouy, Taheriyoun and Vahidi-Asl 2018)",
  question: "Is the pattern's structure the same in every zone?",
  fewestPoints: 4,
  schema,
  plan(window, n, options, { purpose }) {
    const { frequencies, simulations, level } = options;
    const layout = layoutOf(window, options, 2);
    const { isByTile, zones, h, rho } = layout;
    const variance = (16 * h * h) / (9 * rho * rho);
    const statistic = periodogramStatistic(layout, n, frequencies);
    const isotropyPlan = purpose === "result" ? planIsotropy(layout, n, options, variance) : undefined;
    const width = purpose === "result" ? GREATEST + 1 + zones.length * (zones.length - 1) : GREATEST;
    // Of location, interaction and frequency, which is the order of the kernel's columns.
    const freedom = [zones.length - 1, (zones.length - 1) * (frequencies.length - 1), frequencies.length - 1];
    const tested = frequencies.length > 1 ? [0, 1] : [0];
    return {
      nullHypothesis: "The intensity, and the way that points cluster or keep apart, are the same in every zone.",
      statistic: isotropyPlan ? joinStatistics([statistic, isotropyPlan.statistic]) : statistic,
      settled: settledOptions(layout),
      seconds: 2 * statistic.seconds + secondsToRearrange(layout, options),
      cheaper: "Lower simulations",
      assess(measured) {
        const spectra = new Spectra(layout, measured.subarray(0, statistic.width));
        const { observed, model } = arrangementOf(width, simulations, (workspace) =>
          workspace.kernels.createAnalysisOfVariance(spectra.createTiles(workspace), purpose === "result"),
        );
        const isotropy = isotropyPlan?.assess(measured.subarray(statistic.width));
        const limitP = (column: number): number => chiSquaredTail(observed[column] / variance, freedom[column]);
        const extremeness = ([table]: readonly NullTable[]): Extremeness[] =>
          tested.map((column) => extremenessOf(observed[column], table, column));
        return {
          nulls: !isByTile ? [] : isotropy ? [model, isotropy.model] : [model],
          extremeness,
          // The paper rejects if either effect is significant at the full level.
          pValue: (tables) => (isByTile ? combinedPValue(extremeness(tables)) : Math.min(...tested.map(limitP))),
          explain([table, mirrorTable]: readonly (NullTable | undefined)[], { pattern, pValue, reject }) {
            const [location, interaction, frequency] = freedom.map((df, column): Effect => {
              const permuted =
                table && tested.includes(column) ? monteCarloP(table, column, observed[column], "greater") : null;
              return { chiSquared: observed[column] / variance, df, pValue: table ? permuted : limitP(column) };
            });
            const comparisons = compareZones(layout, observed, table, {
              variance,
              frequencyCount: frequencies.length,
              level,
            });
            return {
              statistic: location.chiSquared,
              simulated: table?.column(0).map((value) => value / variance),
              monteCarloError: table ? monteCarloError(pValue, simulations) : 0,
              conclusion: reject
                ? `The structure differs between zones. ${describeDifferences(layout, comparisons)}`
                : NO_EVIDENCE_OF_ZONES,
              anova: { location, frequency, interaction },
              variance,
              frequencies: frequencies.map(frequencyOf),
              zones: zones.map(({ cells, ...zone }) => ({
                ...zone,
                n: spectra.pointsIn(cells),
                periodogram: spectra.meanOf(cells),
              })),
              comparisons,
              groups: groupZones(layout, comparisons),
              isotropy: isotropy?.effect(mirrorTable) ?? null,
              warnings: isByTile ? tileWarnings(layout, pattern) : [UNRELIABLE],
            };
          },
        };
      },
    };
  },
};

/**
 * Tests whether a pattern's structure is the same in every zone of its window, and groups the zones that are alike.
 *
 * @example
 * const { pValue, groups } = zonalTest(trees, { zones: [2, 2], seed: 1 });
 */
export function zonalTest(pattern: Pattern, options?: ZonalOptions): ZonalResult {
  return runTest(zonal, pattern, options);
}
