// Figures of a combined test.
import { percent } from "../../core/words.js";
import type { TestResult } from "../../engine/result.js";
import { inOrderOfEvidence } from "../../methods/combined/assessment.js";
import type { Shapes } from "../../methods/shapes.js";
import { pValueClauseOf } from "../results/sections.js";
import { line, PALETTE, symbols, type Chart, type Frame, type Key } from "./chart.js";
import { MUTED } from "./theme.js";
import { linesOf, valueLine, type Readout } from "./readouts.js";

const MOST_SHOWN = 20;

/** Each part's own and adjusted p-value against the level, with the most telling at the top. */
function partsPanel(result: Shapes["parts"]): Chart {
  const { level, simulations } = result.options;
  const parts = inOrderOfEvidence(result.parts).slice(0, MOST_SHOWN);
  const heightOf = (place: number): number => parts.length - place - 0.5;
  const own: Key = { label: "Its own", colour: MUTED, shape: "dot", isHollow: true };
  const adjusted: Key = { label: "Adjusted", colour: PALETTE[1], shape: "dot", variant: 3 };
  const limit: Key = { label: `${percent(level)} level`, colour: MUTED, shape: "dashed" };
  const others = result.parts.length > parts.length ? ` These are the ${MOST_SHOWN} most telling.` : "";
  return {
    name: "parts",
    title: `The tests that were combined (${pValueClauseOf(result)})`,
    x: { label: "p-value", domain: [Math.min(level, 1 / (simulations + 1)) / 1.5, 1.2], isLog: true },
    y: { label: "", domain: [0, parts.length], marks: parts.map(({ label }, k) => [heightOf(k), label]) },
    keys: [own, adjusted, limit],
    caption: `The whole is rejected if an adjusted p-value is at or below the level.${others}`,
    readouts: ({ left, width, height, y }) =>
      parts.map(({ label, pValue, adjustedPValue }, k) => ({
        x: left,
        y: y(heightOf(k) + 0.5),
        width,
        height: height / parts.length,
        text: linesOf(label, valueLine("Its own p", pValue), valueLine("Adjusted p", adjustedPValue)),
      })),
    draw(frame) {
      const places = (field: "pValue" | "adjustedPValue"): number[][] =>
        parts.map((part, k) => [frame.x(part[field]), frame.y(heightOf(k))]);
      return [
        line(frame, [level, level], [0, parts.length], limit, 1),
        symbols(places("pValue"), own, 5),
        symbols(places("adjustedPValue"), adjusted),
      ];
    },
  };
}

/** That panel, and the first figure of the most telling rejected part that has one. */
export function combinedPanels(
  result: Shapes["parts"],
  panelsOf: (part: TestResult) => (Chart | undefined)[],
): (Chart | undefined)[] {
  const found = inOrderOfEvidence(result.parts).flatMap((part) =>
    part.reject && part.result?.reject ? part.result : [],
  );
  const first = found.flatMap(panelsOf).find(Boolean);
  // A combined test has no figure of one pair to open.
  const readouts = (frame: Frame): Readout[] =>
    (first?.readouts?.(frame) ?? []).map(({ pair: _, ...readout }) => readout);
  return [partsPanel(result), first && { ...first, readouts }];
}
