// Builds the library's types by hand, and derives types from its functions, as wrappers and test doubles do.
import assert from "node:assert/strict";
import * as ppstat from "ppstat";
import type { LoadedGroup, readGroups, ReadOptions } from "ppstat/io";
import { plot, pValuesCsv } from "ppstat/plot";
import type { PluginPool, Pool } from "ppstat/pool";
import * as plugin from "./plugin.js";

const square = ppstat.rectangle(0, 0, 1, 1);
const pair: ppstat.Pattern = {
  x: Float64Array.of(0, 0.3),
  y: Float64Array.of(0, 0.4),
  n: 2,
  window: square,
  warnings: [],
  marks: { species: ["oak", null] },
};
const map: ppstat.Raster = {
  type: "raster",
  box: [0, 0, 1, 1],
  values: [
    [1, 2],
    [3, 4],
  ],
};
const intensity: ppstat.IntensityEstimate = { formatVersion: 1, bandwidth: 0.1, atPoints: [1, 2], map, warnings: [] };
assert.match(plot(intensity), /^<svg/);

const kept: ppstat.ReplicatePValues = {
  cell: 0,
  model: "poisson",
  parameters: {},
  firstReplicate: 0,
  counts: [50],
  tests: [{ test: "quadrat", options: {}, pValues: [0.125] }],
};
assert.match(pValuesCsv({ pValues: [kept] }), /0\.125/);
export const difference: ppstat.PowerDifference = {
  cell: 0,
  model: "poisson",
  parameters: {},
  level: 0.05,
  first: "a",
  second: "b",
  replicates: 1,
  onlyFirst: 0,
  onlySecond: 0,
  difference: 0,
  lower: null,
  upper: null,
};
export const fit: ppstat.FittedModel = {
  formatVersion: 1,
  n: 2,
  model: { model: "poisson", intensity: 2 },
  parameters: { intensity: 2 },
  coefficients: {},
  intervals: { intensity: [1, 3] },
  converged: true,
  onBound: [],
  curve: null,
  warnings: [],
  options: { rmax: "auto", simulations: 0, level: 0.05, timeLimit: 1, seed: 1, covariates: [] },
};

// Whole results, so that a new required field in any of them is noticed.
const limits = { seed: 1, level: 0.05, simulations: 19, timeLimit: 1 };
const nulled = { ...limits, nullModel: "random", resolution: "auto" } as const;
const sided = { ...nulled, alternative: "less" } as const;
const curved = {
  bandwidth: "auto",
  correction: "auto",
  intensityBandwidth: "auto",
  lattice: "auto",
  latticeOver: "box",
  pcfBorder: "rings",
  rmax: 1,
  steps: 9,
  summary: "L",
} as const;
const base = {
  formatVersion: 1 as const,
  test: "mine",
  n: 2,
  statistic: 1,
  pValue: 0.5,
  reject: false,
  monteCarloError: 0,
  nullHypothesis: "Nothing.",
  conclusion: "Nothing.",
  nullDistribution: null,
  warnings: [],
};
const band = { r: [1], lower: [0], upper: [2], observed: [1], expected: [1] };
const pointwise = { lower: [0], upper: [2], coverage: 0.95, note: "" };
const ranked = { curve: { ...band, envelope: "global" as const, pointwise }, departures: [] };
const effect = { chiSquared: 1, df: 1, pValue: null };
const spectral: ppstat.CompareResult["options"] = {
  ...limits,
  zones: [2, 2],
  tiles: [4, 4],
  calibration: "fitted",
  h: 3,
  rho: "auto",
  frequencies: [1],
};
const answer: ppstat.Answer = {
  question: "?",
  verdict: ".",
  pValue: null,
  reject: false,
  monteCarloError: 0,
  parts: [],
};
const components = { xy: 1, x: 1, y: 1 };
const linked: ppstat.TypeAssociation = {
  from: "oak",
  to: "ash",
  direction: "avoid",
  effectSize: 0,
  reach: null,
  pValue: 1,
  adjustedPValue: 1,
  reject: false,
  curve: band,
  departures: [],
};

export const clarkEvans: ppstat.ClarkEvansResult = { ...base, expected: 1, options: sided };
export const hopkins: ppstat.HopkinsResult = { ...base, expected: 1, options: { ...sided, places: 9 } };
export const uniformity: ppstat.UniformityResult = {
  ...base,
  expected: 1,
  options: { ...sided, scheme: "star", projections: true, origin: "lower-left", squareSum: "root" },
};
export const interEvent: ppstat.InterEventResult = {
  ...base,
  curve: { ...band, ...pointwise, envelope: "pointwise" },
  curves: null,
  options: { ...sided, projected: false, weight: "h0", distances: "all" },
};
export const quadrat: ppstat.QuadratResult = {
  ...base,
  cells: [],
  df: 1,
  halfSamples: null,
  options: {
    ...nulled,
    grid: [2, 2],
    statistic: "pearson",
    calibration: "bootstrap",
    minExpected: 1,
    dropEmpty: false,
    cells: "all",
    halfSamples: 0,
  },
};
export const summary: ppstat.SummaryTestResult = {
  ...base,
  ...ranked,
  options: { ...nulled, ...curved, deviation: "rank", reference: "mean" },
};
export const stationarity: ppstat.StationarityResult = {
  ...base,
  bandwidth: 1,
  bandwidthProfile: [],
  calibration: "sheet",
  components,
  componentPValues: components,
  criticalValues: null,
  variance: 1,
  options: {
    ...limits,
    calibration: "auto",
    gridSize: 8,
    scheme: "star",
    axes: "both",
    varianceEstimator: "auto",
    bandwidth: "auto",
  },
};
export const compared: ppstat.CompareResult = {
  ...base,
  allowance: null,
  frequencies: [],
  zones: [],
  options: spectral,
};
export const zonal: ppstat.ZonalResult = {
  ...base,
  allowance: null,
  frequencies: [],
  zones: [],
  zoning: [2, 2],
  anova: { location: effect, frequency: effect, interaction: effect },
  comparisons: [],
  groups: [],
  isotropy: null,
  variance: 1,
  options: spectral,
};
export const diagnosis: ppstat.Diagnosis = {
  ...base,
  randomness: answer,
  stationarity: answer,
  zonal: answer,
  interaction: answer,
  options: {
    ...nulled,
    headline: "interaction",
    varianceEstimator: "auto",
    zonalCalibration: "fitted",
    stopEarly: true,
  },
};
export const association: ppstat.AssociationResult = {
  ...base,
  pairs: [linked],
  types: [],
  options: { ...nulled, nullModel: "labels", correction: "none", fewestPoints: 2, rmax: 1, steps: 9, within: false },
};
export const groups: ppstat.GroupResult = {
  ...base,
  differences: [],
  groups: [],
  r: [],
  samples: [],
  options: { ...limits, ...curved, fewestPoints: 2 },
};
export const risk: ppstat.RelativeRiskResult = {
  ...base,
  risk: map,
  regions: map,
  shareAbove: 0,
  shareBelow: 0,
  options: { ...limits, bandwidth: 1, cells: 2 },
};
export const covariate: ppstat.CovariateResult = {
  ...base,
  bands: [],
  effectSize: 0,
  meanAtPoints: 0,
  meanInWindow: 0,
  options: { ...limits, covariate: "x", alternative: "less" },
};
const own = { ...sided, deviation: "rank", statistic: () => 1 } as const;
export const number: ppstat.MonteCarloResult = { ...base, expected: 1, options: own };
export const curve: ppstat.MonteCarloCurveResult = { ...base, ...ranked, options: own };

const refuse = (): Promise<never> => Promise.reject(new ppstat.PpstatError("plugin-failed", "No.", { cause: 1 }));
class LocalPool implements Pool {
  readonly threads = 0;
  test = refuse;
  study = async (study: ppstat.Study, options?: ppstat.StudyOptions) => ppstat.powerStudy(study, options);
  curve = async (pattern: ppstat.Pattern, options?: ppstat.SummaryFunctionOptions) =>
    ppstat.summaryFunction(pattern, options);
  discrepancy = async (points: ppstat.UnitCubePoints) => ppstat.squaredDiscrepancy(points);
  async close(): Promise<void> {}
}
const pluginPool: PluginPool = {
  threads: 0,
  test: refuse,
  study: refuse,
  curve: refuse,
  discrepancy: refuse,
  close: refuse,
};
assert.equal((await new LocalPool().curve(pair, { summary: "G" })).summary, "G");
await assert.rejects(pluginPool.test("mine", pair), { code: "plugin-failed", cause: 1 });

const error = new ppstat.PpstatError("too-few-points", "None.");
export const fakeGroups: typeof readGroups = async (_input, by): Promise<LoadedGroup[]> => [
  { name: "", values: [by].flat(), rows: 0, error },
];
interface Labelled extends ReadOptions {
  label: string;
}
export const labelled: Labelled = { label: "wood", window: "concave" };

type Study = Parameters<typeof ppstat.powerStudy>[0];
const study: Study = {
  version: 1,
  replicates: 2,
  simulations: 19,
  models: [{ model: "leftward", n: 30 }],
  tests: [{ test: "mean-x" }],
};
const runStudy = (given: Study, options: Parameters<typeof ppstat.powerStudy>[1]) => ppstat.powerStudy(given, options);
assert.equal(runStudy(study, { plugin }).rows[0].test, "mean-x");

const draw = (model: Parameters<typeof ppstat.simulate>[0]) => ppstat.simulate(model, square);
assert.equal(draw((_window, _parameters, random) => [[random(), random()]]).n, 1);

const ownOptions: Parameters<typeof ppstat.monteCarloTest>[1] = {
  statistic: ({ x }) => x[1],
  seed: 1,
  simulations: 19,
};
const ownResult: ReturnType<typeof ppstat.monteCarloTest> = ppstat.monteCarloTest(
  ppstat.simulate({ model: "binomial", n: 9 }, square),
  ownOptions,
);
assert.equal(ownResult.n, 9);
