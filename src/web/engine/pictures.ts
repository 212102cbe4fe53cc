// A result's figures, and the same again for another pair of types or in another style.
import { arrived, sendable } from "../../execution/travel.js";
import type { Pattern } from "../../geometry/pattern.js";
import { hasShape } from "../../methods/shapes.js";
import { clearestFirst, pairName, READING_NAMES } from "../../report/cohorts/comparisons.js";
import { pairText } from "../../report/cohorts/chosen-pair.js";
import { flagsOf, shellWords } from "../../report/command-line.js";
import {
  figureAt,
  liveFigures,
  plotOf,
  type LiveFigure,
  type PlotOptions,
  type Drawable,
} from "../../report/figures.js";
import { report } from "../../report/html.js";
import { typesIn } from "../../report/plots/marks.js";
import { markIn } from "../../report/plots/patterns.js";
import type { Colours, Drawn, Pictures, Presentation } from "./presentation.js";

function optionsOf({ patterns, pair, colours, figure }: Drawn): PlotOptions {
  return { pattern: patterns.map(arrived), pair, colours, figure };
}

/** Those that the user has set on the map may be of another column's types, or another file's. */
export function coloursAmong(chosen: Colours, subject: object, patterns: readonly Pattern[]): Colours {
  if (!chosen || Object.keys(chosen).length === 0) return undefined;
  const present = new Set(patterns.flatMap((pattern) => typesIn(pattern, markIn(subject))));
  const own = Object.entries(chosen).filter(([type]) => present.has(type));
  return own.length > 0 ? Object.fromEntries(own) : undefined;
}

export function drawnOf(subject: Drawable, patterns: readonly Pattern[], chosen: Colours): Drawn {
  return { subject, patterns: patterns.map(sendable), colours: coloursAmong(chosen, subject, patterns) };
}

export function hasTypePanels(subject: Drawable, [pattern, ...others]: readonly Pattern[]): boolean {
  const isOfOnePattern = "test" in subject && pattern !== undefined && others.length === 0;
  return isOfOnePattern && typesIn(pattern, markIn(subject)).length > 1;
}

export function figuresOf(drawn: Drawn): LiveFigure[] {
  return liveFigures(drawn.subject, optionsOf(drawn));
}

export function picturesOf(drawn: Drawn, command: string, html: string | undefined): Pictures {
  const options = optionsOf(drawn);
  const downloads = [
    ...(html ? [{ label: "HTML report", name: "report.html", content: html }] : []),
    { label: "SVG", name: "figures.svg", content: plotOf(drawn.subject, options) },
  ];
  return { figures: liveFigures(drawn.subject, options), drawn, command, downloads };
}

/** A cohort's come clearest first, as its figures show that one unasked. */
export function pairsOf(subject: Drawable, figures: readonly LiveFigure[]): Presentation["pairs"] {
  if ("test" in subject && hasShape(subject, "cohort")) {
    return clearestFirst(subject.pairs).map((pair) => ({
      label: `${pairName(pair)}${pair.reading === "none" ? "" : `: ${READING_NAMES[pair.reading]}`}`,
      value: pairText(pair),
    }));
  }
  const pairs = new Map<string, string>();
  for (const { pair } of figures.flatMap(({ readouts }) => readouts)) {
    const [from, to] = pair ?? [];
    if (pair && !pairs.has(pairText({ from: to!, to: from! })))
      pairs.set(pairText({ from: from!, to: to! }), `${from} with ${to}`);
  }
  const listed = [...pairs].map(([value, label]) => ({ label, value }));
  return listed.length > 0 ? [{ label: "(the default)", value: "" }, ...listed] : undefined;
}

/** `command` is that of the test, which draws nothing. The report of many samples stays as it is. */
export function showPair({ drawn, command: ofTest }: { drawn: Drawn; command: string }): Pictures {
  const { subject, pair } = drawn;
  const entries = Object.entries(drawn.colours ?? {}).map(
    ([type, colour]) => `"${type.replaceAll('"', '""')}"=${colour}`,
  );
  const colours = entries.join() || undefined;
  const command = `${ofTest} ${shellWords(flagsOf({ pair, colours, plot: "figures.svg" }))}`;
  return picturesOf(drawn, command, "test" in subject ? report(subject, { ...optionsOf(drawn), command }) : undefined);
}

export function redraw({ drawn, index, style }: { drawn: Drawn; index: number; style: PlotOptions }): LiveFigure {
  return figureAt(drawn.subject, { ...style, ...optionsOf(drawn) }, index);
}
