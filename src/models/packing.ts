// How many hard cores a window has room for.
import { percent } from "../core/words.js";
import { ballMeasure, measureOf } from "../geometry/measures.js";
import { isSolid, shortSideOf, type Window } from "../geometry/window.js";
import { measureWithMargin, modelError } from "./definition.js";

/** Random sequential packing jams when the cores cover this share of the plane, or of space. */
const JAMMING = { discs: 0.547, balls: 0.384 };

/** `radius` is the least distance between two points, and so the diameter of a core. */
export function checkRoom(n: number, radius: number, periodic: boolean, window: Window, key = "radius"): void {
  function check(cover: number, most: number, what = "the window"): void {
    if (n <= 1 || cover <= most) return;
    throw modelError(
      key,
      `is too large: the cores would cover ${percent(cover)} of ${what}, and ${(100 * most).toFixed(1)}% is the most that random packing reaches. Lower it or n.`,
    );
  }
  // Without a torus, cores may overhang the edge.
  const overhang = periodic ? 0 : radius / 2;
  const room = measureOf(window) * (measureWithMargin(window, overhang) / measureWithMargin(window, 0));
  const cover = (n * ballMeasure(window, radius / 2)) / room;
  if (!isSolid(window)) return check(cover, JAMMING.discs);
  // No two points of a thin slab are further apart across it than this, so along it they keep apart as discs do.
  const thickness = shortSideOf(window);
  const across = Math.min(radius, periodic ? thickness / 2 : thickness);
  const face = room / (thickness + 2 * overhang);
  check((n * Math.PI * (radius * radius - across * across)) / 4 / face, JAMMING.discs, "the slab's face");
  // On a torus that thin, a core overlaps itself.
  const share = periodic ? across / radius : 1;
  check((cover * share * (3 - share * share)) / 2, JAMMING.balls);
}
