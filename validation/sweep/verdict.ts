// Whether a rate of rejection is one that its combination may have.
import { whyInexact, type Combination } from "./crossing.js";
import { LEVEL, type Tally } from "./tally.js";

export const MOST_ERRORS = 3.5;

export function errorsAbove({ rejections, patterns }: Tally): number {
  return (rejections / patterns - LEVEL) / Math.sqrt((LEVEL * (1 - LEVEL)) / patterns);
}

/** Ties count against rejection, so they can only lower the size. Nothing is promised of an approximate test's floor. */
function mayBeLow(combination: Combination): boolean {
  return whyInexact(combination) !== undefined || combination.form.hasTies?.(combination.nullModel.name) === true;
}

export function isOutlier(combination: Combination, tally: Tally): boolean {
  const errors = errorsAbove(tally);
  return errors > MOST_ERRORS || (errors < -MOST_ERRORS && !mayBeLow(combination));
}

/** If its size is the level. This sums the binomial, whose upper tail is heavier than the normal's. */
export function chanceOfOutlier(combination: Combination, patterns: number): number {
  let [chance, logMass] = [0, patterns * Math.log1p(-LEVEL)];
  for (let rejections = 0; rejections <= patterns; rejections++) {
    if (isOutlier(combination, { patterns, rejections })) chance += Math.exp(logMass);
    logMass += Math.log(((patterns - rejections) * LEVEL) / ((rejections + 1) * (1 - LEVEL)));
  }
  return chance;
}
