// The outline of the pixels that are set in a mask.
import { contours } from "d3-contour";
import type { Warning } from "../../core/errors.js";
import type { Position } from "../../geometry/window.js";
import type { Image } from "../formats/images.js";
import { badFile, type Polygons } from "../tables/table.js";

/** Contours join the midpoints of pixels' edges. This puts back the corners that they cut, and keeps only those. */
function cornersOf(midpoints: readonly number[][]): Position[] {
  return midpoints.slice(1).flatMap(([x, y], k): Position[] => {
    const [fromX, fromY] = midpoints[k];
    if (x === fromX || y === fromY) return [];
    return [Number.isInteger(x) ? [x, fromY] : [fromX, y]];
  });
}

/** A plain picture's y is its row, counted from the top, as in the tables that come with such pictures. */
export function polygonsOfMask(image: Image, pixelSize = 1): { polygons: Polygons; warnings: Warning[] } {
  const { columns, rows, values, noData } = image;
  const isSet = new Uint8Array(columns * rows).map((_, pixel) =>
    Number(Math.abs(values[pixel]) > 0 && values[pixel] !== noData),
  );
  const first = isSet.indexOf(1);
  if (first < 0)
    throw badFile("Every pixel of the mask is 0. Make the pixels of the window white, or any other value.");
  const { x, y, stepX, stepY } = image.placing ?? { x: 0, y: 0, stepX: pixelSize, stepY: pixelSize };
  const { coordinates } = contours()
    .size([columns, rows])
    .smooth(false)
    .contour(isSet as unknown as number[], 0.5);
  const polygons = coordinates.map((rings) =>
    rings.map((ring) => cornersOf(ring).map(([u, v]): Position => [x + u * stepX, y + v * stepY])),
  );
  const isBinary = isSet.every((set, pixel) => !set || values[pixel] === values[first]);
  const message = "The mask has several values besides 0, and every such pixel was taken as part of the window.";
  return { polygons, warnings: isBinary ? [] : [{ code: "estimated-window", message }] };
}
