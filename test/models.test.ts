import { describe, expect, test } from "vitest";
import { pattern, rectangle, simulate } from "../src/index.js";
import { expectError, expectMean, times } from "./support/checks.js";
import { frame } from "./support/data.js";
import { countWhere, integrate, pairIntensity } from "./support/moments.js";

const box = rectangle(-1, 10, 3, 13);
const draw = (model, window, count = 1000) => times(count, (seed) => simulate(model, window, { seed }));
const REGIONS = [() => true, (u) => u < 0.05, (u, v) => u > 0.8 && v > 0.8, (u, v) => u > 0.3 && u < 0.6 && v < 0.4];
const { PI, exp } = Math;

function expectIntensity(patterns, intensityAt) {
  for (const region of REGIONS) {
    expectMean(
      patterns.map((each) => countWhere(each, region)),
      integrate(patterns[0].window, intensityAt, region),
    );
  }
}

const STATIONARY = [
  [{ model: "binomial", n: 60 }, 5, (r) => (59 / 60) * PI * r * r],
  [{ model: "poisson", intensity: 5 }, 5, (r) => PI * r * r],
  [
    { model: "thomas", parentIntensity: 2, clusterSize: 3, sigma: 0.2 },
    6,
    (r) => PI * r * r + (1 - exp((-r * r) / 0.16)) / 2,
  ],
  [
    { model: "matern-i", proposalIntensity: 8, radius: 0.15 },
    8 * exp(-8 * PI * 0.0225),
    hardCoreK(0.15, (union) => exp(-8 * union) / exp(-16 * PI * 0.0225)),
  ],
];

/** K of a hard-core process, from its pair correlation as a function of the area that two discs cover. */
function hardCoreK(radius, correlation) {
  return (r) => {
    const step = Math.max(0, r - radius) / 500;
    return times(500, (i) => radius + (i + 0.5) * step).reduce((total, d) => {
      const half = Math.min(1, d / (2 * radius));
      const union = 2 * radius * radius * (PI - Math.acos(half) + half * Math.sqrt(1 - half * half));
      return total + 2 * PI * d * correlation(union) * step;
    }, 0);
  };
}

describe.each(STATIONARY)("%j", (model, intensity, k) => {
  test.each([
    ["a rectangle", box],
    ["a polygon with a hole", frame()],
  ])("has its intensity up to the edge of %s", (_, window) => {
    const patterns = draw(model, window);
    expectIntensity(patterns, () => intensity);
    expect(patterns.flatMap((each) => pattern(each, window).warnings)).toEqual([]);
  });

  test("has its K function", () => {
    const patterns = draw(model, box);
    for (const r of [0.1, 0.25, 0.6])
      expectMean(
        patterns.map((each) => pairIntensity(each, r)),
        intensity ** 2 * k(r),
      );
  });
});

const TRENDS = [
  [{ type: "exponential", beta: 2 }, (u) => exp(2 * u)],
  [{ type: "exponential", beta: -1, axis: "y" }, (_, v) => exp(-v)],
  [{ type: "gaussian", beta: 2 }, (u) => exp(-8 * (u - 0.5) ** 2)],
];

test.each(TRENDS)("the trend %j shapes the intensity", (trend, density) => {
  const window = frame();
  const scale = 50 / integrate(window, density);
  expectIntensity(draw({ model: "poisson", meanCount: 50, trend }, window), (u, v) => scale * density(u, v));
});

test.each([
  { model: "binomial" },
  { model: "thomas", parentIntensity: 2, sigma: 0.2 },
  { model: "matern-i", radius: 0.08 },
])("%j is thinned to a mean count", (model) => {
  const [trend, density] = TRENDS[0];
  const scale = 50 / integrate(box, density);
  expectIntensity(draw({ ...model, meanCount: 50, trend }, box), (u) => scale * density(u));
});

test.each([0.5, 12, 29, 31, 500])("Poisson counts of mean %d have that mean and variance", (meanCount) => {
  const counts = times(10_000, (seed) => simulate({ model: "poisson", meanCount }, box, { seed }).n);
  expectMean(counts, meanCount);
  expectMean(
    counts.map((n) => (n - meanCount) ** 2),
    meanCount,
  );
});

test("a drawn seed repeats the pattern", () => {
  const first = simulate({ model: "poisson", intensity: 3 }, box);
  expect(simulate({ model: "poisson", intensity: 3 }, box, { seed: first.seed })).toEqual(first);
});

test.each([
  [{ model: "tomas" }, "invalid-model", /Did you mean "thomas"/],
  [{ model: "thomas", parentIntensity: 1, sigam: 1 }, "invalid-model", /Did you mean "sigma"/],
  [{ model: "poisson" }, "invalid-model", /"intensity" is missing/],
  [{ model: "poisson", intensity: 1, meanCount: 1 }, "invalid-model", /only one/],
  [{ model: "poisson", intensity: 1, trend: { type: "gaussian" } }, "invalid-model", /"trend.beta" is missing/],
  [{ model: "matern-i", radius: 1, meanCount: 100 }, "invalid-model", /at most 1.405 fit/],
  [{ model: "thomas", parentIntensity: 1, clusterSize: 1, sigma: 1e5 }, "invalid-model", /units/],
  [{ model: "poisson", intensity: 1e9 }, "too-many-points", /10 million/],
])("the model %j is refused", (model, code, message) => expectError(() => simulate(model, box), code, message));
