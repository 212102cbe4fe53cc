import { PpstatError } from "../../core/errors.js";
import { parseOptions } from "../../core/options.js";
import { withStandingDefaults } from "../../core/standing-defaults.js";
import { MOST_CLASSES } from "../../estimators/covariates.js";
import type { Pattern } from "../../geometry/pattern.js";
import type { Raster } from "../../geometry/raster.js";
import { heightOf, widthOf, type Box, type Position } from "../../geometry/window.js";
import { readImage, type Image } from "../formats/images.js";
import { binaryFormatOf } from "../formats/signatures.js";
import { couldBeDegrees } from "../systems/frame.js";
import { bytesOf, fileOf, openTable, type Input } from "../open.js";
import { readSchema } from "../options.js";
import type { Source } from "../read-pattern.js";
import { inNamedFile } from "../windows/read-window.js";
import { badFile, type InputFile, type Table } from "../tables/table.js";
import { latticeOf, NOT_A_GRID, placesIn, rasterOfPlaces, type Kind, type Lattice, type Places } from "./grid-table.js";

export interface RasterOptions {
  /** A pattern from `readPattern`. The raster is brought into its coordinate system. */
  like?: (Pattern & { readonly source?: Source }) | undefined;
  /** Where there are several: a table's column of values, or the layer of a GeoPackage or file of a zip archive. */
  layer?: string | undefined;
}

const MOST_CELLS = 25_000_000;
const LONGEST_SIDE = 2048;

function checkCells(count: number): void {
  if (count > MOST_CELLS)
    throw new PpstatError(
      "file-too-large",
      "The raster has over 25 million cells. Cut it to the window, or make it coarser.",
    );
}

function rasterOf({ format, columns, rows, values, noData, placing, crs, hasPalette }: Image): Raster {
  if (!placing) throw badFile(`The ${format} image does not say where it lies. Give a GeoTIFF or an ESRI ASCII grid.`);
  checkCells(columns * rows);
  const { x, y, stepX, stepY } = placing;
  const [xs, ys] = [
    [x, x + columns * stepX],
    [y, y + rows * stepY],
  ].map((ends) => ends.sort((a, b) => a - b));
  // A file of single precision gives its code for no data in more digits than the cells hold.
  const isUnknown = (value: number): boolean =>
    !Number.isFinite(value) || (noData !== undefined && Math.fround(value) === Math.fround(noData));
  const at = (column: number, row: number): number => {
    const value = values[(stepY < 0 ? rows - 1 - row : row) * columns + (stepX < 0 ? columns - 1 - column : column)];
    return isUnknown(value) ? NaN : value;
  };
  const grid = Array.from({ length: rows }, (_, row) =>
    Array.from({ length: columns }, (_, column) => at(column, row)),
  );
  const { categorical = true } = withStandingDefaults("palette", {}) as Pick<Raster, "categorical">;
  // A palette of many colours is a ramp for amounts.
  const isOfClasses = categorical && hasPalette && new Set(values as Uint8Array).size <= MOST_CLASSES;
  return {
    type: "raster",
    values: grid,
    box: [xs[0], ys[0], xs[1], ys[1]],
    ...(crs && { crs }),
    ...(isOfClasses && { categorical: true }),
  };
}

/** The raster on a new grid, by the nearest cell. `toOwn` takes a place of the new system to the raster's. */
export function resampled(
  { values, box: own }: Raster,
  box: Raster["box"],
  side: number,
  toOwn: (place: Position) => Position,
  crs: string,
): Raster {
  const [columns, rows] = [0, 1].map((axis) => Math.max(1, Math.ceil((box[2 + axis] - box[axis]) / side)));
  const at = (column: number, row: number): number => {
    const [x, y] = toOwn([box[0] + (column + 0.5) * side, box[1] + (row + 0.5) * side]);
    return (
      values[Math.floor((values.length * (y - own[1])) / (own[3] - own[1]))]?.[
        Math.floor((values[0].length * (x - own[0])) / (own[2] - own[0]))
      ] ?? NaN
    );
  };
  const grid = Array.from({ length: rows }, (_, row) =>
    Array.from({ length: columns }, (_, column) => at(column, row)),
  );
  return { type: "raster", values: grid, box: [box[0], box[1], box[0] + columns * side, box[1] + rows * side], crs };
}

async function inSystemOf(given: Raster, like: RasterOptions["like"]): Promise<Raster> {
  if (!like) return given;
  const { window, source } = like;
  // A raster that names no system is taken to be in that of the points' file.
  const own = given.crs ?? source?.fileCrs;
  if (own === undefined || source?.crs === undefined) return given;
  const { systemNamed, transformBetween } = await import("../systems/systems.js");
  const centre: Position = [(window.xmin + window.xmax) / 2, (window.ymin + window.ymax) / 2];
  const toOwn = transformBetween(await systemNamed(source.crs), await systemNamed(own), centre);
  if (!toOwn) return given;
  const length = Math.max(widthOf(window), heightOf(window));
  const [start, right, up] = [
    [0, 0],
    [1, 0],
    [0, 1],
  ].map(([u, v]) => toOwn([centre[0] + 1e-3 * length * u, centre[1] + 1e-3 * length * v]));
  const stretch =
    Math.abs((right[0] - start[0]) * (up[1] - start[1]) - (right[1] - start[1]) * (up[0] - start[0])) /
    (1e-3 * length) ** 2;
  const cellArea =
    ((given.box[2] - given.box[0]) * (given.box[3] - given.box[1])) / (given.values.length * given.values[0].length);
  // Cells of half the size follow the old ones' edges closely.
  const side = Math.max(length / (LONGEST_SIDE - 1), Math.min(length / 64, Math.sqrt(cellArea / stretch) / 2));
  return {
    ...given,
    ...resampled(given, [window.xmin, window.ymin, window.xmax, window.ymax], side, toOwn, source.crs),
  };
}

/** Undefined for a file that is no image. */
export async function imageRaster(file: InputFile, { like, layer }: RasterOptions): Promise<Raster | undefined> {
  const image = await readImage(await bytesOf(file), file.companions?.prj);
  if (image && layer !== undefined)
    throw badFile(`It has no layer ${JSON.stringify(layer)}: only an image's first band is read.`);
  return image && inSystemOf(rasterOf(image), like);
}

/** A file that is no image, and the column that `layer` names if it names none of the file's layers. */
export interface OpenedTable {
  readonly table: Table;
  readonly column: string | undefined;
  places(): Promise<Places>;
}

export async function openLayer(file: InputFile, layer: string | undefined): Promise<OpenedTable> {
  const hasLayers = ["sqlite", "zip"].includes(binaryFormatOf(await bytesOf(file)) ?? "");
  const settings = parseOptions(readSchema(), { sheet: hasLayers ? layer : undefined });
  const table = await openTable(file, settings, "covariate");
  return { table, column: hasLayers ? undefined : layer, places: () => placesIn(table, settings) };
}

export async function tableRaster(
  { table, column }: OpenedTable,
  places: Places,
  lattice: Lattice,
  like: RasterOptions["like"],
  kind?: Kind,
): Promise<Raster> {
  checkCells(lattice[0].count * lattice[1].count);
  const grid = await rasterOfPlaces(places, lattice, column, kind);
  const [xmin, ymin, xmax, ymax] = grid.box;
  const crs = systemOfTable(table, places.isGeographic, { xmin, ymin, xmax, ymax }, like?.window);
  const warnings = places.warnings.length > 0 && { warnings: places.warnings };
  return inSystemOf({ ...grid, ...(crs && { crs }), ...warnings }, like);
}

/** GeoJSON and columns such as "lon" should hold degrees, but often do not. */
export function systemOfTable(
  table: Table,
  isGeographic: boolean,
  box: Box,
  window: Box | undefined,
): string | undefined {
  const isClaimed = isGeographic || table.implies === "lonlat";
  return table.crs ?? (isClaimed && couldBeDegrees(box) && !(window && couldBeDegrees(window)) ? "CRS84" : undefined);
}

/**
 * Reads a GeoTIFF's first band, an ESRI ASCII grid, or a table of x, y and value with a row for each cell.
 *
 * @example
 * const grid = await readRaster("ncols 2\nnrows 1\nxllcorner 0\nyllcorner 0\ncellsize 5\n0.1 0.4");
 */
export function readRaster(input: Input, options: RasterOptions = {}): Promise<Raster> {
  const file = fileOf(input);
  return inNamedFile(`Raster file${file.name ? ` ${JSON.stringify(file.name)}` : ""}`, async () => {
    const image = await imageRaster(file, options);
    if (image) return image;
    const opened = await openLayer(file, options.layer);
    const places = await opened.places();
    const lattice = latticeOf(places);
    if (!lattice) throw badFile(NOT_A_GRID);
    return tableRaster(opened, places, lattice, options.like);
  });
}
