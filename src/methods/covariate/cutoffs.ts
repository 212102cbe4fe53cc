// A tested covariate may be a given one cut into ranges, as a verge is the distance to a road. It would then take up whatever
// the given one's curve misses near the cutoffs, so that curve gets more bends there.
import type { Cells } from "./details.js";
import { sampledCells } from "./terms.js";

/** A range of the given covariate must explain this share of a term's variance. Half of a plain slope explains 0.75. */
const SHARP = 0.85;
const MOST_CUTOFFS = 3;
export const MOST_BENDS = 3 * MOST_CUTOFFS;

/** The run of places whose values have the greatest sum, from its first place to the one after its last. */
function greatestRun(values: readonly number[]): { from: number; to: number; sum: number } {
  let best = { from: 0, to: 0, sum: 0 };
  for (let [from, to, sum] = [0, 1, 0]; to <= values.length; to++) {
    sum += values[to - 1];
    if (sum <= 0) [from, sum] = [to, 0];
    else if (sum > best.sum) best = { from, to, sum };
  }
  return best;
}

/** Places at which the given covariate is the same have no order, so each gets their mean. */
function pooledOverTies(values: readonly number[], given: readonly number[]): number[] {
  const pooled: number[] = [];
  for (let [from, to, sum] = [0, 1, 0]; to <= values.length; to++) {
    sum += values[to - 1];
    if (given[to] === given[from]) continue;
    while (pooled.length < to) pooled.push(sum / (to - from));
    [from, sum] = [to, 0];
  }
  return pooled;
}

/** The places at which the values step, if they are much the same within one run of places and outside it. */
function stepsOf(values: readonly number[], given: readonly number[]): number[] {
  const count = values.length;
  const mean = values.reduce((sum, value) => sum + value) / count;
  const squares = values.reduce((sum, value) => sum + (value - mean) ** 2, 0);
  const pooled = pooledOverTies(values, given);
  return [1, -1].flatMap((sign) => {
    const { from, to, sum } = greatestRun(pooled.map((value) => sign * (value - mean)));
    const explained = (sum * sum * count) / ((to - from) * (count - to + from));
    return squares > 0 && explained >= SHARP * squares ? [from, to].filter((place) => place > 0 && place < count) : [];
  });
}

/** Values of the given covariate: each cutoff of the tested terms, and one on either side. Empty if there is no cutoff. */
export function bendsAtCutoffs(given: Cells, tested: readonly Float64Array[]): number[] {
  const cells = sampledCells(given);
  const sampled = (values: Float64Array): number[] => cells.map((cell) => values[cell]);
  const ascending = sampled(given.values);
  const places = new Set(tested.flatMap((term) => stepsOf(sampled(term), ascending)));
  return [...places].slice(0, MOST_CUTOFFS).flatMap((place) => {
    const gap = Math.floor(Math.min(place, cells.length - 1 - place) / 2);
    return [place - gap, place, place + gap].map((each) => ascending[each]);
  });
}
