import { describe, expect, test } from "vitest";
import { diagnose, monteCarloTest, pattern, type Pattern } from "../src/index.js";
import { CUBE, recordedAs, RECORDINGS, uniformIn, type Recording } from "../validation/space/recordings.js";
import { randomNamed } from "../validation/sweep/random.js";

function dataOf(recording: string | Recording, n = 200, z = (value: number): number => value): Pattern {
  const place = uniformIn(randomNamed(`rounding ${n}`));
  return recordedAs(typeof recording === "string" ? RECORDINGS[recording] : recording, n, () =>
    place().with(2, z(place()[2])),
  );
}

/** The result of a test, and the patterns that it simulated. */
function simulated(data: Pattern, options: object = {}) {
  const patterns: Pattern[] = [];
  const result = monteCarloTest(data, {
    statistic: (each) => patterns.push(each),
    simulations: 40,
    seed: 1,
    ...options,
  });
  return { ...result, patterns: patterns.slice(-40) };
}

const valuesOf = (values: Float64Array): number[] => [...new Set(values)].sort((a, b) => a - b);
const countAt = ({ z }: Pattern, ...places: number[]): number => z!.filter((value) => places.includes(value)).length;
const locationsOf = ({ x, y, z }: Pattern): number => new Set(Array.from(x, (_, i) => `${x[i]} ${y[i]} ${z![i]}`)).size;
const mean = (values: ArrayLike<number>): number =>
  Array.from(values).reduce((sum, value) => sum + value) / values.length;
const closeTo = (steps: number[]): unknown[] => steps.map((step) => expect.closeTo(step, 3));

describe("each axis has its own step", () => {
  test.each<[string, number[] | undefined]>([
    ["2 slices on the faces", [0, 0, 1]],
    ["5 slices, rounded down", [0, 0, 0.2]],
    ["40 slices, to 3 decimals", [0, 0, 1 / 39]],
    ["7 slices, to 2 decimals", [0, 0, 1 / 6]],
    ["pixels and slices, repeats jittered", [1 / 16, 1 / 16, 1 / 3]],
    ["pixels, exact z", [1 / 16, 1 / 16, 0]],
    ["slices along x", [0.25, 0, 0]],
    ["6 × 6 × 6 voxels, to 3 decimals", [1 / 6, 1 / 6, 1 / 6]],
    ["exact, a few repeats", undefined],
  ])("%s", (name, steps) => {
    expect(simulated(dataOf(name)).roundedTo).toEqual(steps && closeTo(steps));
  });

  test("six decimals are exact, beside slices too", () => {
    const six = (value: number): number => Number(value.toFixed(6));
    expect(simulated(dataOf({ x: six, y: six, z: six })).roundedTo).toBeUndefined();
    const { roundedTo, nullHypothesis } = simulated(dataOf({ ...RECORDINGS["5 slices, rounded"], x: six, y: six }));
    expect(roundedTo).toEqual([0, 0, 0.25]);
    expect(nullHypothesis).toMatch(/ The z coordinates are rounded to slices with step 0.25, as the data's are.$/);
  });

  test("a given step serves the axes that it fits", () => {
    const stepsOf = (name: string, resolution: number) => simulated(dataOf(name), { resolution }).roundedTo;
    expect(stepsOf("pixels and slices, repeats kept", 1 / 16)).toEqual([1 / 16, 1 / 16, 0.25]);
    expect(stepsOf("pixels and slices, repeats kept", 1 / 32)).toEqual([1 / 32, 1 / 32, 0.25]);
    expect(stepsOf("5 slices, rounded", 0.25)).toEqual([0, 0, 0.25]);
    expect(stepsOf("5 slices, rounded", 0)).toBeUndefined();
    expect(() => stepsOf("5 slices, rounded", 0.11)).toThrow(/resolution.*x, y and z.*multiples of 0.11/);
  });

  test("points that are stacked along z are a pattern, and a close packing is a lattice", () => {
    const { x, y } = dataOf({}, 30);
    const rows = Array.from({ length: 90 }, (_, i) => [x[i % 30], y[i % 30], Math.floor(i / 30) / 2] as const);
    const of = (points: (readonly number[])[]): Pattern =>
      pattern({ x: points.map(([a]) => a), y: points.map(([, b]) => b), z: points.map(([, , c]) => c) }, CUBE);
    expect(simulated(of(rows)).roundedTo).toEqual([0, 0, 0.5]);
    const sites = Array.from({ length: 216 }, (_, i) => [i % 6, Math.floor(i / 6) % 6, Math.floor(i / 36)]);
    const packed = sites.filter(([a, b, c]) => (a + b + c) % 2 === 0).map((site) => site.map((index) => index / 5));
    expect(simulated(of(packed)).warnings).toMatchObject([{ code: "lattice", message: /staggered/ }]);
  });
});

describe("random points", () => {
  test.each(Object.keys(RECORDINGS).filter((name) => !/few repeats|40|fine|jittered/.test(name)))(
    "take the data's values and have as many locations: %s",
    (name) => {
      const data = dataOf(name);
      const { patterns, roundedTo, warnings } = simulated(data);
      expect(warnings.map(({ code }) => code)).not.toContain("lattice");
      for (const each of patterns.slice(0, 5)) {
        expect(locationsOf(each)).toBe(locationsOf(data));
        expect(pattern(each, data.window).n).toBe(data.n);
        if (roundedTo![0] > 0) expect(valuesOf(each.x)).toEqual(valuesOf(data.x));
        if (roundedTo![2]! > 0) expect(valuesOf(each.z!)).toEqual(valuesOf(data.z!));
      }
      expect(patterns[0].y).not.toEqual(patterns[1].y);
    },
  );

  test("keep the total of slices on the faces, and nothing of slices at centres", () => {
    const data = dataOf("5 slices, rounded");
    const { patterns } = simulated(data);
    expect(new Set(patterns.map((each) => countAt(each, 0, 1)))).toEqual(new Set([countAt(data, 0, 1)]));
    expect(new Set(patterns.map((each) => countAt(each, 0))).size).toBeGreaterThan(5);
    const outer = simulated(dataOf("5 slices at centres")).patterns.map((each) => countAt(each, 0.1, 0.9));
    expect(new Set(outer).size).toBeGreaterThan(5);
    expect(Math.abs(mean(outer) - 80)).toBeLessThan(4 * Math.sqrt((200 * 0.4 * 0.6) / 40));
  });

  const spread = ({ z }: Pattern): number => mean(z!.map((value) => (value - 0.5) ** 2));
  test.each(["5 slices, rounded", "5 slices on the faces", "5 slices, rounded down", "40 slices, rounded"])(
    "show a trend in z, and a crowd in the inner slices: %s",
    (name) => {
      const options = { simulations: 99, seed: 1 };
      const trend = monteCarloTest(dataOf(name, 200, Math.sqrt), { ...options, statistic: ({ z }) => mean(z!) });
      const inner = dataOf(name, 400, (value) => 0.5 + 0.5 * (2 * value - 1) ** 5);
      expect([trend.pValue, monteCarloTest(inner, { ...options, statistic: spread }).pValue]).toEqual([0.02, 0.02]);
    },
  );

  test("fill a window whose upper half the slices leave empty", () => {
    const { patterns } = simulated(dataOf("40 slices, rounded", 200, (value) => value / 2));
    // The rule of rounding is unknown, and may move the mean by half a step.
    expect(Math.abs(mean(patterns.map(({ z }) => mean(z!))) - 0.5)).toBeLessThan(
      0.5 / 39 + 4 * Math.sqrt(1 / 12 / 8000),
    );
  });

  test("keep uneven slices and avoid a lost one, and the hypothesis says so", () => {
    const data = dataOf("uneven slices, rounded");
    const { patterns, nullHypothesis } = simulated(data);
    expect(patterns[0].z).toEqual(data.z);
    expect(nullHypothesis).toMatch(/Each point keeps its z, so how the points are spread along z is not tested/);
    expect(simulated(dataOf("a middle slice lost")).nullHypothesis).toMatch(/z that no point has is taken not to/);
  });

  const slice = (value: number): number => (Math.floor(5 * value) + 0.5) / 5;
  test.each<[string, (z: number, row: number) => number, number]>([
    ["uneven slices on a fine lattice", (z) => [0.043, 0.178, 0.274, 0.596, 0.913][Math.floor(5 * z)], 0.26],
    ["slices with one stray", (z, row) => (row === 0 ? 0.374 : slice(z)), 0.17],
    ["slices that wobble", (z, row) => slice(z) + 0.003 * Math.sin(row), 0.19],
  ])("keep the z of %s", (_, record, step) => {
    const { x, y, z } = dataOf({}, 200);
    const data = pattern({ x, y, z: z!.map(record) }, CUBE);
    const { patterns, roundedTo } = simulated(data);
    expect(patterns[0].z).toEqual(data.z);
    expect(roundedTo).toEqual([0, 0, expect.closeTo(step, 1)]);
  });

  test("do not take a few tight clusters for slices", () => {
    const { x, y, z } = dataOf({}, 200);
    const near = (values: Float64Array): Float64Array =>
      values.map((value, row) => 0.9 * values[row % 4] + 0.002 * value);
    expect(simulated(pattern({ x: near(x), y: near(y), z: near(z!) }, CUBE)).roundedTo).toBeUndefined();
  });

  test("fill a layer of empty slices, but not two that may be lost", () => {
    const { x, y, z } = dataOf({}, 400);
    const without = (lost: number): Pattern => {
      const slices = z!.map((value) => Math.floor((30 - lost) * value));
      return pattern({ x, y, z: slices.map((each) => (each + (each >= 10 ? lost : 0) + 0.5) / 30) }, CUBE);
    };
    const [two, three] = [simulated(without(2)), simulated(without(3))];
    expect([two, three].map(({ patterns }) => valuesOf(patterns[0].z!).length)).toEqual([28, 30]);
    expect(three.nullHypothesis).toMatch(/taken to have been recorded, and empty/);
    expect(diagnose(without(2), { simulations: 19, seed: 1 }).conclusion).toMatch(/taken not to have been recorded/);
  });

  test("are jittered as often as the data, and only in x and y", () => {
    const data = dataOf("pixels and slices, repeats jittered");
    const offGrid = ({ x }: Pattern): number => x.filter((value) => !Number.isInteger(16 * value)).length;
    const [drawn] = simulated(data).patterns;
    expect(offGrid(data)).toBeGreaterThan(10);
    expect([offGrid(drawn), locationsOf(drawn), valuesOf(drawn.z!)]).toEqual([offGrid(data), 200, valuesOf(data.z!)]);
  });
});

describe("a model's points", () => {
  const nullModel = { model: "binomial" };

  test.each<[string, number[]]>([
    ["5 slices, rounded", [1, 2, 2, 2, 1]],
    ["5 slices on the faces", [1, 1, 1, 1, 1]],
    ["5 slices, rounded down", [1, 1, 1, 1, 1]],
    ["a middle slice lost", [1, 1, 1, 1]],
    ["a middle slice passed over", [1, 2, 3, 3, 1]],
    ["uneven slices, equal shares", [1, 1, 1, 1, 1]],
    ["one slice", [1]],
  ])("are shared among the slices as the data were: %s", (name, weights) => {
    const data = dataOf(name, 400);
    const { patterns } = simulated(data, { nullModel });
    valuesOf(data.z!).forEach((place, k) => {
      const share = weights[k] / (weights.length * mean(weights));
      const error = mean(patterns.map((each) => countAt(each, place))) / 400 - share;
      expect(Math.abs(error)).toBeLessThanOrEqual(4 * Math.sqrt((share * (1 - share)) / 16000));
    });
  });

  test("are not taken for another rule of rounding when a trend fills an outer slice", () => {
    const data = dataOf("5 slices, rounded", 400, (value) => Math.log1p(value * Math.expm1(4)) / 4);
    const trend = { type: "exponential", beta: 4, axis: "z" };
    const { patterns } = simulated(data, { nullModel: { model: "poisson", trend } });
    const share = 1 - Math.expm1(3.5) / Math.expm1(4);
    expect(Math.abs(mean(patterns.map((each) => countAt(each, 1))) - 400 * share)).toBeLessThan(
      4 * Math.sqrt(10 * share),
    );
  });

  test.each(["pixels and slices, repeats dropped", "pixels and slices, repeats jittered"])(
    "have no repeats: %s",
    (name) => {
      const data = dataOf(name);
      for (const each of simulated(data, { nullModel }).patterns) expect(locationsOf(each)).toBe(data.n);
    },
  );
});
