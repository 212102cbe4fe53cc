// A map of each sample's intensity. All share one scale of colour, and one of length.
import { greatest, max } from "d3-array";
import type { GroupedMaps } from "../../analyses/maps-of-samples.js";
import type { Pattern } from "../../geometry/pattern.js";
import type { Chart } from "../plots/chart.js";
import { spanOf } from "../plots/layout.js";
import { intensityMap, peakOf } from "../plots/maps.js";
import { groupLabel } from "../results/groups.js";
import { mappedIn } from "./tables.js";

export function areMapsOfSamples(subject: object): subject is GroupedMaps {
  return "by" in subject && "bandwidth" in subject;
}

/** Without a left-to-right mark, a name in Hebrew or Arabic would draw the number that follows it to its left. */
function titleOf(group: string): string {
  return /[\p{sc=Hebr}\p{sc=Arab}]/u.test(group) ? `${group}\u200e` : groupLabel(group);
}

/** `patterns` are those of the samples that have a map, in order. */
export function sampleMapPanels(maps: GroupedMaps, patterns: readonly Pattern[], unit: string | undefined): Chart[] {
  const mapped = mappedIn(maps);
  const highest = max(mapped, ({ result }) => peakOf(result))!;
  const charts = mapped.map(({ group, result }, k) => ({
    ...intensityMap(result, patterns[k], unit, { name: `intensity-${k + 1}`, highest, file: titleOf(group) }),
    family: "intensity",
  }));
  const onScaleOf = (["x", "y"] as const).map((axis) => greatest(charts, (chart) => spanOf(chart[axis]))!);
  return charts.map((chart) => ({ ...chart, onScaleOf }));
}
