// Searches that pass over most of a long outline, against plain ones that visit every edge.
import { describe, expect, test } from "vitest";
import * as ppstat from "../src/index.js";
import { joinStatistics, secondsForFirst } from "../src/inference/statistic.js";
import { circleShare, clearance, discArea, plainK } from "./plain/distances.js";
import { outlineCalls, randomIn } from "./released/v2/outlines.js";
import released from "./released/v2/outlines.json" with { type: "json" };
import { expectAbsolute, expectAllRelative, expectRelative, mean, sum, times } from "./support/checks.js";
import { example, moved, pairsOf, ring, shape, square, UTM } from "./support/data.js";

const { interEventTest, pattern, polygon, rectangle, simulate, summaryFunction } = ppstat;
const { cos, hypot, PI, sin } = Math;

const loop = (vertices, radiusAt, [x, y] = [0, 0]) =>
  times(vertices, (k) => (2 * PI * k) / vertices).map((a) => [x + radiusAt(a) * cos(a), y + radiusAt(a) * sin(a)]);
const coast = (a) => 10 + sum([3, 8, 21, 55, 144, 377].map((f) => (4 * sin(f * a + f)) / f ** 0.8));

/** The pixels of a diamond, as a traced mask has them. */
const stairs = (size) =>
  [0, 1, 2, 3].flatMap((quarter) =>
    times(2 * size, (k) => [size - (k >> 1), (k + 1) >> 1]).map(
      ([x, y]) =>
        [
          [x, y],
          [-y, x],
          [-x, -y],
          [y, -x],
        ][quarter],
    ),
  );

const scattered = (window, n) => pairsOf(simulate({ model: "binomial", n }, window, { seed: 1 }));
const withRandom = (window, more = []) => pattern([...scattered(window, 12), ...more], window);

const coastal = shape(loop(1700, coast));
const islands = polygon({
  type: "MultiPolygon",
  coordinates: [
    [loop(61, () => 5), ...times(12, (k) => loop(3 + k, () => 0.4, [3 * cos(k / 2), 3 * sin(k / 2)]))],
    ...times(9, (k) => [loop(7 + k, () => 1.1, [7 * cos(2.8 * k), 7 * sin(2.8 * k)])]),
  ],
});
const mask = shape(stairs(9), ring(1, 1, 1, 3, 2, 3, 2, 1));
const fineMask = shape(stairs(200));

const CASES = {
  "a coast, with points on its vertices": withRandom(
    coastal,
    [0, 700, 1699].map((k) => coastal.parts[0][0][k]),
  ),
  "a coast at a map's offset": moved(withRandom(coastal), 1000, UTM),
  "islands and lakes": withRandom(islands),
  "whole numbers in a mask": pattern(
    ring(0, 0, 0, 0, 1, 1, 2, 2, 9, 0, 5, 5, 5, 4, -3, 4, -4, -3, 0, 9, 8, 1, -6, 0, 3, 0),
    mask,
  ),
  "whole numbers in a fine mask": pattern(
    ring(0, 0, 200, 0, 100, 100, 99, 100, -30, 40, 0, -150, 120, 50, -7, -193),
    fineMask,
  ),
};

const valuesOf = (source, correction, r) => summaryFunction(source, { summary: "K", correction, r }).value;

describe.each(Object.entries(CASES))("%s", (_, source) => {
  const { window } = source;
  const points = pairsOf(source);
  const width = window.xmax - window.xmin;

  test.each([0.23, 0.61, 40])("isotropic K, out to %s of the width", (share) => {
    const r = [0.37 * share * width, share * width];
    // A circle that touches an edge has the root of the rounding for its error.
    expectAllRelative(
      valuesOf(source, "isotropic", r),
      r.map((each) => plainK(source, "isotropic", each)),
      1e-8,
    );
  });

  test("K between types has the same weights", () => {
    const typed = pattern({ x: source.x, y: source.y, marks: { type: points.map((_, i) => "AB"[i % 2]) } }, window);
    const [from, to] = [0, 1].map((type) => points.filter((_, i) => i % 2 === type));
    const weights = from.flatMap((p) =>
      to
        .map((q) => hypot(p[0] - q[0], p[1] - q[1]))
        .map((d) => (d > 0.61 * width ? 0 : d === 0 ? 1 : Math.min(100, 1 / circleShare(window, p, d)))),
    );
    const { value } = summaryFunction(typed, { summary: "K", from: "A", to: "B", r: [0.61 * width] });
    expectRelative(value[0], window.area * mean(weights), 1e-6);
  });

  test("the projection has the discs' areas", () => {
    const { standard, projected } = interEventTest(source, { simulations: 1 }).curves;
    standard.r.forEach((r, k) => {
      if (k % 3 > 0) return;
      const covered = mean(points.map((p) => discArea(window, p, r))) / window.area;
      const found = standard.expected[k] - (projected.observed[k] - standard.observed[k]) / 2;
      expectAbsolute(found, covered, (1e-6 * PI * r * r) / window.area);
    });
  });
});

// Single precision cannot tell which of two sides is nearer to these.
const nearDiagonal = times(12, (k) => [0.4 * 0.6 ** k, 0.4 * 0.6 ** k * (k % 2 ? 1 + 1e-9 : 1 - 1e-9)]);
const sides = [(t) => [t, 0], (t) => [1, t], (t) => [1 - t, 1], (t) => [0, 1 - t]];

test.each([
  ["a coast", pattern(scattered(coastal, 60), coastal)],
  ["islands and lakes", pattern(scattered(islands, 60), islands)],
  ["a square of many edges", pattern(nearDiagonal, shape(sides.flatMap((side) => times(7, (k) => side(k / 7)))))],
])("the border correction drops each point of %s at its own distance", (_, source) => {
  const { window } = source;
  const r = pairsOf(source)
    .map((p) => clearance(window, p))
    .sort((a, b) => a - b)
    .slice(0, -1)
    .flatMap((distance) => [distance * (1 - 1e-10), distance * (1 + 1e-10)]);
  const counted = pairsOf(source).map((p) => [
    clearance(window, p),
    Math.min(...pairsOf(source).map((q) => hypot(p[0] - q[0], p[1] - q[1]) || Infinity)),
  ]);
  const shares = r.map((each) =>
    mean(counted.filter(([clear]) => clear >= each).map(([, nearest]) => +(nearest <= each))),
  );
  expectAllRelative(summaryFunction(source, { summary: "G", correction: "border", r }).value, shares, 1e-12);
});

test("a circle with thousands of crossings has its weight", () => {
  // Spokes fill half of every circle round the hub.
  const spokes = 1500;
  const at = (radius, k) => [radius * cos((PI * k) / spokes), radius * sin((PI * k) / spokes)];
  const wheel = shape(
    times(spokes, (k) => [at(0.01, 2 * k), at(10, 2 * k), at(10, 2 * k + 1), at(0.01, 2 * k + 1)]).flat(),
  );
  for (const radius of [0.1, 9.9]) {
    const { x, y } = pattern([[0, 0], at(radius, 0.5)], wheel);
    const pair = pattern({ x, y, marks: { type: ["hub", "rim"] } }, wheel);
    const { value } = summaryFunction(pair, { summary: "K", from: "hub", to: "rim", r: [9.95] });
    expectRelative(value[0], 2 * wheel.area, 1e-6);
  }
});

test("a circle that only touches the window from outside has the greatest weight", () => {
  for (const vertices of [4, 30]) {
    const outline = loop(vertices, () => 4);
    const source = pattern([outline[1], outline[1 + vertices / 2]], shape(outline));
    expectRelative(valuesOf(source, "isotropic", [9])[0], 100 * source.window.area, 1e-12);
  }
});

test("centres with thousands of neighbours have the weights of the rectangle's own kernel", () => {
  const crowd = pairsOf(simulate({ model: "binomial", n: 4700 }, rectangle(0, 0, 0.3, 0.3), { seed: 1 }));
  const corner = shape([...times(9, (k) => [k / 8, 0]), ...ring(1, 0.9, 0.9, 1, 0, 1, 0, 0.5, 0, 0.2)]);
  const r = [0.01, 0.1, 0.45];
  const inSquare = valuesOf(pattern(crowd, shape(square(0, 1))), "isotropic", r);
  expectAllRelative(
    valuesOf(pattern(crowd, corner), "isotropic", r),
    inSquare.map((value) => value * corner.area),
    1e-6,
  );
});

describe("the estimate of work knows the outline", () => {
  function secondsFor(run, window, options = {}) {
    try {
      run(pattern(scattered(window, 500), window), { ...options, timeLimit: 1e-9 });
    } catch ({ message }) {
      return Number(/to (\S+)\.$/.exec(message)[1].replaceAll(",", ""));
    }
  }
  const [coarse, fine] = [200, 10_000].map((vertices) => shape(loop(vertices, (a) => 10 + sin(5 * a))));
  const frilled = shape(loop(400, (a) => 10 + sin(5 * a) + sin(100 * a)));

  test.each(["summaryTest", "interEventTest"])("of %s, by its vertices and its length", (name) => {
    const [few, many, long] = [coarse, fine, frilled].map((window) => secondsFor(ppstat[name], window));
    expect(many / few).toBeGreaterThan(1.5);
    expect(many / few).toBeLessThan(10);
    expect(long / few).toBeGreaterThan(1.5);
  });

  test("of the border correction, by its vertices", () => {
    const [few, many] = [coarse, fine].map((window) =>
      secondsFor(ppstat.summaryTest, window, { summary: "G", correction: "border" }),
    );
    expect(many / few).toBeGreaterThan(1.1);
  });

  test.each([
    ["summaryFunction", { summary: "K", intensity: "kernel", correction: "translation" }],
    ["interEventTest", { simulations: 1 }],
    ["summaryTest", { simulations: 1, correction: "translation" }],
    ["summaryFunction", { correction: "translation" }],
  ])("of %s with %j, by its tables", (name, options) => {
    expect(secondsFor(ppstat[name], fine, options) / secondsFor(ppstat[name], coarse, options)).toBeGreaterThan(25);
  });
});

test("joined statistics need the tables of all", () => {
  const part = (secondsToSetUp) => ({ key: "", width: 1, seconds: 1, secondsToSetUp });
  expect(secondsForFirst(joinStatistics([part(10), part(undefined), part(20)]))).toBe(33);
});

describe.each(Object.keys(released))("%s has the values of 0.2.0", (name) => {
  const source = example(name);
  test.each(Object.keys(outlineCalls))("%s", (title) => {
    const { pValue, values } = outlineCalls[title](ppstat, source, randomIn(ppstat, source));
    expect(pValue).toBe(released[name][title].pValue);
    expectAllRelative(values, released[name][title].values, 1e-9);
  });
});
