// Builds the library's types by hand, and derives types from its functions, as wrappers and test doubles do.
import assert from "node:assert/strict";
import * as ppstat from "ppstat";
import { readPattern, type LoadedPattern, type ReadOptions, type Source } from "ppstat/io";
import { plot, type Figure } from "ppstat/plot";
import { createPool } from "ppstat/pool";

const square = ppstat.rectangle(0, 0, 1, 1);
const warning: ppstat.Warning = { code: "small-sample", message: "Few points." };
const window: ppstat.Window = { kind: "rectangle", xmin: 0, ymin: 0, xmax: 1, ymax: 1, area: 1, parts: square.parts };
const pair: ppstat.Pattern = {
  x: Float64Array.of(0, 0.3),
  y: Float64Array.of(0, 0.4),
  n: 2,
  window,
  warnings: [warning],
};
const source: Source = {
  name: null,
  format: "csv",
  encoding: null,
  x: "x",
  y: "y",
  unit: null,
  projection: null,
  unselected: 0,
};
const fakeRead: typeof readPattern = async (): Promise<LoadedPattern> => ({ ...pair, source });
assert.deepEqual([...ppstat.nearestNeighbourDistances(await fakeRead(""))], [0.5, 0.5]);

const result: ppstat.TestResult = {
  formatVersion: 1,
  test: "mine",
  n: 2,
  statistic: 1,
  pValue: 0.5,
  reject: false,
  monteCarloError: 0,
  nullHypothesis: "Nothing.",
  conclusion: "Nothing.",
  nullDistribution: { from: 0, to: 2, counts: [1, 1] },
  options: { seed: 1, level: 0.05, simulations: 2, timeLimit: 1 },
  warnings: [],
};
export const answer: ppstat.Answer = {
  question: "Random?",
  verdict: "Yes.",
  pValue: null,
  reject: false,
  monteCarloError: 0,
  parts: [result],
};
export const critical: ppstat.CriticalValues = { xy: 1 };
export const error = new ppstat.PpstatError("invalid-file", "No such file.");

const curve: ppstat.SummaryFunction = {
  formatVersion: 1,
  summary: "L",
  correction: "none",
  r: [0, 1],
  value: [0, 2],
  theoretical: [0, 1],
  warnings: [],
};
const figure: Figure = { name: "mine", title: "Mine", svg: plot(curve) };
assert.match(figure.svg, /^<svg/);

const row: ppstat.StudyRow = {
  cell: 0,
  model: "poisson",
  parameters: {},
  meanCount: 50,
  test: "quadrat",
  options: {},
  level: 0.05,
  replicates: 10,
  rejections: 1,
  undefinedReplicates: 0,
  rate: 0.1,
  lower: 0,
  upper: 0.4,
};
const stored: ppstat.StudyResult = {
  formatVersion: 1,
  rows: [row],
  warnings: [],
  study: { version: 1, models: [], seed: 1, replicates: 10, levels: [0.05], nullDistribution: "fresh" },
};
export const progress: ppstat.StudyProgress = { done: 1, total: 1, rows: () => [row] };
assert.match(plot(stored), /quadrat/);

const fakeStudy: typeof ppstat.powerStudy = (study, options) => ({
  ...stored,
  rows: options ? study.models.map(() => row) : [],
});
const fakeSimulate: typeof ppstat.simulate = (_model, within, options) => ({
  ...pair,
  window: within,
  seed: options?.seed ?? 0,
});

type Study = Parameters<typeof ppstat.powerStudy>[0];
const study: Study = {
  version: 1,
  replicates: 2,
  simulations: 19,
  models: [{ model: "binomial", n: 30 }],
  tests: [{ test: "clark-evans" }],
};
const runStudy = (given: Study): ReturnType<typeof ppstat.powerStudy> => ppstat.powerStudy(given);
const logged = (...args: Parameters<typeof ppstat.powerStudy>): ppstat.StudyRow[] => ppstat.powerStudy(...args).rows;
assert.deepEqual([runStudy(study).rows[0].replicates, logged(study, { replicates: 3 })[0].replicates], [2, 3]);
assert.deepEqual(fakeStudy(study, {}).rows, [row]);
// @ts-expect-error A misspelt model is caught before the program runs.
assert.throws(() => ppstat.powerStudy({ ...stored.study, models: [{ model: "tomas" }] }), ppstat.PpstatError);

const draw = (model: Parameters<typeof ppstat.simulate>[0]): ReturnType<typeof ppstat.simulate> =>
  ppstat.simulate(model, square);
assert.equal(draw({ model: "binomial", n: 5 }).n, 5);
assert.equal(fakeSimulate({ model: "binomial", n: 5 }, square, { seed: 4 }).seed, 4);

const poolOptions: Parameters<typeof createPool>[0] = { threads: 3 };
const pool: ReturnType<typeof createPool> = createPool(poolOptions);
assert.equal(pool.threads, 3);
await pool.close();

const namesIn = (options: Record<string, unknown>): string => Object.keys(options).join();
const reading: ReadOptions = { header: "yes" };
assert.equal(namesIn(reading), "header");
type Options =
  | ppstat.ClarkEvansOptions
  | ppstat.CompareOptions
  | ppstat.CriticalValueOptions
  | ppstat.DiagnoseOptions
  | ppstat.DiscrepancyOptions
  | ppstat.InterEventOptions
  | ppstat.PatternOptions
  | ppstat.QuadratOptions
  | ppstat.SheetOptions
  | ppstat.SimulateOptions
  | ppstat.StationarityOptions
  | ppstat.SummaryFunctionOptions
  | ppstat.SummaryTestOptions
  | ppstat.UniformityOptions
  | ppstat.ZonalOptions;
const described = (options: Options): string => namesIn(options);
assert.equal(described({ seed: 1 }), "seed");

interface Labelled extends ppstat.QuadratOptions {
  label: string;
}
export const labelled: Labelled = { label: "coarse", grid: [2, 2] };
