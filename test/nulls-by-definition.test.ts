import { describe, expect, test } from "vitest";
import {
  associationTest,
  monteCarloTest,
  pattern,
  relativeRisk,
  simulate,
  summaryFunction,
  summaryTest,
} from "../src/index.js";
import {
  expectAbsolute,
  expectAllRelative,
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
