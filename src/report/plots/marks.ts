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

/** How a pattern's points are told apart by one mark. */
interface Painting {
  readonly title: string;
  readonly legend: Pick<Chart, "keys" | "colourBar">;
  /** Takes any of those points, with their marks, in a planar window. */
  draw(frame: Frame, shown: Pattern): Content;
}

function byType(name: string, all: Mark): Painting {
  const counts = new Map<unknown, number>();
  for (const value of all) if (value !== null && !Number.isNaN(value)) counts.set(value, (counts.get(value) ?? 0) + 1);
  const common = [...counts].sort((a, b) => b[1] - a[1]).slice(0, MOST_TYPES_SHOWN);
  const keys = common.map(([type, count], k): Key => ({ ...seriesKey(`${type} (${count})`, k), shape: "dot" }));
  const rest = all.length - common.reduce((sum, [, count]) => sum + count, 0);
  if (rest > 0) keys.push({ label: `other or unknown (${rest})`, colour: OTHERS, shape: "dot" });
  const places = new Map(common.map(([type], k) => [type, k]));
  function draw(frame: Frame, shown: Pattern): Content {
    const mark = shown.marks![name];
    const placeOf = (point: number): number => places.get(mark[point]) ?? common.length;
    const radius = Math.max(1.3, Math.min(3, 60 / Math.sqrt(shown.n)));
    return shown.n > MOST_MARKS
      ? pixelsOf(
          frame,
          shown,
          (point) => 1 + placeOf(point),
          keys.map(({ colour }) => colour),
        )
      : keys.map((key, k) =>
          symbols(
            [...shown.x.keys()]
              .filter((point) => placeOf(point) === k)
              .map((point) => [frame.x(shown.x[point]), frame.y(shown.y[point])]),
            key,
            radius,
          ),
        );
  }
  return { title: `${counted(all.length, "point")} by ${name}`, legend: { keys }, draw };
}

function bySize(name: string, all: Float64Array): Painting {
  const [low, high] = domainOf(Array.from(all), 0);
  const knownIn = (mark: Float64Array): number[] => [...mark.keys()].filter((point) => !Number.isNaN(mark[point]));
  const colourAt = (share: number): string => interpolateViridis(0.9 * (1 - share));
  function draw(frame: Frame, shown: Pattern): Content {
    const mark = shown.marks![name] as Float64Array;
    const shareOf = (point: number): number => (mark[point] - low) / (high - low);
    const largest = Math.max(2, Math.min(8, 130 / Math.sqrt(all.length)));
    return shown.n > MOST_MARKS
      ? pixelsOf(
          frame,
          shown,
          (point) => 1 + Math.round(62 * shareOf(point)) || 0,
          Array.from({ length: 63 }, (_, level) => colourAt(level / 62)),
        )
      : knownIn(mark).map(
          (point) =>
            markup`<circle cx="${frame.x(shown.x[point])}" cy="${frame.y(shown.y[point])}" r="${largest * Math.sqrt(0.03 + shareOf(point))}" fill="${colourAt(shareOf(point))}" fill-opacity="0.8"/>`,
        );
  }
  const legend = { colourBar: { label: name, domain: [low, high] as const, colourAt } };
  return { title: `${counted(knownIn(all).length, "point")} by ${name}`, legend, draw };
}

/** Undefined for points with no marks. A few whole numbers are taken for types. */
export function paintingOf(pattern: Pattern, wanted: unknown): Painting | undefined {
  const marks = Object.entries(pattern.marks ?? {});
  const [name, mark] = marks.find(([each]) => each === wanted) ?? marks[0] ?? [];
  if (name === undefined) return undefined;
  const isMeasured = mark instanceof Float64Array && (new Set(mark).size > 12 || mark.some((value) => value % 1 > 0));
  return isMeasured ? bySize(name, mark) : byType(name, mark);
}

export function markMap(pattern: Pattern, wanted: unknown, unit: string | undefined): Chart | undefined {
  const painting = paintingOf(pattern, wanted);
  if (!painting) return undefined;
  const { title, legend, draw } = painting;
  return mapOf(
    pattern.window,
    unit,
    { name: "marks", title, ...legend, draw: (frame) => draw(frame, pattern) },
    () => "",
  );
}
