import { expect, test } from "vitest";
import { pattern, powerStudy, quadratTest, rectangle, simulate } from "../src/index.js";
import { expectAbsolute, expectError, expectRelative, sum, times } from "./support/checks.js";
import { example, lShape, moved, namesWith, reference, ring, shape, UTM } from "./support/data.js";

const unit = rectangle(0, 0, 1, 1);
const longleaf = example("longleaf");
const countsOf = (source, grid) =>
  quadratTest(source, { grid, calibration: "asymptotic" }).cells.map(({ count }) => count);

test.each(namesWith("quadrat4x3"))("the five statistics of %s", (name) => {
  const source = example(name);
  const tolerance = source.window.kind === "polygon" ? 1e-5 : 1e-9;
  for (const [statistic, expected] of Object.entries(reference[name].quadrat4x3)) {
    const result = quadratTest(source, { grid: [4, 3], statistic, calibration: "asymptotic" });
    expectRelative(result.statistic, expected.statistic, tolerance);
    expectRelative(result.df, expected.df, tolerance);
  }
});

test("clipped cells are weighed by their area, and a cell outside the window is no cell", () => {
  const points = [...times(20, () => [0.5, 0.5]), ...times(10, () => [1.2, 0.2]), ...times(10, () => [0.2, 1.2])];
  const result = quadratTest(pattern(points, shape(ring(0, 0, 2, 0, 0, 2))), { grid: [2, 2] });
  expect(result).toMatchObject({ statistic: 0, df: 2, pValue: 1 });
  expect(result.cells.map(({ area, residual }) => [area, residual])).toEqual([
    [1, 0],
    [0.5, 0],
    [0.5, 0],
  ]);
});

test("a point on a grid line goes below or left, at any offset, and is never lost", () => {
  const onLines = pattern(ring(0.5, 0.5, 0.5, 0.7, 0, 0, 1, 1), unit);
  for (const each of [onLines, moved(onLines, 0.1, UTM)]) expect(countsOf(each, [2, 2])).toEqual([2, 0, 1, 1]);
  const step = shape(ring(1, 0, 2, 0, 2, 2, 0, 2, 0, 1, 1, 1));
  expect(countsOf(pattern(ring(1, 0.5, 0.5, 1, 2, 2), step), [2, 2])).toEqual([1, 1, 1]);
});

test("odd, even, sparse and empty cells are left out as asked", () => {
  const used = (source, options) =>
    quadratTest(source, { simulations: 19, ...options }).cells.map((cell) => Number(cell.used));
  expect(used(longleaf, { grid: [2, 2], cells: "odd" })).toEqual([1, 0, 0, 1]);
  expect(used(longleaf, { grid: [3, 1], cells: "odd" })).toEqual([1, 0, 1]);
  expect(used(longleaf, { grid: [2, 2], cells: "even" })).toEqual([0, 1, 1, 0]);
  expect(used(simulate({ model: "binomial", n: 27 }, lShape(), { seed: 1 }), { grid: [3, 3], minExpected: 4 })).toEqual(
    [1, 1, 1, 1, 0, 0, 1, 0],
  );
  const { cells, statistic, df } = quadratTest(example("redwood"), { dropEmpty: true });
  const filled = cells.filter(({ count }) => count > 0);
  expect([df, filled.length < 25]).toEqual([filled.length - 1, true]);
  expectRelative(statistic, sum(filled.map(({ residual }) => residual ** 2)), 1e-12);
});

test("the bootstrap holds its level where the limit does not, with dropped cells too", () => {
  const tests = [
    { test: "quadrat", statistic: ["pearson", "likelihood-ratio", "score", "vt", "ut"] },
    { test: "quadrat", grid: [14, 14], dropEmpty: true },
    { test: "quadrat", statistic: "score", calibration: "asymptotic" },
  ];
  const { rows } = powerStudy({
    version: 1,
    seed: 1,
    replicates: 2000,
    simulations: 99,
    models: [{ model: "poisson", intensity: 500 }],
    tests,
  });
  for (const { rate } of rows.slice(0, -1)) expectAbsolute(rate, 0.05, 3 * Math.sqrt(0.0475 / 2000));
  expect(rows.at(-1).lower).toBeGreaterThan(0.1);
});

test("half-samples are summarised, and the result says what they cannot do", () => {
  // Three cells have three halves of two, whose p-values are those of 10 against 10, 10 against 20, and again.
  const points = [10, 10, 20].flatMap((count, cell) => times(count, (k) => [(cell + 0.5) / 3, k / 20]));
  const { halfSamples, pValue, warnings } = quadratTest(pattern(points, unit), {
    grid: [3, 1],
    halfSamples: 999,
    resolution: 0,
    calibration: "asymptotic",
    seed: 1,
  });
  const uneven = 0.0678891549;
  for (const key of ["minimum", "lower", "median"]) expectRelative(halfSamples[key], uneven, 1e-8);
  expect([halfSamples.maximum, halfSamples.upper, pValue]).toEqual([1, 1, halfSamples.median]);
  expectAbsolute(halfSamples.mean, (1 + 2 * uneven) / 3, (4 * halfSamples.standardDeviation) / Math.sqrt(999));
  expect(warnings.map(({ code }) => code)).toEqual(["half-samples"]);
});

test("a grid with nothing to compare is refused", () => {
  expectError(() => quadratTest(longleaf, { grid: [1, 1] }), "invalid-option", /leaves 1 cell/);
  expectError(() => quadratTest(longleaf, { minExpected: 500 }), "invalid-option", /"minExpected" leaves 0 cells/);
  expectError(
    () => quadratTest(pattern(ring(0.1, 0.1, 0.11, 0.1), unit), { dropEmpty: true }),
    "undefined-statistic",
    /too few/,
  );
});
