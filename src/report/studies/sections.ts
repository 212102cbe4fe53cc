import { counted, figure, percent } from "../../core/words.js";
import { labelOf } from "../../study/results/labels.js";
import type { StudyResult, StudyRow } from "../../study/results/result.js";
import type { Section } from "../results/sections.js";
import { sectionText } from "../results/text.js";

/** A share as a percentage with one decimal, without its sign of percent. */
export function points(share: number | null): string {
  return (100 * (share ?? 0)).toFixed(1).replace(/^-0\.0$/, "0.0");
}

function rateText({ rate, lower, upper }: StudyRow): string {
  return rate === null ? "undefined" : `${points(rate).padStart(5)}% (${points(lower)}–${points(upper)})`;
}

export function describeStudy({ study, shard }: StudyResult): string {
  const part = shard ? `, shard ${shard.index} of ${shard.count}` : "";
  return `Rejection rates with 95% intervals: ${counted(study.replicates, "replicate")}, seed ${study.seed}${part}`;
}

export function differenceSections({ differences = [] }: Pick<StudyResult, "differences">): Section[] {
  const rows = differences.map(({ model, parameters, first, second, level, difference, lower, upper }) => [
    labelOf(model, parameters),
    first,
    second,
    percent(level),
    ...(difference === null ? ["undefined", ""] : [points(difference), `${points(lower)} to ${points(upper)}`]),
  ]);
  const header = ["Model", "Test", "Less", "Level", "Difference", "95% interval"];
  return rows.length === 0 ? [] : [{ heading: "Paired differences in power, in percentage points", header, rows }];
}

/** A table for each model, with a line for each test and a column for each level, and then any differences. */
export function studySections({ study, rows, differences }: StudyResult): Section[] {
  const hasUndefined = rows.some((row) => row.undefinedReplicates > 0);
  const header = [
    "Test",
    ...study.levels.map((level) => `At ${percent(level)}`),
    ...(hasUndefined ? ["Undefined"] : []),
  ];
  const sections = new Map<number, Section>();
  for (let at = 0; at < rows.length; at += study.levels.length) {
    const { cell, model, parameters, test, options, meanCount, undefinedReplicates } = rows[at];
    const heading = `${labelOf(model, parameters)} (mean n ${figure(meanCount)})`;
    const section = sections.get(cell) ?? { heading, header, rows: [] };
    const rates = rows.slice(at, at + study.levels.length).map(rateText);
    section.rows.push([labelOf(test, options), ...rates, ...(hasUndefined ? [String(undefinedReplicates)] : [])]);
    sections.set(cell, section);
  }
  return [...sections.values(), ...differenceSections({ differences })];
}

export function studyText(result: StudyResult): string {
  const head = [result.study.title, describeStudy(result)].filter(Boolean).join("\n");
  return [head, ...studySections(result).map(sectionText)].join("\n\n");
}
