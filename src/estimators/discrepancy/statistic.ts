import { DISCREPANCY, TileSum, type Doubles, type WindowHandle } from "../../core/kernels.js";
import { polygonTable } from "../../geometry/tables.js";
import { createCells } from "../../geometry/upload.js";
import { keyOn, type Window } from "../../geometry/window.js";
import type { Statistic } from "../../inference/statistic.js";
import { createKernel, SCHEMES, type Scheme } from "./schemes.js";

export const ORIGINS = ["lower-left", "lower-right", "upper-left", "upper-right"] as const;

interface Layout {
  origin?: (typeof ORIGINS)[number];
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
      const [kx, ky] = [origin.endsWith("right"), origin.startsWith("upper")].map((mirrored) =>
        createKernel(workspace, scheme, mirrored),
      );
      const tabulate = (_: unknown, handle: WindowHandle): Doubles => kernels.tabulateWindowMeans(handle, kx, ky);
      const means =
        columns * rows > 1
          ? null
          : polygonTable(workspace, window, `means ${scheme} ${origin}`, kernels.WINDOW_MEANS_SIZE.value, tabulate);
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
