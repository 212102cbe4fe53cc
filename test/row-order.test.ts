// Files are often sorted by type, and no verdict may follow from that.
import { describe, expect, test } from "vitest";
import {
  associationTest,
  colocationTest,
  monteCarloTest,
  pattern,
  rectangle,
  relativeRisk,
  summaryTest,
} from "../src/index.js";
import { createPool } from "../src/pool.js";
import { randomNamed } from "../validation/sweep/random.js";
import { expectAbsolute, expectRate, mean, times } from "./support/checks.js";
import { warningOf } from "./support/reading.js";

const UNIT = rectangle(0, 0, 1, 1);

function patternOf(rows, options = {}) {
  const column = (k) => rows.map((row) => row[k]);
  return pattern({ x: column(0), y: column(1), marks: { type: column(2) } }, UNIT, options);
}

const contentOf = ({ x, y, marks }) => Array.from(x, (at, row) => `${at} ${y[row]} ${marks.type[row]}`).sort();

function shuffled(rows, name) {
  const random = randomNamed(name);
  return rows
    .map((row) => [random(), row])
    .sort(([a], [b]) => a - b)
    .map(([, row]) => row);
}

/** One row for each of `labels` at each of `count` places, sorted by label. */
function piled(count, labels) {
  const random = randomNamed("piles");
  const places = times(count, () => [random(), random()]);
  return labels.flatMap((label) => places.map((place) => [...place, label]));
}

/** The risk is the same everywhere, but addresses in the west hold eight people and those in the east one. */
function casesFirst(name) {
  const random = randomNamed(name);
  const people = times(300, () => [random(), random()]).flatMap(([x, y]) =>
    times(x < 0.5 ? 8 : 1, () => [x, y, random() < 0.3 ? "case" : "control"]),
  );
  return people.sort((a, b) => a[2].localeCompare(b[2]));
}

describe("of the rows at one location", () => {
  test.each(["drop", "jitter"])("%s gives the same points in any order of rows", (duplicates) => {
    const rows = casesFirst("order");
    const expected = contentOf(patternOf(rows, { duplicates }));
    for (const other of [rows.toReversed(), shuffled(rows, "again")])
      expect(contentOf(patternOf(other, { duplicates }))).toEqual(expected);
  });

  test("each is as likely as any other to be kept", () => {
    const { marks } = patternOf(piled(3000, ["a", "b", "b", null]), { duplicates: "drop" });
    expect(marks.type).toHaveLength(3000);
    for (const [label, share] of [
      ["a", 0.25],
      ["b", 0.5],
      [null, 0.25],
    ])
      expectRate(
        marks.type.map((each) => each === label),
        share,
      );
  });

  test("one is kept whole, whatever the order of the columns", () => {
    const rows = piled(50, [1, 2]);
    const [x, y, size] = [0, 1, 2].map((k) => rows.map((row) => row[k]));
    const name = size.map((each) => (each === 1 ? "z" : "a"));
    const [first, second] = [
      { size, name },
      { name, size },
    ].map((marks) => pattern({ x, y, marks }, UNIT, { duplicates: "drop" }).marks);
    expect(second).toEqual(first);
    expect(first.name).toEqual(Array.from(first.size, (each) => (each === 1 ? "z" : "a")));
  });

  test("equal ones leave the first in its place, and those outside the window have no say", () => {
    const rows = [...piled(20, ["a", "a", "a"]), [2, 2, "a"], [2, 2, "b"]];
    const kept = patternOf(rows, { duplicates: "drop", outside: "drop" });
    expect([...kept.x]).toEqual(rows.slice(0, 20).map(([x]) => x));
    expect(warningOf(kept, "duplicate-points")).toMatch(/left out, with their marks\.$/);
  });

  test("a difference in marks is reported, and the first can still be asked for", () => {
    const rows = piled(40, ["case", "control"]);
    expect(warningOf(patternOf(rows, { duplicates: "drop" }), "duplicate-points")).toMatch(
      /At 40 locations the rows differ in "type"\. One was picked by lot/,
    );
    const first = patternOf(rows, { duplicates: "drop", keeper: "first" });
    expect(new Set(first.marks.type)).toEqual(new Set(["case"]));
    expect(warningOf(first, "duplicate-points")).toMatch(/The first was kept, which misleads/);
  });
});

test("a file that lists its cases first has no false hotspot of risk", () => {
  const rejections = (keeper) =>
    times(40, (seed) => {
      const points = patternOf(casesFirst(`people ${seed}`), { duplicates: "drop", keeper });
      return relativeRisk(points, { from: "case", cells: 8, simulations: 39, seed }).reject;
    }).filter(Boolean).length;
  expect(rejections("first")).toBe(40);
  expect(rejections("lot")).toBeLessThan(7);
});

test.each([
  ["relative risk", "drop", (points) => relativeRisk(points, { from: "case", cells: 8, simulations: 99, seed: 1 })],
  ["association", "drop", (points) => associationTest(points, { simulations: 99, seed: 1 })],
  ["cross-type L", "jitter", (points) => summaryTest(points, { from: "case", steps: 8, simulations: 19, seed: 1 })],
])("once a lot has chosen among rows, one seed gives one %s in any order", (_, duplicates, run) => {
  const rows = casesFirst("seeded");
  const [first, second] = [rows, shuffled(rows, "other")].map((own) => ({
    ...run(patternOf(own, { duplicates })),
    warnings: undefined,
  }));
  expect(second).toEqual(first);
});

test("a statistic of one's own gets the rows in the order given", () => {
  const points = patternOf(shuffled(casesFirst("seeded"), "other"), { duplicates: "jitter" });
  const statistic = ({ x }) => x.reduce((sum, at, row) => sum + at * row, 0);
  expect(points.keeper).toBe("lot");
  expect(monteCarloTest(points, { statistic, simulations: 1 }).statistic).toBe(statistic(points));
});

test("repeats whose marks agree leave the draws as they are without them", () => {
  const rows = shuffled(piled(60, ["A"]), "agreeing").map(([x, y], row) => [x, y, "AB"[row % 2]]);
  const [without, dropped] = [rows, [...rows, rows[0]]].map(
    (own) => associationTest(patternOf(own, { duplicates: "drop" }), { simulations: 19, seed: 1 }).pairs,
  );
  expect(dropped).toEqual(without);
});

describe("a model's rounded patterns lose their repeats as the data did", () => {
  const random = randomNamed("rounded");
  const rows = times(200, (row) => [Math.round(10 * random()) / 10, Math.round(10 * random()) / 10, "AB"[row % 2]]);
  const nullModel = { model: "binomial", n: 100, marks: "independent" };

  test.each([
    ["lot", 0.5],
    // A site holds an A with chance 1 − exp(−λ) and any point with 1 − exp(−2λ). λ is 1 inside, ½ on edges and ¼ at corners.
    ["first", 0.696],
  ])("by %s, a share of %f are of the model's first type", (keeper, share) => {
    const shares = [];
    const statistic = ({ marks }) => shares.push(mean(marks.type.map((type) => Number(type === "A"))));
    monteCarloTest(patternOf(rows, { duplicates: "drop", keeper }), {
      statistic,
      nullModel,
      simulations: 299,
      seed: 1,
    });
    expectAbsolute(mean(shares), share, 0.015);
  });

  test("on other threads too", async () => {
    const points = patternOf(rows, { duplicates: "drop", keeper: "first" });
    const options = { from: "A", to: "B", summary: "G", nullModel, simulations: 19, seed: 1 };
    const pool = createPool({ threads: 1 });
    const result = await pool.test("summary", points, options).finally(() => pool.close());
    expect(result).toEqual(summaryTest(points, options));
  });
});

test("one seed gives one colocation result in any order of rows", () => {
  const random = randomNamed("pairs");
  const rows = times(80, () => [0.98 * random(), random()]).flatMap(([x, y]) => [
    [x, y, "A"],
    [x + 0.02 * random(), y, "B"],
  ]);
  const [first, second] = [rows, shuffled(rows, "other")].map((own) =>
    colocationTest(patternOf(own), { simulations: 99, seed: 1 }),
  );
  expect(first.pairs[0].reading).toBe("attract");
  expect(second).toEqual(first);
});

test.each([
  ["association", associationTest],
  ["colocation", colocationTest],
])("%s warns of repeats that share their type, and only of those", (_, run) => {
  const random = randomNamed("stems");
  const label = () => "abc"[Math.floor(3 * random())];
  const trees = times(90, () => [random(), random(), label()]);
  const warningWith = (stems, options = {}) =>
    warningOf(run(patternOf([...trees, ...stems], options), { simulations: 99, seed: 1 }), "unreliable-calibration");
  const stems = trees.slice(0, 30);
  expect(warningWith(stems)).toMatch(
    /one "type" at 30 of 30 locations with several, where random labels give about 1[01]\./,
  );
  expect(warningWith(stems, { duplicates: "jitter" })).toMatch(/Repeats share their type/);
  expect(warningWith(stems, { duplicates: "drop" })).toBeUndefined();
  expect(warningWith(stems.map(([x, y]) => [x, y, label()]))).toBeUndefined();
});
