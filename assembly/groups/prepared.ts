// All that a permutation leaves alone, at two neighbouring distances of one curve. Each v128 holds (distance k, k + 1).
import { Doubles, Ints, tableSize } from "../memory";
import { Layout } from "./layout";
import { WeightedFit } from "./weighted-fit";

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
  scores: Doubles;
  blockUnits: Doubles;
  /** With random signs, a block's entries add up to an error such as that of its mean. */
  meanErrors: Doubles;
  /** `greatestRank` vectors, of which those beyond the rank are 0. */
  basis: Doubles;
  /** For each contrast: its estimator in the basis, and what multiplies each group's sum of squares in its variance. */
  coordinates: Doubles;
  shares: Doubles;
  /** For each row, a bit for each lane: whether it can change places. */
  moves: Ints;
  /** The bits that all rows have, and whether every row has the same bit in both lanes. */
  allMove: i32 = 3;
  areLanesAlike: bool = true;
  /** For each contrast, a bit for each lane: whether it is tested. */
  isTested: Ints;
  isAnyTested: bool = false;

  constructor(layout: Layout) {
    const rows = layout.rows;
    this.scores = Doubles.zeros(2 * rows);
    this.blockUnits = Doubles.zeros(2 * rows);
    this.meanErrors = Doubles.zeros(2 * rows);
    this.basis = Doubles.zeros(tableSize(2 * layout.greatestRank, rows));
    this.coordinates = Doubles.zeros(tableSize(2 * layout.contrasts, layout.greatestRank));
    this.shares = Doubles.allocate(tableSize(2 * layout.contrasts, layout.groups));
    this.moves = Ints.allocate(rows).clear(rows);
    this.isTested = Ints.allocate(layout.contrasts).clear(layout.contrasts);
    // A contrast that is not tested then comes to 0 over a positive variance.
    for (let k = 0; k < 2 * layout.contrasts * layout.groups; k++) this.shares[k] = 1.0;
  }
}

function writeLane(target: Doubles, lane: i32, values: Doubles, count: i32): void {
  for (let k = 0; k < count; k++) target[2 * k + lane] = values[k];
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

  /** `ratios` and `expected` hold the rows of `lanes` distances, one distance after the other. */
  prepare(ratios: Doubles, expected: Doubles, lanes: i32): Prepared {
    const rows = this.layout.rows;
    const prepared = new Prepared(this.layout);
    for (let lane = 0; lane < lanes; lane++) {
      this.standardise(prepared, lane, ratios.from(lane * rows), expected.from(lane * rows));
      this.describeContrasts(prepared, lane);
    }
    for (let i = 0; i < rows; i++) {
      const moves = prepared.moves[i];
      prepared.allMove &= moves;
      if (moves == 1 || moves == 2) prepared.areLanesAlike = false;
    }
    return prepared;
  }

  private standardise(prepared: Prepared, lane: i32, ratios: Doubles, expected: Doubles): void {
    const layout = this.layout;
    const fit = this.fit;
    fit.solve(ratios, expected, layout.covariates);
    this.pairs.clear(layout.groups);
    this.movers.clear(layout.groups);
    for (let block = 0, first = 0; block < layout.blocks; first = layout.blockEnds[block++])
      this.scoreBlock(prepared, lane, expected, first, layout.blockEnds[block]);
    writeLane(prepared.blockUnits, lane, fit.blockUnits, layout.rows);
  }

  private scoreBlock(prepared: Prepared, lane: i32, expected: Doubles, first: i32, end: i32): void {
    const fit = this.fit;
    const units = fit.blockUnits;
    const groupOf = this.layout.groupOf;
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
      prepared.scores[2 * i + lane] = (fit.residuals[i] / sqrt(spare)) * (present == 2 ? 1.0 / unitSum : sqrt(inBlock));
      this.pairs.add(groupOf[i], expected[i]);
      if (expected[i] < PAIRS_TO_MOVE || candidates < 2) continue;
      prepared.moves[i] |= 1 << lane;
      this.movers.add(groupOf[i], 1.0);
      freedom += inBlock;
    }
    for (let i = first; present > 2 && i < end; i++)
      if (prepared.moves[i] & (1 << lane))
        prepared.meanErrors[2 * i + lane] = prepared.scores[2 * i + lane] / sqrt(freedom);
  }

  private describeContrasts(prepared: Prepared, lane: i32): void {
    const layout = this.layout;
    const fit = this.fit;
    fit.includeTested();
    const rank = min(fit.rank, layout.greatestRank);
    writeLane(prepared.basis, lane, fit.basis, rank * layout.rows);
    fit.groupFreedoms(this.freedoms);
    for (let contrast = 0; contrast < layout.contrasts; contrast++) {
      fit.contrast(contrast, this.multiples);
      if (fit.freedom < 1 || !this.hasEnough(contrast)) continue;
      if (!fit.estimator(this.multiples, this.coordinates, this.vector)) continue;
      fit.groupProducts(this.vector, this.vector, this.shares);
      for (let group = 0; group < layout.groups; group++) this.shares[group] /= this.freedoms[group];
      writeLane(prepared.coordinates.from(2 * contrast * layout.greatestRank), lane, this.coordinates, rank);
      writeLane(prepared.shares.from(2 * contrast * layout.groups), lane, this.shares, layout.groups);
      prepared.isTested[contrast] |= 1 << lane;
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
