import { describe, expect, test } from "vitest";
import {
  pattern,
  powerStudy,
  rectangle,
  simulate,
  simulateSheets,
  stationarityCriticalValues,
  stationarityTest,
} from "../src/index.js";
import { expectAbsolute, expectError, expectMean, expectRate, expectRelative, fc, times } from "./support/checks.js";
import { example, lShape, moved, namesWith, reference, ring, shape, UTM } from "./support/data.js";

const longleaf = example("longleaf");

// From an independent NumPy implementation: the limit's mean, its critical values at 10%, 5% and 1%, and for longleaf
// at bandwidth 20, T and the p-values alone, with y and with both axes.
const TABLE = [
  ["star", 5 / 36, [0.2553, 0.3261, 0.5017], 0.18807, [0.203, 0.022, 0.032]],
  ["four-corner", 5 / 9, [0.9342, 1.1243, 1.5652], 1.10172, [0.054, 0.02, 0.027]],
  ["centred", 1 / 18, [0.0902, 0.1064, 0.1427], 0.06088, [0.33, 0.022, 0.032]],
  ["symmetric", 2 / 9, [0.3609, 0.4255, 0.5709], 0.37898, [0.083, 0.022, 0.032]],
  ["unanchored", 1 / 48, [0.0314, 0.0364, 0.0478], 0.04154, [0.024, 0.012, 0.018]],
  ["wraparound", 5 / 36, [0.2058, 0.2349, 0.2993], 0.22528, [0.063, 0.011, 0.015]],
];
const SHEETS = { simulations: 49_999, seed: 1 };

describe.each(TABLE)("%s", (scheme, limitMean, critical, statistic, [alone, withY, withBoth]) => {
  test.each(namesWith("stationarity"))("reference statistics of %s", (name) => {
    const expected = reference[name].stationarity;
    const result = stationarityTest(example(name), { scheme, axes: "none", bandwidth: expected.bandwidth });
    expectRelative(result.variance, expected.variance, 1e-9);
    for (const part of ["xy", "x", "y"]) expectRelative(result.components[part], expected[scheme][part], 1e-9);
  });

  test("critical values from the eigenvalues", () => {
    [0.1, 0.05, 0.01].forEach((level, k) => {
      const { xy } = stationarityCriticalValues({ scheme, axes: "none", level });
      expectAbsolute(xy, critical[k], 0.002 * critical[k] + 0.00005);
    });
  });

  test("p-values of longleaf", () => {
    const run = (axes) => stationarityTest(longleaf, { scheme, axes, bandwidth: 20, ...SHEETS });
    expectAbsolute(run("none").statistic, statistic, 0.000005);
    // The table's rounding, and the 0.2% to which its quantiles are good.
    expectAbsolute(run("none").pValue, alone, 0.0005 + 0.01 * alone);
    for (const [result, expected] of [
      [run("y"), withY],
      [run("both"), withBoth],
    ]) {
      expectAbsolute(result.pValue, expected, 0.0005 + 3 * Math.SQRT2 * result.monteCarloError);
    }
  });

  test("sheets agree with the eigenvalues", () => {
    const sheets = simulateSheets({ scheme, ...SHEETS });
    expectMean([...sheets.xy], limitMean);
    for (const level of [0.9, 0.5, 0.05, 0.002]) {
      const { xy } = stationarityCriticalValues({ scheme, axes: "none", level });
      expectRate(
        Array.from(sheets.xy, (value) => value > xy),
        level,
      );
    }
    const spectral = stationarityTest(longleaf, { scheme, axes: "none", bandwidth: 20 });
    // Longleaf's x statistic lies in the far lower tail, which takes a finer grid than decisions do.
    const finer = simulateSheets({ scheme, gridSize: 96, seed: 1 });
    for (const [part, drawn] of [
      ["xy", sheets],
      ["y", sheets],
      ["x", finer],
    ]) {
      expectRate(
        Array.from(drawn[part], (value) => value >= spectral.components[part]),
        spectral.componentPValues[part],
      );
    }
  });
});

test.each(["x", "both"])("joint critical values with axes %s hold their level on fresh sheets", (axes) => {
  const critical = stationarityCriticalValues({ axes, level: 0.1, ...SHEETS });
  const fresh = simulateSheets({ simulations: 9999, seed: 2 });
  expect(Object.keys(critical)).toEqual(axes === "x" ? ["xy", "x"] : ["xy", "x", "y"]);
  expectRate(
    times(9999, (i) => Object.entries(critical).some(([part, value]) => fresh[part][i] > value)),
    0.1,
  );
});

test("the variance estimate is the sum over all pairs", () => {
  const point = fc.tuple(fc.integer({ min: 0, max: 60 }), fc.integer({ min: 0, max: 20 }));
  const agree = (points, bandwidth) => {
    const intensity = points.length / 1200;
    let expected = intensity - intensity ** 2 * Math.PI * bandwidth ** 2;
    points.forEach(([x, y], i) =>
      points.forEach(([u, v], j) => {
        if (i !== j && (x - u) ** 2 + (y - v) ** 2 <= bandwidth ** 2)
          expected += 1 / ((60 - Math.abs(x - u)) * (20 - Math.abs(y - v)));
      }),
    );
    const run = () => stationarityTest(pattern(points, rectangle(0, 0, 60, 20)), { axes: "none", bandwidth });
    if (expected > 0) expectAbsolute(run().variance, expected, 1e-11);
    else expectError(run, "variance-not-positive", `bandwidth ${bandwidth}`);
  };
  fc.assert(
    fc.property(
      fc.array(point, { minLength: 3, maxLength: 300, size: "max" }),
      fc.constantFrom(0.5, 1, 2.5, 5, 13, 19),
      agree,
    ),
  );
});

test("the automatic bandwidth of longleaf is 20.7 m, and the profile repeats the test", () => {
  const result = stationarityTest(longleaf, { seed: 1, varianceEstimator: "pairs" });
  expectAbsolute(result.bandwidth, 20.7, 0.05);
  expect(result.conclusion).toMatch(/along the y axis/);
  expect(result.bandwidthProfile).toHaveLength(8);
  for (const { bandwidth, variance, pValue } of result.bandwidthProfile) {
    const again = stationarityTest(longleaf, { seed: 1, bandwidth });
    expectRelative(variance, again.variance, 1e-10);
    expect(pValue).toBe(again.pValue);
  }
});

describe.each([
  { model: "poisson" },
  { model: "thomas", parentIntensity: 0.25, sigma: 0.4 },
  { model: "matern-i", radius: 0.2 },
])("size on 2,000 $model patterns of about 400 points", (model) => {
  test("is 1.5% to 8% for every scheme", () => {
    const tests = [{ test: "stationarity", scheme: TABLE.map(([scheme]) => scheme) }];
    const study = { version: 1, seed: 1, replicates: 2000, levels: [0.05], window: [0, 0, 20, 20], tests };
    const { rows } = powerStudy({ ...study, models: [{ ...model, meanCount: 400 }] });
    expect(rows.map(({ rate }) => rate >= 0.015 && rate <= 0.08)).toEqual(TABLE.map(() => true));
  });
});

test("a strong trend gets a small p-value that is not 0", () => {
  const sloped = simulate(
    { model: "poisson", meanCount: 1500, trend: { type: "exponential", beta: 1 } },
    rectangle(0, 0, 1, 1),
    { seed: 1 },
  );
  const { pValue, conclusion } = stationarityTest(sloped, { axes: "none", bandwidth: 0.01 });
  expect(pValue).toBeGreaterThan(1e-60);
  expect(pValue).toBeLessThan(1e-15);
  expect(conclusion).toMatch(/varies/);
});

test.each([
  [1, UTM],
  [1e6, [0, 0]],
  [1e-6, [0, 0]],
])("scaling by %d and shifting by %j changes nothing", (scale, shift) => {
  const before = stationarityTest(longleaf, { bandwidth: 20, seed: 1 });
  const after = stationarityTest(moved(longleaf, scale, shift), { bandwidth: 20 * scale, seed: 1 });
  expectRelative(after.statistic, before.statistic, 1e-9);
  expect(after.pValue).toBe(before.pValue);
});

// On a square the series has cosines of equal frequency, which it takes in the axes' order.
test.each([
  ["pairs", 200],
  ["series", 200.7183],
])("swapping the coordinates swaps the axes, with the variance from %s", (varianceEstimator, width) => {
  const { x, y } = longleaf;
  const [plain, swapped] = [
    pattern({ x, y }, rectangle(0, 0, width, 200)),
    pattern({ x: y, y: x }, rectangle(0, 0, 200, width)),
  ].map((each) => stationarityTest(each, { varianceEstimator }).components);
  expectRelative(swapped.x, plain.y, 1e-9);
});

test("a result is plain JSON, and its options repeat it", () => {
  const result = stationarityTest(longleaf);
  expect(JSON.parse(JSON.stringify(result))).toStrictEqual(result);
  expect(stationarityTest(longleaf, result.options)).toEqual(result);
});

test.each([
  [{ bandwith: 3 }, /"bandwith" is not known. Did you mean "bandwidth"/],
  [{ scheme: "centered" }, /Did you mean "centred"/],
  [{ bandwidth: -1 }, /"bandwidth" must be .*above 0, not -1/],
  [{ bandwidth: 200 }, /shorter side, 200/],
  [{ calibration: "spectral" }, /set axes to "none"/],
  [{ level: 5 }, /between 0 and 1/],
  [{ seed: 1.5 }, /whole number/],
  [{ gridSize: 33 }, /even/],
  ["star", /must be an object/],
])("the options %j are refused", (options, message) => {
  expectError(() => stationarityTest(longleaf, options), "invalid-option", message);
});

test("too few points, or simulations, are explained", () => {
  expectError(() => stationarityTest(pattern([[1, 1]], longleaf.window)), "too-few-points", /at least 3/);
  expectError(() => stationarityCriticalValues({ level: 1e-6 }), "invalid-option", /at least 3000000/);
  const { warnings, criticalValues } = stationarityTest(longleaf, { simulations: 9 });
  expect(warnings.map(({ code }) => code)).toEqual(["too-few-simulations"]);
  expect(criticalValues).toBeNull();
});

describe("on polygons", () => {
  test("a polygon that is nearly a square gives the square's result", () => {
    const nearly = pattern(longleaf, shape(ring(0, 0, 200, 0, 200, 200, 1e-5, 200, 0, 200 - 1e-5)));
    const [onPolygon, onSquare] = [nearly, longleaf].map((each) => stationarityTest(each, { bandwidth: 20, seed: 1 }));
    expectRelative(onPolygon.statistic, onSquare.statistic, 1e-4);
    expectAbsolute(onPolygon.pValue, onSquare.pValue, 2e-4);
    expectError(
      () => stationarityTest(nearly, { axes: "none", calibration: "spectral" }),
      "invalid-option",
      /on a polygon/,
    );
  });

  test.each([
    ["urkiola", example("urkiola").window],
    ["gordon", example("gordon").window],
    ["an L-shape", lShape()],
  ])("the size on %s is at most 8%, and a trend is found", (_, window) => {
    const clustered = {
      model: "thomas",
      parentIntensity: 100 / window.area,
      sigma: 0.02 * Math.sqrt(window.area),
      meanCount: 400,
    };
    const models = [clustered, { ...clustered, trend: { type: "exponential", beta: 3 } }];
    const [size, power] = powerStudy({
      version: 1,
      seed: 1,
      replicates: 500,
      window,
      models,
      tests: [{ test: "stationarity" }],
    }).rows;
    expect(size.rate).toBeGreaterThan(0.005);
    expect(size.rate).toBeLessThanOrEqual(0.08);
    expect(power.lower).toBeGreaterThan(0.5);
  });
});
