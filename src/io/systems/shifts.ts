// Changes of datum by seven parameters, and the choice among them.
import proj4 from "proj4";
import type { Position } from "../../geometry/window.js";
import { areAlike, DEGREE, WGS84, type Ellipsoid, type Helmert } from "./definition.js";
import { ellipsoidText, identity, type Globe, type Transform } from "./plane.js";

/** A published change to WGS 84. */
export interface Shift {
  readonly helmert: Helmert;
  /** In metres. Undefined if it is not stated. */
  readonly accuracy: number | undefined;
  /** The furthest that editions of PROJ put a place from where this puts it, in metres. */
  readonly dissent: number;
  readonly isOffshore: boolean;
  /** Where it holds: west, south, east and north. East is less than west across the antimeridian. */
  readonly area: readonly number[];
}

/** From the registry's form. */
export function shiftOfRow([accuracy, dissent, offshore, ...rest]: readonly number[]): Shift {
  const [area, helmert] = [rest.slice(0, 4), rest.slice(4)];
  return { helmert, accuracy: accuracy < 0 ? undefined : accuracy, dissent, isOffshore: offshore === 1, area };
}

const METRES_A_DEGREE = 111_320;

export function metresBetween([x, y]: Position, [u, v]: Position): number {
  const across = x - u - 360 * Math.round((x - u) / 360);
  return METRES_A_DEGREE * Math.hypot(across * Math.cos(y * DEGREE), y - v);
}

/** `toDegrees` goes to those of WGS 84. */
export function changeBy(helmert: Helmert, ellipsoid: Ellipsoid): Globe {
  if (!helmert.some(Boolean) && areAlike(ellipsoid, WGS84.ellipsoid))
    return { toDegrees: identity, fromDegrees: identity };
  const converter = proj4(`+proj=longlat ${ellipsoidText(ellipsoid)} +towgs84=${helmert.join()}`, "WGS84");
  // proj4 wraps longitudes at 180°, where a window may run on.
  const near =
    (convert: (place: [number, number]) => number[]): Transform =>
    ([x, y]) => {
      if (!(Math.abs(y) <= 90 && Number.isFinite(x))) return [NaN, NaN];
      const turns = 360 * Math.round(x / 360);
      const [longitude, latitude] = convert([x - turns, y]);
      return [longitude - 360 * Math.round((longitude - x) / 360), latitude];
    };
  return { toDegrees: near(converter.forward), fromDegrees: near(converter.inverse) };
}

export const spanOf = ([west, , east]: readonly number[]): number => east - west + (east < west ? 360 : 0);
const sizeOf = ({ area }: Shift): number => spanOf(area) * (Math.sin(area[3] * DEGREE) - Math.sin(area[1] * DEGREE));

/** 0 for a place inside. */
export function degreesOutside({ area }: Shift, [longitude, latitude]: Position): number {
  const [west, south, , north] = area;
  const eastward = (((longitude - west) % 360) + 360) % 360;
  return Math.max(0, south - latitude, latitude - north, Math.min(eastward - spanOf(area), 360 - eastward));
}

/**
 * As PROJ chooses among those that hold at a place: the most accurate, then the most local. A later one for the sea does
 * not displace one for the land.
 */
export function shiftAt(shifts: readonly Shift[], place: Position): Shift | undefined {
  let best: Shift | undefined;
  for (const next of shifts.filter((shift) => degreesOutside(shift, place) === 0)) {
    const [own, other] = [next.accuracy ?? Infinity, best?.accuracy ?? Infinity];
    const isBetter = own < other || (own === other && own < Infinity && sizeOf(next) < sizeOf(best!));
    if (!best || (isBetter && !next.isOffshore)) best = next;
  }
  return best;
}
