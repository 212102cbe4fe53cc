import { describe, expect, test } from "vitest";
import { box, pattern, prism, squaredDiscrepancy, uniformityTest } from "../src/index.js";
import { pairTerm, plainDiscrepancy, SCHEMES } from "./plain/discrepancy.js";
import { shape } from "./support/data.js";
import { randomRows } from "./support/rows.js";

const BOX = box([10, -2, 5], [14, 1, 5.5]);
const inBox = (rows) =>
  pattern(
    rows.map(([u, v, w]) => [10 + 4 * u, -2 + 3 * v, 5 + 0.5 * w]),
    BOX,
  );
const statisticOf = (points, options) =>
  uniformityTest(points, { ...options, simulations: 1, seed: 1, resolution: 0 }).statistic;
const tied = (rows) => rows.map((row) => row.map((value) => Math.round(4 * value) / 4));

describe("the discrepancy in a box", () => {
  test.each(SCHEMES)("%s is the plain double sum, on ties and faces too", (scheme) => {
    for (const rows of [randomRows(29, 3, 1), tied(randomRows(40, 3, 2))])
      for (const projections of [true, false])
        expect(statisticOf(inBox(rows), { scheme, projections })).toBeCloseTo(
          plainDiscrepancy(rows, scheme, projections),
          12,
        );
  });

  test("is SciPy's", () => {
    // scipy.stats.qmc.discrepancy of these rows, by the methods CD, WD, MD and (squared) L2-star.
    const rows = Array.from({ length: 20 }, (_, k) =>
      [7, 11, 17].map((factor) => ((factor * (k + 1) ** 2) % 101) / 101),
    );
    const points = inBox(rows);
    expect(statisticOf(points, { scheme: "centred" })).toBeCloseTo(0.01957450578828568, 12);
    expect(statisticOf(points, { scheme: "wraparound" })).toBeCloseTo(0.027850044594351253, 12);
    expect(statisticOf(points, { scheme: "mixture" })).toBeCloseTo(0.0389465342247588, 12);
    expect(statisticOf(points, { scheme: "star", projections: false })).toBeCloseTo(0.0017249085138032402, 12);
  });

  test("of many points is the double sum's, though it is found by halving", () => {
    const rows = randomRows(1500, 3, 3).map(([u, v, w]) => [u, v, Math.round(4 * w) / 4]);
    const kernel = pairTerm("wraparound");
    let pairs = 0;
    for (const p of rows) for (const q of rows) pairs += kernel(p[0], q[0]) * kernel(p[1], q[1]) * kernel(p[2], q[2]);
    expect(statisticOf(inBox(rows), { projections: false })).toBeCloseTo(pairs / 1500 ** 2 - 1 / 27, 12);
    for (const scheme of SCHEMES)
      expect(statisticOf(inBox(rows), { scheme })).toBeCloseTo(
        squaredDiscrepancy(rows, { scheme, projections: true }),
        12,
      );
  });

  test("is anchored at the corner that origin names, at the least z", () => {
    const rows = randomRows(25, 3, 4);
    const mirrors = {
      "lower-right": ([u, v, w]) => [1 - u, v, w],
      "upper-left": ([u, v, w]) => [u, 1 - v, w],
      "upper-right": ([u, v, w]) => [1 - u, 1 - v, w],
    };
    for (const [origin, mirror] of Object.entries(mirrors))
      expect(statisticOf(inBox(rows), { scheme: "star", origin })).toBeCloseTo(
        plainDiscrepancy(rows.map(mirror), "star", true),
        12,
      );
  });
});

describe("the discrepancy in a prism with a hole", () => {
  const ring = (x0, y0, x1, y1) => [
    [x0, y0],
    [x1, y0],
    [x1, y1],
    [x0, y1],
  ];
  const [left, bottom, right, top] = [0.25, 0.125, 0.75, 0.5];
  const window = prism(shape(ring(0, 0, 2, 1), ring(2 * left, bottom, 2 * right, top)), 3, 7);
  const isInside = ([u, v]) => !(u > left && u < right && v > bottom && v < top);
  const rows = [...randomRows(30, 3, 5), ...tied(randomRows(10, 3, 6))].filter(isInside);
  const points = pattern(
    rows.map(([u, v, w]) => [2 * u, v, 3 + 4 * w]),
    window,
  );

  /** Simpson's rule between the kinks, which is exact for cubics. */
  function integral(f, [from, to], kinks) {
    const ends = [from, ...kinks.filter((kink) => kink > from && kink < to).sort((a, b) => a - b), to];
    return ends
      .slice(1)
      .reduce((sum, b, k) => sum + ((b - ends[k]) * (f(ends[k]) + 4 * f((ends[k] + b) / 2) + f(b))) / 6, 0);
  }

  /** The window's measure is the cube's less the hole's. */
  function plain(kernels) {
    const all = [0, 1];
    const volume = 1 - (right - left) * (top - bottom);
    const boxes = [
      { weight: 1 / volume, sides: [all, all, all] },
      { weight: -1 / volume, sides: [[left, right], [bottom, top], all] },
    ];
    const product = (factor) => factor(0) * factor(1) * factor(2);
    const meanAt = (axis, a, side) => integral((b) => kernels[axis](a, b), side, [a, 0.5]);
    let total = 0;
    for (const p of rows) {
      for (const q of rows) total += product((k) => kernels[k](p[k], q[k])) / rows.length ** 2;
      for (const { weight, sides } of boxes)
        total -= (2 * weight * product((k) => meanAt(k, p[k], sides[k]))) / rows.length;
    }
    for (const one of boxes)
      for (const other of boxes)
        total +=
          one.weight *
          other.weight *
          product((k) => integral((a) => meanAt(k, a, other.sides[k]), one.sides[k], [0.5, ...other.sides[k]]));
    return total;
  }

  test.each(SCHEMES.filter((scheme) => scheme !== "four-corner"))("%s is the plain double sum", (scheme) => {
    for (const projections of [true, false]) {
      const kernel = (a, b) => Number(projections) + pairTerm(scheme)(a, b);
      const expected = plain([kernel, kernel, kernel]) / (scheme === "symmetric" ? 4 : 1);
      expect(statisticOf(points, { scheme, projections })).toBeCloseTo(expected, 11);
    }
  });

  test("four-corner and a mirrored origin are too", () => {
    const corners = (a, b) => 3 - Math.abs(a - b);
    expect(statisticOf(points, { scheme: "four-corner" })).toBeCloseTo(plain([corners, corners, corners]), 10);
    const star = (a, b) => 2 - Math.max(a, b);
    const mirrored = (a, b) => star(1 - a, 1 - b);
    expect(statisticOf(points, { scheme: "star", origin: "upper-left" })).toBeCloseTo(
      plain([star, mirrored, star]),
      11,
    );
  });
});

describe("the uniformity test in space", () => {
  test("simulates the mean that random points have", () => {
    const { expected } = uniformityTest(inBox(randomRows(50, 3, 7)), { seed: 1 });
    // One value's deviation is about 0.3 of the mean.
    expect(Math.abs(expected / ((1.5 ** 3 - (4 / 3) ** 3) / 50) - 1)).toBeLessThan((4 * 0.3) / Math.sqrt(999));
  });

  test("finds a trend in z alone", () => {
    const fading = inBox(randomRows(100, 3, 8).map(([u, v, w]) => [u, v, w * w]));
    expect(uniformityTest(fading, { seed: 1 })).toMatchObject({
      reject: true,
      conclusion: expect.stringMatching(/less evenly/),
    });
  });

  test("refuses squares", () => {
    expect(() => uniformityTest(inBox(randomRows(9, 3, 9)), { squares: 1 })).toThrow(/"squares" is only for the plane/);
  });
});
