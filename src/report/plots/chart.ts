// What a chart is, and its marks. They are written as text so that they need no DOM and run in any thread.
import { markup, type Content, type Markup } from "../markup.js";
import type { Readout } from "./readouts.js";
import { BAND, BLACK, PAPER } from "./theme.js";

/** The colour-blind-safe palette of Okabe and Ito (2008). */
export const PALETTE = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", BLACK];

export interface Axis {
  label: string;
  domain: readonly [number, number];
  isLog?: boolean;
  /** Positions and their labels, in place of round numbers. */
  marks?: readonly (readonly [number, string])[];
}

export interface Frame {
  x(value: number): number;
  y(value: number): number;
  left: number;
  top: number;
  width: number;
  height: number;
}

export interface Key {
  label: string;
  colour: string;
  shape: "line" | "dashed" | "area" | "bar" | "dot";
  /** Picks a line's dashes and a dot's symbol, so that series differ by more than colour. */
  variant?: number;
  /** A dot in outline, with paper inside. */
  isHollow?: boolean;
}

const DASHES = ["", "7 3", "2 3", "9 3 2 3", "4 4", "12 4", "9 3 2 3 2 3"];

/** The key of one of several series. Its colour and its dashes repeat at different periods. */
export function seriesKey(label: string, index: number): Key {
  return {
    label,
    colour: PALETTE[index % PALETTE.length],
    shape: "line",
    variant: index + Math.floor(index / PALETTE.length),
  };
}

export type ColourBar = Pick<Axis, "label" | "domain" | "marks"> & { colourAt(share: number): string };

export interface Chart {
  /** What `--figure` calls it. */
  name: string;
  /** What `--figure` calls it together with its like. */
  family?: string;
  title: string;
  x: Axis;
  y: Axis;
  /** Gives a unit the same length on both axes. */
  isMap?: boolean;
  /** Of a map: how many times longer a unit is drawn up than across. */
  stretch?: number;
  /** Maps that are all drawn on the smallest of their scales. */
  onScaleOf?: readonly Chart[];
  /** Takes a whole row of a sheet. */
  isWide?: boolean;
  /** One of many like maps. They are drawn only if asked for by name, and share a sheet small and without axes. */
  isOneOfMany?: boolean;
  keys?: readonly Key[];
  colourBar?: ColourBar;
  caption?: string;
  /** Ranges of x to point out, such as those where a curve leaves its envelope. */
  stretches?: { label: string; ranges: readonly { from: number; to: number }[] } | undefined;
  draw(frame: Frame): Content;
  readouts?(frame: Frame): Readout[];
}

/** The range of the finite values, with a little room at each end. */
export function domainOf(values: readonly number[], room = 0.04): [number, number] {
  const finite = values.filter(Number.isFinite);
  const [low, high] = [
    finite.reduce((a, b) => Math.min(a, b), Infinity),
    finite.reduce((a, b) => Math.max(a, b), -Infinity),
  ];
  const margin = high > low ? room * (high - low) : Math.abs(high) / 2 || 1;
  return finite.length === 0 ? [0, 1] : [low - margin, high + margin];
}

/** Values beyond the range go on its ends. */
export function heldIn(frame: Frame, [low, high]: readonly number[]): Frame {
  return { ...frame, y: (value) => frame.y(Math.max(low, Math.min(high, value))) };
}

export function pathOf({ x, y }: Frame, xs: readonly number[], ys: readonly number[]): Markup {
  return markup`${xs.map((each, k) => markup`${k === 0 ? "M" : "L"}${x(each)} ${y(ys[k])}`)}`;
}

export function line(
  frame: Frame,
  xs: readonly number[],
  ys: readonly number[],
  { colour, shape, variant = 0 }: Omit<Key, "label">,
  width = 1.7,
): Markup {
  const pattern = shape === "dashed" ? "5 4" : DASHES[variant % DASHES.length];
  const dashes = pattern !== "" && markup` stroke-dasharray="${pattern}"`;
  return markup`<path d="${pathOf(frame, xs, ys)}" fill="none" stroke="${colour}" stroke-width="${width}" stroke-linejoin="round"${dashes}/>`;
}

export function band(
  frame: Frame,
  xs: readonly number[],
  lower: readonly number[],
  upper: readonly number[],
  colour = BAND,
): Markup {
  return markup`<path d="${pathOf(frame, [...xs, ...xs.toReversed()], [...lower, ...upper.toReversed()])}Z" fill="${colour}"/>`;
}

export function dot(x: number, y: number, colour: string, radius = 3): Markup {
  return markup`<circle cx="${x}" cy="${y}" r="${radius}" fill="${colour}"/>`;
}

/** Corners round a circle of radius about 1: a disc, triangles, a square, a diamond and two crosses. */
// prettier-ignore
const SYMBOLS = [
  [[1, 0], [0.7, 0.7], [0, 1], [-0.7, 0.7], [-1, 0], [-0.7, -0.7], [0, -1], [0.7, -0.7]],
  [[0, -1.3], [1.2, 0.9], [-1.2, 0.9]],
  [[0.9, 0.9], [-0.9, 0.9], [-0.9, -0.9], [0.9, -0.9]],
  [[1.3, 0], [0, 1.3], [-1.3, 0], [0, -1.3]],
  [[0, 1.3], [1.2, -0.9], [-1.2, -0.9]],
  [[1.5, 0], [0.4, 0.4], [0, 1.5], [-0.4, 0.4], [-1.5, 0], [-0.4, -0.4], [0, -1.5], [0.4, -0.4]],
  [[1.1, 1.1], [0, 0.5], [-1.1, 1.1], [-0.5, 0], [-1.1, -1.1], [0, -0.5], [1.1, -1.1], [0.5, 0]],
];

export const SYMBOL_COUNT = SYMBOLS.length;

export function symbols(
  places: readonly (readonly number[])[],
  { colour, variant = 0, isHollow }: Omit<Key, "label">,
  radius = 3,
): Markup {
  const corners = SYMBOLS[variant % SYMBOLS.length];
  const sides = markup`${corners.slice(1).map(([u, v], k) => markup`l${radius * (u - corners[k][0])} ${radius * (v - corners[k][1])}`)}z`;
  const paint = isHollow
    ? markup`fill="${PAPER}" stroke="${colour}" stroke-width="${Math.min(1, radius / 3)}"`
    : markup`fill="${colour}"`;
  return markup`<path d="${places.map(([x, y]) => markup`M${x + radius * corners[0][0]} ${y + radius * corners[0][1]}${sides}`)}" ${paint}/>`;
}

export function star(x: number, y: number, radius: number, colour: string): Markup {
  const corners = Array.from({ length: 10 }, (_, k) => {
    const [angle, reach] = [(k * Math.PI) / 5, k % 2 === 0 ? radius : 0.42 * radius];
    return markup`${k === 0 ? "M" : "L"}${x + reach * Math.sin(angle)} ${y + 0.1 * radius - reach * Math.cos(angle)}`;
  });
  return markup`<path class="star" d="${corners}z" fill="${colour}"/>`;
}
