// Recognises a file by its content. Formats that need a large parser are loaded only when met.
import { checkRoomForLibrary } from "../core/address-space.js";
import { quoted } from "../core/words.js";
import { hasUsualPair } from "./tables/columns.js";
import { textFrom, wholeText } from "./formats/decode.js";
import { readDelimited } from "./formats/delimited.js";
import { unusable } from "./formats/features.js";
import { marksZarrGroup } from "./formats/folder.js";
import { readJson } from "./formats/json.js";
import { piecesOf, piecesOfBytes, readPiece } from "./formats/pieces.js";
import { isPpdata, readPpdata } from "./formats/ppdata.js";
import { sideFilesOf } from "./formats/side-files.js";
import { binaryFormatOf, refusalOfFormat } from "./formats/signatures.js";
import { geometryColumn, isWkt, readWkt, withGeometry } from "./formats/wkt.js";
import type { ReadSettings } from "./options.js";
import {
  badFile,
  checkSize,
  chooseAmong,
  LIMITS,
  orBadFile,
  type Folder,
  type InputFile,
  type Pieces,
  type Role,
  type Table,
  type UnreadFile,
} from "./tables/table.js";

/** A file, or just its content. */
export type Input = InputFile | InputFile["content"];

export function fileOf(input: Input): InputFile {
  const file = typeof input === "string" || input instanceof Uint8Array ? { content: input } : input;
  if (typeof file?.content === "string" || file?.content instanceof Uint8Array) return file;
  throw badFile(`Give a file's text or bytes, or { name, content }, not ${quoted(input)}.`);
}

/** A file's bytes, unpacked if they are gzipped. */
export async function bytesOf({ content, whole }: UnreadFile): Promise<Uint8Array> {
  checkSize("The file", whole?.size ?? content.length, LIMITS.fileBytes);
  const held = typeof content === "string" ? new TextEncoder().encode(content) : content;
  const bytes = whole ? await orBadFile("as given", () => readPiece(piecesOf(whole), 0, whole.size)) : held;
  return binaryFormatOf(bytes) === "gzip" ? (await import("./formats/zip.js")).gunzip(bytes) : bytes;
}

export async function openTable(input: Input, settings: ReadSettings, role: Role = "points"): Promise<Table> {
  const table = await openFormat(fileOf(input), settings, role, false);
  if (table.firstLine !== undefined && role !== "covariate") throw unusable(table.firstLine, "LineString");
  if (table.positions) return table;
  const isChosen = role !== "window" && (settings.x !== undefined || hasUsualPair(table.columns));
  const column = table.isGeometry || isChosen ? undefined : geometryColumn(table);
  return column === undefined ? table : withGeometry(table, column, role);
}

async function openZarr(folder: Folder, { sheet }: ReadSettings): Promise<Table> {
  const [{ readAnnData }, zarr] = await Promise.all([
    import("./formats/anndata/anndata.js"),
    import("./formats/anndata/zarr.js"),
  ]);
  return readAnnData(() => zarr.openZarr(folder, sheet));
}

/** Undefined for any other file. These formats are read in pieces, so their size has no limit. */
async function openAnnData(file: Pieces, start: Uint8Array, settings: ReadSettings): Promise<Table | undefined> {
  const format = binaryFormatOf(start);
  if (format === "hdf5") {
    checkRoomForLibrary("the HDF5 reader");
    const [{ readAnnData }, { openHdf5 }] = await Promise.all([
      import("./formats/anndata/anndata.js"),
      import("./formats/anndata/hdf5.js"),
    ]);
    return readAnnData(() => openHdf5(file));
  }
  if (format !== "zip") return undefined;
  const { zipEntries, zippedFolder } = await import("./formats/zipped-folder.js");
  const entries = await orBadFile("as a zip archive", () => zipEntries(file));
  return [...entries.keys()].some(marksZarrGroup) ? openZarr(zippedFolder(file, entries), settings) : undefined;
}

async function openFormat(file: UnreadFile, settings: ReadSettings, role: Role, isUnzipped: boolean): Promise<Table> {
  const { content, whole, folder } = file;
  if (folder) return openZarr(folder, settings);
  const inPieces = whole && (await openAnnData(piecesOf(whole), content as Uint8Array, settings));
  if (inPieces) return inPieces;
  const bytes = await bytesOf(file);
  const inMemory = await openAnnData(piecesOfBytes(bytes), bytes, settings);
  if (inMemory) return inMemory;
  const format = binaryFormatOf(bytes);
  if (format === "shapefile")
    return (await import("./formats/shapefile.js")).readShapefile(bytes, file.companions ?? {}, settings.encoding);
  if (format === "parquet") return (await import("./formats/parquet.js")).readParquet(bytes);
  if (format === "sqlite")
    return (await import("./formats/geopackage.js")).readGeoPackage(bytes, file.companions ?? {}, role, settings.sheet);
  if (format === "npy") return (await import("./formats/npy.js")).readNpy(bytes);
  if (format === "zip" && !isUnzipped) return openArchive(bytes, settings, role);
  if (format === "png" || format === "tiff")
    throw badFile(
      `The file is a ${format.toUpperCase()} image. Give a table of points; an image can be their --window, as a mask.`,
    );
  const refusal = format ? "The file is an archive within an archive. Unpack it first." : refusalOfFormat(bytes);
  if (refusal) throw badFile(refusal);

  const isText = typeof content === "string";
  const text = textFrom(bytes, isText ? "utf-8" : (settings.encoding ?? declaredEncoding(bytes)));
  const start = (text.pieces().next().value as string).slice(0, 2000);
  const { encoding, isEncodingGuessed } = text;
  const decoded = async (table: Promise<Table>): Promise<Table> =>
    Object.assign(await table, isEncodingGuessed && { encoding, isEncodingGuessed });
  // eslint-disable-next-line no-control-regex
  if (/^[\s\x1e]*(\{|\[\s*[[{])/.test(start)) return decoded(readJson(wholeText(text)));
  if (/^\s*<(\?xml|!--|!doctype|html|(\w+:)?(kml|gpx))/i.test(start))
    return decoded((await import("./formats/xml.js")).readXml(wholeText(text), role));
  if (isWkt(start)) return readWkt(wholeText(text));
  if (/^\s*ncols\s+\d+\s+nrows/i.test(start))
    throw badFile(
      "The file is an ESRI ASCII grid. Give a table of points; a grid can be their --window or a covariate.",
    );
  return isPpdata(start) ? readPpdata(wholeText(text)) : readDelimited(text, settings);
}

function declaredEncoding(bytes: Uint8Array): string | undefined {
  const declared = /^<\?xml[^>]*encoding=["']([\w-]+)/.exec(String.fromCharCode(...bytes.subarray(0, 100)))?.[1];
  // Programs write "UTF-8" whatever they use, and that one can be told from the bytes.
  return declared && !/^utf/i.test(declared) ? declared : undefined;
}

const OTHER_WORKBOOKS = {
  "content.xml": "an OpenDocument spreadsheet",
  "xl/workbook.bin": "a binary Excel workbook",
  "Index/Document.iwa": "a Numbers spreadsheet",
};

async function openArchive(bytes: Uint8Array, settings: ReadSettings, role: Role): Promise<Table> {
  const { unzip } = await import("./formats/zip.js");
  const names: string[] = [];
  await unzip(bytes, 0, (name) => names.push(name) < 0);
  if (names.includes("xl/workbook.xml")) return (await import("./formats/workbook.js")).readXlsx(bytes, settings);
  const other = Object.entries(OTHER_WORKBOOKS).find(([part]) => names.includes(part));
  if (other) throw badFile(`The file is ${other[1]}, which is not read. Save it as xlsx or CSV.`);

  const shapes = names.filter((name) => /\.shp$/i.test(name));
  const tables = names.filter((name) =>
    /\.(csv|tsv|txt|dat|(geo|nd)?json[ls]?|wkt|kml|gpx|gpkg|parquet|npy|h5ad)(\.gz)?$/i.test(name),
  );
  const candidates = shapes.length > 0 ? shapes : tables;
  const rasters = names.filter((name) => /\.(g?tiff?|asc)$/i.test(name) && !name.startsWith("__MACOSX/"));
  const isRasterMeant =
    settings.sheet === undefined
      ? candidates.every((name) => /read_?me|licen[cs]e/i.test(name))
      : rasters.includes(String(settings.sheet));
  if (rasters.length > 0 && isRasterMeant)
    throw badFile(
      `The archive holds the raster ${quoted(rasters[0])}, and rasters are not read from archives. Unpack it first.`,
    );
  if (candidates.length > 1 && candidates.every((name) => /\.kml$/i.test(name))) {
    const { layerOfKmz } = await import("./formats/kmz.js");
    const { name, content, warnings } = await layerOfKmz(bytes, candidates, role, settings.sheet);
    const table = await openFormat({ content }, settings, role, true);
    return Object.assign(table, { format: `KMZ, layer ${quoted(name)}`, warnings: [...warnings, ...table.warnings] });
  }
  const chosen = chooseAmong(candidates, candidates, settings.sheet);
  const sides = sideFilesOf(chosen).flatMap(([key, side]) =>
    names.filter((name) => name.toLowerCase() === side.toLowerCase()).map((name) => [key, name]),
  );
  const files = await unzip(
    bytes,
    LIMITS.fileBytes,
    (name) => name === chosen || sides.some(([, side]) => side === name),
  );
  const companions = Object.fromEntries(sides.map(([key, name]) => [key, files[name]]));
  return openFormat({ content: files[chosen], companions }, { ...settings, sheet: undefined }, role, true);
}
