// How much a sum over the points varies, given the clustering that the residual counts show. Many spectra are weighed by
// their restricted likelihood, so that one which few waves fix is not taken as known.
import { Doubles } from "../memory";
import { addMultiple, dot, splat } from "../simd";
import { Waves } from "./waves";

/** The spectra are b (1 + a shape(rank / width)). The values of a and of the width rise in these steps. */
const STRENGTHS = 28;
const LEAST_STRENGTH: f64 = 0.25;
const STRENGTH_RATIO: f64 = 1.6;
const WIDTHS = 10;
/** The widest clusters that are looked for show in about this many waves. Wider ones cannot be told from a trend. */
const LEAST_WIDTH: f64 = 4.0;
const WIDTH_RATIO: f64 = 1.65;
const SHAPES = 3;
/** The flat spectrum comes first. */
const SPECTRA = 1 + SHAPES * WIDTHS * STRENGTHS;
/** The prior probability that the points do not cluster. */
const FLAT_SHARE: f64 = 0.25;
/** Of each width's prior to the last one's. Wide clusters are the hardest to see, and add most to a sum's variance. */
const NARROWER_PRIOR: f64 = 0.8;
/** Keeps a term that varies only within blocks from making the fit singular. */
const RIDGE: f64 = 1e-9;

/** Gaussian clusters in the plane and along a strip, and an exponential covariance. */
function shapeAt(shape: i32, u: f64): f64 {
  return shape == 2 ? 1.0 / ((1.0 + u) * sqrt(1.0 + u)) : Math.exp(shape == 0 ? -u : -u * u);
}

/** Replaces the lower triangle by its Cholesky factor. */
function factorise(matrix: Doubles, size: i32): void {
  for (let a = 0; a < size; a++) {
    const row = matrix.from(a * size);
    for (let b = 0; b < a; b++) row[b] = (row[b] - dot(row, matrix.from(b * size), b)) / matrix[b * size + b];
    row[a] = sqrt(max(1e-30, row[a] - dot(row, row, a)));
  }
}

@final
export class Noise {
  /** Each spectrum's posterior probability. */
  weights: Doubles = Doubles.allocate(SPECTRA);
  /** The logarithm of the residuals' probability over all the spectra, less a constant. */
  evidence: f64 = 0.0;
  /** Each spectrum's value in each band. Within blocks it is taken to stay at its last, which errs on the safe side. */
  private spectra: Doubles;

  constructor(
    public waves: Waves,
    private allowance: f64,
  ) {
    const bands = waves.bands;
    const spectra = (this.spectra = Doubles.allocate(SPECTRA * (bands + 1)));
    for (let band = 0; band <= bands; band++) {
      const rank = waves.ranks[min(band, bands - 1)];
      let spectrum = 0;
      spectra[band] = 1.0;
      for (let shape = 0; shape < SHAPES; shape++) {
        for (let w = 0, width = LEAST_WIDTH; w < WIDTHS; w++, width *= WIDTH_RATIO) {
          let excess = LEAST_STRENGTH * shapeAt(shape, rank / width);
          for (let s = 0; s < STRENGTHS; s++, excess *= STRENGTH_RATIO)
            spectra[++spectrum * (bands + 1) + band] = 1.0 + excess;
        }
      }
    }
  }

  @inline spectrumAt(index: i32): Doubles {
    return this.spectra.from(index * (this.waves.bands + 1));
  }

  /** `products` are of the fitted terms and then of the residuals. Scales the spectrum by its best b, and gives its deviance. */
  fit(spectrum: Doubles, products: Doubles, terms: i32, matrix: Doubles): f64 {
    const waves = this.waves;
    const size = terms + 1;
    let deviance = 0.0;
    matrix.clear(size * size);
    for (let band = 0; band < waves.bands; band++) {
      addMultiple(matrix, products.from(band * size * size), splat(1.0 / spectrum[band]), size * size);
      deviance += waves.sizes[band] * Math.log(spectrum[band]);
    }
    for (let a = 0; a < terms; a++) matrix.add(a * size + a, RIDGE / spectrum[0]);
    factorise(matrix, size);
    for (let a = 0; a < terms; a++) deviance += 2.0 * Math.log(matrix[a * size + a]);
    const squares = matrix[size * size - 1] * matrix[size * size - 1];
    const freedom = <f64>max(1, waves.count - terms);
    // Regular points vary less than random ones only over long distances, so they get no credit for it.
    const level = max(1.0, squares / freedom);
    for (let band = 0; band <= waves.bands; band++)
      spectrum[band] = 1.0 + this.allowance * (level * spectrum[band] - 1.0);
    return deviance + freedom * Math.log(level) + squares / level;
  }

  /** Writes the covariances of the sums of `size` functions under one spectrum. */
  covariances(index: i32, products: Doubles, size: i32, matrix: Doubles): void {
    matrix.clear(size * size);
    for (let band = 0; band <= this.waves.bands; band++)
      addMultiple(matrix, products.from(band * size * size), this.spectrumAt(index).twice(band), size * size);
  }
}

function priorOf(index: i32): f64 {
  if (index == 0) return FLAT_SHARE;
  const ofWidth = Math.exp(<f64>(((index - 1) / STRENGTHS) % WIDTHS) * Math.log(NARROWER_PRIOR));
  const ofAllWidths = (1.0 - Math.exp(<f64>WIDTHS * Math.log(NARROWER_PRIOR))) / (1.0 - NARROWER_PRIOR);
  return ((1.0 - FLAT_SHARE) * ofWidth) / ofAllWidths / <f64>(SHAPES * STRENGTHS);
}

/**
 * `functions` are the fitted terms, orthonormal by mass, and then each cell's residual count over its mass.
 * What clusters add to a variance is taken `allowance` times.
 * @host
 */
export function weighSpectra(waves: Waves, functions: Doubles, terms: i32, allowance: f64): Noise {
  const noise = new Noise(waves, allowance);
  const weights = noise.weights;
  const products = waves.products(functions, terms + 1);
  const matrix = Doubles.allocate((terms + 1) * (terms + 1));
  let least = Infinity;
  for (let index = 0; index < SPECTRA; index++)
    least = min(least, (weights[index] = noise.fit(noise.spectrumAt(index), products, terms, matrix)));
  let total = 0.0;
  for (let index = 0; index < SPECTRA; index++)
    total += weights[index] = priorOf(index) * Math.exp(0.5 * (least - weights[index]));
  for (let index = 0; index < SPECTRA; index++) weights[index] = weights[index] / total;
  noise.evidence = Math.log(total) - 0.5 * least;
  return noise;
}

/** @host */
export function spectrumCount(): i32 {
  return SPECTRA;
}

/** @host */
export function spectrumWeights(noise: Noise): Doubles {
  return noise.weights;
}

/** @host */
export function spectraEvidence(noise: Noise): f64 {
  return noise.evidence;
}

/** Under each spectrum, the χ² of some functions' residual sums. @host */
export function chiSquaresOfSums(noise: Noise, functions: Doubles, sums: Doubles, size: i32): Doubles {
  const products = noise.waves.productsOfSums(functions, size);
  const squares = Doubles.allocate(SPECTRA);
  const matrix = Doubles.allocate(size * size);
  const whitened = Doubles.allocate(size);
  for (let index = 0; index < SPECTRA; index++) {
    noise.covariances(index, products, size, matrix);
    factorise(matrix, size);
    for (let a = 0; a < size; a++)
      whitened[a] = (sums[a] - dot(matrix.from(a * size), whitened, a)) / matrix[a * size + a];
    squares[index] = dot(whitened, whitened, size);
  }
  return squares;
}

/** Under each spectrum, the variance of one function's sum over the points. @host */
export function variancesOfSum(noise: Noise, values: Doubles): Doubles {
  const products = noise.waves.productsOfSums(values, 1);
  const variances = Doubles.allocate(SPECTRA);
  for (let index = 0; index < SPECTRA; index++) noise.covariances(index, products, 1, variances.from(index));
  return variances;
}
