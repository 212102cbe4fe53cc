// What a study's entry for groups draws.
import { describe, expect, test } from "vitest";
import { powerStudy, rectangle, simulate } from "../src/index.js";
import { experiment } from "../src/methods/groups/experiment.js";
import { planStudy } from "../src/study/planning/plan.js";
import { expectError, expectMean, mean, times } from "./support/checks.js";

const THOMAS = { model: "thomas", parentIntensity: 20, sigma: 0.03, meanCount: 60 };
const studyOf = (entry, model: object = THOMAS, replicates = 1) => ({
  version: 1 as const,
  seed: 1,
  replicates,
  models: [model],
  tests: [{ test: "groups" as const, simulations: 19, steps: 4, ...entry }],
});

const POINTS = simulate({ model: "binomial", n: 4096 }, rectangle(0, 0, 1, 1), { seed: 1 });

/** An entry's samples, each with what was asked of the study in place of its pattern. */
function orders(entry, model: object = THOMAS) {
  const [cell] = planStudy(studyOf(entry, model)).cells;
  const [{ options, against = cell.model }] = cell.tests;
  const supply = {
    models: [cell.model, against],
    draw: (own, index, share) => ({ ...own, index, share }),
    normal: (k) => Math.sqrt(-2 * Math.log(POINTS.x[k])) * Math.cos(2 * Math.PI * POINTS.y[k]),
    uniform: (k) => POINTS.x[k],
  };
  return experiment.draw(supply as never, options).map(({ pattern, ...labels }) => ({ ...pattern, ...labels }));
}

const column = (samples, name) => samples.map((sample) => sample[name]);
const logFactor = ({ sigma }) => Math.log(sigma / THOMAS.sigma);

describe("designs", () => {
  test("the last of several groups has its own model and size, and every sample its own stream", () => {
    const samples = orders({ groups: 3, subjects: 2, subjectsAgainst: 3, against: { ...THOMAS, sigma: 0.1 } });
    expect(column(samples, "group")).toEqual([0, 0, 1, 1, 2, 2, 2]);
    expect(column(samples, "sigma")).toEqual([0.03, 0.03, 0.03, 0.03, 0.1, 0.1, 0.1]);
    expect(["subject", "index"].map((name) => new Set(column(samples, name)).size)).toEqual([7, 7]);
  });

  test("a paired subject keeps its parameter and its share, and gets new patterns", () => {
    const samples = orders({ paired: true, subjects: 3, vary: "sigma", sparsest: 0.2 });
    for (const name of ["subject", "sigma", "share"]) {
      expect(column(samples.slice(3), name)).toEqual(column(samples.slice(0, 3), name));
      expect(new Set(column(samples, name)).size).toBe(3);
    }
    expect(new Set(column(samples, "index")).size).toBe(6);
  });

  test("a number moves the parameters evenly, and whole ones stay whole", () => {
    const first = { model: "binomial", n: 10, trend: { type: "linear", beta: 0 } };
    const against = { model: "binomial", n: 21, trend: { type: "linear", beta: 1 } };
    const samples = orders({ numeric: true, groups: 5, subjects: 2, against }, first).filter((_, k) => k % 2 === 0);
    expect(column(samples, "n")).toEqual([10, 13, 16, 18, 21]);
    expect(column(column(samples, "trend"), "beta")).toEqual([0, 0.25, 0.5, 0.75, 1]);
  });

  test("a block's subjects share its effect in both groups", () => {
    const samples = orders({ subjects: 200, blocks: 100, vary: "sigma", spread: 0, blockSpread: 0.5 });
    expect(column(samples, "block")).toEqual(times(400, (k) => k % 100));
    expect(column(samples, "sigma")).toEqual(times(400, (k) => samples[k % 100].sigma));
    expectMean(
      samples.slice(0, 100).map((sample) => logFactor(sample) ** 2),
      0.25,
    );
  });

  test("a covariate acts on the parameter, is confounded as asked, and can be kept from the test", () => {
    const entry = { subjects: 200, vary: "sigma", spread: 0, covariateEffect: 0.4, confounding: 1.5 };
    const samples = orders(entry);
    const values = column(column(samples, "covariates"), "covariate");
    samples.forEach((sample, k) => expect(logFactor(sample)).toBeCloseTo(0.4 * values[k], 12));
    expectMean(values.slice(0, 200), 0);
    expectMean(values.slice(200), 1.5);
    expect(orders({ ...entry, adjusted: false })).toEqual(samples.map(({ covariates, ...rest }) => rest));
  });

  test("shares are uniform on a log scale", () => {
    const logs = column(orders({ subjects: 200, sparsest: 0.1 }), "share").map(Math.log10);
    expectMean(logs, -0.5);
    expect(mean(logs.map((each) => Number(each >= -1 && each <= 0)))).toBe(1);
  });
});

describe("in a study", () => {
  const rateOf = (entry, model: object = THOMAS) => powerStudy(studyOf(entry, model, 12)).rows.map(({ rate }) => rate!);

  test("thinning keeps the share of points that was drawn", () => {
    // Shares from a quarter to 1 leave under 200 of 400 points half the time. Both subjects of both groups must have more.
    const entry = { subjects: 2, sparsest: 0.25, fewestPoints: 200, rmax: 0.01, method: "hahn", simulations: 1 };
    const [{ undefinedReplicates }] = powerStudy(studyOf(entry, { model: "binomial", n: 400 }, 100)).rows;
    expect(Math.abs(undefinedReplicates / 100 - 15 / 16)).toBeLessThan(4 * Math.sqrt(15 / 256 / 100));
  });

  test("a confounded covariate misleads only the test that ignores it", () => {
    const entry = { vary: "sigma", spread: 0.1, covariateEffect: 0.4, confounding: 2.5, rmax: 0.08 };
    const [adjusted, ignored] = rateOf({ ...entry, adjusted: [true, false] });
    expect(adjusted).toBeLessThanOrEqual(0.25);
    expect(ignored).toBeGreaterThanOrEqual(0.6);
  });

  test("with a mark and no from, one pair that differs is enough, in thinned tissue too", () => {
    const model = { model: "tissue", types: 3, tumour: 100, others: 150 };
    const entry = { mark: "type", subjects: 8, sparsest: 0.5, rmax: 0.1, against: { ...model, infiltration: 0.8 } };
    expect(rateOf(entry, model)[0]).toBeGreaterThanOrEqual(0.75);
    expect(rateOf({ ...entry, against: model }, model)[0]).toBeLessThanOrEqual(0.25);
  });

  test.each([
    [{ paired: true, subjectsAgainst: 4 }, /subjectsAgainst" cannot differ/],
    [{ blockSpread: 1 }, /blockSpread" needs blocks/],
    [{ confounding: 1 }, /confounding" needs a covariate/],
    [{ adjusted: false }, /adjusted" needs blocks or covariateEffect/],
    [{ blocks: 2 }, /vary" is missing/],
    [{ blocks: 11, vary: "sigma" }, /blocks" must each hold every group/],
    [{ blocks: 2, vary: "sigma", method: "hahn" }, /set adjusted to false/],
    [{ paired: true, method: "hahn" }, /paired" is for the weighted test/],
    [{ subjects: 500, sparsest: 0.5 }, /too many patterns/],
  ])("%j is refused before any work", (entry, message) => {
    expectError(() => planStudy(studyOf(entry)), "invalid-option", message);
  });

  test("a number needs models that differ in numbers alone", () => {
    const entry = { numeric: true, groups: 3, against: { model: "poisson", meanCount: 60 } };
    expectError(() => planStudy(studyOf(entry)), "invalid-model", /against" differs from the study's model in "model"/);
  });
});
