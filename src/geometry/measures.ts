// What differs between the plane and space: area or volume, and discs or balls.
import { depthOf, heightOf, isSolid, shortSideOf, widthOf, type Window } from "./window.js";

/** The area, or in space the volume. */
export function measureOf(window: Window): number {
  return isSolid(window) ? window.volume : window.area;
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

export function ballVolume(radius: number): number {
  return Math.PI * radius * radius * ((4 / 3) * radius);
}

/** The area of a disc, or in space the volume of a ball. It is K for random points. */
export function ballMeasure(window: Window, radius: number): number {
  return isSolid(window) ? ballVolume(radius) : Math.PI * radius * radius;
}

/** The radius of the disc or ball that holds `neighbours` of n evenly spread points. In a thin slab it is a disc through it. */
export function radiusHolding(window: Window, neighbours: number, n: number): number {
  const perPi = (neighbours * measureOf(window)) / (Math.PI * n);
  return isSolid(window) ? Math.max(cubeRoot(0.75 * perPi), Math.sqrt(perPi / shortSideOf(window))) : Math.sqrt(perPi);
}

/** The share of the window that a disc or ball takes, if only a slab's faces cut it. */
export function shareWithin(window: Window, radius: number): number {
  const throughSlab = isSolid(window) ? Math.PI * radius * radius * shortSideOf(window) : Infinity;
  return Math.min(1, Math.min(throughSlab, ballMeasure(window, radius)) / measureOf(window));
}

/** The side that limits a range of distances. It is the second longest, so that a slab's range is not cut to its depth. */
export function limitingSideOf(window: Window): number {
  return isSolid(window) ? sidesOf(window).sort((a, b) => b - a)[1] : shortSideOf(window);
}

/** For a result, which has the field only in space. */
export function dimensionsField(window: Window): { dimensions?: 3 } {
  return isSolid(window) ? { dimensions: 3 } : {};
}

/** The side of the square or cube that each of n points has to itself. In a thin slab it is that of a column through it. */
export function spacingOf(window: Window, n: number): number {
  if (!isSolid(window)) return Math.sqrt(window.area / n);
  const [shortest, middle] = sidesOf(window).sort((a, b) => a - b);
  const room = window.volume / n;
  return Math.max(cubeRoot(room), Math.sqrt(room / shortest), room / (shortest * middle));
}
