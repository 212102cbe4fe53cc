// One self-contained page: no script, and no request to anywhere.
import type { GroupedResult } from "../analyses/across-samples.js";
import type { FittedModel } from "../analyses/fit.js";
import type { IntensityEstimate } from "../analyses/intensity.js";
import type { Warning } from "../core/errors.js";
import { VERSION } from "../core/version.js";
import type { TestResult } from "../engine/result.js";
import type { Pattern } from "../geometry/pattern.js";
import type { StudyResult } from "../study/results/result.js";
import { optionText } from "./command-line.js";
import { figures, type PlotOptions, type Plottable } from "./figures.js";
import { markup, Markup, type Content } from "./markup.js";
import { sectionsOf } from "./results/details.js";
import { describeEstimate } from "./results/fit.js";
import { groupLabel, groupSections, groupWarnings } from "./results/groups.js";
import { methodsOf } from "./results/methods.js";
import { referencesIn } from "./results/references.js";
import { aboutTest, describePattern, findingsOf, type Section } from "./results/sections.js";
import { describeStudy, studySections } from "./studies/sections.js";

export interface ReportOptions extends Pick<PlotOptions, "pattern" | "unit"> {
  /** The command that reproduces the result. */
  command?: string | undefined;
}

const STYLE = `
body { margin: 0 auto; max-width: 68rem; padding: 1.5rem 1rem 3rem; color: #1f2933; font: 16px/1.5 system-ui, sans-serif; overflow-wrap: anywhere }
h1 { font-size: 1.6rem; line-height: 1.2; margin-bottom: .3rem } h2 { font-size: 1.2rem; margin-top: 2rem } h3 { font-size: 1rem; margin: 0 }
p { margin: .25rem 0 } .quiet, caption { color: #5f6b76 }
.finding, .warning { border-left: 4px solid #9aa5b1; background: #f5f7fa; padding: .7rem 1rem; margin: .7rem 0 }
.rejected { border-color: #d55e00 } .kept { border-color: #0072b2 } .warning { border-color: #e69f00; background: #fff8e6 }
.figures { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(100%, 26rem), 1fr)); gap: 1rem; margin-top: 1.5rem }
svg { width: 100%; height: auto; break-inside: avoid } .table { overflow-x: auto; margin: 1rem 0; overflow-wrap: normal }
table { border-collapse: collapse; font-variant-numeric: tabular-nums } caption { text-align: left; min-width: min(24rem, 85vw) }
th, td { text-align: left; padding: .25rem 1.2rem .25rem 0; border-bottom: 1px solid #e4e7eb }
pre { background: #f5f7fa; padding: .7rem 1rem; white-space: pre-wrap }`;

export function tableOf({ heading, header, rows }: Section): Markup {
  const head = header && markup`<thead><tr>${header.map((cell) => markup`<th scope="col">${cell}</th>`)}</tr></thead>`;
  const body = rows.map((row) => markup`<tr>${row.map((cell) => markup`<td>${cell}</td>`)}</tr>`);
  return markup`<div class="table"><table>${heading && markup`<caption>${heading}</caption>`}${head}<tbody>${body}</tbody></table></div>`;
}

export function findingBoxes(result: TestResult, reworded: (text: string) => string = String): Content {
  return findingsOf(result).map(({ question, nullHypothesis, answer, meaning, reject }) => {
    const hypothesis = nullHypothesis && markup`<p class="quiet">Null hypothesis: ${nullHypothesis}</p>`;
    return markup`<section class="finding ${reject === null ? "" : reject ? "rejected" : "kept"}"><h3>${question}</h3>${hypothesis}<p><strong>${answer}</strong> ${reworded(meaning)}</p></section>`;
  });
}

export function warningBoxes(warnings: readonly Warning[], reworded: (text: string) => string = String): Content {
  return warnings.map(({ message }) => markup`<p class="warning"><strong>Warning:</strong> ${reworded(message)}</p>`);
}

export function methodsSection(subject: Parameters<typeof methodsOf>[0]): Markup {
  const paragraph = methodsOf(subject);
  const entries = referencesIn(paragraph).map((entry) => markup`<li>${entry}</li>`);
  return markup`<h2>For a methods section</h2><p>${paragraph}</p>${entries.length > 0 && markup`<h2>References</h2><ul class="references">${entries}</ul>`}`;
}

function gallery(subject: Plottable, options: PlotOptions): Markup {
  return markup`<div class="figures">${figures(subject, options).map(({ svg }) => new Markup(svg))}</div>`;
}

function page(
  subject: Parameters<typeof methodsOf>[0],
  title: string,
  summary: readonly string[],
  body: Content,
  settings: Content,
  command: string | undefined,
): string {
  return markup`<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
<title>${title}</title><style>${new Markup(STYLE)}</style></head>
<body><h1>${title}</h1>${summary.map((line) => markup`<p class="quiet">${line}</p>`)}${body}
<h2>To reproduce this</h2><p>Made with ppstat ${VERSION}.</p>${command && markup`<pre>${command}</pre>`}${settings}${methodsSection(subject)}</body></html>
`.source;
}

function optionTable({ options }: TestResult | FittedModel): Markup {
  return tableOf({
    heading: "Options",
    rows: Object.entries(options).map(([name, value]) => [name, optionText(value)]),
  });
}

/**
 * One self-contained HTML page for a test, a diagnosis, a fit, an estimate of the intensity or a study.
 *
 * @example
 * const html = report(clarkEvansTest(trees), { pattern: trees });
 */
export function report(
  result: TestResult | StudyResult | FittedModel | IntensityEstimate,
  { command, ...options }: ReportOptions = {},
): string {
  const drawn = gallery(result, options);
  if ("rows" in result) {
    const body = [warningBoxes(result.warnings), drawn, markup`<h2>Rates</h2>`, studySections(result).map(tableOf)];
    const study = markup`<details><summary>The study</summary><pre>${JSON.stringify(result.study)}</pre></details>`;
    return page(result, result.study.title ?? "Power study", [describeStudy(result)], body, study, command);
  }
  const summary = [options.pattern ?? []].flat().flatMap(describePattern);
  if (!("test" in result)) {
    const { title, sections } = describeEstimate(result);
    return page(
      result,
      title,
      summary,
      [sections.map(tableOf), warningBoxes(result.warnings), drawn],
      "options" in result && optionTable(result),
      command,
    );
  }
  const body = [
    findingBoxes(result),
    warningBoxes(result.warnings),
    drawn,
    markup`<h2>Details</h2>`,
    sectionsOf(result).map(tableOf),
  ];
  return page(result, aboutTest(result).title, summary, body, optionTable(result), command);
}

export function groupedReport(grouped: GroupedResult, patterns: ReadonlyMap<string, Pattern>, command: string): string {
  const [first] = grouped.groups.flatMap(({ result }) => result ?? []);
  const details = grouped.groups.map(({ group, result }) => {
    const heading = markup`<h2>${grouped.by}: ${groupLabel(group)}</h2><p class="quiet">These p-values are not adjusted.</p>`;
    return result && [heading, findingBoxes(result), gallery(result, { pattern: patterns.get(group) })];
  });
  const body = [
    groupSections(grouped).map(tableOf),
    warningBoxes(groupWarnings(grouped)),
    gallery(grouped, {}),
    details,
  ];
  return page(grouped, `${aboutTest(first).title}, by ${grouped.by}`, [], body, optionTable(first), command);
}
