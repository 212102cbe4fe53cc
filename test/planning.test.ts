import { describe, expect, test } from "vitest";
import { demandOf } from "../src/engine/assessment.js";
import { ONE_PATTERN, TWO_PATTERNS } from "../src/engine/domains.js";
import { SAMPLES } from "../src/engine/samples.js";
import { planPart } from "../src/engine/patterns/definition.js";
import {
  clarkEvansTest,
  compareSpectra,
  diagnose,
  groupTest,
  monteCarloTest,
  pattern,
  powerStudy,
  summaryTest,
} from "../src/index.js";
import { expectError, expectRelative } from "./support/checks.js";
import { pairsOf } from "./support/data.js";
import { uniformPoints, unitSquare } from "./support/draws.js";

describe("each kind of data", () => {
  test("says what to ask for, and changes every pattern in it and nothing else", () => {
    const twice = (each) => 2 * each;
    expect([ONE_PATTERN, TWO_PATTERNS, SAMPLES].map(({ takes }) => takes)).toEqual(["pattern", "pair", "samples"]);
    expect(ONE_PATTERN.withPatterns(1, twice)).toBe(2);
    expect(TWO_PATTERNS.withPatterns([1, 3], twice)).toEqual([2, 6]);
    expect(SAMPLES.withPatterns([{ pattern: 1, group: "a" }], twice)).toEqual([{ pattern: 2, group: "a" }]);
  });

  test("is checked before the options are", () => {
    const points = uniformPoints(20, 1);
    expectError(() => compareSpectra(points, undefined, { level: 2 }), "invalid-points", /pattern/);
    expectError(() => groupTest(points, { level: 2 }), "invalid-points", /Give a list/);
    for (const [labels, message] of [
      [{ group: "" }, /Sample "1" has the group ""/],
      [{ group: true }, /has the group true/],
      [{ group: 0, subject: NaN, name: "a" }, /Sample "a" has the subject NaN/],
    ])
      expectError(() => groupTest([{ pattern: points, ...labels }], { level: 2 }), "invalid-points", message);
  });
});

test("a test demands all its simulations, unless it may stop early", () => {
  const nulls = [{ simulations: 9 }];
  expect(demandOf({ nulls }, [])).toEqual([{ now: 9, likely: 9 }]);
  const demand = (_, forecasts) => [{ now: 1, likely: forecasts ? 5 : 1 }];
  expect([demandOf({ nulls, demand }, []), demandOf({ nulls, demand }, [], true)]).toEqual([
    [{ now: 1, likely: 1 }],
    [{ now: 1, likely: 5 }],
  ]);
});

test("a test that must see the data cannot be part of another", () => {
  expect(() => planPart({ name: "marked", planOn: () => ({ prepare() {} }) })).toThrow(/marked test must see the data/);
});

test("a refusal names the option at fault", () => {
  const study = (resolution) => () =>
    powerStudy({
      ...{ version: 1, seed: 1, replicates: 1, simulations: 3 },
      models: [{ model: "binomial", n: 9 }],
      tests: [{ test: "clark-evans", resolution }],
    }).rows;
  expect(study(0.1)).toThrow(/resolution" cannot be a step here/);
  expect(study(0)()[0].rejections).toBe(0);
  const against = (nullModel) => () => clarkEvansTest(uniformPoints(9, 1), { nullModel });
  expectError(against("labels"), "invalid-option", /^Option "nullModel" cannot/);
});

test("the estimate of work counts the data's own pairs, when the null's patterns are far smaller", () => {
  const secondsFor = (n) => {
    const nullModel = { model: "binomial", n: 20 };
    try {
      summaryTest(uniformPoints(n, 1), { nullModel, simulations: 1, timeLimit: 1e-12 });
    } catch ({ message }) {
      return Number(/to (\S+)\.$/.exec(message)[1]);
    }
  };
  // The estimates have two digits.
  expectRelative(secondsFor(2000) / secondsFor(1000), 4, 0.1);
  expectRelative(secondsFor(10), secondsFor(20), 0);
});

test("only a diagnosis takes a few repeated locations for slips", () => {
  const points = pairsOf(uniformPoints(40, 1));
  const data = pattern([...points, ...points.slice(0, 2)], unitSquare());
  const options = { simulations: 3, seed: 1 };
  const { randomness } = diagnose(data, { ...options, varianceEstimator: "pairs", zonalCalibration: "permutation" });
  expect(randomness.verdict).toMatch(/2 repeated locations had no part/);
  const part = randomness.parts.find(({ test }) => test === "clark-evans");
  expect(part.expected).toBeLessThan(clarkEvansTest(data, options).expected);
});

test("a one-sided curve departs from its envelope on that side only", () => {
  const data = uniformPoints(9, 1);
  const statistic = ({ x }) => (x[0] === data.x[0] ? [2, -1] : [x[0], x[1]]);
  const sidesFor = (alternative) =>
    monteCarloTest(data, { statistic, alternative, simulations: 39, seed: 1 }).departures.map(({ side }) => side);
  expect(["two-sided", "greater", "less"].map(sidesFor)).toEqual([["above", "below"], ["above"], ["below"]]);
});
