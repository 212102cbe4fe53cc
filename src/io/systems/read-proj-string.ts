// Coordinate systems as PROJ strings, such as "+proj=utm +zone=33 +datum=WGS84".
import { quoted } from "../../core/words.js";
import {
  axesOf,
  DIRECTIONS,
  NotUnderstood,
  WGS84,
  type Datum,
  type Definition,
  type Ellipsoid,
  type Projection,
} from "./definition.js";
import { isKnownMethod } from "./methods.js";
import { codesOfDatum, registeredDatum, registry } from "./registry.js";

/** EPSG's codes for the datums that PROJ strings can name. */
const DATUM_CODES: Readonly<Record<string, string>> = {
  wgs84: "6326",
  nad83: "6269",
  nad27: "6267",
  ggrs87: "6121",
  potsdam: "6314",
  carthage: "6223",
  hermannskogel: "6312",
  ire65: "6300",
  nzgd49: "6272",
  osgb36: "6277",
};

const RENAMED: Readonly<Record<string, string>> = { k: "k_0", lonc: "lon_0", azi: "alpha" };
const PARAMETERS = /^(lat_(0|1|2|ts)|lon_0|lonc|[xyhk]_0|k|alpha|gamma|azi)$/;
const SWITCHES: Readonly<Record<string, string>> = {
  no_uoff: "no_uoff",
  no_off: "no_uoff",
  hyperbolic: "hyperbolic",
  R_A: "R_A",
};
/** These are read elsewhere, concern heights, or change nothing on a map. */
const OTHER_KEYS =
  /^(proj|zone|south|czech|datum|ellps|[abfR]|rf|towgs84|nadgrids|pm|units|to_meter|axis|no_defs|type|wktext|title|vunits|vto_meter|geoid\w+|approx|over|lon_wrap|epoch)$/;

type Keys = ReadonlyMap<string, string>;

function numberOf(key: string, text: string): number {
  if (text === "" || !Number.isFinite(Number(text))) throw new NotUnderstood(`${quoted(text)} for a number in +${key}`);
  return Number(text);
}

function lookedUp<Value>(table: Readonly<Record<string, Value>>, key: string, name: string): Value {
  const found = Object.keys(table).find((each) => each.toLowerCase() === name.toLowerCase());
  if (found === undefined) throw new NotUnderstood(`the unknown +${key}=${name}`);
  return table[found];
}

function ellipsoidOf(keys: Keys): Ellipsoid | undefined {
  const [sphere, a, b, rf, f] = ["R", "a", "b", "rf", "f"].map((key) =>
    keys.has(key) ? numberOf(key, keys.get(key)!) : undefined,
  );
  if (sphere) return { radius: sphere, inverseFlattening: 0 };
  const named = keys.has("ellps") ? lookedUp(registry.ellipsoids, "ellps", keys.get("ellps")!) : undefined;
  const radius = a ?? named?.[0];
  if (radius === undefined) return undefined;
  const ofAxes = b === undefined ? undefined : b === radius ? 0 : radius / (radius - b);
  return { radius, inverseFlattening: rf ?? (f && 1 / f) ?? ofAxes ?? named?.[1] ?? 0 };
}

/** PROJ knows a few names, and other programs use any registered one. */
function datumNamed(name: string): Datum {
  const code = Object.hasOwn(DATUM_CODES, name.toLowerCase())
    ? DATUM_CODES[name.toLowerCase()]
    : codesOfDatum(name).at(0);
  if (code === undefined) throw new NotUnderstood(`the unknown +datum=${name}`);
  return registeredDatum(code)!;
}

function datumOf(keys: Keys): Datum {
  const ellipsoid = ellipsoidOf(keys);
  const shift = keys
    .get("towgs84")
    ?.split(",")
    .map((each) => numberOf("towgs84", each));
  if (keys.has("datum")) return { ...datumNamed(keys.get("datum")!), shift };
  if (!ellipsoid && !shift) return WGS84;
  return { name: keys.get("nadgrids") ?? "unknown", ellipsoid: ellipsoid ?? WGS84.ellipsoid, shift };
}

function projectionIn(keys: Keys, name: string): Projection {
  const parameters = Object.fromEntries(
    [...keys].filter(([key]) => PARAMETERS.test(key)).map(([key, text]) => [RENAMED[key] ?? key, numberOf(key, text)]),
  );
  const strange = [...keys].filter(([key]) => !PARAMETERS.test(key) && !OTHER_KEYS.test(key) && !SWITCHES[key]);
  if (name === "utm" && strange.length === 0) {
    const zone = numberOf("zone", keys.get("zone") ?? "");
    const origin = { lon_0: 6 * zone - 183, x_0: 500_000, ...(keys.has("south") && { y_0: 10_000_000 }) };
    return { method: "tmerc", parameters: { ...origin, k_0: 0.9996 } };
  }
  const isWeb = name === "merc" && keys.get("nadgrids") === "@null" && keys.get("a") === "6378137";
  const method = isWeb ? "webmerc" : name === "etmerc" ? "tmerc" : name;
  if (strange.length > 0 || !isKnownMethod(method))
    return {
      method: [name, ...strange.map((entry) => `+${entry.filter(Boolean).join("=")}`)].join(" "),
      isUnknown: true,
      parameters,
    };
  const switches = [...keys.keys()].flatMap((key) => (SWITCHES[key] ? [` +${SWITCHES[key]}`] : []));
  // PROJ starts a tangent cone from its parallel.
  const origin = method === "lcc" && !keys.has("lat_2") && { lat_0: parameters.lat_1 ?? 0 };
  return { method: method + switches.join(""), parameters: { ...origin, ...parameters } };
}

export function readProjString(text: string): Definition {
  const keys: Keys = new Map(
    [...text.matchAll(/(?:^|\s)\+(\w+)(?:=(\S*))?/g)].map(([, key, value = ""]) => [key, value]),
  );
  const name = keys.get("proj") ?? "";
  if (name === "geocent") throw new NotUnderstood("axes through the Earth's centre");
  const projection = /^(lon|long|lat)(lat|lon|long)$/.test(name) ? undefined : projectionIn(keys, name);
  const [meridian = "0", units = "m", metres] = ["pm", "units", "to_meter"].map((key) => keys.get(key));
  const lengthUnit = (): number =>
    metres ? numberOf("to_meter", metres) : lookedUp(registry.units, "units", units.replace(/^met(er|re)s?$/, "m"));
  return {
    name: text.trim(),
    datum: projection?.method === "webmerc" ? WGS84 : datumOf(keys),
    meridian: /^[a-z]/i.test(meridian) ? lookedUp(registry.meridians, "pm", meridian) : numberOf("pm", meridian),
    projection,
    unit: projection ? lengthUnit() : 1,
    axes: keys.has("czech") ? "ws" : axesOf([...(keys.get("axis") ?? "")].map((letter) => DIRECTIONS[letter] ?? "")),
  };
}
