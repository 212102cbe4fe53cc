// The one form into which every description of a coordinate system is read.

/** A projection's parameters by PROJ's names, in degrees and metres. */
export type Parameters = Readonly<Record<string, number>>;

export interface Projection {
  /** PROJ's name, with any switches, as in "omerc +no_uoff". */
  readonly method: string;
  /** Set if it cannot be computed. `method` is then the name that it was given. */
  readonly isUnknown?: boolean | undefined;
  readonly parameters: Parameters;
}

export interface Ellipsoid {
  /** The equator's radius, in metres. */
  readonly radius: number;
  /** 0 for a sphere. */
  readonly inverseFlattening: number;
}

/** To WGS 84: three translations in metres, three rotations of the position vector in arc seconds, and a scale in ppm. */
export type Helmert = readonly number[];

export interface Datum {
  readonly name: string;
  readonly code?: string | undefined;
  readonly ellipsoid: Ellipsoid;
  /** Present if the description itself gives one. */
  readonly shift?: Helmert | undefined;
}

export interface Definition {
  readonly name: string;
  /** The code that the description claims, such as "EPSG:27700". */
  readonly code?: string | undefined;
  /** Undefined for a local plane. */
  readonly datum: Datum | undefined;
  /** In degrees east of Greenwich. */
  readonly meridian: number;
  /** Undefined for longitude and latitude, and for a local plane. */
  readonly projection: Projection | undefined;
  /** The size of the coordinates' unit, in metres or in degrees. */
  readonly unit: number;
  /** The directions of x and y in a file, such as "en", or "ws" for west and south. */
  readonly axes: string;
}

/** Thrown by a reader. The message goes on from "It has", as in "no ellipsoid". */
export class NotUnderstood extends Error {}

export const WGS84: Datum = {
  name: "WGS_1984",
  code: "6326",
  ellipsoid: { radius: 6378137, inverseFlattening: 298.257223563 },
};

export const DEGREE = Math.PI / 180;

/** By the letters of `axes`. */
export const DIRECTIONS: Readonly<Record<string, string>> = { e: "east", w: "west", n: "north", s: "south" };

/** Names differ between dialects in case, spaces and underscores. */
export const keyOf = (name: string): string => name.toLowerCase().replace(/[^a-z\d+]/g, "");

/** ESRI puts "D_" before a datum's name, and EPSG "ensemble" after some. */
export const datumKeyOf = (name: string): string => keyOf(name.replace(/^D_|[ _]ensemble$/g, ""));

/**
 * From the directions of a system's first two axes. Files put the easting first whatever order their system declares, as
 * GDAL does. The axes of a polar grid both run north or both south.
 */
export function axesOf(directions: readonly string[]): string {
  const letters = directions
    .slice(0, 2)
    .map((direction) => /^(east|west|north|south)(?: along|$)/i.exec(direction)?.[1][0].toLowerCase() ?? "")
    .join("");
  return /^([ew][ns]|[ns]w|se)$/.test(letters) ? letters : "en";
}

const polarRadius = ({ radius, inverseFlattening }: Ellipsoid): number =>
  radius - (inverseFlattening && radius / inverseFlattening);

/** To within `metres`. GRS 1980 and WGS 84 differ by 0.1 mm. */
export function areAlike(first: Ellipsoid, second: Ellipsoid, metres = 0.01): boolean {
  return Math.abs(first.radius - second.radius) + Math.abs(polarRadius(first) - polarRadius(second)) < metres;
}
