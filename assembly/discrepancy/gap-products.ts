// Weighted sums of |Δu| |Δv| over pairs, in O(n log n).
//
// Over all pairs, Σ f |Δu| |Δv| = Σⱼ uⱼ Σᵢ sign(Δu) sign(Δv) f Δv. If the weight f is a sum of products of something of
// point i and something of point j, the inner sum needs only signed totals over the four quadrants round j. A sweep
// along u keeps those in a prefix tree over the ranks of v, as integers, so that adding them loses nothing.
import { Doubles, Ints, Scratch } from "../memory";
import { add, low, mul, ROUNDING_SHIFT, splat } from "../simd";
import { SIBLING_MASKS } from "./dominance";
import { Kernel } from "./kernel";
import { Totals } from "./totals";

/** A point's record is four doubles: u, v, w, and the ranks of v and w as two integers. */
export const RECORD = 4;

export function ranksOf(record: Doubles): Ints {
  return changetype<Ints>(record.from(3));
}

/** The weight of a pair, from its third coordinates. */
export enum Weight {
  /** h(w) + h(w′), with the kernel's one-sided part h. */
  OneSided,
  /** w w′. */
  Product,
  /** |w − w′| for a pair with one rank of w below `middle` and one not, and else 0. */
  Across,
}

/** A node is two vectors: the totals of (1, v) and of (g, g v), where g is what the weight needs of w. */
const NODE: usize = 32;
/** The trees of more points than this outgrow the second-level cache. */
const CACHED_POINTS = 8192;
const AHEAD = 32;

@final
export class GapProducts {
  private treeStorage: Scratch = new Scratch();
  private signedStorage: Scratch = new Scratch();
  private totals: Totals = Totals.allocate(1);
  /** The totals over the points so far, for each of the two sides. */
  private passed: Doubles = Doubles.allocate(8);
  /** Never used, but without it the reads that fill it would be optimised away. */
  fetched: i32 = 0;

  constructor(private kernel: Kernel) {}

  /** `records` are in order of u, and their ranks of v run from 0 up to `count`. */
  sum(records: Doubles, count: i32, weight: Weight, middle: i32): f64 {
    if (count < 2) return 0.0;
    let nodes = 0;
    for (let last = count - 1; last > 0; last >>= 2) nodes += (last | 3) + 1;
    // Each side has a tree of its own, in which the other side's points look themselves up.
    const isAcross = weight == Weight.Across;
    const size = (isAcross ? 8 : 4) * nodes;
    const trees = changetype<usize>(this.treeStorage.doubles(size).clear(size));
    const signed = this.signedStorage.doubles(4 * count);
    const passed = this.passed.clear(8);
    const unit = <f64>((<i64>1) << min(50, 29 + clz(count)));
    const shift = splat(ROUNDING_SHIFT);
    for (let j = 0; j < count; j++) {
      const record = records.from(RECORD * j);
      if (count > CACHED_POINTS && j % AHEAD == 0)
        this.fetchLeaves(record, min(AHEAD, count - j), trees, isAcross ? NODE * <usize>nodes : 0);
      const side = i32(isAcross) & i32(ranksOf(record)[1] >= middle);
      const other = side ^ i32(isAcross);
      const plain = f64x2(unit, unit * record[1]);
      const first = i64x2.sub(add(plain, shift), shift);
      const second = i64x2.sub(add(mul(plain, splat(this.featureOf(record[2], weight))), shift), shift);
      // The signed total is 4 (left and below) − 2 (left) − 2 (below) + all. Its first half is known now.
      let lowerFirst = i64x2.splat(0);
      let lowerSecond = lowerFirst;
      let read = trees + NODE * <usize>(other * nodes);
      let written = trees + NODE * <usize>(side * nodes);
      for (let node = ranksOf(record)[0], last = count - 1; last > 0; last >>= 2, node >>= 2) {
        lowerFirst = i64x2.add(lowerFirst, v128.load(read + NODE * <usize>node));
        lowerSecond = i64x2.add(lowerSecond, v128.load(read + NODE * <usize>node, 16));
        const masks = SIBLING_MASKS + 48 - ((<usize>(node & 3)) << 4);
        const family = written + NODE * <usize>(node & ~3);
        addToNode(family + NODE, first, second, v128.load(masks));
        addToNode(family + 2 * NODE, first, second, v128.load(masks, 16));
        addToNode(family + 3 * NODE, first, second, v128.load(masks, 32));
        read += NODE * <usize>((last | 3) + 1);
        written += NODE * <usize>((last | 3) + 1);
      }
      signed.setPair(4 * j, i64x2.sub(i64x2.shl(lowerFirst, 1), passed.pair(4 * other)));
      signed.setPair(4 * j + 2, i64x2.sub(i64x2.shl(lowerSecond, 1), passed.pair(4 * other + 2)));
      addToNode(changetype<usize>(passed.from(4 * side)), first, second, i64x2.splat(-1));
    }

    for (let side = 0; side <= i32(isAcross); side++) pushDown(trees + NODE * <usize>(side * nodes), count - 1);
    this.totals.clear(1);
    for (let j = 0; j < count; j++) {
      const record = records.from(RECORD * j);
      const other = i32(isAcross) & i32(ranksOf(record)[1] < middle);
      const below = trees + NODE * <usize>(other * nodes + ranksOf(record)[0]);
      const first = i64x2.sub(signed.pair(4 * j), v128.load(below));
      const second = i64x2.sub(signed.pair(4 * j + 2), v128.load(below, 16));
      const ofOnes = gapsOf(i64x2.add(i64x2.shl(first, 1), passed.pair(4 * other)), record[1]);
      const ofFeatures = gapsOf(i64x2.add(i64x2.shl(second, 1), passed.pair(4 * other + 2)), record[1]);
      const w = record[2];
      let inner = w * ofFeatures;
      if (isAcross) inner = <f64>(1 - 2 * other) * (w * ofOnes - ofFeatures);
      if (weight == Weight.OneSided) inner = (this.featureOf(w, weight) + this.kernel.constant) * ofOnes + ofFeatures;
      this.totals.add(0, splat(record[0] * inner));
    }
    return low(this.totals.get(0)) / unit;
  }

  /** Reads the leaves that the next points will need. Here their cache misses overlap; in the sweep they would not. */
  private fetchLeaves(records: Doubles, count: i32, trees: usize, toSecond: usize): void {
    let words = 0;
    for (let j = 0; j < count; j++) {
      const family = trees + NODE * <usize>(ranksOf(records.from(RECORD * j))[0] & ~3);
      words |= load<i32>(family) | load<i32>(family, 64) | load<i32>(family, 124);
      words |= load<i32>(family + toSecond) | load<i32>(family + toSecond, 64) | load<i32>(family + toSecond, 124);
    }
    this.fetched = words;
  }

  /** It lies within ±1, as the kernel's constant is left out. */
  @inline private featureOf(w: f64, weight: Weight): f64 {
    const kernel = this.kernel;
    return weight == Weight.OneSided ? kernel.linear * w + kernel.folded * abs(w) + kernel.square * w * w : w;
  }
}

function addToNode(node: usize, first: v128, second: v128, mask: v128): void {
  v128.store(node, i64x2.add(v128.load(node), v128.and(first, mask)));
  v128.store(node, i64x2.add(v128.load(node, 16), v128.and(second, mask)), 16);
}

/** Adds their ancestors to a level's nodes, so that each leaf holds the totals of all lower ranks. */
function pushDown(level: usize, last: i32): void {
  if (last >> 2 == 0) return;
  const parents = level + NODE * <usize>((last | 3) + 1);
  pushDown(parents, last >> 2);
  for (let node = 0; node <= last; node++) {
    const parent = parents + NODE * <usize>(node >> 2);
    addToNode(level + NODE * <usize>node, v128.load(parent), v128.load(parent, 16), i64x2.splat(-1));
  }
}

/** Σ g Δv, from the totals of (g, g v). */
function gapsOf(totals: v128, v: f64): f64 {
  return v * <f64>i64x2.extract_lane(totals, 0) - <f64>i64x2.extract_lane(totals, 1);
}
