// Maps of marks.
import { interpolateViridis } from "d3-scale-chromatic";
import { counted } from "../../core/words.js";
import type { Mark } from "../../geometry/marks.js";
import type { Pattern } from "../../geometry/pattern.js";
import { heightOf, widthOf } from "../../geometry/window.js";
import { markup, type Content } from "../markup.js";
import { domainOf, seriesKey, symbols, type Frame, type Key, type Chart } from "./chart.js";
import { gridOver, mapOf, MOST_MARKS } from "./maps.js";
import { channelsOf, rasterImage } from "./raster.js";

const MOST_TYPES_SHOWN = 7;
const OTHERS = "#b8c0c8";

/** `levelOf` gives each point's colour, counted from 1. */
function pixelsOf(
  frame: Frame,
  { x, y, window }: Pattern,
  levelOf: (point: number) => number,
  colours: readonly string[],
): Content {
  const [columns, rows] = gridOver(window, 600);
  const levels = new Uint8Array(columns * rows);
  const place = (share: number, count: number): number => Math.max(0, Math.min(count - 1, Math.floor(share * count)));
  x.forEach(
    (each, i) =>
      (levels[
        place((y[i] - window.ymin) / heightOf(window), rows) * columns +
          place((each - window.xmin) / widthOf(window), columns)
      ] = levelOf(i)),
  );
  return rasterImage(frame, levels, columns, [[0, 0, 0, 0], ...colours.map(channelsOf)]);
}

function typeMap(pattern: Pattern, name: string, mark: Mark, unit: string | undefined): Chart {
  const counts = new Map<unknown, number>();
  for (const value of mark) if (value !== null && !Number.isNaN(value)) counts.set(value, (counts.get(value) ?? 0) + 1);
  const shown = [...counts].sort((a, b) => b[1] - a[1]).slice(0, MOST_TYPES_SHOWN);
  const keys = shown.map(([type, count], k): Key => ({ ...seriesKey(`${type} (${count})`, k), shape: "dot" }));
  const rest = pattern.n - shown.reduce((sum, [, count]) => sum + count, 0);
  if (rest > 0) keys.push({ label: `other or unknown (${rest})`, colour: OTHERS, shape: "dot" });
  const places = new Map(shown.map(([type], k) => [type, k]));
  const placeOf = (point: number): number => places.get(mark[point]) ?? shown.length;
  const radius = Math.max(1.3, Math.min(3, 60 / Math.sqrt(pattern.n)));
  const draw = (frame: Frame): Content =>
    pattern.n > MOST_MARKS
      ? pixelsOf(
          frame,
          pattern,
          (point) => 1 + placeOf(point),
          keys.map(({ colour }) => colour),
        )
      : keys.map((key, k) =>
          symbols(
            [...pattern.x.keys()]
              .filter((point) => placeOf(point) === k)
              .map((point) => [frame.x(pattern.x[point]), frame.y(pattern.y[point])]),
            key,
            radius,
          ),
        );
  return mapOf(
    pattern.window,
    unit,
    { name: "marks", title: `${counted(pattern.n, "point")} by ${name}`, keys, draw },
    () => "",
  );
}

function sizeMap(pattern: Pattern, name: string, mark: Float64Array, unit: string | undefined): Chart {
  const [low, high] = domainOf(Array.from(mark), 0);
  const shareOf = (point: number): number => (mark[point] - low) / (high - low);
  const largest = Math.max(2, Math.min(8, 130 / Math.sqrt(pattern.n)));
  const known = [...mark.keys()].filter((point) => !Number.isNaN(mark[point]));
  const colourAt = (share: number): string => interpolateViridis(0.9 * (1 - share));
  const draw = (frame: Frame): Content =>
    pattern.n > MOST_MARKS
      ? pixelsOf(
          frame,
          pattern,
          (point) => 1 + Math.round(62 * shareOf(point)) || 0,
          Array.from({ length: 63 }, (_, level) => colourAt(level / 62)),
        )
      : known.map(
          (point) =>
            markup`<circle cx="${frame.x(pattern.x[point])}" cy="${frame.y(pattern.y[point])}" r="${largest * Math.sqrt(0.03 + shareOf(point))}" fill="${colourAt(shareOf(point))}" fill-opacity="0.8"/>`,
        );
  return mapOf(
    pattern.window,
    unit,
    {
      name: "marks",
      title: `${counted(known.length, "point")} by ${name}`,
      colourBar: { label: name, domain: [low, high], colourAt },
      draw,
    },
    () => "",
  );
}

/** Undefined for points with no marks. A few whole numbers are taken for types. */
export function markMap(pattern: Pattern, wanted: unknown, unit: string | undefined): Chart | undefined {
  const marks = Object.entries(pattern.marks ?? {});
  const [name, mark] = marks.find(([each]) => each === wanted) ?? marks[0] ?? [];
  if (name === undefined) return undefined;
  const isMeasured = mark instanceof Float64Array && (new Set(mark).size > 12 || mark.some((value) => value % 1 > 0));
  return isMeasured ? sizeMap(pattern, name, mark, unit) : typeMap(pattern, name, mark, unit);
}
