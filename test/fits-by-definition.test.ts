import { describe, expect, test } from "vitest";
import { fitModel, monteCarloTest, pattern, raster, rectangle, simulate } from "../src/index.js";
import { plainK, plainPairMean } from "./plain/distances.js";
import { expectAbsolute, expectAllRelative, expectRelative, mean, sum, times } from "./support/checks.js";
import { pairsOf } from "./support/data.js";
import { drawsOf, uniformPoints, unitSquare } from "./support/draws.js";

const closestPair = (source) =>
  Math.min(...pairsOf(source).flatMap(([x, y], i, all) => all.slice(0, i).map(([u, v]) => Math.hypot(x - u, y - v))));

describe("the two-stage test", () => {
  const options = { nullModel: { fit: "poisson" }, simulations: 9, seed: 1 };
  const onTheRight = () => pattern(pairsOf(uniformPoints(30, 1, rectangle(0.9, 0, 1, 1))), unitSquare());
  const statistic = ({ x }) => mean(x);

  test("counts the data among the second stage's patterns, so p runs from 1/(s + 1) to 1", () => {
    const pValueFor = (alternative) => monteCarloTest(onTheRight(), { ...options, statistic, alternative }).pValue;
    expect([pValueFor("greater"), pValueFor("less")]).toEqual([0.1, 1]);
  });

  test("uses no pattern twice: s for the data, s more, and s for each of those", () => {
    expect(drawsOf(uniformPoints(30, 1), options)).toHaveLength(9 + 9 + 9 * 9);
  });

  test("its plug-in p-value and its error are those of a test against the fitted model", () => {
    const data = uniformPoints(30, 2);
    const result = monteCarloTest(data, { ...options, statistic });
    expect(result.fitted).toMatchObject({ model: "poisson", meanCount: 30 });
    expect(result.plugInPValue).toBe(monteCarloTest(data, { ...options, statistic, nullModel: result.fitted }).pValue);
    expectAbsolute(result.monteCarloError, Math.sqrt((result.pValue * (1 - result.pValue)) / 9), 1e-15);
  });
});

describe("intervals", () => {
  test("for 10 Poisson points join the percentile interval and its mirror image", () => {
    // The count's 5% point is 5: the distribution function is 0.03 at 4 and 0.065 at 5, and its error here is 0.005.
    // Its 95% point, 15 or 16, lies inside the mirror image 10² / 5.
    const { intervals } = fitModel(uniformPoints(10, 1), { model: "poisson", simulations: 1999, level: 0.1, seed: 1 });
    expectAllRelative(intervals.intensity, [5, 20], 1e-12);
    expectAllRelative(intervals.intercept, [Math.log(5), Math.log(20)], 1e-12);
  });

  test("of clusters lie evenly about the estimate's logarithm, though the refits do not", () => {
    const data = simulate({ model: "thomas", parentIntensity: 15, sigma: 0.04, meanCount: 80 }, unitSquare(), {
      seed: 1,
    });
    const { parameters, intervals } = fitModel(data, { simulations: 9, seed: 1 });
    for (const name of ["parentIntensity", "sigma", "clusterSize"]) {
      expect(intervals[name][0]).toBeLessThan(parameters[name]);
      expectRelative(intervals[name][0] * intervals[name][1], parameters[name] ** 2, 1e-12);
    }
  });
});

describe("a hard core", () => {
  test.each(["hard-core", "ssi", "matern-i", "matern-ii"])(
    "%s is n/(n + 1) of the closest pair's distance",
    (model) => {
      const data = uniformPoints(19, 3, rectangle(0, 0, 3, 2));
      const { parameters, onBound } = fitModel(data, { model, simulations: 0 });
      expectRelative(parameters.radius, 0.95 * closestPair(data), 1e-12);
      expect([parameters.intensity, onBound]).toEqual([19 / 6, []]);
    },
  );

  // Random packing jams at 0.547, and Matérn's thinnings reach 1/(4e) and 1/4.
  test.each([
    ["ssi", 0.5],
    ["matern-i", 0.09],
    ["matern-ii", 0.245],
  ])("%s stops short of a lattice's, at a cover of %d", (model, cover) => {
    const lattice = pattern(
      times(24, (k) => [0.25 + (k % 6) / 2, 0.25 + Math.floor(k / 6) / 2]),
      rectangle(0, 0, 3, 2),
    );
    const { parameters, onBound, warnings } = fitModel(lattice, { model, simulations: 0 });
    expectRelative((24 * Math.PI * (parameters.radius / 2) ** 2) / 6, cover, 1e-12);
    expect([onBound, warnings.map(({ code }) => code)]).toEqual([["radius"], ["on-bound"]]);
  });
});

describe("a cluster fit", () => {
  const thomasK = (r, { parentIntensity, sigma }) =>
    Math.PI * r * r + (1 - Math.exp((-r * r) / (4 * sigma * sigma))) / parentIntensity;
  const model = { model: "thomas", parentIntensity: 12, sigma: 0.05, meanCount: 60 };
  const window = () => rectangle(0, 0, 2, 1);
  const PLACES = [20, 70, 127];

  test("matches Thomas's K to the data's, and no neighbouring model does better", () => {
    const data = simulate(model, window(), { seed: 2 });
    const { curve, parameters } = fitModel(data, { simulations: 0 });
    for (const k of PLACES) expectRelative(curve.observed[k], plainK(data, "isotropic", curve.r[k]), 1e-6);
    expectAllRelative(
      curve.fitted,
      curve.r.map((r) => thomasK(r, parameters)),
      1e-9,
    );
    expectRelative(parameters.clusterSize * parameters.parentIntensity * 2, data.n, 1e-12);
    const contrast = (tried) =>
      sum(curve.r.map((r, k) => (thomasK(r, tried) ** 0.25 - curve.observed[k] ** 0.25) ** 2));
    for (const name of ["parentIntensity", "sigma"]) {
      for (const factor of [0.98, 1.02])
        expect(contrast({ ...parameters, [name]: factor * parameters[name] })).toBeGreaterThan(contrast(parameters));
    }
  });

  test("under a trend matches the K that divides each pair by its fitted intensities", () => {
    const data = simulate({ ...model, trend: { type: "exponential", beta: 1.5 } }, window(), { seed: 2 });
    const covariates = { east: raster({ values: [[0, 1]], box: [0, 0, 2, 1] }) };
    const { curve, coefficients } = fitModel(data, { model: "thomas", covariates, simulations: 0 });
    // With one step in the covariate, the fitted intensity of each half is its count over its area of 1.
    const east = data.x.filter((x) => x >= 1).length;
    const west = data.n - east;
    expectAllRelative([coefficients.intercept, coefficients.east], [Math.log(west), Math.log(east / west)], 1e-8);
    const intensity = (i) => (data.x[i] < 1 ? west : east);
    for (const k of PLACES) {
      const pairs = data.n * plainPairMean(data, "isotropic", curve.r[k], (i, j) => 1 / (intensity(i) * intensity(j)));
      expectRelative(curve.observed[k], pairs / 2, 1e-6);
    }
  });
});
