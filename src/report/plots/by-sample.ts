// Which figures show one analysis of each of many samples.
import type { GroupedCurves, GroupedResult } from "../../analyses/across-samples.js";
import { counted } from "../../core/words.js";
import { hasShape } from "../../methods/shapes.js";
import { pairNamed, type PairChoice } from "../cohorts/chosen-pair.js";
import { groupLabel } from "../results/groups.js";
import type { Pair } from "../results/pairs.js";
import { summaryOf } from "../results/sections.js";
import type { Chart } from "./chart.js";
import { flatL, type Dimensions } from "./curves.js";
import { effectPanels, pairsIn } from "./effects.js";
import { overlayPanel } from "./overlay.js";

type Grouped = GroupedResult | GroupedCurves;

export function testsPairs({ groups }: Grouped): boolean {
  return groups.some(({ result }) => pairsIn(result).length > 0);
}

/** One pair's curve in each sample that has both of its types. */
function pairOverlay({ groups }: Grouped, choice: PairChoice, unit: string | undefined, dimensions: Dimensions): Chart {
  const all = groups.flatMap(({ result }) => pairsIn(result));
  const types = [...new Set(all.flatMap(({ from, to }) => [from, to]))].map((type) => ({ type }));
  const { from, to } = pairNamed(all, types, choice);
  const isIt = (pair: Pair): boolean =>
    (pair.from === from && pair.to === to) || (pair.from === to && pair.to === from);
  const series = groups.flatMap(({ group, result }) => {
    const { r, observed } = pairsIn(result).find(isIt)?.curve ?? {};
    if (!r || !observed) return [];
    const values = observed.map((value, k) => flatL(Math.max(0, value), r[k], dimensions) + r[k]);
    return { name: groupLabel(group), label: groupLabel(group), r, values };
  });
  const title = `${from} and ${to}: cross-type L in each of ${counted(series.length, "sample")}`;
  return { ...overlayPanel("L", series, unit, dimensions), name: "pair", title };
}

/** One overlay of the samples' curves, or their effects if the test has no curve. */
export function samplePanels(grouped: Grouped, unit: string | undefined, pair: PairChoice | undefined): Chart[] {
  const { groups } = grouped;
  const series = groups.flatMap(({ group, result }) => {
    const names = { name: groupLabel(group), label: groupLabel(group) };
    if (!result || "value" in result)
      return result ? [{ ...names, summary: result.summary, r: result.r, values: result.value }] : [];
    const own = hasShape(result, "answers") ? result.randomness.parts[0] : result;
    const summary = own && summaryOf(own);
    return summary && hasShape(own, "curve") ? [{ ...names, summary, r: own.curve.r, values: own.curve.observed }] : [];
  });
  const dimensions = groups.find(({ result }) => result)?.result?.dimensions;
  if (series.length > 0) return [overlayPanel(series[0].summary, series, unit, dimensions)];
  return [
    ...effectPanels(groups as GroupedResult["groups"]),
    ...(pair === undefined ? [] : [pairOverlay(grouped, pair, unit, dimensions)]),
  ];
}
