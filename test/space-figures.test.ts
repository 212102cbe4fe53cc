import { describe, expect, test } from "vitest";
import {
  associationTest,
  box,
  pattern,
  polygon,
  prism,
  rectangle,
  simulate,
  summaryTest,
  uniformityTest,
} from "../src/index.js";
import { figures, plot, report } from "../src/plot.js";

const scattered = (window, n = 300) => simulate({ model: "binomial", n }, window, { seed: 1 });
const viewsOf = (subject, options = {}) =>
  Object.fromEntries(figures(subject, options).map((each) => [each.name, each]));
const dotsIn = ({ svg }) => [...svg.matchAll(/M([\d.]+) ([\d.]+)h0/g)].map((found) => found.slice(1).map(Number));

/** Pixels to the unit across and up, after checking that every dot lies where those put its point. */
function scalesOf(view, across, up) {
  const dots = dotsIn(view);
  expect(dots).toHaveLength(across.length);
  return [across, up].map((values, axis) => {
    const [least, most] = [Math.min(...values), Math.max(...values)].map((value) => values.indexOf(value));
    const scale = (dots[most][axis] - dots[least][axis]) / (values[most] - values[least]);
    const errors = dots.map((dot, k) => Math.abs(dot[axis] - dots[least][axis] - scale * (values[k] - values[least])));
    expect(Math.max(...errors)).toBeLessThan(0.3);
    return axis === 0 ? scale : -scale;
  });
}

describe("a pattern in space", () => {
  test.each([
    [[100, 60, 80], {}, 1, /^Seen along y$/],
    [[30, 100, 50], { width: 700, height: 600 }, 1, /^Seen along y$/],
    [[1000, 600, 20], {}, 10, /z stretched 10 times/],
    [[10, 10, 150], {}, 1 / 5, /z shortened 5 times/],
  ])("in a box of %j is projected on one scale, and says if z is not", (sides, style, stretch, title) => {
    const points = scattered(box([0, 0, -7], [sides[0], sides[1], sides[2] - 7]));
    const { x, y, z } = points;
    const { xy, xz, yz } = viewsOf(points, style);
    const scales = [...scalesOf(xy, x, y), ...scalesOf(xz, x, z), ...scalesOf(yz, y, z)];
    expect(scales.map((scale) => scale / scales[0])).toEqual(
      [1, 1, 1, stretch, 1, stretch].map((ratio) => expect.closeTo(ratio, 1)),
    );
    expect(scales[4] / scales[0]).toBeCloseTo(1, 2);
    expect(xz.title).toMatch(title);
  });

  test("has a slab with just the points that its title says", () => {
    const points = scattered(box([0, 0, 10], [10, 10, 20]), 1000);
    const { slab } = viewsOf(points);
    const isIn = (_, k) => points.z[k] >= 14.5 && points.z[k] <= 15.5;
    const [x, y] = [points.x.filter(isIn), points.y.filter(isIn)];
    expect(slab.title).toBe(`${x.length} points in the slab from z = 14.5 to 15.5`);
    scalesOf(slab, x, y);
  });

  test("in slices shows a whole one, though none lies at mid-depth", () => {
    const { x, y } = scattered(box([0, 0, 0], [10, 10, 1]), 400);
    const sliced = pattern({ x, y, z: x.map((_, k) => 2 * (k % 4)) }, box([0, 0, -1], [10, 10, 7]), { unit: "µm" });
    expect(viewsOf(sliced).slab.title).toBe("100 points in the slice at z = 2 µm");
  });

  test("gives a type one colour in every view, whichever are in the slab", () => {
    const { x, y, z, window } = scattered(box([0, 0, 0], [1, 1, 1]));
    const kind = Array.from(z, (value) => (Math.abs(value - 0.5) < 0.15 ? "<middle>" : "outer"));
    const { xy, slab } = viewsOf(pattern({ x, y, z, marks: { kind } }, window));
    const coloursIn = ({ svg }) =>
      [...svg.matchAll(/<path d="(?:M[^M"]*z){2,}" fill="(#\w+)"/g)].map((found) => found[1]);
    const [first, second] = new Set(coloursIn(xy));
    expect([coloursIn(xy), coloursIn(slab)]).toEqual([[first, second], [second]]);
    expect(slab.svg).toContain("&#60;middle&#62;");
  });

  test("shows the gap between two parts of a prism from the side", () => {
    const square = (left) => [
      [
        [left, 0],
        [left + 1, 0],
        [left + 1, 1],
        [left, 1],
      ],
    ];
    const { xz, yz } = viewsOf(
      scattered(prism(polygon({ type: "MultiPolygon", coordinates: [square(0), square(2)] }), 0, 1)),
    );
    const ringsIn = ({ svg }) => /<path d="([^"]*Z)" fill="none"/.exec(svg)[1].split("Z").length - 1;
    expect([ringsIn(xz), ringsIn(yz)]).toEqual([2, 1]);
  });

  test("stays a small drawing however many its points, and all four views are its figure", () => {
    const many = scattered(box([0, 0, 0], [1, 1, 1]), 100_000);
    const svg = plot(many, { figure: "pattern" });
    expect([svg.match(/<image/g).length, svg.length < 400_000]).toEqual([3, true]);
  });
});

describe("a result in space", () => {
  const { x, y, z, window } = scattered(box([0, 0, 0], [10, 10, 10]), 120);
  const points = pattern({ x, y, z, marks: { kind: Array.from(x, (_, k) => "ab"[k % 2]) } }, window, { unit: "µm" });
  const options = { simulations: 39, seed: 1 };

  test("has K in cubed units, and a report with no word of the plane", () => {
    const html = report(summaryTest(points, { summary: "K", ...options }), { pattern: points });
    expect(html).toMatch(/K\(r\) \(µm³\)[^]*analysed in three dimensions/);
    expect(html.replace(/<style>[^]*<\/style>|<[^>]*>/g, " ")).not.toMatch(/\b(area|disc|rectangle)\b|²/);
  });

  test("draws a pair's L as the radius of the ball that K fills", () => {
    const result = associationTest(points, options);
    const { r } = result.pairs[0].curve;
    const balls = r.map((radius) => (4 / 3) * Math.PI * radius ** 3);
    const curve = { ...result.pairs[0].curve, observed: balls, expected: balls.map((k) => 8 * k) };
    const pairs = result.pairs.map((pair) => ({ ...pair, curve, adjustedPValue: 0.025, reject: true }));
    const [{ svg }] = figures({ ...result, pairs }, { figure: "pair" });
    const [doubled, level] = [...svg.matchAll(/<path d="([^"]{200,})" fill="none"/g)].map(([, path]) =>
      path
        .split(/[ML]/)
        .slice(1)
        .map((place) => Number(place.split(" ")[1])),
    );
    expect(new Set(level).size).toBe(1);
    // Eight times the volume is twice the radius, so L − r is r.
    const shares = doubled.map((height) => (level[0] - height) / (level[0] - doubled.at(-1)));
    expect(shares).toEqual(r.map((radius) => expect.closeTo(radius / r.at(-1), 2)));
  });

  test("is not drawn over the pattern's projection", () => {
    const flat = pattern({ x, y }, rectangle(0, 0, 10, 10));
    expect(() => plot(summaryTest(points, options), { pattern: flat })).toThrow(/only one of the two is in three/);
  });
});

test.each([1, 2, 3, 5])("a report on rows of %i names three dimensions only if they have three", (dimensions) => {
  const data = scattered(rectangle(0, 0, 1, 1), 20 * dimensions).x;
  const html = report(uniformityTest({ data, dimensions }, { simulations: 19, seed: 1 }));
  expect(html).toContain(`unit cube of ${dimensions} dimension`);
  expect(html.includes("three dimensions")).toBe(dimensions === 3);
});
