import { describe, expect, test } from "vitest";
import { pattern, rectangle, simulate } from "../src/index.js";
import { expectError, expectMean, expectRate, sum, times } from "./support/checks.js";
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

const CORE = PI * 0.15 ** 2;
const survives = (rivals) => -Math.expm1(-rivals) / rivals;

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
  [
    { model: "matern-ii", proposalIntensity: 12, radius: 0.15 },
    12 * survives(12 * CORE),
    hardCoreK(
      0.15,
      (union) => (2 * (survives(12 * CORE) - survives(12 * union))) / (12 * (union - CORE)) / survives(12 * CORE) ** 2,
    ),
  ],
  [
    { model: "matern-cluster", parentIntensity: 2, clusterSize: 3, radius: 0.25 },
    6,
    (r) => PI * r * r + withinDisc(r / 0.5) / 2,
  ],
  [
    { model: "matern-cluster-torus", n: 60, parents: 12, radius: 0.25 },
    5,
    (r) => (59 / 60) * ((11 / 12) * PI * r * r + withinDisc(r / 0.5)),
  ],
  [
    { model: "paired", intensity: 5, distance: 0.25, distanceSd: 0.02 },
    5,
    (r) => PI * r * r + (1 + Math.sign(r - 0.25)) / 2 / 5,
  ],
  [
    { model: "log-gaussian-cox", intensity: 5, variance: 0.7, scale: 0.8 },
    5,
    radialIntegral((d) => exp(0.7 * exp(-d / 0.8))),
  ],
  [
    { model: "log-gaussian-cox", intensity: 5, variance: 0.7, scale: 0.8, covariance: "gaussian" },
    5,
    radialIntegral((d) => exp(0.7 * exp(-((d / 0.8) ** 2)))),
  ],
  [{ model: "matern-bartlett", meanCount: 60, radius: 0.2 }, 5],
  [{ model: "strauss", n: 60, gamma: 0.2, radius: 0.3, sweeps: 20 }, 5],
  [{ model: "ssi", n: 60, radius: 0.3 }, 5],
];

function radialIntegral(correlation) {
  return (r) => sum(times(500, (i) => ((i + 0.5) * r) / 500).map((d) => (2 * PI * d * correlation(d) * r) / 500));
}

/** The chance that two points of a disc are within z diameters of each other. */
function withinDisc(z) {
  if (z >= 1) return 1;
  const root = Math.sqrt(1 - z * z);
  return 2 + ((8 * z * z - 4) * Math.acos(z) - 2 * Math.asin(z) + 4 * z * root ** 3 - 6 * z * root) / PI;
}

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

describe.each(STATIONARY)("%j", (model, intensity) => {
  test.each([
    ["a rectangle", box],
    ["a polygon with a hole", frame()],
  ])("has its intensity up to the edge of %s", (_, window) => {
    const patterns = draw(model, window);
    expectIntensity(patterns, () => intensity);
    expect(patterns.flatMap((each) => pattern(each, window).warnings)).toEqual([]);
  });
});

test.each(STATIONARY.filter((entry) => entry.length === 3))("%j has its K function", (model, intensity, k) => {
  const patterns = draw(model, box);
  for (const r of [0.1, 0.25, 0.6])
    expectMean(
      patterns.map((each) => pairIntensity(each, r)),
      intensity ** 2 * k(r),
    );
});

function closePairs({ x, y }, r, period = Infinity) {
  const gap = (a, b) => Math.min(Math.abs(a - b), period - Math.abs(a - b));
  return sum(
    times(x.length, (i) => times(i, (j) => Math.hypot(gap(x[i], x[j]), gap(y[i], y[j]))).filter((d) => d <= r).length),
  );
}

test.each([true, false])(
  "Strauss patterns are binomial ones weighted by γ to their close pairs (periodic %s)",
  (periodic) => {
    const unit = rectangle(0, 0, 1, 1);
    const count = (each) => closePairs(each, 0.3, periodic ? 1 : Infinity);
    const free = draw({ model: "binomial", n: 6 }, unit, 30_000).map(count);
    const expected = sum(free.map((pairs) => pairs * 0.5 ** pairs)) / sum(free.map((pairs) => 0.5 ** pairs));
    expectMean(draw({ model: "strauss", n: 6, gamma: 0.5, radius: 0.3, periodic }, unit).map(count), expected);
  },
);

test.each([{ model: "ssi" }, { model: "strauss", gamma: 0 }])(
  "%j keeps its hard core, across the torus too",
  (model) => {
    for (const each of draw({ ...model, n: 500, radius: 0.032 }, rectangle(0, 0, 1, 1), 3)) {
      expect([each.n, closePairs(each, 0.032, 1)]).toEqual([500, 0]);
    }
  },
);

test("the soft core has the intensity and K function of a plain thinning of Poisson points", () => {
  const unit = rectangle(0, 0, 1, 1);
  const plain = draw({ model: "poisson", intensity: 60 }, rectangle(-0.2, -0.2, 1.2, 1.2), 600).map(
    ({ x, y, n }, seed) => {
      const marks = simulate({ model: "binomial", n }, unit, { seed: 1e6 + seed }).x;
      const isRemoved = (i) =>
        marks.some((mark, j) => mark < marks[i] && Math.hypot(x[i] - x[j], y[i] - y[j]) < Math.min(mark, 0.2));
      const kept = times(n, (i) => [x[i], y[i]]).filter(
        (point, i) => point.every((each) => each >= 0 && each <= 1) && !isRemoved(i),
      );
      return pattern(kept, unit);
    },
  );
  const ours = draw({ model: "matern-bartlett", proposalIntensity: 60, radius: 0.2 }, unit, 600);
  for (const measure of [({ n }) => n, (each) => pairIntensity(each, 0.1), (each) => pairIntensity(each, 0.2)]) {
    expectMean(
      ours.map((each, k) => measure(each) - measure(plain[k])),
      0,
    );
  }
});

test("a patchwork has each zone's model, clipped to the window", () => {
  const models = [2, 4, 6, 8].map((intensity) => ({ model: "poisson", intensity }));
  expectIntensity(
    draw({ model: "patchwork", zones: [2, 2], models }, frame()),
    (u, v) => 2 + 2 * (u > 0.5) + 4 * (v > 0.5),
  );
});

test("a function or a raster is the intensity itself unless a size is given", () => {
  const raster = {
    type: "raster",
    values: [
      [1, 3],
      [0, 8],
    ],
  };
  expectIntensity(draw({ model: "poisson", trend: raster }, box), (u, v) => raster.values[+(v > 0.5)][+(u > 0.5)]);
  const trend = { type: "function", intensity: (x, y) => 3 * (x + 1) + y };
  expectIntensity(draw({ model: "poisson", trend }, box, 100), (u, v) => 12 * u + 10 + 3 * v);
});

test("normal offsets have normal tails", () => {
  const model = { model: "thomas", parentIntensity: 1e-10, clusterSize: 100_000, sigma: 1 };
  const lone = draw(model, rectangle(0, 0, 1e5, 1e5), 20).filter(({ n }) => Math.abs(n - 100_000) < 2000);
  const offsets = lone.flatMap(({ x }) => {
    const centre = sum(x) / x.length;
    return Array.from(x, (each) => Math.abs(each - centre));
  });
  for (const [z, tail] of [
    [0.5, 0.617075],
    [2, 0.0455003],
    [3, 0.0026998],
    [4.1, 0.0000413],
  ]) {
    expectRate(
      offsets.map((offset) => offset > z),
      tail,
    );
  }
});

const TRENDS = [
  [{ type: "exponential", beta: 2 }, (u) => exp(2 * u)],
  [{ type: "exponential", beta: -1, axis: "y" }, (_, v) => exp(-v)],
  [{ type: "gaussian", beta: 2 }, (u) => exp(-8 * (u - 0.5) ** 2)],
  [{ type: "linear", beta: 3 }, (u) => 1 + 3 * u],
  [{ type: "double-exponential", beta: 1 }, (u, v) => exp(u + v)],
  [{ type: "two-gaussian", beta: 2 }, (u) => exp(-32 * (u - 0.25) ** 2) + exp(-32 * (u - 0.75) ** 2)],
  [{ type: "radial", beta: 1, centreX: 0.2 }, (u, v) => exp(-2 * ((u - 0.2) ** 2 + (v - 0.5) ** 2))],
  [{ type: "quadratic", beta: 5, axis: "y" }, (_, v) => 1 + 5 * v * v],
  [{ type: "power", exponent: 0.6 }, (u) => u ** 0.6],
  [{ type: "truncated-normal", sd: 1, aspect: 2 }, (u, v) => exp(-((4 * u - 2) ** 2) / 2 - (4 * v - 2) ** 2 / 8)],
  [{ type: "root-n", beta: 20 }, (u, v) => 50 + 20 * Math.sqrt(50) * (u + v)],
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
  { model: "matern-ii", radius: 0.1 },
  { model: "ssi", radius: 0.1 },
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
  [{ model: "ssi", n: 100, radius: 1 }, "invalid-model", /cores would cover/],
  [{ model: "strauss", n: 8, radius: 1.02, gamma: 0, sweeps: 1, periodic: 3 }, "invalid-model", /true or false/],
  [
    { model: "patchwork", zones: [2, 1], models: [{ model: "binomial", n: 1 }] },
    "invalid-model",
    /1 entries for 2 × 1/,
  ],
  [{ model: "poisson", trend: { type: "function", intensity: () => NaN } }, "invalid-model", /gives NaN at/],
  [{ model: "poisson", trend: { type: "raster", values: [[0, 0]] } }, "invalid-model", /is zero/],
  [{ model: "poisson", intensity: 1e9 }, "too-many-points", /10 million/],
])("the model %j is refused", (model, code, message) => expectError(() => simulate(model, box), code, message));
