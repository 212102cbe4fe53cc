import { describe, expect, test } from "vitest";
import {
  associationTest,
  box,
  colocationTest,
  combinedTest,
  disc,
  groupTest,
  monteCarloTest,
  pattern,
  prism,
  rectangle,
  simulate,
  summaryFunction,
  summaryTest,
} from "../src/index.js";
import { tilesOf } from "../src/geometry/tiles.js";
import { withoutDips } from "../src/methods/summary/echoes.js";
import { plainK } from "./plain/space.js";
import { expectAbsolute, expectAllRelative, expectError, expectRelative, mean, sum, times } from "./support/checks.js";

const CUBE = box([0, 0, 0], [1, 1, 1]);
const CYLINDER = prism(disc(0, 0, 0.6), 0, 0.8);
const typedIn = (window, n, seed = 1) => simulate({ model: "binomial", n, marks: "random" }, window, { seed });
const codesOf = ({ warnings }) => warnings.map(({ code }) => code);

/** Each B has an A's x and y, and its z moved by `rise` round the depth. */
function stacked(window, rise) {
  const { x, y, z } = simulate({ model: "binomial", n: 100 }, window, { seed: 2 });
  const type = times(200, (row) => (row < 100 ? "A" : "B"));
  const raised = z.map((each) => (each + rise) % window.zmax);
  return pattern({ x: [...x, ...x], y: [...y, ...y], z: [...z, ...raised], marks: { type } }, window);
}

describe("between types in space", () => {
  test.each(["labels", "shift"])("association's curve under %s is the plain cross-K, both ways round", (nullModel) => {
    const source = typedIn(CUBE, 80);
    const options = { nullModel, correction: "translation", rmax: 0.3, steps: 2, simulations: 19, seed: 1 };
    const [{ curve }] = associationTest(source, options).pairs;
    const [isFrom, isTo] = ["A", "B"].map((label) => (row) => source.marks.type[row] === label);
    expectAllRelative(curve.observed, plainK(source, [0.15, 0.3], "translation", { isFrom, isTo }), 1e-6);
  });

  test.each([CUBE, CYLINDER])("partners attract, and points that only lie above each other do not (%#)", (window) => {
    const readingAt = (rise) =>
      colocationTest(stacked(window, rise), { rmax: 0.06, simulations: 99, seed: 1 }).pairs[0].reading;
    expect(readingAt(0.02)).toBe("attract");
    expect(readingAt(0.4)).toMatch(/none|apart/);
  });

  /** The axes along which some shift moved a point. */
  function movedAxes(source) {
    const moved = new Set();
    const statistic = (drawn) => {
      for (const axis of "xyz")
        if (drawn[axis].some((each, row) => Math.abs(each - source[axis][row]) > 1e-9)) moved.add(axis);
      return 0;
    };
    monteCarloTest(source, { statistic, nullModel: "shift", simulations: 9, seed: 1 });
    return [...moved].sort().join("");
  }

  test("shifts keep every z, in a window of any shape, and any uneven slices", () => {
    const cube = typedIn(CUBE, 100);
    const x = cube.x.map((each) => [0.1, 0.23, 0.61, 0.9][Math.floor(4 * each)]);
    const sources = [cube, typedIn(box([0, 0, 0], [1, 0.1, 3]), 100), pattern({ ...cube, x }, CUBE)];
    expect(sources.map(movedAxes)).toEqual(["xy", "xy", "y"]);
  });

  test.each([
    ["half", (each) => Math.round(4 * each) / 4, 1 / 8],
    ["whole", (each) => Math.floor(5 * each) / 4, 1 / 5],
  ])("shifts leave %s shares on the faces, where the data's pixels have them", (_, toPixel, share) => {
    const cube = typedIn(CUBE, 400);
    const [x, y, z] = [cube.x, cube.y, cube.z].map((values) => values.map(toPixel));
    const moving = [...x.keys()].filter((row) => cube.marks.type[row] === cube.marks.type[0]);
    const shares = [];
    const statistic = (drawn) => {
      expect(drawn.n).toBe(400);
      shares.push([0, 1].map((face) => mean(moving.map((row) => Number(Math.abs(drawn.x[row] - face) < 1e-9)))));
      return 0;
    };
    monteCarloTest(pattern({ ...cube, x, y, z }, CUBE), { statistic, nullModel: "shift", simulations: 99, seed: 1 });
    for (const face of [0, 1]) expectAbsolute(mean(shares.map((each) => each[face])), share, 0.02);
  });

  test("a shift keeps each type's distances round the torus", () => {
    const source = typedIn(box([0, 0, 0], [0.4, 1, 0.3]), 80);
    const options = { summary: "K", correction: "periodic", from: "A", to: "A", r: [0.1] };
    const statistic = (drawn) => summaryFunction(drawn, options).value[0];
    const result = monteCarloTest(source, { statistic, nullModel: "shift", simulations: 9, seed: 1 });
    expectRelative(result.expected, result.statistic, 1e-12);
  });
});

describe("groups in space", () => {
  const cohort = (windowOf, modelOf = () => ({ model: "poisson", intensity: 200 })) =>
    times(8, (seed) => ({ pattern: simulate(modelOf(seed % 2), windowOf(seed % 2), { seed }), group: "ab"[seed % 2] }));
  const OPTIONS = { simulations: 199, seed: 1 };

  test.each(["K", "L", "pcf"])("a subject's %s is counted against the pairs that its volume gives", (summary) => {
    const samples = cohort(() => box([0, 0, 0], [1, 1, 0.5]));
    const options = { summary, r: [0.2], ...(summary === "pcf" && { bandwidth: 0.03 }) };
    const result = groupTest(samples, { ...options, ...OPTIONS });
    const [{ n, window }, own] = [samples[0].pattern, result.comparison.window];
    // A shell with the variance of the kernel is 5 / 3 of its half-width thick.
    const measure = summary === "pcf" ? 4 * Math.PI * 0.2 ** 2 * 0.05 : (4 / 3) * Math.PI * 0.2 ** 3;
    const [value] = summaryFunction(samples[0].pattern, { ...options, summary: summary === "L" ? "K" : summary }).value;
    expectRelative(own.expected[0], (n * (n - 1) * measure) / (2 * window.volume), 1e-9);
    expectRelative(own.ratios[0], summary === "pcf" ? value : value / measure, 1e-9);
    const [{ mean: means }] = result.comparison.window.curves;
    expectRelative(
      result.groups[0].mean[0],
      { K: measure * means[0], L: 0.2 * Math.cbrt(means[0]), pcf: means[0] }[summary],
      1e-9,
    );
  });

  test("clusters are told from random points", () => {
    const clusters = { model: "thomas", parentIntensity: 40, sigma: 0.05, clusterSize: 5 };
    const samples = cohort(
      () => CUBE,
      (group) => (group ? clusters : { model: "poisson", intensity: 200 }),
    );
    expect(groupTest(samples, OPTIONS).reject).toBe(true);
  });

  test("tiles keep every point's z, and share the volume", () => {
    const source = typedIn(CYLINDER, 200);
    const tiles = tilesOf(source, 3);
    for (const { window } of tiles) expectRelative(window.volume, CYLINDER.volume / 3, 1e-4);
    const productsOf = ({ x, z }) => sum(Array.from(x, (each, row) => each * z[row]));
    expectRelative(sum(tiles.map(productsOf)), productsOf(source), 1e-9);
    const result = groupTest(
      cohort((group) => box([0, 0, 0], [1 + group, 1, 1])),
      OPTIONS,
    );
    expect([result.tileArea, result.dimensions]).toEqual([1, 3]);
  });

  test("unequal depths, and a depth that is left empty, bring warnings", () => {
    const samples = cohort((group) => box([0, 0, 0], [1, 1, group ? 1 : 0.5]));
    const { warnings } = groupTest(samples, OPTIONS);
    expect(warnings).toEqual([
      { code: "unequal-windows", message: expect.stringContaining('"b" are about 2 times as deep') },
    ]);
    const inCube = (change) => samples.map((each) => ({ ...each, pattern: pattern(change(each.pattern), CUBE) }));
    expect(
      codesOf(
        groupTest(
          inCube((own) => own),
          OPTIONS,
        ),
      ),
    ).toEqual(["empty-ground"]);
    const sliced = (own) => ({ ...own, z: own.z.map((each) => (Math.floor((3 * each) / own.window.zmax) + 0.5) / 3) });
    expect(codesOf(groupTest(inCube(sliced), OPTIONS))).toEqual([]);
  });

  test("groups that are sliced differently bring a warning", () => {
    const samples = cohort(() => CUBE);
    const messagesWith = (...slices) => {
      const sliced = ({ pattern: own, group }, k) => {
        const count = slices[k % 2];
        return {
          group,
          pattern: pattern({ ...own, z: own.z.map((z) => (count ? (Math.floor(count * z) + 0.5) / count : z)) }, CUBE),
        };
      };
      return groupTest(samples.map(sliced), OPTIONS).warnings.map(({ message }) => message);
    };
    expect(messagesWith(5, 10)).toEqual([
      expect.stringMatching(/"a" z comes in steps of about 0.2, and in "b" it comes in steps of about 0.1\./),
    ]);
    expect(messagesWith(0, 5)).toEqual([expect.stringMatching(/in "a" it is exact/)]);
    expect([messagesWith(5, 5), messagesWith(100, 200)]).toEqual([[], []]);
  });

  test("samples in the plane and in space cannot be mixed", () => {
    const samples = cohort((group) => (group ? CUBE : rectangle(0, 0, 1, 1)));
    expectError(() => groupTest(samples), "invalid-points", /"2" lies in three dimensions and "1" in two/);
  });
});

describe("tests of one pattern in space", () => {
  test("a combination leaves Hopkins's test out of its default, and refuses it by name", () => {
    const source = typedIn(CUBE, 100);
    const { parts } = combinedTest(source, { simulations: 19, seed: 1 });
    expect(parts.map(({ test: name }) => name)).toEqual(["summary", "clark-evans", "uniformity"]);
    expectError(() => combinedTest(source, { tests: [{ test: "hopkins" }] }), "unsupported-window", /"hopkins"/);
  });

  test.each(["K", "L", "pcf"])("%s names the reach of clusters, which is at most their diameter", (summary) => {
    const model = { model: "matern-cluster", parentIntensity: 150, radius: 0.04, clusterSize: 4 };
    const reaches = times(3, (seed) => {
      const { conclusion } = summaryTest(simulate(model, CUBE, { seed }), {
        summary,
        steps: 50,
        simulations: 39,
        seed,
      });
      return Number(/clustered at distances .*?up to about ([\d.]+\d)/.exec(conclusion)[1]);
    });
    expect(mean(reaches)).toBeGreaterThan(0.05);
    expect(mean(reaches)).toBeLessThan(0.1);
  });
});

test("a dip after clusters is named only if it is deeper than clusters of that size can give", () => {
  const main = [
    { side: "above", from: 1, to: 1 },
    { side: "below", from: 2, to: 2 },
  ];
  // Two more neighbours than expected make clusters of 3.
  const namedAt = (dip, departures = main) =>
    withoutDips(departures, { r: [1, 2], observed: [5, 50 - dip], expected: [1, 50], lower: [0, 48] }, 0.5, (k) => k);
  expect([namedAt(5.9), namedAt(6), namedAt(2.1, [main[1]])]).toEqual([[main[0]], main, [main[1]]]);
});
