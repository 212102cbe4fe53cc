// Rejection rates, as they are and adjusted for size.
import { counted, listed, percent } from "../../core/words.js";
import type { StudyRow } from "../../study/results/result.js";
import type { Datum, Roles } from "../studies/dimensions.js";
import { atChosenLevels, facetsOf, type Facet } from "../studies/facets.js";
import { isAdjusted } from "../studies/rows.js";
import { type Axis, type Chart } from "./chart.js";
import { itemsIn, seriesPanel, type Guide, type Measured } from "./series.js";
import { MUTED } from "./theme.js";

export const REJECTED: Axis = { label: "Patterns rejected (%)", domain: [0, 102] };

export interface Target {
  power: number;
  /** One that nobody asked for is drawn only over curves. */
  isChosen: boolean;
}

export function targetGuide(power: number): Guide {
  return { label: `${percent(power)} power`, colour: MUTED, shape: "line", at: () => 100 * power };
}

export function inPercent(
  rate: number | null = null,
  lower: number | null = null,
  upper: number | null = null,
): Measured | undefined {
  return rate === null ? undefined : [100 * rate, 100 * (lower ?? 0), 100 * (upper ?? 1)];
}

function guidesOf(facet: Facet<StudyRow>, { power, isChosen }: Target): Guide[] {
  const levels = [...new Set(itemsIn(facet).map(({ level }) => level))];
  const style = { colour: MUTED, shape: "dashed" } as const;
  const nominal: Guide[] =
    facet.key === "level"
      ? [{ ...style, label: "The level", at: (level) => 100 * Math.min(1, Math.max(0, level)) }]
      : levels.map((level, k) => ({
          ...style,
          label: k > 0 ? "" : levels.length > 1 ? "The levels" : `${percent(level)} level`,
          at: () => 100 * level,
        }));
  return power > 0 && (isChosen || !facet.categories) ? [...nominal, targetGuide(power)] : nominal;
}

export function omittedLevels(levels: readonly number[]): string {
  if (levels.length === 0) return "";
  const which = levels.length > 4 ? counted(levels.length, "other level") : listed(levels.map(percent));
  return ` The results at ${which} are not shown.`;
}

export function powerPanels(all: readonly Datum<StudyRow>[], given: Roles, target: Target): Chart[] {
  const { data, roles, omitted } = atChosenLevels(all, given);
  const common = { y: REJECTED, ifMissing: "There is no point where the test was never defined." };
  const raw = facetsOf(data, roles).map((facet) =>
    seriesPanel(facet, {
      ...common,
      name: "power",
      title: "Rejection rates",
      of: ({ rate, lower, upper }) => inPercent(rate, lower, upper),
      guides: guidesOf(facet, target),
      caption: `Bars are 95% Wilson intervals.${omittedLevels(omitted)}`,
    }),
  );
  const withNulls = data.filter(({ item }) => isAdjusted(item));
  const adjusted = facetsOf(withNulls, roles).map((facet) =>
    seriesPanel(facet, {
      ...common,
      name: "adjusted-power",
      title: "Power adjusted for size",
      of: (row) => inPercent(row.adjustedRate, row.adjustedLower, row.adjustedUpper),
      guides: guidesOf(facet, target),
      caption: `Bars are 95% intervals, which include the error of the null's cut-off.${omittedLevels(omitted)}`,
    }),
  );
  return [...raw, ...adjusted];
}
