import { describe, expect, test } from "vitest";
import { squaredDiscrepancy } from "../src/index.js";
import { discrepancyBy } from "../src/analyses/discrepancy.js";
import { runJob } from "../src/engine/run.js";
import { plainDiscrepancy, SCHEMES } from "./plain/discrepancy.js";
import { expectAbsolute, expectError, expectRelative, fc, times } from "./support/checks.js";
import { example, namesWith, onUnitSquare, reference } from "./support/data.js";

const flat = (points) => ({ data: Float64Array.from(points.flat()), dimensions: points[0].length });

describe.each(namesWith("squaredDiscrepancy"))("reference values of %s", (name) => {
  test.each([
    ["squaredDiscrepancy", false],
    ["squaredDiscrepancyWithProjections", true],
  ])("%s", (key, projections) => {
    const points = onUnitSquare(example(name));
    for (const [scheme, value] of Object.entries(reference[name][key])) {
      expectRelative(squaredDiscrepancy(points, { scheme, projections }), value, 1e-9);
    }
  });
});

describe("against the plain sums", () => {
  const coordinate = fc.oneof(
    fc.integer({ min: 0, max: 2 ** 30 }).map((each) => each / 2 ** 30),
    fc.double({ min: 0, max: 1, noNaN: true }),
    fc.constantFrom(0, 0.25, 0.5, 1),
    fc.integer({ min: 0, max: 50 }).map((each) => 0.3 + each * 1e-9),
  );
  const cloud = (dimensions, maxLength) =>
    fc
      .array(fc.array(coordinate, { minLength: dimensions, maxLength: dimensions }), {
        minLength: 1,
        maxLength,
        size: "max",
      })
      .map((points) => [...points, ...points.slice(0, points.length / 5)]);

  test.each([
    [1, 250],
    [2, 150],
    [3, 40],
    [5, 12],
  ])("in %i dimensions, with ties, duplicates and boundary points", (dimensions, most) => {
    const agree = (points, scheme, projections) => {
      const expected = plainDiscrepancy(points, scheme, projections);
      for (const algorithm of dimensions <= 3 ? ["sweep", "sum"] : ["sum"]) {
        const actual = runJob(
          discrepancyBy(algorithm, flat(points), { scheme, projections }, algorithm === "sum" ? 1 : 0),
        );
        expectAbsolute(actual, expected, 1e-14 * 3 ** dimensions);
      }
    };
    fc.assert(fc.property(cloud(dimensions, most), fc.constantFrom(...SCHEMES), fc.boolean(), agree));
  });

  test("the star discrepancy is the integral that defines it", () => {
    const points = [
      [0.25, 0.5],
      [0.75, 0.125],
      [0.5, 0.875],
    ];
    const nodes = times(400, (i) => (i + 0.5) / 400);
    let integral = 0;
    for (const u of nodes)
      for (const v of nodes) integral += (points.filter(([x, y]) => x <= u && y <= v).length / 3 - u * v) ** 2;
    expectRelative(squaredDiscrepancy(points, { scheme: "star" }), integral / 400 ** 2, 1e-4);
  });
});

describe("a 1000 × 1000 midpoint lattice", () => {
  const side = 1000;
  const data = new Float64Array(2 * side * side);
  for (let i = 0; i < side * side; i++)
    data.set([((i % side) + 0.5) / side, (Math.floor(i / side) + 0.5) / side], 2 * i);

  // Per axis, the means of the pair and one-point terms exceed the constant c by a / side² and b / side².
  test.each([
    ["star", 1 / 3, 1 / 6, 1 / 24, 1, 1],
    ["four-corner", 2 / 3, 1 / 3, 1 / 12, 1, 2],
    ["centred", 1 / 12, 1 / 6, 1 / 24, 1, 1],
    ["symmetric", 1 / 3, 2 / 3, 1 / 6, 1 / 4, 1],
    ["unanchored", 1 / 12, 1 / 6, 1 / 24, 1, 1],
    ["wraparound", 1 / 3, 1 / 6, 0, 1, 1],
    ["mixture", 7 / 12, 1 / 6, 1 / 48, 1, 1],
  ])("%s is right to 1e-14", (scheme, c, a, b, scale, axisWeight) => {
    for (const projections of [false, true]) {
      const constant = c + (projections ? axisWeight : 0);
      const exact = scale * ((2 * constant * (a - 2 * b)) / side ** 2 + (a * a - 2 * b * b) / side ** 4);
      expectAbsolute(squaredDiscrepancy({ data, dimensions: 2 }, { scheme, projections }), exact, 1e-14);
    }
  });
});

test.each(SCHEMES)("in three dimensions, halving gives the double sum of the %s scheme", (scheme) => {
  const scattered = times(3 * 2777, (k) => ((k * k * 0.6180339887) % 1) ** 2);
  const lattice = times(3 * 14 ** 3, (k) => (Math.floor(Math.floor(k / 3) / 14 ** (k % 3)) % 14) / 13);
  for (const values of [scattered, lattice]) {
    const points = { data: Float64Array.from(values), dimensions: 3 };
    for (const projections of [false, true]) {
      const [swept, summed] = ["sweep", "sum"].map((how) =>
        runJob(discrepancyBy(how, points, { scheme, projections }, 0)),
      );
      expectAbsolute(swept, summed, 1e-14);
    }
  }
});

test("many copies of a few points have the discrepancy of those points", () => {
  const few = [
    [0.1, 0.9],
    [0.1 + 1e-12, 0.3],
    [1, 0],
  ];
  const many = times(150_000, (i) => few[i % 3]);
  expectAbsolute(squaredDiscrepancy(many), plainDiscrepancy(few, "centred", false), 1e-14);
});

test("the caller's array is left alone", () => {
  const data = Float64Array.from(times(1000, (i) => (i * 0.618) % 1));
  const before = data.slice();
  squaredDiscrepancy({ data, dimensions: 2 });
  expect(data).toEqual(before);
});

test.each([
  [[[0.5, NaN]], "invalid-points", /row 1, coordinate 2 is NaN/],
  [[[0.5], [1.5]], "invalid-points", /row 2.*rescale/],
  [[[0.5, null]], "invalid-points", /is null/],
  [[[0.5, 0.5], [0.5]], "invalid-points", /row 2.*length 2/],
  [[], "too-few-points", /no points/],
  [{ data: new Float64Array(3), dimensions: 2 }, "invalid-points", /3 values/],
  [null, "invalid-points", /rows of numbers/],
  [{ data: new Float64Array(10_000_001), dimensions: 1 }, "too-many-points", /10 million/],
])("bad points %# are refused", (points, code, message) => {
  expectError(() => squaredDiscrepancy(points), code, message);
});
