// Systems and datums by their codes and names.
import { registry } from "#systems";
import { lazy } from "../../core/cache.js";
import { areAlike, datumKeyOf, keyOf, type Datum, type Definition } from "./definition.js";
import { shiftOfRow, type Shift } from "./shifts.js";

export { registry };

export function registeredDatum(code: string): (Datum & { readonly code: string }) | undefined {
  if (!Object.hasOwn(registry.datums, code)) return undefined;
  const [[name], radius, inverseFlattening] = registry.datums[code];
  return { name, code, ellipsoid: { radius, inverseFlattening } };
}

export const shiftsOf = (code: string): Shift[] => registry.datums[code][3].map(shiftOfRow);

const codesByName = /* @__PURE__ */ lazy(() => {
  const codes = new Map<string, string[]>();
  for (const [code, [names]] of Object.entries(registry.datums))
    for (const key of names.map(datumKeyOf)) codes.set(key, [...(codes.get(key) ?? []), code]);
  return codes;
});

export const codesOfDatum = (name: string): string[] => codesByName().get(datumKeyOf(name)) ?? [];

const datumsInUse = /* @__PURE__ */ lazy(() => new Set(Object.values(registry.geographic).map(([datum]) => datum)));

/** Writers round an ellipsoid differently. One that differs by more belongs to another datum, whatever its name. */
const ROUNDED_METRES = 1;

/** The datum with its code, if its own code or its name is registered. Names change, so its system's code is tried too. */
function recognisedDatum(datum: Datum, ofSystem = ""): Datum {
  const fitting = [datum.code ?? "", ...codesOfDatum(datum.name), ofSystem]
    .flatMap((code) => registeredDatum(registry.sameDatums[code] ?? code) ?? [])
    .filter(({ ellipsoid }) => areAlike(ellipsoid, datum.ellipsoid, ROUNDED_METRES));
  // A datum that has been replaced in all its systems stands for its successor.
  const known = fitting.find(({ code }) => datumsInUse().has(code)) ?? fitting.at(0);
  return { ...datum, ...known, code: known?.code };
}

/** From a code such as "EPSG:27700". Undefined if there is none. A system with heights stands for its horizontal part. */
export function registeredSystem(given: string): Definition | undefined {
  const code = registry.sameSystems[given] ?? given;
  const about = { name: code, code };
  if (registry.geographic[code]) {
    const [datum, meridian = 0, unit = 1] = registry.geographic[code];
    return { ...about, datum: registeredDatum(datum), meridian, projection: undefined, unit, axes: "en" };
  }
  if (!registry.projected[code]) return undefined;
  const [base, place, unit = 1, axes = "en"] = registry.projected[code];
  const [method, parameters, isUnknown] = registry.projections[place];
  return { ...registeredSystem(base)!, ...about, projection: { method, parameters, isUnknown }, unit, axes };
}

/**
 * The definition with its datum's code. WKT 1 cannot express some methods and axes, so a description of one of the few
 * systems that have them is replaced by the registered one, if it has that system's code or name, and its datum.
 */
export function recognised(given: Definition): Definition {
  const claimed = registeredSystem(given.code?.toUpperCase() ?? "");
  const key = keyOf(claimed?.code ?? given.name);
  const odd = Object.hasOwn(registry.oddSystems, key) ? registeredSystem(registry.oddSystems[key]) : undefined;
  const datum = given.datum && recognisedDatum(given.datum, (claimed ?? odd)?.datum?.code);
  const isOdd =
    odd && given.projection && datum && (datum.code === odd.datum?.code || odd.projection?.method === "webmerc");
  return isOdd && Math.abs(given.unit / odd.unit - 1) < 1e-6 ? { ...odd, name: given.name } : { ...given, datum };
}
