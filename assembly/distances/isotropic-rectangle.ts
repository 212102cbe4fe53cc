// Ripley's correction for radii up to half a rectangle's shorter side, where a circle meets at most one upright and one
// level edge. Weights are computed four at a time in single precision, to about 10⁻⁷; distances and bins stay exact.
import { Window } from "../geometry/window";
import { Ints, Scratch } from "../memory";
import { high, highs, low, mul, multiplyAdd, narrowed, squaredLength, sub } from "../simd";
import { PairWeights } from "./pair-weights";
import { BATCH, PairSearch } from "./pairs";
import { nextUndecided, Radii } from "./radii";

/** acos q / √(1 − q) in powers of q, interpolated at Chebyshev nodes; then 1, the tie margin, ½, π / 4 and π. */
const CONSTANTS = memory.data<f32>([
  1.57079613, -0.214581989, 0.0887180903, -0.048644333, 0.0265977963, -0.0108796702, 0.002207656, 1.0, 4e-7, 0.5,
  0.785398163, 3.14159265,
]);

/** Each of a batch's arrays takes this many bytes. A multiple of 4,096 would make them collide in the cache. */
const ARRAY = 8 * BATCH + 320;
// The arrays: the first point's clearances to the nearer and the farther edge, the second's, the distance as a share of the reach, and the points.
const SHARES = 4 * ARRAY;
const FIRSTS = 5 * ARRAY;
const SECONDS = 6 * ARRAY;
// Once the pairs have their bins, the last two arrays are free to list those at a corner.
const CORNER_INVERSES = FIRSTS;
const CORNER_SLOTS = SECONDS;

/** For each set of the four lanes, the bytes that a swizzle needs to move those lanes to the front. */
export function packingTable(): usize {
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

/** Adds the farther edge's half arcs to the nearer one's. Two arcs overlap once the circle holds the corner. */
function joinArcs(batch: usize, corners: usize, toNearer: usize): void {
  const half = constant(9);
  const eighthTurn = constant(10);
  for (let corner = batch; corner < corners; corner += 16) {
    const nearer = load<usize>(corner, CORNER_SLOTS) + toNearer;
    const mean = f32x4.mul(half, f32x4.add(v128.load(nearer), v128.load(corner + toNearer, ARRAY)));
    v128.store(nearer, f32x4.add(mean, f32x4.pmin(mean, eighthTurn)));
  }
}

/**
 * Inverts the shares. Few circles cross their farther edge, so the fours of pairs in which one does are listed, and
 * their farther clearances moved to the front. Returns where those end.
 */
function findCorners(batch: usize, end: usize): usize {
  const one = constant(7);
  let corner = batch;
  for (let slot = batch; slot < end; slot += 16) {
    const share = v128.load(slot, SHARES);
    const inverse = f32x4.div(one, share);
    const firstFar = v128.load(slot, ARRAY);
    const secondFar = v128.load(slot, 3 * ARRAY);
    v128.store(slot, inverse, SHARES);
    v128.store(corner, firstFar, ARRAY);
    v128.store(corner, secondFar, 3 * ARRAY);
    v128.store(corner, inverse, CORNER_INVERSES);
    store<usize>(corner, slot, CORNER_SLOTS);
    corner += 16 * usize(i32x4.bitmask(f32x4.lt(f32x4.pmin(firstFar, secondFar), share)) != 0);
  }
  return corner;
}

@final
export class RectangleIsotropicWeights extends PairWeights {
  private packings: usize = packingTable();
  /** A little over 1, as single precision must not lose a pair at the reach. */
  private limit: v128 = f32x4.splat(1.000001);
  /** The four positions, and a bit for each that is in use. As local values, V8 would recompute them in the loop. */
  private own: v128 = i32x4.splat(0);
  private present: i32 = 0;
  /** As f32, in units of the reach: each point's distance to the nearer edge, then each one's to the farther. */
  private clearances: usize = 0;
  private clearanceStorage: Scratch = new Scratch();
  private batch: usize = changetype<usize>(Ints.allocate((7 * ARRAY) / 4));
  /** With types: for each position, how far its type's sums lie from the first type's. */
  private offsets: Ints = Ints.allocate(0);
  private types: i32 = 0;

  constructor(
    radii: Radii,
    private window: Window,
  ) {
    super(radii);
    this.takesFours = true;
  }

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

  /** Keeps a row of sums for every two types, for which the caller has made room. So many rows need no copies. */
  sumByTypes(offsets: Ints, types: i32): void {
    this.offsets = offsets;
    this.types = types;
    this.apart = 0;
  }

  /** Packs the close pairs together, because weighing a far one costs more than dropping it. */
  collectFour(pairs: PairSearch, i: i32, size: i32, from: i32, to: i32): void {
    const x = pairs.x;
    const y = pairs.y;
    const firstX = x.pair(i);
    const firstY = y.pair(i);
    const lastX = x.pair(i + 2);
    const lastY = y.pair(i + 2);
    const toFarther: usize = 4 * <usize>pairs.pointCount;
    const clearances = this.clearances;
    const ownNear = v128.load(clearances + 4 * <usize>i);
    const ownFar = v128.load(clearances + 4 * <usize>i + toFarther);
    this.own = i32x4.add(i32x4.splat(i), i32x4(0, 1, 2, 3));
    this.present = (1 << size) - 1;
    const own = this.own;
    const scale = this.radii.scale;
    const limit = this.limit;
    const packings = this.packings;
    const present = this.present;
    // A bit for each of the four that comes before the candidate.
    let earlier = (1 << min(from - i, 4)) - 1;
    let slot = this.batch + 4 * <usize>pairs.count;
    for (let j = from; j < to; j++) {
      const otherX = x.twice(j);
      const otherY = y.twice(j);
      const squares = narrowed(
        mul(squaredLength(sub(otherX, firstX), sub(otherY, firstY)), scale),
        mul(squaredLength(sub(otherX, lastX), sub(otherY, lastY)), scale),
      );
      const close = i32x4.bitmask(f32x4.le(squares, limit)) & earlier & present;
      earlier |= earlier << 1;
      const packing = v128.load(packings + 16 * <usize>close);
      const other = clearances + 4 * <usize>j;
      v128.store(slot, i8x16.swizzle(ownNear, packing));
      v128.store(slot, i8x16.swizzle(ownFar, packing), ARRAY);
      v128.store(slot, v128.load32_splat(other), 2 * ARRAY);
      v128.store(slot, v128.load32_splat(other + toFarther), 3 * ARRAY);
      v128.store(slot, f32x4.sqrt(i8x16.swizzle(squares, packing)), SHARES);
      v128.store(slot, i8x16.swizzle(own, packing), FIRSTS);
      v128.store(slot, i32x4.splat(j), SECONDS);
      slot += 4 * <usize>popcnt(close);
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
    if (this.types > 0) this.moveToTypes(count);
    this.weigh(pairs);
  }

  private moveToTypes(count: i32): void {
    const bins = this.bins;
    const offsets = this.offsets;
    const types = this.types;
    const firsts = changetype<Ints>(this.batch + FIRSTS);
    const seconds = changetype<Ints>(this.batch + SECONDS);
    for (let k = 0; k < count; k++) bins[k] += offsets[firsts[k]] * types + offsets[seconds[k]];
  }

  protected weigh(pairs: PairSearch): void {
    const batch = this.batch;
    const bytes: usize = 4 * <usize>pairs.count;
    const isFirstCut = isAnyWithinReach(batch, bytes);
    if (!isFirstCut && !isAnyWithinReach(batch + 2 * ARRAY, bytes)) return this.countPairs(pairs);
    if (!isFirstCut) memory.fill(batch, 0, bytes);
    const corners = findCorners(batch, batch + bytes);
    for (let toNearer: usize = isFirstCut ? 0 : 2 * ARRAY; toNearer < <usize>SHARES; toNearer += 2 * ARRAY) {
      toHalfArcs(batch + toNearer, batch + SHARES, batch + SHARES + bytes);
      toHalfArcs(batch + toNearer + ARRAY, batch + CORNER_INVERSES, corners + CORNER_INVERSES);
      joinArcs(batch, corners, toNearer);
    }
    this.addWeights(batch, this.paddedBins(pairs), batch + bytes);
  }

  private addWeights(slot: usize, bins: Ints, end: usize): void {
    const halfTurn = constant(11);
    const first = this.sums;
    const second = first.from(this.apart);
    const third = second.from(this.apart);
    const fourth = third.from(this.apart);
    for (; slot < end; slot += 16, bins = bins.from(4)) {
      const a = f32x4.sub(halfTurn, v128.load(slot));
      const b = f32x4.sub(halfTurn, v128.load(slot, 2 * ARRAY));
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
