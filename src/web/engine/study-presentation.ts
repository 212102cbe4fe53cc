// What the page shows and offers of a finished study.
import { stringify } from "yaml";
import { commandLine } from "../../report/command-line.js";
import { liveFigures } from "../../report/figures.js";
import { methodsSection, tableOf, warningBoxes } from "../../report/html-parts.js";
import { report } from "../../report/html.js";
import { markup } from "../../report/markup.js";
import { pValuesCsv, studyCsv } from "../../report/studies/csv.js";
import { answerBoxes } from "../../report/studies/report.js";
import { describeStudy, studySections } from "../../report/studies/sections.js";
import { tablesIn } from "../../report/studies/table-names.js";
import { studyTable } from "../../report/studies/table.js";
import type { AnyStudyResult } from "../../study/results/result.js";
import { inPageWords } from "../page-words.js";
import { PLUGIN_FILE, type Presentation } from "./presentation.js";

export function studyPresentation(result: AnyStudyResult): Presentation {
  const command = commandLine(["study", "study.yaml", ...(result.plugin ? ["--plugin", PLUGIN_FILE] : [])]);
  // The rates hold the adjusted ones too.
  const tables = tablesIn(result).filter((name) => name !== "adjusted");
  const [main = "rates"] = tables;
  const csvs = tables.map((name) => ({
    label: name === main ? "CSV" : `CSV of ${name}`,
    name: `${name}.csv`,
    content: `${studyCsv(result, name)}\n`,
  }));
  return {
    findings:
      markup`<p>${describeStudy(result)}.</p>${answerBoxes(result)}${warningBoxes(result.warnings, inPageWords)}`
        .source,
    drawn: { subject: result, patterns: [] },
    methods: methodsSection(result).source,
    figures: liveFigures(result),
    details: markup`${studySections(result).map(tableOf)}`.source,
    command,
    downloads: [
      ...csvs,
      { label: "Markdown table", name: `${main}.md`, content: `${studyTable(result, { format: "markdown" })}\n` },
      { label: "LaTeX table", name: `${main}.tex`, content: `${studyTable(result, { format: "latex" })}\n` },
      ...(result.pValues ? [{ label: "p-values", name: "p-values.csv", content: pValuesCsv(result) }] : []),
      { label: "study file", name: "study.yaml", content: stringify(result.study) },
      { label: "result for ppstat show", name: "result.json", content: `${JSON.stringify(result)}\n` },
      { label: "HTML report", name: "report.html", content: report(result, { command }) },
    ],
  };
}
