// The one shape that every file format is read into.
import { asOutOfMemory, MEGABYTE } from "../../core/address-space.js";
import { PpstatError, type Warning } from "../../core/errors.js";
import { OptionError } from "../../core/options.js";
import { listed, quoted } from "../../core/words.js";
import type { Cell } from "../../geometry/cells.js";
import type { Position, Window } from "../../geometry/window.js";
import type { Ledger } from "./ledger.js";

export { isLongWhole, textOf, type Cell } from "../../geometry/cells.js";

const STRICT_UTF8 = /* @__PURE__ */ new TextDecoder("utf-8", { fatal: true });

/** Text, less the zeros that pad it to a fixed length. Other bytes are written in hexadecimal, which keeps them apart. */
function textOfBytes(bytes: Uint8Array): string {
  const unpadded = bytes.subarray(0, bytes.findLastIndex(Boolean) + 1);
  try {
    if (unpadded.every((byte) => byte >= 0x20 || (byte >= 0x09 && byte <= 0x0d))) return STRICT_UTF8.decode(unpadded);
  } catch {
    // They are not UTF-8.
  }
  return `\\x${Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join("")}`;
}

/** From a value that a parser gave. */
export function cellOf(value: unknown): Cell {
  if (typeof value === "number" || typeof value === "string" || value === null || value === undefined) return value;
  if (typeof value === "bigint") return Number.isSafeInteger(Number(value)) ? Number(value) : String(value);
  if (value instanceof Uint8Array) return textOfBytes(value);
  if (value instanceof Date) return String(value.toJSON()).replace("T00:00:00.000Z", "");
  return JSON.stringify(value, (_, each: unknown) => (typeof each === "bigint" ? String(each) : each));
}

/** A file that is read a part at a time. */
export interface Pieces {
  /** In bytes. */
  readonly size: number;
  /** The bytes from `start` up to `end`. They must not be overwritten by a later call. */
  read(start: number, end: number): Uint8Array;
}

/** As much of a `Blob` or a `File` as is used. */
export interface BlobLike {
  readonly size: number;
  slice(start: number, end: number): { arrayBuffer(): Promise<ArrayBuffer> };
}

export interface FolderFile {
  readonly size: number;
  read(start: number, end: number): Uint8Array | Promise<Uint8Array>;
}

/** Paths start from the folder, and their parts are joined by slashes. */
export interface Folder {
  /** What lies directly in a folder. There is nothing if the path is of none. */
  names(path: string): string[];
  file(path: string): FolderFile | undefined;
}

/**
 * A file's name and content. Its side files go in `companions`: dbf, prj and cpg by those endings, a GeoPackage's as wal
 * or journal, and a raster's as world (.tfw, .pgw), aux (.aux.xml) or msk.
 */
export interface InputFile {
  name?: string;
  content: Uint8Array | string;
  companions?: Record<string, Uint8Array>;
}

/** An input that is not in memory. Programs make one with `fileInPieces` or `zarrFolder`, and never look inside. */
export interface UnreadFile extends InputFile {
  /** The content is then only the file's start. */
  whole?: Pieces | BlobLike;
  /** The content is then empty. */
  folder?: Folder;
}

export type Polygons = Position[][][];

/** A feature's polygons, with the attributes that say which sample it belongs to. */
export interface Shape {
  readonly polygons: Polygons;
  valueOf(column: number): Cell;
}

export type Visit = (cells: readonly Cell[], place: number) => void;

/** The columns of one set of coordinates. */
export interface Axes {
  readonly x: number;
  readonly y: number;
  readonly z?: number;
  readonly isGeographic: boolean;
}

export interface Table {
  readonly format: string;
  readonly encoding?: string;
  /** Set if the text is in some legacy code page, and nothing says which. */
  readonly isEncodingGuessed?: boolean;
  /** Without a header they are "1", "2", … */
  readonly columns: readonly string[];
  /** How many of them come first and are sampled. The others, such as 30,000 genes, are used only if they are named. */
  readonly plainColumns?: number;
  /** A second name for each column, which tells apart those that share their first. */
  readonly fullNames?: readonly string[];
  /** In a format with a place for coordinates, those that it holds. Without any they are found by name, never guessed. */
  readonly positions?: readonly Axes[];
  readonly hasHeader: boolean;
  /** The first few rows. */
  readonly sample: readonly (readonly Cell[])[];
  /** The first two columns are the coordinates of a geometry. */
  readonly isGeometry?: boolean;
  /** Present if points of the geometry have a z: the same table with a column for it. */
  readonly withZ?: (() => Table) | undefined;
  /** How many columns were put before the file's own, and do not count when one is given by number. */
  readonly addedColumns?: number;
  /** Every row is a record, so none is blank, a title or a total. */
  readonly isOfRecords?: boolean;
  /** What the file says that its coordinates are: a code such as EPSG:4326, or a definition in WKT. */
  readonly crs?: string | undefined;
  /** What its format implies, if it does not say. */
  readonly implies?: "lonlat" | "planar" | undefined;
  /** Whether 1.234 could as well be a thousand and more. */
  readonly prefersDecimalComma?: boolean;
  /** Fields are told apart by position alone, so a short row cannot be read. */
  readonly needsFullRows?: boolean;
  readonly window?: Window;
  /** The polygons that could make a window. */
  readonly shapes?: readonly Shape[];
  /** The geometry of each feature, in a file that has such. A table with a column of them gives it only for a covariate. */
  readonly parts?: readonly Parts[];
  /** The place of the first line, if lines are a fault among its points. */
  readonly firstLine?: number | undefined;
  /** Set if the shapes are not the window of the file's own points. */
  readonly isWithoutWindow?: boolean;
  /** What `place` counts, such as "line". */
  readonly placeName: string;
  /** About the file as a whole. */
  readonly warnings: readonly Warning[];
  /** Every row is either visited or entered in the ledger. Columns that are not `wanted` may be left empty. */
  scan(visit: Visit, ledger: Ledger, wanted: readonly number[]): void | Promise<void>;
}

/** What a file is opened for. Only a covariate may be of lines. */
export type Role = "points" | "window" | "covariate";

/** One feature's geometry, whose coordinates are not yet checked. */
export interface Parts {
  /** A missing geometry is a point with no coordinates. */
  points: unknown[][];
  lines: unknown[][];
  polygons: Polygons;
}

export const GEOMETRY_Z = "geometry z";

export const SAMPLE_ROWS = 200;

export const LIMITS = {
  fileBytes: 1024 * MEGABYTE,
  /** JSON, WKT and a workbook's XML are held as one string. */
  documentBytes: 400 * MEGABYTE,
  rowBytes: 16 * MEGABYTE,
  sheetCells: 50_000_000,
  nesting: 64,
  groups: 10_000,
};

export function badFile(message: string): PpstatError {
  return new PpstatError("invalid-file", message);
}

/** For a file that can be read in more than one way. */
export function ambiguous(message: string): PpstatError {
  return new PpstatError("ambiguous-file", message);
}

export function checkSize(what: string, bytes: number, limit: number): void {
  if (bytes <= limit) return;
  throw new PpstatError(
    "file-too-large",
    `${what} is over the limit of ${limit / MEGABYTE} MB. Keep only the rows and columns that you need, as CSV.`,
  );
}

/** A table whose rows are all at hand. */
export function tableOfRows(
  rows: readonly (readonly Cell[])[],
  about: Omit<Table, "sample" | "scan">,
  placeOf = (index: number) => index + 1,
): Table {
  return {
    ...about,
    sample: rows.slice(0, SAMPLE_ROWS),
    scan: (visit) => rows.forEach((row, index) => visit(row, placeOf(index))),
  };
}

/** Other people's parsers fail in their own words. */
export async function orBadFile<Result>(what: string, parse: () => Result | Promise<Result>): Promise<Result> {
  try {
    return await parse();
  } catch (error) {
    if (error instanceof PpstatError) throw error;
    throw (
      asOutOfMemory(error) ??
      badFile(`The file is not valid ${what} (${String((error as Error).message).slice(0, 120)}). Export it again.`)
    );
  }
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

/** A copy unless the bytes fill their buffer, for parsers that take one. */
export function bufferOf(bytes: Uint8Array): ArrayBuffer {
  return (bytes.byteLength === bytes.buffer.byteLength ? bytes.buffer : new Uint8Array(bytes).buffer) as ArrayBuffer;
}

/** Picks one of several sheets, layers or files. */
export function chooseAmong(
  names: readonly string[],
  candidates: readonly string[],
  wanted: string | number | undefined,
): string {
  const choices = listed(names.slice(0, 20).map(quoted), "or");
  if (wanted === undefined) {
    if (candidates.length === 0)
      throw badFile("The file holds no table of numbers and no layer of geometry. Check that it is the right one.");
    if (candidates.length > 1) throw ambiguous(`The file holds several tables. Choose ${choices} with --sheet.`);
    return candidates[0];
  }
  const found = names.find((name) => name.toLowerCase() === String(wanted).toLowerCase()) ?? names[Number(wanted) - 1];
  if (found === undefined) throw new OptionError(["sheet"], `must be ${choices}, not ${quoted(wanted)}.`);
  return found;
}
