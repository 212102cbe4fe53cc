// The sweep's quick form: every planar combination once, and a tenth of those in space. `npm run validate -- sweep` measures their sizes.
import { describe, expect, test } from "vitest";
import { PpstatError } from "../src/index.js";
import { COMBINATIONS, combinationsOf } from "../validation/sweep/crossing.js";
import { faultOf } from "../validation/sweep/faults.js";
import { SWEPT_TESTS, type SweptTest } from "../validation/sweep/library.js";
import { namedNull } from "../validation/sweep/nulls.js";
import { isInSpace } from "../validation/sweep/regions.js";
import { refusalOf, REFUSALS } from "../validation/sweep/refusals.js";
import { tallyOf } from "../validation/sweep/tally.js";
import { chanceOfOutlier, isOutlier } from "../validation/sweep/verdict.js";

const SIMULATIONS = 4;

/** Each form and null meets at least 11 states in space, so this stride leaves it one or more, and takes them in turn. */
const STRIDE_IN_SPACE = 10;
const TRIED = COMBINATIONS.filter(({ state }) => !isInSpace(state.region)).concat(
  COMBINATIONS.filter(({ state }) => isInSpace(state.region)).filter((_, k) => k % STRIDE_IN_SPACE === 0),
);

describe("every combination gives a p-value that its options repeat, or is refused by design", () => {
  test.each([...new Set(COMBINATIONS.map(({ form }) => form.name))])("%s", (name) => {
    const own = TRIED.filter(({ form }) => form.name === name);
    const faults = own.flatMap((combination) => {
      const fault = faultOf(combination, SIMULATIONS);
      return fault ? [`${combination.name}: ${fault}`] : [];
    });
    expect(faults).toEqual([]);
    expect(own.some((combination) => !refusalOf(combination))).toBe(true);
  });
});

describe("the sweep itself", () => {
  /** The first combination of a test that has no forms of its own. */
  const ofNewTest = (run: SweptTest["run"]) =>
    combinationsOf({ name: "new", takes: "pattern", optionNames: [], listedNulls: undefined, run })[0];
  const throwing = (error: Error) => (): never => {
    throw error;
  };

  test("meets every test, and uses every rule of refusal", () => {
    expect(new Set(COMBINATIONS.map(({ form }) => form.test))).toEqual(new Set(SWEPT_TESTS));
    expect(new Set(COMBINATIONS.map(refusalOf))).toEqual(new Set([undefined, ...REFUSALS]));
  });

  test("fails on a named null with no generator", () => {
    expect(() => namedNull("new")).toThrow(/no generator/);
  });

  test.each<[string, SweptTest["run"], RegExp]>([
    ["a trap", throwing(new WebAssembly.RuntimeError("unreachable")), /^uncoded RuntimeError/],
    ["defaults that cannot run", throwing(new PpstatError("invalid-option", "It is missing.")), /^invalid-option/],
    ["a p-value of NaN", (_, options) => ({ pValue: NaN, options }), /NaN/],
    ["a forgotten seed", (_, { seed }) => ({ pValue: seed ? 0.5 : 1, options: {} }), /options change pValue/],
    [
      "options that JSON changes",
      (_, { most = Infinity }) => ({ pValue: most ? 0.5 : 1, options: { most } }),
      /as JSON, change pValue/,
    ],
  ])("finds %s in a new test", (_, run, fault) => {
    expect(faultOf(ofNewTest(run), SIMULATIONS)).toMatch(fault);
  });

  test.each([
    [1, false],
    [0.5, true],
    [5, true],
  ])("holds a new test to its size: are p-values of %s times the right ones an outlier? %s", (factor, expected) => {
    const combination = ofNewTest((_, options) => ({
      pValue: Math.min(1, (factor * Number(options.seed)) / 2 ** 31),
      options,
    }));
    expect(isOutlier(combination, tallyOf(combination, { firstReplicate: 0, patterns: 400 }))).toBe(expected);
  });

  test("knows how often chance gives an outlier", () => {
    // Of 4 patterns at the 10% level, 3 or 4 rejections are beyond 3.5 standard errors.
    expect(chanceOfOutlier(COMBINATIONS[0], 4)).toBeCloseTo(4 * 0.1 ** 3 * 0.9 + 0.1 ** 4, 12);
  });
});
