import { wrapped } from "../../core/words.js";
import type { TestResult } from "../../engine/result.js";
import type { Pattern } from "../../geometry/pattern.js";
import { sectionsOf } from "./details.js";
import { describeEstimate } from "./fit.js";
import { aboutTest, describePattern, findingsOf, type Section } from "./sections.js";

export function sectionText({ heading, header, rows }: Section): string {
  // A label from a file must not steer the terminal.
  const all = (header ? [header, ...rows] : rows).map((row) => row.map((cell) => cell.replace(/\p{Cc}/gu, " ")));
  const widths: number[] = [];
  for (const row of all) row.forEach((cell, column) => (widths[column] = Math.max(widths[column] ?? 0, cell.length)));
  const lines = all.map((row) =>
    row
      .map((cell, column) => cell.padEnd(widths[column] + 2))
      .join("")
      .trimEnd(),
  );
  return (heading ? [heading, ...lines] : lines).join("\n");
}

const LINE_WIDTH = 100;

function indented(text: string): string {
  const lines = wrapped(text, LINE_WIDTH - 2);
  return lines.map((line) => `  ${line}`).join("\n");
}

export function resultText(result: TestResult, ...patterns: Pattern[]): string {
  const head = [aboutTest(result).title, ...patterns.flatMap(describePattern)].join("\n");
  const findings = findingsOf(result).map(({ question, nullHypothesis, answer, meaning }) => {
    const lines = nullHypothesis ? [`Null hypothesis: ${nullHypothesis}`, answer, meaning] : [answer, meaning];
    return [question, ...lines.map(indented)].join("\n");
  });
  return [head, ...findings, ...sectionsOf(result).map(sectionText)].join("\n\n");
}

export function estimateText(estimate: Parameters<typeof describeEstimate>[0], pattern: Pattern): string {
  const { title, sections } = describeEstimate(estimate);
  return [[title, ...describePattern(pattern)].join("\n"), ...sections.map(sectionText)].join("\n\n");
}
