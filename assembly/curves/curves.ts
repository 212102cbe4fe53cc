import { Doubles } from "../memory";
import { add, high, laneSum, low, mul, splat, sub } from "../simd";

/** Curves at common radii, one to a row: the data's first, then the simulations'. */
@final
export class Curves {
  /** The leading columns in which every curve is finite. No other is looked at. */
  columns: i32;

  constructor(
    private values: Doubles,
    public count: i32,
    private stride: i32,
  ) {
    let columns = stride;
    for (let row = 0; row < count; row++) columns = finiteRun(values.from(row * stride), columns);
    this.columns = columns;
  }

  @inline row(index: i32): Doubles {
    return this.values.from(index * this.stride);
  }
}

/** How many of the first `count` values come before any that is NaN or infinite. */
function finiteRun(values: Doubles, count: i32): i32 {
  let k = 0;
  // A value less itself is 0 only if it is finite.
  for (; k + 4 <= count; k += 4) {
    if (v128.any_true(v128.or(sub(values.pair(k), values.pair(k)), sub(values.pair(k + 2), values.pair(k + 2))))) break;
  }
  while (k < count && isFinite(values[k])) k++;
  return k;
}

/** @host */
export function createCurves(values: Doubles, count: i32, stride: i32): Curves {
  return new Curves(values, count, stride);
}

/** @host */
export function definedColumns(curves: Curves): i32 {
  return curves.columns;
}

/** It includes the data, so that all curves stay exchangeable and tests exact. @host */
export function meanCurve(curves: Curves): Doubles {
  const mean = Doubles.zeros(curves.columns + 1);
  for (let row = 0; row < curves.count; row++) {
    const curve = curves.row(row);
    for (let k = 0; k < curves.columns; k += 2) mean.setPair(k, add(mean.pair(k), curve.pair(k)));
  }
  for (let k = 0; k < curves.columns; k++) mean[k] = mean[k] / <f64>curves.count;
  return mean;
}

/** Greatest deviations often tie, which would leave the test below its level. A trace of the integral orders them. */
const TIE_BREAK: f64 = 1e-8;

/** Each curve's greatest distance from `centre`. @host */
export function greatestDeviations(curves: Curves, centre: Doubles): Doubles {
  return deviations(curves, centre, true, 1.0);
}

/** The integral of each curve's squared distance from `centre`, for values that are `step` apart. @host */
export function integratedDeviations(curves: Curves, centre: Doubles, step: f64): Doubles {
  return deviations(curves, centre, false, step);
}

function deviations(curves: Curves, centre: Doubles, isGreatest: bool, step: f64): Doubles {
  const result = Doubles.allocate(curves.count);
  const last = curves.columns - 1;
  for (let row = 0; row < curves.count; row++) {
    const curve = curves.row(row);
    const odd = f64x2(curves.columns & 1 ? curve[last] - centre[last] : 0.0, 0.0);
    let sum = mul(odd, odd);
    let most = sum;
    for (let k = 0; k < last; k += 2) {
      const gap = sub(curve.pair(k), centre.pair(k));
      sum = add(sum, mul(gap, gap));
      most = f64x2.pmax(most, mul(gap, gap));
    }
    result[row] = isGreatest ? sqrt(max(low(most), high(most)) + TIE_BREAK * laneSum(sum)) : step * laneSum(sum);
  }
  return result;
}

/** The lower and then the upper bounds of the curves whose measure is at most `limit`. @host */
export function spanOfCurves(curves: Curves, measures: Doubles, limit: f64): Doubles {
  const columns = curves.columns;
  const bounds = Doubles.allocate(2 * columns);
  for (let k = 0; k < columns; k += 2) {
    let least = splat(Infinity);
    let most = splat(-Infinity);
    for (let row = 0; row < curves.count; row++) {
      if (measures[row] > limit) continue;
      least = f64x2.pmin(least, curves.row(row).pair(k));
      most = f64x2.pmax(most, curves.row(row).pair(k));
    }
    for (let lane = 0; lane < 2 && k + lane < columns; lane++) {
      bounds[k + lane] = lane == 0 ? low(least) : high(least);
      bounds[columns + k + lane] = lane == 0 ? low(most) : high(most);
    }
  }
  return bounds;
}

/**
 * The `rank`th least and then the `rank`th greatest value in each column, among the simulations in the first `count` rows.
 * @host
 */
export function pointwiseBounds(curves: Curves, count: i32, rank: i32): Doubles {
  const columns = curves.columns;
  const bounds = Doubles.allocate(2 * columns);
  // For two columns at a time, the least values so far in order, and likewise the greatest. An insertion passes a value
  // along the whole list, which needs no branch and does both lanes at once.
  const least = Doubles.allocate(2 * rank);
  const most = Doubles.allocate(2 * rank);
  const last = 2 * rank - 2;
  for (let k = 0; k < columns; k += 2) {
    for (let place = 0; place <= last; place += 2) {
      least.setPair(place, splat(Infinity));
      most.setPair(place, splat(Infinity));
    }
    for (let row = 1; row < count; row++) {
      const values = curves.row(row).pair(k);
      if (v128.any_true(f64x2.lt(values, least.pair(last)))) insertInOrder(least, last, values);
      if (v128.any_true(f64x2.lt(f64x2.neg(values), most.pair(last)))) insertInOrder(most, last, f64x2.neg(values));
    }
    for (let lane = 0; lane < 2 && k + lane < columns; lane++) {
      bounds[k + lane] = least[last + lane];
      bounds[columns + k + lane] = -most[last + lane];
    }
  }
  return bounds;
}

function insertInOrder(list: Doubles, last: i32, values: v128): void {
  for (let place = last; place > 0; place -= 2) {
    list.setPair(place, f64x2.pmin(list.pair(place), f64x2.pmax(list.pair(place - 2), values)));
  }
  list.setPair(0, f64x2.pmin(list.pair(0), values));
}

/** Each curve's mean squared distance from the mean curve, in pointwise standard deviations. @host */
export function standardisedDeviations(curves: Curves): Doubles {
  const mean = meanCurve(curves);
  const result = Doubles.zeros(curves.count);
  for (let k = 0; k < curves.columns; k++) {
    let total = 0.0;
    for (let row = 0; row < curves.count; row++)
      total += (curves.row(row)[k] - mean[k]) * (curves.row(row)[k] - mean[k]);
    if (total <= 1e-20 * mean[k] * mean[k]) continue;
    const scale = <f64>curves.count / (total * <f64>curves.columns);
    for (let row = 0; row < curves.count; row++)
      result.add(row, scale * (curves.row(row)[k] - mean[k]) * (curves.row(row)[k] - mean[k]));
  }
  return result;
}

/** Values whose mean is within this many standard deviations of 0 are too skewed to be drawn in at all. */
const NEAR_ZERO: f64 = 3.0;

/**
 * Draws each curve towards the mean one, by the root of its share. The curves change in place. Doing so lifts the
 * values that lie at 0, where a whole pattern's may lie too. With `isGentle` it is done less as 0 comes nearer. @host
 */
export function shrinkCurves(curves: Curves, shares: Doubles, isGentle: bool): void {
  const mean = meanCurve(curves);
  const spared = Doubles.zeros(curves.columns);
  for (let k = 0; isGentle && k < curves.columns; k++) {
    // The data are left out, or a clear departure would hide itself.
    let total = 0.0;
    let squares = 0.0;
    for (let row = 1; row < curves.count; row++) {
      const value = curves.row(row)[k];
      total += value;
      squares += value * value;
    }
    const relativeVariance = (<f64>(curves.count - 1) * squares) / (total * total) - 1.0;
    spared[k] = total > 0.0 ? min(1.0, NEAR_ZERO * NEAR_ZERO * relativeVariance) : 1.0;
  }
  for (let row = 0; row < curves.count; row++) {
    const curve = curves.row(row);
    const share = shares[row];
    for (let k = 0; k < curves.columns; k++) {
      if (spared[k] < 1.0) curve[k] = mean[k] + sqrt(share + (1.0 - share) * spared[k]) * (curve[k] - mean[k]);
    }
  }
}
