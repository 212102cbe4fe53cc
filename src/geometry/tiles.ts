// Cuts a pattern into tiles of equal area, by halving its window again and again across the longer side. In space
// the cuts are upright, and each tile keeps the whole depth.
import { polygonContains } from "d3-polygon";
import { PpstatError } from "../core/errors.js";
import { readCoordinates } from "./coordinates.js";
import { estimateWindow, type WindowEstimate } from "./estimated-window.js";
import { takeRows } from "./marks.js";
import type { Pattern } from "./pattern.js";
import { signedArea, windowOfRings } from "./polygon.js";
import { heightOf, widthOf, withDepthOf, type Position, type Ring, type Window } from "./window.js";

type Axis = 0 | 1;

/** The line on which this coordinate has this value. */
interface Cut {
  readonly axis: Axis;
  readonly at: number;
}

/** By Green's theorem, along the parts of the edges that lie below the cut. */
function areaBelow(rings: readonly Ring[], { axis, at }: Cut): number {
  let area = 0;
  for (const ring of rings) {
    ring.forEach((from, k) => {
      const to = ring[(k + 1) % ring.length];
      const [near, far] = [Math.min(from[axis], to[axis]) - at, Math.max(from[axis], to[axis]) - at];
      const depth = far <= 0 ? (near + far) / 2 : near < 0 ? (near * near) / (2 * (near - far)) : 0;
      area += depth * (to[1 - axis] - from[1 - axis]);
    });
  }
  return Math.abs(area);
}

/** A cut is placed to this share of the side, and keeps as far from every vertex, so that no edge merely touches it. */
const CLEARANCE = 1e-6;

function cutOf(window: Window, share: number): Cut {
  const axis = widthOf(window) >= heightOf(window) ? 0 : 1;
  let [low, high] = axis === 0 ? [window.xmin, window.xmax] : [window.ymin, window.ymax];
  if (window.kind === "rectangle") return { axis, at: low + share * (high - low) };
  const [rings, clearance] = [window.parts.flat(), CLEARANCE * (high - low)];
  for (let left = 1; left > CLEARANCE; left /= 2) {
    const at = (low + high) / 2;
    if (areaBelow(rings, { axis, at }) < share * window.area) low = at;
    else high = at;
  }
  let at = high;
  for (const value of Float64Array.from(rings.flat(), (vertex) => vertex[axis]).sort())
    if (Math.abs(value - at) < clearance) at = value + clearance;
  return { axis, at };
}

/** The stretches of a ring that lie on one side, each from the cut and back to it. None if the ring does not cross. */
function stretchesOf(ring: Ring, { axis, at }: Cut, isKept: (vertex: Position) => boolean): Position[][] {
  const stretches: Position[][] = [];
  const start = ring.findIndex((vertex) => !isKept(vertex));
  for (let k = start; start >= 0 && k < start + ring.length; k++) {
    const [from, to] = [ring[k % ring.length], ring[(k + 1) % ring.length]];
    if (isKept(from) !== isKept(to)) {
      const along = from[1 - axis] + ((to[1 - axis] - from[1 - axis]) * (at - from[axis])) / (to[axis] - from[axis]);
      if (isKept(to)) stretches.push([]);
      stretches.at(-1)!.push(axis === 0 ? [at, along] : [along, at]);
    }
    if (isKept(to)) stretches.at(-1)!.push(to);
  }
  return stretches;
}

/** Along the cut the window's intervals do not overlap, so the stretch that ends kth goes on to the one that begins kth. */
function joined(stretches: readonly Position[][], { axis }: Cut): Ring[] {
  const inOrderOf = (end: 0 | -1): Position[][] =>
    stretches.toSorted((a, b) => a.at(end)![1 - axis] - b.at(end)![1 - axis]);
  const beginning = inOrderOf(0);
  const next = new Map(inOrderOf(-1).map((stretch, k) => [stretch, beginning[k]]));
  return stretches.flatMap((first) => {
    const loop: Position[][] = [];
    for (let stretch = first; next.has(stretch);) {
      loop.push(stretch);
      stretch = next.get(stretch)!;
      next.delete(loop.at(-1)!);
    }
    return loop.length > 0 ? [loop.flat()] : [];
  });
}

/** A hole may touch its shell at a vertex, so the middle of an edge stands for it. */
function holds(shell: Ring, [[x0, y0], [x1, y1]]: Ring): boolean {
  return polygonContains(shell as [number, number][], [(x0 + x1) / 2, (y0 + y1) / 2]);
}

function sideOf(window: Window, cut: Cut, isBelow: boolean): Window {
  const isKept = (vertex: Position): boolean => vertex[cut.axis] < cut.at === isBelow;
  const parts = window.parts.flatMap((rings) => {
    if (rings[0].every(isKept)) return [rings];
    const stretches = rings.flatMap((ring) => stretchesOf(ring, cut, isKept));
    const holes = rings.filter((ring) => ring.every(isKept));
    return joined(stretches, cut)
      .filter((shell) => signedArea(shell) > 0)
      .map((shell) => [shell, ...holes.filter((hole) => holds(shell, hole))]);
  });
  return windowOfRings(parts);
}

function tileOf({ x, y, z, marks }: Pattern, window: Window, rows: readonly number[]): Pattern {
  // A point on a slanting edge may miss the tile's box by a rounding error.
  const within = (values: Float64Array, least: number, most: number): Float64Array =>
    Float64Array.from(rows, (row) => Math.min(most, Math.max(least, values[row])));
  return {
    x: within(x, window.xmin, window.xmax),
    y: within(y, window.ymin, window.ymax),
    ...(z && { z: Float64Array.from(rows, (row) => z[row]) }),
    ...(marks && { marks: takeRows(marks, rows) }),
    n: rows.length,
    window,
    warnings: [],
  };
}

function drawnRound({ x, y }: Pattern, shape: WindowEstimate): Window | undefined {
  try {
    return estimateWindow(readCoordinates({ x, y }), shape);
  } catch (error) {
    if (error instanceof PpstatError) return undefined;
    throw error;
  }
}

/** How a pattern's window was drawn round its own points, if it was. Repeats that were dropped since may change it a little. */
function estimateBehind(source: Pattern): WindowEstimate | undefined {
  if (!source.warnings.some(({ code }) => code === "estimated-window")) return undefined;
  const shape = source.window.kind === "rectangle" ? "bbox" : "hull";
  return Math.abs((drawnRound(source, shape)?.area ?? 0) / source.window.area - 1) < 0.01 ? shape : undefined;
}

/**
 * The cuts depend on the window alone. Each point is in one tile, and some tiles may have none. If the window was drawn
 * round the points, so is each tile's, since such a window hugs clusters the more the smaller it is.
 */
export function tilesOf(source: Pattern, count: number): Pattern[] {
  function divide(window: Window, rows: number[], tiles: number): Pattern[] {
    if (tiles === 1) return [tileOf(source, window, rows)];
    const below = tiles >> 1;
    const cut = cutOf(window, below / tiles);
    const values = cut.axis === 0 ? source.x : source.y;
    return [true, false].flatMap((isBelow) =>
      divide(
        sideOf(window, cut, isBelow),
        rows.filter((row) => values[row] < cut.at === isBelow),
        isBelow ? below : tiles - below,
      ),
    );
  }
  const [tiles, shape] = [divide(source.window, [...source.x.keys()], count), estimateBehind(source)];
  return tiles.map((tile) => ({
    ...tile,
    window: withDepthOf(source.window, (shape && drawnRound(tile, shape)) ?? tile.window),
  }));
}
