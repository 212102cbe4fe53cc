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

const PADDED_QUOTE = / +(?="(?:[^"\n]|"")*" *([^]|$))/y;

/** Where a field begins: after its spaces if they lead to a quoted text that fills it, as in `1, "a, b", 2`. */
function pastPadding(text: string, at: number, delimiter: string): number {
  if (text[at] !== " ") return at;
  PADDED_QUOTE.lastIndex = at;
  const [spaces, next] = PADDED_QUOTE.exec(text) ?? [];
  return spaces && [delimiter, "\n", ""].includes(next!) ? at + spaces.length : at;
}

/** Papa Parse reads on past a quote that closes too early, as in `"Old Mill" north`. This takes such quotes as text. */
function splitLeniently(text: string, delimiter: string, isLast: boolean): Split {
  const split: Split = { rows: [], end: 0 };
  const isEnd = (at: number): boolean => at >= text.length || text[at] === delimiter || text[at] === "\n";
  for (let at = 0, cells: string[] = []; at <= text.length; at++) {
    at = pastPadding(text, at, delimiter);
    let close = text[at] === '"' ? text.indexOf('"', at + 1) : at;
    while (close > at && text[close + 1] === '"') close = text.indexOf('"', close + 2);
    if (close < 0) return split;
    let end = close + 1;
    while (text[end] === " ") end++;
    const isQuoted = close > at && isEnd(end);
    if (!isQuoted) for (end = at; !isEnd(end);) end++;
    if (end >= text.length && !isLast) return split;
    cells.push(isQuoted ? text.slice(at + 1, close).replaceAll('""', '"') : text.slice(at, end));
    at = end;
    if (text[at] === delimiter) continue;
    split.rows.push(cells);
    split.end = Math.min(text.length, at + 1);
    cells = [];
  }
  return split;
}

function splitQuoted(text: string, delimiter: string, isLast: boolean): Split {
  // Papa Parse does not see a quote that comes after a space.
  if (text.includes('"') && text.includes(`${delimiter} "`)) return splitLeniently(text, delimiter, isLast);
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
