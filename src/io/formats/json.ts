// GeoJSON, whole or a feature to a line, and plain lists of records.
import { isRecord } from "../../core/records.js";
import { badFile, isLongWhole, orBadFile, tableOfRows, type Table } from "../tables/table.js";
import { Attributes, tableOfFeatures, type Feature } from "./features.js";
import { checkNesting } from "./geometry-text.js";

const LONG_VALUE = /:\s*-?\d{16,}\s*[,}]/;
/** Strings are matched too, so that digits within them are passed over. */
const STRING_OR_LONG_VALUE = /"[^"\\]*(?:\\.[^"\\]*)*"|(:\s*)(-?\d{16,})(?=\s*[,}])/g;

/** The parser would round long identifiers to one number. */
function withLongWholesQuoted(text: string): string {
  if (!LONG_VALUE.test(text)) return text;
  return text.replace(STRING_OR_LONG_VALUE, (whole, colon?: string, digits?: string) =>
    digits && isLongWhole(digits) ? `${colon}"${digits}"` : whole,
  );
}

function valuesIn(text: string): unknown[] {
  try {
    return [JSON.parse(text)];
  } catch (error) {
    // A sequence of GeoJSON texts has a record separator before each (RFC 8142).
    const lines = text.split(text.includes("\x1e") ? "\x1e" : "\n");
    if (!/^\s*\{.*\}\s*$/s.test(lines.find((line) => line.trim() !== "") ?? "")) throw error;
    return lines.flatMap((line, index) => {
      try {
        return line.trim() === "" ? [] : [JSON.parse(line) as unknown];
      } catch {
        throw badFile(`Line ${index + 1} is not valid JSON. Correct it, or export the file again.`);
      }
    });
  }
}

function crsOf(member: unknown): string | undefined {
  if (!isRecord(member)) return undefined;
  const { name, code } = Object(member.properties) as Record<string, unknown>;
  return typeof name === "string" ? name : code === undefined ? JSON.stringify(member) : `EPSG:${String(code)}`;
}

function tableOfRecords(records: readonly Record<string, unknown>[]): Table {
  const attributes = new Attributes();
  for (const record of records) attributes.learn(record);
  const rows = records.map((record) => attributes.names.map((_, column) => attributes.valueIn(record, column)));
  return tableOfRows(rows, {
    format: "JSON",
    columns: attributes.names,
    hasHeader: true,
    isOfRecords: true,
    placeName: "record",
    warnings: [],
  });
}

function notGeoJson(value: unknown): Error {
  const { type, spatialReference } = Object(value) as Record<string, unknown>;
  const known = type === "Topology" ? "TopoJSON" : spatialReference && "Esri JSON";
  return badFile(
    known
      ? `The file is ${known}, which is not read. Save it as GeoJSON.`
      : 'The file is JSON but not GeoJSON: it has no "type". Give a FeatureCollection of points, or a CSV file.',
  );
}

export async function readJson(text: string): Promise<Table> {
  checkNesting(text);
  const values = await orBadFile("JSON", () => valuesIn(withLongWholesQuoted(text)));
  const members = values.flat();
  const isGeoJson = (member: unknown): boolean =>
    isRecord(member) &&
    typeof member.type === "string" &&
    ["features", "geometry", "coordinates", "geometries"].some((key) => key in member);
  if (members.length > 1 && members.every(isRecord) && !members.some(Array.isArray) && !members.some(isGeoJson))
    return tableOfRecords(members);
  const features = members.flatMap((member) => {
    if (!isRecord(member) || typeof member.type !== "string" || member.type === "Topology") throw notGeoJson(member);
    const own =
      member.type === "FeatureCollection"
        ? member.features
        : [member.type === "Feature" ? member : { geometry: member }];
    if (Array.isArray(own) && own.every(isRecord)) return own as unknown as Feature[];
    throw badFile('The "features" must be a list of objects. Export the file again.');
  });
  const systems = new Set(members.map((member) => crsOf((member as { crs?: unknown }).crs)));
  if (systems.size > 1) throw badFile("The file's parts name different coordinate systems. Export them in one.");
  // GeoJSON is in degrees unless it names another system.
  return tableOfFeatures(features, { format: "GeoJSON", crs: [...systems][0], implies: "lonlat" });
}
