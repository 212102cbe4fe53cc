import { counted, figure, percent } from "../core/words.js";
import type { StudyResult, StudyRow } from "../study/result.js";
import type { Section } from "./sections.js";
import { sectionText } from "./text.js";

function valueText(value: unknown): string {
  return typeof value === "object" ? JSON.stringify(value) : String(value);
}

/** A name with the values that tell its variants apart. */
export function labelOf(name: string, varied: Record<string, unknown>): string {
  return [
    name,
    ...Object.entries(varied).map(([key, value]) => (key === name ? valueText(value) : `${key}=${valueText(value)}`)),
  ].join(" ");
}

function rateText({ rate, lower, upper }: StudyRow): string {
  const points = (share: number | null): string => (100 * (share ?? 0)).toFixed(1);
  return rate === null ? "undefined" : `${points(rate).padStart(5)}% (${points(lower)}–${points(upper)})`;
}

export function describeStudy({ study, shard }: StudyResult): string {
  const part = shard ? `, shard ${shard.index} of ${shard.count}` : "";
  return `Rejection rates with 95% intervals: ${counted(study.replicates, "replicate")}, seed ${study.seed}${part}`;
}

/** A table for each model, with a line for each test and a column for each level. */
export function studySections({ study, rows }: StudyResult): Section[] {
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
  return [...sections.values()];
}

export function studyText(result: StudyResult): string {
  const head = [result.study.title, describeStudy(result)].filter(Boolean).join("\n");
  return [head, ...studySections(result).map(sectionText)].join("\n\n");
}

const MEASURES = [
  "level",
  "replicates",
  "undefinedReplicates",
  "rejections",
  "rate",
  "lower",
  "upper",
  "meanCount",
] as const;

/** A spreadsheet would run text that starts like a formula, so such text gets a leading apostrophe. */
function csvField(value: unknown): string {
  if (value === undefined || value === null) return "";
  if (typeof value === "number") return String(value);
  const text = valueText(value).replace(/^\s*[=+\-@]|^[\t\r]/, "'$&");
  return /[",;\n\r]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

export function studyCsv({ rows }: Pick<StudyResult, "rows">): string {
  const keysOf = (field: "parameters" | "options"): string[] => [
    ...new Set(rows.flatMap((row) => Object.keys(row[field]))),
  ];
  const [parameters, options] = [keysOf("parameters"), keysOf("options")];
  const header = [
    "cell",
    "model",
    ...parameters.map((key) => `model.${key}`),
    "test",
    ...options.map((key) => `test.${key}`),
    ...MEASURES,
  ];
  const lines = rows.map((row) => [
    row.cell,
    row.model,
    ...parameters.map((key) => row.parameters[key]),
    row.test,
    ...options.map((key) => row.options[key]),
    ...MEASURES.map((key) => row[key]),
  ]);
  return [header, ...lines].map((fields) => fields.map(csvField).join(",")).join("\n");
}
