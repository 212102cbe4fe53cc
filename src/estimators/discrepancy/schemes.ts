import { DISCREPANCY, type KernelHandle } from "../../core/kernels.js";
import type { Workspace } from "../../core/workspace.js";

export type Scheme = "star" | "four-corner" | "centred" | "symmetric" | "unanchored" | "wraparound" | "mixture";

/** The terms of the per-axis kernel, as defined in assembly/discrepancy/kernel.ts. Those left out are 0. */
interface KernelTerms {
  constant?: number;
  linear?: number;
  folded?: number;
  square?: number;
  product?: number;
  distance: number;
}

interface SchemeDefinition {
  kernel: KernelTerms;
  /** Multiplies the whole discrepancy. */
  scale: number;
  /** Multiplies a projection's discrepancy, once for each axis that it leaves out. */
  axisWeight: number;
}

// Chiu and Liu (2013), section 4, and Zhou, Fang and Ning (2013) for the mixture.
export const SCHEMES: Record<Scheme, SchemeDefinition> = {
  // 1 − max(a, b)
  star: { kernel: { constant: 0.5, linear: -0.5, distance: 0.5 }, scale: 1, axisWeight: 1 },
  // The star kernel plus its mirror image. An axis sees each of its two ends from two corners.
  "four-corner": { kernel: { constant: 1, distance: 1 }, scale: 1, axisWeight: 2 },
  centred: { kernel: { folded: 0.5, distance: 0.5 }, scale: 1, axisWeight: 1 },
  symmetric: { kernel: { constant: 1, distance: 2 }, scale: 0.25, axisWeight: 1 },
  // min(a, b) − a b
  unanchored: { kernel: { constant: 0.25, product: -1, distance: 0.5 }, scale: 1, axisWeight: 1 },
  // ½ − |a − b| + (a − b)²
  wraparound: { kernel: { constant: 0.5, square: 1, product: -2, distance: 1 }, scale: 1, axisWeight: 1 },
  mixture: {
    kernel: { constant: 0.875, folded: -0.25, square: 0.5, product: -1, distance: 0.75 },
    scale: 1,
    axisWeight: 1,
  },
};

/** A mirrored kernel is anchored at the axis's far end. */
export function createKernel(workspace: Workspace, scheme: Scheme, mirrored = false): KernelHandle {
  const { constant = 0, linear = 0, folded = 0, square = 0, product = 0, distance } = SCHEMES[scheme].kernel;
  return workspace
    .load(DISCREPANCY)
    .createKernel(constant, mirrored ? -linear : linear, folded, square, product, distance);
}
