// The curves of many samples in one panel.
import { counted } from "../../core/words.js";
import { markup } from "../markup.js";
import { functionTitle } from "../results/sections.js";
import { groupedBy } from "../studies/rows.js";
import { domainOf, line, PALETTE, seriesKey, type Chart, type Key } from "./chart.js";
import { flattened, functionAxis, type Dimensions } from "./curves.js";
import { withUnit } from "./maps.js";
import { outliersOf } from "./outliers.js";
import { alongCurve, linesOf, valueLine } from "./readouts.js";
import { MUTED } from "./theme.js";

export interface Series {
  readonly name: string;
  /** What it is drawn as: its group, or its own name. */
  readonly label: string;
  readonly r: readonly number[];
  readonly values: readonly number[];
}

const MOST_NAMED = 6;
const MOST_READOUTS = 20_000;

/** Curves with one label are drawn alike, and with many labels all are grey. Those that stand out are named. */
export function overlayPanel(
  summary: string,
  given: readonly Series[],
  unit: string | undefined,
  dimensions: Dimensions,
): Chart {
  const series = given.map((each) => ({ ...each, values: flattened(summary, each.r, each.values) }));
  const labels = [...new Set(series.map(({ label }) => label))];
  const isKeyed = labels.length <= PALETTE.length;
  const keys: Key[] = isKeyed ? labels.map(seriesKey) : [{ label: "One sample", colour: MUTED, shape: "line" }];
  const keyOf = ({ label }: Series): Key => keys[isKeyed ? labels.indexOf(label) : 0];
  const nameOf = ({ name, label }: Series): string => (name === label ? name : `${name} (${label})`);
  // A sample is judged among those that are drawn like it.
  const outliers = [...groupedBy(series, keyOf).values()].flatMap(outliersOf).sort((a, b) => b.distance - a.distance);
  const named = new Map<Series, Key>(
    outliers.slice(0, MOST_NAMED).map(({ curve }, k) => {
      const own = seriesKey(nameOf(curve), k);
      return [curve, isKeyed ? { ...own, colour: keyOf(curve).colour, variant: keys.length + k } : own];
    }),
  );
  const which = outliers.length > named.size ? `the ${named.size} farthest of ${outliers.length}` : "those";
  const [xLabel, yLabel] = [withUnit("Distance r", unit), functionAxis(summary, unit, dimensions)];
  return {
    name: "samples",
    title: `${functionTitle(summary, {})} of each of ${counted(series.length, "sample")}`,
    x: { label: xLabel, domain: [0, series.reduce((most, { r }) => Math.max(most, r[r.length - 1]), 0) || 1] },
    y: { label: yLabel, domain: domainOf(series.flatMap(({ values }) => values)) },
    keys: [...keys, ...named.values()],
    caption: named.size > 0 ? `The named samples are ${which} that lie far from the others. That is not a test.` : "",
    draw: (frame) => [
      series.map(
        (each) =>
          !named.has(each) &&
          markup`<g opacity="${series.length > 8 ? 0.55 : 1}">${line(frame, each.r, each.values, keyOf(each), 1.1)}</g>`,
      ),
      [...named].map(([{ r, values }, key]) => line(frame, r, values, key, 2.2)),
    ],
    readouts: (frame) =>
      series.flatMap((each) => {
        const textAt = (k: number): string =>
          linesOf(nameOf(each), valueLine(xLabel, each.r[k]), valueLine(yLabel, each.values[k]));
        return alongCurve(frame, each.r, each.values, textAt, Math.ceil(MOST_READOUTS / series.length));
      }),
  };
}
