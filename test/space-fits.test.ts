import { describe, expect, test } from "vitest";
import { box, disc, fitModel, pattern, prism, simulate, summaryFunction, summaryTest } from "../src/index.js";
import { fitByContrast, modelK } from "../src/fitting/contrast.js";
import { describeEstimate, studyOfFit } from "../src/report/results/fit.js";
import { clusterK } from "./plain/space-models.js";
import { expectAllRelative, expectError, expectMean, expectRelative, times } from "./support/checks.js";
import { pairIntensity } from "./support/moments.js";

const CUBE = box([0, 0, 0], [1, 1, 1]);
const MODELS = [
  { model: "thomas", parentIntensity: 5, sigma: 0.1 },
  { model: "matern-cluster", parentIntensity: 5, radius: 0.3 },
];
const truthOf = ({ model, parentIntensity, sigma, radius }, view) => ({
  view,
  family: model,
  strength: 1 / parentIntensity,
  scale: sigma ?? radius,
});
const sliced = ({ x, y, z, window }, slices) =>
  pattern({ x, y, z: z.map((each) => (Math.floor(each * slices) + 0.5) / slices) }, window);
const CLUSTERS = { model: "thomas", parentIntensity: 50, sigma: 0.03, meanCount: 300 };
const DATA = simulate(CLUSTERS, CUBE, { seed: 1 });

describe.each(MODELS)("the K of $model", (model) => {
  test("is the integral of its offsets' density, and gives its parameters back", () => {
    const k = times(32, (ring) => clusterK(model, (ring + 1) / 32));
    expectAllRelative([...modelK(truthOf(model, "space"), 32)], k, 1e-6);
    const fit = fitByContrast(
      model.model,
      Float64Array.from(k),
      { strength: [0.01, 9], scale: [0.01, 2] },
      25,
      "space",
    );
    expectAllRelative([fit.strength, fit.scale], [0.2, model.sigma ?? model.radius], 1e-3);
  });

  test.each([0.05, 1])("from above is that of its patterns in a depth of %d", (depth) => {
    const k = modelK(truthOf(model, { depth }), 10);
    const window = box([0, 0, 0], [2, 2, depth]);
    const patterns = times(500, (seed) => simulate({ ...model, meanCount: 40 }, window, { seed }));
    for (const ring of [0, 3])
      expectMean(
        patterns.map((each) => pairIntensity(each, (ring + 1) / 10) / 100),
        k[ring],
      );
  });
});

describe("a fit in space", () => {
  test.each([
    ["a box", box([5, 5, 5], [45, 35, 25]), 0, undefined],
    ["a slab thinner than a cluster", box([0, 0, 0], [100, 100, 1]), 0, undefined],
    ["a far thinner one", box([0, 0, 0], [100, 100, 0.2]), 0, true],
    ["a prism", prism(disc(0, 0, 30), -5, 5), 0, undefined],
    ["slices", box([0, 0, 0], [70, 70, 5]), 1, true],
  ])("has intervals that hold the truth in %s", (_, window, slices, fromAbove) => {
    const points = simulate({ model: "thomas", parentIntensity: 0.004, sigma: 1, meanCount: 600 }, window, { seed: 1 });
    const fit = fitModel(slices ? sliced(points, slices) : points, { rmax: 5, simulations: 19, seed: 1 });
    const truths = {
      parentIntensity: 0.004,
      sigma: 1,
      clusterSize: 150_000 / window.volume,
      intensity: 600 / window.volume,
    };
    for (const [name, truth] of Object.entries(truths)) {
      const [lower, upper] = fit.intervals[name];
      // A 95% interval's half-width is about two standard errors, so this allows four.
      expect(Math.abs(Math.log(fit.parameters[name] / truth)), name).toBeLessThan(Math.log(upper / lower));
      expect(upper / lower, name).toBeLessThan(3);
    }
    expect([fit.dimensions, fit.curve.fromAbove, fit.warnings]).toEqual([3, fromAbove, []]);
  });

  test("shows the data's K and the model's, per unit volume", () => {
    const fit = fitModel(DATA, { model: "matern-cluster", simulations: 0 });
    const { r, observed, fitted } = fit.curve;
    expectAllRelative(observed, [...summaryFunction(DATA, { summary: "K", correction: "isotropic", r }).value], 1e-9);
    expectRelative(fitted[40], clusterK(fit.model, r[40]), 1e-6);
    expect(JSON.stringify(describeEstimate(fit))).toContain("clusters per unit volume");
    expect(studyOfFit(fit, CUBE).window).toEqual([0, 0, 0, 1, 1, 1]);
    expect(studyOfFit(fit, prism(disc(0, 0, 1), 2, 3)).window.depth).toEqual([2, 3]);
  });

  test("of poisson finds the intensity, and notices clusters", () => {
    const fit = fitModel(pattern(DATA, box([0, 0, 0], [1, 1, 2])), { model: "poisson", simulations: 19, seed: 1 });
    expect([fit.parameters.intensity, fit.warnings.at(-1).code]).toEqual([DATA.n / 2, "residual-clusters"]);
  });

  test("warns of clusters within a slice, and of slices along x", () => {
    const tight = sliced(
      simulate({ ...CLUSTERS, parentIntensity: 800, meanCount: 2000, sigma: 0.002 }, CUBE, { seed: 1 }),
      100,
    );
    expect(fitModel(tight, { simulations: 0 }).warnings[0].message).toContain("With an rmax under 0.2,");
    expect(fitModel(tight, { simulations: 0, rmax: 0.1 }).warnings).toEqual([]);
    const { x, y, z } = sliced(DATA, 5);
    expect(fitModel(pattern({ x: z, y, z: x }, CUBE), { simulations: 0 }).warnings[0].message).toContain("make it z");
  });

  test("serves a two-stage test, on slices too", () => {
    for (const points of [DATA, sliced(DATA, 5)]) {
      const result = summaryTest(points, {
        nullModel: { fit: "thomas" },
        steps: 16,
        simulations: 4,
        level: 0.2,
        seed: 1,
      });
      expect(result.fitted).toEqual(fitModel(points, { simulations: 0 }).model);
    }
  });

  test.each([
    [() => fitModel(DATA, { model: "log-gaussian-cox" }), /"model" cannot fit log-gaussian-cox in three dimensions/],
    [() => fitModel(DATA, { covariates: { east: "x" } }), /"covariates" cannot be used in three dimensions/],
    [
      () => summaryTest(DATA, { nullModel: { fit: "hard-core" } }),
      /"nullModel" cannot fit hard-core.*thomas, matern-cluster/,
    ],
  ])("refuses what only the plane has (%#)", (run, message) => expectError(run, "unsupported-window", message));
});
