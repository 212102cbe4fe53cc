// Pools the samples of each row. Clustered points vary from sample to sample far more than counting would make them, and
// the samples with the most pairs are not typical ones. Plain sums would then favour them, and only in rows that have several.
import { Doubles, Ints } from "../memory";
import { dot } from "../simd";
import { MOST_STEPS } from "./weighted-fit";

/** Where hardly any pairs are found, the next sample may yet have some. */
const LEAST_RATIO: f64 = 0.2;

@final
export class Pool {
  private weights: Doubles;
  /** The weighted squares of the samples about their rows' means, their degrees of freedom, and how fast they fall with σ². */
  private squares: f64 = 0.0;
  private freedom: i32 = 0;
  private slope: f64 = 0.0;

  constructor(
    public rowEnds: Ints,
    public rows: i32,
    private perAreas: Doubles,
  ) {
    this.weights = Doubles.allocate(rowEnds[rows - 1]);
  }

  get samples(): i32 {
    return this.rowEnds[this.rows - 1];
  }

  /** Finds σ², the variance between one row's samples of unit area, as `WeightedFit` finds τ². */
  solve(ratios: Doubles, expected: Doubles, means: Doubles, precisions: Doubles): void {
    const samples = this.samples;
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

/** The samples are in order of their rows, and `perAreas` is 1 over each one's area. @host */
export function createPool(rowEnds: Ints, rows: i32, perAreas: Doubles): Pool {
  return new Pool(rowEnds, rows, perAreas);
}

/** For each of `count` sets of samples, writes each row's weighted mean ratio, and 1 over its variance given the subject. @host */
export function weighSamples(
  pool: Pool,
  ratios: Doubles,
  expected: Doubles,
  count: i32,
  means: Doubles,
  precisions: Doubles,
): void {
  for (let set = 0; set < count; set++) {
    const given = set * pool.samples;
    pool.solve(ratios.from(given), expected.from(given), means.from(set * pool.rows), precisions.from(set * pool.rows));
  }
}

/** The same, for the plain sums of each row's observed and expected pairs. @host */
export function addUpSamples(
  pool: Pool,
  ratios: Doubles,
  expected: Doubles,
  count: i32,
  found: Doubles,
  totals: Doubles,
): void {
  found.clear(count * pool.rows);
  totals.clear(count * pool.rows);
  for (let set = 0, at = 0, j = 0; set < count; set++)
    for (let row = 0; row < pool.rows; row++, at++)
      for (const end = set * pool.samples + pool.rowEnds[row]; j < end; j++) {
        found.add(at, ratios[j] * expected[j]);
        totals.add(at, expected[j]);
      }
}
