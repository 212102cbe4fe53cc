// How a datum lies to WGS 84 at a place, and how well that is known.
import type { Position } from "../../geometry/window.js";
import { areAlike, datumKeyOf, WGS84, type Datum } from "./definition.js";
import type { Globe } from "./plane.js";
import { registeredDatum, registry, shiftsOf } from "./registry.js";
import { changeBy, degreesOutside, metresBetween, shiftAt, type Shift } from "./shifts.js";

export interface DatumChange extends Globe {
  /** How far off it may be, in metres. Undefined if nobody says. */
  readonly doubt: number | undefined;
}

const isNil = ({ helmert }: Shift): boolean => !helmert.some(Boolean);

function publishedChange({ code, ellipsoid }: Datum, place: Position): DatumChange | undefined {
  const shifts = code === undefined ? [] : shiftsOf(code);
  // A datum that is WGS 84 in one place is so in all.
  const shift = shiftAt(shifts, place) ?? (areAlike(ellipsoid, WGS84.ellipsoid) ? shifts.find(isNil) : undefined);
  if (!shift) return undefined;
  const change = changeBy(shift.helmert, ellipsoid);
  // Areas are boxes, which overlap, and one for the sea takes in land. Which shift PROJ takes there depends on the grid.
  const rivals = [
    ...shifts.filter((other) => other.accuracy === shift.accuracy && degreesOutside(other, place) === 0),
    ...(shift.isOffshore ? shifts.filter(({ isOffshore }) => !isOffshore).slice(0, 1) : []),
  ];
  const spreads = rivals.map(({ helmert }) =>
    metresBetween(changeBy(helmert, ellipsoid).toDegrees(place), change.toDegrees(place)),
  );
  return {
    ...change,
    doubt: shift.accuracy === undefined ? undefined : Math.max(shift.accuracy, shift.dissent, ...spreads),
  };
}

/** To WGS 84. Undefined if none is known. */
export function changeAt(datum: Datum, place: Position): DatumChange | undefined {
  const published = publishedChange(datum, place);
  if (!datum.shift) return published;
  const own = changeBy(datum.shift, datum.ellipsoid);
  const apart = published && metresBetween(own.toDegrees(place), published.toDegrees(place));
  return { ...own, doubt: Math.max(apart ?? 0, published?.doubt ?? 0) };
}

export const isUnnamed = ({ name }: Datum): boolean =>
  /^(unknown|unnamed|notspecified|undefined|$)/.test(datumKeyOf(name));

/**
 * How far from WGS 84 a datum may lie where no shift is known: by its shifts elsewhere or, if it has no name, by those of
 * the datums on its ellipsoid that are used here. Undefined if there are none.
 */
export function likelyShift(datum: Datum, place: Position): number | undefined {
  const { code, ellipsoid } = datum;
  const shifts = isUnnamed(datum)
    ? Object.keys(registry.datums)
        .filter((each) => areAlike(registeredDatum(each)!.ellipsoid, ellipsoid, 1))
        .flatMap((each) => shiftAt(shiftsOf(each), place) ?? [])
    : code === undefined
      ? []
      : shiftsOf(code);
  const distances = shifts.map(({ helmert }) => metresBetween(changeBy(helmert, ellipsoid).toDegrees(place), place));
  return distances.length > 0 ? Math.max(...distances) : undefined;
}

/** Writers round the parameters of a shift differently. */
const ROUNDED_METRES = 0.5;

/** Whether degrees mean the same in both, so that no shift is due. */
export function areOneDatum(first: Datum, second: Datum, place: Position): boolean {
  if (!areAlike(first.ellipsoid, second.ellipsoid, 1)) return false;
  if (first.code !== undefined && second.code !== undefined) return first.code === second.code;
  if (!isUnnamed(first) && datumKeyOf(first.name) === datumKeyOf(second.name)) return true;
  const [own, other] = [first, second].map(({ code, shift, ellipsoid }) =>
    [...(shift ? [shift] : []), ...(code === undefined ? [] : shiftsOf(code).map(({ helmert }) => helmert))].map(
      (helmert) => changeBy(helmert, ellipsoid).toDegrees(place),
    ),
  );
  return own.some((end) => other.some((each) => metresBetween(end, each) < ROUNDED_METRES));
}
