// A covariate as values on cells over the window.
import { overWindow, surfaceOn, type RasterGrid, type RasterInput, type Surface } from "../geometry/raster.js";
import { heightOf, widthOf, type Window } from "../geometry/window.js";
import { squareCells } from "./kernel.js";

/** A raster, or one of the coordinates. */
export type Covariate = RasterInput | "x" | "y";

export const isAxis = (value: unknown): value is "x" | "y" => value === "x" || value === "y";

/** A coordinate needs this many cells along it, or its steps would hide its slope. */
const FEWEST_STEPS = 32;

/** Cells that are too coarse for these coordinates, as square ones are across a strip, give way to ones that fit the window. */
export function fineEnoughFor(axes: readonly ("x" | "y")[], window: Window, cells: RasterGrid): RasterGrid {
  const [across, up] = (["x", "y"] as const).map((axis, k) => {
    const [start, side] = axis === "x" ? [window.xmin, widthOf(window)] : [window.ymin, heightOf(window)];
    const fewest = axes.includes(axis) ? FEWEST_STEPS : 1;
    return side >= fewest * cells.placing[2 + k] * (1 - 1e-9)
      ? { count: axis === "x" ? cells.columns : cells.rows, start: cells.placing[k], step: cells.placing[2 + k] }
      : { count: fewest, start, step: side / fewest };
  });
  return { columns: across.count, rows: up.count, placing: [across.start, up.start, across.step, up.step] };
}

export function covariateSurface(covariate: Covariate, window: Window, name = "The covariate"): Surface {
  if (!isAxis(covariate)) return overWindow(covariate, window, name);
  const cells = fineEnoughFor([covariate], window, squareCells(window, 128));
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
