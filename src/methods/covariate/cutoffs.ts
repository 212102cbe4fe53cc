// A tested covariate may be a given one cut into ranges, as a verge is the distance to a road. It would then take up whatever
// the given one's curve misses near the cutoffs, so that curve gets more bends there.
import type { Surface } from "../../geometry/raster.js";
import type { Cells } from "./details.js";
import { sampledCells, type Term } from "./terms.js";

/** A range of the given covariate must explain this share of a term's variance. Half of a plain slope explains 0.75. */
const SHARP = 0.85;
export const MOST_CUTOFFS = 3;
/** Three bends, and the cells on either side of its edge. */
export const TERMS_OF_CUTOFF = 5;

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

type Grid = Pick<Surface, "values" | "columns" | "placing">;

/** The mean change in the given covariate across a cell of the coarser raster, where it passes `value`. */
function changeAcross({ values, columns, placing }: Grid, tested: Pick<Grid, "placing">, value: number): number {
  const [across, up] = [2, 3].map((axis) => Math.max(1, tested.placing[axis] / placing[axis]));
  let [sum, count] = [0, 0];
  const add = (own: number, other: number, cells: number): void => {
    if (!((own - value) * (other - value) < 0)) return;
    sum += cells * Math.abs(own - other);
    count++;
  };
  for (let cell = 0; cell < values.length; cell++) {
    if (cell % columns > 0) add(values[cell], values[cell - 1], across);
    if (cell >= columns) add(values[cell], values[cell - columns], up);
  }
  return sum / Math.max(1, count);
}

/** In values of the given covariate. */
export interface Cutoff {
  readonly at: number;
  /** The true edge may run through any cell whose value is nearer than this. */
  readonly blur: number;
  /** At the cutoff, and on either side. */
  readonly bends: readonly number[];
}

/** Where the tested terms step. `rasters` are the two covariates before they were put on cells. */
export function cutoffsOf(
  given: Cells,
  tested: readonly Float64Array[],
  rasters: { given: Grid; tested: Pick<Grid, "placing"> },
): Cutoff[] {
  const cells = sampledCells(given);
  const sampled = (values: Float64Array): number[] => cells.map((cell) => values[cell]);
  const ascending = sampled(given.values);
  const places = new Set(tested.flatMap((term) => stepsOf(sampled(term), ascending)));
  return [...places].slice(0, MOST_CUTOFFS).map((place) => {
    const at = (ascending[place - 1] + ascending[place]) / 2;
    const blur = changeAcross(rasters.given, rasters.tested, at);
    const below = Math.max(
      0,
      ascending.findLastIndex((value) => value <= at - blur),
    );
    const above = Math.min(cells.length - 1, ascending.findLastIndex((value) => value < at + blur) + 1);
    const gap = Math.floor(Math.min(below, cells.length - 1 - above) / 2);
    return { at, blur, bends: [ascending[below - gap], at, ascending[above + gap]] };
  });
}

/** Bends that lay close on both sides of a cutoff would let the curve take the step itself. */
export function mayBendAt(knot: number, { at, blur, bends: [below, , above] }: Cutoff): boolean {
  return knot < (at - blur + below) / 2 || knot > (at + blur + above) / 2;
}

export const isBlurred = (value: number, { at, blur }: Cutoff): boolean => Math.abs(value - at) < blur;

/**
 * Cells that the edge runs through hold a mixture of both sides' intensities. A curve that followed them would shrink the
 * step or reverse it, so they have these terms of their own, and no part in the curve or the step.
 */
export function termsOfEdge(cutoff: Cutoff): Term[] {
  return [true, false].map((isBelow) => (value) => Number(isBlurred(value, cutoff) && value < cutoff.at === isBelow));
}
