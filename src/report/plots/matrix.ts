// A square of types, with a cell for each pair on both sides of the diagonal.
import { signedPercent } from "../cohorts/comparisons.js";
import { markup, type Content } from "../markup.js";
import { star, symbols, type Chart, type Key } from "./chart.js";
import { divergingColour, type EffectScale } from "./effect-scale.js";
import { linesOf } from "./readouts.js";
import { label, LEADING, MIDDLE, widestOf } from "./text.js";
import { FIXED, PAPER } from "./theme.js";

/** More types than these need a panel of the whole width. */
const MOST_IN_HALF = 20;

export interface Cell {
  readonly from: string;
  readonly to: string;
  /** A pair that was not tested has none. */
  readonly effectSize: number | undefined;
  readonly symbol?: Key | undefined;
  /** Follows the effect as text, and is drawn as a symbol where that has no room. */
  readonly isStarred?: boolean;
  /** Stands under the effect if there is room. */
  readonly word?: string | undefined;
  /** Lines for its read-out. */
  readonly details: string;
}

/** Of the text in cells. All have one size, or all go without. */
const [LARGEST_TEXT, SMALLEST_TEXT] = [12, 8];
/** Colours this near the purple end of the scale take light text. */
const DARK_END = 0.1;

const effectText = ({ effectSize, isStarred }: Cell): string =>
  effectSize === undefined ? "" : `${signedPercent(effectSize)}${isStarred ? "*" : ""}`;

function sizeThatFits(texts: readonly string[], side: number, lines: number): number {
  return Math.min(LARGEST_TEXT, (side - 4) / widestOf(texts, 1), (side - 3) / (LEADING * lines));
}

/** How a cell of this side is drawn round a centre. */
function painterOf(cells: readonly Cell[], { shareOf }: EffectScale, side: number) {
  const effects = cells.map(effectText);
  const withWords = sizeThatFits([...effects, ...cells.flatMap(({ word }) => word ?? [])], side, 2);
  const hasWords = withWords >= SMALLEST_TEXT + 1;
  const size = hasWords ? withWords : sizeThatFits(effects, side, cells.some(({ symbol }) => symbol) ? 2 : 1);
  const radius = Math.min(4.5, 0.27 * side);
  return (cell: Cell, x: number, y: number): Content => {
    const { effectSize, symbol, isStarred, word } = cell;
    const squareIn = (fill: string): Content =>
      markup`<rect x="${x - side / 2}" y="${y - side / 2}" width="${side}" height="${side}" fill="${fill}" stroke="${PAPER}"${side < 14 && markup` stroke-width="${side / 14}"`}/>`;
    if (effectSize === undefined)
      return [squareIn(PAPER), symbol && symbols([[x, y]], symbol, Math.min(radius, 0.16 * side))];
    const share = shareOf(effectSize);
    const ink = share < DARK_END ? FIXED.light : FIXED.dark;
    const square = squareIn(divergingColour(share));
    const symbolAt = (height: number, most = radius): Content =>
      symbol && markup`<g class="fixed">${symbols([[x, height]], symbol, Math.min(radius, most))}</g>`;
    if (size < SMALLEST_TEXT) return [square, symbolAt(y), isStarred && star(x, y, Math.min(6, 0.42 * side), ink)];
    const second = hasWords && word;
    const step = second || symbol ? (LEADING * size) / 2 : 0;
    return [
      square,
      label(x, y - step + MIDDLE * size, effectText(cell), { size, fill: ink }),
      second && label(x, y + step + MIDDLE * size, second, { size, fill: ink }),
      symbolAt(y + step, 0.38 * size),
    ];
  };
}

export function typeMatrix(
  types: readonly { type: string }[],
  cells: readonly Cell[],
  scale: EffectScale,
  chart: Omit<Chart, "x" | "y" | "draw" | "colourBar">,
): Chart {
  const count = types.length;
  const places = new Map(types.map(({ type }, k) => [type, k]));
  const placed = cells.flatMap((cell) => {
    const [from, to] = [places.get(cell.from)!, places.get(cell.to)!];
    const own = { cell, row: from, column: to };
    return from === to ? [own] : [own, { cell, row: to, column: from }];
  });
  return {
    ...chart,
    isMap: true,
    isWide: count > MOST_IN_HALF,
    x: {
      label: "",
      domain: [0, count],
      marks: types.map(({ type }, k) => [k + 0.5, type]),
    },
    y: { label: "", domain: [0, count], marks: types.map(({ type }, k) => [count - k - 0.5, type]) },
    colourBar: scale.bar,
    draw({ x, y, width }) {
      const paint = painterOf(cells, scale, width / count);
      return placed.map(({ cell, row, column }) => paint(cell, x(column + 0.5), y(count - row - 0.5)));
    },
    readouts: ({ x, y, width }) =>
      placed.map(({ cell: { from, to, effectSize, details }, row, column }) => ({
        x: x(column),
        y: y(count - row),
        width: width / count,
        height: width / count,
        text: linesOf(`${from} and ${to}`, effectSize !== undefined && `Effect: ${signedPercent(effectSize)}`, details),
        ...(effectSize !== undefined && { pair: [from, to] }),
      })),
  };
}
