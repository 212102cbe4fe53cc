import { describe, expect, test } from "vitest";
import {
  clarkEvansTest,
  diagnose,
  monteCarloTest,
  pattern,
  powerStudy,
  quadratTest,
  rectangle,
  simulate,
  summaryTest,
} from "../src/index.js";
import { expectError, expectMean, expectRate, times } from "./support/checks.js";
import { lShape, moved, pairsOf, UTM } from "./support/data.js";

const plot = rectangle(0, 0, 50, 50);
const uniform = (n, seed, window = plot) => pairsOf(simulate({ model: "binomial", n }, window, { seed }));
const recorded = (points, round, window = plot, options?) =>
  pattern(
    points.map((point) => point.map(round)),
    window,
    options,
  );
const quick = { simulations: 19, seed: 1 };
const codes = ({ warnings }) => warnings.map(({ code }) => code);

function nullPatterns(data, options?) {
  const seen = [];
  monteCarloTest(data, { statistic: (points) => seen.push(pairsOf(points)), simulations: 200, seed: 1, ...options });
  return seen.slice(1);
}
const multiplicities = (points) => {
  const counts = new Map();
  for (const point of points) counts.set(String(point), (counts.get(String(point)) ?? 0) + 1);
  return [...counts.values()].sort();
};

describe("the step is found", () => {
  const stepsOf = (data) => clarkEvansTest(data, quick).roundedTo?.map((step) => Number(step.toPrecision(3)));
  const whole = recorded(uniform(200, 1), Math.round);

  test.each([
    ["whole units", whole, [1, 1]],
    ["tenths", recorded(uniform(200, 1), (value) => Math.round(10 * value) / 10), [0.1, 0.1]],
    ["pixel centres", recorded(uniform(200, 1), (value) => Math.floor(value) + 0.5), [1, 1]],
    ["feet at UTM offsets", moved(whole, 0.3048, UTM), [0.305, 0.305]],
    [
      "pixels saved to two decimals",
      recorded(uniform(200, 1), (value) => Number((0.4965 * Math.floor(value / 0.4965)).toFixed(2))),
      [0.496, 0.496],
    ],
    ["oblong pixels", recorded(uniform(200, 1), (value, axis) => (axis + 1) * Math.floor(value / (axis + 1))), [1, 2]],
    [
      "a strip two sites wide",
      recorded(uniform(100, 1, rectangle(0, 0, 500, 1)), Math.round, rectangle(0, 0, 500, 1)),
      [1, 1],
    ],
    ["nothing in exact coordinates", pattern(uniform(200, 1), plot), undefined],
    ["nothing too fine to matter", recorded(uniform(200, 1), (value) => Number(value.toFixed(4))), undefined],
  ])("%s", (_, data, steps) => {
    const found = stepsOf(data);
    if (!steps) expect(found).toBeUndefined();
    else steps.forEach((step, axis) => expect(found[axis]).toBeCloseTo(step, 2));
  });

  test("never in small exact patterns", () => {
    for (let seed = 0; seed < 300; seed++)
      expect(stepsOf(pattern(uniform(3 + (seed % 12), seed), plot))).toBeUndefined();
  });

  test("or given, and then checked", () => {
    expect(clarkEvansTest(whole, { ...quick, resolution: 0.5 }).roundedTo).toEqual([0.5, 0.5]);
    expect(clarkEvansTest(whole, { ...quick, resolution: 0 }).roundedTo).toBeUndefined();
    expectError(() => clarkEvansTest(whole, { resolution: 0.7 }), "invalid-option", /x coordinates.*0\.7/);
    const study = {
      version: 1,
      models: [{ model: "binomial", n: 9 }],
      tests: [{ test: "clark-evans", resolution: 1 }],
    };
    expect(() => powerStudy(study)).toThrow(/exact coordinates/);
  });
});

describe("simulations", () => {
  test.each(["keep", "drop"])("lie on the data's grid and repeat as they do (%s)", (duplicates) => {
    const data = recorded(uniform(200, 2), Math.floor, plot, { duplicates });
    const drawn = nullPatterns(data);
    for (const points of drawn) {
      expect(points.flat().every(Number.isInteger)).toBe(true);
      expect(multiplicities(points)).toEqual(multiplicities(pairsOf(data)));
    }
    // Rounding down never reaches the upper edge.
    expect(Math.max(...drawn.map((points) => Math.max(...points.flat())))).toBe(49);
    expectMean(
      drawn.flatMap((points) => points.map(([x]) => x).filter((x) => x > 0)),
      25,
      5,
    );
  });

  test("of a model are rounded too", () => {
    const nullModel = { model: "thomas", parentIntensity: 0.01, sigma: 2 };
    expect(
      nullPatterns(recorded(uniform(200, 2), Math.round), { nullModel })
        .flat(2)
        .every(Number.isInteger),
    ).toBe(true);
  });
});

describe.each([
  ["kept, in a square", "keep", Math.round, plot],
  ["dropped, rounded up", "drop", Math.ceil, plot],
  ["jittered", "jitter", Math.floor, plot],
  ["kept, in a polygon", "keep", Math.round, lShape(25)],
])("with repeats %s", (_, duplicates, round, window) => {
  const patterns = times(200, (seed) => recorded(uniform(300, seed, window), round, window, { duplicates }));
  const rejections = (run, options?) =>
    patterns.map((data, seed) => run(data, { simulations: 19, level: 0.1, seed, ...options }).reject);

  test("the tests hold their level, which they do not with exact simulations", () => {
    expectRate(rejections(summaryTest, { rmax: 3, steps: 16 }), 0.1, 3.5);
    expectRate(rejections(clarkEvansTest), 0.1, 3.5);
    expectRate(rejections(quadratTest, { grid: [15, 15] }), 0.1, 3.5);
    expect(rejections(summaryTest, { rmax: 3, steps: 16, resolution: 0 }).filter(Boolean).length).toBeGreaterThan(150);
  });
});

test("rounded clusters are still found", () => {
  const clusters = pairsOf(
    simulate({ model: "thomas", parentIntensity: 0.01, sigma: 2, meanCount: 200 }, plot, { seed: 1 }),
  );
  expect(summaryTest(recorded(clusters, Math.round), { simulations: 99, seed: 1 }).conclusion).toMatch(/are clustered/);
});

describe("a real lattice brings a warning", () => {
  const spots = times(400, (k) => [3 + 2 * (k % 20) + (Math.floor(k / 20) % 2), 5 + Math.sqrt(3) * Math.floor(k / 20)]);
  const someOf = (points) => points.filter((_, k) => uniform(400, 3)[k][0] < 20);
  const turned = spots.map(([x, y]) => [0.8 * x + 0.6 * y, 0.8 * y - 0.6 * x]);
  const trees = times(625, (k) => [1 + 2 * (k % 25), 1 + 2 * Math.floor(k / 25)]);

  test.each([
    ["hexagonal", pattern(someOf(spots), plot)],
    ["hexagonal and turned", pattern(someOf(turned))],
    [
      "in rows",
      pattern(
        uniform(200, 1).map(([x, y]) => [x, 5 * Math.round(y / 5)]),
        plot,
      ),
    ],
    ["square and partly filled", pattern(someOf(trees.slice(0, 400)), plot)],
  ])("%s", (_, data) => expect(codes(clarkEvansTest(data, quick))).toContain("lattice"));

  test("and a full one is called regular", () => {
    const result = clarkEvansTest(pattern(trees, plot), { simulations: 99, seed: 1 });
    expect([codes(result), result.conclusion]).toEqual([["lattice"], expect.stringMatching(/are regular/)]);
  });

  test("which a dense hard core does not", () => {
    expect(
      codes(clarkEvansTest(simulate({ model: "ssi", n: 400, radius: 2 }, plot, { seed: 1 }), { seed: 1 })),
    ).toEqual([]);
  });
});

describe("repeated locations in a diagnosis", () => {
  const withRepeats = (count, seed) =>
    pattern([...uniform(100 - count, seed), ...uniform(100 - count, seed).slice(0, count)], plot);

  test("a few do not decide it, and it says so", () => {
    const answers = times(30, (seed) => diagnose(withRepeats(5, seed), { simulations: 19, seed: 1 }).randomness);
    expect(answers.filter(({ reject }) => reject).length).toBeLessThanOrEqual(30 * (0.05 + 3 * Math.sqrt(0.0475 / 30)));
    expect(answers[0].verdict).toMatch(/5 repeated locations had no part/);
  });

  test("many count as clustering, and it says so", () => {
    expect(diagnose(withRepeats(30, 1), { simulations: 99, seed: 1 }).randomness.verdict).toMatch(
      /clustered.*30 repeated.*"drop"/,
    );
  });
});
