import { describe, expect, test } from "vitest";
import { stepsHidingCore } from "../src/fitting/estimates.js";
import { roundedCoreEstimator } from "../src/fitting/rounded-core.js";
import {
  clarkEvansTest,
  fitModel,
  nearestNeighbourDistances,
  pattern,
  rectangle,
  simulate,
  summaryFunction,
} from "../src/index.js";
import { expectAbsolute, sum, times } from "./support/checks.js";

const unit = rectangle(0, 0, 1, 1);

function roundedCore(n, radius, [columns, rows], duplicates = "drop") {
  const { x, y } = simulate({ model: "ssi", n, radius }, unit, { seed: 1 });
  const rounded = (values, sites) => values.map((each) => Math.round(sites * each) / sites);
  return pattern({ x: rounded(x, columns), y: rounded(y, rows) }, unit, { duplicates });
}

/** The chance that two places, each uniform in its own cell, are at least `radius` apart. */
function chanceApart([dx, dy], [stepX, stepY], radius) {
  // The triangular error along y is integrated exactly.
  const below = (t) => (t < -1 ? 0 : t < 0 ? (1 + t) ** 2 / 2 : t < 1 ? 1 - (1 - t) ** 2 / 2 : 1);
  const terms = times(100, (k) => {
    const u = (k + 0.5) / 50 - 1;
    const half = Math.sqrt(Math.max(0, radius ** 2 - (dx + u * stepX) ** 2));
    return ((1 - Math.abs(u)) / 50) * (1 - below((half - dy) / stepY) + below((-half - dy) / stepY));
  });
  return sum(terms);
}

/** The likeliest radius, from every offset in all four quadrants. */
function plainRadius(points, steps, longest) {
  const [columns, rows] = steps.map((step) => Math.floor(longest / step));
  const byDistance = new Map();
  for (let i = -columns; i <= columns; i++) {
    for (let j = -rows; j <= rows; j++) {
      const distance = Number(Math.hypot(i * steps[0], j * steps[1]).toFixed(8));
      if (distance > 0 && distance <= longest)
        byDistance.set(distance, [...(byDistance.get(distance) ?? []), [i * steps[0], j * steps[1]]]);
    }
  }
  const r = [...byDistance.keys()].sort((a, b) => a - b);
  const k = summaryFunction(points, { summary: "K", r: [1e-6, ...r.map((each) => each + 1e-6)] }).value;
  const likelihoodOf = (radius) =>
    sum(
      r.map((distance, at) => {
        const area =
          steps[0] * steps[1] * sum(byDistance.get(distance).map((offset) => chanceApart(offset, steps, radius)));
        return (k[at + 1] - k[at]) * Math.log(area + 1e-15) - area;
      }),
    );
  const radii = times(60, (place) => (longest * (place + 1)) / 80);
  const likelihoods = radii.map(likelihoodOf);
  return radii[likelihoods.indexOf(Math.max(...likelihoods))];
}

describe("the radius of a rounded hard core", () => {
  test.each([
    [150, 0.05, [30, 30], "drop"],
    [400, 0.03, [120, 60], "drop"],
    [400, 0.03, [50, 100], "keep"],
    [300, 0.025, [30, 30], "keep"],
    [300, 0.025, [30, 30], "jitter"],
  ])("of %i points at %d, on %j sites with repeats to %s, is the likeliest", (n, radius, sites, duplicates) => {
    const points = roundedCore(n, radius, sites, duplicates);
    const steps = sites.map((count) => 1 / count);
    const shortest = Math.min(...nearestNeighbourDistances(points));
    const longest = shortest + 3 * Math.hypot(...steps);
    const recorded = roundedCore(n, radius, sites, duplicates === "jitter" ? "keep" : duplicates);
    // Each is searched for on a grid, and these are the two grids' steps.
    expectAbsolute(
      roundedCoreEstimator(steps, shortest)(points),
      plainRadius(recorded, steps, longest),
      longest / 80 + longest / 128,
    );
  });

  test("is the one that a test against the fitted model takes", () => {
    const points = roundedCore(80, 0.06, [30, 30]);
    const estimate = roundedCoreEstimator([1 / 30, 1 / 30], Math.min(...nearestNeighbourDistances(points)));
    const { fitted } = clarkEvansTest(points, { nullModel: { fit: "hard-core" }, simulations: 3, seed: 1 });
    expectAbsolute(fitted.radius, estimate(points), 1e-9);
  });

  test("is fitted so only where the closest pair is within four of the longer steps", () => {
    const withPair = (gap) => {
      const { x, y } = roundedCore(60, 0.08, [100, 200]);
      return pattern({ x: [...x, 1.5, 1.5 + gap], y: [...y, 0.5, 0.5] }, rectangle(0, 0, 2, 1));
    };
    expect([0, 0.04, 0.05].map((gap) => stepsHidingCore(withPair(gap), "auto"))).toEqual([
      undefined,
      [expect.closeTo(0.01, 9), expect.closeTo(0.005, 9)],
      undefined,
    ]);
    expect(stepsHidingCore(withPair(0.04), 0)).toBeUndefined();
    const warningsOf = (gap, model) => fitModel(withPair(gap), { model, simulations: 0 }).warnings;
    expect(warningsOf(0.04, "hard-core")).toEqual([
      { code: "lattice", message: expect.stringMatching(/step of 0.01 × 0.005/) },
    ]);
    // The points keep to one half, which a Poisson fit notices.
    expect([warningsOf(0.05, "hard-core"), warningsOf(0.04, "poisson")]).toMatchObject([
      [],
      [{ code: "residual-clusters" }],
    ]);
  });
});
