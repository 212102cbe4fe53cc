import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import {
  box,
  clarkEvansTest,
  disc,
  nearestNeighbourDistances,
  pattern,
  polygon,
  prism,
  simulate,
  summaryFunction,
  summaryTest,
} from "../src/index.js";
import {
  distanceBetween,
  nearestOf,
  nodesOf,
  plainDistribution,
  plainK,
  sphereShare,
  triplesOf,
} from "./plain/space.js";
import {
  expectAbsolute,
  expectAllRelative,
  expectError,
  expectMean,
  expectRelative,
  mean,
  sum,
  times,
} from "./support/checks.js";
import { inProject } from "./support/data.js";

const CUBE = box([0, 0, 0], [1, 1, 1]);
const BRICK = box([10, -3, 100], [11.5, -2, 100.7]);
const SLAB = box([0, 0, 0], [1, 1, 0.05]);
const ringOf = ([x0, y0, x1, y1]) => [
  [x0, y0],
  [x1, y0],
  [x1, y1],
  [x0, y1],
];
const FRAME = prism(
  polygon({ type: "Polygon", coordinates: [ringOf([0, 0, 1.2, 1]), ringOf([0.4, 0.3, 0.8, 0.6])] }),
  2,
  2.6,
);
const FRAME_PARTS = [
  [0, 0, 1.2, 0.3],
  [0, 0.6, 1.2, 1],
  [0, 0.3, 0.4, 0.6],
  [0.8, 0.3, 1.2, 0.6],
];

const uniformIn = (window, n, seed = 1) => simulate({ model: "binomial", n }, window, { seed });
const ballOf = (r) => (4 / 3) * Math.PI * r ** 3;

/** On a grid of tenths, so that points repeat, lie on faces, and are exactly a radius apart. */
function tiedIn(window, n) {
  const { x, y, z } = uniformIn(window, n, 2);
  const rounded = (values) => values.map((value) => Math.round(10 * value) / 10);
  return pattern({ x: rounded(x), y: rounded(y), z: rounded(z) }, window);
}

const PATTERNS = {
  "a box": [uniformIn(BRICK, 90)],
  "a box with ties": [tiedIn(BRICK, 130)],
  "a prism with a hole": [uniformIn(FRAME, 90), FRAME_PARTS],
  "a prism with a hole and ties": [tiedIn(FRAME, 130), FRAME_PARTS],
};
const RADII = [0.1, 0.2, 0.3];
const correctionsOf = (source, all) => all.filter((each) => each !== "periodic" || source.window.kind === "rectangle");
const radiiFor = (source, correction) =>
  correction === "border" ? (source.window === FRAME ? [0.07, 0.1, 0.12] : [0.1, 0.2]) : RADII;

describe.each(Object.entries(PATTERNS))("in %s", (_, [source, rectangles]) => {
  const { window, n } = source;
  const points = triplesOf(source);
  const types = times(n, (row) => "abc"[row % 3]);
  const sizes = times(n, (row) => 1 + (row % 7));
  const marked = pattern({ ...source, marks: { types, sizes } }, window);
  const [isFrom, isTo] = [(row) => types[row] === "a", (row) => types[row] === "b"];
  // The plain integral over heights, and a polygon's tables, are the less exact.
  const toleranceOf = (correction) =>
    correction === "isotropic" ? 1e-3 : correction === "translation" && rectangles ? 2e-4 : 1e-7;

  test.each(correctionsOf(source, ["none", "border", "periodic", "translation", "isotropic"]))(
    "K is the plain sum with correction %s",
    (correction) => {
      const r = radiiFor(source, correction);
      const valueOf = (summary, options) => summaryFunction(marked, { summary, correction, r, ...options }).value;
      const [plain, tolerance] = [plainK(source, r, correction, { rectangles }), toleranceOf(correction)];
      expectAllRelative(valueOf("K"), plain, tolerance === 1e-7 ? 1e-12 : tolerance);
      expectAllRelative(valueOf("L").map(ballOf), valueOf("K"), 1e-12);
      expectAllRelative(
        valueOf("K", { mark: "types", from: "a", to: "b" }),
        plainK(source, r, correction, { rectangles, isFrom, isTo }),
        tolerance,
      );
      const product = (i, j) => (sizes[i] * sizes[j]) / mean(sizes) ** 2;
      expectAllRelative(
        valueOf("mark-K", { mark: "sizes" }),
        plainK(source, r, correction, { rectangles, termOf: product }),
        tolerance,
      );
    },
  );

  test.each(correctionsOf(source, ["none", "border", "periodic"]))(
    "G, F and J are the plain shares with correction %s",
    (correction) => {
      const r = radiiFor(source, correction);
      const lattice = window === FRAME ? [12, 10] : [15, 10];
      const valueOf = (summary, options) =>
        summaryFunction(marked, { summary, correction, r, lattice, ...options }).value;
      const g = plainDistribution(window, points, points, r, correction);
      const f = plainDistribution(
        window,
        nodesOf(window, [...lattice, window === FRAME ? 6 : 7]),
        points,
        r,
        correction,
      );
      expectAllRelative(valueOf("G"), g, 1e-12);
      expectAllRelative(valueOf("F"), f, 1e-12);
      expectRelative(valueOf("J")[0], (1 - g[0]) / (1 - f[0]), 1e-12);
      const [from, to] = [isFrom, isTo].map((is) => points.filter((_, row) => is(row)));
      expectAllRelative(
        valueOf("G", { mark: "types", from: "a", to: "b" }),
        plainDistribution(window, from, to, r, correction),
        1e-12,
      );
      expectAllRelative(
        valueOf("G", { mark: "types", from: "a" }),
        plainDistribution(window, from, points, r, correction),
        1e-12,
      );
    },
  );

  test("the Clark–Evans index is the mean distance over 0.55396 λ^(−1/3)", () => {
    const expected = mean(nearestOf(window, points, points)) / (0.5539603 * Math.cbrt(window.volume / n));
    expectRelative(clarkEvansTest(source, { simulations: 1, seed: 1 }).statistic, expected, 1e-6);
  });
});

test("K and G agree with spatstat's K3est and G3est", () => {
  const { x, y, z, corners, r, k, g } = JSON.parse(readFileSync(inProject("test/fixtures/space.json"), "utf8"));
  const source = pattern({ x, y, z }, box(...corners));
  const valueOf = (summary, correction) => summaryFunction(source, { summary, correction, r }).value;
  // spatstat divides by n², where we divide by n (n − 1).
  for (const correction of ["translation", "isotropic"])
    expectAllRelative(
      valueOf("K", correction),
      k[correction].map((value) => (value * source.n) / (source.n - 1)),
      1e-9,
    );
  expectAllRelative(valueOf("G", "none"), g.none, 1e-12);
  expectAllRelative(valueOf("G", "border").slice(0, 6), g.border.slice(0, 6), 1e-12);
});

describe("isotropic weights", () => {
  /** Two points so far apart that K is their two weights. */
  function weightsOf(window, a, b) {
    const distance = Math.hypot(...a.map((own, axis) => own - b[axis]));
    const [k] = summaryFunction(pattern([a, b], window), { summary: "K", r: [1.1 * distance] }).value;
    const plain = sum([a, b].map((point) => Math.min(100, 1 / sphereShare(window, point, distance, 600))));
    return [(2 * k) / window.volume, plain];
  }

  test.each([
    ["a box", BRICK, 2, 6, 5e-5],
    ["a slab", SLAB, 2, 4, 5e-5],
    ["a prism with a hole", FRAME, 0.6, 6, 1e-2],
    ["a cylinder", prism(disc(0, 0, 1), 0, 0.5), 1, 1, 1e-2],
  ])("in %s are those of the spheres, however many faces cut them", (_, window, longest, count, tolerance) => {
    const points = triplesOf(uniformIn(window, 60, 3));
    const pairs = times(30, (k) => points.slice(2 * k, 2 * k + 2)).filter(
      (pair) => distanceBetween(window, ...pair) < longest,
    );
    for (const pair of pairs.slice(0, count)) expectRelative(...weightsOf(window, ...pair), tolerance);
  });

  test("are 8 at a corner and 4 on an edge", () => {
    expectRelative(weightsOf(CUBE, [0, 0, 0], [0.4, 0, 0])[0], 8 + 4, 1e-10);
  });

  test.each([SLAB, prism(disc(0, 0, 0.6), 0, 0.05)])("leave K unbiased far beyond a slab's depth (%#)", (window) => {
    const values = times(
      100,
      (seed) => summaryFunction(uniformIn(window, 100, seed), { summary: "K", r: [0.25] }).value[0],
    );
    expectMean(values, ballOf(0.25));
  });
});

describe("the searches", () => {
  /** Most points in one tight clump, which fills a few cells of any grid. */
  function clumped(n, spread) {
    const { x, y, z } = uniformIn(CUBE, n, 4);
    const drawn = (values) => values.map((value, row) => (row < 30 ? value : 0.5 + spread * value));
    return pattern({ x: drawn(x), y: drawn(y), z: drawn(z) }, CUBE);
  }

  function pairsWithin({ x, y, z, n }, r) {
    let pairs = 0;
    for (let i = 0; i < n; i++)
      for (let j = 0; j < i; j++)
        pairs += Number((x[i] - x[j]) ** 2 + (y[i] - y[j]) ** 2 + (z[i] - z[j]) ** 2 <= r * r);
    return pairs;
  }

  test.each([
    ["few neighbours", uniformIn(CUBE, 1500), 0.03],
    ["many neighbours", uniformIn(CUBE, 2500), 0.35],
    ["a range beyond the window", uniformIn(CUBE, 700), 1e9],
    ["a rod along x", uniformIn(box([0, 0, 0], [100, 0.1, 0.1]), 800), 0.3],
    ["a rod along z", uniformIn(box([0, 0, 0], [0.1, 0.1, 100]), 800), 0.3],
    ["a slab across x", uniformIn(box([0, 0, 0], [0.01, 1, 1]), 800), 0.1],
    ["a clump", clumped(1500, 0.01), 0.001],
    ["a crowd in long slots", clumped(1500, 0.1), 0.02],
    ["a clump finer than single precision", clumped(700, 1e-8), 2e-9],
  ])("find every pair and nearest neighbour with %s", (_, source, r) => {
    const { window, n } = source;
    const [k] = summaryFunction(source, { summary: "K", correction: "none", r: [r] }).value;
    expect(Math.round((k * n * (n - 1)) / (2 * window.volume))).toBe(pairsWithin(source, r));
    const halves = pattern({ ...source, marks: { type: times(n, () => "a") } }, window);
    expectRelative(summaryFunction(halves, { summary: "K", correction: "none", r: [r], from: "a" }).value[0], k, 1e-12);
    const points = triplesOf(source);
    expectAllRelative(
      nearestNeighbourDistances(source).slice(0, 60),
      nearestOf(window, points.slice(0, 60), points),
      1e-12,
    );
  });
});

describe("for random points", () => {
  const curves = (window, options) => times(40, (seed) => summaryFunction(uniformIn(window, 300, seed), options));

  test("the pair correlation is 1", () => {
    const found = curves(CUBE, { summary: "pcf", r: [0.05, 0.15] });
    for (const k of [0, 1])
      expectMean(
        found.map(({ value }) => value[k]),
        1,
      );
  });

  test("K, G and F have their theoretical values, on a sparse prism too", () => {
    const strip = prism(
      polygon({
        type: "Polygon",
        coordinates: [
          [
            [0, 0],
            [0.6, 0],
            [4.6, 4],
            [4, 4],
          ],
        ],
      }),
      0,
      0.5,
    );
    for (const [summary, window] of [
      ["K", CUBE],
      ["G", CUBE],
      ["F", strip],
    ]) {
      const found = curves(window, { summary, r: [0.08] });
      expectMean(
        found.map(({ value }) => value[0]),
        found[0].theoretical[0],
      );
    }
  });
});

test("the pair correlation smooths the pairs' distances with Stoyan's bandwidth", () => {
  const source = uniformIn(CUBE, 150);
  const [r, width] = [0.2, 0.26 * Math.cbrt(1 / 150)];
  const points = triplesOf(source);
  const kernel = (distance) => (0.75 / width) * Math.max(0, 1 - ((distance - r) / width) ** 2);
  const found = sum(
    points.flatMap((a) => points.map((b) => kernel(Math.hypot(a[0] - b[0], a[1] - b[1], a[2] - b[2])))),
  );
  const expected = 150 * 149 * 4 * Math.PI * (r * r + (width * width) / 5);
  expectAbsolute(
    summaryFunction(source, { summary: "pcf", correction: "none", r: [r] }).value[0],
    found / expected,
    3e-3,
  );
});

describe("in a thin slab", () => {
  const source = uniformIn(SLAB, 200);

  test("the range follows the slab's width, unless the correction cannot", () => {
    const rmaxOf = (correction) => summaryTest(source, { correction, simulations: 1, seed: 1 }).options.rmax;
    expectAllRelative(["auto", "none", "translation", "periodic"].map(rmaxOf), [0.25, 0.25, 0.0375, 0.02], 1e-12);
  });

  test("the translation correction warns beyond the depth", () => {
    const codesAt = (r) =>
      summaryFunction(source, { correction: "translation", r: [r] }).warnings.map(({ code }) => code);
    expect([codesAt(0.05), codesAt(0.06)]).toEqual([[], ["beyond-depth"]]);
  });
});

test("what is only for the plane is refused", () => {
  const source = uniformIn(FRAME, 50);
  expectError(
    () => summaryFunction(source, { intensity: "kernel" }),
    "unsupported-window",
    /intensity is only for the plane/,
  );
  expectError(() => summaryTest(source, { nullModel: "trend" }), "unsupported-window", /"trend" is only for the plane/);
  expectError(() => summaryFunction(source, { correction: "periodic" }), "invalid-option", /polygon/);
  expectError(
    () => summaryFunction(source, { summary: "F", lattice: [1000, 1000] }),
    "invalid-option",
    /through the depth/,
  );
});

test("every image of a point near a corner knows its type", () => {
  const { x, y, z } = uniformIn(CUBE, 100);
  const type = times(100, (row) => "ab"[row % 2]);
  const [isFrom, isTo] = [(row) => row % 2 === 0, (row) => row % 2 === 1];
  const source = pattern({ x, y, z, marks: { type } }, CUBE);
  const { value } = summaryFunction(source, { summary: "K", correction: "periodic", from: "a", to: "b", r: [0.5] });
  expectAllRelative(value, plainK(source, [0.5], "periodic", { isFrom, isTo }), 1e-12);
});
