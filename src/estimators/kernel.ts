// The Gaussian kernel estimate of the intensity, divided by the kernel's mass inside the window.
import type { PointsHandle, SmootherHandle } from "../core/kernels.js";
import { OptionError } from "../core/options.js";
import { figure } from "../core/words.js";
import type { Workspace } from "../core/workspace.js";
import { rasterOfSurface, surfaceOn, type Raster, type RasterGrid, type Surface } from "../geometry/raster.js";
import { uploadPoints, uploadWindow } from "../geometry/upload.js";
import { heightOf, widthOf, type Window } from "../geometry/window.js";

const CELLS_PER_BANDWIDTH = 5;
const MOST_CELLS = 2048 * 2048;

/** The narrowest kernel that the largest grid still resolves. */
export function narrowestOn(window: Window): number {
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

export function createSmoother(
  workspace: Workspace,
  window: Window,
  bandwidth: number,
  cellsPerBandwidth = CELLS_PER_BANDWIDTH,
): SmootherHandle {
  const side = Math.max(bandwidth / cellsPerBandwidth, narrowestOn(window) / 1.5);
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

export function squareCells(window: Window, longSide: number): RasterGrid {
  const side = Math.max(widthOf(window), heightOf(window)) / longSide;
  const [columns, rows] = [widthOf(window), heightOf(window)].map((length) =>
    Math.max(1, Math.ceil(length / side - 1e-9)),
  );
  return { columns, rows, placing: [window.xmin, window.ymin, side, side] };
}

export function mapGrid(window: Window, longSide: number): MapGrid {
  const grid = squareCells(window, longSide);
  const {
    columns,
    rows,
    placing: [, , side],
  } = grid;
  const surface = surfaceOn(window, { ...grid, values: new Float64Array(columns * rows) });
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
