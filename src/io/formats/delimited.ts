// CSV, TSV and tables separated by spaces.
import Papa from "papaparse";
import type { Warning } from "../../core/errors.js";
import { counted } from "../../core/words.js";
import type { Text } from "../decode.js";
import type { ReadSettings } from "../options.js";
import { badFile, LIMITS, SAMPLE_ROWS, type Table } from "../table.js";
import { commonest, findHeading, isBlank, isComment, numbersIn, type Row } from "./header.js";

/** In order of preference, because a comma or a space may also be part of a number. */
const DELIMITERS = { tab: "\t", semicolon: ";", pipe: "|", comma: ",", space: " " };

type Visit = (cells: string[], line: number) => void;

function unclosedQuote(line: number): Error {
  return badFile(`A quoted field near line ${line} is not closed properly. Close it, and double any quote inside it.`);
}

/** Visits the whole rows of some text, and returns what is left of it and the line on which that starts. */
function splitRows(
  text: string,
  delimiter: string,
  line: number,
  isLast: boolean,
  visit: Visit,
): [rest: string, line: number] {
  if (delimiter === " ") {
    const lines = text.split("\n");
    const rest = isLast ? "" : (lines.pop() ?? "");
    for (const each of lines) visit(each.match(/"[^"]*"|[^ \t]+/g) ?? [], line++);
    return [rest, line];
  }
  const { data, errors, meta } = new Papa.Parser({ delimiter, newline: "\n" }).parse(
    text,
    0,
    !isLast,
  ) as Papa.ParseResult<string[]>;
  const firstBroken = errors[0]?.row ?? -1;
  const hasQuotes = text.includes('"');
  data.forEach((cells, index) => {
    const extraLines = hasQuotes
      ? cells.reduce((sum, cell) => sum + (cell.includes("\n") ? cell.split("\n").length - 1 : 0), 0)
      : 0;
    // A stray quote swallows the rows after it, which must never pass unseen.
    if (firstBroken >= 0 && (extraLines > 0 || isLast) && errors.some(({ row }) => row === index))
      throw unclosedQuote(line);
    visit(cells, line);
    line += 1 + extraLines;
  });
  return [text.slice(meta.cursor), line];
}

function scanRows(text: Text, delimiter: string, visit: Visit): void {
  let [rest, line] = ["", 1];
  for (const piece of text.pieces()) {
    [rest, line] = splitRows(rest + piece, delimiter, line, false, visit);
    if (rest.length > LIMITS.rowBytes) throw unclosedQuote(line);
  }
  splitRows(rest, delimiter, line, true, visit);
}

function firstRows(start: string, delimiter: string, skip: number): Row[] {
  const rows: Row[] = [];
  try {
    splitRows(start, delimiter, 1, true, (cells, place) => void (place > skip && rows.push({ cells, place })));
  } catch {
    // The wrong delimiter, or the cut at the sample's end, breaks quotes. The full scan reports real damage.
  }
  return rows;
}

/** How many rows have the usual number of fields and two numbers, and then how much of them is numbers. */
function fitOf(rows: readonly Row[]): number {
  const numeric = rows.filter(({ cells }) => numbersIn(cells) >= 2);
  const width = commonest(numeric.map(({ cells }) => cells.length));
  const regular = numeric.filter(({ cells }) => cells.length === width);
  const numbers = regular.reduce((sum, { cells }) => sum + numbersIn(cells), 0);
  return regular.length === 0 ? 0 : regular.length + numbers / (width * regular.length) / 2;
}

function detectDelimiter(start: string, skip: number): string {
  const declared = /^"?sep=(.)/.exec(start)?.[1];
  if (declared) return declared;
  const fits = Object.values(DELIMITERS).map((delimiter) => ({
    delimiter,
    fit: fitOf(firstRows(start, delimiter, skip)),
  }));
  const best = fits.reduce((a, b) => (b.fit > a.fit ? b : a));
  // Tabs, semicolons and bars are never part of a number, so they win even with a few irregular rows.
  return (
    fits.slice(0, 3).find(({ fit }) => fit > 0 && fit >= 0.7 * best.fit)?.delimiter ??
    (best.fit > 0 ? best.delimiter : ",")
  );
}

export function readDelimited(text: Text, settings: ReadSettings): Table {
  const { skip = 0 } = settings;
  let start = "";
  for (const piece of text.pieces())
    if ((start += piece).split("\n").length > skip + 2 * SAMPLE_ROWS || start.length > LIMITS.rowBytes) break;
  start = start.split("\n", skip + 2 * SAMPLE_ROWS).join("\n");
  const delimiter = settings.delimiter === "auto" ? detectDelimiter(start, skip) : DELIMITERS[settings.delimiter];
  const rows = firstRows(start, delimiter, skip);
  if (rows.length === 0) scanRows(text, delimiter, () => {});
  const { columns, hasHeader, firstPlace, hasComments } = findHeading(rows, settings, delimiter === " ");
  const warnings: Warning[] = [];
  return {
    format: `text, ${Object.entries(DELIMITERS).find(([, each]) => each === delimiter)?.[0] ?? delimiter}-separated`,
    encoding: text.encoding,
    columns,
    hasHeader,
    sample: rows
      .filter(({ cells, place }) => place >= firstPlace && !isBlank(cells) && !(hasComments && isComment(cells)))
      .map(({ cells }) => cells),
    prefersDecimalComma: delimiter === ";",
    needsFullRows: delimiter === " ",
    placeName: "line",
    warnings,
    scan(visit) {
      const likeData: number[] = [];
      scanRows(text, delimiter, (cells, line) => {
        if (line < firstPlace) return;
        // Only these characters, or a blank, can begin a comment, and testing for them first is much quicker.
        const first = cells[0]?.charCodeAt(0);
        if (!hasComments || (first > 37 && first !== 47) || !isComment(cells)) visit(cells, line);
        else if (cells.length === columns.length && numbersIn(cells) >= 2) likeData.push(line);
      });
      const message = `${counted(likeData.length, "line")} with numbers began with a comment sign and ${likeData.length === 1 ? "was" : "were"} skipped, first line ${likeData[0]}.`;
      warnings.splice(0, Infinity, ...(likeData.length > 0 ? [{ code: "commented-rows" as const, message }] : []));
    },
  };
}
