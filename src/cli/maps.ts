// --map: a raster for a GIS.
import { existsSync } from "node:fs";
import { OptionError } from "../core/options.js";
import type { Raster } from "../geometry/raster.js";
import { checkOutputs, writeWhole } from "./files.js";
import { note } from "./output.js";

export function checkMapPath(flag: string, path: string | undefined): void {
  if (path !== undefined && !/\.(tiff?|asc)$/i.test(path))
    throw new OptionError([flag], "writes GeoTIFF or an ESRI ASCII grid. End the name with .tif or .asc.");
  checkOutputs(path);
}

/** Files of one name share a .prj, so one that another file may rely on is left as it is. */
function writeProjectionFile(grid: string, system: string): void {
  const beside = (ending: string): string => grid.replace(/asc$/i, ending);
  const [path, isShared] = [beside("prj"), ["shp", "tfw", "pgw", "wld", "txt", "grd"].map(beside).some(existsSync)];
  if (isShared && existsSync(path))
    return note(
      `Warning: ${JSON.stringify(path)} may belong to another file, and was left as it is. Unless it names the map's system, give the map another name.`,
    );
  checkOutputs(path);
  writeWhole(path, system);
}

export async function writeMap(path: string | undefined, map: Raster): Promise<void> {
  if (path === undefined) return;
  const { projectionFileOf, writeRaster } = await import("../io/rasters/write-raster.js");
  const isGrid = /\.asc$/i.test(path);
  writeWhole(path, [await writeRaster(map, { format: isGrid ? "ascii" : "geotiff" })]);
  const system = isGrid && (await projectionFileOf(map));
  if (system) writeProjectionFile(path, system);
}
