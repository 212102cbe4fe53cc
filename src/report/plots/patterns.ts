// The maps of the pattern itself, which go before those of a result.
import { OptionError } from "../../core/options.js";
import type { Pattern } from "../../geometry/pattern.js";
import { isSolid } from "../../geometry/window.js";
import type { Chart } from "./chart.js";
import { checkNamesAType, chosenColours } from "./colour-choice.js";
import { broadIntensity, intensityMap, peakOf } from "./maps.js";
import { markMaps, typesIn, type MarkChoice } from "./marks.js";
import { spaceViews, type SolidPattern } from "./space.js";

interface AboutMarks {
  mark?: unknown;
  from?: unknown;
  to?: unknown;
  types?: readonly { type: string }[];
  options?: AboutMarks;
}

/** The mark that a result is of, and the types that it tested. */
export function markIn(subject: object): MarkChoice {
  const { types, options, ...own } = subject as AboutMarks;
  const { mark, from, to } = options ?? own;
  const named = [from, to].filter((type) => type !== undefined && type !== null).map(String);
  return { name: mark, tested: [...named, ...(types ?? []).map(({ type }) => type)] };
}

/** The colours that a choice gives, once it is checked against the types of all the patterns that it is for. */
export function coloursFor(patterns: readonly Pattern[], mark: MarkChoice): Record<string, string> {
  const present = [...new Set(patterns.flatMap((pattern) => typesIn(pattern, mark)))];
  const chosen = chosenColours(mark.colours, present);
  if (present.length === 0)
    throw new OptionError(["colours"], "is for the map of a pattern with types, and there is none here. Leave it out.");
  checkNamesAType(chosen, present);
  return chosen;
}

/** Two patterns that are compared share a colour scale, and carry their files' names. */
export function patternMaps(patterns: readonly Pattern[], mark: MarkChoice, unit: string | undefined): Chart[] {
  if (patterns.some(({ window }) => isSolid(window))) {
    if (patterns.length === 1) return spaceViews(patterns[0] as SolidPattern, mark, unit);
    throw new OptionError(["pattern"], "holds several, and one in three dimensions is drawn alone. Give one.");
  }
  const estimates = patterns.map(broadIntensity);
  const highest = Math.max(...estimates.map(peakOf));
  const fileOf = (pattern: Pattern, k: number): string | undefined =>
    patterns.length < 2
      ? undefined
      : ((pattern as { source?: { name: string | null } }).source?.name?.replace(/^.*[/\\]/, "") ??
        ["First", "Second"][k]);
  return [
    ...patterns.map((each, k) =>
      intensityMap(estimates[k], each, unit, {
        name: k === 0 ? "pattern" : "second-pattern",
        highest,
        file: fileOf(each, k),
      }),
    ),
    ...(patterns.length === 1 ? markMaps(patterns[0], mark, unit) : []),
  ];
}
