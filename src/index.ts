export { PpstatError, type ErrorCode, type Warning, type WarningCode } from "./core/errors.js";
export type { PointsInput } from "./geometry/coordinates.js";
export { convexHull } from "./geometry/estimated-window.js";
export { pattern, type Pattern } from "./geometry/pattern.js";
export { concaveWindow } from "./geometry/concave.js";
export { disc, polygon, type PolygonGeometry } from "./geometry/polygon.js";
export { box, prism } from "./geometry/box.js";
export { rectangle, type Solid, type Window } from "./geometry/window.js";
export type { TestResult } from "./engine/result.js";
export { squaredDiscrepancy } from "./analyses/discrepancy.js";
export type { UnitCubePoints } from "./engine/rows.js";
export { simulateSheets, stationarityCriticalValues, type CriticalValues } from "./methods/stationarity/limit.js";
export type { Hotspot } from "./methods/stationarity/hotspots.js";
export { stationarityTest, type StationarityResult } from "./methods/stationarity/test.js";
export { clarkEvansTest, type ClarkEvansResult } from "./methods/clark-evans.js";
export { hopkinsTest, type HopkinsResult } from "./methods/hopkins.js";
export { interEventTest, type InterEventResult } from "./methods/inter-event.js";
export { nearestNeighbourDistances, summaryFunction, type SummaryFunction } from "./analyses/curve.js";
export { summaryTest, type SummaryTestResult } from "./methods/summary/test.js";
export { diagnose, type Diagnosis } from "./methods/diagnosis/diagnose.js";
export { type Answer } from "./methods/diagnosis/questions.js";
export { quadratTest, type QuadratResult } from "./methods/quadrat.js";
export { compareSpectra, type CompareResult } from "./methods/zonal/compare.js";
export { zonalTest, type ZonalResult } from "./methods/zonal/test.js";
export { uniformityTest, type RowsUniformityResult, type UniformityResult } from "./methods/uniformity.js";
export { associationTest, type AssociationResult } from "./methods/association/test.js";
export { type TypeAssociation } from "./methods/association/details.js";
export { colocationTest, type ColocationResult } from "./methods/colocation/test.js";
export { type TypeColocation } from "./methods/colocation/details.js";
export type { Sample } from "./engine/samples.js";
export type { ComparedSubject, CurveComparison, PairComparison } from "./methods/groups/details.js";
export { groupTest, type GroupResult } from "./methods/groups/test.js";
export { raster, type Raster } from "./geometry/raster.js";
export { estimateIntensity, type IntensityEstimate } from "./analyses/intensity.js";
export { relativeRisk, type RelativeRiskResult } from "./methods/relative-risk.js";
export { covariateTest, type CovariateResult } from "./methods/covariate/test.js";
export { fitModel, type FittedModel } from "./analyses/fit.js";
export { monteCarloTest, type MonteCarloCurveResult, type MonteCarloResult } from "./methods/user-test.js";
export { combinedTest } from "./study/combined-test.js";
export type { CombinedPart } from "./methods/combined/assessment.js";
export type { CombinedResult } from "./methods/combined/test.js";
export type { NullModel } from "./nulls/option.js";
export type { Plugin, UserModel, UserStatistic } from "./inference/user-code.js";
export { powerStudy, type PluginStudyOptions, type StudyOptions, type StudyProgress } from "./study/running/run.js";
export type { PowerDifference } from "./study/results/differences.js";
export type { EstimatorEntry, PluginStudy, Solve, Study, Study2, StudyRange } from "./study/planning/schema.js";
export type { StudyEstimate } from "./study/results/estimates.js";
export type {
  ReplicatePValues,
  SizeCurve,
  Solution,
  StudyResult,
  StudyResult2,
  StudyRow,
} from "./study/results/types.js";
export { simulate } from "./models/simulate.js";
export type {
  AssociationOptions,
  ClarkEvansOptions,
  ColocationOptions,
  CombinedOptions,
  CovariateOptions,
  GroupOptions,
  RelativeRiskOptions,
  CompareOptions,
  CriticalValueOptions,
  DiagnoseOptions,
  HopkinsOptions,
  InterEventOptions,
  MonteCarloOptions,
  QuadratOptions,
  SheetOptions,
  StationarityOptions,
  SummaryTestOptions,
  UniformityOptions,
  ZonalOptions,
} from "./methods/option-types.js";
export type {
  FitOptions,
  IntensityOptions,
  DiscrepancyOptions,
  SummaryFunctionOptions,
} from "./analyses/option-types.js";
export type { Model, SimulateOptions } from "./models/option-types.js";
export type { PatternOptions } from "./geometry/option-types.js";
