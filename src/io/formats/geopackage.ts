// GeoPackage: geometry in an SQLite database.
import { wkbToGeojson } from "hyparquet/src/wkb.js";
import type { Database } from "sql.js";
import { checkPointCount } from "../../geometry/coordinates.js";
import { badFile, chooseAmong, orBadFile, viewOf, type Role, type Table } from "../tables/table.js";
import { tableOfFeatures, type Feature } from "./features.js";
import { sqlite } from "./sqlite.js";

async function openDatabase(bytes: Uint8Array): Promise<Database> {
  const { default: start } = await sqlite.load().catch(() => {
    throw badFile(
      'The file is a GeoPackage, and reading one needs another package. Run "npm install sql.js", or save it as GeoJSON.',
    );
  });
  return new (await start()).Database(bytes);
}

/** By the three bits of the header that say which bounds it holds. */
const ENVELOPE_BYTES = [0, 32, 48, 48, 64];

function geometryOf(blob: unknown): unknown {
  if (blob === null) return null;
  if (!(blob instanceof Uint8Array) || blob[0] !== 0x47 || blob[1] !== 0x50)
    throw new RangeError("a geometry is damaged");
  const isEmpty = blob[3] & 0x10;
  return isEmpty ? null : wkbToGeojson({ view: viewOf(blob), offset: 8 + ENVELOPE_BYTES[(blob[3] >> 1) & 7] });
}

const LAYER_TYPES: Record<Role, RegExp> = { points: /POINT/i, window: /POLYGON|SURFACE/i, covariate: /./ };

function readLayer(database: Database, role: Role, wanted: string | number | undefined): Table {
  const rowsOf = (query: string) => database.exec(query)[0]?.values ?? [];
  if (rowsOf("SELECT 1 FROM sqlite_master WHERE name = 'gpkg_geometry_columns'").length === 0)
    throw badFile("The file is an SQLite database with no GeoPackage layer. Export its table as CSV.");
  if (rowsOf("PRAGMA quick_check(1)")[0][0] !== "ok") throw new RangeError("its database is damaged");
  const layers = rowsOf(
    `SELECT table_name, column_name, geometry_type_name, organization, organization_coordsys_id, definition
     FROM gpkg_geometry_columns LEFT JOIN gpkg_spatial_ref_sys USING (srs_id) LIMIT 10000`,
  ).map((row) => row.map(String));
  const names = layers.map(([name]) => name);
  const fitting = layers.filter(([, , type]) => LAYER_TYPES[role].test(type)).map(([name]) => name);
  const name = chooseAmong(names, fitting.length > 0 ? fitting : names, wanted);
  const [, column, , authority, code, definition] = layers[names.indexOf(name)];

  const features: Feature[] = [];
  const statement = database.prepare(`SELECT * FROM "${name.replaceAll('"', '""')}"`);
  // Doubles would merge long identifiers. The package's types lack this option.
  const readRow = statement.getAsObject.bind(statement) as (
    parameters: null,
    config: object,
  ) => Record<string, unknown>;
  while (statement.step()) {
    const { [column]: blob, ...properties } = readRow(null, { useBigInt: true });
    checkPointCount(features.push({ geometry: geometryOf(blob), properties }));
  }
  const crs = /^epsg$/i.test(authority)
    ? `EPSG:${code}`
    : /^\w+\[/.test(definition) && !/Undefined/i.test(definition)
      ? definition
      : undefined;
  return tableOfFeatures(features, { format: `GeoPackage, layer ${JSON.stringify(name)}`, crs });
}

export async function readGeoPackage(
  bytes: Uint8Array,
  role: Role,
  layer: string | number | undefined,
): Promise<Table> {
  const database = await openDatabase(bytes);
  return orBadFile("as a GeoPackage", () => readLayer(database, role, layer)).finally(() => database.close());
}
