import { describe, expect, test } from "vitest";
import { box, pattern, polygon, prism, rectangle, simulate } from "../src/index.js";
import { closePairs, clusterK, distance, integrate, pairIntensity, placesOf, sumOver } from "./plain/space-models.js";
import { expectAbsolute, expectError, expectMean, expectRate, mean, sum, times } from "./support/checks.js";

const CUBE = box([0, 0, 0], [1, 1, 1]);
const BOX = box([-1, 10, 5], [1, 11.5, 6]);
const SLAB = box([0, 0, 2], [1, 1, 2.02]);
const square = (low, high) => [
  [low, low],
  [high, low],
  [high, high],
  [low, high],
];
const FRAME = prism(polygon({ type: "Polygon", coordinates: [square(0, 2), square(0.5, 1.5)] }), -1, 0);
const draw = (model, window, count = 300) => times(count, (seed) => simulate(model, window, { seed }));
const { exp } = Math;

const REGIONS = [
  () => 1,
  (_u, _v, w) => Number(w < 0.1),
  (u, _v, w) => Number(u > 0.5 && w > 0.75),
  (_u, v, w) => v * w,
];

function expectIntensity(patterns, intensityAt) {
  for (const region of REGIONS) {
    expectMean(
      patterns.map((each) => sumOver(each, region)),
      integrate(patterns[0].window, (...place) => region(...place) * intensityAt(...place)),
    );
  }
}

describe("clusters in space", () => {
  const models = [
    { model: "thomas", parentIntensity: 4, clusterSize: 5, sigma: 0.1 },
    { model: "matern-cluster", parentIntensity: 4, clusterSize: 5, radius: 0.25 },
  ];

  test.each(models)("$model has its theoretical K", (model) => {
    const patterns = draw(model, BOX, 600);
    for (const r of [0.1, 0.25, 0.6])
      expectMean(
        patterns.map((each) => pairIntensity(each, r) / 400),
        clusterK(model, r),
      );
  });

  test("a slab has the spread of counts that its cut clusters give", () => {
    const model = { model: "thomas", parentIntensity: 20, clusterSize: 50, sigma: 0.05 };
    // The chance that a point's sibling falls within a side, from the density of their offset along it.
    const within = (side) =>
      mean(times(500, (k) => 2 * side * (1 - (k + 0.5) / 500) * exp(-(((((k + 0.5) / 500) * side) / 0.1) ** 2)))) /
      (0.1 * Math.sqrt(Math.PI));
    const squares = draw(model, SLAB, 2000).map(({ n }) => (n - 20) ** 2);
    expectMean(squares, 20 * (1 + 50 * within(1) ** 2 * within(0.02)));
  });

  test.each(models)("$model is even up to the faces of a prism, and in a slab thinner than a cluster", (model) => {
    expectIntensity(draw(model, FRAME), () => 20);
    expectIntensity(draw({ ...model, clusterSize: undefined, meanCount: 10 }, SLAB), () => 500);
  });
});

describe("inhibition in space", () => {
  test.each([
    [{ model: "ssi", n: 500, radius: 0.1 }, CUBE],
    [{ model: "ssi", n: 500, radius: 0.1, periodic: false }, CUBE],
    [{ model: "ssi", n: 300, radius: 0.15 }, FRAME],
    [{ model: "ssi", n: 55, radius: 0.1 }, SLAB],
    [{ model: "ssi", n: 55, radius: 0.1, periodic: false }, SLAB],
    [{ model: "strauss", n: 300, radius: 0.1, gamma: 0 }, CUBE],
    [{ model: "strauss", n: 200, radius: 0.15, gamma: 0, periodic: false }, FRAME],
  ])("keeps its count and its core, and no more than that: %j", (model, window) => {
    const points = simulate(model, window, { seed: 1 });
    const places = placesOf(points);
    expect(pattern(places, window).n).toBe(model.n);
    expect(closePairs(places, model.radius, model.periodic === false ? undefined : window)).toBe(0);
    expect(closePairs(places, 1.05 * model.radius)).toBeGreaterThan(0);
  });

  test.each([
    { model: "ssi", n: 60, radius: 0.2 },
    { model: "strauss", n: 60, radius: 0.25, gamma: 0.3, sweeps: 10 },
  ])("$model does not crowd the faces of a prism", (model) => expectIntensity(draw(model, FRAME, 200), () => 20));

  // Given the others, a point has a density in proportion to γ to the number of its neighbours.
  test.each([true, false])("gives each Strauss point the right neighbours, with periodic %s", (periodic) => {
    const [radius, gamma] = [0.3, 0.4];
    const patterns = draw({ model: "strauss", n: 100, radius, gamma, periodic, sweeps: 20 }, BOX, 20);
    const pairs = patterns.map((points, seed) => {
      const places = placesOf(points);
      const isNear = (a, b) => distance(a, b, periodic ? BOX : undefined) <= radius;
      const probes = placesOf(simulate({ model: "binomial", n: 300 }, BOX, { seed: 1000 + seed }));
      const near = probes.map((probe) => places.map((place) => Number(isNear(probe, place))));
      const totals = near.map(sum);
      const expected = places.map((_, i) => {
        const counts = totals.map((total, k) => total - near[k][i]);
        return sum(counts.map((count) => count * gamma ** count)) / sum(counts.map((count) => gamma ** count));
      });
      return [2 * closePairs(places, radius, periodic ? BOX : undefined), sum(expected)];
    });
    expectMean(
      pairs.map(([found, expected]) => found - expected),
      0,
    );
  });

  test.each([
    [{ n: 800, radius: 0.1 }, CUBE, /cover 4\d.*% of the window, and 38.4%/],
    [{ n: 75, radius: 0.1 }, SLAB, /of the slab's face, and 54.7%/],
  ])("refuses more than random packing reaches (%#)", (parameters, window, message) => {
    expectError(() => simulate({ model: "ssi", ...parameters }, window), "invalid-model", message);
  });
});

describe("trends in space", () => {
  const bump = (t, centre, curvature) => exp(-curvature * (t - centre) ** 2);
  const TRENDS = [
    [{ type: "exponential", beta: -2, axis: "z" }, (_u, _v, w) => exp(-2 * w)],
    [{ type: "exponential", beta: 2 }, (u) => exp(2 * u)],
    [{ type: "gaussian", beta: 2, axis: "z", centre: 0.3 }, (_u, _v, w) => bump(w, 0.3, 8)],
    [{ type: "linear", beta: 5, axis: "z" }, (_u, _v, w) => 1 + 5 * w],
    [{ type: "quadratic", beta: 9, axis: "z" }, (_u, _v, w) => 1 + 9 * w * w],
    [{ type: "power", exponent: 1, axis: "z" }, (_u, _v, w) => w],
    [{ type: "two-gaussian", beta: 2, axis: "z" }, (_u, _v, w) => bump(w, 0.25, 32) + bump(w, 0.75, 32)],
    [{ type: "double-exponential", beta: 1, betaZ: -2 }, (u, v, w) => exp(u + v - 2 * w)],
    [{ type: "radial", beta: 1 }, (u, v) => bump(u, 0.5, 2) * bump(v, 0.5, 2)],
    [{ type: "radial", beta: 1, centreZ: 0 }, (u, v, w) => bump(u, 0.5, 2) * bump(v, 0.5, 2) * bump(w, 0, 2)],
    [
      { type: "truncated-normal", sd: 1, aspect: 2, aspectZ: 0.5, centreZ: 1 },
      (u, v, w) => bump(u, 0.5, 2) * bump(v, 0.5, 0.5) * bump(w, 1, 2),
    ],
    [{ type: "raster", values: [[1, 3]] }, (u) => (u < 0.5 ? 1 : 3)],
    [
      {
        type: "raster",
        values: [
          [0, 0],
          [1, 3],
        ],
        layers: 2,
      },
      (u, _v, w) => (w < 0.5 ? 0 : u < 0.5 ? 1 : 3),
    ],
  ];

  test.each(TRENDS)("%j gives points in proportion to its integral", (trend, f) => {
    const scale = 5000 / integrate(FRAME, f);
    const points = simulate({ model: "poisson", meanCount: 5000, trend }, FRAME, { seed: 2 });
    for (const region of REGIONS) {
      const moment = (power) => scale * integrate(FRAME, (...place) => region(...place) ** power * f(...place));
      expectAbsolute(sumOver(points, region), moment(1), 4 * Math.sqrt(moment(2)));
    }
  });

  test("a function gets its z, and is the intensity of a model with no size", () => {
    const trend = { type: "function", intensity: (x, _y, z) => 4000 * (z - 5) * (x > 0 ? z - 5 : 1) };
    const points = simulate({ model: "poisson", trend }, BOX, { seed: 1 });
    expectAbsolute(
      sumOver(points, (u) => Number(u < 0.5)),
      3000,
      4 * Math.sqrt(3000),
    );
    expectAbsolute(
      sumOver(points, (u) => Number(u > 0.5)),
      2000,
      4 * Math.sqrt(2000),
    );
  });

  test("the binomial model keeps its count, and clusters are thinned", () => {
    const trend = { type: "power", exponent: 1, axis: "z" };
    const { z } = simulate({ model: "binomial", n: 2000, trend }, CUBE, { seed: 1 });
    expect(z).toHaveLength(2000);
    expectMean([...z], 2 / 3);
    const clustered = draw({ model: "thomas", parentIntensity: 20, sigma: 0.05, meanCount: 40, trend }, CUBE, 200);
    expectIntensity(clustered, (_u, _v, w) => 80 * w);
  });

  test.each([
    [{ type: "linear", beta: 1, axis: "z" }, "axis"],
    [{ type: "radial", beta: 1, centreZ: 0 }, "centreZ"],
    [{ type: "double-exponential", beta: 1, betaZ: 1 }, "betaZ"],
    [{ type: "raster", values: [[1], [2]], layers: 2 }, "layers"],
  ])("%j is refused in the plane", (trend, key) => {
    const run = () => simulate({ model: "binomial", n: 9, trend }, rectangle(0, 0, 1, 1));
    expectError(run, "invalid-model", new RegExp(`trend.${key}.*the window is planar`));
  });

  test.each([
    [{ type: "raster", values: [[1], [2], [3]], layers: 2 }, /3 rows, which 2 layers/],
    [{ type: "raster", values: [[0], [0]], layers: 2 }, /is zero/],
    [{ type: "truncated-normal", sd: 1, aspectZ: 2 }, /Give centreZ/],
    [{ type: "function", intensity: (_x, _y, z) => 0.5 - z }, /at \(.*, .*, 0.5\d+\)/],
  ])("bad ones are refused (%#)", (trend, message) => {
    expectError(() => simulate({ model: "binomial", n: 9, trend }, CUBE), "invalid-model", message);
  });
});

describe("marks in space", () => {
  const ofType = (points, type) => placesOf(points).filter((_, i) => points.marks.type[i] === type);

  test("random types take their share", () => {
    const points = simulate({ model: "ssi", n: 2000, radius: 0.03, marks: "random", share: 0.3 }, CUBE, { seed: 1 });
    expectRate(
      [...points.marks.type].map((type) => type === "A"),
      0.3,
    );
  });

  test("independent types each keep their own core", () => {
    const points = simulate({ model: "ssi", n: 100, radius: 0.1, marks: "independent" }, CUBE, { seed: 1 });
    expect(["A", "B"].map((type) => closePairs(ofType(points, type), 0.1))).toEqual([0, 0]);
    expect(closePairs(placesOf(points), 0.1)).toBeGreaterThan(10);
  });

  test("crowding sizes follow the distance to the nearest neighbour, in mean spacings", () => {
    const points = simulate({ model: "binomial", n: 500, marks: "crowding", crowding: 1 }, BOX, { seed: 1 });
    const places = placesOf(points);
    const nearest = places.map((a) => Math.min(...places.filter((b) => b !== a).map((b) => distance(a, b))));
    expectMean(
      nearest.map((each, i) => Math.log((points.marks.size[i] * Math.cbrt(3 / 500)) / each)),
      0,
    );
  });

  test("linked types make one pattern of clusters twice the size", () => {
    const model = { model: "thomas", parentIntensity: 10, clusterSize: 3, sigma: 0.05, marks: "linked" };
    expectMean(
      draw(model, CUBE).map((each) => pairIntensity(each, 0.15) / 3600),
      clusterK(model, 0.15),
    );
  });
});

describe("a model of the plane", () => {
  test.each([
    { model: "matern-ii", radius: 0.01, meanCount: 9 },
    { model: "tissue" },
    { model: "patchwork", zones: [1, 1], models: [{ model: "binomial", n: 9 }] },
  ])("such as $model is refused in space", (model) => {
    expectError(
      () => simulate(model, CUBE),
      "invalid-model",
      /binomial, poisson, thomas, matern-cluster, strauss or ssi/,
    );
  });

  test("is Strauss with a second radius too", () => {
    const model = { model: "strauss", n: 9, radius: 0.1, gamma: 0.5, hardCore: 0.05 };
    expectError(() => simulate(model, CUBE), "invalid-model", /hardCore.*only for the plane/);
  });
});

test.each(["strauss", "ssi"])("%s draws the same points in any unit", (model) => {
  const drawnIn = (unit) => {
    const base = polygon({ type: "Polygon", coordinates: [square(0, 2 * unit), square(0.5 * unit, 1.5 * unit)] });
    const own = { model, n: 40, radius: 0.25 * unit, ...(model === "strauss" && { gamma: 0.2, sweeps: 5 }) };
    const { x, z } = simulate(own, prism(base, 0, unit), { seed: 1 });
    return [...x, ...z].map((value) => value / unit);
  };
  for (const unit of [0.125, 4]) expect(drawnIn(unit)).toEqual(drawnIn(1));
});
