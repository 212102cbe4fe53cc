import { describe, expect, test } from "vitest";
import { covariateTest, fitModel, pattern, polygon, raster, rectangle, simulate } from "../src/index.js";
import { upperQuantile } from "../src/inference/weighted-chi-squared.js";
import { cutoffsOf } from "../src/methods/covariate/cutoffs.js";
import { stepOf } from "../src/methods/covariate/step.js";
import { covariateSurface } from "../src/estimators/covariates.js";
import { countsIn as countsOnCells, covariateCells } from "../src/fitting/covariate-cells.js";
import { designOf, withRegression } from "../src/fitting/regression.js";
import { figures, report } from "../src/plot.js";
import { plainCovariateP } from "./plain/covariate.js";
import { expectAllRelative, expectError, mean, sum, times } from "./support/checks.js";
import { pairsOf } from "./support/data.js";

const SQUARE = rectangle(0, 0, 1, 1);
const SIDE = 32;
const gridOf = (at, about = {}) =>
  raster({
    values: times(SIDE, (row) => times(SIDE, (column) => at((column + 0.5) / SIDE, (row + 0.5) / SIDE))),
    box: [0, 0, 1, 1],
    ...about,
  });
const valuesAt = ({ values }, { x, y }) =>
  Array.from(x, (each, i) => values[Math.floor(SIDE * y[i])][Math.floor(SIDE * each)]);
const independent = (trend, n = 400, seed = 1) =>
  simulate({ model: "binomial", n, ...(trend && { trend: gridOf(trend) }) }, SQUARE, { seed });
const clustered = (seed, sigma = 0.04) =>
  simulate({ model: "thomas", parentIntensity: 50, sigma, meanCount: 300 }, SQUARE, { seed });

const road = gridOf((x) => Math.abs(x - 0.5), { name: "road" });
const ripple = gridOf((x, y) => Math.sin(31 * x) * Math.cos(17 * y + 5 * x) + 0.3 * x);
const codeAt = (x, y) => [11, 41, 90][(Math.floor(8 * x) + Math.floor(4 * y) ** 2) % 3];
const cover = gridOf(codeAt, { categorical: true, name: "cover", labels: { 11: "water", 41: "<wood>" } });
const SHARES = [11, 41, 90].map((code) => mean(cover.values.flat().map((value) => Number(value === code))));
const countsIn = (points) =>
  [11, 41, 90].map((code) => valuesAt(cover, points).filter((value) => value === code).length);

describe("the p-value", () => {
  test("is the plain mixture over spectra", () => {
    const tall = simulate(
      { model: "thomas", parentIntensity: 15, sigma: 0.04, meanCount: 400 },
      rectangle(0, 0, 2, 1),
      { seed: 1 },
    );
    const upright = pattern({ x: tall.x.map((x) => x / 2), y: tall.y }, SQUARE);
    const cases = [
      [independent((x) => 1 + x * x), road],
      [independent((x, y) => 4 + Math.sin(31 * x) * Math.cos(17 * y + 5 * x)), ripple],
      [independent((x) => Math.exp(-10 * Math.abs(x - 0.5)), 60), road],
      [upright, road],
      // A few points in one cell have a larger score than likelihood ratio.
      [
        independent((x, y) => (x < 1 / SIDE && y < 1 / SIDE ? 9 : 1)),
        gridOf((x, y) => Number(x < 1 / SIDE && y < 1 / SIDE)),
      ],
      [upright, ripple],
    ];
    expectAllRelative(
      cases.map(([points, covariate]) => covariateTest(points, { covariate }).pValue),
      cases.map(([points, { values }]) => plainCovariateP(points, values)),
      0.01,
    );
  }, 60_000);

  test("does not depend on the unit, the origin, the axes' names or the order of rows", () => {
    const points = clustered(3);
    const moved = pattern(
      { x: points.y.map((y) => 5e5 + 200 * y).reverse(), y: points.x.map((x) => 4e6 + 200 * x).reverse() },
      rectangle(5e5, 4e6, 5e5 + 200, 4e6 + 200),
    );
    const values = times(SIDE, (row) => ripple.values.map((own) => 1000 - 7 * own[row]));
    const covariate = raster({ values, box: [5e5, 4e6, 5e5 + 200, 4e6 + 200] });
    expectAllRelative(
      [covariateTest(moved, { covariate }).pValue],
      [covariateTest(points, { covariate: ripple }).pValue],
      1e-4,
    );
  });

  test("is halved on the side that the points lean to", () => {
    const points = independent((x) => 1 + Math.abs(x - 0.5));
    const [both, greater, less] = ["two-sided", "greater", "less"].map(
      (alternative) => covariateTest(points, { covariate: road, alternative }).pValue,
    );
    expectAllRelative([greater, less], [both / 2, 1 - both / 2], 1e-12);
  });

  test("is seldom small for the distance to a road, among clusters on a diagonal strip", () => {
    const strip = polygon({
      type: "Polygon",
      coordinates: [
        [
          [0, 0],
          [0.2, 0],
          [1, 0.8],
          [1, 1],
          [0.8, 1],
          [0, 0.2],
        ],
      ],
    });
    const model = { model: "thomas", parentIntensity: 120, sigma: 0.02, meanCount: 300 };
    const rate = mean(
      times(100, (seed) => Number(covariateTest(simulate(model, strip, { seed }), { covariate: road }).reject)),
    );
    expect(rate).toBeLessThan(0.05 + 3 * Math.sqrt(0.0475 / 100));
  });
});

describe("a verge, given the distance to its road", () => {
  const distance = (x, y) => Math.abs(x - 0.5 - 0.2 * Math.sin(5 * y));
  const options = {
    covariate: gridOf((x, y) => Number(distance(x, y) < 0.04)),
    given: gridOf(distance, { name: "road" }),
  };

  const wide = { ...options, covariate: gridOf((x, y) => Number(distance(x, y) < 0.15)) };

  test.each([
    [64, 64],
    [32, 128],
  ])("has the right step if its edge runs through cells, of %i and %i a side", (...sides) => {
    const [covariate, given] = [(x, y) => Number(distance(x, y) < 0.15), distance].map((at, k) =>
      raster({
        values: times(sides[k], (row) =>
          times(sides[k], (column) => at((column + 0.5) / sides[k], (row + 0.5) / sides[k])),
        ),
        box: [0, 0, 1, 1],
      }),
    );
    const kept = pairsOf(independent(undefined, 12_000)).filter(
      (point, k) => distance(...point) >= 0.15 || k % 10 === 0,
    );
    const { step, reject } = covariateTest(pattern(kept, SQUARE), { covariate, given });
    expect([reject, step.lower < 0.1, 0.1 < step.upper, step.upper < 1]).toEqual([true, true, true, true]);
  });

  test("has no step if it has three values", () => {
    const covariate = gridOf((x, y) => (distance(x, y) < 0.15 ? 0 : y < 0.5 ? 10 : 11));
    const result = covariateTest(independent(), { ...options, covariate });
    expect([result.warnings.at(-1).message, result.step]).toEqual([expect.stringMatching(/ranges of/), undefined]);
  });

  test("has an interval at twice the level if the test is one-sided", () => {
    const stepAt = (own) => covariateTest(independent(), { ...wide, ...own }).step;
    expect(stepAt({ alternative: "less" })).toEqual(stepAt({ level: 0.1 }));
  });

  test("does not take up a steep response to the distance, and brings a warning", () => {
    const steep = (x, y) => 1 + 20 * Math.exp(-distance(x, y) / 0.02);
    const results = times(30, (seed) => covariateTest(independent(steep, 100, seed), options));
    expect(results.filter(({ reject }) => reject).length).toBeLessThan(5);
    expect(results[0].warnings).toEqual([{ code: "collinear", message: expect.stringMatching(/ranges of "road"/) }]);
  });

  test("is seen as one range among classes whose codes have no order", () => {
    const covariate = gridOf((x, y) => (distance(x, y) < 0.04 ? 2 : y < 0.5 ? 1 : 3), { categorical: true });
    const { warnings } = covariateTest(independent(), { ...options, covariate });
    expect(warnings.map(({ code }) => code)).toEqual(["collinear"]);
  });

  // Without its five terms there are 99.
  test("has bends that count towards the limit on terms", () => {
    const mixed = (step) =>
      gridOf((x, y) => (Math.floor(SIDE * x) + step * Math.floor(SIDE * y)) % 46, { categorical: true });
    const given = [options.given, mixed(7), mixed(11)];
    expectError(
      () => covariateTest(independent(undefined, 100), { ...options, given }),
      "invalid-option",
      /need 104 terms/,
    );
  });

  test("is not made of ground on which the given covariate is the same", () => {
    const given = gridOf((x, y) => Math.max(0, 0.1 - Math.hypot(x - 0.5, y - 0.8)));
    expect(covariateTest(independent(), { covariate: gridOf((x, y) => Number(y < 0.3)), given }).warnings).toEqual([]);
  });

  test.each([
    [false, 5, /steps up where the covariate rises/],
    [true, 5, /steps up from class 0 to class 1.*where the class is 1 has/],
    [true, 0.2, /steps down from class 0 to class 1/],
  ])("is found if it makes a step of its own, categorical %s, of %s times", (categorical, step, words) => {
    const points = independent((x, y) => (distance(x, y) < 0.15 ? step : 1), 10_000);
    const { pValue, conclusion, step: found } = covariateTest(points, { ...wide, categorical });
    expect(pValue).toBeLessThan(0.01);
    expect(conclusion).toMatch(words);
    expect([found.lower, step, found.upper]).toEqual([found.lower, step, found.upper].toSorted((a, b) => a - b));
    expect(Number(/has ([\d.]+) times the intensity of the other/.exec(conclusion)[1])).toBe(
      Number(found.ratio.toPrecision(2)),
    );
  });

  test("says what steps the data allow if it finds none", () => {
    const { reject, step, conclusion } = covariateTest(independent(), wide);
    expect([reject, step.lower < 1, step.upper > 1]).toEqual([false, true, true]);
    expect(conclusion).toMatch(/^There is no evidence.*where the covariate is higher.*the data allow 0\.\d+ to \d/);
    expect(covariateTest(independent(), { covariate: options.covariate })).not.toHaveProperty("step");
  });

  test("alone has a step that is the ratio of its two intensities, with the binomial likelihood's interval", () => {
    const { covariate } = options;
    const cells = covariateCells(
      SQUARE,
      [{ covariate, surface: covariateSurface(covariate, SQUARE), isOfClasses: true }],
      2,
    );
    const [design, share] = [designOf(cells, [], cells.values), mean(covariate.values.flat())];
    const points = independent((x, y) => (distance(x, y) < 0.04 ? 3 : 1));
    const [counts, inside] = [countsOnCells(cells, points), sum(valuesAt(covariate, points))];
    const logLikelihood = (ratio) => inside * Math.log(ratio) - 400 * Math.log(ratio * share + 1 - share);
    const { ratio, lower, upper } = stepOf(design, counts, (term) => term, 0.1);
    const margin = withRegression(design, counts, ({ scoreMargin }) => scoreMargin(0.1));
    const roots = [lower, upper].map((end) => Math.sqrt(2 * (logLikelihood(ratio) - logLikelihood(end))));
    expectAllRelative([ratio, ...roots], [inside / share / ((400 - inside) / (1 - share)), margin, margin], 0.01);
    // Independent points leave a little doubt about clusters.
    expect([margin > 1.645, margin < 1.96]).toEqual([true, true]);
  });

  test("with no points passes for a steep response, and the verdict gives no height", () => {
    const { step, conclusion, warnings } = covariateTest(
      independent((x, y) => Number(distance(x, y) >= 0.15), 2000),
      wide,
    );
    expect([step.lower < 0.0011, step.upper >= 1]).toEqual([true, true]);
    expect(conclusion).toMatch(/^There is no evidence.*The data say nothing of a step's height\.$/);
    expect(warnings[0].message).toMatch(/empty range.*leave out "road"/);
  });

  test.each([
    ["a stretch at one end", (at) => Number(at < 20), [10, 20, 30]],
    ["one in the middle", (at) => -Number(at >= 40 && at < 80), [20, 40, 60, 70, 80, 90]],
    ["a slope", (at) => at, []],
    ["stripes", (at) => Math.floor(at / 10) % 2, []],
  ])("%s gives bends at and beside its cutoffs", (_, term, bends) => {
    const values = Float64Array.from(times(1000, (k) => ((k * 7) % 1000) / 10));
    const raster = { values: values.toSorted(), columns: 1000, placing: [0, 0, 1, 1] };
    const found = cutoffsOf({ values, areas: values.map(() => 1) }, [values.map(term)], {
      given: raster,
      tested: raster,
    });
    expect([...new Set(found.flatMap((cutoff) => cutoff.bends).map(Math.round))]).toEqual(bends);
    for (const { blur } of found) expect(blur).toBeCloseTo(0.1, 9);
  });
});

test("a large raster counts towards the time limit", () => {
  const covariate = raster({ values: times(1000, (row) => new Float64Array(1000).fill(row)), box: [0, 0, 1, 1] });
  expectError(() => covariateTest(independent(), { covariate, timeLimit: 0.2 }), "too-much-work", /coarser rasters/);
  expect(covariateTest(independent(), { covariate: road, timeLimit: 0.2 }).n).toBe(400);
});

test("coarsely rounded points bring a warning", () => {
  const { x, y } = independent(undefined, 1000);
  const codesAt = (sites) =>
    covariateTest(
      pattern(
        { x: x.map((at) => Math.round(sites * at) / sites), y: y.map((at) => Math.round(sites * at) / sites) },
        SQUARE,
      ),
      { covariate: road },
    ).warnings.map(({ code }) => code);
  expect([10, 100].map((sites) => codesAt(sites).includes("unreliable-calibration"))).toEqual([true, false]);
});

describe("classes", () => {
  // The codes' mean is the same at the points as over the window.
  const points = independent((x, y) => (codeAt(x, y) === 41 ? 4 : 1));

  test("give Pearson's χ², and a band each", () => {
    const { statistic, df, reject, bands, conclusion } = covariateTest(points, { covariate: cover });
    const counts = countsIn(points);
    expectAllRelative(
      [statistic],
      [sum(counts.map((count, k) => (count - 400 * SHARES[k]) ** 2 / (400 * SHARES[k])))],
      1e-9,
    );
    expect([df, reject, bands.map(({ label, count }) => [label, count])]).toEqual([
      2,
      true,
      ["water", "<wood>", "90"].map((label, k) => [label, counts[k]]),
    ]);
    expect(conclusion).toContain(`class <wood> has ${(counts[1] / (400 * SHARES[1])).toPrecision(2)} times`);
  });

  test("have their exact areas in a triangle", () => {
    const triangle = polygon({
      type: "Polygon",
      coordinates: [
        [
          [0, 0],
          [1, 0],
          [0, 0.7],
        ],
      ],
    });
    const covariate = raster({ values: [[1, 2]], box: [0, 0, 1, 1], categorical: true });
    const { bands } = covariateTest(simulate({ model: "binomial", n: 50 }, triangle, { seed: 1 }), { covariate });
    expectAllRelative(
      bands.map(({ area }) => area),
      [0.35 * 0.75, 0.35 * 0.25],
      1e-9,
    );
  });

  test.each([true, false])("one cell wide are kept in a large raster, categorical %s", (categorical) => {
    const isRoad = (column) => column % 40 === 21;
    const row = times(600, (column) => Number(isRoad(column)));
    const covariate = raster({ values: times(600, () => row), box: [0, 0, 1, 1], categorical });
    const source = simulate(
      { model: "binomial", n: 600, trend: raster({ values: [row.map((value) => 1 + 9 * value)], box: [0, 0, 1, 1] }) },
      SQUARE,
      { seed: 1 },
    );
    const onRoads = source.x.filter((x) => isRoad(Math.floor(600 * x))).length;
    const { bands, statistic, reject } = covariateTest(source, { covariate, categorical: true });
    expect([reject, bands[1].count]).toEqual([true, onRoads]);
    expectAllRelative([statistic], [(onRoads - 15) ** 2 / (15 * 0.975)], 1e-9);
    expect(covariateTest(source, { covariate }).reject).toBe(true);
    const { coefficients, intervals } = fitModel(source, { covariates: { road: covariate } });
    const name = categorical ? "road=1" : "road";
    expectAllRelative([coefficients[name]], [Math.log((39 * onRoads) / (600 - onRoads))], 1e-6);
    expectAllRelative(
      [intervals[name][1] - coefficients[name]],
      [1.96 * Math.sqrt(1 / onRoads + 1 / (600 - onRoads))],
      0.05,
    );
  });

  test("that share a label keep their codes", () => {
    const covariates = { c: { ...cover, labels: { 11: "wood", 90: "wood" } } };
    expect(Object.keys(fitModel(points, { covariates }).coefficients)).toEqual([
      "intercept",
      "c=wood (11)",
      "c=wood (90)",
    ]);
  });

  test("keep their p-value under other codes", () => {
    const recoded = gridOf((x, y) => codeAt(x, y) % 8);
    const weak = clustered(4);
    expectAllRelative(
      [covariateTest(weak, { covariate: recoded, categorical: true }).pValue],
      [covariateTest(weak, { covariate: cover }).pValue],
      1e-6,
    );
  });

  test("are suspected in a raster of a few whole numbers", () => {
    const codes = (options) =>
      covariateTest(points, { covariate: gridOf(codeAt), ...options }).warnings.map(({ code }) => code);
    expect([codes(), codes({ categorical: false }), codes({ categorical: true })]).toEqual([["maybe-classes"], [], []]);
  });

  test("are named in the figures, as text", () => {
    const result = covariateTest(points, { covariate: cover });
    const drawn = figures(result, { pattern: points }).filter(({ name }) => name.startsWith("covariate"));
    expect(drawn.map(({ title }) => title)).toEqual([
      "400 points over cover",
      expect.stringContaining("Intensity against cover"),
    ]);
    for (const text of [...drawn.map(({ svg }) => svg), report(result, { pattern: points })]) {
      expect(text).toContain("&#60;wood&#62;");
      expect(text).not.toContain("<wood>");
    }
  });
});

describe("the shape", () => {
  const hump = independent((x) => Math.exp(-(((x - 0.5) / 0.25) ** 2)));

  test("of a hump is found as any shape, and pointed to by the linear test", () => {
    expect(covariateTest(hump, { covariate: "x", shape: "any" })).toMatchObject({
      reject: true,
      df: 4,
      conclusion: expect.stringMatching(/peaks at middle values, near 0\.[45]/),
    });
    expect(covariateTest(hump, { covariate: "x" })).toMatchObject({
      reject: false,
      conclusion: expect.stringContaining('shape: "any"'),
    });
  });

  test.each(["score", "shifts"])("of a lopsided hump is not worded as a slope by %s", (method) => {
    const points = independent((x) => Math.exp(-(((x - 0.66) / 0.25) ** 2)), 2000);
    expect(covariateTest(points, { covariate: "x", method, seed: 1 }).conclusion).not.toMatch(/more points where/);
  });

  test.each([
    [3, "high"],
    [-3, "low"],
  ])("of a slope of %d is worded as one", (beta, end) => {
    expect(
      covariateTest(
        independent((x) => Math.exp(beta * x)),
        { covariate: "x" },
      ).conclusion,
    ).toContain(`more points where x is ${end}`);
  });

  test("of a fall that levels off is not worded as a dip", () => {
    for (const seed of [1, 2, 3, 4, 5, 6]) {
      const points = independent((x) => 0.05 + Math.exp(-Math.abs(x - 0.5) / 0.03), 1000, seed);
      expect(covariateTest(points, { covariate: road }).conclusion).toContain('more points where "road" is low');
    }
  });

  test("has bands that hold every point, each with about Wilson's interval among regular points", () => {
    const points = simulate({ model: "ssi", n: 900, radius: 0.022 }, SQUARE, { seed: 1 });
    const { bands } = covariateTest(points, {
      covariate: gridOf((x, y) => (97 * Math.floor(SIDE * x) + 389 * Math.floor(SIDE * y) ** 2) % 1009),
    });
    expect(sum(bands.map(({ count }) => count))).toBe(900);
    expectAllRelative(
      bands.map(({ lower, upper, area }) => (upper - lower) * area),
      bands.map(({ count, area }) => 2 * 1.96 * Math.sqrt((1 - area) * (count + 0.96 * (1 - area)))),
      0.02,
    );
  });
});

describe("a given covariate", () => {
  const mirror = gridOf((x, y) => Number(codeAt(x, y) === 41) + x);
  const points = independent((x, y) => (codeAt(x, y) === 41 ? 4 : 1), 800);

  test("explains one that only mirrors it, and sets the mean that is expected", () => {
    const result = covariateTest(points, { covariate: mirror, given: { cover } });
    expect([covariateTest(points, { covariate: mirror }).reject, result.reject]).toEqual([true, false]);
    const codes = cover.values.flat();
    const means = [11, 41, 90].map((code) => mean(mirror.values.flat().filter((_, cell) => codes[cell] === code)));
    expectAllRelative([result.meanExpected], [sum(countsIn(points).map((count, k) => count * means[k])) / 800], 1e-7);
  });

  test("that is a skewed population explains its own logarithm's mirror", () => {
    const people = (x, y) => 1 + 60 * Math.exp(-((x - 0.3) ** 2 + (y - 0.3) ** 2) / 0.007);
    const covariate = gridOf((x, y) => Math.log(people(x, y)) + 0.3 * Math.sin(20 * x + 9 * y));
    const rate = mean(
      times(12, (seed) =>
        Number(covariateTest(independent(people, 300, seed), { covariate, given: gridOf(people) }).reject),
      ),
    );
    expect(rate).toBeLessThan(0.05 + 3 * Math.sqrt(0.0475 / 12));
    expect(
      covariateTest(independent(people), { covariate: gridOf((x, y) => Math.log(people(x, y))), given: gridOf(people) })
        .df,
    ).toBe(0);
  });

  test("that acts only close to a road leaves no trace in the verge", () => {
    const points = independent((x) => 0.05 + Math.exp(-Math.abs(x - 0.5) / 0.03), 1000);
    const covariate = gridOf((x) => Number(Math.abs(x - 0.5) < 1 / SIDE));
    expect(covariateTest(points, { covariate, given: gridOf((x) => Math.abs(x - 0.5) - 1) }).reject).toBe(false);
  });

  test("with many terms makes more allowance for clusters", () => {
    // Classes that are this finely mixed explain nothing, so only their number differs.
    const mixed = (classes) =>
      gridOf((x, y) => Math.floor(SIDE * x + 7 * Math.floor(SIDE * y)) % classes, { categorical: true });
    const dense = simulate({ model: "thomas", parentIntensity: 50, sigma: 0.04, meanCount: 20_000 }, SQUARE, {
      seed: 2,
    });
    const [few, many] = [5, 25].map((classes) =>
      upperQuantile(
        { weights: Float64Array.of(1), shift: 0 },
        covariateTest(dense, { covariate: "x", given: mixed(classes) }).pValue,
      ),
    );
    expectAllRelative([few / many], [(1.3 + 20 * 0.02) / 1.3], 0.05);
  });

  test("leaves a real effect to be found", () => {
    expect(covariateTest(points, { covariate: cover, given: [road, "y"] }).reject).toBe(true);
  });

  test("that fixes the tested one leaves nothing to test", () => {
    expect(covariateTest(points, { covariate: gridOf((x) => 3 * Math.abs(x - 0.5)), given: road })).toMatchObject({
      pValue: 1,
      warnings: [{ code: "collinear" }],
    });
  });
});

test.each([
  [{ covariate: "x", categorical: true }, /coordinate/],
  [{ covariate: cover, shape: "linear" }, /no order/],
  [{ covariate: cover, alternative: "less" }, /no direction/],
  [{ covariate: ripple, categorical: true }, /too many for classes/],
  [{ covariate: cover, method: "shifts" }, /score/],
  [{ covariate: cover, categorical: false }, /labels/],
  [{ covariate: road, given: "y", method: "shifts" }, /score/],
])("options that contradict each other are refused, %#", (options, message) => {
  expectError(() => covariateTest(independent(), options), "invalid-option", message);
});

describe("a fitted trend", () => {
  const halfWidth = ({ intervals }, name) => (intervals[name][1] - intervals[name][0]) / 2;

  test("in classes gives the log of each one's intensity over the commonest's", () => {
    const points = independent((x, y) => codeAt(x, y));
    const { coefficients, baselines } = fitModel(points, { covariates: { cover } });
    const [water, wood, other] = countsIn(points).map((count, k) => Math.log(count / SHARES[k]));
    expect([SHARES.indexOf(Math.max(...SHARES)), baselines, Object.keys(coefficients)]).toEqual([
      1,
      { cover: "<wood>" },
      ["intercept", "cover=water", "cover=90"],
    ]);
    expectAllRelative(Object.values(coefficients), [wood, water - wood, other - wood], 1e-6);
  });

  test("has the inverse information's intervals where the points do not cluster", () => {
    const points = simulate({ model: "ssi", n: 900, radius: 0.022 }, SQUARE, { seed: 1 });
    const first = (x, y) => 100 + 5 * Math.sin(77 * x + 60 * y);
    const covariates = { a: gridOf(first), b: gridOf((x, y) => first(x, y) + 2 * Math.cos(90 * y)) };
    const fit = fitModel(points, { covariates });
    const [a, b] = Object.values(covariates).map(({ values }) => values.flat());
    const weights = a.map(
      (_, k) =>
        Math.exp(fit.coefficients.intercept + fit.coefficients.a * a[k] + fit.coefficients.b * b[k]) / SIDE ** 2,
    );
    const total = (at) => sum(weights.map((weight, k) => weight * at(k)));
    const information = (u, v) => total((k) => u[k] * v[k]) - (total((k) => u[k]) * total((k) => v[k])) / 900;
    const determinant = information(a, a) * information(b, b) - information(a, b) ** 2;
    expectAllRelative(
      [halfWidth(fit, "a"), halfWidth(fit, "b")],
      [information(b, b), information(a, a)].map((each) => 1.96 * Math.sqrt(each / determinant)),
      0.01,
    );
  });

  test("gives the intensity of independent points an interval a little wider than Poisson's", () => {
    const { intervals } = fitModel(independent(), { model: "poisson", intervalMethod: "spectrum" });
    const widening = Math.log(intervals.intensity[1] / 400) / (1.96 / 20);
    expect([widening > 1, widening < 1.9]).toEqual([true, true]);
    expectAllRelative(intervals.intercept, intervals.intensity.map(Math.log), 1e-3);
  });

  test("has wider ones among clusters, which a named Poisson model only warns of", () => {
    const points = clustered(5, 0.02);
    const [plain, named] = [undefined, "poisson"].map((model) =>
      fitModel(points, { model, covariates: { road }, seed: 1 }),
    );
    // Clusters of six make the variance about seven times as large.
    expect(halfWidth(plain, "road") / halfWidth(named, "road")).toBeGreaterThan(2);
    expect(plain.coefficients).toEqual(named.coefficients);
    expect([plain, named].map(({ warnings }) => warnings)).toEqual(
      [/intervals allow for that/, /too narrow/].map((words) => [
        { code: "residual-clusters", message: expect.stringMatching(words) },
      ]),
    );
    expect(
      fitModel(
        independent((x) => 1 + 4 * Math.abs(x - 0.5)),
        { model: "poisson", covariates: { road }, simulations: 0 },
      ).warnings,
    ).toEqual([]);
  });
});
