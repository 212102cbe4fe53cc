// Figures of many samples.
import type { GroupedResult } from "../../analyses/across-samples.js";
import { counted } from "../../core/words.js";
import type { GroupResult } from "../../methods/groups/test.js";
import { markup, type Content } from "../markup.js";
import { groupLabel } from "../results/groups.js";
import type { PairsResult } from "../results/pairs.js";
import { functionTitle, pValueClause } from "../results/sections.js";
import { band, domainOf, line, MUTED, PALETTE, seriesKey, symbols, type Chart, type Frame, type Key } from "./chart.js";
import { flattened, functionAxis, type Dimensions } from "./curves.js";
import { withUnit } from "./maps.js";

export interface Series {
  readonly label: string;
  readonly r: readonly number[];
  readonly values: readonly number[];
}

/** Curves with one label are drawn alike. With many labels all are grey, under their median. */
export function overlayPanel(
  summary: string,
  series: readonly Series[],
  unit: string | undefined,
  dimensions: Dimensions,
): Chart {
  const labels = [...new Set(series.map(({ label: own }) => own))];
  const isKeyed = labels.length <= PALETTE.length;
  const keys = isKeyed ? labels.map(seriesKey) : [{ label: "One sample", colour: MUTED, shape: "line" as const }];
  const flat = series.map(({ r, values }) => flattened(summary, r, values));
  return {
    name: "samples",
    title: `${functionTitle(summary, {})} of each of ${counted(series.length, "sample")}`,
    x: {
      label: withUnit("Distance r", unit),
      domain: [0, series.reduce((most, { r }) => Math.max(most, r[r.length - 1]), 0) || 1],
    },
    y: { label: functionAxis(summary, unit, dimensions), domain: domainOf(flat.flat()) },
    keys,
    draw: (frame) =>
      series.map(
        ({ label: own, r }, k) =>
          markup`<g opacity="${series.length > 8 ? 0.55 : 1}">${line(frame, r, flat[k], keys[isKeyed ? labels.indexOf(own) : 0], 1.1)}</g>`,
      ),
  };
}

/** Each sample's effect, or its p-value if the test has no measure of effect. A test of types gives a row to each pair. */
export function effectPanel(groups: GroupedResult["groups"]): Chart {
  const hasEffects = groups.some(({ result, effectSize }) => effectSize !== null || (result && "pairs" in result));
  const dots = groups.flatMap(({ group, result, effectSize, reject }) => {
    if (result && "pairs" in result)
      return (result as PairsResult).pairs.map((pair) => ({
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
  return {
    name: "samples",
    title: `${hasEffects ? "Effect" : "p-value"} in each of ${counted(groups.length, "sample")}`,
    x: {
      label: hasEffects ? "Excess over the null's mean, as a share of it" : "p-value",
      domain: domainOf([0, ...dots.map(({ value }) => value)]),
    },
    y: { label: "", domain: [0, rows.length], marks: named.filter((_, k) => k % Math.ceil(rows.length / 20) === 0) },
    keys,
    caption: groups.some(({ result }) => result && "pairs" in result)
      ? "A pair's rejection allows for the other pairs of its sample, and not for the other samples."
      : "",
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
  };
}

export const ABOUT_BANDS =
  "Bands are 95% confidence intervals of the mean at each distance. Their overlap is not a test.";

type Banded = Record<"mean" | "lower" | "upper", readonly (number | null)[]>;

/** Distances at which a curve has no value are passed over. */
export function bandedCurves(
  frame: Frame,
  r: readonly number[],
  curves: readonly Banded[],
  keys: readonly Key[],
): Content {
  const known = curves.map(({ mean, lower, upper }) =>
    [r, mean, lower, upper].map((values) => values.filter((_, k) => Number.isFinite(mean[k])) as number[]),
  );
  return [
    known.map(
      ([xs, , lower, upper], k) =>
        xs.length > 0 && markup`<g opacity="0.16">${band(frame, xs, lower, upper, keys[k].colour)}</g>`,
    ),
    known.map(([xs, mean], k) => xs.length > 0 && line(frame, xs, mean, keys[k])),
  ];
}

export function meansPanel(
  { r, groups, differences, options, pValue, dimensions }: GroupResult,
  unit: string | undefined,
): Chart {
  const { summary } = options;
  // A stored result has null where a value was NaN.
  const flat = (values: readonly (number | null)[]): number[] =>
    flattened(
      summary,
      r,
      values.map((value) => value ?? NaN),
    );
  const curves = groups.map(({ mean, lower, upper }) => ({ mean: flat(mean), lower: flat(lower), upper: flat(upper) }));
  const keys = groups.map(({ group, subjects }, k) => seriesKey(`${group} (${counted(subjects, "subject")})`, k));
  return {
    name: "groups",
    title: `${functionTitle(summary, options)}: the mean of each group (${pValueClause(pValue, options.simulations)})`,
    x: { label: withUnit("Distance r", unit), domain: [0, r[r.length - 1] || 1] },
    y: {
      label: functionAxis(summary, unit, dimensions),
      domain: domainOf(curves.flatMap((curve) => Object.values(curve).flat())),
    },
    keys,
    stretches: { label: "Groups differ", ranges: differences },
    caption: ABOUT_BANDS,
    draw: (frame) => bandedCurves(frame, r, curves, keys),
  };
}

export function pooledPanels(result: GroupResult, unit: string | undefined): Chart[] {
  const { r, samples, subjects = [], options } = result;
  const curveNames = new Map(subjects.map(({ group, curve }) => [group, curve]));
  const series = samples.flatMap(({ group, value }): Series[] => {
    const isKnown = (_: number, k: number): boolean => Number.isFinite(value?.[k]);
    const values = value?.filter(isKnown) ?? [];
    return values.length > 0 ? [{ label: curveNames.get(group) ?? group, r: r.filter(isKnown), values }] : [];
  });
  // The overlay gives out its colours in order of appearance, and they should be those of the means.
  const placeOf = ({ label }: Series): number => result.groups.findIndex(({ group }) => group === label);
  series.sort((a, b) => placeOf(a) - placeOf(b));
  const title = `${functionTitle(options.summary, options)}: each of ${counted(series.length, "sample")}`;
  return [meansPanel(result, unit), { ...overlayPanel(options.summary, series, unit, result.dimensions), title }];
}
