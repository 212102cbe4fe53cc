// What the zonal test and the comparison of two patterns have in common.
import type { Warning } from "../../core/errors.js";
import type { ArrangementHandle } from "../../core/kernels.js";
import { counted, figure } from "../../core/words.js";
import { withWorkspace, type Workspace } from "../../core/workspace.js";
import type { Pattern } from "../../geometry/pattern.js";
import { checkTableSize, type Simulation } from "../../inference/monte-carlo.js";
import { countsOnGrid } from "../intensity.js";
import { automaticBandwidth } from "../stationarity/variance.js";
import type { Layout, SpectralOptions } from "./layout.js";

/** The statistics of the tiles as they lie, and the null that rearranges them. */
export interface Arrangement {
  readonly observed: Float64Array;
  readonly model: Simulation;
}

export function arrangementOf(
  width: number,
  simulations: number,
  create: (workspace: Workspace) => ArrangementHandle,
): Arrangement {
  checkTableSize(width, simulations);
  const observed = withWorkspace((workspace) => {
    const values = workspace.doubles(width);
    workspace.kernels.observeArrangement(create(workspace), values);
    return workspace.read(values, width);
  });
  return { observed, model: { width, simulations, create } };
}

export function settledOptions({ zoneGrid, grid, rho, isByTile }: Layout): Partial<SpectralOptions> {
  return { zones: [...zoneGrid], ...(isByTile ? { tiles: [...grid] } : { rho }) };
}

export function secondsToRearrange({ grid, zones }: Layout, { simulations }: SpectralOptions): number {
  return simulations * 5e-8 * (grid[0] * grid[1] + zones.length * (4 + zones.length));
}

/** Clusters this wide, as a share of a tile's side, raise the size from 6% to about 9%. */
const WIDEST_CLUSTERS = 0.4;

export function tileWarnings({ zones, box, scale, grid }: Layout, pattern: Pattern): Warning[] {
  const warnings: Warning[] = [];
  const [reach, side] = [automaticBandwidth(pattern), Math.min(...box) / scale];
  if (reach > WIDEST_CLUSTERS * side) {
    const message = `Points interact over about ${figure(reach, 3)}, which is not well below the tiles' side of ${figure(side, 3)}. Neighbouring tiles are then alike, and the zonal p-value may be too small.`;
    warnings.push({ code: "wide-clusters", message });
  }
  const counts = countsOnGrid(pattern, grid);
  const unused = zones.flatMap(({ cells }) => cells).reduce((left, cell) => left - counts[cell], pattern.n);
  if (unused > 0) {
    const message = `${counted(unused, "point")} of ${pattern.n} went unused in comparing zones, being in tiles that the window's edge cuts or in zones with too few whole tiles.`;
    warnings.push({ code: "partial-tiles", message });
  }
  return warnings;
}
