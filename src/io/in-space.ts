// Gives points that were read and framed in the plane their z, and their window a depth.
import type { Warning } from "../core/errors.js";
import { OptionError } from "../core/options.js";
import { quoted } from "../core/words.js";
import { givenRange, type Range } from "../geometry/depth.js";
import { readCoordinates, type Coordinates, type RowNamer } from "../geometry/coordinates.js";
import { estimateWarnings, estimateWindow, type WindowEstimate } from "../geometry/estimated-window.js";
import type { Solid, Window } from "../geometry/window.js";
import type { ReadSettings } from "./options.js";
import { unitOf } from "./tables/columns.js";
import {
  checkWithin,
  emptyDepthWarnings,
  estimatedRange,
  GUESSED_DEPTH,
  sharedPrism,
  spreadOf,
  type Spread,
} from "./windows/depth.js";

/** Undefined if the depth is to be estimated, or if there is no z. */
export function rangeAskedFor({ z, zScale, depth }: ReadSettings, window: Window | undefined): Range | undefined {
  const range = givenRange(depth, window);
  if (z !== undefined || (!range && zScale === undefined)) return range;
  const option = !range ? "zScale" : depth === undefined ? "window" : "depth";
  const trait = option === "window" ? "has a range of z, and so " : "";
  throw new OptionError([option], `${trait}is for points in three dimensions. Name their column of z with --z.`);
}

export interface Heights {
  /** As the file has them. */
  readonly z: Float64Array;
  readonly column: string;
  readonly range: Range | undefined;
  /** That of x and y once they are framed, if it is known. */
  readonly unit: string | null;
  readonly isProjected: boolean;
}

const spelling = (unit: string): string =>
  unit
    .toLowerCase()
    .replace(/^[μu]m$|^microns?$/, "µm")
    .replace(/^pixels?$/, "px");

/** Distances mix the three axes, so a z in another unit would spoil every one. */
function unitWarnings({ z, column, unit, isProjected }: Heights, { step }: Spread): Warning[] {
  const own = unitOf(column);
  if (own && unit && spelling(own) !== spelling(unit))
    throw new OptionError(
      ["zScale"],
      `is needed: ${quoted(column)} is in ${own}, and x and y are in ${unit}. Give the length of 1 ${own} in ${unit}.`,
      "ambiguous-file",
    );
  const isCounted = step === 1 && z.every(Number.isInteger);
  if (own && spelling(own) !== "px") return [];
  const message = isProjected
    ? "The z coordinate is taken to be in metres, as x and y are once projected. If it is not, give --z-scale."
    : `Column ${quoted(column)} holds whole numbers, which are taken as lengths in the unit of x and y. If they count slices, give the distance between two as --z-scale.`;
  return isProjected || isCounted ? [{ code: "unscaled-z", message }] : [];
}

export function inSpace(
  plane: Coordinates,
  given: Window | WindowEstimate,
  heights: Heights,
  settings: ReadSettings,
  nameRow: RowNamer,
): { z: Float64Array; window: Solid; warnings: Warning[] } {
  const { z, range } = heights;
  const { zScale: scale = 1 } = settings;
  const spread = spreadOf(z);
  const warnings = settings.zScale === undefined ? unitWarnings(heights, spread) : [];
  if (range) checkWithin(z, spread, range, settings, nameRow);
  const [low, high] = range ?? estimatedRange(spread, z.length);
  const base = typeof given === "string" ? estimateWindow(readCoordinates(plane), given) : given;
  if (typeof given === "string") warnings.push(...estimateWarnings(plane, base, given));
  return {
    z: scale === 1 ? z : z.map((value) => value * scale),
    window: sharedPrism(base, [low * scale, high * scale]),
    warnings: [...warnings, ...(range ? emptyDepthWarnings(spread, range, z.length) : [GUESSED_DEPTH])],
  };
}
