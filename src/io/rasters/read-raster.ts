import * as z from "zod/mini";
import { lazy } from "../../core/cache.js";
import { PpstatError } from "../../core/errors.js";
import { either, OptionError, parseOptions, text, whole } from "../../core/options.js";
import { withStandingDefaults } from "../../core/standing-defaults.js";
import type { Raster } from "../../geometry/raster.js";
import { checkPlanar, type Box } from "../../geometry/window.js";
import { Extremes } from "../formats/images/gaps.js";
import { checkCount, IMAGE_LIMITS } from "../formats/images/image.js";
import { openImage } from "../formats/images/open-image.js";
import { binaryFormatOf } from "../formats/signatures.js";
import { couldBeDegrees } from "../systems/frame.js";
import { bytesOf, fileOf, openTable, type Input } from "../open.js";
import { readSchema } from "../options.js";
import { inNamedFile } from "../windows/read-window.js";
import { badFile, type InputFile, type Table } from "../tables/table.js";
import { gridOfRaster, withMoreWarnings } from "./grid.js";
import { latticeOf, NOT_A_GRID, placesIn, rasterOfPlaces, type Kind, type Lattice, type Places } from "./grid-table.js";
import { gridOfImage } from "./image-grid.js";
import { overPattern, type Like } from "./over-pattern.js";

export interface RasterOptions {
  /** A pattern from `readPattern`. The raster is brought into its coordinate system, and a large one is cut to its window. */
  like?: Like | undefined;
  /** Where there are several: an image's band, a table's column of values, or the layer of a GeoPackage or file of a zip archive. */
  layer?: string | undefined;
  /** An image's band, by its name or its number from 1. The default is the first. */
  band?: string | number | undefined;
  /** An image with more cells is made coarser, with a warning. The default is 4,194,304 with `like`. */
  rasterCells?: number | undefined;
}

export const rasterFields = () => ({
  like: z.optional(z.unknown()),
  layer: z.optional(text()),
  band: z.optional(either("a band's name or number", text(), whole(1, 65_535))),
  rasterCells: z.optional(whole(100, IMAGE_LIMITS.cells)),
});

/** Earlier releases let other options pass. */
const schema = /* @__PURE__ */ lazy(() => z.looseObject(rasterFields()));

/** A test on this many takes about 600 MB. */
const USUAL_CELLS = 2 ** 22;

function mostCellsFor(options: RasterOptions): number {
  const { like, rasterCells } = withStandingDefaults("raster", options) as RasterOptions;
  return rasterCells ?? (like ? USUAL_CELLS : IMAGE_LIMITS.cells);
}

/** Undefined for a file that is no image. */
export async function imageRaster(file: InputFile, options: RasterOptions, kind?: Kind): Promise<Raster | undefined> {
  const { like, layer, band } = options;
  if (band !== undefined && layer !== undefined)
    throw new OptionError(["band"], "and a layer are both given. Keep one.");
  const image = await openImage(file);
  if (!image && band !== undefined)
    throw badFile("It is no image, and so has no bands. Name a column or a layer as in FILE#LAYER.");
  const { categorical: findsClasses = true } = withStandingDefaults("palette", {}) as Pick<Raster, "categorical">;
  return (
    image && overPattern(gridOfImage(image, { band: band ?? layer, kind, findsClasses }), like, mostCellsFor(options))
  );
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
  options: RasterOptions,
  kind?: Kind,
): Promise<Raster> {
  const { like } = options;
  checkCount("cells", lattice[0].count * lattice[1].count, IMAGE_LIMITS.cells);
  const grid = await rasterOfPlaces(places, lattice, column, kind);
  const [xmin, ymin, xmax, ymax] = grid.box;
  const crs = systemOfTable(table, places.isGeographic, { xmin, ymin, xmax, ymax }, like?.window);
  const extremes = new Extremes();
  for (const row of grid.values) extremes.note(row);
  const warnings = [...places.warnings, ...extremes.warnings("was taken for a value", "write NA in its place")];
  return overPattern(
    gridOfRaster(withMoreWarnings({ ...grid, ...(crs && { crs }) }, warnings)),
    like,
    mostCellsFor(options),
  );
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

/** Names the file in the raster's warnings, and in any error. */
export async function fromFile(kind: string, { name }: InputFile, read: () => Promise<Raster>): Promise<Raster> {
  const label = `${kind} file${name ? ` ${JSON.stringify(name)}` : ""}`;
  const { warnings = [], ...grid } = await inNamedFile(label, () =>
    read().catch((error: unknown) => {
      // The flag for a sheet belongs to the points' file.
      if (!(error instanceof PpstatError)) throw error;
      const message = error.message.replace("with --sheet", "as the layer, as in FILE#LAYER");
      throw new PpstatError(error.code, message.replace(/^Option "(sheet|layer)"/, "The layer"));
    }),
  );
  return withMoreWarnings(
    grid,
    warnings.map(({ code, message }) => ({ code, message: `${label}: ${message}` })),
  );
}

/** `kind` is what an image is known to hold. */
export async function rasterIn(file: InputFile, options: RasterOptions, kind?: Kind): Promise<Raster> {
  parseOptions(schema(), options);
  if (options.like?.window) checkPlanar(options.like.window, "A raster");
  return fromFile("Raster", file, async () => {
    const image = await imageRaster(file, options, kind);
    if (image) return image;
    const opened = await openLayer(file, options.layer);
    const places = await opened.places();
    const lattice = latticeOf(places);
    if (!lattice) throw badFile(NOT_A_GRID);
    return tableRaster(opened, places, lattice, options);
  });
}

/**
 * Reads a band of a GeoTIFF, an ESRI ASCII grid, or a table of x, y and value with a row for each cell.
 *
 * @example
 * const grid = await readRaster("ncols 2\nnrows 1\nxllcorner 0\nyllcorner 0\ncellsize 5\n0.1 0.4");
 */
export function readRaster(input: Input, options: RasterOptions = {}): Promise<Raster> {
  return rasterIn(fileOf(input), options);
}
