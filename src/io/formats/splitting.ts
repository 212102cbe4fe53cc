// Cuts delimited text into rows and fields.
import Papa from "papaparse";
import type { Text } from "./decode.js";
import { badFile, LIMITS } from "../tables/table.js";

/** `extraLines` is the number of line breaks within the row's quoted fields. */
type Visit = (cells: string[], line: number, extraLines: number) => void;

function unclosedQuote(line: number): Error {
  return badFile(`A quoted field near line ${line} is not closed properly. Close it, and double any quote inside it.`);
}

interface Split {
  rows: string[][];
  /** Where the first row that is not whole begins. */
  end: number;
}

const isPadding = (character: string, delimiter: string): boolean =>
  character === " " || (character === "\t" && delimiter !== "\t");

/** A quote after a space may be a stray one, so its partner is sought no further away than this. */
const LONGEST_PADDED_FIELD = 1 << 16;

function closingQuote(text: string, opening: number): number {
  let close = text.indexOf('"', opening + 1);
  while (close >= 0 && text[close + 1] === '"') close = text.indexOf('"', close + 2);
  return close;
}

/**
 * Papa Parse reads on past a quote that closes too early, as in `"Old Mill" north`. This takes such quotes as text. It
 * also sees a quoted field after padding, as in `1, "a, b", 2`.
 */
function splitLeniently(text: string, delimiter: string, isLast: boolean): Split {
  const split: Split = { rows: [], end: 0 };
  const isEnd = (at: number): boolean => at >= text.length || text[at] === delimiter || text[at] === "\n";
  const pastPadding = (at: number): number => {
    while (isPadding(text[at], delimiter)) at++;
    return at;
  };
  for (let at = 0, cells: string[] = []; at <= text.length; at++) {
    const open = pastPadding(at);
    const close = text[open] === '"' ? closingQuote(text, open) : open;
    if (close < 0 && (open === at || (!isLast && text.length - open < LONGEST_PADDED_FIELD))) return split;
    // A padded quote that stands alone in its field is a ditto mark, unless its partner is in the same line.
    const isStray =
      open > at && (close - open > LONGEST_PADDED_FIELD || (isEnd(open + 1) && text.slice(open, close).includes("\n")));
    const isQuoted = close > open && !isStray && isEnd(pastPadding(close + 1));
    let end = isQuoted ? pastPadding(close + 1) : at;
    while (!isEnd(end)) end++;
    if (end >= text.length && !isLast) return split;
    cells.push(isQuoted ? text.slice(open + 1, close).replaceAll('""', '"') : text.slice(at, end));
    at = end;
    if (text[at] === delimiter) continue;
    split.rows.push(cells);
    split.end = Math.min(text.length, at + 1);
    cells = [];
  }
  return split;
}

function hasPaddedQuote(text: string, delimiter: string): boolean {
  for (const { index } of text.matchAll(/[ \t]"/g)) {
    let before = index;
    while (isPadding(text[before], delimiter)) before--;
    if (before < index && (before < 0 || text[before] === delimiter || text[before] === "\n")) return true;
  }
  return false;
}

function splitQuoted(text: string, delimiter: string, isLast: boolean): Split {
  // Papa Parse does not see a quote that comes after a space.
  if (text.includes('"') && hasPaddedQuote(text, delimiter)) return splitLeniently(text, delimiter, isLast);
  const parser = new Papa.Parser({ delimiter, newline: "\n" });
  const { data, errors, meta } = parser.parse(text, 0, !isLast) as Papa.ParseResult<string[]>;
  return errors.length > 0
    ? splitLeniently(text, delimiter, isLast)
    : { rows: data, end: isLast ? text.length : meta.cursor };
}

/** R writes a geometry as c(x, y) without quotes, which cuts it in two. */
function joinVectors(cells: readonly string[]): string[] {
  const joined: string[] = [];
  for (const cell of cells) {
    if (/^\s*c\([-+\d][^()]*$/.test(joined.at(-1) ?? "")) joined[joined.length - 1] += `,${cell}`;
    else joined.push(cell);
  }
  return joined;
}

/** Visits the whole rows of some text, and returns what is left of it and the line on which that starts. */
export function splitRows(
  text: string,
  delimiter: string,
  line: number,
  isLast: boolean,
  visit: Visit,
): [rest: string, line: number] {
  if (delimiter === " ") {
    const lines = text.split("\n");
    const rest = isLast ? "" : (lines.pop() ?? "");
    for (const each of lines) visit(each.match(/"[^"]*"|c\([^()]*\)|[^ \t]+/g) ?? [], line++, 0);
    return [rest, line];
  }
  const { rows, end } = splitQuoted(text, delimiter, isLast);
  const [hasQuotes, hasVectors] = [text.includes('"'), delimiter === "," && text.includes("c(")];
  for (let cells of rows) {
    const extraLines = hasQuotes
      ? cells.reduce((sum, cell) => sum + (cell.includes("\n") ? cell.split("\n").length - 1 : 0), 0)
      : 0;
    // A spreadsheet that took a whole line for one field saves it in quotes.
    if (
      hasQuotes &&
      cells.length === 1 &&
      extraLines === 0 &&
      cells[0].includes(delimiter) &&
      !/^[\w =;]+\(.*\)$/.test(cells[0])
    ) {
      const inner = splitLeniently(cells[0], delimiter, true).rows;
      if (inner.length === 1) [cells] = inner;
    }
    visit(hasVectors ? joinVectors(cells) : cells, line, extraLines);
    line += 1 + extraLines;
  }
  if (isLast && end < text.length) throw unclosedQuote(line);
  return [text.slice(end), line];
}

export function scanRows(text: Text, delimiter: string, visit: Visit): void {
  let [rest, line] = ["", 1];
  for (const piece of text.pieces()) {
    [rest, line] = splitRows(rest + piece, delimiter, line, false, visit);
    if (rest.length > LIMITS.rowBytes) throw unclosedQuote(line);
  }
  splitRows(rest, delimiter, line, true, visit);
}
