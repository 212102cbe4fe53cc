// Windows in three dimensions.
import { PpstatError } from "../core/errors.js";
import { isList } from "../core/records.js";
import { provideSpace } from "../core/space.js";
import { quoted } from "../core/words.js";
import { checkDepth, checkWindow, isSolid, rectangle, type Solid, type Window } from "./window.js";

/**
 * A planar window with a depth, as a thick section is. Points in it have a z from `z0` to `z1`.
 *
 * @example
 * const section = prism(disc(0, 0, 500), 0, 40);
 */
export function prism(window: Window, z0: number, z1: number): Solid {
  provideSpace();
  checkWindow(window);
  if (isSolid(window))
    throw new PpstatError("invalid-window", "The window has a depth already. Give prism() a planar one.");
  const solid = { ...window, zmin: z0, zmax: z1 };
  checkDepth(solid);
  return Object.freeze({ ...solid, volume: window.area * (z1 - z0) });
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
