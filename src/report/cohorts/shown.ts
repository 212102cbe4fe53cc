// One curve against one reference, and what its figures share.
import type { ComparedSubject, CurveComparison, Reference, ReferenceFinding } from "../../methods/groups/details.js";
import { countsPairs } from "../../methods/groups/options.js";
import type { GroupResult } from "../../methods/groups/test.js";
import { markup, type Content } from "../markup.js";
import { seriesKey, type Frame, type Key } from "../plots/chart.js";
import { MUTED } from "../plots/theme.js";

export interface Shown {
  readonly result: GroupResult;
  readonly subjects: readonly ComparedSubject[];
  readonly comparison: CurveComparison;
  readonly reference: Reference;
  readonly finding: ReferenceFinding;
  readonly title: string;
  readonly unit: string | undefined;
}

/** A group has one colour in all of a result's figures. */
export function colourKeyOf({ groups, subjects = [] }: GroupResult): (group: string) => Key {
  const names = [...new Set([...groups.map(({ group }) => group), ...subjects.map(({ curve }) => curve)])];
  return (group) => seriesKey(group, names.indexOf(group));
}

export function ratioLabel({ options, dimensions }: GroupResult): string {
  const { summary } = options;
  if (countsPairs(options)) return "Observed / expected";
  if (summary === "J" || summary === "mark-correlation") return summary;
  return `${summary} / ${summary === "mark-K" ? (dimensions ? "(4πr³/3)" : "πr²") : "its mean"}`;
}

/** Where as many pairs are observed as expected. */
export function unitLine(frame: Frame, { options }: GroupResult, [low, high]: readonly number[]): Content {
  return (
    countsPairs(options) &&
    low < 1 &&
    high > 1 &&
    markup`<path d="M${frame.left} ${frame.y(1)}h${frame.width}" stroke="${MUTED}" stroke-width="0.8" stroke-dasharray="5 4"/>`
  );
}
