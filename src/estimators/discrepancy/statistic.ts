import { DISCREPANCY, TileSum, type Doubles, type KernelHandle, type WindowHandle } from "../../core/kernels.js";
import { spaceKernels } from "../../core/space.js";
import type { Workspace } from "../../core/workspace.js";
import { polygonTable } from "../../geometry/tables.js";
import { createCells, uploadWindow } from "../../geometry/upload.js";
import { baseOf, keyOn, type Window } from "../../geometry/window.js";
import type { Statistic } from "../../inference/statistic.js";
import { createKernel, SCHEMES, type Scheme } from "./schemes.js";
import { HALVED_FROM, secondsForDiscrepancy } from "./work.js";

export const ORIGINS = ["lower-left", "lower-right", "upper-left", "upper-right"] as const;

export type Origin = (typeof ORIGINS)[number];

/** Whether x and y are anchored at their far ends. */
export function mirroredAxes(origin: Origin): boolean[] {
  return [origin.endsWith("right"), origin.startsWith("upper")];
}

function planarKernels(workspace: Workspace, scheme: Scheme, origin: Origin): KernelHandle[] {
  return mirroredAxes(origin).map((mirrored) => createKernel(workspace, scheme, mirrored));
}

function windowMeans(workspace: Workspace, window: Window, scheme: Scheme, origin: Origin): Doubles | null {
  const tabulate = (inner: Workspace, handle: WindowHandle): Doubles => {
    const [kx, ky] = planarKernels(inner, scheme, origin);
    return inner.load(DISCREPANCY).tabulateWindowMeans(handle, kx, ky);
  };
  const size = workspace.kernels.WINDOW_MEANS_SIZE.value;
  return polygonTable(workspace, window, `means ${scheme} ${origin}`, size, tabulate);
}

interface Layout {
  origin?: Origin;
  /** Columns and rows of the tiles whose discrepancies are summed. */
  tiles?: readonly [number, number];
  sum?: keyof typeof TileSum;
}

/** The squared discrepancy in the plane, on one axis, or all three added, on the bounding box as a unit square. */
export function discrepancyStatistic(
  window: Window,
  n: number,
  scheme: Scheme,
  part: "xy" | "x" | "y" | "all",
  { origin = "lower-left", tiles: [columns, rows] = [1, 1], sum = "squared" }: Layout = {},
): Statistic {
  const { scale, axisWeight } = SCHEMES[scheme];
  const weight = (of: string, factor: number): number => (part === of || part === "all" ? scale * factor : 0);
  const tilesKey = keyOn(window, `tiles ${columns} ${rows}`);
  return {
    key: `discrepancy ${scheme} ${part} ${origin} ${sum} ${tilesKey}`,
    width: 1,
    seconds: 1e-7 * n,
    create(workspace) {
      const kernels = workspace.load(DISCREPANCY);
      const [kx, ky] = planarKernels(workspace, scheme, origin);
      const means = columns * rows > 1 ? null : windowMeans(workspace, window, scheme, origin);
      return kernels.createDiscrepancy(
        workspace.once(tilesKey, () => kernels.createTileMoments(createCells(workspace, window, [columns, rows]))),
        kx,
        ky,
        weight("xy", 1),
        weight("x", axisWeight),
        weight("y", axisWeight),
        TileSum[sum],
        means,
      );
    },
  };
}

/** The same in a box or a prism, on its bounding box as a unit cube. The origin is at the least z. */
export function discrepancyInSpace(
  window: Window,
  n: number,
  scheme: Scheme,
  projections: boolean,
  origin: Origin,
): Statistic {
  const { scale, axisWeight } = SCHEMES[scheme];
  const halves = n >= HALVED_FROM;
  return {
    key: keyOn(window, `discrepancy ${scheme} ${projections} ${origin} ${halves}`),
    width: 1,
    seconds: secondsForDiscrepancy(n, 3, halves),
    create(workspace) {
      const [kx, ky] = planarKernels(workspace, scheme, origin);
      return spaceKernels(workspace).createPrismDiscrepancy(
        uploadWindow(workspace, window),
        kx,
        ky,
        createKernel(workspace, scheme),
        projections ? axisWeight : 0,
        scale,
        halves,
        windowMeans(workspace, baseOf(window), scheme, origin),
      );
    },
  };
}
