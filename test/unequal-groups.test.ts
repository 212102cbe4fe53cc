// Comparisons of groups that differ in their windows, or in their numbers of subjects.
import { group } from "d3-array";
import Papa from "papaparse";
import { describe, expect, test } from "vitest";
import { groupTest, pattern, polygon, rectangle, summaryFunction } from "../src/index.js";
import { MOST_TABLE_VALUES } from "../src/inference/monte-carlo.js";
import { piecesOf } from "../src/methods/groups/pieces.js";
import { csvTable, plot } from "../src/plot.js";
import { methodsOf } from "../src/report/results/methods.js";
import { expectAbsolute, expectAllRelative, expectError, expectRelative, sum, times } from "./support/checks.js";
import { cellsOf, cohortOf, filled, randomNamed } from "./support/cohorts.js";

describe("groups whose windows differ in size", () => {
  const CORNERS = [
    [0, 0],
    [0, 1],
    [1, 0],
    [1, 1],
  ];
  const quarters = cohortOf("quarters", { small: 5, large: 20 }, (random, group, k) => {
    const { x, y, marks } = cellsOf(random, { A: 20 + k, B: 25 }, { near: 0.8 * random() });
    const [left, low] = group === "large" ? CORNERS[k % 4] : [0, 0];
    const moved = { x: x.map((value) => value + left), y: y.map((value) => value + low) };
    const size = x.map(() => (k === 7 ? 0 : random()));
    const own = pattern({ ...moved, marks: { ...marks, size } }, rectangle(left, low, left + 1, low + 1));
    return { subject: `${group}${group === "large" ? k >> 2 : k}`, pattern: own };
  });
  const slides = [...group(quarters, ({ subject }) => subject).values()].map((own) => {
    const all = (of) => own.flatMap(({ pattern }) => [...of(pattern)]);
    const marks = { type: all(({ marks }) => marks.type), size: all(({ marks }) => marks.size) };
    const side = Math.sqrt(own.length);
    return {
      ...own[0],
      pattern: pattern({ x: all(({ x }) => x), y: all(({ y }) => y), marks }, rectangle(0, 0, side, side)),
    };
  });
  const withSizes = quarters.filter(({ pattern }) => pattern.marks.size.some((size) => size > 0));
  const meanByPairs = (tiles, options) => {
    const pairs = tiles.map(({ pattern: { n } }) => n * (n - 1));
    return sum(tiles.map(({ pattern }, j) => pairs[j] * summaryFunction(pattern, options).value[0])) / sum(pairs);
  };
  const PLAIN = { simulations: 99, seed: 1 };
  const warningOf = ({ warnings }) => warnings.find(({ code }) => code === "unequal-windows")?.message;

  test.each([[{}], [{ mark: "type" }], [{ mark: "type", from: "A", to: "B", summary: "pcf" }], [{ summary: "G" }]])(
    "are compared as their tiles would be, with %j",
    (options) => {
      const [cut, given] = [slides, quarters].map((samples) => groupTest(samples, { ...PLAIN, ...options }));
      expectRelative(cut.statistic, given.statistic, 1e-5);
      expect([cut.pValue, cut.r, cut.n]).toEqual([given.pValue, given.r, given.n]);
      expect([cut.tileArea, given.tileArea, warningOf(given)]).toEqual([1, undefined, undefined]);
      expect(warningOf(cut)).toMatch(
        /"large" have about 4 times the area of those of "small".*area of about 1, making 25 pieces in all\. [^.]*\.$/,
      );
      expect(cut.subjects.map(({ samples }) => samples)).toEqual(times(10, () => 1));
    },
  );

  test("share the bandwidth of their whole samples, though a tile is empty", () => {
    const samples = slides.map((slide) => {
      const { x, y, window } = slide.pattern;
      return { ...slide, pattern: pattern({ x, y: y.map((value) => value / window.ymax) }, window) };
    });
    const density = sum(samples.map(({ pattern }) => pattern.n)) / 25;
    const { options, tileArea } = groupTest(samples, { ...PLAIN, summary: "pcf" });
    expect(tileArea).toBe(1);
    expectRelative(options.bandwidth, 0.15 / Math.sqrt(density), 1e-9);
  });

  test("give each sample one curve, the mean of its tiles' by their pairs", () => {
    const { samples } = groupTest(slides, { ...PLAIN, r: [0.1] });
    const k = meanByPairs(quarters.slice(-4), { summary: "K", r: [0.1] });
    expect(samples).toHaveLength(10);
    expectRelative(samples.at(-1).value[0], Math.sqrt(k / Math.PI), 1e-6);
  });

  test("leave a tile out of its sample's curve where it has no value", () => {
    // No point of the last tile is as far from its edge as the border correction asks.
    const hugging = ({ pattern: { x, y, window } }) =>
      pattern({ x: x.map((value, k) => (value > 1 && y[k] > 1 ? 1.9 + value / 21 : value)), y }, window);
    const samples = slides.map((slide) => ({ ...slide, pattern: hugging(slide) }));
    const options = { summary: "K", r: [0.1], correction: "border" };
    const k = meanByPairs(quarters.slice(-4, -1), options);
    expectRelative(groupTest(samples, { ...PLAIN, ...options }).samples.at(-1).value[0], k, 1e-6);
  });

  test("pass over a tile whose sizes are all 0", () => {
    const options = { ...PLAIN, mark: "size", summary: "mark-K", r: [0.2] };
    expectRelative(groupTest(slides, options).statistic, groupTest(withSizes, options).statistic, 1e-5);
  });

  test("stay whole on request, with a warning, and for Hahn's test", () => {
    const options = { ...PLAIN, r: [0.1] };
    const [whole, byHahn] = [{ tiles: "none" }, { method: "hahn" }].map((own) =>
      groupTest(slides, { ...options, ...own }),
    );
    for (const { samples, tileArea } of [whole, byHahn]) {
      expectAbsolute(samples.at(-1).value[0], summaryFunction(slides.at(-1).pattern, { r: [0.1] }).value[0], 1e-9);
      expect(tileArea).toBeUndefined();
    }
    expect(warningOf(whole)).toMatch(/Leave out tiles "none"/);
    expect(warningOf(byHahn)).toMatch(/Leave out method "hahn"/);
    expectError(() => groupTest(slides, { method: "hahn", tiles: "none" }), "invalid-option", /weighted test/);
  });

  test("say so in the methods, and give the tables and plots the ratios that were tested", () => {
    const result = groupTest(slides, { ...PLAIN, mark: "type", from: "A", to: "B", relativeTo: "window" });
    expect(JSON.stringify(methodsOf(result))).toMatch(/cut into tiles with an area of about 1,/);
    const { ratios, observed, expected } = result.comparison.window;
    expect(Math.abs(ratios[0] - observed[0] / expected[0])).toBeGreaterThan(1e-3);
    const rows = Papa.parse(csvTable(result, "subjects"), { header: true, skipEmptyLines: true }).data;
    expectAllRelative(
      rows.map((row) => Number(row.window_ratio)),
      ratios,
      1e-5,
    );
    const svg = plot(result, { figure: "subjects-window" });
    const heights = result.subjects.map(({ subject }) =>
      Number(svg.match(new RegExp(`cy="([\\d.]+)"[^>]*><title>${subject}`))[1]),
    );
    const [low, high] = [Math.min(...ratios), Math.max(...ratios)].map((ratio) => ratios.indexOf(ratio));
    const scale = (heights[high] - heights[low]) / (ratios[high] - ratios[low]);
    heights.forEach((height, k) => expectAbsolute(height, heights[low] + scale * (ratios[k] - ratios[low]), 0.2));
  });

  test("ask fewestPoints of the samples, and not of their tiles", () => {
    const samples = cohortOf("fewest", { a: 3, b: 3 }, (random, name) => {
      const { x, y, marks } = cellsOf(random, { A: 90, B: 90 });
      const width = name === "a" ? 1 : 1.5;
      return pattern({ x: x.map((value) => width * value), y, marks }, rectangle(0, 0, width, 1));
    });
    const [asked, usual] = [80, 1].map((fewestPoints) => groupTest(samples, { ...PLAIN, mark: "type", fewestPoints }));
    expect(asked.tileArea).toBeLessThan(0.7);
    expect(asked.pairs).toEqual(usual.pairs);
  });

  const square = (area) => rectangle(0, 0, Math.sqrt(area), Math.sqrt(area));
  /** Each group has a list of subjects, and each subject an area, a window or a list of them. */
  const withWindows = (groups, options, count = () => 60) => {
    const random = randomNamed("windows");
    const samples = Object.entries(groups).flatMap(([name, subjects]) =>
      subjects.flatMap((own, k) =>
        [own].flat().map((given) => {
          const window = typeof given === "number" ? square(given) : given;
          return { group: name, subject: `${name} ${k}`, pattern: filled(window, random, count(window.area)) };
        }),
      ),
    );
    return groupTest(samples, { simulations: 1, ...options });
  };
  const cores = (gap) =>
    polygon({ type: "MultiPolygon", coordinates: [0, gap].flatMap((x) => rectangle(x, 0, x + 1, 1).parts) });

  test.each([
    ["within a quarter", { a: [1, 1], b: [1.24, 1.24] }, undefined],
    ["beyond it, where 3 tiles match 4", { a: [1, 1], b: [1.26, 1.26] }, 0.35],
    ["that vary alike", { a: [1, 9], b: [9, 1] }, undefined],
    ["by the harmonic mean of the subjects'", { a: [1, 1, 1.4], b: [21, 21] }, 21 / 19],
    ["by each subject's mean", { a: [[1, 1.4], [1.2]], b: [12, 12] }, 1.2],
    ["with the nearest number of tiles", { a: [1, 1], b: [1.9, 1.9] }, 1],
    ["both of which must be cut", { a: [1, 1], b: [1.49, 1.49] }, 0.5],
    ["one of which is a scrap", { a: [0.001, 1, 1, 1, 1], b: [1, 1] }, undefined],
    ["whose islands lie further apart in one group", { a: [cores(3), cores(3)], b: [cores(6), cores(6)] }, undefined],
    ["of two islands against one", { a: [cores(6), cores(6)], b: [2, 2] }, 1],
  ])("have the tiles that suit windows %s", (_, groups, area) => {
    expect(withWindows(groups, { r: [0.1] }, () => 200).tileArea).toEqual(area && expect.closeTo(area, 9));
  });

  test("compare the thirds of a number's range", () => {
    const doses = { 1: [1], 2: [3], 3: [3], 4: [1], 5: [1], 6: [3] };
    expect(withWindows(doses, { numeric: true }).tileArea).toBeUndefined();
    expect(withWindows({ ...doses, 1: [3] }, { numeric: true }).tileArea).toBeDefined();
  });

  test("trust a window with few points if it was given, and not if it was estimated", () => {
    const areaFor = (window) => {
      const samples = cohortOf("sparse", { a: 6, b: 6 }, (random, name) => {
        const own = filled(square(name === "a" ? 1 : 4), random, name === "a" ? 9 : 36);
        return window ? pattern({ x: own.x, y: own.y }, window) : own;
      });
      return groupTest(samples, { simulations: 1, rmax: 0.3 }).tileArea;
    };
    expect([areaFor(), areaFor("bbox")]).toEqual([1, undefined]);
  });

  test("are cut if one group's are strips, though the areas agree", () => {
    const strip = rectangle(0, 0, 12, 0.75);
    expect(warningOf(withWindows({ strips: [strip, strip], squares: [9, 9] }))).toMatch(
      /"strips" are narrower.* 20 pieces in all\. [^.]*\.$/,
    );
  });

  test.each([
    ["the distances", { r: [0.6] }, 60],
    ["the points", {}, 10],
  ])("stay whole, and say so, if tiles would be too small for %s", (_, options, count) => {
    const result = withWindows({ a: times(4, () => 1), b: times(4, () => 1.3) }, options, () => count);
    expect(result.tileArea).toBeUndefined();
    expect(warningOf(result)).toMatch(/left whole, so a difference may be false\. Smaller tiles would be too small/);
  });

  test("say so if there is no room for enough tiles", () => {
    const result = withWindows({ a: [1, 1], b: [1e5, 1e5] }, { r: [0.2] }, (area) => 30 + area / 5);
    expectRelative(result.tileArea, 10, 1e-4);
    expect(warningOf(result)).toMatch(/still differ by a factor of 10, .* More tiles would not fit/);
  });

  test("get fewer tiles for many types, whose curves must all be held", () => {
    const random = randomNamed("many types");
    const samples = [1, 99].map((area, sample) => ({
      sample,
      pattern: filled(square(area), random, 400),
      census: { isMeasured: true },
    }));
    const cohort = samples.map((sample, k) => [`group ${k}`, [[sample]]]);
    const { pieces } = piecesOf(samples, cohort, MOST_TABLE_VALUES / 40, { summary: "L", rmax: 0.1, steps: 4 });
    expect(pieces.map(({ sample }) => sample)).toEqual([0, ...times(10, () => 1)]);
  });
});

describe("a difference that rests on a few subjects against many", () => {
  const near = (share) => (random, name, k) => ({
    subject: `s${name === "a" ? k : k + 9}`,
    pattern: cellsOf(random, { A: 60, B: 60 }, { near: name === "a" ? share : 0 }),
  });
  const lone = times(3, () => ({
    group: "a",
    pattern: pattern({ x: [0.5], y: [0.5], marks: { type: ["A"] } }, rectangle(0, 0, 1, 1)),
  }));

  test.each([
    ["has a warning", cohortOf("few", { a: 4, b: 9 }, near(0.9)), true, true],
    [
      "has one though the group has more who add nothing",
      [...cohortOf("few", { a: 4, b: 9 }, near(0.9)), ...lone],
      true,
      true,
    ],
    ["has none with five", cohortOf("few", { a: 5, b: 9 }, near(0.9)), true, false],
    ["has none against a group as small", cohortOf("few", { a: 4, b: 4 }, near(0.9)), true, false],
    ["has none if it is not found", cohortOf("few", { a: 4, b: 9 }, near(0)), false, false],
  ])("%s", (_, samples, differs, isWarned) => {
    for (const pair of [{}, { from: "A", to: "B" }]) {
      const { reject, warnings } = groupTest(samples, { mark: "type", ...pair, rmax: 0.06, simulations: 999, seed: 1 });
      expect(reject).toBe(differs);
      expect(warnings.some(({ message }) => message.includes('rests on 4 or fewer subjects of "a"'))).toBe(isWarned);
    }
  });

  test("has none in a paired design, where each subject is its own control", () => {
    const samples = cohortOf("few pairs", { a: 4, b: 9, c: 9 }, (random, name, k) => ({
      ...near(0.9)(random, name, k),
      subject: `s${k}`,
    }));
    const options = { mark: "type", from: "A", to: "B", rmax: 0.06, paired: true, simulations: 999, seed: 1 };
    const { comparison, warnings } = groupTest(samples, options);
    expect(comparison.contrasts[0]).toMatchObject({ between: ["a", "b"], reject: true });
    expect(warnings).toEqual([]);
  });
});
