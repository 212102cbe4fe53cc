// The distribution of p-values against the diagonal, which an exact test follows on a null model.
import { grouped } from "../../core/words.js";
import { distinctLabels, labelOf } from "../../study/results/labels.js";
import type { SizeCurve } from "../../study/results/result.js";
import { evenParts, LINES_TO_A_PANEL } from "../studies/facets.js";
import { groupedBy } from "../studies/rows.js";
import { rateAt } from "../studies/size-curves.js";
import { band, line, seriesKey, type Chart, type Key } from "./chart.js";
import { BAND, MUTED } from "./theme.js";
import { alongCurve, linesOf, rangeLine, valueLine } from "./readouts.js";

/** The levels that tests are run at get a panel of their own, if at least half of the curves are near the diagonal there. */
const SMALL = { level: 0.1, highestRate: 0.25 };
const BAND_STEPS = 100;

/** The central 95% of the share of `trials` uniform p-values that are at most `level`. */
export function nullRange(trials: number, level: number): [lower: number, upper: number] {
  if (level > 0.5) {
    const [lower, upper] = nullRange(trials, 1 - level);
    return [1 - upper, 1 - lower];
  }
  // The binomial's first term would underflow, and by now it is as good as normal.
  if (trials * level > 400) {
    const half = 1.96 * Math.sqrt((level * (1 - level)) / trials);
    return [level - half, level + half];
  }
  let [count, chance] = [0, (1 - level) ** trials];
  let sum = chance;
  const quantile = (share: number): number => {
    for (; sum < share; count++) sum += chance *= ((trials - count) / (count + 1)) * (level / (1 - level));
    return count / trials;
  };
  return [quantile(0.025), quantile(0.975)];
}

function stairsOf({ levels, rates }: SizeCurve, end: number): [xs: number[], ys: number[]] {
  const shown = levels.filter((level) => level <= end * (1 + 1e-9));
  const heights = [0, ...rates.slice(0, shown.length)];
  return [[0, ...shown.flatMap((level) => [level, level]), end], heights.flatMap((rate) => [rate, rate])];
}

function panelOf(model: string, curves: readonly (readonly [SizeCurve, Key])[], end: number, note: string): Chart {
  const fewest = Math.min(...curves.map(([{ replicates }]) => replicates));
  const isUneven = curves.some(([{ replicates }]) => replicates > fewest);
  const levels = Array.from({ length: BAND_STEPS + 1 }, (_, k) => (end * k) / BAND_STEPS);
  const ranges = levels.map((level) => nullRange(fewest, level));
  const highest = Math.max(ranges[BAND_STEPS][1], ...curves.map(([curve]) => rateAt(curve, end)));
  const diagonal: Key = { label: "Exact size", colour: MUTED, shape: "dashed" };
  return {
    name: end === 1 ? "p-values" : "small-p-values",
    family: "size",
    title: `${end === 1 ? "Distribution of p-values" : "Small p-values"}: ${model}`,
    x: { label: "Level", domain: [0, end] },
    y: { label: "Share rejected", domain: [0, 1.02 * highest] },
    keys: [...curves.map(([, key]) => key), diagonal, { label: "Monte Carlo error", colour: BAND, shape: "area" }],
    caption:
      `At each level, an exact test on a null model lies in the band in 95% of studies of ${grouped(fewest)} replicates${isUneven ? ", the fewest here" : ""}. ` +
      `A test with few possible p-values falls below it between them.${note}`,
    readouts: (frame) =>
      curves.flatMap(([curve, { label }]) => {
        const rates = levels.map((level) => rateAt(curve, level));
        return alongCurve(frame, levels, rates, (k) =>
          linesOf(
            label,
            valueLine("Level", levels[k]),
            valueLine("Share rejected", rates[k]),
            rangeLine("An exact test", ...ranges[k]),
          ),
        );
      }),
    draw: (frame) => [
      band(
        frame,
        levels,
        ranges.map(([lower]) => lower),
        ranges.map(([, upper]) => upper),
      ),
      line(frame, [0, end], [0, end], diagonal, 1.1),
      curves.map(([curve, key]) => line(frame, ...stairsOf(curve, end), key, 1.4)),
    ],
  };
}

export function pValuePanels(all: readonly SizeCurve[]): Chart[] {
  const cells = [...groupedBy(all, ({ cell }) => cell).values()];
  const models = distinctLabels(cells.map(([{ model, parameters }]) => labelOf(model, parameters)));
  return cells.flatMap((own, cell) => {
    const labels = distinctLabels(own.map(({ test, options }) => labelOf(test, options)));
    const defined = [...own.keys()].filter((k) => own[k].replicates > 0);
    const note = defined.length < own.length ? " A test that was never defined has no line." : "";
    return evenParts(defined, LINES_TO_A_PANEL).flatMap((part) => {
      const curves = part.map((k, style) => [own[k], seriesKey(labels[k], style)] as const);
      const near = curves.filter(([curve]) => rateAt(curve, SMALL.level) <= SMALL.highestRate);
      return (2 * near.length >= curves.length ? [1, SMALL.level] : [1]).map((end) =>
        panelOf(models[cell], curves, end, note),
      );
    });
  });
}
