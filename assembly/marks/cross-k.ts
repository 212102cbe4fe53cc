// K from each type to others. The points' first column holds their types, numbered from 0.
import { Points } from "../geometry/points";
import { Doubles, Ints, Scratch, tableSize } from "../memory";
import { Statistic } from "../simulation";
import { cumulate, HEADER, PairList, PairSums } from "./pair-list";

/** In place of a second type: the points of every type. @host */
export const ANY_TYPE = -1;

/** Counts and weights by the first point's type, then the bin, then the second point's type. */
@final
class TypeSums extends PairSums {
  /** A byte for each position. */
  types: usize = 0;
  typeCount: i32 = 0;
  bins: i32 = 0;
  counts: Ints = Ints.allocate(0);
  weights: Doubles = Doubles.allocate(0);

  take(records: Ints, length: i32, shift: i32): void {
    const types = this.types;
    const typeCount = this.typeCount;
    const mask = (1 << shift) - 1;
    for (let at = 0; at < length;) {
      const first = <i32>load<u8>(types + records[at]) * this.bins * typeCount;
      const counts = this.counts.from(first);
      const plainEnd = at + HEADER + records[at + 1];
      const end = plainEnd + 2 * records[at + 2];
      for (at += HEADER; at + 4 <= plainEnd; at += 4) {
        const words = v128.load(changetype<usize>(records.from(at)));
        const others = i32x4.add(i32x4.shr_u(words, shift), i32x4.splat(<i32>types));
        const rows = i32x4.mul(v128.and(words, i32x4.splat(mask)), i32x4.splat(typeCount));
        const a = i32x4.extract_lane(rows, 0) + <i32>load<u8>(i32x4.extract_lane(others, 0));
        const b = i32x4.extract_lane(rows, 1) + <i32>load<u8>(i32x4.extract_lane(others, 1));
        const c = i32x4.extract_lane(rows, 2) + <i32>load<u8>(i32x4.extract_lane(others, 2));
        const d = i32x4.extract_lane(rows, 3) + <i32>load<u8>(i32x4.extract_lane(others, 3));
        counts.increment(a);
        counts.increment(b);
        counts.increment(c);
        counts.increment(d);
      }
      for (; at < plainEnd; at++) {
        const word = records[at];
        counts.increment((word & mask) * typeCount + <i32>load<u8>(types + (word >>> shift)));
      }
      for (const weights = this.weights.from(first); at < end; at += 2) {
        const word = records[at];
        weights.add(
          (word & mask) * typeCount + <i32>load<u8>(types + (word >>> shift)),
          reinterpret<f32>(records[at + 1]),
        );
      }
    }
  }

  between(from: i32, to: i32, bin: i32): f64 {
    const forward = (from * this.bins + bin) * this.typeCount + to;
    return (
      this.weights[forward] +
      <f64>this.counts[forward] +
      <f64>this.counts[(to * this.bins + bin) * this.typeCount + from]
    );
  }
}

@final
class CrossK extends Statistic {
  list!: PairList;
  sums: TypeSums = new TypeSums();
  /** Two types for each curve. */
  pairs: Ints = Ints.allocate(0);
  isSymmetric: bool = false;
  reverse: Doubles = Doubles.allocate(0);
  /** For each type, how many points have each limit. */
  leaving: Ints = Ints.allocate(0);
  totals: Ints = Ints.allocate(0);
  private typeStorage: Scratch = new Scratch();

  measure(points: Points, values: Doubles): void {
    const list = this.list;
    const sums = this.sums;
    const bins = sums.bins;
    list.arrange(points);
    const count = list.search.pointCount;
    const types = (sums.types = changetype<usize>(this.typeStorage.ints((count >> 2) + 1)));
    const column = points.column(0);
    const leaving = this.leaving.clear(sums.typeCount * (bins + 1));
    const totals = this.totals.clear(sums.typeCount);
    for (let at = 0; at < count; at++) store<u8>(types + at, <i32>column[list.indices[at]]);
    for (let at = 0; at < count; at++) {
      if (count > points.count && list.search.indexAt(at) >= points.count) continue;
      leaving.increment(<i32>load<u8>(types + at) * (bins + 1) + list.limits[at]);
    }
    for (let type = 0; type < sums.typeCount; type++)
      for (let k = 0; k <= bins; k++) totals[type] += leaving[type * (bins + 1) + k];
    sums.counts.clear(sums.typeCount * bins * sums.typeCount);
    sums.weights.clear(sums.typeCount * bins * sums.typeCount);
    list.feed(sums);
    for (let curve = 0; curve * bins < this.width; curve++, values = values.from(bins)) {
      const from = this.pairs[2 * curve];
      const to = this.pairs[2 * curve + 1];
      this.estimate(from, to, points.count, values);
      if (!this.isSymmetric) continue;
      this.estimate(to, from, points.count, this.reverse);
      for (let k = 0; k < bins; k++) values[k] = 0.5 * (values[k] + this.reverse[k]);
    }
  }

  private estimate(from: i32, to: i32, all: i32, values: Doubles): void {
    const sums = this.sums;
    const list = this.list;
    const others = to == ANY_TYPE ? all - 1 : this.totals[to] - i32(from == to);
    for (let k = 0; k < sums.bins; k++) {
      values[k] = to == ANY_TYPE ? 0.0 : sums.between(from, to, k);
      for (let type = 0; to == ANY_TYPE && type < sums.typeCount; type++) values.add(k, sums.between(from, type, k));
    }
    cumulate(
      list,
      values,
      this.leaving.from(from * (sums.bins + 1)),
      this.totals[from],
      list.overlap.window.area / <f64>others,
    );
    // A null pattern that has lost a rare type says nothing, and so gets the value of independence.
    if (others > 0 && this.totals[from] > 0) return;
    for (let k = 0; k < sums.bins; k++) values[k] = Math.PI * list.radii.values[k] * list.radii.values[k];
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
  const size = tableSize(typeCount * typeCount, bins);
  statistic.list = list;
  statistic.pairs = pairs;
  statistic.isSymmetric = isSymmetric;
  statistic.reverse = Doubles.allocate(bins);
  statistic.leaving = Ints.allocate(typeCount * (bins + 1));
  statistic.totals = Ints.allocate(typeCount);
  statistic.sums.typeCount = typeCount;
  statistic.sums.bins = bins;
  statistic.sums.counts = Ints.allocate(size);
  statistic.sums.weights = Doubles.allocate(size);
  return statistic;
}
