import { describe, expect, test } from "vitest";
import { fitModel, monteCarloTest, pattern, raster, rectangle, simulate } from "../src/index.js";
import { ringK, RINGS } from "../src/fitting/ring-k.js";
import { measurePattern } from "../src/inference/statistic.js";
import { plainK, plainPairMean } from "./plain/distances.js";
import {
  expectAbsolute,
  expectAllRelative,
  expectError,
  expectRate,
  expectRelative,
  mean,
  sum,
  times,
} from "./support/checks.js";
import { lShape, pairsOf } from "./support/data.js";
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
    const { intervals } = fitModel(uniformPoints(10, 1), {
      model: "poisson",
      intervalMethod: "union",
      simulations: 1999,
      level: 0.1,
      seed: 1,
    });
    expectAllRelative(intervals.intensity, [5, 20], 1e-12);
    expectAllRelative(intervals.intercept, [Math.log(5), Math.log(20)], 1e-12);
  });

  test("by default reach as far, in ratio, as most counts do", () => {
    // Counts from 7 to 14 have chance 0.79, and with 15 it is 0.82, and with 16 it is 0.85.
    const { intervals } = fitModel(uniformPoints(10, 1), {
      model: "poisson",
      simulations: 3999,
      level: 0.195,
      seed: 1,
    });
    expectAllRelative(intervals.intensity, [10 / 1.5, 15], 1e-12);
    expectAllRelative(intervals.intercept, [Math.log(10 / 1.5), Math.log(15)], 1e-12);
  });

  test("of a hard core end below the closest pair, and reach further down than up", () => {
    const data = simulate({ model: "ssi", n: 60, radius: 0.04 }, unitSquare(), { seed: 1 });
    const { parameters, intervals } = fitModel(data, { model: "ssi", simulations: 39, seed: 1 });
    expect(intervals.radius[1]).toBeLessThanOrEqual((parameters.radius * 61) / 60);
    expect(parameters.radius - intervals.radius[0]).toBeGreaterThan(intervals.radius[1] - parameters.radius);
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

describe("a fit that ends at a limit", () => {
  test.each([
    ["thomas", ["parentIntensity", "sigma"]],
    ["log-gaussian-cox", ["variance", "scale"]],
  ])("of %s names the strength for a lattice, and the scale for doubled points", (model, [strength, scale]) => {
    const lattice = times(100, (k) => [0.05 + (k % 10) / 10, 0.05 + Math.floor(k / 10) / 10]);
    const doubled = pairsOf(uniformPoints(200, 1)).flatMap((point) => [point, point]);
    const [regular, paired] = [lattice, doubled].map((points) =>
      fitModel(pattern(points, unitSquare()), { model, simulations: 0 }),
    );
    expect(regular.onBound).toContain(strength);
    expect(paired.onBound).toEqual([scale]);
    expect("clusterSize" in paired.parameters).toBe(model === "thomas");
  });
});

describe("a log-linear trend", () => {
  const WIDE = [0, 0, 2, 1];
  const grid = (columns, rows, valueAt, box = WIDE) =>
    raster({
      values: times(rows, (row) => times(columns, (column) => valueAt((column + 0.5) / columns, (row + 0.5) / rows))),
      box,
    });
  const data = () => uniformPoints(60, 4, rectangle(...WIDE));
  const fitTo = (covariates, source = data()) => fitModel(source, { covariates, simulations: 0 });
  const shapeOf = ({ model: { trend } }) => [trend.values[0].length, trend.values.length];
  const [east, north] = [(u) => Number(u > 0.5), (_, v) => Number(v > 0.5)];

  test("in two steps fits each quarter the product of its margins, on the finer raster's cells", () => {
    const source = data();
    const [inEast, inNorth] = [source.x.filter((x) => x > 1).length, source.y.filter((y) => y > 0.5).length];
    const covariates = { east: grid(2, 1, east), north: grid(4, 6, north) };
    for (const given of [covariates, { north: covariates.north, east: covariates.east }]) {
      const fit = fitTo(given);
      expectRelative(fit.coefficients.east, Math.log(inEast / (60 - inEast)), 1e-8);
      expectRelative(fit.coefficients.north, Math.log(inNorth / (60 - inNorth)), 1e-8);
      expect(shapeOf(fit)).toEqual([4, 6]);
      expectRelative(fit.model.trend.values[5][3], (inEast * inNorth) / 60 / 0.5, 1e-4);
    }
  });

  test("in a coordinate gives the points their own mean, beside a coarse raster or a fine one", () => {
    const source = simulate(
      { model: "binomial", n: 200, trend: { type: "exponential", beta: 2 } },
      rectangle(...WIDE),
      { seed: 1 },
    );
    const fine = grid(80, 40, north);
    for (const others of [{}, { north: grid(1, 2, north) }, { north: fine }]) {
      const fit = fitTo({ x: "x", ...others }, source);
      const slope = fit.coefficients.x;
      // On cells of width 0.025 the mean of 200 points moves by 0.025 / √(12 × 200) = 0.0005.
      expectAbsolute(2 / (1 - Math.exp(-2 * slope)) - 1 / slope, mean(source.x), 0.002);
    }
  });

  test.each([
    [4100, 2, [1367, 1]],
    [2, 4100, [1, 1367]],
    [600, 500, [300, 250]],
  ])("thins a raster of %d × %d", (columns, rows, shape) => {
    const fit = fitTo({ across: grid(columns, rows, columns > rows ? east : north) });
    expect(shapeOf(fit)).toEqual(shape);
    const above = columns > rows ? data().x.filter((x) => x > 1).length : data().y.filter((y) => y > 0.5).length;
    // The step moves by at most a cell, which changes the ratio of the areas by 4 / 1367.
    expectAbsolute(fit.coefficients.across, Math.log(above / (60 - above)), 0.003);
  });

  test("takes no notice of a raster's values outside the window", () => {
    const source = uniformPoints(60, 1, lShape(2));
    const withCorner = (value) => ({
      step: raster({
        values: [
          [0, 1],
          [0, value],
        ],
        box: [0, 0, 2, 2],
      }),
    });
    const inEast = source.x.filter((x) => x > 1).length;
    for (const value of [1, -1e6, 1e6, NaN])
      expectRelative(fitTo(withCorner(value), source).coefficients.step, Math.log((2 * inEast) / (60 - inEast)), 1e-8);
  });

  test("does not converge if the points keep to one side of a step, and then has no intervals", () => {
    const source = pattern(pairsOf(uniformPoints(30, 1)), rectangle(...WIDE));
    const { converged, intervals, warnings } = fitModel(source, {
      covariates: { east: grid(2, 1, east) },
      simulations: 9,
    });
    expect([converged, intervals, warnings.map(({ code }) => code)]).toEqual([false, {}, ["not-converged"]]);
  });

  test("leaves out of its intervals the refits that do not converge, and counts them", () => {
    // With one point in the east, a simulation has none there with chance 1/e.
    const source = pattern([...pairsOf(uniformPoints(30, 1)), [1.5, 0.5]], rectangle(...WIDE));
    const { intervals, warnings } = fitModel(source, {
      model: "poisson",
      covariates: { east: grid(2, 1, east) },
      simulations: 199,
      seed: 1,
    });
    expect(warnings.map(({ code }) => code)).toEqual(["undefined-replicates"]);
    const lost = Number(/^(\d+) simulated patterns of 199/.exec(warnings[0].message)[1]);
    expectRate(
      times(199, (k) => k < lost),
      1 / Math.E,
    );
    expect(intervals.east[0]).toBeGreaterThan(-8);
  });

  test.each([
    [
      "51 covariates",
      () => Object.fromEntries(times(51, (k) => [`c${k}`, grid(2, 1, east)])),
      "invalid-option",
      /"covariates" needs 51/,
    ],
    [
      "50 alike",
      () => Object.fromEntries(times(50, (k) => [`c${k}`, grid(2, 1, east)])),
      "invalid-option",
      /combination/,
    ],
    ["a raster elsewhere", () => ({ far: grid(2, 1, east, [5, 5, 6, 6]) }), "invalid-raster", /The covariate "far"/],
    ["a raster with no name", () => grid(2, 1, east), "invalid-option", /must map names/],
    ["one that is no raster", () => ({ east: grid(2, 1, east), z: "z" }), "invalid-option", /must map names/],
    ["a list", () => ["x"], "invalid-option", /must map names/],
  ])("refuses %s", (_, covariates, code, message) => {
    expectError(() => fitTo(covariates()), code, message);
  });
});

describe("K by rings", () => {
  const model = { model: "matern-cluster-torus", parents: 6, radius: 0.3 };
  const ringsOf = (source, n, reach) => {
    const { statistic, from } = ringK(source.window, n, reach);
    return [...from(measurePattern(statistic, source))];
  };

  test("from pairs is each ring's count over that of uniform points", () => {
    const source = simulate({ ...model, n: 60 }, unitSquare(), { seed: 1 });
    const gaps = pairsOf(source).flatMap(([x, y], i, all) => all.slice(0, i).map(([u, v]) => Math.hypot(x - u, y - v)));
    const uniform = (t) => Math.PI * t * t - (8 / 3) * t ** 3 + t ** 4 / 2;
    let total = 0;
    const expected = times(RINGS, (ring) => {
      const [inner, outer] = [ring, ring + 1].map((edge) => (0.5 * edge) / RINGS);
      const found = gaps.filter((gap) => gap > inner && gap <= outer).length / gaps.length;
      return (total += ((found / (uniform(outer) - uniform(inner))) * Math.PI * (2 * ring + 1)) / RINGS ** 2);
    });
    expectAllRelative(ringsOf(source, 60, 0.5), expected, 1e-9);
  });

  test("is that of random points in the rings that the window does not reach", () => {
    const k = ringsOf(uniformPoints(60, 1), 60, 3);
    expectRelative(k[RINGS - 1] - k[RINGS - 2], (Math.PI * (2 * RINGS - 1)) / RINGS ** 2, 1e-12);
  });

  test.each([
    ["rectangle", () => rectangle(0, 0, 3, 2)],
    ["polygon", () => lShape(3)],
  ])("from cells, which serves large patterns, agrees with that from pairs on a %s", (_, window) => {
    const source = simulate({ model: "thomas", parentIntensity: 2, sigma: 0.3, meanCount: 2500 }, window(), {
      seed: 1,
    });
    const [fromPairs, fromCells] = [3000, 3001].map((n) => ringsOf(source, n, 1.2));
    expect(fromCells).not.toEqual(fromPairs);
    // The first ring has about 5,000 pairs, so the two counts differ by about 2%. Later ones add many more.
    expectRelative(fromCells[0], fromPairs[0], 0.08);
    expectAllRelative(fromCells.slice(5), fromPairs.slice(5), 0.02);
  });
});
