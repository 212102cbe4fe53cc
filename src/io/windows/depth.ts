// A window's range of z: as it is given, or estimated from the points. Both are in the file's own numbers, before any scale.
import { PpstatError, type Warning } from "../../core/errors.js";
import { counted, figure, percent } from "../../core/words.js";
import { prism } from "../../geometry/box.js";
import type { RowNamer } from "../../geometry/coordinates.js";
import type { Range } from "../../geometry/depth.js";
import type { Solid, Window } from "../../geometry/window.js";
import type { ReadSettings } from "../options.js";

const prisms = /* @__PURE__ */ new WeakMap<Window, Solid>();

/** The samples of one file get one copy, because what is derived from a window is cached on the object. */
export function sharedPrism(base: Window, [low, high]: Range): Solid {
  const last = prisms.get(base);
  if (last?.zmin !== low || last.zmax !== high) prisms.set(base, prism(base, low, high));
  return prisms.get(base)!;
}

/** Half a step between more slices than this is too little to matter. */
const MOST_SLICES = 4096;
/** Of the range: values that are closer differ by the error of their arithmetic. */
const SAME_SLICE = 1e-6;

export interface Spread {
  readonly low: number;
  readonly high: number;
  /** The least gap between two values, or 0 if there are very many values. */
  readonly step: number;
}

export function spreadOf(z: Float64Array): Spread {
  const distinct = new Set<number>();
  let [low, high] = [Infinity, -Infinity];
  for (const value of z) {
    if (value < low) low = value;
    if (value > high) high = value;
    if (distinct.size <= MOST_SLICES) distinct.add(value);
  }
  const sorted = Float64Array.from(distinct.size > MOST_SLICES ? [] : distinct).sort();
  const gaps = sorted.map((value, k) => value - sorted[k - 1]).filter((gap) => gap > SAME_SLICE * (high - low));
  return { low, high, step: gaps.length > 0 ? Math.min(...gaps) : 0 };
}

function oneSlice(count: number, z: number): PpstatError {
  return new PpstatError(
    count < 3 ? "too-few-points" : "invalid-window",
    `With ${counted(count, "point")} at z = ${z} and no other, there is a single slice and no depth. Leave out --z to analyse it in the plane.`,
  );
}

export const GUESSED_DEPTH: Warning = {
  code: "estimated-window",
  message:
    "The window's depth was guessed from the points' range of z. P-values depend on the window, so give the range that was really surveyed as --depth if you know it.",
};

/** Enlarged as a bounding box is, and at least by the half step that an outer slice stands for. */
export function estimatedRange({ low, high, step }: Spread, count: number): Range {
  if (low === high) throw oneSlice(count, low);
  const margin = Math.max((high - low) / (count - 1), step / 2);
  return [low - margin, high + margin];
}

/** Fewer points could lie in one of several slices by chance. */
const FEWEST_IN_ONE_SLICE = 12;
const IN_OWN_NUMBERS = "The depth is given in the file's own numbers, before any --z-scale.";

export function checkWithin(
  z: Float64Array,
  spread: Spread,
  [low, high]: Range,
  { outside }: ReadSettings,
  nameRow: RowNamer,
): void {
  if (spread.low === spread.high && z.length >= FEWEST_IN_ONE_SLICE) throw oneSlice(z.length, spread.low);
  if (outside !== "error") return;
  const slack = 4 * Number.EPSILON * Math.max(-low, high);
  const isOutside = (value: number): boolean => value < low - slack || value > high + slack;
  const first = z.findIndex(isOutside);
  if (first < 0) return;
  throw new PpstatError(
    "outside-window",
    `${counted(z.filter(isOutside).length, "point lies", "points lie")} outside the window's range of z, ${low} to ${high}; the first has z = ${z[first]}, in ${nameRow(first)}. ` +
      `${IN_OWN_NUMBERS} Check it, or leave such points out with outside: "drop" (--outside drop).`,
  );
}

const LEAST_SPAN = 0.8;
const RARELY = 1e-3;

export function emptyDepthWarnings({ low, high, step }: Spread, [bottom, top]: Range, count: number): Warning[] {
  const share = (Math.min(top, high + step / 2) - Math.max(bottom, low - step / 2)) / (top - bottom);
  // This bounds the chance that uniform points span so little.
  if (share >= LEAST_SPAN || count * share ** (count - 1) > RARELY) return [];
  const message =
    `The points fill only ${percent(Number(share.toFixed(2)))} of the window's depth, from z = ${figure(low)} to ${figure(high)}, which alone makes them look clustered. ` +
    IN_OWN_NUMBERS;
  return [{ code: "empty-ground", message }];
}
