// All that a permutation leaves alone, at four neighbouring distances of one curve, each in a lane.
import { Doubles, Ints, tableSize } from "../memory";
import { dot } from "../simd";
import { Layout } from "./layout";
import { LANES, Quads } from "./quads";
import { PRIOR_RESIDUALS, WeightedFit } from "./weighted-fit";

/** Each group of a contrast must expect this many pairs, and have this many rows that can change places. */
const FEWEST_PAIRS: f64 = 5.0;
const FEWEST_ROWS: f64 = 2.0;
/** The residual of a row that expects fewer pairs is too skewed to stand for another's. */
const PAIRS_TO_MOVE: f64 = 1.0;
/** A row with less freedom than this is fitted exactly, and has no residual. */
const LEAST_SPARE: f64 = 1e-9;

@final
export class Prepared {
  /** For each row: its residual where the groups are alike, and its entry in its block's unit vector. */
  scores: Quads;
  blockUnits: Quads;
  /** With random signs, a block's entries add up to an error such as that of its mean. */
  meanErrors: Quads;
  /** `greatestRank` vectors, of which those beyond the rank are 0. */
  basis: Quads;
  /** For each contrast: its estimator in the basis, and what multiplies each group's variance in its own. */
  coordinates: Quads;
  shares: Quads;
  /** For each group, 1 over its degrees of freedom. */
  perFreedom: Quads;
  perFreedomWithPrior: Quads;
  /** For each row, all the bits of the lanes in which it can change places. */
  moves: Quads;
  doAllMove: bool = true;
  /** For each contrast, a bit for each lane in which it is tested. */
  testedLanes: Ints;
  isAnyTested: bool = false;

  constructor(layout: Layout) {
    const rows = layout.rows;
    const groups = layout.groups;
    const basisSize = tableSize(layout.greatestRank, rows);
    const coordinatesSize = tableSize(layout.contrasts, layout.greatestRank);
    // One block, in the order of use, since every permutation reads them all from a cache that only just holds them.
    let next = Quads.zeros(4 * rows + basisSize + 2 * groups + coordinatesSize + tableSize(layout.contrasts, groups));
    this.meanErrors = next;
    this.scores = next = next.from(rows);
    this.blockUnits = next = next.from(rows);
    this.basis = next = next.from(rows);
    this.perFreedom = next = next.from(basisSize);
    this.perFreedomWithPrior = next = next.from(groups);
    this.coordinates = next = next.from(groups);
    this.shares = next = next.from(coordinatesSize);
    this.moves = next.from(layout.contrasts * groups);
    this.testedLanes = Ints.allocate(layout.contrasts).clear(layout.contrasts);
    // A contrast that is not tested then comes to 0 over a positive variance.
    for (let k = 0; k < layout.contrasts * layout.groups; k++) this.shares[k] = f32x4.splat(1.0);
    for (let k = 0; k < layout.groups; k++) this.perFreedomWithPrior[k] = f32x4.splat(1.0);
  }

  /** From the sum of the group's squared residuals. */
  @inline varianceOf(group: i32, squares: v128): v128 {
    const withPrior = f32x4.add(squares, f32x4.splat(<f32>PRIOR_RESIDUALS));
    return f32x4.pmax(
      f32x4.mul(squares, this.perFreedom[group]),
      f32x4.mul(withPrior, this.perFreedomWithPrior[group]),
    );
  }

  isTested(contrast: i32, lane: i32): bool {
    return ((this.testedLanes[contrast] >> lane) & 1) == 1;
  }
}

function writeLane(target: Quads, lane: i32, values: Doubles, count: i32, scale: f64 = 1.0): void {
  for (let k = 0; k < count; k++) target.setLane(k, lane, scale * values[k]);
}

@final
export class Preparer {
  private fit: WeightedFit;
  private vector: Doubles;
  private multiples: Doubles;
  private coordinates: Doubles;
  /** For each group. */
  private freedoms: Doubles;
  private shares: Doubles;
  private pairs: Doubles;
  private movers: Doubles;

  constructor(private layout: Layout) {
    this.fit = new WeightedFit(layout);
    this.vector = Doubles.allocate(layout.rows);
    this.multiples = Doubles.allocate(layout.tested);
    this.coordinates = Doubles.allocate(layout.covariates + layout.tested);
    this.freedoms = Doubles.allocate(layout.groups);
    this.shares = Doubles.allocate(layout.groups);
    this.pairs = Doubles.allocate(layout.groups);
    this.movers = Doubles.allocate(layout.groups);
  }

  /** Each array holds the rows of `lanes` distances, one distance after the other. */
  prepare(ratios: Doubles, precisions: Doubles, expected: Doubles, lanes: i32): Prepared {
    const rows = this.layout.rows;
    const prepared = new Prepared(this.layout);
    for (let lane = 0; lane < lanes; lane++) {
      this.fit.solve(ratios.from(lane * rows), precisions.from(lane * rows), this.layout.covariates);
      this.standardise(prepared, lane, expected.from(lane * rows));
      this.describeContrasts(prepared, lane);
    }
    for (let i = 0; i < rows; i++) if (i32x4.bitmask(prepared.moves[i]) != (1 << lanes) - 1) prepared.doAllMove = false;
    return prepared;
  }

  private standardise(prepared: Prepared, lane: i32, expected: Doubles): void {
    const layout = this.layout;
    this.pairs.clear(layout.groups);
    this.movers.clear(layout.groups);
    for (let block = 0, first = 0; block < layout.blocks; first = layout.blockEnds[block++])
      this.scoreBlock(prepared, lane, expected, first, layout.blockEnds[block]);
    writeLane(prepared.blockUnits, lane, this.fit.blockUnits, layout.rows);
  }

  private scoreBlock(prepared: Prepared, lane: i32, expected: Doubles, first: i32, end: i32): void {
    const fit = this.fit;
    const units = fit.blockUnits;
    const groupOf = this.layout.groupOf;
    const moves = changetype<Ints>(prepared.moves);
    let present = 0;
    let candidates = 0;
    let unitSum = 0.0;
    for (let i = first; i < end; i++) {
      present += i32(units[i] > 0.0);
      candidates += i32(expected[i] >= PAIRS_TO_MOVE);
      unitSum += units[i];
    }
    let freedom = 0.0;
    for (let i = first; i < end; i++) {
      const spare = fit.spare(i);
      if (spare < LEAST_SPARE) continue;
      const inBlock = 1.0 - units[i] * units[i];
      // Two rows get equal and opposite scores, so that swapping them reverses the sign of their difference.
      const scale = (present == 2 ? 1.0 / unitSum : sqrt(inBlock)) / sqrt(spare);
      prepared.scores.setLane(i, lane, scale * fit.residuals[i]);
      this.pairs.add(groupOf[i], expected[i]);
      if (expected[i] < PAIRS_TO_MOVE || candidates < 2) continue;
      moves[LANES * i + lane] = -1;
      this.movers.add(groupOf[i], 1.0);
      freedom += inBlock;
    }
    for (let i = first; present > 2 && i < end; i++)
      if (moves[LANES * i + lane]) prepared.meanErrors.setLane(i, lane, prepared.scores.lane(i, lane) / sqrt(freedom));
  }

  private describeContrasts(prepared: Prepared, lane: i32): void {
    const layout = this.layout;
    const fit = this.fit;
    fit.includeTested();
    const rank = min(fit.rank, layout.greatestRank);
    writeLane(prepared.basis, lane, fit.basis, rank * layout.rows);
    fit.groupFreedoms(this.freedoms);
    for (let group = 0; group < layout.groups; group++) {
      prepared.perFreedom.setLane(group, lane, 1.0 / max(1.0, this.freedoms[group]));
      prepared.perFreedomWithPrior.setLane(group, lane, 1.0 / (this.freedoms[group] + PRIOR_RESIDUALS));
    }
    for (let contrast = 0; contrast < layout.contrasts; contrast++) {
      fit.contrast(contrast, this.multiples);
      if (fit.freedom < 1 || !this.hasEnough(contrast)) continue;
      if (!fit.estimator(this.multiples, this.coordinates, this.vector)) continue;
      fit.groupProducts(this.vector, this.vector, this.shares);
      // t does not depend on the estimator's length, which single precision might not hold.
      const scale = 1.0 / dot(this.vector, this.vector, layout.rows);
      writeLane(prepared.coordinates.from(contrast * layout.greatestRank), lane, this.coordinates, rank, sqrt(scale));
      writeLane(prepared.shares.from(contrast * layout.groups), lane, this.shares, layout.groups, scale);
      prepared.testedLanes[contrast] |= 1 << lane;
      prepared.isAnyTested = true;
    }
  }

  /** A number needs as much in all as two groups do. */
  private hasEnough(contrast: i32): bool {
    const layout = this.layout;
    if (layout.isNumeric) {
      let pairs = 0.0;
      let movers = 0.0;
      for (let group = 0; group < layout.groups; group++) {
        pairs += this.pairs[group];
        movers += this.movers[group];
      }
      return pairs >= 2.0 * FEWEST_PAIRS && movers >= 2.0 * FEWEST_ROWS;
    }
    const first = layout.compared[2 * contrast];
    const second = layout.compared[2 * contrast + 1];
    return (
      min(this.pairs[first], this.pairs[second]) >= FEWEST_PAIRS &&
      min(this.movers[first], this.movers[second]) >= FEWEST_ROWS
    );
  }
}
