// What differs between the plane and space: area or volume, and discs or balls.
import { depthOf, heightOf, isSolid, widthOf, type Window } from "./window.js";

/** The area, or in space the volume. */
export function measureOf(window: Window): number {
  return window.volume ?? window.area;
}

/** Of the bounding box: two, or in space three. */
export function sidesOf(window: Window): number[] {
  return [widthOf(window), heightOf(window), ...(isSolid(window) ? [depthOf(window)] : [])];
}

/** By square roots, because `Math.cbrt` differs between JavaScript engines. */
export function cubeRoot(value: number): number {
  let root = 1;
  for (let step = 0; step < 32; step++) root = Math.sqrt(Math.sqrt(value * root));
  return root;
}

/** The area of a disc, or in space the volume of a ball. It is K for random points. */
export function ballMeasure(window: Window, radius: number): number {
  return Math.PI * radius * radius * (isSolid(window) ? (4 / 3) * radius : 1);
}

/** The side of the square or cube that each of n points has to itself. In a thin slab it is that of a column through it. */
export function spacingOf(window: Window, n: number): number {
  if (!isSolid(window)) return Math.sqrt(window.area / n);
  const [shortest, middle] = sidesOf(window).sort((a, b) => a - b);
  const room = window.volume / n;
  return Math.max(cubeRoot(room), Math.sqrt(room / shortest), room / (shortest * middle));
}
