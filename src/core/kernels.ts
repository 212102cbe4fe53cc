// The WASM boundary: the types of the exports of assembly/index.ts, where each is documented.

declare const brand: unique symbol;

/** Something inside the module. It is valid until the workspace that made it closes. */
export interface Handle<Kind extends string> {
  readonly [brand]: Kind;
}

export type Doubles = Handle<"doubles">;
export type Ints = Handle<"ints">;
export type PointsHandle = Handle<"points">;
export type WindowHandle = Handle<"window">;
export type KernelHandle = Handle<"kernel">;
export type StatisticHandle = Handle<"statistic">;
export type SamplerHandle = Handle<"sampler">;
export type ProcessHandle = Handle<"process">;
export type TrendHandle = Handle<"trend">;

export interface Kernels
  extends
    GeometryKernels,
    SimulationKernels,
    DiscrepancyKernels,
    ProcessKernels,
    DistanceKernels,
    CurveKernels,
    CellKernels {}

/** A constant that the module exports. */
interface Constant {
  readonly value: number;
}

export interface HeapExports {
  memory: WebAssembly.Memory;
  allocate(bytes: number): number;
  markHeap(): number;
  releaseHeap(mark: number): void;
}

interface GeometryKernels {
  createPoints(count: number): PointsHandle;
  pointCount(points: PointsHandle): number;
  pointCoordinates(points: PointsHandle, axis: 0 | 1): Doubles;
  shiftPoints(points: PointsHandle, dx: number, dy: number): void;
  stretchPoints(points: PointsHandle, xFactor: number, yFactor: number): void;
  createRectangle(width: number, height: number, resolution: number): WindowHandle;
  createPolygon(
    box: WindowHandle,
    area: number,
    edges: Doubles,
    edgeCount: number,
    triangles: Doubles,
    triangleCount: number,
  ): WindowHandle;
  cellCoverage(window: WindowHandle, columns: number, rows: number, cellWidth: number, cellHeight: number): Doubles;
  firstOutOfRange(values: Doubles, count: number, least: number, most: number): number;
  valueRange(values: Doubles, count: number): Doubles;
  findOutside(points: PointsHandle, window: WindowHandle, indices: Ints): number;
  findDuplicates(points: PointsHandle, indices: Ints): number;
  clampToBox(points: PointsHandle, window: WindowHandle): number;
  createCells(window: WindowHandle, columns: number, rows: number): Handle<"cells">;
  jitterPoints(
    points: PointsHandle,
    window: WindowHandle,
    indices: Ints,
    count: number,
    radius: number,
    seed: number,
  ): void;
  smoothGrid(values: Doubles, columns: number, rows: number, sigmaX: number, sigmaY: number): void;
  OVERLAP_TABLE_SIZE: Constant;
  MEAN_OVERLAP_STEPS: Constant;
  tabulateOverlap(window: WindowHandle, reach: number): Doubles;
  tabulateMeanOverlap(window: WindowHandle): Doubles;
  createOverlap(window: WindowHandle, table: Doubles | null, reach: number): Handle<"overlap">;
}

interface SimulationKernels {
  joinStatistics(parts: Ints, count: number): StatisticHandle;
  measure(statistic: StatisticHandle, points: PointsHandle, values: Doubles): void;
  createBinomialSampler(window: WindowHandle, count: number, statistic: StatisticHandle): SamplerHandle;
  runSimulations(
    sampler: SamplerHandle,
    seed: number,
    cell: number,
    replicate: number,
    first: number,
    count: number,
    rows: Doubles,
  ): void;
}

interface DiscrepancyKernels {
  createKernel(
    constant: number,
    linear: number,
    folded: number,
    square: number,
    product: number,
    distance: number,
  ): KernelHandle;
  sweptDiscrepancy(rows: Doubles, count: number, dimensions: number, kernel: KernelHandle, axisWeight: number): number;
  summedDiscrepancy(rows: Doubles, count: number, dimensions: number, kernel: KernelHandle, axisWeight: number): number;
  createTileMoments(cells: Handle<"cells">): Handle<"tiles">;
  createDiscrepancy(
    tiles: Handle<"tiles">,
    kx: KernelHandle,
    ky: KernelHandle,
    planeWeight: number,
    xWeight: number,
    yWeight: number,
    sum: number,
    windowMeans: Doubles | null,
  ): StatisticHandle;
  WINDOW_MEANS_SIZE: Constant;
  tabulateWindowMeans(window: WindowHandle, kx: KernelHandle, ky: KernelHandle): Doubles;
  createSheetSampler(
    window: WindowHandle,
    kernel: KernelHandle,
    size: number,
    planeWeight: number,
    axisWeight: number,
  ): SamplerHandle;
  restrictedEigenvalues(values: Doubles, loadings: Doubles, count: number, roots: Doubles): void;
  weightedChiSquaredTail(weights: Doubles, count: number, x: number): number;
}

interface ProcessKernels {
  createStream(): Handle<"stream">;
  generate(
    process: ProcessHandle,
    stream: Handle<"stream">,
    seed: number,
    cell: number,
    replicate: number,
    points: PointsHandle,
  ): number;
  createBinomial(window: WindowHandle, count: number): ProcessHandle;
  createPoisson(window: WindowHandle, intensity: number): ProcessHandle;
  createThomas(
    window: WindowHandle,
    parentIntensity: number,
    clusterSize: number,
    sigma: number,
    margin: number,
  ): ProcessHandle;
  createMaternThinning(window: WindowHandle, proposalIntensity: number, radius: number, rule: number): ProcessHandle;
  createTrend(window: WindowHandle, form: number, parameters: Doubles, logPeak: number): TrendHandle;
  surveyTrend(window: WindowHandle, trend: TrendHandle, columns: number, rows: number): Doubles;
  createMaternCluster(
    window: WindowHandle,
    parentIntensity: number,
    clusterSize: number,
    radius: number,
  ): ProcessHandle;
  createTorusCluster(window: WindowHandle, count: number, parents: number, radius: number): ProcessHandle;
  createPaired(window: WindowHandle, intensity: number, distance: number, sd: number, margin: number): ProcessHandle;
  createStrauss(
    window: WindowHandle,
    count: number,
    radius: number,
    periodic: boolean,
    gamma: number,
    sweeps: number,
  ): ProcessHandle;
  createSequentialInhibition(window: WindowHandle, count: number, radius: number, periodic: boolean): ProcessHandle;
  createLogGaussianCox(
    window: WindowHandle,
    intensity: number,
    variance: number,
    scale: number,
    isGaussian: boolean,
    gridSize: number,
    margin: number,
  ): ProcessHandle;
  createPatchwork(window: WindowHandle, zones: Ints, columns: number, rows: number): ProcessHandle;
  createThinned(base: ProcessHandle, trend: TrendHandle): ProcessHandle;
  createTrendSample(window: WindowHandle, count: number, trend: TrendHandle): ProcessHandle;
}

interface DistanceKernels {
  countCandidatePairs(points: PointsHandle, window: WindowHandle, radius: number): number;
  createRadii(values: Doubles, count: number, step: number, resolution: number): Handle<"radii">;
  createKFunction(overlap: Handle<"overlap">, radii: Handle<"radii">, correction: number, n: number): StatisticHandle;
  createLFunction(k: StatisticHandle): StatisticHandle;
  createPairCorrelation(k: StatisticHandle, step: number, radii: Handle<"radii">, halfWidth: number): StatisticHandle;
  createNearestNeighbours(window: WindowHandle, margin: number): Handle<"neighbours">;
  nearestDistances(neighbours: Handle<"neighbours">, points: PointsHandle, distances: Doubles): void;
  createClarkEvans(neighbours: Handle<"neighbours">): StatisticHandle;
  createGFunction(neighbours: Handle<"neighbours">, radii: Handle<"radii">, correction: number): StatisticHandle;
  createFFunction(
    window: WindowHandle,
    radii: Handle<"radii">,
    correction: number,
    columns: number,
    rows: number,
  ): StatisticHandle;
  createJFunction(g: StatisticHandle, f: StatisticHandle): StatisticHandle;
  createLogScale(window: WindowHandle, doublings: number): Handle<"scale">;
  logScaleDistances(scale: Handle<"scale">): Doubles;
  nullDistanceDistribution(window: WindowHandle, overlap: Doubles | null, distances: Doubles, count: number): Doubles;
  createInterEventExcess(window: WindowHandle, scale: Handle<"scale">, expected: Doubles): Handle<"excess">;
  createInterEvent(
    excess: Handle<"excess">,
    isProjected: boolean,
    halfPowers: number,
    shown: number,
    stride: number,
  ): StatisticHandle;
}

interface CurveKernels {
  createCurves(values: Doubles, count: number, stride: number): Handle<"curves">;
  definedColumns(curves: Handle<"curves">): number;
  meanCurve(curves: Handle<"curves">): Doubles;
  deviations(curves: Handle<"curves">, centre: Doubles, step: number): Doubles;
  rankLengths(curves: Handle<"curves">, isTwoSided: boolean): Doubles;
  spanOfCurves(curves: Handle<"curves">, measures: Doubles, limit: number): Doubles;
  pointwiseBounds(curves: Handle<"curves">, count: number, rank: number): Doubles;
}

interface CellKernels {
  createCellCounts(cells: Handle<"cells">): StatisticHandle;
  createQuadratTables(
    counts: Doubles,
    areas: Doubles,
    cellCount: number,
    kind: number,
    dropsEmpty: boolean,
    halfSamples: number,
    seed: number,
  ): SamplerHandle;
  evaluateQuadrats(tables: SamplerHandle, counts: Doubles, values: Doubles): void;
  createPeriodograms(
    cells: Handle<"cells">,
    isByTile: boolean,
    scale: number,
    h: number,
    boxWidth: number,
    boxHeight: number,
    frequencies: Doubles,
    frequencyCount: number,
  ): StatisticHandle;
  createTiles(values: Doubles, sizes: Doubles, zones: number, frequencies: number, least: number): Handle<"spectra">;
  createAnalysisOfVariance(tiles: Handle<"spectra">, withPairs: boolean): SamplerHandle;
  createIsotropy(tiles: Handle<"spectra">): SamplerHandle;
  createSpectralRatios(tiles: Handle<"spectra">, isExponential: boolean): SamplerHandle;
  observeArrangement(arrangement: SamplerHandle, values: Doubles): void;
}
