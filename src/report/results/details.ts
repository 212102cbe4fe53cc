// The tables behind a result's answer. They follow from its shape, so a new test of a known shape needs none of its own.
import { capitalised, counted, figure, grouped, lengthText, perArea, percent } from "../../core/words.js";
import { commonOptions } from "../../engine/options.js";
import type { TestResult } from "../../engine/result.js";
import { questionsIn } from "../../methods/diagnosis/questions.js";
import { byShape, hasShape, type ShapeHandlers, type Shapes } from "../../methods/shapes.js";
import { COMPONENTS } from "../../methods/stationarity/limit.js";
import type { ClusterAllowance } from "../../methods/zonal/allowance.js";
import { zoneName } from "../../methods/zonal/comparisons.js";
import { designTables, pooledSections, shortPairsTable } from "../cohorts/sections.js";
import { kebabCase, optionText } from "../command-line.js";
import { bandsTable, covariateRows, isByScore } from "./covariate.js";
import { associationTable, colocationTable, typesRow } from "./pairs.js";
import {
  aboutTest,
  DEVIATION_WORDS,
  nullPatterns,
  pValueText,
  scaleName,
  sideMeaning,
  summaryOf,
  variantOf,
  type Section,
} from "./sections.js";

function calibration({ options, simulationsUsed }: TestResult, what: string): string[] {
  const count = counted(simulationsUsed ?? options.simulations, what, what.replace(/^pattern|(?<!trend)$/, "$&s"));
  return ["Calibration", `${count}, seed ${options.seed}`];
}

const LENGTHS = ["rmax", "bandwidth", "intensityBandwidth", "resolution", "squares"];

/** A row for each of the test's own options that says something, less those that `shown` already gives. */
function settingRows(result: TestResult, ...shown: string[]): string[][] {
  const { minorOptions = [], schema } = aboutTest(result);
  const defaults = new Map(minorOptions.length > 0 ? Object.entries(schema().parse({})) : []);
  const isIdle = (name: string, value: unknown): boolean =>
    value === "auto" || value === undefined || (minorOptions.includes(name) && value === defaults.get(name));
  const omitted = [...Object.keys(commonOptions(1)), "nullModel", "statistic", "autoZones", ...shown];
  return Object.entries(result.options)
    .filter(([name, value]) => !omitted.includes(name) && !isIdle(name, value))
    .map(([name, value]) => [
      capitalised(kebabCase(name).replaceAll("-", " ")),
      typeof value === "number"
        ? lengthText(value, LENGTHS.includes(name) ? result.unit : undefined)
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

/** Only zones of the user's own have names. Their numbers are places in the user's list, and not in a grid. */
function ownNameOf({ zones }: Shapes["zones" | "zonePairs"], zone: number): string | undefined {
  return zones.find((each) => each.zone === zone)?.name;
}

function zoneLabel(result: Shapes["zones" | "zonePairs"], zone: number): string {
  const zoning = zoningOf(result);
  return ownNameOf(result, zone) ?? (zoning === "auto" ? String(zone) : zoneName(zoning, zone));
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

/** A curve's rank would only repeat its p-value. */
function statisticOfPart({ statistic, result }: Shapes["parts"]["parts"][number]): string {
  if (!result) return `${figure(statistic)} (score)`;
  return hasShape(result, "curve") && result.options.deviation === "rank" ? "by rank" : figure(statistic);
}

const DETAILS: ShapeHandlers<[], Section[]> = {
  answers: (result) => [
    {
      heading: "The tests behind the answers",
      header: ["Question", "Test", "Its own p", "Simulations"],
      rows: questionsIn(result).flatMap((name) =>
        result[name].parts.map((part, k) => [
          k === 0 ? name : "",
          variantOf(part),
          pValueText(part.pValue),
          grouped(part.options.simulations) + (part.simulatedPoints ? ", rescaled" : ""),
        ]),
      ),
    },
    {
      rows: [
        ["Level", percent(result.options.level)],
        ["Seed", String(result.options.seed)],
      ],
    },
  ],

  parts: (result) => [
    {
      heading: "The tests that were combined",
      header: ["Test", "Statistic", "Its own p", "Adjusted p"],
      rows: result.parts.map((part) => [
        part.label,
        statisticOfPart(part),
        pValueText(part.pValue),
        pValueText(part.adjustedPValue),
      ]),
    },
    { rows: [calibration(result, nullPatterns(result))] },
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
          [
            capitalised(scale),
            `${lengthText(result.bandwidth, result.unit)}${options.bandwidth === "auto" ? " (automatic)" : ""}`,
          ],
          ["Variance", `${figure(result.variance)} ${perArea(result.unit)}`],
          result.calibration === "sheet" ? calibration(result, "simulation") : ["Calibration", "eigenvalues"],
        ],
      },
      {
        header: ["Statistic", "Value", "Critical value", "Its own p"],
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
          [capitalised(scale), ...bandwidthProfile.map((step) => lengthText(step.bandwidth, result.unit, 3))],
          ["p", ...bandwidthProfile.map((step) => pValueText(step.pValue))],
        ],
      },
    ];
  },

  number(result) {
    const statistic = `${figure(result.statistic)} (the simulations average ${figure(result.expected)})`;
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
    const unit = summary && result.unit;
    const setting = [
      ...settingRows(result, "deviation", "rmax", "r", "steps"),
      [
        "Range",
        `${counted(result.curve.r.length, "value")}, up to ${lengthText(result.curve.r[result.curve.r.length - 1], unit)}`,
      ],
      ["Measure", `${DEVIATION_WORDS[deviation][0]}${deviation === "rank" ? "" : `, ${figure(result.statistic)}`}`],
      calibration(result, nullPatterns(result)),
    ];
    const rows = result.departures.map(({ from, to, side }) => [
      lengthText(from, unit),
      lengthText(to, unit),
      summary ? `${side}: ${sideMeaning(result, side)}` : side,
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
    const { options, anova, isotropy, comparisons, groups, zones } = result;
    const placing = options.ownZones
      ? `${zones.length} of your own`
      : `${[zoningOf(result)].flat().join(" × ")}, numbered by row from the lower left`;
    const effects = Object.entries({ ...anova, ...(isotropy && { "isotropy (a separate test)": isotropy }) });
    const largest = comparisons.toSorted((a, b) => b.chiSquared - a.chiSquared).slice(0, MOST_LISTED);
    return [
      {
        rows: [
          ["Zones", placing],
          [
            "Groups",
            groups.map((group) => group.map((zone) => ownNameOf(result, zone) ?? zone).join(", ")).join(" | "),
          ],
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
        rows: largest.map(({ zones: pair, chiSquared, pValue, adjustedPValue }) => [
          ...pair.map((zone) => zoneLabel(result, zone)),
          figure(chiSquared),
          pValueText(pValue),
          pValueText(adjustedPValue),
        ]),
      },
    ];
  },

  readings: (result) => [
    {
      rows: [
        typesRow(result),
        ...settingRows(result, "steps", "fewestPoints"),
        calibration(result, "random shift"),
        ["Labels", `dealt ${counted(result.labellings, "time")} among each pair that the shifts find`],
      ],
    },
    colocationTable(result),
  ],

  matrix: (result) => [
    {
      rows: [
        typesRow(result),
        ...settingRows(result, "steps", "within", "fewestPoints"),
        calibration(result, nullPatterns(result)),
      ],
    },
    associationTable(result),
  ],

  risk: (result) => [
    {
      rows: [
        ...settingRows(result, "cells"),
        ["Highest risk", figure(result.statistic, 3)],
        calibration(result, "random labelling"),
      ],
    },
  ],

  bands: (result) => [
    {
      rows: [
        ...covariateRows(result),
        isByScore(result) ? ["Calibration", "the spectrum of the residual counts"] : calibration(result, "simulation"),
      ],
    },
    bandsTable(result),
  ],

  cohort: (result) => [...designTables(result), shortPairsTable(result)],

  pooled: pooledSections,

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
  const { fitted, plugInPValue } = result;
  const parameters = Object.entries(fitted ?? {}).map(([name, value]) =>
    typeof value === "number" ? `${name} ${figure(value)}` : value,
  );
  const fit = fitted
    ? [
        ["Fitted model", parameters.join(", ")],
        ["p against that fit alone", pValueText(plugInPValue ?? null)],
      ]
    : [];
  return [...byShape(DETAILS, result), { rows: fit }].filter(({ rows }) => rows.length > 0);
}
