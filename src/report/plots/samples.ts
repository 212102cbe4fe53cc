// The mean curves of groups of samples.
import { counted } from "../../core/words.js";
import type { GroupResult } from "../../methods/groups/test.js";
import { markup, type Content } from "../markup.js";
import { functionTitle, pValueClause } from "../results/sections.js";
import { band, domainOf, line, seriesKey, type Chart, type Frame, type Key } from "./chart.js";
import { flattened, functionAxis } from "./curves.js";
import { withUnit } from "./maps.js";
import { overlayPanel, type Series } from "./overlay.js";
import { alongCurve, linesOf, rangeLine, valueLine, type Readout } from "./readouts.js";

export const ABOUT_BANDS =
  "Bands are 95% confidence intervals of the mean at each distance. Their overlap is not a test.";

export const distanceAxis = (unit: string | undefined): string => withUnit("Distance r", unit);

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

export function bandedReadouts(
  frame: Frame,
  r: readonly number[],
  curves: readonly Banded[],
  keys: readonly Key[],
  [xLabel, yLabel]: readonly string[],
): Readout[] {
  return curves.flatMap(({ mean, lower, upper }, group) =>
    alongCurve(frame, r, mean, (k) =>
      linesOf(
        keys[group].label,
        valueLine(xLabel, r[k]),
        valueLine(yLabel, mean[k]),
        rangeLine("95% interval", lower[k], upper[k]),
      ),
    ),
  );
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
    x: { label: distanceAxis(unit), domain: [0, r[r.length - 1] || 1] },
    y: {
      label: functionAxis(summary, unit, dimensions),
      domain: domainOf(curves.flatMap((curve) => Object.values(curve).flat())),
    },
    keys,
    stretches: { label: "Groups differ", ranges: differences },
    caption: ABOUT_BANDS,
    draw: (frame) => bandedCurves(frame, r, curves, keys),
    readouts: (frame) =>
      bandedReadouts(frame, r, curves, keys, [distanceAxis(unit), functionAxis(summary, unit, dimensions)]),
  };
}

export function pooledPanels(result: GroupResult, unit: string | undefined): Chart[] {
  const { r, samples, subjects = [], options } = result;
  const curveNames = new Map(subjects.map(({ group, curve }) => [group, curve]));
  const series = samples.flatMap(({ group, value, ...sample }): Series[] => {
    const isKnown = (_: number, k: number): boolean => Number.isFinite(value?.[k]);
    const values = value?.filter(isKnown) ?? [];
    return values.length > 0
      ? [{ name: sample.name, label: curveNames.get(group) ?? group, r: r.filter(isKnown), values }]
      : [];
  });
  // The overlay gives out its colours in order of appearance, and they should be those of the means.
  const placeOf = ({ label }: Series): number => result.groups.findIndex(({ group }) => group === label);
  series.sort((a, b) => placeOf(a) - placeOf(b));
  const title = `${functionTitle(options.summary, options)}: each of ${counted(series.length, "sample")}`;
  return [meansPanel(result, unit), { ...overlayPanel(options.summary, series, unit, result.dimensions), title }];
}
