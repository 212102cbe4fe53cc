// CSV, TSV and tables separated by spaces.
import { spacedWidth, withNumbersRejoined } from "./comma-space.js";
import type { Text } from "./decode.js";
import type { ReadSettings } from "../options.js";
import { namedPairs } from "../tables/columns.js";
import { isNumeric } from "../tables/numbers.js";
import { LIMITS, SAMPLE_ROWS, textOf, type Cell, type Table } from "../tables/table.js";
import {
  bareHeader,
  commonest,
  findHeading,
  isBlank,
  isComment,
  namesIn,
  numbersIn,
  tableRows,
  type Row,
} from "./header.js";
import { scanRows, splitRows } from "./splitting.js";

/** In order of preference, because a comma or a space may also be part of a number. */
const DELIMITERS = { tab: "\t", semicolon: ";", pipe: "|", comma: ",", space: " " };

function firstRows(start: string, delimiter: string, skip: number): Row[] {
  const rows: { cells: string[]; place: number }[] = [];
  try {
    splitRows(start, delimiter, 1, true, (cells, place) => void (place > skip && rows.push({ cells, place })));
  } catch {
    // The wrong delimiter, or the cut at the sample's end, breaks quotes. The full scan reports real damage.
  }
  const width = delimiter === "," ? spacedWidth(rows, start) : undefined;
  return rows.map(({ cells, place }) => ({ cells: withNumbersRejoined(cells, width), place }));
}

/** How many rows have the usual number of fields and two numbers, and then how much of them is numbers. */
function fitOf(rows: readonly Row[]): number {
  const numeric = rows.filter(({ cells }) => numbersIn(cells) >= 2);
  const width = commonest(numeric.map(({ cells }) => cells.length));
  const regular = numeric.filter(({ cells }) => cells.length === width);
  const numbers = regular.reduce((sum, { cells }) => sum + numbersIn(cells), 0);
  return regular.length === 0 ? 0 : regular.length + numbers / (width * regular.length) / 2;
}

/** Whether most rows have a space after a delimiter and before a number. */
function areMostPadded(rows: readonly Row[]): boolean {
  const isPadded = (cell: Cell, column: number): boolean => column > 0 && /^\s/.test(String(cell)) && isNumeric(cell);
  return (
    2 * rows.filter(({ cells }) => cells.some(isPadded)).length >=
    rows.filter(({ cells }) => numbersIn(cells) >= 2).length
  );
}

function detectDelimiter(start: string, settings: ReadSettings): string {
  const declared = /^"?sep=(.)/.exec(start)?.[1];
  if (declared) return declared;
  // Tabs that only ever follow a comma are padding.
  const areTabsPadding = start.includes(",\t") && !/[^,\t]\t/.test(start);
  const candidates = Object.values(DELIMITERS).filter((delimiter) => delimiter !== "\t" || !areTabsPadding);
  const fits = candidates.map((delimiter) => {
    const rows = firstRows(start, delimiter, settings.skip ?? 0);
    return { delimiter, rows, fit: fitOf(rows) };
  });
  const { headedBy } = settings;
  if (headedBy) {
    const namesBy = ({ rows }: (typeof fits)[number]): number => Math.max(...rows.map((row) => namesIn(row, headedBy)));
    return fits.reduce((a, b) => (namesBy(b) > namesBy(a) ? b : a)).delimiter;
  }
  const best = fits.reduce((a, b) => (b.fit > a.fit ? b : a));
  if (best.fit === 0) return fits.find(({ rows }) => bareHeader(rows, settings))?.delimiter ?? ",";
  // Tabs, semicolons, bars and a comma before a space are never part of a number, so they win even with a few irregular rows.
  const isSure = ({ delimiter, rows }: typeof best): boolean =>
    delimiter === "," ? areMostPadded(rows) : delimiter !== " ";
  const sure = fits.filter((each) => each.fit >= 0.7 * best.fit && isSure(each));
  const namesCoordinates = ({ rows }: typeof best): boolean =>
    rows.some(({ cells }) => numbersIn(cells) === 0 && namedPairs(cells.map(textOf)).length > 0);
  return ((sure.length > 1 ? sure.find(namesCoordinates) : undefined) ?? sure[0] ?? best).delimiter;
}

/** Two stray quotes, such as ditto marks, make one field of all that lies between them. */
function hidesRows(cells: readonly string[], delimiter: string): boolean {
  const inner = cells.filter((cell) => cell.includes("\n")).flatMap((cell) => cell.split("\n"));
  return (
    numbersIn(inner.flatMap((line) => line.split(delimiter))) >= 2 || inner.some((line) => /\(\s*-?\d.*\)/.test(line))
  );
}

export function readDelimited(text: Text, settings: ReadSettings): Table {
  const { skip = 0 } = settings;
  let start = "";
  for (const piece of text.pieces())
    if ((start += piece).split("\n").length > skip + 2 * SAMPLE_ROWS || start.length > LIMITS.rowBytes) break;
  start = start.split("\n", skip + 2 * SAMPLE_ROWS).join("\n");
  const delimiter = settings.delimiter === "auto" ? detectDelimiter(start, settings) : DELIMITERS[settings.delimiter];
  const rows = firstRows(start, delimiter, skip);
  if (rows.length === 0) scanRows(text, delimiter, () => {});
  const heading = findHeading(rows, settings, delimiter === " ");
  const { columns, hasHeader, firstPlace, hasComments } = heading;
  const width = delimiter === "," ? spacedWidth(rows, start) : undefined;
  return {
    format: `text, ${Object.entries(DELIMITERS).find(([, each]) => each === delimiter)?.[0] ?? delimiter}-separated`,
    encoding: text.encoding,
    isEncodingGuessed: text.isEncodingGuessed,
    columns,
    hasHeader,
    sample: rows
      .filter(({ cells, place }) => place >= firstPlace && !isBlank(cells) && !(hasComments && isComment(cells)))
      .map(({ cells }) => cells),
    prefersDecimalComma: delimiter === ";",
    needsFullRows: delimiter === " ",
    placeName: "line",
    warnings: [],
    scan(visit, ledger) {
      const take = tableRows(heading, visit, ledger);
      scanRows(text, delimiter, (cells, line, extraLines) => {
        if (line <= skip) return;
        if (extraLines > 0 && hidesRows(cells, delimiter)) ledger.enter("joined", line + 1, extraLines);
        take(withNumbersRejoined(cells, width), line);
      });
    },
  };
}
