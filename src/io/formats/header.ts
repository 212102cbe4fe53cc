// Where a table starts, below any titles and comments, and whether a row names its columns.
import { namedPairs } from "../tables/columns.js";
import type { Ledger } from "../tables/ledger.js";
import { forWantOfPoints } from "../tables/no-points.js";
import { isErrorCell, isMissing, isNumeric } from "../tables/numbers.js";
import type { ReadSettings } from "../options.js";
import { ambiguous, badFile, SAMPLE_ROWS, textOf, type Cell, type Visit } from "../tables/table.js";
import { isGeometryText } from "./geometry-text.js";

export interface Row {
  cells: readonly Cell[];
  place: number;
}

export const isBlank = (cells: readonly Cell[]): boolean => cells.every((cell) => textOf(cell) === "");
const COMMENT = /^\s*(#(?!n\/a)|\/\/|%)\s*/i;

/** A rule of # signs is a comment alone on its line, and a spreadsheet's overflow beside other cells. */
export function isComment(cells: readonly Cell[]): boolean {
  const [first] = cells;
  if (typeof first !== "string" || !COMMENT.test(first)) return false;
  return !isErrorCell(first) || (/^[#\s]+$/.test(first) && isBlank(cells.slice(1)));
}

/** A geometry counts as its two coordinates. */
export function numbersIn(cells: readonly Cell[]): number {
  return cells.reduce<number>((count, cell) => count + (isNumeric(cell) ? 1 : isGeometryText(cell) ? 2 : 0), 0);
}

export function commonest(values: readonly number[]): number {
  const counts = new Map<number, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  return [...counts].reduce((best, each) => (each[1] > best[1] ? each : best), [0, 0])[0];
}

export interface Heading {
  columns: string[];
  hasHeader: boolean;
  /** The place of the first row after the header, or of the first data. */
  firstPlace: number;
  /** False where most data rows begin like a comment, as numbered labels do. */
  hasComments: boolean;
}

/** A header that was written as a comment, as NumPy does. */
function uncommented(cells: readonly Cell[]): string[] {
  const [first, ...rest] = cells.map(textOf);
  return isComment(cells) ? [first.replace(COMMENT, ""), ...rest] : [first, ...rest];
}

type Given = Pick<ReadSettings, "x" | "y">;

/** The columns of x and y, if a row names them as usual or as they were given. */
function coordinatesNamedIn({ cells }: Row, { x, y }: Given): number[] | undefined {
  const names = cells.map((cell) => textOf(cell).toLowerCase());
  const given = [x, y].map((name) => (typeof name === "string" ? names.indexOf(name.toLowerCase()) : -1));
  if (!given.includes(-1)) return given;
  const [pair] = namedPairs(names);
  return pair && [pair.x, pair.y];
}

/** A header with no coordinates below it: the table is empty, or begins with a long sample that has none. */
export function bareHeader(rows: readonly Row[], given: Given): Row | undefined {
  return rows.find((row, index) => {
    const columns = isComment(row.cells) ? undefined : coordinatesNamedIn(row, given);
    return columns && rows.slice(index + 1).every(({ cells }) => columns.every((column) => isMissing(cells[column])));
  });
}

function headingWithoutNumbers(all: readonly Row[], settings: Given & Pick<ReadSettings, "header">): Heading {
  const header = settings.header === "no" ? undefined : bareHeader(all, settings);
  if (header)
    return { columns: header.cells.map(textOf), hasHeader: true, firstPlace: header.place + 1, hasComments: true };
  const [first, second] = all.filter(({ cells }) => !isBlank(cells) && !isComment(cells));
  const isEmpty = all.length < SAMPLE_ROWS && !second && (!first || /[,;\t|]/.test(first.cells.join()));
  if (isEmpty) throw forWantOfPoints(badFile("The file has no rows of numbers. Check that it is the right one."));
  throw badFile("The file has no rows of numbers near its top. Check that it is the right one, or give --skip.");
}

/** How many of a row's cells are among the names. */
export function namesIn({ cells }: Pick<Row, "cells">, names: readonly string[]): number {
  return cells.filter((cell) => names.some((name) => name.toLowerCase() === textOf(cell).toLowerCase())).length;
}

export function findHeading(
  all: readonly Row[],
  settings: Pick<ReadSettings, "header" | "x" | "y" | "headedBy">,
  isSpaced = false,
): Heading {
  const rows = all.filter(({ cells }) => !isBlank(cells));
  const named = settings.headedBy && (rows.find((row) => namesIn(row, settings.headedBy!) > 0) ?? rows[0]);
  if (named)
    return { columns: named.cells.map(textOf), hasHeader: true, firstPlace: named.place + 1, hasComments: false };
  const fewest = rows.some(({ cells }) => numbersIn(cells) >= 2) ? 2 : 1;
  const numeric = rows.filter(({ cells }) => numbersIn(cells) >= fewest);
  const plain = numeric.filter(({ cells }) => !isComment(cells));
  const width = commonest((plain.length > 0 ? plain : numeric).map(({ cells }) => cells.length));
  const full = numeric.filter(({ cells }) => cells.length === width);
  const hasComments = full.filter(({ cells }) => isComment(cells)).length <= full.length / 2;
  const firstData = full.find(({ cells }) => !hasComments || !isComment(cells));
  if (!firstData) return headingWithoutNumbers(all, settings);

  const namesOf = ({ cells }: Row): string[] => {
    const names = uncommented(cells);
    return isSpaced && names[0] === "" ? names.slice(1) : names;
  };
  const isWanted = (names: string[]): boolean =>
    [settings.x, settings.y].every(
      (each) =>
        typeof each === "string" && !isNumeric(each) && names.some((name) => name.toLowerCase() === each.toLowerCase()),
    );
  const above = rows.filter(({ place }) => place < firstData.place).reverse();
  const fits = (row: Row): boolean => namesOf(row).length >= width - 1 && namesOf(row).filter(Boolean).length >= fewest;
  const isNamed = (row: Row): boolean =>
    (!isComment(row.cells) || namesOf(row).length === width) &&
    (namedPairs(namesOf(row)).length > 0 || isWanted(namesOf(row)));
  const isWords = (row: Row): boolean =>
    !isComment(row.cells) &&
    numbersIn(row.cells) === 0 &&
    !row.cells.every(isMissing) &&
    !row.cells.some(isErrorCell) &&
    namesOf(row).length <= width;

  const header =
    settings.header === "no"
      ? undefined
      : ([...above, firstData].find((row) => isNamed(row)) ??
        above.find((row) => fits(row) && isWords(row)) ??
        (settings.header === "yes" ? rows.find(({ cells }) => !isComment(cells)) : undefined));
  if (header) {
    const names = namesOf(header);
    // R leaves the row names without a heading. A delimiter that ends every data row looks the same from the top.
    const hasRowNames = names.length === width - 1 && textOf(firstData.cells[width - 1]) !== "";
    return {
      columns: hasRowNames ? ["", ...names] : names,
      hasHeader: true,
      firstPlace: header.place + 1,
      hasComments,
    };
  }
  if (settings.header === "auto") checkNotNumberedHeader(firstData, full);
  // A damaged first row must be reported like any other, not passed over as a title.
  const damaged = above.findLast(
    ({ cells }) =>
      !isComment(cells) && cells.length === width && cells.some((cell) => isNumeric(cell) || isErrorCell(cell)),
  );
  return {
    columns: Array.from({ length: width }, (_, index) => `${index + 1}`),
    hasHeader: false,
    firstPlace: (damaged ?? firstData).place,
    hasComments,
  };
}

/** Takes every row of a sheet or text. Passes on those of the table, and enters any other that looks like one. */
export function tableRows(
  { columns, hasHeader, firstPlace, hasComments }: Heading,
  visit: Visit,
  ledger: Ledger,
): Visit {
  return (cells, place) => {
    // Only these characters, or a blank, can begin a comment, and testing for them first is much quicker.
    const first = typeof cells[0] === "string" ? cells[0].charCodeAt(0) : 48;
    const isCommented = hasComments && !(first > 37 && first !== 47) && isComment(cells);
    if (place >= firstPlace && !isCommented) return visit(cells, place);
    if ((hasHeader && place === firstPlace - 1) || numbersIn(isCommented ? uncommented(cells) : cells) < 2) return;
    if (isCommented) {
      if (cells.length === columns.length) ledger.enter("commented", place);
    } else if (!hasHeader || cells.length === columns.length) ledger.enter("aboveHeader", place);
  };
}

/** pandas names unnamed columns 0, 1, … */
function checkNotNumberedHeader(first: Row, rows: readonly Row[]): void {
  const names = first.cells.map(textOf).filter((name, index) => index > 0 || name !== "");
  const others = rows.filter((row) => row !== first);
  if (
    names.length > 1 &&
    names.every((name, index) => name === `${index}`) &&
    others.length > 0 &&
    others.every(({ cells }) => /[.,]/.test(textOf(cells.at(-1))))
  ) {
    throw ambiguous(
      `The first row, ${names.join(", ")}, could be a point or the columns' names. Say which with --header no or --header yes.`,
    );
  }
}
