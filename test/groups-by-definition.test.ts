import { expect, test } from "vitest";
import { groupTest, simulate } from "../src/index.js";
import { expectAbsolute, expectAllRelative, expectRelative, mean, sum, times, variance } from "./support/checks.js";
import { uniformPoints, unitSquare } from "./support/draws.js";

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
