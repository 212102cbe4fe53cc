// From polygons as people draw and export them to a valid window.
import type { Warning } from "../../core/errors.js";
import { counted, figure } from "../../core/words.js";
import { polygon, signedArea } from "../../geometry/polygon.js";
import type { Position, Window } from "../../geometry/window.js";
import { orBadFile, type Polygons } from "../tables/table.js";

type Clipped = [number, number][][][];

/** A loop that holds less than this share of its ring's area is a slip of the hand. */
const SMALL_LOOP = 0.01;

function attempt(coordinates: Polygons): Window | undefined {
  try {
    return polygon({ type: "MultiPolygon", coordinates });
  } catch {
    return undefined;
  }
}

const isSame = (a: Position, b: Position): boolean => a[0] === b[0] && a[1] === b[1];

function turnsBack(a: Position, b: Position, c: Position): boolean {
  const [ux, uy, vx, vy] = [b[0] - a[0], b[1] - a[1], c[0] - b[0], c[1] - b[1]];
  return Math.abs(ux * vy - uy * vx) < -1e-9 * (ux * vx + uy * vy);
}

/** The ring without the vertices at which it turns straight back, which go into `tips`. */
function withoutSpikes(ring: readonly Position[], tips: Position[]): Position[] {
  let kept: Position[] = [];
  // The second round starts from the middle, to see the spikes at the seam.
  for (
    let round = 0, source = ring;
    round < 2;
    round++, source = [...kept.slice(kept.length >> 1), ...kept.slice(0, kept.length >> 1)]
  ) {
    kept = [];
    for (const vertex of source) {
      while (kept.length > 1 && turnsBack(kept[kept.length - 2], kept[kept.length - 1], vertex)) tips.push(kept.pop()!);
      if (kept.length === 0 || !isSame(kept[kept.length - 1], vertex)) kept.push(vertex);
    }
  }
  return kept;
}

/** The same ring if it is valid, or beyond mending. */
async function repairedRing(ring: Position[], warnings: Warning[]): Promise<Position[]> {
  const isListed =
    Array.isArray(ring) && ring.every((vertex) => Array.isArray(vertex) && Number.isFinite(vertex[0] + vertex[1]));
  if (!isListed || attempt([[ring]])) return ring;
  const tips: Position[] = [];
  let mended = withoutSpikes(ring, tips);
  const done =
    tips.length > 0
      ? [
          `${counted(tips.length, "spike was", "spikes were")} removed, first at (${tips[0]
            .slice(0, 2)
            .map((each) => figure(each, 8))
            .join(", ")})`,
        ]
      : [];
  if (mended.length < 3) return ring;
  if (!attempt([[mended]])) {
    const { union } = await import("polyclip-ts");
    const pieces = (await orBadFile("as a polygon", () => union([[mended]] as Clipped))).flat();
    const [main, ...loops] = pieces
      .map((piece) => ({ piece, area: Math.abs(signedArea(piece)) }))
      .sort((a, b) => b.area - a.area);
    const lost =
      main && loops.reduce((sum, { area }) => sum + area, Math.abs(main.area - Math.abs(signedArea(mended))));
    if (!main || lost > 2 * SMALL_LOOP * main.area) return ring;
    mended = main.piece;
    done.push("a small loop where the line overshoots and crosses itself was cut off");
  }
  warnings.push({ code: "repaired-window", message: `In the window's outline, ${done.join(", and ")}.` });
  return mended;
}

/** Neighbouring plots share edges, which the parts of a window may not, so they are merged. Repairs are in its warnings. */
export async function windowOfPolygons(polygons: Polygons): Promise<Window> {
  const asGiven = attempt(polygons);
  if (asGiven) return asGiven;
  const warnings: Warning[] = [];
  const parts: Polygons = [];
  for (const rings of polygons)
    parts.push(Array.isArray(rings) ? await Promise.all(rings.map((ring) => repairedRing(ring, warnings))) : rings);
  let window = attempt(parts);
  if (!window) {
    // Merging would also mend a badly crossed ring, silently, so each part must first be valid alone.
    const valid = parts.map((coordinates) => polygon({ type: "Polygon", coordinates }).parts as Clipped);
    const { union } = await import("polyclip-ts");
    window = polygon({
      type: "MultiPolygon",
      coordinates: await orBadFile("as a set of polygons", () => union(valid.flat())),
    });
  }
  return withWarnings(window, warnings);
}

export function withWarnings(window: Window, warnings: readonly Warning[]): Window {
  return warnings.length === 0
    ? window
    : Object.freeze({ ...window, warnings: [...(window.warnings ?? []), ...warnings] });
}
