// Windows, each with its own test of what lies inside.
import { polygon, prism, rectangle, type Window } from "../../src/index.js";

/** Measured from the lower left corner of the region's bounding box. In space it has a z too. */
export type Point = readonly [x: number, y: number, ...z: number[]];

export interface Region {
  readonly window: Window;
  readonly corner: Point;
  readonly width: number;
  readonly height: number;
  /** Of the bounding box: two, or in space three. */
  readonly sides: Point;
  /** The area, or in space the volume. */
  readonly measure: number;
  readonly isRectangle: boolean;
  contains(point: Point): boolean;
}

export function box(width: number, height: number, corner: Point = [0, 0]): Region {
  return {
    window: rectangle(corner[0], corner[1], corner[0] + width, corner[1] + height),
    corner,
    width,
    height,
    sides: [width, height],
    measure: width * height,
    isRectangle: true,
    contains: ([x, y]) => x >= 0 && x <= width && y >= 0 && y <= height,
  };
}

/** In tenths of the side: left, bottom, right, top. */
const NOTCH = [7, 6, 10, 10];
const HOLES = [
  [1, 1, 3, 4],
  [5, 2, 8, 3],
];

/** A square with a notch and two holes. Its edges lie on tenths of the side, so rounding takes no point across one. */
export function holed(side: number, corner: Point = [0, 0]): Region {
  const tenth = side / 10;
  const ring = (xs: number[], ys: number[]): [number, number][] =>
    [...xs.keys(), 0].map((k) => [corner[0] + xs[k] * tenth, corner[1] + ys[k] * tenth]);
  const outline = ring([0, 10, 10, NOTCH[0], NOTCH[0], 0], [0, 0, NOTCH[1], NOTCH[1], 10, 10]);
  const holes = HOLES.map(([left, bottom, right, top]) => ring([left, left, right, right], [bottom, top, top, bottom]));
  const gaps = [NOTCH, ...HOLES].map((gap) => gap.map((tenths) => tenths * tenth));
  const square = box(side, side, corner);
  return {
    ...square,
    window: polygon({ type: "Polygon", coordinates: [outline, ...holes] }),
    measure: gaps.reduce((area, [left, bottom, right, top]) => area - (right - left) * (top - bottom), square.measure),
    isRectangle: false,
    contains: (point) =>
      square.contains(point) &&
      !gaps.some((gap) => point[0] > gap[0] && point[1] > gap[1] && point[0] < gap[2] && point[1] < gap[3]),
  };
}

export function solid(base: Region, depth: number, bottom = 0): Region {
  return {
    ...base,
    window: prism(base.window, bottom, bottom + depth),
    corner: [base.corner[0], base.corner[1], bottom],
    sides: [base.width, base.height, depth],
    measure: base.measure * depth,
    contains: (point) => point[2] >= 0 && point[2] <= depth && base.contains(point),
  };
}

export const isInSpace = ({ sides }: Region): boolean => sides.length === 3;
