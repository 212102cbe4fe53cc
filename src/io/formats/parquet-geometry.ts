// The geometry in a Parquet file, as GeoParquet, Parquet's own types or GeoArrow declare it.
import type { FileMetaData, SchemaTree } from "hyparquet";
import { decodeBase64 } from "../../core/module.js";
import { isRecord } from "../../core/records.js";
import { quoted } from "../../core/words.js";
import { namedPairs } from "../tables/columns.js";
import { badFile, cellOf, textOf, viewOf } from "../tables/table.js";
import { geometryParser } from "./geometry-text.js";
import { geometryOfWkb } from "./wkb.js";

export interface GeometryColumn {
  readonly name: string;
  /** "wkb", "wkt", or one of GeoArrow's. */
  readonly encoding: string;
  readonly crs: string | undefined;
}

/** GeoParquet and Parquet both take longitude and latitude on WGS 84 unless told otherwise. */
const DEFAULT_CRS = "EPSG:4326";

/** GeoArrow's encodings: the GeoJSON type, and how many lists lie around a position. */
const NESTED: Record<string, [type: string, depth: number]> = {
  point: ["Point", 0],
  linestring: ["LineString", 1],
  polygon: ["Polygon", 2],
  multipoint: ["MultiPoint", 1],
  multilinestring: ["MultiLineString", 2],
  multipolygon: ["MultiPolygon", 3],
};

function valueAt({ key_value_metadata: pairs }: FileMetaData, wanted: string): string | undefined {
  return pairs?.find(({ key }) => key === wanted)?.value;
}

/** From PROJJSON, parsed or not, or from WKT or a code. Null says that the system is not known. */
function crsText(crs: unknown): string | undefined {
  if (typeof crs === "string") return /^\s*[{"]|^null$/.test(crs) ? crsText(JSON.parse(crs)) : crs || undefined;
  if (!isRecord(crs)) return undefined;
  const { authority, code } = Object(crs.id) as Record<string, unknown>;
  return authority === "EPSG" || code === "CRS84" ? `${authority}:${code}` : JSON.stringify(crs);
}

function inGeoParquet(metadata: FileMetaData): GeometryColumn[] {
  const text = valueAt(metadata, "geo");
  if (!text) return [];
  const { primary_column: primary, columns } = JSON.parse(text);
  return [...new Set<string>([primary, ...Object.keys(columns)])].map((name) => {
    const { crs = DEFAULT_CRS, encoding = "WKB" } = columns[name];
    return { name, encoding: encoding.toLowerCase().replace(/^geoarrow\./, ""), crs: crsText(crs) };
  });
}

function nativeCrs(metadata: FileMetaData, stated: string | undefined): string | undefined {
  if (!stated) return DEFAULT_CRS;
  const [, form, rest] = /^(srid|projjson):(.*)$/s.exec(stated) ?? [];
  if (form === "srid") return rest === "0" ? undefined : `EPSG:${rest}`;
  const text = form ? valueAt(metadata, rest) : stated;
  if (text !== undefined) return crsText(text);
  throw badFile(`The file lacks the coordinate system ${quoted(stated)} that its geometry names. Export it again.`);
}

function ofNativeTypes(metadata: FileMetaData, columns: readonly SchemaTree[]): GeometryColumn[] {
  return columns.flatMap(({ element: { name, logical_type: logical } }) =>
    logical?.type === "GEOMETRY" || logical?.type === "GEOGRAPHY"
      ? [{ name, encoding: "wkb", crs: nativeCrs(metadata, logical.crs) }]
      : [],
  );
}

/** Arrow's schema is a FlatBuffer, in which each string follows its length. The first that begins so. */
function stringInArrowSchema(metadata: FileMetaData, start: RegExp): string | undefined {
  const bytes = decodeBase64(valueAt(metadata, "ARROW:schema") ?? "");
  const at = new TextDecoder("latin1").decode(bytes).search(start);
  if (at < 4) return undefined;
  return new TextDecoder().decode(bytes.subarray(at, at + viewOf(bytes).getUint32(at - 4, true)));
}

/** Arrow's writers declare a geometry in their own schema alone, and some databases declare none. */
function namedAsGeometry(metadata: FileMetaData, columns: readonly SchemaTree[]): GeometryColumn[] {
  if (namedPairs(columns.map(({ element }) => element.name)).length > 0) return [];
  const column = columns.find(
    ({ element: { name, type, converted_type: older, logical_type: logical }, children }) =>
      /^((wkb|the)_)?geom(etry)?$|^wkb$/i.test(name) &&
      (children.length > 0 || (type === "BYTE_ARRAY" && !older && !logical)),
  );
  if (!column) return [];
  const declared = stringInArrowSchema(metadata, /geoarrow\.[a-z]+\0/)?.slice("geoarrow.".length);
  const isPosition = column.children[0]?.element.name === "x";
  const encoding = column.children.length === 0 ? "wkb" : isPosition ? "point" : (declared ?? "undeclared lists");
  const about = declared && stringInArrowSchema(metadata, /(?<=\0)\{\s*"(crs|crs_type|edges)"/);
  return [{ name: column.element.name, encoding, crs: about ? crsText(JSON.parse(about).crs) : undefined }];
}

/** The main one comes first. */
export function geometryColumns(metadata: FileMetaData, columns: readonly SchemaTree[]): GeometryColumn[] {
  const declared = inGeoParquet(metadata);
  const others = columns.filter(({ element }) => !declared.some(({ name }) => name === element.name));
  const found = [...declared, ...ofNativeTypes(metadata, others)];
  return found.length > 0 ? found : namedAsGeometry(metadata, columns);
}

/** A position is a record of x, y and perhaps z and m, or a list of them. NaN marks an empty point. */
function coordinatesOf(value: unknown, depth: number): unknown {
  if (depth > 0) return Array.isArray(value) ? value.map((each) => coordinatesOf(each, depth - 1)) : value;
  const { x, y, z } = Object(value) as Record<string, unknown>;
  const position: unknown[] = Array.isArray(value) ? value.slice(0, 3) : z === undefined ? [x, y] : [x, y, z];
  return position.some(Number.isFinite) ? position : [];
}

/** Turns a value of the column into GeoJSON. */
export async function geometryReader({
  name,
  encoding,
}: GeometryColumn): Promise<(value: unknown, place: number) => unknown> {
  if (encoding === "wkt") {
    const parse = await geometryParser();
    return (value, place) => (value ? parse(textOf(cellOf(value)), () => `feature ${place}`) : null);
  }
  if (encoding !== "wkb" && !Object.hasOwn(NESTED, encoding))
    throw badFile(
      `The geometry in column ${quoted(name)} is encoded as ${quoted(encoding)}, which is not read. Save it as GeoParquet with WKB.`,
    );
  return (value, place) => {
    if (value === null || value === undefined) return null;
    if (value instanceof Uint8Array !== (encoding === "wkb"))
      throw new RangeError(`column ${quoted(name)} does not hold the geometry that it declares`);
    if (value instanceof Uint8Array) return geometryOfWkb(value, place);
    const [type, depth] = NESTED[encoding];
    return { type, coordinates: coordinatesOf(value, depth) };
  };
}
