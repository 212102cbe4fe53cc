// Figures of marks, of pairs of types, and of many samples.
import { interpolatePuOr, interpolateViridis } from "d3-scale-chromatic";
import { counted, figure, percent } from "../../core/words.js";
import type { Mark } from "../../geometry/marks.js";
import type { Pattern } from "../../geometry/pattern.js";
import { heightOf, widthOf } from "../../geometry/window.js";
import type { GroupResult } from "../../methods/groups/test.js";
import type { AssociationResult } from "../../methods/marks/association.js";
import { groupLabel, type GroupedResult } from "../groups.js";
import { markup, type Content } from "../markup.js";
import { pValueClause } from "../sections.js";
import {
  band,
  domainOf,
  INK,
  label,
  line,
  MUTED,
  PALETTE,
  panelOf,
  seriesKey,
  symbols,
  type Frame,
  type Key,
  type Panel,
} from "./chart.js";
import { curvePanel, flattened, functionAxis } from "./curves.js";
import { gridOver, mapOf, MOST_MARKS, withUnit } from "./maps.js";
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

function typeMap(pattern: Pattern, name: string, mark: Mark, unit: string | undefined): Panel {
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

function sizeMap(pattern: Pattern, name: string, mark: Float64Array, unit: string | undefined): Panel {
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
export function markMap(pattern: Pattern, wanted: unknown, unit: string | undefined): Panel | undefined {
  const marks = Object.entries(pattern.marks ?? {});
  const [name, mark] = marks.find(([each]) => each === wanted) ?? marks[0] ?? [];
  if (name === undefined) return undefined;
  const isMeasured = mark instanceof Float64Array && (new Set(mark).size > 12 || mark.some((value) => value % 1 > 0));
  return isMeasured ? sizeMap(pattern, name, mark, unit) : typeMap(pattern, name, mark, unit);
}

const shortened = (text: string): string => (text.length > 14 ? `${text.slice(0, 13)}…` : text);

export function matrixPanel({ types, pairs, options }: AssociationResult, unit: string | undefined): Panel {
  const names = types.map(({ type }) => type);
  const count = names.length;
  // Twice as many and half as many are equally far from the middle.
  const strength = ({ effectSize }: { effectSize: number }): number =>
    Math.max(-3, Math.min(3, Math.log2(1 + effectSize)));
  const reach = pairs.reduce((most, pair) => Math.max(most, Math.abs(strength(pair))), 0.5);
  const colourAt = (share: number): string => interpolatePuOr(0.15 + 0.7 * share);
  const labelled = (place: (k: number) => number) =>
    names.map((name, k) => [place(k), shortened(name)] as const).filter((_, k) => k % Math.ceil(count / 24) === 0);
  return panelOf({
    name: "pairs",
    title: "Neighbours of one type round another, against the null",
    isMap: true,
    x: { label: "", domain: [0, count], marks: labelled((k) => k + 0.5), isSlanted: true },
    y: { label: "", domain: [0, count], marks: labelled((k) => count - k - 0.5) },
    colourBar: { label: "log₂ of observed over expected", domain: [-reach, reach], colourAt },
    caption: `Within ${figure(Number(options.rmax), 3)}${unit ? ` ${unit}` : ""}. A star marks a pair whose adjusted p-value is at most ${options.level}.`,
    draw: ({ x, y }) =>
      pairs.flatMap((pair) =>
        [
          [pair.from, pair.to],
          [pair.to, pair.from],
        ].map(([across, down]) => {
          const [column, row] = [names.indexOf(across), count - names.indexOf(down)];
          const text = `${count <= 8 ? `${pair.effectSize < 0 ? "−" : "+"}${Math.round(100 * Math.abs(pair.effectSize))}%` : ""}${pair.reject ? "*" : ""}`;
          const square = markup`<rect x="${x(column)}" y="${y(row)}" width="${x(1) - x(0)}" height="${y(0) - y(1)}" fill="${colourAt(0.5 + strength(pair) / (2 * reach))}" stroke="#fff"/>`;
          return [
            square,
            label(
              x(column + 0.5),
              y(row - 0.5) + 4,
              text,
              "middle",
              Math.abs(strength(pair)) > 0.8 * reach && pair.effectSize < 0 ? "#fff" : INK,
            ),
          ];
        }),
      ),
  });
}

const MOST_PAIR_CURVES = 4;

/** Of the pairs that stand out most, on one scale. */
export function pairPanels({ pairs, options }: AssociationResult, unit: string | undefined): Panel[] {
  const shown = pairs
    .toSorted((a, b) => a.adjustedPValue - b.adjustedPValue || Math.abs(b.effectSize) - Math.abs(a.effectSize))
    .slice(0, MOST_PAIR_CURVES);
  const curves = shown.map(({ curve: { r, ...own } }) => {
    const [observed, expected, lower, upper] = [own.observed, own.expected, own.lower, own.upper].map((values) =>
      values.map((value, k) => Math.sqrt(Math.max(0, value) / Math.PI) - r[k]),
    );
    return { r, observed, expected, lower, upper };
  });
  const domain = domainOf(curves.flatMap(({ observed, lower, upper }) => [...observed, ...lower, ...upper]));
  return shown.map(({ from, to, adjustedPValue, departures }, k) =>
    curvePanel(
      {
        name: "pair",
        title: `${from} and ${to} (adjusted ${pValueClause(adjustedPValue, options.simulations)})`,
        envelope: `${percent(1 - options.level)} global envelope`,
        reference: options.nullModel === "shift" ? "Independent types" : "Random labelling",
        caption: "Above the band the types are drawn together, and below it they keep apart.",
        departures,
        domain,
      },
      { label: withUnit("Distance r", unit) },
      withUnit("Cross-type L(r) − r", unit),
      curves[k].r,
      curves[k],
    ),
  );
}

export interface Series {
  readonly label: string;
  readonly r: readonly number[];
  readonly values: readonly number[];
}

/** Curves with one label are drawn alike. With many labels all are grey, under their median. */
export function overlayPanel(summary: string, series: readonly Series[], unit: string | undefined): Panel {
  const labels = [...new Set(series.map(({ label: own }) => own))];
  const isKeyed = labels.length <= MOST_TYPES_SHOWN;
  const keys = isKeyed ? labels.map(seriesKey) : [{ label: "One sample", colour: MUTED, shape: "line" as const }];
  const flat = series.map(({ r, values }) => flattened(summary, r, values));
  return panelOf({
    name: "samples",
    title: `${summary} function of each of ${counted(series.length, "sample")}`,
    x: {
      label: withUnit("Distance r", unit),
      domain: [0, series.reduce((most, { r }) => Math.max(most, r[r.length - 1]), 0) || 1],
    },
    y: { label: functionAxis(summary, unit), domain: domainOf(flat.flat()) },
    keys,
    draw: (frame) =>
      series.map(
        ({ label: own, r }, k) =>
          markup`<g opacity="${series.length > 8 ? 0.55 : 1}">${line(frame, r, flat[k], keys[isKeyed ? labels.indexOf(own) : 0], 1.1)}</g>`,
      ),
  });
}

/** Each sample's effect, or its p-value if the test has no measure of effect. An association gives a row to each pair. */
export function effectPanel(groups: GroupedResult["groups"]): Panel {
  const hasEffects = groups.some(({ result, effectSize }) => effectSize !== null || (result && "pairs" in result));
  const dots = groups.flatMap(({ group, result, effectSize, reject }) => {
    if (result && "pairs" in result)
      return (result as AssociationResult).pairs.map((pair) => ({
        row: `${pair.from}–${pair.to}`,
        value: pair.effectSize,
        reject: pair.reject,
      }));
    return result ? [{ row: groupLabel(group), value: hasEffects ? (effectSize ?? 0) : result.pValue, reject }] : [];
  });
  const rows = [...new Set(dots.map(({ row }) => row))];
  const keys: Key[] = [
    { label: "Not rejected", colour: MUTED, shape: "dot" },
    { label: "Rejected", colour: PALETTE[1], shape: "dot", variant: 3 },
  ];
  const named = rows.map((row, k) => [rows.length - k - 0.5, row.length > 22 ? `${row.slice(0, 21)}…` : row] as const);
  return panelOf({
    name: "samples",
    title: `${hasEffects ? "Effect" : "p-value"} in each of ${counted(groups.length, "sample")}`,
    x: {
      label: hasEffects ? "Excess over the null's mean, as a share of it" : "p-value",
      domain: domainOf([0, ...dots.map(({ value }) => value)]),
    },
    y: { label: "", domain: [0, rows.length], marks: named.filter((_, k) => k % Math.ceil(rows.length / 20) === 0) },
    keys,
    draw: (frame) => [
      line(frame, [0, 0], [0, rows.length], { colour: MUTED, shape: "dashed" }, 1),
      keys.map((key, k) =>
        symbols(
          dots
            .filter(({ reject }) => Number(reject) === k)
            .map(({ row, value }) => [frame.x(value), frame.y(rows.length - rows.indexOf(row) - 0.5)]),
          key,
        ),
      ),
    ],
  });
}

export function pooledPanels(
  { r, groups, samples, differences, options, pValue }: GroupResult,
  unit: string | undefined,
): Panel[] {
  const { summary } = options;
  const flat = groups.map(({ mean, lower, upper }) =>
    [mean, lower, upper].map((values) => flattened(summary, r, values)),
  );
  const keys = groups.map(({ group, subjects }, k) => seriesKey(`${group} (${counted(subjects, "subject")})`, k));
  const means = panelOf({
    name: "groups",
    title: `Mean ${summary} function of each group (${pValueClause(pValue, options.simulations)})`,
    x: { label: withUnit("Distance r", unit), domain: [0, r[r.length - 1] || 1] },
    y: { label: functionAxis(summary, unit), domain: domainOf(flat.flat(2)) },
    keys,
    stretches: { label: "Groups differ", ranges: differences },
    caption: "Bands are 95% confidence intervals of the mean at each distance. Their overlap is not a test.",
    draw: (frame) => [
      flat.map(([, lower, upper], k) => markup`<g opacity="0.16">${band(frame, r, lower, upper, keys[k].colour)}</g>`),
      flat.map(([mean], k) => line(frame, r, mean, keys[k])),
    ],
  });
  return [
    means,
    overlayPanel(
      summary,
      samples.flatMap(({ group, value }) => (value ? [{ label: group, r, values: value }] : [])),
      unit,
    ),
  ];
}
