// Longitude and latitude onto a local plane: Lambert's azimuthal equal-area projection of WGS 84, in metres.
import proj4 from "proj4";
import { PpstatError } from "../../core/errors.js";
import { figure, grouped } from "../../core/words.js";
import { inspect, jitter } from "../../geometry/cleaning.js";
import type { Coordinates } from "../../geometry/coordinates.js";
import { polygon } from "../../geometry/polygon.js";
import type { Position, Window } from "../../geometry/window.js";
import { datumPassage } from "./between.js";
import { DEGREE, WGS84, type Datum } from "./definition.js";
import { identity } from "./plane.js";

/** At this distance from the centre, lengths are off by 0.7%. */
const FURTHEST_METRES = 1_500_000;
/** An edge that is straight in degrees is curved in the plane, and is followed in steps of this many degrees. */
const EDGE_STEP = 0.01;
/** More than those steps can miss the curve by. */
const SLIVER_METRES = 0.1;

export interface Projected {
  points: Coordinates;
  window: Window | undefined;
  /** A PROJ string. */
  projection: string;
}

/** The direction of the mean of the places on the globe, which has no trouble at the antimeridian. */
function centreOf({ x, y }: Coordinates): Position {
  const sum = [0, 0, 0];
  x.forEach((longitude, i) => {
    sum[0] += Math.cos(y[i] * DEGREE) * Math.cos(longitude * DEGREE);
    sum[1] += Math.cos(y[i] * DEGREE) * Math.sin(longitude * DEGREE);
    sum[2] += Math.sin(y[i] * DEGREE);
  });
  const rounded = (angle: number): number => Number((angle / DEGREE).toFixed(4));
  return [rounded(Math.atan2(sum[1], sum[0])), rounded(Math.atan2(sum[2], Math.hypot(sum[0], sum[1])))];
}

export const isLocalPlane = (crs: string): boolean =>
  /^\+proj=laea \+lat_0=\S+ \+lon_0=\S+ \+datum=WGS84 \+units=m$/.test(crs);

/** `datum` is that of the degrees. */
export function project(degrees: Coordinates, window: Window | undefined, datum: Datum = WGS84): Projected {
  const [longitude, latitude] = window
    ? [(window.xmin + window.xmax) / 2, (window.ymin + window.ymax) / 2]
    : centreOf(degrees);
  const projection = `+proj=laea +lat_0=${latitude} +lon_0=${longitude} +datum=WGS84 +units=m`;
  const converter = proj4("WGS84", projection);
  const { transform: shifted = identity } = datumPassage(datum, WGS84, [longitude, latitude]);
  const forward = (x: number, y: number): number[] => {
    const position = Math.abs(y) <= 90 && Number.isFinite(x) ? converter.forward([...shifted([x, y])]) : undefined;
    const distance = position ? Math.hypot(position[0], position[1]) : NaN;
    if (position && distance <= FURTHEST_METRES) return position;
    const reach = Number.isFinite(distance)
      ? `is about ${grouped(distance / 1000)} km from the centre, and the limit is 1,500`
      : "is not on the same side of the globe, or not in degrees";
    throw new PpstatError(
      "extent-too-wide",
      `The extent is too wide for a plane: (${figure(x, 6)}, ${figure(y, 6)}) ${reach}. Analyse a region with --where or --by, or give --coordinates planar if these are not degrees.`,
    );
  };
  const plane = window && projectWindow(window, forward);

  // A window may run past 180°, and the points must be counted the same way round.
  const unwrapped = { x: degrees.x.map((x) => x - 360 * Math.round((x - longitude) / 360)), y: degrees.y };
  const outside = new Set(window ? inspect(unwrapped, window).outside : []);
  const points = { x: new Float64Array(degrees.x.length), y: new Float64Array(degrees.x.length) };
  // Points outside the window are reported or dropped later, however far away they are.
  unwrapped.x.forEach(
    (x, i) => ([points.x[i], points.y[i]] = outside.has(i) ? [10 * FURTHEST_METRES, i] : forward(x, degrees.y[i])),
  );
  if (plane)
    jitter(
      points,
      plane,
      inspect(points, plane).outside.filter((i) => !outside.has(i)),
      SLIVER_METRES,
    );
  return { points, window: plane, projection };
}

function projectWindow({ parts }: Window, forward: (x: number, y: number) => number[]): Window {
  const follow = ([x, y]: Position, [nextX, nextY]: Position): number[][] => {
    forward(nextX, nextY);
    const steps = Math.ceil(Math.min(360, Math.max(Math.abs(nextX - x), Math.abs(nextY - y))) / EDGE_STEP);
    return Array.from({ length: steps }, (_, k) =>
      forward(x + ((nextX - x) * k) / steps, y + ((nextY - y) * k) / steps),
    );
  };
  const coordinates = parts.map((rings) =>
    rings.map((ring) => ring.flatMap((vertex, k) => follow(vertex, ring[(k + 1) % ring.length]))),
  );
  return polygon({ type: "MultiPolygon", coordinates });
}
