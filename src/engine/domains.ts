// The kinds of data that are made of planar patterns.
import { PpstatError } from "../core/errors.js";
import { quoted } from "../core/words.js";
import { checkPattern, type Pattern } from "../geometry/pattern.js";
import type { Domain } from "./analysis.js";
import type { DataSummary } from "./result.js";

function acceptPattern(given: unknown): Pattern {
  checkPattern(given);
  return given;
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

export interface Sample {
  readonly pattern: Pattern;
  readonly group: string | number;
  /** What it was taken from, such as an animal. The default is a subject of its own. */
  readonly subject?: string | number | undefined;
  /** For messages and results. The default is its number. */
  readonly name?: string | undefined;
}

const isLabel = (value: unknown): boolean => (typeof value === "string" && value !== "") || Number.isFinite(value);

function acceptSample(given: unknown, index: number): Sample {
  const { pattern, group, subject, name } = Object(given) as Sample;
  checkPattern(pattern);
  if (isLabel(group) && (subject === undefined || isLabel(subject))) return { pattern, group, subject, name };
  throw new PpstatError(
    "invalid-points",
    `Sample ${quoted(name ?? String(index + 1))} has ${isLabel(group) ? `the subject ${quoted(subject)}` : `the group ${quoted(group)}`}. Give a name or a number.`,
  );
}

export const SAMPLES: Domain<readonly Sample[]> = {
  takes: "samples",
  accept(given) {
    if (Array.isArray(given)) return Array.from(given, acceptSample);
    throw new PpstatError("invalid-points", `Give a list of { pattern, group, subject }, not ${quoted(given)}.`);
  },
  withPatterns: (samples, change) => samples.map((sample) => ({ ...sample, pattern: change(sample.pattern) })),
};

export function summaryOfPattern({ n, window, warnings }: Pattern): DataSummary {
  return { n, unit: window.unit, warnings };
}
