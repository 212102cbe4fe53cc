// The kernels for three dimensions.
import type { Kernels } from "./kernels.js";
import type { Workspace } from "./workspace.js";

/** The only way to the kernels of assembly/space/. */
export function spaceKernels(workspace: Workspace): Kernels {
  return workspace.kernels;
}
