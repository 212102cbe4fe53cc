// Figures of a covariate test: the covariate under the points, and the intensity against it.
import { interpolateSinebow, interpolateYlOrBr } from "d3-scale-chromatic";
import { capitalised, counted, perArea, percent } from "../../core/words.js";
import { covariateSurface, isAxis, resampledOn } from "../../estimators/covariates.js";
import type { Pattern } from "../../geometry/pattern.js";
import { heightOf, widthOf } from "../../geometry/window.js";
import type { CovariateResult } from "../../methods/covariate/test.js";
import { pValueClauseOf } from "../results/sections.js";
import { band, domainOf, line, PALETTE, symbols, type Chart, type Frame, type Key } from "./chart.js";
import { gridOver, mapOf, pointsOn, withUnit } from "./maps.js";
import { CLEAR, channelsOf, rasterImage } from "./raster.js";
import { BAND, FIXED, MUTED } from "./theme.js";
import { alongCurve, linesOf, rangeLine, valueLine } from "./readouts.js";

/** Along the map's longer side. */
const PIXELS = 400;
const SHADES = 63;

function nameOf({ options: { covariate } }: CovariateResult): string {
  return isAxis(covariate) ? covariate : (covariate.name ?? "the covariate");
}

function axisLabel(result: CovariateResult, unit: string | undefined): string {
  const { covariate } = result.options;
  if (isAxis(covariate)) return withUnit(covariate, unit);
  return covariate.name?.startsWith("distance to ")
    ? withUnit(capitalised(covariate.name), unit)
    : (covariate.name ?? "Covariate");
}

/** Pale, so that the points show on it. */
function colourOfClass(place: number, count: number): string {
  const colour = count < PALETTE.length ? PALETTE[place] : interpolateSinebow(place * 0.381966);
  return `rgb(${channelsOf(colour)
    .map((channel) => Math.round(255 - 0.5 * (255 - channel)))
    .join(", ")})`;
}

export function covariateMap(result: CovariateResult, pattern: Pattern, unit: string | undefined): Chart {
  const { bands, options } = result;
  const { window } = pattern;
  const [columns, rows] = gridOver(window, PIXELS);
  const placing = [window.xmin, window.ymin, widthOf(window) / columns, heightOf(window) / rows] as const;
  const values = resampledOn({ columns, rows, placing }, covariateSurface(options.covariate, window));
  const [low, high] = [bands[0].from, bands[bands.length - 1].to];
  const colourAt = (share: number): string => interpolateYlOrBr(0.68 * share);
  const keys = bands.flatMap(({ label }, k): Key[] =>
    label === undefined ? [] : [{ label, colour: colourOfClass(k, bands.length), shape: "area" }],
  );
  const colours =
    keys.length > 0
      ? keys.map(({ colour }) => colour)
      : Array.from({ length: SHADES }, (_, k) => colourAt(k / (SHADES - 1)));
  const levels = Uint8Array.from(values, (value) =>
    keys.length > 0
      ? 1 + bands.findIndex(({ from }) => from === value)
      : 1 + Math.round((SHADES - 1) * Math.max(0, Math.min(1, (value - low) / (high - low)))),
  );
  const chart = {
    name: "covariate-map",
    title: `${counted(pattern.n, "point")} over ${nameOf(result)}`,
    ...(keys.length > 0
      ? { keys }
      : { colourBar: { label: axisLabel(result, unit), domain: [low, high] as const, colourAt } }),
    draw: (frame: Frame) => pointsOn(frame, pattern, FIXED.dark),
  };
  return mapOf(window, unit, chart, (frame) =>
    rasterImage(frame, levels, columns, [CLEAR, ...colours.map(channelsOf)]),
  );
}

export function responsePanel(result: CovariateResult, unit: string | undefined): Chart {
  const { bands, options } = result;
  const areClasses = bands[0].label !== undefined;
  const [hasInterval, hasGiven] = [bands[0].lower !== undefined, bands[0].expected !== undefined];
  const overall = bands.reduce((sum, { count }) => sum + count, 0) / bands.reduce((sum, { area }) => sum + area, 0);
  const xs = bands.map(({ mean }, k) => (areClasses ? k : mean));
  const [ys, lower, upper] = (["intensity", "lower", "upper"] as const).map((field) =>
    bands.map((each) => each[field] ?? each.intensity),
  );
  const expected = bands.map((each) => each.expected ?? overall);
  const data: Key = { label: "Data", colour: PALETTE[0], shape: "dot" };
  const reference: Key = {
    label: hasGiven ? "By the given covariates alone" : "Whole window",
    colour: MUTED,
    shape: "dashed",
  };
  const interval: Key = { label: `${percent(1 - options.level)} interval`, colour: BAND, shape: "area" };
  // A sliver of a class has an interval that would flatten all else.
  const top = 1.05 * Math.min(Math.max(...upper, ...expected), 3 * Math.max(...ys, ...expected));
  const shown = upper.map((value) => Math.min(value, top));
  const twice = (values: readonly number[], k: number): number[] => [values[k], values[k]];
  const parts = areClasses
    ? "Each dot is one class."
    : "The window is cut into parts of about equal area by the covariate's value, and each dot is one part.";
  return {
    name: "covariate",
    title: `Intensity against ${nameOf(result)} (${pValueClauseOf(result)})`,
    x: {
      label: axisLabel(result, unit),
      domain: areClasses ? [-0.5, bands.length - 0.5] : domainOf(xs, 0.08),
      ...(areClasses && {
        marks: bands.map(({ label }, k) => [k, label!] as const),
      }),
    },
    y: { label: `Points ${perArea(unit)}`, domain: [0, top] },
    keys: [data, ...(hasInterval ? [interval] : []), reference],
    caption: hasInterval ? `${parts} Each interval stands alone, and allows for clusters.` : parts,
    readouts: (frame) =>
      alongCurve(frame, xs, ys, (k) =>
        linesOf(
          bands[k].label ?? rangeLine(axisLabel(result, unit), bands[k].from, bands[k].to),
          valueLine(`Points ${perArea(unit)}`, ys[k]),
          rangeLine(interval.label, bands[k].lower, bands[k].upper),
          valueLine(reference.label, expected[k]),
        ),
      ),
    draw: (frame) => [
      areClasses
        ? xs.map((x) => [
            band(frame, [x - 0.25, x + 0.25], twice(lower, x), twice(shown, x)),
            line(frame, [x - 0.5, x + 0.5], twice(expected, x), reference),
          ])
        : [
            hasInterval && band(frame, xs, lower, shown),
            line(frame, xs, expected, reference),
            line(frame, xs, ys, { ...data, shape: "line" }),
          ],
      symbols(
        xs.map((x, k) => [frame.x(x), frame.y(ys[k])]),
        data,
        3.5,
      ),
    ],
  };
}
