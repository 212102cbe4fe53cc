import { counted, figure } from "../core/words.js";
import type { Pattern } from "../geometry/pattern.js";
import type { TestResult } from "../methods/definition.js";
import { testNamed, type TestName } from "../methods/table.js";
import { sectionsOf, verdictOf, type Section } from "./sections.js";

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

export function resultText(result: TestResult, pattern: Pattern): string {
  const test = testNamed(result.test as TestName);
  const answer = [
    ["Question", test.question],
    ["Null hypothesis", result.nullHypothesis],
    ["Result", verdictOf(result)],
    ["Meaning", result.conclusion],
  ];
  const sections = [{ rows: answer }, ...sectionsOf(result)].map(sectionText);
  return [`${test.title}\n${describePattern(pattern)}`, ...sections].join("\n\n");
}
