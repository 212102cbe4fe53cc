import { describe, expect, test } from "vitest";
import { diagnose, powerStudy, rectangle, simulate, summaryTest } from "../src/index.js";
import { pValueOfMeasures, withCurves } from "../src/inference/curves.js";
import { NullTable } from "../src/inference/null-table.js";
import { RankedTable } from "../src/inference/ranked-table.js";
import { SequentialTest } from "../src/inference/sequential.js";
import { NO_PLUGINS } from "../src/inference/user-code.js";
import { Pace } from "../src/execution/pace.js";
import { thisThread } from "../src/execution/schedule.js";
import { completeTest } from "../src/execution/complete.js";
import { times } from "./support/checks.js";

const unit = rectangle(0, 0, 1, 1);
const uniforms = (n, seed) => simulate({ model: "binomial", n }, unit, { seed }).x;

describe("the sequential rule", () => {
  const stopOf = (values, level = 0.05) =>
    new SequentialTest(
      {
        simulations: 999,
        level,
        measures: (rows) => values.subarray(0, 1 + rows),
        measuresAmong: (first, count) => values.subarray(1 + first, 1 + first + count),
      },
      true,
    ).outcome(999);

  test("of 1,000 values that each take the data's place, at most 1,000 α have a p-value of α or less", () => {
    const values = uniforms(1000, 1);
    const pValues = times(1000, (k) => {
      // The block of the value comes first, and the value first in it.
      const start = k - (k % 125);
      const order = times(1000, (at) => (at < 125 ? start + ((k + at) % 125) : (start + at) % 1000));
      return stopOf(Float64Array.from(order, (at) => values[at])).pValue;
    });
    const upTo = (count) => pValues.filter((pValue) => pValue <= count / 1000 + 1e-12).length;
    expect([1, 7, 8, 9, 20, 50].map(upTo)).toEqual([0, 0, 8, 9, 20, 50]);
    expect(upTo(100)).toBeLessThanOrEqual(100);
  });

  test("it stops to reject only if that leaves the p-value far below the level", () => {
    const values = uniforms(1000, 2).with(0, 2);
    expect(stopOf(values)).toEqual({ pValue: 0.008, rows: 124 });
    expect(stopOf(values, 0.01)).toEqual({ pValue: 0.001, rows: 999 });
    expect(stopOf(values.with(0, -1))).toEqual({ pValue: 1, rows: 49 });
  });
});

describe("a large diagnosis", () => {
  const clustered = simulate({ model: "thomas", parentIntensity: 200, clusterSize: 4, sigma: 0.01 }, unit, { seed: 3 });
  const result = diagnose(clustered, { seed: 1 });

  test("stops early, says so, and each part is its test with that many simulations", () => {
    expect(result).toMatchObject({
      simulationsUsed: 124,
      pValue: 0.008,
      options: { simulations: 999, stopEarly: true },
    });
    const [part] = result.randomness.parts;
    expect(part.options.simulations).toBe(124);
    expect(summaryTest(clustered, part.options)).toEqual(part);
  });

  test("its options repeat it when split into tasks, and progress never goes back", async () => {
    const seen = [];
    const onProgress = ({ done, total }) => seen.push([done, total]);
    expect(await completeTest("diagnose", clustered, result.options, thisThread(NO_PLUGINS), { onProgress })).toEqual(
      result,
    );
    expect(seen).toEqual(seen.toSorted(([a], [b]) => a - b));
    expect(seen.at(-1)[0]).toBe(seen.at(-1)[1]);
  });

  test("simulations that are given are run in full", () => {
    const models = [{ model: "thomas", parentIntensity: 400, clusterSize: 6, sigma: 0.003 }];
    const tests = [{}, { simulations: 999 }].map((given, k) => ({
      test: "diagnose",
      headline: "interaction",
      name: `${k}`,
      ...given,
    }));
    const { rows } = powerStudy({ version: 1, seed: 1, replicates: 1, levels: [0.001, 0.008], models, tests });
    expect(rows.map(({ rate }) => rate)).toEqual([0, 1, 1, 1]);
  });
});

test("progress follows cost, not the number of simulations", () => {
  const demands = [200, 10_000].map((likely) => ({ now: likely, likely }));
  const pace = new Pace(11_000, [1, 0], 0, true);
  expect(pace.record(0, 2, 2, demands).done).toBe(110);
  // 10,000 cheap rows take 1 s of the 201.
  expect(pace.record(1, 10_000, 1, demands).done).toBe(Math.floor((11_000 * 3) / 201));
  expect(pace.record(0, 98, 98, demands).done).toBe(Math.floor((11_000 * 101) / 201));
  const { done, total } = pace.record(0, 1, 1, [{ now: 400, likely: 400 }, demands[1]]);
  expect(done / total).toBeCloseTo(102 / 401, 3);
});

describe("a study that keeps no p-values takes short cuts to the same rows", () => {
  const study = { version: 1, seed: 4, replicates: 120, levels: [0.01, 0.05, 0.2] };
  const expectSameRows = (own) => {
    const [quick, full] = [false, true].map((pValues) => powerStudy({ ...study, ...own, pValues }).rows);
    expect(quick.map(({ rejections }) => rejections)).toEqual(full.map(({ rejections }) => rejections));
    expect(new Set(quick.map(({ rejections }) => rejections)).size).toBeGreaterThan(3);
  };

  test("with a fresh null", () => {
    expectSameRows({
      simulations: 99,
      models: [
        { model: "poisson", intensity: 30 },
        { model: "thomas", parentIntensity: 20, sigma: 0.1, meanCount: 30 },
      ],
      tests: [
        { test: "clark-evans", alternative: ["less", "greater", "two-sided"] },
        { test: "uniformity" },
        { test: "inter-event" },
        { test: "quadrat" },
        { test: "summary", simulations: 19 },
        { test: "hopkins", simulations: 19 },
      ],
    });
  });

  test("with a shared null", () => {
    expectSameRows({
      nullDistribution: "shared",
      simulations: 1999,
      models: [{ model: "binomial", n: 30 }],
      tests: [{ test: "summary", summary: ["L", "G"], steps: 24 }],
    });
  });
});

test.each([
  ["smooth", (value) => value],
  ["tied", (value, column) => Math.round(value * (2 + 9 * column))],
])("a curve put into a ranked table of %s curves gets the p-value of ranking them all", (_, shape) => {
  const [rows, width] = [1500, 12];
  const steps = uniforms((rows + 60) * width, 5);
  // Random walks, of which the last 60 stand for data and stray further.
  const curves = steps.map((_, at) => {
    const walked = steps.subarray(at - (at % width), at + 1).reduce((sum, step) => sum + step - 0.5, 0);
    return shape(walked * (at < rows * width ? 1 : 1.5), at % width);
  });
  const table = new NullTable(curves.subarray(0, rows * width), width);
  for (const alternative of ["two-sided", "greater", "less"]) {
    const [whole, tails] = [undefined, 0.05].map((level) => new RankedTable(table, alternative, level));
    expect(tails.bytes).toBeLessThan(whole.bytes / 2);
    for (let row = rows - 5; row < rows + 60; row++) {
      const observed = curves.subarray(row * width, (row + 1) * width);
      const expected = pValueOfMeasures(withCurves(observed, table, (all) => all.rankLengths(alternative)));
      expect(whole.pValueRange(observed)).toEqual([expected, expected]);
      const [least, most] = tails.pValueRange(observed);
      expect([least <= expected, expected <= most, least > 0.05 || most - least < 0.02]).toEqual([true, true, true]);
    }
  }
});
