// Coordinate reference systems, from any text that describes one.
import proj4 from "proj4";
import { OptionError } from "../../core/options.js";
import { quoted } from "../../core/words.js";
import type { Position } from "../../geometry/window.js";
import { NotUnderstood, type Definition } from "./definition.js";
import { globeOf, type Globe } from "./plane.js";
import { readProjString } from "./read-proj-string.js";
import { readProjJson } from "./read-projjson.js";
import { readWkt } from "./read-wkt.js";
import { recognised, registeredSystem } from "./registry.js";

export interface System {
  readonly text: string;
  /** For messages. */
  readonly name: string;
  /** Undefined if the text was not understood. */
  readonly definition: Definition | undefined;
  readonly isGeographic: boolean;
  /** Of a planar system. */
  readonly unit: string | undefined;
  /** To and from degrees of its own datum. Undefined for a local plane, and if there is a problem. */
  readonly globe: Globe | undefined;
  /** Why it cannot be placed on the globe, as a clause. */
  readonly problem: string | undefined;
  /** Whether its coordinates are degrees from Greenwich as they stand. */
  readonly isPlainDegrees: boolean;
}

const UNITS: [metres: number, name: string][] = [
  [1, "m"],
  [0.3048, "ft"],
  [1000, "km"],
  [0.9144, "yd"],
];

const OGC_CODES: Readonly<Record<string, string>> = { 84: "4326", 83: "4269", 27: "4267" };

/** A code alone, or in a URN or URL. Of a compound system's codes the first is the horizontal one. */
function codesIn(text: string): string[] | undefined {
  const ogc = /^WGS\W?(19)?84$/i.test(text) ? "84" : /CRS:?(84|83|27)(?!\d)/i.exec(text)?.[1];
  if (ogc) return [`EPSG:${OGC_CODES[ogc]}`];
  const [, authority = "EPSG", code] =
    /(EPSG|ESRI)(?:\.xml#|[:/][\d.]*[:/]|[: ]+)(\d+)/i.exec(text) ?? /^\s*(?:(.*)[:/])?(\d+)\s*$/.exec(text) ?? [];
  if (code === undefined) return undefined;
  // Programs mix up EPSG's and ESRI's codes, or call them SRIDs. Those of other planets are their own.
  const authorities = /IAU/i.test(authority) ? [] : /ESRI/i.test(authority) ? ["ESRI", "EPSG"] : ["EPSG", "ESRI"];
  return authorities.map((each) => `${each}:${Number(code)}`);
}

function definitionOf(text: string): Definition {
  if (/^\s*\{/.test(text)) return readProjJson(text);
  if (/^\s*[A-Z_]+\s*[[(]\s*("|[A-Z]+\s*[[(])/i.test(text)) return readWkt(text);
  if (/(^|\s)\+proj=/.test(text)) return readProjString(text);
  const codes = codesIn(text);
  if (!codes) throw new NotUnderstood("the form of no code, WKT, PROJJSON or PROJ string");
  const known = codes.map(registeredSystem).find(Boolean);
  if (known) return known;
  throw new OptionError(
    ["coordinates"],
    `is needed: the coordinate system ${quoted(text)} is not known. Give "planar" if its unit is a length, or "lonlat" if it is the degree.`,
    "ambiguous-file",
  );
}

export function systemOf(given: Definition, text: string): System {
  const definition = recognised(given);
  const { datum, projection, meridian, unit, axes } = definition;
  if (datum && !(datum.ellipsoid.radius > 0 && unit > 0)) throw new NotUnderstood("an ellipsoid or a unit of no size");
  if (datum?.shift && ![3, 7].includes(datum.shift.length))
    throw new NotUnderstood("a shift of neither 3 nor 7 numbers");
  const isGeographic = datum !== undefined && projection === undefined;
  const globe = globeOf(definition);
  return {
    text,
    name: quoted(
      /^(unknown|unnamed|)$/i.test(definition.name) ? (definition.code ?? "a custom system") : definition.name,
    ),
    definition,
    isGeographic,
    unit: isGeographic ? undefined : UNITS.find(([size]) => Math.abs(unit / size - 1) < 1e-4)?.[1],
    globe,
    problem:
      projection && !globe
        ? `its projection, ${quoted(projection.method)}, is not one that ppstat computes, or not with these parameters`
        : undefined,
    isPlainDegrees: isGeographic && unit === 1 && meridian === 0 && axes === "en",
  };
}

/** Throws if the text has a code that is not known. */
export function systemNamed(given: string): System {
  const text = given.replace(/^\uFEFF/, "").trim();
  try {
    return systemOf(definitionOf(text), text);
  } catch (error) {
    if (!(error instanceof NotUnderstood)) throw error;
    const isGeographic = /^GEO[GD]/i.test(text);
    return {
      text,
      name: quoted(/^\w+\s*\[\s*"([^"]*)/.exec(text)?.[1] ?? text),
      definition: undefined,
      isGeographic,
      unit: undefined,
      globe: undefined,
      problem: `its description has ${error.message}`,
      isPlainDegrees: isGeographic,
    };
  }
}

/** Within this share, a system's lengths are good enough as they are. */
const MOST_STRETCH = 0.02;

/** How much the system overstates lengths at a place, if that is enough to matter. Web Mercator doubles them at 60°. */
export function stretchAt({ globe, unit, definition }: System, [x, y]: Position): number | undefined {
  if (!globe || !unit) return undefined;
  const ends = [
    [0, 0],
    [100, 0],
    [0, 100],
  ].map(([u, v]) => globe.toDegrees([x + u / definition!.unit, y + v / definition!.unit]));
  if (!ends.every(([longitude, latitude]) => Number.isFinite(longitude) && Math.abs(latitude) <= 90)) return undefined;
  const [[longitude, latitude], ...others] = ends;
  const local = proj4("WGS84", `+proj=laea +lat_0=${latitude} +lon_0=${longitude} +datum=WGS84`);
  const stretches = others.map((end) => 100 / Math.hypot(...local.forward([...end])));
  // A stretch of thousands means that the coordinates are not in this system at all.
  return stretches.find((stretch) => Math.abs(stretch - 1) > MOST_STRETCH && Math.abs(Math.log(stretch)) < 3);
}
