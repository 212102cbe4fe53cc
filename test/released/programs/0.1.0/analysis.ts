// Makes patterns, and runs every test on them.
import assert from "node:assert/strict";
import * as ppstat from "ppstat";
import { near, scatter } from "./support.js";

const square: ppstat.Window = ppstat.rectangle(0, 0, 1, 1);
const points: ppstat.PointsInput = scatter(300, 12345);
const cleaning: ppstat.PatternOptions = { outside: "drop", duplicates: "keep" };
const trees: ppstat.Pattern = ppstat.pattern(points, square, cleaning);
const shrubs = ppstat.pattern(scatter(300, 54321), square);
assert.deepEqual([trees.n, trees.window.kind, trees.warnings], [300, "rectangle", []]);

const triangle: ppstat.PolygonGeometry = {
  type: "Polygon",
  coordinates: [
    [
      [0, 0],
      [1, 0],
      [0, 1],
      [0, 0],
    ],
  ],
};
const clipped = ppstat.pattern(points, ppstat.polygon(triangle), cleaning);
const codes: ppstat.WarningCode[] = clipped.warnings.map((warning: ppstat.Warning) => warning.code);
assert.deepEqual([clipped.window.area, codes], [0.5, ["dropped-outside"]]);
near(ppstat.convexHull(points).area, 0.952106707);
near(ppstat.nearestNeighbourDistances(trees)[0], 0.0139809376);

const outside: ppstat.ErrorCode = "outside-window";
assert.throws(
  () => ppstat.pattern([[2, 2]], square),
  (error) => error instanceof ppstat.PpstatError && error.code === outside,
);

const common = { seed: 1, simulations: 99 };

const clarkEvansOptions: ppstat.ClarkEvansOptions = { ...common, alternative: "less" };
const clarkEvans: ppstat.ClarkEvansResult = ppstat.clarkEvansTest(trees, clarkEvansOptions);
near(clarkEvans.statistic, 0.997745029);
near(clarkEvans.expected, 1.02739205);
near(clarkEvans.pValue, 0.16);

const interEventOptions: ppstat.InterEventOptions = { ...common, weight: "h0", distances: "all" };
const interEvent: ppstat.InterEventResult = ppstat.interEventTest(trees, interEventOptions);
near(interEvent.pValue, 0.24);
assert.equal(interEvent.curve.observed.length, interEvent.curve.r.length);

const quadratOptions: ppstat.QuadratOptions = { ...common, grid: [3, 2], statistic: "pearson" };
const quadrat: ppstat.QuadratResult = ppstat.quadratTest(trees, quadratOptions);
const grid: [number, number] = quadrat.options.grid;
assert.deepEqual([grid, quadrat.df, quadrat.cells.length], [[3, 2], 5, 6]);
near(quadrat.statistic, 1.76);

const uniformityOptions: ppstat.UniformityOptions = { ...common, scheme: "centred" };
const uniformity: ppstat.UniformityResult = ppstat.uniformityTest(trees, uniformityOptions);
near(uniformity.statistic, 0.000701492601);

const summaryOptions: ppstat.SummaryTestOptions = { ...common, summary: "L", deviation: "max", rmax: 0.2 };
const summary: ppstat.SummaryTestResult = ppstat.summaryTest(trees, summaryOptions);
near(summary.pValue, 0.46);
assert.equal(summary.curve.envelope, "global");

const curveOptions: ppstat.SummaryFunctionOptions = { summary: "K", correction: "translation", r: [0.05, 0.1] };
const curve: ppstat.SummaryFunction = ppstat.summaryFunction(trees, curveOptions);
near(curve.value[1], 0.0320619246);
near(curve.theoretical[1], Math.PI / 100);

const stationarityOptions: ppstat.StationarityOptions = { ...common, bandwidth: 0.05, axes: "both" };
const stationarity: ppstat.StationarityResult = ppstat.stationarityTest(trees, stationarityOptions);
near(stationarity.statistic, 0.32311436);
near(stationarity.components.xy, 0.32311436);

const zonalOptions: ppstat.ZonalOptions = { ...common, zones: [2, 2], calibration: "permutation" };
const zonal: ppstat.ZonalResult = ppstat.zonalTest(trees, zonalOptions);
near(zonal.anova.location.chiSquared, 35.0072506);
near(zonal.pValue, 0.36);

const compareOptions: ppstat.CompareOptions = { ...common, calibration: "permutation" };
const compared: ppstat.CompareResult = ppstat.compareSpectra(trees, shrubs, compareOptions);
near(compared.zones[0].ratio, 0.850899463);

const diagnoseOptions: ppstat.DiagnoseOptions = { ...common, headline: "randomness" };
const diagnosis: ppstat.Diagnosis = ppstat.diagnose(trees, diagnoseOptions);
const answers: ppstat.Answer[] = [diagnosis.randomness, diagnosis.stationarity, diagnosis.zonal];
assert.deepEqual(
  answers.map(({ reject }) => reject),
  [false, false, false],
);
assert.equal(diagnosis.pValue, diagnosis.randomness.pValue);

const results: ppstat.TestResult[] = [
  clarkEvans,
  interEvent,
  quadrat,
  uniformity,
  summary,
  stationarity,
  zonal,
  compared,
  diagnosis,
];
assert.equal(
  results.map(({ test }) => test).join(),
  "clark-evans,inter-event,quadrat,uniformity,summary,stationarity,zonal,compare,diagnose",
);
for (const { formatVersion, options, pValue, reject } of results)
  assert.deepEqual([formatVersion, options.seed, reject], [1, 1, pValue <= options.level]);

// A result's options repeat it.
assert.equal(ppstat.summaryTest(trees, summary.options).pValue, summary.pValue);
assert.equal(ppstat.quadratTest(trees, quadrat.options).pValue, quadrat.pValue);

const design: ppstat.UnitCubePoints = { data: Float64Array.of(0.1, 0.2, 0.3, 0.7, 0.8, 0.4), dimensions: 3 };
const discrepancyOptions: ppstat.DiscrepancyOptions = { scheme: "wraparound" };
near(ppstat.squaredDiscrepancy(design, discrepancyOptions), 0.039320963);

const limitOptions: ppstat.CriticalValueOptions = { calibration: "spectral", axes: "none", level: 0.05 };
const critical: ppstat.CriticalValues = ppstat.stationarityCriticalValues(limitOptions);
near(critical.xy, 1.12409242);
const sheetOptions: ppstat.SheetOptions = { gridSize: 16, simulations: 20, seed: 1 };
near(ppstat.simulateSheets(sheetOptions).xy[0], 0.274664061);

const model: ppstat.Model = {
  model: "thomas",
  parentIntensity: 20,
  sigma: 0.03,
  meanCount: 200,
  trend: { type: "linear", beta: 1 },
};
const simulateOptions: ppstat.SimulateOptions = { seed: 7 };
const clustered = ppstat.simulate(model, square, simulateOptions);
assert.equal(clustered.seed, 7);
near(clustered.x[0], 0.648403031);
