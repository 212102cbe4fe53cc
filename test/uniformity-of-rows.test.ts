import { describe, expect, test } from "vitest";
import { box, pattern, rectangle, squaredDiscrepancy, uniformityTest } from "../src/index.js";
import { createPool } from "../src/pool.js";
import { plainDiscrepancy, SCHEMES } from "./plain/discrepancy.js";
import { expectError, expectRelative, times } from "./support/checks.js";
import { ppstat, scratchFolder } from "./support/command.js";
import { randomRows } from "./support/rows.js";

const QUICK = { simulations: 1, seed: 1 };
const each = (rows, change) => rows.map((row) => row.map(change));
const radicalInverse = (k, base) => (k === 0 ? 0 : ((k % base) + radicalInverse(Math.floor(k / base), base)) / base);

describe("the statistic", () => {
  test.each(SCHEMES)("%s is the plain double sum", (scheme) => {
    for (const [n, dimensions] of [
      [45, 1],
      [13, 2],
      [45, 2],
      [14, 4],
    ]) {
      const rows = randomRows(n, dimensions, n);
      for (const projections of [true, false])
        expectRelative(
          uniformityTest(rows, { ...QUICK, scheme, projections }).statistic,
          plainDiscrepancy(rows, scheme, projections),
          1e-10,
        );
    }
  });

  test.each([
    [2, rectangle(0, 0, 1, 1)],
    [3, box([0, 0, 0], [1, 1, 1])],
  ])("in %i dimensions is that of the pattern", (dimensions, window) => {
    const rows = randomRows(60, dimensions, 1);
    for (const options of [{}, { scheme: "star", origin: "upper-left" }, { scheme: "star", origin: "lower-right" }]) {
      const [own, ofPattern] = [rows, pattern(rows, window)].map((data) =>
        uniformityTest(data, { ...QUICK, ...options }),
      );
      expectRelative(own.statistic, ofPattern.statistic, 1e-11);
    }
  });
});

describe("the verdict", () => {
  test("on quasi-random rows is that they are too even, though they lie on a grid", () => {
    const halton = times(128, (k) => [2, 3, 5, 7, 11].map((base) => radicalInverse(k, base)));
    const lattice = times(101, (k) => [1, 40, 85, 67].map((factor) => ((k * factor) % 101) / 101));
    for (const rows of [halton, lattice])
      expect(uniformityTest(rows, { seed: 1 })).toMatchObject({
        pValue: 0.002,
        conclusion: expect.stringMatching(/more evenly/),
        warnings: [],
      });
  });

  test("on rows that lie in a few planes, or are correlated, is that they are uneven", () => {
    const inPlanes = randomRows(600, 2, 2).map(([a, b]) => [a, b, (a + b) % 1]);
    const correlated = randomRows(200, 6, 3).map(([a, b, ...rest]) => [a, (a + b / 3) % 1, ...rest]);
    for (const result of [
      uniformityTest(inPlanes, { projections: false, simulations: 99, seed: 1 }),
      uniformityTest(correlated, { simulations: 99, seed: 1 }),
    ])
      expect(result).toMatchObject({ reject: true, conclusion: expect.stringMatching(/less evenly/) });
  });
});

describe("rounded rows", () => {
  // The star discrepancy of one axis has the mean ∫ (F − t)² + F (1 − F) / n, where F is the values' distribution.
  test.each([
    ["to the nearest", (u) => Math.round(10 * u) / 10, 0.1],
    ["down", (u) => Math.floor(10 * u) / 10, 0.1],
    ["up", (u) => Math.ceil(10 * u) / 10, 0.1],
    ["as whole numbers over their greatest", (u) => Math.floor(8 * u) / 7, 1 / 7],
    ["to the middles of cells", (u) => (Math.floor(8 * u) + 0.5) / 8, 1 / 8],
  ])("%s are simulated alike", (_, round, step) => {
    const n = 2000;
    const values = times(2000, (k) => round((k + 0.5) / 2000));
    const mean = squaredDiscrepancy(
      values.map((value) => [value]),
      { scheme: "star" },
    );
    const result = uniformityTest(each(randomRows(n, 1, 4), round), { scheme: "star", simulations: 399, seed: 1 });
    expect(result.roundedTo[0]).toBeCloseTo(step, 12);
    // One value's deviation is below √(4 mean / 6n) + 1 / 6n.
    const error = (Math.sqrt((4 * mean) / (6 * n)) + 1 / (6 * n)) / Math.sqrt(399);
    expect(Math.abs(result.expected - mean - 1 / (6 * n))).toBeLessThan(4 * error);
  });

  test("have a step for each column, which resolution may give or deny", () => {
    const rows = randomRows(300, 3, 5).map(([a, b, c]) => [Number(a.toFixed(2)), b, Math.floor(256 * c) / 256]);
    const { roundedTo, nullHypothesis } = uniformityTest(rows, QUICK);
    [0.01, 0, 1 / 256].forEach((step, axis) => expect(roundedTo[axis]).toBeCloseTo(step, 12));
    expect(nullHypothesis).toMatch(/Some coordinates are rounded/);
    expect(uniformityTest(rows, { ...QUICK, resolution: 0 })).not.toHaveProperty("roundedTo");
    expectError(() => uniformityTest(rows, { resolution: 0.01 }), "invalid-option", /coordinate 2 do not differ/);
  });

  test("that pile up at an end are rejected, with a warning of their ties", () => {
    const clipped = each(randomRows(300, 2, 6), (u) => Math.min(1, Number((1.3 * u).toFixed(2))));
    expect(uniformityTest(clipped, { simulations: 99, seed: 1 })).toMatchObject({
      reject: true,
      warnings: [{ code: "lattice", message: expect.stringMatching(/Coordinate 1 repeats/) }],
    });
  });
});

test.each([
  [
    [
      [0.5, 2],
      [0.5, 0.5],
    ],
    {},
    "invalid-points",
    /row 1, coordinate 2 is 2.*unit cube/,
  ],
  [
    [
      [0.5, 0.5],
      [NaN, 0.5],
    ],
    {},
    "invalid-points",
    /row 2, coordinate 1/,
  ],
  [[[0.5, 0.5]], {}, "too-few-points", /at least 2/],
  [randomRows(9, 2, 1), { nullModel: "trend" }, "invalid-option", /"nullModel" is for a pattern/],
  [randomRows(9, 2, 1), { squares: 0.5 }, "invalid-option", /"squares" is for a pattern/],
  [randomRows(900, 4, 1), { timeLimit: 0.1 }, "too-much-work", /fewer rows/],
  [randomRows(9, 400, 1), { simulations: 19 }, "undefined-statistic", /fewer columns/],
  [randomRows(3, 3000, 1), { simulations: 19 }, "undefined-statistic", /fewer columns/],
])("what cannot be tested is refused (%#)", (rows, options, code, message) => {
  expectError(() => uniformityTest(rows, options), code, message);
});

describe("on threads", () => {
  const rows = randomRows(80, 5, 7).map(([a, ...rest]) => [Number(a.toFixed(2)), ...rest]);
  const result = uniformityTest(rows, { seed: 3 });
  const file = scratchFolder();

  test("a pool gives the result of one thread", async () => {
    const pool = createPool({ threads: 2 });
    const flat = { data: Float64Array.from(rows.flat()), dimensions: 5 };
    expect(await pool.test("uniformity", flat, { seed: 3 }).finally(() => pool.close())).toEqual(result);
  });

  test("so does the command", () => {
    const path = file("rows.csv", ["a,b,c,d,e", ...rows].join("\n"));
    const { stdout } = ppstat(["uniformity", path, "--unit-cube", "--seed", "3", "--json"]);
    expect(JSON.parse(stdout)).toMatchObject({ ...result, dimensions: 5, columns: [..."abcde"] });
  });
});
