// The ways in which points of the unit cube come to be recorded. They share no code with the library's.
import { box, pattern, polygon, prism, type Pattern, type Window } from "../../src/index.js";
import type { Random } from "../sweep/random.js";

type Rule = (value: number) => number;

const exact: Rule = (value) => value;
/** Each of these gives `count` slices. */
const nearest =
  (count: number): Rule =>
  (value) =>
    Math.round(value * (count - 1)) / (count - 1);
const onFaces =
  (count: number): Rule =>
  (value) =>
    Math.floor(value * count) / (count - 1);
const centres =
  (count: number): Rule =>
  (value) =>
    (Math.floor(value * count) + 0.5) / count;
const down =
  (count: number): Rule =>
  (value) =>
    Math.floor(value * count) / count;
const printed =
  (rule: Rule, decimals: number): Rule =>
  (value) =>
    Number(rule(value).toFixed(decimals));
const among =
  (...places: number[]): Rule =>
  (value) =>
    places[Math.floor(value * places.length)];
const nearestOf =
  (...places: number[]): Rule =>
  (value) =>
    places.reduce((best, place) => (Math.abs(place - value) < Math.abs(best - value) ? place : best));

export const CUBE = box([0, 0, 0], [1, 1, 1]);
const square = (low: number, high: number): [number, number][] => [
  [low, low],
  [high, low],
  [high, high],
  [low, high],
  [low, low],
];
const HOLED = prism(polygon({ type: "Polygon", coordinates: [square(0, 1), square(0.25, 0.5)] }), 0, 1);
const isInHole = (x: number, y: number): boolean => Math.min(x, y) > 0.25 && Math.max(x, y) < 0.5;

export interface Recording {
  readonly x?: Rule;
  readonly y?: Rule;
  readonly z?: Rule;
  readonly duplicates?: "keep" | "drop" | "jitter";
  readonly window?: Window;
  /** The share of the points that are recorded twice. */
  readonly slips?: number;
}

const pixels = (rule: Rule): Recording => ({ x: rule, y: rule });
const voxels = (rule: Rule): Recording => ({ ...pixels(rule), z: rule });

export const RECORDINGS: Readonly<Record<string, Recording>> = {
  "2 slices on the faces": { z: onFaces(2) },
  "3 slices, rounded": { z: nearest(3) },
  "5 slices, rounded": { z: nearest(5) },
  "5 slices on the faces": { z: onFaces(5) },
  "5 slices at centres": { z: centres(5) },
  "5 slices, rounded down": { z: down(5) },
  "40 slices, rounded": { z: nearest(40) },
  "40 slices, rounded down": { z: down(40) },
  "7 slices, to 2 decimals": { z: printed(nearest(7), 2) },
  "40 slices, to 3 decimals": { z: printed(onFaces(40), 3) },
  "40 slices, to 2 decimals": { z: printed(centres(40), 2) },
  "uneven slices, equal shares": { z: among(0, 0.1, 0.35, 0.6, 1) },
  "uneven slices, rounded": { z: nearestOf(0.03, 0.171, 0.42, 0.577, 0.9) },
  "a middle slice lost": { z: among(0.1, 0.3, 0.7, 0.9) },
  "a middle slice passed over": { z: nearestOf(0, 0.2, 0.4, 0.8, 1) },
  "the last slice lost": { z: among(0, 0.2, 0.4, 0.6) },
  "one slice": { z: () => 0.5 },
  "pixels and slices, repeats kept": { ...pixels(nearest(17)), z: onFaces(5) },
  "pixels and slices, repeats dropped": { ...pixels(down(16)), z: nearest(5), duplicates: "drop" },
  "pixels and slices, repeats jittered": { ...pixels(nearest(17)), z: centres(3), duplicates: "jitter" },
  "fine pixels and slices": { ...pixels(down(512)), z: down(5) },
  "pixels, exact z": pixels(down(16)),
  "slices along x": { x: nearest(5) },
  "6 × 6 × 6 voxels, to 3 decimals": voxels(printed(centres(6), 3)),
  "8 × 8 × 8 voxels, repeats dropped": { ...voxels(nearest(8)), duplicates: "drop" },
  "a hole, pixels and slices": { ...pixels(nearest(17)), z: nearest(5), window: HOLED },
  "a hole, slices along x": { x: centres(8), window: HOLED },
  "exact, a few repeats": { slips: 0.05 },
  "slices, a few repeats": { z: centres(5), slips: 0.05 },
};

/** `place` gives one point in the unit cube. */
export function recordedAs(recording: Recording, n: number, place: () => readonly number[]): Pattern {
  const { x = exact, y = exact, z = exact, window = CUBE, duplicates = "keep", slips = 0 } = recording;
  const points: (readonly number[])[] = [];
  while (points.length < n) {
    const point = points.length < (1 - slips) * n ? place() : points[n - 1 - points.length];
    if (window === CUBE || !isInHole(point[0], point[1])) points.push(point);
  }
  // Files list one slice after another.
  points.sort((a, b) => a[2] - b[2]);
  const along = (axis: number, rule: Rule): number[] => points.map((point) => rule(point[axis]));
  return pattern({ x: along(0, x), y: along(1, y), z: along(2, z) }, window, { duplicates });
}

export const uniformIn = (random: Random) => (): number[] => [random(), random(), random()];
