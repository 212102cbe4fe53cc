// The pieces of a self-contained page: no script, and no request to anywhere.
import type { FittedModel } from "../analyses/fit.js";
import type { Warning } from "../core/errors.js";
import { VERSION } from "../core/version.js";
import type { TestResult } from "../engine/result.js";
import type { AnyStudyResult } from "../study/results/result.js";
import { optionText } from "./command-line.js";
import type { Figure } from "./figures.js";
import { markup, Markup, type Content } from "./markup.js";
import { isWide } from "./plots/size.js";
import { darkRules, lightSvg, ON_DARK_SCREEN } from "./plots/theme.js";
import { methodsOf } from "./results/methods.js";
import { referencesIn } from "./results/references.js";
import { findingsOf, type Section } from "./results/sections.js";
import { studyMethodsOf } from "./studies/methods.js";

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
pre { background: #f5f7fa; padding: .7rem 1rem; white-space: pre-wrap }
.wide { grid-column: 1 / -1; max-width: 50rem } nav ul { display: flex; flex-wrap: wrap; gap: .2rem 1.5rem; padding: 0; list-style: none }
a { color: #0072b2 } summary { cursor: pointer; padding: .1rem 0 } details[open] { margin-bottom: 1rem }
@media screen { .long .table { max-height: 31rem; overflow-y: auto; padding: 0 1rem; border: 1px solid #cbd2d9 } .long th { position: sticky; top: 0; background: #fff } }
${ON_DARK_SCREEN} {
:root { color-scheme: dark } body, .long th { background: #14191f; color: #e4e7eb } .quiet, caption { color: #a3aeb9 } a { color: #6cbcec }
.finding, pre { background: #1f2730 } .warning { background: #342b14 } th, td, .long .table { border-color: #3a4550 }
}`;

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

type Subject = Parameters<typeof methodsOf>[0] | AnyStudyResult;

/** A saved result does not say which release ran it. */
export function methodsSection(subject: Subject, isSaved = false): Markup {
  const own = "rows" in subject ? studyMethodsOf(subject) : methodsOf(subject);
  const paragraph = isSaved ? own.replace(`made with ppstat ${VERSION}`, "made with ppstat") : own;
  const entries = referencesIn(paragraph).map((entry) => markup`<li>${entry}</li>`);
  return markup`<h2>For a methods section</h2><p>${paragraph}</p>${entries.length > 0 && markup`<h2>References</h2><ul class="references">${entries}</ul>`}`;
}

/** The figures lose their style sheets, since the page has the same rules once. */
export function gallery(figures: readonly Figure[]): Markup {
  const drawn = figures.map(({ svg }) => {
    const figure = new Markup(lightSvg(svg));
    return isWide(svg) ? markup`<div class="wide">${figure}</div>` : figure;
  });
  return markup`<div class="figures">${drawn}</div>`;
}

export function folded(summary: Content, body: Content): Markup {
  return markup`<details><summary>${summary}</summary>${body}</details>`;
}

/** On a screen its rows scroll in a box. */
export function longTableOf(section: Section): Markup {
  return markup`<div class="long">${tableOf(section)}</div>`;
}

export type Chapter = readonly [id: string, title: string, body: Content];

/** After a list of contents, which also leads to the parts that end every page. */
export function withContents(chapters: readonly Chapter[]): Content {
  const entries = [...chapters, ["reproduce", "To reproduce this"], ["methods", "For a methods section"]];
  return [
    markup`<nav aria-label="Contents"><ul>${entries.map(([id, title]) => markup`<li><a href="#${id}">${title}</a></li>`)}</ul></nav>`,
    chapters.map(([id, title, body]) => markup`<h2 id="${id}">${title}</h2>${body}`),
  ];
}

export function page(
  subject: Subject,
  title: string,
  summary: readonly string[],
  body: Content,
  settings: Content,
  command: string | undefined,
  isSaved = false,
): string {
  return markup`<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
<title>${title}</title><style>${new Markup(STYLE + darkRules())}</style></head>
<body><h1>${title}</h1>${summary.map((line) => markup`<p class="quiet">${line}</p>`)}${body}
<h2 id="reproduce">To reproduce this</h2><p>Made with ppstat ${VERSION}${isSaved && " from a saved result"}.</p>${command && markup`<pre>${command}</pre>`}${settings}<div id="methods"></div>${methodsSection(subject, isSaved)}</body></html>
`.source;
}

export function optionTable({ options }: TestResult | FittedModel): Markup {
  return tableOf({
    heading: "Options",
    rows: Object.entries(options).map(([name, value]) => [name, optionText(value)]),
  });
}
