// Grids of values: PNG, TIFF and GeoTIFF, and ESRI's ASCII grid.
import { counted, quoted } from "../../core/words.js";
import { textFrom, wholeText } from "./decode.js";
import { badFile, bufferOf, checkSize, LIMITS, orBadFile, viewOf } from "../tables/table.js";
import { binaryFormatOf } from "./signatures.js";

export interface Image {
  readonly format: string;
  readonly columns: number;
  readonly rows: number;
  /** Row by row from the top. */
  readonly values: ArrayLike<number>;
  readonly noData?: number | undefined;
  /** The first pixel's outer corner, and the steps to the next column and row. Undefined for a plain picture. */
  readonly placing?:
    { readonly x: number; readonly y: number; readonly stepX: number; readonly stepY: number } | undefined;
  readonly crs?: string | undefined;
  /** Set if each value stands for a colour. */
  readonly hasPalette?: boolean;
}

function checkPixels(columns: number, rows: number, bytesEach: number): void {
  checkSize("The unpacked image", columns * rows * bytesEach, LIMITS.fileBytes);
}

/** A pixel's value is its brightest colour, and 0 where it is transparent. */
async function readPng(bytes: Uint8Array): Promise<Image> {
  const { convertIndexedToRgb, decode } = await import("fast-png");
  checkPixels(viewOf(bytes).getUint32(16), viewOf(bytes).getUint32(20), 8);
  const png = decode(bytes, { checkCrc: true });
  const { width: columns, height: rows, depth, palette } = png;
  const [data, channels] = palette ? [convertIndexedToRgb(png), palette[0].length] : [png.data, png.channels];
  const [hasAlpha, rowBytes] = [channels % 2 === 0, Math.ceil((columns * depth) / 8)];
  const isCutOut = hasAlpha && data.some((value, at) => at % channels === channels - 1 && value === 0);
  const values = new Uint16Array(columns * rows).map((_, pixel) => {
    if (depth < 8 && !palette) {
      const bit = (pixel % columns) * depth;
      return (
        (data[Math.floor(pixel / columns) * rowBytes + (bit >> 3)] >> (8 - depth - (bit & 7))) & ((1 << depth) - 1)
      );
    }
    const at = pixel * channels;
    if (isCutOut) return data[at + channels - 1];
    return channels < 3 ? data[at] : Math.max(data[at], data[at + 1], data[at + 2]);
  });
  return { format: "PNG", columns, rows, values };
}

const USER_DEFINED = 32767;

async function readTiff(bytes: Uint8Array): Promise<Image> {
  const { fromArrayBuffer } = await import("geotiff");
  const image = await (await fromArrayBuffer(bufferOf(bytes))).getImage();
  const [columns, rows] = [image.getWidth(), image.getHeight()];
  checkPixels(columns, rows, image.getBytesPerPixel());
  const directory = image.getFileDirectory();
  const isColour = directory.getValue("PhotometricInterpretation") === 2;
  const bands = (await image.readRasters({ samples: isColour ? [0, 1, 2] : [0] })) as unknown as Uint8Array[];
  const values = isColour ? bands[0].map((red, pixel) => Math.max(red, bands[1][pixel], bands[2][pixel])) : bands[0];
  const picture = { format: "TIFF", columns, rows, values, noData: image.getGDALNoData() ?? undefined };
  const [ties, scale, matrix] = (["ModelTiepoint", "ModelPixelScale", "ModelTransformation"] as const).map(
    (tag) => directory.getValue(tag) as number[] | undefined,
  );
  if (matrix && (matrix[1] !== 0 || matrix[4] !== 0))
    throw badFile("The GeoTIFF is rotated. Warp it so that north is up.");
  const placing = matrix
    ? { x: matrix[3], y: matrix[7], stepX: matrix[0], stepY: matrix[5] }
    : ties &&
      scale && { x: ties[3] - ties[0] * scale[0], y: ties[4] + ties[1] * scale[1], stepX: scale[0], stepY: -scale[1] };
  if (!placing) return picture;
  const keys: Record<string, number | undefined> = image.getGeoKeys() ?? {};
  const isGeographic = keys.GTModelTypeGeoKey === 2;
  const code = isGeographic ? keys.GeographicTypeGeoKey : keys.ProjectedCSTypeGeoKey;
  // Such a file places the first pixel's centre.
  const shift = keys.GTRasterTypeGeoKey === 2 ? 0.5 : 0;
  return {
    ...picture,
    format: "GeoTIFF",
    hasPalette: directory.getValue("PhotometricInterpretation") === 3,
    placing: { ...placing, x: placing.x - shift * placing.stepX, y: placing.y - shift * placing.stepY },
    crs: code && code !== USER_DEFINED ? `EPSG:${code}` : isGeographic ? "CRS84" : undefined,
  };
}

function readAsciiGrid(text: string, crs: string | undefined): Image {
  const header = new Map<string, number>();
  const word = /\s*(\S+)/y;
  const numberOf = (token: string): number => (/^-?nan$/i.test(token) ? NaN : Number(token.replace(",", ".")));
  let token = word.exec(text)?.[1];
  for (; token !== undefined && /^(?!nan$)[a-z_]+$/i.test(token); token = word.exec(text)?.[1])
    header.set(token.toLowerCase(), numberOf(word.exec(text)?.[1] ?? ""));
  const [columns = 0, rows = 0] = [header.get("ncols"), header.get("nrows")];
  const [stepX = 0, stepY = 0] = ["dx", "dy"].map((name) => header.get("cellsize") ?? header.get(name));
  const [x, y] = [["x", stepX] as const, ["y", stepY] as const].map(
    ([axis, step]) => header.get(`${axis}llcorner`) ?? (header.get(`${axis}llcenter`) ?? NaN) - step / 2,
  );
  if (!(
    Number.isInteger(columns) &&
    Number.isInteger(rows) &&
    Math.min(columns, rows, stepX, stepY) > 0 &&
    Number.isFinite(x + y)
  ))
    throw badFile("The grid's header must give ncols, nrows, xllcorner, yllcorner and cellsize. Export it again.");
  checkPixels(columns, rows, 8);
  const values = new Float64Array(Math.min(columns * rows, text.length));
  let count = 0;
  for (; token !== undefined; token = word.exec(text)?.[1]) {
    const value = numberOf(token);
    if (Number.isNaN(value) && !/^-?nan$/i.test(token))
      throw badFile(`Value ${count + 1} of the grid is ${quoted(token)}. Write it as a number.`);
    values[count++] = value;
  }
  if (count !== columns * rows)
    throw badFile(
      `The grid announces ${columns} × ${rows} cells and holds ${counted(count, "value")}. Export it again.`,
    );
  const placing = { x, y: y + rows * stepY, stepX, stepY: -stepY };
  return { format: "ESRI ASCII grid", columns, rows, values, noData: header.get("nodata_value"), placing, crs };
}

/** Undefined for a file of another kind. `prj` is the side file of a grid. */
export async function readImage(bytes: Uint8Array, prj: Uint8Array | undefined): Promise<Image | undefined> {
  const format = binaryFormatOf(bytes);
  if (format === "png") return orBadFile("PNG", () => readPng(bytes));
  if (format === "tiff") return orBadFile("TIFF", () => readTiff(bytes));
  if (!/^\W*ncols\s/i.test(new TextDecoder().decode(bytes.subarray(0, 100)))) return undefined;
  return readAsciiGrid(wholeText(textFrom(bytes)), prj && new TextDecoder().decode(prj).trim());
}
