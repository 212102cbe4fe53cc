// Any file as a covariate: a raster as it stands, and other things by the distance to them.
import * as z from "zod/mini";
import { lazy } from "../../core/cache.js";
import { PpstatError, type Warning } from "../../core/errors.js";
import { oneOf, OptionError, parseOptions, text } from "../../core/options.js";
import { listed, quoted } from "../../core/words.js";
import type { Raster } from "../../geometry/raster.js";
import { fileOf, type Input } from "../open.js";
import { numericColumns } from "../tables/columns.js";
import { badFile, type InputFile } from "../tables/table.js";
import { inNamedFile } from "../windows/read-window.js";
import { latticeOf, NOT_A_GRID } from "./grid-table.js";
import { distancesTo, featuresOfParts, featuresOfPlaces } from "./read-distances.js";
import { imageRaster, openLayer, tableRaster, type RasterOptions } from "./read-raster.js";

const COVARIATE_KINDS = ["amounts", "classes", "distance"] as const;

export interface CovariateFileOptions extends RasterOptions {
  /** What the file stands for. By default a grid holds amounts, or classes if it has a palette or labels, and anything else gives a distance. */
  as?: "amounts" | "classes" | "distance" | undefined;
  /** What verdicts and figures call it. The default comes from the file's name. */
  name?: string | undefined;
}

const schema = /* @__PURE__ */ lazy(() =>
  z.object({ as: z.optional(oneOf(COVARIATE_KINDS)), name: z.optional(text()), layer: z.optional(text()) }),
);

export const stemOf = (path: string): string => path.replace(/^.*[/\\]|\.\w+(\.gz)?$/g, "");

function unusedValues(columns: readonly string[]): Warning[] {
  const message = `Its places do not form a grid, so the covariate is the distance to them, and ${listed(columns.slice(0, 5).map(quoted))} went unused. Interpolate values onto a grid first. If the distance is meant, write distance:FILE.`;
  return columns.length > 0 ? [{ code: "ignored-column", message }] : [];
}

async function covariateIn(file: InputFile, options: CovariateFileOptions): Promise<Raster> {
  const { like, layer, as: kind } = options;
  const name = layer ?? (file.name && stemOf(file.name));
  const named = (grid: Raster): Raster => ({
    ...grid,
    ...(name && { name }),
    ...(kind && { categorical: kind === "classes" }),
  });
  const image = await imageRaster(file, options);
  if (image && kind === "distance") throw badFile("It is a raster, and a distance needs points, lines or polygons.");
  if (image) return named(image);

  const opened = await openLayer(file, layer);
  const { table, column } = opened;
  const hasShapes = table.parts?.some(({ lines, polygons }) => lines.length + polygons.length > 0);
  const places = hasShapes ? undefined : await opened.places();
  const lattice = places && places.others.length > 0 && kind !== "distance" && latticeOf(places);
  if (lattice) return named(await tableRaster(opened, places, lattice, like));
  if (column !== undefined || (kind && kind !== "distance"))
    throw badFile(
      places
        ? NOT_A_GRID
        : "Lines and polygons give only the distance to them. For their values, make a raster first, as gdal_rasterize does.",
    );
  if (!like)
    throw new OptionError(["like"], "is needed for a distance. Give the pattern, over whose window it is measured.");

  const features = places ? featuresOfPlaces(places) : featuresOfParts(table.parts!);
  const numeric = numericColumns(table).map((each) => table.columns[each]);
  const unused =
    places && !kind
      ? unusedValues(places.others.filter((each) => numeric.includes(each) && !/^(f|object)?_?id$/i.test(each)))
      : [];
  return distancesTo({ ...features, warnings: [...features.warnings, ...unused] }, table, like, name ?? "the features");
}

/**
 * Reads a covariate. A raster, or a table of x, y and value on a grid, is taken as it stands. A file of lines, polygons
 * or scattered points gives the distance to them over the window of `like`, which is 0 inside a polygon.
 *
 * @example
 * const road = await readCovariate("LINESTRING (0 100, 200 120)", { like: trees, name: "distance to the road" });
 * const { pValue } = covariateTest(trees, { covariate: road });
 */
export async function readCovariate(input: Input, options: CovariateFileOptions = {}): Promise<Raster> {
  const file = fileOf(input);
  const { name } = parseOptions(schema(), options);
  const label = `Covariate file${file.name ? ` ${JSON.stringify(file.name)}` : ""}`;
  const { warnings = [], ...grid } = await inNamedFile(label, () =>
    covariateIn(file, options).catch((error: unknown) => {
      // The flag for a sheet belongs to the points' file.
      if (!(error instanceof PpstatError)) throw error;
      throw new PpstatError(
        error.code,
        error.message
          .replace("with --sheet", "as the layer, as in FILE#LAYER")
          .replace(/^Option "(sheet|layer)"/, "The layer"),
      );
    }),
  );
  return {
    ...grid,
    ...(name && { name }),
    ...(warnings.length > 0 && {
      warnings: warnings.map(({ code, message }) => ({ code, message: `${label}: ${message}` })),
    }),
  };
}
