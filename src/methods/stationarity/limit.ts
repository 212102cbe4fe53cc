// The null distribution of the stationarity statistics, from simulated Brownian sheets or from eigenvalues.
import * as z from "zod/mini";
import { lazy, RecentCache } from "../../core/cache.js";
import { SERIES } from "../../core/kernels.js";
import { choice, fields, OptionError, parseOptions, whole, withDefault } from "../../core/options.js";
import { commonOptions } from "../../engine/options.js";
import { createKernel, SCHEMES } from "../../estimators/discrepancy/schemes.js";
import { uploadWindow } from "../../geometry/upload.js";
import { identityOf, rectangle, type Window } from "../../geometry/window.js";
import { jointCriticalValues, smallestPValue } from "../../inference/joint.js";
import { cachedTable, type Simulation } from "../../inference/monte-carlo.js";
import type { NullTable } from "../../inference/null-table.js";
import { monteCarloP } from "../../inference/p-values.js";
import { processSeed, streamOfSeed } from "../../inference/streams.js";
import { upperQuantile, upperTail, type WeightedChiSquared } from "../../inference/weighted-chi-squared.js";
import type { CriticalValueOptions, SheetOptions } from "../option-types.js";
import { createSheetVariance, type Series } from "./series.js";
import { limitDistribution } from "./spectrum.js";

const SCHEME_NAMES = ["four-corner", "star", "centred", "symmetric", "unanchored", "wraparound"] as const;

/** In the order of the sheet's columns. */
export const COMPONENTS = ["xy", "x", "y"] as const;

/** One number for the plane, and one for each axis. */
export type Components<Value = number> = Record<(typeof COMPONENTS)[number], Value>;

/** The test rejects when any of these is exceeded. An axis that is not tested has none. */
export type CriticalValues = { xy: number; x?: number; y?: number };

const COLUMNS = { both: [0, 1, 2], x: [0, 1], y: [0, 2], none: [0] } as const;

export function limitOptions() {
  return {
    scheme: choice(
      "how rectangles are anchored; the last two suit a broad hump or dip, the others steady slopes, and none a sharp peak",
      SCHEME_NAMES,
    ),
    axes: choice("which projections to test jointly with the plane", ["both", "x", "y", "none"]),
    calibration: choice("simulate sheets, or use eigenvalues, which serve a single statistic", [
      "auto",
      "sheet",
      "spectral",
    ]),
    gridSize: withDefault(
      "cells along each side of a simulated sheet",
      whole(4, 1024).check(z.multipleOf(2, { error: "must be even." })),
      32,
    ),
    ...commonOptions(9999),
  };
}

export const limitSchema = /* @__PURE__ */ lazy(() => fields(limitOptions()));
export const sheetSchema = /* @__PURE__ */ lazy(() => {
  const { scheme, gridSize, simulations, seed } = limitOptions();
  return fields({ scheme, gridSize, simulations, seed });
});

type LimitOptions = z.output<ReturnType<typeof limitSchema>>;

/** One way of turning the three statistics into decisions. */
export interface Limit {
  readonly calibration: "sheet" | "spectral";
  readonly nulls: readonly Simulation[];
  /** The indices in COMPONENTS of the statistics tested. */
  readonly columns: readonly number[];
  pValue(tables: readonly NullTable[], statistics: readonly number[]): number;
  marginalP(tables: readonly NullTable[], column: number, statistic: number): number;
  /** Null when there are too few simulations for the level. */
  criticalValues(tables: readonly NullTable[]): CriticalValues | null;
}

/** With `series`, the limit allows for the error of that estimate of the variance. */
export function limitOn(window: Window, options: LimitOptions, series?: Series): Limit {
  const isSingle = options.axes === "none";
  if (options.calibration === "spectral" && !isSingle) {
    throw new OptionError(
      ["calibration"],
      'cannot be "spectral" for a joint test. Use "sheet", or set axes to "none".',
    );
  }
  if (options.calibration === "spectral" && window.kind !== "rectangle") {
    throw new OptionError(["calibration"], 'cannot be "spectral" on a polygon. Use "sheet".');
  }
  const isAutomatic = options.calibration === "auto" && isSingle && window.kind === "rectangle" && !series;
  return options.calibration === "spectral" || isAutomatic
    ? spectralLimit(options, series ? SERIES_FREEDOM : Infinity)
    : sheetLimit(window, options, series);
}

const spectra = /* @__PURE__ */ new RecentCache<WeightedChiSquared>(12);
const quantiles = /* @__PURE__ */ new RecentCache<number>(100);

/** Eigenvalues cannot follow the series estimate, so it is taken to be an independent χ² with this many degrees. */
const SERIES_FREEDOM = 20;

function spectralLimit({ scheme, level }: LimitOptions, freedom: number): Limit {
  const distribution = (dimensions: 1 | 2): WeightedChiSquared =>
    spectra.get(`${scheme} ${dimensions}`, () => limitDistribution(scheme, dimensions));
  return {
    calibration: "spectral",
    nulls: [],
    columns: COLUMNS.none,
    pValue: (_, [statistic]) => upperTail(distribution(2), statistic, freedom),
    marginalP: (_, column, statistic) => upperTail(distribution(column === 0 ? 2 : 1), statistic, freedom),
    criticalValues: () => ({
      xy: quantiles.get(`${scheme} ${level} ${freedom}`, () => upperQuantile(distribution(2), level, freedom)),
    }),
  };
}

function sheetLimit(window: Window, options: LimitOptions, series: Series | undefined): Limit {
  const columns = COLUMNS[options.axes];
  return {
    calibration: "sheet",
    nulls: [sheetNull(window, options, series)],
    columns,
    pValue: ([table], statistics) => smallestPValue(table, columns, statistics),
    marginalP: ([table], column, statistic) => monteCarloP(table, column, statistic, "greater"),
    criticalValues([table]) {
      const values = jointCriticalValues(table, columns, options.level);
      if (!values) return null;
      // On a rectangle the two axes have one distribution, so their estimates are averaged (Chiu and Liu 2013, section 5).
      if (values.length === 3 && window.kind === "rectangle" && !series) values.fill((values[1] + values[2]) / 2, 1);
      return Object.fromEntries(columns.map((column, k) => [COMPONENTS[column], values[k]])) as CriticalValues;
    },
  };
}

const unitSquare = /* @__PURE__ */ lazy(() => rectangle(0, 0, 1, 1));

function sheetNull(
  window: Window,
  { scheme, gridSize, simulations }: Pick<LimitOptions, "scheme" | "gridSize" | "simulations">,
  series?: Series,
): Simulation {
  const { scale, axisWeight } = SCHEMES[scheme];
  const mask = window.kind === "rectangle" ? unitSquare() : window;
  return {
    width: COMPONENTS.length,
    simulations,
    cacheKey: `sheet ${scheme} ${gridSize} ${identityOf(mask)} ${series?.shape}`,
    create(workspace) {
      const kernel = createKernel(workspace, scheme);
      return workspace
        .load(SERIES)
        .createSheetSampler(
          uploadWindow(workspace, mask),
          kernel,
          gridSize,
          scale,
          scale * axisWeight,
          series ? createSheetVariance(workspace, mask, series, gridSize) : null,
        );
    },
  };
}

/**
 * Draws from the joint null distribution of the three stationarity statistics on a rectangle, for a known variance.
 *
 * @example
 * const { xy, x, y } = simulateSheets({ scheme: "star", simulations: 999, seed: 1 });
 */
export function simulateSheets(options?: SheetOptions): Components<Float64Array> & { seed: number } {
  const { seed = processSeed(), ...resolved } = parseOptions(sheetSchema(), options);
  const table = cachedTable(sheetNull(unitSquare(), resolved), streamOfSeed(seed));
  return { xy: table.column(0), x: table.column(1), y: table.column(2), seed };
}

/**
 * The critical values of the published stationarity test on a rectangle, which `varianceEstimator: "pairs"` runs.
 *
 * @example
 * const { xy } = stationarityCriticalValues({ axes: "none", level: 0.01 });
 */
export function stationarityCriticalValues(options?: CriticalValueOptions): CriticalValues {
  const resolved = parseOptions(limitSchema(), options);
  const limit = limitOn(unitSquare(), resolved);
  const key = streamOfSeed(resolved.seed ?? processSeed());
  const values = limit.criticalValues(limit.nulls.map((model) => cachedTable(model, key)));
  if (values) return values;
  const needed = Math.ceil(limit.columns.length / resolved.level);
  throw new OptionError(["simulations"], `is too small for level ${resolved.level}. Use at least ${needed}.`);
}
