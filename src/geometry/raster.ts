// Values on a grid with its own extent: covariates, intensities and maps.
import * as z from "zod/mini";
import { PpstatError, type Warning } from "../core/errors.js";
import { SUMMARIES, type FieldHandle } from "../core/kernels.js";
import { described, expecting } from "../core/options.js";
import { isList, isRecord } from "../core/records.js";
import { counted, percent, quoted } from "../core/words.js";
import { withWorkspace, type Workspace } from "../core/workspace.js";
import { uploadPattern, type Pattern } from "./pattern.js";
import { checkReach, filledOver, type Gaps } from "./raster-gaps.js";
import { uploadWindow } from "./upload.js";
import type { Window } from "./window.js";

/** A grid of equal cells. It is also a model's `trend` as it stands. */
export interface Raster {
  readonly type: "raster";
  /** By row from the bottom, with NaN where a value is unknown. */
  readonly values: readonly (readonly number[])[];
  /** The outer edges of the cells: xmin, ymin, xmax, ymax. */
  readonly box: readonly [number, number, number, number];
  /** Its coordinate system, if that is known. */
  readonly crs?: string | undefined;
  /** What verdicts and figures call it. */
  readonly name?: string | undefined;
  /** Set if its values are codes of classes. */
  readonly categorical?: boolean | undefined;
  /** What verdicts and figures call the classes, by their codes. */
  readonly labels?: Readonly<Record<number, string>> | undefined;
  /** Set if it was reprojected or made coarser, so that its edges may be off by part of a cell. */
  readonly resampled?: boolean | undefined;
  /** From reading it. A test passes them on. */
  readonly warnings?: readonly Warning[] | undefined;
}

export interface RasterInput extends Pick<
  Raster,
  "crs" | "name" | "categorical" | "labels" | "resampled" | "warnings"
> {
  readonly values: ArrayLike<ArrayLike<number | null>>;
  readonly box: ArrayLike<number>;
}

function refuse(message: string): never {
  throw new PpstatError("invalid-raster", message);
}

/**
 * Copies and checks a grid of values. `values` go by row from the bottom, with NaN or null where they are unknown, and
 * `box` is xmin, ymin, xmax, ymax.
 *
 * @example
 * const slope = raster({ values: [[1, 2], [2, 3]], box: [0, 0, 200, 200] });
 */
export function raster(given: RasterInput): Raster {
  const { values, box, crs, name, categorical, labels, resampled, warnings } = (
    isRecord(given) ? given : {}
  ) as Partial<RasterInput>;
  const limits = isList(box) ? Array.from(box) : [];
  if (limits.length !== 4 || !limits.every(Number.isFinite) || !(limits[2] > limits[0] && limits[3] > limits[1]))
    refuse(`A raster's box must be [xmin, ymin, xmax, ymax], not ${quoted(box)}.`);
  if (!isList(values) || !isList(values[0]) || values[0].length === 0)
    refuse(`A raster's values must be a list of rows of numbers, from the bottom row up, not ${quoted(values)}.`);
  const rows = Array.from(values, (row, index) => {
    if (!isList(row) || row.length !== values[0].length)
      refuse(`Row ${index + 1} of the raster does not have ${counted(values[0].length, "value")}, as the first does.`);
    return Array.from(row, (value) =>
      value === null || Number.isNaN(value) || Number.isFinite(value)
        ? (value ?? NaN)
        : refuse(
            `Row ${index + 1} of the raster holds ${quoted(value)}. Give finite numbers, and NaN where one is unknown.`,
          ),
    );
  });
  return {
    type: "raster",
    values: rows,
    box: limits as unknown as Raster["box"],
    ...(typeof crs === "string" && { crs }),
    ...(typeof name === "string" && { name }),
    ...(typeof categorical === "boolean" && { categorical }),
    ...(resampled === true && { resampled }),
    ...(Array.isArray(warnings) && { warnings }),
    ...(isRecord(labels) && {
      labels: Object.fromEntries(Object.entries(labels).map(([code, label]) => [code, String(label)])),
    }),
  };
}

export function isRasterLike(value: unknown): value is RasterInput {
  return isRecord(value) && "values" in value && "box" in value;
}

/** Marks an option in JSON Schemas as one that the command and the page read from a file. */
export const RASTER_FORMAT = "raster";
/** The same for one that takes several. */
export const RASTERS_FORMAT = "rasters";

/** An option that is a raster, or something else that `isOther` knows. `raster` checks the values where they are used. */
export function rasterOr<Other>(
  description: string,
  expectation: string,
  isOther: (value: unknown) => boolean,
): z.ZodMiniType<RasterInput | Other> {
  const schema = described(
    description,
    z.custom<RasterInput | Other>(
      (value) => isRasterLike(value) || isOther(value),
      expecting(`a raster${expectation}`),
    ),
  );
  z.globalRegistry.add(schema, { description, format: RASTER_FORMAT });
  return schema;
}

/** The part of a raster that lies over a window. */
export interface Surface {
  readonly columns: number;
  readonly rows: number;
  /** The lower left corner, and a cell's sides. */
  readonly placing: readonly [x: number, y: number, stepX: number, stepY: number];
  /** Row after row. */
  readonly values: Float64Array;
  /** Of the window in each cell. */
  readonly areas: Float64Array;
  /** Present for a raster. */
  readonly gaps?: Gaps;
}

/** Where a surface's cells lie. */
export type RasterGrid = Omit<Surface, "values" | "areas" | "gaps">;

export function createField(
  workspace: Workspace,
  window: Window,
  { columns, rows, placing: [x, y, ...steps], values }: Omit<Surface, "areas">,
): FieldHandle {
  return workspace.kernels.createField(
    workspace.upload(values),
    columns,
    rows,
    workspace.upload([x - window.xmin, y - window.ymin, ...steps]),
  );
}

export function surfaceOn(window: Window, grid: Omit<Surface, "areas">): Surface {
  const probes = 2 * Math.max(1, Math.min(16, Math.round(Math.sqrt(250_000 / grid.values.length))));
  const areas = withWorkspace((workspace) =>
    workspace.read(
      workspace.kernels.areasOfCells(createField(workspace, window, grid), uploadWindow(workspace, window), probes),
      grid.values.length,
    ),
  );
  return { ...grid, areas };
}

export function rasterOfSurface(
  { columns, rows, placing: [x, y, stepX, stepY] }: RasterGrid,
  values: ArrayLike<number>,
): Raster {
  return {
    type: "raster",
    values: Array.from({ length: rows }, (_, row) =>
      Array.from({ length: columns }, (_, column) => values[row * columns + column]),
    ),
    box: [x, y, x + columns * stepX, y + rows * stepY],
  };
}

/** Users may change a raster in place, so what was cut from one is kept with a digest of its contents. */
const known = new WeakMap<object, { digest: string; surfaces: WeakMap<Window, Surface> }>();

/** A 64-bit hash of all its numbers, and of where its rows end. */
function digestOf({ values, box }: RasterInput): string {
  const number = new Float64Array(1);
  const words = new Int32Array(number.buffer);
  let [first, second] = [0, 0];
  for (const row of [box, ...Array.from(isList(values) ? values : [])]) {
    const length = isList(row) ? row.length : 0;
    for (let column = -1; column < length; column++) {
      const value = column < 0 ? length : (row[column] ?? NaN);
      number[0] = typeof value === "number" ? value : Infinity;
      first = Math.imul(first ^ words[0], 0x01000193) + (second >>> 15);
      second = Math.imul(second ^ words[1], 0x5bd1e995) + (first >>> 13);
    }
  }
  return `${first} ${second}`;
}

/** Throws unless the raster has a value throughout the window. `name` is what to call it. */
export function overWindow(given: RasterInput, window: Window, name = "The raster"): Surface {
  const digest = digestOf(given);
  if (known.get(given)?.digest !== digest) known.set(given, { digest, surfaces: new WeakMap() });
  const { surfaces } = known.get(given)!;
  if (!surfaces.has(window)) surfaces.set(window, cutTo(window, given, name));
  return surfaces.get(window)!;
}

function cutTo(window: Window, given: RasterInput, name: string): Surface {
  const { values, box, crs } = raster(given);
  checkReach({ columns: values[0].length, rows: values.length, box, crs }, window, name);
  const surface = surfaceOn(window, filledOver(window, { values, box }));
  const unknown = surface.areas.reduce((sum, area, cell) => (Number.isNaN(surface.values[cell]) ? sum + area : sum), 0);
  if (unknown > 0) {
    const [all, left] = [surface.gaps!.share, unknown / window.area].map(percent);
    const afterFilling = all === left ? "" : ` (${left} once the cells beside a value are filled)`;
    refuse(
      `${name} does not cover the window: it has no value on ${all} of it${afterFilling}. Fill the gaps, or cut them out of the window.`,
    );
  }
  return surface;
}

export function valuesAtPoints(surface: Omit<Surface, "areas">, points: Pattern): Float64Array {
  return withWorkspace((workspace) =>
    workspace.read(
      workspace
        .load(SUMMARIES)
        .fieldAtPoints(createField(workspace, points.window, surface), uploadPattern(workspace, points)),
      points.n,
    ),
  );
}
