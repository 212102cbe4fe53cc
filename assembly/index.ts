// The module's exports. src/core/kernels.ts gives their types.
export { summedDiscrepancy } from "./discrepancy/double-sum";
export { createKernel } from "./discrepancy/kernel";
export { createDiscrepancy, createTileMoments } from "./discrepancy/statistic";
export { sweptDiscrepancy } from "./discrepancy/sweep";
export { tabulateWindowMeans, WINDOW_MEANS_SIZE } from "./discrepancy/window-means";
export { createCurves, definedColumns, deviations, meanCurve, pointwiseBounds, spanOfCurves } from "./curves/curves";
export { rankLengths } from "./curves/rank-length";
export { createClarkEvans, createFFunction, createGFunction, createJFunction } from "./distances/distributions";
export { createInterEvent, createInterEventExcess, createLogScale, logScaleDistances } from "./distances/inter-event";
export { createKFunction, createLFunction, createPairCorrelation } from "./distances/k-function";
export { createNearestNeighbours, nearestDistances } from "./distances/nearest";
export { nullDistanceDistribution } from "./distances/null-distances";
export { countCandidatePairs } from "./distances/pairs";
export { createRadii } from "./distances/radii";
export {
  createOverlap,
  MEAN_OVERLAP_STEPS,
  OVERLAP_TABLE_SIZE,
  tabulateMeanOverlap,
  tabulateOverlap,
} from "./geometry/overlap";
export { cellCoverage } from "./geometry/coverage";
export {
  clampToBox,
  findDuplicates,
  findOutside,
  firstOutOfRange,
  jitterPoints,
  valueRange,
} from "./geometry/inspection";
export { createPoints, pointCoordinates, pointCount, shiftPoints, stretchPoints } from "./geometry/points";
export { createPolygon } from "./geometry/polygon";
export { createRectangle } from "./geometry/window";
export { allocate, markHeap, releaseHeap } from "./memory";
export { createMaternCluster, createPaired, createThomas, createTorusCluster } from "./processes/cluster";
export { createSequentialInhibition, createStrauss } from "./processes/inhibition";
export { createLogGaussianCox } from "./processes/log-gaussian";
export { createPatchwork } from "./processes/patchwork";
export { createMaternThinning } from "./processes/matern-thinning";
export { createStream, generate } from "./processes/process";
export { createThinned, createTrend, createTrendSample, surveyTrend } from "./processes/trend";
export { createBinomial, createPoisson } from "./processes/uniform";
export { createSheetSampler } from "./sheet/sampler";
export { restrictedEigenvalues, weightedChiSquaredTail } from "./sheet/spectrum";
export { createBinomialSampler, joinStatistics, measure, runSimulations } from "./simulation";
export { createCells } from "./geometry/cells";
export { createCellCounts, createQuadratTables, evaluateQuadrats } from "./quadrats/tables";
export {
  createAnalysisOfVariance,
  createIsotropy,
  createSpectralRatios,
  createTiles,
  observeArrangement,
} from "./spectra/arrangements";
export { createPeriodograms } from "./spectra/periodograms";
export { smoothGrid } from "./geometry/smoothing";
