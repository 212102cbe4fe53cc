import { describe, expect, test } from "vitest";
import {
  clarkEvansTest,
  interEventTest,
  nearestNeighbourDistances,
  pattern,
  powerStudy,
  rectangle,
  simulate,
  summaryTest,
} from "../src/index.js";
import { pValueOfMeasures, withCurves } from "../src/inference/curves.js";
import { simulateTable, simulationOf } from "../src/inference/monte-carlo.js";
import { NullTable } from "../src/inference/null-table.js";
import { streamOfSeed } from "../src/inference/streams.js";
import { interEventStatistic } from "../src/methods/inter-event.js";
import { completeRandomness } from "../src/nulls/random.js";
import { discArea } from "./plain/distances.js";
import {
  expectAbsolute,
  expectError,
  expectRate,
  expectRelative,
  fc,
  mean,
  sum,
  times,
  variance,
} from "./support/checks.js";
import { example, frame, moved, namesWith, pairsOf, reference, ring, shape, UTM } from "./support/data.js";

const unit = rectangle(0, 0, 1, 1);
const VARIANTS = {
  standard: { projected: false, weight: "none" },
  projected: { projected: true, weight: "none" },
  weighted: { projected: false, weight: "h0" },
  projectedWeighted: { projected: true, weight: "h0" },
};

describe("the inter-event test", () => {
  test.each(namesWith("interEvent"))("has the reference statistics of %s", (name) => {
    for (const [variant, options] of Object.entries(VARIANTS)) {
      expectRelative(
        interEventTest(example(name), { ...options, simulations: 1 }).statistic,
        reference[name].interEvent[variant],
        1e-2,
      );
    }
  });

  // From an independent NumPy implementation with 499 or more simulations. 0.002 stands for "at most".
  test.each([
    ["japanesepines", [0.34, 0.59, 0.37, 0.68]],
    ["redwood", [0.18, 0.02, 0.009, 0.002]],
    ["cells", [0.24, 0.23, 0.15, 0.016]],
    ["lansing-redoak", [0.39, 0.002, 0.24, 0.002]],
    ["lansing-whiteoak", [0.19, 0.006, 0.15, 0.002]],
  ])("has the p-values of %s", (name, expected) => {
    Object.values(VARIANTS).forEach((options, k) => {
      const { pValue } = interEventTest(example(name), { ...options, seed: 1 });
      expectAbsolute(pValue, expected[k], 3 * Math.sqrt(expected[k] * (1 - expected[k]) * (1 / 499 + 1 / 999)));
    });
  });

  test.each([
    ["japanesepines", false],
    ["redwood", true],
    ["cells", true],
  ])("by nearest neighbours, rejects %s: %s", (name, reject) => {
    expect(interEventTest(example(name), { distances: "nearest", seed: 1 }).reject).toBe(reject);
  });

  const WINDOWS = [
    ["thin rectangle", rectangle(0, 0, 8, 1)],
    ["frame", frame()],
    ["triangle", shape(ring(0, 0, 5, 1, 2, 3))],
  ];

  test.each(WINDOWS)("H₀ on a %s is the distribution of random pairs", (_, window) => {
    const { x, y } = simulate({ model: "binomial", n: 400_000 }, window, { seed: 1 });
    const distances = times(200_000, (i) => Math.hypot(x[2 * i] - x[2 * i + 1], y[2 * i] - y[2 * i + 1]));
    const { r, expected } = interEventTest(simulate({ model: "binomial", n: 9 }, window), { simulations: 1 }).curve;
    for (const back of [70, 40, 25, 12])
      expectRate(
        distances.map((each) => each <= r.at(-back)),
        expected.at(-back),
      );
    expectAbsolute(expected.at(-1), 1, 1e-5);
  });

  test("H₀ on a tilted square is that of an upright one", () => {
    const tilted = shape(ring(0.8, 0, 1.4, 0.8, 0.6, 1.4, 0, 0.6));
    const { r, expected } = interEventTest(simulate({ model: "binomial", n: 9 }, tilted), { simulations: 1 }).curve;
    r.forEach((t, k) => t <= 1 && expectRelative(expected[k], Math.PI * t * t - (8 / 3) * t ** 3 + t ** 4 / 2, 1e-5));
  });

  test.each(WINDOWS)("the curves on a %s follow their definitions", (_, window) => {
    const points = [...pairsOf(simulate({ model: "binomial", n: 7 }, window, { seed: 2 })), window.parts[0][0][0]];
    const { standard, projected } = interEventTest(pattern(points, window), { simulations: 1 }).curves;
    for (const back of [60, 35, 20, 10, 1]) {
      const r = standard.r.at(-back);
      const share =
        sum(points.map((p) => points.filter((q) => q !== p && Math.hypot(p[0] - q[0], p[1] - q[1]) <= r).length)) / 56;
      expectAbsolute(standard.observed.at(-back), share, 1e-12);
      const covered = mean(points.map((p) => discArea(window, p, r))) / window.area;
      expectAbsolute(
        projected.observed.at(-back),
        share + 2 * standard.expected.at(-back) - 2 * covered,
        1e-6 * covered,
      );
    }
  });

  test.each([
    ["h0-1.5", (h) => h ** -1.5],
    ["h0-2", (h) => h ** -2],
    ["t-2", (_, t) => t ** -2],
  ])("the weight %s is as named", (weight, at) => {
    const cells = example("cells");
    const points = pairsOf(cells);
    const distances = points.flatMap((p, i) => points.slice(0, i).map((q) => Math.hypot(p[0] - q[0], p[1] - q[1])));
    const terms = times(5000, (k) => (k + 0.5) / 5000).map((t) => {
      const h = Math.PI * t * t - (8 / 3) * t ** 3 + t ** 4 / 2;
      return (at(h, t) * (distances.filter((each) => each <= t).length / distances.length - h) ** 2) / 5000;
    });
    expectRelative(interEventTest(cells, { projected: false, weight, simulations: 1 }).statistic, sum(terms), 0.02);
  });

  test("the variance falls as 1/n² with projection, and as 1/n without", () => {
    const variances = (n) => {
      const statistic = interEventStatistic(unit, n, { projected: true, weight: "none" }, 17);
      const table = simulateTable(simulationOf(statistic, completeRandomness(unit, n).given(), 2000), streamOfSeed(1));
      // At half the diagonal.
      return [1, 18].map((column) => variance([...table.column(column)]));
    };
    const [small, large] = [variances(100), variances(400)];
    // The log of a variance has a standard error of √((kurtosis − 1) / 2000), and the kurtosis here is below 9.
    const tolerance = (3 * Math.sqrt((2 * 8) / 2000)) / Math.log(4);
    [1, 2].forEach((exponent, k) => expectAbsolute(Math.log(small[k] / large[k]) / Math.log(4), exponent, tolerance));
  });
});

describe("envelopes", () => {
  const tableOf = (rows) => new NullTable(Float64Array.from(rows.flat()), rows[0].length);

  test("the worked example of the extreme rank length", () => {
    withCurves(
      [9, 9, 5],
      tableOf([
        [1, 4, 4],
        [4, 1, 1],
        [5, 5, 9],
        [6, 6, 6],
      ]),
      (curves) => {
        expect(pValueOfMeasures(curves.rankLengths())).toBe(0.4);
        expect(curves.span(curves.rankLengths(), 0.2)).toEqual({ lower: [1, 4, 4], upper: [9, 9, 9] });
      },
    );
  });

  test("ranks, deviations and pointwise bounds follow their definitions, with ties", () => {
    const rows = fc.array(fc.array(fc.nat(6), { minLength: 5, maxLength: 5 }), {
      minLength: 2,
      maxLength: 60,
      size: "max",
    });
    const agree = (all) => {
      const midRank = (value, k) =>
        sum(all.map((other) => (other[k] < value ? 1 : other[k] === value ? 0.5 : 0))) + 0.5;
      const keys = all.map((row) =>
        row
          .map(midRank)
          .map((rank) => String(2 * Math.min(rank, all.length + 1 - rank)).padStart(3, "0"))
          .sort()
          .join(),
      );
      withCurves(all[0], tableOf(all.slice(1)), (curves) => {
        expect([...curves.rankLengths()]).toEqual(keys.map((key) => keys.filter((other) => other > key).length));
        curves
          .greatestDeviations(new Float64Array(5))
          .forEach((value, k) => expectRelative(value, Math.max(...all[k]), 1e-7));
        expect([...curves.integratedDeviations(new Float64Array(5), 2)]).toEqual(
          all.map((row) => 2 * sum(row.map((each) => each * each))),
        );
        const rank = Math.max(1, Math.floor(all.length / 8));
        const columns = times(5, (k) =>
          all
            .slice(1)
            .map((row) => row[k])
            .sort(),
        );
        expect(curves.pointwise(0.25)).toMatchObject({
          lower: columns.map((each) => each[rank - 1]),
          upper: columns.map((each) => each.at(-rank)),
        });
      });
    };
    fc.assert(fc.property(rows, agree));
  });
});

describe("the summary test", () => {
  test.each(["L", "K", "G", "F", "J", "pcf"])("%s finds redwood clustered and cells regular", (summary) => {
    expect(summaryTest(example("redwood"), { summary, seed: 1 }).conclusion).toMatch(/^The points are clustered at/);
    expect(summaryTest(example("cells"), { summary, seed: 1 }).conclusion).toMatch(/^The points are regular at/);
  });

  test("the data leave the band of greatest deviation just when the test rejects", () => {
    for (let seed = 0; seed < 60; seed++) {
      const random = simulate({ model: "binomial", n: 30 }, unit, { seed });
      const { reject, departures } = summaryTest(random, { deviation: "max", level: 0.3, simulations: 19, seed });
      expect(departures.length > 0).toBe(reject);
    }
  });

  test("a result is plain JSON that labels its pointwise envelope and repeats from its options", () => {
    const result = summaryTest(example("gordon"), { simulations: 39 });
    expect(JSON.parse(JSON.stringify(result))).toStrictEqual(result);
    expect(result).toMatchObject({
      options: { correction: "isotropic" },
      curve: { envelope: "global", pointwise: { coverage: 0.95, note: expect.stringMatching(/not a test/) } },
    });
    expect(summaryTest(example("gordon"), result.options)).toEqual(result);
  });

  test("no undefined value is ranked, and total ties give p = 1", () => {
    const cut = summaryTest(example("cells"), { correction: "border", rmax: 0.5, seed: 1 });
    expect(cut.warnings[0].code).toBe("range-cut");
    expect(JSON.stringify(cut)).not.toMatch(/[[,]null/);
    for (const deviation of ["rank", "max", "integral"])
      expect(summaryTest(example("cells"), { rmax: 1e-9, deviation }).pValue).toBe(1);
  });
});

test("the Clark–Evans index is the scaled mean distance", () => {
  const { statistic, pValue, conclusion } = clarkEvansTest(example("redwood"), { seed: 1 });
  expectRelative(statistic, 2 * mean([...nearestNeighbourDistances(example("redwood"))]) * Math.sqrt(62), 1e-12);
  expectAbsolute(statistic, 0.6186502, 1e-7);
  expect([pValue, conclusion]).toEqual([0.002, expect.stringMatching(/clustered/)]);
});

describe.each([
  ["interEventTest", interEventTest],
  ["summaryTest", summaryTest],
  ["clarkEvansTest", clarkEvansTest],
])("%s", (_, run) => {
  test("gives the same p-value in other units and at a UTM offset", () => {
    const pines = example("japanesepines");
    for (const other of [moved(pines, 1, UTM), moved(pines, 1e6), moved(pines, 1e-6)]) {
      expect(run(other, { seed: 1, simulations: 199 }).pValue).toBe(run(pines, { seed: 1, simulations: 199 }).pValue);
    }
  });

  test("keeps the window that was given", () => {
    const corner = pattern(simulate({ model: "binomial", n: 50 }, rectangle(0, 0, 0.1, 0.1), { seed: 1 }), unit);
    expect(run(corner, { seed: 1, simulations: 199 }).reject).toBe(true);
  });
});

test("every test holds its level on a polygon with a hole", () => {
  const tests = [
    { test: "uniformity" },
    { test: "inter-event", distances: ["all", "nearest"] },
    { test: "summary", summary: ["L", "G"], steps: 32 },
    { test: "clark-evans" },
  ];
  const { rows } = powerStudy({
    version: 1,
    seed: 1,
    replicates: 1000,
    simulations: 19,
    levels: [0.1],
    window: frame(),
    models: [{ model: "binomial", n: 20 }],
    tests,
  });
  for (const { rate } of rows) expectAbsolute(rate, 0.1, 3 * Math.sqrt(0.09 / 1000));
});

test("hours of work are refused at once, with the estimate and the way out", () => {
  const million = simulate({ model: "binomial", n: 1e6 }, unit, { seed: 1 });
  expectError(() => interEventTest(million), "too-much-work", /about [\d.]+ days.*Lower simulations.*timeLimit/);
  expectError(() => summaryTest(million, { rmax: 0.25 }), "too-much-work", /Lower rmax/);
  const pile = pattern({ x: million.x.map((x) => x * 1e-9), y: million.y.map((y) => y * 1e-9) }, unit);
  expectError(() => summaryTest(pile, { rmax: 1e-4, timeLimit: 600 }), "too-much-work", /very crowded/);
});
