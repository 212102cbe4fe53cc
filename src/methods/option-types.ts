// npm run schema writes this file from the option schemas. Do not edit it.
import type { CombinedEntry } from "../methods/combined/options.js";
import type { Covariate } from "../estimators/covariates.js";
import type { GivenCovariates } from "../estimators/covariates.js";
import type { RasterInput } from "../geometry/raster.js";
import type { UserStatistic } from "../inference/user-code.js";
import type { NullModel } from "../nulls/option.js";

export type DiagnoseOptions = {
  /** The question whose p-value is the result's own, as a study needs. @default "randomness" */
  headline?: "randomness" | "stationarity" | "zonal" | "interaction" | undefined;
  /** That of the stationarity test. @default "auto" */
  varianceEstimator?: "auto" | "series" | "pairs" | undefined;
  /** That of the zonal test. @default "fitted" */
  zonalCalibration?: "fitted" | "permutation" | undefined;
  /** On large patterns, stop a question's simulations once its answer is plain; false if simulations is given. @default true */
  stopEarly?: boolean | undefined;
  /** On very large patterns, simulate complete randomness with fewer points and rescale its values; true there unless simulations is given. */
  rescale?: boolean | undefined;
  /** The null hypothesis: "random", "trend", "labels", "shift", a model with its parameters, or one to fit. @default "random" */
  nullModel?: NullModel | undefined;
  /** The cells of the null "trend": split where the points are concentrated, which is the default; fine, split at every clump, for villages or a stream; or even, which takes a hotspot for clusters. */
  trendCells?: "split" | "fine" | "even" | undefined;
  /** The step to which the coordinates were rounded, so that simulations are rounded alike; auto finds it, and 0 takes them as exact. @default "auto" */
  resolution?: "auto" | number | undefined;
  /** Number of simulations of the null hypothesis. @default 999 */
  simulations?: number | undefined;
  /** Seed of the random streams; drawn and reported if not given. */
  seed?: number | undefined;
  /** Significance level. @default 0.05 */
  level?: number | undefined;
  /** Refuse work estimated to take more than this many seconds on one thread. @default 3600 */
  timeLimit?: number | undefined;
};

export type StationarityOptions = {
  /** How rectangles are anchored; the last two suit a broad hump or dip, the others steady slopes, and none a sharp peak. @default "four-corner" */
  scheme?: "four-corner" | "star" | "centred" | "symmetric" | "unanchored" | "wraparound" | undefined;
  /** Which projections to test jointly with the plane. @default "both" */
  axes?: "both" | "x" | "y" | "none" | undefined;
  /** From a cosine series, or from close pairs as published; auto is pairs if bandwidth is a number. @default "auto" */
  varianceEstimator?: "auto" | "series" | "pairs" | undefined;
  /** Distance beyond which points no longer interact; a number gives the published test. @default "auto" */
  bandwidth?: "auto" | number | undefined;
  /** Simulate sheets, or use eigenvalues, which serve a single statistic. @default "auto" */
  calibration?: "auto" | "sheet" | "spectral" | undefined;
  /** Cells along each side of a simulated sheet. @default 32 */
  gridSize?: number | undefined;
  /** Number of simulations of the null hypothesis. @default 9999 */
  simulations?: number | undefined;
  /** Seed of the random streams; drawn and reported if not given. */
  seed?: number | undefined;
  /** Significance level. @default 0.05 */
  level?: number | undefined;
  /** Refuse work estimated to take more than this many seconds on one thread. @default 3600 */
  timeLimit?: number | undefined;
};

export type UniformityOptions = {
  /** Which rectangles the points are counted in. @default "wraparound" */
  scheme?: "wraparound" | "star" | "centred" | "unanchored" | "four-corner" | "symmetric" | "mixture" | undefined;
  /** Add the discrepancies of the projections on the axes. @default true */
  projections?: boolean | undefined;
  /** Greater looks for clustering or a trend, less for regularity. @default "two-sided" */
  alternative?: "two-sided" | "greater" | "less" | undefined;
  /** The corner that anchors the star scheme. @default "lower-left" */
  origin?: "lower-left" | "lower-right" | "upper-left" | "upper-right" | undefined;
  /** Cut the window into squares of this side and sum their discrepancies. */
  squares?: number | undefined;
  /** What the squares add: D², D, or D² times their share of the points. @default "squared" */
  squareSum?: "squared" | "root" | "weighted" | undefined;
  /** The null hypothesis: "random", "trend", "labels", "shift", a model with its parameters, or one to fit. @default "random" */
  nullModel?: NullModel | undefined;
  /** The cells of the null "trend": split where the points are concentrated, which is the default; fine, split at every clump, for villages or a stream; or even, which takes a hotspot for clusters. */
  trendCells?: "split" | "fine" | "even" | undefined;
  /** The step to which the coordinates were rounded, so that simulations are rounded alike; auto finds it, and 0 takes them as exact. @default "auto" */
  resolution?: "auto" | number | undefined;
  /** Number of simulations of the null hypothesis. @default 999 */
  simulations?: number | undefined;
  /** Seed of the random streams; drawn and reported if not given. */
  seed?: number | undefined;
  /** Significance level. @default 0.05 */
  level?: number | undefined;
  /** Refuse work estimated to take more than this many seconds on one thread. @default 3600 */
  timeLimit?: number | undefined;
};

export type SummaryTestOptions = {
  /** The summary function. @default "L" */
  summary?: "L" | "K" | "G" | "F" | "J" | "pcf" | "mark-K" | "mark-correlation" | "mark-variogram" | undefined;
  /** Edge correction; auto is isotropic for L, K and pcf. @default "auto" */
  correction?: "auto" | "isotropic" | "translation" | "periodic" | "border" | "none" | undefined;
  /** Global rank envelope; greatest or integrated squared deviation; greatest deviation over the standard deviation, or over each side's quantile; or continuous ranked probability score. @default "rank" */
  deviation?: "rank" | "max" | "integral" | "studentised" | "directional-quantile" | "crps" | undefined;
  /** The longest distance examined. @default "auto" */
  rmax?: "auto" | number | undefined;
  /** Number of evenly spaced distances. @default 128 */
  steps?: number | undefined;
  /** Measure deviations from the mean of all curves, or from theory. @default "mean" */
  reference?: "mean" | "theory" | undefined;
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
  /** The null hypothesis: "random", "trend", "labels", "shift", a model with its parameters, or one to fit. @default "random" */
  nullModel?: NullModel | undefined;
  /** The cells of the null "trend": split where the points are concentrated, which is the default; fine, split at every clump, for villages or a stream; or even, which takes a hotspot for clusters. */
  trendCells?: "split" | "fine" | "even" | undefined;
  /** The step to which the coordinates were rounded, so that simulations are rounded alike; auto finds it, and 0 takes them as exact. @default "auto" */
  resolution?: "auto" | number | undefined;
  /** Number of simulations of the null hypothesis. @default 999 */
  simulations?: number | undefined;
  /** Seed of the random streams; drawn and reported if not given. */
  seed?: number | undefined;
  /** Significance level. @default 0.05 */
  level?: number | undefined;
  /** Refuse work estimated to take more than this many seconds on one thread. @default 3600 */
  timeLimit?: number | undefined;
};

export type InterEventOptions = {
  /** Remove the part of the variance that is due to the edges. @default true */
  projected?: boolean | undefined;
  /** 1/H₀, 1, H₀ to the power −1.5 or −2, or 1/t². @default "h0" */
  weight?: "h0" | "none" | "h0-1.5" | "h0-2" | "t-2" | undefined;
  /** All pairs, or the paper's nearest-neighbour test, which has no projection or weight. @default "all" */
  distances?: "all" | "nearest" | undefined;
  /** Greater looks for distances further from uniform points' than the null's are; auto is that for random points, and two-sided for a model. @default "auto" */
  alternative?: "auto" | "greater" | "less" | "two-sided" | undefined;
  /** The null hypothesis: "random", "trend", "labels", "shift", a model with its parameters, or one to fit. @default "random" */
  nullModel?: NullModel | undefined;
  /** The cells of the null "trend": split where the points are concentrated, which is the default; fine, split at every clump, for villages or a stream; or even, which takes a hotspot for clusters. */
  trendCells?: "split" | "fine" | "even" | undefined;
  /** The step to which the coordinates were rounded, so that simulations are rounded alike; auto finds it, and 0 takes them as exact. @default "auto" */
  resolution?: "auto" | number | undefined;
  /** Number of simulations of the null hypothesis. @default 999 */
  simulations?: number | undefined;
  /** Seed of the random streams; drawn and reported if not given. */
  seed?: number | undefined;
  /** Significance level. @default 0.05 */
  level?: number | undefined;
  /** Refuse work estimated to take more than this many seconds on one thread. @default 3600 */
  timeLimit?: number | undefined;
};

export type ClarkEvansOptions = {
  /** Less looks for clustering, greater for regularity. @default "two-sided" */
  alternative?: "two-sided" | "greater" | "less" | undefined;
  /** The null hypothesis: "random", "trend", "labels", "shift", a model with its parameters, or one to fit. @default "random" */
  nullModel?: NullModel | undefined;
  /** The cells of the null "trend": split where the points are concentrated, which is the default; fine, split at every clump, for villages or a stream; or even, which takes a hotspot for clusters. */
  trendCells?: "split" | "fine" | "even" | undefined;
  /** The step to which the coordinates were rounded, so that simulations are rounded alike; auto finds it, and 0 takes them as exact. @default "auto" */
  resolution?: "auto" | number | undefined;
  /** Number of simulations of the null hypothesis. @default 999 */
  simulations?: number | undefined;
  /** Seed of the random streams; drawn and reported if not given. */
  seed?: number | undefined;
  /** Significance level. @default 0.05 */
  level?: number | undefined;
  /** Refuse work estimated to take more than this many seconds on one thread. @default 3600 */
  timeLimit?: number | undefined;
};

export type HopkinsOptions = {
  /** Greater looks for clustering, less for regularity. @default "two-sided" */
  alternative?: "two-sided" | "greater" | "less" | undefined;
  /** Number of places from which the nearest point is found; auto is one for each point, and at least 500. @default "auto" */
  places?: "auto" | number | undefined;
  /** The null hypothesis: "random", "trend", "labels", "shift", a model with its parameters, or one to fit. @default "random" */
  nullModel?: NullModel | undefined;
  /** The cells of the null "trend": split where the points are concentrated, which is the default; fine, split at every clump, for villages or a stream; or even, which takes a hotspot for clusters. */
  trendCells?: "split" | "fine" | "even" | undefined;
  /** The step to which the coordinates were rounded, so that simulations are rounded alike; auto finds it, and 0 takes them as exact. @default "auto" */
  resolution?: "auto" | number | undefined;
  /** Number of simulations of the null hypothesis. @default 999 */
  simulations?: number | undefined;
  /** Seed of the random streams; drawn and reported if not given. */
  seed?: number | undefined;
  /** Significance level. @default 0.05 */
  level?: number | undefined;
  /** Refuse work estimated to take more than this many seconds on one thread. @default 3600 */
  timeLimit?: number | undefined;
};

export type AutoQuadratOptions = {
  /** Columns and rows of cells over the bounding box; auto tries several sizes of cell, and allows for having done so. @default [5,5] */
  grid?: "auto" | readonly [number, number] | undefined;
  /** The grid that auto reported; while grid is this one, it means auto. */
  autoGrid?: readonly [number, number] | undefined;
  /** The statistic. @default "pearson" */
  statistic?: "pearson" | "likelihood-ratio" | "score" | "vt" | "ut" | undefined;
  /** Simulate the counts, or use the χ² limit. @default "bootstrap" */
  calibration?: "bootstrap" | "asymptotic" | undefined;
  /** Leave out cells that expect fewer points than this. @default 0 */
  minExpected?: number | undefined;
  /** Leave out cells with no point, in the simulations too. @default false */
  dropEmpty?: boolean | undefined;
  /** Use every cell, or one colour of a chequerboard; the lower left cell is odd. @default "all" */
  cells?: "all" | "odd" | "even" | undefined;
  /** Test this many random halves of the cells, and take the median p-value. @default 0 */
  halfSamples?: number | undefined;
  /** The null hypothesis: "random", "trend", "labels", "shift", a model with its parameters, or one to fit. @default "random" */
  nullModel?: NullModel | undefined;
  /** The cells of the null "trend": split where the points are concentrated, which is the default; fine, split at every clump, for villages or a stream; or even, which takes a hotspot for clusters. */
  trendCells?: "split" | "fine" | "even" | undefined;
  /** The step to which the coordinates were rounded, so that simulations are rounded alike; auto finds it, and 0 takes them as exact. @default "auto" */
  resolution?: "auto" | number | undefined;
  /** Number of simulations of the null hypothesis. @default 999 */
  simulations?: number | undefined;
  /** Seed of the random streams; drawn and reported if not given. */
  seed?: number | undefined;
  /** Significance level. @default 0.05 */
  level?: number | undefined;
  /** Refuse work estimated to take more than this many seconds on one thread. @default 3600 */
  timeLimit?: number | undefined;
};

export type ZonalOptions = {
  /** Columns and rows of zones; auto makes about four square ones, and the zonal test about nine as well. @default "auto" */
  zones?: "auto" | readonly [number, number] | undefined;
  /** Zones of your own, chosen without looking at the points; typed as a file of polygons, or as west=0,0,5,9;east=5,0,9,9. */
  ownZones?: readonly object[] | undefined;
  /** The grid that auto reported; while zones is this one, it means auto. */
  autoZones?: readonly [number, number] | undefined;
  /** Rearrange tiles with an allowance for wide clusters, or without it, or use the published reference. @default "fitted" */
  calibration?: "fitted" | "permutation" | "asymptotic" | undefined;
  /** Columns and rows of the tiles that are rearranged; auto makes about 36. @default "auto" */
  tiles?: "auto" | readonly [number, number] | undefined;
  /** Half-width of the filter, on the window rescaled to side 70. @default 3 */
  h?: number | undefined;
  /** Side of each zone's smoothing box in the published test, in the same units. @default "auto" */
  rho?: "auto" | number | undefined;
  /** Which of the nine frequencies to use. @default [1,2,3,4,5,6,7,8,9] */
  frequencies?: readonly number[] | undefined;
  /** Number of simulations of the null hypothesis. @default 999 */
  simulations?: number | undefined;
  /** Seed of the random streams; drawn and reported if not given. */
  seed?: number | undefined;
  /** Significance level. @default 0.05 */
  level?: number | undefined;
  /** Refuse work estimated to take more than this many seconds on one thread. @default 3600 */
  timeLimit?: number | undefined;
};

export type CompareOptions = {
  /** Columns and rows of zones; auto makes about four square ones, and the zonal test about nine as well. @default "auto" */
  zones?: "auto" | readonly [number, number] | undefined;
  /** The grid that auto reported; while zones is this one, it means auto. */
  autoZones?: readonly [number, number] | undefined;
  /** Rearrange tiles with an allowance for wide clusters, or without it, or use the published reference. @default "fitted" */
  calibration?: "fitted" | "permutation" | "asymptotic" | undefined;
  /** Columns and rows of the tiles that are rearranged; auto makes about 36. @default "auto" */
  tiles?: "auto" | readonly [number, number] | undefined;
  /** Half-width of the filter, on the window rescaled to side 70. @default 3 */
  h?: number | undefined;
  /** Side of each zone's smoothing box in the published test, in the same units. @default "auto" */
  rho?: "auto" | number | undefined;
  /** Which of the nine frequencies to use. @default [1,2,3,4,5,6,7,8,9] */
  frequencies?: readonly number[] | undefined;
  /** Number of simulations of the null hypothesis. @default 999 */
  simulations?: number | undefined;
  /** Seed of the random streams; drawn and reported if not given. */
  seed?: number | undefined;
  /** Significance level. @default 0.05 */
  level?: number | undefined;
  /** Refuse work estimated to take more than this many seconds on one thread. @default 3600 */
  timeLimit?: number | undefined;
};

export type ColocationOptions = {
  /** The column of types or numbers; it may be left out if the points have only one. */
  mark?: string | undefined;
  /** a column of known compartments, such as tissues; labels are dealt within each. */
  within?: string | undefined;
  /** The longest distance examined; auto reaches about 50 neighbours. @default "auto" */
  rmax?: "auto" | number | undefined;
  /** Number of evenly spaced distances; the default falls for over 60 types. @default 32 */
  steps?: number | undefined;
  /** Edge correction. @default "isotropic" */
  correction?: "isotropic" | "translation" | "periodic" | "border" | "none" | undefined;
  /** Types with fewer points are left out of the pairs. @default 10 */
  fewestPoints?: number | undefined;
  /** The step to which the coordinates were rounded, so that simulations are rounded alike; auto finds it, and 0 takes them as exact. @default "auto" */
  resolution?: "auto" | number | undefined;
  /** Number of simulations of the null hypothesis. @default 999 */
  simulations?: number | undefined;
  /** Seed of the random streams; drawn and reported if not given. */
  seed?: number | undefined;
  /** Significance level. @default 0.05 */
  level?: number | undefined;
  /** Refuse work estimated to take more than this many seconds on one thread. @default 3600 */
  timeLimit?: number | undefined;
};

export type AssociationOptions = {
  /** The column of types or numbers; it may be left out if the points have only one. */
  mark?: string | undefined;
  /** Labels asks whether the types are mixed at random, and shift whether they are independent. @default "labels" */
  nullModel?: "labels" | "shift" | undefined;
  /** The longest distance examined; auto reaches about 50 neighbours. @default "auto" */
  rmax?: "auto" | number | undefined;
  /** Number of evenly spaced distances; the default falls for over 60 types. @default 32 */
  steps?: number | undefined;
  /** Edge correction. @default "isotropic" */
  correction?: "isotropic" | "translation" | "periodic" | "border" | "none" | undefined;
  /** Types with fewer points are left out of the pairs. @default 10 */
  fewestPoints?: number | undefined;
  /** Test each type with itself too; a column's name here stands for compartments. @default false */
  within?: boolean | undefined;
  /** a column of known compartments, such as tissues; labels are dealt within each. */
  compartments?: string | undefined;
  /** Read every effect size at rmax, even where its sign there contradicts the direction. */
  effectAt?: "rmax" | undefined;
  /** On a polygon, correct less for the points that a shift loses, as colocation does, so that tight clusters do not seem to keep apart. */
  shiftScaling?: "gentle" | undefined;
  /** The step to which the coordinates were rounded, so that simulations are rounded alike; auto finds it, and 0 takes them as exact. @default "auto" */
  resolution?: "auto" | number | undefined;
  /** Number of simulations of the null hypothesis. @default 999 */
  simulations?: number | undefined;
  /** Seed of the random streams; drawn and reported if not given. */
  seed?: number | undefined;
  /** Significance level. @default 0.05 */
  level?: number | undefined;
  /** Refuse work estimated to take more than this many seconds on one thread. @default 3600 */
  timeLimit?: number | undefined;
};

export type RelativeRiskOptions = {
  /** The column of types or numbers; it may be left out if the points have only one. */
  mark?: string | undefined;
  /** The type whose risk is mapped, such as cases; the default is all but the one compared with. */
  from?: string | number | undefined;
  /** The type that it is compared with; the default is all others. */
  to?: string | number | undefined;
  /** The kernel's standard deviation; auto follows the number of points. @default "auto" */
  bandwidth?: "auto" | number | undefined;
  /** Number of the map's cells along the window's longer side. @default 48 */
  cells?: number | undefined;
  /** Number of simulations of the null hypothesis. @default 999 */
  simulations?: number | undefined;
  /** Seed of the random streams; drawn and reported if not given. */
  seed?: number | undefined;
  /** Significance level. @default 0.05 */
  level?: number | undefined;
  /** Refuse work estimated to take more than this many seconds on one thread. @default 3600 */
  timeLimit?: number | undefined;
};

export type CovariateOptions = {
  /** a raster, or x or y for that coordinate; a table of x, y and value is a raster, and a file of lines, points or polygons gives the distance to them. */
  covariate: Covariate;
  /** Take the covariate's values as classes, such as land cover; the default is true for a raster with a palette. */
  categorical?: boolean | undefined;
  /** The response that is looked for: linear, the default, is a rise or a fall, and any takes in a hump too. */
  shape?: "linear" | "any" | undefined;
  /** Other covariates to allow for. */
  given?: GivenCovariates | undefined;
  /** Greater looks for more points where the covariate is high, less for fewer. @default "two-sided" */
  alternative?: "two-sided" | "greater" | "less" | undefined;
  /** Score, the default, holds for any covariate and simulates nothing; shifts holds only for a stationary random field. */
  method?: "score" | "shifts" | undefined;
  /** Number of simulations of the null hypothesis. @default 999 */
  simulations?: number | undefined;
  /** Seed of the random streams; drawn and reported if not given. */
  seed?: number | undefined;
  /** Significance level. @default 0.05 */
  level?: number | undefined;
  /** Refuse work estimated to take more than this many seconds on one thread. @default 3600 */
  timeLimit?: number | undefined;
};

export type GroupOptions = {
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
  /** The column of types or numbers; without from, every pair of its types is tested. */
  mark?: string | undefined;
  /** The type to look from. */
  from?: string | number | undefined;
  /** The type to look for; the default is any. */
  to?: string | number | undefined;
  /** For inhomogeneous K, L and pcf: a raster, kernel for an estimate, or a value for each point. */
  intensity?: RasterInput | "kernel" | ArrayLike<number> | undefined;
  /** Standard deviation of that estimate's kernel; auto follows the number of points. @default "auto" */
  intensityBandwidth?: "auto" | number | undefined;
  /** Weighted, the default, counts each subject by its precision; hahn counts them alike, and is misled by unequal numbers of points. */
  method?: "weighted" | "hahn" | undefined;
  /** What pairs of types are compared with: the window's area, the pairs of all points, or both, which is the default. */
  relativeTo?: "window" | "points" | "both" | undefined;
  /** If the groups' windows differ in size or shape, auto, the default, cuts samples into tiles, and none leaves them whole. */
  tiles?: "auto" | "none" | undefined;
  /** Every subject is seen in each group, as before and after a treatment. */
  paired?: boolean | undefined;
  /** The group is a number, such as a dose or an age, and the test is of a slope. */
  numeric?: boolean | undefined;
  /** The group that effects are measured from; the default is one named like a control, or else the first by name. */
  baseline?: string | number | undefined;
  /** The longest distance examined; auto is the shortest of the samples' own, or for all pairs about 50 neighbours. @default "auto" */
  rmax?: "auto" | number | undefined;
  /** Number of evenly spaced distances; for all pairs the default is 16. @default 128 */
  steps?: number | undefined;
  /** The distance at which every effect is measured, or the nearest that is tested. */
  effectAt?: number | undefined;
  /** Takes the data as a pilot, and gives the subjects needed to find this change, such as 0.2 for 20% more neighbours. */
  change?: number | undefined;
  /** The chance with which that change must be found; the default is 0.8. */
  power?: number | undefined;
  /** Samples with fewer points, of either type if there are types, are left out; for the weighted test the default is 1. @default 10 */
  fewestPoints?: number | undefined;
  /** An automatic bandwidth serves all samples, which is the default, or each has its own, which makes dense and sparse ones differ. */
  bandwidthOf?: "all" | "each" | undefined;
  /** Number of simulations of the null hypothesis. @default 4999 */
  simulations?: number | undefined;
  /** Seed of the random streams; drawn and reported if not given. */
  seed?: number | undefined;
  /** Significance level. @default 0.05 */
  level?: number | undefined;
  /** Refuse work estimated to take more than this many seconds on one thread. @default 3600 */
  timeLimit?: number | undefined;
  /** The distances, in place of rmax and steps. */
  r?: ArrayLike<number> | undefined;
};

export type CombinedOptions = {
  /** The tests to combine; the default is summary of L, clark-evans, hopkins and uniformity. */
  tests?: readonly CombinedEntry[] | undefined;
  /** The null hypothesis: "random", "trend", "labels", "shift", a model with its parameters, or one to fit. @default "random" */
  nullModel?: NullModel | undefined;
  /** The cells of the null "trend": split where the points are concentrated, which is the default; fine, split at every clump, for villages or a stream; or even, which takes a hotspot for clusters. */
  trendCells?: "split" | "fine" | "even" | undefined;
  /** The step to which the coordinates were rounded, so that simulations are rounded alike; auto finds it, and 0 takes them as exact. @default "auto" */
  resolution?: "auto" | number | undefined;
  /** Number of simulations of the null hypothesis. @default 999 */
  simulations?: number | undefined;
  /** Seed of the random streams; drawn and reported if not given. */
  seed?: number | undefined;
  /** Significance level. @default 0.05 */
  level?: number | undefined;
  /** Refuse work estimated to take more than this many seconds on one thread. @default 3600 */
  timeLimit?: number | undefined;
};

export type QuadratOptions = {
  /** Columns and rows of cells over the bounding box; auto tries several sizes of cell, and allows for having done so. @default [5,5] */
  grid?: readonly [number, number] | undefined;
  /** The grid that auto reported; while grid is this one, it means auto. */
  autoGrid?: readonly [number, number] | undefined;
  /** The statistic. @default "pearson" */
  statistic?: "pearson" | "likelihood-ratio" | "score" | "vt" | "ut" | undefined;
  /** Simulate the counts, or use the χ² limit. @default "bootstrap" */
  calibration?: "bootstrap" | "asymptotic" | undefined;
  /** Leave out cells that expect fewer points than this. @default 0 */
  minExpected?: number | undefined;
  /** Leave out cells with no point, in the simulations too. @default false */
  dropEmpty?: boolean | undefined;
  /** Use every cell, or one colour of a chequerboard; the lower left cell is odd. @default "all" */
  cells?: "all" | "odd" | "even" | undefined;
  /** Test this many random halves of the cells, and take the median p-value. @default 0 */
  halfSamples?: number | undefined;
  /** The null hypothesis: "random", "trend", "labels", "shift", a model with its parameters, or one to fit. @default "random" */
  nullModel?: NullModel | undefined;
  /** The cells of the null "trend": split where the points are concentrated, which is the default; fine, split at every clump, for villages or a stream; or even, which takes a hotspot for clusters. */
  trendCells?: "split" | "fine" | "even" | undefined;
  /** The step to which the coordinates were rounded, so that simulations are rounded alike; auto finds it, and 0 takes them as exact. @default "auto" */
  resolution?: "auto" | number | undefined;
  /** Number of simulations of the null hypothesis. @default 999 */
  simulations?: number | undefined;
  /** Seed of the random streams; drawn and reported if not given. */
  seed?: number | undefined;
  /** Significance level. @default 0.05 */
  level?: number | undefined;
  /** Refuse work estimated to take more than this many seconds on one thread. @default 3600 */
  timeLimit?: number | undefined;
};

export type ExperimentOptions = {
  /** Number of groups; the last is drawn from against, and the default is 2. */
  groups?: number | undefined;
  /** Subjects in each group. @default 10 */
  subjects?: number | undefined;
  /** Subjects in the last group, if it has another size. */
  subjectsAgainst?: number | undefined;
  /** Samples of each subject. @default 1 */
  samples?: number | undefined;
  /** Each subject keeps a random share of its points, from this to 1, uniform on a log scale. */
  sparsest?: number | undefined;
  /** a parameter of the models that differs between subjects, such as sigma. */
  vary?: string | undefined;
  /** Standard deviation of that parameter's logarithm. @default 0.3 */
  spread?: number | undefined;
  /** Number of blocks, to which each group's subjects are dealt in turn. */
  blocks?: number | undefined;
  /** Standard deviation of that logarithm between blocks; the default is 0.3. */
  blockSpread?: number | undefined;
  /** Gives each subject a normal covariate, one standard deviation of which adds this to that logarithm. */
  covariateEffect?: number | undefined;
  /** Standard deviations by which the covariate's mean is greater in the last group than in the first. */
  confounding?: number | undefined;
  /** Whether the test allows for the blocks and the covariate; the default is true. */
  adjusted?: boolean | undefined;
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
  /** The column of types or numbers; without from, every pair of its types is tested. */
  mark?: string | undefined;
  /** The type to look from. */
  from?: string | number | undefined;
  /** The type to look for; the default is any. */
  to?: string | number | undefined;
  /** For inhomogeneous K, L and pcf: a raster, kernel for an estimate, or a value for each point. */
  intensity?: RasterInput | "kernel" | ArrayLike<number> | undefined;
  /** Standard deviation of that estimate's kernel; auto follows the number of points. @default "auto" */
  intensityBandwidth?: "auto" | number | undefined;
  /** Weighted, the default, counts each subject by its precision; hahn counts them alike, and is misled by unequal numbers of points. */
  method?: "weighted" | "hahn" | undefined;
  /** What pairs of types are compared with: the window's area, the pairs of all points, or both, which is the default. */
  relativeTo?: "window" | "points" | "both" | undefined;
  /** If the groups' windows differ in size or shape, auto, the default, cuts samples into tiles, and none leaves them whole. */
  tiles?: "auto" | "none" | undefined;
  /** Every subject is seen in each group, as before and after a treatment. */
  paired?: boolean | undefined;
  /** The group is a number, such as a dose or an age, and the test is of a slope. */
  numeric?: boolean | undefined;
  /** The group that effects are measured from; the default is one named like a control, or else the first by name. */
  baseline?: string | number | undefined;
  /** The longest distance examined; auto is the shortest of the samples' own, or for all pairs about 50 neighbours. @default "auto" */
  rmax?: "auto" | number | undefined;
  /** Number of evenly spaced distances; for all pairs the default is 16. @default 128 */
  steps?: number | undefined;
  /** The distance at which every effect is measured, or the nearest that is tested. */
  effectAt?: number | undefined;
  /** Takes the data as a pilot, and gives the subjects needed to find this change, such as 0.2 for 20% more neighbours. */
  change?: number | undefined;
  /** The chance with which that change must be found; the default is 0.8. */
  power?: number | undefined;
  /** Samples with fewer points, of either type if there are types, are left out; for the weighted test the default is 1. @default 10 */
  fewestPoints?: number | undefined;
  /** An automatic bandwidth serves all samples, which is the default, or each has its own, which makes dense and sparse ones differ. */
  bandwidthOf?: "all" | "each" | undefined;
  /** Number of simulations of the null hypothesis. @default 4999 */
  simulations?: number | undefined;
  /** Seed of the random streams; drawn and reported if not given. */
  seed?: number | undefined;
  /** Significance level. @default 0.05 */
  level?: number | undefined;
  /** Refuse work estimated to take more than this many seconds on one thread. @default 3600 */
  timeLimit?: number | undefined;
  /** The distances, in place of rmax and steps. */
  r?: ArrayLike<number> | undefined;
};

export type MonteCarloOptions<Value extends number | ArrayLike<number> = number | ArrayLike<number>> = {
  /** a function from a pattern to a number, or to a curve of numbers. */
  statistic: UserStatistic<Value>;
  /** Where a curve's values lie, for the result and its figure. */
  r?: ArrayLike<number> | undefined;
  /** Whether high values, low values or both speak against the null. @default "two-sided" */
  alternative?: "two-sided" | "greater" | "less" | undefined;
  /** Global rank envelope; greatest or integrated squared deviation; greatest deviation over the standard deviation, or over each side's quantile; or continuous ranked probability score. @default "rank" */
  deviation?: "rank" | "max" | "integral" | "studentised" | "directional-quantile" | "crps" | undefined;
  /** The null hypothesis: "random", "trend", "labels", "shift", a model with its parameters, or one to fit. @default "random" */
  nullModel?: NullModel | undefined;
  /** The cells of the null "trend": split where the points are concentrated, which is the default; fine, split at every clump, for villages or a stream; or even, which takes a hotspot for clusters. */
  trendCells?: "split" | "fine" | "even" | undefined;
  /** The step to which the coordinates were rounded, so that simulations are rounded alike; auto finds it, and 0 takes them as exact. @default "auto" */
  resolution?: "auto" | number | undefined;
  /** Number of simulations of the null hypothesis. @default 999 */
  simulations?: number | undefined;
  /** Seed of the random streams; drawn and reported if not given. */
  seed?: number | undefined;
  /** Significance level. @default 0.05 */
  level?: number | undefined;
  /** Refuse work estimated to take more than this many seconds on one thread. @default 3600 */
  timeLimit?: number | undefined;
};

export type CriticalValueOptions = {
  /** How rectangles are anchored; the last two suit a broad hump or dip, the others steady slopes, and none a sharp peak. @default "four-corner" */
  scheme?: "four-corner" | "star" | "centred" | "symmetric" | "unanchored" | "wraparound" | undefined;
  /** Which projections to test jointly with the plane. @default "both" */
  axes?: "both" | "x" | "y" | "none" | undefined;
  /** Simulate sheets, or use eigenvalues, which serve a single statistic. @default "auto" */
  calibration?: "auto" | "sheet" | "spectral" | undefined;
  /** Cells along each side of a simulated sheet. @default 32 */
  gridSize?: number | undefined;
  /** Number of simulations of the null hypothesis. @default 9999 */
  simulations?: number | undefined;
  /** Seed of the random streams; drawn and reported if not given. */
  seed?: number | undefined;
  /** Significance level. @default 0.05 */
  level?: number | undefined;
  /** Refuse work estimated to take more than this many seconds on one thread. @default 3600 */
  timeLimit?: number | undefined;
};

export type SheetOptions = {
  /** How rectangles are anchored; the last two suit a broad hump or dip, the others steady slopes, and none a sharp peak. @default "four-corner" */
  scheme?: "four-corner" | "star" | "centred" | "symmetric" | "unanchored" | "wraparound" | undefined;
  /** Cells along each side of a simulated sheet. @default 32 */
  gridSize?: number | undefined;
  /** Number of simulations of the null hypothesis. @default 9999 */
  simulations?: number | undefined;
  /** Seed of the random streams; drawn and reported if not given. */
  seed?: number | undefined;
};

export interface TestOptions {
  diagnose: DiagnoseOptions;
  stationarity: StationarityOptions;
  uniformity: UniformityOptions;
  summary: SummaryTestOptions;
  "inter-event": InterEventOptions;
  "clark-evans": ClarkEvansOptions;
  hopkins: HopkinsOptions;
  quadrat: AutoQuadratOptions;
  zonal: ZonalOptions;
  compare: CompareOptions;
  colocation: ColocationOptions;
  association: AssociationOptions;
  "relative-risk": RelativeRiskOptions;
  covariate: CovariateOptions;
  groups: GroupOptions;
  combined: CombinedOptions;
}
