// An intensity whose logarithm is linear in covariates, by the Poisson likelihood.
import { COVARIATES } from "../core/kernels.js";
import { OptionError } from "../core/options.js";
import { quoted } from "../core/words.js";
import { withWorkspace } from "../core/workspace.js";
import { fineEnoughFor, isAxis, momentsOf, resampledOn } from "../estimators/covariates.js";
import type { Pattern } from "../geometry/pattern.js";
import { rasterOfSurface, surfaceOn, valuesAtPoints, type Surface } from "../geometry/raster.js";
import type { Window } from "../geometry/window.js";
import { covariateCells } from "./covariate-cells.js";
import type { TrendEstimate } from "./estimates.js";
import type { TrendTerms } from "./trend-terms.js";

/** The fitted trend's raster is thinned to about this many cells. */
const MOST_CELLS = 250_000;
const LONGEST_SIDE = 2048;

/** All terms on the finest raster's cells, so that the likelihood is exact for the trend that comes out. */
function onCommonGrid(window: Window, { sources, terms }: TrendTerms): { surfaces: Surface[]; isThinned: boolean } {
  const [given, surfaces] = [sources.map(({ covariate }) => covariate), sources.map(({ surface }) => surface)];
  const candidates = given.some(isAxis)
    ? surfaces.filter((each, k) => isAxis(given[k]) || each.values.length > 2000)
    : surfaces;
  const rasters = candidates.filter((each) => !isAxis(given[surfaces.indexOf(each)]));
  const {
    columns,
    rows,
    placing: [x, y, stepX, stepY],
  } = (rasters.length > 0 ? rasters : candidates).reduce((a, b) => (b.values.length > a.values.length ? b : a));
  const stride = Math.ceil(Math.max(Math.sqrt((columns * rows) / MOST_CELLS), Math.max(columns, rows) / LONGEST_SIDE));
  const thinned = {
    columns: Math.ceil(columns / stride),
    rows: Math.ceil(rows / stride),
    placing: [x, y, stride * stepX, stride * stepY] as const,
  };
  const axes = given.filter(isAxis);
  const grid = axes.length > 0 ? fineEnoughFor(axes, window, thinned) : thinned;
  const { areas } = surfaceOn(window, { ...grid, values: new Float64Array(grid.columns * grid.rows) });
  const onGrid = surfaces.map((surface) => {
    // A cell at the rim may have its centre where a coarser raster is unknown.
    const { mean } = momentsOf(surface);
    return resampledOn(grid, surface).map((value) => (Number.isNaN(value) ? mean : value));
  });
  return {
    surfaces: terms.map(({ source, at }) => ({ ...grid, areas, values: onGrid[source].map(at) })),
    isThinned: stride > 1,
  };
}

/** Each term's values on some cells, and at points. */
interface Basis {
  readonly areas: Float64Array;
  readonly terms: readonly Float64Array[];
  atPoints(pattern: Pattern): Float64Array[];
}

function basisOfGrid(surfaces: readonly Surface[]): Basis {
  const [{ areas }] = surfaces;
  const inside = (values: Float64Array): Float64Array => values.filter((_, cell) => areas[cell] > 0);
  return {
    areas: inside(areas),
    terms: surfaces.map(({ values }) => inside(values)),
    atPoints: (pattern) => surfaces.map((surface) => valuesAtPoints(surface, pattern)),
  };
}

/** Thinning would lose a road or a narrow class, and joined cells do not. */
function basisOfJoined(window: Window, { sources, terms }: TrendTerms): Basis {
  const { areas, values, cellsOf } = covariateCells(window, sources, 1 + terms.length);
  const onCells = terms.map(({ source, at }) => values[source].map(at));
  return {
    areas,
    terms: onCells,
    atPoints(pattern) {
      const cells = cellsOf(pattern);
      return onCells.map((own) => cells.map((cell) => own[cell]));
    },
  };
}

/** With `mayThin`, large rasters of amounts are fitted on the thinned grid. */
export function logLinearOn(window: Window, trend: TrendTerms, mayThin = false): (pattern: Pattern) => TrendEstimate {
  const names = trend.terms.map(({ name }) => name);
  const { surfaces, isThinned } = onCommonGrid(window, trend);
  const isJoined = isThinned && (!mayThin || trend.sources.some(({ isOfClasses }) => isOfClasses));
  const basis = isJoined ? basisOfJoined(window, trend) : basisOfGrid(surfaces);
  const { areas } = basis;
  const moments = basis.terms.map((values) => momentsOf({ values, areas }));
  const flat = moments.findIndex(({ deviation }) => deviation === 0);
  if (flat >= 0)
    throw new OptionError(
      ["covariates"],
      `has ${quoted(names[flat])}, which is the same throughout the window. Leave it out.`,
    );
  const standardised = (terms: readonly Float64Array[]): Float64Array[] =>
    terms.map((values, k) => values.map((value) => (value - moments[k].mean) / moments[k].deviation));
  const design = [areas.map(() => 1), ...standardised(basis.terms)];

  function solve(totals: readonly number[]): { slopes: Float64Array; converged: boolean } {
    return withWorkspace((workspace) => {
      const slopes = workspace.upload([Math.log(totals[0] / window.area), ...names.map(() => 0)]);
      const converged = workspace
        .load(COVARIATES)
        .fitLogLinear(
          workspace.upload(...design),
          workspace.upload(areas),
          areas.length,
          workspace.upload(totals),
          slopes,
          design.length,
        );
      return { slopes: workspace.read(slopes, design.length), converged: Boolean(converged) };
    });
  }
  if (!solve([1, ...names.map(() => 0)]).converged)
    throw new OptionError(
      ["covariates"],
      "has one that is a combination of the others, so their effects cannot be told apart. Leave it out.",
    );

  return (pattern) => {
    const atPoints = standardised(basis.atPoints(pattern));
    const { slopes, converged } = solve([
      pattern.n,
      ...atPoints.map((values) => values.reduce((sum, value) => sum + value, 0)),
    ]);
    const intensityFrom = (terms: readonly Float64Array[]): Float64Array =>
      terms[0].map((_, at) => Math.exp(terms.reduce((sum, values, k) => sum + slopes[k + 1] * values[at], slopes[0])));
    const own = moments.map(({ deviation }, k) => slopes[k + 1] / deviation);
    return {
      coefficients: {
        intercept: own.reduce((sum, slope, k) => sum - slope * moments[k].mean, slopes[0]),
        ...Object.fromEntries(names.map((name, k) => [name, own[k]])),
      },
      converged,
      atPoints: () => intensityFrom(atPoints),
      // Five digits keep a study file short.
      raster: () =>
        rasterOfSurface(
          surfaces[0],
          intensityFrom(standardised(surfaces.map(({ values }) => values))).map((value) =>
            Number(Math.min(value, 1e300).toPrecision(5)),
          ),
        ),
    };
  };
}
