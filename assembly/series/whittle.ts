// The variance of counts at the longest wavelengths, from a spectrum fitted to the squares of cosine coefficients.
import { Doubles } from "../memory";
import { dot } from "../simd";

/** The spectra are a (1 + b shape(s ω)). These are the values of b, which rise threefold from ½. */
const STRENGTHS = 11;
const SHAPES = 2;
const PER_SCALE = SHAPES * STRENGTHS;
/** A flat spectrum has two parameters fewer, so it is preferred by this much in −2 log likelihood. */
const FLAT_BONUS: f64 = 3.0;
/**
 * A spectrum that rises above the noise in only m coefficients is poorly known, so its variance is raised by a share of
 * this over m², as Student's t widens a small sample's interval. It was set on Thomas clusters of a tenth of the side.
 */
const CAUTION: f64 = 60.0;
const FEWEST_INFORMED: f64 = 4.0;
const HEADER = 4;

/** The spectra of Gaussian clusters and of an exponential covariance. */
function shapeAt(shape: i32, u: f64): f64 {
  return shape == 0 ? Math.exp(-u * u) : 1.0 / ((1.0 + u * u) * sqrt(1.0 + u * u));
}

/** Coefficients are pooled in bands of like frequency: in twos among the lowest, and then by a tenth of their place. */
function bandEnd(start: i32, lowest: i32, count: i32): i32 {
  return start < lowest ? min(lowest, start + 2) : min(count, start + max(2, start / 10));
}

function bandsUpTo(end: i32, lowest: i32, count: i32): i32 {
  let bands = 0;
  for (let start = 0; start < end; start = bandEnd(start, lowest, count)) bands++;
  return bands;
}

/** A view of one block of numbers, which the host can keep between workspaces. */
@final
export class Spectra {
  /** Coefficients in all, and those whose mean square is the estimate. */
  count: i32;
  lowest: i32;
  scales: i32;
  /** The −2 log likelihood, less a constant, and the variance, of the spectrum last fitted. */
  deviance: f64 = 0.0;
  variance: f64 = 0.0;
  private bands: i32;
  private lowBands: i32;
  private squares: Doubles;

  constructor(private block: Doubles) {
    const count = (this.count = <i32>block[1]);
    const lowest = (this.lowest = <i32>block[2]);
    this.scales = <i32>block[3];
    this.bands = bandsUpTo(count, lowest, count);
    this.lowBands = bandsUpTo(lowest, lowest, count);
    this.squares = Doubles.allocate(count);
  }

  /** One over a spectrum in each band, scaled to a geometric mean of 1, and then the spectrum at the longest wavelength. */
  @inline weightsOf(index: i32): Doubles {
    return this.block.from(HEADER + index * (this.bands + 1));
  }

  take(coefficients: Doubles): void {
    for (let band = 0, start = 0; start < this.count; band++) {
      const end = bandEnd(start, this.lowest, this.count);
      this.squares[band] = dot(coefficients.from(start), coefficients.from(start), end - start);
      start = end;
    }
  }

  /** The best of the spectra of one scale, counted from 1, or the flat spectrum for 0. */
  fitAt(scale: i32): void {
    let best = 0;
    let least = Infinity;
    // With the level a profiled out, Whittle's likelihood depends on this sum alone.
    for (let index = scale == 0 ? 0 : 1 + (scale - 1) * PER_SCALE; index <= scale * PER_SCALE; index++) {
      const sum = dot(this.weightsOf(index), this.squares, this.bands);
      if (sum < least) best = index;
      least = min(least, sum);
    }
    const weights = this.weightsOf(best);
    this.deviance = <f64>this.count * Math.log(max(least, f64.MIN_VALUE)) - (scale == 0 ? FLAT_BONUS : 0.0);
    this.variance = (dot(weights, this.squares, this.lowBands) * weights[this.bands]) / <f64>this.lowest;
  }

  bestVariance(): f64 {
    let least = Infinity;
    let variance = 0.0;
    for (let scale = 0; scale <= this.scales; scale++) {
      this.fitAt(scale);
      if (this.deviance < least) variance = this.variance;
      least = min(least, this.deviance);
    }
    return variance;
  }
}

/** `slowest` is the frequency at which the variance is wanted. The block's first number is its size. @host */
export function buildSpectra(
  frequencies: Doubles,
  count: i32,
  lowest: i32,
  slowest: f64,
  scales: Doubles,
  scaleCount: i32,
): Doubles {
  const bands = bandsUpTo(count, lowest, count);
  const size = HEADER + (1 + scaleCount * PER_SCALE) * (bands + 1);
  const block = Doubles.allocate(size);
  block.setPair(0, f64x2(<f64>size, <f64>count));
  block.setPair(2, f64x2(<f64>lowest, <f64>scaleCount));
  const spectra = new Spectra(block);
  for (let band = 0; band <= bands; band++) spectra.weightsOf(0)[band] = 1.0;
  for (let index = 0, strength = 0.0; index < scaleCount * PER_SCALE; index++) {
    strength = index % STRENGTHS == 0 ? 0.5 : 3.0 * strength;
    // At the widest scale, the exponential covariance's long tail would pass for far narrower clusters.
    const shape = index / PER_SCALE == scaleCount - 1 ? 0 : (index / STRENGTHS) % SHAPES;
    const scale = scales[index / PER_SCALE];
    const weights = spectra.weightsOf(1 + index);
    let logSum = 0.0;
    let informed = 0.0;
    for (let band = 0, start = 0; start < count; band++) {
      const end = bandEnd(start, lowest, count);
      weights[band] = 1.0 + strength * shapeAt(shape, 0.5 * scale * (frequencies[start] + frequencies[end - 1]));
      logSum += <f64>(end - start) * Math.log(weights[band]);
      informed += <f64>(end - start) * (1.0 - 1.0 / weights[band]) * (1.0 - 1.0 / weights[band]);
      start = end;
    }
    const mean = Math.exp(logSum / <f64>count);
    for (let band = 0; band < bands; band++) weights[band] = mean / weights[band];
    informed = max(informed, FEWEST_INFORMED);
    weights[bands] =
      ((1.0 + strength * shapeAt(shape, scale * slowest)) * (1.0 + CAUTION / (informed * informed))) / mean;
  }
  return block;
}
