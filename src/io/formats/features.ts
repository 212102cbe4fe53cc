// GeoJSON and WKT, and the table that any geometries with attributes make.
import { counted, quoted } from "../../core/words.js";
import { checkPointCount } from "../../geometry/coordinates.js";
import { isRecord } from "../../core/records.js";
import { badFile, LIMITS, orBadFile, tableOfRows, type Cell, type Polygons, type Table } from "../table.js";

export interface Feature {
  geometry: unknown;
  properties?: unknown;
}

/** Points become rows, whose first two columns are the coordinates, and polygons become the window. */
export function tableOfFeatures(
  features: readonly Feature[],
  about: Pick<Table, "format" | "declares" | "encoding">,
): Table {
  const columns = new Map<string, number>();
  const rows: Cell[][] = [];
  const places: number[] = [];
  const polygons: Polygons = [];
  const listIn = (value: unknown, place: number): unknown[] => {
    if (Array.isArray(value)) return value;
    throw badFile(`Feature ${place} has ${quoted(value)} where a list of coordinates belongs. Correct it.`);
  };
  const addPoint = (position: unknown[], properties: unknown, place: number): void => {
    const row = [position[0], position[1]].map(cellOf);
    for (const [name, value] of Object.entries(isRecord(properties) ? properties : {})) {
      if (!columns.has(name)) columns.set(name, columns.size);
      row[2 + (columns.get(name) ?? 0)] = cellOf(value);
    }
    checkPointCount(rows.push(row));
    places.push(place);
  };
  const add = (geometry: unknown, properties: unknown, place: number): void => {
    if (geometry === null || geometry === undefined) return addPoint([], properties, place);
    const { type, coordinates, geometries } = Object(geometry) as Record<string, unknown>;
    const members = (): unknown[] => listIn(type === "GeometryCollection" ? geometries : coordinates, place);
    if (type === "Point") addPoint(members(), properties, place);
    else if (type === "MultiPoint") for (const each of members()) addPoint(listIn(each, place), properties, place);
    else if (type === "Polygon") polygons.push(members() as Polygons[number]);
    else if (type === "MultiPolygon") for (const each of members()) polygons.push(each as Polygons[number]);
    else if (type === "GeometryCollection") for (const each of members()) add(each, properties, place);
    else throw badFile(`Feature ${place} is of type ${quoted(type)}. Keep only points, and polygons for the window.`);
  };
  features.forEach(({ geometry, properties }, index) => add(geometry, properties, index + 1));
  const heading = { columns: ["geometry x", "geometry y", ...columns.keys()], hasHeader: true, isGeometry: true };
  return tableOfRows(
    rows,
    { ...about, ...heading, polygons, placeName: "feature", warnings: [] },
    (index) => places[index],
  );
}

function cellOf(value: unknown): Cell {
  return typeof value === "number" || typeof value === "string" || value === null || value === undefined
    ? value
    : JSON.stringify(value);
}

function checkNesting(text: string): void {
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

/** GeoJSON is in degrees unless it names another system. */
function declaredBy(crs: unknown): Table["declares"] {
  const name = isRecord(crs) ? JSON.stringify(crs) : "CRS84";
  return /CRS84|\b(4326|4269|4258|4267|4283|4674)\b/i.test(name) ? "lonlat" : "planar";
}

export async function readGeoJson(text: string): Promise<Table> {
  checkNesting(text);
  const json = await orBadFile("JSON", () => JSON.parse(text) as unknown);
  if (!isRecord(json) || typeof json.type !== "string") {
    throw badFile(
      'The file is JSON but not GeoJSON: it has no "type". Give a FeatureCollection of points, or a CSV file.',
    );
  }
  const members =
    json.type === "FeatureCollection" ? json.features : [json.type === "Feature" ? json : { geometry: json }];
  if (!Array.isArray(members) || !members.every(isRecord))
    throw badFile('The "features" must be a list of objects. Export the file again.');
  return tableOfFeatures(members as unknown as Feature[], { format: "GeoJSON", declares: declaredBy(json.crs) });
}

/** One geometry, or one to a line. */
export async function readWkt(text: string): Promise<Table> {
  checkNesting(text);
  const { wktToGeoJSON } = await import("betterknown");
  const sources = text.trim().split(/\n\s*(?=SRID=|(?:MULTI)?(?:POINT|POLYGON)\b)/i);
  const features = await orBadFile("WKT", () =>
    sources.map((each) => ({
      geometry: wktToGeoJSON(
        each
          .replace(/^SRID=\d+;/i, "")
          .replace(/\s+/g, " ")
          .trim()
          .toUpperCase(),
      ),
    })),
  );
  const system = /^\s*SRID=(\d+)/i.exec(text)?.[1];
  return tableOfFeatures(features, {
    format: "WKT",
    declares: system === undefined ? undefined : declaredBy({ system }),
  });
}
