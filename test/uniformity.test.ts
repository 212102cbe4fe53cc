import { expect, test } from "vitest";
import { pattern, rectangle, simulate, uniformityTest } from "../src/index.js";
import { pairTerm, plainDiscrepancy, SCHEMES } from "./plain/discrepancy.js";
import { expectError, expectMean, expectRate, expectRelative, sum, times } from "./support/checks.js";
import { example, lShape, moved, onUnitSquare, pairsOf, ring, shape, UTM } from "./support/data.js";

const unit = rectangle(0, 0, 1, 1);
const redwood = example("redwood");

test.each(SCHEMES)("the %s statistic is the squared discrepancy", (scheme) => {
  for (const projections of [true, false]) {
    const { statistic } = uniformityTest(redwood, { scheme, projections, simulations: 1 });
    expectRelative(statistic, plainDiscrepancy(onUnitSquare(redwood), scheme, projections), 1e-10);
  }
});

test.each([
  ["lower-right", ([x, y]) => [1 - x, y]],
  ["upper-left", ([x, y]) => [x, 1 - y]],
  ["upper-right", ([x, y]) => [1 - x, 1 - y]],
])("the origin %s mirrors the points", (origin, mirror) => {
  const { statistic } = uniformityTest(redwood, { scheme: "star", origin, simulations: 1 });
  expectRelative(statistic, plainDiscrepancy(onUnitSquare(redwood).map(mirror), "star", true), 1e-10);
});

test.each([
  ["squared", (value) => value],
  ["root", Math.sqrt],
  ["weighted", (value, count) => (value * count) / 60],
])("a union of squares adds their discrepancies: %s", (squareSum, term) => {
  const points = simulate({ model: "binomial", n: 60 }, lShape(2), { seed: 3 });
  const terms = [
    [0, 0],
    [1, 0],
    [0, 1],
  ].map(([column, row]) => {
    const inside = pairsOf(points)
      .map(([x, y]) => [x - column, y - row])
      .filter((p) => p.every((each) => each > 0 && each < 1));
    return term(plainDiscrepancy(inside, "centred", true), inside.length);
  });
  expectRelative(uniformityTest(points, { scheme: "centred", squares: 1, squareSum }).statistic, sum(terms), 1e-10);
});

test("the null mean has its closed form", () => {
  const means = times(30, (seed) => uniformityTest(redwood, { seed, simulations: 199 }).expected);
  expectMean(means, (1.5 ** 2 - (4 / 3) ** 2) / redwood.n);
});

test.each(["two-sided", "greater", "less"])("the %s test holds its level", (alternative) => {
  const rejections = times(2000, (seed) => {
    const random = simulate({ model: "binomial", n: 20 }, unit, { seed });
    return uniformityTest(random, { alternative, simulations: 39, seed }).reject;
  });
  expectRate(rejections, 0.05, 3);
});

test("regularity shows in the lower tail and clustering in the upper", () => {
  const lattice = pattern(
    times(55, (i) => [(i + 0.5) / 55, (((34 * i) % 55) + 0.5) / 55]),
    unit,
  );
  const regular = (alternative) => uniformityTest(lattice, { alternative, seed: 1 });
  expect(regular("two-sided").pValue).toBe(2 * regular("less").pValue);
  expect(regular("two-sided").conclusion).toMatch(/more evenly/);
  expect(regular("greater").reject).toBe(false);
  const corner = pattern(simulate({ model: "binomial", n: 50 }, rectangle(0, 0, 0.1, 0.1), { seed: 1 }), unit);
  expect(uniformityTest(corner, { seed: 1 })).toMatchObject({ pValue: 0.002, reject: true });
});

test("an offset changes nothing, and an unseeded result can be repeated", () => {
  const result = uniformityTest(redwood);
  expect(uniformityTest(redwood).options.seed).not.toBe(result.options.seed);
  expect(uniformityTest(redwood, result.options)).toEqual(result);
  expect(uniformityTest(moved(redwood, 1, UTM), { seed: 1 }).pValue).toBe(uniformityTest(redwood, { seed: 1 }).pValue);
});

test("squares that do not tile the window are refused", () => {
  expectError(() => uniformityTest(redwood, { squares: 0.3 }), "invalid-option", /not a union of squares of side 0.3/);
  const points = simulate({ model: "binomial", n: 9 }, lShape(2), { seed: 3 });
  expectError(() => uniformityTest(points, { squares: 2 }), "invalid-option", /not a union/);
});

test.each(SCHEMES.filter((scheme) => scheme !== "four-corner"))(
  "on a polygon, %s compares with the window's own measure",
  (scheme) => {
    // Midpoint lattices stand in for the window. Their error falls as 1 / side², so two of them extrapolate it away.
    const points = pairsOf(simulate({ model: "binomial", n: 12 }, lShape(), { seed: 1 })).map((p) =>
      p.map((each) => Math.floor(each * 8) / 8),
    );
    const k = pairTerm(scheme);
    const meanOver = (ps, qs) =>
      sum(ps.map((p) => sum(qs.map((q) => (1 + k(p[0], q[0])) * (1 + k(p[1], q[1])))))) / (ps.length * qs.length);
    const [coarse, fine] = [16, 32].map((side) => {
      const lattice = times(side * side, (i) => [
        ((i % side) + 0.5) / side,
        (Math.floor(i / side) + 0.5) / side,
      ]).filter(([x, y]) => x < 0.5 || y < 0.5);
      return (
        (meanOver(points, points) - 2 * meanOver(points, lattice) + meanOver(lattice, lattice)) /
        (scheme === "symmetric" ? 4 : 1)
      );
    });
    expectRelative(
      uniformityTest(pattern(points, lShape()), { scheme, simulations: 1 }).statistic,
      (4 * fine - coarse) / 3,
      1e-5,
    );
  },
);

test("a polygon that is nearly a square gives the square's statistic", () => {
  const nearly = pattern(redwood, shape(ring(0, -1, 1, -1, 1, 0, 1e-7, 0, 0, -1e-7)));
  for (const scheme of SCHEMES) {
    expectRelative(uniformityTest(nearly, { scheme }).statistic, uniformityTest(redwood, { scheme }).statistic, 1e-9);
  }
});
