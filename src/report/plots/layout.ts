// Where a chart's frame goes in its panel, once its words have the room that they need.
import { markingOf, markingThatFits, scaleOf, type Marking } from "./axes.js";
import { numberedBlock } from "./blocks.js";
import type { Axis, Chart } from "./chart.js";
import { BAR_LENGTH, barBelow, barBeside } from "./colour-bar.js";
import { columnNames, mostLinesIn, stackedNames, type Names } from "./names.js";
import { LEADING, textWidth, USUAL_SIZE, widestOf, wrap, LINE } from "./text.js";

/** From an axis to its names, and from the panel's side to the nearest words. */
export const [TICK_GAP, EDGE] = [7, 6];
const SHORTEST_FRAME = 60;
/** An upright label may be this long beside a frame that is shorter. */
const SHORTEST_LABEL_ROOM = 110;
/** Rows do not shrink below this size of text. */
const LEAST_ROW_SIZE = 6;
/** A matrix numbers its types rather than name them smaller than this. */
const LEAST_MATRIX_SIZE = { inOneLine: 6.5, wrapped: 9 };
const LARGEST_CELL = 90;
const NARROW_PANEL = 450;

export interface Side {
  readonly values: readonly number[];
  readonly names: Names;
  readonly label: readonly string[];
}

export interface Layout {
  readonly left: number;
  readonly wide: number;
  readonly tall: number;
  readonly x: Side;
  readonly y: Side;
  /** The height of the x axis's words. */
  readonly under: number;
  /** A bar beside the frame. Without it, any bar goes below. */
  readonly bar?: { readonly gap: number; readonly length: number } | undefined;
  /** The names that the axes' numbers stand for. */
  readonly numbered?: readonly string[];
}

const textsOf = ({ marks = [] }: Pick<Axis, "marks">): string[] => marks.map(([, text]) => text);
const valuesOf = ({ marks = [] }: Pick<Axis, "marks">): number[] => marks.map(([value]) => value);
export const spanOf = ({ domain }: Axis): number => domain[1] - domain[0];

/** The width or height of an axis's label, with the space beside it. */
export const stripOf = (label: readonly string[]): number => (label.length > 0 ? LINE * label.length + 5 : 0);
const underOf = ({ names, label }: Side): number => TICK_GAP + names.depth + stripOf(label) + 5;
const leftOf = ({ names, label }: Side): number => EDGE + stripOf(label) + names.depth + TICK_GAP;

function numbersOf(marking: Marking, depth: number): Names {
  return { size: USUAL_SIZE, lines: textsOf(marking).map((text) => [text]), depth, degrees: 0 };
}

const uprightLabel = (text: string, tall: number): string[] => wrap(text, Math.max(SHORTEST_LABEL_ROOM, tall + 16));

function ySide(axis: Axis, tall: number, room: number): Side {
  if (axis.marks) {
    const names = stackedNames(textsOf(axis), tall / axis.marks.length - 1, room);
    return { values: valuesOf(axis), names, label: uprightLabel(axis.label, tall) };
  }
  const marking = markingThatFits(axis, Math.min(5, tall / 45), tall, () => LINE);
  const names = numbersOf(marking, Math.max(20, widestOf(textsOf(marking))));
  return { values: valuesOf(marking), names, label: uprightLabel(marking.label, tall) };
}

function xSide(axis: Axis, left: number, wide: number, width: number, room: number, largest?: number): Side {
  const labelOf = (text: string): string[] => wrap(text, Math.max(wide, width / 2, width - left - 90));
  if (axis.marks) {
    const places = valuesOf(axis).map(scaleOf(axis, left, wide));
    const names = places.length > 0 ? columnNames(textsOf(axis), places, width, room, largest) : stackedNames([], 1, 1);
    return { values: valuesOf(axis), names, label: labelOf(axis.label) };
  }
  const count = Math.min(6, wide / (widestOf(textsOf(markingOf(axis, 5))) + 44));
  const marking = markingThatFits(axis, count, wide, (text) => textWidth(text) + 6);
  return { values: valuesOf(marking), names: numbersOf(marking, LINE), label: labelOf(marking.label) };
}

/** The height that rows take with text of at most this size. */
function heightOfRows(axis: Axis, room: number, largest: number): number {
  const { size, lines } = stackedNames(textsOf(axis), 3 * LEADING * largest, room, largest);
  return lines.length * (mostLinesIn(lines) * LEADING * size + 1.5);
}

/** Each margin depends on the frame that the others leave, so they are widened in turn until all hold. */
function frameLayout(chart: Chart, width: number, spare: number | undefined, mostWide: number): Layout {
  const { x, y, isMap, stretch = 1, colourBar } = chart;
  const rowRoom = 0.5 * width;
  const rows = y.marks?.length ?? 0;
  const rowSize = spare === undefined ? (rows > 30 || width < NARROW_PANEL ? 10 : USUAL_SIZE) : LEAST_ROW_SIZE;
  const least = Math.max(SHORTEST_FRAME, rows > 0 ? heightOfRows(y, rowRoom, rowSize) : 0);
  const aspect = (stretch * spanOf(y)) / spanOf(x);
  const overhang = x.marks ? 0 : widestOf(textsOf(markingOf(x, 6))) / 2 + 3;
  const gap = Math.max(16, overhang);
  let [left, right, under] = [overhang, Math.max(EDGE + 4, overhang), 0];
  for (;;) {
    const room = Math.max(1, Math.min(mostWide, width - left - right));
    const most = Math.max(least, spare === undefined ? (isMap ? 0.77 : 0.52) * width : spare - under);
    const tall = isMap ? Math.min(most, aspect * room) : spare === undefined ? Math.max(190, most) : most;
    const wide = isMap ? tall / aspect : room;
    const length = Math.max(BAR_LENGTH.least, Math.min(BAR_LENGTH.most, Math.max(tall, (spare ?? 160) - 30)));
    const sides = {
      x: xSide(x, left, wide, width, Math.min(180, 0.4 * (spare ?? Infinity))),
      y: ySide(y, tall, rowRoom),
    };
    const needed = [leftOf(sides.y), colourBar ? gap + barBeside(colourBar, length).width + EDGE : 0, underOf(sides.x)];
    if (![left, right, under].some((margin, k) => needed[k] > margin))
      return {
        left,
        wide,
        tall,
        ...sides,
        under: spare === undefined ? needed[2] : under,
        bar: colourBar && { gap, length },
      };
    [left, right, under] = [left, right, under].map((margin, k) => Math.max(margin, Math.ceil(needed[k])));
  }
}

/** Shares the width between cells and names so that the names are largest. */
function matrixLayout(chart: Chart, names: readonly string[], width: number, spare = Infinity): Layout {
  const { x, y, colourBar } = chart;
  const bar = colourBar && (width >= NARROW_PANEL || spare < width) ? { gap: 16, length: BAR_LENGTH.most } : undefined;
  const length = Math.max(BAR_LENGTH.least, Math.min(BAR_LENGTH.most, spare - 10));
  const right = EDGE + (colourBar && bar ? bar.gap + barBeside(colourBar, length).width : 0);
  const height = spare - (colourBar && !bar ? barBelow(colourBar, 0, width).height : 0);
  const marks = x.marks!.map(([value], k) => [value, names[k]] as const);
  const withRoom = (room: number): Layout => {
    let [left, under] = [EDGE + TICK_GAP + room, TICK_GAP + 5];
    for (;;) {
      const side = Math.max(
        SHORTEST_FRAME,
        Math.min(width - left - right, height - under, LARGEST_CELL * names.length),
      );
      const rows = stackedNames(names, side / names.length, room);
      const down = { values: valuesOf(y), names: rows, label: uprightLabel(y.label, side) };
      const across = xSide({ ...x, marks }, left, side, width, Math.max(room, 3 * LINE), rows.size);
      const needed = [EDGE + stripOf(down.label) + room + TICK_GAP, underOf(across)];
      if (![left, under].some((margin, k) => needed[k] > margin))
        return { left, wide: side, tall: side, x: across, y: down, under, bar: bar && { ...bar, length } };
      [left, under] = [Math.max(left, Math.ceil(needed[0])), Math.max(under, Math.ceil(needed[1]))];
    }
  };
  const most = Math.min(widestOf(names) + 1, 0.4 * (width - right));
  const sizeOf = (layout: Layout): number => Math.min(layout.x.names.size, layout.y.names.size);
  return [1, 0.9, 0.8, 0.7, 0.6, 0.5, 0.4]
    .map((share) => withRoom(share * most))
    .reduce((best, each) => (sizeOf(each) > sizeOf(best) ? each : best));
}

/** `spare` is the height that the frame and its words may take, and `mostWide` limits the frame of a map. */
export function layoutOf(chart: Chart, width: number, spare: number | undefined, mostWide = Infinity): Layout {
  const names = textsOf(chart.y);
  if (!chart.isMap || names.length === 0) return frameLayout(chart, width, spare, mostWide);
  const named = matrixLayout(chart, names, width, spare);
  const { size, lines } = named.y.names;
  if (size >= LEAST_MATRIX_SIZE[mostLinesIn(lines) > 1 ? "wrapped" : "inOneLine"]) return named;
  const numbers = names.map((_, k) => String(k + 1));
  const numbered = matrixLayout(chart, numbers, width, spare && spare - numberedBlock(names, 0, width).height);
  return numbered.y.names.size > 1.15 * size ? { ...numbered, numbered: names } : named;
}
