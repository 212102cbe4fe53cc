// A coordinate system as other programs read it: by its EPSG code, or in OGC's WKT 1.
import { areWordedAlike } from "./between.js";
import { DEGREE, DIRECTIONS, keyOf, type Datum, type Definition, type Helmert } from "./definition.js";
import { inWktTerms, kindOfSlot, nameOfSlot } from "./methods.js";
import { ellipsoidText, projectionText } from "./plane.js";
import { registeredSystem, registry, shiftsOf } from "./registry.js";

/** The code of the registered system that is the same. Undefined if EPSG has none. */
export function epsgCodeOf(definition: Definition): number | undefined {
  const { code: claimed = "", datum, projection } = definition;
  if (datum?.code === undefined) return undefined;
  const codes = [claimed, ...Object.keys(projection ? registry.projected : registry.geographic)];
  const found = codes
    .filter((code) => code.startsWith("EPSG:"))
    .map(registeredSystem)
    .find((each) => each?.datum?.code === datum.code && areWordedAlike(each!, definition));
  return found && Number(found.code!.slice("EPSG:".length));
}

const textOf = (text: string): string => `"${text.replaceAll('"', '""')}"`;

/** PROJ knows a datum on another prime meridian only in its registered units, so its shift is spelled out if it has just one. */
function shiftOf({ code, shift }: Datum, meridian: number): Helmert | undefined {
  const published = meridian === 0 || code === undefined ? [] : shiftsOf(code);
  return shift ?? (published.length === 1 ? published[0].helmert : undefined);
}

function geographicOf({ name, datum, meridian, projection, unit }: Definition, authority: string): string {
  const { code, ellipsoid } = datum!;
  const shift = shiftOf(datum!, meridian);
  const parts = [
    textOf(datum!.name),
    `SPHEROID["unnamed",${ellipsoid.radius},${ellipsoid.inverseFlattening}]`,
    shift && `TOWGS84[${[...shift, 0, 0, 0, 0].slice(0, 7).join()}]`,
    /^\d+$/.test(code ?? "") && meridian === 0 && `AUTHORITY["EPSG","${code}"]`,
  ];
  const angle = projection || unit === 1 ? `"degree",${DEGREE}` : `"unknown",${unit * DEGREE}`;
  const primary = `PRIMEM["${meridian === 0 ? "Greenwich" : "unnamed"}",${meridian}]`;
  return `GEOGCS[${textOf(projection ? datum!.name : name)},DATUM[${parts.filter(Boolean).join()}],${primary},UNIT[${angle}]${authority}]`;
}

export function wktOf(definition: Definition, code?: number): string {
  const { name, datum, projection, unit, axes } = definition;
  const authority = code === undefined ? "" : `,AUTHORITY["EPSG","${code}"]`;
  const length = `UNIT["${unit === 1 ? "metre" : "unknown"}",${unit || 1}]`;
  if (!datum) return `LOCAL_CS[${textOf(name)},${length}]`;
  if (!projection) return geographicOf(definition, authority);
  const terms = inWktTerms(projection);
  const [method, parameters] = terms ?? ["custom_proj4", {}];
  const { x_0: east = 0, y_0: north = 0 } = parameters;
  const isSouthern = method === "Transverse_Mercator" && axes === "ws";
  const scale = /transverse|1sp$|stereographic$|hotine|krovak/.test(keyOf(method)) && { k_0: 1 };
  const all = terms && {
    lat_0: 0,
    lon_0: 0,
    ...scale,
    ...parameters,
    x_0: isSouthern ? -east : east,
    y_0: isSouthern ? -north : north,
  };
  const parts = [
    textOf(name),
    geographicOf(definition, ""),
    `PROJECTION[${textOf(isSouthern ? `${method}_South_Orientated` : method)}]`,
    ...Object.entries(all ?? {}).map(
      ([slot, value]) => `PARAMETER["${nameOfSlot(slot)}",${kindOfSlot(slot) === "length" ? value / unit : value}]`,
    ),
    length,
    ...(axes === "en" ? [] : [...axes].map((letter, k) => `AXIS["${"XY"[k]}",${DIRECTIONS[letter].toUpperCase()}]`)),
    !terms &&
      `EXTENSION["PROJ4","${projectionText(projection)} ${ellipsoidText(datum.ellipsoid)} +to_meter=${unit} +axis=${axes}u"]`,
  ];
  return `PROJCS[${parts.filter(Boolean).join()}${authority}]`;
}
