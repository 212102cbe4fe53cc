// Tables that describe a polygon. They are slow to make, so they outlive the workspace that needed them.
import { RecentCache } from "../core/cache.js";
import { EDGES, EXPECTATIONS, type Doubles, type OverlapHandle, type WindowHandle } from "../core/kernels.js";
import { withWorkspace, type Workspace } from "../core/workspace.js";
import { secondsForOverlaps } from "./outline-work.js";
import { uploadWindow } from "./upload.js";
import { baseOf, identityOf, type Window } from "./window.js";

const CACHED_VALUES = 4_000_000;
const tables = /* @__PURE__ */ new RecentCache<Float64Array>(CACHED_VALUES, (table) => table.length);

/** Null for a rectangle, where kernels have closed forms. */
export function polygonTable(
  workspace: Workspace,
  window: Window,
  name: string,
  size: number,
  tabulate: (workspace: Workspace, window: WindowHandle) => Doubles,
): Doubles | null {
  if (window.kind === "rectangle") return null;
  const key = `${identityOf(window)} ${name}`;
  const make = (): Float64Array =>
    withWorkspace((inner) => inner.read(tabulate(inner, uploadWindow(inner, window)), size));
  return workspace.constant(key, () => workspace.upload(tables.get(key, make)));
}

/** The area that the window shares with its shifts, up to `reach`. */
export function createOverlap(workspace: Workspace, window: Window, reach: number): OverlapHandle {
  const { kernels } = workspace;
  // Rounding the reach up lets patterns of similar size share a table.
  let rounded = Math.sqrt(window.area);
  while (rounded < reach) rounded *= 2;
  while (rounded / 2 >= reach) rounded /= 2;
  const table = polygonTable(
    workspace,
    baseOf(window),
    `overlap ${rounded}`,
    kernels.OVERLAP_TABLE_SIZE.value,
    (inner, handle) => inner.load(EDGES).tabulateOverlap(handle, rounded),
  );
  return kernels.createOverlap(uploadWindow(workspace, window), table, rounded);
}

/** The same, averaged over directions. */
export function meanOverlapTable(workspace: Workspace, window: Window): Doubles | null {
  const kernels = workspace.load(EXPECTATIONS);
  const size = kernels.MEAN_OVERLAP_STEPS.value + 1;
  return polygonTable(workspace, window, "mean overlap", size, (_, handle) => kernels.tabulateMeanOverlap(handle));
}

// The numbers of directions are those of assembly/geometry/overlap.ts.
export function secondsForOverlapTable(window: Window): number {
  return secondsForOverlaps(window, 257);
}

export function secondsForMeanOverlapTable(window: Window): number {
  return secondsForOverlaps(window, 720);
}
