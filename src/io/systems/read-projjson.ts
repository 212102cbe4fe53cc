// Coordinate systems in PROJJSON, as GeoParquet holds them.
import { quoted } from "../../core/words.js";
import { axesOf, DEGREE, NotUnderstood, type Datum, type Definition } from "./definition.js";
import { helmertOf } from "./read-shift.js";
import { kindOfSlot, projectionOf, slotOf } from "./methods.js";

type Unit = string | { conversion_factor?: number } | undefined;
type Measure = number | { value?: number; unit?: Unit } | undefined;

interface Named {
  name?: string;
  id?: { authority?: string; code?: string | number };
}

interface Operation {
  method?: Named;
  parameters?: (Named & { value?: number; unit?: Unit })[];
}

interface JsonDatum extends Named {
  ellipsoid?: { radius?: Measure; semi_major_axis?: Measure; semi_minor_axis?: Measure; inverse_flattening?: number };
  prime_meridian?: { longitude?: Measure };
}

interface JsonSystem extends Named {
  type?: string;
  datum?: JsonDatum;
  datum_ensemble?: JsonDatum;
  coordinate_system?: { subtype?: string; axis?: { direction?: string; unit?: Unit }[] };
  base_crs?: JsonSystem;
  conversion?: Operation;
  source_crs?: JsonSystem;
  target_crs?: JsonSystem;
  transformation?: Operation;
  components?: JsonSystem[];
}

function needed<Value>(value: Value | undefined, what: string): Value {
  if (value === undefined || value === null) throw new NotUnderstood(`no ${what}`);
  return value;
}

/** In metres or degrees, which are the units that go by name alone. */
function sizeOf(measure: Measure, isAngle: boolean): number {
  const { value, unit } = typeof measure === "object" ? measure : { value: measure, unit: undefined };
  const isPlain = unit === undefined || ["metre", "degree", "unity"].includes(unit as string);
  const size = isPlain ? 1 : Number(Object(unit).conversion_factor) / (isAngle ? DEGREE : 1);
  if (typeof value !== "number" || !Number.isFinite(size)) throw new NotUnderstood(`${quoted(measure)} for a measure`);
  return value * size;
}

const codeOf = ({ id }: Named): string | undefined => id && `${id.authority}:${id.code}`;

function datumOf(datum: JsonDatum): Datum {
  const ellipsoid = needed(datum.ellipsoid, "ellipsoid");
  const radius = sizeOf(ellipsoid.radius ?? ellipsoid.semi_major_axis, false);
  const polar = ellipsoid.semi_minor_axis === undefined ? radius : sizeOf(ellipsoid.semi_minor_axis, false);
  const inverseFlattening = ellipsoid.inverse_flattening ?? (polar === radius ? 0 : radius / (radius - polar));
  return {
    name: String(datum.name ?? ""),
    code: /^EPSG:(\d+)$/.exec(codeOf(datum) ?? "")?.[1],
    ellipsoid: { radius, inverseFlattening },
  };
}

function boundOf({ source_crs: from, target_crs: to, transformation }: JsonSystem): Definition {
  const source = systemOf(needed(from, "source"));
  const values = (transformation?.parameters ?? [])
    .filter(({ value }) => typeof value === "number")
    .map((each): [string, number] => {
      const name = String(each.name);
      const isRotation = /rotation/i.test(name);
      return [name, sizeOf(each, isRotation) * (isRotation ? 3600 : /^scale/i.test(name) ? 1e6 : 1)];
    });
  const shift = helmertOf(String(transformation?.method?.name), values, systemOf(needed(to, "target")));
  return { ...source, datum: source.datum && { ...source.datum, shift } };
}

function systemOf(system: JsonSystem): Definition {
  const { type = "GeographicCRS", coordinate_system: { subtype, axis = [] } = {} } = system;
  if (type === "BoundCRS") return boundOf(system);
  if (type === "CompoundCRS") return systemOf(needed(system.components?.[0], "horizontal system"));
  const isGeographic = /^Geo(graphic|detic)CRS$/.test(type);
  const own = {
    name: String(system.name ?? ""),
    code: codeOf(system),
    unit: sizeOf({ value: 1, unit: axis[0]?.unit }, isGeographic),
    axes: axesOf(axis.map(({ direction }) => String(direction))),
  };
  if (type === "EngineeringCRS") return { ...own, datum: undefined, meridian: 0, projection: undefined, axes: "en" };
  if (isGeographic) {
    if (subtype === "Cartesian") throw new NotUnderstood("axes through the Earth's centre");
    const datum = needed(system.datum ?? system.datum_ensemble, "datum");
    const meridian = sizeOf(datum.prime_meridian?.longitude ?? 0, true);
    return { ...own, datum: datumOf(datum), meridian, projection: undefined };
  }
  if (type !== "ProjectedCRS") throw new NotUnderstood(`the kind ${quoted(type)}`);
  const { method, parameters = [] } = needed(system.conversion, "projection");
  const values = parameters.map((each) => {
    const slot = slotOf(String(each.name));
    return [slot, sizeOf(each, kindOfSlot(slot) === "angle")];
  });
  const { axes = own.axes, ...projection } = projectionOf(String(method?.name), Object.fromEntries(values));
  return { ...systemOf(needed(system.base_crs, "geographic system")), ...own, projection, axes };
}

export function readProjJson(text: string): Definition {
  try {
    return systemOf(JSON.parse(text) as JsonSystem);
  } catch (error) {
    const isMalformed = error instanceof SyntaxError || error instanceof TypeError;
    throw isMalformed ? new NotUnderstood("text that is not PROJJSON") : error;
  }
}
