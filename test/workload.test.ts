import { expect, test } from "vitest";
import * as ppstat from "../src/index.js";
import { times } from "./support/checks.js";
import { uniformPoints } from "./support/draws.js";

const THOMAS = { model: "thomas", parentIntensity: 10, sigma: 0.05 };
const TYPES = { summary: "K", from: "A", to: "B" };

/** The refusal of work states its estimate, which comes from counts of operations and is the same on any machine. */
function refusalOf(name, n, options) {
  const { x, y, window } = uniformPoints(n, 1);
  const data = ppstat.pattern({ x, y, marks: { type: times(n, (i) => "AB"[i % 2]) } }, window);
  try {
    ppstat[name](...(name === "compareSpectra" ? [data, data] : [data]), { ...options, seed: 1, timeLimit: 1e-12 });
  } catch ({ code, message }) {
    expect(code, message).toBe("too-much-work");
    const [, remedy, limit] = /thread\. (.*), or allow it .* to (\S+)\.$/.exec(message);
    return { remedy, seconds: Number(limit.replaceAll(",", "")) / 1.1 };
  }
}

// The last column is how a simulation's cost grows when n goes from 200 to 800.
test.each([
  ["clarkEvansTest", {}, "with n"],
  ["clarkEvansTest", { nullModel: "trend" }, "with n"],
  ["clarkEvansTest", { nullModel: THOMAS }, "with n"],
  ["hopkinsTest", {}, "with n"],
  ["uniformityTest", {}, "with n"],
  ["uniformityTest", { squares: 0.5 }, "with n"],
  ["summaryTest", {}, "with n"],
  ["summaryTest", { ...TYPES, nullModel: "labels" }, "with n"],
  ["summaryTest", { ...TYPES, nullModel: "shift" }, "with n"],
  ["interEventTest", {}, "with n"],
  ["interEventTest", { distances: "nearest" }, "with n"],
  ["associationTest", {}, "with n"],
  ["colocationTest", {}, "with n"],
  ["covariateTest", { covariate: "x", method: "shifts" }, "hardly"],
  ["quadratTest", { nullModel: "trend" }, "with n"],
  ["monteCarloTest", { statistic: () => 1, nullModel: "labels" }, "with n"],
  ["monteCarloTest", { statistic: () => 1, nullModel: "shift" }, "with n"],
  ["diagnose", { varianceEstimator: "pairs" }, "with n"],
  ["relativeRisk", { cells: 8 }, "hardly"],
  ["quadratTest", { halfSamples: 20 }, "hardly"],
  ["zonalTest", {}, "hardly"],
  ["zonalTest", { zones: [4, 4], calibration: "permutation" }, "hardly"],
  ["compareSpectra", {}, "hardly"],
  ["stationarityTest", { bandwidth: 0.1 }, "hardly"],
])("the work of %s with %j grows with the simulations, and %s", (name, options, growth) => {
  const [base, longer, larger] = [
    [200, 1e4],
    [200, 4e4],
    [800, 1e4],
  ].map(([n, simulations]) => refusalOf(name, n, { ...options, simulations }));
  expect(base.remedy).toMatch(/^Lower .*simulations/);
  // One simulation of 200 points takes from under a microsecond to about a millisecond.
  expect(base.seconds / 1e4).toBeGreaterThan(1e-7);
  expect(base.seconds / 1e4).toBeLessThan(1e-2);
  // The estimates have two digits, and some work is done only once.
  expect(longer.seconds / base.seconds).toBeGreaterThan(3);
  expect(longer.seconds / base.seconds).toBeLessThan(4.4);
  const [least, most] = growth === "with n" ? [1.5, 17.6] : [0.99, 1.5];
  expect(larger.seconds / base.seconds).toBeGreaterThan(least);
  expect(larger.seconds / base.seconds).toBeLessThan(most);
});

test("the work of a two-stage test grows with the square of the simulations", () => {
  const [base, longer] = [999, 3999].map((simulations) =>
    refusalOf("clarkEvansTest", 200, { nullModel: { fit: "thomas" }, simulations }),
  );
  expect(base.remedy).toMatch(/square/);
  expect(Math.abs(longer.seconds / base.seconds - 16)).toBeLessThan(2);
});

test("a clump's pairs are counted for every labelling, and once for shifts", () => {
  const { x, y, window } = uniformPoints(2000, 1);
  const [across, up] = [x, y].map((values) => values.map((value) => 0.5 + value / 1000));
  const clump = ppstat.pattern({ x: across, y: up, marks: { type: times(2000, (i) => "AB"[i % 2]) } }, window);
  const options = { ...TYPES, rmax: 0.002, simulations: 499, seed: 1, timeLimit: 0.9 };
  // Two million pairs, at 6 + 499 nanoseconds each.
  expect(() => ppstat.summaryTest(clump, { ...options, nullModel: "labels" })).toThrow(
    /about 1 seconds?.*very crowded/,
  );
  expect(ppstat.summaryTest(clump, { ...options, nullModel: "shift", simulations: 19 }).n).toBe(2000);
});

test("a fit is refused for its simulations, when one fit is affordable", () => {
  const fit = (simulations) => () => ppstat.fitModel(uniformPoints(200, 1), { simulations, timeLimit: 0.1, seed: 1 });
  expect(fit(0)().intervals).toEqual({});
  expect(fit(1000)).toThrow(/Lower simulations/);
});
