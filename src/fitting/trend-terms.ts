// The terms of a fitted trend: one for a covariate of amounts, and one for each class of another but the commonest.
import { OptionError } from "../core/options.js";
import { grouped, quoted } from "../core/words.js";
import {
  classesOf,
  covariateSurface,
  isCategorical,
  labelOfClass,
  MOST_CLASSES,
  type Covariate,
} from "../estimators/covariates.js";
import type { Window } from "../geometry/window.js";
import type { SourceSurface } from "./covariate-cells.js";

const MOST_TERMS = 50;

export interface TrendTerm {
  /** Of its coefficient. */
  readonly name: string;
  /** Its covariate's place among the sources. */
  readonly source: number;
  at(value: number): number;
}

export interface TrendTerms {
  readonly sources: readonly SourceSurface[];
  readonly terms: readonly TrendTerm[];
  /** For each covariate of classes, the one that the others are compared with. */
  readonly baselines: Record<string, string>;
}

export function trendTermsOn(window: Window, covariates: Readonly<Record<string, Covariate>>): TrendTerms {
  const sources = Object.entries(covariates).map(([name, covariate]) => ({
    name,
    covariate,
    isOfClasses: isCategorical(covariate),
    surface: covariateSurface(covariate, window, `The covariate ${quoted(name)}`),
  }));
  const baselines: [string, string][] = [];
  const terms = sources.flatMap(({ name, covariate, surface, isOfClasses }, source): TrendTerm[] => {
    const classes = isOfClasses ? classesOf(surface) : [];
    if (!classes)
      throw new OptionError(
        ["covariates"],
        `has ${quoted(name)} with over ${grouped(MOST_CLASSES)} different values, too many for classes. Merge some, or take them as numbers.`,
      );
    if (classes.length < 2) return [{ name, source, at: (value) => value }];
    const areas = classes.map((code) =>
      surface.areas.reduce((sum, area, cell) => (surface.values[cell] === code ? sum + area : sum), 0),
    );
    const baseline = classes[areas.indexOf(Math.max(...areas))];
    baselines.push([name, labelOfClass(covariate, baseline)]);
    return classes
      .filter((code) => code !== baseline)
      .map((code) => ({
        name: `${name}=${labelOfClass(covariate, code)}`,
        source,
        at: (value) => Number(value === code),
      }));
  });
  if (terms.length > MOST_TERMS)
    throw new OptionError(
      ["covariates"],
      `needs ${terms.length} coefficients, and the limit is ${MOST_TERMS}. Leave some out, or merge classes.`,
    );
  return { sources, terms, baselines: Object.fromEntries(baselines) };
}
