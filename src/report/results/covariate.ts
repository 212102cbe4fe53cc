// The tables behind a covariate test.
import { capitalised, counted, figure, perArea, percent } from "../../core/words.js";
import { givenNames, isLinear } from "../../methods/covariate/options.js";
import type { CovariateResult } from "../../methods/covariate/test.js";
import type { Section } from "./sections.js";

/** Only the score test has degrees of freedom. Stored results of release 0.2.0 name no method. */
export const isByScore = ({ df }: CovariateResult): boolean => df !== undefined;

export function covariateRows(result: CovariateResult): string[][] {
  const { meanAtPoints, meanInWindow, meanExpected, effectSize, statistic, df = 0 } = result;
  const rows = isLinear(result.options)
    ? [
        ["Mean at the points", figure(meanAtPoints)],
        ["Mean over the window", figure(meanInWindow)],
        meanExpected !== undefined && ["Mean that the others would give", figure(meanExpected)],
        ["Difference", `${figure(effectSize, 2)} standard deviations`],
      ]
    : [
        ["χ² before clusters are allowed for", `${figure(statistic, 3)}, on ${counted(df, "degree")} of freedom`],
        ["Effect size, the root of χ² / n", figure(effectSize, 2)],
      ];
  return [givenNames(result.options) && ["Allowed for", givenNames(result.options)], ...rows].filter((row) => !!row);
}

export function bandsTable({ bands, options, unit }: CovariateResult): Section {
  const [first] = bands;
  return {
    header: [
      ...(first.label === undefined ? ["Covariate from", "To"] : ["Class"]),
      "Points",
      capitalised(perArea(unit)),
      ...(first.lower === undefined ? [] : [`${percent(1 - options.level)} interval`]),
      ...(first.expected === undefined ? [] : ["By the others alone"]),
    ],
    rows: bands.map(({ label, from, to, count, intensity, lower, upper, expected }) => [
      ...(label === undefined ? [figure(from), figure(to)] : [label]),
      String(count),
      figure(intensity, 3),
      ...(lower === undefined ? [] : [`${figure(lower, 3)} to ${figure(upper!, 3)}`]),
      ...(expected === undefined ? [] : [figure(expected, 3)]),
    ]),
  };
}

/** For the methods paragraph. */
export function scoreTestNamed(result: CovariateResult): string {
  const terms = isLinear(result.options)
    ? "the covariate"
    : result.bands[0].label === undefined
      ? "a broken line in the covariate"
      : "the covariate's classes";
  return `a score test of ${terms} in a log-linear intensity${givenNames(result.options) && ` that allows for ${givenNames(result.options)}`}`;
}
