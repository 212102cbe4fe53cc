import { counted, figure } from "../core/words.js";
import type { Pattern } from "../geometry/pattern.js";
import type { TestResult } from "../methods/definition.js";
import { testNamed, type TestName } from "../methods/table.js";
import { findingsOf, sectionsOf, type Section } from "./sections.js";

export function describePattern({ n, window }: Pattern): string {
  const range = (low: number, high: number): string => `[${figure(low, 9)}, ${figure(high, 9)}]`;
  const shape =
    window.kind === "rectangle"
      ? `the rectangle ${range(window.xmin, window.xmax)} × ${range(window.ymin, window.ymax)}`
      : `a polygon of area ${figure(window.area, 6)}`;
  return `${counted(n, "point")} in ${shape}`;
}

export function sectionText({ heading, header, rows }: Section): string {
  const all = header ? [header, ...rows] : rows;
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
  const lines = text.match(new RegExp(`\\S.{0,${LINE_WIDTH - 3}}(?= |$)|\\S+`, "g")) ?? [];
  return lines.map((line) => `  ${line}`).join("\n");
}

export function resultText(result: TestResult, ...patterns: Pattern[]): string {
  const head = [testNamed(result.test as TestName).title, ...patterns.map(describePattern)].join("\n");
  const findings = findingsOf(result).map(({ question, nullHypothesis, answer, meaning }) => {
    const lines = nullHypothesis ? [`Null hypothesis: ${nullHypothesis}`, answer, meaning] : [answer, meaning];
    return [question, ...lines.map(indented)].join("\n");
  });
  return [head, ...findings, ...sectionsOf(result).map(sectionText)].join("\n\n");
}
