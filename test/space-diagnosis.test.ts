import { describe, expect, test } from "vitest";
import { box, diagnose, disc, pattern, prism, simulate, summaryTest, uniformityTest } from "../src/index.js";
import { resultText } from "../src/report/results/text.js";
import { expectError } from "./support/checks.js";
import { randomRows } from "./support/rows.js";

const CUBE = box([0, 0, 0], [1, 1, 1]);
const QUICK = { simulations: 199, seed: 1 };
const UNTESTED = /was not tested, so any clustering may be a trend, above all along z/;

describe("a diagnosis in space", () => {
  const fading = pattern(
    randomRows(200, 3, 1).map(([x, y, z]) => [x, y, z * z]),
    CUBE,
  );
  const result = diagnose(fading, QUICK);

  test("tests randomness by parts that are as they would be alone", () => {
    const { parts } = result.randomness;
    expect(parts.map((part) => part.test)).toEqual(["summary", "summary", "clark-evans", "uniformity", "uniformity"]);
    expect(parts[0]).toEqual(summaryTest(fading, parts[0].options));
    expect(parts[4]).toEqual(uniformityTest(fading, parts[4].options));
  });

  test("does not pass a trend in z off as attraction", () => {
    expect(result).toMatchObject({ reject: true, conclusion: expect.stringMatching(UNTESTED) });
  });

  test("says why the other questions have no answer", () => {
    for (const name of ["stationarity", "zonal", "interaction"]) {
      expect(result[name]).toMatchObject({ pValue: null, reject: false, parts: [] });
      expect(result[name].verdict).toMatch(/^This cannot be tested.* only (for|in) the plane/);
      expectError(() => diagnose(fading, { headline: name }), "unsupported-window", /only (for|in) the plane/);
    }
    expect(resultText(result, fading).match(/No answer/g)).toHaveLength(3);
  });

  test("allows for a known trend, as it advises", () => {
    const nullModel = { model: "binomial", trend: { type: "exponential", beta: 2, axis: "z" } };
    const points = simulate({ ...nullModel, n: 200 }, CUBE, { seed: 2 });
    expect([{}, { nullModel }].map((given) => diagnose(points, { ...QUICK, ...given }).reject)).toEqual([true, false]);
  });

  test("calls hard spheres regular, which no trend explains", () => {
    const spheres = [];
    for (const p of randomRows(400, 3, 2))
      if (spheres.length < 200 && spheres.every((q) => Math.hypot(...p.map((value, k) => value - q[k])) >= 0.06))
        spheres.push(p);
    const { reject, conclusion } = diagnose(pattern(spheres, CUBE), { seed: 1 });
    expect(reject).toBe(true);
    expect(conclusion).toMatch(/regular/);
    expect(conclusion).not.toMatch(UNTESTED);
  });

  test("of very many points is never rescaled, and is refused if it would take too long", () => {
    const points = simulate({ model: "binomial", n: 200_000 }, prism(disc(0, 0, 1), 0, 1), { seed: 1 });
    const refusalOf = (options) => {
      try {
        diagnose(points, { ...options, timeLimit: 1 });
      } catch (error) {
        return `${error.code}: ${error.message}`;
      }
    };
    expect(refusalOf({})).toMatch(/^too-much-work: .*Lower simulations/);
    expect(refusalOf({ rescale: true })).toBe(refusalOf({ rescale: false }));
  });
});
