// What can be asked of a pattern, by the kind of question. The command's help and the page both list it from here.
import type { TestName } from "../methods/table.js";

export type AnalysisName = TestName | "intensity" | "fit";

export interface MenuEntry {
  readonly name: AnalysisName;
  /** The method, by the name that people search for. */
  readonly method: string;
  /** Its page of the manual. */
  readonly page: string;
}

export interface MenuGroup {
  readonly question: string;
  /** What the file must hold besides coordinates. */
  readonly needs?: "types" | "samples";
  readonly entries: readonly MenuEntry[];
}

export const MENU: readonly MenuGroup[] = [
  {
    question: "Where do I start?",
    entries: [{ name: "diagnose", method: "Four questions at once", page: "choosing" }],
  },
  {
    question: "Are the points clustered, regular or random?",
    entries: [
      { name: "summary", method: "Ripley's K and L, pair correlation, G, F and J", page: "distances" },
      { name: "clark-evans", method: "Nearest neighbours (Clark–Evans)", page: "distances" },
      { name: "hopkins", method: "Gaps and nearest neighbours (Hopkins)", page: "distances" },
      { name: "inter-event", method: "Distances between all pairs", page: "distances" },
      { name: "uniformity", method: "Evenness of spread (discrepancy)", page: "distances" },
      { name: "quadrat", method: "Quadrat counts", page: "distances" },
      { name: "combined", method: "Several tests with one p-value", page: "distances" },
    ],
  },
  {
    question: "Does the pattern change from place to place?",
    entries: [
      { name: "stationarity", method: "Trend in the intensity", page: "trends" },
      { name: "zonal", method: "Zones of different structure", page: "trends" },
      { name: "covariate", method: "Dependence on a covariate", page: "covariates" },
      { name: "intensity", method: "Kernel density map", page: "trends" },
    ],
  },
  {
    question: "How do types of point lie among each other?",
    needs: "types",
    entries: [
      { name: "colocation", method: "Colocation of all pairs of types", page: "marks" },
      { name: "association", method: "Cross-K for all pairs of types", page: "marks" },
      { name: "relative-risk", method: "Relative risk map", page: "trends" },
    ],
  },
  {
    question: "Do groups of samples differ?",
    needs: "samples",
    entries: [{ name: "groups", method: "Groups of plots or images", page: "groups" }],
  },
  {
    question: "What is the pattern like?",
    entries: [
      { name: "compare", method: "Comparison with a second pattern", page: "trends" },
      { name: "fit", method: "Fitted cluster, hard-core or trend model", page: "fitting" },
    ],
  },
];

export function entryNamed(name: string): MenuEntry {
  return MENU.flatMap(({ entries }) => entries).find((entry) => entry.name === name)!;
}

export function needsOf(name: string): MenuGroup["needs"] {
  return MENU.find(({ entries }) => entries.some((entry) => entry.name === name))?.needs;
}
