// Which columns hold the coordinates.
import type { Warning } from "../../core/errors.js";
import { OptionError, suggestion } from "../../core/options.js";
import { listed, quoted } from "../../core/words.js";
import { angleIn, isMissing, isNumeric } from "./numbers.js";
import { ambiguous, badFile, textOf, type Axes, type Cell, type Table } from "./table.js";

const UNIT = /(?:[\s_.]+|\s*[([]\s*)([µμu]m|nm|mm|cm|km|m|ft|px|pixels?|deg|degrees|°)\s*[)\].]?\s*$/i;

/** Letters and digits in lower case, without a unit. */
export function plainName(name: string): string {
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
    // CODEX doubles the letter.
    const doubled = name === "xx" && places.get("yy");
    if (doubled) return doubled.map((y) => ({ x, y, isGeographic: false, isUsual: false }));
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

export function hasUsualPair(columns: readonly string[]): boolean {
  return namedPairs(columns).some((pair) => pair.isUsual);
}

/** Columns and rows of an image's pixels, as Visium and scikit-image name them. */
const PIXEL_NAMES = [
  ["pxlcolinfullres", "pxlrowinfullres"],
  ["imagecol", "imagerow"],
  ["centroid1", "centroid0"],
];

export function pixelPair(columns: readonly string[]): number[] | undefined {
  const names = columns.map((name) => plainName(name.slice(0, 200)));
  return PIXEL_NAMES.map((pair) => pair.map((name) => names.indexOf(name))).find((found) => !found.includes(-1));
}

/** The least and greatest x and y, if those are all the pairs there are. */
function boxColumns(columns: readonly string[], pairs: readonly Axes[]): [low: Axes, high: Axes] | undefined {
  const [low, high] = ["min", "max"].map((word) => pairs.find(({ x }) => plainName(columns[x]).includes(word)));
  const isBox =
    pairs.length === 2 && low && high && plainName(columns[low.x]).replace("min", "max") === plainName(columns[high.x]);
  return isBox ? [low, high] : undefined;
}

const EMBEDDING = /umap|t_?sne|pca|phate|diffmap|draw_graph|embed|latent/i;

/** Whether a name is that of a map of cells by their likeness, which is not where they lie. */
export const isEmbedding = (name: string): boolean => EMBEDDING.test(name);

/** The columns that may be put to use without being named. */
function plainColumnsOf({ columns, plainColumns }: Table): readonly string[] {
  return columns.slice(0, plainColumns);
}

function columnList({ columns }: Table): string {
  const named = columns.filter((name) => name !== "");
  const shown = named.slice(0, 30).map(quoted);
  return listed(named.length > 30 ? [...shown, `${named.length - 30} more`] : shown);
}

function comparable(name: string): string {
  return name.trim().normalize().toLowerCase();
}

export class MissingColumn extends OptionError {
  constructor(
    option: string,
    readonly column: string,
    advice: string,
  ) {
    super([option], `names no column: ${quoted(column)}.${advice}`);
  }
}

function sharedName({ fullNames }: Table, option: string, name: string, found: readonly number[]): OptionError {
  const numbers = found.slice(0, 10).map((index) => `${index + 1}`);
  const which = listed(found.length > 10 ? [...numbers, `${found.length - 10} more`] : numbers);
  const others = new Set(found.flatMap((index) => fullNames?.[index] ?? []));
  const remedy = others.size === found.length ? listed([...others].map(quoted), "or") : "the number";
  return new OptionError([option], `is ambiguous: columns ${which} are called ${quoted(name)}. Give ${remedy}.`);
}

/** By exact name, then in any letter case, then by full name, then by number. */
export function findColumn(table: Table, option: string, wanted: string | number): number {
  const name = String(wanted);
  const { columns, fullNames = [] } = table;
  const isExact = (each: string): boolean => each === name;
  const searches = [
    [columns, isExact],
    [columns, (each: string) => comparable(each) === comparable(name)],
    [fullNames, isExact],
  ] as const;
  for (const [names, isSame] of searches) {
    const found = [...names.keys()].filter((index) => isSame(names[index]));
    if (found.length === 1) return found[0];
    if (found.length > 1) throw sharedName(table, option, name, found);
  }
  const numbered = Number(name) - 1 + (table.addedColumns ?? 0);
  if (/^[1-9]\d*$/.test(name) && numbered < table.columns.length) return numbered;
  const codePage = table.isEncodingGuessed ? " If names look garbled, give --encoding." : "";
  throw new MissingColumn(
    option,
    name,
    `${name === "z" ? "" : suggestion(name, table.columns)} The columns are ${columnList(table)}.${codePage}`,
  );
}

export function numericColumns(table: Table): number[] {
  const [columns, { sample }] = [plainColumnsOf(table), table];
  const isOfNumbers = (cells: Cell[]): boolean =>
    cells.filter(isNumeric).length > cells.filter((cell) => !isMissing(cell)).length / 2;
  return [...columns.keys()].filter((index) => isOfNumbers(sample.map((row) => row[index])));
}

/** Row names or a running number. */
export function isRowNumber(
  { columns, hasHeader, sample }: Pick<Table, "columns" | "hasHeader" | "sample">,
  index: number,
): boolean {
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
  /** For boxes, the columns of the opposite corner. */
  opposite?: [x: number, y: number];
  isGeographic: boolean;
  warnings: Warning[];
}

type GivenColumns = { x?: string | number | undefined; y?: string | number | undefined };

/** `z` is a column that is known to be neither. */
export function coordinateColumns(table: Table, given: GivenColumns, z?: number): CoordinateColumns {
  const found = chosenColumns(table, given, z);
  if (table.isGeometry && found.x === 0) return found;
  const [angle] = table.sample.flatMap((row) => angleIn(textOf(row[found.x])) ?? []);
  if (!angle) return found;
  const isSwapped = /[NS]/.test(angle.hemisphere);
  return { ...found, ...(isSwapped && { x: found.y, y: found.x }), isGeographic: true };
}

const COUNT_NAME =
  /^(n|counts?|abundance|freq(uency)?|(n|num|no|number|nr)?(of)?(individuals|cases|trees|stems|cells|points)|individualcount)$/;

/** The columns that are to z what column `x` is to x, by their names or their place. */
export function heightColumns(table: Table, x: number): number[] {
  const { columns, positions } = table;
  const z = positions?.find((axes) => axes.x === x)?.z;
  const heights = ["z", plainName(columns[x]).replace(/x(?!.*x)/, "z"), plainName(columns[x]).replaceAll("x", "z")];
  return plainColumnsOf(table).flatMap((name, column) =>
    column === z || (heights.includes(plainName(name.slice(0, 200))) && column !== x) ? column : [],
  );
}

/** Columns that would change the pattern if they were heeded. `used` are those that the user named. */
export function ignoredColumns(
  table: Table,
  { x }: CoordinateColumns,
  used: readonly number[],
  hasZ: boolean,
): Warning[] {
  const { columns, sample } = table;
  const heights = hasZ ? [] : heightColumns(table, x);
  return plainColumnsOf(table).flatMap((name, column): Warning[] => {
    const plain = plainName(name.slice(0, 200));
    const isHeight = heights.includes(column);
    if (
      used.includes(column) ||
      !(isHeight || COUNT_NAME.test(plain)) ||
      isRowNumber({ columns, sample, hasHeader: true }, column)
    )
      return [];
    const values = [...new Set(sample.map((row) => textOf(row[column])).filter(isNumeric))];
    const isTelling = isHeight
      ? values.length > 1
      : values.every((value) => /^\d+$/.test(value)) && values.some((value) => value !== "1");
    const meaning = isHeight
      ? "a third coordinate. It is ignored, so the points are analysed as seen from above; --z would use it, and --where can pick a slice"
      : "a count. It is ignored, so each row is one point, whatever its count; --where can leave out the zeros";
    return isTelling ? [{ code: "ignored-column", message: `Column ${quoted(name)} seems to be ${meaning}.` }] : [];
  });
}

function chosenColumns(table: Table, given: GivenColumns, z?: number): CoordinateColumns {
  const { positions } = table;
  const pairs = namedPairs(plainColumnsOf(table));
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

  const named = positions ? pairs.filter(({ x }) => !isEmbedding(table.columns[x])) : pairs;
  const usual = named.filter((pair) => pair.isUsual);
  const candidates: readonly Axes[] = positions?.length ? positions : usual.length > 0 ? usual : named;
  if (candidates.length === 1) return { ...candidates[0], warnings: [] };
  const box = boxColumns(table.columns, candidates);
  if (box) {
    const message = `The points are the centres of the boxes in ${listed(box.flatMap(({ x, y }) => [x, y]).map((column) => quoted(table.columns[column])))}.`;
    return { ...box[0], opposite: [box[1].x, box[1].y], warnings: [{ code: "centres", message }] };
  }
  if (candidates.length > 1) {
    const choices = candidates
      .slice(0, 6)
      .map(({ x, y }) => `${quoted(table.columns[x])} and ${quoted(table.columns[y])}`);
    throw ambiguous(`Which columns are the coordinates: ${choices.join(", or ")}? Choose with --x and --y.`);
  }
  const [x, y] = pixelPair(plainColumnsOf(table)) ?? [];
  if (x !== undefined) return { x, y, isGeographic: false, warnings: [] };
  if (!positions) return unnamedColumns(table, z);
  throw ambiguous(
    `The file has no obsm["spatial"] of two or three columns, and no columns with the usual names of coordinates. Choose among ${columnList(table)} with --x and --y.`,
  );
}

function unnamedColumns(table: Table, z?: number): CoordinateColumns {
  const numeric = numericColumns(table).filter((column) => column !== z);
  if (numeric.length < 2)
    throw badFile(
      `The file does not have two columns of numbers${z === undefined ? "" : " besides z"}; it has ${columnList(table)}. Check it, or give --delimiter.`,
    );
  const left = numeric.length > 2 || table.hasHeader ? numeric.filter((index) => !isRowNumber(table, index)) : numeric;
  if (left.length !== 2) {
    throw ambiguous(
      `No columns have the usual names of coordinates. Choose among ${columnList(table)} with --x and --y.` +
        (z === undefined && left.length === 3 ? " If one is a third coordinate, name it with --z." : ""),
    );
  }
  const [x, y] = left;
  const message = `Columns ${quoted(table.columns[x])} and ${quoted(table.columns[y])} were taken as x and y, being the only numbers. If that is wrong, give --x and --y.`;
  return {
    x,
    y,
    isGeographic: false,
    warnings:
      table.hasHeader || table.columns.length > (z === undefined ? 2 : 3) ? [{ code: "guessed-columns", message }] : [],
  };
}
