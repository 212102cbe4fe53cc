// The page of a comparison of groups over all pairs of types. What grows with the cohort is folded away.
import { counted } from "../../core/words.js";
import { subjectCountOf } from "../../methods/groups/design.js";
import { figureOf, type Figure, type PlotOptions } from "../figures.js";
import {
  findingBoxes,
  folded,
  gallery,
  longTableOf,
  optionTable,
  page,
  tableOf,
  warningBoxes,
  withContents,
  type Chapter,
} from "../html-parts.js";
import { markup } from "../markup.js";
import { aboutTest } from "../results/sections.js";
import { chosenPair } from "./chosen-pair.js";
import { clearestFirst, pairName, READING_NAMES, type Cohort } from "./comparisons.js";
import { isMatrix, isOfOnePair } from "./figure-names.js";
import { panelsOfPair } from "./figures.js";
import { designTables, pairsTable, samplesTable, shortPairsTable, subjectsTable, typesTable } from "./sections.js";

const MOST_OTHER_PAIRS = 12;

/** `drawn` are the result's figures. */
export function cohortReport(
  result: Cohort,
  drawn: readonly Figure[],
  { command, ...options }: PlotOptions & { command: string | undefined },
): string {
  const { pairs, types, subjects, samples } = result;
  const named = (isWanted: (name: string) => boolean): Figure[] => drawn.filter(({ name }) => isWanted(name));
  const [chosen, sorted] = [chosenPair(result, options.pair), clearestFirst(pairs)];
  const others = sorted
    .filter((pair) => pair !== chosen && pair.reading !== "none")
    .slice(0, MOST_OTHER_PAIRS)
    .map((pair) => {
      const panels = panelsOfPair(result, pair, options.unit ?? result.unit);
      return folded(`${pairName(pair)}: ${READING_NAMES[pair.reading]}`, gallery(panels.map((each) => figureOf(each))));
    });
  const subjectCount = counted(subjectCountOf(subjects), "subject");
  const chapters: Chapter[] = [
    ["verdict", "Verdict", [findingBoxes(result), warningBoxes(result.warnings)]],
    [
      "pairs",
      "Pairs of types",
      [
        tableOf(shortPairsTable(result)),
        folded(
          `All ${counted(pairs.length, "tested pair")}`,
          longTableOf(pairsTable(result, sorted, "Clearest first")),
        ),
        gallery(named(isMatrix)),
      ],
    ],
    [
      "subjects",
      "Subjects and curves",
      [gallery(named(isOfOnePair)), others, markup`<p class="quiet">--pair draws any other pair.</p>`],
    ],
    [
      "design",
      "Design and data",
      [
        designTables(result).map(tableOf),
        folded(counted(types.length, "type"), longTableOf(typesTable(result))),
        folded(subjectCount, longTableOf(subjectsTable(result))),
        folded(counted(samples.length, "sample"), longTableOf(samplesTable(result))),
        folded(
          "All types together, and the permutations",
          gallery(named((name) => !isMatrix(name) && !isOfOnePair(name))),
        ),
      ],
    ],
  ];
  const summary = `${counted(result.n, "point")} of ${counted(types.length, "type")}, in ${counted(samples.length, "sample")} from ${subjectCount}`;
  const settings = folded("Options", optionTable(result));
  return page(result, aboutTest(result).title, [summary], withContents(chapters), settings, command);
}
