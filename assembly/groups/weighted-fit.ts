// Weighted least squares for the subjects' ratios of observed to expected pairs at one distance. Every vector here is
// whitened: each row's entry is multiplied by the root of its weight.
import { Doubles, tableSize } from "../memory";
import { addMultiple, dot, splat } from "../simd";
import { Layout } from "./layout";

/**
 * A group's variance starts from this many residuals of variance 1, so that a group of zeros does not seem exact. They only
 * ever raise it, since a small group that varies much would otherwise seem steadier than it is.
 */
export const PRIOR_RESIDUALS: f64 = 4.0;
/** A column that keeps less than this share of its squared length follows from the earlier ones. */
const DEPENDENT: f64 = 1e-14;
export const MOST_STEPS = 50;

@final
export class WeightedFit {
  /** The root of each row's weight. It is 0 for a row that expects no pairs. */
  roots: Doubles;
  /** The blocks' own unit vectors, which do not overlap and so share one array. */
  blockUnits: Doubles;
  /** `rank` orthonormal vectors that span the columns, less the blocks. */
  basis: Doubles;
  rank: i32 = 0;
  residuals: Doubles;
  /** The degrees of freedom of the residuals. */
  freedom: i32 = 0;
  /** τ², the variance between subjects. */
  between: f64 = 0.0;

  /** For each vector of the basis, how much of each tested column it holds. */
  private makeUp: Doubles;
  /** Combinations of the tested columns that the blocks and covariates already span. */
  private aliases: Doubles;
  private aliasCount: i32 = 0;
  private ratios: Doubles = Doubles.allocate(0);
  private precisions: Doubles = Doubles.allocate(0);

  constructor(public layout: Layout) {
    const columns = layout.covariates + layout.tested;
    this.roots = Doubles.allocate(layout.rows);
    this.blockUnits = Doubles.allocate(layout.rows);
    this.residuals = Doubles.allocate(layout.rows);
    this.basis = Doubles.allocate(tableSize(columns, layout.rows));
    this.makeUp = Doubles.allocate(tableSize(columns, layout.tested));
    this.aliases = Doubles.allocate(tableSize(layout.tested, layout.tested));
  }

  /** Fits the first `columns`, with the τ² at which the residuals' squares add up to their degrees of freedom (Paule and Mandel 1982). */
  solve(ratios: Doubles, precisions: Doubles, columns: i32): void {
    const rows = this.layout.rows;
    this.ratios = ratios;
    this.precisions = precisions;
    this.between = 0.0;
    for (let step = 0; ; step++) {
      this.weigh();
      this.project(columns);
      const squares = dot(this.residuals, this.residuals, rows);
      const excess = squares / <f64>this.freedom - 1.0;
      if (this.freedom <= 0 || excess < 1e-9 || step == MOST_STEPS) return;
      let slope = 0.0;
      for (let i = 0; i < rows; i++) slope += this.residuals[i] * this.residuals[i] * this.roots[i] * this.roots[i];
      // Newton's method on the reciprocal of the sum, which is nearly straight in τ².
      this.between += (excess * squares) / slope;
    }
  }

  private weigh(): void {
    const layout = this.layout;
    const roots = this.roots;
    this.freedom = 0;
    for (let block = 0, first = 0; block < layout.blocks; first = layout.blockEnds[block++]) {
      const end = layout.blockEnds[block];
      let total = 0.0;
      for (let i = first; i < end; i++) {
        const weight = this.precisions[i] / (this.between * this.precisions[i] + 1.0);
        roots[i] = sqrt(weight);
        total += weight;
        this.freedom += i32(weight > 0.0);
      }
      const scale = total > 0.0 ? 1.0 / sqrt(total) : 0.0;
      for (let i = first; i < end; i++) this.blockUnits[i] = roots[i] * scale;
      this.freedom -= i32(total > 0.0);
    }
  }

  /** Makes the basis of the first `columns` by Gram and Schmidt's method, and the residuals, at the present weights. */
  project(columns: i32): void {
    const layout = this.layout;
    const rows = layout.rows;
    const tested = layout.tested;
    this.rank = this.aliasCount = 0;
    for (let column = 0; column < columns; column++) {
      const vector = this.basis.from(this.rank * rows);
      const makeUp = this.makeUp.from(this.rank * tested).clear(tested);
      if (column >= layout.covariates) makeUp[column - layout.covariates] = 1.0;
      this.whiten(layout.columns.from(column * rows), vector);
      const before = dot(vector, vector, rows);
      this.removeBlocks(vector);
      for (let j = 0; j < this.rank; j++)
        addMultiple(makeUp, this.makeUp.from(j * tested), splat(-this.removeAlong(j, vector)), tested);
      const after = dot(vector, vector, rows);
      if (after > DEPENDENT * before) {
        const scale = 1.0 / sqrt(after);
        for (let i = 0; i < rows; i++) vector[i] = vector[i] * scale;
        for (let k = 0; k < tested; k++) makeUp[k] = makeUp[k] * scale;
        this.rank++;
      } else if (column >= layout.covariates) this.aliases.from(tested * this.aliasCount++).copy(makeUp, tested);
    }
    this.freedom -= this.rank;
    this.whiten(this.ratios, this.residuals);
    this.removeBlocks(this.residuals);
    for (let j = 0; j < this.rank; j++) this.removeAlong(j, this.residuals);
  }

  /** Extends a solved fit to all the columns, and keeps its weights. */
  includeTested(): void {
    this.freedom += this.rank;
    this.project(this.layout.covariates + this.layout.tested);
  }

  whiten(values: Doubles, target: Doubles): void {
    for (let i = 0; i < this.layout.rows; i++) target[i] = values[i] * this.roots[i];
  }

  private removeBlocks(vector: Doubles): void {
    const layout = this.layout;
    for (let block = 0, first = 0; block < layout.blocks; first = layout.blockEnds[block++]) {
      const size = layout.blockEnds[block] - first;
      const unit = this.blockUnits.from(first);
      addMultiple(vector.from(first), unit, splat(-dot(vector.from(first), unit, size)), size);
    }
  }

  /** Returns how much was removed. */
  private removeAlong(j: i32, vector: Doubles): f64 {
    const rows = this.layout.rows;
    const along = dot(vector, this.basis.from(j * rows), rows);
    addMultiple(vector, this.basis.from(j * rows), splat(-along), rows);
    return along;
  }

  /** 1 less the row's leverage: the variance of its residual. */
  spare(row: i32): f64 {
    let left = f64(this.roots[row] > 0.0) - this.blockUnits[row] * this.blockUnits[row];
    for (let j = 0, at = row; j < this.rank; j++, at += this.layout.rows) left -= this.basis[at] * this.basis[at];
    return left;
  }

  /** For each group, the degrees of freedom of its residuals. */
  groupFreedoms(freedoms: Doubles): void {
    const layout = this.layout;
    freedoms.clear(layout.groups);
    for (let i = 0; i < layout.rows; i++) freedoms.add(layout.groupOf[i], this.spare(i));
  }

  /** Writes a contrast's multiples of the tested columns' coefficients. */
  contrast(index: i32, multiples: Doubles): void {
    const layout = this.layout;
    multiples.clear(layout.tested);
    if (!layout.isNumeric) multiples[layout.compared[2 * index]] = -1.0;
    multiples[layout.isNumeric ? 0 : layout.compared[2 * index + 1]] = 1.0;
  }

  /**
   * The vector whose product with the data estimates that combination of coefficients, and its coordinates in the basis.
   * Returns false, and writes nothing, if the blocks and covariates leave the combination undetermined.
   */
  estimator(multiples: Doubles, coordinates: Doubles, vector: Doubles): bool {
    const rows = this.layout.rows;
    const tested = this.layout.tested;
    for (let k = 0; k < this.aliasCount; k++)
      if (abs(dot(multiples, this.aliases.from(k * tested), tested)) > 1e-6) return false;
    vector.clear(rows);
    for (let j = 0; j < this.rank; j++) {
      coordinates[j] = dot(multiples, this.makeUp.from(j * tested), tested);
      addMultiple(vector, this.basis.from(j * rows), splat(coordinates[j]), rows);
    }
    return true;
  }

  /** For each group, the sum over its rows of the two vectors' products. */
  groupProducts(a: Doubles, b: Doubles, sums: Doubles): void {
    const layout = this.layout;
    sums.clear(layout.groups);
    for (let i = 0; i < layout.rows; i++) sums.add(layout.groupOf[i], a[i] * b[i]);
  }
}
