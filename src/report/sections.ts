// What a reader is shown of a result, apart from how it is drawn.
import { counted, figure, percent } from "../core/words.js";
import type { TestResult } from "../methods/definition.js";
import type { ClarkEvansResult } from "../methods/clark-evans.js";
import type { InterEventResult } from "../methods/inter-event.js";
import { meaningOf, type SummaryTestResult } from "../methods/summary/test.js";
import { COMPONENTS } from "../methods/stationarity/limit.js";
import type { StationarityResult } from "../methods/stationarity/test.js";
import type { TestName } from "../methods/table.js";
import type { UniformityResult } from "../methods/uniformity.js";

export interface Section {
  heading?: string;
  header?: string[];
  rows: string[][];
}

export function pValueText(pValue: number | null): string {
  return pValue === null ? "none" : figure(pValue, 3);
}

export function verdictOf({ reject, pValue, monteCarloError, options }: TestResult): string {
  const error = monteCarloError > 0 ? ` ± ${figure(monteCarloError, 1)} from simulation` : "";
  return `${reject ? "Rejected" : "Not rejected"} at the ${percent(options.level)} level (p = ${pValueText(pValue)}${error}).`;
}

function simulationRow({ options }: TestResult, what: string): string[] {
  return ["Calibration", `${counted(options.simulations, what)}, seed ${options.seed}`];
}

function stationaritySections(result: StationarityResult): Section[] {
  const { options, criticalValues } = result;
  const names = { xy: "plane", x: "x axis", y: "y axis" };
  return [
    {
      rows: [
        ["Scheme", options.scheme],
        ["Bandwidth", `${figure(result.bandwidth)}${options.bandwidth === "auto" ? " (automatic)" : ""}`],
        ["Variance", `${figure(result.variance)} per unit area`],
        result.calibration === "sheet" ? simulationRow(result, "Brownian sheet") : ["Calibration", "eigenvalues"],
      ],
    },
    {
      header: ["Statistic", "Value", "Critical value", "p alone"],
      rows: COMPONENTS.map((part) => [
        names[part],
        figure(result.components[part]),
        !criticalValues ? "none" : criticalValues[part] === undefined ? "not tested" : figure(criticalValues[part]),
        pValueText(result.componentPValues[part]),
      ]),
    },
    {
      heading: "How p varies with the bandwidth",
      rows: [
        ["Bandwidth", ...result.bandwidthProfile.map((step) => figure(step.bandwidth, 3))],
        ["p", ...result.bandwidthProfile.map((step) => pValueText(step.pValue))],
      ],
    },
  ];
}

function uniformitySections(result: UniformityResult): Section[] {
  const { scheme, projections, alternative, squares } = result.options;
  const summed = squares === undefined ? "" : `, summed over squares of side ${squares}`;
  return [
    {
      rows: [
        ["Scheme", `${scheme}${projections ? " with projections" : ""}${summed}`],
        ["Statistic", `${figure(result.statistic)} (random patterns average ${figure(result.expected)})`],
        ["Alternative", alternative],
        simulationRow(result, "random pattern"),
      ],
    },
  ];
}

function clarkEvansSections(result: ClarkEvansResult): Section[] {
  const index = `${figure(result.statistic)} (random patterns in this window average ${figure(result.expected)})`;
  return [
    { rows: [["Index", index], ["Alternative", result.options.alternative], simulationRow(result, "random pattern")] },
  ];
}

function interEventSections(result: InterEventResult): Section[] {
  const { distances, projected, weight } = result.options;
  const variant =
    distances === "nearest"
      ? "nearest neighbours"
      : `all pairs, ${projected ? "projected" : "standard"}, weight ${weight}`;
  return [
    {
      rows: [["Distances", variant], ["Statistic", figure(result.statistic)], simulationRow(result, "random pattern")],
    },
  ];
}

function summarySections(result: SummaryTestResult): Section[] {
  const { summary, correction, deviation } = result.options;
  const measures = {
    rank: "global rank envelope",
    max: "greatest deviation",
    integral: "integrated squared deviation",
  };
  const setting = [
    ["Function", `${summary}, correction ${correction}, up to ${figure(result.curve.r[result.curve.r.length - 1])}`],
    ["Measure", `${measures[deviation]}${deviation === "rank" ? "" : `, ${figure(result.statistic)}`}`],
    simulationRow(result, "random pattern"),
  ];
  const rows = result.departures.map(({ from, to, side }) => [
    figure(from),
    figure(to),
    `${side}: ${meaningOf(summary, side)}`,
  ]);
  const departures = { heading: "Where the data leave the global envelope", header: ["From", "To", "Side"], rows };
  return rows.length > 0 ? [{ rows: setting }, departures] : [{ rows: setting }];
}

const SECTIONS: Record<TestName, (result: never) => Section[]> = {
  stationarity: stationaritySections,
  uniformity: uniformitySections,
  summary: summarySections,
  "inter-event": interEventSections,
  "clark-evans": clarkEvansSections,
};

export function sectionsOf(result: TestResult): Section[] {
  return SECTIONS[result.test as TestName](result as never);
}
