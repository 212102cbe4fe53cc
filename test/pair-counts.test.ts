// The roads that large patterns take through K and the trend null.
import { describe, test } from "vitest";
import { kStatistic } from "../src/estimators/summary/statistics.js";
import { pattern, polygon, rectangle, simulate, summaryTest } from "../src/index.js";
import { measurePattern } from "../src/inference/statistic.js";
import { expectAllRelative, times } from "./support/checks.js";

describe("K with no correction counts every pair of a pattern with few neighbours", () => {
  const [width, height, steps] = [300, 200, 16];
  const plot = rectangle(0, 0, width, height);
  const placesOf = (model) => {
    const { x, y, n } = simulate(model, plot, { seed: 1 });
    return times(n, (i) => [x[i], y[i]]);
  };
  const random = placesOf({ model: "binomial", n: 3000 });

  test.each([
    ["random", random],
    ["in tight clusters", placesOf({ model: "thomas", parentIntensity: 1e-4, clusterSize: 500, sigma: 1.5 })],
    ["rounded, so that many pairs are tied with a radius", random.map((place) => place.map(Math.round))],
    ["on one line, and on the top edge", random.map(([x], i) => [x, i % 2 ? height : 77])],
    ["a hair beyond a radius", random.flatMap(([x, y]) => [0, 5 + 1e-9].map((gap) => [0.9 * x + gap, y])).slice(3000)],
  ])("%s", (_, places) => {
    const points = pattern(places, plot, { duplicates: "keep" });
    const { x, y, n } = points;
    const inRing = new Float64Array(steps);
    for (let i = 0; i < n; i++) {
      for (let j = 0; j < i; j++) {
        const distance = Math.sqrt((x[i] - x[j]) ** 2 + (y[i] - y[j]) ** 2);
        if (distance <= steps / 2) inRing[Math.max(0, Math.ceil(2 * distance) - 1)] += 2;
      }
    }
    let pairs = 0;
    const expected = inRing.map((count) => ((pairs += count) * plot.area) / (n * (n - 1)));
    expectAllRelative(
      measurePattern(kStatistic(plot, n, { step: 0.5, count: steps }, "none"), points),
      expected,
      1e-14,
    );
  });
});

const corners = [
  [0, 0],
  [3, 1],
  [1, 2],
  [0, 0],
];

test.each([
  [rectangle(0, 0, 2, 1), [0.0015612977300734554, 0.003119224646022367, 0.00467262161013735, 0.006229101259999427]],
  [
    polygon({ type: "Polygon", coordinates: [corners] }),
    [0.0015318125764712546, 0.003057357651585229, 0.00458673991379018, 0.006113525805013624],
  ],
])("the trend null, drawn in bands, gives the patterns of release 0.2.0 (%#)", (window, released) => {
  const points = simulate({ model: "binomial", n: 135_000, trend: { type: "exponential", beta: 1 } }, window, {
    seed: 1,
  });
  const { curve } = summaryTest(points, {
    ...{ nullModel: "trend", trendCells: "even", resolution: 0, correction: "none" },
    ...{ rmax: 0.006, steps: 4, simulations: 3, seed: 2 },
  });
  expectAllRelative(curve.expected, released, 1e-12);
});
