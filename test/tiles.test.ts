// Cutting patterns into tiles, and comparisons of groups whose windows differ in size.
import { group } from "d3-array";
import { polygonContains } from "d3-polygon";
import { difference, intersection, union } from "polyclip-ts";
import { describe, expect, test } from "vitest";
import { tilesOf } from "../src/geometry/tiles.js";
import { disc, groupTest, pattern, polygon, rectangle, summaryFunction } from "../src/index.js";
import { expectAbsolute, expectAllRelative, expectError, expectRelative, sum, times } from "./support/checks.js";
import { cellsOf, cohortOf, randomNamed } from "./support/cohorts.js";

const windowOf = (coordinates) => polygon({ type: "MultiPolygon", coordinates });
const areaOf = (parts) => (parts.length > 0 ? windowOf(parts).area : 0);
const isIn = ({ parts }, point) => parts.flat().filter((ring) => polygonContains(ring, point)).length % 2 === 1;

/** Islands, holes and corners that touch, with many vertices in line. */
function maskOf(random, offset) {
  const pixels = times(64, (k) => [offset + (k % 8), k >> 3]).filter(() => random() < 0.7);
  return windowOf(union(...pixels.map(([x, y]) => rectangle(x, y, x + 1, y + 1).parts)));
}

function filled(window, random, count) {
  const { xmin, xmax, ymin, ymax } = window;
  const points = times(count, () => [xmin + (xmax - xmin) * random(), ymin + (ymax - ymin) * random()]);
  const [x, y] = [0, 1].map((axis) => points.map((point) => point[axis]));
  return pattern({ x, y, marks: { x } }, window, { outside: "drop" });
}

describe("tiles", () => {
  const random = randomNamed("tiles");
  const ring = windowOf(difference(disc(0, 0, 3).parts, disc(0.5, 0, 2).parts));

  test.each([
    ["a rectangle", rectangle(2, 3, 9, 5), 11],
    ["a ring", ring, 5],
    ...times(24, (k) => [`mask ${k}`, maskOf(random, k % 2 ? 5e6 : 0), 2 + (k % 8)]),
  ])("of %s cover it once, in equal areas, and hold its points with their marks", (_, window, count) => {
    const source = filled(window, random, 150);
    const tiles = tilesOf(source, count);
    expectAllRelative(
      tiles.map((tile) => tile.window.area),
      times(count, () => window.area / count),
      2e-4,
    );
    expectRelative(
      areaOf(intersection(window.parts, union(...tiles.map((tile) => tile.window.parts)))),
      window.area,
      1e-8,
    );
    expect(tiles.flatMap(({ x }) => [...x]).sort()).toEqual([...source.x].map(Number).sort());
    for (const tile of tiles) {
      expect(tile.marks.x).toEqual(tile.x);
      expect([...tile.x].filter((x, k) => !isIn(tile.window, [x, tile.y[k]]))).toEqual([]);
      expect(tile.window.kind === "rectangle" || window.kind === "polygon").toBe(true);
      // The kernels take a polygon only if its holes are in the right shells.
      if (tile.n > 1) expect(summaryFunction(tile, { r: [0.5], summary: "K" }).value[0]).toBeGreaterThanOrEqual(0);
    }
  });

  test("are cut across the longer side", () => {
    const boxes = tilesOf(filled(rectangle(0, 0, 4, 3), random, 5), 4).map(({ window }) => window);
    expect(boxes).toEqual([
      rectangle(0, 0, 2, 1.5),
      rectangle(0, 1.5, 2, 3),
      rectangle(2, 0, 4, 1.5),
      rectangle(2, 1.5, 4, 3),
    ]);
  });
});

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
        /"large" have about 4 times the area of those of "small".*area of about 1, making 25 pieces in all\.$/,
      );
      expect(cut.subjects.map(({ samples }) => samples)).toEqual(times(10, () => 1));
    },
  );

  test("give each sample one curve, the mean of its tiles' by their pairs", () => {
    const { samples } = groupTest(slides, { ...PLAIN, r: [0.1] });
    const tiles = quarters.slice(-4).map(({ pattern }) => pattern);
    const pairs = tiles.map(({ n }) => n * (n - 1));
    const k =
      sum(tiles.map((tile, j) => pairs[j] * summaryFunction(tile, { summary: "K", r: [0.1] }).value[0])) / sum(pairs);
    expect(samples).toHaveLength(10);
    expectRelative(samples.at(-1).value[0], Math.sqrt(k / Math.PI), 1e-6);
  });

  test("pass over a tile whose sizes are all 0", () => {
    const options = { ...PLAIN, mark: "size", summary: "mark-K", r: [0.2] };
    const others = quarters.filter(({ pattern }) => pattern.marks.size.some((size) => size > 0));
    expectRelative(groupTest(slides, options).statistic, groupTest(others, options).statistic, 1e-5);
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
    expectError(() => groupTest(slides, { method: "hahn", tiles: "none" }), "invalid-option", /weighted test/);
  });

  const withAreas = (areas, options, count = () => 30) => {
    const samples = cohortOf("areas", { a: areas.a.length, b: areas.b.length }, (random, group, k) =>
      filled(rectangle(0, 0, Math.sqrt(areas[group][k]), Math.sqrt(areas[group][k])), random, count(areas[group][k])),
    );
    return groupTest(samples, { simulations: 1, ...options });
  };

  test("are cut from 1.25 times the area, by the harmonic mean of the windows that hold enough points to trust", () => {
    expect(withAreas({ a: [1, 1], b: [1.24, 1.24] }).tileArea).toBeUndefined();
    expect(withAreas({ a: [1, 1], b: [1.26, 1.26] }).tileArea).toBeLessThan(1);
    expect(withAreas({ a: [1, 9], b: [9, 1] }).tileArea).toBeUndefined();
    expectRelative(withAreas({ a: [1, 1.4], b: [7, 7] }).tileArea, 7 / 6, 1e-9);
    expect(withAreas({ a: [0.01, 1, 1], b: [1, 1] }, {}, (area) => (area < 1 ? 9 : 30)).tileArea).toBeUndefined();
  });

  test("are both cut if that is what makes their tiles alike", () => {
    expect(warningOf(withAreas({ a: [1, 1], b: [1.5, 1.5] }))).toMatch(/making 10 pieces in all\.$/);
  });

  test("are cut if one group's are strips, though the areas agree", () => {
    const windows = { strips: rectangle(0, 0, 12, 0.75), squares: rectangle(0, 0, 3, 3) };
    const samples = cohortOf("strips", { strips: 2, squares: 2 }, (random, name) => filled(windows[name], random, 90));
    expect(warningOf(groupTest(samples, PLAIN))).toMatch(/"strips" are narrower than those of "squares".* 20 pieces/);
  });

  test("say so if there is no room for enough tiles", () => {
    const result = withAreas({ a: [1, 1], b: [1e5, 1e5] }, { r: [0.2] }, (area) => 30 + area / 5);
    expectRelative(result.tileArea, 10, 1e-4);
    expect(warningOf(result)).toMatch(/still differ by a factor of 10,/);
  });
});

test.each([
  [{ a: 4, b: 9 }, 0.9, true],
  [{ a: 5, b: 9 }, 0.9, false],
  [{ a: 4, b: 5 }, 0.9, false],
  [{ a: 4, b: 9 }, 0, false],
])("a difference that rests on a few subjects against many has a warning: %j, %d", (sizes, near, isWarned) => {
  const samples = cohortOf("few", sizes, (random, group) =>
    cellsOf(random, { A: 60, B: 60 }, { near: group === "a" ? near : 0 }),
  );
  for (const pair of [{}, { from: "A", to: "B" }]) {
    const { reject, warnings } = groupTest(samples, { mark: "type", ...pair, rmax: 0.06, simulations: 999, seed: 1 });
    expect(reject).toBe(near > 0);
    expect(warnings.some(({ message }) => message.includes('rests on the 4 subjects of "a"'))).toBe(isWarned);
  }
});
