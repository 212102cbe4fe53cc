// npm run schema writes this file from the option schemas. Do not edit it.
import type { Covariate } from "../estimators/covariates.js";
import type { RasterInput } from "../geometry/raster.js";

export type IntensityOptions = {
  /** The kernel's standard deviation; auto is the one that best predicts each point from the others. @default "auto" */
  bandwidth?: "auto" | number | undefined;
  /** Number of the map's cells along the window's longer side. @default 128 */
  cells?: number | undefined;
  /** The automatic bandwidth may fall as far as the distances between neighbours allow, or only to half the window's mean spacing. @default "neighbours" */
  bandwidthFloor?: "neighbours" | "window" | undefined;
};

export type FitOptions = {
  /** What to fit; the default is thomas, or with covariates a trend alone, with intervals that allow for clusters. */
  model?:
    | "thomas"
    | "matern-cluster"
    | "log-gaussian-cox"
    | "hard-core"
    | "ssi"
    | "matern-i"
    | "matern-ii"
    | "poisson"
    | undefined;
  /** The longest distance at which K is matched. @default "auto" */
  rmax?: "auto" | number | undefined;
  /** The covariates of a log-linear trend, by name: each a raster, or x or y. */
  covariates?: Readonly<Record<string, Covariate>> | undefined;
  /** Patterns that are drawn from the fit and fitted again for the intervals; 0 gives none. @default 199 */
  simulations?: number | undefined;
  /** Spectrum allows for any clusters in the intervals of the intensity and its coefficients; bootstrap trusts the model, and is the default for a hard core or if poisson is named; union is a wider bootstrap. */
  intervalMethod?: "spectrum" | "bootstrap" | "union" | undefined;
  /** One less the intervals' coverage. @default 0.05 */
  level?: number | undefined;
  /** Seed of the random streams; drawn and reported if not given. */
  seed?: number | undefined;
  /** Refuse work estimated to take more than this many seconds on one thread. @default 3600 */
  timeLimit?: number | undefined;
};

export type SummaryFunctionOptions = {
  /** The summary function. @default "L" */
  summary?: "L" | "K" | "G" | "F" | "J" | "pcf" | "mark-K" | "mark-correlation" | "mark-variogram" | undefined;
  /** Edge correction; auto is isotropic for L, K and pcf. @default "auto" */
  correction?: "auto" | "isotropic" | "translation" | "periodic" | "border" | "none" | undefined;
  /** Columns and rows of the test locations of F and J. @default "auto" */
  lattice?: "auto" | readonly [number, number] | undefined;
  /** On a polygon that fills under a quarter of its bounding box, spread the automatic test locations over the window itself, or over the box. @default "window" */
  latticeOver?: "window" | "box" | undefined;
  /** The border-corrected pcf counts each ring of distances apart, or is the slope of the border-corrected K, which can be negative. @default "rings" */
  pcfBorder?: "rings" | "difference" | undefined;
  /** Half-width of the kernel that smooths pcf and the mark functions. @default "auto" */
  bandwidth?: "auto" | number | undefined;
  /** The column of types or numbers; it may be left out if the points have only one. */
  mark?: string | undefined;
  /** The type to look from. */
  from?: string | number | undefined;
  /** The type to look for; the default is any. */
  to?: string | number | undefined;
  /** For inhomogeneous K, L and pcf: a raster, kernel for an estimate, or a value for each point. */
  intensity?: RasterInput | "kernel" | ArrayLike<number> | undefined;
  /** Standard deviation of that estimate's kernel; auto follows the number of points. @default "auto" */
  intensityBandwidth?: "auto" | number | undefined;
  /** The distances, in ascending order. */
  r?: ArrayLike<number> | undefined;
  /** The longest of 128 evenly spaced distances, in place of r. @default "auto" */
  rmax?: "auto" | number | undefined;
  /** Refuse work estimated to take more than this many seconds on one thread. @default 3600 */
  timeLimit?: number | undefined;
};

export type DiscrepancyOptions = {
  /** Which boxes the points are counted in. @default "centred" */
  scheme?: "centred" | "star" | "four-corner" | "symmetric" | "unanchored" | "wraparound" | "mixture" | undefined;
  /** Add the discrepancies of the projections on all subsets of the axes. @default false */
  projections?: boolean | undefined;
  /** Refuse work estimated to take more than this many seconds on one thread. @default 3600 */
  timeLimit?: number | undefined;
};
