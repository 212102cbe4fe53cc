import { describe, expect, test } from "vitest";
import { heapBytes } from "../src/core/workspace.js";
import {
  clarkEvansTest,
  monteCarloTest,
  nearestNeighbourDistances,
  pattern,
  rectangle,
  simulate,
  summaryFunction,
  summaryTest,
} from "../src/index.js";
import { figures, report } from "../src/plot.js";
import { expectError, expectMean, expectRelative, mean, times, variance } from "./support/checks.js";
import { example, lShape, moved, UTM } from "./support/data.js";

const unit = rectangle(0, 0, 1, 1);
const pines = example("japanesepines");

function plainMeanDistance({ x, y, n }) {
  return mean(
    times(n, (i) => Math.min(...times(n, (j) => (i === j ? Infinity : Math.hypot(x[i] - x[j], y[i] - y[j]))))),
  );
}

const uniformIn = (n) => (window, _, random) => ({
  x: times(n, () => window.xmin + random() * (window.xmax - window.xmin)),
  y: times(n, () => window.ymin + random() * (window.ymax - window.ymin)),
});

describe("a JavaScript statistic sees the null patterns of the built-in tests", () => {
  test.each([
    ["in a square", pines, "random"],
    [
      "in a polygon far from the origin",
      moved(simulate({ model: "binomial", n: 40 }, lShape(), { seed: 1 }), 100, UTM),
      "random",
    ],
    ["against a model", pines, { model: "strauss", radius: 0.05, gamma: 0.8, sweeps: 5 }],
    ["against a function", pines, uniformIn(65)],
  ])("the mean nearest-neighbour distance gives Clark and Evans's p-value %s", (_, data, nullModel) => {
    for (const [seed, alternative] of ["two-sided", "greater", "less"].entries()) {
      const options = { nullModel, alternative, simulations: 99, seed };
      expect(monteCarloTest(data, { ...options, statistic: plainMeanDistance }).pValue).toBe(
        clarkEvansTest(data, options).pValue,
      );
    }
  });

  test.each(["rank", "max", "integral"])("a curve that calls ppstat gives the L test's result, by %s", (deviation) => {
    const options = { deviation, simulations: 99, seed: 3 };
    const { pValue, curve, departures } = summaryTest(example("redwood"), { ...options, steps: 16 });
    const statistic = (each) => summaryFunction(each, { r: curve.r }).value;
    expect(monteCarloTest(example("redwood"), { ...options, statistic, r: Float64Array.from(curve.r) })).toMatchObject({
      pValue,
      curve,
      departures,
    });
  });
});

test("a one-sided curve is rejected on its own side only", () => {
  const statistic = (each) => summaryFunction(each, { r: [0.03, 0.06, 0.09] }).value;
  const [greater, less] = ["greater", "less"].map((alternative) =>
    monteCarloTest(example("cells"), { statistic, alternative, simulations: 99, seed: 1 }),
  );
  expect([less.pValue, less.departures.at(-1).side]).toEqual([0.01, "below"]);
  expect([greater.pValue, greater.departures]).toEqual([1, []]);
  expect(figures(less)[0].svg).toMatch(/Only the lower edge/);
  expectError(
    () => monteCarloTest(pines, { statistic, alternative: "less", deviation: "max" }),
    "invalid-option",
    /one-sided/,
  );
  expectError(
    () => monteCarloTest(pines, { statistic, r: [1, 2] }),
    "invalid-option",
    /has 2 values, but the curve has 3/,
  );
});

test("a statistic may change or keep its pattern, and run whole tests, without harm", () => {
  const options = { simulations: 39, seed: 1 };
  const kept = [];
  const careless = (each) => {
    const value = plainMeanDistance(each);
    monteCarloTest(each, { statistic: ({ x }) => x[0], simulations: 3 });
    nearestNeighbourDistances(simulate({ model: "binomial", n: 2000 * kept.length + 2 }, unit));
    kept.push([each, each.x.sort().slice()]);
    return value;
  };
  const before = pines.x.slice();
  expect(monteCarloTest(pines, { ...options, statistic: careless }).pValue).toBe(clarkEvansTest(pines, options).pValue);
  expect(pines.x).toEqual(before);
  for (const [each, sorted] of kept) expect(each.x).toEqual(sorted);
});

test("memory stays flat over many calls back into ppstat", () => {
  const statistic = (each) => nearestNeighbourDistances(each)[0];
  monteCarloTest(pines, { statistic });
  const before = heapBytes();
  monteCarloTest(pines, { statistic, nullModel: uniformIn(65), simulations: 5000 });
  expect(heapBytes()).toBeLessThanOrEqual(2 * before);
});

test("a result repeats from its options, names its functions in JSON, and can be reported", () => {
  const [statistic, nullModel] = [plainMeanDistance, uniformIn(30)];
  Object.defineProperty(nullModel, "name", { value: "<b>mine" });
  const result = monteCarloTest(pines, { statistic, nullModel, simulations: 39, seed: 1 });
  expect(monteCarloTest(pines, result.options)).toEqual(result);
  const stored = JSON.parse(JSON.stringify(result));
  expect(stored.options).toMatchObject({ statistic: "function plainMeanDistance", nullModel: "function <b>mine" });
  expect(stored.conclusion).toBe('The statistic "plainMeanDistance" is too low for the <b>mine model.');
  for (const each of [result, stored]) expect(report(each)).toMatch(/^(?![^]*<b>)[^]*your own statistic[^]*<svg/);
});

describe("a statistic that fails is named, with its simulation", () => {
  const onCall = (call, odd, usual = () => 1) => {
    let calls = 0;
    return function mine() {
      return ++calls === call ? odd() : usual();
    };
  };
  const boom = new RangeError("boom");
  const throwing = () => {
    throw boom;
  };
  test.each([
    [onCall(1, throwing), /"mine" failed on the data. It threw RangeError: boom \(at user-code.test.ts:\d+\)/],
    [onCall(8, throwing), /"mine" failed on simulation 7. It threw/],
    [onCall(3, () => NaN), /simulation 2. It returned NaN for 65 points/],
    [onCall(3, () => Infinity), /returned Infinity/],
    [onCall(1, () => undefined), /returned undefined/],
    [onCall(1, () => "1"), /returned "1"/],
    [onCall(1, () => []), /returned \[\]/],
    [onCall(1, () => Promise.reject(boom)), /returned a promise/],
    [onCall(2, () => [1]), /returned a curve of 1 value, but a number for the data/],
    [
      onCall(
        5,
        () => [1, 2, 3],
        () => [1, 2],
      ),
      /simulation 4. It returned a curve of 3 values, but a curve of 2/,
    ],
    [
      onCall(
        5,
        () => [1, NaN, 3],
        () => [1, 2, 3],
      ),
      /NaN as value 2 of its curve/,
    ],
  ])("%#", (statistic, message) => {
    expectError(() => monteCarloTest(pines, { statistic }), "plugin-failed", message);
    expect(clarkEvansTest(pines, { simulations: 9 }).n).toBe(65);
  });

  test("and what it threw is the cause", () => {
    expect(() => monteCarloTest(pines, { statistic: onCall(4, throwing) })).toThrow(
      expect.objectContaining({ cause: boom }),
    );
  });

  test("or is no function", () => {
    expectError(() => monteCarloTest(pines, { statistic: "mean" }), "invalid-option", /must be a function/);
    expectError(() => monteCarloTest(pines), "invalid-option", /"statistic" must be a function/);
  });
});

describe("a user's model", () => {
  test("draws seeded uniform numbers", () => {
    const { x, y } = simulate(uniformIn(5000), unit, { seed: 1 });
    expectMean([...x, ...y], 0.5);
    expectRelative(variance([...x, ...y]), 1 / 12, 4 * Math.sqrt(0.8 / 10_000));
    expect(simulate(uniformIn(5000), unit, { seed: 1 }).x).toEqual(x);
    expect(simulate(uniformIn(5000), unit, { seed: 2 }).x).not.toEqual(x);
  });

  let kept;
  test.each([
    [() => ({ x: [0.1, 0.9], y: [0.1, 0.9] }), /1 of its points lies outside the window, first \(0.9, 0.9\)/],
    [() => ({ x: [0.1, NaN], y: [0.1, 0.2] }), /In row 2, x is NaN/],
    [() => ({ x: [0.1], y: [] }), /x has 1 values and y has 0/],
    [() => 5, /Give points as/],
    [
      (_, __, random) => ({ x: [0.1, (kept ??= random)() / 4], y: [0.1, 0.2] }),
      /simulation 2.*kept from an earlier pattern/,
    ],
  ])("that fails is named: %#", (nullModel, message) => {
    const data = simulate({ model: "binomial", n: 9 }, lShape(), { seed: 1 });
    expectError(() => clarkEvansTest(data, { nullModel }), "plugin-failed", /^The model "\w+" failed on simulation \d/);
    kept = undefined;
    expectError(() => clarkEvansTest(data, { nullModel }), "plugin-failed", message);
  });
});

describe("marks on null patterns", () => {
  const marks = { row: times(65, (i) => i), name: times(65, (i) => (i === 3 ? null : `tree ${i}`)) };
  const marked = pattern({ ...pines, marks }, pines.window);
  const drawnFor = (data, nullModel) => {
    const seen = [];
    monteCarloTest(data, { statistic: (each) => seen.push(each), nullModel, simulations: 300, seed: 1 });
    return seen.slice(1);
  };

  test.each(["random", { model: "poisson" }])(
    "are whole rows of the data, on unchanged locations (%j)",
    (nullModel) => {
      const drawn = drawnFor(marked, nullModel);
      expect(drawn.map(({ x }) => x)).toEqual(drawnFor(pines, nullModel).map(({ x }) => x));
      for (const { n, marks: own } of drawn) {
        expect(own.name).toEqual(Array.from(own.row, (row) => marks.name[row]));
        if (n === 65) expect([...own.row.toSorted()]).toEqual(marks.row);
      }
      expectMean(
        drawn.map((each) => each.marks.row[0]),
        32,
      );
    },
  );

  test("are a model's own, if it gives any", () => {
    const own = (...args) => ({ ...uniformIn(2)(...args), marks: { kind: ["a", "b"] } });
    expect(drawnFor(marked, own)[7].marks).toEqual({ kind: ["a", "b"] });
  });
});
