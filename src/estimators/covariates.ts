// A covariate as values on cells over the window.
import { overWindow, surfaceOn, type RasterGrid, type RasterInput, type Surface } from "../geometry/raster.js";
import { breadthOf, heightOf, widthOf, type Window } from "../geometry/window.js";
import { squareCells } from "./kernel.js";

/** A raster, or one of the coordinates. */
export type Covariate = RasterInput | "x" | "y";

export const isAxis = (value: unknown): value is "x" | "y" => value === "x" || value === "y";

/** Steps hide a coordinate's slope unless there are this many along the window, and across a polygon's breadth. */
const FEWEST_STEPS = { along: 32, across: 8 };
const [USUAL_STEPS, MOST_STEPS] = [128, 500];

/** Cells that are too coarse for these coordinates, as square ones are across a strip, give way to ones that fit the window. */
export function fineEnoughFor(axes: readonly ("x" | "y")[], window: Window, cells: RasterGrid): RasterGrid {
  const breadth = window.kind === "polygon" ? breadthOf(window) : Infinity;
  const [across, up] = (["x", "y"] as const).map((axis, k) => {
    const [start, side] = axis === "x" ? [window.xmin, widthOf(window)] : [window.ymin, heightOf(window)];
    const own = {
      count: axis === "x" ? cells.columns : cells.rows,
      start: cells.placing[k],
      step: cells.placing[2 + k],
    };
    const isUsed = axes.includes(axis);
    const widest = isUsed
      ? Math.min(side / FEWEST_STEPS.along, Math.max(side / MOST_STEPS, breadth / FEWEST_STEPS.across))
      : side;
    if (own.step <= widest * (1 + 1e-9)) return own;
    const count = isUsed ? Math.min(MOST_STEPS, Math.max(USUAL_STEPS, Math.ceil((2 * side) / widest))) : 1;
    return { count, start, step: side / count };
  });
  return { columns: across.count, rows: up.count, placing: [across.start, up.start, across.step, up.step] };
}

export function covariateSurface(covariate: Covariate, window: Window, name = "The covariate"): Surface {
  if (!isAxis(covariate)) return overWindow(covariate, window, name);
  const cells = fineEnoughFor([covariate], window, squareCells(window, USUAL_STEPS));
  const {
    columns,
    rows,
    placing: [x, y, stepX, stepY],
  } = cells;
  const values = new Float64Array(columns * rows).map((_, cell) =>
    covariate === "x" ? x + ((cell % columns) + 0.5) * stepX : y + (Math.floor(cell / columns) + 0.5) * stepY,
  );
  return surfaceOn(window, { ...cells, values });
}

export function momentsOf({ values, areas }: Surface): { mean: number; deviation: number } {
  const meanOf = (term: (value: number) => number): number =>
    areas.reduce((sum, area, cell) => (area > 0 ? sum + area * term(values[cell]) : sum), 0) /
    areas.reduce((sum, area) => sum + area, 0);
  const mean = meanOf((value) => value);
  const deviation = Math.sqrt(meanOf((value) => (value - mean) * (value - mean)));
  return { mean, deviation: deviation > 1e-12 * Math.abs(mean) ? deviation : 0 };
}
