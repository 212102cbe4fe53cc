// K with each pair weighted by a function of two numbers, which are in the points' first column.
import { PairSum } from "../distances/pair-sum";
import { LastSeen, Points } from "../geometry/points";
import { Doubles, Ints, Scratch } from "../memory";
import { Statistic } from "../simulation";
import { CHUNK, cumulate, HEADER, PairList, PairSums } from "./pair-list";

export enum MarkWeight {
  /** The product of two marks, over their mean's square. */
  Product,
  /** Half their squared difference. */
  Variogram,
  /** One over the product of two intensities, with no other normalising. */
  Intensity,
}

@final
class MarkSums extends PairSums {
  /** By position. */
  marks: Doubles = Doubles.allocate(0);
  isProduct: bool = true;
  values: Doubles = Doubles.allocate(0);

  takePlain(chunks: Ints, length: i32, shift: i32): void {
    const marks = this.marks;
    const values = this.values;
    const isProduct = this.isProduct;
    const mask = (1 << shift) - 1;
    for (let at = 0; at < length; at += CHUNK) {
      const chunk = chunks.from(at);
      const own = marks[chunk[0]];
      for (let k = 1; k < CHUNK; k++)
        values.add(chunk[k] & mask, 2.0 * termOf(own, marks[chunk[k] >>> shift], isProduct));
    }
  }

  takeWeighted(records: Ints, length: i32, shift: i32): void {
    const marks = this.marks;
    const values = this.values;
    const isProduct = this.isProduct;
    const mask = (1 << shift) - 1;
    for (let at = 0; at < length;) {
      const own = marks[records[at]];
      const end = at + HEADER + 2 * records[at + 1];
      for (at += HEADER; at < end; at += 2)
        values.add(
          records[at] & mask,
          <f64>reinterpret<f32>(records[at + 1]) * termOf(own, marks[records[at] >>> shift], isProduct),
        );
    }
  }
}

function termOf(a: f64, b: f64, isProduct: bool): f64 {
  return isProduct ? a * b : 0.5 * (a - b) * (a - b);
}

@final
class MarkK extends PairSum {
  list!: PairList;
  weight: MarkWeight = MarkWeight.Product;
  leaving: Ints = Ints.allocate(0);
  private sums: MarkSums = new MarkSums();
  private sumStorage: Scratch = new Scratch();
  private markStorage: Scratch = new Scratch();
  private markTotal: f64 = 0.0;

  arrange(points: Points): void {
    const list = this.list;
    const sums = this.sums;
    list.arrange(points);
    const column = points.column(0);
    const marks = (sums.marks = this.markStorage.doubles(list.search.pointCount));
    const leaving = this.leaving.clear(this.width + 1);
    let total = 0.0;
    for (let at = 0; at < list.search.pointCount; at++) {
      const mark = column[list.indices[at]];
      marks[at] = this.weight == MarkWeight.Intensity ? 1.0 / mark : mark;
      if (list.search.indexAt(at) >= points.count) continue;
      leaving.increment(list.limits[at]);
      total += mark;
    }
    this.markTotal = total;
    sums.isProduct = this.weight != MarkWeight.Variogram;
  }

  measurePart(points: Points, part: i32, parts: i32, values: Doubles): void {
    const list = this.list;
    const sums = this.sums;
    const total = this.markTotal;
    sums.values = this.sumStorage.doubles(this.width + 1).clear(this.width + 1);
    list.feed(sums, part, parts);
    values.copy(sums.values, this.width);
    const count = <f64>points.count;
    const measure = list.overlap.window.measure;
    const unit = this.weight == MarkWeight.Product ? (total * total) / (count * count) : 1.0;
    cumulate(
      list,
      values,
      this.leaving,
      points.count,
      this.weight == MarkWeight.Intensity ? count / measure : measure / ((count - 1.0) * unit),
    );
  }
}

/** @host */
export function createMarkK(list: PairList, weight: MarkWeight): Statistic {
  const statistic = new MarkK(list.radii.count);
  statistic.list = list;
  statistic.weight = weight;
  statistic.leaving = Ints.allocate(list.radii.count + 1);
  return statistic;
}

/** A statistic of the marks over one of the locations alone. */
@final
class MarkRatio extends Statistic {
  marked!: Statistic;
  plain!: Statistic;
  divisors: Doubles = Doubles.allocate(0);
  fallback: f64 = 0.0;
  private lastSeen: LastSeen = new LastSeen();

  measure(points: Points, values: Doubles): void {
    this.marked.measure(points, values);
    if (this.lastSeen.changed(points)) this.plain.measure(points, this.divisors);
    for (let k = 0; k < this.width; k++)
      values[k] = this.divisors[k] == 0.0 ? this.fallback : values[k] / this.divisors[k];
  }
}

/** `fallback` is the value where there are no pairs. @host */
export function createMarkRatio(marked: Statistic, plain: Statistic, fallback: f64): Statistic {
  const statistic = new MarkRatio(marked.width);
  statistic.marked = marked;
  statistic.plain = plain;
  statistic.fallback = fallback;
  statistic.divisors = Doubles.allocate(marked.width + 1);
  return statistic;
}
