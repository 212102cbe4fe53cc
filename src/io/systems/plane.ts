// Between a system's coordinates and the degrees of its own datum, from Greenwich.
import proj4 from "proj4";
import type { Position } from "../../geometry/window.js";
import type { Definition, Ellipsoid, Projection } from "./definition.js";

export type Transform = (position: Position) => Position;

export const identity: Transform = (position) => position;

export interface Globe {
  readonly toDegrees: Transform;
  readonly fromDegrees: Transform;
}

export function ellipsoidText({ radius, inverseFlattening }: Ellipsoid): string {
  return `+a=${radius} ${inverseFlattening ? `+rf=${inverseFlattening}` : `+b=${radius}`}`;
}

export function projectionText({ method, parameters }: Projection): string {
  const centre = method.startsWith("omerc") ? "lonc" : "lon_0";
  const all = { lat_0: 0, lon_0: 0, ...parameters };
  const terms = Object.entries(all).map(([key, value]) => `+${key === "lon_0" ? centre : key}=${value}`);
  return `+proj=${method} ${terms.join(" ")}`;
}

/** These take the ellipsoid's latitudes for those of a sphere. */
const ON_A_SPHERE = /^(webmerc|eqc|moll|robin|eck6)$/;

function figureFor({ method }: Projection, ellipsoid: Ellipsoid): Ellipsoid {
  const { radius, inverseFlattening } = ellipsoid;
  if (ON_A_SPHERE.test(method)) return { radius, inverseFlattening: 0 };
  if (!method.includes("+R_A") || inverseFlattening === 0) return ellipsoid;
  // The sphere of the same area.
  const eccentricity = Math.sqrt(2 * inverseFlattening - 1) / inverseFlattening;
  const share = (1 + ((1 - eccentricity ** 2) * Math.atanh(eccentricity)) / eccentricity) / 2;
  return { radius: radius * Math.sqrt(share), inverseFlattening: 0 };
}

/** Undefined for parameters that the method cannot have. */
function converterOf(projection: Projection, ellipsoid: Ellipsoid): proj4.Converter | undefined {
  const shape = ellipsoidText(figureFor(projection, ellipsoid));
  // proj4 would take a second parallel at the equator for none.
  const parameters = { ...projection.parameters, ...(projection.parameters.lat_2 === 0 && { lat_2: 1e-12 }) };
  const method = projection.method.replace("webmerc", "merc").replace(" +R_A", "");
  try {
    return proj4(`${projectionText({ method, parameters })} ${shape}`, `+proj=longlat ${shape}`);
  } catch {
    return undefined;
  }
}

/** Both ways between a file's x and y and eastings and northings. */
function axesChange(axes: string): [toPlain: Transform, toFile: Transform] {
  const [first, second] = [...axes].map((letter) => (/[ws]/.test(letter) ? -1 : 1));
  if (/^[ns]/.test(axes)) return [([x, y]) => [second * y, first * x], ([x, y]) => [first * y, second * x]];
  const flip: Transform = ([x, y]) => [first * x, second * y];
  return [flip, flip];
}

const NOWHERE: Position = [NaN, NaN];

/** proj4 answers a place beyond a projection's reach in three ways. */
function orNowhere(convert: (position: [number, number]) => number[] | null): Transform {
  return ([x, y]) => {
    try {
      const [u, v] = convert([x, y]) ?? NOWHERE;
      return Number.isFinite(u + v) ? [u, v] : NOWHERE;
    } catch {
      return NOWHERE;
    }
  };
}

/** Undefined for a local plane, or a projection that cannot be computed. A place beyond its reach becomes NaN. */
export function globeOf({ datum, meridian, projection, unit, axes }: Definition): Globe | undefined {
  if (!datum || projection?.isUnknown) return undefined;
  const converter = projection && converterOf(projection, datum.ellipsoid);
  if (projection && !converter) return undefined;
  const [unproject, project] = converter
    ? [orNowhere(converter.forward), orNowhere(converter.inverse)]
    : [identity, identity];
  const [toPlain, toFile] = axesChange(axes);
  return {
    toDegrees([x, y]) {
      const [longitude, latitude] = unproject(toPlain([x * unit, y * unit]));
      return [longitude + meridian, latitude];
    },
    fromDegrees([longitude, latitude]) {
      const [x, y] = toFile(project([longitude - meridian, latitude]));
      return [x / unit, y / unit];
    },
  };
}
