import { ESLint } from "eslint";
import { afterAll, describe, expect, test } from "vitest";
import { fields } from "../src/core/options.js";
import { commonOptions } from "../src/engine/options.js";
import { numberRanking } from "../src/engine/ranking/number.js";
import { runAnalysis } from "../src/engine/run.js";
import { defineTest } from "../src/engine/test.js";
import { completeTest } from "../src/execution/complete.js";
import { thisThread } from "../src/execution/schedule.js";
import {
  clarkEvansTest,
  compareSpectra,
  covariateTest,
  fitModel,
  groupTest,
  monteCarloTest,
  pattern,
  powerStudy,
  raster,
  rectangle,
  simulate,
  summaryFunction,
  zonalTest,
} from "../src/index.js";
import { inOnePart } from "../src/inference/measurement.js";
import { NO_PLUGINS } from "../src/inference/user-code.js";
import { createPool } from "../src/pool.js";
import { randomNamed } from "../validation/sweep/random.js";
import { expectAbsolute, expectError, expectMean, mean, times } from "./support/checks.js";
import { ppstat, scratchFolder } from "./support/command.js";
import { example, inProject, lShape, ring, shape } from "./support/data.js";

const unit = rectangle(0, 0, 1, 1);
const file = scratchFolder();

test("a test needs no plane: the mean of numbers on a line is ranked among those of uniform ones", () => {
  const onLine = defineTest({
    name: "line",
    title: "Mean on a line",
    question: "Are the numbers uniform?",
    domain: { takes: "rows", accept: (given) => Float64Array.from(given), withPatterns: (data) => data },
    schema: () => fields(commonOptions(9999)),
    plan(values, { simulations }) {
      const create = (workspace) => {
        const { kernels } = workspace;
        const line = kernels.createRectangle(1, 1, 0);
        const measure = (points, row) =>
          workspace.write(row, [mean([...workspace.read(kernels.pointCoordinates(points, 0), values.length)])]);
        return kernels.createPatternSampler(
          kernels.createBinomial(line, values.length),
          kernels.createHostStatistic(workspace.lend(measure), 1),
        );
      };
      const ranking = numberRanking("greater", () => ({ high: "High.", low: "Low." }));
      return {
        data: { n: values.length, unit: undefined, warnings: [] },
        nullHypothesis: "The numbers are uniform.",
        measurement: inOnePart({ width: 1, seconds: 0 }, () => Float64Array.of(mean([...values]))),
        assess: (observed) => ranking(observed, { width: 1, simulations, create }, { name: "uniformity" }),
      };
    },
  });
  const result = runAnalysis(onLine, [0.8, 0.95], { seed: 1 });
  // Two uniform numbers add up to 1.75 or more with chance 0.25² / 2.
  expectAbsolute(result.pValue, 1 / 32, 4 * result.monteCarloError);
  expect(result).toMatchObject({ test: "line", n: 2, statistic: 0.875, conclusion: "High." });
});

describe("on threads", () => {
  const plugin = file(
    "vandal.mjs",
    `export const statistics = {
      shrinks: ({ window }) => (window.xmax /= 2),
      bends: ({ window }) => (window.parts[0][0][1][0] /= 2),
      groups: ({ n }) => n,
    };
    export const models = { shrinking: (window) => [[(window.area /= 2), 0]] };`,
  );
  const [pool, pluginPool] = [createPool({ threads: 2 }), createPool({ threads: 1, plugin })];
  afterAll(() => Promise.all([pool.close(), pluginPool.close()]));
  const samplesOf = (count, n) =>
    times(count, (seed) => ({ pattern: simulate({ model: "binomial", n }, unit, { seed }), group: seed % 2 }));

  test("a fit and a comparison of groups give the results of one thread", async () => {
    const [redwood, seen] = [example("redwood"), []];
    const options = { simulations: 39, seed: 1 };
    const fit = await pool.fit(redwood, options, { onProgress: (progress) => seen.push(progress) });
    expect(fit).toEqual(fitModel(redwood, options));
    expect(seen.at(-1)).toEqual({ done: 39, total: 39 });
    const samples = samplesOf(6, 40);
    const r = Float64Array.of(0.1, 0.2);
    expect(await pool.test("groups", samples, { r, seed: 1 })).toEqual(groupTest(samples, { r, seed: 1 }));
  });

  test("jittered points, and a raster with further fields, give the results of one thread", async () => {
    const { x, y } = simulate({ model: "binomial", n: 100 }, unit, { seed: 1 });
    const [across, up] = [x, y].map((values) => values.map((each) => Math.round(10 * each) / 10));
    const points = pattern({ x: across, y: up }, unit, { duplicates: "jitter" });
    const options = { nullModel: { model: "binomial" }, simulations: 39, seed: 1 };
    expect(await pool.test("clark-evans", points, options)).toEqual(clarkEvansTest(points, options));
    const intensity = { values: [Float32Array.of(80, 120)], box: [0, 0, 1, 1], noData: NaN, made: new Date() };
    expect(await pool.curve(points, { intensity })).toEqual(summaryFunction(points, { intensity }));
  });

  test("each sample is sent once, to the thread that measures it", async () => {
    const [samples, sent] = [samplesOf(7, 80), []];
    const own = thisThread(NO_PLUGINS);
    const pointsIn = (value) =>
      value?.x
        ? [value.x[0]]
        : Object.values(Object(value))
            .filter((each) => typeof each === "object")
            .flatMap(pointsIn);
    const run = (name, args) => (sent.push(...pointsIn(args)), own.run(name, args));
    const options = { steps: 4, simulations: 99, seed: 1 };
    expect(await completeTest("groups", samples, options, { ...own, run })).toEqual(groupTest(samples, options));
    expect(sent).toEqual(samples.map(({ pattern }) => pattern.x[0]));
  });

  test.each([
    ["shrinks", {}],
    ["bends", {}],
    ["clark-evans", { nullModel: { model: "shrinking" } }],
  ])("a plug-in that changes its window fails, and spoils no later test: %s", async (name, options) => {
    const points = simulate({ model: "binomial", n: 40 }, lShape(), { seed: 1 });
    await expect(pluginPool.test(name, points, options)).rejects.toMatchObject({
      code: "plugin-failed",
      message: expect.stringMatching(/read only/),
    });
    expect(await pluginPool.test("clark-evans", points, { seed: 1 })).toEqual(clarkEvansTest(points, { seed: 1 }));
  });

  test("a plug-in keeps a name that ppstat's table took later", async () => {
    expect(await pluginPool.test("groups", example("cells"), { simulations: 9 })).toMatchObject({ statistic: 42 });
  });
});

test("a study with a shared null does not share one that is made from each replicate's own points", () => {
  const study = { version: 1, seed: 1, replicates: 8, simulations: 39, pValues: true };
  const [models, tests] = [[{ model: "binomial", n: 50 }], [{ test: "clark-evans", nullModel: "trend" }]];
  const [fresh, shared] = ["fresh", "shared"].map(
    (nullDistribution) => powerStudy({ ...study, nullDistribution, models, tests }).pValues,
  );
  expect(shared).toEqual(fresh);
});

describe("work that was stored before a model's types were recoded", () => {
  const nullModel = { model: "poisson", meanCount: 60, marks: "random" };
  const study = { version: 1, seed: 1, replicates: 4, simulations: 19, models: [nullModel] };
  const doubtsOf = (...args) =>
    JSON.parse(ppstat([...args, "--json"]).stdout).warnings.filter(({ code }) => code === "unreliable-calibration");

  test.each([
    [nullModel, 1],
    ["labels", 0],
  ])("against %j brings %i warning, which new work does not", (chosen, count) => {
    const written = { ...study, tests: [{ test: "summary", from: "B", to: "A", steps: 4, nullModel: chosen }] };
    const path = file(`study-${count}.json`, JSON.stringify(written));
    const old = file(
      `old-${count}.jsonl`,
      `${JSON.stringify({ format: "ppstat-journal", version: 2, study: written })}\n`,
    );
    expect(doubtsOf("study", path, "--journal", old)).toHaveLength(count);
    const shard = file(
      `shard-${count}.json`,
      ppstat(["study", path, "--journal", old, "--shard", "1/1", "--json"]).stdout,
    );
    expect(doubtsOf("merge", shard)).toHaveLength(count);
    ppstat(["study", path, "--journal", file(`new-${count}.jsonl`)]);
    expect(doubtsOf("merge", file(`new-${count}.jsonl`))).toEqual([]);
  });
});

test("a statistic cannot change the data's warnings or their locations before jitter", () => {
  const data = pattern({ x: [0.1, 0.1, 0.7], y: [0.2, 0.2, 0.9] }, unit, { duplicates: "jitter" });
  const before = structuredClone(data);
  const statistic = ({ warnings, unjittered }) => (unjittered?.x.fill(0), warnings.pop(), 1);
  monteCarloTest(data, { statistic, simulations: 9 });
  expect(data).toEqual(before);
});

describe("a raster that is changed in place", () => {
  const points = simulate({ model: "poisson", meanCount: 100, trend: { type: "linear", beta: 1 } }, unit, { seed: 1 });
  const study = { version: 1, seed: 1, replicates: 10, simulations: 39, nullDistribution: "shared", pValues: true };

  test.each([
    ["covariateTest", (covariate) => covariateTest(points, { covariate, simulations: 39, seed: 1 }).meanAtPoints],
    ["fitModel", (z) => fitModel(points, { covariates: { z }, simulations: 0 }).coefficients],
    ["summaryFunction", (intensity) => summaryFunction(points, { intensity, r: [0.1] }).value],
    [
      "a study with a shared null",
      (intensity) => {
        const tests = [{ test: "summary", intensity, nullModel: "random", steps: 4 }];
        return powerStudy({ ...study, models: [{ model: "binomial", n: 50 }], tests }).pValues;
      },
    ],
  ])("gives its new result in %s", (_, resultOf) => {
    const grid = { values: times(4, (row) => times(4, (column) => 50 + 10 * column + row)), box: [0, 0, 1, 1] };
    const changes = [() => (grid.values[2][1] = 5), () => grid.values.reverse(), () => (grid.box[2] = 1.5)];
    let last = resultOf(grid);
    for (const change of changes) {
      change();
      const now = resultOf(grid);
      expect(now).toEqual(resultOf(structuredClone(grid)));
      expect(now).not.toEqual(last);
      last = now;
    }
    grid.values[0][0] = "high";
    expectError(() => resultOf(grid), "invalid-raster", /holds "high"/);
  });
});

describe("a coordinate across a strip", () => {
  /** The density is proportional to exp(2 t), where t runs from 0 to 1 along the axis. */
  function sloping(window, axis, seed) {
    const random = randomNamed(`strip ${seed}`);
    const [along, across] = [times(500, () => Math.log1p(random() * Math.expm1(2)) / 2), times(500, random)];
    const [x, y] = axis === "x" ? [along, across] : [across, along];
    return pattern({ x: x.map((t) => t * window.xmax), y: y.map((t) => t * window.ymax) }, window);
  }
  const stripes = raster({ values: [times(3000, (column) => column % 2)], box: [0, 0, 1000, 10] });

  test.each([
    ["y", 1000, 10, {}],
    ["x", 10, 1000, {}],
    ["x", 1000, 0.1, {}],
    ["y", 1000, 10, { x: "x" }],
    ["y", 1000, 10, { stripes }],
  ])("has its true slope: %s on %d × %d", (axis, width, height, others) => {
    const window = rectangle(0, 0, width, height);
    const slopes = times(12, (seed) => {
      const fit = fitModel(sloping(window, axis, seed), { covariates: { ...others, slope: axis }, simulations: 0 });
      return fit.coefficients.slope * (axis === "x" ? width : height);
    });
    expectMean(slopes, 2);
  });

  test("has its true slope across a diagonal strip", () => {
    const window = shape(ring(0, 0, 1000, 1000, 1000, 1020, 0, 20));
    const slopes = times(3, (seed) => {
      const { x, y } = sloping(rectangle(0, 0, 1000, 20), "y", seed);
      const data = pattern({ x, y: y.map((each, i) => each + x[i]) }, window);
      return 20 * fitModel(data, { covariates: { x: "x", y: "y" }, simulations: 0 }).coefficients.y;
    });
    // The estimate from 500 points has a standard deviation of 0.17.
    expectAbsolute(mean(slopes), 2, (3 * 0.17) / Math.sqrt(slopes.length));
  });

  test("has its true mean over the window", () => {
    const result = covariateTest(sloping(rectangle(0, 0, 1000, 10), "y", 1), { covariate: "y", simulations: 39 });
    expectAbsolute(result.meanInWindow, 5, 1e-9);
    expect(result.bands.length).toBeGreaterThan(8);
  });
});

test("a zonal result's options name the zones that it describes, and repeat it", () => {
  const results = times(12, (seed) => {
    const points = simulate({ model: "binomial", n: 150 }, unit, { seed });
    const result = zonalTest(points, { simulations: 39, seed });
    expect(result.options.zones).toEqual(result.zoning);
    expect(zonalTest(points, result.options)).toEqual(result);
    const other = { ...result.options, zones: result.zoning[0] === 2 ? [3, 3] : [2, 2] };
    expect(zonalTest(points, other).pValue).toBe(zonalTest(points, { ...other, autoZones: undefined }).pValue);
    expect(compareSpectra(points, points, result.options).options.zones).toEqual([2, 2]);
    return result;
  });
  expect(new Set(results.map(({ zoning }) => zoning.join()))).toEqual(new Set(["2,2", "3,3"]));
});

test("ESLint refuses an import of types that closes a circle, and one from a layer above", async () => {
  const eslint = new ESLint({ cwd: inProject("") });
  const rulesBrokenBy = async (specifier) => {
    const [{ messages }] = await eslint.lintText(`export type * from "${specifier}";`, {
      filePath: "src/geometry/window.ts",
    });
    return messages.map(({ ruleId }) => ruleId);
  };
  expect(await rulesBrokenBy("./pattern.js")).toEqual(["ppstat/no-import-circles"]);
  expect(await rulesBrokenBy("../inference/histogram.js")).toEqual(["no-restricted-imports"]);
  expect(await rulesBrokenBy("../core/words.js")).toEqual([]);
});
