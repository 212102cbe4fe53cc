import Papa from "papaparse";
import { describe, expect, test } from "vitest";
import {
  box,
  clarkEvansTest,
  compareSpectra,
  concaveWindow,
  convexHull,
  diagnose,
  groupTest,
  pattern,
  powerStudy,
  prism,
  rectangle,
  simulate,
  summaryFunction,
  uniformityTest,
} from "../src/index.js";
import { readGroups, readPattern, readSamples } from "../src/io.js";
import { expectError, fc } from "./support/checks.js";

const LIMITS = [0, 0, 10, 20];
const recordsOf = ({ x, y }) => Array.from(x, (each, k) => ({ x: each, y: y[k] }));
const scatter = (window, n = 60) => simulate({ model: "binomial", n }, window, { seed: 1 });
const csvOf = (records) => Papa.unparse(records);
const withField = (...values) =>
  pattern(
    values.map((value, k) => ({ x: k, y: k, value })),
    LIMITS,
  );

describe("records", () => {
  test("give the pattern and the hulls that columns give", () => {
    const { x, y, window } = scatter(rectangle(...LIMITS));
    expect(pattern(recordsOf({ x, y }), LIMITS)).toEqual(pattern({ x, y }, window));
    expect(pattern(recordsOf({ x, y }))).toEqual(pattern({ x, y }));
    for (const estimate of [convexHull, concaveWindow])
      expect(estimate(recordsOf({ x, y }))).toEqual(estimate({ x, y }));
  });

  test("of strings give the marks that the file itself gives", async () => {
    const text = "x,y,species,dbh,tag,plot\n1,2,oak,12.5,007,1.1\n 3.5,4e0,,NA,8,1.10\n5,6,NA,,9,1.1\n7,8,ash,-3,10,2";
    const read = await readPattern(text, { window: LIMITS, marks: ["species", "dbh", "tag", "plot"] });
    const { x, y, marks } = pattern(Papa.parse(text, { header: true }).data, LIMITS);
    expect({ x, y, marks }).toEqual({ x: read.x, y: read.y, marks: read.marks });
    expect(marks.dbh).toEqual(Float64Array.of(12.5, NaN, NaN, -3));
  });

  test.each([
    [
      ["oak", "oak ", "ash", " ash"],
      ["oak", "oak", "ash", "ash"],
    ],
    [["1", "-", "na", "#DIV/0!", "2.5"], Float64Array.of(1, NaN, NaN, NaN, 2.5)],
    [
      ["oak", "-", "#DIV/0!"],
      ["oak", "-", null],
    ],
    [
      ["1,5", "1 000", "12°30'"],
      ["1,5", "1 000", "12°30'"],
    ],
  ])("the strings %j are tidied, and only plain numerals are numbers", (values, mark) => {
    expect(withField(...values).marks.value).toEqual(mark);
  });

  test("of any words, plain numerals and missing values give the marks of the same CSV", async () => {
    const numerals = fc.oneof(
      fc.constantFrom("1", "1.0", "1.1", "1.10", "1.2", "-0.0", "0.0", "+2", ".5", "3.", "1e3", "1e999"),
      fc.tuple(fc.integer({ min: -9999, max: 9999 }), fc.nat(3)).map(([n, places]) => (n / 100).toFixed(places)),
    );
    const keys = fc.constantFrom("007", "-07", "1234567890123456", "12345678901234567", "12345678901234568");
    const missing = fc.constantFrom("", "NA", "na", "-", "?", ".", "none", "NULL", "\\N", "#DIV/0!", "#N/A", "Err:502");
    const words = fc.constantFrom(
      "oak",
      "Oak",
      "ash",
      "\u00e9",
      "e\u0301",
      "0x1F",
      "Infinity",
      "true",
      '="oak"',
      '="4"',
    );
    const padding = fc.constantFrom("", "", "", " ", "\u00a0");
    const columns = fc
      .subarray([numerals, keys, missing, words], { minLength: 1 })
      .chain((kinds) =>
        fc.array(fc.tuple(padding, fc.oneof(...kinds), padding), { minLength: 1, maxLength: 30, size: "max" }),
      )
      .map((cells) => cells.map((parts) => parts.join("")));
    // Whether numerals are labels depends on how often they repeat.
    const property = fc.asyncProperty(columns, fc.constantFrom(1, 6), async (cells, repeats) => {
      const values = Array(repeats).fill(cells).flat();
      const records = values.map((value, k) => ({ x: "0.5", y: String((k + 1) / 10), value }));
      const read = await readPattern(csvOf(records), { window: LIMITS, marks: ["value"] });
      expect(pattern(records, LIMITS).marks).toEqual(read.marks);
    });
    await fc.assert(property, { numRuns: 500 });
  });

  test.each([
    [
      [true, false, null],
      ["true", "false", null],
    ],
    [
      [new Date(0), new Date(NaN)],
      ["1970-01-01T00:00:00.000Z", null],
    ],
    [[1n, "2", 3, undefined], Float64Array.of(1, 2, 3, NaN)],
    [
      [2n ** 60n + 1n, 1n],
      ["1152921504606846977", "1"],
    ],
    [[{ toJSON: () => "1.5" }], Float64Array.of(1.5)],
    [
      [1, "tall", NaN],
      ["1", "tall", null],
    ],
  ])("a database's values become mark %#", (values, mark) => {
    expect(withField(...values)).toMatchObject({ marks: { value: mark }, warnings: [] });
  });

  test("a field may be missing from any record, have any name, and follows its point", () => {
    const records = JSON.parse(
      '[{"x":1,"y":1},{"x":-1,"y":1,"constructor":"a"},{"x":2,"y":2,"constructor":"b","__proto__":4}]',
    );
    expect(Object.entries(pattern(records, LIMITS, { outside: "drop" }).marks)).toEqual([
      ["constructor", [null, "b"]],
      ["__proto__", Float64Array.of(NaN, 4)],
    ]);
  });

  test.each([[{ deep: 1 }], [[1]], [Infinity]])("a field that holds %o is named in a warning", (odd) => {
    const { marks, warnings } = withField(1, odd);
    expect(marks).toBeUndefined();
    expect(warnings).toEqual([{ code: "ignored-column", message: expect.stringContaining('"value"') }]);
  });

  test("z is a coordinate in a box, and in the plane a mark with a warning", () => {
    const records = [{ x: 1, y: 2, z: "3" }];
    expect(pattern(records, [0, 0, 0, 4, 5, 6])).toEqual(pattern([[1, 2, 3]], box([0, 0, 0], [4, 5, 6])));
    expect(pattern(records, LIMITS)).toMatchObject({
      marks: { z: Float64Array.of(3) },
      warnings: [{ code: "ignored-column" }],
    });
  });

  test.each([
    [{ x: "", y: 1 }, /row 2, x is ""/],
    [{ x: 1, y: null }, /row 2, y is null/],
    [{ x: "0x2", y: 1 }, /row 2, x is "0x2"/],
    [{ x: true, y: 1 }, /row 2, x is/],
    [{ x: NaN, y: 1 }, /row 2, x is NaN/],
    [{ X: 1, Y: 1 }, /row 2.*\{ x, y \}: this one has \["X", "Y"\]/],
    [[1, 1], /row 2, the point is \[1, 1\]/],
    [null, /row 2, the point is null/],
  ])("%j is refused", (record, message) => {
    expectError(() => pattern([{ x: 1, y: 1 }, record], LIMITS), "invalid-points", message);
  });

  test("a test that is handed them says how to make a pattern", () => {
    const records = recordsOf(scatter(rectangle(0, 0, 1, 1)));
    for (const run of [clarkEvansTest, uniformityTest, diagnose, summaryFunction, compareSpectra, groupTest])
      expectError(() => run(records), "invalid-points", /pattern\(points, window\)/);
  });
});

describe("a window as numbers", () => {
  test("is a rectangle or a box to every function", async () => {
    const window = rectangle(...LIMITS);
    expect(scatter(LIMITS)).toEqual(scatter(window));
    expect(scatter(Float64Array.of(0, 1, 2, 3, 4, 5))).toEqual(scatter(box([0, 1, 2], [3, 4, 5])));
    expect(prism(LIMITS, 1, 2)).toEqual(prism(window, 1, 2));
    const text = "x,y,z,g,s\n1,2,3,a,p\n4,15,6,b,q";
    for (const read of [
      (options) => readPattern(text, options),
      (options) => readGroups(text, "g", options),
      (options) => readSamples(text, { group: "g", sample: "s" }, options),
    ]) {
      expect(await read({ window: LIMITS })).toEqual(await read({ window }));
      expect(await read({ window: [0, 0, 0, 10, 20, 7], z: "z" })).toEqual(
        await read({ window: prism(window, 0, 7), z: "z" }),
      );
    }
  });

  test.each([
    [[0, 0, 1]],
    [[0, 0, "1", 1]],
    [[0, 0, NaN, 1]],
    [
      [
        [0, 0],
        [1, 1],
      ],
    ],
    [[]],
  ])("%j is refused", (limits) => {
    expectError(() => scatter(limits), "invalid-window", /\[xmin, ymin, xmax, ymax\]/);
  });

  test("in spatstat's order is put right, if it has no size", () => {
    expectError(() => scatter([0, 10, 0, 20]), "invalid-window", /spatstat.*Try \[0, 0, 10, 20\]/);
    expectError(() => scatter([0, 9, 0, 5, 0, 6]), "invalid-window", /Try \[0, 0, 0, 9, 5, 6\]/);
    const study = {
      version: 2,
      window: [0, 10, 0, 20],
      models: [{ model: "binomial", n: 9 }],
      tests: [{ test: "clark-evans" }],
    };
    expect(() => powerStudy(study)).toThrow(/Try \[0, 0, 10, 20\]/);
  });

  test.each([
    ["lie outside it", [0, 100, 50, 150]],
    ["lie in its corner", [500_000, 500_100, 4_000_000, 4_000_100]],
  ])("in spatstat's order is put right, if the points %s", async (_, [xmin, xmax, ymin, ymax]) => {
    const [window, meant] = [[xmin, xmax, ymin, ymax], `Try [${xmin}, ${ymin}, ${xmax}, ${ymax}]`];
    const records = recordsOf(scatter(rectangle(xmin, ymin, xmax, ymax)));
    expect(() => pattern(records, window, { outside: "drop" })).toThrow(meant);
    await expect(readPattern(csvOf(records), { window })).rejects.toThrow(meant);
    expect(pattern(records, rectangle(...window), { outside: "drop" }).window.xmax).toBe(ymin);
  });

  test("that could be in either order is taken as it is, if the points agree", () => {
    const limits = [0, 100, 200, 300];
    for (const n of [1, 3, 60]) expect(pattern(recordsOf(scatter(limits, n)), limits).n).toBe(n);
    expect(pattern(recordsOf(scatter([10, 210, 20, 220])), limits).n).toBe(60);
  });
});
