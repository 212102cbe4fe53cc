// The weighted comparison of groups. Weighted residuals are permuted within blocks (Freedman and Lane 1983), and one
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
 * Gives for each curve the weighted mean of t² over the distances, for the contrast in which that is greatest. If the row is twice as
 * wide, each curve's greatest t² at any one distance follows.
 */
@final
export class WeightedTest extends Sampler {
  layout!: Layout;
  curves: i32 = 0;
  distances: i32 = 0;
  /** For each curve, a `Prepared` for every two distances. */
  prepared: Ints = Ints.allocate(0);
  /** For each curve and contrast, 1 over the weight of the distances at which it is tested. */
  perDistance: Doubles = Doubles.allocate(0);
  /** The weight of each distance in a mean, and a 0 after the last. */
  emphasis: Doubles = Doubles.allocate(0);
  order: Ints = Ints.allocate(0);
  /** For each row, where its run ends. */
  runEnds: Ints = Ints.allocate(0);
  /** Two lanes for each row, block, vector of the basis, group or contrast. */
  signs: Doubles = Doubles.allocate(0);
  permuted: Doubles = Doubles.allocate(0);
  alongBlocks: Doubles = Doubles.allocate(0);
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
          totals.setPair(2 * contrast, add(totals.pair(2 * contrast), mul(squared, this.emphasis.pair(2 * half))));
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
    const rows = this.layout.rows;
    if (prepared.allMove == 3) this.permute<u8>(prepared);
    else this.permute<u32>(prepared);
    for (let j = 1, rank = this.layout.greatestRank; j < rank; j++)
      this.along.setPair(2 * j, remove(this.permuted, prepared.basis.from(2 * j * rows), rows));
    this.sumSquares(prepared);
  }

  /**
   * Also finds the coordinates along each block and along the first vector of the basis, which is often the only one.
   * It is compiled twice: with `u8` for when every row can move.
   */
  private permute<Kind>(prepared: Prepared): void {
    const layout = this.layout;
    const order = this.order;
    const permuted = this.permuted;
    const scores = prepared.scores;
    const units = prepared.blockUnits;
    const basis = prepared.basis;
    const moves = prepared.moves;
    const meanErrors = prepared.meanErrors;
    const signs = this.signs;
    let alongFirst = splat(0.0);
    for (let block = 0, first = 0; block < layout.blocks; first = layout.blockEnds[block++]) {
      const end = layout.blockEnds[block];
      // A fitted mean takes its error from the heaviest rows, whose residuals then add up to nearly 0 while the light ones'
      // do not. Permuted, they would vary too little. Giving such an error back makes all rows alike, and changes no fit.
      let error = splat(0.0);
      for (let k = 2 * first; k < 2 * end; k += 2) error = add(error, mul(meanErrors.pair(k), signs.pair(k)));
      let alongBlock = splat(0.0);
      for (let i = first; i < end; i++) {
        const source = 2 * (sizeof<Kind>() == 1 ? order[i] : inline.always(sourceOf(i, order, moves, 1)));
        let score = add(scores.pair(source), mul(error, units.pair(source)));
        if (sizeof<Kind>() > 1 && !prepared.areLanesAlike) {
          const other = 2 * inline.always(sourceOf(i, order, moves, 2)) + 1;
          score = f64x2.replace_lane(score, 1, scores[other] + high(error) * units[other]);
        }
        permuted.setPair(2 * i, score);
        alongBlock = add(alongBlock, mul(score, units.pair(2 * i)));
        alongFirst = add(alongFirst, mul(score, basis.pair(2 * i)));
      }
      this.alongBlocks.setPair(2 * block, alongBlock);
    }
    this.along.setPair(0, alongFirst);
  }

  /** A run of rows is of one block and one group. */
  @inline private sumSquares(prepared: Prepared): void {
    const layout = this.layout;
    const squares = this.squares;
    const permuted = this.permuted;
    const units = prepared.blockUnits;
    const basis = prepared.basis;
    const alongFirst = this.along.pair(0);
    for (let group = 0; group < layout.groups; group++) squares.setPair(2 * group, splat(PRIOR_RESIDUALS));
    for (let block = 0, i = 0; block < layout.blocks; block++) {
      const alongBlock = this.alongBlocks.pair(2 * block);
      while (i < layout.blockEnds[block]) {
        const own = squares.from(2 * layout.groupOf[i]);
        let sum = own.pair(0);
        for (const end = this.runEnds[i]; i < end; i++) {
          const fitted = add(mul(alongBlock, units.pair(2 * i)), mul(alongFirst, basis.pair(2 * i)));
          const residual = sub(permuted.pair(2 * i), fitted);
          sum = add(sum, mul(residual, residual));
        }
        own.setPair(0, sum);
      }
    }
  }

  @inline estimate(prepared: Prepared, contrast: i32): v128 {
    const rank = this.layout.greatestRank;
    const coordinates = prepared.coordinates.from(2 * contrast * rank);
    const along = this.along;
    return inline.always(laneDot(coordinates, along, rank));
  }

  @inline variance(prepared: Prepared, contrast: i32): v128 {
    const groups = this.layout.groups;
    const shares = prepared.shares.from(2 * contrast * groups);
    const squares = this.squares;
    return inline.always(laneDot(shares, squares, groups));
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

function runEndsOf(layout: Layout): Ints {
  const ends = Ints.allocate(layout.rows);
  for (let block = 0, first = 0; block < layout.blocks; first = layout.blockEnds[block++]) {
    const end = layout.blockEnds[block];
    for (let i = end - 1; i >= first; i--)
      ends[i] = i + 1 < end && layout.groupOf[i + 1] == layout.groupOf[i] ? ends[i + 1] : i + 1;
  }
  return ends;
}

/** `ratios` and `expected` are by curve, then distance, then row. @host */
export function createWeightedTest(
  layout: Layout,
  ratios: Doubles,
  expected: Doubles,
  curves: i32,
  emphasis: Doubles,
  distances: i32,
  givesGreatest: bool,
): WeightedTest {
  const test = new WeightedTest(givesGreatest ? 2 * curves : curves);
  const halves = (distances + 1) >> 1;
  const contrasts = layout.contrasts;
  test.layout = layout;
  test.curves = curves;
  test.emphasis = emphasis;
  test.distances = distances;
  test.prepared = Ints.allocate(tableSize(curves, halves));
  test.order = Ints.allocate(layout.rows);
  test.signs = Doubles.zeros(2 * layout.rows);
  test.permuted = Doubles.allocate(2 * layout.rows);
  test.alongBlocks = Doubles.allocate(2 * layout.blocks);
  test.runEnds = runEndsOf(layout);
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
      for (let contrast = 0; contrast < contrasts; contrast++) {
        const lanes = prepared.isTested[contrast];
        counts.add(curve * contrasts + contrast, f64(lanes & 1) * emphasis[k] + f64(lanes >> 1) * emphasis[k + 1]);
      }
    }
  }
  for (let k = 0; k < curves * contrasts; k++) counts[k] = counts[k] > 0.0 ? 1.0 / counts[k] : 0.0;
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
