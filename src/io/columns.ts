// Which columns hold the coordinates.
import type { Warning } from "../core/errors.js";
import { OptionError, suggestion } from "../core/options.js";
import { listed, quoted } from "../core/words.js";
import { isMissing, isNumeric } from "./numbers.js";
import { ambiguous, badFile, textOf, type Cell, type Table } from "./table.js";

const UNIT = /(?:[\s_.]+|\s*[([]\s*)([µμu]m|nm|mm|cm|km|m|ft|px|pixels?|deg|degrees|°)\s*[)\].]?\s*$/i;

/** Letters and digits in lower case, without a unit. */
function plainName(name: string): string {
  return name
    .replace(UNIT, "")
    .toLowerCase()
    .replace(/[^\p{L}\d]/gu, "");
}

export function unitOf(name: string): string | undefined {
  return UNIT.exec(name)?.[1];
}

const EAST_AND_NORTH = [
  ["longitude", "latitude"],
  ["long", "lat"],
  ["lon", "lat"],
  ["lng", "lat"],
  ["easting", "northing"],
  ["east", "north"],
  ["x", "y"],
];

/** Names that win over other pairs in the same file, such as ImageJ's XM and YM beside its X and Y. */
const USUAL_X = /^(g?x|east(ing)?|(decimal)?(lon|long|lng|longitude)|centroidx|locationcenterx)$/;

interface Pair {
  x: number;
  y: number;
  isGeographic: boolean;
  isUsual: boolean;
}

/** Columns whose names differ only as an x does from a y. */
export function namedPairs(columns: readonly string[]): Pair[] {
  const names = columns.map((name) => plainName(name.slice(0, 200)));
  const places = new Map<string, number[]>();
  names.forEach((name, index) => places.set(name, [...(places.get(name) ?? []).slice(0, 2), index]));
  return names.flatMap((name, x) => {
    for (const [east, north] of EAST_AND_NORTH) {
      for (let at = name.indexOf(east); at >= 0; at = name.indexOf(east, at + 1)) {
        const partners = places.get(name.slice(0, at) + north + name.slice(at + east.length));
        if (partners)
          return partners.map((y) => ({ x, y, isGeographic: north.startsWith("lat"), isUsual: USUAL_X.test(name) }));
      }
    }
    return [];
  });
}

function columnList({ columns }: Table): string {
  const named = columns.filter((name) => name !== "").map(quoted);
  return listed(named.length > 30 ? [...named.slice(0, 30), `${named.length - 30} more`] : named);
}

function comparable(name: string): string {
  return name.trim().normalize().toLowerCase();
}

/** By exact name, then in any letter case, then by number. */
export function findColumn(table: Table, option: string, wanted: string | number): number {
  const name = String(wanted);
  for (const same of [(each: string) => each === name, (each: string) => comparable(each) === comparable(name)]) {
    const found = table.columns.flatMap((each, index) => (same(each) ? [index] : []));
    if (found.length === 1) return found[0];
    if (found.length > 1) {
      throw new OptionError(
        [option],
        `is ambiguous: columns ${listed(found.map((index) => `${index + 1}`))} are called ${quoted(name)}. Give the number.`,
      );
    }
  }
  if (/^[1-9]\d*$/.test(name) && Number(name) <= table.columns.length) return Number(name) - 1;
  const codePage = table.encoding === "windows-1252" ? " If names look garbled, give --encoding." : "";
  throw new OptionError(
    [option],
    `names no column: ${quoted(name)}.${suggestion(name, table.columns)} The columns are ${columnList(table)}.${codePage}`,
  );
}

export function numericColumns({ columns, sample }: Table): number[] {
  const isOfNumbers = (cells: Cell[]): boolean =>
    cells.filter(isNumeric).length > cells.filter((cell) => !isMissing(cell)).length / 2;
  return [...columns.keys()].filter((index) => isOfNumbers(sample.map((row) => row[index])));
}

/** Row names or a running number. */
export function isRowNumber({ columns, hasHeader, sample }: Table, index: number): boolean {
  if (hasHeader && columns[index] === "") return true;
  return (
    index === 0 &&
    sample.length > 2 &&
    [0, 1].some((first) => sample.every((row, k) => textOf(row[0]) === String(first + k)))
  );
}

export interface CoordinateColumns {
  x: number;
  y: number;
  isGeographic: boolean;
  warnings: Warning[];
}

export function coordinateColumns(
  table: Table,
  given: { x?: string | number | undefined; y?: string | number | undefined },
): CoordinateColumns {
  const pairs = namedPairs(table.columns);
  if (given.x !== undefined || given.y !== undefined) {
    if (given.x === undefined || given.y === undefined)
      throw new OptionError([given.x === undefined ? "x" : "y"], "is missing. Name both columns.");
    const [x, y] = [findColumn(table, "x", given.x), findColumn(table, "y", given.y)];
    if (x === y) throw new OptionError(["y"], "is the same column as x. Name two different ones.");
    if (pairs.some((pair) => pair.isGeographic && pair.x === y && pair.y === x))
      throw new OptionError(["x"], "is the latitude. Give the longitude as x.");
    return {
      x,
      y,
      isGeographic: pairs.some((pair) => pair.isGeographic && pair.x === x && pair.y === y),
      warnings: [],
    };
  }
  if (table.isGeometry) return { x: 0, y: 1, isGeographic: false, warnings: [] };

  const candidates = pairs.some((pair) => pair.isUsual) ? pairs.filter((pair) => pair.isUsual) : pairs;
  if (candidates.length === 1) return { ...candidates[0], warnings: [] };
  if (candidates.length > 1) {
    const choices = candidates
      .slice(0, 6)
      .map(({ x, y }) => `${quoted(table.columns[x])} and ${quoted(table.columns[y])}`);
    throw ambiguous(`Which columns are the coordinates: ${choices.join(", or ")}? Choose with --x and --y.`);
  }
  return unnamedColumns(table);
}

function unnamedColumns(table: Table): CoordinateColumns {
  const numeric = numericColumns(table);
  if (numeric.length < 2)
    throw badFile(
      `The file does not have two columns of numbers; it has ${columnList(table)}. Check it, or give --delimiter.`,
    );
  const left = numeric.length > 2 || table.hasHeader ? numeric.filter((index) => !isRowNumber(table, index)) : numeric;
  if (left.length !== 2) {
    throw ambiguous(
      `No columns have the usual names of coordinates. Choose among ${columnList(table)} with --x and --y.`,
    );
  }
  const [x, y] = left;
  const message = `Columns ${quoted(table.columns[x])} and ${quoted(table.columns[y])} were taken as x and y, being the only numbers. If that is wrong, give --x and --y.`;
  return {
    x,
    y,
    isGeographic: false,
    warnings: table.hasHeader || table.columns.length > 2 ? [{ code: "guessed-columns", message }] : [],
  };
}
