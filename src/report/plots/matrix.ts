// A square of types, with a cell for each pair on both sides of the diagonal.
import { interpolatePuOr } from "d3-scale-chromatic";
import { markup, type Content } from "../markup.js";
import type { Chart } from "./chart.js";

const LONGEST_NAME = 18;
/** More types than these need a panel of the whole width, and more than those cannot all be named even there. */
const [MOST_IN_HALF, MOST_NAMED] = [20, 60];

/** Types often differ only in their endings, so the middle goes. */
export function shortened(text: string, longest = LONGEST_NAME): string {
  const letters = [...text];
  const end = longest >> 1;
  return letters.length > longest
    ? [...letters.slice(0, longest - end - 1), "…", ...letters.slice(-end)].join("")
    : text;
}

export const divergingColour = (share: number): string => interpolatePuOr(0.15 + 0.7 * share);

export interface Cell {
  readonly from: string;
  readonly to: string;
  readonly fill: string;
  /** What stands on it, given its centre and its side. */
  draw(x: number, y: number, side: number): Content;
}

export function typeMatrix(
  types: readonly { type: string }[],
  cells: readonly Cell[],
  chart: Omit<Chart, "x" | "y" | "draw">,
): Chart {
  const count = types.length;
  const places = new Map(types.map(({ type }, k) => [type, k]));
  const labelled = (place: (k: number) => number): (readonly [number, string])[] =>
    types
      .map(({ type }, k) => [place(k), shortened(type)] as const)
      .filter((_, k) => k % Math.ceil(count / MOST_NAMED) === 0);
  return {
    ...chart,
    isMap: true,
    isWide: count > MOST_IN_HALF,
    x: { label: "", domain: [0, count], marks: labelled((k) => k + 0.5), isSlanted: true },
    y: { label: "", domain: [0, count], marks: labelled((k) => count - k - 0.5) },
    draw({ x, y }) {
      const side = x(1) - x(0);
      const drawn = ({ fill, draw }: Cell, across: string, down: string): Content => {
        const [left, top] = [x(places.get(across)!), y(count - places.get(down)!)];
        const square = markup`<rect x="${left}" y="${top}" width="${side}" height="${side}" fill="${fill}" stroke="#fff"/>`;
        return [square, draw(left + side / 2, top + side / 2, side)];
      };
      return cells.map((cell) => [
        drawn(cell, cell.from, cell.to),
        cell.from !== cell.to && drawn(cell, cell.to, cell.from),
      ]);
    },
  };
}
