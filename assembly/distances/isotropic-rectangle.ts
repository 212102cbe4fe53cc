// Ripley's correction for radii up to half a rectangle's shorter side, where a circle meets at most one upright and one
// level edge. Weights are computed four at a time in single precision, to about 10⁻⁷; distances and bins stay exact.
import { Window } from "../geometry/window";
import { Ints, Scratch } from "../memory";
import { high, highs, low, mul, multiplyAdd, narrowed, squaredLength, sub } from "../simd";
import { PairWeights } from "./pair-weights";
import { BATCH, PairSearch } from "./pairs";
import { nextUndecided } from "./radii";

/** acos q / √(1 − q) in powers of q, interpolated at Chebyshev nodes; then 1, the tie margin, ½, π / 4 and π. */
const CONSTANTS = memory.data<f32>([
  1.57079613, -0.214581989, 0.0887180903, -0.048644333, 0.0265977963, -0.0108796702, 0.002207656, 1.0, 4e-7, 0.5,
  0.785398163, 3.14159265,
]);

/** Each of a batch's arrays takes this many bytes. A multiple of 4,096 would make them collide in the cache. */
const ARRAY = 8 * BATCH + 320;
// The arrays: the first point's two clearances, the second's two, the distance as a share of the reach, and the points.
const SHARES = 4 * ARRAY;
const FIRSTS = 5 * ARRAY;
const SECONDS = 6 * ARRAY;

/** For each set of the four lanes, the bytes that a swizzle needs to move those lanes to the front. */
function packingTable(): usize {
  const table = Ints.allocate(64).clear(64);
  for (let set = 0; set < 16; set++) {
    for (let lane = 0, kept = 0; lane < 4; lane++) {
      if (set & (1 << lane)) table[4 * set + kept++] = 0x03020100 + lane * 0x04040404;
    }
  }
  return changetype<usize>(table);
}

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
    const arc = f32x4.mul(f32x4.sqrt(f32x4.sub(one, q)), multiplyAdd(upper, q2, multiplyAdd(c1, q, c0)));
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
  private packings: usize = packingTable();
  /** A little over 1, as single precision must not lose a pair at the reach. */
  private limit: v128 = f32x4.splat(1.000001);
  private four: v128 = i32x4.splat(4);
  private lanes: v128 = i32x4(0, 1, 2, 3);
  /** As f32, in units of the reach: each point's distance to the nearer edge, then each one's to the farther. */
  private clearances: usize = 0;
  private clearanceStorage: Scratch = new Scratch();
  private batch: usize = changetype<usize>(Ints.allocate((7 * ARRAY) / 4));

  begin(pairs: PairSearch): void {
    const count = pairs.pointCount;
    const window = this.window;
    const clearances = (this.clearances = changetype<usize>(this.clearanceStorage.ints(2 * count)));
    for (let i = 0; i < count; i++) {
      const toUpright = 0.5 * window.width - abs(pairs.x[i] - 0.5 * window.width);
      const toLevel = 0.5 * window.height - abs(pairs.y[i] - 0.5 * window.height);
      const isUpright = i32(toUpright < toLevel);
      store<f32>(clearances + 4 * <usize>(i + (1 - isUpright) * count), <f32>(toUpright / this.radii.reach));
      store<f32>(clearances + 4 * <usize>(i + isUpright * count), <f32>(toLevel / this.radii.reach));
    }
  }

  /** Packs the close pairs together, because weighing a far one costs more than dropping it. */
  collect(pairs: PairSearch, i: i32, from: i32, to: i32): void {
    const ownX = pairs.x.twice(i);
    const ownY = pairs.y.twice(i);
    const toFarther: usize = 4 * <usize>pairs.pointCount;
    const ownNear = v128.load32_splat(this.clearances + 4 * <usize>i);
    const ownFar = v128.load32_splat(this.clearances + 4 * <usize>i + toFarther);
    const own = i32x4.splat(i);
    const end = i32x4.splat(to);
    const scale = this.radii.scale;
    const limit = this.limit;
    const four = this.four;
    const packings = this.packings;
    let others = i32x4.add(i32x4.splat(from), this.lanes);
    let x = pairs.x.from(from);
    let y = pairs.y.from(from);
    let other = this.clearances + 4 * <usize>from;
    let slot = this.batch + 4 * <usize>pairs.count;
    for (const last = other + 4 * <usize>(to - from); other < last; other += 16) {
      const squares = narrowed(
        mul(squaredLength(sub(x.pair(0), ownX), sub(y.pair(0), ownY)), scale),
        mul(squaredLength(sub(x.pair(2), ownX), sub(y.pair(2), ownY)), scale),
      );
      const close = i32x4.bitmask(v128.and(f32x4.le(squares, limit), i32x4.lt_s(others, end)));
      const packing = v128.load(packings + 16 * <usize>close);
      v128.store(slot, ownNear);
      v128.store(slot, ownFar, ARRAY);
      v128.store(slot, i8x16.swizzle(v128.load(other), packing), 2 * ARRAY);
      v128.store(slot, i8x16.swizzle(v128.load(other + toFarther), packing), 3 * ARRAY);
      v128.store(slot, f32x4.sqrt(i8x16.swizzle(squares, packing)), SHARES);
      v128.store(slot, own, FIRSTS);
      v128.store(slot, i8x16.swizzle(others, packing), SECONDS);
      slot += 4 * <usize>popcnt(close);
      others = i32x4.add(others, four);
      x = x.from(4);
      y = y.from(4);
    }
    pairs.count = <i32>((slot - this.batch) >> 2);
  }

  visit(pairs: PairSearch): void {
    const batch = this.batch;
    const count = pairs.count;
    if (this.radii.guess<f32>(batch + SHARES, count, this.bins)) {
      for (let k = 0; (k = nextUndecided(this.bins, k, count)) < count; k++) {
        const i = load<i32>(batch + 4 * <usize>k, FIRSTS);
        const j = load<i32>(batch + 4 * <usize>k, SECONDS);
        const dx = pairs.x[j] - pairs.x[i];
        const dy = pairs.y[j] - pairs.y[i];
        this.bins[k] = this.radii.binOf(dx * dx + dy * dy, this.bins[k]);
      }
    }
    this.weigh(pairs);
  }

  protected weigh(pairs: PairSearch): void {
    const batch = this.batch;
    const bytes: usize = 4 * <usize>pairs.count;
    if (!isAnyWithinReach(batch, bytes) && !isAnyWithinReach(batch + 2 * ARRAY, bytes)) return this.countPairs(pairs);
    const inverses = batch + SHARES;
    const one = constant(7);
    for (let slot = inverses; slot < inverses + bytes; slot += 16) v128.store(slot, f32x4.div(one, v128.load(slot)));
    for (let array = batch; array < inverses; array += ARRAY) {
      if (isAnyWithinReach(array, bytes)) toHalfArcs(array, inverses, inverses + bytes);
      else memory.fill(array, 0, bytes);
    }
    this.addWeights(batch, this.paddedBins(pairs), batch + bytes);
  }

  private addWeights(slot: usize, bins: Ints, end: usize): void {
    const half = constant(9);
    const eighthTurn = constant(10);
    const halfTurn = constant(11);
    const first = this.sums;
    const second = first.from(this.apart);
    const third = second.from(this.apart);
    const fourth = third.from(this.apart);
    for (; slot < end; slot += 16, bins = bins.from(4)) {
      const a = inline.always(halfAngleInside(slot, half, eighthTurn, halfTurn));
      const b = inline.always(halfAngleInside(slot + 2 * ARRAY, half, eighthTurn, halfTurn));
      const weights = f32x4.div(f32x4.mul(halfTurn, f32x4.add(a, b)), f32x4.mul(a, b));
      const lower = f64x2.promote_low_f32x4(weights);
      const upper = f64x2.promote_low_f32x4(highs(weights, weights));
      first.add(bins[0], low(lower));
      second.add(bins[1], high(lower));
      third.add(bins[2], low(upper));
      fourth.add(bins[3], high(upper));
    }
  }
}
