import { describe, expect, test } from "vitest";
import { underDefaults } from "../src/core/standing-defaults.js";
import { diagnose, disc, pattern, polygon, rectangle, simulate } from "../src/index.js";
import { fewerPointsFor } from "../src/methods/diagnosis/fewer-points.js";
import { scalingOfL, withStandIn } from "../src/methods/diagnosis/stand-in.js";
import { measurePattern } from "../src/inference/statistic.js";
import { report } from "../src/plot.js";
import { defaultsOfCalls } from "../src/study/planning/old-defaults.js";
import { expectAbsolute, expectError, expectRelative, mean, times } from "./support/checks.js";

const unit = rectangle(0, 0, 1, 1);

describe("a diagnosis of very many points", () => {
  const n = 200_000;
  const points = simulate({ model: "binomial", n }, unit, { seed: 1 });
  const result = diagnose(points, { seed: 1, timeLimit: 110 });
  const { parts, simulationsUsed } = result.randomness;

  test("says that randomness was simulated with fewer", () => {
    expect(result).toMatchObject({ simulatedPoints: 65_000, options: { rescale: true } });
    expect([result.randomness, ...parts].map(({ simulatedPoints }) => simulatedPoints)).toEqual(times(6, () => 65_000));
    expect(result.interaction).not.toHaveProperty("simulatedPoints");
    expect(result.warnings).toContainEqual({ code: "large-pattern", message: expect.stringMatching(/65,000 points/) });
    expect(report(result)).toMatch(/patterns of 65,000 points, whose values were rescaled/);
  });

  test("its simulations have the means and spreads that theory gives for all the points", () => {
    const [{ curve }, { curve: near }, index, wraparound, centred] = parts;
    const errors = 4 / Math.sqrt(simulationsUsed);
    // Ripley (1979): L has this deviation at every short distance.
    const deviation = 1 / (n * Math.sqrt(2 * Math.PI));
    for (const { r, expected } of [curve, near])
      r.forEach((distance, k) => expectAbsolute(expected[k], distance, (errors + 0.1) * deviation));
    const { lower, upper, coverage } = curve.pointwise;
    expect(coverage).toBeGreaterThan(0.9);
    expectRelative(mean(Array.from(upper, (most, k) => most - lower[k])), 4.2 * deviation, 0.2);
    // Donnelly (1978).
    expectAbsolute(index.expected, 1 + (2 * 0.0514 * 4) / Math.sqrt(n), (errors * 0.53) / Math.sqrt(n));
    // Hickernell (1998).
    expectAbsolute(n * wraparound.expected, (3 / 2) ** 2 - (4 / 3) ** 2, errors * 0.2);
    expectAbsolute(n * centred.expected, (5 / 4) ** 2 - (13 / 12) ** 2, errors * 0.25);
  });

  test("simulations that are given have all the points", () => {
    const given = diagnose(points, { seed: 1, simulations: 1 });
    expect(given).not.toHaveProperty("simulatedPoints");
    expect(given.randomness.parts.slice(2).map(({ statistic }) => statistic)).toEqual(
      parts.slice(2).map(({ statistic }) => statistic),
    );
  });

  const roundedTo = (step) => {
    const round = (values) => values.map((value) => step * Math.round(value / step));
    return pattern({ x: round(points.x), y: round(points.y) }, unit, { duplicates: "keep" });
  };

  test("so have those of coarsely rounded points, and the time limit knows it", () => {
    expectError(() => diagnose(roundedTo(2e-5), { timeLimit: 110 }), "too-much-work", /Lower simulations/);
  });

  test("fine rounding moves the mean of L as it moves the data's", () => {
    const fine = diagnose(roundedTo(1e-5), { seed: 1, simulations: 1, rescale: true });
    expect(fine).toMatchObject({ simulatedPoints: 65_000 });
    const { r, observed, expected } = fine.randomness.parts[0].curve;
    const once = diagnose(points, { seed: 1, simulations: 1, rescale: true }).randomness.parts[0].curve;
    const ofData = Array.from(r, (_, k) => observed[k] - once.observed[k]);
    const ofNull = Array.from(r, (_, k) => expected[k] - once.expected[k]);
    const size = (moves) => Math.hypot(...moves.slice(0, 32));
    // What is left is the chance of which pairs cross a radius.
    expect(size(ofData.map((move, k) => move - ofNull[k]))).toBeLessThan(0.6 * size(ofData));
  });
});

test("only complete randomness is rescaled, and not for a plug-in of 0.2.0", () => {
  const points = simulate({ model: "binomial", n: 200_000 }, unit, { seed: 1 });
  const refusal = (nullModel, rescale) => {
    try {
      diagnose(points, { nullModel, rescale, timeLimit: 1e-9 });
    } catch ({ message }) {
      return /to (\S+)\.$/.exec(message)[1];
    }
  };
  const sloped = { model: "binomial", n: 200_000, trend: { type: "exponential", beta: 1 } };
  expect(refusal("random", true)).not.toBe(refusal("random", false));
  expect(refusal(sloped, true)).toBe(refusal(sloped, false));
  expect(refusal("random")).toBe(refusal("random", true));
  expect(underDefaults(defaultsOfCalls("0.2.0"), () => refusal("random"))).toBe(refusal("random", false));
});

describe("rounded points", () => {
  const zero = {
    key: "zero",
    width: 1,
    seconds: 0,
    create: (workspace) => workspace.kernels.createKnown(workspace.upload([0]), 1),
  };
  /** What is simulated for L at r, less its value for a stand-in whose own is 0; undefined if all the points are simulated. */
  function meanAt(r, n, notes, more = {}) {
    const recording = { repeats: 0, strayRepeats: 0, ...notes };
    const assessment = { nulls: [{ simulations: 1, ofPatterns: { draws: { isFromData: true, recording } } }] };
    const standIn = { statistic: zero, draws: { key: "few", n: n / 4 }, scaling: scalingOfL(r) };
    const rescaled = withStandIn(assessment, standIn, { window: unit, n, ...more });
    return rescaled && measurePattern(rescaled.nulls[0].ofPatterns.statistic, pattern([[0, 0]], unit))[0] + r / 2;
  }
  const steps = [1e-6, 1e-6];

  test("have the pairs of the sites in reach, and of their repeats", () => {
    // Eight sites lie within 1.5 steps, and each holds half a pair of a million points.
    expectRelative(meanAt(1.5e-6, 1e6, { steps }), Math.sqrt(8e-12 / Math.PI), 1e-9);
    expectRelative(meanAt(1.5e-6, 1e6, { steps, repeats: 3 }), Math.sqrt(14e-12 / Math.PI), 1e-9);
  });

  test("are all simulated if repeats are stray or jittered, or so many that the rounding shows", () => {
    expect(meanAt(1e-5, 1e6, { steps, repeats: 90, strayRepeats: 90 })).toBeUndefined();
    expect(meanAt(1e-5, 1e6, { steps }, { unjittered: {} })).toBeUndefined();
    expect(meanAt(1e-5, 1e7, { steps })).toBeGreaterThan(0);
    expect(meanAt(1e-5, 2e7, { steps })).toBeUndefined();
  });
});

describe("how many points stand for a million", () => {
  const outline = (...rings) =>
    polygon({ type: "MultiPolygon", coordinates: rings.map((ring) => [[...ring, ring[0]]]) });
  const box = (left, bottom, right, top) => [
    [left, bottom],
    [right, bottom],
    [right, top],
    [left, top],
  ];
  const stairs = times(2000, (k) => [Math.ceil(k / 2) / 1000, Math.floor(k / 2) / 1000]);

  test.each([
    ["a square", unit, 65_000],
    ["a disc", disc(0, 0, 1), 65_000],
    ["a strip, which needs more", rectangle(0, 0, 100, 1), 114_000],
    ["a narrow strip", rectangle(0, 0, 1000, 1), undefined],
    ["a square and a speck", outline(box(0, 0, 1, 1), box(1.1, 0, 1.11, 0.01)), undefined],
    ["a triangle with fine stairs", outline([...stairs, [1, 1], [0, 1]]), undefined],
    ["two strips, whose edges cut the discrepancy's grid", outline(box(0, 0, 1, 0.0996), box(0, 0.9, 1, 1)), undefined],
  ])("%s", (_, window, fewer) => expect(fewerPointsFor(window, 1e6)).toBe(fewer));

  test("none stand for a pattern that is not much larger", () => expect(fewerPointsFor(unit, 190_000)).toBeUndefined());
});
