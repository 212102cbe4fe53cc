import { describe, expect, test } from "vitest";
import { nearestNeighbourDistances, pattern, polygon, rectangle, simulate, summaryFunction } from "../src/index.js";
import { plainK, plainNearestShare } from "./plain/distances.js";
import {
  expectAbsolute,
  expectAllRelative,
  expectError,
  expectMean,
  expectRelative,
  fc,
  times,
} from "./support/checks.js";
import { example, frame, moved, namesWith, pairsOf, reference, ring, shape, square, UTM } from "./support/data.js";

const unit = rectangle(0, 0, 1, 1);
const valuesOf = (source, summary, correction, r, more = {}) =>
  summaryFunction(source, { summary, correction, r, ...more }).value;

describe.each([
  ["kIsotropic", "K", "isotropic", 1e-6],
  ["kTranslation", "K", "translation", 1e-6],
  ["gUncorrected", "G", "none", 1e-9],
])("spatstat's %s", (key, summary, correction, tolerance) => {
  test.each(namesWith(key))("%s", (name) => {
    const source = example(name);
    valuesOf(source, summary, correction, reference[name].r).forEach((value, k) => {
      expectRelative(
        value,
        reference[name][key][k],
        summary === "K" && source.window.kind === "polygon" ? 1e-4 : tolerance,
      );
    });
  });
});

const WINDOWS = {
  rectangle: rectangle(-1, 2, 4, 5),
  "polygon with a hole": shape(ring(0, 0, 5, 0.5, 4.2, 3.9, 2.4, 2.8, 0.3, 4.1), ring(1, 1, 2.6, 0.9, 1.7, 2.1)),
  "two parts": polygon({ type: "MultiPolygon", coordinates: [[square(0, 2.1)], [ring(2.5, 0, 5.1, 0, 5.1, 3.3)]] }),
};

describe.each(Object.entries(WINDOWS))("against the definitions, on a %s", (_, window) => {
  // With a duplicate, the vertices and a point on an edge.
  const [[a, b]] = window.parts[0];
  const random = pairsOf(simulate({ model: "binomial", n: 45 }, window, { seed: 1 }));
  const source = pattern(
    [...random, random[0], ...window.parts.flat(2), [0.3 * a[0] + 0.7 * b[0], 0.3 * a[1] + 0.7 * b[1]]],
    window,
  );
  const wraps = window.kind === "rectangle" ? ["periodic"] : [];

  test.each(["isotropic", "translation", "border", "none", ...wraps])("K, %s", (correction) => {
    const far = correction === "periodic" || correction === "border" ? [] : [[0.77, 2.63]];
    for (const r of [[0, 0.21, 0.47], [0.23, 0.46], ...far]) {
      // A polygon's overlap is interpolated, and a rectangle's isotropic weights have single precision.
      const tolerance =
        { "polygon translation": 3e-3, "rectangle isotropic": 1e-6 }[`${window.kind} ${correction}`] ?? 1e-9;
      valuesOf(source, "K", correction, r).forEach((value, k) =>
        expectRelative(value, plainK(source, correction, r[k]), tolerance),
      );
    }
  });

  test.each(["border", "none", ...wraps])("G, F and J, %s", (correction) => {
    const [r, lattice] = [
      [0.11, 0.27, 0.43],
      [31, 23],
    ];
    const [g, f, j] = ["G", "F", "J"].map((summary) => valuesOf(source, summary, correction, r, { lattice }));
    r.forEach((each, k) => {
      expect([g[k], f[k]]).toEqual([
        plainNearestShare(source, correction, each),
        plainNearestShare(source, correction, each, lattice),
      ]);
      expect(j[k]).toBe((1 - g[k]) / (1 - f[k]));
    });
  });
});

test("nearest neighbours are those of a full search, in crowds, voids, lines and duplicates", () => {
  const blob = fc.record({
    x: fc.nat(9),
    y: fc.nat(9),
    width: fc.constantFrom(0, 1e-9, 1e-3, 1),
    height: fc.constantFrom(0, 1e-3, 1),
    n: fc.integer({ min: 2, max: 600 }),
    seed: fc.nat(),
  });
  const agree = (blobs) => {
    const points = blobs.flatMap(({ x, y, width, height, n, seed }) =>
      pairsOf(simulate({ model: "binomial", n }, unit, { seed })).map(([u, v]) => [x + u * width, y + v * height]),
    );
    const expected = points.map((p) =>
      Math.sqrt(
        points.reduce(
          (best, q) => (q === p ? best : Math.min(best, (p[0] - q[0]) ** 2 + (p[1] - q[1]) ** 2)),
          Infinity,
        ),
      ),
    );
    expect([...nearestNeighbourDistances(pattern(points, rectangle(0, 0, 10, 10)))]).toEqual(expected);
  };
  fc.assert(fc.property(fc.array(blob, { minLength: 1, maxLength: 4 }), agree));
  agree([{ x: 0, y: 0, width: 10, height: 10, n: 3000, seed: 1 }]);
});

test("the pair correlation function of a Thomas process has its closed form", () => {
  const model = { model: "thomas", parentIntensity: 200, clusterSize: 5, sigma: 0.01 };
  const r = [0.01, 0.02, 0.06];
  const estimates = times(150, (seed) => {
    const drawn = simulate(model, unit, { seed });
    return valuesOf(drawn, "pcf", "translation", r, { bandwidth: 0.001 }).map(
      (value) => (value * drawn.n * (drawn.n - 1)) / 1e6,
    );
  });
  r.forEach((each, k) =>
    expectMean(
      estimates.map((values) => values[k]),
      1 + Math.exp(-(each ** 2) / 4e-4) / (4e-4 * Math.PI * 200),
    ),
  );
});

describe("cases that other tools have got wrong", () => {
  test("duplicates are each other's neighbours", () => {
    const distances = nearestNeighbourDistances(pattern(ring(0.2, 0.2, 0.2, 0.2, 0.7, 0.7), unit));
    expect(Array.from(distances, (each) => each.toFixed(5))).toEqual(["0.00000", "0.00000", "0.70711"]);
  });

  test.each([
    [ring(0.4, 0.5, 0.6, 0.5), 0.25, 1],
    [ring(0, 0, 0.1, 0.1), 0.15, 3],
    [ring(0.1, 0.1, 0, 0), 0.15, 3],
  ])("isotropic K of %j at %d is %d", (points, r, expected) => {
    expectAbsolute(valuesOf(pattern(points, unit), "K", "isotropic", [r])[0], expected, 1e-9);
  });

  test("all 4,899,930,000 ordered pairs of 70,000 points are counted", () => {
    const many = simulate({ model: "binomial", n: 70_000 }, unit, { seed: 1 });
    expect(Math.round(valuesOf(many, "K", "none", [1.5])[0] * 70_000 * 69_999)).toBe(4_899_930_000);
  });

  test.each([2999, 3001, 250_000])("%i points get the same estimator", (n) => {
    const { correction, value } = summaryFunction(simulate({ model: "binomial", n }, unit, { seed: 1 }), { r: [0.01] });
    expect(correction).toBe("isotropic");
    expectRelative(value[0], 0.01, 2 / Math.sqrt((n * n * Math.PI * 1e-4) / 2));
  });

  test.each([
    [1, UTM],
    [1e6, [0, 0]],
    [1e-6, [0, 0]],
  ])("ties at the radius survive scaling by %d and shifting by %j", (scale, shift) => {
    const pines = example("japanesepines");
    for (const summary of ["K", "G"]) {
      const counts = (source, factor) =>
        valuesOf(
          source,
          summary,
          "none",
          [0.01, 0.05, 0.1].map((r) => r * factor),
        );
      const divisor = summary === "K" ? scale * scale : 1;
      counts(moved(pines, scale, shift), scale).forEach((value, k) =>
        expectRelative(value / divisor, counts(pines, 1)[k], 1e-8),
      );
    }
  });

  test.each([
    ["K", "border"],
    ["J", "none"],
  ])("%s with correction %s is cut where it is undefined", (summary, correction) => {
    const { r, value, warnings } = summaryFunction(example("cells"), { summary, correction, r: [0.05, 0.49] });
    expect([r, value.map(Number.isFinite), warnings[0].code]).toEqual([[0.05], [true], "range-cut"]);
    expectError(() => valuesOf(example("cells"), summary, correction, [0.49]), "undefined-statistic", /no distance/);
  });
});

test.each([
  [unit, { summary: "G", correction: "isotropic" }, /cannot be "isotropic" for G/],
  [frame(), { correction: "periodic" }, /on a polygon/],
  [unit, { correction: "periodic", r: [0.6] }, /below 0.5/],
  [unit, { r: [0.2, 0.1] }, /must ascend/],
  [unit, { r: [-1] }, /"r.0" must be/],
])("bad options %# are refused", (window, options, message) => {
  expectError(() => summaryFunction(simulate({ model: "binomial", n: 9 }, window), options), "invalid-option", message);
});

test("the pair search misses and repeats nothing among hundreds of points, with ties and on the boundary", () => {
  const cases = fc.record({
    seed: fc.nat(),
    sides: fc.constantFrom([40, 40], [200, 6], [6, 200], [64, 16]),
    r: fc.constantFrom(1, 2, 2.5, 5, 10, 13, 39),
    isSnapped: fc.boolean(),
  });
  fc.assert(
    fc.property(cases, ({ seed, sides, r, isSnapped }) => {
      const window = rectangle(0, 0, ...sides);
      const drawn = pairsOf(simulate({ model: "binomial", n: 300 }, window, { seed }));
      const source = pattern(isSnapped ? drawn.map((point) => point.map(Math.round)) : drawn, window);
      for (const correction of 2 * r <= Math.min(...sides) ? ["none", "periodic", "border"] : ["none"]) {
        const expected = plainK(source, correction, r);
        if (Number.isFinite(expected)) expectRelative(valuesOf(source, "K", correction, [r])[0], expected, 1e-10);
      }
    }),
    { numRuns: 25 },
  );
});

test("isotropic K on a rectangle is the same whether its points are sparse, crowded or clustered", () => {
  // With a tiny dent it is a polygon, which takes the general weights, one point at a time.
  const box = rectangle(0, 0, 3, 1);
  const outline = polygon({
    type: "Polygon",
    coordinates: [
      [
        [0, 0],
        [3, 0],
        [3, 1],
        [0, 1],
        [1e-8, 0.5],
        [0, 0],
      ],
    ],
  });
  expect(outline.kind).toBe("polygon");
  const models = [
    { model: "binomial", n: 1500 },
    { model: "thomas", parentIntensity: 3, sigma: 0.01, meanCount: 1500 },
  ];
  for (const model of models) {
    const points = pairsOf(simulate(model, outline, { seed: 1 }));
    for (const rmax of [0.01, 0.1, 0.15, 0.5]) {
      const r = [0.3 * rmax, 0.7 * rmax, rmax];
      const [quick, general] = [box, outline].map((window) => valuesOf(pattern(points, window), "K", "isotropic", r));
      expectAllRelative(quick, general, 1e-6);
    }
  }
});

describe("any list of radii counts the pairs that a plain loop counts", () => {
  // Many of these pairs lie exactly at a radius.
  const source = pattern(
    pairsOf(simulate({ model: "binomial", n: 400 }, rectangle(0, 0, 100, 100), { seed: 2 })).map((point) =>
      point.map(Math.round),
    ),
    rectangle(0, 0, 100, 100),
  );

  test.each([
    ["whole numbers from 0", times(30, (k) => k)],
    ["few neighbours", [1, 2, 5, 9]],
    ["spaced by logarithms", times(25, (k) => 40 / 2 ** (24 - k))],
    ["crowded at the end", [1e-9, ...times(300, (k) => 25 - (299 - k) * 1e-3)]],
    ["a hair either side of a distance", [5 - 1e-9, 5, 5 + 1e-9, 13 - 1e-7, 13 + 1e-7]],
  ])("%s", (_, r) => {
    for (const correction of ["none", "isotropic"]) {
      const values = valuesOf(source, "K", correction, r);
      for (const k of new Set([0, 1, 2, r.length >> 1, r.length - 2, r.length - 1]))
        expectRelative(values[k], plainK(source, correction, r[k]), 1e-6);
    }
  });
});
