export { PpstatError, type ErrorCode, type Warning, type WarningCode } from "./core/errors.js";
export type { PointsInput } from "./geometry/coordinates.js";
export { convexHull } from "./geometry/estimated-window.js";
export { pattern, type Pattern, type PatternOptions } from "./geometry/pattern.js";
export { polygon, type PolygonGeometry } from "./geometry/polygon.js";
export { rectangle, type Window } from "./geometry/window.js";
export type { TestResult } from "./methods/definition.js";
export {
  squaredDiscrepancy,
  type DiscrepancyOptions,
  type UnitCubePoints,
} from "./methods/discrepancy/squared-discrepancy.js";
export {
  simulateSheets,
  stationarityCriticalValues,
  type CriticalValueOptions,
  type CriticalValues,
  type SheetOptions,
} from "./methods/stationarity/limit.js";
export { stationarityTest, type StationarityOptions, type StationarityResult } from "./methods/stationarity/test.js";
export { clarkEvansTest, type ClarkEvansOptions, type ClarkEvansResult } from "./methods/clark-evans.js";
export { interEventTest, type InterEventOptions, type InterEventResult } from "./methods/inter-event.js";
export {
  nearestNeighbourDistances,
  summaryFunction,
  type SummaryFunction,
  type SummaryFunctionOptions,
} from "./methods/summary/summary-function.js";
export { summaryTest, type SummaryTestOptions, type SummaryTestResult } from "./methods/summary/test.js";
export { diagnose, type Answer, type DiagnoseOptions, type Diagnosis } from "./methods/diagnosis/diagnose.js";
export { quadratTest, type QuadratOptions, type QuadratResult } from "./methods/quadrat.js";
export { compareSpectra, type CompareOptions, type CompareResult } from "./methods/zonal/compare.js";
export { zonalTest, type ZonalOptions, type ZonalResult } from "./methods/zonal/test.js";
export { uniformityTest, type UniformityOptions, type UniformityResult } from "./methods/uniformity.js";
export { powerStudy, type StudyOptions, type StudyProgress } from "./study/run.js";
export type { Study } from "./study/schema.js";
export type { StudyResult, StudyRow } from "./study/result.js";
export { simulate, type SimulateOptions } from "./models/simulate.js";
export type { Model } from "./models/table.js";
