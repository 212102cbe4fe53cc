import { describe, expect, test } from "vitest";
import {
  diagnose,
  pattern,
  polygon,
  powerStudy,
  rectangle,
  simulate,
  stationarityTest,
  summaryFunction,
  summaryTest,
} from "../src/index.js";
import { measurePattern } from "../src/inference/statistic.js";
import { fitByContrast } from "../src/fitting/contrast.js";
import { seriesOn, seriesStatistic } from "../src/methods/stationarity/series.js";
import { expectAbsolute, expectError, expectMean, expectRelative, mean, sum, times } from "./support/checks.js";
import { example, frame, moved, pairsOf, square, UTM } from "./support/data.js";

const unit = rectangle(0, 0, 1, 1);
const thomas = (sigma, meanCount, more?) => ({ model: "thomas", parentIntensity: 50, sigma, meanCount, ...more });

describe("the series variance", () => {
  const flatVariance = (data) => measurePattern(seriesStatistic(data.window, data.n, seriesOn(data.window)), data)[1];

  test("with a flat spectrum is the mean square of the slowest cosines, made orthonormal by Gram–Schmidt", () => {
    const data = simulate(thomas(0.05, 500), rectangle(0, 0, 1.3, 1), { seed: 1 });
    const along = (index, u) => (index < 3 ? (u - 0.5) ** index : Math.cos(Math.PI * (index - 2) * u));
    const nodes = times(100 * 100, (k) => [((k % 100) + 0.5) / 100, (Math.floor(k / 100) + 0.5) / 100]);
    const places = [...nodes, ...pairsOf(data).map(([x, y]) => [x / 1.3, y])];
    const inner = (a, b) => mean(nodes.map((_, k) => a[k] * b[k]));
    const powers = [
      [0, 0],
      [1, 0],
      [0, 1],
      [2, 0],
      [1, 1],
      [0, 2],
    ];
    const basis = [];
    for (const [a, b] of [...powers, ...seriesOn(data.window).cosines.slice(0, 30)]) {
      let values = places.map(([u, v]) => along(a, u) * along(b, v));
      for (const earlier of basis) {
        const share = inner(values, earlier);
        values = values.map((value, k) => value - share * earlier[k]);
      }
      const norm = Math.sqrt(inner(values, values));
      basis.push(values.map((value) => value / norm));
    }
    // The kernel holds its functions constant on cells of 1/256 of the side.
    expectRelative(
      flatVariance(data),
      mean(basis.slice(6).map((values) => sum(values.slice(nodes.length)) ** 2 / data.n)),
      0.01,
    );
  });

  test.each([
    ["a transect", rectangle(0, 0, 100, 1)],
    ["a frame", frame()],
  ])("is that of a Poisson process for random points in %s", (_, window) => {
    expectMean(
      times(300, (seed) => flatVariance(simulate({ model: "binomial", n: 200 }, window, { seed }))),
      1,
    );
  });

  test("does not depend on units or offsets", () => {
    const results = [example("longleaf"), moved(example("longleaf"), 1000, UTM)].map((data) =>
      stationarityTest(data, { seed: 1 }),
    );
    expectRelative(results[1].variance * 1e6, results[0].variance, 1e-3);
    expect(results.map(({ reject }) => reject)).toEqual([true, true]);
  });

  test("needs no bandwidth, and a bandwidth gives the published test", () => {
    const data = example("redwood");
    expect(stationarityTest(data, { seed: 1, bandwidth: 0.1 }).options.varianceEstimator).toBe("pairs");
    expectError(
      () => stationarityTest(data, { varianceEstimator: "series", bandwidth: 0.1 }),
      "invalid-option",
      /needs none/,
    );
  });
});

describe("false trends", () => {
  const tests = [{ test: "stationarity", varianceEstimator: ["auto", "pairs"], simulations: 999 }];

  test.each([
    ["wide clusters", thomas(0.05, 2000)],
    ["a transect", { model: "thomas", parentIntensity: 0.005, sigma: 2, meanCount: 400, window: [0, 0, 1000, 10] }],
    ["a regular pattern", { model: "ssi", n: 400, radius: 0.028 }],
  ])("are rare in %s, though not by close pairs", (_, model) => {
    const [series, pairs] = powerStudy({ version: 1, seed: 1, replicates: 300, models: [model], tests }).rows;
    expect(series.undefinedReplicates).toBe(0);
    expect(series.lower).toBeLessThan(0.05);
    expect(pairs.lower).toBeGreaterThan(0.1);
  });

  test("the cells get an answer", () => {
    expect(diagnose(example("cells"), { simulations: 19, seed: 1 }).stationarity.pValue).toBeGreaterThan(0.05);
  });

  test("one clump in a corner leaves the question open", () => {
    const clump = pattern(
      pairsOf(simulate({ model: "binomial", n: 200 }, rectangle(0.9, 0, 1, 0.1), { seed: 1 })),
      unit,
    );
    expect(stationarityTest(clump, { seed: 1 }).conclusion).toMatch(/cannot be settled|intensity varies.*more than/);
  });
});

test("a study of the diagnosis applies the guard that a direct call does", () => {
  const model = { model: "ssi", n: 400, radius: 0.032 };
  const options = { headline: "stationarity", varianceEstimator: "pairs", simulations: 19 };
  const [row] = powerStudy({
    version: 1,
    seed: 1,
    replicates: 20,
    models: [model],
    tests: [{ test: "diagnose", ...options }],
  }).rows;
  expect([row.rejections, row.undefinedReplicates > 15]).toEqual([0, true]);
  const direct = diagnose(simulate(model, unit, { seed: 1 }), { ...options, headline: "randomness", seed: 1 });
  expect(direct.stationarity.pValue).toBeNull();
});

describe("minimum contrast recovers the parameters of an exact K", () => {
  const bounds = { strength: [1e-3, 10], scale: [0.01, 1] };
  const radii = times(50, (k) => (k + 1) / 50);
  const integral = (f, to) => (sum(times(2000, (k) => f(((k + 0.5) * to) / 2000))) * to) / 2000;

  test.each([
    ["thomas", (r) => Math.PI * r * r + 0.7 * (1 - Math.exp((-r * r) / (4 * 0.15 ** 2)))],
    ["log-gaussian-cox", (r) => integral((s) => 2 * Math.PI * s * Math.exp(0.7 * Math.exp(-s / 0.15)), r)],
  ])("%s", (family, k) => {
    const { strength, scale } = fitByContrast(family, Float64Array.from(radii, k), bounds, 30);
    expectRelative(strength, 0.7, 1e-3);
    expectRelative(scale, 0.15, 1e-3);
  });
});

describe("F on plots that are far apart", () => {
  const corners = [0, 5000, 9000];
  const window = polygon({ type: "MultiPolygon", coordinates: corners.map((low) => [square(low, low + 20)]) });
  const data = pattern(
    corners.map((low) => [low + 10, low + 10]),
    window,
  );

  test("is the share of each plot within r of its point", () => {
    const r = [2, 5, 10];
    summaryFunction(data, { summary: "F", correction: "none", r }).value.forEach((value, k) =>
      expectAbsolute(value, (Math.PI * r[k] ** 2) / 400, 0.002),
    );
    expectAbsolute(
      summaryFunction(data, { summary: "F", correction: "border", r: [4] }).value[0],
      (16 * Math.PI) / 144,
      0.005,
    );
  });
});

test("the border-corrected pcf is never negative, and averages 1 for random points", () => {
  const curves = (pcfBorder) =>
    times(200, (seed) => {
      const data = simulate({ model: "binomial", n: 30 }, unit, { seed });
      return summaryFunction(data, { summary: "pcf", correction: "border", pcfBorder }).value;
    });
  expect(
    curves("difference")
      .flat()
      .some((value) => value < 0),
  ).toBe(true);
  expect(
    curves(undefined)
      .flat()
      .every((value) => value >= 0),
  ).toBe(true);
  expectMean(
    curves(undefined).map((curve) => curve[60]),
    1,
  );
});

describe("the scale in a conclusion", () => {
  const conclusionFor = (model) =>
    summaryTest(simulate(model, unit, { seed: 1 }), { simulations: 199, seed: 1 }).conclusion;
  const scaleFor = (model) => Number(/up to about ([\d.]*\d)/.exec(conclusionFor(model))[1]);

  test("is that of the clusters or the hard core, not the end of the range", () => {
    for (const sigma of [0.005, 0.01, 0.03]) expectAbsolute(scaleFor(thomas(sigma, 500)) / sigma, 3, 1);
    expectRelative(scaleFor({ model: "ssi", n: 200, radius: 0.04 }), 0.04, 0.1);
  });

  test("is said to run past the range on a slope, and the diagnosis blames the slope", () => {
    const slope = { model: "poisson", meanCount: 500, trend: { type: "exponential", beta: 2 } };
    expect(conclusionFor(slope)).toMatch(/the longest examined.*intensity that varies/);
    expect(diagnose(simulate(slope, unit, { seed: 1 }), { simulations: 99, seed: 1 }).randomness.verdict).toMatch(
      /trend/,
    );
  });
});
