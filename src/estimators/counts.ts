import { QUADRATS } from "../core/kernels.js";
import type { Pattern } from "../geometry/pattern.js";
import { createCells } from "../geometry/upload.js";
import { keyOn, type Grid, type Window } from "../geometry/window.js";
import { measurePattern, type Statistic } from "../inference/statistic.js";

export function cellCounts(window: Window, n: number, grid: Grid): Statistic {
  return {
    key: keyOn(window, `counts ${grid.join()}`),
    width: grid[0] * grid[1],
    seconds: 1e-8 * n,
    create: (workspace) => workspace.load(QUADRATS).createCellCounts(createCells(workspace, window, grid)),
  };
}

export function countsOnGrid(pattern: Pattern, grid: Grid): Float64Array {
  return measurePattern(cellCounts(pattern.window, pattern.n, grid), pattern);
}
