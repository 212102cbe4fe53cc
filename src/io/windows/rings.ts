import { polygonContains } from "d3-polygon";
import { signedArea } from "../../geometry/polygon.js";
import { boxOf, type Position } from "../../geometry/window.js";
import type { Polygons } from "../tables/table.js";

/** Sorts loose rings into parts and holes by which lies inside which, however they wind. */
export function nestRings(rings: readonly Position[][]): Polygons {
  const parts: Polygons = [];
  const placed: { ring: Position[]; box: ReturnType<typeof boxOf>; part: Position[][] | undefined }[] = [];
  for (const { ring } of rings
    .map((each) => ({ ring: each, area: Math.abs(signedArea(each)) }))
    .sort((a, b) => b.area - a.area)) {
    const box = boxOf(ring);
    const around = placed.findLast((other) => {
      if (
        box.xmin < other.box.xmin ||
        box.xmax > other.box.xmax ||
        box.ymin < other.box.ymin ||
        box.ymax > other.box.ymax
      )
        return false;
      // A ring may touch the one round it, so a few of its vertices vote.
      const voters = ring.filter((_, index) => index % Math.ceil(ring.length / 7) === 0);
      return (
        voters.filter((vertex) => polygonContains(other.ring as [number, number][], vertex as [number, number]))
          .length >
        voters.length / 2
      );
    });
    if (around?.part) around.part.push(ring);
    else parts.push([ring]);
    placed.push({ ring, box, part: around?.part ? undefined : parts.at(-1) });
  }
  return parts;
}
