import { describe, expect, test } from "vitest";
import { diagnose, interEventTest, pattern, rectangle, simulate, summaryTest } from "../src/index.js";
import { effectSizeOf } from "../src/methods/effect-size.js";
import { mainDepartures, reachOfExcess } from "../src/methods/summary/scales.js";
import { withoutEchoes } from "../src/methods/summary/echoes.js";
import { describeDepartures } from "../src/methods/summary/words.js";
import { expectRelative, sum, times } from "./support/checks.js";
import { example, exampleText, pairsOf } from "./support/data.js";
import { unitSquare } from "./support/draws.js";
import { clusters, inSquare, scatter } from "./support/hotspots.js";

const r = times(100, (k) => k + 1);
const above = (from, to) => ({ from, to, side: "above" });
const below = (from, to) => ({ from, to, side: "below" });
const pairCorrelation = (excessAt) => ({
  r,
  observed: r.map((at) => 1 + excessAt(at)),
  expected: r.map(() => 1),
  lower: r.map(() => 0.9),
  upper: r.map(() => 1.1),
});
const statedReach = ({ conclusion }) => Number(/up to about ([\d.]*\d)/.exec(conclusion)[1]);

describe("main departures", () => {
  test.each([
    ["leave out a stray step", [below(1, 20), below(90, 90)], [below(1, 20)]],
    ["bridge a short gap", [below(1, 20), below(23, 25)], [below(1, 25)]],
    ["do not bridge a gap that is longer than what follows", [below(1, 20), below(25, 26)], [below(1, 20)]],
    ["keep two long ones apart", [above(1, 10), above(40, 80)], [above(1, 10), above(40, 80)]],
    ["keep one step at the shortest distance", [below(1, 1), above(40, 80)], [below(1, 1), above(40, 80)]],
    ["keep the longest stray if there is nothing else", [above(40, 40), below(70, 71)], [below(70, 71)]],
  ])("%s", (_, departures, main) => {
    expect(mainDepartures(departures, r)).toEqual(main);
  });

  test("are each named, in order", () => {
    const words = { trait: String };
    const departures = [below(1, 8), above(12, 20), above(50, 60), below(95, 95)];
    expect(
      describeDepartures(
        "pcf",
        departures,
        words,
        pairCorrelation(() => 1),
        "m",
      ),
    ).toBe(
      "The points are regular at distances up to about 8 m, clustered at longer distances from about 12 m up to about 20 m " +
        "and again at longer distances from about 50 m up to about 60 m.",
    );
  });
});

describe("the pair correlation's clustering", () => {
  const peakAnd = (tail) => pairCorrelation((at) => (at <= 10 ? 2 : tail(at)));
  /** The intensity at which a peak of 2 up to 10 means clusters of this size. */
  const intensityFor = (size) => (0.6 * (size - 1)) / (2 * 2 * Math.PI * 55);

  test.each([
    ["ends where a faint tail begins", () => 0.11, 1, 11],
    ["does not end at a notable tail", () => 0.32, 1, 100],
    ["does if such clusters could make it by chance", () => 0.32, 4, 11],
    ["ends only after a notable second ring", (at) => (at === 40 ? 0.4 : 0.01), 1, 41],
  ])("%s", (_, tail, size, end) => {
    expect(withoutEchoes([above(1, 100)], peakAnd(tail), intensityFor(size))).toEqual([above(1, end)]);
  });

  test("ends once it is a fifth of the mean at shorter distances, over pairs", () => {
    // At 14 that mean is (55 + 36 × 0.21 + 14 × 0.11) / 105 = 0.61.
    const curve = pairCorrelation((at) => (at <= 10 ? 1 : at < 14 ? 0.21 : 0.11));
    expect(withoutEchoes([above(1, 100)], curve, 0)).toEqual([above(1, 14)]);
    expect(
      withoutEchoes(
        [above(1, 100)],
        pairCorrelation(() => 0.2),
        0,
      ),
    ).toEqual([above(1, 100)]);
  });

  test("keeps a later departure only if it is as many envelopes wide as a cluster has points", () => {
    const [main, curve] = [[above(1, 10), below(40, 60)], peakAnd((at) => (at >= 40 && at <= 60 ? -0.5 : 0))];
    expect([4.9, 5.1].map((size) => withoutEchoes(main, curve, intensityFor(size)))).toEqual([main, [main[0]]]);
  });

  test("makes no cluster of the pairs that a hard core pushes outwards", () => {
    const main = [below(1, 10), above(11, 14), below(40, 60)];
    const curve = pairCorrelation((at) => (at <= 10 ? -1 : at <= 14 ? 1 : at >= 40 && at <= 60 ? -0.15 : 0));
    expect(withoutEchoes(main, curve, 1)).toEqual(main);
  });

  test("is seldom followed by regularity in words, though the curve often dips out of its envelope", () => {
    const results = times(20, (seed) =>
      summaryTest(clusters(50, 0.01, seed), { summary: "pcf", simulations: 39, seed }),
    );
    expect(results.filter(({ departures }) => departures.some(({ side }) => side === "below")).length).toBeGreaterThan(
      15,
    );
    expect(results.filter(({ conclusion }) => /regular/.test(conclusion)).length).toBeLessThan(3);
  });

  test("is not looked for in a mark correlation", () => {
    const wordsFor = (summary) =>
      describeDepartures(
        summary,
        [above(1, 80)],
        { trait: String },
        peakAnd(() => 0.11),
        "m",
      );
    expect(["pcf", "mark-correlation"].map((summary) => statedReach({ conclusion: wordsFor(summary) }))).toEqual([
      11, 80,
    ]);
  });

  test("gives longleaf the scale that L does, and the end of the figure's shading too", () => {
    const [ofL, ofPcf] = ["L", "pcf"].map((summary) =>
      summaryTest(example("longleaf"), { summary, simulations: 199, seed: 1 }),
    );
    expectRelative(statedReach(ofPcf), statedReach(ofL), 0.2);
    expect(ofPcf.conclusion).toMatch(/pcf still leaves its envelope, as far as (about 4\d|50)/);
  });
});

describe("the reach of K's excess", () => {
  /** `excessAt` is the pair correlation less 1. The envelope is `width` √K wide on each side. */
  function reachFor(excessAt, width = 0.5, outsideTo = 100) {
    const expected = r.map((distance) => distance ** 2);
    const observed = r.map((_, k) => sum(r.slice(0, k + 1).map((at) => (2 * at - 1) * (1 + excessAt(at)))));
    const [lower, upper] = [-1, 1].map((sign) => r.map((distance) => distance ** 2 + sign * width * distance));
    return reachOfExcess("K", { r, observed, expected, lower, upper }, [above(1, outsideTo)]);
  }
  const twinsAnd = (excess) => (at) => (at === 1 ? 50 : at <= 30 ? excess : 0);

  test("goes past close twins to wider clusters with 30% too many pairs", () => {
    expect([0.35, 0.25].map((excess) => reachFor(twinsAnd(excess)))).toEqual([29, 1]);
  });

  test("does not if chance explains them", () => {
    expect(reachFor(twinsAnd(0.35), 10)).toBe(1);
  });

  test("does not follow a ring that adds little to the surplus", () => {
    expect(reachFor((at) => (at <= 5 ? 50 : at <= 12 ? 1 : 0))).toBe(5);
  });

  test("goes at least as far as the peak of L − r, though twins stand out more against chance", () => {
    expect(reachFor((at) => (at === 1 ? 8 : at <= 30 ? 0.25 : 0), 10)).toBe(30);
  });

  test.each([
    [1, false],
    [5, true],
  ])("goes on from a departure of height 10 to a later one of %s: %s", (height, goesOn) => {
    const lack = (at) => (at <= 10 ? at : at >= 60 && at <= 70 ? height : 0);
    const expected = r.map((at) => at ** 2);
    const curve = { r, observed: r.map((at) => (at - lack(at)) ** 2), expected, lower: expected, upper: expected };
    expect(reachOfExcess("K", curve, [below(1, 10), below(60, 70)]) > 30).toBe(goesOn);
  });

  test("never passes the end of the departure", () => {
    expect([100, 60].map((end) => reachFor(() => 1, 0.5, end))).toEqual([undefined, 60]);
  });

  test("is that of the clusters when a tenth of their points have twins", () => {
    for (let seed = 0; seed < 5; seed++) {
      const points = pairsOf(clusters(25, 0.04, seed));
      const twins = points.filter((_, i) => i % 10 === 0).map(([x, y]) => [x + 0.001, y]);
      expect(statedReach(summaryTest(inSquare(points, twins), { simulations: 99, seed }))).toBeGreaterThan(0.06);
    }
  });
});

test("a conclusion says how far the curve stays outside, if that is well beyond the effect", () => {
  const { conclusion, departures } = summaryTest(example("cells"), { simulations: 99, seed: 1 });
  const end = Number(/stays outside its envelope as far as about ([\d.]*\d)/.exec(conclusion)[1]);
  expectRelative(end, departures[0].to, 0.05);
});

test("a lattice is regular up to its spacing, though L dips again beyond", () => {
  const lattice = inSquare(times(100, (k) => [((k % 10) + 0.5) / 10, (Math.floor(k / 10) + 0.5) / 10]));
  const result = summaryTest(lattice, { steps: 32, simulations: 99, resolution: 0, seed: 1 });
  expect(result.departures.filter(({ side }) => side === "below").length).toBeGreaterThan(1);
  expect(statedReach(result)).toBeCloseTo(0.09, 1);
});

test("longleaf's mark correlation is not said to reach as far as a stray step", () => {
  const rows = exampleText("longleaf-dbh.csv").trim().split("\n").slice(1);
  const [x, y, dbh] = times(3, (column) => rows.map((row) => Number(row.split(",")[column])));
  const trees = pattern({ x, y, marks: { dbh } }, rectangle(0, 0, 200, 200));
  const result = summaryTest(trees, { summary: "mark-correlation", mark: "dbh", seed: 1 });
  expect([result.departures.at(-1).to, statedReach(result)]).toEqual([46.875, 11]);
});

describe("types in close pairs", () => {
  const [x, y] = times(2, (axis) =>
    scatter(80, 1).flatMap((point) => [0.99 * point[axis], 0.99 * point[axis] + 0.005]),
  );
  const conclusionFor = (typeOf, options) =>
    summaryTest(pattern({ x, y, marks: { type: times(160, typeOf) } }, unitSquare()), {
      mark: "type",
      from: "a",
      to: "b",
      simulations: 99,
      seed: 1,
      ...options,
    }).conclusion;
  const [unlike, alike] = [(i) => "ab"[i % 2], (i) => "aabb"[i % 4]];

  test("are more or less mixed than random labels, and drawn together only against shifts", () => {
    expect(conclusionFor(unlike)).toMatch(/^"a" and "b" are more mixed than random labels at/);
    expect(conclusionFor(alike)).toMatch(/^"a" and "b" are less mixed than random labels at/);
    expect(conclusionFor(unlike, { nullModel: "shift" })).toMatch(/^"a" and "b" are drawn together at/);
  });

  test("F speaks of the one type whose gaps it measures", () => {
    expect(conclusionFor(alike, { summary: "F" })).toMatch(/^The points of type "b" are more clustered than expected/);
  });
});

describe("a curve's effect size", () => {
  // By chance this one has too many pairs at long distances, which outweigh its core.
  const cored = () => simulate({ model: "ssi", n: 150, radius: 0.022 }, unitSquare(), { seed: 11 });
  const overallExcess = ({ curve }) => sum(curve.observed) / sum(curve.expected) - 1;

  test("is over all distances if that agrees with the verdict", () => {
    const result = summaryTest(example("redwood"), { simulations: 99, seed: 1 });
    expectRelative(effectSizeOf(result), overallExcess(result), 1e-12);
  });

  test.each([
    ["K", () => summaryTest(cored(), { summary: "K", seed: 1 })],
    ["the inter-event test", () => interEventTest(cored(), { weight: "h0-1.5", projected: false, seed: 1 })],
  ])("of %s is negative for regular points, though their whole curve lies high", (_, run) => {
    const result = run();
    expect(result.conclusion).toMatch(/regular/);
    expect(overallExcess(result)).toBeGreaterThan(0);
    expect(effectSizeOf(result)).toBeLessThan(-0.3);
  });

  test("is not shown for a diagnosis that rejects without L", () => {
    const result = diagnose(example("redwood"), { simulations: 99, seed: 1 });
    expect(effectSizeOf(result)).toBe(effectSizeOf(result.randomness.parts[0]));
    for (const part of result.randomness.parts.slice(0, 2)) part.reject = false;
    expect(effectSizeOf(result)).toBeNull();
  });
});
