// Where a GeoTIFF lies.
import { badFile } from "../../tables/table.js";
import type { Band, Placing } from "./image.js";
import { TAGS, type Directory } from "./tiff-directory.js";

/** By their numbers in the GeoTIFF standard. */
export type GeoKeys = ReadonlyMap<number, readonly number[] | string>;

/** A key's value where the file spells the thing out, and gives no code. */
export const USER_DEFINED = 32767;

export function geoKeysOf(directory: Directory): GeoKeys {
  const [table, doubles, text] = [
    directory.numbers("geoKeys"),
    directory.numbers("geoDoubles"),
    directory.bytes("geoText"),
  ];
  const keys = new Map<number, readonly number[] | string>();
  for (let at = 4; at + 4 <= Math.min(table.length, 4 + 4 * table[3]); at += 4) {
    const [key, tag, count, start] = table.slice(at, at + 4);
    if (tag === TAGS.geoText)
      keys.set(key, new TextDecoder().decode(text?.subarray(start, start + count)).replace(/[|\0]+$/, ""));
    else keys.set(key, tag === 0 ? [start] : (tag === TAGS.geoDoubles ? doubles : table).slice(start, start + count));
  }
  return keys;
}

const WARP = "Warp it so that north is up, as gdalwarp does.";

/** From the six terms in GDAL's order. */
export function placingOfTerms([x, stepX, xByRow, y, yByColumn, stepY]: readonly number[]): Placing {
  if (!Number.isFinite(x + y + stepX + stepY + xByRow + yByColumn))
    throw badFile("The raster's corner and cell size are not all numbers. Export it again.");
  // Some writers leave the rounding error of a sine there.
  if (Math.abs(xByRow) + Math.abs(yByColumn) > 1e-9 * Math.abs(stepX)) throw badFile(`The raster is rotated. ${WARP}`);
  if (stepX === 0 || stepY === 0) throw badFile("The raster's cells have no size. Export it again.");
  return { x, y, stepX, stepY };
}

const RASTER_TYPE = { key: 1025, ofPoints: 2 };

export function placingOf(directory: Directory, keys: GeoKeys): Placing | undefined {
  const [ties, [width, height], matrix] = (["tiePoints", "pixelScale", "matrix"] as const).map((tag) =>
    directory.numbers(tag),
  );
  const [column, row, , tiedX, tiedY] = ties;
  const isScaled = ties.length >= 6 && width && height;
  if (!isScaled && matrix.length < 16) {
    if (ties.length > 0) throw badFile(`The GeoTIFF is placed by control points, which are not read. ${WARP}`);
    return undefined;
  }
  const { x, y, stepX, stepY } = placingOfTerms(
    isScaled
      ? [tiedX - column * width, width, 0, tiedY + row * height, 0, -height]
      : [3, 0, 1, 7, 4, 5].map((k) => matrix[k]),
  );
  // Such a file places the first pixel's centre.
  const shift = keys.get(RASTER_TYPE.key)?.[0] === RASTER_TYPE.ofPoints ? 0.5 : 0;
  return { x: x - shift * stepX, y: y - shift * stepY, stepX, stepY };
}

const VERTICAL_KEYS = [4096, 4098, 4099];

/** In a system with heights, the third terms of the placing turn a band's values into them. */
export function heightScaleOf(directory: Directory, keys: GeoKeys): Pick<Band, "scale" | "offset"> | undefined {
  const [[, , value, , , height], [, , scale]] = [directory.numbers("tiePoints"), directory.numbers("pixelScale")];
  const isScaled = scale && height !== undefined && VERTICAL_KEYS.some((key) => keys.has(key));
  return isScaled ? { scale, offset: height - value * scale } : undefined;
}
