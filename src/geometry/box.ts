// Windows in three dimensions.
import { PpstatError } from "../core/errors.js";
import { isList } from "../core/records.js";
import { provideSpace } from "../core/space.js";
import { quoted } from "../core/words.js";
import type { Widened } from "../core/widened.js";
import { acceptWindow, type Limits } from "./limits.js";
import { isSolid, rectangle, solidOver, type Solid, type Window } from "./window.js";

// On loading, so that six numbers can make a box too. A bundler drops this file unless box or prism is named.
provideSpace();

/**
 * A planar window with a depth, as a thick section is. Points in it have a z from `z0` to `z1`.
 *
 * @example
 * const section = prism(disc(0, 0, 500), 0, 40);
 */
export function prism<Use extends string = "call">(
  window: Widened<Use, Window, Limits>,
  z0: number,
  z1: number,
): Solid {
  const base = acceptWindow(window);
  if (isSolid(base))
    throw new PpstatError("invalid-window", "The window has a depth already. Give prism() a planar one.");
  return solidOver(base, z0, z1);
}

/**
 * A window in three dimensions, from two opposite corners.
 *
 * @example
 * const stack = box([0, 0, 0], [200, 200, 40]);
 */
export function box(lower: ArrayLike<number>, upper: ArrayLike<number>): Solid {
  if (![lower, upper].every((corner) => isList(corner) && corner.length === 3)) {
    throw new PpstatError(
      "invalid-window",
      `A box needs two corners, as in box([x0, y0, z0], [x1, y1, z1]), not ${quoted(lower)} and ${quoted(upper)}.`,
    );
  }
  return prism(rectangle(lower[0], lower[1], upper[0], upper[1]), lower[2], upper[2]);
}
