// A covariate as values on cells over the window.
import { overWindow, type RasterInput, type Surface } from "../geometry/raster.js";
import type { Window } from "../geometry/window.js";
import { mapGrid } from "./kernel.js";

/** A raster, or one of the coordinates. */
export type Covariate = RasterInput | "x" | "y";

export const isAxis = (value: unknown): value is "x" | "y" => value === "x" || value === "y";

export function covariateSurface(covariate: Covariate, window: Window, name = "The covariate"): Surface {
  if (!isAxis(covariate)) return overWindow(covariate, window, name);
  const { surface } = mapGrid(window, 128);
  const {
    columns,
    placing: [x, y, side],
  } = surface;
  const values = surface.values.map((_, cell) =>
    covariate === "x" ? x + ((cell % columns) + 0.5) * side : y + (Math.floor(cell / columns) + 0.5) * side,
  );
  return { ...surface, values };
}

export function momentsOf({ values, areas }: Surface): { mean: number; deviation: number } {
  const meanOf = (term: (value: number) => number): number =>
    areas.reduce((sum, area, cell) => (area > 0 ? sum + area * term(values[cell]) : sum), 0) /
    areas.reduce((sum, area) => sum + area, 0);
  const mean = meanOf((value) => value);
  const deviation = Math.sqrt(meanOf((value) => (value - mean) * (value - mean)));
  return { mean, deviation: deviation > 1e-12 * Math.abs(mean) ? deviation : 0 };
}
