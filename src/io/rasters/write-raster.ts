// Maps in the formats that a GIS opens.
import { PpstatError } from "../../core/errors.js";
import { raster, type Raster } from "../../geometry/raster.js";
import { boxOf } from "../../geometry/window.js";
import { warped } from "./warp.js";
import { geoTiffOf, NO_DATA, type WrittenSystem } from "./write-tiff.js";

const loadSystems = () => import("../systems/systems.js");

/** A plane that ppstat chose for longitudes and latitudes means nothing to a GIS, so such a map goes back to degrees. */
async function inKnownSystem(map: Raster): Promise<Raster> {
  if (!map.crs?.startsWith("+proj=") || !(await import("../systems/projection.js")).isLocalPlane(map.crs)) return map;
  const globe = (await loadSystems()).systemNamed(map.crs).globe!;
  const [xmin, ymin, xmax, ymax] = map.box;
  const [middle] = globe.toDegrees([(xmin + xmax) / 2, (ymin + ymax) / 2]);
  const rim = [xmin, (xmin + xmax) / 2, xmax].flatMap((x) =>
    [ymin, (ymin + ymax) / 2, ymax].map((y) => globe.toDegrees([x, y])),
  );
  const box = boxOf(rim.map(([x, y]) => [x - 360 * Math.round((x - middle) / 360), y]));
  const side = (box.ymax - box.ymin) / map.values.length;
  return warped(map, {
    box: [box.xmin, box.ymin, box.xmax, box.ymax],
    side,
    toOwn: globe.fromDegrees,
    crs: "EPSG:4326",
  });
}

/** A text that is not understood is passed on as WKT if it is that, and otherwise as the name of a local plane. */
function passedOn(text: string, isGeographic: boolean): WrittenSystem {
  // A later edition may have codes that the registry lacks.
  const code = Number(/^[^[{+]*EPSG\W+(\d+)$/i.exec(text)?.[1]) || undefined;
  return { code, isGeographic, wkt: /^\w+\[/.test(text) ? text : `LOCAL_CS["${text.replaceAll('"', '""')}"]` };
}

async function writtenSystemOf(crs: string | undefined): Promise<WrittenSystem | undefined> {
  if (crs === undefined) return undefined;
  const [{ systemNamed }, { epsgCodeOf, wktOf }] = await Promise.all([
    loadSystems(),
    import("../systems/write-wkt.js"),
  ]);
  try {
    const { definition, isGeographic, text } = systemNamed(crs);
    if (!definition) return passedOn(text, isGeographic);
    const code = epsgCodeOf(definition);
    return { code, isGeographic, wkt: wktOf(definition, code) };
  } catch (error) {
    if (error instanceof PpstatError) return passedOn(crs, false);
    throw error;
  }
}

/** The text of the .prj file that goes with an ESRI ASCII grid. Undefined if the map has no system. */
export async function projectionFileOf(map: Raster): Promise<string | undefined> {
  return (await writtenSystemOf((await inKnownSystem(map)).crs))?.wkt;
}

function asciiGridOf({ values, box }: Raster): Uint8Array {
  const [dx, dy] = [(box[2] - box[0]) / values[0].length, (box[3] - box[1]) / values.length];
  const size = Math.abs(dx / dy - 1) < 1e-9 ? { cellsize: dx } : { dx, dy };
  const header = {
    ncols: values[0].length,
    nrows: values.length,
    xllcorner: box[0],
    yllcorner: box[1],
    ...size,
    NODATA_value: NO_DATA,
  };
  const rows = values
    .toReversed()
    .map((row) => row.map((value) => (Number.isNaN(value) ? NO_DATA : Number(value.toPrecision(7)))).join(" "));
  return new TextEncoder().encode([...Object.entries(header).map((entry) => entry.join(" ")), ...rows, ""].join("\n"));
}

/**
 * The bytes of a map as a GeoTIFF, which keeps its coordinate system, or as an ESRI ASCII grid.
 *
 * @example
 * const bytes = await writeRaster(estimateIntensity(trees).map, { format: "geotiff" });
 */
export async function writeRaster(
  map: Raster,
  { format = "geotiff" }: { format?: "geotiff" | "ascii" } = {},
): Promise<Uint8Array> {
  if (format !== "geotiff" && format !== "ascii")
    throw new PpstatError("invalid-option", 'The format must be "geotiff" or "ascii".');
  const known = await inKnownSystem(raster(map));
  return format === "ascii" ? asciiGridOf(known) : geoTiffOf(known, await writtenSystemOf(known.crs));
}
