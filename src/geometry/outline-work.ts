// Roughly how many seconds the kernels spend on a window's outline. Like every estimate of work, these err on the long side.
import { edgeCountOf, heightOf, perimeterOf, widthOf, type Window } from "./window.js";

interface Outline {
  readonly edges: number;
  readonly rings: number;
  readonly perimeter: number;
  /** How often a line through the window crosses its boundary, by Crofton's formula. */
  readonly crossingsOfLine: number;
}

const outlines = /* @__PURE__ */ new WeakMap<Window, Outline>();

function outlineOf(window: Window): Outline {
  let outline = outlines.get(window);
  if (outline) return outline;
  const perimeter = perimeterOf(window);
  outline = {
    edges: edgeCountOf(window),
    rings: window.parts.flat().length,
    perimeter,
    crossingsOfLine: Math.max(2, perimeter / (widthOf(window) + heightOf(window))),
  };
  outlines.set(window, outline);
  return outline;
}

/** As in assembly/distances/circle-weights.ts. */
const FEW_EDGES = 12;

/** A search of the tree of edges looks at all of them, or at about the root of their number times the number that it finds. */
function edgesSearched(edges: number, found: number): number {
  return Math.min(edges, 3 * Math.sqrt(edges * found));
}

/** For one point's distance to the boundary. */
export function secondsForClearance(window: Window): number {
  return window.kind === "rectangle" ? 2e-9 : 3e-8 * Math.log2(outlineOf(window).edges);
}

/** For the isotropic weights of one point's circles, out to `reach`. */
export function secondsForCircles(window: Window, circles: number, reach: number): number {
  const { edges, rings, perimeter } = outlineOf(window);
  const shareInReach = Math.min(1, (Math.PI * reach * reach) / window.area);
  if (edges <= FEW_EDGES) return 3e-9 * circles * edges * shareInReach;
  // Poincaré's formula: a circle of radius r that is dropped on the window crosses its outline about 2 r P / A times.
  const shareNear = (Math.min(reach, Math.sqrt(window.area) / 2) * perimeter) / window.area;
  const crossings = circles * shareNear;
  const searched = edgesSearched(edges * shareInReach, crossings) + 4 * rings * shareInReach;
  return Math.min(1, shareNear) * (5e-7 + 6e-9 * circles) + 2e-9 * crossings + 6e-9 * searched;
}

/** The same for spheres. A prism's come from 32 circles, as in assembly/space/prism-weights.ts. */
export function secondsForSpheres(window: Window, spheres: number, reach: number): number {
  const shareNear = Math.min(1, (reach * outlineOf(window).perimeter) / window.area);
  if (window.kind === "rectangle") return 1e-7 + (5e-9 + 3e-8 * shareNear) * spheres;
  return secondsForCircles(window, 32, reach) + shareNear * 3e-7 + (5e-9 + 5e-8 * shareNear) * spheres;
}

/** For the areas of one point's discs, at 32 radii to each doubling. */
export function secondsForDiscs(window: Window): number {
  const { edges, rings, perimeter } = outlineOf(window);
  if (window.kind === "rectangle") return 7e-7;
  const crossings = 80 * (perimeter / Math.sqrt(window.area));
  return (
    5e-7 + 3e-9 * crossings + 8e-9 * Math.min(edges, crossings) + 3e-9 * edgesSearched(edges, crossings) + 1e-8 * rings
  );
}

/** For a table of the area that the window shares with its shifts, which is made once on each thread. */
export function secondsForOverlaps(window: Window, directions: number): number {
  if (window.kind === "rectangle") return 0;
  const { edges, crossingsOfLine } = outlineOf(window);
  return directions * edges * 1e-7 * crossingsOfLine;
}
