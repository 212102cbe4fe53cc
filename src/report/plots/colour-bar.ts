// The bar that says what a chart's colours stand for.
import { markup, type Content } from "../markup.js";
import { markingOf, scaleOf } from "./axes.js";
import { MARGIN, type Block } from "./blocks.js";
import type { ColourBar } from "./chart.js";
import { paragraph, textWidth, turned, USUAL_SIZE, widestOf, wrap, LINE } from "./text.js";

const THICKNESS = 12;
const STEPS = 40;
export const BAR_LENGTH = { least: 90, most: 160 };

/** Upwards from the origin's right. Each step reaches under the next, so that no seam shows. */
function strip({ colourAt }: ColourBar, length: number): Content {
  const step = length / STEPS;
  return Array.from({ length: STEPS }, (_, k) => {
    const height = Math.min(2, STEPS - k) * step;
    return markup`<rect x="0" y="${-k * step - height}" width="${THICKNESS}" height="${height}" fill="${colourAt((k + 0.5) / STEPS)}"/>`;
  });
}

export function barBeside(bar: ColourBar, length: number): { width: number; draw(left: number, top: number): Content } {
  const { marks, label } = markingOf(bar, length > 120 ? 4 : 3);
  const lines = wrap(label, length + 16);
  const toLabel = THICKNESS + 9 + widestOf(marks.map(([, text]) => text));
  return {
    width: toLabel + LINE * lines.length,
    draw(left, top) {
      const y = scaleOf(bar, top + length, -length);
      return [
        turned(left, top + length, 0, strip(bar, length)),
        marks.map(([value, text]) => paragraph(left + THICKNESS + 4, y(value), [text], { anchor: "start" })),
        turned(left + toLabel + (LINE * lines.length) / 2, top + length / 2, 90, paragraph(0, 0, lines)),
      ];
    },
  };
}

/** Leaves a narrow panel's whole width to its chart. */
export function barBelow(bar: ColourBar, top: number, width: number): Block {
  const { marks, label } = markingOf(bar, 4);
  const left = MARGIN + widestOf(marks.map(([, text]) => text)) / 2;
  const length = width - 2 * left;
  const x = scaleOf(bar, left, length);
  const sizes = marks.slice(1).map(([value, text], k) => {
    const [before, its] = marks[k];
    return (2 * (x(value) - x(before) - 4)) / (textWidth(text, 1) + textWidth(its, 1));
  });
  const size = Math.min(USUAL_SIZE, ...sizes);
  const lines = wrap(label, width - 2 * MARGIN);
  const toLabel = THICKNESS + 3 + LINE;
  return {
    height: toLabel + LINE * lines.length + 6,
    body: [
      turned(left, top, -90, strip(bar, length)),
      marks.map(([value, text]) => paragraph(x(value), top + toLabel - LINE / 2, [text], { size })),
      paragraph(width / 2, top + toLabel + (LINE * lines.length) / 2, lines),
    ],
  };
}
