// The groups' means and differences, with their variances. Unlike the test, these let the groups differ when τ² is found.
import { Doubles, tableSize } from "../memory";
import { dot } from "../simd";
import { Layout } from "./layout";
import { PRIOR_RESIDUALS, WeightedFit } from "./weighted-fit";

/** What a record begins with: τ². @host */
export const RECORD_HEAD = 1;
/** Then, for each mean and each contrast: its value, variance, degrees of freedom and covariance with its base. @host */
export const ESTIMATE_WIDTH = 4;

@final
class Estimator {
  private fit: WeightedFit;
  private data: Doubles;
  /** The vectors that estimate each group's mean, and then the mean of all. */
  private means: Doubles;
  private difference: Doubles;
  private multiples: Doubles;
  private coordinates: Doubles;
  /** For each group. */
  private weights: Doubles;
  private freedoms: Doubles;
  private variances: Doubles;
  private products: Doubles;

  constructor(private layout: Layout) {
    this.fit = new WeightedFit(layout);
    this.data = Doubles.allocate(layout.rows);
    this.means = Doubles.allocate(tableSize(layout.groups + 1, layout.rows));
    this.difference = Doubles.allocate(layout.rows);
    this.multiples = Doubles.allocate(layout.tested);
    this.coordinates = Doubles.allocate(layout.covariates + layout.tested);
    this.weights = Doubles.allocate(layout.groups);
    this.freedoms = Doubles.allocate(layout.groups);
    this.variances = Doubles.allocate(layout.groups);
    this.products = Doubles.allocate(layout.groups);
  }

  write(ratios: Doubles, precisions: Doubles, record: Doubles): void {
    const layout = this.layout;
    const fit = this.fit;
    const groups = layout.groups;
    fit.solve(ratios, precisions, layout.covariates + layout.tested);
    fit.whiten(ratios, this.data);
    fit.groupFreedoms(this.freedoms);
    fit.groupProducts(fit.residuals, fit.residuals, this.variances);
    for (let group = 0; group < groups; group++) {
      const freedom = max(1.0, this.freedoms[group]);
      const own = this.variances[group] / freedom;
      const withPrior = (this.variances[group] + PRIOR_RESIDUALS) / (this.freedoms[group] + PRIOR_RESIDUALS);
      this.variances[group] = max(own, withPrior);
      this.freedoms[group] = freedom;
    }
    record[0] = fit.between;
    this.findMeans();
    const estimates = record.from(RECORD_HEAD);
    for (let k = 0; k <= groups; k++) this.describe(this.mean(k), this.mean(k), estimates.from(ESTIMATE_WIDTH * k));
    for (let contrast = 0; contrast < layout.contrasts; contrast++) {
      const own = estimates.from(ESTIMATE_WIDTH * (groups + 1 + contrast));
      fit.contrast(contrast, this.multiples);
      if (!fit.estimator(this.multiples, this.coordinates, this.difference)) own.clear(ESTIMATE_WIDTH)[0] = NaN;
      else this.describe(this.difference, this.mean(layout.isNumeric ? groups : layout.compared[2 * contrast]), own);
    }
  }

  private mean(group: i32): Doubles {
    return this.means.from(group * this.layout.rows);
  }

  /** A group's mean is that at the blocks and covariates of all the subjects, where the design can tell it. */
  private findMeans(): void {
    const layout = this.layout;
    const roots = this.fit.roots;
    const total = dot(roots, roots, layout.rows);
    const overall = this.mean(layout.groups);
    for (let i = 0; i < layout.rows; i++) overall[i] = roots[i] / total;
    this.fit.groupProducts(roots, roots, this.weights);
    for (let group = 0; group < layout.groups; group++) {
      const own = this.mean(group);
      for (let k = 0; k < layout.tested; k++) this.multiples[k] = f64(k == group) - this.weights[k] / total;
      const isAdjusted = !layout.isNumeric && this.fit.estimator(this.multiples, this.coordinates, own);
      for (let i = 0; i < layout.rows; i++)
        own[i] = isAdjusted ? own[i] + overall[i] : (f64(layout.groupOf[i] == group) * roots[i]) / this.weights[group];
    }
  }

  private describe(vector: Doubles, base: Doubles, estimate: Doubles): void {
    const groups = this.layout.groups;
    const products = this.products;
    this.fit.groupProducts(vector, vector, products);
    const variance = dot(products, this.variances, groups);
    // Satterthwaite's degrees of freedom.
    let doubt = 0.0;
    for (let group = 0; group < groups; group++) {
      const part = products[group] * this.variances[group];
      doubt += (part * part) / this.freedoms[group];
    }
    estimate[0] = dot(vector, this.data, this.layout.rows);
    estimate[1] = variance;
    estimate[2] = min(<f64>this.fit.freedom, (variance * variance) / doubt);
    this.fit.groupProducts(vector, base, products);
    estimate[3] = dot(products, this.variances, groups);
  }
}

/**
 * Writes a record for each of `count` sets of rows: its head, each group's mean, the mean of all, and each contrast. A
 * contrast's base is its first group's mean, and a slope's the mean of all. What cannot be estimated is NaN.
 * @host
 */
export function estimateGroups(
  layout: Layout,
  ratios: Doubles,
  precisions: Doubles,
  count: i32,
  records: Doubles,
): void {
  const estimator = new Estimator(layout);
  const width = RECORD_HEAD + ESTIMATE_WIDTH * (layout.groups + 1 + layout.contrasts);
  for (let k = 0; k < count; k++)
    estimator.write(ratios.from(k * layout.rows), precisions.from(k * layout.rows), records.from(k * width));
}
