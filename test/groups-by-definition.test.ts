// Hahn's test, and what every comparison of groups says of its samples.
import { describe, expect, test } from "vitest";
import { groupTest as anyGroupTest, pattern, simulate } from "../src/index.js";
import {
  expectAbsolute,
  expectAllRelative,
  expectError,
  expectRelative,
  mean,
  sum,
  times,
  variance,
} from "./support/checks.js";
import { pairsOf } from "./support/data.js";
import { uniformPoints, unitSquare } from "./support/draws.js";

const groupTest = (samples, options = {}) => anyGroupTest(samples, { method: "hahn", ...options });

/** Welch's t² at each distance. */
const squaredT = (first, second) =>
  first[0].map((_, k) => {
    const [a, b] = [first, second].map((curves) => curves.map((curve) => curve[k]));
    return (mean(a) - mean(b)) ** 2 / (variance(a) / a.length + variance(b) / b.length);
  });

test("a subject's curve is the mean of its samples', weighted by their points", () => {
  const samples = times(12, (k) => ({
    pattern: uniformPoints(k % 2 ? 20 : 90 + k, k),
    group: k < 6 ? "a" : "b",
    subject: k >> 1,
  }));
  const result = groupTest(samples, { summary: "K", rmax: 0.2, steps: 4, simulations: 19, seed: 1 });
  const subjects = times(6, (subject) => {
    const [a, b] = result.samples.slice(2 * subject);
    return a.value.map((value, k) => (a.n * value + b.n * b.value[k]) / (a.n + b.n));
  });
  const groups = [subjects.slice(0, 3), subjects.slice(3)];
  groups.forEach((curves, g) => {
    const columns = times(4, (k) => curves.map((curve) => curve[k]));
    expectAllRelative(result.groups[g].mean, columns.map(mean), 1e-12);
    // Student's 97.5% point on 2 degrees of freedom is √(2 / (0.05 × 1.95) − 2).
    const margins = columns.map((values) => Math.sqrt(2 / (0.05 * 1.95) - 2) * Math.sqrt(variance(values) / 3));
    expectAllRelative(
      result.groups[g].upper.map((upper, k) => upper - result.groups[g].mean[k]),
      margins,
      1e-3,
    );
  });
  expectRelative(result.statistic, 0.05 * sum(squaredT(...groups)), 1e-9);
});

test("the p-value and the differences are those of all 126 ways to split ten subjects", () => {
  const samples = times(10, (seed) => ({
    pattern: simulate(
      { model: "thomas", parentIntensity: 30, sigma: seed < 5 ? 0.02 : 0.04, meanCount: 70 },
      unitSquare(),
      { seed },
    ),
    group: seed < 5 ? "tight" : "loose",
  }));
  const [simulations, level] = [4999, 0.1];
  const result = groupTest(samples, { summary: "K", r: times(40, (k) => 0.03 + k / 400), simulations, level, seed: 1 });
  const curves = result.samples.map(({ value }) => value);
  const splits = times(512, (bits) => curves.filter((_, k) => (bits >> k) & 1))
    .filter(({ length }) => length === 5)
    .map((first) =>
      squaredT(
        first,
        curves.filter((curve) => !first.includes(curve)),
      ),
    );
  const [observed] = splits;
  const shareAtLeast = (value, measure) => mean(splits.map((split) => Number(measure(split) >= value)));
  const error = (share) => 4 * Math.sqrt((share * (1 - share)) / simulations);
  const exact = shareAtLeast(sum(observed), sum);
  expectAbsolute(result.pValue, exact, error(exact));

  const adjusted = observed.map((value) => shareAtLeast(value, (split) => Math.max(...split)));
  const isMarked = (r) => result.differences.some(({ from, to }) => from <= r && r <= to);
  const marksBetween = (low, high) => result.r.filter((_, k) => adjusted[k] > low && adjusted[k] <= high).map(isMarked);
  // Some distances lie close to the level on each side, so half or twice the level would show.
  const [below, above] = [level - error(level), level + error(level)];
  for (const [low, high, expected] of [
    [0, level / 2, true],
    [level / 2 + error(level / 2), below, true],
    [above, 2 * level - error(2 * level), false],
    [2 * level, 1, false],
  ])
    expect(new Set(marksBetween(low, high)), `adjusted p from ${low} to ${high}`).toEqual(new Set([expected]));
});

describe("groups of random samples", () => {
  const QUICK = { steps: 2, simulations: 19, seed: 1 };
  const samplesOf = (sizes, change = (sample, _) => sample) =>
    sizes
      .flatMap((size, group) => times(size, () => group))
      .map((group, k) => change({ pattern: uniformPoints(20, k), group }, k));
  const messagesOf = (samples, code, options = {}) =>
    groupTest(samples, { ...QUICK, ...options }).warnings.flatMap((each) => (each.code === code ? each.message : []));

  test.each([
    [2, 12.706],
    [4, 3.182],
    [5, 2.776],
    [6, 2.571],
    [12, 2.201],
  ])("of %d subjects have a band of %d standard errors", (size, quantile) => {
    const { groups, samples } = groupTest(samplesOf([size, 2]), QUICK);
    const values = samples.slice(0, size).map(({ value }) => value[1]);
    expectRelative(groups[0].mean[1] - groups[0].lower[1], quantile * Math.sqrt(variance(values) / size), 1.5e-3);
  });

  test.each([
    [[2, 2], 3],
    [[2, 3], 10],
    [[2, 2, 2], 15],
    [[3, 3], 10],
  ])("of sizes %j can be dealt in only %d ways, and a warning says so", (sizes, ways) => {
    expect(messagesOf(samplesOf(sizes), "small-sample")).toEqual([expect.stringContaining(`only ${ways} different`)]);
    expect(messagesOf(samplesOf(sizes), "small-sample", { level: 1.02 / ways })).toEqual([]);
  });

  test("a warning about all samples is given once, about a few by name, and about many as a count", () => {
    const warnedOf = (count, distinct) => {
      const repeating = (sample, k) => {
        const points = pairsOf(sample.pattern);
        const repeats = k < count ? points.slice(0, distinct ? k + 1 : 1) : [];
        return { ...sample, name: `s${k}`, pattern: pattern([...points, ...repeats], unitSquare()) };
      };
      return messagesOf(samplesOf([4, 4], repeating), "duplicate-points");
    };
    expect(warnedOf(8, false)).toEqual([expect.stringMatching(/^1 /)]);
    expect(warnedOf(5, true).map((message) => message.slice(0, 7))).toEqual(times(5, (k) => `"s${k}": ${k + 1}`));
    expect(warnedOf(6, false)).toEqual([expect.stringMatching(/^"s0": 1 .* 5 more such/)]);
  });

  test("small samples are left out, and up to eight are named", () => {
    const withSmall = (count) =>
      samplesOf([count + 2, 2], (sample, k) => ({ ...sample, pattern: uniformPoints(k < count ? 9 : 10, k) }));
    expect(messagesOf(withSmall(1), "skipped-samples")[0]).toMatch(/^1 sample has .* was left out: "1"\.$/);
    expect(messagesOf(withSmall(8), "skipped-samples")[0]).toMatch(/were left out: "1", .* and "8"\.$/);
    expect(messagesOf(withSmall(9), "skipped-samples")[0]).toMatch(/"8" and others\.$/);
    const { n, samples } = groupTest(withSmall(1), QUICK);
    expect([n, samples[0].value]).toEqual([40, null]);
  });

  test("a sample with one point of the type is left out too, unless all are such", () => {
    const withLone = (count) =>
      samplesOf([3, 2], ({ pattern: { x, y, window }, group }, k) => {
        const type = times(20, (i) => (i < (k < count ? 1 : 12) ? "A" : "B"));
        return { group, pattern: pattern({ x, y, marks: { type } }, window) };
      });
    const { samples, warnings } = groupTest(withLone(1), { ...QUICK, from: "A", to: "A" });
    expect(samples.map(({ value }) => value === null)).toEqual([true, false, false, false, false]);
    expect(warnings.map(({ code }) => code)).toEqual(["skipped-samples", "small-sample"]);
    expectError(() => groupTest(withLone(5), { from: "A", to: "A" }), "too-few-points", /function of "A"/);
  });

  test("the distances end where the border correction leaves some sample no point", () => {
    const { r, warnings } = groupTest(samplesOf([2, 2]), {
      correction: "border",
      r: [0.05, 0.1, 0.5],
      simulations: 19,
    });
    expect(r).toEqual([0.05, 0.1]);
    expect(warnings.find(({ code }) => code === "range-cut").message).toMatch(/0\.5/);
    expectError(
      () => groupTest(samplesOf([2, 2]), { correction: "border", r: [0.5] }),
      "undefined-statistic",
      /border/,
    );
  });

  const inUnits = (sample, k) => ({
    ...sample,
    pattern: pattern(pairsOf(sample.pattern), unitSquare(), { unit: k ? "m" : "km" }),
  });
  test.each([
    ["no list", () => uniformPoints(20, 1), "invalid-points", /Give a list/],
    ["no samples", () => [], "too-few-points", /there are none/],
    ["no pattern", () => [null], "invalid-points", /pattern/],
    [
      "an empty group name",
      () => samplesOf([2, 2], (each) => ({ ...each, group: "" })),
      "invalid-points",
      /"1" has the group ""/,
    ],
    [
      "a subject of NaN",
      () => samplesOf([2, 2], (each) => ({ ...each, subject: NaN, name: "a" })),
      "invalid-points",
      /"a" has the subject NaN/,
    ],
    ["two units", () => samplesOf([2, 2], inUnits), "invalid-points", /"km" and "m"/],
  ])("are refused with %s", (_, samples, code, message) => {
    expectError(() => groupTest(samples(), QUICK), code, message);
  });

  test("cannot share an intensity that is given point by point", () => {
    expectError(
      () => groupTest(samplesOf([2, 2]), { intensity: times(20, () => 20) }),
      "invalid-option",
      /"intensity" must be/,
    );
  });
});
