// Ripley's correction for radii up to half a rectangle's shorter side, where a circle meets at most one upright and one
// level edge. Weights are computed four at a time in single precision, to about 10⁻⁷; distances and bins stay exact.
// Every candidate is weighed, near or not, which is faster than picking out the pairs that need it.
import { Window } from "../geometry/window";
import { Doubles, Ints, Scratch } from "../memory";
import { lows, mul, multiplyAdd, splat, squaredLength, sub } from "../simd";
import { PairWeights } from "./pair-weights";
import { BATCH, PairSearch } from "./pairs";

/** acos q / √(1 − q) in powers of q, interpolated at Chebyshev nodes; then 1, the tie margin, ½, π / 4 and π. */
const CONSTANTS = memory.data<f32>([
  1.57079613, -0.214581989, 0.0887180903, -0.048644333, 0.0265977963, -0.0108796702, 0.002207656, 1.0, 4e-7, 0.5,
  0.785398163, 3.14159265,
]);

/** Each of a batch's five arrays of f32 takes this many bytes. A multiple of 4,096 would make them collide in the cache. */
const ARRAY = 8 * BATCH + 320;

function constant(index: usize): v128 {
  return v128.load32_splat(CONSTANTS + 4 * index);
}

/**
 * Replaces each distance to an edge by half the arc that lies beyond it. The stages are separate loops because in one
 * their latencies would add up.
 */
function toHalfArcs(clearances: usize, inverses: usize, end: usize): void {
  const c0 = constant(0);
  const c1 = constant(1);
  const c2 = constant(2);
  const c3 = constant(3);
  const c4 = constant(4);
  const c5 = constant(5);
  const c6 = constant(6);
  const one = constant(7);
  const margin = constant(8);
  for (; inverses < end; inverses += 16, clearances += 16) {
    const q = f32x4.mul(v128.load(clearances), v128.load(inverses));
    // A circle that only touches the edge must not be cut by rounding.
    const isCut = f32x4.gt(f32x4.sub(one, q), margin);
    const q2 = f32x4.mul(q, q);
    const upper = multiplyAdd(multiplyAdd(c6, q2, multiplyAdd(c5, q, c4)), q2, multiplyAdd(c3, q, c2));
    const arc = f32x4.mul(
      f32x4.sqrt(f32x4.pmax(margin, f32x4.sub(one, q))),
      multiplyAdd(upper, q2, multiplyAdd(c1, q, c0)),
    );
    v128.store(clearances, v128.and(arc, isCut));
  }
}

function isAnyWithinReach(clearances: usize, bytes: usize): bool {
  const one = constant(7);
  for (const end = clearances + bytes; clearances < end; clearances += 32) {
    if (i32x4.bitmask(f32x4.lt(f32x4.pmin(v128.load(clearances), v128.load(clearances, 16)), one)) != 0) return true;
  }
  return false;
}

/** Half the angle of a circle that is inside. Two arcs overlap once it holds the corner, beyond a quarter turn. */
function halfAngleInside(halfArcs: usize, half: v128, eighthTurn: v128, halfTurn: v128): v128 {
  const near = v128.load(halfArcs);
  const mean = f32x4.mul(half, f32x4.add(near, v128.load(halfArcs, ARRAY)));
  return f32x4.sub(halfTurn, f32x4.add(mean, f32x4.pmin(mean, eighthTurn)));
}

@final
export class RectangleIsotropicWeights extends PairWeights {
  window!: Window;
  private scale: v128 = splat(0.0);
  /** As f32, in units of the reach: each point's distance to the nearer edge, then each one's to the farther. */
  private clearances: usize = 0;
  private clearanceStorage: Scratch = new Scratch();
  /** The same two for each candidate's first point, then for its second, then one over its distance. */
  private batch: usize = changetype<usize>(Ints.allocate((5 * ARRAY) / 4));

  begin(pairs: PairSearch): void {
    super.begin(pairs);
    const count = pairs.pointCount;
    const window = this.window;
    this.scale = splat(1.0 / (this.radii.reach * this.radii.reach));
    const clearances = (this.clearances = changetype<usize>(this.clearanceStorage.ints(2 * count)));
    for (let i = 0; i < count; i++) {
      const toUpright = 0.5 * window.width - abs(pairs.x[i] - 0.5 * window.width);
      const toLevel = 0.5 * window.height - abs(pairs.y[i] - 0.5 * window.height);
      const isUpright = i32(toUpright < toLevel);
      store<f32>(clearances + 4 * <usize>(i + (1 - isUpright) * count), <f32>(toUpright / this.radii.reach));
      store<f32>(clearances + 4 * <usize>(i + isUpright * count), <f32>(toLevel / this.radii.reach));
    }
  }

  collect(pairs: PairSearch, i: i32, from: i32, to: i32): void {
    const ownX = pairs.x.twice(i);
    const ownY = pairs.y.twice(i);
    const toFarther: usize = 4 * <usize>pairs.pointCount;
    const ownNear = v128.load32_splat(this.clearances + 4 * <usize>i);
    const ownFar = v128.load32_splat(this.clearances + 4 * <usize>i + toFarther);
    let x = pairs.x.from(from);
    let y = pairs.y.from(from);
    let squared = pairs.squaredDistances.from(pairs.count);
    let other = this.clearances + 4 * <usize>from;
    let slot = this.batch + 4 * <usize>pairs.count;
    for (const end = slot + 4 * <usize>(to - from); slot < end; slot += 16, other += 16) {
      squared.setPair(0, squaredLength(sub(x.pair(0), ownX), sub(y.pair(0), ownY)));
      squared.setPair(2, squaredLength(sub(x.pair(2), ownX), sub(y.pair(2), ownY)));
      v128.store(slot, ownNear);
      v128.store(slot, ownFar, ARRAY);
      v128.store(slot, v128.load(other), 2 * ARRAY);
      v128.store(slot, v128.load(other + toFarther), 3 * ARRAY);
      x = x.from(4);
      y = y.from(4);
      squared = squared.from(4);
    }
    pairs.count += to - from;
  }

  protected weigh(pairs: PairSearch): void {
    const batch = this.batch;
    const end = batch + 4 * <usize>pairs.count;
    const inverses = batch + 4 * ARRAY;
    const inversesEnd = end + 4 * ARRAY;
    const scale = this.scale;
    const one = constant(7);
    let squared = pairs.squaredDistances;
    for (let slot = inverses; slot < inversesEnd; slot += 16, squared = squared.from(4)) {
      const first = f32x4.demote_f64x2_zero(mul(squared.pair(0), scale));
      v128.store(slot, f32x4.div(one, f32x4.sqrt(lows(first, f32x4.demote_f64x2_zero(mul(squared.pair(2), scale))))));
    }
    for (let array = batch; array < inverses; array += ARRAY) {
      if (isAnyWithinReach(array, end - batch)) toHalfArcs(array, inverses, inversesEnd);
      else memory.fill(array, 0, end - batch);
    }
    const half = constant(9);
    const eighthTurn = constant(10);
    const halfTurn = constant(11);
    for (let slot = batch; slot < end; slot += 16) {
      const a = inline.always(halfAngleInside(slot, half, eighthTurn, halfTurn));
      const b = inline.always(halfAngleInside(slot + 2 * ARRAY, half, eighthTurn, halfTurn));
      v128.store(slot, f32x4.div(f32x4.mul(halfTurn, f32x4.add(a, b)), f32x4.mul(a, b)));
    }
    addWeights(this.sums, this.bins, batch, pairs.count);
  }
}

function addWeights(sums: Doubles, bins: Ints, weights: usize, count: i32): void {
  const end = weights + 4 * <usize>count;
  for (; weights + 12 < end; weights += 16, bins = bins.from(4)) {
    sums.add(bins[0], load<f32>(weights));
    sums.add(bins[1], load<f32>(weights, 4));
    sums.add(bins[2], load<f32>(weights, 8));
    sums.add(bins[3], load<f32>(weights, 12));
  }
  for (; weights < end; weights += 4, bins = bins.from(1)) sums.add(bins[0], load<f32>(weights));
}
