import { describe, expect, test } from "vitest";
import { betweenTypesStatistic } from "../src/estimators/marks/between-types.js";
import { measureCoded, withValues } from "../src/estimators/marks/coded.js";
import { crossKStatistic, pairsAmong } from "../src/estimators/marks/statistics.js";
import { associationTest, pattern, rectangle, simulate } from "../src/index.js";
import { plainPairMean } from "./plain/distances.js";
import { expectAllRelative, mean, times } from "./support/checks.js";
import { frame, lShape, UTM } from "./support/data.js";

const SQUARE = rectangle(0, 0, 1, 1);
const uniform = (n, window = SQUARE) => simulate({ model: "binomial", n }, window, { seed: 1 });
const different = (types) => pairsAmong(types).filter(([a, b]) => a !== b);

test.each(["isotropic", "none"])("the curves that shifts rank are the plain sums, %s", (correction) => {
  const { x, y } = uniform(60);
  const type = times(60, (i) => "abc"[i % 3]);
  const source = pattern({ x, y, marks: { type } }, SQUARE);
  const options = { nullModel: "shift", correction, rmax: 0.3, steps: 3, simulations: 19, seed: 1 };
  const directed = (from, to, r) =>
    plainPairMean(
      source,
      correction,
      r,
      (_, j) => Number(type[j] === to),
      (i) => type[i] === from,
    ) / 20;
  const { pairs } = associationTest(source, options);
  expect(pairs).toHaveLength(3);
  for (const { from, to, curve } of pairs) {
    const expected = curve.r.map((r) => mean([directed(from, to, r), directed(to, from, r)]));
    expectAllRelative(curve.observed, expected, 2e-3);
  }
});

describe("the grid gives the values of the list of pairs", () => {
  function expectSame(points, typeOf, types, radii, pairs = different(types)) {
    const coded = withValues(points, Float64Array.from(times(points.n, typeOf)));
    const setting = { window: points.window, n: points.n, correction: "isotropic" };
    const listed = crossKStatistic({ ...setting, keepsPairs: false }, radii, false, types, pairs, true);
    const gridded = betweenTypesStatistic(setting, radii, types, pairs);
    expect(gridded.key).not.toBe(listed.key);
    expectAllRelative(measureCoded(gridded, coded), measureCoded(listed, coded), 1e-12);
  }
  const USUAL = { step: 0.002, count: 32 };

  test.each([
    [12, 1],
    [12, 32],
    [3, 1000],
  ])("for %i even types, at %i distances", (types, count) => {
    expectSame(uniform(4000), (i) => i % types, types, { step: 0.06 / count, count });
  });

  test("with a dominant type, and an absent one", () => {
    expectSame(uniform(6000), (i) => (i % 10 < 8 ? 2 : [0, 1, 4][i % 3]), 5, USUAL);
  });

  test("with tight clusters, each of one type", () => {
    const { x, y } = uniform(3000);
    const gathered = (values) => values.map((value, i) => 0.97 * values[i % 10] ** 3 + 0.03 * value);
    expectSame(pattern({ x: gathered(x), y: gathered(y) }, SQUARE), (i) => i % 5, 5, USUAL);
  });

  test.each([[[0, 0]], [UTM]])("on a lattice from %j, with ties, repeats and points on the boundary", ([dx, dy]) => {
    const { x, y } = uniform(2000);
    const rounded = (values, origin) => values.map((value) => origin + 0.1 * Math.round(40 * value));
    const points = pattern({ x: rounded(x, dx), y: rounded(y, dy) }, rectangle(dx, dy, dx + 4, dy + 4));
    expectSame(points, (i) => i % 7, 7, { step: 0.1, count: 5 });
  });

  test("with repeats that rounding has moved apart on the boundary", () => {
    const x = times(300, (i) => 1e-17 * (i % 7));
    const y = times(300, (i) => (i % 11) / 10);
    expectSame(pattern({ x, y }, SQUARE), (i) => i % 3, 3, { step: 0.1, count: 2 });
  });

  test("with distances a hair to either side of a radius", () => {
    const { x, y } = uniform(400);
    const starts = Array.from(x, (each, i) => [0.2 + 0.6 * each, 0.2 + 0.6 * y[i]]);
    const ends = starts.map(([across, up], i) => {
      const distance = 0.03 * (1 + (i % 4)) * (1 + (i % 3 ? 1e-9 : -1e-9));
      return [across + distance * Math.cos(i), up + distance * Math.sin(i)];
    });
    expectSame(pattern([...starts, ...ends], SQUARE), (i) => Number(i < 400), 2, { step: 0.03, count: 4 });
  });

  test("on a strip narrower than the reach", () => {
    expectSame(uniform(2000, rectangle(0, 0, 50, 0.05)), (i) => i % 4, 4, USUAL);
  });

  test("when every pair is within reach", () => {
    expectSame(uniform(1200), (i) => i % 3, 3, { step: 0.2, count: 8 });
  });

  test.each([
    ["an L", lShape(4)],
    ["a frame", frame()],
  ])("in %s, between the types and their copies", (_, window) => {
    const pairs = different(3).map(([a, b]) => [a, 3 + b]);
    expectSame(uniform(1500, window), (i) => i % 6, 6, { step: 0.02, count: 16 }, pairs);
  });
});

// Every pair is within the first distance and far from the edge, so K is the window's area.
test.each([
  ["grid", 96_000, (setting, radii) => betweenTypesStatistic(setting, radii, 2, [[0, 1]])],
  ["list", 12_000, (setting, radii) => crossKStatistic(setting, radii, false, 2, [[0, 1]], true)],
])("the %s loses none of the pairs in a clump of %i", (_, n, statisticOf) => {
  const { x, y } = uniform(n, rectangle(0.5, 0.5, 0.5001, 0.5001));
  const clump = withValues(pattern({ x, y }, SQUARE), Float64Array.from(times(n, (i) => i % 2)));
  const setting = { window: SQUARE, n, correction: "isotropic", keepsPairs: false };
  expectAllRelative(measureCoded(statisticOf(setting, { step: 0.01, count: 2 }), clump), [1, 1], 1e-14);
});
