// One panel of a study: values with their intervals, as lines over a number or as dots over names.
import { capitalised, figure } from "../../core/words.js";
import { markup, type Content } from "../markup.js";
import { shortName } from "../studies/dimensions.js";
import type { Facet } from "../studies/facets.js";
import { domainOf, line, seriesKey, symbols, type Axis, type Chart, type Frame, type Key } from "./chart.js";
import { linesOf, rangeLine, valueLine, type Readout } from "./readouts.js";

/** An end that is not known runs to the edge of the panel. */
export type Measured = readonly [value: number, lower: number | null, upper: number | null];

/** A line to judge the values by. */
export interface Guide extends Key {
  at(x: number): number;
}

export interface Measure<Item> extends Pick<Chart, "name" | "family" | "title" | "y"> {
  of(item: Item): Measured | undefined;
  guides: readonly Guide[];
  caption: string;
  /** What to say if some items have no value. */
  ifMissing: string;
}

const WIDE_FROM = 15;

function categoryAxis(label: string, names: readonly string[]): Axis {
  return { label, domain: [-0.5, names.length - 0.5], marks: names.map((name, k) => [k, name]) };
}

/** The narrowest gap between sorted values, as a share of their range. */
function narrowestGap(sorted: readonly number[]): number {
  const gap = sorted.slice(1).reduce((least, value, k) => Math.min(least, value - sorted[k]), Infinity);
  return gap / (sorted.at(-1)! - sorted[0]);
}

/** Logarithmic if that spreads the values better. A few values that leave each other room are themselves the marks. */
export function numberAxis(label: string, values: readonly number[]): Axis {
  const sorted = [...new Set(values)].sort((a, b) => a - b);
  const logs = sorted.map(Math.log);
  const isLog = sorted[0] > 0 && sorted.at(-1)! >= 15 * sorted[0] && narrowestGap(logs) > 1.5 * narrowestGap(sorted);
  const [low, high] = domainOf(isLog ? logs : sorted, 0.06);
  const marks = sorted.map((value) => [value, figure(value).replace("-", "−")] as const);
  const longest = marks.reduce((most, [, text]) => Math.max(most, text.length), 0);
  const hasRoom = sorted.length === 1 || narrowestGap(isLog ? logs : sorted) > (longest + 1) / 34;
  return { label, isLog, domain: isLog ? [Math.exp(low), Math.exp(high)] : [low, high], ...(hasRoom && { marks }) };
}

function axisOf({ key, categories, series }: Facet<unknown>): Axis {
  const label = key.includes(".") ? shortName(key) : capitalised(key);
  const values = series.flatMap(({ points }) => points.flatMap(({ x }) => x ?? []));
  return categories || values.length === 0 ? categoryAxis(label, categories ?? ["any"]) : numberAxis(label, values);
}

export function measuredText(name: string, [value, lower, upper]: Measured): string {
  return linesOf(valueLine(name, value), rangeLine("95% interval", lower, upper));
}

export function pointWithBar(
  frame: Frame,
  x: number,
  [value, lower, upper]: Measured,
  key: Omit<Key, "label">,
): Content {
  const [bottom, top] = [
    lower === null ? frame.top + frame.height : frame.y(lower),
    upper === null ? frame.top : frame.y(upper),
  ];
  return [markup`<path d="M${x} ${bottom}V${top}" stroke="${key.colour}"/>`, symbols([[x, frame.y(value)]], key)];
}

export function seriesPanel<Item>(facet: Facet<Item>, measure: Measure<Item>): Chart {
  const { of, guides, ifMissing, title, caption, ...about } = measure;
  const { categories, series } = facet;
  const x = axisOf(facet);
  const isFlat = series.map(({ points }) => points[0].x === undefined);
  const keys = series.map(({ label, style }, k): Key => ({
    ...seriesKey(label, style),
    shape: categories && !isFlat[k] ? "dot" : "line",
  }));
  const notes = [
    caption,
    isFlat.includes(true) && `What has no ${categories ? "value" : "number"} for ${x.label} is a horizontal line.`,
    series.some(({ points }) => points.some(({ item }) => !of(item))) && ifMissing,
  ];
  const pointsOf = (k: number): { at: number; measured: Measured }[] =>
    series[k].points
      .flatMap(({ x: at = 0, item }) => (of(item) ? { at, measured: of(item)! } : []))
      .sort((a, b) => a.at - b.at);
  // Series are nudged apart, so that their bars do not hide each other. A level one has its bar at the right.
  const nudgedFor = (frame: Frame, k: number): Frame => {
    const place = isFlat.slice(0, k).filter((each) => each === isFlat[k]).length;
    if (isFlat[k]) return { ...frame, x: () => frame.left + frame.width - 3 - 4 * place };
    const step = categories ? Math.min(16, (0.7 * frame.width) / categories.length / series.length) : 2.5;
    const count = isFlat.filter((each) => !each).length;
    return { ...frame, x: (value) => frame.x(value) + step * (place - (count - 1) / 2) };
  };
  const drawSeries = (frame: Frame, k: number): Content => {
    const [points, nudged] = [pointsOf(k), nudgedFor(frame, k)];
    if (points.length === 0) return [];
    const [xs, ys] = [points.map(({ at }) => at), points.map(({ measured }) => measured[0])];
    const bars = points.map(({ at, measured }) => pointWithBar(frame, nudged.x(at), measured, keys[k]));
    if (isFlat[k]) return [line(frame, x.domain, [ys[0], ys[0]], keys[k]), bars[0]];
    return [!categories && points.length > 1 && line(nudged, xs, ys, keys[k]), bars];
  };
  const readoutsOf = (frame: Frame, k: number): Readout[] =>
    pointsOf(k).map(({ at, measured }) => ({
      x: nudgedFor(frame, k).x(at),
      y: frame.y(measured[0]),
      text: linesOf(
        series[k].label,
        !isFlat[k] && (categories ? `${x.label}: ${categories[at]}` : valueLine(x.label, at)),
        measuredText(about.y.label, measured),
      ),
    }));
  // A guide may slope, and then is curved on a logarithmic axis.
  const [low, high] = x.domain;
  const along = x.isLog ? Array.from({ length: 25 }, (_, k) => low * (high / low) ** (k / 24)) : x.domain;
  return {
    ...about,
    title: facet.label === "" ? title : `${title}: ${facet.label}`,
    x,
    isWide: (categories?.length ?? 0) >= WIDE_FROM,
    keys: [...keys, ...guides].filter(({ label }) => label !== ""),
    caption: notes.filter(Boolean).join(" "),
    readouts: (frame) => series.flatMap((_, k) => readoutsOf(frame, k)),
    draw: (frame) => [
      guides.map((guide) => line(frame, along, along.map(guide.at), guide, 1.1)),
      series.map((_, k) => drawSeries(frame, k)),
    ],
  };
}

export function itemsIn<Item>({ series }: Facet<Item>): Item[] {
  return series.flatMap(({ points }) => points.map(({ item }) => item));
}
