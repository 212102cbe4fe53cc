// Cluster models fitted to K by minimum contrast.
import { ClusterFamily } from "../core/kernels.js";
import { withWorkspace } from "../core/workspace.js";

export interface ContrastFit {
  readonly family: keyof typeof ClusterFamily;
  /** For Thomas, one over the parents' intensity; for Cox, the field's variance. */
  readonly strength: number;
  readonly scale: number;
  readonly contrast: number;
}

export interface FitBounds {
  readonly strength: readonly [least: number, most: number];
  readonly scale: readonly [least: number, most: number];
}

/** `k` is at evenly spaced radii. It, the bounds and the fit are all in units of the longest radius. */
export function fitByContrast(
  family: ContrastFit["family"],
  k: Float64Array,
  bounds: FitBounds,
  steps: number,
): ContrastFit {
  return withWorkspace((workspace) => {
    const limits = workspace.upload(bounds.strength, bounds.scale);
    const fit = workspace.kernels.fitByContrast(ClusterFamily[family], workspace.upload(k), k.length, limits, steps);
    const [strength, scale, contrast] = workspace.read(fit, 3);
    return { family, strength, scale, contrast };
  });
}

/** The fitted model's K at the same radii, and in the same units. */
export function modelK({ family, strength, scale }: ContrastFit, count: number): Float64Array {
  return withWorkspace((workspace) =>
    workspace.read(workspace.kernels.clusterK(ClusterFamily[family], count, strength, scale), count),
  );
}
