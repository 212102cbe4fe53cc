// The outline of the pixels that are set in a mask.
import { contours } from "d3-contour";
import type { Warning } from "../../core/errors.js";
import type { Position } from "../../geometry/window.js";
import { Extremes, isPartlyClear, openKnown } from "../formats/images/gaps.js";
import { checkCount, IMAGE_LIMITS, type Image } from "../formats/images/image.js";
import { bandOf } from "../rasters/bands.js";
import { badFile, orBadFile, type Polygons } from "../tables/table.js";

/** Contours join the midpoints of pixels' edges. This puts back the corners that they cut, and keeps only those. */
function cornersOf(midpoints: readonly number[][]): Position[] {
  return midpoints.slice(1).flatMap(([x, y], k): Position[] => {
    const [fromX, fromY] = midpoints[k];
    if (x === fromX || y === fromY) return [];
    return [Number.isInteger(x) ? [x, fromY] : [fromX, y]];
  });
}

/** In ascending order, so that a threshold picks out the window. */
const [GAP, ZERO, SET] = [0, 1, 2];

interface Sorted {
  readonly states: Uint8Array;
  /** Of each state. */
  readonly counts: readonly number[];
  readonly hasSeveralValues: boolean;
  readonly warnings: Warning[];
}

/** A colour counts by its brightest part. */
async function sortPixels(image: Image): Promise<Sorted> {
  const { columns, rows, isColour, shades } = image;
  const chosen = isColour ? undefined : bandOf(image, undefined, "Save the one that is the mask alone.");
  const known = await openKnown(image, chosen ? [chosen.index] : [0, 1, 2], { left: 0, right: columns });
  const { scale = 1, offset = 0 } = image.bands[chosen?.index ?? 0];
  const [states, counts, extremes] = [new Uint8Array(columns * rows), [0, 0, 0], new Extremes()];
  let [first, hasSeveralValues] = [NaN, false];
  for (let row = 0; row < rows; row++) {
    const [line, ...others] = known.read(row);
    for (const other of others)
      for (let k = 0; k < columns; k++) if (other[k] > line[k] || Number.isNaN(line[k])) line[k] = other[k];
    if (!isColour && !image.hasPalette) extremes.note(line);
    for (let k = 0; k < columns; k++) {
      const value = shades ? (shades[line[k]] ?? NaN) : line[k] * scale + offset;
      const state = Number.isNaN(value) ? GAP : value === 0 ? ZERO : SET;
      if (state === SET && counts[SET] === 0) first = value;
      hasSeveralValues ||= state === SET && value !== first;
      counts[(states[row * columns + k] = state)]++;
    }
  }
  // Tiles that are not stored are outside, whether they are gaps or 0.
  const ofGaps = known.finish().filter(({ code }) => code !== "maybe-gaps");
  const warnings = [...ofGaps, ...(chosen?.warnings ?? []), ...extremes.warnings("was taken as part of the window")];
  return { states, counts, hasSeveralValues, warnings };
}

const told = (message: string): Warning[] => [{ code: "estimated-window", message }];

/** A plain picture's y is its row, counted from the top, as in the tables that come with such pictures. */
export async function polygonsOfMask(
  image: Image,
  pixelSize = 1,
): Promise<{ polygons: Polygons; warnings: Warning[] }> {
  const { columns, rows } = image;
  checkCount("pixels", columns * rows, IMAGE_LIMITS.maskPixels, "Make it coarser, or give its outline as polygons.");
  const { states, counts, hasSeveralValues, warnings } = await orBadFile(image.format, () => sortPixels(image));
  // A black shape or a photograph, on a transparent ground.
  const isCutOut =
    isPartlyClear(image) && counts[GAP] > 0 && (counts[SET] === 0 || (hasSeveralValues && counts[GAP] > counts[ZERO]));
  if (counts[SET] + (isCutOut ? counts[ZERO] : 0) === 0)
    throw badFile(
      "Every pixel of the mask is 0 or has no value. Make the pixels of the window white, or any other value.",
    );
  if (isCutOut && counts[ZERO] > 0 && (counts[SET] > 0 || image.clearColour))
    warnings.push(
      ...told("The mask is a picture on a transparent ground, so its black pixels were taken as part of the window."),
    );
  if (isPartlyClear(image) && !isCutOut && counts[GAP] > counts[ZERO] && counts[ZERO] > 0)
    warnings.push(
      ...told("The mask lies on a transparent ground, and its black pixels were left out of the window too."),
    );
  const ofBlack =
    isPartlyClear(image) && counts[GAP] > 0
      ? " Its black pixels outnumber its transparent ones, and were left out too."
      : "";
  if (hasSeveralValues && !isCutOut)
    warnings.push(
      ...told(`The mask has several values besides 0, and every such pixel was taken as part of the window.${ofBlack}`),
    );
  const { x, y, stepX, stepY } = image.placing ?? { x: 0, y: 0, stepX: pixelSize, stepY: pixelSize };
  const { coordinates } = contours()
    .size([columns, rows])
    .smooth(false)
    .contour(states as unknown as number[], (isCutOut ? ZERO : SET) - 0.5);
  const polygons = coordinates.map((rings) =>
    rings.map((ring) => cornersOf(ring).map(([u, v]): Position => [x + u * stepX, y + v * stepY])),
  );
  return { polygons, warnings: [...image.warnings, ...warnings] };
}
