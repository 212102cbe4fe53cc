import { SERIES } from "../core/kernels.js";
import { withWorkspace } from "../core/workspace.js";

/** shift + Σ weight χ²₁. The shift stands for the terms too small to list. */
export interface WeightedChiSquared {
  /** In descending order. */
  readonly weights: Float64Array;
  readonly shift: number;
}

function plainTail({ weights, shift }: WeightedChiSquared, value: number): number {
  return withWorkspace((workspace) =>
    workspace.load(SERIES).weightedChiSquaredTail(workspace.upload(weights), weights.length, value - shift),
  );
}

/** With finite `freedom`, the variable is first divided by an independent χ² over its degrees of freedom. */
export function upperTail(distribution: WeightedChiSquared, value: number, freedom = Infinity): number {
  if (freedom === Infinity) return Math.max(plainTail(distribution, value), Number.MIN_VALUE);
  // The trapezoidal rule in the divisor's logarithm, where its density is smooth and falls fast on both sides.
  const step = Math.sqrt(2 / freedom);
  let [tail, mass] = [0, 0];
  for (let log = 4 * step; log > -24 * step; log -= step) {
    const weight = Math.exp((freedom / 2) * (log - Math.exp(log) + 1));
    if (log < 0 && weight < 1e-6 * tail) break;
    tail += weight * plainTail(distribution, value * Math.exp(log));
    mass += weight;
  }
  return Math.max(tail / mass, Number.MIN_VALUE);
}

/** The value whose upper tail is `level`. */
export function upperQuantile(distribution: WeightedChiSquared, level: number, freedom = Infinity): number {
  let below = distribution.shift;
  let above = below + distribution.weights[0];
  while (upperTail(distribution, above, freedom) > level) [below, above] = [above, 2 * above];
  while (above - below > 1e-9 * above) {
    const middle = (below + above) / 2;
    if (upperTail(distribution, middle, freedom) > level) below = middle;
    else above = middle;
  }
  return above;
}
