// The kernels for three dimensions. Any test may meet a solid window, yet only a program that makes one should hold them.
import { SPACE, type SpaceKernels } from "./kernels.js";
import { setSpace } from "./module.js";
import type { Workspace } from "./workspace.js";

/** For whatever makes solid windows, or is sent them. A bundle holds the kernels only if it holds a call of this. */
export function provideSpace(): void {
  setSpace(SPACE);
}

/** The only way to the kernels of assembly/space/. */
export function spaceKernels(workspace: Workspace): SpaceKernels {
  return workspace.instance.loadSpace();
}
