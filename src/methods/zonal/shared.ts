// What the zonal test and the comparison of two patterns have in common.
import type { Warning } from "../../core/errors.js";
import { SPECTRA, type ArrangementHandle } from "../../core/kernels.js";
import { counted, lengthText } from "../../core/words.js";
import { withWorkspace, type Workspace } from "../../core/workspace.js";
import { countsOnGrid } from "../../estimators/counts.js";
import type { Pattern } from "../../geometry/pattern.js";
import { checkTableSize, type Simulation } from "../../inference/monte-carlo.js";
import { measurePattern } from "../../inference/statistic.js";
import { planAllowance, scaleOf } from "./allowance.js";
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
    workspace.load(SPECTRA).observeArrangement(create(workspace), values);
    return workspace.read(values, width);
  });
  return { observed, model: { width, simulations, create } };
}

export function settledOptions({ zoneGrid, grid, rho, isByTile, own }: Layout): Partial<SpectralOptions> {
  return { ...(!own && { zones: [...zoneGrid] }), ...(isByTile ? { tiles: [...grid] } : { rho }) };
}

export function secondsToRearrange({ grid, zones }: Layout, { simulations }: SpectralOptions): number {
  return simulations * 5e-8 * (grid[0] * grid[1] + zones.length * (4 + zones.length));
}

/** With no allowance, clusters this wide, as a share of a tile's side, raise the size from 5% to about 8%. */
const WIDEST_CLUSTERS = 0.15;

/** For a rejection that was reached with no allowance for wide clusters. */
export function unallowedWarnings(layout: Layout, pattern: Pattern): Warning[] {
  const { statistic, fit } = planAllowance(layout, pattern.n);
  const fitted = fit([measurePattern(statistic, pattern)]);
  if (!fitted || scaleOf(fitted) < (WIDEST_CLUSTERS * Math.max(...layout.box)) / layout.scale) return [];
  const message = `The points form patches about ${lengthText(3 * scaleOf(fitted), pattern.window.unit, 2)} across, which alone can make zones differ. Use calibration "fitted", which allows for them.`;
  return [{ code: "wide-clusters", message }];
}

export function unusedWarnings({ zones, grid, own }: Layout, pattern: Pattern): Warning[] {
  const counts = countsOnGrid(pattern, grid);
  const unused = zones.flatMap(({ cells }) => cells).reduce((left, cell) => left - counts[cell], pattern.n);
  if (unused === 0) return [];
  const where = own
    ? "outside the zones or in tiles that an edge cuts"
    : "in tiles that the window's edge cuts or in zones with too few whole tiles";
  const message = `${counted(unused, "point")} of ${pattern.n} went unused in comparing zones, being ${where}.`;
  return [{ code: "partial-tiles", message }];
}
