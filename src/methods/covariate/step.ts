// The height of a step in the intensity, where a covariate with two values cuts a given one into ranges.
import { expectedWithOffset, withRegression, type Design } from "../../fitting/regression.js";
import { rejects } from "../../inference/p-values.js";
import type { Ground } from "./designs.js";
import type { CovariateStep } from "./details.js";

/** A side with no points has no finite height. */
export const HIGHEST_STEP = 1000;
const HIGHEST = Math.log(HIGHEST_STEP);
/** Of a logarithm, so as a share of the height. */
const PRECISION = 0.002;
const MOST_TRIES = 30;

/** Where a rising function is 0, by false position with the Illinois rule, or the end of the range that is nearest. */
function rootOf(rising: (at: number) => number, from: number, to: number): number {
  let [kept, latest] = [from, to].map((at) => ({ at, value: rising(at) }));
  if (kept.value >= 0 || latest.value <= 0) return kept.value >= 0 ? from : to;
  for (let tries = 0; tries < MOST_TRIES && Math.abs(latest.at - kept.at) > PRECISION && latest.value !== 0; tries++) {
    const at = latest.at - (latest.value * (latest.at - kept.at)) / (latest.value - kept.value);
    const value = rising(at);
    kept = value > 0 === latest.value > 0 ? { ...kept, value: kept.value / 2 } : latest;
    latest = { at, value };
  }
  return latest.at;
}

/**
 * Undefined unless the covariate has two values, and the given ones leave some of it. The interval holds the heights at which the root of
 * the likelihood ratio is within the margin of the test's own score, so it allows for clusters as the test does.
 */
export function stepOf(
  design: Design,
  counts: Float64Array,
  offEdges: Ground["offEdges"],
  level: number,
): CovariateStep | undefined {
  const [values] = design.cells.values;
  const distinct = new Set(values);
  if (distinct.size !== 2 || design.tested !== 1) return undefined;
  const higher = Math.max(...distinct);
  const isHigh = offEdges(values.map((value) => Number(value === higher)));
  const [margin, isFound] = withRegression(
    design,
    counts,
    ({ scoreMargin, pValue }) => [scoreMargin(level), rejects(pValue(), level)] as const,
  );
  const profile = (logHeight: number) => {
    const expected = expectedWithOffset(
      design,
      counts,
      isHigh.map((each) => each * logHeight),
    );
    return {
      surplus: expected.reduce((sum, due, cell) => sum + isHigh[cell] * (due - counts[cell]), 0),
      logLikelihood: expected.reduce((sum, due, cell) => sum + (counts[cell] && counts[cell] * Math.log(due)) - due, 0),
    };
  };
  const best = rootOf((at) => profile(at).surplus, -HIGHEST, HIGHEST);
  const greatest = profile(best).logLikelihood;
  const beyond = (at: number): number => Math.sqrt(2 * Math.max(0, greatest - profile(at).logLikelihood)) - margin;
  const ends = [rootOf((at) => -beyond(at), -HIGHEST, best), rootOf(beyond, best, HIGHEST)];
  // Where one side has very few points, the test asks more than the likelihood does before it rules out no step.
  if (!isFound) ends.push(0);
  return { ratio: Math.exp(best), lower: Math.exp(Math.min(...ends)), upper: Math.exp(Math.max(...ends)) };
}
