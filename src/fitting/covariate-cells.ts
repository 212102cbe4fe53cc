// Covariates on one grid of small cells, with the exact area of the window in each. Points are counted in the same cells,
// so what is expected of a cell is exact however coarse the rasters and however many the points.
import { withWorkspace } from "../core/workspace.js";
import { isAxis, resampledOn, type Covariate } from "../estimators/covariates.js";
import type { Pattern } from "../geometry/pattern.js";
import { valuesAtPoints, type RasterGrid, type Surface } from "../geometry/raster.js";
import { uploadWindow } from "../geometry/upload.js";
import { heightOf, widthOf, type Window } from "../geometry/window.js";

/** Across a square. Rasters whose cells differ need more, so that each one's edges are followed. */
const CELLS_A_SIDE = { ofOne: 64, ofSeveral: 192 };
/** Along an axis that is itself a covariate. */
const AXIS_STEPS = 128;
/** A fit's work is its cells times the square of its terms. A raster that would make more is thinned. */
const MOST_WORK = 2 ** 25;
const CELL_LIMITS = { least: 2 ** 16, most: 2 ** 20 };
/** Less of a cell than this is an error of rounding. */
const SLIVER = 1e-9;

/** Its lists have a value for each cell that has some of the window. */
export interface CovariateCells extends RasterGrid {
  /** In the grid, row after row. */
  readonly places: Int32Array;
  readonly areas: Float64Array;
  /** Of each covariate. */
  readonly values: readonly Float64Array[];
  countsOf(pattern: Pattern): Float64Array;
}

export interface SourceSurface {
  readonly covariate: Covariate;
  readonly surface: Surface;
}

/** The finest raster's cells, cut into equal parts or joined, and cropped to the window. */
function gridFor(window: Window, sources: readonly SourceSurface[], mostCells: number): RasterGrid {
  const rasters = sources.filter(({ covariate }) => !isAxis(covariate)).map(({ surface }) => surface.placing);
  const [starts, sides] = [
    [window.xmin, window.ymin],
    [widthOf(window), heightOf(window)],
  ];
  const finest = rasters.toSorted((a, b) => a[2] * a[3] - b[2] * b[3]).at(0) ?? [...starts, ...sides];
  const isOfOne = new Set(rasters.map(String)).size <= 1;
  const usual = Math.sqrt(window.area) / (isOfOne ? CELLS_A_SIDE.ofOne : CELLS_A_SIDE.ofSeveral);
  const parts = ["x", "y"].map((name, axis) => {
    const isUsed = sources.some(({ covariate }) => covariate === name);
    return Math.ceil(finest[2 + axis] / Math.min(usual, isUsed ? sides[axis] / AXIS_STEPS : Infinity) - 1e-9);
  });
  for (let coarsening = 1; ; coarsening++) {
    const [across, up] = [0, 1].map((axis) => {
      const share = parts[axis] / coarsening;
      const step = finest[2 + axis] * (share >= 1 ? 1 / Math.floor(share) : Math.ceil(1 / share));
      const start = finest[axis] + step * Math.floor((starts[axis] - finest[axis]) / step + 1e-9);
      return { start, step, count: Math.max(1, Math.ceil((starts[axis] + sides[axis] - start) / step - 1e-9)) };
    });
    if (across.count * up.count <= mostCells)
      return { columns: across.count, rows: up.count, placing: [across.start, up.start, across.step, up.step] };
  }
}

function coverageOf(window: Window, { columns, rows, placing: [x, y, stepX, stepY] }: RasterGrid): Float64Array {
  return withWorkspace((workspace) => {
    const [handle, corner] = [uploadWindow(workspace, window), [x - window.xmin, y - window.ymin] as const];
    return workspace.read(
      workspace.kernels.coverageFrom(handle, ...corner, columns, rows, stepX, stepY),
      columns * rows,
    );
  });
}

/** For each place of the grid, its cell. A point on the boundary may lie just beyond the cells, and goes to a neighbour. */
function cellsByPlace({ columns, rows }: RasterGrid, places: Int32Array): Float64Array {
  const cells = new Float64Array(columns * rows).fill(NaN);
  places.forEach((place, cell) => (cells[place] = cell));
  if (places.length === cells.length) return cells;
  for (const [across, up] of [
    [1, 0],
    [0, 1],
    [-1, 0],
    [0, -1],
    [1, 1],
    [1, -1],
    [-1, 1],
    [-1, -1],
  ]) {
    places.forEach((place, cell) => {
      const [column, next] = [(place % columns) + across, place + across + up * columns];
      if (column >= 0 && column < columns && Number.isNaN(cells[next])) cells[next] = cell;
    });
  }
  return cells;
}

/** `terms` is the number that will be fitted on them. */
export function covariateCells(window: Window, sources: readonly SourceSurface[], terms: number): CovariateCells {
  const grid = gridFor(
    window,
    sources,
    Math.max(CELL_LIMITS.least, Math.min(CELL_LIMITS.most, MOST_WORK / (terms * terms))),
  );
  const {
    columns,
    placing: [x, y, stepX, stepY],
  } = grid;
  const coverage = coverageOf(window, grid);
  const onGrid = sources.map(({ covariate, surface }) => {
    if (!isAxis(covariate)) return resampledOn(grid, surface);
    return coverage.map((_, place) =>
      covariate === "x" ? x + ((place % columns) + 0.5) * stepX : y + (Math.floor(place / columns) + 0.5) * stepY,
    );
  });
  const places = new Int32Array(coverage.length)
    .map((_, place) => place)
    .filter((place) => coverage[place] > SLIVER && onGrid.every((values) => !Number.isNaN(values[place])));
  const inside = (values: Float64Array): Float64Array =>
    new Float64Array(places.length).map((_, cell) => values[places[cell]]);
  const byPlace = { ...grid, values: cellsByPlace(grid, places) };
  return {
    ...grid,
    places,
    areas: inside(coverage).map((share) => share * stepX * stepY),
    values: onGrid.map(inside),
    countsOf(pattern) {
      const counts = new Float64Array(places.length);
      for (const cell of valuesAtPoints(byPlace, pattern)) if (!Number.isNaN(cell)) counts[cell]++;
      return counts;
    },
  };
}
