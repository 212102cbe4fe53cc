import { describe, expect, test } from "vitest";
import { discrepancyStatistic } from "../src/estimators/discrepancy/statistic.js";
import {
  clarkEvansTest,
  diagnose,
  interEventTest,
  monteCarloTest,
  powerStudy,
  quadratTest,
  rectangle,
  simulate,
  summaryFunction,
  summaryTest,
  uniformityTest,
} from "../src/index.js";
import { shareNulls, simulateTable, simulationOf } from "../src/inference/monte-carlo.js";
import { streamOfSeed } from "../src/inference/streams.js";
import { completeRandomness } from "../src/nulls/random.js";
import { figures, report } from "../src/plot.js";
import { createPool } from "../src/pool.js";
import {
  expectAbsolute,
  expectError,
  expectMean,
  expectRelative,
  mean,
  sum,
  times,
  variance,
} from "./support/checks.js";
import { exampleArguments, ppstat } from "./support/command.js";
import { example, lShape } from "./support/data.js";

const unit = rectangle(0, 0, 1, 1);
const THOMAS = { model: "thomas", parentIntensity: 12, sigma: 0.05, meanCount: 60 };
const STRAUSS = { model: "strauss", n: 30, radius: 0.08, gamma: 0.3, sweeps: 10 };
const TESTS = { uniformityTest, summaryTest, interEventTest, clarkEvansTest, quadratTest, diagnose };

function nullPatternsOf(data, options) {
  const seen = [];
  monteCarloTest(data, { ...options, statistic: (pattern) => seen.push(pattern) });
  return seen.slice(1);
}

describe("a test against the model that made the data holds its level", () => {
  const cases = [
    ["Thomas", THOMAS, unit],
    ["Strauss", STRAUSS, unit],
    ["Thomas in a polygon", THOMAS, lShape()],
    ["a Poisson process that often has too few points", { model: "poisson", intensity: 3 }, unit],
  ];
  test.each(cases)("%s", (_, nullModel, window) => {
    const tests = [
      { test: "summary", steps: 16 },
      { test: "clark-evans" },
      { test: "uniformity" },
      { test: "inter-event" },
    ];
    const { rows } = powerStudy({
      version: 1,
      seed: 3,
      replicates: 400,
      simulations: 19,
      levels: [0.2],
      models: [{ ...nullModel, window }],
      tests: tests.map((each) => ({ ...each, nullModel })),
    });
    for (const { rate, replicates, undefinedReplicates } of rows)
      expectAbsolute(rate, 0.2, 3.5 * Math.sqrt(0.16 / (replicates - undefinedReplicates)));
  });
});

describe.each(Object.entries(TESTS))("%s", (_, run) => {
  const data = simulate({ ...THOMAS, parentIntensity: 4, sigma: 0.01 }, unit, { seed: 2 });
  const common = { simulations: 99, seed: 1 };

  test("words its verdict for the null that was used, and repeats from its options", () => {
    const result = run(data, { ...common, nullModel: { ...THOMAS, parentIntensity: 40 } });
    expect(result.reject).toBe(true);
    expect(result.nullHypothesis).toMatch(/thomas model, with parentIntensity 40, sigma 0.05 and meanCount 60/);
    expect(result.conclusion).toMatch(/model/);
    expect(result.conclusion).not.toMatch(/random|chance|Poisson/);
    expect(run(data, JSON.parse(JSON.stringify(result.options)))).toEqual(result);
    expect(report(result, { pattern: data }).match(/\[object|random pattern|>Random</)?.[0]).toBeUndefined();
  });

  test("does not reject the model that made the data", () => {
    const { reject, conclusion } = run(simulate(THOMAS, unit, { seed: 5 }), { ...common, nullModel: THOMAS });
    expect([reject, conclusion]).toEqual([
      false,
      "There is no evidence against the thomas model, which is not proof of it.",
    ]);
  });
});

test("the binomial model draws the patterns that complete randomness does", () => {
  const data = example("japanesepines");
  for (const run of [uniformityTest, summaryTest, clarkEvansTest]) {
    const [random, binomial] = ["random", { model: "binomial" }].map((nullModel) =>
      run(data, { nullModel, resolution: 0, seed: 4 }),
    );
    expect(binomial.pValue).toBe(random.pValue);
  }
});

test("kernels measure patterns of varying size as they would measure each alone", () => {
  const options = { nullModel: { model: "poisson", intensity: 20 }, simulations: 60, seed: 2 };
  const data = simulate({ model: "binomial", n: 25 }, unit, { seed: 1 });
  const drawn = nullPatternsOf(data, options);
  expect(new Set(drawn.map(({ n }) => n < 20))).toEqual(new Set([true, false]));

  const single = { simulations: 1 };
  for (const run of [clarkEvansTest, uniformityTest])
    expectRelative(run(data, options).expected, mean(drawn.map((each) => run(each, single).statistic)), 1e-12);
  for (const summary of ["K", "G", "F"]) {
    const { curve, options: used } = summaryTest(data, { ...options, summary, steps: 4 });
    const curves = [data, ...drawn].map(
      (each) => summaryFunction(each, { summary, correction: used.correction, r: curve.r }).value,
    );
    curve.expected.forEach((value, k) => expectRelative(value, mean(curves.map((each) => each[k])), 1e-12));
  }
});

test("the quadrat test against a model ranks the statistic of the model's own counts", () => {
  const data = simulate(THOMAS, lShape(), { seed: 8 });
  const nullModel = { ...THOMAS, parentIntensity: 60 };
  const [grid, options] = [
    { grid: [3, 3], cells: "odd" },
    { nullModel, simulations: 99, seed: 1 },
  ];
  const pearson = (pattern) => {
    const cells = quadratTest(pattern, { ...grid, calibration: "asymptotic" }).cells.filter(({ used }) => used);
    return sum(cells.map(({ residual }) => residual ** 2));
  };
  const plain = monteCarloTest(data, { ...options, statistic: pearson, alternative: "greater" });
  expect(quadratTest(data, { ...grid, ...options }).pValue).toBe(plain.pValue);
});

test("a model with no size takes the data's, and its count still varies", () => {
  const { meanCount, ...unsized } = THOMAS;
  const data = simulate({ model: "binomial", n: 90 }, unit, { seed: 1 });
  const counts = nullPatternsOf(data, { nullModel: unsized, seed: 1 }).map(({ n }) => n);
  expectMean(counts, 90);
  expect(variance(counts)).toBeGreaterThan(90);
  const { n, ...strauss } = STRAUSS;
  expect(nullPatternsOf(data, { nullModel: strauss, simulations: 2 }).map((each) => each.n)).toEqual([90, 90]);
});

test("only simulations of the same patterns share them", () => {
  const wide = rectangle(0, 0, 2, 1);
  const settings = [
    [unit, 30, "star"],
    [unit, 40, "star"],
    [wide, 30, "star"],
    [unit, 30, "centred"],
  ];
  const originals = settings.map(([window, n, scheme]) =>
    simulationOf(discrepancyStatistic(window, n, scheme, "xy"), completeRandomness(window, n).given(), 9),
  );
  const tablesOf = (models) => models.map((model) => simulateTable(model, streamOfSeed(1)));
  const { models, split } = shareNulls(originals);
  expect(models).toHaveLength(3);
  expect(split(tablesOf(models)).map(({ values }) => values)).toEqual(tablesOf(originals).map(({ values }) => values));
});

test.each(["fresh", "shared"])("tests with different nulls keep their own rows in one %s study", (nullDistribution) => {
  const nulls = ["random", THOMAS, { ...THOMAS, sigma: 0.02 }];
  const study = {
    version: 1,
    seed: 1,
    replicates: 30,
    simulations: 39,
    nullDistribution,
    pValues: true,
    models: [THOMAS],
  };
  const pValuesFor = (nullModel) =>
    powerStudy({ ...study, tests: [{ test: "clark-evans", nullModel }] }).pValues[0].tests.map(
      ({ pValues }) => pValues,
    );
  const together = pValuesFor(["random", { ...THOMAS, sigma: [0.05, 0.02] }]);
  expect(together).toEqual(nulls.flatMap(pValuesFor));
  expect(new Set(together.map(String)).size).toBe(3);
});

test("the pool and the command give the library's result", async () => {
  const [data, nullModel] = [example("redwood"), { ...THOMAS, trend: { type: "linear", beta: 1 } }];
  const expected = summaryTest(data, { nullModel, seed: 1 });
  const pool = createPool({ threads: 2 });
  expect(await pool.test("summary", data, { nullModel, seed: 1 })).toEqual(expected);
  await expect(pool.test("summary", data, { nullModel: () => data })).rejects.toThrow(/function.*plug-in/);
  await pool.close();
  const short = "thomas,parent-intensity=12,sigma=0.05,meanCount=60,trend.type=linear,trend.beta=1";
  for (const text of [short, JSON.stringify(nullModel)]) {
    const { stdout } = ppstat(`summary ${exampleArguments("redwood")} --null-model ${text} --seed 1 --json`);
    expect(JSON.parse(stdout)).toMatchObject(expected);
  }
  expect(figures(expected)[0].svg).toMatch(/Null model/);
});

describe("a null that cannot be used is refused", () => {
  const data = example("cells");
  test.each([
    ["thomas", "invalid-option", /Write \{ model: "thomas" \}/],
    ["randon", "invalid-option", /Did you mean "random"/],
    [{ model: "tomas" }, "invalid-option", /"nullModel.model".*Did you mean "thomas"/],
    [{ ...THOMAS, sigma: -1 }, "invalid-option", /"nullModel.sigma" must be a number above 0/],
    [{ model: "ssi", radius: 0.5 }, "invalid-model", /"nullModel.radius" is too large/],
    [{ model: "poisson", intensity: 1e-6 }, "invalid-model", /almost never gives enough points/],
    [{ model: "poisson", intensity: 9e6 }, "too-much-work", /would take about/],
  ])("%j", (nullModel, code, message) => {
    expectError(() => clarkEvansTest(data, { nullModel, simulations: 9999 }), code, message);
  });

  test("with a reference that describes random points", () => {
    expectError(() => summaryTest(data, { nullModel: THOMAS, reference: "theory" }), "invalid-option", /"mean"/);
    expectError(
      () => quadratTest(data, { nullModel: THOMAS, calibration: "asymptotic" }),
      "invalid-option",
      /"bootstrap"/,
    );
  });

  test.each([
    ["thomas,sigma=0.1", /In --null-model, parentIntensity is missing/],
    ["thomas,sigma", /--null-model has "sigma"/],
    ["thomas,sigma=1,sigma=2", /gives sigma twice/],
    ["{model}", /--null-model is not valid JSON/],
  ])("--null-model %s", (text, message) => {
    const { status, stderr } = ppstat(`clark-evans ${exampleArguments("cells")} --null-model ${text}`);
    expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
  });
});

test("the inter-event test sees data that are less clustered than its model", () => {
  const rejections = times(5, (seed) =>
    interEventTest(simulate({ model: "binomial", n: 60 }, unit, { seed }), {
      nullModel: THOMAS,
      simulations: 99,
      seed,
    }),
  );
  for (const { conclusion } of rejections)
    expect(conclusion).toMatch(/closer to those of uniform points than that model/);
});
