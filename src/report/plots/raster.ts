// Grids as embedded PNG images, which stay small however many points or cells there are.
import crc from "crc-32";
import { zlibSync } from "fflate";
import { markup, type Markup } from "../markup.js";
import type { Frame } from "./chart.js";

const bigEndian = (value: number): number[] => [24, 16, 8, 0].map((shift) => (value >>> shift) & 255);

function chunk(type: string, data: ArrayLike<number>): number[] {
  const body = Uint8Array.from([...new TextEncoder().encode(type), ...Array.from(data)]);
  return [...bigEndian(data.length), ...body, ...bigEndian(crc.buf(body))];
}

/** White, since readers of PDF blend a clear pixel's colour into its neighbours. */
export const CLEAR = [255, 255, 255, 0];

/** Red, green and blue from "rgb(…)", "#rgb" or "#rrggbb". */
export function channelsOf(colour: string): number[] {
  if (/^#...$/.test(colour)) return [1, 2, 3].map((at) => 17 * parseInt(colour[at], 16));
  return colour.startsWith("#")
    ? [1, 3, 5].map((at) => parseInt(colour.slice(at, at + 2), 16))
    : (colour.match(/\d+/g) ?? []).map(Number);
}

/** `levels` run row by row from the bottom, and index `colours`, which are red, green, blue and opacity. */
export function rasterImage(
  frame: Pick<Frame, "left" | "top" | "width" | "height">,
  levels: Uint8Array,
  columns: number,
  colours: readonly number[][],
  isInk = false,
): Markup {
  const rows = levels.length / columns;
  const lines = new Uint8Array(rows * (columns + 1));
  for (let row = 0; row < rows; row++)
    lines.set(levels.subarray(row * columns, (row + 1) * columns), (rows - 1 - row) * (columns + 1) + 1);
  const bytes = [
    [137, 80, 78, 71, 13, 10, 26, 10],
    chunk("IHDR", [...bigEndian(columns), ...bigEndian(rows), 8, 3, 0, 0, 0]),
    chunk(
      "PLTE",
      colours.flatMap((colour) => colour.slice(0, 3)),
    ),
    chunk(
      "tRNS",
      colours.map((colour) => colour[3] ?? 255),
    ),
    chunk("IDAT", zlibSync(lines)),
    chunk("IEND", []),
  ].flat();
  const source = `data:image/png;base64,${btoa(bytes.map((byte) => String.fromCharCode(byte)).join(""))}`;
  const { left, top, width, height } = frame;
  // Drawing programs still know only the xlink form of the attribute.
  return markup`<image xmlns:xlink="http://www.w3.org/1999/xlink" x="${left}" y="${top}" width="${width}" height="${height}" preserveAspectRatio="none"${isInk && markup` class="ink"`} xlink:href="${source}"/>`;
}

/** The signature and the header chunk. */
const PNG_HEAD = 33;

/** The pieces of a PNG that also says how large to print it. */
export function withDensity(png: Uint8Array, dpi: number): Uint8Array<ArrayBuffer>[] {
  const perMetre = bigEndian(Math.round(dpi / 0.0254));
  return [png.slice(0, PNG_HEAD), Uint8Array.from(chunk("pHYs", [...perMetre, ...perMetre, 1])), png.slice(PNG_HEAD)];
}
