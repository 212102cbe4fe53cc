// Saadatjouy, Taheriyoun and Vahidi-Asl (2018): an analysis of variance of log local periodograms.
import { lazy } from "../../core/cache.js";
import type { Warning } from "../../core/errors.js";
import { fields } from "../../core/options.js";
import type { Assessment } from "../../engine/assessment.js";
import { definePatternTest } from "../../engine/patterns/plan.js";
import type { TestResult } from "../../engine/result.js";
import { runAnalysis } from "../../engine/run.js";
import type { Pattern } from "../../geometry/pattern.js";
import { chiSquaredTail } from "../../inference/chi-squared.js";
import { extremenessOf, type Extremeness } from "../../inference/combine.js";
import type { Data } from "../../inference/draws.js";
import type { NullTable } from "../../inference/null-table.js";
import { monteCarloError, monteCarloP, rejects } from "../../inference/p-values.js";
import { joinStatistics, splitValues, type Statistic } from "../../inference/statistic.js";
import type { ZonalOptions } from "../option-types.js";
import {
  allowanceWarnings,
  inflationsFrom,
  modelSimulation,
  planAllowance,
  type ClusterAllowance,
  type FittedClusters,
} from "./allowance.js";
import { compareZones, describeDifferences, GREATEST, groupZones, type ZoneComparison } from "./comparisons.js";
import { planIsotropy, type Effect, type IsotropyPlan } from "./isotropy.js";
import { cellsOf, frequencyOf, spectralOptions, type Layout, type SpectralOptions, type Zone } from "./layout.js";
import { arrangementOf, secondsToRearrange, settledOptions, unallowedWarnings, unusedWarnings } from "./shared.js";
import { periodogramStatistic, Spectra } from "./spectra.js";
import { combineZonings, createAnalysis, layoutsFor } from "./zonings.js";

const schema = /* @__PURE__ */ lazy(() => fields(spectralOptions()));

export interface ZonalDetails {
  /** The columns and rows of the zones that the other fields describe. Of two zonings, it is the more telling. */
  zoning: [number, number];
  /** Null if no allowance was made for wide clusters. */
  allowance: ClusterAllowance | null;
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
    'The published χ² reference holds only at tens of thousands of points, and below that rejects most stationary patterns. Use calibration "fitted".',
};

export const NO_EVIDENCE_OF_ZONES =
  "There is no evidence that the structure differs between zones, which is not proof that it is the same.";

interface Design {
  readonly options: SpectralOptions;
  readonly layouts: readonly Layout[];
  readonly n: number;
  readonly periodograms: Statistic;
  readonly withPairs: boolean;
}

/** σ² of the published test. */
const varianceOf = ({ h, rho }: Layout): number => (16 * h * h) / (9 * rho * rho);

/** Of location, interaction and frequency, which is the order of the kernel's columns. */
function freedomOf({ zones }: Layout, frequencies: number): number[] {
  return [zones.length - 1, (zones.length - 1) * (frequencies - 1), frequencies - 1];
}

function assess(
  { options, layouts, n, periodograms, withPairs }: Design,
  spectra: Spectra,
  fitted: FittedClusters | undefined,
  isotropy: ReturnType<IsotropyPlan["assess"]> | undefined,
  data: Data,
): Assessment<ZonalDetails> {
  const { frequencies, simulations, level, calibration } = options;
  const [{ isByTile, window }] = layouts;
  const tested = frequencies.length > 1 ? [0, 1] : [0];
  const values = spectra.values();
  const arrangements = layouts.map((layout) =>
    arrangementOf(
      withPairs ? GREATEST + 1 + layout.zones.length * (layout.zones.length - 1) : GREATEST,
      simulations,
      (workspace) => createAnalysis(workspace, spectra, workspace.upload(values), layout, withPairs),
    ),
  );
  const model =
    fitted &&
    modelSimulation(fitted, window, n, {
      periodograms,
      cells: cellsOf(layouts[0]),
      patterns: 1,
      zonings: layouts.length,
      effects: tested.length,
      createArrangements(workspace) {
        const shared = workspace.upload(values);
        return layouts.map((layout) => createAnalysis(workspace, spectra, shared, layout, false));
      },
    });
  const inflationsIn = (tables: readonly NullTable[]): number[][] => {
    const all = model ? inflationsFrom(tables[layouts.length]) : [];
    return layouts.map((_, zoning) => tested.map((column) => all[zoning * tested.length + column] ?? 1));
  };
  const effectsOf = (tables: readonly NullTable[], change = (inflation: number) => inflation): Extremeness[][] =>
    inflationsIn(tables).map((own, zoning) =>
      own.map((inflation, column) =>
        extremenessOf(arrangements[zoning].observed[column] / change(inflation), tables[zoning], column),
      ),
    );
  const limitP = (column: number): number =>
    chiSquaredTail(
      arrangements[0].observed[column] / varianceOf(layouts[0]),
      freedomOf(layouts[0], frequencies.length)[column],
    );

  return {
    nulls: isByTile ? [...arrangements.map((each) => each.model), model, isotropy?.model].filter((each) => !!each) : [],
    ...(calibration === "permutation" && { extremeness: (tables) => effectsOf(tables)[0] }),
    // The paper rejects if either effect is significant at the full level.
    pValue: (tables) => (isByTile ? combineZonings(effectsOf(tables)).pValue : Math.min(...tested.map(limitP))),
    explain(tables, { pValue, reject }) {
      const pattern = data();
      const telling = isByTile ? combineZonings(effectsOf(tables)).telling : 0;
      const [layout, { observed }, inflations] = [
        layouts[telling],
        arrangements[telling],
        inflationsIn(tables)[telling],
      ];
      const table = tables.at(telling);
      const variance = varianceOf(layout);
      const [location, interaction, frequency] = freedomOf(layout, frequencies.length).map((df, column): Effect => {
        const permuted =
          table && tested.includes(column)
            ? monteCarloP(table, column, observed[column] / inflations[column], "greater")
            : null;
        return { chiSquared: observed[column] / variance, df, pValue: table ? permuted : limitP(column) };
      });
      const inflation = inflations[0];
      const comparisons = compareZones(layout, observed, table, {
        variance,
        frequencyCount: frequencies.length,
        level,
        inflation,
        reject,
      });
      const allowance = fitted ? { fitted, inflation } : null;
      const grid = layouts.length > 1 ? ` Zones are those of a ${layout.zoneGrid.join(" × ")} grid.` : "";
      const warnings = [
        ...allowanceWarnings(allowance, pattern, (change) =>
          rejects(combineZonings(effectsOf(tables, change)).pValue, level),
        ),
        ...(reject && calibration === "permutation" ? unallowedWarnings(layout, pattern) : []),
        ...(isByTile ? unusedWarnings(layout, pattern) : [UNRELIABLE]),
      ];
      return {
        statistic: location.chiSquared,
        simulated: table?.column(0).map((value) => (value * inflation) / variance),
        monteCarloError: table ? monteCarloError(pValue, table.rows) : 0,
        conclusion: reject
          ? `The structure differs between zones. ${describeDifferences(layout, comparisons)}${grid}`
          : NO_EVIDENCE_OF_ZONES,
        zoning: [...layout.zoneGrid],
        settled: { zones: [...layout.zoneGrid], ...(layouts.length > 1 && { autoZones: [...layout.zoneGrid] }) },
        allowance,
        anova: { location, frequency, interaction },
        variance,
        frequencies: frequencies.map(frequencyOf),
        zones: layout.zones.map(({ cells, ...zone }) => ({
          ...zone,
          n: spectra.pointsIn(cells),
          periodogram: spectra.meanOf(cells),
        })),
        comparisons,
        groups: groupZones(layout, comparisons),
        isotropy: isotropy?.effect(tables.at(-1)) ?? null,
        warnings,
      };
    },
  };
}

export const zonal = /* @__PURE__ */ definePatternTest<SpectralOptions, ZonalDetails>({
  name: "zonal",
  title: "Zonal test by local periodograms (Saadatjouy, Taheriyoun and Vahidi-Asl 2018)",
  question: "Is the pattern's structure the same in every zone?",
  fewestPoints: 4,
  schema,
  planOn(window, n, options, { purpose }) {
    const layouts = layoutsFor(window, options);
    const [first] = layouts;
    const periodograms = periodogramStatistic(first, n, options.frequencies);
    const allowance = options.calibration === "fitted" ? planAllowance(first, n) : undefined;
    const isotropy = purpose === "result" ? planIsotropy(first, n, options, varianceOf(first)) : undefined;
    const parts = [periodograms, allowance?.statistic, isotropy?.statistic];
    const design = { options, layouts, n, periodograms, withPairs: purpose === "result" };
    return {
      nullHypothesis: "The intensity, and the way that points cluster or keep apart, are the same in every zone.",
      statistic: joinStatistics(parts.filter((part) => !!part)),
      settled: settledOptions(first),
      seconds: layouts.reduce(
        (sum, layout) => sum + secondsToRearrange(layout, options),
        2 * periodograms.seconds + (allowance?.seconds ?? 0),
      ),
      cheaper: "Lower simulations",
      assess(measured, data) {
        const [ofTiles, ofPairs, ofMirrors] = splitValues(measured, parts);
        return assess(
          design,
          new Spectra(first, ofTiles),
          allowance?.fit([ofPairs]),
          isotropy?.assess(ofMirrors),
          data,
        );
      },
    };
  },
});

/**
 * Tests whether a pattern's structure is the same in every zone of its window, and groups the zones that are alike.
 *
 * @example
 * const { pValue, groups } = zonalTest(trees, { zones: [2, 2], seed: 1 });
 */
export function zonalTest(pattern: Pattern, options?: ZonalOptions): ZonalResult {
  return runAnalysis(zonal, pattern, options);
}
