import { polygonContains } from "d3-polygon";
import { describe, expect, test } from "vitest";
import { cellCoverage } from "../src/geometry/upload.js";
import { convexHull, pattern, polygon, rectangle, uniformityTest } from "../src/index.js";
import { expectAbsolute, expectError, expectRelative, fc, sum, times } from "./support/checks.js";
import { example, frame, moved, namesWith, reference, ring, shape, square, UTM } from "./support/data.js";

const unit = rectangle(0, 0, 1, 1);
const parts = (...coordinates) => polygon({ type: "MultiPolygon", coordinates });

describe("windows", () => {
  test.each(namesWith("area"))("the area of %s, also at a UTM offset", (name) => {
    expectRelative(example(name).window.area, reference[name].area, 1e-9);
    expectRelative(moved(example(name), 1, UTM).window.area, reference[name].area, 1e-8);
  });

  test.each([
    [0, 0],
    [0, 1],
    [1, 0],
    [1, 1],
  ])("a hole in winding %i %i", (...reversed) => {
    const window = shape(...[square(0, 4), square(1, 3)].map((each, k) => (reversed[k] ? each.reverse() : each)));
    expect(window.area).toBe(12);
    expect(
      pattern(
        [
          [1, 2],
          [0, 0],
          [4, 4],
          [3, 3],
        ],
        window,
      ).n,
    ).toBe(4);
    expectError(() => pattern([[2, 2]], window), "outside-window", /row 1/);
  });

  test("a small triangle far from the origin keeps its area and its boundary points", () => {
    const [x, y] = UTM;
    const window = shape(ring(x, y, x + 0.1, y, x, y + 0.1));
    expectRelative(window.area, 0.005, 1e-7);
    expect(
      pattern(
        times(11, (i) => [x + i / 100, y + (10 - i) / 100]),
        window,
      ).n,
    ).toBe(11);
  });

  test("parts may touch at a point, and an island may lie in a hole", () => {
    expect(parts([square(0, 1)], [square(1, 2)]).area).toBe(2);
    expect(parts([square(0, 5), square(1, 4)], [square(2, 3)]).area).toBe(17);
    expect(pattern([[3, 3]], shape(square(0, 4), ring(0, 2, 1, 1, 1, 3))).window.area).toBe(15);
  });

  test("a polygon that is a rectangle becomes one", () => {
    expect(shape(ring(0, 0, 0.5, 0, 1, 0, 1, 1, 0, 1, 0, 0))).toEqual(unit);
    expect(shape(ring(0, 0, 1, 0, 1, 1)).kind).toBe("polygon");
  });

  test("a convex hull holds its points", () => {
    const { x, y } = moved(example("gordon"), 1, UTM);
    expect(pattern({ x, y }, convexHull({ x, y })).n).toBe(99);
    expect(convexHull(ring(0, 0, 2, 0, 0, 2, 0.5, 0.5)).area).toBe(2);
  });

  test.each([
    [() => rectangle(0, 0, 0, 1), /no area/],
    [() => rectangle(0, 0, NaN, 1), /finite/],
    [() => rectangle(0, 0, 1e200, 1e200), /too large/],
    [() => shape(ring(0, 0, 1, 1, 1, 0, 0, 1)), /the outer ring crosses itself/],
    [() => shape(ring(0, 0, 1, 1, 3, 3, 3, 0, 1, 1, 0, 2)), /the outer ring crosses itself/],
    [() => shape(square(0, 1), square(2, 3)), /hole 1 lies outside/],
    [() => shape(square(0, 9), square(1, 8), square(2, 3)), /hole 2 lies .*inside another hole/],
    [() => shape(square(0, 2), square(1, 3)), /crosses/],
    [() => parts([square(0, 9)], [square(1, 2)]), /part 2 overlaps another part/],
    [() => parts([square(0, 1)], [ring(1, 0, 2, 0, 2, 1, 1, 1)]), /runs along/],
    [() => shape(ring(0, 0, 1, 1, 2, 2)), /runs along itself/],
    [() => shape(ring(0, 0, 1, 1, 0, 0)), /three different/],
    [() => shape(ring(0, 0, 1, "1", 0, 1)), /vertex 2/],
    [() => polygon({ type: "Point", coordinates: [0, 0] }), /"Point"/],
    [() => polygon({ type: "Polygon", coordinates: [] }), /list of rings/],
    [() => convexHull(ring(0, 0, 1, 1, 2, 2)), /on one line/],
    [() => pattern([[0, 0]], { xmin: 0, ymin: 0, xmax: 1, ymax: 1 }), /rectangle\(\)/],
  ])("bad window %# is refused", (make, message) => expectError(make, "invalid-window", message));

  test("membership and cell areas agree with independent ones on star-shaped polygons", () => {
    const radii = fc.array(fc.integer({ min: 1, max: 20 }), { minLength: 5, maxLength: 40 });
    fc.assert(
      fc.property(radii, (lengths) => {
        const angle = (k) => (2 * Math.PI * (k + 0.3)) / lengths.length;
        const outline = lengths.map((length, k) => [length * Math.cos(angle(k)), length * Math.sin(angle(k))]);
        const window = shape(outline);
        const probes = times(400, (i) => [
          40 * ((i * 0.7548776 + 0.1) % 1) - 20,
          40 * ((i * 0.5698403 + 0.1) % 1) - 20,
        ]);
        const outside = probes.filter((probe) => !polygonContains(outline, probe)).length;
        expectError(() => pattern(probes, window), "outside-window", new RegExp(`^${outside} points`));
        const cell = ((window.xmax - window.xmin) * (window.ymax - window.ymin)) / 35;
        expectRelative(sum(cellCoverage(window, 7, 5)) * cell, window.area, 1e-10);
      }),
    );
  });

  test("cell coverage is exact", () => {
    expect([...cellCoverage(shape(ring(0, 0, 2, 0, 0, 2)), 2, 2)]).toEqual([1, 0.5, 0.5, 0]);
    [15, 12, 15, 12, 0, 12, 15, 12, 15].forEach((sixteenths, cell) => {
      expectAbsolute(cellCoverage(frame(), 3, 3)[cell], sixteenths / 16, 1e-14);
    });
  });
});

describe("patterns", () => {
  test("both forms of input give the same copy", () => {
    const x = Float64Array.of(0.1, 0.2);
    const made = pattern({ x, y: [0.3, 0.4] }, unit);
    x[0] = 9;
    expect(made).toEqual(pattern(ring(0.1, 0.3, 0.2, 0.4), unit));
  });

  test("duplicates are kept and counted", () => {
    const { n, warnings } = pattern(ring(0.2, 0.2, 0.7, 0.7, 0.2, 0.2, 0, 1, -0, 1), unit);
    expect(n).toBe(5);
    expect(warnings).toEqual([{ code: "duplicate-points", message: expect.stringMatching(/^2 points.*row 3/) }]);
  });

  test("a missing window is estimated, with a warning that reaches the result", () => {
    const guessed = pattern(ring(0, 0, 1, 4, 2, 1));
    expect(guessed.window).toEqual(rectangle(-1, -2, 3, 6));
    expect(uniformityTest(guessed).warnings[0].code).toBe("estimated-window");
    expectRelative(pattern(ring(0, 0, 2, 0, 0, 2, 0.5, 0.5, 0.2, 0.2), "hull").window.area, (2 * 5) / (5 - 3), 1e-12);
  });

  test.each(
    [
      [
        [
          [0, 0],
          [NaN, 0],
        ],
        "invalid-points",
        /row 2, x is NaN/,
      ],
      [{ x: [0], y: [Infinity] }, "invalid-points", /row 1, y is Infinity/],
      [{ x: [null], y: [0] }, "invalid-points", /x is null/],
      [[[0, "1"]], "invalid-points", /y is "1"/],
      [[[0, 0, 0]], "invalid-points", /\[x, y\]/],
      [{ x: [0, 1], y: [0] }, "invalid-points", /x has 2 values and y has 1/],
      [undefined, "invalid-points", /Give points/],
      [
        [
          [0, 0],
          [1.01, 0.5],
        ],
        "outside-window",
        /\(1.01, 0.5\) in row 2/,
      ],
      [new Array(10_000_001), "too-many-points", /10,000,001/],
    ].map(([points, ...rest]) => [() => points, ...rest]),
  )("bad points %# are refused", (points, code, message) => {
    expectError(() => pattern(points(), unit), code, message);
  });

  test("a pattern that was changed or never made is refused", () => {
    const made = pattern(ring(0.1, 0.3, 0.2, 0.4), unit);
    made.x[1] = NaN;
    expectError(() => uniformityTest(made), "outside-window", /changed/);
    expectError(() => uniformityTest({ x: [1], y: [1] }), "invalid-points", /pattern\(points, window\)/);
  });
});
