// The commonest design, two groups and nothing else. Each group's fit is its own mean, so one pass over the rows gives t.
import { Ints } from "../memory";
import { multiplyAdd } from "../simd";
import { Layout } from "./layout";
import { Prepared } from "./prepared";
import { Quads } from "./quads";

@final
export class TwoGroups {
  /** The rows of the first group, and from `split` those of the second. */
  private members: Ints;
  private split: i32 = 0;
  /** In that order: the row whose score each one takes. */
  private sources: Ints;
  /** For each `Prepared` and group: 1 over the sum of its units' squares, and what its sum of scores adds to the estimate. */
  private factors: Quads;

  static suits(layout: Layout): bool {
    return layout.blocks == 1 && layout.groups == 2 && layout.covariates == 0 && !layout.isNumeric;
  }

  constructor(
    private layout: Layout,
    all: Ints,
    count: i32,
  ) {
    const rows = layout.rows;
    const members = (this.members = Ints.allocate(rows));
    this.sources = Ints.allocate(rows);
    this.factors = Quads.zeros(4 * count);
    for (let i = 0, last = rows; i < rows; i++) members[layout.groupOf[i] == 0 ? this.split++ : --last] = i;
    for (let k = 0; k < count; k++) this.findFactors(changetype<Prepared>(all[k]), this.factors.from(4 * k));
  }

  private findFactors(prepared: Prepared, factors: Quads): void {
    const units = prepared.blockUnits;
    for (let i = 0; i < this.layout.rows; i++) {
      const at = 2 * this.layout.groupOf[i];
      factors[at] = multiplyAdd(units[i], units[i], factors[at]);
      factors[at + 1] = multiplyAdd(units[i], prepared.basis[i], factors[at + 1]);
    }
    for (let at = 0; at < 4; at += 2) {
      // A lane past the last distance has no units.
      const isUsed = f32x4.gt(factors[at], f32x4.splat(0.0));
      factors[at] = v128.and(f32x4.div(f32x4.splat(1.0), factors[at]), isUsed);
      factors[at + 1] = f32x4.mul(f32x4.mul(factors[at + 1], factors[at]), prepared.coordinates[0]);
    }
  }

  deal(order: Ints): void {
    for (let place = 0; place < this.layout.rows; place++) this.sources[place] = order[this.members[place]];
  }

  /** For the `Prepared` at this index, all of whose rows move. */
  @inline squaredT(prepared: Prepared, index: i32, signs: Quads): v128 {
    const rows = this.layout.rows;
    const factors = this.factors.from(4 * index);
    const error = prepared.meanErrors.dot(signs, rows);
    const units = prepared.blockUnits;
    const scores = prepared.scores;
    const members = this.members;
    const sources = this.sources;
    let estimate = f32x4.splat(0.0);
    let variance = estimate;
    for (let group = 0, place = 0, end = this.split; group < 2; group++, end = rows) {
      let along = f32x4.splat(0.0);
      let squares = along;
      for (; place < end; place++) {
        const score = multiplyAdd(error, units[sources[place]], scores[sources[place]]);
        along = multiplyAdd(score, units[members[place]], along);
        squares = multiplyAdd(score, score, squares);
      }
      squares = f32x4.sub(squares, f32x4.mul(f32x4.mul(along, along), factors[2 * group]));
      estimate = multiplyAdd(along, factors[2 * group + 1], estimate);
      variance = multiplyAdd(prepared.varianceOf(group, squares), prepared.shares[group], variance);
    }
    return f32x4.div(f32x4.mul(estimate, estimate), variance);
  }
}
