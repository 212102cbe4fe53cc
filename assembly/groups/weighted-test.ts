// The weighted comparison of groups. Standardised residuals are permuted within blocks (Freedman and Lane 1983), and one
// order of the rows serves every curve and distance.
import { Doubles, Ints, tableSize } from "../memory";
import { fillPermutation } from "../random/shuffle";
import { Stream } from "../random/stream";
import { add, high, laneSum, low, mul, splat, sub } from "../simd";
import { Sampler } from "../simulation";
import { Layout } from "./layout";
import { Prepared, Preparer } from "./prepared";
import { PRIOR_RESIDUALS } from "./weighted-fit";

/**
 * Gives for each curve the mean of t² over the distances, for the contrast in which that is greatest. If the row is twice as
 * wide, each curve's greatest t² at any one distance follows.
 */
@final
export class WeightedTest extends Sampler {
  layout!: Layout;
  curves: i32 = 0;
  distances: i32 = 0;
  /** For each curve, a `Prepared` for every two distances. */
  prepared: Ints = Ints.allocate(0);
  /** For each curve and contrast, 1 over the number of distances at which it is tested. */
  perDistance: Doubles = Doubles.allocate(0);
  order: Ints = Ints.allocate(0);
  /** Two lanes for each row, each vector of the basis, each group, or each contrast. */
  signs: Doubles = Doubles.allocate(0);
  restored: Doubles = Doubles.allocate(0);
  residuals: Doubles = Doubles.allocate(0);
  along: Doubles = Doubles.allocate(0);
  squares: Doubles = Doubles.allocate(0);
  totals: Doubles = Doubles.allocate(0);

  draw(stream: Stream, values: Doubles): void {
    const layout = this.layout;
    const order = this.order;
    for (let block = 0, first = 0; block < layout.blocks; first = layout.blockEnds[block++]) {
      const end = layout.blockEnds[block];
      fillPermutation(stream, order.from(first), end - first);
      for (let i = first; i < end; i++) order[i] += first;
    }
    for (let i = 0; i < layout.rows; i++) this.signs.setPair(2 * i, splat(<f64>(2 * stream.below(2) - 1)));
    const contrasts = layout.contrasts;
    const halves = (this.distances + 1) >> 1;
    const totals = this.totals;
    for (let curve = 0; curve < this.curves; curve++) {
      let greatest = splat(0.0);
      for (let contrast = 0; contrast < contrasts; contrast++) totals.setPair(2 * contrast, splat(0.0));
      for (let half = 0; half < halves; half++) {
        const prepared = changetype<Prepared>(this.prepared[curve * halves + half]);
        if (!prepared.isAnyTested) continue;
        this.refit(prepared);
        for (let contrast = 0; contrast < contrasts; contrast++) {
          const estimate = this.estimate(prepared, contrast);
          const squared = f64x2.div(mul(estimate, estimate), this.variance(prepared, contrast));
          totals.setPair(2 * contrast, add(totals.pair(2 * contrast), squared));
          greatest = f64x2.pmax(greatest, squared);
        }
      }
      let statistic = 0.0;
      for (let contrast = 0; contrast < contrasts; contrast++)
        statistic = max(statistic, laneSum(totals.pair(2 * contrast)) * this.perDistance[curve * contrasts + contrast]);
      values[curve] = statistic;
      if (this.width > this.curves) values[this.curves + curve] = max(low(greatest), high(greatest));
    }
  }

  /** Leaves the permuted scores' coordinates in `along`, and each group's sum of squared residuals in `squares`. */
  refit(prepared: Prepared): void {
    const layout = this.layout;
    const rows = layout.rows;
    const residuals = this.residuals;
    const squares = this.squares;
    this.restoreMeans(prepared);
    this.permute(prepared);
    for (let block = 0, first = 0; block < layout.blocks; first = layout.blockEnds[block++])
      remove(residuals.from(2 * first), prepared.blockUnits.from(2 * first), layout.blockEnds[block] - first);
    for (let j = 0, rank = layout.greatestRank; j < rank; j++)
      this.along.setPair(2 * j, remove(residuals, prepared.basis.from(2 * j * rows), rows));
    for (let group = 0; group < layout.groups; group++) squares.setPair(2 * group, splat(PRIOR_RESIDUALS));
    for (let i = 0, groupOf = layout.groupOf; i < rows; i++) {
      const residual = residuals.pair(2 * i);
      const sum = squares.from(2 * groupOf[i]);
      sum.setPair(0, add(sum.pair(0), mul(residual, residual)));
    }
  }

  /**
   * A fitted mean takes its error from the heaviest rows, whose residuals then add up to nearly 0 while the light ones' do
   * not. Permuted, they would vary too little. Giving such an error back makes all rows alike, and changes no fit.
   */
  @inline private restoreMeans(prepared: Prepared): void {
    const layout = this.layout;
    const scores = prepared.scores;
    const units = prepared.blockUnits;
    const restored = this.restored;
    for (let block = 0, first = 0; block < layout.blocks; first = layout.blockEnds[block++]) {
      const end = layout.blockEnds[block];
      const error = laneDot(prepared.meanErrors.from(2 * first), this.signs.from(2 * first), end - first);
      for (let k = 2 * first; k < 2 * end; k += 2) restored.setPair(k, add(scores.pair(k), mul(error, units.pair(k))));
    }
  }

  @inline private permute(prepared: Prepared): void {
    const rows = this.layout.rows;
    const order = this.order;
    const scores = this.restored;
    const moves = prepared.moves;
    const residuals = this.residuals;
    if (prepared.allMove == 3) for (let i = 0; i < rows; i++) residuals.setPair(2 * i, scores.pair(2 * order[i]));
    else if (prepared.areLanesAlike)
      for (let i = 0; i < rows; i++) residuals.setPair(2 * i, scores.pair(2 * sourceOf(i, order, moves, 1)));
    else
      for (let i = 0; i < rows; i++)
        residuals.setPair(
          2 * i,
          f64x2(scores[2 * sourceOf(i, order, moves, 1)], scores[2 * sourceOf(i, order, moves, 2) + 1]),
        );
  }

  @inline estimate(prepared: Prepared, contrast: i32): v128 {
    const rank = this.layout.greatestRank;
    return laneDot(prepared.coordinates.from(2 * contrast * rank), this.along, rank);
  }

  @inline variance(prepared: Prepared, contrast: i32): v128 {
    const groups = this.layout.groups;
    return laneDot(prepared.shares.from(2 * contrast * groups), this.squares, groups);
  }
}

/** The next row along this one's cycle that can move. Leaving rows out of a uniform permutation's cycles leaves it uniform. */
function sourceOf(row: i32, order: Ints, moves: Ints, lane: i32): i32 {
  if ((moves[row] & lane) == 0) return row;
  do row = order[row];
  while ((moves[row] & lane) == 0);
  return row;
}

function laneDot(a: Doubles, b: Doubles, count: i32): v128 {
  let sum = splat(0.0);
  for (let k = 0; k < 2 * count; k += 2) sum = add(sum, mul(a.pair(k), b.pair(k)));
  return sum;
}

/** Takes away the part of a vector that lies along a unit one, in each lane, and returns its length. */
function remove(vector: Doubles, unit: Doubles, count: i32): v128 {
  const along = inline.always(laneDot(vector, unit, count));
  for (let k = 0; k < 2 * count; k += 2) vector.setPair(k, sub(vector.pair(k), mul(along, unit.pair(k))));
  return along;
}

/** `ratios` and `expected` are by curve, then distance, then row. @host */
export function createWeightedTest(
  layout: Layout,
  ratios: Doubles,
  expected: Doubles,
  curves: i32,
  distances: i32,
  givesGreatest: bool,
): WeightedTest {
  const test = new WeightedTest(givesGreatest ? 2 * curves : curves);
  const halves = (distances + 1) >> 1;
  const contrasts = layout.contrasts;
  test.layout = layout;
  test.curves = curves;
  test.distances = distances;
  test.prepared = Ints.allocate(tableSize(curves, halves));
  test.order = Ints.allocate(layout.rows);
  test.signs = Doubles.zeros(2 * layout.rows);
  test.restored = Doubles.allocate(2 * layout.rows);
  test.residuals = Doubles.allocate(2 * layout.rows);
  test.along = Doubles.allocate(2 * layout.greatestRank);
  test.squares = Doubles.allocate(2 * layout.groups);
  test.totals = Doubles.allocate(2 * contrasts);
  const counts = (test.perDistance = Doubles.zeros(tableSize(curves, contrasts)));
  const preparer = new Preparer(layout);
  for (let curve = 0; curve < curves; curve++) {
    for (let k = 0; k < distances; k += 2) {
      const first = (curve * distances + k) * layout.rows;
      const prepared = preparer.prepare(ratios.from(first), expected.from(first), min(2, distances - k));
      test.prepared[curve * halves + (k >> 1)] = changetype<i32>(prepared);
      for (let contrast = 0; contrast < contrasts; contrast++)
        counts.add(curve * contrasts + contrast, <f64>popcnt(prepared.isTested[contrast]));
    }
  }
  for (let k = 0; k < curves * contrasts; k++) counts[k] = 1.0 / max(1.0, counts[k]);
  return test;
}

/** Writes t for the groups as they are: by curve, then contrast, then distance, with NaN where it is not tested. @host */
export function observeWeighted(test: WeightedTest, scores: Doubles): void {
  const layout = test.layout;
  const distances = test.distances;
  for (let i = 0; i < layout.rows; i++) test.order[i] = i;
  for (let curve = 0, next = 0; curve < test.curves; curve++) {
    for (let k = 0; k < distances; k += 2) {
      const prepared = changetype<Prepared>(test.prepared[next++]);
      test.refit(prepared);
      for (let contrast = 0; contrast < layout.contrasts; contrast++) {
        const t = f64x2.div(test.estimate(prepared, contrast), f64x2.sqrt(test.variance(prepared, contrast)));
        const own = scores.from((curve * layout.contrasts + contrast) * distances + k);
        own[0] = prepared.isTested[contrast] & 1 ? low(t) : NaN;
        if (k + 1 < distances) own[1] = prepared.isTested[contrast] & 2 ? high(t) : NaN;
      }
    }
  }
}
