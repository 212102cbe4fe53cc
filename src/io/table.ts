// The one shape that every file format is read into.
import { PpstatError, type Warning } from "../core/errors.js";
import type { Position, Window } from "../geometry/window.js";

export type Cell = string | number | null | undefined;

/** A file's name and content. A shapefile's side files go in `companions`, by their ending: dbf, prj, cpg. */
export interface InputFile {
  name?: string;
  content: Uint8Array | string;
  companions?: Record<string, Uint8Array>;
}

export type Polygons = Position[][][];

export interface Table {
  readonly format: string;
  readonly encoding?: string;
  /** Without a header they are "1", "2", … */
  readonly columns: readonly string[];
  readonly hasHeader: boolean;
  /** The first few rows. */
  readonly sample: readonly (readonly Cell[])[];
  /** The first two columns are the coordinates of a geometry. */
  readonly isGeometry?: boolean;
  /** What the file says that its coordinates are. */
  readonly declares?: "lonlat" | "planar" | undefined;
  /** Whether 1.234 could as well be a thousand and more. */
  readonly prefersDecimalComma?: boolean;
  /** Fields are told apart by position alone, so a short row cannot be read. */
  readonly needsFullRows?: boolean;
  readonly window?: Window;
  readonly polygons?: Polygons;
  /** What `place` counts, such as "line". */
  readonly placeName: string;
  /** Complete once `scan` has run. */
  readonly warnings: Warning[];
  scan(visit: (cells: readonly Cell[], place: number) => void): void;
}

export const SAMPLE_ROWS = 200;

const MEGABYTE = 2 ** 20;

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

export function textOf(cell: Cell): string {
  // Some programs pad a field outside its quotes, or guard it from a spreadsheet with ="…".
  return String(cell ?? "")
    .trim()
    .replace(/^=?"(.*)"$/s, "$1")
    .trim();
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
    throw badFile(
      `The file is not valid ${what} (${String((error as Error).message).slice(0, 120)}). Export it again.`,
    );
  }
}
