// Maps of marks.
import { interpolateViridis } from "d3-scale-chromatic";
import { counted } from "../../core/words.js";
import type { Mark } from "../../geometry/marks.js";
import type { Pattern } from "../../geometry/pattern.js";
import { heightOf, widthOf } from "../../geometry/window.js";
import { markup, type Content } from "../markup.js";
import { domainOf, symbols, type Frame, type Key, type Chart } from "./chart.js";
import { gridOver, mapOf, MOST_MARKS } from "./maps.js";
import { CLEAR, channelsOf, rasterImage } from "./raster.js";
import { chosenColours } from "./colour-choice.js";
import { countsOfTypes, likeColoursNote, typeKeys } from "./type-keys.js";

const OTHERS = "#b8c0c8";

/** `levelOf` gives each point's colour, counted from 1. */
function pixelsOf(
  frame: Frame,
  { x, y, window }: Pattern,
  levelOf: (point: number) => number,
  colours: readonly string[],
): Content {
  const [columns, rows] = gridOver(window, Math.min(600, 2 * Math.sqrt(x.length)));
  const levels = new Uint8Array(columns * rows);
  const place = (share: number, count: number): number => Math.max(0, Math.min(count - 1, Math.floor(share * count)));
  x.forEach((each, i) => {
    const row = place((y[i] - window.ymin) / heightOf(window), rows);
    const cell = row * columns + place((each - window.xmin) / widthOf(window), columns);
    levels[cell] = Math.min(255, levelOf(i)) || levels[cell];
  });
  return rasterImage(frame, levels, columns, [CLEAR, ...colours.slice(0, 255).map(channelsOf)]);
}

/** What is known of the mark to draw. */
export interface MarkChoice {
  /** The default is the first. */
  readonly name?: unknown;
  /** The types that a test named or went through. If there are any, the mark's numbers are types too. */
  readonly tested?: readonly string[];
  readonly colours?: unknown;
}

/** How a pattern's points are told apart by one mark. */
interface Painting {
  readonly title: string;
  readonly legend: Pick<Chart, "keys" | "colourBar" | "caption">;
  /** Takes any of those points, with their marks, in a planar window. */
  draw(frame: Frame, shown: Pattern): Content;
  /** Each type by itself. */
  readonly alone?: readonly Pick<Painting, "title" | "draw">[];
}

/** `placeOf` gives the key of a mark's value, if it is to be drawn. Rare types go on top. */
function pointsByKey(
  frame: Frame,
  shown: Pattern,
  mark: Mark,
  keys: readonly Key[],
  placeOf: (value: Mark[number]) => number | undefined,
): Content {
  const places = Array.from(mark as ArrayLike<Mark[number]>, placeOf);
  const rows = keys.map((): number[] => []);
  places.forEach((place, row) => place !== undefined && rows[place].push(row));
  const count = rows.reduce((sum, { length }) => sum + length, 0);
  if (count > MOST_MARKS) {
    const colours = keys.map(({ colour }) => colour);
    return pixelsOf(frame, shown, (row) => 1 + (places[row] ?? -1), colours);
  }
  const radius = Math.max(1.1, Math.min(3, (0.2 * Math.max(frame.width, frame.height)) / Math.sqrt(count)));
  return [...keys.keys()]
    .sort((a, b) => rows[b].length - rows[a].length)
    .map((k) =>
      symbols(
        rows[k].map((row) => [frame.x(shown.x[row]), frame.y(shown.y[row])]),
        keys[k],
        radius,
      ),
    );
}

function byType(name: string, all: Mark, { tested = [], colours }: MarkChoice): Painting {
  const counts = countsOfTypes(all);
  const named = typeKeys(counts, tested, chosenColours(colours, [...counts.keys()]));
  const rest = all.length - named.reduce((sum, { count }) => sum + count, 0);
  const keys: Key[] =
    rest > 0 ? [...named, { label: `other or unknown (${rest})`, colour: OTHERS, shape: "dot" }] : named;
  const places = new Map<unknown, number>(
    named.map(({ type }, k) => [all instanceof Float64Array ? Number(type) : type, k]),
  );
  const placeOf = (value: Mark[number]): number => places.get(value) ?? named.length;
  return {
    title: `${counted(all.length, "point")} by ${name}`,
    legend: { keys, ...(all.length > MOST_MARKS && colours === undefined && { caption: likeColoursNote(named) }) },
    draw: (frame, shown) => pointsByKey(frame, shown, shown.marks![name], keys, placeOf),
    alone: keys.map((key, k) => ({
      title: key.label,
      draw: (frame, shown) =>
        pointsByKey(frame, shown, shown.marks![name], [key], (value) => (placeOf(value) === k ? 0 : undefined)),
    })),
  };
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

function markOf({ marks = {} }: Pattern, wanted: unknown): [string, Mark] | undefined {
  const entries = Object.entries(marks);
  return entries.find(([name]) => name === wanted) ?? entries[0];
}

/** A few whole numbers are taken for types, and so are more if a test or the user took them so. */
function isMeasured(mark: Mark, { tested = [], colours }: MarkChoice): mark is Float64Array {
  if (!(mark instanceof Float64Array) || tested.length > 0) return false;
  return (colours === undefined && new Set(mark).size > 12) || mark.some((value) => value % 1 > 0);
}

/** Those that the map of a pattern's marks is coloured by. */
export function typesIn(pattern: Pattern, choice: MarkChoice): string[] {
  const [, mark] = markOf(pattern, choice.name) ?? [];
  return !mark || isMeasured(mark, choice) ? [] : [...countsOfTypes(mark).keys()];
}

/** Undefined for points with no marks. */
export function paintingOf(pattern: Pattern, choice: MarkChoice): Painting | undefined {
  const [name, mark] = markOf(pattern, choice.name) ?? [];
  if (name === undefined || !mark) return undefined;
  return isMeasured(mark, choice) ? bySize(name, mark) : byType(name, mark, choice);
}

/** A map for each type, of points in a planar window. */
export function typeMaps(pattern: Pattern, { alone = [] }: Painting, unit: string | undefined, view = ""): Chart[] {
  return alone.map(({ title, draw }, k) => {
    const about = { name: `type-${k + 1}`, family: "types", isOneOfMany: true, title: title + view };
    return mapOf(pattern.window, unit, { ...about, draw: (frame) => draw(frame, pattern) }, () => "");
  });
}

export function markMaps(pattern: Pattern, choice: MarkChoice, unit: string | undefined): Chart[] {
  const painting = paintingOf(pattern, choice);
  if (!painting) return [];
  const { title, legend, draw } = painting;
  const chart = { name: "marks", title, ...legend, draw: (frame: Frame) => draw(frame, pattern) };
  return [mapOf(pattern.window, unit, chart, () => ""), ...typeMaps(pattern, painting, unit)];
}
