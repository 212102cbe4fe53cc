import { describe, expect, test } from "vitest";
import {
  associationTest,
  clarkEvansTest,
  monteCarloTest,
  pattern,
  relativeRisk,
  simulate,
  summaryFunction,
  summaryTest,
} from "../src/index.js";
import { shrunkCurves } from "../src/inference/curves.js";
import { NullTable } from "../src/inference/null-table.js";
import {
  expectAbsolute,
  expectAllRelative,
  expectError,
  expectMean,
  expectRate,
  expectRelative,
  mean,
  sum,
  times,
} from "./support/checks.js";
import { lShape, pairsOf } from "./support/data.js";
import { drawsOf, uniformPoints, unitSquare } from "./support/draws.js";

const kernel = (gap, bandwidth) => Math.exp(-0.5 * (gap / bandwidth) ** 2);
const typed = ({ x, y, window }, typeOf) =>
  pattern({ x, y, marks: { type: Array.from(x, (_, i) => typeOf(i)) } }, window);
const ofType = (source, type) => pairsOf(source).filter((_, i) => source.marks.type[i] === type);

describe("the trend null", () => {
  const data = () =>
    simulate({ model: "binomial", n: 200, trend: { type: "exponential", beta: 4 } }, unitSquare(), { seed: 1 });
  const cellsOf = (source) => pairsOf(source).map(([x, y]) => Math.floor(8 * x) + 8 * Math.floor(8 * y));

  test("keeps each point in its cell of an 8 × 8 grid", () => {
    const draws = drawsOf(data(), { nullModel: "trend", simulations: 5 });
    expect(draws.map(cellsOf)).toEqual(times(5, () => cellsOf(data())));
  });

  test("places it there by a kernel estimate whose bandwidth is 0.8 of a cell", () => {
    const source = data();
    // Each cell has 8 × 8 parts. The kernel and its mass in the square are products over the axes.
    const middles = times(64, (k) => (k + 0.5) / 64);
    const [alongX, alongY] = [source.x, source.y].map((own) =>
      middles.map((middle) => {
        const mass = sum(middles.map((other) => kernel(other - middle, 0.1)));
        return own.map((at) => kernel(at - middle, 0.1) / mass);
      }),
    );
    const meanXInCell = times(64, (cell) => {
      const parts = times(64, (part) => [8 * (cell % 8) + (part % 8), 8 * (cell >> 3) + (part >> 3)]);
      const weights = parts.map(([i, j]) => alongX[i].reduce((total, value, p) => total + value * alongY[j][p], 0));
      return sum(parts.map(([i], part) => middles[i] * weights[part])) / sum(weights);
    });
    const expected = mean(cellsOf(source).map((cell) => meanXInCell[cell]));
    const found = drawsOf(source, { nullModel: "trend", simulations: 199 }).map(({ x }) => mean(x));
    expectMean(found, expected);
    // That is over ten standard errors from the cells' middles.
    expect(expected - mean(cellsOf(source).map((cell) => ((cell % 8) + 0.5) / 8))).toBeGreaterThan(0.002);
  });
});

describe("relative risk", () => {
  const data = () => typed(uniformPoints(150, 1), (i) => (i % 5 === 0 ? "case" : "control"));
  const options = { from: "case", cells: 6, simulations: 19, seed: 1 };

  test("is 1 everywhere under a kernel far wider than the window, though a fifth are cases", () => {
    const { risk } = relativeRisk(data(), { ...options, bandwidth: 100 });
    expectAllRelative(
      risk.values.flat(),
      times(36, () => 1),
      1e-4,
    );
  });

  test("is the ratio of the two types' kernel densities", () => {
    const source = data();
    const density = (type, x, y) => mean(ofType(source, type).map(([u, v]) => kernel(Math.hypot(u - x, v - y), 0.2)));
    const expected = times(36, (cell) => {
      const at = [((cell % 6) + 0.5) / 6, (Math.floor(cell / 6) + 0.5) / 6];
      return density("case", ...at) / density("control", ...at);
    });
    const { risk, statistic } = relativeRisk(source, { ...options, bandwidth: 0.2 });
    // The smoother works on a grid, which moves a value by up to 1%.
    expectAllRelative(risk.values.flat(), expected, 0.01);
    expectRelative(statistic, Math.max(...expected), 0.01);
  });
});

test.each([1, 2])("random labelling of %d columns gives each order of three points equally often", (columns) => {
  const marks = Object.fromEntries(times(columns, (k) => [`mark${k}`, [1, 2, 3]]));
  const { x, y, window } = uniformPoints(3, 1);
  const orders = [];
  const statistic = (drawn) => orders.push(drawn.marks.mark0.join(""));
  monteCarloTest(pattern({ x, y, marks }, window), { statistic, nullModel: "labels", simulations: 600, seed: 1 });
  for (const order of ["123", "132", "213", "231", "312", "321"])
    expectRate(
      orders.slice(-600).map((each) => each === order),
      1 / 6,
    );
});

describe("shifts", () => {
  const SHIFT = { nullModel: "shift", simulations: 19, seed: 1 };
  const RADII = { rmax: 0.2, steps: 4 };
  const alternately = (source) => typed(source, (i) => (i % 2 ? "B" : "A"));
  const rounded = () => {
    const points = pairsOf(uniformPoints(80, 1)).map((point) => point.map((at) => Math.round(16 * at) / 16));
    return alternately(pattern(points, unitSquare()));
  };
  const crossK = (source, from, to) =>
    summaryFunction(source, { summary: "K", from, to, r: [0.05, 0.1, 0.15, 0.2] }).value;
  const columnsOf = (curves) => times(4, (k) => curves.map((curve) => curve[k]));

  test("move one type as a whole round the torus, and leave the other", () => {
    const data = alternately(uniformPoints(20, 1));
    const draws = drawsOf(data, SHIFT);
    expect(draws).toHaveLength(19);
    for (const drawn of draws) {
      expect(ofType(drawn, "B")).toEqual(ofType(data, "B"));
      const steps = ofType(drawn, "A").map((point, i) =>
        point.map((at, axis) => (at + 1 - ofType(data, "A")[i][axis]) % 1),
      );
      for (const step of steps) expectAllRelative(step, steps[0], 1e-9);
    }
  });

  test("on a polygon, each curve is drawn in by the root of the share of points that it kept", () => {
    const data = alternately(uniformPoints(80, 1, lShape()));
    const draws = drawsOf(data, SHIFT);
    const shares = draws.map((drawn) => ofType(drawn, "A").length / 40);
    expect(Math.min(...shares)).toBeGreaterThanOrEqual(0.25);
    expect(mean(shares)).toBeLessThan(0.8);
    const { curve } = summaryTest(data, { summary: "K", from: "A", to: "B", ...RADII, ...SHIFT });
    columnsOf(draws.map((drawn) => crossK(drawn, "A", "B"))).forEach((values, k) => {
      const centre = mean([curve.observed[k], ...values]);
      const shrunk = values.map((value, j) => centre + Math.sqrt(shares[j]) * (value - centre));
      expectAllRelative(
        [curve.pointwise.lower[k], curve.pointwise.upper[k]],
        [Math.min(...shrunk), Math.max(...shrunk)],
        1e-9,
      );
    });
  });

  test("for colocation they are drawn in less as their mean comes within three deviations of 0", () => {
    const rows = [
      [90, 80, 0],
      [110, 120, 0],
      [90, 80, 0],
      [110, 120, 12],
    ];
    const table = new NullTable(Float64Array.from(rows.flat()), 3);
    const shrunk = shrunkCurves([100, 100, 3], table, [1, 0.5, 0.5, 0.5, 0.25], true);
    // The deviations are a tenth of the mean, a fifth, and more than a third.
    const factor = (relative) => Math.sqrt(0.25 + 0.75 * (3 * relative) ** 2);
    expectAllRelative(shrunk.values.slice(9), [100 + 10 * factor(0.1), 100 + 20 * factor(0.2), 12], 1e-12);
  });

  test("keep rounded points on their grid, unless the coordinates are declared exact", () => {
    const offGrid = (options) =>
      Math.max(
        ...drawsOf(rounded(), options).flatMap(({ x, y }) =>
          [...x, ...y].map((at) => Math.abs(16 * at - Math.round(16 * at))),
        ),
      );
    expectAbsolute(offGrid(SHIFT), 0, 1e-9);
    expect(offGrid({ ...SHIFT, resolution: 0 })).toBeGreaterThan(0.4);
  });

  test("of rounded points have no pair between the same site and the next, in either test", () => {
    // Both radii lie below the grid's step of 0.0625.
    const options = { rmax: 0.06, steps: 2, correction: "none", ...SHIFT };
    for (const { expected } of [
      summaryTest(rounded(), { summary: "K", from: "A", to: "B", ...options }).curve,
      associationTest(rounded(), options).pairs[0].curve,
    ]) {
      expect(expected[0]).toBeGreaterThan(0);
      expectRelative(expected[1], expected[0], 1e-12);
    }
  });
});

describe("a model as the null", () => {
  const countsUnder = (nullModel) => drawsOf(uniformPoints(40, 1), { nullModel, simulations: 49 }).map(({ n }) => n);
  const flat = { type: "raster", values: [[10]], box: [0, 0, 1, 1] };

  test.each([
    ["no size", { model: "poisson" }, 40],
    ["an intensity", { model: "poisson", intensity: 10 }, 10],
    ["a mean count", { model: "poisson", meanCount: 10 }, 10],
    ["a raster for its intensity", { model: "poisson", trend: flat }, 10],
    ["a function for its intensity", { model: "poisson", trend: { type: "function", intensity: () => 10 } }, 10],
    ["a raster that only shapes it", { model: "binomial", trend: flat }, 40],
    ["a trend of a named shape", { model: "poisson", trend: { type: "linear", beta: 0.5 } }, 40],
  ])("with %s has the right number of points", (_, nullModel, count) => {
    expectMean(countsUnder(nullModel), count);
  });

  test("never gives fewer points than the test needs, and is refused if it nearly always would", () => {
    expect(Math.min(...countsUnder({ model: "poisson", meanCount: 1 }))).toBe(2);
    expectError(() => countsUnder({ model: "poisson", meanCount: 1e-6 }), "invalid-model", /almost never gives enough/);
  });
});

describe("repeated locations", () => {
  const withRepeats = (points, count) =>
    pattern(
      points.map((point, i) => points[i < count ? i + count : i] ?? point),
      unitSquare(),
    );
  const repeatsIn = (source) => source.n - new Set(pairsOf(source).map(String)).size;

  test("among exact points are not simulated by a single test", () => {
    const draws = drawsOf(withRepeats(pairsOf(uniformPoints(50, 1)), 3), { simulations: 5 });
    expect(draws.map(repeatsIn)).toEqual([0, 0, 0, 0, 0]);
  });

  // 100 points on 2,500 sites repeat about twice, and more than 8 times once in a thousand.
  test.each([
    [7, true],
    [10, false],
  ])("%d on a grid are simulated exactly only if rounding explains them", (count, isExplained) => {
    const sites = pairsOf(uniformPoints(120, 1)).map((point) => point.map((at) => (Math.floor(50 * at) + 0.5) / 50));
    const distinct = [...new Map(sites.map((site) => [String(site), site])).values()].slice(0, 100);
    const found = drawsOf(withRepeats(distinct, count), { simulations: 49 }).map(repeatsIn);
    if (isExplained) expect(new Set(found)).toEqual(new Set([count]));
    else expectMean(found, 100 - 2500 * (1 - (1 - 1 / 2500) ** 100));
  });
});

test("a lattice at an angle brings a warning from twelve points on, unless other neighbours are nearly as close", () => {
  const warningsFor = (count, stretch = 1) => {
    const rows = [0, 1].flatMap((row) =>
      times(row ? (stretch > 1 ? 4 : 0) : count, (k) => {
        const along = 0.05 * k * (row ? stretch : 1);
        return [0.1 + along * Math.cos(0.5), 0.1 + 0.4 * row + along * Math.sin(0.5)];
      }),
    );
    const scattered = [
      [0.9, 0.07],
      [0.63, 0.11],
      [0.13, 0.93],
    ];
    return clarkEvansTest(pattern([...rows, ...scattered], unitSquare()), { simulations: 39, seed: 1 }).warnings;
  };
  expect(warningsFor(12)).toEqual([{ code: "lattice", message: expect.stringContaining("12 points are 0.05 from") }]);
  expect([warningsFor(11), warningsFor(12, 1.07)]).toEqual([[], []]);
  expect(warningsFor(12, 1.2)).toHaveLength(1);
});
