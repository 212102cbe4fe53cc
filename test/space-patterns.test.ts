import { describe, expect, test } from "vitest";
import {
  box,
  clarkEvansTest,
  disc,
  hopkinsTest,
  monteCarloTest,
  pattern,
  prism,
  rectangle,
  simulate,
  stationarityTest,
} from "../src/index.js";
import { cubeRoot } from "../src/geometry/measures.js";
import { inOrderOfContent } from "../src/geometry/repeats.js";
import { identityOf } from "../src/geometry/window.js";

const CUBE = box([0, 0, 0], [1, 1, 1]);
const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;

describe("windows in space", () => {
  test("have their base's outline and a volume", () => {
    expect(box([1, 2, 3], [3, 5, 7])).toEqual({ ...rectangle(1, 2, 3, 5), zmin: 3, zmax: 7, volume: 24 });
    expect(prism(disc(0, 0, 1), -1, 1).volume).toBeCloseTo(2 * disc(0, 0, 1).area, 12);
  });

  test.each([
    [() => box([0, 0], [1, 1]), /two corners/],
    [() => box([0, 0, 1], [1, 1, 1]), /no depth/],
    [() => box([0, 0, 0], [1, 1, NaN]), /two finite numbers/],
    [() => box([0, 0, 1e15], [1, 1, 1e15 + 1]), /too thin/],
    [() => prism(CUBE, 0, 1), /has a depth already/],
  ])("refuse bad limits (%#)", (make, message) => {
    expect(make).toThrow(message);
  });

  test("that differ only in depth share nothing that is kept", () => {
    expect(new Set([CUBE, box([0, 0, 0], [1, 1, 2]), rectangle(0, 0, 1, 1)].map(identityOf)).size).toBe(3);
  });

  test("cube roots are right to the last digits", () => {
    for (const value of [1e-150, 0.001, 2, 27, 1e150]) expect(cubeRoot(value) / Math.cbrt(value)).toBeCloseTo(1, 14);
  });
});

describe("patterns in space", () => {
  const points = { x: [0.5, 0.5, 0.5, 0.2], y: [0.5, 0.5, 0.5, 0.2], z: [0.1, 0.9, 0.1, 1.5] };

  test("find strays and repeats by all three coordinates", () => {
    expect(() => pattern(points, CUBE)).toThrow("(0.2, 0.2, 1.5) in row 4");
    const kept = pattern(points, CUBE, { outside: "drop", duplicates: "drop" });
    expect([...kept.z]).toEqual([0.1, 0.9]);
    const jittered = pattern(points, CUBE, { outside: "drop", duplicates: "jitter" });
    expect([...jittered.z, ...jittered.unjittered.z]).toEqual([0.1, 0.9, 0.1, 0.1, 0.9, 0.1]);
    expect([...jittered.x].map((x) => x === 0.5)).toEqual([true, true, false]);
  });

  test("come as triples too, and must have a z", () => {
    expect([...pattern([[0.1, 0.2, 0.3]], CUBE).z]).toEqual([0.3]);
    expect(() => pattern([[0.1, 0.2]], CUBE)).toThrow("[x, y, z]");
    expect(() => pattern({ x: [0.1], y: [0.1] }, CUBE)).toThrow("The window has a depth");
    expect(() => pattern({ x: [0.1], y: [0.1], z: [] }, CUBE)).toThrow("0 values for 1");
    expect(() => pattern({ x: [0.1], y: [0.1], z: [NaN] }, CUBE)).toThrow("In row 1, z is NaN");
  });

  test("in a planar window lose their z, with a warning", () => {
    const flat = pattern(points, rectangle(0, 0, 1, 1));
    expect(flat).not.toHaveProperty("z");
    expect(flat.warnings[0]).toMatchObject({ code: "ignored-column", message: expect.stringContaining("box()") });
  });

  test("that are given a planar window later bring the same warning", () => {
    const drawn = simulate({ model: "binomial", n: 20 }, CUBE, { seed: 1 });
    const { warnings } = clarkEvansTest({ ...drawn, window: rectangle(0, 0, 1, 1) }, { seed: 1 });
    expect(warnings.map(({ code }) => code)).toEqual(["ignored-column"]);
  });

  test("are checked again when they are used", () => {
    const drawn = simulate({ model: "binomial", n: 20 }, CUBE, { seed: 1 });
    expect(() => clarkEvansTest({ ...drawn, z: drawn.z.slice(1) })).toThrow("Expected a pattern");
    expect(() => clarkEvansTest({ ...drawn, z: drawn.z.with(3, 1.01) })).toThrow("row 4 is not in its window");
  });

  test("are jittered by a hundredth of their spacing in space, and ordered by z too", () => {
    const stack = {
      x: Array(9).fill(0.5),
      y: Array(9).fill(0.5),
      z: [8, 7, 6, 5, 4, 3, 2, 1, 1].map((each) => each / 10),
    };
    const jittered = pattern(stack, CUBE, { duplicates: "jitter" });
    expect(jittered.unjittered.radius).toBeCloseTo(0.01 / 2, 12);
    expect([...inOrderOfContent(pattern(stack, CUBE)).z]).toEqual(stack.z.toReversed());
  });

  test("are drawn uniformly through a prism", () => {
    const window = prism(disc(0, 0, 2), 10, 13);
    const { x, y, z, n } = simulate({ model: "poisson", intensity: 500 }, window, { seed: 1 });
    expect(Math.abs(n - 500 * window.volume)).toBeLessThan(4 * Math.sqrt(n));
    expect(pattern({ x, y, z }, window).n).toBe(n);
    expect(Math.abs(mean(z) - 11.5)).toBeLessThan(4 * Math.sqrt(0.75 / n));
    expect(Math.abs(mean(z.map((each, row) => (each - 11.5) * x[row])))).toBeLessThan(4 * Math.sqrt(0.75 / n));
  });

  test("reach a user's statistic with their z", () => {
    const { x, y, z } = simulate({ model: "binomial", n: 100 }, CUBE, { seed: 1 });
    const low = pattern({ x, y, z: z.map((each) => each * each) }, CUBE);
    const result = monteCarloTest(low, { statistic: (each) => mean(each.z), simulations: 199, seed: 1 });
    expect([result.statistic, result.pValue]).toEqual([mean(low.z), 0.01]);
    expect(Math.abs(result.expected - 0.5)).toBeLessThan(4 * Math.sqrt(1 / 12 / 100 / 199));
  });

  test.each([stationarityTest, hopkinsTest])("are refused by a test of the plane (%#)", (run) => {
    const drawn = simulate({ model: "binomial", n: 100 }, CUBE, { seed: 1 });
    expect(() => run(drawn)).toThrow(expect.objectContaining({ code: "unsupported-window" }));
  });
});
