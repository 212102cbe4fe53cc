// K from each type to others. The points' first column holds their types, numbered from 0.
import { PairSum } from "../distances/pair-sum";
import { Points } from "../geometry/points";
import { Doubles, Ints, Scratch, tableSize } from "../memory";
import { nearestInt } from "../simd";
import { Statistic } from "../simulation";
import { CHUNK, cumulate, HEADER, PairList, PairSums, USUAL_SHIFT } from "./pair-list";
import { PAIRS_PER_SPILL, spill } from "./spill";

/** In place of the second type, or of both: the points of every type. @host */
export const ANY_TYPE = -1;

/** Counts and weights by the first point's type, then the second point's type, then the bin. */
@final
class TypeSums extends PairSums {
  /** A pair's word is (position << shift) + bin. Adding that position's offset turns it into type × places + bin. */
  offsets: Ints = Ints.allocate(0);
  typeCount: i32 = 0;
  /** The bins, and one for unused words. */
  places: i32 = 0;
  counts: Ints = Ints.allocate(0);
  weights: Doubles = Doubles.allocate(0);
  private unspilled: i32 = 0;

  clear(): void {
    this.counts.clear(this.typeCount * this.typeCount * this.places);
    this.weights.clear(this.typeCount * this.typeCount * this.places);
    this.unspilled = 0;
  }

  takePlain(chunks: Ints, length: i32, shift: i32): void {
    if (shift == USUAL_SHIFT) this.count<u8>(chunks, length, shift);
    else this.count<u32>(chunks, length, shift);
    if ((this.unspilled += length) < PAIRS_PER_SPILL) return;
    spill(this.counts, this.weights, this.typeCount, this.places);
    this.unspilled = 0;
  }

  /** Compiled twice, so that the usual shift is a constant. */
  private count<Bin>(chunks: Ints, length: i32, anyShift: i32): void {
    const shift = sizeof<Bin>() == 1 ? USUAL_SHIFT : anyShift;
    const offsets = this.offsets;
    const typeCount = this.typeCount;
    const all = this.counts;
    for (let at = 0; at < length; at += CHUNK) {
      const chunk = chunks.from(at);
      const counts = all.from(placeOf(chunk[0] << shift, offsets, shift) * typeCount);
      counts.increment(placeOf(chunk[1], offsets, shift));
      counts.increment(placeOf(chunk[2], offsets, shift));
      counts.increment(placeOf(chunk[3], offsets, shift));
      counts.increment(placeOf(chunk[4], offsets, shift));
      counts.increment(placeOf(chunk[5], offsets, shift));
      counts.increment(placeOf(chunk[6], offsets, shift));
      counts.increment(placeOf(chunk[7], offsets, shift));
    }
  }

  takeWeighted(records: Ints, length: i32, shift: i32): void {
    const offsets = this.offsets;
    for (let at = 0; at < length;) {
      const weights = this.weights.from(placeOf(records[at] << shift, offsets, shift) * this.typeCount);
      const end = at + HEADER + 2 * records[at + 1];
      for (at += HEADER; at < end; at += 2)
        weights.add(placeOf(records[at], offsets, shift), reinterpret<f32>(records[at + 1]));
    }
  }

  between(from: i32, to: i32, bin: i32): f64 {
    const forward = (from * this.typeCount + to) * this.places + bin;
    const backward = (to * this.typeCount + from) * this.places + bin;
    return this.weights[forward] + <f64>this.counts[forward] + <f64>this.counts[backward];
  }
}

function placeOf(word: i32, offsets: Ints, shift: i32): i32 {
  return word + offsets[word >>> shift];
}

@final
class CrossK extends PairSum {
  list!: PairList;
  sums: TypeSums = new TypeSums();
  /** Two types for each curve. */
  pairs: Ints = Ints.allocate(0);
  isSymmetric: bool = false;
  reverse: Doubles = Doubles.allocate(0);
  /** For each type and then for all, how many points have each limit, and how many there are. */
  leaving: Ints = Ints.allocate(0);
  totals: Ints = Ints.allocate(0);
  private offsetStorage: Scratch = new Scratch();

  arrange(points: Points): void {
    this.list.arrange(points);
    this.readTypes(points);
  }

  measurePart(points: Points, part: i32, parts: i32, values: Doubles): void {
    const list = this.list;
    const sums = this.sums;
    const bins = list.radii.count;
    sums.clear();
    list.feed(sums, part, parts);
    for (let curve = 0; curve * bins < this.width; curve++, values = values.from(bins)) {
      const from = this.pairs[2 * curve];
      const to = this.pairs[2 * curve + 1];
      this.estimate(from, to, points.count, parts, values);
      if (!this.isSymmetric || to == ANY_TYPE || to == from) continue;
      this.estimate(to, from, points.count, parts, this.reverse);
      for (let k = 0; k < bins; k++) values[k] = 0.5 * (values[k] + this.reverse[k]);
    }
  }

  /** Gives the sums each position's type, and counts the types. */
  private readTypes(points: Points): void {
    const list = this.list;
    const count = list.search.pointCount;
    const realCount = points.count;
    const typeCount = this.sums.typeCount;
    const places = this.sums.places;
    const offsets = (this.sums.offsets = this.offsetStorage.ints(count + (count >> 2) + 1));
    const bytes = changetype<usize>(offsets.from(count));
    const column = points.column(0);
    // As bytes, the types stay in the cache while they are put in the search's order.
    for (let i = 0; i < realCount; i++) store<u8>(bytes + i, nearestInt(column[i]));
    const indices = list.indices;
    const limits = list.limits;
    const shift = list.shift;
    const leaving = this.leaving.clear((typeCount + 1) * places);
    for (let at = 0; at < count; at++) {
      const first = <i32>load<u8>(bytes + indices[at]) * places;
      if (count == realCount || list.search.indexAt(at) < realCount) leaving.increment(first + limits[at]);
      offsets[at] = first - (at << shift);
    }
    const totals = this.totals.clear(typeCount + 1);
    for (let type = 0; type < typeCount; type++) {
      for (let k = 0; k < places; k++) {
        totals[type] += leaving[type * places + k];
        leaving[typeCount * places + k] += leaving[type * places + k];
      }
      totals[typeCount] += totals[type];
    }
  }

  private estimate(from: i32, to: i32, all: i32, parts: i32, values: Doubles): void {
    const sums = this.sums;
    const list = this.list;
    const bins = list.radii.count;
    const others = to == ANY_TYPE ? all - 1 : this.totals[to] - i32(from == to);
    const own = from == ANY_TYPE ? sums.typeCount : from;
    values.clear(bins);
    for (let a = max(from, 0); a < (from == ANY_TYPE ? sums.typeCount : from + 1); a++)
      for (let b = max(to, 0); b < (to == ANY_TYPE ? sums.typeCount : to + 1); b++)
        for (let k = 0; k < bins; k++) values.add(k, sums.between(a, b, k));
    cumulate(
      list,
      values,
      this.leaving.from(own * (bins + 1)),
      this.totals[own],
      list.overlap.window.measure / <f64>others,
    );
    // A null pattern that has lost a rare type says nothing, and so gets the value of independence.
    if (others > 0 && this.totals[own] > 0) return;
    for (let k = 0; k < bins; k++) values[k] = list.overlap.window.ballMeasure(list.radii.values[k]) / <f64>parts;
  }
}

/** One curve after another. A symmetric one is the mean of both directions. @host */
export function createCrossK(
  list: PairList,
  typeCount: i32,
  pairs: Ints,
  pairCount: i32,
  isSymmetric: bool,
): Statistic {
  const bins = list.radii.count;
  const statistic = new CrossK(tableSize(pairCount, bins));
  const size = tableSize(typeCount * typeCount, bins + 1);
  statistic.list = list;
  statistic.pairs = pairs;
  statistic.isSymmetric = isSymmetric;
  statistic.reverse = Doubles.allocate(bins);
  statistic.leaving = Ints.allocate((typeCount + 1) * (bins + 1));
  statistic.totals = Ints.allocate(typeCount + 1);
  statistic.sums.typeCount = typeCount;
  statistic.sums.places = bins + 1;
  statistic.sums.counts = Ints.allocate(size);
  statistic.sums.weights = Doubles.allocate(size);
  return statistic;
}
