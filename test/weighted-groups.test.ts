// The weighted test against a plain implementation, in every design.
import { describe, expect, test } from "vitest";
import { groupTest, pattern, rectangle, summaryFunction } from "../src/index.js";
import { falseDiscoveryRates } from "../src/inference/combine.js";
import { simulateTable } from "../src/inference/monte-carlo.js";
import { streamOfSeed } from "../src/inference/streams.js";
import { permutationsOf as kernelOf } from "../src/methods/groups/kernels.js";
import { studentCritical } from "../src/inference/student.js";
import { fitOf, indicators, pairCounts, permutationOf, pooled, testerOf } from "./plain/groups.js";
import { expectAbsolute, expectAllRelative, expectRelative, mean, sum, times } from "./support/checks.js";
import { cellsOf, cohortOf, randomNamed } from "./support/cohorts.js";

const R = [0.06, 0.1, 0.15];
const EMPHASIS = R.map((r) => r ** -0.5);
const PLAIN = { correction: "none", r: R, simulations: 9999, seed: 1 };
const [AB, DRAWS] = [{ from: "A", to: "B" }, 1200];
const dot = (a, b) => sum(a.map((value, k) => value * b[k]));

/** The result's subjects, each with its pairs at one distance. */
function rowsOf(result, samples, r, [from, to], reference) {
  const rows = result.subjects.map((row) => {
    const own = samples.filter(({ subject, group }) => subject === row.subject && String(group) === row.group);
    return {
      ...row,
      batch: row.block,
      block: result.options.paired ? row.subject : row.block,
      samples: own.map(({ pattern }) => {
        const counts = pairCounts(pattern, r, from, to);
        return { observed: counts.observed, expected: counts[reference], area: pattern.window.area };
      }),
    };
  });
  return pooled(rows);
}

const isIn = (rows, group) => rows.map((row) => Number(row.group === group));
const twoGroups = (rows) => ({ tested: [isIn(rows, "b")], contrasts: [[1]] });

/** Each contrast's mean t² over the distances. */
function statisticsOf(result, samples, types, reference, model) {
  const testers = R.map((r) => {
    const rows = rowsOf(result, samples, r, types, reference);
    return testerOf(rows, model(rows));
  });
  return (...permutation) => {
    const scores = testers.map((tester) => tester(...permutation));
    return scores[0].map(
      (_, contrast) =>
        dot(
          scores.map((own) => own[contrast] ** 2),
          EMPHASIS,
        ) / sum(EMPHASIS),
    );
  };
}

function permutationsOf(result, samples) {
  const [rows, random] = [rowsOf(result, samples, R[0], ["A", "B"], "window"), randomNamed("permutations")];
  return times(DRAWS, () => permutationOf(rows, random));
}

/** `tables` has the statistics of each kind of draw, and the kind that reaches the data's most often counts. */
function expectShare(pValue, tables, statistic) {
  const share = Math.max(...tables.map((draws) => mean(draws.map((value) => Number(value >= statistic * (1 - 1e-9))))));
  const middle = (share + pValue) / 2;
  expectAbsolute(pValue, share, 3.5 * Math.sqrt(middle * (1 - middle) * (1 / DRAWS + 1 / PLAIN.simulations)) + 2e-4);
}

const cells = (random, count, near) => cellsOf(random, { A: count, B: count, C: count }, { near: near * random() });

const DESIGNS = {
  "two groups, one of them sparse, and subjects with two samples": {
    samples: cohortOf("sparse", { a: 4, b: 8 }, (random, group, k) => ({
      subject: `${group}${k % 6}`,
      pattern: cells(random, group === "a" ? 60 : k === 3 ? 7 : 14, group === "a" ? 0.1 : 0.2),
    })),
    model: twoGroups,
  },
  "subjects with one to four samples, which differ much and have windows of two sizes": {
    samples: cohortOf("images", { a: 5, b: 17 }, (random, group, k) => {
      const { x, y, marks } = cells(random, 25 + 3 * k, 0.9);
      const side = k % 3 === 0 ? 1.3 : 1;
      const stretched = { x: x.map((value) => side * value), y: y.map((value) => side * value), marks };
      return { subject: `${group}${k % 5}`, pattern: pattern(stretched, rectangle(0, 0, side, side)) };
    }),
    model: twoGroups,
  },
  "three groups": {
    samples: cohortOf("three", { a: 3, b: 4, c: 5 }, (random, group, k) =>
      cells(random, 20 + 9 * k, group === "c" ? 0.9 : 0.3),
    ),
    model: (rows) => ({
      tested: [isIn(rows, "b"), isIn(rows, "c")],
      contrasts: [
        [1, 0],
        [0, 1],
        [-1, 1],
      ],
    }),
  },
  "blocks and covariates": {
    samples: cohortOf("blocks", { a: 7, b: 7 }, (random, group, k) => ({
      block: k < (group === "a" ? 2 : 5) ? "first" : "second",
      covariates: { age: 40 + 30 * random() + (group === "b" ? 10 : 0), sex: k % 2 ? "f" : "m" },
      pattern: cells(random, 20 + 6 * k, group === "b" ? 0.9 : 0.3),
    })),
    model: (rows) => ({
      ...twoGroups(rows),
      nuisance: [
        rows.map(({ covariates }) => covariates.age),
        rows.map(({ covariates }) => Number(covariates.sex === "f")),
      ],
    }),
  },
  "a paired design": {
    samples: cohortOf("paired", { a: 9, b: 9 }, (random, group, k) => ({
      subject: `s${k}`,
      pattern: cells(random, group === "a" ? 50 : 18, group === "a" ? 0.3 : 0.6),
    })),
    options: { paired: true },
    isBalanced: true,
    model: twoGroups,
  },
  "a paired design whose conditions differ in precision and in batch": {
    samples: cohortOf("lopsided", { a: 8, b: 8 }, (random, group, k) => ({
      subject: `s${k}`,
      block: group === "b" && k % 3 === 0 ? "late" : "early",
      pattern: cellsOf(random, group === "a" ? { A: 90, B: 90 } : { A: 8 + 4 * k, B: 12, C: 30 }, {
        near: group === "a" ? 0 : 0.1,
      }),
    })),
    options: { paired: true },
    model: (rows) => ({ ...twoGroups(rows), nuisance: [rows.map(({ batch }) => Number(batch === "late"))] }),
  },
  "a number": {
    samples: cohortOf("number", { a: 11 }, (random, _, k) => ({
      group: k * k,
      pattern: cells(random, 45 - 2 * k, 0.2 + k / 100),
    })),
    options: { numeric: true },
    model: (rows) => ({ tested: [rows.map(({ group }) => Number(group))], contrasts: [[1]] }),
  },
};

describe.each(Object.entries(DESIGNS))("%s", (_, { samples, options, model, isBalanced }) => {
  const resultBy = (relativeTo) => groupTest(samples, { ...PLAIN, ...AB, ...options, relativeTo, effectAt: R[1] });

  test.each(["window", "points"])(
    "has the statistic, counts, weights and effect of the definition by the %s",
    (reference) => {
      const result = resultBy(reference);
      const statistics = statisticsOf(result, samples, ["A", "B"], reference, model)();
      expectRelative(result.statistic, Math.max(...statistics), 1e-5);

      const rows = rowsOf(result, samples, R[1], ["A", "B"], reference);
      const finding = result.comparison[reference];
      expectAllRelative(
        finding.observed,
        rows.map(({ observed }) => observed),
        1e-9,
      );
      expectAllRelative(
        finding.expected,
        rows.map(({ expected }) => expected),
        1e-9,
      );
      const { nuisance = [], tested, contrasts } = model(rows);
      const common = [...indicators(rows.map(({ block }) => block)), ...nuisance];
      const { weights, ratios, estimators, covariance } = fitOf(rows, [...common, ...tested]);
      expectAllRelative(finding.ratios, ratios, 1e-6);
      expectAllRelative(finding.weights, weights, 1e-6);

      const combined = (multiples) =>
        rows.map((_, i) => sum(multiples.map((value, j) => value * estimators[common.length + j][i])));
      const difference = combined(contrasts[statistics.indexOf(Math.max(...statistics))]);
      // The first group's mean is the mean of all, less each group's distance from it.
      const [first] = result.comparison.between ?? [];
      const away = combined(
        tested.map((column) =>
          first ? dot(column, weights) / sum(weights) - column[rows.findIndex(({ group }) => group === first)] : 0,
        ),
      );
      const base = weights.map((weight, i) => weight / sum(weights) - away[i]);
      expectRelative(finding.effectSize, dot(difference, ratios) / dot(base, ratios), 1e-6);
      // At each end of Fieller's interval, the difference less that share of the base has the critical t.
      const [lower, upper] = finding.interval.map((share) => {
        const gap = difference.map((value, i) => value - share * base[i]);
        return dot(gap, ratios) / Math.sqrt(covariance(gap, gap));
      });
      expectRelative(lower, -upper, 1e-6);
      const freedom = rows.length - common.length - tested.length;
      expect(lower).toBeGreaterThanOrEqual(studentCritical(0.05, freedom) - 1e-6);
      expect(lower).toBeLessThanOrEqual(studentCritical(0.05, 1) + 1e-6);
    },
  );

  test("has the p-values of plain permutations, and of sign flips if it is unbalanced", () => {
    const result = resultBy("window");
    const statistics = statisticsOf(result, samples, ["A", "B"], "window", model);
    const draws = (isBalanced ? [false] : [false, true]).map((isFlipping) =>
      permutationsOf(result, samples).map((each) => Math.max(...statistics(...each, isFlipping))),
    );
    expect(result.flipsSigns).toBe(isBalanced ? undefined : true);
    expect(result.comparison.pValue).toBe(result.pValue);
    expect(result.pValue).toBeGreaterThan(0.01);
    expectShare(result.pValue, draws, result.statistic);
    result.comparison.contrasts.forEach(({ adjustedPValue }, k) => expectShare(adjustedPValue, draws, statistics()[k]));
  });
});

describe("all pairs", () => {
  const samples = cohortOf("all", { a: 6, b: 6 }, (random, group) =>
    cellsOf(random, { A: 25, B: 30 + Math.floor(30 * random()) }, { near: group === "b" ? 0.35 : 0.05 }),
  );
  const result = groupTest(samples, { ...PLAIN, mark: "type" });

  test("are adjusted by each reference's greatest statistic, and need both references", () => {
    expect(result.pairs.map(({ from, to }) => from + to)).toEqual(["AA", "AB", "BB"]);
    const permutations = permutationsOf(result, samples);
    for (const reference of ["window", "points"]) {
      const statistics = result.pairs.map(({ from, to }) =>
        statisticsOf(result, samples, [from, to], reference, twoGroups),
      );
      const draws = permutations.map((each) => statistics.map((own) => own(...each)[0]));
      result.pairs.forEach((pair, k) => {
        expectShare(pair[reference].pValue, [draws.map((row) => row[k])], statistics[k]()[0]);
        expectShare(pair[reference].adjustedPValue, [draws.map((row) => Math.max(...row))], statistics[k]()[0]);
      });
    }
    const [, { window, points, pValue, adjustedPValue, effectSize }] = result.pairs;
    expect([pValue, adjustedPValue]).toEqual(
      ["pValue", "adjustedPValue"].map((key) => Math.max(window[key], points[key])),
    );
    expect(effectSize).toBe(Math.min(window.effectSize, points.effectSize));
    expect(result.pValue).toBe(Math.min(...result.pairs.map((pair) => pair.adjustedPValue)));
    expect(result.pairs.map((pair) => pair.falseDiscoveryRate)).toEqual(
      falseDiscoveryRates(result.pairs.map((pair) => pair.pValue)),
    );
  });

  test.each([
    ["K", "isotropic"],
    ["L", "translation"],
    ["K", "border"],
    ["pcf", "isotropic"],
  ])("of %s with the %s correction are each the mean of both directions", (summary, correction) => {
    const options = { summary, correction, r: R, bandwidth: 0.02 };
    const {
      pairs,
      subjects,
      samples: curves,
    } = groupTest(samples, { ...options, mark: "type", effectAt: R[1], simulations: 1 });
    const ratioOf = (value) => ({ K: value / Math.PI, L: value * value, pcf: value * R[1] ** 2 })[summary] / R[1] ** 2;
    const { pattern } = samples.find(({ subject }) => subject === subjects[0].subject);
    const ratioBetween = (from, to) => ratioOf(summaryFunction(pattern, { ...options, from, to }).value[1]);
    const ofAll = summaryFunction(pattern, options).value;
    expectAllRelative(curves[0].value, ofAll, 1e-5);
    for (const { from, to, window, points } of pairs) {
      const ratio = (ratioBetween(from, to) + ratioBetween(to, from)) / 2;
      expectRelative(window.observed[0] / window.expected[0], ratio, 1e-5);
      expectRelative(points.observed[0] / points.expected[0], ratio / ratioOf(ofAll[1]), 1e-5);
    }
  });
});

describe("every draw is one of those of the definition", () => {
  const ordersOf = (items) =>
    items.length < 2
      ? [items]
      : items.flatMap((item) => ordersOf(items.filter((other) => other !== item)).map((rest) => [item, ...rest]));
  const signsOf = (count) => times(2 ** count, (bits) => times(count, (k) => ((bits >> k) & 1 ? 1 : -1)));
  const swaps = signsOf(4).map((signs) =>
    signs.flatMap((sign, k) => (sign > 0 ? [2 * k, 2 * k + 1] : [2 * k + 1, 2 * k])),
  );
  const ofFive = ordersOf([0, 1, 2, 3, 4]).flatMap((order) => signsOf(5).map((signs) => [order, signs]));

  test.each([
    ["with unequal weights", "aabbb", [[9, 14, 200, 90, 300]], ofFive],
    ["with a covariate", "aabbb", [[9, 14, 200, 90, 300]], ofFive, [[3, 1, 4, 9, 5]]],
    [
      "where a row can move at one distance only",
      "aabbb",
      [
        [6, 9, 0.5, 20, 30],
        [24, 36, 2, 80, 120],
      ],
      ofFive,
    ],
    ["in a paired design", "abababab", [[3, 200, 90, 4, 5, 70, 300, 8]], swaps.map((order) => [order])],
  ])("%s", (_, labels, expectations, draws, covariates = []) => {
    const [random, isPaired] = [randomNamed(labels), labels.length === 8];
    const byDistance = expectations.map((own) =>
      own.map((expected, k) => ({
        expected,
        ratio: 1 + (2 * random()) / Math.sqrt(expected),
        precision: expected / 1.2,
        group: labels[k],
        curve: labels[k],
        block: isPaired ? k >> 1 : 0,
      })),
    );
    const design = {
      rows: byDistance[0],
      blockEnds: isPaired ? [2, 4, 6, 8] : [5],
      groups: ["a", "b"],
      covariates,
      contrasts: [[0, 1]],
      isBalanced: true,
    };
    const [ratios, precisions, expected] = ["ratio", "precision", "expected"].map((key) =>
      Float64Array.from(byDistance.flat(), (row) => row[key]),
    );
    const [simulation] = kernelOf(
      design,
      { ratios, precisions, expected },
      R.slice(0, expectations.length),
      40,
      false,
    ).nulls;
    const testers = byDistance.map((rows) => testerOf(rows, { ...twoGroups(rows), nuisance: covariates }));
    const emphasis = EMPHASIS.slice(0, testers.length);
    const possible = draws.map(
      (draw) =>
        dot(
          testers.map((tester) => tester(...draw)[0] ** 2),
          emphasis,
        ) / sum(emphasis),
    );
    const { values } = simulateTable(simulation, streamOfSeed(1));
    expect(new Set(values).size).toBeGreaterThan(5);
    expect(
      [...values].filter((value) => !possible.some((other) => Math.abs(value - other) < 1e-5 * value + 1e-7)),
    ).toEqual([]);
  });
});

test("samples and subjects that lack a type have no part in the pooling, and few pairs do not make a ratio exact", () => {
  const samples = cohortOf("lacking", { a: 9, b: 9 }, (random, group, k) => {
    const lacks = k === 0 || (group === "b" && k % 3 === 1);
    // B keeps to the right of A, so that pairs are scarce.
    const [left, right] = [
      times(40, () => 0.5 * random()),
      times(lacks ? 0 : 20 + 5 * k, () => (k % 2 ? 0.3 : 0.5) + 0.5 * random() ** 0.5),
    ];
    const [x, type] = [
      [...left, ...right],
      [...left.map(() => "A"), ...right.map(() => "B")],
    ];
    return {
      subject: `${group}${k % 3}`,
      pattern: pattern({ x, y: x.map(random), marks: { type } }, rectangle(0, 0, 1, 1)),
    };
  });
  const result = groupTest(samples, { ...PLAIN, mark: "type", r: [0.15], relativeTo: "window", simulations: 1 });
  const rows = rowsOf(result, samples, 0.15, ["A", "B"], "window").filter(({ expected }) => expected > 0);
  const { ratios, weights } = result.pairs.find(({ from, to }) => from !== to).window;
  expect(sum(rows.map(({ observed }) => observed)) / sum(rows.map(({ expected }) => expected))).toBeLessThan(0.2);
  expect(ratios.map((ratio) => ratio === null)).toEqual([false, false, false, false, true, false]);
  expectAllRelative(weights.filter(Boolean), fitOf(rows, indicators(rows.map(({ group }) => group))).weights, 1e-6);
});

test("a function that counts no pairs expects what its variance says", () => {
  const samples = cohortOf("others", { a: 3, b: 3 }, (random, _, k) => {
    const { x, y, window } = cells(random, 20 + 10 * k, 0);
    return pattern({ x, y, marks: { size: x.map(random) } }, window);
  });
  const options = { r: [0.05], bandwidth: 0.02, simulations: 1 };
  const [g, variogram] = ["G", "mark-variogram"].map((summary) => groupTest(samples, { ...options, summary }));
  const counts = g.samples.map(({ n }) => n);
  const share =
    dot(
      counts,
      g.samples.map(({ value }) => value[0]),
    ) / sum(counts);
  expectAllRelative(
    g.comparison.window.expected,
    counts.map((n) => (n * share) / (1 - share)),
    1e-9,
  );
  const inRing = (n) => ((n * (n - 1)) / 2) * 2 * Math.PI * 0.05 * (5 / 3) * 0.02;
  expectAllRelative(
    variogram.comparison.window.expected,
    counts.map((n) => 1 / (1 / inRing(n) + 8 / n)),
    1e-9,
  );
});

test("a group's curve is its weighted mean, in a band of its own variance", () => {
  const { samples } = DESIGNS["three groups"];
  const result = groupTest(samples, { ...PLAIN, ...AB, summary: "K", simulations: 1 });
  const rows = rowsOf(result, samples, R[2], ["A", "B"], "window");
  const { ratios, estimators, covariance } = fitOf(rows, indicators(rows.map(({ group }) => group)));
  const area = Math.PI * R[2] ** 2;
  result.groups.forEach(({ mean: curve, upper, subjects }, k) => {
    expectRelative(curve[2], area * dot(estimators[k], ratios), 1e-6);
    const error = Math.sqrt(covariance(estimators[k], estimators[k]));
    expectRelative(upper[2] - curve[2], area * error * studentCritical(0.05, subjects - 1), 1e-6);
  });
});

test("Student's critical values are those of the tables", () => {
  const table = [
    [0.05, 1, 12.7062],
    [0.05, 2, 4.30265],
    [0.05, 7, 2.36462],
    [0.01, 30, 2.75],
    [0.001, 120, 3.37345],
    [0.4, 11, 0.87553],
  ];
  for (const [tails, freedom, value] of table) expectRelative(studentCritical(tails, freedom), value, 1e-5);
});

test("false discovery rates never fall as p-values rise", () => {
  expectAllRelative(falseDiscoveryRates([0.04, 0.01, 0.9, 0.03]), [0.16 / 3, 0.04, 0.9, 0.16 / 3], 1e-12);
});
