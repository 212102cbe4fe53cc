// Pools the samples of each row. Clustered points vary from sample to sample far more than counting would make them, and
// the samples with the most pairs are not typical ones. Plain sums would then favour them, and only in rows that have several.
import { Doubles, Ints } from "../memory";
import { dot } from "../simd";

/** Where hardly any pairs are found, the next sample may yet have some. */
const LEAST_RATIO: f64 = 0.2;
const MOST_STEPS = 50;

@final
class Pool {
  private weights: Doubles;
  /** The weighted squares of the samples about their rows' means, their degrees of freedom, and how fast they fall with σ². */
  private squares: f64 = 0.0;
  private freedom: i32 = 0;
  private slope: f64 = 0.0;

  constructor(
    private rowEnds: Ints,
    private rows: i32,
    private perAreas: Doubles,
  ) {
    this.weights = Doubles.allocate(rowEnds[rows - 1]);
  }

  /** Finds σ², the variance between one row's samples of unit area, as `WeightedFit` finds τ². */
  solve(ratios: Doubles, expected: Doubles, means: Doubles, precisions: Doubles): void {
    const samples = this.rowEnds[this.rows - 1];
    let total = 0.0;
    for (let j = 0; j < samples; j++) total += expected[j];
    const meanRatio = total > 0.0 ? max(LEAST_RATIO, dot(ratios, expected, samples) / total) : 1.0;
    for (let step = 0, within = 0.0; ; step++) {
      for (let j = 0; j < samples; j++)
        this.weights[j] = expected[j] / (within * this.perAreas[j] * expected[j] + meanRatio);
      this.average(ratios, means, precisions);
      const excess = this.squares / <f64>this.freedom - 1.0;
      if (this.freedom == 0 || excess < 1e-9 || step == MOST_STEPS) return;
      within += (excess * this.squares) / this.slope;
    }
  }

  private average(ratios: Doubles, means: Doubles, precisions: Doubles): void {
    const weights = this.weights;
    const perAreas = this.perAreas;
    let squares = 0.0;
    let slope = 0.0;
    let freedom = 0;
    for (let row = 0, first = 0; row < this.rows; first = this.rowEnds[row++]) {
      const end = this.rowEnds[row];
      let precision = 0.0;
      let total = 0.0;
      for (let j = first; j < end; j++) {
        precision += weights[j];
        total += weights[j] * ratios[j];
        freedom += i32(weights[j] > 0.0);
      }
      const mean = precision > 0.0 ? total / precision : 0.0;
      for (let j = first; j < end; j++) {
        const square = weights[j] * (ratios[j] - mean) * (ratios[j] - mean);
        squares += square;
        slope += square * weights[j] * perAreas[j];
      }
      freedom -= i32(precision > 0.0);
      means[row] = mean;
      precisions[row] = precision;
    }
    this.squares = squares;
    this.slope = slope;
    this.freedom = freedom;
  }
}

/**
 * `ratios` and `expected` hold `count` sets of samples, each in order of their rows, and `perAreas` 1 over each sample's
 * area. Writes four tables by set and then row, end to end: the weighted mean ratio, 1 over its variance given the subject, and
 * the sums of the observed and of the expected pairs.
 * @host
 */
export function poolSamples(
  rowEnds: Ints,
  rows: i32,
  perAreas: Doubles,
  ratios: Doubles,
  expected: Doubles,
  count: i32,
  tables: Doubles,
): void {
  const pool = new Pool(rowEnds, rows, perAreas);
  const samples = rowEnds[rows - 1];
  const size = count * rows;
  for (let set = 0; set < count; set++) {
    const ownRatios = ratios.from(set * samples);
    const ownExpected = expected.from(set * samples);
    const own = tables.from(set * rows);
    pool.solve(ownRatios, ownExpected, own, own.from(size));
    for (let row = 0, j = 0; row < rows; row++) {
      let found = 0.0;
      let total = 0.0;
      for (; j < rowEnds[row]; j++) {
        found += ownRatios[j] * ownExpected[j];
        total += ownExpected[j];
      }
      own[2 * size + row] = found;
      own[3 * size + row] = total;
    }
  }
}
