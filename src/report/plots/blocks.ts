// What runs across a panel: its title, legend and caption.
import { markup, type Content } from "../markup.js";
import { line, symbols, type Frame, type Key } from "./chart.js";
import { mostLinesIn } from "./names.js";
import { label, LEADING, paragraph, textWidth, USUAL_SIZE, wrap, widestOf } from "./text.js";
import { MUTED } from "./theme.js";

export const MARGIN = 12;
/** Of the bar along the x axis that marks a stretch. */
export const STRETCH_HEIGHT = 5;
/** More entries than these are set smaller, and in columns. */
const MOST_FLOWING = 8;
const GAP = 10;

export interface Block {
  height: number;
  body: Content;
}

export function titleBlock(text: string, width: number, size = 14): Block {
  const lines = wrap(text, width - MARGIN - 6, size, true);
  const step = size + 3;
  const body = markup`<g font-size="${size}" font-weight="bold">${lines.map((each, k) => label(MARGIN, 4 + step * (k + 1), each, { anchor: "start" }))}</g>`;
  return { body, height: lines.length === 0 ? 0 : 8 + step * lines.length };
}

export function captionBlock(text: string, width: number, top: number): Block {
  const lines = wrap(text, width - MARGIN - 6, 11);
  const body = markup`<g font-size="11">${lines.map((each, k) => label(MARGIN, top + 11 + 15 * k, each, { anchor: "start", fill: MUTED }))}</g>`;
  return { body, height: 15 * lines.length };
}

interface Entry {
  readonly text: string;
  /** What stands before the text, given its left and its middle. */
  lead(x: number, y: number, size: number): Content;
}

/** Entries go left to right. A long one wraps. */
function listBlock(entries: readonly Entry[], indent: number, top: number, width: number): Block {
  const isLong = entries.length > MOST_FLOWING;
  const size = isLong ? 10 : USUAL_SIZE;
  const room = width - MARGIN - 4;
  const column = widestOf(
    entries.map(({ text }) => text),
    size,
  );
  let [x, y, rowHeight] = [0, top, 0];
  const body = entries.map(({ text, lead }) => {
    const own = indent + (isLong ? column : textWidth(text, size));
    if (x > 0 && x + own > room) [x, y, rowHeight] = [0, y + rowHeight, 0];
    const [left, lines] = [MARGIN + x, wrap(text, room - indent, size)];
    const height = LEADING * size * mostLinesIn([lines]);
    [x, rowHeight] = [x + own + GAP, Math.max(rowHeight, height + size / 5)];
    return [
      lead(left, y + (LEADING * size) / 2, size),
      paragraph(left + indent, y + height / 2, lines, { anchor: "start", size }),
    ];
  });
  return { body, height: entries.length === 0 ? 0 : y + rowHeight + 4 - top };
}

function swatchOf(key: Key, x: number, y: number, length: number): Content {
  if (key.shape === "dot") return symbols([[x + length / 2, y]], key, 3.5);
  if (key.shape === "line" || key.shape === "dashed")
    return line({ x: Number, y: Number } as unknown as Frame, [x, x + length], [y, y], key);
  const thickness = key.shape === "bar" ? STRETCH_HEIGHT : 10;
  return markup`<rect x="${x}" y="${y - thickness / 2}" width="${length}" height="${thickness}" fill="${key.colour}"/>`;
}

export function legendBlock(keys: readonly Key[], top: number, width: number): Block {
  const length = keys.every(({ shape }) => shape === "dot" || shape === "area") ? 10 : 24;
  const entries = keys.map((key): Entry => ({ text: key.label, lead: (x, y) => swatchOf(key, x, y, length) }));
  return listBlock(entries, length + 5, top, width);
}

/** Says which name each number from 1 stands for. */
export function numberedBlock(names: readonly string[], top: number, width: number): Block {
  const digits = textWidth(String(names.length));
  const entries = names.map((text, k): Entry => ({
    text,
    lead: (x, y, size) => paragraph(x + digits, y, [String(k + 1)], { anchor: "end", size, fill: MUTED }),
  }));
  return listBlock(entries, digits + 5, top, width);
}
