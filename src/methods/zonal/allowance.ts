// The allowance for wide clusters. Rearranging tiles breaks the likeness of neighbours, so among wide clusters the tiles
// as they lie stand out even when the pattern is stationary. A model fitted to the data shows by how much.
import type { Warning } from "../../core/errors.js";
import { SPECTRA, type ArrangementHandle, type ProcessHandle } from "../../core/kernels.js";
import { withWorkspace, type Workspace } from "../../core/workspace.js";
import { inspect } from "../../geometry/cleaning.js";
import type { Pattern } from "../../geometry/pattern.js";
import { uploadWindow } from "../../geometry/upload.js";
import { heightOf, widthOf, type Window } from "../../geometry/window.js";
import { lengthText } from "../../core/words.js";
import type { Simulation } from "../../inference/monte-carlo.js";
import type { NullTable } from "../../inference/null-table.js";
import { measurePattern, type Statistic } from "../../inference/statistic.js";
import { configureModel } from "../../models/configure.js";
import { fitByContrast } from "../../fitting/contrast.js";
import { ringK, RINGS } from "../../fitting/ring-k.js";
import type { Layout } from "./layout.js";

/** The stationary model that was fitted, in the window's units. */
export type FittedClusters =
  | { model: "thomas"; parentIntensity: number; sigma: number }
  | { model: "log-gaussian-cox"; variance: number; scale: number };

/** A patch is about three times this across. */
export function scaleOf(fitted: FittedClusters): number {
  return fitted.model === "thomas" ? fitted.sigma : fitted.scale;
}

const MODEL_PATTERNS = 60;
/** Simulated patterns have at most this many points. The allowance depends on the clusters far more than on n. */
const MOST_SIMULATED_POINTS = 1500;
/** When they have fewer than the data, their clusters keep this size, or their field this variance, to stand out as well. */
const KEPT_CLUSTER_SIZE = 60;
const KEPT_VARIANCE = 0.7;
const FIELD_CELLS = 64;
const FIT_STEPS = 8;
/** K is fitted out to this, which is a quarter of a square's side. */
const REACH_IN_TILES = 1.5;
/** With fewer others than this in a point's cluster, tiles are as good as independent. */
const FEWEST_SIBLINGS = 0.02;

export interface AllowancePlan {
  /** What to measure on each pattern. */
  readonly statistic: Statistic;
  readonly seconds: number;
  /** Takes each pattern's values. Undefined if the points do not cluster. */
  fit(measured: readonly Float64Array[]): FittedClusters | undefined;
}

/** The `n` points are those in `fittedOn`. */
export function planAllowance(
  { window, box, scale, leastTile = 0 }: Layout,
  n: number,
  fittedOn = window,
): AllowancePlan {
  const reach = (REACH_IN_TILES * Math.max(...box, leastTile)) / scale;
  const { statistic, from } = ringK(fittedOn, n, reach);
  const area = fittedOn.area / (reach * reach);
  const widths = [0.5 / RINGS, 0.5] as const;
  // The field's grid must be finer than its scale.
  const finest = Math.max(widthOf(window), heightOf(window)) / FIELD_CELLS / reach;
  return {
    statistic,
    seconds: MODEL_PATTERNS * (2e-4 + 4e-7 * Math.min(n, MOST_SIMULATED_POINTS)),
    fit(measured) {
      const curves = measured.map(from);
      const k = curves[0].map((_, ring) => curves.reduce((sum, curve) => sum + curve[ring], 0) / curves.length);
      const thomas = fitByContrast("thomas", k, { strength: [(0.01 * area) / n, area / 2], scale: widths }, FIT_STEPS);
      if ((thomas.strength * n) / area < FEWEST_SIBLINGS) return undefined;
      const cox = fitByContrast("log-gaussian-cox", k, { strength: [1e-4, 6], scale: widths }, FIT_STEPS);
      if (cox.contrast < thomas.contrast && cox.scale >= finest)
        return { model: "log-gaussian-cox", variance: cox.strength, scale: cox.scale * reach };
      return { model: "thomas", parentIntensity: 1 / (thomas.strength * reach * reach), sigma: thomas.scale * reach };
    },
  };
}

/** A model, and how many points it has in the whole window. */
export interface ClusterFit {
  readonly fitted: FittedClusters;
  readonly n: number;
}

const FEWEST_TO_FIT = 4;

/** A fit to the tiles that are compared. Random points outside the zones would hide the clusters in them from one to all. */
export function fitWithinZones(layout: Layout, compared: Window, { x, y }: Pattern): ClusterFit | undefined {
  const outside = new Set(inspect({ x, y }, compared).outside);
  const [ownX, ownY] = [x, y].map((values) => values.filter((_, row) => !outside.has(row)));
  const n = ownX.length;
  if (n < FEWEST_TO_FIT) return undefined;
  const { statistic, fit } = planAllowance(layout, n, compared);
  const fitted = fit([measurePattern(statistic, { x: ownX, y: ownY, n, window: compared, warnings: [] })]);
  return fitted && { fitted, n: Math.round((n * layout.window.area) / compared.area) };
}

function createProcess(workspace: Workspace, fitted: FittedClusters, window: Window, n: number): ProcessHandle {
  const count = Math.min(n, MOST_SIMULATED_POINTS);
  if (fitted.model === "thomas") {
    const size = n / (fitted.parentIntensity * window.area);
    const clusterSize = Math.min(size, Math.max((size * count) / n, KEPT_CLUSTER_SIZE));
    const parentIntensity = count / (clusterSize * window.area);
    return configureModel({ ...fitted, parentIntensity, clusterSize }, window).create(workspace);
  }
  const variance = Math.max(fitted.variance, Math.min(KEPT_VARIANCE, (fitted.variance * n) / count));
  const handle = uploadWindow(workspace, window);
  return workspace.kernels.createLogGaussianCox(
    handle,
    count / window.area,
    variance,
    fitted.scale,
    false,
    FIELD_CELLS,
    3 * fitted.scale,
  );
}

/** What is measured on the model's patterns: the data's own periodograms and arrangements. */
export interface TileDesign {
  readonly periodograms: Statistic;
  /** The cell of each tile, in the order of the tiles' values. */
  readonly cells: readonly number[];
  readonly patterns: 1 | 2;
  readonly zonings: number;
  /** How many of each arrangement's first values are tested. */
  readonly effects: number;
  /** One for each zoning, over one table of tiles. */
  createArrangements(workspace: Workspace): ArrangementHandle[];
}

export function modelSimulation(fitted: FittedClusters, window: Window, n: number, design: TileDesign): Simulation {
  const { periodograms, cells, patterns, zonings, effects } = design;
  return {
    width: zonings * effects,
    simulations: MODEL_PATTERNS,
    create: (workspace) =>
      workspace
        .load(SPECTRA)
        .createModelTiles(
          createProcess(workspace, fitted, window, n),
          periodograms.create(workspace),
          workspace.uploadInts(cells),
          patterns,
          workspace.uploadInts(design.createArrangements(workspace)),
          zonings,
          effects,
        ),
  };
}

/** For each column of the model's table, the factor by which the data's value is divided before it is ranked. */
export function inflationsFrom(table: NullTable): number[] {
  return withWorkspace((workspace) =>
    Array.from({ length: table.width }, (_, column) => {
      const mean = table.column(column).reduce((sum, value) => sum + value, 0) / table.rows;
      return Math.max(1, workspace.load(SPECTRA).inflationOf(mean));
    }),
  );
}

/** What was allowed for, as a result gives it. */
export interface ClusterAllowance {
  fitted: FittedClusters;
  /** The factor by which the statistic was divided before it was ranked among the rearrangements. */
  inflation: number;
}

/** The allowance rests on a fit to one pattern, so its excess over 1 may be this many times too small. */
const DOUBT = 2.5;
/** Strong narrow clusters dominate the fit, and can hide a wider grouping that is worth this factor. */
const HIDDEN_SCALE = 1.3;
/** With a smaller inflation and fewer points to a cluster, the clusters are too faint to cast doubt. */
const NOTABLE = { inflation: 1.2, clusterSize: 2 };

/** `rejectsAt` says what the verdict would be if every inflation were changed by a function. */
export function allowanceWarnings(
  allowance: ClusterAllowance | null,
  { n, window }: Pick<Pattern, "n" | "window">,
  rejectsAt: (change: (inflation: number) => number) => boolean,
): Warning[] {
  if (!allowance) return [];
  const { fitted } = allowance;
  const isStrong =
    fitted.model === "thomas" ? n >= NOTABLE.clusterSize * fitted.parentIntensity * window.area : fitted.variance >= 1;
  if (!isStrong && allowance.inflation < NOTABLE.inflation) return [];
  const doubted = (inflation: number): number => Math.max(1 + DOUBT * (inflation - 1), HIDDEN_SCALE * inflation);
  if (!rejectsAt((inflation) => inflation) || rejectsAt(doubted)) return [];
  const message =
    `The points form patches about ${lengthText(3 * scaleOf(allowance.fitted), window.unit, 2)} across. The test allows for them, but one window shows their size only ` +
    "roughly, and somewhat broader patches would explain the difference by chance. Confirm it on a larger area or on other plots.";
  return [{ code: "wide-clusters", message }];
}
