// --map: a raster for a GIS.
import { OptionError } from "../core/options.js";
import type { Raster } from "../geometry/raster.js";
import { checkOutputs, writeWhole } from "./files.js";

export function checkMapPath(flag: string, path: string | undefined): void {
  if (path !== undefined && !/\.(tiff?|asc)$/i.test(path))
    throw new OptionError([flag], "writes GeoTIFF or an ESRI ASCII grid. End the name with .tif or .asc.");
  checkOutputs(path);
}

export async function writeMap(path: string | undefined, map: Raster): Promise<void> {
  if (path === undefined) return;
  const { writeRaster } = await import("../io/rasters/write-raster.js");
  writeWhole(path, [await writeRaster(map, { format: /\.asc$/i.test(path) ? "ascii" : "geotiff" })]);
}
