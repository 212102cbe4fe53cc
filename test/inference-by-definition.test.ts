import { describe, expect, test } from "vitest";
import { withWorkspace } from "../src/core/workspace.js";
import { uploadWindow } from "../src/geometry/upload.js";
import { clarkEvansTest, monteCarloTest, pattern, stationarityTest, summaryTest } from "../src/index.js";
import { chiSquaredTail } from "../src/inference/chi-squared.js";
import { combinedPValue, extremenessOf } from "../src/inference/combine.js";
import { curtailedPValues } from "../src/inference/curtailed.js";
import { departuresFrom, greatestAccepted, pValueOfMeasures, withCurves } from "../src/inference/curves.js";
import { jointCriticalValues } from "../src/inference/joint.js";
import { partByPart, partsFor } from "../src/inference/measurement.js";
import { cachedTable, shareNulls, simulateTable, simulationOf, tablesOnDemand } from "../src/inference/monte-carlo.js";
import { NullTable } from "../src/inference/null-table.js";
import { monteCarloP } from "../src/inference/p-values.js";
import { pairedInterval, wilsonInterval } from "../src/inference/proportions.js";
import { RankedTable } from "../src/inference/ranked-table.js";
import { SequentialTest } from "../src/inference/sequential.js";
import { statisticInHost } from "../src/inference/statistic.js";
import { upperQuantile, upperTail } from "../src/inference/weighted-chi-squared.js";
import { plainRankLengths, shareAtLeast } from "./plain/ranks.js";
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
import { uniformPoints, unitSquare } from "./support/draws.js";

const SIDES = ["two-sided", "greater", "less"];
const uniforms = (count, seed) => uniformPoints(count, seed).x;
const tableOf = (rows) => new NullTable(Float64Array.from(rows.flat()), rows[0].length);

/** Random walks. With `steps` they are rounded, and so tie. */
function walks(count, width, seed, steps?) {
  const random = uniforms(count * width, seed);
  return times(count, (row) => {
    let at = 0;
    const walk = times(width, (k) => (at += random[row * width + k] - 0.5));
    return steps ? walk.map((value) => Math.round(value * steps)) : walk;
  });
}

describe("curves", () => {
  const among = ([first, ...others], work) => withCurves(first, tableOf(others), work);

  test.each(SIDES)("are ordered by extreme rank length, %s, with and without ties", (side) => {
    for (const curves of [walks(30, 5, 1), walks(30, 3, 2, 2)])
      expect([...among(curves, (all) => all.rankLengths(side))]).toEqual(plainRankLengths(curves, side));
  });

  test("the global envelope spans those that the test would accept", () => {
    const curves = walks(40, 5, 3);
    const measures = plainRankLengths(curves, "two-sided");
    const accepted = curves.filter((_, row) => shareAtLeast(measures, row) > 0.2);
    const bound = (pick) => times(5, (k) => pick(...accepted.map((curve) => curve[k])));
    expect(among(curves, (all) => all.span(all.rankLengths(), 0.2))).toEqual({
      lower: bound(Math.min),
      upper: bound(Math.max),
    });
  });

  test.each([
    [40, 0.1, 2],
    [100, 0.58, 29],
    [10, 0.05, 1],
  ])("the pointwise envelope of %d at level %d runs between the simulations of rank %d", (count, level, rank) => {
    const curves = walks(count, 3, 4).with(0, [9, -9, 9]);
    const sorted = times(3, (k) =>
      curves
        .slice(1)
        .map((curve) => curve[k])
        .sort((a, b) => a - b),
    );
    expect(among(curves, (all) => all.pointwise(level))).toMatchObject({
      lower: sorted.map((column) => column[rank - 1]),
      upper: sorted.map((column) => column.at(-rank)),
      coverage: 1 - (2 * rank) / count,
    });
  });

  test("deviations are measured from the centre given, or in standard deviations from the mean", () => {
    const [curves, centre] = [walks(10, 5, 5), Float64Array.of(0.1, 0, -0.2, 0, 0.3)];
    const gaps = curves.map((curve) => curve.map((value, k) => Math.abs(value - centre[k])));
    const columns = times(5, (k) => curves.map((curve) => curve[k]));
    among(curves, (all) => {
      expectAllRelative(
        all.greatestDeviations(centre),
        gaps.map((own) => Math.max(...own)),
        1e-7,
      );
      expectAllRelative(
        all.integratedDeviations(centre, 0.5),
        gaps.map((own) => 0.5 * sum(own.map((gap) => gap * gap))),
        1e-12,
      );
      const scores = curves.map((curve) =>
        curve.map((value, k) => (value - mean(columns[k])) ** 2 / (0.9 * variance(columns[k]))),
      );
      expectAllRelative(all.standardisedDeviations(), scores.map(mean), 1e-12);
    });
  });

  test("the greatest accepted measure is the last whose p-value is above the level, or the least of all", () => {
    const measures = Float64Array.of(3, 9, 1, 7, 5);
    expect([0.1, 0.2, 0.39, 0.4, 0.8, 1].map((level) => greatestAccepted(measures, level))).toEqual([9, 7, 7, 5, 1, 1]);
  });

  test("departures are the unbroken stretches on one side, and touching the envelope is none", () => {
    const band = { lower: times(9, () => -1), upper: times(9, () => 1) };
    expect(
      departuresFrom(
        band,
        times(9, (k) => k + 1),
        [2, 2, -2, 0, -2, 1 + 1e-12, -1 - 1e-12, 1, 2],
      ),
    ).toEqual([
      { from: 1, to: 2, side: "above" },
      { from: 3, to: 3, side: "below" },
      { from: 5, to: 5, side: "below" },
      { from: 9, to: 9, side: "above" },
    ]);
    expect(departuresFrom({ lower: [0], upper: [0] }, [1], [0])).toEqual([]);
  });
});

describe("a ranked table", () => {
  const pValueOf = (observed, table, side) =>
    pValueOfMeasures(withCurves(observed, table, (all) => all.rankLengths(side)));

  test.each(SIDES)("gives each curve the p-value of ranking them all, %s", (side) => {
    for (const [width, steps] of [[4], [3, 2], [1, 4]]) {
      const curves = walks(50, width, 6, steps);
      const ranked = new RankedTable(tableOf(curves.slice(0, 19)), side);
      for (const observed of [...curves.slice(15), times(width, () => 9), times(width, () => -9)]) {
        const expected = shareAtLeast(plainRankLengths([observed, ...curves.slice(0, 19)], side));
        expect(ranked.pValueRange(Float64Array.from(observed))).toEqual([expected, expected]);
      }
    }
  });

  test.each(SIDES)("kept for one level, it is smaller, and close where p is at most that, %s", (side) => {
    for (const steps of [undefined, 12]) {
      const curves = walks(440, 4, 7, steps);
      const table = tableOf(curves.slice(0, 399));
      const ranked = new RankedTable(table, side, 0.05);
      expect(ranked.bytes).toBeLessThan(new RankedTable(table, side).bytes / 1.5);
      expect(ranked.bytes).toBeGreaterThan(4 * 399);
      const found = curves.slice(399).map((curve) => {
        const observed = Float64Array.from(curve, (value) => 2 * value);
        const [expected, [least, most]] = [pValueOf(observed, table, side), ranked.pValueRange(observed)];
        expect([least <= expected, expected <= most]).toEqual([true, true]);
        // Only ranks too deep to be kept can leave a tie unbroken.
        if (least <= 0.05 && !steps) expect(most - least).toBeLessThanOrEqual(0.02);
        return least === most;
      });
      expect(new Set(found).size).toBe(2);
    }
  });

  test("declines a curve that is undefined, or that would join two runs of ties", () => {
    const ranked = new RankedTable(tableOf([[1], [2], [3]]), "greater");
    for (const value of [NaN, Infinity, 2 + 2e-10, 2 - 2e-10])
      expect(ranked.pValueRange(Float64Array.of(value))).toBeUndefined();
    for (const value of [2 + 2e-11, 2 - 2e-11])
      expect(ranked.pValueRange(Float64Array.of(value))).toEqual([0.75, 0.75]);
    expect(new RankedTable(tableOf([[NaN], [2]]), "greater").pValueRange(Float64Array.of(1))).toBeUndefined();
  });
});

describe("several statistics", () => {
  test("are combined by their smallest p-value, and then the next", () => {
    const rows = walks(30, 3, 8);
    const parts = times(3, (k) => extremenessOf(rows[0][k], tableOf(rows.slice(1)), k, k === 1 ? -1 : 1));
    const signed = rows.map(([a, b, c]) => [a, -b, c]);
    expect(combinedPValue(parts)).toBe(shareAtLeast(plainRankLengths(signed, "greater")));
  });

  test("cannot be ranked if one has no value, on the data or on a simulation", () => {
    for (const action of [
      () => combinedPValue([Float64Array.of(1, 2), Float64Array.of(1, NaN)]),
      () => monteCarloP(tableOf([[1], [NaN], [2]]), 0, 1, "less"),
      () => monteCarloP(tableOf([[1], [2]]), 0, NaN, "less"),
    ])
      expectError(action, "undefined-statistic", /has no value/);
  });

  test("have critical values of one rank, the lowest that no more than the level's share of simulations reach", () => {
    const rows = walks(99, 2, 9);
    const table = tableOf(rows);
    const valuesOfRank = (rank) => [0, 1].map((k) => table.sorted(k).at(-rank));
    const reaching = (rank) => rows.filter((row) => row.some((value, k) => value >= valuesOfRank(rank)[k])).length;
    for (const allowed of [5, 29, 50]) {
      const rank = times(99, (k) => k + 1).findLast((each) => reaching(each) <= allowed);
      expect(jointCriticalValues(table, [0, 1], allowed / 100)).toEqual(valuesOfRank(rank));
    }
    expect(jointCriticalValues(table, [0], 0.01)).toEqual([table.sorted(0)[98]]);
    expect(jointCriticalValues(table, [1], 0.999)).toEqual([table.sorted(1)[0]]);
    expect(jointCriticalValues(table, [0, 1], 0.005)).toBeUndefined();
  });
});

describe("simulations", () => {
  const KEY = { seed: 1, cell: 0, replicate: 0 };

  /** The first coordinates of uniform points, counting the patterns that are measured. */
  function firstOf(axis, { simulations = 39, n = 20, width = 1 } = {}) {
    const window = unitSquare();
    const tally = { measured: 0 };
    const statistic = statisticInHost(window, { key: `first ${width} of ${axis}`, width, seconds: 0 }, (drawn) => {
      tally.measured++;
      return drawn[axis].subarray(0, width);
    });
    const create = (workspace) => workspace.kernels.createBinomial(uploadWindow(workspace, window), n);
    return { ...simulationOf(statistic, { key: `${n} points`, n, create }, simulations), tally };
  }
  const curtailed = (tests, level) =>
    withWorkspace((workspace) => curtailedPValues(workspace, "tests", tests, KEY, level));

  test.each(SIDES)("a curtailed test, %s, stops at the first count that rules out rejecting", (alternative) => {
    const values = [...simulateTable(firstOf("x"), KEY).values];
    for (const observed of [...values.toSorted((a, b) => a - b).filter((_, k) => k < 6 || k > 32), -1, 0.5, 2]) {
      const pValueAfter = (count) => {
        const tail = (isIn) => (1 + values.slice(0, count).filter(isIn).length) / 40;
        const [greater, less] = [tail((value) => value >= observed), tail((value) => value <= observed)];
        return { greater, less }[alternative] ?? Math.min(1, 2 * greater, 2 * less);
      };
      const needed = times(40, pValueAfter).findIndex((pValue) => pValue > 0.1);
      const simulation = firstOf("x");
      const [pValue] = curtailed([{ observed, alternative, simulation }], 0.1);
      expect([simulation.tally.measured, pValue]).toEqual(
        needed < 0 ? [39, pValueAfter(39)] : [needed, pValueAfter(needed)],
      );
    }
  });

  test("curtailed together, each test is measured for only as long as it would be alone", () => {
    const make = () => [
      { observed: 0.5, alternative: "less", simulation: firstOf("x") },
      { observed: 0.99, alternative: "greater", simulation: firstOf("y", { width: 3 }) },
    ];
    const [together, apart] = [make(), make()];
    expect(curtailed(together, 0.1)).toEqual(apart.flatMap((each) => curtailed([each], 0.1)));
    expect(together.map(({ simulation }) => simulation.tally)).toEqual(apart.map(({ simulation }) => simulation.tally));
    expect(curtailed([{ ...make()[0], observed: NaN }], 0.1)).toEqual([NaN]);
  });

  test("those of the same patterns are run as one, and split into the tables that each has alone", () => {
    const originals = [
      firstOf("x", { width: 16 }),
      firstOf("x", { n: 30 }),
      firstOf("y", { width: 17 }),
      firstOf("y"),
      firstOf("x", { simulations: 9 }),
      { ...firstOf("x"), ofPatterns: undefined },
      { ...firstOf("y"), ofPatterns: undefined },
    ];
    const { models, split, greatest } = shareNulls(originals);
    expect(models.map(({ width }) => width)).toEqual([34, 1, 1, 1, 1]);
    expect(models[1]).toBe(originals[1]);
    const valuesOf = (tables) => tables.map(({ values }) => values);
    expect(valuesOf(split(models.map((model) => simulateTable(model, KEY))))).toEqual(
      valuesOf(originals.map((model) => simulateTable(model, KEY))),
    );
    expect(greatest([1, 2, 7, 4, 5, 6, 3])).toEqual([7, 2, 5, 6, 3]);
    expect(shareNulls(originals, true).models.map(({ width }) => width)).toEqual([17, 1, 17, 1, 1, 1]);
  });

  test.each([1, 17])("a table %d wide is kept under its name, stream and size, and only if it has a name", (width) => {
    const model = firstOf("x", { simulations: 3, width });
    const name = `kept, ${width} wide`;
    const first = cachedTable(model, KEY, name);
    const others = [
      cachedTable(model, KEY, `${name} again`),
      cachedTable({ ...model, simulations: 4 }, KEY, name),
      ...[{ seed: 2 }, { cell: 1 }, { replicate: 1 }, { seed: 1, cell: 10 }, { seed: 11, cell: 0 }].map((change) =>
        cachedTable(model, { ...KEY, ...change }, name),
      ),
      cachedTable(model, KEY),
      cachedTable(model, KEY),
    ];
    expect(new Set([first, ...others]).size).toBe(10);
    expect(cachedTable({ ...model, cacheKey: name }, KEY)).toBe(first);
  });

  test("rows that are asked for in stages are those of one run, and none is simulated twice", () => {
    const models = [firstOf("x", { width: 2 }), firstOf("y")];
    const wanted = ([{ rows }]) => [Math.min(12, rows + 5), 3];
    const tables = tablesOnDemand(models, wanted, KEY, () => undefined);
    expect(models.map(({ tally }) => tally.measured)).toEqual([12, 3]);
    expect(tables[0].values).toEqual(simulateTable(models[0], KEY).head(12).values);
    const kept = tableOf(walks(3, 1, 1));
    expect(tablesOnDemand(models, wanted, KEY, (model) => (model === models[1] ? kept : undefined))[1]).toBe(kept);
  });

  test("a table of more than 60 million values is refused, with the number that fits", () => {
    expect(firstOf("x", { width: 20, simulations: 3e6 }).simulations).toBe(3e6);
    expectError(
      () => firstOf("x", { width: 20, simulations: 3e6 + 1 }),
      "invalid-option",
      /"simulations".* 20 values.* 3,000,000\./,
    );
  });
});

test("a table's rows and columns can be taken apart and joined", () => {
  const rows = walks(6, 4, 1);
  const table = tableOf(rows);
  const expectRows = ({ values, width }, expected) =>
    expect([width, ...values]).toEqual([expected[0].length, ...expected.flat()]);
  expectRows(
    table.slice(1, 2),
    rows.map((row) => row.slice(1, 3)),
  );
  expectRows(
    table.slice(2, 2),
    rows.map((row) => row.slice(2)),
  );
  expectRows(table.range(2, 3), rows.slice(2, 5));
  expectRows(table.head(2), rows.slice(0, 2));
  expectRows(table.head(3).with(table.range(3, 3).values), rows);
  // What is worked out from a table is kept with it, so the same part must be the same table.
  for (const [a, b] of [
    [table.head(6), table],
    [table.slice(0, 4), table],
    [table.head(2), table.head(2)],
  ])
    expect(a).toBe(b);
});

describe("the sequential rule", () => {
  const ruleFor = (values, { level = 0.05, mayStop = true } = {}) =>
    new SequentialTest(
      {
        simulations: values.length - 1,
        level,
        measures: (rows) => values.subarray(0, 1 + rows),
        measuresAmong: (first, count) => values.subarray(1 + first, 1 + first + count),
      },
      mayStop,
    );
  /** The data have 1, the simulations at `ahead` have more, and the others less. */
  const placed = (ahead, length = 1000) =>
    Float64Array.from({ length }, (_, k) => (k === 0 ? 1 : ahead.includes(k) ? 2 + k : -k));
  const firstFew = (count) => times(count, (k) => k + 1);
  function looksOf(rule) {
    const looks = [rule.advance(0)];
    while (rule.advance(looks.at(-1)) > looks.at(-1)) looks.push(rule.advance(looks.at(-1)));
    return looks;
  }

  test("looks after 5%, an eighth, a quarter and half of the simulations, where it could reject with so few", () => {
    expect(looksOf(ruleFor(placed([1])))).toEqual([49, 124, 249, 499, 999]);
    expect(looksOf(ruleFor(placed([1]), { level: 0.01 }))).toEqual([249, 499, 999]);
    for (const rule of [ruleFor(placed([]), { mayStop: false }), ruleFor(placed([], 1001)), ruleFor(placed([], 960))])
      expect(looksOf(rule)).toEqual([rule.outcome(1000).rows]);
  });

  test("gives up once p is above the level by 0.0125 over the share of simulations used", () => {
    // The bounds are 15 of 50 at the first look, and 18.75 of 125 at the second.
    expect(ruleFor(placed(firstFew(15))).outcome(999)).toEqual({ pValue: 16 / 50, rows: 49 });
    expect(ruleFor(placed([...firstFew(14), 60, 61, 62, 63])).outcome(999)).toEqual({ pValue: 19 / 125, rows: 124 });
    expect(ruleFor(placed([...firstFew(14), 60, 61, 62])).outcome(999).rows).toBe(999);
  });

  test("counts the leader of each other block as ahead of the data, unless it is tied", () => {
    expect(ruleFor(placed([1])).outcome(999)).toEqual({ pValue: (2 + 7) / 1000, rows: 999 });
    expect(ruleFor(placed([1, 125, 374, 999])).outcome(999).pValue).toBe((5 + 4) / 1000);
    expect(ruleFor(placed([1]).fill(-1, 500, 502)).outcome(999).pValue).toBe((2 + 6) / 1000);
    expect(ruleFor(placed([]).with(1, 1)).outcome(999).pValue).toBe((2 + 7) / 1000);
    expect(ruleFor(placed([1]), { level: 0.01 }).outcome(999).pValue).toBe(2 / 1000);
  });

  test("forecasts the look at which the present p-value would stop it", () => {
    const forecastFor = (ahead, available, options?) => ruleFor(placed(ahead), options).forecast(available);
    expect([forecastFor([], 0), forecastFor([], 20), forecastFor([], 49), forecastFor([], 200)]).toEqual([
      49, 124, 124, 124,
    ]);
    // The bounds are 0.3, 0.15, 0.1 and 0.075.
    expect([20, 9, 5, 3, 1].map((count) => forecastFor(firstFew(count), 49))).toEqual([49, 124, 249, 499, 999]);
    expect([forecastFor(firstFew(9), 19), forecastFor([1], 499), forecastFor([], 49, { level: 0.01 })]).toEqual([
      49, 999, 999,
    ]);
  });

  test("has no outcome before it has stopped", () => {
    expect(() => ruleFor(placed([1])).outcome(499)).toThrow(/has not had/);
  });
});

describe("distributions", () => {
  test("χ² on 2 and on 4 degrees of freedom has its closed form, and a tail is never 0", () => {
    for (const x of [0.1, 3.9, 4, 6.1, 50]) {
      expectRelative(chiSquaredTail(x, 2), Math.exp(-x / 2), 1e-12);
      expectRelative(chiSquaredTail(x, 4), (1 + x / 2) * Math.exp(-x / 2), 1e-12);
    }
    expect([chiSquaredTail(0, 3), chiSquaredTail(-1, 3), chiSquaredTail(3, 0), chiSquaredTail(NaN, 3)]).toEqual([
      1, 1, 1, 1,
    ]);
    expect(chiSquaredTail(1e5, 2)).toBe(Number.MIN_VALUE);
  });

  // Two weights of a half make an exponential, and that over χ²/ν is F on 2 and ν degrees of freedom.
  const exponential = { weights: Float64Array.of(0.5, 0.5), shift: 0 };

  test.each([8, 40])("a weighted χ² over an estimate on %d degrees of freedom has F's tail and quantile", (freedom) => {
    for (const x of [0.3, 3, 12])
      expectRelative(upperTail(exponential, x, freedom), (1 + (2 * x) / freedom) ** (-freedom / 2), 1e-3);
    expectRelative(upperQuantile(exponential, 0.05, freedom), (freedom / 2) * (0.05 ** (-2 / freedom) - 1), 1e-3);
  });

  test("a shift moves the tail and the quantiles", () => {
    const shifted = { ...exponential, shift: 2 };
    expectRelative(upperTail(shifted, 3), Math.exp(-1), 1e-7);
    for (const level of [0.2, 0.01]) expectRelative(upperQuantile(shifted, level), 2 - Math.log(level), 1e-7);
    expect(upperTail(shifted, 1e4)).toBe(Number.MIN_VALUE);
  });
});

describe("intervals for proportions end where the score is 1.96", () => {
  const Z = 1.959963984540054;

  test("Wilson's", () => {
    for (const share of wilsonInterval(7, 30))
      expectRelative(Math.abs(7 - 30 * share) / Math.sqrt(30 * share * (1 - share)), Z, 1e-12);
    expect([wilsonInterval(0, 7)[0], wilsonInterval(7, 7)[1]]).toEqual([0, 1]);
  });

  test.each([
    [9, 3],
    [0, 4],
    [0, 0],
  ])("Tango's, with %d and %d of 40 discordant", (first, second) => {
    const interval = pairedInterval(first, second, 40);
    interval.forEach((gap, end) => {
      // The likeliest chance of the second kind, by a search in place of the quadratic.
      const slope = (q) => first / (q + gap) + second / q - (2 * (40 - first - second)) / (1 - 2 * q - gap);
      let [low, high] = [Math.max(0, -gap), (1 - gap) / 2];
      for (let step = 0; step < 50; step++)
        [low, high] = slope((low + high) / 2) > 0 ? [(low + high) / 2, high] : [low, (low + high) / 2];
      expectAbsolute((first - second - 40 * gap) / Math.sqrt(40 * (2 * low + gap * (1 - gap))), end ? -Z : Z, 1e-9);
    });
  });
});

describe("too much work", () => {
  test("is refused with a limit that would allow it", () => {
    const run = (timeLimit) => clarkEvansTest(uniformPoints(50, 1), { simulations: 99, seed: 1, timeLimit });
    let advised;
    try {
      run(1e-9);
    } catch ({ message }) {
      advised = Number(/to ([\d.e-]+)\.$/.exec(message)[1]);
    }
    expect(run(advised).n).toBe(50);
    expectError(() => run(advised / 1.3), "too-much-work", /Lower simulations/);
  });

  test("is found in a heap of points, whose pairs an even pattern would not have", () => {
    const { x, y } = uniformPoints(3000, 1);
    const run = (scale) =>
      summaryTest(pattern({ x: x.map((at) => at * scale), y: y.map((at) => at * scale) }, unitSquare()), {
        rmax: 0.01,
        steps: 4,
        simulations: 1,
        seed: 1,
        timeLimit: 0.015,
      });
    expect(run(1).n).toBe(3000);
    expectError(() => run(0.001), "too-much-work", /about 0.027 seconds.*very crowded/);
  });
});

describe("a user's statistic", () => {
  const failing = (statistic) => () => monteCarloTest(uniformPoints(5, 1), { statistic, simulations: 9, seed: 1 });
  const fromCall = (call, before, after) => {
    let calls = 0;
    return () => (++calls < call ? before : after);
  };

  test.each([
    ["returns an empty list", () => [], /on the data\. It returned \[\] for 5 points/],
    ["has a gap in its curve", () => [1, 2, NaN], /NaN as value 3 of its curve/],
    ["returns text", () => "1", /returned "1"/],
    ["is async", () => Promise.reject(new Error("late")), /returned a promise/],
    ["calls what throws", () => JSON.parse("{"), /It threw SyntaxError: /],
    ["has a slip", () => null.x, /It threw TypeError: .* \(at inference-by-definition\.test\.ts:\d+\)$/],
    ["misuses ppstat", () => pattern(3), /It threw PpstatError: (?!.*\(at )/],
  ])("that %s is reported", (_, statistic, message) => {
    expectError(failing(statistic), "plugin-failed", message);
  });

  test("that fails later is reported with its simulation", () => {
    expectError(
      failing(fromCall(4, 1, [1])),
      "plugin-failed",
      /on simulation 3\. It returned a curve of 1 value, but a number/,
    );
    expectError(
      failing(fromCall(2, [1, 2], 1)),
      "plugin-failed",
      /on simulation 1\. It returned a number, but a curve of 2 values/,
    );
  });

  test("has what it threw as the cause", () => {
    const throwing = () => {
      throw "no";
    };
    expect(failing(throwing)).toThrow(
      expect.objectContaining({ cause: "no", message: 'The statistic "throwing" failed on the data. It threw "no"' }),
    );
  });

  test("may sort its pattern without changing the data", () => {
    const data = pattern({ x: [0.9, 0.1], y: [0.8, 0.2], marks: { size: [2, 1] } }, unitSquare());
    const statistic = ({ x, y, marks }) => x.sort()[0] + y.sort()[0] + marks.size.sort()[0];
    expect(monteCarloTest(data, { statistic, simulations: 3, seed: 1 }).statistic).toBe(1.3);
    expect([...data.x, ...data.y, ...data.marks.size]).toEqual([0.9, 0.1, 0.8, 0.2, 2, 1]);
  });

  test("is named in a stored result", () => {
    const stored = (statistic) => JSON.parse(JSON.stringify(failing(statistic)())).options.statistic;
    const firstX = ({ x }) => x[0];
    expect([stored(firstX), stored(() => 1)]).toEqual(["function firstX", "function anonymous"]);
    const { options, pValue } = failing(firstX)();
    const again = monteCarloTest(uniformPoints(5, 1), options);
    expect([again.pValue, again.options.statistic]).toEqual([pValue, options.statistic]);
  });
});

describe("a measurement in parts", () => {
  test("is cut only if that repays sending the data", () => {
    expect([0, 0.19, 0.2, 100].map(partsFor)).toEqual([1, 1, 48, 48]);
  });

  test("gives any run of parts end to end", () => {
    expect(partByPart(2, (part) => [part, -1])(5, 3)).toEqual(Float64Array.of(5, -1, 6, -1, 7, -1));
  });
});

test("unseeded calls draw their own seeds, but the stationarity test's share one, and so its sheets", () => {
  const seedsOf = (run, options) =>
    times(3, () => run(uniformPoints(20, 1), { simulations: 1, ...options }).options.seed);
  expect(new Set(seedsOf(clarkEvansTest, {})).size).toBe(3);
  expect(new Set(seedsOf(stationarityTest, { bandwidth: 0.05, gridSize: 8 })).size).toBe(1);
});
