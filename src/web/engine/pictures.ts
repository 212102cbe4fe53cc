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
  plot,
  type LiveFigure,
  type PlotOptions,
  type Plottable,
} from "../../report/figures.js";
import { report } from "../../report/html.js";
import type { Drawn, Pictures, Presentation } from "./presentation.js";

function optionsOf({ patterns, pair, colours }: Drawn): PlotOptions {
  return { pattern: patterns.map(arrived), pair, ...(colours && { colours }) };
}

export function drawnOf(subject: Plottable, patterns: readonly Pattern[], colours?: Drawn["colours"]): Drawn {
  return { subject, patterns: patterns.map(sendable), colours };
}

export function picturesOf(drawn: Drawn, command: string, html: string | undefined): Pictures {
  const options = optionsOf(drawn);
  const downloads = [
    ...(html ? [{ label: "HTML report", name: "report.html", content: html }] : []),
    { label: "SVG", name: "figures.svg", content: plot(drawn.subject, options) },
  ];
  return { figures: liveFigures(drawn.subject, options), drawn, command, downloads };
}

/** A cohort's come clearest first, as its figures show that one unasked. */
export function pairsOf(subject: Plottable, figures: readonly LiveFigure[]): Presentation["pairs"] {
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
  const command = `${ofTest} ${shellWords(flagsOf({ pair, plot: "figures.svg" }))}`;
  return picturesOf(drawn, command, "test" in subject ? report(subject, { ...optionsOf(drawn), command }) : undefined);
}

export function redraw({ drawn, index, style }: { drawn: Drawn; index: number; style: PlotOptions }): LiveFigure {
  return figureAt(drawn.subject, { ...style, ...optionsOf(drawn) }, index);
}
