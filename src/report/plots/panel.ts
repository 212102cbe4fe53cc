// One chart, laid out at a given size: its title, legend, axes, colour bar and caption.
import { wrapped } from "../../core/words.js";
import { markup, type Content, type Markup } from "../markup.js";
import { markingOf, scaleOf } from "./axes.js";
import { line, PALETTE, symbols, type Axis, type Chart, type Frame, type Key } from "./chart.js";
import { MUTED } from "./theme.js";
import { label } from "./text.js";

const LINE = 17;
/** There is no font to measure, so text is given the room that a wide one needs at 12 pixels. */
const CHARACTER = 7;
/** Of the bar along the x axis that marks a stretch. */
const STRETCH = { colour: PALETTE[1], height: 5 };
const SHORTEST_FRAME = 60;

export interface Block {
  height: number;
  body: Content;
}

export function titleBlock(text: string, width: number): Block {
  const lines = wrapped(text, Math.floor((width - 16) / 8));
  const body = markup`<g font-size="14" font-weight="bold">${lines.map((each, k) => label(12, 21 + LINE * k, each, { anchor: "start" }))}</g>`;
  return { body, height: lines.length === 0 ? 0 : 8 + LINE * lines.length };
}

export function captionBlock(text: string, width: number, top: number): Block {
  const lines = wrapped(text, Math.floor((width - 20) / 6));
  const body = markup`<g font-size="11">${lines.map((each, k) => label(12, top + 10 + 15 * k, each, { anchor: "start", fill: MUTED }))}</g>`;
  return { body, height: 15 * lines.length };
}

/** Keys flow left to right. */
function legendOf(keys: readonly Key[], top: number, room: number): Block {
  let [x, y] = [12, top];
  const longest = Math.floor((room - 44) / CHARACTER);
  const body = keys.map((key) => {
    const text = key.label.length > longest ? `${key.label.slice(0, longest - 1)}…` : key.label;
    const width = 42 + 6.4 * text.length;
    if (x > 12 && x + width > room) [x, y] = [12, y + LINE];
    const thickness = key.shape === "bar" ? STRETCH.height : 10;
    const swatch =
      key.shape === "area" || key.shape === "bar"
        ? markup`<rect x="${x}" y="${y + 8 - thickness / 2}" width="24" height="${thickness}" fill="${key.colour}"/>`
        : key.shape === "dot"
          ? symbols([[x + 12, y + 8]], key, 3.5)
          : line({ x: Number, y: Number } as unknown as Frame, [x, x + 24], [y + 8, y + 8], key);
    return [swatch, label((x += width) - width + 29, y + 12, text, { anchor: "start" })];
  });
  return { body, height: keys.length === 0 ? 0 : y + LINE + 4 - top };
}

const upright = (x: number, y: number, text: string): Content =>
  text !== "" && markup`<g transform="translate(${x} ${y}) rotate(-90)">${label(0, 0, text)}</g>`;

const widthOfMarks = (axis: Axis, count: number): number =>
  CHARACTER * Math.max(0, ...markingOf(axis, count).marks.map(([, name]) => name.length));

/** A bar's own marks have signs, which are wider than digits. */
const widthOfBarMarks = (bar: Axis): number => widthOfMarks(bar, 4) * (bar.marks ? 1.25 : 1);

function colourBarOf(bar: NonNullable<Chart["colourBar"]>, left: number, top: number, height: number): Content {
  const y = scaleOf(bar, top + height, -height);
  const steps = Array.from(
    { length: 40 },
    (_, k) =>
      markup`<rect x="${left}" y="${top + (height * (39 - k)) / 40}" width="12" height="${height / 40 + 0.5}" fill="${bar.colourAt((k + 0.5) / 40)}"/>`,
  );
  const { marks, label: text } = markingOf(bar, 4);
  return [
    steps,
    marks.map(([value, name]) => label(left + 16, y(value) + 4, name, { anchor: "start" })),
    upright(left + 32 + widthOfBarMarks(bar), top + height / 2, text),
  ];
}

/** The further height that slanted labels take. */
function slantOf(axis: Axis): number {
  return axis.isSlanted ? Math.SQRT1_2 * Math.max(0, widthOfMarks(axis, 0) - CHARACTER) : 0;
}

/** How far slanted labels reach to the left of an axis of about this length. */
function overhangOf({ isSlanted, marks = [] }: Axis, length: number): number {
  const reachOf = (name: string, k: number): number =>
    Math.SQRT1_2 * CHARACTER * name.length - (0.8 * length * (k + 0.5)) / marks.length;
  return isSlanted ? Math.min(length / 2, Math.max(0, ...marks.map(([, name], k) => reachOf(name, k)))) : 0;
}

function axesOf({ x, y }: Chart, frame: Frame): Content {
  const { left, top, width, height } = frame;
  const bottom = top + height;
  const across = markingOf(x, Math.max(2, Math.min(6, width / (widthOfMarks(x, 5) + 44))));
  const up = markingOf(y, Math.max(2, Math.min(5, height / 45)));
  // On a narrow map even two round numbers may not fit side by side.
  const apart = across.marks.length > 1 ? frame.x(across.marks[1][0]) - frame.x(across.marks[0][0]) : width;
  const stride = x.isSlanted || x.marks ? 1 : Math.ceil((widthOfMarks(x, 5) + 4) / apart);
  const tick = (x1: number, y1: number, dx: number, dy: number): Markup =>
    markup`<path d="M${x1} ${y1}l${dx} ${dy}" stroke="${MUTED}"/>`;
  // The names of a matrix's rows and columns shrink to fit its cells, since none can be left out.
  const isMatrix = x.isSlanted && y.marks;
  const sized = (marks: Content): Content =>
    isMatrix && apart < 13 ? markup`<g font-size="${0.92 * apart}">${marks}</g>` : marks;
  const middle = isMatrix ? Math.min(4, 0.31 * apart) : 4;
  return [
    markup`<path d="M${left} ${top}V${bottom}H${left + width}" fill="none" stroke="${MUTED}"/>`,
    sized(
      across.marks.map(([value, name], k) => [
        tick(frame.x(value), bottom, 0, 4),
        x.isSlanted
          ? markup`<g transform="translate(${frame.x(value) + 3} ${bottom + 13}) rotate(-45)">${label(0, 0, name, { anchor: "end" })}</g>`
          : k % stride === 0 && label(frame.x(value), bottom + 17, name),
      ]),
    ),
    sized(
      up.marks.map(([value, name], k) => [
        tick(left, frame.y(value), -4, 0),
        (isMatrix || height >= 13 * up.marks.length || k === 0) &&
          label(left - 7, frame.y(value) + middle, name, { anchor: "end" }),
      ]),
    ),
    across.label !== "" && label(left + width / 2, bottom + 35 + slantOf(x), across.label),
    upright(18, top + height / 2, up.label),
  ];
}

const spanOf = ({ domain }: Axis): number => domain[1] - domain[0];

/** Where the words go, and the largest frame that they leave room for. */
function layoutOf(chart: Chart, width: number, height: number | undefined) {
  const { x, y, isMap, stretch = 1, stretches, colourBar, caption = "" } = chart;
  const keys: Key[] = [
    ...(chart.keys ?? []),
    ...(stretches?.ranges.length ? [{ label: stretches.label, colour: STRETCH.colour, shape: "bar" as const }] : []),
  ];
  const title = titleBlock(chart.title, width);
  const legend = legendOf(keys, title.height + 4, width);
  const top = title.height + legend.height + 12;
  const besideAxis = (markingOf(y, 5).label === "" ? 16 : 38) + Math.max(3 * CHARACTER, widthOfMarks(y, 5));
  const left = y.marks ? besideAxis : Math.max(besideAxis, overhangOf(x, width - besideAxis));
  const room = width - left - (colourBar ? 60 + widthOfBarMarks(colourBar) : Math.max(14, widthOfMarks(x, 5) / 2 + 4));
  const underAxis = (markingOf(x, 5).label === "" ? 26 : 44) + slantOf(x);
  const spare =
    height && Math.max(SHORTEST_FRAME, height - top - underAxis - captionBlock(caption, width, 0).height - 4);
  const aspect = (stretch * spanOf(y)) / spanOf(x);
  const tall = isMap ? Math.min(spare ?? 0.77 * width, aspect * room) : (spare ?? Math.max(190, 0.52 * width));
  return { title, legend, top, left, underAxis, spare, tall, wide: isMap ? tall / aspect : room };
}

/** With a `height`, the axes grow or shrink to fill it. It is exceeded only if the words leave them no room. */
export function panelOf(chart: Chart, width: number, height?: number): Block & { frame: Frame } {
  const { x, y, stretches, colourBar, caption = "", onScaleOf = [] } = chart;
  const { title, legend, top, left, underAxis, spare, ...largest } = layoutOf(chart, width, height);
  const scales = onScaleOf.map((other) => layoutOf(other, width, height).wide / spanOf(other.x));
  const shrinking = Math.min(1, ...scales.map((scale) => (scale * spanOf(x)) / largest.wide));
  const [wide, tall] = [shrinking * largest.wide, shrinking * largest.tall];
  const frame = { x: scaleOf(x, left, wide), y: scaleOf(y, top + tall, -tall), left, top, width: wide, height: tall };
  const barHeight = Math.min(160, Math.max(tall, (spare ?? 160) - 30));
  const below = top + Math.max(tall + underAxis, colourBar ? barHeight + 10 : 0);
  const notes = captionBlock(caption, width, below);
  return {
    frame,
    height: Math.ceil(below + notes.height + 4 - 1e-6),
    body: [
      title.body,
      legend.body,
      stretches?.ranges.map(
        ({ from, to }) =>
          markup`<rect x="${frame.x(from) - 1}" y="${top + tall - STRETCH.height}" width="${frame.x(to) - frame.x(from) + 2}" height="${STRETCH.height}" fill="${STRETCH.colour}"/>`,
      ),
      chart.draw(frame),
      axesOf(chart, frame),
      colourBar && colourBarOf(colourBar, left + wide + 20, top, barHeight),
      notes.body,
    ],
  };
}
