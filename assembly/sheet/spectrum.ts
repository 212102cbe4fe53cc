// The distribution of Σ μₖ χ²₁, which is the limit of a single discrepancy statistic.
import { Doubles } from "../memory";

/**
 * The eigenvalues of a diagonal matrix, restricted to the complement of a unit vector. `values` are distinct and
 * descending, `loadings` are the vector's squared coordinates, and one root of Σ loading / (value − μ) lies between
 * each two values (Golub 1973). Writes count − 1 roots.
 * @host
 */
export function restrictedEigenvalues(values: Doubles, loadings: Doubles, count: i32, roots: Doubles): void {
  for (let k = 0; k + 1 < count; k++) {
    let above = values[k];
    let below = values[k + 1];
    for (let step = 0; step < 44; step++) {
      const middle = 0.5 * (above + below);
      let secular = 0.0;
      for (let j = 0; j < count; j++) secular += loadings[j] / (values[j] - middle);
      if (secular > 0.0) above = middle;
      else below = middle;
    }
    roots[k] = 0.5 * (above + below);
  }
}

/** The real s below the first branch point at which M(s) e⁻ˢˣ / s is least. */
function saddlePoint(weights: Doubles, count: i32, x: f64): f64 {
  let below = 0.0;
  let above = 0.5 / weights[0];
  for (let step = 0; step < 24; step++) {
    const s = 0.5 * (below + above);
    let slope = -x - 1.0 / s;
    for (let k = 0; k < count; k++) slope += weights[k] / (1.0 - 2.0 * weights[k] * s);
    if (slope > 0.0) above = s;
    else below = s;
  }
  return 0.5 * (below + above);
}

/**
 * P(Σ weightₖ χ²₁ > x) for descending weights, by inverting the moment generating function M as Imhof (1961) does.
 * The path runs through the saddle point, so that a small tail keeps its relative accuracy (Rice 1980), and bends
 * right along a hyperbola, so that e⁻ˢˣ damps it.
 * @host
 */
export function weightedChiSquaredTail(weights: Doubles, count: i32, x: f64): f64 {
  if (x <= 0.0) return 1.0;
  const saddle = saddlePoint(weights, count, x);
  let curvature = 1.0 / (saddle * saddle);
  let logPeak = -saddle * x;
  let mean = 0.0;
  const tilted = Doubles.allocate(count);
  for (let k = 0; k < count; k++) {
    const factor = 1.0 - 2.0 * weights[k] * saddle;
    tilted[k] = (2.0 * weights[k]) / factor;
    curvature += 0.5 * tilted[k] * tilted[k];
    logPeak -= 0.5 * Math.log(factor);
    mean += weights[k];
  }
  if (logPeak < -750.0) return 0.0;

  const width = 1.0 / sqrt(curvature);
  const bend = 0.5 * min(1.0, (x * x) / (mean * mean));
  const step = 0.125;
  let integral = (0.5 * width) / saddle;
  for (let node = 1; node < 400; node++) {
    const sinh = Math.sinh(step * <f64>node);
    const cosh = sqrt(1.0 + sinh * sinh);
    const right = bend * width * (cosh - 1.0);
    const up = width * sinh;

    // Π (1 − tilted (s − saddle)) turns clockwise, by less than half a turn a factor, so its half turns can be counted.
    let real = 1.0;
    let imaginary = 0.0;
    let halfTurns = 0.0;
    for (let k = 0; k < count && real + abs(imaginary) < 1e100; k++) {
      const a = 1.0 - tilted[k] * right;
      const b = -tilted[k] * up;
      const turned = real * b + imaginary * a;
      real = real * a - imaginary * b;
      imaginary = turned;
      if (imaginary > 0.0) {
        real = -real;
        imaginary = -imaginary;
        halfTurns += 1.0;
      }
    }
    const size = Math.exp(-right * x) / sqrt(Math.hypot(real, imaginary));
    const phase = 0.5 * (Math.PI * halfTurns - Math.atan2(imaginary, real)) - up * x;
    const stretch = (width * Math.hypot(cosh, bend * sinh)) / Math.hypot(saddle + right, up);
    const turn = -Math.atan2(bend * sinh, cosh) - Math.atan2(up, saddle + right);
    integral += size * stretch * Math.cos(phase + turn);
    if (size * stretch < 1e-13 * abs(integral)) break;
  }
  return max(0.0, min(1.0, (Math.exp(logPeak) * integral * step) / Math.PI));
}
