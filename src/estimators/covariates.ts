// A covariate as values on cells over the window.
import type { Warning } from "../core/errors.js";
import { capitalised, listed, quoted } from "../core/words.js";
import {
  isRasterLike,
  overWindow,
  surfaceOn,
  type RasterGrid,
  type RasterInput,
  type Surface,
} from "../geometry/raster.js";
import { filledWarnings } from "../geometry/raster-gaps.js";
import { breadthOf, heightOf, widthOf, type Window } from "../geometry/window.js";
import { squareCells } from "./kernel.js";

/** A raster, or one of the coordinates. */
export type Covariate = RasterInput | "x" | "y";

export const isAxis = (value: unknown): value is "x" | "y" => value === "x" || value === "y";

export const isCovariate = (value: unknown): value is Covariate => isRasterLike(value) || isAxis(value);

export const isCategorical = (covariate: Covariate): boolean => !isAxis(covariate) && covariate.categorical === true;

/** A label that two codes share is followed by the code. */
export function labelOfClass(covariate: Covariate, code: number): string {
  const labels = (!isAxis(covariate) && covariate.labels) || {};
  if (!labels[code]) return String(code);
  const isShared = Object.values(labels).filter((label) => label === labels[code]).length > 1;
  return isShared ? `${labels[code]} (${code})` : String(labels[code]);
}

/** One covariate, a list of them, or several by name. */
export type GivenCovariates = Covariate | readonly Covariate[] | Readonly<Record<string, Covariate>>;

/** As a sentence names it. */
export function nameOfCovariate(covariate: Covariate, otherwise = "the covariate"): string {
  return isAxis(covariate) ? covariate : covariate.name ? quoted(covariate.name) : otherwise;
}

export function namedCovariates(given: GivenCovariates = []): [name: string, covariate: Covariate][] {
  if (isCovariate(given)) return namedCovariates([given]);
  if (!Array.isArray(given))
    return Object.entries(given).map(([name, each]) => [name === each ? name : quoted(name), each]);
  const unnamed = (place: number): string => (given.length > 1 ? `given raster ${place + 1}` : "the given raster");
  return given.map((each, place) => [nameOfCovariate(each, unnamed(place)), each]);
}

export const MOST_CLASSES = 50;

/** The different values in the window, in ascending order. Undefined if there are too many for classes. */
export function classesOf({ values, areas }: Pick<Surface, "values" | "areas">): number[] | undefined {
  const found = new Set<number>();
  for (let cell = 0; cell < values.length && found.size <= MOST_CLASSES; cell++)
    if (areas[cell] > 0) found.add(values[cell]);
  return found.size > MOST_CLASSES ? undefined : [...found].sort((a, b) => a - b);
}

/** Two classes are as well tested as numbers, and more than this are seldom classes. */
const LIKELY_CLASSES = { fewest: 3, most: 20 };

/** Those from reading it and filling its gaps, and one if it may hold classes. `remedy` says how to declare them, or is empty if that is settled. */
export function covariateWarnings(
  covariate: Covariate,
  window: Window,
  remedy = "give the raster categorical: true (classes:FILE)",
): Warning[] {
  if (isAxis(covariate)) return [];
  const surface = overWindow(covariate, window);
  const name = capitalised(nameOfCovariate(covariate, "a raster"));
  const warnings = [...(covariate.warnings ?? []), ...filledWarnings(name, surface.gaps!)];
  const codes = (remedy && covariate.categorical === undefined && classesOf(surface)) || [];
  if (codes.length < LIKELY_CLASSES.fewest || codes.length > LIKELY_CLASSES.most || !codes.every(Number.isInteger))
    return warnings;
  const shown =
    codes.length > 6
      ? `${codes.length} values, from ${codes[0]} to ${codes.at(-1)}`
      : `the values ${listed(codes.map(String))}`;
  const message = `${name} has only ${shown}, which were taken as amounts. If they are codes of classes, such as land cover, ${remedy}.`;
  return [...warnings, { code: "maybe-classes", message }];
}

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

/** A surface's values at the centres of another grid's cells. */
export function resampledOn({ columns, rows, placing }: RasterGrid, source: Omit<Surface, "areas">): Float64Array {
  const placesAlong = (axis: 0 | 1, count: number, most: number): Int32Array =>
    new Int32Array(count).map((_, k) => {
      const position = placing[axis] + (k + 0.5) * placing[2 + axis];
      return Math.max(0, Math.min(most - 1, Math.floor((position - source.placing[axis]) / source.placing[2 + axis])));
    });
  const [across, up] = [placesAlong(0, columns, source.columns), placesAlong(1, rows, source.rows)];
  const values = new Float64Array(columns * rows);
  for (let row = 0, cell = 0; row < rows; row++)
    for (let column = 0; column < columns; column++)
      values[cell++] = source.values[up[row] * source.columns + across[column]];
  return values;
}

export function momentsOf({ values, areas }: Pick<Surface, "values" | "areas">): { mean: number; deviation: number } {
  let [area, total, squares] = [0, 0, 0];
  for (let cell = 0; cell < areas.length; cell++) {
    area += areas[cell];
    if (areas[cell] > 0) total += areas[cell] * values[cell];
  }
  const mean = total / area;
  for (let cell = 0; cell < areas.length; cell++)
    if (areas[cell] > 0) squares += areas[cell] * ((values[cell] - mean) * (values[cell] - mean));
  const deviation = Math.sqrt(squares / area);
  return { mean, deviation: deviation > 1e-12 * Math.abs(mean) ? deviation : 0 };
}
