// The build writes this file from the declarations in assembly/. Do not edit it.
import * as binary from "#binary";
import type { Handle } from "./handle.js";
import type { Piece } from "./piece.js";

export type ArrangementHandle = Handle<"Arrangement" | "Sampler">;
export type AxisHandle = Handle<"Axis">;
export type Bytes = Handle<"Bytes">;
export type CellsHandle = Handle<"Cells">;
export const ClusterFamily = { "thomas": 0, "log-gaussian-cox": 1, "matern-cluster": 2 } as const;
export type ClusterFamily = (typeof ClusterFamily)[keyof typeof ClusterFamily];
export type ClusterModelHandle = Handle<"ClusterModel" | "Objective">;
export const Correction = { "isotropic": 0, "translation": 1, "periodic": 2, "border": 3, "none": 4 } as const;
export type Correction = (typeof Correction)[keyof typeof Correction];
export type CurvesHandle = Handle<"Curves">;
export type DoubleSumHandle = Handle<"DoubleSum">;
export type Doubles = Handle<"Doubles">;
export type FieldHandle = Handle<"Field">;
export type GroupDifferencesHandle = Handle<"GroupDifferences" | "Sampler">;
export type HomesHandle = Handle<"Homes">;
export type InterEventExcessHandle = Handle<"InterEventExcess">;
export type Ints = Handle<"Ints">;
export type KernelHandle = Handle<"Kernel">;
export type LayoutHandle = Handle<"Layout">;
export type LogScaleHandle = Handle<"LogScale">;
export const MarkWeight = { "product": 0, "variogram": 1, "intensity": 2 } as const;
export type MarkWeight = (typeof MarkWeight)[keyof typeof MarkWeight];
export type NearestNeighboursHandle = Handle<"NearestNeighbours">;
export type NoiseHandle = Handle<"Noise">;
export type OverlapHandle = Handle<"Overlap">;
export type PairListHandle = Handle<"PairList" | "PairVisitor">;
export type PointsHandle = Handle<"Points">;
export type PoolHandle = Handle<"Pool">;
export type ProcessHandle = Handle<"Process">;
export const QuadratKind = { "pearson": 0, "likelihood-ratio": 1, "score": 2, "vt": 3, "ut": 4 } as const;
export type QuadratKind = (typeof QuadratKind)[keyof typeof QuadratKind];
export type QuadratTablesHandle = Handle<"QuadratTables" | "Sampler">;
export type RadiiHandle = Handle<"Radii">;
export const Removal = { "both": 0, "later": 1, "later-within-mark": 2 } as const;
export type Removal = (typeof Removal)[keyof typeof Removal];
export type RowSamplerHandle = Handle<"RowSampler" | "Sampler">;
export type SamplerHandle = Handle<"Sampler">;
export type SheetVarianceHandle = Handle<"SheetVariance">;
export type SitesHandle = Handle<"Sites">;
export type SmootherHandle = Handle<"Smoother">;
export type StatisticHandle = Handle<"Statistic">;
export type StreamHandle = Handle<"Stream">;
export const Tails = { "two-sided": 0, "greater": 1, "less": 2 } as const;
export type Tails = (typeof Tails)[keyof typeof Tails];
export type TileMomentsHandle = Handle<"TileMoments">;
export const TileSum = { "squared": 0, "root": 1, "weighted": 2 } as const;
export type TileSum = (typeof TileSum)[keyof typeof TileSum];
export type TilesHandle = Handle<"Tiles">;
export type TrendHandle = Handle<"Trend">;
export const TrendForm = { "log-quadratic": 0, "quadratic": 1, "power": 2, "two-peaks": 3, "raster": 4 } as const;
export type TrendForm = (typeof TrendForm)[keyof typeof TrendForm];
export type VoxelsHandle = Handle<"Voxels">;
export type WavesHandle = Handle<"Waves">;
export type WeightedTestHandle = Handle<"WeightedTest" | "Sampler">;
export type WindowHandle = Handle<"Window">;

/** What the core exports. */
export interface Kernels {
  createCurves(values: Doubles, count: number, stride: number): CurvesHandle;
  /** Draws each curve towards the mean one, by the root of its share. The curves change in place. Doing so lifts the values that lie at 0, where a whole pattern's may lie too. With `isGentle` it is done less as 0 comes nearer. */
  shrinkCurves(curves: CurvesHandle, shares: Doubles, isGentle: boolean): void;
  readonly WINDOW_MEANS_CELLS: { readonly value: number };
  readonly WINDOW_MEANS_SIZE: { readonly value: number };
  createNearestNeighbours(window: WindowHandle, margin: number): NearestNeighboursHandle;
  countCandidatePairs(points: PointsHandle, window: WindowHandle, radius: number): number;
  createClarkEvans(neighbours: NearestNeighboursHandle): StatisticHandle;
  /** It is all that a fit needs, and so stands apart from the other corrections. */
  createIsotropicK(overlap: OverlapHandle, radii: RadiiHandle): StatisticHandle;
  /** The distances in the points' own order. */
  nearestDistances(neighbours: NearestNeighboursHandle, points: PointsHandle, distances: Doubles): void;
  /** `k` must be a `PairSum`. `isNew` says that it has not yet seen these points. */
  measurePartOfK(k: StatisticHandle, points: PointsHandle, part: number, parts: number, isNew: boolean, values: Doubles): void;
  createRadii(values: Doubles, count: number, step: number, resolution: number): RadiiHandle;
  /** At `count` evenly spaced radii. */
  createClusterModel(family: ClusterFamily, count: number): ClusterModelHandle;
  /** Fits K at the model's radii, in units of the longest. `bounds` are the least and greatest strength, and then scale. Each of `steps` narrows the answer by 38%. Returns the strength, the scale and the contrast. */
  fitByContrast(strength: ClusterModelHandle, k: Doubles, bounds: Doubles, steps: number): Doubles;
  /** A model's K at its radii, in units of the longest. */
  clusterK(model: ClusterModelHandle, strength: number, scale: number): Doubles;
  createCells(window: WindowHandle, columns: number, rows: number): CellsHandle;
  /** The exact share of each grid cell that lies in the window, row by row from the bottom. The grid starts at the origin. */
  cellCoverage(window: WindowHandle, columns: number, rows: number, cellWidth: number, cellHeight: number): Doubles;
  /** The same for a grid with its lower left corner at (x, y), which must cover the window. Each piece of an edge adds its signed height to all that lies to its right. */
  coverageFrom(window: WindowHandle, x: number, y: number, columns: number, rows: number, cellWidth: number, cellHeight: number): Doubles;
  /** The lowest and the highest point of each upright strip. Their hull is nearly that of all. */
  outermostPoints(points: PointsHandle, width: number): PointsHandle;
  /** The share of the window that lies in empty cells, of those that are mostly inside it. */
  emptyShare(cells: CellsHandle, points: PointsHandle): number;
  /** At the centre of each cell of a grid, the signed distance from the ground that an empty disc of this radius can cover. It is negative on that ground, and at least 0 at every point. */
  depthInClosing(frame: WindowHandle, points: PointsHandle, columns: number, rows: number, radius: number): Doubles;
  /** The index of the first value that is NaN or outside [least, most], or −1. */
  firstOutOfRange(values: Doubles, count: number, least: number, most: number): number;
  /** The least and the greatest value. */
  valueRange(values: Doubles, count: number): Doubles;
  /** Lists the points outside the window, and returns how many there are. */
  findOutside(points: PointsHandle, window: WindowHandle, indices: Ints): number;
  /** A number below `count` that depends on the location alone, and is unrelated to that of any other. */
  lotAt(x: number, y: number, count: number): number;
  /** For each point, the first one at its location. */
  firstAtEachPlace(points: PointsHandle): Ints;
  /** Lists the points that repeat an earlier one, and returns how many there are. */
  findDuplicates(points: PointsHandle, indices: Ints): number;
  /** Moves points that rounding left just outside the box onto it. Returns the first one further out, or −1. */
  clampToBox(points: PointsHandle, window: WindowHandle): number;
  jitterPoints(points: PointsHandle, window: WindowHandle, indices: Ints, count: number, radius: number, seed: number): void;
  readonly OVERLAP_TABLE_SIZE: { readonly value: number };
  createOverlap(window: WindowHandle, table: Doubles | null, reach: number): OverlapHandle;
  readonly MEAN_OVERLAP_STEPS: { readonly value: number };
  createPoints(count: number): PointsHandle;
  resetPoints(points: PointsHandle, count: number, hasZ: boolean): PointsHandle;
  pointCount(points: PointsHandle): number;
  pointCoordinates(points: PointsHandle, axis: number): Doubles;
  /** Writes every x, then every y and then any z, measured from another origin. The points stay as they are. */
  copyCoordinates(points: PointsHandle, dx: number, dy: number, dz: number, target: Doubles): void;
  /** Returns the room for the new columns, end to end. */
  resetColumns(points: PointsHandle, columnCount: number, legend: number): Doubles;
  /** The columns end to end. */
  pointColumns(points: PointsHandle): Doubles;
  /** −1 for points with no columns. */
  pointLegend(points: PointsHandle): number;
  pointVersion(points: PointsHandle, ofColumns: boolean): number;
  shiftPoints(points: PointsHandle, dx: number, dy: number, dz: number): void;
  stretchPoints(points: PointsHandle, xFactor: number, yFactor: number): void;
  createPolygon(box: WindowHandle, area: number, edges: Doubles, edgeCount: number, triangles: Doubles, triangleCount: number): WindowHandle;
  /** The origin is any site. */
  createSites(window: WindowHandle, originX: number, originY: number, stepX: number, stepY: number): SitesHandle;
  /** Whether the points keep to one colour of a chequerboard, as those of a hexagonal lattice do. */
  isStaggered(sites: SitesHandle, points: PointsHandle): 0 | 1;
  /** Values closer than `noise` are equal. */
  createAxis(values: Doubles, count: number, noise: number): AxisHandle;
  /** The longest step, no shorter than `finest`, of which all differences are multiples; or 0. */
  findStep(axis: AxisHandle, finest: number): number;
  /** The exact step near a proposed one, or 0 if the values do not fit it. */
  confirmStep(axis: AxisHandle, proposed: number): number;
  createRectangle(width: number, height: number, resolution: number): WindowHandle;
  /** What a record begins with: τ². */
  readonly RECORD_HEAD: { readonly value: number };
  /** Then, for each mean and each contrast: its value, variance, degrees of freedom and covariance with its base. */
  readonly ESTIMATE_WIDTH: { readonly value: number };
  createHostStatistic(callback: number, width: number): StatisticHandle;
  createHostProcess(window: WindowHandle, callback: number): ProcessHandle;
  /** Uniform on [0, 1). */
  drawUniform(stream: StreamHandle): number;
  createRecodedInHost(base: ProcessHandle, callback: number): ProcessHandle;
  /** `placing` holds the lower left corner and a cell's sides. */
  createField(values: Doubles, columns: number, rows: number, placing: Doubles): FieldHandle;
  /** The area of the window in each cell, from `probes` × `probes` places in it. */
  areasOfCells(field: FieldHandle, window: WindowHandle, probes: number): Doubles;
  /** A place is a block of 2 × 2 cells. Sets `isMarked` to 1 for each point in such a one, or in the cells round it. Returns whether the places are more than a few. */
  markOutstanding(data: PointsHandle, cells: CellsHandle, isMarked: Ints): 0 | 1;
  /** `levels` gives each point's grid. Call `settleHomes` for each that is used. */
  createHomes(data: PointsHandle, levels: Ints, sites: SitesHandle | null): HomesHandle;
  settleHomes(homes: HomesHandle, level: number, cells: CellsHandle, smoother: SmootherHandle, isSharpened: boolean): void;
  createRedrawnInCells(window: WindowHandle, homes: HomesHandle): ProcessHandle;
  /** `homes` must have sites. */
  createRedrawnOnSites(window: WindowHandle, homes: HomesHandle, isOnePerSite: boolean): ProcessHandle;
  createSmoother(window: WindowHandle, columns: number, rows: number, bandwidth: number): SmootherHandle;
  /** A clump is a block of 3 × 3 cells that holds `excess` points more than its share of the 7 × 7 round it, and more than chance allows. A slope has none. Sets `wanted` to `level` + 1 for the points in one. Returns whether finer cells may have any. */
  markClumps(data: PointsHandle, cells: CellsHandle, excess: number, level: number, wanted: Ints): 0 | 1;
  /** Takes the points of `level` to the next if their cell is to be split. It is if the counts round it are uneven, and it lies at a hotspot, where the cells within `radius` hold `held` points, or fewer if one of its own is `outstanding`, or at level 0 on the edge of a dense plateau. It also is if a deeper level is `wanted` for one of its points. Returns the number of points that were moved. */
  splitCells(data: PointsHandle, cells: CellsHandle, levels: Ints, level: number, maySplit: boolean, radius: number, held: number, outstanding: Ints, heldIfOutstanding: number, wanted: Ints): number;
  /** In place of the second type, or of both: the points of every type. */
  readonly ANY_TYPE: { readonly value: number };
  createTyped(window: WindowHandle, shared: ProcessHandle | null, own: ProcessHandle | null, types: number, firstShare: number, legend: number): ProcessHandle;
  createSized(base: ProcessHandle, power: number, legend: number): ProcessHandle;
  createRelabelled(window: WindowHandle, data: PointsHandle): ProcessHandle;
  /** `compartments` gives each point a number below `count`. */
  createRelabelledWithin(window: WindowHandle, data: PointsHandle, compartments: Ints, count: number): ProcessHandle;
  /** The types below `moving` in the column are shifted along x and y, each by its own vector or all by one. */
  createShifted(window: WindowHandle, data: PointsHandle, column: number, moving: number, areTogether: boolean, stepX: number, stepY: number): ProcessHandle;
  createPointCount(): StatisticHandle;
  markHeap(): number;
  /** The stub runtime frees only its last block, so the mark's header is rewritten to make its block reach the top. */
  releaseHeap(mark: number): void;
  allocate(bytes: number): number;
  /** A cell holds 0, 1 or `fullCount` points. */
  createCellProcess(window: WindowHandle, side: number, fullCount: number): ProcessHandle;
  createThomas(window: WindowHandle, parentIntensity: number, clusterSize: number, sigma: number, margin: number): ProcessHandle;
  createMaternCluster(window: WindowHandle, parentIntensity: number, clusterSize: number, radius: number): ProcessHandle;
  createTorusCluster(window: WindowHandle, count: number, parentCount: number, radius: number): ProcessHandle;
  createPaired(window: WindowHandle, pairIntensity: number, distance: number, deviation: number, margin: number): ProcessHandle;
  /** The count of a pattern that never had enough points. */
  readonly TOO_FEW: { readonly value: number };
  createAtLeast(base: ProcessHandle, fewest: number): ProcessHandle;
  /** The same for coded points, which need some of each of the first types too. */
  createAtLeastOfTypes(base: ProcessHandle, fewest: number, fewestOfType: Ints, typeCount: number): ProcessHandle;
  createAtMost(base: ProcessHandle, most: number): ProcessHandle;
  /** The locations are those that `base` draws alone. Points that have columns of their own keep them. With `dropsGaps`, those whose value is missing are left out, and a model that gives every point a value loses as many as the data did. */
  createDealtColumns(base: ProcessHandle, data: PointsHandle, dropsGaps: boolean): ProcessHandle;
  createRedrawn(base: ProcessHandle): ProcessHandle;
  /** The kernel is intensity × exp(−(r / scale)²), on a torus that exceeds the bounding box by `margin`. */
  createDeterminantal(window: WindowHandle, intensity: number, scale: number, margin: number): ProcessHandle;
  createStrauss(window: WindowHandle, count: number, radius: number, periodic: boolean, gamma: number, sweeps: number): ProcessHandle;
  createSequentialInhibition(window: WindowHandle, count: number, radius: number, periodic: boolean): ProcessHandle;
  /** The field lives on a torus that exceeds the bounding box by `margin`. */
  createLogGaussianCox(window: WindowHandle, intensity: number, variance: number, scale: number, isGaussian: boolean, gridSize: number, margin: number): ProcessHandle;
  createMaternThinning(window: WindowHandle, proposalIntensity: number, radius: number, rule: Removal): ProcessHandle;
  createPatchwork(window: WindowHandle, zones: Ints, columns: number, rows: number): ProcessHandle;
  createStream(): StreamHandle;
  generate(process: ProcessHandle, stream: StreamHandle, seed: number, cell: number, replicate: number, points: PointsHandle): number;
  /** `asRecorded` is `data` before any jitter. Without `keepsRepeats` the points are independent. The rim matters only on a coarse grid. */
  createRecorded(window: WindowHandle, data: PointsHandle, asRecorded: PointsHandle, sites: SitesHandle | null, keepsRepeats: boolean, heedsRim: boolean): ProcessHandle;
  /** A point that repeats a site is dropped, moved by up to `jitter`, or kept. */
  createRounded(base: ProcessHandle, sites: SitesHandle, dropsRepeats: boolean, keepsAny: boolean, jitter: number): ProcessHandle;
  createWithRepeats(base: ProcessHandle, data: PointsHandle): ProcessHandle;
  /** The chain runs until the points have jumped about `jumps` times each, or for `mostSweeps`. */
  createStraussHardCore(window: WindowHandle, count: number, outsideCount: number, radius: number, hardCore: number, periodic: boolean, gamma: number, jumps: number, mostSweeps: number): ProcessHandle;
  /** Each list of chances must end in 1. */
  createTissue(nested: ProcessHandle, nestedTypes: Doubles, scattered: ProcessHandle, scatteredTypes: Doubles, holeIntensity: number, holeRadius: number, legend: number): ProcessHandle;
  createTrend(window: WindowHandle, form: TrendForm, parameters: Doubles, logPeak: number): TrendHandle;
  /** The trend's log peak over the window, and the mean share of points that thinning keeps, by the midpoint rule. */
  surveyTrend(window: WindowHandle, trend: TrendHandle, columns: number, rows: number): Doubles;
  createThinned(base: ProcessHandle, trend: TrendHandle): ProcessHandle;
  createTrendSample(window: WindowHandle, count: number, trend: TrendHandle): ProcessHandle;
  createBinomial(window: WindowHandle, count: number): ProcessHandle;
  createPoisson(window: WindowHandle, intensity: number): ProcessHandle;
  /** Tables that a study's replicates share. */
  readonly SHARED_CELL: { readonly value: number };
  /** The second stage of a test against a fitted model. */
  readonly SECOND_STAGE_CELL: { readonly value: number };
  /** The trial patterns that find a null model's size. */
  readonly SIZING_CELL: { readonly value: number };
  /** The second pattern of a comparison: 2⁵⁰. */
  readonly SECOND_PATTERNS: { readonly value: number };
  /** The samples of an experiment: 2⁵¹. */
  readonly SAMPLE_PATTERNS: { readonly value: number };
  createKnown(values: Doubles, count: number): StatisticHandle;
  createRescaled(source: StatisticHandle, factor: number, offsets: Doubles): StatisticHandle;
  joinStatistics(parts: Ints, count: number): StatisticHandle;
  measure(statistic: StatisticHandle, points: PointsHandle, values: Doubles): void;
  createPatternSampler(process: ProcessHandle, statistic: StatisticHandle): SamplerHandle;
  /** Fills one row for each simulation. Each has its own stream, so any split of the range gives the same rows. With `areReplicates` row k is instead drawn as the data of replicate k + 1 would be. Returns 0, or the sampler's failure. */
  runSimulations(sampler: SamplerHandle, seed: number, cell: number, replicate: number, first: number, count: number, areReplicates: boolean, rows: Doubles): number;
  latestSimulation(sampler: SamplerHandle): number;
  readonly TALLY_SIZE: { readonly value: number };
}

export interface SpaceKernels extends Kernels {
  /** `scale` is the standard deviation of normal offsets, or else the radius of a ball. */
  createClustersInSpace(window: WindowHandle, meanCount: number, clusterSize: number, scale: number, isNormal: boolean): ProcessHandle;
  createClusterModelInSpace(family: ClusterFamily, count: number): ClusterModelHandle;
  /** The depth is in units of the longest radius. */
  createClusterModelFromAbove(family: ClusterFamily, count: number, depth: number): ClusterModelHandle;
  /** With `halves` it takes O(n log² n), and else O(n²). */
  createPrismDiscrepancy(window: WindowHandle, kx: KernelHandle, ky: KernelHandle, kz: KernelHandle, axisWeight: number, scale: number, halves: boolean, baseMeans: Doubles | null): StatisticHandle;
  createStraussInSpace(window: WindowHandle, count: number, radius: number, periodic: boolean, gamma: number, sweeps: number): ProcessHandle;
  createSequentialInhibitionInSpace(window: WindowHandle, count: number, radius: number, periodic: boolean): ProcessHandle;
  createPrism(base: WindowHandle, depth: number, resolution: number): WindowHandle;
  /** `asRecorded` is `data` before any jitter. Without `keepsRepeats` the points are independent. */
  createRecordedInSpace(window: WindowHandle, data: PointsHandle, asRecorded: PointsHandle, found: VoxelsHandle | null, keepsRepeats: boolean): ProcessHandle;
  /** A model's points in the data's slices. One that repeats a site is dropped, moved by up to `jitter`, or kept. */
  createSliced(base: ProcessHandle, voxels: VoxelsHandle, dropsRepeats: boolean, keepsAny: boolean, jitter: number, hasTrend: boolean): ProcessHandle;
  createSpaceLFunction(k: StatisticHandle): StatisticHandle;
  createSpaceFFunction(window: WindowHandle, radii: RadiiHandle, correction: Correction, columns: number, rows: number, layers: number): StatisticHandle;
  createTrendInSpace(window: WindowHandle, layers: Ints, layerCount: number, profile: TrendHandle): TrendHandle;
  /** From the points before any jitter. `given` is a step that the user named, or 0. */
  createVoxels(window: WindowHandle, points: PointsHandle, given: number, wereDropped: boolean): VoxelsHandle;
  /** The three steps, the occupancy, whether the lattice is staggered and whether a given step fits. Then for each axis whether its slices are uneven, for each whether one is taken to be missing, and for each whether a layer of them is taken to be empty. */
  describeVoxels(voxels: VoxelsHandle): Doubles;
}
export const SPACE: Piece<SpaceKernels> = binary.space;

export interface CurvesKernels extends Kernels {
  definedColumns(curves: CurvesHandle): number;
  /** It includes the data, so that all curves stay exchangeable and tests exact. */
  meanCurve(curves: CurvesHandle): Doubles;
  /** Each curve's greatest distance from `centre`. */
  greatestDeviations(curves: CurvesHandle, centre: Doubles): Doubles;
  /** The integral of each curve's squared distance from `centre`, for values that are `step` apart. */
  integratedDeviations(curves: CurvesHandle, centre: Doubles, step: number): Doubles;
  /** The lower and then the upper bounds of the curves whose measure is at most `limit`. */
  spanOfCurves(curves: CurvesHandle, measures: Doubles, limit: number): Doubles;
  /** The `rank`th least and then the `rank`th greatest value in each column, among the simulations in the first `count` rows. */
  pointwiseBounds(curves: CurvesHandle, count: number, rank: number): Doubles;
  /** Each curve's mean squared distance from the mean curve, in pointwise standard deviations. */
  standardisedDeviations(curves: CurvesHandle): Doubles;
  /** Each curve's score, integrated over values that are `step` apart. */
  probabilityScores(curves: CurvesHandle, tails: Tails, step: number): Doubles;
  /** Returns the places, and writes the sorted columns and each curve's best rank. */
  placeCurves(curves: CurvesHandle, tails: Tails, inOrder: Doubles, bestRanks: Ints): Ints;
  /** For each curve, how many are less extreme. */
  rankLengths(curves: CurvesHandle, tails: Tails): Doubles;
  /** For each column, the unit of deviations below `centre`, and then that of those above. It is the standard deviation, or with `isDirectional` the distance to a quantile. A constant column has 0. */
  deviationUnits(curves: CurvesHandle, centre: Doubles, isDirectional: boolean): Doubles;
  /** Each curve's greatest deviation in those units, and then each one's mean deviation, on the side that `tails` names. A one-sided deviation is negative on the other side. */
  scaledDeviations(curves: CurvesHandle, centre: Doubles, units: Doubles, tails: Tails): Doubles;
}
export const CURVES: Piece<CurvesKernels> = binary.curves;

export interface CubeSweepKernels extends Kernels {
  /** The same as `summedPairs` in one part, for points in [0, 1]³. */
  pairsInSpace(rows: Doubles, count: number, kernel: KernelHandle): number;
}
export const CUBE_SWEEP: Piece<CubeSweepKernels> = binary.cubeSweep;

export interface DiscrepancyKernels extends Kernels {
  /** For points in [0, 1]ᵈ, given row by row. It takes O(n² d). */
  createDoubleSum(rows: Doubles, count: number, dimensions: number, kernel: KernelHandle): DoubleSumHandle;
  /** The kernel's sum over one of `parts` equal shares of the pairs. Parts must be asked for in ascending order. */
  summedPairs(sum: DoubleSumHandle, part: number, parts: number): number;
  /** The squared discrepancy, from the parts of the kernel's sum over all pairs. */
  discrepancyOfPairs(rows: Doubles, count: number, dimensions: number, kernel: KernelHandle, parts: Doubles, partCount: number): number;
  createKernel(constant: number, linear: number, folded: number, square: number, product: number, distance: number): KernelHandle;
  /** Multiplying out the product of (weight + k) over the axes gives one term for each projection. */
  withProjections(plain: KernelHandle, axisWeight: number): KernelHandle;
  /** The same statistic as the sampler's, of rows that it overwrites. */
  discrepancyOfRows(sampler: RowSamplerHandle, rows: Doubles): number;
  /** It may sweep only in one or two dimensions. */
  createRowSampler(count: number, dimensions: number, kernel: KernelHandle, axisWeight: number, scale: number, sweeps: boolean, readings: Doubles): RowSamplerHandle;
  createTileMoments(cells: CellsHandle): TileMomentsHandle;
  createDiscrepancy(tiles: TileMomentsHandle, kx: KernelHandle, ky: KernelHandle, planeWeight: number, xWeight: number, yWeight: number, sum: TileSum, windowMeans: Doubles | null): StatisticHandle;
  /** The squared discrepancy of points in [0, 1] or [0, 1]², given row by row. The rows may be overwritten. */
  sweptDiscrepancy(rows: Doubles, count: number, dimensions: number, kernel: KernelHandle, axisWeight: number): number;
  tabulateWindowMeans(window: WindowHandle, kx: KernelHandle, ky: KernelHandle): Doubles;
}
export const DISCREPANCY: Piece<DiscrepancyKernels> = binary.discrepancy;

export interface SummariesKernels extends Kernels {
  createGFunction(neighbours: NearestNeighboursHandle, radii: RadiiHandle, correction: Correction): StatisticHandle;
  createFFunction(window: WindowHandle, radii: RadiiHandle, correction: Correction, columns: number, rows: number): StatisticHandle;
  /** The neighbours' window must be a polygon, or a prism on one. */
  createSpreadFFunction(neighbours: NearestNeighboursHandle, radii: RadiiHandle, correction: Correction, places: number): StatisticHandle;
  createJFunction(g: StatisticHandle, f: StatisticHandle): StatisticHandle;
  /** Uniform places in the window. They are the same on every call, so data and simulations are measured alike. */
  scatterPlaces(window: WindowHandle, count: number): PointsHandle;
  createHopkins(neighbours: NearestNeighboursHandle, places: PointsHandle): StatisticHandle;
  createLFunction(k: StatisticHandle): StatisticHandle;
  /** `k` gives one or more curves of K at `rings` multiples of `fineStep`, out to the last radius plus `halfWidth`. */
  createPairCorrelation(k: StatisticHandle, rings: number, fineStep: number, radii: RadiiHandle, halfWidth: number, inSpace: boolean): StatisticHandle;
  fieldAtPoints(field: FieldHandle, points: PointsHandle): Doubles;
  createFieldMean(field: FieldHandle): StatisticHandle;
  /** Writes the estimate at each point without that point, and returns the sum of their logarithms. */
  intensityAtPoints(smoother: SmootherHandle, points: PointsHandle, values: Doubles): number;
  /** The estimate from the points last summed, at each place. */
  intensityAtPlaces(smoother: SmootherHandle, places: PointsHandle): Doubles;
  /** `inner` must be a `PairSum`. The intensity is estimated afresh from each pattern, or read from a field. */
  createWithIntensity(inner: StatisticHandle, smoother: SmootherHandle | null, field: FieldHandle | null): StatisticHandle;
  createLocalShare(smoother: SmootherHandle, places: PointsHandle, overall: number): StatisticHandle;
}
export const SUMMARIES: Piece<SummariesKernels> = binary.summaries;

export interface EdgesKernels extends Kernels {
  /** With any other correction. Only the translation one reads the overlap's table, and only the border one `isByRings`. */
  createKFunction(overlap: OverlapHandle, radii: RadiiHandle, correction: Correction, isByRings: boolean): StatisticHandle;
  tabulateOverlap(window: WindowHandle, reach: number): Doubles;
}
export const EDGES: Piece<EdgesKernels> = binary.edges;

export interface TypesKernels extends Kernels {
  /** One curve after another, each for two different types, with Ripley's correction or none. The radii are evenly spaced. Memory grows with the number of squares a reach wide in the window's box, whose sides are at most 2²⁰ steps. */
  createBetweenTypes(window: WindowHandle, radii: RadiiHandle, isWeighed: boolean, usualCount: number, typeCount: number, pairs: Ints, pairCount: number): StatisticHandle;
  /** One curve after another. A symmetric one is the mean of both directions. */
  createCrossK(list: PairListHandle, typeCount: number, pairs: Ints, pairCount: number, isSymmetric: boolean): StatisticHandle;
  /** A statistic of one type's points alone. */
  createOfType(inner: StatisticHandle, type: number): StatisticHandle;
  /** `to` is not 0. */
  createCrossG(neighbours: NearestNeighboursHandle, radii: RadiiHandle, correction: Correction, to: number): StatisticHandle;
  createMarkK(list: PairListHandle, weight: MarkWeight): StatisticHandle;
  /** `fallback` is the value where there are no pairs. */
  createMarkRatio(marked: StatisticHandle, plain: StatisticHandle, fallback: number): StatisticHandle;
  /** A position and a bin must fit in 32 bits together. `keepsPairs` pays if the marks change and the locations do not. */
  createPairList(overlap: OverlapHandle, radii: RadiiHandle, correction: Correction, isByRings: boolean, keepsPairs: boolean): PairListHandle;
}
export const TYPES: Piece<TypesKernels> = binary.types;

export interface InterEventKernels extends Kernels {
  createLogScale(window: WindowHandle, doublings: number): LogScaleHandle;
  logScaleDistances(scale: LogScaleHandle): Doubles;
  createInterEventExcess(window: WindowHandle, scale: LogScaleHandle, expected: Doubles): InterEventExcessHandle;
  /** The weight is H₀ to the power −`halfPowers` / 2, or t⁻² if that is negative. t is in units of √area. */
  createInterEvent(excess: InterEventExcessHandle, isProjected: boolean, halfPowers: number, shown: number, stride: number): StatisticHandle;
}
export const INTER_EVENT: Piece<InterEventKernels> = binary.interEvent;

export interface ExpectationsKernels extends Kernels {
  /** At ascending distances. A rectangle needs no table of the mean overlap. */
  nullDistanceDistribution(window: WindowHandle, meanOverlap: Doubles | null, distances: Doubles, count: number): Doubles;
  /** The overlap averaged over directions, at even steps out to the bounding box's diagonal. */
  tabulateMeanOverlap(window: WindowHandle): Doubles;
}
export const EXPECTATIONS: Piece<ExpectationsKernels> = binary.expectations;

export interface QuadratsKernels extends Kernels {
  createCellCounts(cells: CellsHandle): StatisticHandle;
  createQuadratTables(counts: Doubles, areas: Doubles, cellCount: number, kind: QuadratKind, dropsEmpty: boolean, halfSamples: number, seed: number): QuadratTablesHandle;
  /** `chosen` lists, in ascending order, which of `counter`'s cells the tables use. */
  createQuadratsOfPattern(tables: QuadratTablesHandle, counter: StatisticHandle, chosen: Ints): StatisticHandle;
  evaluateQuadrats(tables: QuadratTablesHandle, counts: Doubles, values: Doubles): void;
}
export const QUADRATS: Piece<QuadratsKernels> = binary.quadrats;

export interface SeriesKernels extends Kernels {
  /** Finds the rectangle of greatest contrast among those that have `leastShare` of the points, `leastRatio` times their mean intensity, and no cell that is 1 in `taken`. It then marks those cells, and a rim of one cell, as taken. Returns the contrast, which is 0 if there is none; the shares of the points and of the area; the mean x and y of its points; and its width and height. */
  findHotspot(data: PointsHandle, cells: CellsHandle, taken: Doubles, leastShare: number, leastRatio: number): Doubles;
  /** Takes candidates, each a function of x and one of y, until it has `wanted`. One is skipped if less than `leastNew` of its mean square is left by those before it. The grid's sides must be even. Returns the block, of `basisSize` numbers. */
  buildBasis(window: WindowHandle, columns: number, rows: number, halfWaves: number, candidates: Doubles, candidateCount: number, wanted: number, leastNew: number): Doubles;
  basisSize(block: Doubles): number;
  /** Writes the places among the candidates of the products that were kept, and returns how many there are. */
  keptCandidates(block: Doubles, places: Doubles): number;
  createSeriesFits(window: WindowHandle, basis: Doubles, spectra: Doubles): StatisticHandle;
  /** The basis's candidates are `powers` powers, and then the first of the cosines that `spectra` is for. */
  createSheetVariance(basis: Doubles, spectra: Doubles, powers: number): SheetVarianceHandle;
  /** `slowest` is the frequency at which the variance is wanted. The block's first number is its size. */
  buildSpectra(frequencies: Doubles, count: number, lowest: number, slowest: number, scales: Doubles, scaleCount: number): Doubles;
  createSheetSampler(window: WindowHandle, kernel: KernelHandle, size: number, planeWeight: number, axisWeight: number, variance: SheetVarianceHandle | null): SamplerHandle;
  /** The eigenvalues of a diagonal matrix, restricted to the complement of a unit vector. `values` are distinct and descending, `loadings` are the vector's squared coordinates, and one root of Σ loading / (value − μ) lies between each two values (Golub 1973). Writes count − 1 roots. */
  restrictedEigenvalues(values: Doubles, loadings: Doubles, count: number, roots: Doubles): void;
  /** P(Σ weightₖ χ²₁ > x) for descending weights, by inverting the moment generating function M as Imhof (1961) does. The path runs through the saddle point, so that a small tail keeps its relative accuracy (Rice 1980), and bends right along a hyperbola, so that e⁻ˢˣ damps it. */
  weightedChiSquaredTail(weights: Doubles, count: number, x: number): number;
}
export const SERIES: Piece<SeriesKernels> = binary.series;

export interface SpectraKernels extends Kernels {
  /** For each ring of width `step`, the sum over ordered pairs of cells of the product of their values, by the distance between their centres. A cell is paired with itself too. */
  ringProducts(values: Doubles, columns: number, rows: number, cellWidth: number, cellHeight: number, step: number, rings: number): Doubles;
  createTiles(values: Doubles, sizes: Doubles, zoneCount: number, frequencyCount: number, least: number): TilesHandle;
  observeArrangement(arrangement: ArrangementHandle, values: Doubles): void;
  createAnalysisOfVariance(tiles: TilesHandle, withPairs: boolean, places: Ints | null): ArrangementHandle;
  createIsotropy(tiles: TilesHandle): ArrangementHandle;
  createSpectralRatios(tiles: TilesHandle, isExponential: boolean): ArrangementHandle;
  /** The factor by which lying in place raises a value, from the mean of what `createModelTiles` draws. */
  inflationOf(mean: number): number;
  createModelTiles(process: ProcessHandle, periodograms: StatisticHandle, cells: Ints, patterns: number, arrangements: Ints, arrangementCount: number, effects: number): SamplerHandle;
  /** The share of each unit cell that some edges enclose. They may leave the grid, but none may cross the line x = 0. */
  outlineCoverage(edges: Doubles, edgeCount: number, columns: number, rows: number): Doubles;
  createPeriodograms(cells: CellsHandle, isByTile: boolean, scale: number, h: number, boxWidth: number, boxHeight: number, frequencies: Doubles, frequencyCount: number, centres: Doubles | null): StatisticHandle;
}
export const SPECTRA: Piece<SpectraKernels> = binary.spectra;

export interface CovariatesKernels extends Kernels {
  /** `places` gives each cell's place in the grid, in ascending order. Several may share one, and each one's mass must be above 0. Writes each cell's block, and each block's centre and mass, and returns their number, which is at most 2 to the power of `halvings`. */
  cutIntoBlocks(places: Ints, masses: Doubles, cells: number, columns: number, rows: number, stepX: number, stepY: number, halvings: number, blockOfCell: Ints, blocks: Doubles): number;
  /** From the centres of cells of side 1, row by row from the origin. A segment is x0, y0, x1, y1. */
  distancesToSegments(segments: Doubles, count: number, columns: number, rows: number): Doubles;
  /** How often closed rings wind anticlockwise round the same centres. */
  windingsOfSegments(segments: Doubles, count: number, columns: number, rows: number): Doubles;
  /** Destroys `matrix`. The eigenvalues come in no order, each with its row of `vectors`. */
  symmetricEigen(matrix: Doubles, size: number, values: Doubles, vectors: Doubles): void;
  /** `values` are those of each source in turn. Cells are joined within tiles of `across` × `up`, if each source's values fall in one step of its width, or are equal where that is 0. Writes each cell's group, or NaN where it has no area or no value. Returns their number, or −1 as soon as that is over `most`. */
  groupCells(values: Doubles, widths: Doubles, sources: number, coverage: Doubles, columns: number, rows: number, across: number, up: number, most: number, groupOfCell: Doubles): number;
  /** Writes a cell of each group. Returns the groups' areas in cells, and then their means of each source in turn. */
  summariseGroups(values: Doubles, sources: number, coverage: Doubles, cells: number, groupOfCell: Doubles, count: number, members: Ints): Doubles;
  /** `functions` are the fitted terms, orthonormal by mass, and then each cell's residual count over its mass. What clusters add to a variance is taken `allowance` times. */
  weighSpectra(waves: WavesHandle, functions: Doubles, terms: number, allowance: number): NoiseHandle;
  spectrumCount(): number;
  spectrumWeights(noise: NoiseHandle): Doubles;
  spectraEvidence(noise: NoiseHandle): number;
  /** Under each spectrum, the χ² of some functions' residual sums. */
  chiSquaresOfSums(noise: NoiseHandle, functions: Doubles, sums: Doubles, size: number): Doubles;
  /** Under each spectrum, the variance of one function's sum over the points. */
  variancesOfSum(noise: NoiseHandle, values: Doubles): Doubles;
  /** Sets to 1 each cell whose value is more than `step` from that of one of its eight neighbours. */
  markSteps(values: Doubles, columns: number, rows: number, step: number, isAtStep: Doubles): void;
  /** Makes the terms orthonormal by mass, in order and in place. Writes the share of each one's square that those before it leave. One with less than `leastLeft` becomes 0. */
  orthonormalise(terms: Doubles, count: number, masses: Doubles, cells: number, leastLeft: number): Doubles;
  /** Each term's sum over the cells, weighted by `counts`. */
  sumsOfTerms(terms: Doubles, count: number, counts: Doubles, cells: number): Doubles;
  /** Turns terms that are orthonormal by mass into their influences, in place: the functions whose residual sums are the errors of the coefficients of `originals`, from which the terms were made. */
  toInfluences(terms: Doubles, originals: Doubles, count: number, masses: Doubles, cells: number): void;
  /** The waves are the eigenvectors of an exponential covariance between the blocks, each of which is x, y and mass. Returns each wave's rank, which is about 0 for the broadest, and then the waves. */
  wavesOfBlocks(blocks: Doubles, count: number): Doubles;
  /** The angle from the x axis along which a function's sums in neighbouring blocks are most alike. */
  grainOf(waves: WavesHandle, values: Doubles): number;
  /** From what `cutIntoBlocks` and `wavesOfBlocks` gave. */
  createWaves(masses: Doubles, cells: number, blockOfCell: Ints, blocks: Doubles, count: number, waves: Doubles): WavesHandle;
  /** `design` holds each term's values on the cells, the constant first and the others standardised. `totals` are their sums over the points. Improves `coefficients` in place, and returns whether they converged. */
  fitLogLinear(design: Doubles, areas: Doubles, cells: number, totals: Doubles, coefficients: Doubles, terms: number): 0 | 1;
  /** Each cell's mean number of points. */
  expectedCounts(design: Doubles, areas: Doubles, cells: number, coefficients: Doubles, terms: number): Doubles;
  createTranslated(window: WindowHandle, data: PointsHandle): ProcessHandle;
}
export const COVARIATES: Piece<CovariatesKernels> = binary.covariates;

export interface GroupsKernels extends Kernels {
  /** Writes a record for each of `count` sets of rows: its head, each group's mean, the mean of all, and each contrast. A contrast's base is its first group's mean, and a slope's the mean of all. What cannot be estimated is NaN. */
  estimateGroups(layout: LayoutHandle, ratios: Doubles, precisions: Doubles, count: number, records: Doubles): void;
  createGroupDifferences(curves: CurvesHandle, sizes: Ints, groups: number): GroupDifferencesHandle;
  /** Writes the two values for the groups as they are, and returns the value at each distance. */
  observeGroups(sampler: GroupDifferencesHandle, values: Doubles): Doubles;
  createLayout(blockEnds: Ints, blocks: number, groupOf: Ints, groups: number, columns: Doubles, covariates: number, isNumeric: boolean, compared: Ints, contrasts: number): LayoutHandle;
  /** The samples are in order of their rows, and `perAreas` is 1 over each one's area. */
  createPool(rowEnds: Ints, rows: number, perAreas: Doubles): PoolHandle;
  /** For each of `count` sets of samples, writes each row's weighted mean ratio, and 1 over its variance given the subject. */
  weighSamples(pool: PoolHandle, ratios: Doubles, expected: Doubles, count: number, means: Doubles, precisions: Doubles): void;
  /** The same, for the plain sums of each row's observed and expected pairs. */
  addUpSamples(pool: PoolHandle, ratios: Doubles, expected: Doubles, count: number, found: Doubles, totals: Doubles): void;
  /** `ratios`, `precisions` and `expected` are by curve, then distance, then row. No emphasis is above 1. */
  createWeightedTest(layout: LayoutHandle, ratios: Doubles, precisions: Doubles, expected: Doubles, curves: number, emphasis: Doubles, distances: number, givesGreatest: boolean, isFlipping: boolean): WeightedTestHandle;
  /** From a test that permutes, writes t for the groups as they are: by curve, then contrast, then distance, with NaN where it is not tested. */
  observeWeighted(test: WeightedTestHandle, scores: Doubles): void;
  /** Gives the curves of each type with itself and each later one, NaN where a type is absent, and then that of all the points. The radii reach at most half the rectangle's shorter side. */
  createAllPairs(window: WindowHandle, radii: RadiiHandle, types: number): StatisticHandle;
}
export const GROUPS: Piece<GroupsKernels> = binary.groups;

export interface ImagesKernels extends Kernels {
  /** Returns the number of bytes written. A code stands for a stretch of the output, so the table holds only where each stretch starts and how long it is. */
  unpackLzw(input: Bytes, inputSize: number, output: Bytes, outputSize: number): number;
  /** Returns the number of bytes written. */
  unpackPackBits(input: Bytes, inputSize: number, output: Bytes, outputSize: number): number;
  /** Reverses the bytes of each sample. */
  swapBytes(block: Bytes, size: number, sampleBytes: number): void;
  /** Adds to each little-endian sample the one a pixel before it in its row. */
  undoDifferences(block: Bytes, rows: number, rowBytes: number, sampleBytes: number, pixelBytes: number): void;
  /** The predictor for floats lists a row's highest bytes first, then the next highest. This makes little-endian samples. */
  joinBytePlanes(block: Bytes, rows: number, rowBytes: number, sampleBytes: number, spareRow: Bytes): void;
}
export const IMAGES: Piece<ImagesKernels> = binary.images;

export interface TalliesKernels extends Kernels {
  createOpenStatistics(process: ProcessHandle, parts: Ints, partCount: number, tallies: Doubles): SamplerHandle;
  /** Runs the simulations of `runSimulations` until the tallies of the sampler's first values are all settled. `values` has room for all that a draw writes. Returns 0, or the sampler's failure. */
  runUntilSettled(sampler: SamplerHandle, stream: StreamHandle, seed: number, cell: number, replicate: number, simulations: number, tallies: Doubles, tallyCount: number, values: Doubles): number;
}
export const TALLIES: Piece<TalliesKernels> = binary.tallies;

/** What the module imports. */
export interface HostFunctions {
  /** `callback` is the number under which the host keeps a function. */
  measureInHost(callback: number, points: PointsHandle, values: Doubles): void;
  generateInHost(callback: number, stream: StreamHandle, points: PointsHandle): void;
}
