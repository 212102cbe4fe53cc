// GeoPackage: geometry in an SQLite database.
import type { Database } from "sql.js";
import { checkRoomForLibrary } from "../../core/address-space.js";
import type { Warning } from "../../core/errors.js";
import { checkPointCount } from "../../geometry/coordinates.js";
import { badFile, chooseAmong, orBadFile, type Role, type Table } from "../tables/table.js";
import { tableOfFeatures, type Feature } from "./features.js";
import { withLogsApplied } from "./sqlite-logs.js";
import { sqlite } from "./sqlite.js";
import { geometryOfWkb } from "./wkb.js";

type Row = Record<string, unknown>;

async function openDatabase(bytes: Uint8Array): Promise<Database> {
  checkRoomForLibrary("SQLite");
  const { default: start } = await sqlite.load().catch(() => {
    throw badFile(
      'The file is a GeoPackage, and reading one needs another package. Run "npm install sql.js", or save it as GeoJSON.',
    );
  });
  return new (await start()).Database(bytes);
}

function* rowsOf(database: Database, query: string): Generator<Row> {
  const statement = database.prepare(query);
  // Doubles would merge long identifiers. The package's types lack this option.
  const readRow = statement.getAsObject.bind(statement) as (parameters: null, config: object) => Row;
  while (statement.step()) yield readRow(null, { useBigInt: true });
}

/** By the three bits of the header that say which bounds it holds. */
const ENVELOPE_BYTES = [0, 32, 48, 48, 64];
const [EMPTY_BIT, EXTENDED_BIT] = [0x10, 0x20];

function geometryOf(blob: unknown, place: number): unknown {
  if (blob === null) return null;
  const isBlob = blob instanceof Uint8Array && blob[0] === 0x47 && blob[1] === 0x50;
  const envelopeBytes = isBlob ? ENVELOPE_BYTES[(blob[3] >> 1) & 7] : undefined;
  if (!isBlob || envelopeBytes === undefined) throw new RangeError(`the geometry of feature ${place} is damaged`);
  if (blob[3] & EXTENDED_BIT)
    throw badFile(`Feature ${place} has a geometry of a vendor's own kind. Export it as points or polygons.`);
  return blob[3] & EMPTY_BIT ? null : geometryOfWkb(blob.subarray(8 + envelopeBytes), place);
}

/** A system that the first version of WKT cannot express is in a column of its own. */
function systemOf({ organization, organization_coordsys_id: code, ...row }: Row): string | undefined {
  const hasCode = Number(code) > 0 && typeof organization === "string" && !/^(none|gdal|)$/i.test(organization);
  if (hasCode && /^epsg$/i.test(organization)) return `EPSG:${code}`;
  const definition = [row.definition, row.definition_12_063].map(String).find((text) => /^\s*\w+\s*\[/.test(text));
  if (definition === undefined) return hasCode ? `${organization}:${code}` : undefined;
  return /^\s*\w+\s*\[\s*"Undefined[ _](\w+[ _])?SRS/i.test(definition) ? undefined : definition;
}

function systemWarnings({ srs_id: id, definition }: Row): Warning[] {
  const message = `The layer is in the GeoPackage's system ${id}, which the file does not define. Name it with --crs.`;
  return definition === null && Number(id) > 0 ? [{ code: "unknown-system", message }] : [];
}

const LAYER_TYPES: Record<Role, RegExp> = { points: /POINT/i, window: /POLYGON|SURFACE/i, covariate: /./ };

function hasRows(database: Database, table: string): boolean {
  const queries = [`SELECT 1 FROM sqlite_master WHERE name = '${table}'`, `SELECT 1 FROM ${table} LIMIT 1`];
  return queries.every((query) => database.exec(query).length > 0);
}

function layersIn(database: Database): Row[] {
  const query = "SELECT * FROM gpkg_geometry_columns LEFT JOIN gpkg_spatial_ref_sys USING (srs_id) LIMIT 10000";
  return hasRows(database, "gpkg_geometry_columns") ? [...rowsOf(database, query)] : [];
}

function chooseLayer(layers: readonly Row[], role: Role, wanted: string | number | undefined): Row {
  const names = layers.map((layer) => String(layer.table_name));
  const fitting = names.filter((_, k) => LAYER_TYPES[role].test(String(layers[k].geometry_type_name)));
  return layers[names.indexOf(chooseAmong(names, fitting.length > 0 ? fitting : names, wanted))];
}

function readLayer(database: Database, layer: Row, warnings: readonly Warning[]): Table {
  const name = String(layer.table_name);
  const features: Feature[] = [];
  let column: string | undefined;
  for (const row of rowsOf(database, `SELECT * FROM "${name.replaceAll('"', '""')}"`)) {
    // SQL ignores the case of names.
    column ??= Object.keys(row).find((key) => key.toLowerCase() === String(layer.column_name).toLowerCase()) ?? "";
    const { [column]: blob, ...properties } = row;
    checkPointCount(features.push({ geometry: geometryOf(blob, features.length + 1), properties }));
  }
  return tableOfFeatures(features, {
    format: `GeoPackage, layer ${JSON.stringify(name)}`,
    crs: systemOf(layer),
    warnings: [...warnings, ...systemWarnings(layer)],
  });
}

/** `aboutLog` says that edits may be missing, which is then the likely cause of a file with no rows or with loose ends. */
function readDatabase(database: Database, role: Role, wanted: string | number | undefined, aboutLog?: Warning): Table {
  if (database.exec("PRAGMA quick_check(1)")[0].values[0][0] !== "ok")
    throw aboutLog ? badFile(`The file is damaged. ${aboutLog.message}`) : new RangeError("its database is damaged");
  const layers = layersIn(database);
  const table = layers.length > 0 && readLayer(database, chooseLayer(layers, role, wanted), aboutLog ? [aboutLog] : []);
  if (aboutLog && (!table || table.parts!.length === 0)) throw badFile(`The file has no feature. ${aboutLog.message}`);
  if (table) return table;
  throw badFile(
    hasRows(database, "gpkg_tile_matrix")
      ? "The file is a GeoPackage of raster tiles, which are not read. Save it as GeoTIFF."
      : "The file is an SQLite database with no GeoPackage layer. Export its table as CSV.",
  );
}

export function readGeoPackage(
  file: Uint8Array,
  companions: Record<string, Uint8Array | undefined>,
  role: Role,
  layer: string | number | undefined,
): Promise<Table> {
  return orBadFile("as a GeoPackage", async () => {
    const { bytes, warning } = withLogsApplied(file, companions);
    const database = await openDatabase(bytes);
    try {
      return readDatabase(database, role, layer, warning);
    } finally {
      database.close();
    }
  });
}
