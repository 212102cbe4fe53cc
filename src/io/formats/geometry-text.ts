// Geometry that is written as text: WKT, and the c(x, y) of R's package sf.
import { counted, quoted } from "../../core/words.js";
import { badFile, LIMITS, textOf, type Cell } from "../tables/table.js";

const CURVED = /CIRCULARSTRING|COMPOUNDCURVE|CURVEPOLYGON|MULTICURVE|MULTISURFACE|POLYHEDRALSURFACE/i;
const KEYWORD = `(?:(?:MULTI)?(?:POINT|POLYGON|LINESTRING)|GEOMETRYCOLLECTION|${CURVED.source})\\s*(?:ZM|Z|M)?\\s*`;
const NUMBER = "[-+]?(?:\\d+(?:\\.\\d*)?|\\.\\d+)(?:E[-+]?\\d+)?";
const WKT_START = new RegExp(`^\\s*"?(?:SRID=\\d+;\\s*)?${KEYWORD}(?:\\(|EMPTY)`, "i");
const VECTOR = new RegExp(`^c\\((${NUMBER}),\\s*(${NUMBER})(?:,\\s*(${NUMBER})(?:,\\s*${NUMBER})?)?\\)$`, "i");
const POINT = new RegExp(`^POINT\\s*\\(\\s*(${NUMBER})\\s+(${NUMBER})\\s*\\)$`, "i");
const TOKEN = new RegExp(`${KEYWORD}|EMPTY|${NUMBER}(?![^\\s,)])|[\\s,()]+`, "gi");

export function isGeometryText(cell: Cell): boolean {
  return (
    typeof cell === "string" && (startsAsWkt(cell) ? /(\)|EMPTY)$/i.test(textOf(cell)) : VECTOR.test(textOf(cell)))
  );
}

export function startsAsWkt(text: string): boolean {
  return WKT_START.test(text);
}

export function curvedGeometry(where: string, type: string): Error {
  return badFile(
    `In ${where}, the geometry is a ${type}, and curves and surfaces are not read. ` +
      "Make plain polygons or lines of them, as ogr2ogr does with -nlt CONVERT_TO_LINEAR or -nlt MULTIPOLYGON.",
  );
}

export function checkNesting(text: string): void {
  let depth = 0;
  for (let at = 0, isQuoted = false; at < text.length; at++) {
    const character = text[at];
    if (isQuoted && character === "\\") at++;
    else if (character === '"') isQuoted = !isQuoted;
    else if (!isQuoted && "[{(".includes(character) && ++depth > LIMITS.nesting) {
      throw badFile(
        `The file is nested over ${counted(LIMITS.nesting, "level")} deep, which no geometry needs. Export it again.`,
      );
    } else if (!isQuoted && "]})".includes(character)) depth--;
  }
}

export function crsOfWkt(text: string): string | undefined {
  const code = /^\s*"?SRID=(\d+)/i.exec(text)?.[1];
  return code === undefined || code === "0" ? undefined : `EPSG:${code}`;
}

/** Where the geometry that begins at `start` ends, or −1. */
export function endOfGeometry(text: string, start: number): number {
  const opening = WKT_START.exec(text.slice(start, start + 200))?.[0];
  if (opening === undefined) return -1;
  let at = start + opening.length;
  for (let depth = Number(opening.endsWith("(")); depth > 0; at++) {
    if (at >= text.length) return -1;
    depth += Number(text[at] === "(") - Number(text[at] === ")");
  }
  return at;
}

/** Turns one geometry's text into GeoJSON. `where` names its place for an error. */
export type GeometryParser = (text: string, where: () => string) => unknown;

export async function geometryParser(): Promise<GeometryParser> {
  const { wktToGeoJSON } = await import("betterknown");
  return (text, where) => {
    const plain = text.replace(/^SRID=\d+;\s*/i, "");
    const [, x, y, z] = POINT.exec(plain) ?? VECTOR.exec(plain) ?? [];
    if (x !== undefined) return { type: "Point", coordinates: (z === undefined ? [x, y] : [x, y, z]).map(Number) };
    const curved = CURVED.exec(plain)?.[0];
    if (curved) throw curvedGeometry(where(), curved);
    // The parser stops at the end of one geometry, and takes whatever begins like a number for one.
    const stray = endOfGeometry(plain, 0) === plain.length ? plain.replace(TOKEN, "") : plain;
    const refuse = (found: string): never => {
      throw badFile(`In ${where()}, the geometry is not valid WKT: ${quoted(found)}. Correct it, or export it again.`);
    };
    if (stray !== "") refuse(stray);
    checkNesting(plain);
    const spaced = plain.replace(/\s+/g, " ").toUpperCase();
    // PostGIS leaves out the Z that announces a third number.
    const hasHeights = !/[ZM] ?\(/.test(spaced) && /\( ?[^ ,()]+ [^ ,()]+ [^ ,()]/.test(spaced);
    try {
      return wktToGeoJSON(hasHeights ? spaced.replace(/([TNG]) ?\(/g, "$1 Z (") : spaced);
    } catch {
      return refuse(plain);
    }
  };
}
