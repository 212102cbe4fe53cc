// Text in a figure: how wide it is, where it breaks, and how it is written. There is no font to ask, so a table stands in.
import { lazy } from "../../core/cache.js";
import { markup, type Content, type Markup } from "../markup.js";
import { BOLD_WIDTHS, REGULAR_WIDTHS } from "./letter-widths.js";
import { INK } from "./theme.js";

export const USUAL_SIZE = 12;
/** In sizes: the distance between lines, and from the middle of a line down to its baseline. */
export const LEADING = 1.2;
export const MIDDLE = 0.35;
/** The height of a line of the usual size. */
export const LINE = LEADING * USUAL_SIZE;
/** Of a letter that is not in the table, such as a Chinese one. */
const UNKNOWN_WIDTH = 1.05;

const tables = /* @__PURE__ */ lazy(() =>
  [REGULAR_WIDTHS, BOLD_WIDTHS].map(
    (widths) =>
      new Map(Object.entries(widths).flatMap(([width, letters]) => [...letters].map((each) => [each, +width / 100]))),
  ),
);

export function textWidth(text: string, size = USUAL_SIZE, isBold = false): number {
  const widths = tables()[Number(isBold)];
  let sum = 0;
  for (const letter of text.normalize("NFD")) sum += widths.get(letter) ?? (/\p{Mn}/u.test(letter) ? 0 : UNKNOWN_WIDTH);
  return size * sum;
}

export function widestOf(texts: readonly string[], size = USUAL_SIZE): number {
  return texts.reduce((most, text) => Math.max(most, textWidth(text, size)), 0);
}

/** The pieces between which a line may break. A number stays with its sign, its ×, its "p =" and a unit of length. */
export function wordsOf(text: string): string[] {
  return text
    .replace(/[ \t\r\n]+/g, " ")
    .split(/(?<=(?<!×|\b[pz] =) |–|\w[_/]|\w\w-(?=\D))(?! |= |(?<=\d )[µμnmck]?m\b)/);
}

/** Lines no wider than `room`. A word is cut only if it is wider than that by itself. */
export function wrap(text: string, room: number, size = USUAL_SIZE, isBold = false): string[] {
  const widthOf = (piece: string): number => textWidth(piece, size, isBold);
  const pieces = wordsOf(text).flatMap((word) =>
    widthOf(word.trimEnd()) > room + 1e-6 ? (word.match(/\P{M}\p{M}*/gu) ?? word) : word,
  );
  const lines: string[] = [];
  let used = Infinity;
  for (const piece of pieces) {
    if (used + widthOf(piece.trimEnd()) > room + 1e-6) {
      lines.push("");
      used = 0;
    }
    lines[lines.length - 1] += piece;
    used += widthOf(piece);
  }
  return lines.map((line) => line.trim()).filter((line) => line !== "");
}

export interface Lettering {
  anchor?: "start" | "middle" | "end";
  fill?: string;
  size?: number;
}

export function label(x: number, y: number, text: string, lettering: Lettering = {}): Markup {
  const { anchor = "middle", fill = INK, size = USUAL_SIZE } = lettering;
  return markup`<text x="${x}" y="${y}" text-anchor="${anchor}" fill="${fill}"${size !== USUAL_SIZE && markup` font-size="${size}"`}>${text}</text>`;
}

/** Lines one under another, with `y` at the middle of them all. */
export function paragraph(x: number, y: number, lines: readonly string[], lettering: Lettering = {}): Content {
  const { size = USUAL_SIZE } = lettering;
  return lines.map((line, k) =>
    label(x, y + size * (MIDDLE + LEADING * (k - (lines.length - 1) / 2)), line, lettering),
  );
}

/** What is drawn round the origin, moved to a place and turned anticlockwise. */
export function turned(x: number, y: number, degrees: number, content: Content): Markup {
  return markup`<g transform="translate(${x} ${y}) rotate(${-degrees})">${content}</g>`;
}
