// Finds the step to which one coordinate was rounded. A second, finer rounding may have blurred it a little.
import { Doubles, tableSize } from "../memory";
import { Sorter } from "../sorting";
import { valueRange } from "./inspection";

/** How far a value may lie from its place, as a share of the step. */
export const MOST_BLUR: f64 = 0.1;
/** The smallest gap between values may be this many steps. */
const MOST_DIVISIONS = 64;
/** The chance that continuous values pass for rounded ones. */
const FALSE_FIND: f64 = 1e-9;

/** The different values of one coordinate. */
@final
export class Axis {
  /** Of the gaps between them. */
  count: i32 = 0;
  span: f64 = 0.0;
  /** Every value, twice over, in ascending order. */
  sorted: Doubles;
  private gaps: Doubles;

  constructor(
    values: Doubles,
    count: i32,
    public noise: f64,
  ) {
    const range = valueRange(values, count);
    const records = Doubles.allocate(tableSize(2, count));
    const sorted = Doubles.allocate(2 * count);
    for (let i = 0; i < count; i++) records.setPair(2 * i, values.twice(i));
    new Sorter().sort(records, sorted, count, range[0], range[1]);
    this.span = range[1] - range[0];
    this.gaps = records;
    this.sorted = sorted;
    for (let i = 1, previous = range[0]; i < count; i++) {
      if (sorted[2 * i] - previous <= noise) continue;
      this.gaps[this.count++] = sorted[2 * i] - previous;
      previous = sorted[2 * i];
    }
  }

  /** Short gaps come first, since a rough step would miscount the long ones. */
  refined(step: f64): f64 {
    for (let longest = 1.5; longest * step < 3.0 * this.span; longest *= 3.0) {
      let length = 0.0;
      let steps = 0.0;
      for (let k = 0; k < this.count; k++) {
        if (this.gaps[k] > longest * step) continue;
        length += this.gaps[k];
        steps += nearest(this.gaps[k] / step);
      }
      if (steps > 0.0) step = length / steps;
    }
    return this.span > 0.5 * step ? this.span / nearest(this.span / step) : step;
  }

  /** The furthest that a value lies from a multiple of the step, as a share of it. */
  blur(step: f64): f64 {
    let most = this.noise / step;
    for (let k = 0, place = 0.0; k < this.count && most <= MOST_BLUR; k++) {
      place += this.gaps[k] / step;
      most = max(most, abs(place - nearest(place)));
    }
    return most;
  }

  smallestGap(): f64 {
    let smallest = this.span;
    for (let k = 0; k < this.count; k++) smallest = min(smallest, this.gaps[k]);
    return smallest;
  }

  longestStep(finest: f64): f64 {
    const smallest = this.smallestGap();
    for (let divisions = 1; divisions <= MOST_DIVISIONS && smallest >= finest * <f64>divisions; divisions++) {
      const step = this.refined(smallest / <f64>divisions);
      const blur = this.blur(step);
      if (blur > MOST_BLUR) continue;
      // The first and last values fix the step. Each of the others fits by chance with probability 2 blur.
      let chance = <f64>MOST_DIVISIONS;
      for (let k = 1; k < this.count && chance > FALSE_FIND; k++) chance *= 2.0 * blur;
      if (chance <= FALSE_FIND) return step;
    }
    return 0.0;
  }
}

/** Values closer than `noise` are equal. @host */
export function createAxis(values: Doubles, count: i32, noise: f64): Axis {
  return new Axis(values, count, noise);
}

/** The longest step, no shorter than `finest`, of which all differences are multiples; or 0. @host */
export function findStep(axis: Axis, finest: f64): f64 {
  return axis.longestStep(finest);
}

/** The exact step near a proposed one, or 0 if the values do not fit it. @host */
export function confirmStep(axis: Axis, proposed: f64): f64 {
  const step = axis.refined(proposed);
  if (abs(step - proposed) <= 0.01 * proposed && axis.blur(step) <= MOST_BLUR) return step;
  return axis.blur(proposed) <= MOST_BLUR ? proposed : 0.0;
}
