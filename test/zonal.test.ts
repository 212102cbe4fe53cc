import { describe, expect, test } from "vitest";
import { compareSpectra, diagnose, pattern, powerStudy, rectangle, simulate, zonalTest } from "../src/index.js";
import { figures } from "../src/plot.js";
import { expectAbsolute, expectError, expectRate, expectRelative, sum, times } from "./support/checks.js";
import { example, moved, namesWith, pairsOf, reference, ring, shape, UTM } from "./support/data.js";

const square = rectangle(0, 0, 70, 70);
const THOMAS = { model: "thomas", parentIntensity: 0.046, sigma: 1, clusterSize: 4 };
const POISSON = { model: "poisson", intensity: 0.184 };
const oddZone = (seed) =>
  simulate(
    {
      model: "patchwork",
      zones: [2, 2],
      models: [POISSON, { ...THOMAS, parentIntensity: 0.023, sigma: 0.3, clusterSize: 8 }, POISSON, POISSON],
    },
    square,
    { seed },
  );

test.each(namesWith("zonal2x2"))("the published analysis of variance of %s", (name) => {
  const { anova, options, warnings } = zonalTest(example(name), { zones: [2, 2], calibration: "asymptotic" });
  for (const [effect, value] of Object.entries(reference[name].zonal2x2))
    expectRelative(anova[effect].chiSquared, value, 1e-6);
  expect([anova.location.df, anova.frequency.df, anova.interaction.df, options.rho]).toEqual([3, 8, 24, 34]);
  expect(warnings.at(-1).code).toBe("unreliable-calibration");
});

/** The sum over pairs of cos(ω·Δ) times the area common to both points' boxes and a region. */
function pairSum(points, [ox, oy], [left, bottom, right, top]) {
  const common = (a, b, low, high) => Math.max(0, Math.min(a + 3, b + 3, high) - Math.max(a - 3, b - 3, low));
  let total = 0;
  for (const [x, y] of points) {
    for (const [u, v] of points) {
      const area = common(x, u, left, right) * common(y, v, bottom, top);
      if (area > 0) total += area * Math.cos(ox * (x - u) + oy * (y - v));
    }
  }
  return total / 36;
}

// The larger patterns go through the grid, which is linear in n.
describe.each([
  [300, 1e-10],
  [4000, 1e-2],
])("periodograms of %i points", (n, tolerance) => {
  const source = simulate({ ...THOMAS, parentIntensity: n / 2 / 4900, clusterSize: 2 }, square, { seed: 1 });

  test("by zone are the sum over pairs", () => {
    const { zones, frequencies } = zonalTest(source, { zones: [3, 3], calibration: "asymptotic" });
    const near = pairsOf(source).filter(([x, y]) => x > 20 && x < 50 && y < 30);
    frequencies.forEach((omega, k) =>
      expectRelative(
        zones[1].periodogram[k],
        pairSum(near, omega, [25, 35 / 3 - 10, 45, 35 / 3 + 10]) / 400,
        tolerance,
      ),
    );
  });

  test("by tile are the mean of the tiles' own", () => {
    const { zones, frequencies } = zonalTest(source, { zones: [2, 1], tiles: [2, 2], simulations: 1 });
    const tiles = [false, true].map((isUpper) => pairsOf(source).filter(([x, y]) => x < 35 && y > 35 === isUpper));
    frequencies.forEach((omega, k) =>
      expectRelative(
        zones[0].periodogram[k],
        sum(tiles.map((tile) => pairSum(tile, omega, [-9, -9, 99, 99]))) / 2450,
        tolerance,
      ),
    );
  });
});

test("the published comparisons are Bonferroni's on the zones' levels", () => {
  const { zones, comparisons, variance } = zonalTest(example("longleaf"), {
    calibration: "asymptotic",
    frequencies: [1, 2, 3],
  });
  const level = ({ periodogram }) => sum(periodogram.map(Math.log)) / 3;
  expectRelative(variance, (16 * 9) / (9 * 34 * 34), 1e-12);
  for (const {
    zones: [a, b],
    chiSquared,
    pValue,
    adjustedPValue,
  } of comparisons) {
    expectRelative(chiSquared, (3 * (level(zones[a - 1]) - level(zones[b - 1])) ** 2) / (2 * variance), 1e-9);
    expect(adjustedPValue).toBe(Math.min(1, 6 * pValue));
  }
});

test("an odd zone is found, named and grouped apart", () => {
  const result = zonalTest(oddZone(1), { seed: 1 });
  expect(result.reject).toBe(true);
  expect(result.conclusion).toMatch(/2 \(lower right\)/);
  expect(result.groups).toEqual([[1, 3, 4], [2]]);
});

test("the test, its comparisons and isotropy hold their level on a long rectangle", () => {
  const results = times(600, (seed) =>
    zonalTest(simulate(POISSON, rectangle(0, 0, 100, 37), { seed }), {
      calibration: "permutation",
      simulations: 39,
      level: 0.1,
      seed,
    }),
  );
  expectRate(
    results.map(({ reject }) => reject),
    0.1,
    3,
  );
  expectRate(
    results.map(({ comparisons }) => comparisons.some(({ adjustedPValue }) => adjustedPValue <= 0.1)),
    0.1,
    3,
  );
  expectRate(
    results.map(({ isotropy }) => isotropy.pValue <= 0.1),
    0.1,
    3,
  );
});

test("clusters drawn out along one axis are anisotropic", () => {
  const wide = simulate({ ...THOMAS, parentIntensity: 0.005, sigma: 1.5, clusterSize: 5 }, rectangle(0, 0, 700, 70), {
    seed: 1,
  });
  expect(
    zonalTest(
      pattern(
        pairsOf(wide).map(([x, y]) => [x / 10, y]),
        square,
      ),
      { seed: 1 },
    ).isotropy.pValue,
  ).toBe(0.001);
});

test("units and offsets change nothing", () => {
  const source = oddZone(2);
  const before = zonalTest(source, { seed: 1 });
  for (const other of [moved(source, 1e-6), moved(source, 1e6), moved(source, 1, UTM)]) {
    const after = zonalTest(other, { seed: 1 });
    expectRelative(after.statistic, before.statistic, 1e-7);
    expect(after.pValue).toBe(before.pValue);
  }
});

test("a polygon uses its whole tiles and says so, or says why it cannot", () => {
  const { zones, warnings } = zonalTest(example("urkiola"), { seed: 1 });
  const unused = 1245 - sum(zones.map(({ n }) => n));
  expect(warnings).toContainEqual({
    code: "partial-tiles",
    message: expect.stringMatching(new RegExp(`^${unused} points of 1245`)),
  });
  const sliver = simulate({ model: "binomial", n: 99 }, shape(ring(0, 0, 50, 49, 50, 50, 0, 1)), { seed: 1 });
  expectError(() => zonalTest(sliver, { tiles: [6, 6] }), "unsupported-window", /two whole tiles/);
});

describe("among wide clusters", () => {
  const WIDE = { model: "thomas", parentIntensity: 0.01, sigma: 7, meanCount: 2000 };
  const patterns = times(60, (seed) => simulate(WIDE, square, { seed }));

  test("plain permutation rejects far too often and warns of it, and the default does not", () => {
    const [plain, fitted] = ["permutation", "fitted"].map((calibration) =>
      patterns.map((each, seed) => zonalTest(each, { calibration, simulations: 99, seed })),
    );
    const alarms = plain.filter(({ reject }) => reject);
    expect(alarms.length).toBeGreaterThan(15);
    expect(alarms.filter(({ warnings }) => warnings[0]?.code === "wide-clusters").length).toBeGreaterThan(
      alarms.length / 2,
    );
    expect(fitted.filter(({ reject }) => reject).length).toBeLessThanOrEqual(60 * (0.05 + 3 * Math.sqrt(0.0475 / 60)));
    for (const { reject, groups } of fitted) if (!reject) expect(groups).toHaveLength(1);
  });

  test("a map shows one group unless the test rejects", () => {
    const result = zonalTest(oddZone(1), { calibration: "permutation", seed: 1 });
    const map = (reject) =>
      figures({ ...result, reject }, { pattern: oddZone(1) }).find(({ name }) => name === "zones").svg;
    expect([map(true).includes("2: B"), map(false).includes(": B")]).toEqual([true, false]);
  });
});

test("the zonal test and the diagnosis give one p-value", () => {
  const options = { simulations: 99, seed: 1 };
  expect(diagnose(example("longleaf"), options).zonal.pValue).toBe(zonalTest(example("longleaf"), options).pValue);
});

describe("comparing two patterns", () => {
  const random = simulate(POISSON, square, { seed: 9 });

  test("a pattern equals itself, also in other units", () => {
    expect(compareSpectra(random, random)).toMatchObject({ statistic: 0, pValue: 1 });
    const { statistic, warnings } = compareSpectra(random, moved(random, 3, UTM));
    expectAbsolute(statistic, 0, 1e-9);
    expect(warnings[0].code).toBe("rescaled");
  });

  test("the zone that differs is the one found, and Λ is as defined", () => {
    const { zones } = compareSpectra(random, oddZone(1), { seed: 1 });
    expect(zones.map(({ differ }) => differ)).toEqual([false, true, false, false]);
    const [a, b] = zones[1].periodograms;
    expectRelative(
      zones[1].ratio,
      a.reduce((product, value, k) => (product * 4 * value * b[k]) / (value + b[k]) ** 2, 1),
      1e-10,
    );
  });

  test("in a study it holds its level against the same model, and has power against another", () => {
    const tests = [{ test: "compare" }, { test: "compare", against: POISSON }];
    const [size, power] = powerStudy({
      version: 1,
      seed: 1,
      replicates: 100,
      simulations: 99,
      window: square,
      models: [THOMAS],
      tests,
    }).rows;
    expect(size.rate).toBeLessThanOrEqual(0.05 + 4 * Math.sqrt(0.0475 / 100));
    expect(power.lower).toBeGreaterThan(0.15);
  });

  test("windows of different shapes, or a missing pattern, are refused", () => {
    expectError(
      () => compareSpectra(random, simulate(POISSON, rectangle(0, 0, 70, 35))),
      "unsupported-window",
      /differ in shape/,
    );
    expectError(() => compareSpectra(random), "invalid-points", /Expected a pattern/);
  });
});
