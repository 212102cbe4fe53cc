// The tables behind a covariate test.
import { capitalised, counted, figure, listed, perArea, percent } from "../../core/words.js";
import { namedCovariates } from "../../estimators/covariates.js";
import type { CovariateResult } from "../../methods/covariate/test.js";
import type { Section } from "./sections.js";

/** Only the score test has degrees of freedom. Stored results of release 0.2.0 name no method. */
export const isByScore = ({ df }: CovariateResult): boolean => df !== undefined;

const isLinear = ({ bands, options }: CovariateResult): boolean =>
  options.shape !== "any" && bands[0].label === undefined;

const givenIn = ({ options }: CovariateResult): string => listed(namedCovariates(options.given).map(([name]) => name));

export function covariateRows(result: CovariateResult): string[][] {
  const { meanAtPoints, meanInWindow, meanExpected, effectSize, statistic, df = 0 } = result;
  const rows = isLinear(result)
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
  return [givenIn(result) && ["Allowed for", givenIn(result)], ...rows].filter((row) => !!row);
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
  const terms = isLinear(result)
    ? "the covariate"
    : result.bands[0].label === undefined
      ? "a broken line in the covariate"
      : "the covariate's classes";
  return `a score test of ${terms} in a log-linear intensity${givenIn(result) && ` that allows for ${givenIn(result)}`}`;
}
