// Whatever is done to the data is done to the null's patterns too.
import { describe, expect, test } from "vitest";
import { clarkEvansTest, monteCarloTest, pattern, powerStudy, summaryFunction, summaryTest } from "../src/index.js";
import { sizeLeaving, sizeLeavingAtLeast } from "../src/nulls/model-size.js";
import { expectAllRelative, expectError, expectMean, expectRelative, mean, times } from "./support/checks.js";
import { pairsOf } from "./support/data.js";
import { drawsOf, uniformPoints, unitSquare } from "./support/draws.js";

const withMarks = ({ x, y, window }, marks) => pattern({ x, y, marks }, window);
const cycling = (n, ...values) => times(n, (i) => values[i % values.length]);

describe("the marks of a null model", () => {
  const data = () =>
    withMarks(uniformPoints(30, 1), { tree: cycling(30, "oak", "ash", "elm"), size: cycling(30, 1, 2, 4) });
  const TYPES = { summary: "K", mark: "tree", from: "oak", to: "ash" };
  const SIZES = { summary: "mark-K", mark: "size" };
  const [trees, sizes] = [cycling(24, "ash", "oak", "oak", "yew"), cycling(24, 3, 1)];

  function run(selection, marks, drawn = []) {
    const nullModel = (_window, _parameters, random) => {
      drawn.push({ x: times(24, random), y: times(24, random), window: unitSquare() });
      return { ...drawn.at(-1), marks };
    };
    return summaryTest(data(), { ...selection, nullModel, rmax: 0.3, steps: 1, simulations: 9, seed: 1 });
  }

  test.each([
    ["the column of that name", TYPES, { other: cycling(24, "oak", "ash"), tree: trees }, { tree: trees }],
    ["its only column of labels", TYPES, { height: sizes, species: trees }, { tree: trees }],
    ["its only column of numbers", SIZES, { species: trees, height: sizes }, { size: sizes }],
    ["numbers of that name", SIZES, { other: cycling(24, 1, 9, 9), size: sizes }, { size: sizes }],
    ["those that are known", TYPES, { tree: trees.with(0, null) }, { tree: trees.with(0, null) }],
  ])("are read from %s", (_, selection, marks, read) => {
    const drawn = [];
    const { curve } = run(selection, marks, drawn);
    const values = drawn
      .slice(-9)
      .map((points) => summaryFunction(withMarks(points, read), { ...selection, r: [0.3] }).value[0]);
    expectAllRelative(curve.expected, [mean([...values, ...curve.observed])], 1e-9);
  });

  test.each([
    [TYPES, { height: sizes }],
    [SIZES, { species: trees }],
  ])("give way to the data's if none is of the kind that %j reads", (selection, marks) => {
    expect(run(selection, marks).curve).toEqual(run(selection, undefined).curve);
  });

  test.each([
    [TYPES, { a: trees, b: trees }, /"nullModel" gives the marks "a" and "b", and the test reads "tree"/],
    [
      TYPES,
      { tree: cycling(24, null, "fir") },
      /"nullModel" gives marks such as "fir", and none is a type of "tree", such as "oak"/,
    ],
    [SIZES, { size: trees }, /"nullModel" gives .* the test reads numbers/],
  ])("are refused if the test cannot tell what they mean (%#)", (selection, marks, message) => {
    expectError(() => run(selection, marks), "invalid-model", message);
  });

  test("need have only one of the data's types, whichever it is", () => {
    for (const type of ["ash", "elm"]) {
      const { curve } = run({ ...TYPES, from: type, to: type }, { tree: cycling(24, type, "fir") });
      expect(curve.expected[0]).toBeGreaterThan(0);
    }
  });

  test("a built-in model's first types stand for the named ones, unless it has those names", () => {
    const against = (labels, from, to) =>
      summaryTest(withMarks(uniformPoints(60, 1), { type: cycling(60, ...labels) }), {
        ...{ summary: "G", from, to, steps: 4, simulations: 19, seed: 1 },
        nullModel: { model: "binomial", marks: "random", types: 3 },
      });
    const [own, renamed, mixed] = [against("ABC", "A", "B"), against("ZYX", "Z", "Y"), against("BYX", "B", "Y")];
    expect([renamed.curve, mixed.curve]).toEqual([own.curve, own.curve]);
    expect(renamed.nullHypothesis).toBe(`${own.nullHypothesis} Its type "A" stands for "Z" and "B" stands for "Y".`);
    expect(against("BAC", "B", "A").curve.expected).not.toEqual(own.curve.expected);
  });
});

describe("rounded data whose repeats were dropped", () => {
  const rounded = (duplicates, n = 100) =>
    pattern(
      pairsOf(uniformPoints(n, 1)).map((point) => point.map((at) => (Math.floor(12 * at) + 0.5) / 12)),
      unitSquare(),
      { duplicates },
    );
  const sitesOf = (source) => new Set(pairsOf(source).map((point) => String(point.map((at) => Math.floor(12 * at)))));
  const offSite = ({ x, y }) => [...x, ...y].filter((at) => Math.abs(((12 * at) % 1) - 0.5) > 1e-9).length;
  const drawsUnder = (nullModel, data = rounded("drop"), simulations = 49) => drawsOf(data, { nullModel, simulations });
  /** The mean number of 144 sites that a Poisson number of points fills. */
  const filledBy = (count) => 144 * (1 - Math.exp(-count / 144));

  test.each(["random", "trend", { model: "binomial" }, { model: "strauss", radius: 0.02, gamma: 0.5, sweeps: 1 }])(
    "are compared with as many points, one to a site, under %j",
    (nullModel) => {
      const { n } = rounded("drop");
      const found = drawsUnder(nullModel, undefined, 5).map((drawn) => [drawn.n, sitesOf(drawn).size, offSite(drawn)]);
      expect(found).toEqual(times(5, () => [n, n, 0]));
    },
  );

  test.each([
    [{ model: "poisson" }],
    [{ model: "poisson", meanCount: "n" }],
    [{ model: "thomas", parentIntensity: 100, sigma: 0.03 }],
    [{ model: "poisson", marks: "independent" }],
  ])("are compared with as many on average under %j", (model) => {
    const { n } = rounded("drop");
    const counts = drawsUnder({ ...model, ...(model.meanCount && { meanCount: n }) }).map((drawn) => drawn.n);
    expectMean(counts, n);
    expect(new Set(counts).size).toBeGreaterThan(5);
  });

  test.each([
    [{ model: "binomial", trend: { type: "linear", beta: 0.5 } }, (n) => n],
    [{ model: "binomial", marks: "independent", types: 4 }, (n) => 4 * Math.round(n / 4)],
  ])("are compared with a fixed number under %j", (model, countFor) => {
    const counts = drawsUnder(model, undefined, 5).map(({ n }) => n);
    expect(counts).toEqual(times(5, () => countFor(rounded("drop").n)));
  });

  test.each([{ meanCount: 50 }, { intensity: 50 }])("leave a model with its own size, %j, at that size", (size) => {
    expectMean(
      drawsUnder({ model: "poisson", ...size }).map(({ n }) => n),
      filledBy(50),
    );
  });

  test("differ from those that keep them, whose model is not enlarged", () => {
    const draws = drawsUnder({ model: "poisson" }, rounded("keep"));
    expectMean(
      draws.map(({ n }) => n),
      100,
    );
    expectMean(
      draws.map((drawn) => sitesOf(drawn).size),
      filledBy(100),
    );
  });

  test.each(["trend", { model: "binomial" }])("and from those that jitter them, as %j then does", (nullModel) => {
    for (const drawn of drawsUnder(nullModel, rounded("jitter"), 3)) {
      expect([drawn.n, new Set(pairsOf(drawn).map(String)).size]).toEqual([100, 100]);
      expect(offSite(drawn)).toBe(2 * (100 - sitesOf(drawn).size));
    }
  });

  test("are fitted by a hard core, though rounding joins points of its simulations", () => {
    const result = clarkEvansTest(rounded("drop", 50), { nullModel: { fit: "hard-core" }, simulations: 4, seed: 1 });
    expect([result.roundedTo.length, result.warnings.some(({ code }) => code === "undefined-replicates")]).toEqual([
      2,
      false,
    ]);
  });
});

describe("the two-stage test", () => {
  const FIT = { nullModel: { fit: "poisson" }, simulations: 9, seed: 1 };

  test("reports the options that every stage shared, and leaves the others automatic", () => {
    const data = uniformPoints(40, 1);
    const result = summaryTest(data, { ...FIT, summary: "G", steps: 4 });
    expect(result.options.rmax).toBe("auto");
    expect(result.options.correction).toBe(summaryTest(data, { summary: "G", simulations: 1 }).options.correction);
    expect(summaryTest(data, result.options)).toEqual(result);
  });

  test("deals the data's marks to the patterns of both stages", () => {
    const data = withMarks(uniformPoints(20, 1), { type: cycling(20, "A", "B") });
    expect(new Set(drawsOf(data, { ...FIT, simulations: 3 }).map(({ marks }) => marks?.type.includes("A")))).toEqual(
      new Set([true]),
    );
  });

  test("leaves out the patterns on which the test is undefined, and says how many", () => {
    const data = withMarks(uniformPoints(30, 1), { type: times(30, (i) => (i < 2 ? "A" : "B")) });
    const { pValue, monteCarloError, warnings } = summaryTest(data, {
      ...FIT,
      summary: "K",
      from: "A",
      to: "A",
      steps: 2,
    });
    const { message } = warnings.find(({ code }) => code === "undefined-replicates");
    const tested = 9 - Number(/undefined on (\d) of the fit's 9/.exec(message)[1]);
    expect(tested).toBeLessThan(9);
    expect(pValue * (tested + 1)).toBeCloseTo(Math.round(pValue * (tested + 1)), 12);
    expect(monteCarloError).toBeCloseTo(Math.sqrt((pValue * (1 - pValue)) / tested), 12);
  });

  test("does not hide a failure of the user's statistic in its second stage", () => {
    let calls = 0;
    const statistic = () => (++calls < 15 ? calls : NaN);
    expectError(() => monteCarloTest(uniformPoints(20, 1), { ...FIT, statistic }), "plugin-failed", /returned NaN/);
  });

  test("breaks ties at random, so a statistic that never varies has every p-value", () => {
    const pValues = times(
      40,
      (seed) => monteCarloTest(uniformPoints(5, seed), { ...FIT, statistic: () => 1, simulations: 3, seed }).pValue,
    );
    expect(new Set(pValues)).toEqual(new Set([0.25, 0.5, 0.75, 1]));
    expectMean(pValues, 0.625);
  });

  test("needs three points, and takes 99 simulations unless told", () => {
    expectError(() => clarkEvansTest(uniformPoints(2, 1), FIT), "too-few-points", /^A fit needs at least 3/);
    expect(clarkEvansTest(uniformPoints(3, 1), { ...FIT, simulations: undefined }).options.simulations).toBe(99);
  });
});

test("tests in one study share patterns only if they would draw the same, so each has the p-values that it has alone", () => {
  const K = { test: "summary", summary: "K", steps: 4 };
  const tests = [
    { test: "clark-evans" },
    { test: "clark-evans", nullModel: "trend" },
    { test: "quadrat", nullModel: "trend", grid: [3, 3] },
    { test: "quadrat", nullModel: "trend", grid: [3, 3], statistic: "score" },
    { test: "quadrat", nullModel: "trend", grid: [3, 3], halfSamples: 2 },
    { test: "inter-event", weight: "none" },
    { test: "inter-event" },
    { test: "left" },
    { test: "low" },
    { test: "left", nullModel: "labels" },
    { test: "left", nullModel: "shift" },
    ...["labels", "shift", "random", { model: "poisson" }].flatMap((nullModel) => [
      { ...K, from: "A", to: "B", nullModel },
      { ...K, from: "B", to: "C", nullModel },
    ]),
  ];
  const ofA = (axis) => (points) => mean(points[axis].filter((_, i) => points.marks.type[i] === "A"));
  const pValuesOf = (own) =>
    powerStudy(
      {
        version: 1,
        seed: 1,
        replicates: 2,
        simulations: 19,
        pValues: true,
        models: [{ model: "binomial", n: 40, marks: "random", types: 3 }],
        tests: own,
      },
      { plugin: { statistics: { left: ofA("x"), low: ofA("y") } } },
    ).pValues[0].tests.map(({ pValues }) => pValues);
  const together = pValuesOf(tests);
  expect(together.flat().every((pValue) => pValue > 0)).toBe(true);
  expect(together).toEqual(tests.flatMap((each) => pValuesOf([each])));
});

describe("the nulls about marks", () => {
  const run = (data, nullModel) => () => monteCarloTest(data, { statistic: () => 1, nullModel });

  test("need marks, and shifts need labels", () => {
    expectError(run(uniformPoints(9, 1), "labels"), "invalid-option", /^Option "nullModel" is "labels", .* no marks/);
    const sized = withMarks(uniformPoints(9, 1), { size: cycling(9, 1, 2) });
    expectError(run(sized, "shift"), "invalid-option", /^Option "nullModel" is "shift", .* no mark of labels/);
  });

  test("shifts hold one type still, and the points that have none", () => {
    const data = withMarks(uniformPoints(8, 1), { size: cycling(8, 1), type: cycling(8, "A", "B", null, "C") });
    const [drawn] = drawsOf(data, { nullModel: "shift", simulations: 1 });
    expect(data.marks.type.filter((_, i) => drawn.x[i] === data.x[i])).toEqual([null, "C", null, "C"]);
  });

  test.each([
    ["labels", "random labelling", "randomly labelled points"],
    ["shift", "independence", "independent types"],
  ])("%s is named in a verdict", (nullModel, source, points) => {
    const { x, y, window } = uniformPoints(60, 1);
    const data = pattern({ x, y, marks: { type: Array.from(x, (at) => (at < 0.5 ? "A" : "B")) } }, window);
    const xOf = (own, type) => own.x.filter((_, i) => own.marks.type[i] === type);
    const statistic = (own) => [Math.max(...xOf(own, "A")) - Math.min(...xOf(own, "B"))];
    const verdict = (options) =>
      monteCarloTest(data, { statistic, nullModel, simulations: 19, level: 0.2, seed: 1, ...options }).conclusion;
    expect(verdict({})).toContain(`lower than ${source} allows`);
    expect(verdict({ deviation: "integral" })).toContain(`not that of ${points}.`);
  });
});

describe("the size that leaves 100 points", () => {
  test("is found for points that fall on 150 sites", () => {
    const ratio = (size) => size / (150 * (1 - Math.exp(-size / 150)));
    expectRelative(sizeLeaving(100, ratio), 150 * Math.log(3), 0.005);
    expectRelative(
      sizeLeaving(100, (size) => 1 + size / 120),
      600,
      1e-12,
    );
  });

  test("for a fixed count errs upwards by a little, as far as the model can be drawn", () => {
    const ratio = (size) => 1 + size / 200;
    // The exact size is 200, and its excess of 100 has a margin of 2% and one standard deviation.
    expectRelative(sizeLeavingAtLeast(100, ratio), 212, 1e-12);
    expectRelative(
      sizeLeavingAtLeast(100, (size) => (size > 205 ? undefined : ratio(size))),
      200,
      1e-12,
    );
    expect(sizeLeavingAtLeast(100, () => 1)).toBe(100);
  });

  test("is 100 if none is lost, and if none will do the least that comes about as near as any", () => {
    expect([() => 1, () => undefined].map((ratio) => sizeLeaving(100, ratio))).toEqual([100, 100]);
    // No size leaves 50. Beyond 3,200, which leaves 49.2, doubling gains less than the trials' noise.
    expect(sizeLeaving(100, (size) => 1 + size / 50)).toBe(3200);
    expect(sizeLeaving(100, (size) => (size > 300 ? undefined : 1 + size / 120))).toBe(200);
  });
});

test("the trend null with even cells warns of a grid with five sites or fewer across a cell, unless points are put straight on sites", () => {
  const isWarned = (steps, duplicates, trendCells = "even") => {
    const points = pairsOf(uniformPoints(150, 1)).map((point) =>
      point.map((at, axis) => Math.round(steps[axis] * at) / steps[axis]),
    );
    const { warnings } = clarkEvansTest(pattern(points, unitSquare(), { duplicates }), {
      nullModel: "trend",
      trendCells,
      simulations: 39,
      seed: 1,
    });
    return warnings.some(({ code }) => code === "unreliable-calibration");
  };
  expect(isWarned([20, 20], "keep", "split")).toBe(false);
  expect(
    [
      [39, 39],
      [41, 41],
      [50, 25],
    ].map((steps) => isWarned(steps, "keep")),
  ).toEqual([true, false, true]);
  expect(["drop", "jitter"].map((duplicates) => isWarned([20, 20], duplicates))).toEqual([false, false]);
});

test("a model's hypothesis gives its parameters to four figures, and leaves out those that are undefined", () => {
  const nullModel = { model: "thomas", parentIntensity: 100 / 3, sigma: 0.05, clusterSize: undefined };
  expect(clarkEvansTest(uniformPoints(20, 1), { nullModel, simulations: 1 }).nullHypothesis).toBe(
    "The points come from the thomas model, with parentIntensity 33.33, sigma 0.05 and meanCount 20.",
  );
});
