// Recognises a file by its content. Formats that need a large parser are loaded only when met.
import { quoted } from "../core/words.js";
import { textFrom, wholeText } from "./decode.js";
import { readDelimited } from "./formats/delimited.js";
import { readGeoJson, readWkt } from "./formats/features.js";
import { isPpdata, readPpdata } from "./formats/ppdata.js";
import { isShapefile, readShapefile } from "./formats/shapefile.js";
import type { ReadSettings } from "./options.js";
import { badFile, checkSize, LIMITS, type InputFile, type Table } from "./table.js";

/** A file, or just its content. */
export type Input = InputFile | InputFile["content"];

export function fileOf(input: Input): InputFile {
  const file = typeof input === "string" || input instanceof Uint8Array ? { content: input } : input;
  if (typeof file?.content === "string" || file?.content instanceof Uint8Array) return file;
  throw badFile(`Give a file's text or bytes, or { name, content }, not ${quoted(input)}.`);
}

const startsWith = (bytes: Uint8Array, ...magic: number[]): boolean => magic.every((byte, at) => bytes[at] === byte);

export async function openTable(input: Input, settings: ReadSettings, isUnzipped = false): Promise<Table> {
  const { content, companions = {} } = fileOf(input);
  checkSize("The file", content.length, LIMITS.fileBytes);
  const bytes = typeof content === "string" ? new TextEncoder().encode(content) : content;
  if (isShapefile(bytes)) return readShapefile(bytes, companions, settings.encoding);
  if (startsWith(bytes, 0x50, 0x4b, 3, 4) && !isUnzipped) return openArchive(bytes, settings);
  if (startsWith(bytes, 0xd0, 0xcf, 0x11, 0xe0))
    throw badFile("The file is an old or encrypted Excel workbook. Save it as xlsx or CSV.");
  if (startsWith(bytes, 0x1f, 0x8b)) throw badFile("The file is compressed with gzip. Unpack it first.");

  const text = textFrom(bytes, typeof content === "string" ? "utf-8" : settings.encoding);
  const start = (text.pieces().next().value as string).slice(0, 2000);
  if (/^\s*(\{|\[\s*[[{])/.test(start)) return readGeoJson(wholeText(text));
  if (/^\s*(SRID=\d+;\s*)?((MULTI)?(POINT|POLYGON)|GEOMETRYCOLLECTION)\s*(Z?M?\s*\(|EMPTY)/i.test(start))
    return readWkt(wholeText(text));
  return isPpdata(start) ? readPpdata(wholeText(text)) : readDelimited(text, settings);
}

async function openArchive(bytes: Uint8Array, settings: ReadSettings): Promise<Table> {
  const [{ unzip }, { chooseAmong, readXlsx }] = await Promise.all([
    import("./formats/zip.js"),
    import("./formats/workbook.js"),
  ]);
  const names: string[] = [];
  await unzip(bytes, 0, (name) => names.push(name) < 0);
  if (names.includes("xl/workbook.xml")) return readXlsx(bytes, settings);

  const shapes = names.filter((name) => /\.shp$/i.test(name));
  const candidates =
    shapes.length > 0 ? shapes : names.filter((name) => /\.(csv|tsv|txt|dat|(geo)?json|wkt)$/i.test(name));
  const chosen = chooseAmong(candidates, candidates, settings.sheet);
  const endingOf = (name: string): string => name.slice(chosen.lastIndexOf(".") + 1).toLowerCase();
  const stem = chosen.slice(0, chosen.lastIndexOf(".") + 1);
  const files = await unzip(
    bytes,
    LIMITS.fileBytes,
    (name) => name === chosen || (name.startsWith(stem) && /^(dbf|prj|cpg)$/.test(endingOf(name))),
  );
  const companions = Object.fromEntries(Object.entries(files).map(([name, each]) => [endingOf(name), each]));
  return openTable({ content: files[chosen], companions }, settings, true);
}
