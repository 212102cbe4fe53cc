// Covariates on one grid of small cells, with the exact area of the window in each. Points are counted in the same cells,
// so what is expected of a cell is exact however coarse the rasters and however many the points.
import { COVARIATES } from "../core/kernels.js";
import { withWorkspace } from "../core/workspace.js";
import { isAxis, momentsOf, resampledOn, type Covariate } from "../estimators/covariates.js";
import type { Pattern } from "../geometry/pattern.js";
import { valuesAtPoints, type RasterGrid, type Surface } from "../geometry/raster.js";
import { uploadWindow } from "../geometry/upload.js";
import { heightOf, widthOf, type Window } from "../geometry/window.js";

/** Across a square. Rasters whose cells differ need more, so that each one's edges are followed. */
const CELLS_A_SIDE = { ofOne: 64, ofSeveral: 192 };
/** Along an axis that is itself a covariate. */
const AXIS_STEPS = 128;
/** A fit's work is its cells times the square of its terms. The cells of a raster that would make more are joined. */
const MOST_WORK = 2 ** 25;
const CELL_LIMITS = { least: 2 ** 16, most: 2 ** 17 };
/** Of all the covariates together, before they are joined. Beyond it the rasters are sampled. */
const MOST_VALUES = 2 ** 25;
/** Cells are joined within tiles, of which a square has this many a side. */
const TILES_A_SIDE = 96;
/** Amounts that are joined lie within this many standard deviations, unless that leaves too many cells. */
const FINEST_STEP = 1 / 8;

/** Its lists have a value for each cell that has some of the window. */
export interface CovariateCells extends RasterGrid {
  /** In the grid, row after row, and in ascending order. Cells whose values differ may share one. */
  readonly places: Int32Array;
  readonly areas: Float64Array;
  /** Of each covariate. */
  readonly values: readonly Float64Array[];
  /** Each point's cell, or NaN. */
  cellsOf(pattern: Pattern): Float64Array;
}

export interface SourceSurface {
  readonly covariate: Covariate;
  readonly surface: Surface;
  readonly isOfClasses: boolean;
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

function valuesOn(grid: RasterGrid, { covariate, surface }: SourceSurface): Float64Array {
  if (!isAxis(covariate)) return resampledOn(grid, surface);
  const axis = covariate === "x" ? 0 : 1;
  const [columns, rows] = axis === 0 ? [grid.columns, 1] : [1, grid.rows];
  const values = new Float64Array(columns * rows).map(
    (_, k) => grid.placing[axis] + (k + 0.5) * grid.placing[2 + axis],
  );
  return resampledOn(grid, { columns, rows, placing: grid.placing, values });
}

/** A point on the boundary may lie just beyond the cells, and goes to a neighbour. */
function cellsOfPoints(groups: Omit<Surface, "areas">, pattern: Pattern): Float64Array {
  const { columns, rows, placing, values } = groups;
  const clamped = (place: number, count: number): number => Math.max(0, Math.min(count - 1, Math.floor(place)));
  const cells = valuesAtPoints(groups, pattern);
  for (let i = 0; i < cells.length; i++) {
    for (let step = 0; Number.isNaN(cells[i]) && step < 9; step++) {
      const column = clamped((pattern.x[i] - placing[0]) / placing[2] + ((step + 1) % 3) - 1, columns);
      const row = clamped((pattern.y[i] - placing[1]) / placing[3] + ((Math.floor(step / 3) + 1) % 3) - 1, rows);
      cells[i] = values[row * columns + column];
    }
  }
  return cells;
}

function mostCellsFor(terms: number): number {
  return Math.max(CELL_LIMITS.least, Math.min(CELL_LIMITS.most, MOST_WORK / (terms * terms)));
}

const SECONDS = { aRasterCell: 2e-7, aCellAndPairOfTerms: 2e-8, forWaves: 0.05 };

/** Roughly how long it takes to make the cells, and to fit and test so many terms on them. */
export function secondsOnCells(sources: readonly SourceSurface[], terms: number): number {
  const finest = Math.max(CELLS_A_SIDE.ofOne ** 2, ...sources.map(({ surface }) => surface.values.length));
  const fitting = SECONDS.aCellAndPairOfTerms * Math.min(finest, mostCellsFor(terms)) * terms * terms;
  return SECONDS.aRasterCell * finest * sources.length + fitting + SECONDS.forWaves;
}

/** `terms` is the number that will be fitted on them. */
export function covariateCells(window: Window, sources: readonly SourceSurface[], terms: number): CovariateCells {
  const fine = gridFor(window, sources, MOST_VALUES / Math.max(1, sources.length));
  const { columns, rows, placing } = fine;
  const [size, most] = [columns * rows, mostCellsFor(terms)];
  const [across, up] = [placing[2], placing[3]].map((step) =>
    size > most ? Math.max(1, Math.round(Math.sqrt(window.area) / TILES_A_SIDE / step)) : 1,
  );
  const deviations = sources.map(({ surface, isOfClasses }) =>
    isOfClasses || size <= most ? 0 : momentsOf(surface).deviation,
  );
  return withWorkspace((workspace) => {
    const kernels = workspace.load(COVARIATES);
    const corner = [placing[0] - window.xmin, placing[1] - window.ymin] as const;
    const coverage = kernels.coverageFrom(
      uploadWindow(workspace, window),
      ...corner,
      columns,
      rows,
      placing[2],
      placing[3],
    );
    const [values, groupOfCell] = [workspace.doubles(sources.length * size), workspace.doubles(size)];
    sources.forEach((source, k) => workspace.write(values, valuesOn(fine, source), k * size));
    let count = -1;
    for (let step = FINEST_STEP; count < 0; step *= 2) {
      const widths = workspace.upload(deviations.map((deviation) => step * deviation));
      // Classes, and amounts that lie far apart, are never joined.
      const limit = step < 2 ? most : size;
      count = kernels.groupCells(
        values,
        widths,
        sources.length,
        coverage,
        columns,
        rows,
        across,
        up,
        limit,
        groupOfCell,
      );
    }
    const members = workspace.ints(count);
    const summary = kernels.summariseGroups(values, sources.length, coverage, size, groupOfCell, count, members);
    const groups = { ...fine, values: workspace.read(groupOfCell, size) };
    const tiles = Math.ceil(columns / across);
    return {
      columns: tiles,
      rows: Math.ceil(rows / up),
      placing: [placing[0], placing[1], across * placing[2], up * placing[3]],
      places: workspace
        .readInts(members, count)
        .map((cell) => Math.floor(cell / columns / up) * tiles + Math.floor((cell % columns) / across)),
      areas: workspace.read(summary, count).map((share) => share * placing[2] * placing[3]),
      values: sources.map((_, k) => workspace.read(summary, count, (1 + k) * count)),
      cellsOf: (pattern) => cellsOfPoints(groups, pattern),
    };
  });
}

export function countsIn({ areas, cellsOf }: CovariateCells, pattern: Pattern): Float64Array {
  const counts = new Float64Array(areas.length);
  for (const cell of cellsOf(pattern)) if (!Number.isNaN(cell)) counts[cell]++;
  return counts;
}
