// What a reader is shown of a result, apart from how it is drawn.
import { counted, figure, percent, quoted } from "../core/words.js";
import type { Pattern } from "../geometry/pattern.js";
import type { Source } from "../io/read-pattern.js";
import type { TestResult } from "../methods/definition.js";
import type { Answer, Diagnosis } from "../methods/diagnosis/diagnose.js";
import { QUESTIONS } from "../methods/diagnosis/questions.js";
import { COMPONENTS } from "../methods/stationarity/limit.js";
import { meaningOf } from "../methods/summary/test.js";
import { testNamed, type ResultOf, type TestName } from "../methods/table.js";
import { zoneName } from "../methods/zonal/comparisons.js";

export interface Section {
  heading?: string;
  header?: string[];
  rows: string[][];
}

/** What was analysed, and from where if it came from a file. */
export function describePattern({ n, window, source }: Pattern & { source?: Source }): string[] {
  const range = (low: number, high: number): string => `[${figure(low, 9)}, ${figure(high, 9)}]`;
  const isRectangle = window.kind === "rectangle";
  const shape = isRectangle
    ? `the rectangle ${range(window.xmin, window.xmax)} × ${range(window.ymin, window.ymax)}`
    : `a polygon of area ${figure(window.area, 6)}`;
  const what = `${counted(n, "point")} in ${shape}${source?.unit ? ` ${source.unit}${isRectangle ? "" : "²"}` : ""}`;
  if (!source) return [what];
  const columns = source.x === "geometry x" ? "" : `, columns ${quoted(source.x)} and ${quoted(source.y)}`;
  const others = source.unselected > 0 ? `; ${counted(source.unselected, "other row")} not selected` : "";
  return [what, `Read from ${source.name ?? "a file"} (${source.format})${columns}${others}`];
}

export function pValueText(pValue: number | null): string {
  return pValue === null ? "none" : figure(pValue, 3);
}

function evidenceOf({ pValue, monteCarloError }: Pick<Answer, "pValue" | "monteCarloError">): string {
  return `p = ${pValueText(pValue)}${monteCarloError > 0 ? ` ± ${figure(monteCarloError, 1)} from simulation` : ""}`;
}

function calibration({ options }: TestResult, what: string): string[] {
  return ["Calibration", `${counted(options.simulations, what)}, seed ${options.seed}`];
}

/** A few words that tell a test from its siblings. */
export function variantOf(result: TestResult): string {
  const { summary, deviation, scheme, zones } = result.options as {
    summary?: string;
    deviation?: string;
    scheme?: string;
    zones?: number[];
  };
  const measure = deviation === "rank" ? "rank envelope" : `${deviation} deviation`;
  return [summary ? `${summary} function` : result.test, deviation && measure, scheme, zones?.join(" × ")]
    .filter(Boolean)
    .join(", ");
}

function zoneLabel({ options }: ResultOf<"zonal" | "compare">, zone: number): string {
  return options.zones === "auto" ? String(zone) : zoneName(options.zones, zone);
}

const MOST_LISTED = 15;

const DETAILS: { [Name in TestName]: (result: ResultOf<Name>) => Section[] } = {
  diagnose: (result) => [
    {
      heading: "The tests behind the answers",
      header: ["Question", "Test", "p alone"],
      rows: QUESTIONS.flatMap((name) =>
        result[name].parts.map((part, k) => [k === 0 ? name : "", variantOf(part), pValueText(part.pValue)]),
      ),
    },
    { rows: [["Level", percent(result.options.level)], calibration(result, "simulation")] },
  ],

  stationarity(result) {
    const { options, criticalValues, bandwidthProfile } = result;
    const names = { xy: "plane", x: "x axis", y: "y axis" };
    const critical = (part: keyof typeof names): string =>
      !criticalValues ? "none" : criticalValues[part] === undefined ? "not tested" : figure(criticalValues[part]);
    return [
      {
        rows: [
          ["Scheme", options.scheme],
          ["Bandwidth", `${figure(result.bandwidth)}${options.bandwidth === "auto" ? " (automatic)" : ""}`],
          ["Variance", `${figure(result.variance)} per unit area`],
          result.calibration === "sheet" ? calibration(result, "Brownian sheet") : ["Calibration", "eigenvalues"],
        ],
      },
      {
        header: ["Statistic", "Value", "Critical value", "p alone"],
        rows: COMPONENTS.map((part) => [
          names[part],
          figure(result.components[part]),
          critical(part),
          pValueText(result.componentPValues[part]),
        ]),
      },
      {
        heading: "How p varies with the bandwidth",
        rows: [
          ["Bandwidth", ...bandwidthProfile.map((step) => figure(step.bandwidth, 3))],
          ["p", ...bandwidthProfile.map((step) => pValueText(step.pValue))],
        ],
      },
    ];
  },

  uniformity(result) {
    const { scheme, projections, alternative, squares } = result.options;
    const summed = squares === undefined ? "" : `, summed over squares of side ${squares}`;
    const rows = [
      ["Scheme", `${scheme}${projections ? " with projections" : ""}${summed}`],
      ["Statistic", `${figure(result.statistic)} (random patterns average ${figure(result.expected)})`],
      ["Alternative", alternative],
    ];
    return [{ rows: [...rows, calibration(result, "random pattern")] }];
  },

  "clark-evans"(result) {
    const index = `${figure(result.statistic)} (random patterns in this window average ${figure(result.expected)})`;
    return [
      { rows: [["Index", index], ["Alternative", result.options.alternative], calibration(result, "random pattern")] },
    ];
  },

  "inter-event"(result) {
    const { distances, projected, weight } = result.options;
    const variant =
      distances === "nearest"
        ? "nearest neighbours"
        : `all pairs, ${projected ? "projected" : "standard"}, weight ${weight}`;
    return [
      {
        rows: [["Distances", variant], ["Statistic", figure(result.statistic)], calibration(result, "random pattern")],
      },
    ];
  },

  summary(result) {
    const { summary, correction, deviation } = result.options;
    const measures = {
      rank: "global rank envelope",
      max: "greatest deviation",
      integral: "integrated squared deviation",
    };
    const setting = [
      ["Function", `${summary}, correction ${correction}, up to ${figure(result.curve.r[result.curve.r.length - 1])}`],
      ["Measure", `${measures[deviation]}${deviation === "rank" ? "" : `, ${figure(result.statistic)}`}`],
      calibration(result, "random pattern"),
    ];
    const rows = result.departures.map(({ from, to, side }) => [
      figure(from),
      figure(to),
      `${side}: ${meaningOf(summary, side)}`,
    ]);
    return [
      { rows: setting },
      { heading: "Where the data leave the global envelope", header: ["From", "To", "Side"], rows },
    ];
  },

  quadrat(result) {
    const { options, halfSamples } = result;
    const used = result.cells.filter((cell) => cell.used);
    const furthest = used.toSorted((a, b) => Math.abs(b.residual) - Math.abs(a.residual)).slice(0, 5);
    const { wholePValue, ...summary } = halfSamples ?? {};
    const names = ["Minimum", "Maximum", "Mean", "Median", "Standard deviation", "2.5%", "97.5%"];
    return [
      {
        rows: [
          ["Cells", `${used.length} of a ${options.grid.join(" × ")} grid`],
          ["Statistic", `${options.statistic}, ${figure(result.statistic)} on ${figure(result.df)} degrees of freedom`],
          options.calibration === "bootstrap" ? calibration(result, "bootstrap sample") : ["Calibration", "χ² limit"],
        ],
      },
      {
        heading: "The cells furthest from their expectation, counted from the lower left",
        header: ["Column", "Row", "Count", "Expected", "Residual"],
        rows: furthest.map(({ column, row, count, expected, residual }) =>
          [column + 1, row + 1, count, expected, residual].map((each) => figure(each, 3)),
        ),
      },
      {
        heading: "The half-samples' p-values",
        header: names,
        rows: halfSamples ? [Object.values<number>(summary).map(pValueText)] : [],
      },
    ];
  },

  zonal(result) {
    const { options, anova, isotropy, comparisons, groups } = result;
    const effects = Object.entries({ ...anova, ...(isotropy && { "isotropy (a separate test)": isotropy }) });
    const largest = comparisons.toSorted((a, b) => b.chiSquared - a.chiSquared).slice(0, MOST_LISTED);
    return [
      {
        rows: [
          ["Zones", `${[options.zones].flat().join(" × ")}, numbered by row from the lower left`],
          ["Groups", groups.map((group) => group.join(", ")).join(" | ")],
          options.calibration === "permutation"
            ? calibration(result, "permutation")
            : ["Calibration", "χ² limit, as published"],
        ],
      },
      {
        header: ["Effect", "SS/σ²", "df", "p"],
        rows: effects.map(([name, { chiSquared, df, pValue }]) => [
          name,
          figure(chiSquared),
          String(df),
          pValueText(pValue),
        ]),
      },
      {
        heading: "The least alike zones",
        header: ["Zone", "Against", "SS/σ²", "p", "Adjusted p"],
        rows: largest.map(({ zones, chiSquared, pValue, adjustedPValue }) => [
          ...zones.map((zone) => zoneLabel(result, zone)),
          figure(chiSquared),
          pValueText(pValue),
          pValueText(adjustedPValue),
        ]),
      },
    ];
  },

  compare: (result) => [
    { rows: [calibration(result, result.options.calibration === "permutation" ? "permutation" : "simulation")] },
    {
      header: ["Zone", "Points", "Λ", "p", "Adjusted p"],
      rows: result.zones.map(({ zone, counts, ratio, pValue, adjustedPValue }) => [
        zoneLabel(result, zone),
        counts.join(" and "),
        figure(ratio, 3),
        pValueText(pValue),
        pValueText(adjustedPValue),
      ]),
    },
  ],
};

/** The tables behind the answers. */
export function sectionsOf(result: TestResult): Section[] {
  return DETAILS[result.test as TestName](result as never).filter(({ rows }) => rows.length > 0);
}

/** One question and what was found. */
export interface Finding {
  question: string;
  nullHypothesis?: string;
  answer: string;
  meaning: string;
  /** Null if there is no answer. */
  reject: boolean | null;
}

export function findingsOf(result: TestResult): Finding[] {
  if (result.test !== "diagnose") {
    const { reject, options, nullHypothesis, conclusion } = result;
    const answer = `${reject ? "Rejected" : "Not rejected"} at the ${percent(options.level)} level (${evidenceOf(result)}).`;
    return [
      { question: testNamed(result.test as TestName).question, nullHypothesis, answer, meaning: conclusion, reject },
    ];
  }
  return QUESTIONS.map((name) => (result as Diagnosis)[name]).map((each) => ({
    question: each.question,
    answer: each.pValue === null ? "No answer." : `${each.reject ? "No" : "It may be"} (${evidenceOf(each)}).`,
    meaning: each.verdict,
    reject: each.pValue === null ? null : each.reject,
  }));
}
