// Checks that rings bound a region. They may touch at points, but may not cross or share a stretch of boundary.
import { orient2d } from "robust-predicates";
import { PpstatError } from "../core/errors.js";
import { figure } from "../core/words.js";
import type { Position, Ring } from "./window.js";

export interface NamedRing {
  name: string;
  vertices: Ring;
}

interface Edge {
  ring: NamedRing;
  part: number;
  isHole: boolean;
  index: number;
  from: Position;
  to: Position;
  bottom: number;
  top: number;
}

export function checkTopology(parts: readonly (readonly NamedRing[])[]): void {
  const edges = parts.flatMap((rings, part) => rings.flatMap((ring, index) => edgesOf(ring, part, index > 0)));
  edges.sort((a, b) => a.bottom - b.bottom);
  // Without crossings, the winding number beside a ring can change only where it touches something.
  const probes = new Set(edges.filter((edge) => edge.index === 0));
  let active: Edge[] = [];
  for (const edge of edges) {
    active = active.filter((other) => other.top >= edge.bottom);
    for (const other of active) if (touches(edge, other)) probes.add(edge).add(other);
    active.push(edge);
  }

  active = [];
  let next = 0;
  const samples = [...probes].map((edge) => ({ edge, at: pointOn(edge) })).sort((a, b) => a.at[1] - b.at[1]);
  for (const { edge, at } of samples) {
    while (next < edges.length && edges[next].bottom <= at[1]) active.push(edges[next++]);
    active = active.filter((other) => other.top > at[1]);
    checkWinding(edge, at, active);
  }
}

function edgesOf(ring: NamedRing, part: number, isHole: boolean): Edge[] {
  return ring.vertices.map((from, index) => {
    const to = ring.vertices[(index + 1) % ring.vertices.length];
    return { ring, part, isHole, index, from, to, bottom: Math.min(from[1], to[1]), top: Math.max(from[1], to[1]) };
  });
}

/** 1 if the point is left of the edge, −1 if right, and 0 if in line. */
function side({ from, to }: Edge, [x, y]: Position): number {
  return -Math.sign(orient2d(from[0], from[1], to[0], to[1], x, y));
}

/** Whether two edges meet other than as neighbours in a ring. Throws if they cross or overlap. */
function touches(a: Edge, b: Edge): boolean {
  if (overlap(a, b, 0) < 0) return false;
  const [start, end] = [side(a, b.from), side(a, b.to)];
  if (start === 0 && end === 0 && (overlap(a, b, 0) > 0 || overlap(a, b, 1) > 0)) refusePair(a, b, "runs along");
  const straddles = [start * end, side(b, a.from) * side(b, a.to)];
  if (straddles[0] < 0 && straddles[1] < 0) refusePair(a, b, "crosses");
  return straddles[0] <= 0 && straddles[1] <= 0 && a.to !== b.from && a.from !== b.to;
}

function overlap(a: Edge, b: Edge, axis: 0 | 1): number {
  const end = Math.min(Math.max(a.from[axis], a.to[axis]), Math.max(b.from[axis], b.to[axis]));
  return end - Math.max(Math.min(a.from[axis], a.to[axis]), Math.min(b.from[axis], b.to[axis]));
}

function place([x, y]: Position): string {
  return `(${figure(x, 10)}, ${figure(y, 10)})`;
}

function refusePair(a: Edge, b: Edge, relation: string): never {
  const remedy = a.ring === b.ring ? "List its vertices in order round the outline." : "Merge or separate the rings.";
  throw new PpstatError(
    "invalid-window",
    `In the window, ${a.ring.name} ${relation} ${a.ring === b.ring ? "itself" : b.ring.name} ` +
      `between ${place(a.from)} and ${place(a.to)}. ${remedy}`,
  );
}

/** At an irrational share of the way, where no other ring's vertex will be. */
function pointOn({ from, to }: Edge): Position {
  const share = Math.SQRT2 - 1;
  return [from[0] + share * (to[0] - from[0]), from[1] + share * (to[1] - from[1])];
}

/** Nothing may cover the ground just right of an edge, in its own part or in the whole window. */
function checkWinding(edge: Edge, at: Position, level: readonly Edge[]): void {
  const { from, to } = edge;
  // The ray runs rightwards from just above the point, so for some edges it starts on their inner side.
  let whole = (from[1] === to[1] ? to[0] > from[0] : to[1] < from[1]) ? -1 : 0;
  let own = whole;
  for (const other of level) {
    const direction = Math.sign(other.to[1] - other.from[1]);
    if (other === edge || side(other, at) !== direction) continue;
    whole += direction;
    if (other.part === edge.part) own += direction;
  }
  if (own === 0 && whole === 0) return;
  const problem =
    own === 0
      ? "overlaps another part. Merge the parts."
      : edge.isHole
        ? "lies outside its outer ring or inside another hole. Make it a part of its own, or remove it."
        : "crosses itself or a hole at a vertex. List its vertices in order round the outline.";
  throw new PpstatError("invalid-window", `In the window, near ${place(at)}, ${edge.ring.name} ${problem}`);
}
