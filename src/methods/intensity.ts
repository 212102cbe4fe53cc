import { withWorkspace } from "../core/workspace.js";
import type { Pattern } from "../geometry/pattern.js";
import { cellCoverage, createCells } from "../geometry/upload.js";
import { heightOf, keyOn, widthOf, type Grid, type Window } from "../geometry/window.js";
import { measurePattern, type Statistic } from "../inference/statistic.js";

export function cellCounts(window: Window, n: number, grid: Grid): Statistic {
  return {
    key: keyOn(window, `counts ${grid.join()}`),
    width: grid[0] * grid[1],
    seconds: 1e-8 * n,
    create: (workspace) => workspace.kernels.createCellCounts(createCells(workspace, window, grid)),
  };
}

export function countsOnGrid(pattern: Pattern, grid: Grid): Float64Array {
  return measurePattern(cellCounts(pattern.window, pattern.n, grid), pattern);
}

/**
 * A Gaussian kernel estimate on a grid over the bounding box, divided by the kernel's mass inside the window so that it
 * does not sink at the edge. The bandwidth shrinks with n as in Scott's rule.
 */
export function kernelIntensity(pattern: Pattern, grid: Grid): { values: Float64Array; bandwidth: number } {
  const { window, n } = pattern;
  const [cellWidth, cellHeight] = [widthOf(window) / grid[0], heightOf(window) / grid[1]];
  const bandwidth = 0.2 * Math.sqrt(window.area) * Math.max(n, 1) ** (-1 / 6);
  const [points, mass] = [countsOnGrid(pattern, grid), cellCoverage(window, ...grid)].map((cells) =>
    withWorkspace((workspace) => {
      const values = workspace.upload(cells);
      workspace.kernels.smoothGrid(values, ...grid, bandwidth / cellWidth, bandwidth / cellHeight);
      return workspace.read(values, cells.length);
    }),
  );
  return {
    values: points.map((count, cell) => (mass[cell] > 0 ? count / (mass[cell] * cellWidth * cellHeight) : 0)),
    bandwidth,
  };
}
