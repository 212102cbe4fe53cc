// Resampling moves a given covariate's edges by part of a cell. The points still follow the true edges, and the test would
// put that down to any covariate that knows where they run. So the cells along them are set aside.
import type { Warning } from "../../core/errors.js";
import { percent } from "../../core/words.js";
import { isAxis, momentsOf, resampledOn } from "../../estimators/covariates.js";
import type { SourceSurface } from "../../fitting/covariate-cells.js";
import type { Surface } from "../../geometry/raster.js";
import { withWorkspace } from "../../core/workspace.js";

/** Of an amount's standard deviation. Smaller steps between cells are no edge. */
const LEAST_STEP = 1 / 4;

const isResampled = ({ covariate }: SourceSurface): boolean => !isAxis(covariate) && covariate.resampled === true;
const cellArea = ({ placing }: Surface): number => placing[2] * placing[3];

/**
 * Classes, as 1 along the edges of `given` and 0 elsewhere. One that was read as it stands is resampled too, if another's
 * new cells are the finest. Undefined if there are no such edges.
 */
export function blurOf(given: SourceSurface, all: readonly SourceSurface[]): SourceSurface | undefined {
  const finer = all.filter((each) => isResampled(each) && cellArea(each.surface) < cellArea(given.surface));
  const grid = isResampled(given)
    ? given.surface
    : finer
        .map(({ surface }) => surface)
        .sort((a, b) => cellArea(a) - cellArea(b))
        .at(0);
  if (!grid || isAxis(given.covariate)) return undefined;
  const step = given.isOfClasses ? 0 : LEAST_STEP * momentsOf(given.surface).deviation;
  const values = withWorkspace((workspace) => {
    const own = workspace.upload(resampledOn(grid, given.surface));
    return workspace.read(workspace.kernels.cellsAtSteps(own, grid.columns, grid.rows, step), grid.values.length);
  });
  return values.includes(1)
    ? { covariate: given.covariate, surface: { ...grid, values }, isOfClasses: true }
    : undefined;
}

export function blurWarnings(share: number): Warning[] {
  const message = `Rasters were reprojected or made coarser, which blurs the edges in the given ones, so the ${percent(share)} of the window along those edges has no part in the test. To lose less, raise --raster-cells, or give rasters on one grid in the points' system.`;
  return share > 0 ? [{ code: "blurred-edges", message }] : [];
}
