// The tables behind a result's answer. They follow from its shape, so a new test of a known shape needs none of its own.
import { capitalised, counted, figure, percent } from "../core/words.js";
import { commonOptions, type TestResult } from "../methods/definition.js";
import { QUESTIONS } from "../methods/diagnosis/questions.js";
import { COMPONENTS } from "../methods/stationarity/limit.js";
import { meaningOf } from "../methods/summary/words.js";
import type { ClusterAllowance } from "../methods/zonal/allowance.js";
import { zoneName } from "../methods/zonal/comparisons.js";
import { kebabCase, optionText } from "./command-line.js";
import {
  aboutTest,
  hasNullModel,
  nullPatterns,
  pValueText,
  scaleName,
  summaryOf,
  variantOf,
  type Section,
} from "./sections.js";
import { byShape, type ShapeHandlers, type Shapes } from "./shapes.js";

function calibration({ options }: TestResult, what: string): string[] {
  return ["Calibration", `${counted(options.simulations, what)}, seed ${options.seed}`];
}

/** A row for each of the test's own options that says something, less those that `shown` already gives. */
function settingRows(result: TestResult, ...shown: string[]): string[][] {
  const { minorOptions = [], schema } = aboutTest(result);
  const defaults = new Map(Object.entries(schema?.().parse({}) ?? {}));
  const isIdle = (name: string, value: unknown): boolean =>
    value === "auto" || value === undefined || (minorOptions.includes(name) && value === defaults.get(name));
  const omitted = [...Object.keys(commonOptions(1)), "nullModel", "statistic", ...shown];
  return Object.entries(result.options)
    .filter(([name, value]) => !omitted.includes(name) && !isIdle(name, value))
    .map(([name, value]) => [
      capitalised(kebabCase(name).replaceAll("-", " ")),
      typeof value === "number"
        ? figure(value)
        : typeof value === "boolean"
          ? value
            ? "yes"
            : "no"
          : optionText(value),
    ]);
}

/** Stored results of release 0.1.0 have their zoning only among the options. */
function zoningOf(result: Shapes["zones" | "zonePairs"]): readonly [number, number] | "auto" {
  return "zoning" in result ? result.zoning : result.options.zones;
}

function zoneLabel(result: Shapes["zones" | "zonePairs"], zone: number): string {
  const zoning = zoningOf(result);
  return zoning === "auto" ? String(zone) : zoneName(zoning, zone);
}

function allowanceRows({ allowance }: { allowance?: ClusterAllowance | null }): string[][] {
  if (!allowance) return [];
  return [
    [
      "Wide clusters",
      `allowed for by a fitted ${allowance.fitted.model} model, which divides the statistic by ${figure(allowance.inflation, 3)}`,
    ],
  ];
}

const MOST_LISTED = 15;

const DETAILS: ShapeHandlers<[], Section[]> = {
  answers: (result) => [
    {
      heading: "The tests behind the answers",
      header: ["Question", "Test", "p alone"],
      rows: QUESTIONS.flatMap((name) =>
        result[name].parts.map((part, k) => [k === 0 ? name : "", variantOf(part), pValueText(part.pValue)]),
      ),
    },
    { rows: [["Level", percent(result.options.level)], calibration(result, "simulation")] },
  ],

  components(result) {
    const { options, criticalValues, bandwidthProfile } = result;
    const names = { xy: "plane", x: "x axis", y: "y axis" };
    const critical = (part: keyof typeof names): string =>
      !criticalValues ? "none" : criticalValues[part] === undefined ? "not tested" : figure(criticalValues[part]);
    const scale = scaleName(result);
    return [
      {
        rows: [
          ["Scheme", options.scheme],
          [capitalised(scale), `${figure(result.bandwidth)}${options.bandwidth === "auto" ? " (automatic)" : ""}`],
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
        heading: `How p varies with the ${scale}`,
        rows: [
          [capitalised(scale), ...bandwidthProfile.map((step) => figure(step.bandwidth, 3))],
          ["p", ...bandwidthProfile.map((step) => pValueText(step.pValue))],
        ],
      },
    ];
  },

  number(result) {
    const statistic = `${figure(result.statistic)} (${nullPatterns(result)}s in this window average ${figure(result.expected)})`;
    return [
      {
        rows: [
          ["Statistic", statistic],
          ...settingRows(result, "deviation"),
          calibration(result, nullPatterns(result)),
        ],
      },
    ];
  },

  distributions: (result) => [
    {
      rows: [
        ["Statistic", figure(result.statistic)],
        ...settingRows(result),
        calibration(result, nullPatterns(result)),
      ],
    },
  ],

  curve(result) {
    const { deviation } = result.options;
    const summary = summaryOf(result);
    const measures = {
      rank: "global rank envelope",
      max: "greatest deviation",
      integral: "integrated squared deviation",
    };
    const setting = [
      ...settingRows(result, "deviation", "rmax", "r", "steps"),
      [
        "Range",
        `${counted(result.curve.r.length, "value")}, up to ${figure(result.curve.r[result.curve.r.length - 1])}`,
      ],
      ["Measure", `${measures[deviation]}${deviation === "rank" ? "" : `, ${figure(result.statistic)}`}`],
      calibration(result, nullPatterns(result)),
    ];
    const more = hasNullModel(result) ? "more " : "";
    const rows = result.departures.map(({ from, to, side }) => [
      figure(from),
      figure(to),
      summary ? `${side}: ${more}${meaningOf(summary, side)}` : side,
    ]);
    return [
      { rows: setting },
      { heading: "Where the data leave the global envelope", header: ["From", "To", "Side"], rows },
    ];
  },

  cells(result) {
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

  zones(result) {
    const { options, anova, isotropy, comparisons, groups } = result;
    const effects = Object.entries({ ...anova, ...(isotropy && { "isotropy (a separate test)": isotropy }) });
    const largest = comparisons.toSorted((a, b) => b.chiSquared - a.chiSquared).slice(0, MOST_LISTED);
    return [
      {
        rows: [
          ["Zones", `${[zoningOf(result)].flat().join(" × ")}, numbered by row from the lower left`],
          ["Groups", groups.map((group) => group.join(", ")).join(" | ")],
          options.calibration === "asymptotic"
            ? ["Calibration", "χ² limit, as published"]
            : calibration(result, "permutation"),
          ...allowanceRows(result),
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

  zonePairs: (result) => [
    {
      rows: [
        calibration(result, result.options.calibration === "asymptotic" ? "simulation" : "permutation"),
        ...allowanceRows(result),
      ],
    },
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
  return byShape(DETAILS, result).filter(({ rows }) => rows.length > 0);
}
