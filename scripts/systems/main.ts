// Writes data/systems.json from an installation of PROJ: npm run systems -- PREFIX [OLDER_PREFIX…]
import { writeFileSync } from "node:fs";
import { areAlike, axesOf, datumKeyOf, keyOf, type Projection } from "../../src/io/systems/definition.js";
import { projectionOf, slotOf, type Converted } from "../../src/io/systems/methods.js";
import { readWkt } from "../../src/io/systems/read-wkt.js";
import type { Registry } from "../../src/io/systems/registry-data.js";
import { plainValue, rowsOf, run, tidy } from "./database.js";
import { shiftsOfSystem } from "./shifts.js";

type Table<Name extends keyof Registry> = Record<
  string,
  Registry[Name] extends Record<string, infer Entry> ? Entry : never
>;

const OF_EPSG_OR_ESRI = "auth_name IN ('EPSG', 'ESRI')";

/** EPSG's go by their number alone, as files give them. */
const datumCode = (authority: string, code: number): string =>
  authority === "EPSG" ? `${code}` : `${authority}:${code}`;

const flatteningOf = (a: number, b: number): number => (a === b ? 0 : tidy(a / (a - b)));

function axesIn(authority: string, code: number): { directions: string[]; unit: number } {
  const axes = rowsOf<{ orientation: string; authority: string; unit: number }>(
    `SELECT orientation, uom_auth_name authority, uom_code unit FROM axis
     WHERE coordinate_system_auth_name = ? AND coordinate_system_code = ? ORDER BY coordinate_system_order`,
    authority,
    code,
  );
  const [{ unit, authority: own }] = axes;
  // These are degrees, written with minutes and seconds.
  const isDegrees = unit === 9107 || unit === 9108;
  return {
    directions: axes.map(({ orientation }) => orientation),
    unit: isDegrees ? 1 : tidy(plainValue(1, own, unit)),
  };
}

const datums: Table<"datums"> = {};
const sameDatums: Table<"sameDatums"> = {};
const meridians = new Map<string, number>();

function aliasesOf(table: string, authority: string, code: number): string[] {
  const query = "SELECT alt_name alias FROM alias_name WHERE table_name = ? AND auth_name = ? AND code = ?";
  return rowsOf<{ alias: string }>(query, table, authority, code).map(({ alias }) => alias);
}

function addNames(code: string, added: readonly string[]): void {
  const [names] = datums[code];
  for (const each of added) if (!names.some((known) => datumKeyOf(known) === datumKeyOf(each))) names.push(each);
}

function addDatums(): void {
  const rows = rowsOf<
    Record<"authority" | "name" | "unitAuthority" | "angleAuthority", string> &
      Record<"code" | "a" | "b" | "rf" | "unit" | "meridian" | "angle", number>
  >(
    `SELECT d.auth_name authority, d.code, d.name, semi_major_axis a, semi_minor_axis b, inv_flattening rf,
       e.uom_auth_name unitAuthority, e.uom_code unit, longitude meridian, m.uom_auth_name angleAuthority, m.uom_code angle
     FROM geodetic_datum d
     JOIN ellipsoid e ON e.auth_name = ellipsoid_auth_name AND e.code = ellipsoid_code
     JOIN prime_meridian m ON m.auth_name = prime_meridian_auth_name AND m.code = prime_meridian_code
     WHERE d.${OF_EPSG_OR_ESRI} AND celestial_body_code = 'EARTH' ORDER BY longitude != 0, d.deprecated, d.ensemble_accuracy IS NULL, 1, 2`,
  );
  for (const row of rows) {
    const { authority, name, a, b, rf } = row;
    const code = datumCode(authority, row.code);
    meridians.set(code, tidy(plainValue(row.meridian, row.angleAuthority, row.angle)));
    const aliases = aliasesOf("geodetic_datum", authority, row.code);
    const stem = row.meridian === 0 ? name.replace(/ ensemble$/, "") : name.replace(/ \([^(]*\)$/, "");
    const [radius, inverseFlattening] = [plainValue(a, row.unitAuthority, row.unit), rf ?? flatteningOf(a, b)];
    const namesake = Object.keys(datums).find((each) => {
      const [[first], size, shape] = datums[each];
      return first === stem && areAlike({ radius, inverseFlattening }, { radius: size, inverseFlattening: shape }, 1);
    });
    if (namesake) sameDatums[code] = namesake;
    else datums[code] = [[], radius, inverseFlattening, []];
    addNames(namesake ?? code, [name.replace(/ ensemble$/, ""), ...aliases]);
  }
}

const geographic: Table<"geographic"> = {};

function addGeographic(): void {
  const rows = rowsOf<
    Record<"authority" | "datumAuthority" | "axesAuthority", string> & Record<"code" | "datum" | "axes", number>
  >(
    `SELECT auth_name authority, code, datum_auth_name datumAuthority, datum_code datum,
       coordinate_system_auth_name axesAuthority, coordinate_system_code axes
     FROM geodetic_crs WHERE ${OF_EPSG_OR_ESRI} AND type LIKE 'geographic%' ORDER BY 1, deprecated, type, 2`,
  );
  for (const row of rows) {
    const [code, own] = [`${row.authority}:${row.code}`, datumCode(row.datumAuthority, row.datum)];
    const meridian = meridians.get(own);
    if (meridian === undefined) continue;
    const { unit, directions } = axesIn(row.axesAuthority, row.axes);
    const datum = sameDatums[own] ?? own;
    geographic[code] = meridian === 0 && unit === 1 ? [datum] : [datum, meridian, unit];
    // ESRI names a datum after its system, and keeps the name when EPSG gives the system a new datum.
    const aliases = aliasesOf("geodetic_crs", row.authority, row.code).filter((name) => name.startsWith("GCS_"));
    addNames(
      datum,
      aliases.map((name) => name.slice("GCS_".length)),
    );
    const [, radius, inverseFlattening, shifts] = datums[datum];
    // The few systems that put the longitude first have namesakes that do not.
    if (shifts.length === 0 && directions[0] === "north")
      shifts.push(...shiftsOfSystem(code, { radius, inverseFlattening }, meridian, unit));
  }
}

function conversionOf(authority: string, code: number): Converted {
  const [row] = rowsOf<Record<string, string & number>>(
    "SELECT * FROM conversion WHERE auth_name = ? AND code = ?",
    authority,
    code,
  );
  const parameters = [1, 2, 3, 4, 5, 6, 7]
    .map((k) => (field: string) => row[`param${k}_${field}`])
    .filter((own) => own("name") !== null)
    .map((own) => [slotOf(own("name")), plainValue(own("value"), own("uom_auth_name"), own("uom_code"))]);
  return projectionOf(row.method_name, Object.fromEntries(parameters));
}

const projected: Table<"projected"> = {};
const projections = new Map<string, number>();

function placeOf({ method, parameters, isUnknown }: Projection): number {
  const text = JSON.stringify([method, parameters, ...(isUnknown ? [true] : [])], (_, value: unknown) =>
    typeof value === "number" ? tidy(value) : value,
  );
  if (!projections.has(text)) projections.set(text, projections.size);
  return projections.get(text)!;
}

function addProjected(): void {
  const rows = rowsOf<
    Record<"name" | "base" | "text" | "axesAuthority" | "conversionAuthority", string> &
      Record<"axes" | "conversion", number>
  >(
    `SELECT auth_name || ':' || code name, geodetic_crs_auth_name || ':' || geodetic_crs_code base, text_definition text,
       coordinate_system_auth_name axesAuthority, coordinate_system_code axes,
       conversion_auth_name conversionAuthority, conversion_code conversion
     FROM projected_crs WHERE ${OF_EPSG_OR_ESRI} ORDER BY auth_name, deprecated, code`,
  );
  for (const row of rows.filter(({ base }) => geographic[base])) {
    const written = row.text ? readWkt(row.text) : undefined;
    const projection: Converted = written?.projection ?? conversionOf(row.conversionAuthority, row.conversion);
    const listed = written ? undefined : axesIn(row.axesAuthority, row.axes);
    const [unit, axes] = written
      ? [written.unit, written.axes]
      : [listed!.unit, projection.axes ?? axesOf(listed!.directions)];
    const place = placeOf(projection);
    projected[row.name] = unit === 1 && axes === "en" ? [row.base, place] : [row.base, place, unit, axes];
  }
}

/** Web Mercator's codes before it had today's. */
const OLD_CODES = Object.fromEntries(
  ["EPSG:900913", "EPSG:3785", "ESRI:102100", "ESRI:102113"].map((code) => [code, "EPSG:3857"]),
);

/** Transverse Mercator is left out: people put the names of South Africa's grids on ones that face north. */
function oddSystems(): Table<"oddSystems"> {
  const listed: Registry["projections"] = [...projections.keys()].map((text) => JSON.parse(text));
  const names = rowsOf<{ code: string; name: string }>(
    `SELECT 'EPSG:' || code code, name, deprecated, 0 FROM projected_crs WHERE auth_name = 'EPSG' UNION ALL
     SELECT 'EPSG:' || p.code, alt_name, deprecated, 1 FROM alias_name a JOIN projected_crs p USING (auth_name, code)
     WHERE table_name = 'projected_crs' AND source LIKE 'ESRI%' ORDER BY 3 DESC, 4 DESC`,
  );
  const isOdd = (code: string): boolean => {
    const [, place, , axes = "en"] = projected[code] ?? [];
    const [method = "", , isUnknown = false] = listed[place] ?? [];
    return isUnknown || /R_A|krovak|hyperbolic|webmerc/.test(method) || (axes !== "en" && method !== "tmerc");
  };
  // Where an old and a new system share a name, the new one comes last, and has it.
  const byName = new Map(names.map(({ code, name }) => [keyOf(name), code]));
  const ofCodes = Object.keys(projected)
    .filter((code) => code.startsWith("EPSG:"))
    .map((code) => [keyOf(code), code]);
  return Object.fromEntries([...byName, ...ofCodes].filter(([, code]) => isOdd(code)));
}

function successors(): Table<"successors"> {
  const rows = rowsOf<{ code: string; successor: string }>(
    `SELECT 'EPSG:' || deprecated_code code, 'EPSG:' || replacement_code successor FROM deprecation
     WHERE table_name IN ('projected_crs', 'geodetic_crs') AND deprecated_auth_name = 'EPSG' AND replacement_auth_name = 'EPSG'
     GROUP BY 1 HAVING count(*) = 1`,
  );
  const entryOf = (code: string): string | undefined => JSON.stringify(projected[code] ?? geographic[code]);
  const changed = rows.filter(({ code, successor }) => entryOf(successor) && entryOf(code) !== entryOf(successor));
  return Object.fromEntries(changed.map(({ code, successor }) => [code, successor]));
}

function compounds(): Table<"sameSystems"> {
  const rows = rowsOf<{ name: string; part: string }>(
    `SELECT auth_name || ':' || code name, horiz_crs_auth_name || ':' || horiz_crs_code part FROM compound_crs WHERE ${OF_EPSG_OR_ESRI}`,
  );
  return Object.fromEntries(rows.map(({ name, part }) => [name, part]));
}

/** The lines of one of the lists that PROJ's programs print, by their first word. */
function listOf<Value>(
  program: string,
  flag: string,
  pattern: RegExp,
  read: (found: string[]) => Value,
): Record<string, Value> {
  return Object.fromEntries([...run(program, [flag]).matchAll(pattern)].map(([, name, ...rest]) => [name, read(rest)]));
}

function namesOfProjStrings(): Pick<Registry, "ellipsoids" | "meridians" | "units"> {
  return {
    ellipsoids: listOf("proj", "-le", /^ *(\S+) a=(\S+) +(rf|b)=(\S+)/gm, ([a, kind, other]) => [
      +a,
      kind === "rf" ? +other : flatteningOf(+a, +other),
    ]),
    meridians: listOf(
      "cs2cs",
      "-lm",
      /^ *(\w+) (\d+)d(?:([\d.]+)')?(?:([\d.]+)")?([EW])/gm,
      ([d, m = 0, s = 0, side]) => tidy((side === "W" ? -1 : 1) * (+d + +m / 60 + +s / 3600)),
    ),
    units: listOf("proj", "-lu", /^ *(\S+) ([\d.]+) /gm, ([metres]) => +metres),
  };
}

/** GeoTIFF keys give them by code. */
function withCodes({
  ellipsoids,
  units,
  ...rest
}: ReturnType<typeof namesOfProjStrings>): ReturnType<typeof namesOfProjStrings> {
  const shapes = rowsOf<Record<"code" | "a" | "b" | "rf" | "unit", number>>(
    "SELECT code, semi_major_axis a, semi_minor_axis b, inv_flattening rf, uom_code unit FROM ellipsoid WHERE auth_name = 'EPSG'",
  ).map(({ code, a, b, rf, unit }) => [`EPSG:${code}`, [plainValue(a, "EPSG", unit), rf ?? flatteningOf(a, b)]]);
  const lengths = rowsOf<{ code: number }>(
    "SELECT code FROM unit_of_measure WHERE auth_name = 'EPSG' AND type = 'length'",
  ).map(({ code }) => [`EPSG:${code}`, plainValue(1, "EPSG", code)]);
  return {
    ...rest,
    ellipsoids: { ...ellipsoids, ...Object.fromEntries(shapes) },
    units: { ...units, ...Object.fromEntries(lengths) },
  };
}

/** An entry to a line, so that a new edition shows as a readable change. */
function textOf(table: unknown): string {
  if (typeof table !== "object") return JSON.stringify(table);
  if (Array.isArray(table)) return `[\n${table.map((each) => JSON.stringify(each)).join(",\n")}\n]`;
  return `{\n${Object.entries(table!)
    .map(([key, each]) => `"${key}":${JSON.stringify(each)}`)
    .join(",\n")}\n}`;
}

addDatums();
addGeographic();
addProjected();
const editions = rowsOf<{ key: string; value: string }>(
  "SELECT key, value FROM metadata WHERE key IN ('PROJ.VERSION', 'EPSG.VERSION', 'ESRI.VERSION')",
);
const registry: Registry = {
  source: editions.map(({ key, value }) => `${key.split(".")[0]} ${value}`).join(", "),
  datums,
  sameDatums,
  geographic,
  projections: [...projections.keys()].map((text) => JSON.parse(text)),
  projected,
  sameSystems: { ...compounds(), ...OLD_CODES },
  successors: successors(),
  oddSystems: oddSystems(),
  ...withCodes(namesOfProjStrings()),
};
const members = Object.entries(registry).map(([key, table]) => `"${key}":${textOf(table)}`);
writeFileSync("data/systems.json", `{\n${members.join(",\n")}\n}\n`);
