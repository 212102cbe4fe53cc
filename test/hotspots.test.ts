import { describe, expect, test } from "vitest";
import {
  clarkEvansTest,
  diagnose,
  estimateIntensity,
  pattern,
  quadratTest,
  stationarityTest,
  summaryTest,
  uniformityTest,
} from "../src/index.js";
import { warningsOfAnswers } from "../src/methods/diagnosis/caveats.js";
import { hotspotsOf } from "../src/methods/stationarity/hotspots.js";
import { describeNoTrend } from "../src/methods/stationarity/words.js";
import { evenCells, splitCells } from "../src/nulls/trend-cells.js";
import { plainClumpLevels, plainLevels } from "./plain/trend-cells.js";
import { expectAbsolute, expectRelative, mean, sum, times } from "./support/checks.js";
import { example, moved, pairsOf, UTM } from "./support/data.js";
import { drawsOf, uniformPoints, unitSquare } from "./support/draws.js";
import { blob, clusters, eightTowns, fiveTowns, inSquare, scatter, towns } from "./support/hotspots.js";

const oneBlob = (seed = 1, sigma = 0.05) => inSquare(blob(300, [0.43, 0.56], sigma, seed));

describe("the trend null's cells", () => {
  const levelsOf = (data, resolution = 0) =>
    Array.from(splitCells(evenCells(data.window, data.n), data, resolution).levelOfPoint);
  const edge = () =>
    inSquare(
      scatter(340, 1).map(([x, y]) => [0.7 * x, y]),
      scatter(20, 2),
    );

  test.each([
    ["a blob", oneBlob, 3],
    ["three towns", () => towns(1), 2],
    ["five towns, of which none stands out from the mean", () => fiveTowns(1), 2],
    ["the edge of a habitat", edge, 1],
    [
      "a small hotspot that stands alone",
      () =>
        inSquare(
          pairsOf(uniformPoints(400, 1)).map((point, k) => (k < 32 ? point.map((at) => 0.4 + 0.04 * at) : point)),
        ),
      4,
    ],
    ["random points", () => uniformPoints(300, 1), 0],
  ])("split as defined for %s", (_, make, deepest) => {
    const levels = levelsOf(make());
    expect(levels).toEqual(plainLevels(pairsOf(make())));
    expect(Math.max(...levels)).toBe(deepest);
  });

  test.each([
    ["eight towns", () => eightTowns(1)],
    ["a tight blob", () => oneBlob(1, 0.015)],
    ["faint clusters", () => clusters(300, 0.02, 1)],
  ])("follow every clump of %s if they are fine", (_, make) => {
    const data = make();
    const levels = Array.from(splitCells(evenCells(data.window, data.n), data, 0, true).levelOfPoint);
    expect(levels).toEqual(plainLevels(pairsOf(data), true));
    expect(levels).not.toEqual(levelsOf(data));
  });

  test("set the default range to half of their geometric mean over the points", () => {
    const levels = plainLevels(pairsOf(towns(1)));
    const { options } = summaryTest(towns(1), { nullModel: "trend", simulations: 19, seed: 1 });
    expect(options.rmax).toBeCloseTo(1 / 16 / 2 ** (levels.reduce((sum, level) => sum + level) / levels.length), 12);
  });

  test("do not depend on units, the origin, a reflection or the order of the points", () => {
    const [data, levels] = [towns(2), levelsOf(towns(2))];
    expect(levelsOf(moved(data, 250, UTM))).toEqual(levels);
    expect(levelsOf(inSquare(pairsOf(data).map(([x, y]) => [y, 1 - x])))).toEqual(levels);
    expect(levelsOf(inSquare(pairsOf(data).toReversed()))).toEqual(levels.toReversed());
  });

  test("stay two sites wide among rounded points", () => {
    const rounded = inSquare(pairsOf(oneBlob()).map((point) => point.map((at) => Math.round(40 * at) / 40)));
    expect(Math.max(...levelsOf(rounded, 1 / 40))).toBe(1);
  });

  test("each keep their points in every simulation", () => {
    const [data, levels] = [towns(1), levelsOf(towns(1))];
    const cellsOf = (source) => pairsOf(source).map((point, i) => point.map((at) => Math.floor(at * (8 << levels[i]))));
    expect(drawsOf(data, { nullModel: "trend", simulations: 3 }).map(cellsOf)).toEqual(times(3, () => cellsOf(data)));
  });
});

describe("interaction", () => {
  const rateFor = (make, trendCells?, patterns = 60) =>
    mean(
      times(patterns, (seed) => {
        const options = { nullModel: "trend", correction: "none", steps: 32, simulations: 39, trendCells, seed };
        return Number(summaryTest(make(seed), options).reject);
      }),
    );

  test.each([
    ["a blob", oneBlob],
    ["three towns", towns],
    ["five towns", (seed) => fiveTowns(seed, 800)],
  ])("is seldom found in %s, where even cells always find it", (_, make) => {
    expect(rateFor(make)).toBeLessThan(0.17);
    expect(rateFor(make, "even")).toBeGreaterThan(0.95);
  });

  test("is seldom found in eight towns by fine cells, which still find twins in them", () => {
    const withTwins = (seed) => {
      const points = pairsOf(eightTowns(seed));
      return inSquare(
        points,
        points.slice(0, 60).map(([x, y]) => [0.998 * x, 0.998 * y]),
      );
    };
    expect(rateFor(eightTowns, undefined, 10)).toBe(1);
    expect(rateFor(eightTowns, "fine")).toBeLessThan(0.17);
    expect(rateFor(withTwins, "fine", 10)).toBe(1);
  });

  test("among clumps that the cells do not follow is doubted, with their share of the points and the remedy", () => {
    const data = inSquare(pairsOf(eightTowns(1)), blob(100, [0.5, 0.3], 0.03, 20));
    const levels = plainLevels(pairsOf(data));
    const share = mean(plainClumpLevels(pairsOf(data), 0.025).map((level, k) => Number(level > levels[k])));
    const { interaction, warnings } = diagnose(data, { simulations: 99, seed: 1 });
    expect(interaction.verdict).toMatch(/^The points are clustered.* Hotspots that the trend does not follow could/);
    expect(warnings.filter(({ code }) => code === "maybe-hotspots")).toEqual([
      { code: "maybe-hotspots", message: expect.stringMatching(`^${Math.round(100 * share)}% .*trendCells: "fine"`) },
    ]);
  });

  test("is not doubted without a rejection, by other cells, or among the faintest clusters", () => {
    const outcomeOf = (data, options = {}) => {
      const { reject, warnings } = summaryTest(data, { nullModel: "trend", simulations: 39, seed: 1, ...options });
      return [reject, warnings.some(({ code }) => code === "maybe-hotspots")];
    };
    expect(outcomeOf(eightTowns(1))).toEqual([true, true]);
    expect(outcomeOf(eightTowns(1), { level: 0.01 })).toEqual([false, false]);
    expect(outcomeOf(eightTowns(1), { trendCells: "even" })).toEqual([true, false]);
    expect(outcomeOf(clusters(1500, 0.003, 1))).toEqual([true, false]);
  });

  test("is doubted from 8% of the points in such clumps", () => {
    const outcomes = [0, 1, 2, 3, 4, 5].map((count) => {
      const data = inSquare(
        scatter(260, 1),
        ...times(count, (k) => blob(12, [0.1 + 0.2 * k, 0.1 + 0.2 * ((2 * k) % 5)], 0.015, k + 2)),
      );
      const levels = plainLevels(pairsOf(data));
      const share = mean(plainClumpLevels(pairsOf(data), 0.025).map((level, k) => Number(level > levels[k])));
      const { warnings } = uniformityTest(data, {
        nullModel: "trend",
        simulations: 199,
        level: 0.995,
        alternative: "greater",
        seed: 1,
      });
      return [share >= 0.08, warnings.some(({ code }) => code === "maybe-hotspots")];
    });
    expect(new Set(outcomes.map(String))).toEqual(new Set(["false,false", "true,true"]));
  });

  test("is not doubted by a diagnosis whose answer does not reject, though a part does", () => {
    const parts = [{ pValue: 0.04, warnings: [{ code: "maybe-hotspots", message: "" }] }];
    expect([true, false].map((reject) => warningsOfAnswers({ randomness: { reject, parts } }).length)).toEqual([1, 0]);
  });

  test("is not doubted if it is regularity, which no hotspot makes", () => {
    const spaced = [];
    for (const [x, y] of pairsOf(eightTowns(1)))
      if (spaced.every(([u, v]) => Math.hypot(x - u, y - v) > 0.02)) spaced.push([x, y]);
    const options = { nullModel: "trend", simulations: 99, seed: 1 };
    const [regular, clustered] = [
      clarkEvansTest(inSquare(spaced), options),
      quadratTest(eightTowns(1), { ...options, grid: [16, 16] }),
    ];
    expect(regular.conclusion).toMatch(/regular/);
    expect([regular, clustered].map(({ warnings }) => warnings.some(({ code }) => code === "maybe-hotspots"))).toEqual([
      false,
      true,
    ]);
  });

  test("among coarsely rounded towns is doubted under any split cells, with no false remedy", () => {
    const rounded = inSquare(pairsOf(eightTowns(1)).map((point) => point.map((at) => Math.round(25 * at) / 25)));
    for (const trendCells of ["split", "fine"]) {
      const result = summaryTest(rounded, { nullModel: "trend", trendCells, simulations: 39, seed: 1 });
      expect(result.warnings.find(({ code }) => code === "maybe-hotspots").message).toMatch(/too coarsely recorded/);
    }
  });

  test("by fine cells keeps the simulations' mean that its size was measured with, and needs the trend null", () => {
    const options = { trendCells: "fine", simulations: 199, seed: 1 };
    expect(clarkEvansTest(eightTowns(1), { ...options, nullModel: "trend" }).expected).toBeCloseTo(0.7359, 4);
    expect(() => summaryTest(eightTowns(1), options)).toThrow(/is for the null "trend"/);
  });

  test("of one type names the cells of that type's points", () => {
    const types = times(600, (k) => (k < 300 ? "a" : "b"));
    const { x, y } = inSquare(pairsOf(oneBlob()), scatter(300, 2));
    const data = pattern({ x, y, marks: { types } }, unitSquare());
    const options = { mark: "types", from: "a", nullModel: "trend", simulations: 19, seed: 1 };
    expect(summaryTest(data, options).conclusion).toMatch(/at the hotspots that stand out/);
  });

  test("is still found among faint clusters", () => {
    expect(rateFor((seed) => clusters(300, 0.02, seed))).toBeGreaterThan(0.85);
  });

  test("names the finest trend allowed for, whatever the answer, and even cells reach the diagnosis", () => {
    const [split, even] = [undefined, "even"].map(
      (trendCells) => diagnose(oneBlob(), { trendCells, simulations: 99, seed: 1 }).interaction,
    );
    expect([split.reject, even.reject]).toEqual([false, true]);
    expect(split.verdict).toMatch(/The finest trend allowed for is about 0\.13 across, or 0\.016 at the hotspots/);
    expect(even.verdict).not.toMatch(/finest/);
    expect(diagnose(clusters(300, 0.02, 1), { simulations: 99, seed: 1 }).interaction.verdict).toMatch(
      /^The points are clustered beyond.*finest trend allowed for is about 0\.13 across\./,
    );
  });
});

describe("concentration", () => {
  test("is the rectangle of a 32 × 32 grid with the greatest likelihood ratio", () => {
    const data = inSquare(blob(40, [0.7, 0.3], 0.05, 1), scatter(20, 2));
    const cells = pairsOf(data).map((point) => point.map((at) => Math.floor(32 * at)));
    const spans = times(32, (low) => times(32 - low, (more) => [low, low + more])).flat();
    let best = { ratio: 0 };
    for (const [left, right] of spans) {
      const strip = cells.filter(([column]) => column >= left && column <= right);
      for (const [bottom, top] of spans) {
        const share = strip.filter(([, row]) => row >= bottom && row <= top).length / data.n;
        const [width, height] = [(right - left + 1) / 32, (top - bottom + 1) / 32];
        const area = width * height;
        const ratio = share * Math.log(share / area) + (1 - share) * Math.log((1 - share) / (1 - area));
        if (share > area && ratio > best.ratio) best = { ratio, share, width, height };
      }
    }
    const [{ share, width, height, areaShare }, ...others] = hotspotsOf(data);
    expect({ share, width, height, others }).toEqual({ ...best, ratio: undefined, others: [] });
    expectRelative(areaShare, width * height, 1e-12);
  });

  test("is told with its place, in the window's own coordinates", () => {
    const { hotspots, conclusion } = stationarityTest(moved(oneBlob(), 1000, [5000, 8000]), { seed: 1 });
    expectAbsolute(hotspots[0].x, 5430, 10);
    expectAbsolute(hotspots[0].y, 8560, 10);
    expect(conclusion).toMatch(/^The points are concentrated: 9\d% of them lie in .* round \(54\d\d, 85\d\d\)/);
  });

  test("names each of two towns", () => {
    const found = hotspotsOf(inSquare(blob(180, [0.2, 0.2], 0.03, 1), blob(120, [0.8, 0.7], 0.03, 2)));
    expect(found.map(({ x, y }) => [x.toFixed(1), y.toFixed(1)].join())).toEqual(["0.2,0.2", "0.8,0.7"]);
  });

  test("is not claimed for random points or many clusters", () => {
    const patterns = times(10, (seed) => [uniformPoints(10 + 5 * seed, seed), clusters(50, 0.02, seed)]).flat();
    expect(patterns.flatMap(hotspotsOf)).toEqual([]);
    expect(stationarityTest(patterns[1], { seed: 1 })).not.toHaveProperty("hotspots");
  });

  test("a large variance is blamed on clusters only if neighbours are close", () => {
    const wordsFor = (data) => describeNoTrend(data, (3 * data.n) / data.window.area, []);
    expect(wordsFor(example("redwood"))).toMatch(/the clusters leave the test weak/);
    expect(wordsFor(example("cells"))).toMatch(/gaps and fuller patches leave the test weak/);
  });
});

describe("the intensity's automatic bandwidth", () => {
  const codesOf = ({ warnings }) => warnings.map(({ code }) => code);

  /** Far from the edges, so with no correction. */
  function bestByLikelihood(data) {
    const points = pairsOf(data);
    const density = ([x, y], own, h) =>
      sum(points.map(([u, v], j) => (j === own ? 0 : Math.exp(-((x - u) ** 2 + (y - v) ** 2) / (2 * h * h))))) /
      (h * h);
    const tried = times(30, (k) => 0.004 * 1.1 ** k);
    const scores = tried.map((h) => sum(points.map((point, i) => Math.log(density(point, i, h)))));
    return tried[scores.indexOf(Math.max(...scores))];
  }

  test.each([
    ["one tight cluster", () => inSquare(blob(200, [0.5, 0.5], 0.03, 1)), 1.25],
    // The sums on a grid leave out points over five bandwidths away, so strays count for a little less.
    ["one with a few strays", () => inSquare(blob(195, [0.5, 0.5], 0.02, 1), blob(5, [0.5, 0.5], 0.12, 2)), 1.5],
  ])("best predicts each point of %s from the others", (_, make, factor) => {
    const estimate = estimateIntensity(make());
    expectAbsolute(Math.log(estimate.bandwidth / bestByLikelihood(make())), 0, Math.log(factor));
    expect(estimate.warnings).toEqual([]);
  });

  test("stops at half the mean spacing if asked to, or if every point is repeated", () => {
    const tight = estimateIntensity(inSquare(blob(200, [0.5, 0.5], 0.03, 1)), { bandwidthFloor: "window" });
    const doubled = estimateIntensity(pattern([...scatter(100, 1), ...scatter(100, 1)], unitSquare()));
    for (const estimate of [tight, doubled]) {
      expectRelative(estimate.bandwidth, 0.5 / 1.25 ** 11, 1e-12);
      expect(estimate.warnings.at(-1)).toMatchObject({ code: "on-bound", message: expect.stringMatching(/wider/) });
    }
  });

  test("advises a smaller window, and not a wider kernel, where the finest grid stops it", () => {
    const { warnings } = estimateIntensity(inSquare(blob(30, [0.5, 0.5], 0.0005, 1)), { cells: 400 });
    expect(warnings).toEqual([{ code: "on-bound", message: expect.stringMatching(/map a smaller window\.$/) }]);
  });

  test("a map whose cells are over two bandwidths wide says how many it needs", () => {
    const mapWith = (cells) => estimateIntensity(oneBlob(), { bandwidth: 0.02, cells });
    expect([24, 25].map(mapWith).map(codesOf)).toEqual([["coarse-map"], []]);
    expect(mapWith(24).warnings[0].message).toMatch(/at least 25\.$/);
  });
});
