// Cluster models fitted to K by minimum contrast.
import { ClusterFamily, type ClusterModelHandle } from "../core/kernels.js";
import { spaceKernels } from "../core/space.js";
import { withWorkspace, type Workspace } from "../core/workspace.js";

/** Whose K it is: of points in the plane or in space, or of those within a depth as seen from above. */
export type View = "plane" | "space" | { readonly depth: number };

export interface ContrastFit {
  readonly view: View;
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

function createModel(
  workspace: Workspace,
  family: ContrastFit["family"],
  view: View,
  count: number,
): ClusterModelHandle {
  if (view === "plane") return workspace.kernels.createClusterModel(ClusterFamily[family], count);
  if (view === "space") return spaceKernels(workspace).createClusterModelInSpace(ClusterFamily[family], count);
  return spaceKernels(workspace).createClusterModelFromAbove(ClusterFamily[family], count, view.depth);
}

/** `k` is at evenly spaced radii. It, the bounds and the fit are all in units of the longest radius. */
export function fitByContrast(
  family: ContrastFit["family"],
  k: Float64Array,
  bounds: FitBounds,
  steps: number,
  view: View = "plane",
): ContrastFit {
  return withWorkspace((workspace) => {
    const limits = workspace.upload(bounds.strength, bounds.scale);
    const fit = workspace.kernels.fitByContrast(
      createModel(workspace, family, view, k.length),
      workspace.upload(k),
      limits,
      steps,
    );
    const [strength, scale, contrast] = workspace.read(fit, 3);
    return { view, family, strength, scale, contrast };
  });
}

/** The fitted model's K at the same radii, and in the same units. */
export function modelK({ view, family, strength, scale }: ContrastFit, count: number): Float64Array {
  return withWorkspace((workspace) =>
    workspace.read(workspace.kernels.clusterK(createModel(workspace, family, view, count), strength, scale), count),
  );
}
