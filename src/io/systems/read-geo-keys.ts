// The coordinate system that a GeoTIFF's keys describe, as text.
import { USER_DEFINED, type GeoKeys } from "../formats/images/geo-tags.js";
import { DEGREE, NotUnderstood, type Definition } from "./definition.js";
import { kindOfSlot, projectionOf, type Converted } from "./methods.js";
import { registeredDatum, registeredSystem, registry } from "./registry.js";
import { wktOf } from "./write-wkt.js";

const KEYS = {
  model: 1024,
  citation: 1026,
  geographic: 2048,
  geographicCitation: 2049,
  datum: 2050,
  meridian: 2051,
  angleUnit: 2054,
  angleSize: 2055,
  ellipsoid: 2056,
  radius: 2057,
  polarRadius: 2058,
  inverseFlattening: 2059,
  meridianLongitude: 2061,
  shift: 2062,
  projected: 3072,
  projectedCitation: 3073,
  conversion: 3074,
  method: 3075,
  lengthUnit: 3076,
  lengthSize: 3077,
};

// prettier-ignore
const SLOTS: Readonly<Record<number, string>> = {
  3078: "lat_1", 3079: "lat_2", 3080: "lon_0", 3081: "lat_0", 3082: "x_0", 3083: "y_0", 3084: "lon_0", 3085: "lat_0",
  3086: "x_0", 3087: "y_0", 3088: "lon_0", 3089: "lat_0", 3090: "x_0", 3091: "y_0", 3092: "k_0", 3093: "k_0",
  3094: "alpha", 3095: "lon_0", 3096: "gamma",
};

// prettier-ignore
const METHODS: Readonly<Record<number, string>> = {
  1: "Transverse_Mercator", 3: "Hotine_Oblique_Mercator", 4: "Laborde_Oblique_Mercator", 7: "Mercator",
  8: "Lambert_Conformal_Conic_2SP", 9: "Lambert_Conformal_Conic_1SP", 10: "Lambert_Azimuthal_Equal_Area", 11: "Albers",
  12: "Azimuthal_Equidistant", 13: "Equidistant_Conic", 14: "Stereographic", 15: "Polar_Stereographic",
  16: "Oblique_Stereographic", 17: "Equirectangular", 18: "Cassini", 19: "Gnomonic", 20: "Miller_Cylindrical",
  21: "Orthographic", 22: "Polyconic", 23: "Robinson", 24: "Sinusoidal", 25: "VanDerGrinten",
  26: "New_Zealand_Map_Grid", 27: "Transverse_Mercator_South_Orientated", 28: "Cylindrical_Equal_Area",
  9815: "Hotine_Oblique_Mercator_Azimuth_Center",
};

const MODELS = { projected: 1, geographic: 2, geocentric: 3 };
const GREENWICH = 8901;
/** In degrees, by EPSG's codes. */
const ANGLE_UNITS: Readonly<Record<number, number>> = {
  9101: 1 / DEGREE,
  9103: 1 / 60,
  9104: 1 / 3600,
  9105: 0.9,
  9106: 0.9,
};

class Keys {
  constructor(readonly all: GeoKeys) {}

  numbers(name: keyof typeof KEYS): readonly number[] | undefined {
    const value = this.all.get(KEYS[name]);
    return typeof value === "string" ? undefined : value;
  }

  number(name: keyof typeof KEYS): number | undefined {
    return this.numbers(name)?.[0];
  }

  /** Undefined where the file spells the thing out instead. */
  code(name: keyof typeof KEYS): number | undefined {
    const value = this.number(name);
    return value === 0 || value === USER_DEFINED ? undefined : value;
  }

  text(name: keyof typeof KEYS): string {
    const value = this.all.get(KEYS[name]);
    return typeof value === "string" ? value : "";
  }
}

function geographicOf(keys: Keys): Definition {
  const shift = keys.numbers("shift");
  const registered = registeredSystem(`EPSG:${keys.code("geographic")}`);
  if (registered?.datum) return { ...registered, datum: { ...registered.datum, shift } };
  const code = String(keys.code("datum"));
  const known = registeredDatum(registry.sameDatums[code] ?? code);
  const [listedRadius, listedFlattening] = registry.ellipsoids[`EPSG:${keys.code("ellipsoid")}`] ?? [];
  const radius = keys.number("radius") ?? known?.ellipsoid.radius ?? listedRadius;
  if (radius === undefined) throw new NotUnderstood("no ellipsoid");
  const polar = keys.number("polarRadius");
  const ofAxes = polar === undefined ? undefined : polar === radius ? 0 : radius / (radius - polar);
  const inverseFlattening =
    keys.number("inverseFlattening") ?? ofAxes ?? known?.ellipsoid.inverseFlattening ?? listedFlattening ?? 0;
  const citation = keys.text("geographicCitation");
  const name = known?.name ?? /Datum = ([^|]*)/.exec(citation)?.[1] ?? citation;
  const unitCode = keys.code("angleUnit");
  const unit = unitCode ? (ANGLE_UNITS[unitCode] ?? 1) : (keys.number("angleSize") ?? DEGREE) / DEGREE;
  const longitude = keys.number("meridianLongitude");
  if (longitude === undefined && (keys.code("meridian") ?? GREENWICH) !== GREENWICH)
    throw new NotUnderstood("no longitude for its prime meridian");
  const datum = { name, code: known?.code, ellipsoid: { radius, inverseFlattening }, shift };
  return { name, datum, meridian: (longitude ?? 0) * unit, projection: undefined, unit, axes: "en" };
}

function lengthUnitOf(keys: Keys): number | undefined {
  const code = keys.code("lengthUnit");
  const size = code ? registry.units[`EPSG:${code}`] : keys.number("lengthSize");
  if (code && !size) throw new NotUnderstood(`the unknown unit ${code}`);
  return size;
}

/** EPSG numbers the zones of UTM from 16001 in the north, and from 16101 in the south. */
function zoneOf(code: number): Converted {
  const isZone = code > 16000 && code < 16200 && code % 100 >= 1 && code % 100 <= 60;
  if (!isZone) throw new NotUnderstood(`the projection ${code} without its parameters`);
  return registeredSystem(`EPSG:${code + 16600}`)!.projection!;
}

function projectedOf(keys: Keys): Definition {
  const unit = lengthUnitOf(keys) ?? 1;
  const [method, conversion] = [keys.code("method"), keys.code("conversion")];
  if (!method && !conversion) throw new NotUnderstood("no projection");
  // Angles are in degrees, whatever the unit of the geographic system.
  const parameters = [...keys.all]
    .filter(([key]) => SLOTS[key])
    .map(([key, [value]]) => [SLOTS[key], Number(value) * (kindOfSlot(SLOTS[key]) === "length" ? unit : 1)]);
  const { axes = "en", ...projection } = method
    ? projectionOf(METHODS[method] ?? `GeoTIFF method ${method}`, Object.fromEntries(parameters))
    : zoneOf(conversion!);
  const name = (keys.text("projectedCitation") || keys.text("citation")).replace(/^PCS Name = |\|.*/gs, "");
  return { ...geographicOf(keys), name, code: undefined, projection, unit, axes };
}

function textOf(keys: Keys): string | undefined {
  const [model, projected, geographic] = [keys.code("model"), keys.code("projected"), keys.code("geographic")];
  if (model === MODELS.geocentric) throw new NotUnderstood("axes through the Earth's centre");
  if (projected && model !== MODELS.geographic) {
    // A key may give a registered system another unit.
    const [registered, unit] = [registeredSystem(`EPSG:${projected}`), lengthUnitOf(keys)];
    const isRescaled = registered && unit && Math.abs(unit / registered.unit - 1) > 1e-9;
    return isRescaled
      ? wktOf({ ...registered, name: `${registered.name} in another unit`, unit })
      : `EPSG:${projected}`;
  }
  // What keys cannot express is written out in a citation.
  const written = (["projectedCitation", "geographicCitation", "citation"] as const)
    .map((name) => /ESRI PE String = (\w+\[.*\])/s.exec(keys.text(name))?.[1])
    .find(Boolean);
  if (written && !(model === MODELS.geographic && geographic)) return written;
  const hasProjection = keys.code("method") ?? keys.code("conversion");
  if (model !== MODELS.geographic && hasProjection) return wktOf(projectedOf(keys));
  if (model === MODELS.projected) return undefined;
  if (geographic) return `EPSG:${geographic}`;
  if (model !== MODELS.geographic) return undefined;
  const isSpelledOut = keys.code("datum") ?? keys.code("ellipsoid") ?? keys.number("radius");
  return isSpelledOut ? wktOf(geographicOf(keys)) : "CRS84";
}

/** Undefined if the keys name no system, or only a local plane. */
export function systemOfKeys(keys: GeoKeys): string | undefined {
  try {
    return textOf(new Keys(keys));
  } catch (error) {
    // It matters only if another file names a system too, and the refusal then quotes this.
    if (error instanceof NotUnderstood) return `GeoTIFF keys with ${error.message}`;
    throw error;
  }
}
