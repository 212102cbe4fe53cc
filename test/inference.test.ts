import { describe, expect, test } from "vitest";
import { heapBytes } from "../src/core/workspace.js";
import { discrepancyStatistic } from "../src/estimators/discrepancy/statistic.js";
import { rectangle, squaredDiscrepancy } from "../src/index.js";
import { chiSquaredTail } from "../src/inference/chi-squared.js";
import { holmAdjusted } from "../src/inference/combine.js";
import { smallestPValue } from "../src/inference/joint.js";
import { simulateRange, simulationOf } from "../src/inference/monte-carlo.js";
import { NullTable } from "../src/inference/null-table.js";
import { monteCarloP } from "../src/inference/p-values.js";
import { upperTail } from "../src/inference/weighted-chi-squared.js";
import { completeRandomness } from "../src/nulls/random.js";
import { expectRelative, fc, sum, times } from "./support/checks.js";

describe("the Monte Carlo mechanism", () => {
  const window = rectangle(0, 0, 2, 1);
  const model = simulationOf(
    discrepancyStatistic(window, 30, "star", "all"),
    completeRandomness(window, 30).given(),
    19,
  );
  const key = { seed: 5, cell: 0, replicate: 0 };

  test("any split of the range gives the same, distinct, simulations", () => {
    const whole = [...simulateRange(model, key, 0, 19)];
    expect(new Set(whole).size).toBe(19);
    expect([...simulateRange(model, key, 0, 7), ...simulateRange(model, key, 7, 12)]).toEqual(whole);
  });

  test("every part of the key gives another stream", () => {
    const changes = [{}, { seed: 6 }, { seed: 5 + 2 ** 32 }, { cell: 1 }, { replicate: 1 }];
    expect(new Set(changes.flatMap((change) => [...simulateRange(model, { ...key, ...change }, 0, 3)])).size).toBe(15);
  });

  test("memory stays flat over many calls", () => {
    const points = { data: Float64Array.from(times(400, (i) => (i * 0.618) % 1)), dimensions: 2 };
    squaredDiscrepancy(points);
    const before = heapBytes();
    for (let call = 0; call < 20_000; call++) squaredDiscrepancy(points);
    expect(heapBytes()).toBe(before);
  });
});

describe("p-values", () => {
  test("count the data as a simulation, and double the smaller tail", () => {
    const table = new NullTable(Float64Array.from(times(9, (i) => i + 1)), 1);
    expect(["greater", "less", "two-sided"].map((side) => monteCarloP(table, 0, 8, side))).toEqual([0.3, 0.9, 0.6]);
    expect(monteCarloP(table, 0, 100, "greater")).toBe(0.1);
  });

  test("are 1 when every simulation ties with the data, up to rounding", () => {
    const table = new NullTable(new Float64Array(19).fill(0.3), 1);
    for (const side of ["greater", "less", "two-sided"]) expect(monteCarloP(table, 0, 0.1 + 0.2, side)).toBe(1);
  });

  test("the joint p-value ranks the smallest p-values of data and simulations together", () => {
    const row = fc.array(fc.integer({ min: 0, max: 12 }), { minLength: 3, maxLength: 3 });
    fc.assert(
      fc.property(fc.array(row, { minLength: 2, maxLength: 40 }), (rows) => {
        const best = rows.map((own) =>
          Math.min(...own.map((value, k) => rows.filter((other) => other[k] >= value).length)),
        );
        const table = new NullTable(Float64Array.from(rows.slice(1).flat()), 3);
        expect(smallestPValue(table, [0, 1, 2], rows[0])).toBe(
          best.filter((rank) => rank <= best[0]).length / rows.length,
        );
      }),
    );
  });
});

test.each([0.01, 0.5, 3, 10, 100, 1000])("the tail of a weighted χ² at %d has its closed form", (x) => {
  // Weights in equal pairs make a sum of exponentials.
  const means = [2, 1, 0.4, 0.1];
  const exact = sum(
    means.map((a) => means.reduce((term, b) => (a === b ? term : (term * a) / (a - b)), Math.exp(-x / a))),
  );
  expectRelative(
    upperTail({ weights: Float64Array.from(means.flatMap((a) => [a / 2, a / 2])), shift: 0 }, x),
    exact,
    1e-7,
  );
});

// From SciPy, which uses cephes.
test.each([
  [0.001, 0.3, 0.6572981223266],
  [3.84, 1, 0.05004352124871],
  [0.5, 10.87, 0.9999983111723],
  [87.9, 10.87, 3.721759136833e-14],
  [24, 24, 0.4615973330636],
  [2400, 2499, 0.9207037806835],
  [2499, 2499, 0.4962379669343],
  [2700, 2499, 0.002720726729601],
  [1000, 3, 1.799420876531e-216],
  [1001000, 1e6, 0.2396768048255],
])("the χ² tail at %d on %d degrees of freedom", (value, df, tail) => {
  expectRelative(chiSquaredTail(value, df), tail, 1e-9);
});

test("Holm's adjustment", () => {
  holmAdjusted([0.04, 0.01, 0.03, 0.6]).forEach((value, k) => expectRelative(value, [0.09, 0.04, 0.09, 0.6][k], 1e-12));
});
