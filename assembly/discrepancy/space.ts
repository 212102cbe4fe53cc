// The sum of the product kernel over all pairs in three dimensions, in O(n log² n).
//
// On each axis the kernel is a smooth part S, which is a sum of three products, less a multiple of the gap |Δ|. Multiplying
// out gives terms with no gap, which need only totals; with one, which need prefix sums; with two, which need a sweep; and
// one term with all three, for which the points are halved along w again and again.
import { Doubles, Ints, tableSize } from "../memory";
import { add, high, laneSum, low, mul, splat, sub } from "../simd";
import { Sorter } from "../sorting";
import { GapProducts, ranksOf, RECORD, Weight } from "./gap-products";
import { Kernel } from "./kernel";
import { Totals } from "./totals";

/** Up to this many points, going through all their pairs is faster than halving them. */
const LEAF = 256;

/** S(u, u′) = Σ own(u) partner(u′), over three terms: h(u) · 1, 1 · h(u′) and u · product u′. Writes each (own, partner). */
function writeTerms(kernel: Kernel, u: f64, terms: Doubles): void {
  const oneSided = kernel.oneSided(u);
  terms.setPair(0, f64x2(oneSided, 1.0));
  terms.setPair(2, f64x2(1.0, oneSided));
  terms.setPair(4, f64x2(u, kernel.product * u));
}

@final
class SpaceSum {
  private products: GapProducts;
  /** Three slots for each term of S(v) S(w). They are all summed in one pass, so that their additions overlap. */
  private totals: Totals = Totals.allocate(27);
  /** The terms of one point's u, v and w. */
  private factors: Doubles = Doubles.allocate(18);
  private terms: i32;
  private leaf: Doubles = Doubles.allocate(3 * (LEAF + 1));
  private childRanks: Ints;

  constructor(
    private kernel: Kernel,
    private count: i32,
  ) {
    this.products = new GapProducts(kernel);
    this.terms = kernel.product == 0.0 ? 2 : 3;
    this.childRanks = Ints.allocate(count);
  }

  total(rows: Doubles): f64 {
    const count = this.count;
    const distance = this.kernel.distance;
    const records = Doubles.allocate(tableSize(count, RECORD));
    const spare = Doubles.allocate(count * RECORD);
    const ranks = this.ranksOnAxes(rows, records, spare);
    const sum = Totals.allocate(1);
    for (let axis = 0; axis < 3; axis++) {
      for (let i = 0; i < count; i++) {
        const record = records.from(RECORD * ranks[3 * i + axis]);
        for (let k = 0; k < 3; k++) record[k] = rows[3 * i + ((axis + k) % 3)] - 0.5;
        for (let k = 0; k < 2; k++) ranksOf(record)[k] = ranks[3 * i + ((axis + k + 1) % 3)];
      }
      let twoGaps = this.products.sum(records, count, Weight.OneSided, 0);
      if (this.terms == 3) twoGaps += this.kernel.product * this.products.sum(records, count, Weight.Product, 0);
      sum.add(0, f64x2(2.0 * distance * distance * twoGaps, -2.0 * distance * this.oneGap(records)));
    }
    this.addNoGap(records, sum);
    sum.add(0, f64x2(-2.0 * distance * distance * distance * this.threeGaps(records, spare, count, 0), 0.0));
    return laneSum(sum.get(0));
  }

  private ranksOnAxes(rows: Doubles, unsorted: Doubles, sorted: Doubles): Ints {
    const count = this.count;
    const ranks = Ints.allocate(3 * count);
    const sorter = new Sorter();
    for (let axis = 0; axis < 3; axis++) {
      for (let i = 0; i < count; i++) unsorted.setPair(2 * i, f64x2(rows[3 * i + axis], <f64>i));
      sorter.sort(unsorted, sorted, count, 0.0, 1.0);
      for (let rank = 0; rank < count; rank++) ranks[3 * <i32>sorted[2 * rank + 1] + axis] = rank;
    }
    return ranks;
  }

  /** Adds ΣΣ S S S. */
  private addNoGap(records: Doubles, sum: Totals): void {
    const totals = this.totals;
    const terms = this.terms;
    totals.clear(27);
    for (let i = 0; i < this.count; i++) {
      const factors = this.factorsOf(records.from(RECORD * i));
      for (let a = 0, slot = 0; a < terms; a++) {
        for (let b = 0; b < terms; b++, slot += 3) {
          const both = mul(factors.pair(6 + 2 * a), factors.pair(12 + 2 * b));
          for (let c = 0; c < terms; c++) totals.add(slot + c, mul(both, factors.pair(2 * c)));
        }
      }
    }
    for (let slot = 0; slot < 27; slot++) sum.add(0, f64x2(low(totals.get(slot)) * high(totals.get(slot)), 0.0));
  }

  /** Σ S(v) S(w) |Δu| over pairs, as Σⱼ uⱼ (the weights to the left of j − those to the right). */
  private oneGap(records: Doubles): f64 {
    const totals = this.totals;
    const terms = this.terms;
    totals.clear(27);
    for (let j = 0; j < this.count; j++) {
      const record = records.from(RECORD * j);
      const factors = this.factorsOf(record);
      for (let a = 0, slot = 0; a < terms; a++) {
        for (let b = 0; b < terms; b++, slot += 3) {
          const both = mul(factors.pair(6 + 2 * a), factors.pair(12 + 2 * b));
          // A term's first slot holds Σ own and Σ u · partner so far.
          const moment = record[0] * high(both);
          totals.add(slot + 1, splat(moment * (2.0 * low(totals.get(slot)) + low(both))));
          totals.add(slot, f64x2(low(both), moment));
        }
      }
    }
    for (let slot = 0; slot < 27; slot += 3)
      totals.add(2, f64x2(low(totals.get(slot + 1)), -low(totals.get(slot)) * high(totals.get(slot))));
    return laneSum(totals.get(2));
  }

  @inline private factorsOf(record: Doubles): Doubles {
    const factors = this.factors;
    for (let axis = 0; axis < 3; axis++) writeTerms(this.kernel, record[axis], factors.from(6 * axis));
    return factors;
  }

  /** Σ |Δu| |Δv| |Δw| over the pairs of points whose ranks of w start at `first`. Both arrays are overwritten. */
  private threeGaps(records: Doubles, spare: Doubles, count: i32, first: i32): f64 {
    if (count <= LEAF) return this.allPairs(records, count);
    const half = count >> 1;
    const across = this.products.sum(records, count, Weight.Across, first + half);
    // Each half keeps its order along u, and its ranks of v close up.
    const childRanks = this.childRanks;
    for (let i = 0; i < count; i++) {
      const ranks = ranksOf(records.from(RECORD * i));
      childRanks[ranks[0]] = i32(ranks[1] >= first + half);
    }
    for (let rank = 0, upper = 0; rank < count; rank++) {
      const isUpper = childRanks[rank];
      childRanks[rank] = select(upper, rank - upper, isUpper);
      upper += isUpper;
    }
    for (let i = 0, upper = 0; i < count; i++) {
      const record = records.from(RECORD * i);
      const isUpper = i32(ranksOf(record)[1] >= first + half);
      const moved = spare.from(RECORD * select(half + upper, i - upper, isUpper));
      moved.setPair(0, record.pair(0));
      moved.setPair(2, record.pair(2));
      ranksOf(moved)[0] = childRanks[ranksOf(record)[0]];
      upper += isUpper;
    }
    const lower = this.threeGaps(spare, records, half, first);
    return across + (lower + this.threeGaps(spare.from(RECORD * half), records, count - half, first + half));
  }

  private allPairs(records: Doubles, count: i32): f64 {
    const u = this.leaf;
    const v = u.from(LEAF + 1);
    const w = v.from(LEAF + 1);
    let total = splat(0.0);
    for (let j = 0; j < count; j++) {
      const record = records.from(RECORD * j);
      u[j] = record[0];
      v[j] = record[1];
      w[j] = record[2];
      let sum = splat(0.0);
      // An odd point also meets itself, which adds 0.
      for (let i = 0; i < j; i += 2) {
        const area = mul(sub(record.twice(0), u.pair(i)), sub(record.twice(1), v.pair(i)));
        sum = add(sum, f64x2.abs(mul(area, sub(record.twice(2), w.pair(i)))));
      }
      total = add(total, sum);
    }
    return laneSum(total);
  }
}

/** The same as `summedPairs` in one part, for points in [0, 1]³. @host */
export function pairsInSpace(rows: Doubles, count: i32, kernel: Kernel): f64 {
  return new SpaceSum(kernel, count).total(rows);
}
