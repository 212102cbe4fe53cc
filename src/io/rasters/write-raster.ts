// Maps in the formats that a GIS opens.
import { PpstatError } from "../../core/errors.js";
import { raster, type Raster } from "../../geometry/raster.js";
import { boxOf } from "../../geometry/window.js";
import { resampled } from "./read-raster.js";

const NO_DATA = -9999;

/** A plane that ppstat chose for longitudes and latitudes means nothing to a GIS, so such a map goes back to degrees. */
async function inKnownSystem(map: Raster): Promise<Raster> {
  if (!map.crs?.startsWith("+proj=")) return map;
  const { globe } = await (await import("../systems/systems.js")).systemNamed(map.crs);
  if (!globe) return map;
  const [xmin, ymin, xmax, ymax] = map.box;
  const [middle] = globe.toDegrees([(xmin + xmax) / 2, (ymin + ymax) / 2]);
  const rim = [xmin, (xmin + xmax) / 2, xmax].flatMap((x) =>
    [ymin, (ymin + ymax) / 2, ymax].map((y) => globe.toDegrees([x, y])),
  );
  const box = boxOf(rim.map(([x, y]) => [x - 360 * Math.round((x - middle) / 360), y]));
  const side = (box.ymax - box.ymin) / map.values.length;
  return resampled(map, [box.xmin, box.ymin, box.xmax, box.ymax], side, globe.fromDegrees, "EPSG:4326");
}

async function geoTiffOf({ values, box, crs = "" }: Raster): Promise<Uint8Array> {
  const { writeArrayBuffer } = await import("geotiff");
  const [width, height] = [values[0].length, values.length];
  const code = Number(/EPSG\W*(?:\d+\.[\d.]*\W)?(\d+)\W*$/i.exec(crs)?.[1] ?? 32767);
  const isGeographic = code === 4326;
  const metadata = {
    width,
    height,
    ModelPixelScale: [(box[2] - box[0]) / width, (box[3] - box[1]) / height, 0],
    ModelTiepoint: [0, 0, 0, box[0], box[3], 0],
    GDAL_NODATA: `${NO_DATA}\0`,
    GTRasterTypeGeoKey: 1,
    ...(isGeographic
      ? { GTModelTypeGeoKey: 2, GeographicTypeGeoKey: code }
      : { GTModelTypeGeoKey: code === 32767 ? code : 1, ProjectedCSTypeGeoKey: code }),
  };
  return new Uint8Array(
    writeArrayBuffer(
      Float64Array.from(values.toReversed().flat(), (value) => (Number.isNaN(value) ? NO_DATA : value)),
      metadata,
    ),
  );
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
 * The bytes of a map as a GeoTIFF, which keeps any EPSG code, or as an ESRI ASCII grid.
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
  return (format === "ascii" ? asciiGridOf : geoTiffOf)(await inKnownSystem(raster(map)));
}
