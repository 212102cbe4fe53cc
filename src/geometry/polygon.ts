import { polygonArea } from "d3-polygon";
import { PpstatError } from "../core/errors.js";
import { counted, quoted } from "../core/words.js";
import { acceptWindow } from "./limits.js";
import { checkTopology, type NamedRing } from "./topology.js";
import { boxOf, checkBox, rectangle, type Box, type Position, type Ring, type Window } from "./window.js";

type RingCoordinates = readonly (readonly number[])[];

export type PolygonGeometry =
  | { readonly type: "Polygon"; readonly coordinates: readonly RingCoordinates[] }
  | { readonly type: "MultiPolygon"; readonly coordinates: readonly (readonly RingCoordinates[])[] };

export const MOST_VERTICES = 500_000;

/**
 * A window from a GeoJSON Polygon or MultiPolygon in planar units. Rings may wind either way and need not be closed. A
 * polygon that is an upright rectangle becomes one.
 *
 * @example
 * const triangle = polygon({ type: "Polygon", coordinates: [[[0, 0], [4, 0], [0, 3]]] });
 */
export function polygon(geometry: PolygonGeometry): Window {
  const parts = readParts(geometry);
  const rings = parts.map((part) => part.map((ring) => ring.vertices));
  checkBox(boxOf(rings.flat(2)));
  checkTopology(parts);
  return windowOfRings(rings);
}

/** From plain data: a rectangle's four numbers, a GeoJSON geometry, or the parts of a window. */
export function windowOfData(given: object): Window {
  if (Array.isArray(given)) return acceptWindow(given);
  return polygon(("parts" in given ? { type: "MultiPolygon", coordinates: given.parts } : given) as PolygonGeometry);
}

/** For rings that are known to bound a region, and to wind as a window's do. */
export function windowOfRings(rings: Window["parts"]): Window {
  const box = boxOf(rings.flat(2));
  if (rings.length === 1 && rings[0].length === 1 && followsBox(rings[0][0], box)) {
    return rectangle(box.xmin, box.ymin, box.xmax, box.ymax);
  }
  const area = rings.flat().reduce((sum, ring) => sum + signedArea(ring), 0);
  return Object.freeze({ kind: "polygon", ...box, area, parts: rings });
}

/** By halving a right angle with square roots, which every engine rounds alike. It gives 256 sides. */
const HALVINGS = 6;

/**
 * A round plot, as a polygon whose sides touch the circle. Its area is 0.005% too large.
 *
 * @example
 * const plot = disc(0, 0, 25);
 */
export function disc(x: number, y: number, radius: number): Window {
  if (![x, y, radius].every(Number.isFinite) || !(radius > 0))
    refuse(`A disc needs its centre's x and y and a radius above 0, not ${quoted([x, y, radius])}.`);
  // prettier-ignore
  let directions: Position[] = [[1, 0], [0, 1], [-1, 0], [0, -1]];
  for (let round = 0; round < HALVINGS; round++) {
    directions = directions.flatMap(([u, v], k): Position[] => {
      const [nextU, nextV] = directions[(k + 1) % directions.length];
      const length = Math.sqrt((u + nextU) * (u + nextU) + (v + nextV) * (v + nextV));
      return [
        [u, v],
        [(u + nextU) / length, (v + nextV) / length],
      ];
    });
  }
  const reach = (radius * (1 + 1e-12)) / Math.sqrt((1 + directions[1][0]) / 2);
  return polygon({ type: "Polygon", coordinates: [directions.map(([u, v]) => [x + reach * u, y + reach * v])] });
}

/** Positive for an anticlockwise ring. It is measured from the first vertex, so that large offsets cancel first. */
export function signedArea(ring: Ring): number {
  const [x0, y0] = ring[0];
  return -polygonArea(ring.map(([x, y]) => [x - x0, y - y0]));
}

function followsBox(ring: Ring, box: Box): boolean {
  return ring.every(([x, y], index) => {
    const [nextX, nextY] = ring[(index + 1) % ring.length];
    return (x === nextX && (x === box.xmin || x === box.xmax)) || (y === nextY && (y === box.ymin || y === box.ymax));
  });
}

function refuse(message: string): never {
  throw new PpstatError("invalid-window", message);
}

function readParts(geometry: PolygonGeometry | undefined): NamedRing[][] {
  if (geometry?.type !== "Polygon" && geometry?.type !== "MultiPolygon") {
    const given = (geometry as { type?: unknown } | undefined)?.type ?? geometry;
    refuse(`A window must be a GeoJSON geometry of type "Polygon" or "MultiPolygon", not ${quoted(given)}.`);
  }
  const parts: unknown = geometry.type === "Polygon" ? [geometry.coordinates] : geometry.coordinates;
  if (!isFilledList(parts) || !parts.every(isFilledList)) {
    refuse("The window's coordinates must be a list of rings, each a list of [x, y] vertices.");
  }
  const vertices = parts.flat().reduce<number>((sum, ring) => sum + (Array.isArray(ring) ? ring.length : 0), 0);
  if (vertices > MOST_VERTICES) {
    refuse(`The window has ${counted(vertices, "vertex", "vertices")}; the limit is 500,000. Simplify its outline.`);
  }
  return parts.map((rings, part) =>
    rings.map((ring, index) => {
      const name = `${index === 0 ? "the outer ring" : `hole ${index}`}${parts.length > 1 ? ` of part ${part + 1}` : ""}`;
      const read = readRing(ring, name);
      return { name, vertices: signedArea(read) > 0 === (index === 0) ? read : read.reverse() };
    }),
  );
}

function isFilledList(value: unknown): value is unknown[] {
  return Array.isArray(value) && value.length > 0;
}

function readRing(ring: unknown, name: string): Position[] {
  if (!Array.isArray(ring)) refuse(`In the window, ${name} must be a list of [x, y] vertices, not ${quoted(ring)}.`);
  const vertices = Array.from(ring, (vertex: unknown, index): Position => {
    if (Array.isArray(vertex) && Number.isFinite(vertex[0]) && Number.isFinite(vertex[1]))
      return [vertex[0], vertex[1]];
    return refuse(`In the window, vertex ${index + 1} of ${name} is ${quoted(vertex)}. Give two finite numbers.`);
  });
  const distinct = vertices.filter(([x, y], index) => {
    const [nextX, nextY] = vertices[(index + 1) % vertices.length];
    return x !== nextX || y !== nextY;
  });
  if (distinct.length < 3) refuse(`In the window, ${name} encloses nothing. A ring needs three different vertices.`);
  return distinct;
}
