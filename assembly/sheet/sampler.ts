import { Kernel } from "../discrepancy/kernel";
import { cellCoverage } from "../geometry/coverage";
import { Window } from "../geometry/window";
import { Doubles } from "../memory";
import { fillNormal } from "../random/normal";
import { Stream } from "../random/stream";
import { SheetVariance } from "../series/variance";
import { add, high, highs, laneSum, low, lows, mul, splat, sub } from "../simd";
import { Sampler } from "../simulation";
import { GridKernel, transpose } from "./grid-kernel";

/**
 * The limit of (T, T⁽¹⁾, T⁽²⁾) of Chiu and Liu (2013). With Z the centred white noise of a grid, T is the sum of
 * (K Z) ∘ (Z K), and the axis statistics are z′ K z for Z's margins. The paper's B₁ and B₂ are misprinted.
 */
@final
class SheetSampler extends Sampler {
  /** If set, the statistics are divided by the variance that it estimates from the sheet, as the data's are. */
  variance: SheetVariance | null = null;
  private kernel: GridKernel;
  private weights: v128;
  /** Each cell's share of the window, and its square root. */
  private shares: Doubles;
  private deviations: Doubles;
  private noise: Doubles;
  private flipped: Doubles;
  private left: Doubles;
  private right: Doubles;
  /** (x margin, y margin) at each position. */
  private margins: Doubles;

  constructor(window: Window, kernel: Kernel, size: i32, planeWeight: f64, axisWeight: f64) {
    super(3);
    const cells = size * size;
    const step = 1.0 / <f64>size;
    const shares = cellCoverage(window, size, size, window.width * step, window.height * step);
    const deviations = Doubles.allocate(cells);
    const cellShare = (window.boxMeasure(0.0) / window.area) * step * step;
    for (let cell = 0; cell < cells; cell++) {
      shares[cell] = max(shares[cell], 0.0) * cellShare;
      deviations[cell] = sqrt(shares[cell]);
    }
    this.kernel = new GridKernel(kernel, size, 0.5 * step - 0.5, step);
    this.weights = f64x2(planeWeight, axisWeight);
    this.shares = shares;
    this.deviations = deviations;
    this.noise = Doubles.allocate(cells);
    this.flipped = Doubles.allocate(cells);
    this.left = Doubles.allocate(cells);
    this.right = Doubles.allocate(cells);
    this.margins = Doubles.allocate(2 * size);
  }

  draw(stream: Stream, values: Doubles): void {
    const size = this.kernel.size;
    this.drawCentredNoise(stream, size * size);
    transpose(this.noise, this.flipped, size);
    this.kernel.apply(this.noise, this.left, size);
    this.kernel.apply(this.flipped, this.right, size);
    values[0] = low(this.weights) * traceOfProduct(this.left, this.right, size);

    const margins = this.margins;
    for (let i = 0; i < size; i++) {
      margins[2 * i] = sumOf(this.flipped.from(i * size), size);
      margins[2 * i + 1] = sumOf(this.noise.from(i * size), size);
    }
    this.kernel.apply(margins, this.left, 2);
    let onAxes = splat(0.0);
    for (let i = 0; i < size; i++) onAxes = add(onAxes, mul(margins.pair(2 * i), this.left.pair(2 * i)));
    values.setPair(1, mul(splat(high(this.weights)), onAxes));
    if (this.variance === null) return;
    const variance = this.variance!.of(this.noise, stream);
    for (let k = 0; k < this.width; k++) values[k] = values[k] / variance;
  }

  private drawCentredNoise(stream: Stream, cells: i32): void {
    const noise = this.noise;
    const deviations = this.deviations;
    const shares = this.shares;
    fillNormal(stream, noise, cells);
    let sum = splat(0.0);
    for (let cell = 0; cell < cells; cell += 2) {
      const z = mul(noise.pair(cell), deviations.pair(cell));
      noise.setPair(cell, z);
      sum = add(sum, z);
    }
    const total = splat(laneSum(sum));
    for (let cell = 0; cell < cells; cell += 2)
      noise.setPair(cell, sub(noise.pair(cell), mul(total, shares.pair(cell))));
  }
}

function sumOf(values: Doubles, count: i32): f64 {
  let sum = splat(0.0);
  for (let i = 0; i < count; i += 2) sum = add(sum, values.pair(i));
  return laneSum(sum);
}

/** Σ a[i][j] b[j][i] */
function traceOfProduct(a: Doubles, b: Doubles, size: i32): f64 {
  let evenRows = splat(0.0);
  let oddRows = evenRows;
  for (let row = 0; row < size; row += 2) {
    for (let column = 0; column < size; column += 2) {
      const upper = b.pair(column * size + row);
      const lower = b.pair((column + 1) * size + row);
      evenRows = add(evenRows, mul(a.pair(row * size + column), lows(upper, lower)));
      oddRows = add(oddRows, mul(a.pair((row + 1) * size + column), highs(upper, lower)));
    }
  }
  return laneSum(add(evenRows, oddRows));
}

/** @host */
export function createSheetSampler(
  window: Window,
  kernel: Kernel,
  size: i32,
  planeWeight: f64,
  axisWeight: f64,
  variance: SheetVariance | null,
): Sampler {
  const sampler = new SheetSampler(window, kernel, size, planeWeight, axisWeight);
  sampler.variance = variance;
  return sampler;
}
