import { withWorkspace } from "../core/workspace.js";

/** shift + Σ weight χ²₁. The shift stands for the terms too small to list. */
export interface WeightedChiSquared {
  /** In descending order. */
  readonly weights: Float64Array;
  readonly shift: number;
}

export function upperTail({ weights, shift }: WeightedChiSquared, value: number): number {
  const tail = withWorkspace((workspace) =>
    workspace.kernels.weightedChiSquaredTail(workspace.upload(weights), weights.length, value - shift),
  );
  return Math.max(tail, Number.MIN_VALUE);
}

/** The value whose upper tail is `level`. */
export function upperQuantile(distribution: WeightedChiSquared, level: number): number {
  let below = distribution.shift;
  let above = below + distribution.weights[0];
  while (upperTail(distribution, above) > level) [below, above] = [above, 2 * above];
  while (above - below > 1e-9 * above) {
    const middle = (below + above) / 2;
    if (upperTail(distribution, middle) > level) below = middle;
    else above = middle;
  }
  return above;
}
