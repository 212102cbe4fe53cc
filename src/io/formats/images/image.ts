// The one shape that every grid of pixels is read into. Its header is known at once, and its pixels are read by the row.
import { PpstatError, type Warning } from "../../../core/errors.js";
import { grouped, quoted } from "../../../core/words.js";
import { badFile } from "../../tables/table.js";

export interface Band {
  readonly name?: string | undefined;
  readonly noData?: number | undefined;
  /** A stored value stands for `value * scale + offset`. */
  readonly scale?: number | undefined;
  readonly offset?: number | undefined;
  /** Set if it says how opaque the other bands are. */
  readonly isAlpha?: boolean;
  /** Of its classes, by their codes. */
  readonly labels?: Readonly<Record<number, string>> | undefined;
}

/** The first pixel's outer corner, and the steps to the next column and row. */
export interface Placing {
  readonly x: number;
  readonly y: number;
  readonly stepX: number;
  readonly stepY: number;
}

/** The columns from `left` up to `right`. */
export interface Span {
  readonly left: number;
  readonly right: number;
}

export interface Rows {
  /** A band's stored values in a row, counted from the top. Rows come in order, and the caller may change the array. */
  read(row: number, band: number): Float64Array;
  /** Checks what is left, and tells what was met on the way. */
  finish(): Warning[];
}

export interface Pixels {
  readonly columns: number;
  readonly rows: number;
  open(span: Span): Promise<Rows>;
  /** 0 where no band has a value. */
  readonly mask?: Pixels | undefined;
}

export interface Image extends Pixels {
  readonly format: string;
  readonly bands: readonly Band[];
  /** Set if values are floats, which match a code for no data only to about seven digits. */
  readonly isFloat: boolean;
  /** Set if its first three bands are red, green and blue. */
  readonly isColour?: boolean;
  /** Set if each value stands for a colour. */
  readonly hasPalette?: boolean;
  /** Of a picture's palette: each colour's brightest part, or NaN if it is transparent. */
  readonly shades?: readonly number[] | undefined;
  /** A pixel with these values in all bands is transparent. */
  readonly clearColour?: readonly number[] | undefined;
  /** Coarser copies that the file holds. */
  readonly overviews?: readonly Pixels[];
  /** Undefined for a plain picture. */
  readonly placing?: Placing | undefined;
  readonly crs?: string | undefined;
  readonly warnings: readonly Warning[];
}

export const IMAGE_LIMITS = {
  side: 1_000_000,
  /** Of the part that is decoded. */
  pixels: 1_000_000_000,
  maskPixels: 400_000_000,
  /** Of a raster in memory. */
  cells: 25_000_000,
  /** What must be unpacked at once: a PNG, or a TIFF's row of tiles. */
  unpackedBytes: 1000 * 2 ** 20,
};

const SHRINK = "Cut it to the window or make it coarser, as gdal_translate does with -projwin or -outsize.";

export function checkCount(what: string, count: number, limit: number, remedy = SHRINK): void {
  if (count > limit)
    throw new PpstatError(
      "file-too-large",
      `It has ${grouped(count)} ${what}, and the limit is ${grouped(limit)}. ${remedy}`,
    );
}

export function numberIn(text: string, what: string): number {
  const value = text.trim() === "" ? NaN : Number(text.replace(",", "."));
  if (Number.isNaN(value)) throw badFile(`Its ${what} is ${quoted(text)}, which is not a number. Export it again.`);
  return value;
}

export function noDataIn(text: string | undefined): number | undefined {
  if (!text?.trim()) return undefined;
  // Cells that are not finite are gaps in any case.
  return /nan|inf|#ind/i.test(text) ? NaN : numberIn(text, "code for no data");
}
