// Resampling moves a given covariate's edges by part of a cell. The points still follow the true edges, and the test would
// put that down to any covariate that knows where they run. So the cells along them are set aside.
import type { Warning } from "../../core/errors.js";
import { COVARIATES } from "../../core/kernels.js";
import { OptionError } from "../../core/options.js";
import { percent } from "../../core/words.js";
import { isAxis, momentsOf, resampledOn } from "../../estimators/covariates.js";
import type { SourceSurface } from "../../fitting/covariate-cells.js";
import type { Surface } from "../../geometry/raster.js";
import { withWorkspace } from "../../core/workspace.js";
import type { Cells } from "./details.js";
import { logarithmOver } from "./terms.js";

/** Of an amount's standard deviation. Smaller steps between cells are no edge. */
const LEAST_STEP = 1 / 4;

const isResampled = ({ covariate }: SourceSurface): boolean => !isAxis(covariate) && covariate.resampled === true;
const cellArea = ({ placing }: Surface): number => placing[2] * placing[3];

/** Whether every edge of the coarser cells is one of the finer's. */
function areNested({ placing: fine }: Surface, { placing: coarse }: Surface): boolean {
  const ratios = [0, 1].flatMap((axis) =>
    [coarse[axis] - fine[axis], coarse[2 + axis]].map((each) => each / fine[2 + axis]),
  );
  return ratios.every((ratio) => Math.abs(ratio - Math.round(ratio)) < 1e-6);
}

/** Amounts on cells of about one size step everywhere, and nothing would be left of them. */
const LEAST_AREA_RATIO = 4;

/** The cells by which its edges are blurred: its own if it was resampled, or else finer ones that straddle them. */
function blurringGrid(given: SourceSurface, all: readonly SourceSurface[]): Surface | undefined {
  if (isAxis(given.covariate)) return undefined;
  if (isResampled(given)) return given.surface;
  const rasters = all.filter(({ covariate }) => !isAxis(covariate));
  const finest = rasters.reduce((best, each) => (cellArea(each.surface) < cellArea(best.surface) ? each : best));
  const hasEdges =
    given.isOfClasses || isResampled(finest) || cellArea(given.surface) >= LEAST_AREA_RATIO * cellArea(finest.surface);
  return hasEdges && !areNested(finest.surface, given.surface) ? finest.surface : undefined;
}

/** The fit takes an amount's logarithm too, in which the steps between its small values are as large as any. */
function scalesOf({ surface, isOfClasses }: SourceSurface): Surface[] {
  if (isOfClasses || surface.values.some((value) => value < 0)) return [surface];
  return [surface, { ...surface, values: surface.values.map(logarithmOver(surface.values)) }];
}

/** Classes, as 1 along the edges of `given` and 0 elsewhere. Undefined if none is blurred. */
export function blurOf(given: SourceSurface, all: readonly SourceSurface[]): SourceSurface | undefined {
  const grid = blurringGrid(given, all);
  if (!grid) return undefined;
  const values = withWorkspace((workspace) => {
    const size = grid.values.length;
    const marks = workspace.upload(new Float64Array(size));
    for (const scale of scalesOf(given)) {
      const step = given.isOfClasses ? 0 : LEAST_STEP * momentsOf(scale).deviation;
      workspace
        .load(COVARIATES)
        .markSteps(workspace.upload(resampledOn(grid, scale)), grid.columns, grid.rows, step, marks);
    }
    return workspace.read(marks, size);
  });
  return values.includes(1)
    ? { covariate: given.covariate, surface: { ...grid, values }, isOfClasses: true }
    : undefined;
}

const REMEDY = "give rasters on one grid in the points' system, or raise --raster-cells if one was resampled";
const MOST_SET_ASIDE = 0.99;

export function checkBlur(share: number): void {
  if (share <= MOST_SET_ASIDE) return;
  const problem = `changes from cell to cell, on a grid that had to be resampled, so ${percent(share)} of the window lies along blurred edges and no test is possible. Instead, ${REMEDY}.`;
  throw new OptionError(["given"], problem);
}

/** The tested covariate keeps to the edges if they hold this share of its variance, and so many times their share of the area. */
const ON_EDGES = { share: 0.2, times: 4 };

const KEEPS_TO_EDGES: Warning = {
  code: "unreliable-calibration",
  message:
    "The tested covariate varies mostly where a given one changes fastest and is blurred. A steep response to the given one may pass for its effect, so a small p-value may be false. Give both on one grid, or give features in place of a raster of distances.",
};

/** `tested` is on the cells, and `offBlur` makes a term 0 on those that are set aside, which are `share` of the window. */
export function blurWarnings(share: number, tested: Cells, offBlur: (term: Float64Array) => Float64Array): Warning[] {
  if (share === 0) return [];
  const { mean } = momentsOf(tested);
  const squares = tested.values.map((value, cell) => tested.areas[cell] * (value - mean) ** 2);
  const [whole, kept] = [squares, offBlur(squares)].map((terms) => terms.reduce((sum, term) => sum + term, 0));
  const keepsToEdges = 1 - kept / whole > Math.max(ON_EDGES.share, ON_EDGES.times * share);
  const message = `The rasters had to be put on a common grid, which blurs the edges in the given ones, so the ${percent(share)} of the window along those edges has no part in the test. To lose less, ${REMEDY}.`;
  return [{ code: "blurred-edges", message }, ...(keepsToEdges ? [KEEPS_TO_EDGES] : [])];
}
