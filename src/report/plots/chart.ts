// Axes, marks and legends, written as text so that they need no DOM and run in any thread.
import { ticks } from "d3-array";
import { figure, wrapped } from "../../core/words.js";
import { markup, type Content, type Markup } from "../markup.js";

/** The colour-blind-safe palette of Okabe and Ito (2008). */
export const PALETTE = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000"];
export const INK = "#1f2933";
export const MUTED = "#5f6b76";
export const BAND = "#cfe3f2";

export const WIDTH = 520;
const LINE = 17;
const CHARACTER = 7.6;

/** One figure, not yet wrapped as a document. */
export interface Panel {
  /** What `--figure` calls it. */
  name: string;
  title: string;
  height: number;
  body: Markup;
}

export interface Axis {
  label: string;
  domain: readonly [number, number];
  isLog?: boolean;
  /** Positions and their labels, in place of round numbers. */
  marks?: readonly (readonly [number, string])[];
  /** For labels that are too long to stand side by side. */
  isSlanted?: boolean;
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
  shape: "line" | "dashed" | "area" | "dot";
  /** Picks a line's dashes and a dot's symbol, so that series differ by more than colour. */
  variant?: number;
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

export interface Chart {
  name: string;
  title: string;
  x: Axis;
  y: Axis;
  /** Gives a unit the same length on both axes. */
  isMap?: boolean;
  keys?: readonly Key[];
  colourBar?: { label: string; domain: readonly [number, number]; colourAt(share: number): string };
  caption?: string;
  /** Ranges of x to point out, such as those where a curve leaves its envelope. */
  stretches?: { label: string; ranges: readonly { from: number; to: number }[] } | undefined;
  draw(frame: Frame): Content;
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

/** Powers of ten, with their doubles and fivefolds if there are few. */
function logTicks(low: number, high: number, count: number): number[] {
  const exponents = ticks(Math.floor(Math.log10(low)), Math.log10(high), count).filter(Number.isInteger);
  const multiples = high / low < 200 ? [1, 2, 5] : [1];
  return exponents
    .flatMap((exponent) => multiples.map((each) => each * 10 ** exponent))
    .filter((value) => value >= low && value <= high);
}

function marksOf({ domain: [low, high], isLog, marks }: Axis, count: number): readonly (readonly [number, string])[] {
  const values = isLog ? logTicks(low, high, count) : ticks(low, high, count);
  return marks ?? values.map((value) => [value, figure(value, 12).replace("-", "−")]);
}

function scaleOf({ domain, isLog }: Axis, from: number, length: number): (value: number) => number {
  const along = isLog ? Math.log : Number;
  return (value) => from + (length * (along(value) - along(domain[0]))) / (along(domain[1]) - along(domain[0]));
}

export function label(x: number, y: number, text: string, anchor = "middle", fill = INK): Markup {
  return markup`<text x="${x}" y="${y}" text-anchor="${anchor}" fill="${fill}">${text}</text>`;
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

export function symbols(
  places: readonly (readonly number[])[],
  { colour, variant = 0 }: Omit<Key, "label">,
  radius = 3,
): Markup {
  const corners = SYMBOLS[variant % SYMBOLS.length];
  const sides = markup`${corners.slice(1).map(([u, v], k) => markup`l${radius * (u - corners[k][0])} ${radius * (v - corners[k][1])}`)}z`;
  return markup`<path d="${places.map(([x, y]) => markup`M${x + radius * corners[0][0]} ${y + radius * corners[0][1]}${sides}`)}" fill="${colour}"/>`;
}

/** Keys flow left to right. Returns them and the height that they take. */
function legendOf(keys: readonly Key[], top: number): [Content, number] {
  let [x, y] = [12, top];
  const items = keys.map((key) => {
    const text = key.label.length > 62 ? `${key.label.slice(0, 61)}…` : key.label;
    const width = 44 + CHARACTER * text.length;
    if (x > 12 && x + width > WIDTH) [x, y] = [12, y + LINE];
    const swatch =
      key.shape === "area"
        ? markup`<rect x="${x}" y="${y + 3}" width="20" height="10" fill="${key.colour}"/>`
        : key.shape === "dot"
          ? symbols([[x + 10, y + 8]], key, 3.5)
          : line({ x: Number, y: Number } as unknown as Frame, [x, x + 20], [y + 8, y + 8], key);
    return [swatch, label((x += width) - width + 26, y + 12, text, "start")];
  });
  return [items, keys.length === 0 ? 0 : y + LINE + 4 - top];
}

function colourBarOf(
  { label: text, domain, colourAt }: NonNullable<Chart["colourBar"]>,
  left: number,
  top: number,
): Content {
  const height = 160;
  const y = scaleOf({ label: text, domain }, top + height, -height);
  const steps = Array.from(
    { length: 40 },
    (_, k) =>
      markup`<rect x="${left}" y="${top + height - 4 * (k + 1)}" width="12" height="4.5" fill="${colourAt((k + 0.5) / 40)}"/>`,
  );
  const named = marksOf({ label: text, domain }, 4);
  const marks = named.map(([value, name]) => label(left + 16, y(value) + 4, name, "start"));
  const beside = Math.min(WIDTH - 6, left + 34 + CHARACTER * Math.max(...named.map(([, name]) => name.length)));
  return [
    steps,
    marks,
    markup`<g transform="translate(${beside} ${top + height / 2}) rotate(-90)">${label(0, 0, text)}</g>`,
  ];
}

function frameOf({ x, y, isMap, colourBar }: Chart, top: number): Frame {
  const longest = Math.max(...marksOf(y, 5).map(([, name]) => name.length));
  const left = 36 + CHARACTER * Math.max(3, longest);
  const room = WIDTH - left - (colourBar ? 112 : 22);
  const aspect = (y.domain[1] - y.domain[0]) / (x.domain[1] - x.domain[0]);
  const [width, height] = !isMap ? [room, 270] : aspect * room > 400 ? [400 / aspect, 400] : [room, aspect * room];
  return { x: scaleOf(x, left, width), y: scaleOf(y, top + height, -height), left, top, width, height };
}

/** The further height that slanted labels take. */
function slantOf({ isSlanted, marks = [] }: Axis): number {
  return isSlanted ? Math.SQRT1_2 * CHARACTER * Math.max(0, ...marks.map(([, name]) => name.length - 1)) : 0;
}

const STRETCH = "#fbe3d0";

function stretchesOf({ stretches }: Chart, { x, top, height }: Frame): Content {
  return stretches?.ranges.map(
    ({ from, to }) =>
      markup`<rect x="${x(from) - 1}" y="${top}" width="${x(to) - x(from) + 2}" height="${height}" fill="${STRETCH}"/>`,
  );
}

function axesOf({ x, y }: Chart, frame: Frame): Content {
  const { left, top, width, height } = frame;
  const bottom = top + height;
  const longest = Math.max(...marksOf(x, 5).map(([, name]) => name.length));
  const across = marksOf(x, Math.max(1, Math.min(6, width / (CHARACTER * longest + 44))));
  const tick = (x1: number, y1: number, dx: number, dy: number): Markup =>
    markup`<path d="M${x1} ${y1}l${dx} ${dy}" stroke="${MUTED}"/>`;
  return [
    markup`<path d="M${left} ${top}V${bottom}H${left + width}" fill="none" stroke="${MUTED}"/>`,
    across.map(([value, name]) => [
      tick(frame.x(value), bottom, 0, 4),
      x.isSlanted
        ? markup`<g transform="translate(${frame.x(value) + 3} ${bottom + 13}) rotate(-45)">${label(0, 0, name, "end")}</g>`
        : label(frame.x(value), bottom + 17, name),
    ]),
    marksOf(y, Math.max(1, Math.min(5, height / 45))).map(([value, name]) => [
      tick(left, frame.y(value), -4, 0),
      label(left - 7, frame.y(value) + 4, name, "end"),
    ]),
    label(left + width / 2, bottom + 35 + slantOf(x), x.label),
    markup`<g transform="translate(18 ${top + height / 2}) rotate(-90)">${label(0, 0, y.label)}</g>`,
  ];
}

export function panelOf(chart: Chart): Panel {
  const { name, title, stretches, colourBar, caption = "" } = chart;
  const keys: Key[] = [
    ...(chart.keys ?? []),
    ...(stretches?.ranges.length ? [{ label: stretches.label, colour: STRETCH, shape: "area" as const }] : []),
  ];
  const titleLines = wrapped(title, 56).slice(0, 3);
  const [legend, legendHeight] = legendOf(keys, 12 + LINE * titleLines.length);
  const frame = frameOf(chart, 20 + LINE * titleLines.length + legendHeight);
  const below = frame.top + Math.max(frame.height + 44 + slantOf(chart.x), colourBar ? 170 : 0);
  const captionLines = wrapped(caption, 80);
  const body = markup`${[
    markup`<g font-size="14" font-weight="bold">${titleLines.map((each, k) => label(12, 21 + LINE * k, each, "start"))}</g>`,
    legend,
    stretchesOf(chart, frame),
    chart.draw(frame),
    axesOf(chart, frame),
    colourBar && colourBarOf(colourBar, frame.left + frame.width + 26, frame.top),
    markup`<g font-size="11">${captionLines.map((each, k) => label(12, below + 10 + 15 * k, each, "start", MUTED))}</g>`,
  ]}`;
  return { name, title, height: Math.ceil(below + 15 * captionLines.length + 4), body };
}

/** A standalone document with the panels two to a row. */
export function svgOf(panels: readonly Panel[]): string {
  const columns = Math.min(2, panels.length);
  let height = 0;
  const placed = panels.map(({ body }, index) => {
    const group = markup`<g transform="translate(${(index % 2) * WIDTH} ${height})">${body}</g>`;
    if (index % 2 === 1 || index === panels.length - 1)
      height += Math.max(...panels.slice(index - (index % 2), index + 1).map((each) => each.height));
    return group;
  });
  const size = markup`width="${columns * WIDTH}" height="${height}" viewBox="0 0 ${columns * WIDTH} ${height}"`;
  const heading = markup`<title>${panels.map(({ title }) => title).join("; ")}</title><rect width="100%" height="100%" fill="#fff"/>`;
  return markup`<svg xmlns="http://www.w3.org/2000/svg" ${size} role="img" font-family="Helvetica, Arial, sans-serif" font-size="12">${heading}${placed}</svg>\n`
    .source;
}
