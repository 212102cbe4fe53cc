// The Gaussian kernel estimate of the intensity, divided by the kernel's mass inside the window.
import { lazy } from "../core/cache.js";
import type { Warning } from "../core/errors.js";
import type { PointsHandle, SmootherHandle } from "../core/kernels.js";
import { autoOr, fields, OptionError, parseOptions, positive, whole, withDefault } from "../core/options.js";
import { figure } from "../core/words.js";
import { withWorkspace, type Workspace } from "../core/workspace.js";
import { checkPattern, uploadPattern, type Pattern } from "../geometry/pattern.js";
import { rasterOfSurface, surfaceOn, type Raster, type Surface } from "../geometry/raster.js";
import { uploadPoints, uploadWindow } from "../geometry/upload.js";
import { heightOf, unitField, widthOf, type Window } from "../geometry/window.js";
import type { IntensityOptions } from "../option-types.js";
import { checkEnoughPoints } from "../engine/checks.js";

const CELLS_PER_BANDWIDTH = 5;
const MOST_CELLS = 2048 * 2048;

/** The narrowest kernel that the largest grid still resolves. */
function narrowestOn(window: Window): number {
  return Math.max(
    1.5 * Math.sqrt((widthOf(window) * heightOf(window)) / MOST_CELLS),
    (1.5 * Math.max(widthOf(window), heightOf(window))) / MOST_CELLS,
  );
}

export function checkBandwidth(window: Window, bandwidth: number, option = "bandwidth"): number {
  if (bandwidth >= narrowestOn(window)) return bandwidth;
  throw new OptionError(
    [option],
    `is too small for this window. Use at least ${figure(1.01 * narrowestOn(window), 3)}.`,
  );
}

export function createSmoother(workspace: Workspace, window: Window, bandwidth: number): SmootherHandle {
  const side = Math.max(bandwidth / CELLS_PER_BANDWIDTH, narrowestOn(window) / 1.5);
  // A polygon's outline needs some cells whatever the bandwidth.
  const [columns, rows] = [widthOf(window), heightOf(window)].map((length) =>
    Math.max(window.kind === "polygon" ? 32 : 4, Math.ceil(length / side)),
  );
  return workspace.kernels.createSmoother(uploadWindow(workspace, window), columns, rows, bandwidth);
}

/** Scott's rule. It is wide enough to leave clusters alone, and follows only a trend. */
export function broadBandwidth(window: Window, n: number): number {
  return Math.max(narrowestOn(window), 0.2 * Math.sqrt(window.area / Math.cbrt(Math.max(n, 1))));
}

/** Square cells over the bounding box, and the centres of those that have some of the window. */
export interface MapGrid {
  readonly surface: Surface;
  readonly cells: readonly number[];
  createPlaces(workspace: Workspace): PointsHandle;
  /** From a value for each of `cells`. */
  rasterOf(values: ArrayLike<number>): Raster;
}

export function mapGrid(window: Window, longSide: number): MapGrid {
  const side = Math.max(widthOf(window), heightOf(window)) / longSide;
  const [columns, rows] = [widthOf(window), heightOf(window)].map((length) =>
    Math.max(1, Math.ceil(length / side - 1e-9)),
  );
  const surface = surfaceOn(window, {
    columns,
    rows,
    placing: [window.xmin, window.ymin, side, side],
    values: new Float64Array(columns * rows),
  });
  const inside = [...surface.areas.keys()].filter((cell) => surface.areas[cell] > 0);
  const cells = inside.length > 0 ? inside : [...surface.areas.keys()];
  const x = Float64Array.from(cells, (cell) => Math.min(window.xmax, window.xmin + ((cell % columns) + 0.5) * side));
  const y = Float64Array.from(cells, (cell) =>
    Math.min(window.ymax, window.ymin + (Math.floor(cell / columns) + 0.5) * side),
  );
  return {
    surface,
    cells,
    createPlaces: (workspace) => uploadPoints(workspace, { x, y }, window),
    rasterOf(values) {
      const all = new Float64Array(columns * rows).fill(NaN);
      cells.forEach((cell, k) => (all[cell] = values[k]));
      return rasterOfSurface(surface, all);
    },
  };
}

export const intensitySchema = /* @__PURE__ */ lazy(() =>
  fields({
    bandwidth: autoOr(
      "the kernel's standard deviation; auto is the one that best predicts each point from the others",
      "a distance above 0",
      positive(),
    ),
    cells: withDefault("number of the map's cells along the window's longer side", whole(1, 2048), 128),
  }),
);

export interface IntensityEstimate {
  formatVersion: 1;
  /** Of the coordinates, if it is known. */
  unit?: string;
  bandwidth: number;
  /** At each point, leaving that point out. */
  atPoints: number[];
  /** In points per unit area, and NaN outside the window. */
  map: Raster;
  warnings: Warning[];
}

/** From half the window's size down to the mean spacing, each smaller by this factor. */
const BANDWIDTH_RATIO = 1.25;

/** Likelihood cross-validation. The edge correction keeps the estimate's integral near n, so that term is left out. */
function crossValidated(source: Pattern): { bandwidth: number; isNarrowest: boolean } {
  const { window, n } = source;
  const least = Math.max(2 * narrowestOn(window), 0.5 * Math.sqrt(window.area / n));
  let best = { bandwidth: 0, score: -Infinity, isNarrowest: false };
  let worse = 0;
  for (
    let bandwidth = Math.max(least, Math.sqrt(window.area) / 2);
    bandwidth >= least && worse < 4;
    bandwidth /= BANDWIDTH_RATIO
  ) {
    const score = withWorkspace((workspace) =>
      workspace.kernels.intensityAtPoints(
        createSmoother(workspace, window, bandwidth),
        uploadPattern(workspace, source),
        workspace.doubles(n),
      ),
    );
    // A flat stretch at wide kernels may come before the rise at narrow ones, so only a clear fall ends the search.
    worse = score < best.score - 10 ? worse + 1 : 0;
    if (score > best.score) best = { bandwidth, score, isNarrowest: bandwidth / BANDWIDTH_RATIO < least };
  }
  return best;
}

/**
 * Estimates how the number of points per unit area varies over the window.
 *
 * @example
 * const { bandwidth, atPoints, map } = estimateIntensity(trees);
 */
export function estimateIntensity(pattern: Pattern, given?: IntensityOptions): IntensityEstimate {
  checkPattern(pattern);
  const options = parseOptions(intensitySchema(), given);
  const { window, n } = pattern;
  if (options.bandwidth === "auto") checkEnoughPoints("A bandwidth from the data", n, 3);
  const { bandwidth, isNarrowest } =
    options.bandwidth === "auto"
      ? crossValidated(pattern)
      : { bandwidth: checkBandwidth(window, options.bandwidth), isNarrowest: false };
  const grid = mapGrid(window, options.cells);
  const message = `The bandwidth is the narrowest that was tried, so the map follows single clusters or repeated points. For the trend alone, give a wider one, such as ${figure(broadBandwidth(window, n), 2)}.`;
  return withWorkspace((workspace) => {
    const { kernels } = workspace;
    const [smoother, atPoints] = [createSmoother(workspace, window, bandwidth), workspace.doubles(n)];
    kernels.intensityAtPoints(smoother, uploadPattern(workspace, pattern), atPoints);
    const map = grid.rasterOf(
      workspace.read(kernels.intensityAtPlaces(smoother, grid.createPlaces(workspace)), grid.cells.length),
    );
    const crs = (pattern as { source?: { crs?: string } }).source?.crs;
    return {
      formatVersion: 1,
      ...unitField(pattern.window),
      bandwidth,
      atPoints: Array.from(workspace.read(atPoints, n)),
      map: crs ? { ...map, crs } : map,
      warnings: [...pattern.warnings, ...(isNarrowest ? [{ code: "on-bound" as const, message }] : [])],
    };
  });
}
