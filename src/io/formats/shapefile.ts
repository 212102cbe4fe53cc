// ESRI shapefiles. Every record is checked: the readers on npm skip damaged ones without a word.
import { decodeWhole, decoderFor, encodingNamed, isUtf8 } from "./decode.js";
import { nestRings } from "../windows/rings.js";
import { badFile, orBadFile, viewOf, type Cell, type Table } from "../tables/table.js";
import { tableOfFeatures, type Feature } from "./features.js";
import type { Position } from "../../geometry/window.js";

const HEADER_BYTES = 100;

/** A DataView throws where a count or an offset points outside the record. */
function geometryOf(record: DataView): Feature["geometry"] {
  const integer = (at: number): number => record.getUint32(at, true);
  const positions = (at: number, count: number): Position[] => {
    const found: Position[] = [];
    for (let k = 0; k < count; k++)
      found.push([record.getFloat64(at + 16 * k, true), record.getFloat64(at + 16 * k + 8, true)]);
    return found;
  };
  // The kinds with heights and measures are the plain ones plus 10 and 20, and begin alike.
  const kind = integer(0) < 30 ? integer(0) % 10 : -1;
  if (kind === 0) return null;
  const withHeights = (points: Position[], at: number): readonly (readonly number[])[] =>
    integer(0) === kind + 10 && at + 8 * points.length <= record.byteLength
      ? points.map((point, k) => [...point, record.getFloat64(at + 8 * k, true)])
      : points;
  if (kind === 1) return { type: "Point", coordinates: withHeights(positions(4, 1), 20)[0] };
  if (kind === 8)
    return { type: "MultiPoint", coordinates: withHeights(positions(40, integer(36)), 56 + 16 * integer(36)) };
  if (kind !== 3 && kind !== 5) throw badFile("The shapefile holds surfaces. Give points, or polygons for the window.");
  const vertices = positions(44 + 4 * integer(36), integer(40));
  const starts: number[] = [];
  for (let ring = 0; ring < integer(36); ring++) starts.push(integer(44 + 4 * ring));
  if (starts.some((start, ring) => start >= (starts[ring + 1] ?? vertices.length)))
    throw new RangeError("a ring is empty");
  const paths = starts.map((start, ring) => vertices.slice(start, starts[ring + 1]));
  return kind === 3
    ? { type: "MultiLineString", coordinates: paths }
    : { type: "MultiPolygon", coordinates: nestRings(paths) };
}

function readGeometries(bytes: Uint8Array): unknown[] {
  const view = viewOf(bytes);
  const end = 2 * view.getUint32(24);
  if (end > bytes.length || end < HEADER_BYTES) throw new RangeError("it is cut short");
  if (bytes.subarray(end).some(Boolean)) throw new RangeError("it is longer than its header says");
  const geometries: unknown[] = [];
  for (let at = HEADER_BYTES; at < end;) {
    const next = at + 8 + 2 * view.getUint32(at + 4);
    if (next > end) throw new RangeError("a record is cut short");
    if (view.getUint32(at) !== geometries.length + 1 && view.getUint32(at) !== geometries.length)
      throw new RangeError("its records are not numbered in order");
    geometries.push(geometryOf(viewOf(bytes.subarray(at + 8, next))));
    at = next;
  }
  return geometries;
}

/** How dBASE writes that there is no number, date or truth value, by the field's type. */
const NULLS: Record<string, RegExp | undefined> = { N: /^\*+$/, F: /^\*+$/, D: /^0+$/, L: /^\?$/ };

/** A dBASE table's records. Null for one that is marked as deleted. */
function readAttributes(bytes: Uint8Array, encoding: string): (Record<string, Cell> | null)[] {
  const view = viewOf(bytes);
  const decoder = decoderFor(encoding);
  const text = (at: number, length: number): string =>
    decodeWhole(bytes.subarray(at, at + length), decoder)
      .split("\0")[0]
      .trim();
  const [count, start, size] = [view.getUint32(4, true), view.getUint16(8, true), view.getUint16(10, true)];
  if (size === 0 || start + count * size > bytes.length) throw new RangeError("its .dbf file is cut short");
  const fields: { name: string; offset: number; length: number; nulls: RegExp | undefined }[] = [];
  for (let at = 32, offset = 1; at + 32 < start + 1 && bytes[at] !== 0x0d; offset += bytes[at + 16], at += 32) {
    fields.push({
      name: text(at, 11),
      offset,
      length: bytes[at + 16],
      nulls: NULLS[String.fromCharCode(bytes[at + 11])],
    });
  }
  return Array.from({ length: count }, (_, record) => {
    const at = start + record * size;
    return bytes[at] === 0x2a
      ? null
      : Object.fromEntries(
          fields.map(({ name, offset, length, nulls }) => {
            const value = text(at + offset, length);
            return [name, nulls?.test(value) ? "" : value];
          }),
        );
  });
}

/** The code pages that a .dbf file's language byte stands for. */
// prettier-ignore
const LANGUAGES: Record<number, number> = {
  0x03: 1252, 0x04: 10000, 0x13: 932, 0x26: 866, 0x4d: 936, 0x4e: 949, 0x4f: 950, 0x50: 874, 0x58: 1252, 0x59: 1252,
  0x65: 866, 0x78: 950, 0x79: 949, 0x7a: 936, 0x7b: 932, 0x7c: 874, 0x7d: 1255, 0x7e: 1256, 0xc8: 1250, 0xc9: 1251,
  0xca: 1254, 0xcb: 1253, 0xcc: 1257,
};

function encodingOf(dbf: Uint8Array, codePage = ""): { encoding: string; isEncodingGuessed: boolean } {
  // Text that is valid as UTF-8 hardly ever is anything else, whatever the language byte says.
  const isUnicode = dbf.length > 32 && isUtf8(dbf.subarray(viewOf(dbf).getUint16(8, true)));
  const known = encodingNamed(codePage) ?? (isUnicode ? "utf-8" : encodingNamed(String(LANGUAGES[dbf[29]])));
  return { encoding: known ?? "windows-1252", isEncodingGuessed: known === undefined };
}

export function readShapefile(
  bytes: Uint8Array,
  { dbf, prj, cpg }: Record<string, Uint8Array | undefined>,
  given: string | undefined,
): Promise<Table> {
  const [crs, codePage] = [prj, cpg].map((each) => each && new TextDecoder().decode(each).trim());
  const text = dbf && (given === undefined ? encodingOf(dbf, codePage) : { encoding: given });
  return orBadFile("as a shapefile", () => {
    const geometries = readGeometries(bytes);
    const attributes = dbf && text && readAttributes(dbf, text.encoding);
    if (attributes && attributes.length !== geometries.length)
      throw new RangeError("its .shp and .dbf files differ in length");
    const features = geometries.map((geometry, k) => ({
      geometry,
      properties: attributes?.[k],
      isDeleted: attributes?.[k] === null,
    }));
    return tableOfFeatures(features, { format: "shapefile", crs: crs || undefined, ...text });
  });
}
