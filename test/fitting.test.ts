import { describe, expect, test } from "vitest";
import { fitModel, rectangle, simulate, summaryTest } from "../src/index.js";
import { createPool } from "../src/pool.js";
import { expectAllRelative, mean, times } from "./support/checks.js";
import { exampleArguments, ppstat, scratchFolder } from "./support/command.js";
import { example, markedReference } from "./support/data.js";
import { codesOf } from "./support/reading.js";

const file = scratchFolder();
const SQUARE = rectangle(0, 0, 1, 1);
const redwood = example("redwood");

describe("against spatstat", () => {
  const { rmax, ...fits } = markedReference.redwood.fits;
  test.each(Object.entries(fits))("%s", (model, expected) => {
    const { parameters } = fitModel(redwood, { model, rmax, simulations: 0 });
    expectAllRelative(
      Object.keys(expected).map((name) => parameters[name]),
      Object.values(expected),
      5e-2,
    );
  });

  test("a log-linear trend", () => {
    const covariates =
      "--covariate elevation=examples/data/bei-elevation.asc --covariate slope=examples/data/bei-slope.asc";
    const { coefficients } = JSON.parse(
      ppstat(`fit examples/data/bei.csv --window 0,0,1000,500 ${covariates} --simulations 0 --json`).stdout,
    );
    const expected = markedReference.bei.logLinear;
    expectAllRelative(
      Object.keys(expected).map((name) => coefficients[name]),
      Object.values(expected),
      2e-2,
    );
  });
});

test("a trend and the clusters under it are recovered", () => {
  const model = {
    model: "thomas",
    parentIntensity: 200,
    sigma: 0.01,
    meanCount: 1500,
    trend: { type: "exponential", beta: 1.5 },
  };
  const fits = times(12, (seed) =>
    fitModel(simulate(model, SQUARE, { seed }), {
      model: "thomas",
      covariates: { east: "x" },
      rmax: 0.06,
      simulations: 0,
    }),
  );
  expectAllRelative(
    [
      mean(fits.map(({ parameters }) => parameters.sigma)),
      mean(fits.map(({ coefficients }) => Math.abs(coefficients.east))),
    ],
    [0.01, 1.5],
    0.2,
  );
});

test("a hard core is recovered, within its interval", () => {
  const { parameters, intervals } = fitModel(simulate({ model: "ssi", n: 200, radius: 0.03 }, SQUARE, { seed: 1 }), {
    model: "hard-core",
    simulations: 39,
    seed: 1,
  });
  expectAllRelative([parameters.radius], [0.03], 0.03);
  expect(intervals.radius[0] <= 0.03 && intervals.radius[1] >= 0.03).toBe(true);
});

test("clusters fitted to regular points end on a bound, and say so", () => {
  expect(codesOf(fitModel(example("cells"), { model: "thomas", simulations: 0 }))).toContain("on-bound");
});

test("a fit goes into simulate and into a study", () => {
  const { stdout } = ppstat(
    `fit ${exampleArguments("redwood")} --simulations 19 --seed 1 --json --study ${file("like.yaml")} --report ${file("fit.html")}`,
  );
  const drawn = JSON.parse(ppstat(`simulate ${file("fit.json", stdout)} --seed 3 --json`).stdout);
  expect(drawn.y).toEqual([...simulate(JSON.parse(stdout).model, redwood.window, { seed: 3 }).y]);
  expect(JSON.parse(ppstat(`study ${file("like.yaml")} --replicates 20 --json`).stdout).rows[0].rate).toBeGreaterThan(
    0.7,
  );
});

describe("the two-stage test", () => {
  const options = { nullModel: { fit: "thomas" }, simulations: 39, steps: 32, seed: 1 };

  test("accepts Thomas clusters for the redwoods, alike on threads", async () => {
    const result = summaryTest(redwood, options);
    expect(result).toMatchObject({ reject: false, fitted: { model: "thomas" } });
    const pool = createPool({ threads: 2 });
    expect(await pool.test("summary", redwood, options).finally(() => pool.close())).toEqual(result);
  });

  test("rejects them for regular points", () => {
    expect(summaryTest(simulate({ model: "ssi", n: 100, radius: 0.06 }, SQUARE, { seed: 1 }), options).reject).toBe(
      true,
    );
  });
});
