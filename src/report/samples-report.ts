// The page of one test on each of many samples: the overview first, and each sample folded away.
import type { GroupedResult } from "../analyses/across-samples.js";
import { counted } from "../core/words.js";
import type { TestResult } from "../engine/result.js";
import type { Pattern } from "../geometry/pattern.js";
import { figures, leadingFigure, sampleFigures, type Figure, type PlotOptions } from "./figures.js";
import {
  findingBoxes,
  folded,
  gallery,
  longTableOf,
  optionTable,
  page,
  warningBoxes,
  withContents,
  type Chapter,
} from "./html-parts.js";
import { markup, type Markup } from "./markup.js";
import { groupLabel, groupSections, groupWarnings } from "./results/groups.js";
import { aboutTest, pValueText } from "./results/sections.js";
import { coloursFor, markIn } from "./plots/patterns.js";

type Tested = GroupedResult["groups"][number] & { result: TestResult };

/** The samples' figures stop at about this many characters, so that the file can be sent by mail and opens at once. */
const ROOM_FOR_FIGURES = 2e6;

interface Drawing {
  readonly figures: readonly Figure[];
  readonly isWhole: boolean;
}

/** Every sample gets its leading figure, and then all of them, clearest first and for as long as there is room. */
function drawingsOf(
  tested: readonly Tested[],
  patterns: ReadonlyMap<string, Pattern>,
  colours: Record<string, string> | undefined,
): Map<Tested, Drawing> {
  const sorted = tested.toSorted((a, b) => a.result.pValue - b.result.pValue);
  const drawings = new Map<Tested, Drawing>();
  const sizeOf = (own: readonly Figure[] = []): number => own.reduce((sum, { svg }) => sum + svg.length, 0);
  let room = ROOM_FOR_FIGURES;
  for (const isWhole of [false, true]) {
    for (const sample of sorted) {
      if (room <= 0) return drawings;
      const { result, group } = sample;
      const own = isWhole ? sampleFigures(result, patterns.get(group), colours) : [leadingFigure(result) ?? []].flat();
      room -= sizeOf(own) - sizeOf(drawings.get(sample)?.figures);
      drawings.set(sample, { figures: own, isWhole });
    }
  }
  return drawings;
}

function sampleSection(by: string, sample: Tested, drawing: Drawing | undefined): Markup {
  const { group, n, result, adjustedPValue, reject } = sample;
  const evidence = `${counted(n, "point")}, adjusted p ${pValueText(adjustedPValue)}${reject ? " *" : ""}`;
  const notes = [
    "These p-values are not adjusted for the other samples.",
    ...(drawing?.isWhole ? [] : ["Some figures are left out to keep this file small. Test this sample alone for all."]),
  ];
  return folded(markup`${by}: ${groupLabel(group)} <span class="quiet">(${evidence})</span>`, [
    markup`<p class="quiet">${notes.join(" ")}</p>`,
    findingBoxes(result),
    gallery(drawing?.figures ?? []),
  ]);
}

export function groupedReport(
  grouped: GroupedResult,
  patterns: ReadonlyMap<string, Pattern>,
  command: string,
  { colours, pair }: Pick<PlotOptions, "colours" | "pair"> = {},
): string {
  const tested = grouped.groups.filter((sample): sample is Tested => sample.result !== null);
  const [{ result: first }] = tested;
  const settled = colours === undefined ? undefined : coloursFor([...patterns.values()], { ...markIn(first), colours });
  const drawings = drawingsOf(tested, patterns, settled);
  const overview = [
    groupSections(grouped).map(longTableOf),
    warningBoxes(groupWarnings(grouped)),
    gallery(figures(grouped, { pair })),
  ];
  const chapters: Chapter[] = [
    ["overview", "Overview", overview],
    ["samples", "Each sample", tested.map((sample) => sampleSection(grouped.by, sample, drawings.get(sample)))],
  ];
  const summary = `${counted(tested.length, "sample")} tested, and ${tested.filter(({ reject }) => reject).length} rejected after adjustment`;
  const title = `${aboutTest(first).title}, by ${grouped.by}`;
  return page(grouped, title, [summary], withContents(chapters), optionTable(first), command);
}
