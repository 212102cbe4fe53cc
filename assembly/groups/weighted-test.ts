// The weighted comparison of groups. Weighted residuals are permuted within blocks (Freedman and Lane 1983), and one
// order of the rows serves every curve and distance. Four distances go at once, in single precision.
import { Doubles, Ints, tableSize } from "../memory";
import { fillPermutation } from "../random/shuffle";
import { Stream } from "../random/stream";
import { multiplyAdd } from "../simd";
import { Sampler } from "../simulation";
import { Layout } from "./layout";
import { Prepared, Preparer } from "./prepared";
import { LANES, Quads } from "./quads";
import { TwoGroups } from "./two-groups";

/**
 * Gives for each curve the weighted mean of t² over the distances, for the contrast in which that is greatest. If the row is
 * twice as wide, each curve's greatest t² at any one distance follows.
 */
@final
export class WeightedTest extends Sampler {
  layout!: Layout;
  /** Whether each row keeps its own score, with a random sign, in place of another's. */
  isFlipping: bool = false;
  /** The quicker way to permute, if the design has one. */
  twoGroups: TwoGroups | null = null;
  curves: i32 = 0;
  distances: i32 = 0;
  /** For each curve, a `Prepared` for every four distances. */
  prepared: Ints = Ints.allocate(0);
  /** The weight of each distance in a mean. */
  emphasis: Quads = Quads.zeros(0);
  /** For each curve and contrast, 1 over the weight of the distances at which it is tested. */
  perWeight: Doubles = Doubles.allocate(0);
  order: Ints = Ints.allocate(0);
  /** For each row, where its run of one block and one group ends. */
  runEnds: Ints = Ints.allocate(0);
  signs: Quads = Quads.zeros(0);
  restored: Quads = Quads.zeros(0);
  permuted: Quads = Quads.zeros(0);
  /** The permuted scores' coordinates along each block, and along each vector of the basis. */
  alongBlocks: Quads = Quads.zeros(0);
  along: Quads = Quads.zeros(0);
  /** Each group's sum of squared residuals and variance, and each contrast's sum of t². */
  squares: Quads = Quads.zeros(0);
  variances: Quads = Quads.zeros(0);
  totals: Quads = Quads.zeros(0);

  draw(stream: Stream, values: Doubles): void {
    const layout = this.layout;
    const order = this.order;
    for (let block = 0, first = 0; block < layout.blocks; first = layout.blockEnds[block++]) {
      const end = layout.blockEnds[block];
      fillPermutation(stream, order.from(first), end - first);
      for (let i = first; i < end; i++) order[i] += first;
    }
    for (let i = 0; i < layout.rows; i++) this.signs[i] = f32x4.splat(select<f32>(1.0, -1.0, stream.below(2) == 1));
    const contrasts = layout.contrasts;
    const parts = partsOf(this.distances);
    const totals = this.totals;
    const twoGroups = this.twoGroups;
    if (twoGroups) twoGroups.deal(order);
    for (let curve = 0; curve < this.curves; curve++) {
      let greatest = f32x4.splat(0.0);
      for (let part = 0; part < parts; part++) {
        const prepared = changetype<Prepared>(this.prepared[curve * parts + part]);
        if (!prepared.isAnyTested) continue;
        if (twoGroups && prepared.doAllMove) {
          const squared = twoGroups.squaredT(prepared, curve * parts + part, this.signs);
          totals[0] = multiplyAdd(squared, this.emphasis[part], totals[0]);
          greatest = f32x4.pmax(greatest, squared);
          continue;
        }
        this.refit(prepared);
        for (let contrast = 0; contrast < contrasts; contrast++) {
          const estimate = this.estimate(prepared, contrast);
          const squared = f32x4.div(f32x4.mul(estimate, estimate), this.variance(prepared, contrast));
          totals[contrast] = multiplyAdd(squared, this.emphasis[part], totals[contrast]);
          greatest = f32x4.pmax(greatest, squared);
        }
      }
      let statistic = 0.0;
      for (let contrast = 0; contrast < contrasts; contrast++) {
        const mean = sumOfLanes(totals[contrast]) * this.perWeight[curve * contrasts + contrast];
        statistic = select(mean, statistic, mean > statistic);
        totals[contrast] = f32x4.splat(0.0);
      }
      values[curve] = statistic;
      if (this.width > this.curves) values[this.curves + curve] = greatestLane(greatest);
    }
  }

  /** Fills `along` and `variances`. The first vector of the basis is often the only one, and shares the blocks' passes. */
  refit(prepared: Prepared): void {
    const layout = this.layout;
    const rows = layout.rows;
    const permuted = this.permuted;
    const units = prepared.blockUnits;
    const basis = prepared.basis;
    let alongFirst = f32x4.splat(0.0);
    for (let block = 0, first = 0; block < layout.blocks; first = layout.blockEnds[block++]) {
      const end = layout.blockEnds[block];
      // A fitted mean takes its error from the heaviest rows, whose residuals then add up to nearly 0 while the light ones'
      // do not. Permuted, they would vary too little. Giving such an error back makes all rows alike, and changes no fit.
      const error = prepared.meanErrors.from(first).dot(this.signs.from(first), end - first);
      const isPlain = prepared.doAllMove && !this.isFlipping;
      if (this.isFlipping) this.flip(prepared, first, end);
      else if (!isPlain) this.permuteSome(prepared, error, first, end);
      let alongBlock = f32x4.splat(0.0);
      for (let i = first, order = this.order, scores = prepared.scores; i < end; i++) {
        const score = isPlain ? multiplyAdd(error, units[order[i]], scores[order[i]]) : permuted[i];
        permuted[i] = score;
        alongBlock = multiplyAdd(score, units[i], alongBlock);
        alongFirst = multiplyAdd(score, basis[i], alongFirst);
      }
      this.alongBlocks[block] = alongBlock;
    }
    this.along[0] = alongFirst;
    for (let j = 1, rank = layout.greatestRank; j < rank; j++) {
      const vector = basis.from(j * rows);
      const along = permuted.dot(vector, rows);
      this.along[j] = along;
      for (let i = 0; i < rows; i++) permuted[i] = f32x4.sub(permuted[i], f32x4.mul(along, vector[i]));
    }
    this.findVariances(prepared, alongFirst);
  }

  private flip(prepared: Prepared, first: i32, end: i32): void {
    const scores = prepared.scores;
    for (let i = first; i < end; i++)
      this.permuted[i] = v128.bitselect(f32x4.mul(scores[i], this.signs[i]), scores[i], prepared.moves[i]);
  }

  /** A row takes the score of the next along its cycle that can move. Leaving rows out of cycles leaves an order uniform. */
  private permuteSome(prepared: Prepared, error: v128, first: i32, end: i32): void {
    const order = this.order;
    const restored = this.restored;
    const moves = prepared.moves;
    for (let i = first; i < end; i++) restored[i] = multiplyAdd(error, prepared.blockUnits[i], prepared.scores[i]);
    for (let i = first; i < end; i++) {
      let score = restored[i];
      let waiting = moves[i];
      for (let source = order[i]; v128.any_true(waiting); source = order[source]) {
        score = v128.bitselect(restored[source], score, waiting);
        waiting = v128.andnot(waiting, moves[source]);
      }
      this.permuted[i] = score;
    }
  }

  @inline private findVariances(prepared: Prepared, alongFirst: v128): void {
    const layout = this.layout;
    const squares = this.squares;
    const permuted = this.permuted;
    const units = prepared.blockUnits;
    const basis = prepared.basis;
    for (let group = 0; group < layout.groups; group++) squares[group] = f32x4.splat(0.0);
    for (let block = 0, i = 0; block < layout.blocks; block++) {
      const alongBlock = this.alongBlocks[block];
      while (i < layout.blockEnds[block]) {
        const group = layout.groupOf[i];
        let sum = squares[group];
        for (const end = this.runEnds[i]; i < end; i++) {
          const residual = f32x4.sub(permuted[i], multiplyAdd(alongBlock, units[i], f32x4.mul(alongFirst, basis[i])));
          sum = multiplyAdd(residual, residual, sum);
        }
        squares[group] = sum;
      }
    }
    for (let group = 0; group < layout.groups; group++)
      this.variances[group] = prepared.varianceOf(group, squares[group]);
  }

  @inline estimate(prepared: Prepared, contrast: i32): v128 {
    const rank = this.layout.greatestRank;
    return prepared.coordinates.from(contrast * rank).dot(this.along, rank);
  }

  @inline variance(prepared: Prepared, contrast: i32): v128 {
    const groups = this.layout.groups;
    return prepared.shares.from(contrast * groups).dot(this.variances, groups);
  }
}

function partsOf(distances: i32): i32 {
  return (distances + LANES - 1) / LANES;
}

function sumOfLanes(lanes: v128): f64 {
  const halves = f32x4.add(lanes, v128.shuffle<f32>(lanes, lanes, 2, 3, 0, 1));
  return <f64>(f32x4.extract_lane(halves, 0) + f32x4.extract_lane(halves, 1));
}

function greatestLane(lanes: v128): f64 {
  const halves = f32x4.pmax(lanes, v128.shuffle<f32>(lanes, lanes, 2, 3, 0, 1));
  return <f64>max(f32x4.extract_lane(halves, 0), f32x4.extract_lane(halves, 1));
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

/** `ratios`, `precisions` and `expected` are by curve, then distance, then row. No emphasis is above 1. @host */
export function createWeightedTest(
  layout: Layout,
  ratios: Doubles,
  precisions: Doubles,
  expected: Doubles,
  curves: i32,
  emphasis: Doubles,
  distances: i32,
  givesGreatest: bool,
  isFlipping: bool,
): WeightedTest {
  const test = new WeightedTest(givesGreatest ? 2 * curves : curves);
  const parts = partsOf(distances);
  const contrasts = layout.contrasts;
  test.layout = layout;
  test.isFlipping = isFlipping;
  test.curves = curves;
  test.distances = distances;
  test.prepared = Ints.allocate(tableSize(curves, parts));
  test.emphasis = Quads.zeros(parts);
  for (let k = 0; k < distances; k++) test.emphasis.setLane(0, k, emphasis[k]);
  test.order = Ints.allocate(layout.rows);
  test.runEnds = runEndsOf(layout);
  test.signs = Quads.zeros(layout.rows);
  test.restored = Quads.zeros(layout.rows);
  test.permuted = Quads.zeros(layout.rows);
  test.alongBlocks = Quads.zeros(layout.blocks);
  test.along = Quads.zeros(layout.greatestRank);
  test.squares = Quads.zeros(layout.groups);
  test.variances = Quads.zeros(layout.groups);
  test.totals = Quads.zeros(contrasts);
  const weights = (test.perWeight = Doubles.zeros(tableSize(curves, contrasts)));
  const preparer = new Preparer(layout);
  for (let curve = 0; curve < curves; curve++) {
    for (let part = 0; part < parts; part++) {
      const first = (curve * distances + LANES * part) * layout.rows;
      const lanes = min(LANES, distances - LANES * part);
      const prepared = preparer.prepare(ratios.from(first), precisions.from(first), expected.from(first), lanes);
      test.prepared[curve * parts + part] = changetype<i32>(prepared);
      for (let contrast = 0; contrast < contrasts; contrast++)
        for (let lane = 0; lane < lanes; lane++)
          if (prepared.isTested(contrast, lane))
            weights.add(curve * contrasts + contrast, emphasis[LANES * part + lane]);
    }
  }
  for (let k = 0; k < curves * contrasts; k++) weights[k] = weights[k] > 0.0 ? 1.0 / weights[k] : 0.0;
  if (!isFlipping && TwoGroups.suits(layout)) test.twoGroups = new TwoGroups(layout, test.prepared, curves * parts);
  return test;
}

/** From a test that permutes, writes t for the groups as they are: by curve, then contrast, then distance, with NaN where it is not tested. @host */
export function observeWeighted(test: WeightedTest, scores: Doubles): void {
  const layout = test.layout;
  const distances = test.distances;
  const t = Quads.zeros(1);
  for (let i = 0; i < layout.rows; i++) test.order[i] = i;
  for (let curve = 0, next = 0; curve < test.curves; curve++) {
    for (let k = 0; k < distances; k += LANES) {
      const prepared = changetype<Prepared>(test.prepared[next++]);
      test.refit(prepared);
      for (let contrast = 0; contrast < layout.contrasts; contrast++) {
        t[0] = f32x4.div(test.estimate(prepared, contrast), f32x4.sqrt(test.variance(prepared, contrast)));
        const own = scores.from((curve * layout.contrasts + contrast) * distances + k);
        for (let lane = 0; lane < min(LANES, distances - k); lane++)
          own[lane] = prepared.isTested(contrast, lane) ? <f64>t.lane(0, lane) : NaN;
      }
    }
  }
}
