import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import {
  covariateTest,
  diagnose,
  estimateIntensity,
  pattern,
  raster,
  rectangle,
  simulate,
  summaryFunction,
} from "../src/index.js";
import { readPattern, readRaster, writeRaster } from "../src/io.js";
import { expectError, expectRate, expectAllRelative, mean, sum, times } from "./support/checks.js";
import { exampleArguments, ppstat, scratchFolder } from "./support/command.js";
import { example, lShape, markedReference, pairsOf } from "./support/data.js";
import { integrate } from "./support/moments.js";

const file = scratchFolder();
const SQUARE = rectangle(0, 0, 1, 1);
const SLOPE = { type: "exponential", beta: 2 };

describe("the kernel estimate", () => {
  test("and K over it are spatstat's", () => {
    const { bandwidth, intensityAtFirstPoints, r, kTranslation } = markedReference.longleaf.inhomogeneous;
    const pines = example("longleaf");
    const { atPoints } = estimateIntensity(pines, { bandwidth });
    expectAllRelative(atPoints.slice(0, 5), intensityAtFirstPoints, 1e-2);
    for (const options of [{ intensity: atPoints }, { intensity: "kernel", intensityBandwidth: bandwidth }])
      expectAllRelative(
        summaryFunction(pines, { summary: "K", correction: "translation", r, ...options }).value,
        kTranslation,
        1e-2,
      );
  });

  test("is a plain sum over the kernel's mass in a polygon", () => {
    const source = simulate({ model: "binomial", n: 200 }, lShape(), { seed: 1 });
    const points = pairsOf(source);
    const kernel = ([x, y], u, v) => Math.exp(-((x - u) ** 2 + (y - v) ** 2) / (2 * 0.15 ** 2));
    const plain = (p) =>
      sum(points.map((q) => (q === p ? 0 : kernel(p, ...q)))) / integrate(source.window, (u, v) => kernel(p, u, v));
    expectAllRelative(
      estimateIntensity(source, { bandwidth: 0.15 }).atPoints.slice(0, 6),
      points.slice(0, 6).map(plain),
      2e-2,
    );
  });

  test("is the same for clumps that lie far apart in a row as for each alone", () => {
    const clump = simulate({ model: "binomial", n: 20 }, rectangle(0, 0, 0.02, 0.02), { seed: 1 });
    // The second and third are out of each other's reach, but reach the same nodes.
    const clumps = [0, 0.4, 0.49, 0.98].map((left) => pairsOf(clump).map(([x, y]) => [left + x, 0.5 + y]));
    const atPoints = (points) => estimateIntensity(pattern(points, SQUARE), { bandwidth: 0.01 }).atPoints;
    expectAllRelative(
      atPoints(clumps.flat()),
      clumps.flatMap((points) => [...atPoints(points)]),
      1e-12,
    );
    const [[x, y], ...others] = clumps[1];
    const plain = sum(others.map(([u, v]) => Math.exp(-((x - u) ** 2 + (y - v) ** 2) / 2e-4))) / (2e-4 * Math.PI);
    expectAllRelative(atPoints(clumps.flat()).slice(20, 21), [plain], 1e-2);
  });

  test("takes a narrower bandwidth for clusters than for a slope", () => {
    const chosen = (model) => estimateIntensity(simulate({ meanCount: 400, ...model }, SQUARE, { seed: 1 })).bandwidth;
    expect(chosen({ model: "thomas", parentIntensity: 10, sigma: 0.04 })).toBeLessThan(
      chosen({ model: "poisson", trend: SLOPE }) / 2,
    );
  });
});

describe("rasters", () => {
  const map = raster({
    values: [
      [1, 2, 3],
      [4, NaN, 6],
    ],
    box: [500_000, 4e6, 500_030, 4e6 + 20],
  });

  test.each(["geotiff", "ascii"])("survive %s", async (format) => {
    expect(await readRaster(await writeRaster(map, { format }))).toMatchObject({ values: map.values, box: map.box });
  });

  test("an ESRI grid's first row is its top", async () => {
    const { values, box } = await readRaster("ncols 2\nnrows 2\nxllcenter 1\nyllcenter 1\ncellsize 2\n1 2\n3 4\n");
    expect([values, box]).toEqual([
      [
        [3, 4],
        [1, 2],
      ],
      [0, 0, 4, 4],
    ]);
  });

  test("one that misses the window is refused", () => {
    const points = simulate({ model: "binomial", n: 50 }, SQUARE, { seed: 1 });
    expectError(
      () => covariateTest(points, { covariate: raster({ values: [[1, 2]], box: [0, 0, 0.5, 1] }) }),
      "invalid-raster",
      /window/,
    );
  });

  test("one in degrees is brought onto points in UTM, whose zone has its meridian at 15° east", async () => {
    const points = await readPattern("x,y\n499500,5000200\n500500,5000800", {
      crs: "EPSG:32633",
      window: rectangle(499_000, 5e6, 501_000, 5_001_000),
    });
    const degrees = await writeRaster({
      ...raster({
        values: [
          [1, 2],
          [3, 4],
        ],
        box: [14, 43, 16, 46],
      }),
      crs: "EPSG:4326",
    });
    const { values, box } = await readRaster(degrees, { like: points });
    expect(box.slice(0, 3)).toEqual([499_000, 5e6, 501_000]);
    expect(values).toEqual(values.map((row) => row.map((_, column) => (column < row.length / 2 ? 3 : 4))));
  });

  test("one serves as a model's trend, where it lies", () => {
    const trend = raster({ values: [[9, 1, 3, 9]], box: [-0.5, 0, 1.5, 1] });
    expectRate(
      Array.from(simulate({ model: "binomial", n: 4000, trend }, SQUARE, { seed: 1 }).x, (x) => x > 0.5),
      0.75,
    );
  });

  test("the command's map adds up to the points", async () => {
    expect(
      ppstat(
        `intensity ${exampleArguments("longleaf")} --bandwidth 10 --map ${file("map.tif")} --report ${file("map.html")}`,
      ).stdout,
    ).toMatch(/Bandwidth +10/);
    expectAllRelative([200 * 200 * mean((await readRaster(readFileSync(file("map.tif")))).values.flat())], [584], 0.03);
  });
});

test("independent points on a slope are not random, but do not interact; clusters on it do", () => {
  const answers = (model) =>
    diagnose(simulate({ ...model, meanCount: 400, trend: SLOPE }, SQUARE, { seed: 1 }), { simulations: 199, seed: 1 });
  expect(answers({ model: "poisson" })).toMatchObject({ randomness: { reject: true }, interaction: { reject: false } });
  expect(answers({ model: "thomas", parentIntensity: 80, sigma: 0.015 }).interaction.reject).toBe(true);
});

describe("the covariate test by shifts", () => {
  const values = times(32, (row) => times(32, (column) => Math.sin(row / 1.7) * Math.cos(column / 1.3 + row / 5)));
  const covariate = raster({ values, box: [0, 0, 1, 1] });
  const CLUSTERS = { model: "thomas", parentIntensity: 60, sigma: 0.03, meanCount: 400 };
  const run = (model, seed) =>
    covariateTest(simulate(model, SQUARE, { seed }), { covariate, method: "shifts", simulations: 99, seed });

  test("seldom accepts an irrelevant covariate among clusters", () => {
    expect(mean(times(200, (seed) => Number(run(CLUSTERS, seed).reject)))).toBeLessThan(
      0.05 + 3 * Math.sqrt(0.0475 / 200),
    );
  });

  test("finds a real one, and its bands hold every point", () => {
    const trend = raster({ values: values.map((row) => row.map((value) => Math.exp(2 * value))), box: [0, 0, 1, 1] });
    const { reject, bands, n, conclusion } = run({ ...CLUSTERS, trend }, 1);
    expect([reject, sum(bands.map(({ count }) => count))]).toEqual([true, n]);
    expect(conclusion).toMatch(/covariate is high/);
  });

  test("reads its raster in the command", () => {
    const { status, stdout } = ppstat(
      `covariate examples/data/bei.csv --window 0,0,1000,500 --covariate examples/data/bei-slope.asc --seed 1 --json --report ${file("bei.html")}`,
    );
    expect([status, JSON.parse(stdout).effectSize > 0]).toEqual([0, true]);
  });
});
