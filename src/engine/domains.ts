// The kinds of data that are made of patterns.
import { dimensionsField } from "../geometry/measures.js";
import { checkPattern, withNoteOnZ, type Pattern } from "../geometry/pattern.js";
import type { Domain } from "./analysis.js";
import type { DataSummary } from "./result.js";

function acceptPattern(given: unknown): Pattern {
  checkPattern(given);
  return withNoteOnZ(given);
}

export const ONE_PATTERN: Domain<Pattern> = {
  takes: "pattern",
  accept: acceptPattern,
  withPatterns: (data, change) => change(data),
};

export type PatternPair = readonly [Pattern, Pattern];

export const TWO_PATTERNS: Domain<PatternPair> = {
  takes: "pair",
  accept(given) {
    const [first, second]: unknown[] = Array.isArray(given) ? given : [given];
    return [acceptPattern(first), acceptPattern(second)];
  },
  withPatterns: ([first, second], change) => [change(first), change(second)],
};

export function summaryOfPattern({ n, window, warnings }: Pattern): DataSummary {
  return { n, unit: window.unit, ...dimensionsField(window), warnings };
}
