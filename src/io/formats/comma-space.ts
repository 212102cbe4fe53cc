// Fields that are separated by a comma and a space, where a comma with no space may be part of a number: `1,5, 2,25`.
import { isBlank, numbersIn, type Row } from "./header.js";

/** The number of columns, if the header has a space after each of its commas. `rows` are those of `text`. */
export function spacedWidth(rows: readonly Row[], text: string): number | undefined {
  const firstData = rows.findIndex(({ cells }) => numbersIn(cells) >= 2);
  const header = rows.slice(0, Math.max(0, firstData)).findLast(({ cells }) => !isBlank(cells));
  if (!header || header.cells.length < 2) return undefined;
  const line = text.split("\n", header.place)[header.place - 1];
  return /,\S/.test(line.replace(/"[^"]*"/g, '""')) ? undefined : header.cells.length;
}

/** Joins numbers that were cut at a comma, if the row has too many fields and that makes them right. */
export function withNumbersRejoined(cells: string[], width: number | undefined): string[] {
  if (width === undefined || cells.length <= width) return cells;
  const joined: string[] = [];
  for (const cell of cells) {
    if (/^\d/.test(cell) && /\d$/.test(joined.at(-1) ?? "")) joined[joined.length - 1] += `,${cell}`;
    else joined.push(cell);
  }
  return joined.length === width ? joined : cells;
}
