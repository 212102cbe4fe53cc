// Any file as a covariate: a raster as it stands, and other things by the distance to them.
import * as z from "zod/mini";
import { lazy } from "../../core/cache.js";
import type { Warning } from "../../core/errors.js";
import { fields, oneOf, OptionError, parseOptions, text } from "../../core/options.js";
import { listed, quoted } from "../../core/words.js";
import type { Raster } from "../../geometry/raster.js";
import { fileOf, type Input } from "../open.js";
import { numericColumns } from "../tables/columns.js";
import { checkLike } from "./over-pattern.js";
import { badFile, type InputFile } from "../tables/table.js";
import { latticeOf, NOT_A_GRID, type Places } from "./grid-table.js";
import { distancesTo, featuresOfParts, featuresOfPlaces } from "./read-distances.js";
import { fromFile, imageRaster, openLayer, rasterFields, tableRaster, type RasterOptions } from "./read-raster.js";

const COVARIATE_KINDS = ["amounts", "classes", "distance"] as const;

export interface CovariateFileOptions extends RasterOptions {
  /** What the file stands for. By default a grid holds amounts, or classes if it has a palette or labels, and anything else gives a distance. */
  as?: "amounts" | "classes" | "distance" | undefined;
  /** What verdicts and figures call it. The default comes from the file's name. */
  name?: string | undefined;
}

const schema = /* @__PURE__ */ lazy(() =>
  fields({
    as: z.optional(oneOf(COVARIATE_KINDS)),
    name: z.optional(text()),
    ...rasterFields(),
  }),
);

const stemOf = (path: string): string => path.replace(/^.*[/\\]|\.\w+(\.gz)?$/g, "");

/** A layer's name says enough, and a band's number does not. */
export function nameOf(path: string | undefined, layer: string | number | undefined): string | undefined {
  const stem = path && stemOf(path);
  if (layer === undefined) return stem;
  return /^\d+$/.test(String(layer)) && stem ? `${stem}#${layer}` : String(layer);
}

function unusedValues(columns: readonly string[]): Warning[] {
  const message = `Its places do not form a grid, so the covariate is the distance to them, and ${listed(columns.slice(0, 5).map(quoted))} went unused. Interpolate values onto a grid first. If the distance is meant, write distance:FILE.`;
  return columns.length > 0 ? [{ code: "ignored-column", message }] : [];
}

const isIdentifier = (column: string): boolean => /(^|[^a-z]|^f|^object)(id|name|no)$/i.test(column);

/** Traps and wells are laid out in rows too, and a real raster has more cells than this. */
const FEWEST_CELLS = 200;

function smallGridWarnings({ x }: Places): Warning[] {
  const message = `Its ${x.length} places form a grid, so they were taken as the cells of a raster. If the distance to them is meant, write distance:FILE.`;
  return x.length < FEWEST_CELLS ? [{ code: "guessed-columns", message }] : [];
}

async function covariateIn(file: InputFile, options: CovariateFileOptions): Promise<Raster> {
  const { like, layer, as: kind } = options;
  const name = nameOf(file.name, options.band ?? layer);
  const named = (grid: Raster): Raster => ({
    ...grid,
    ...(name && { name }),
    ...(kind && { categorical: kind === "classes" }),
  });
  const image = await imageRaster(file, options, kind === "distance" ? undefined : kind);
  if (image && kind === "distance") throw badFile("It is a raster, and a distance needs points, lines or polygons.");
  if (image) return named(image);

  const opened = await openLayer(file, layer);
  const { table, column } = opened;
  const hasShapes = table.parts?.some(({ lines, polygons }) => lines.length + polygons.length > 0);
  const places = hasShapes ? undefined : await opened.places();
  const valued = places?.others.filter((each) => !isIdentifier(each)) ?? [];
  const isGuess = kind === undefined && column === undefined;
  const lattice = places && kind !== "distance" && (valued.length > 0 || !isGuess) && latticeOf(places);
  if (lattice) {
    const warned = { ...places, warnings: [...places.warnings, ...(isGuess ? smallGridWarnings(places) : [])] };
    const chosen = column ?? (valued.length === 1 ? valued[0] : undefined);
    return named(await tableRaster({ ...opened, column: chosen }, warned, lattice, options, kind));
  }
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
  if (isGuess && places && places.x.length >= FEWEST_CELLS && places.others.length === 1 && numeric.includes(valued[0]))
    throw badFile(`${NOT_A_GRID} If the distance to them is meant, write distance:FILE.`);
  const unused = isGuess ? unusedValues(valued.filter((each) => numeric.includes(each))) : [];
  const ofFile = places ? [] : table.warnings.filter(({ code }) => code !== "ignored-column");
  return distancesTo(
    { ...features, warnings: [...ofFile, ...features.warnings, ...unused] },
    table,
    like,
    name ?? "the features",
  );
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
  checkLike(options.like, "A covariate from a file");
  return { ...(await fromFile("Covariate", file, () => covariateIn(file, options))), ...(name && { name }) };
}
