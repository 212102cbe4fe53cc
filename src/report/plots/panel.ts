// One chart, drawn at a given size: its title, legend, axes, colour bar and caption.
import { markup, type Content } from "../markup.js";
import { scaleOf } from "./axes.js";
import { captionBlock, legendBlock, numberedBlock, STRETCH_HEIGHT, titleBlock, type Block } from "./blocks.js";
import { PALETTE, type Chart, type Frame, type Key } from "./chart.js";
import { barBelow, barBeside } from "./colour-bar.js";
import { EDGE, layoutOf, spanOf, stripOf, TICK_GAP, type Layout, type Side } from "./layout.js";
import { LEADING, paragraph, turned, widestOf, LINE } from "./text.js";
import { MUTED, STRIPE } from "./theme.js";

const STRETCH_COLOUR = PALETTE[1];
/** From this many rows on, stripes lead the eye from a name to its values. */
const STRIPED_FROM = 6;
const SMALL_PANEL = 280;

const tick = (x: number, y: number, dx: number, dy: number): Content =>
  markup`<path d="M${x} ${y}l${dx} ${dy}" stroke="${MUTED}"/>`;

function xMarks({ values, names: { size, lines, degrees } }: Side, frame: Frame): Content {
  const bottom = frame.top + frame.height;
  return values.map((value, k) => {
    const [x, y] = [frame.x(value), bottom + TICK_GAP];
    const name =
      degrees === 0
        ? paragraph(x, y + (LEADING * size * lines[k].length) / 2, lines[k], { size })
        : turned(
            x,
            y + (degrees === 45 ? 0.35 * size : 0),
            degrees,
            paragraph(0, 0, lines[k], { size, anchor: "end" }),
          );
    return [tick(x, bottom, 0, 4), name];
  });
}

function yMarks({ values, names: { size, lines } }: Side, { left, y }: Frame): Content {
  return values.map((value, k) => [
    tick(left, y(value), -4, 0),
    paragraph(left - TICK_GAP, y(value), lines[k], { size, anchor: "end" }),
  ]);
}

/** The middle of the x axis's label, and its top below the frame's. One that would run into the colour bar goes under it. */
function xLabelPlace({ x, y, left, wide, tall, bar }: Layout): { across: number; down: number } {
  const half = widestOf(x.label) / 2;
  const across = Math.max(left + wide / 2, EDGE + stripOf(y.label) + half);
  const barEnd = bar && across + half > left + wide + bar.gap ? bar.length + 8 : 0;
  return { across, down: Math.max(tall + TICK_GAP + x.names.depth + 4, barEnd) };
}

/** A label that is longer than its axis starts with it, and runs on. */
function axesOf(layout: Layout, frame: Frame): Content {
  const { x, y } = layout;
  const { left, top, width, height } = frame;
  const bottom = top + height;
  const { across, down } = xLabelPlace(layout);
  const up = Math.max(top + height / 2, top - 8 + widestOf(y.label) / 2);
  return [
    x.values.length + y.values.length > 0 &&
      markup`<path d="M${left} ${top}V${bottom}H${left + width}" fill="none" stroke="${MUTED}"/>`,
    xMarks(x, frame),
    yMarks(y, frame),
    paragraph(across, top + down + (LINE * x.label.length) / 2, x.label),
    y.label.length > 0 && turned(EDGE + (LINE * y.label.length) / 2, up, 90, paragraph(0, 0, y.label)),
  ];
}

function stripesOf({ isMap, y: { marks = [] } }: Chart, { left, top, width, height }: Frame): Content {
  const step = height / marks.length;
  const stripes = marks.map((_, k) => k % 2 === 0 && markup`M${left} ${top + k * step}h${width}v${step}H${left}z`);
  return !isMap && marks.length >= STRIPED_FROM && markup`<path d="${stripes}" fill="${STRIPE}"/>`;
}

/** What stands above the frame, and the height that it and the caption leave. */
function headOf(chart: Chart, width: number, height: number | undefined) {
  const { stretches, caption = "" } = chart;
  const keys: Key[] = [
    ...(chart.keys ?? []),
    ...(stretches?.ranges.length ? [{ label: stretches.label, colour: STRETCH_COLOUR, shape: "bar" as const }] : []),
  ];
  const title = titleBlock(chart.title, width, width < SMALL_PANEL ? 10 : 14);
  const legend = legendBlock(keys, title.height + 4, width);
  const top = title.height + legend.height + (width < SMALL_PANEL && chart.y.marks ? 2 : 12);
  const spare = height === undefined ? undefined : height - top - captionBlock(caption, width, 0).height - 4;
  return { body: [title.body, legend.body], top, spare };
}

/** With a `height`, the axes grow or shrink to fill it. It is exceeded only if the words leave them no room. */
export function panelOf(chart: Chart, width: number, height?: number): Block & { frame: Frame } {
  const { x, y, stretches, colourBar, caption = "", onScaleOf = [] } = chart;
  const { body: head, top, spare } = headOf(chart, width, height);
  const scales = onScaleOf.map(
    (other) => layoutOf(other, width, headOf(other, width, height).spare).wide / spanOf(other.x),
  );
  const layout = layoutOf(chart, width, spare, spanOf(x) * Math.min(...scales));
  const { left, wide, tall, under, bar, numbered = [] } = layout;
  const frame = { x: scaleOf(x, left, wide), y: scaleOf(y, top + tall, -tall), left, top, width: wide, height: tall };
  let bottom =
    top +
    Math.max(
      tall + under,
      xLabelPlace(layout).down + LINE * layout.x.label.length,
      bar ? bar.length + 10 : 0,
      widestOf(layout.y.label) - 6,
    );
  const next = ({ body, height: own }: Block): Content => {
    bottom += own;
    return body;
  };
  const body = [
    head,
    stripesOf(chart, frame),
    stretches?.ranges.map(
      ({ from, to }) =>
        markup`<rect x="${frame.x(from) - 1}" y="${top + tall - STRETCH_HEIGHT}" width="${frame.x(to) - frame.x(from) + 2}" height="${STRETCH_HEIGHT}" fill="${STRETCH_COLOUR}"/>`,
    ),
    chart.draw(frame),
    axesOf(layout, frame),
    colourBar &&
      (bar
        ? barBeside(colourBar, bar.length).draw(left + wide + bar.gap, top)
        : next(barBelow(colourBar, bottom, width))),
    next(numberedBlock(numbered, bottom, width)),
    next(captionBlock(caption, width, bottom)),
  ];
  return { frame, body, height: Math.ceil(bottom + 4 - 1e-6) };
}
