// Rasters that were reprojected: the values at points, the areas of classes, and the test that allows for one.
import proj4 from "proj4";
import { expect, test } from "vitest";
import { covariateTest, pattern, raster, rectangle, simulate } from "../src/index.js";
import { readPattern, readRaster, writeRaster } from "../src/io.js";
import { expectError, expectRelative, mean, times } from "./support/checks.js";
import { pairsOf } from "./support/data.js";
import { codesOf, warningOf } from "./support/reading.js";

const UTM = proj4("+proj=utm +zone=33 +datum=WGS84", "WGS84");
const [LEFT, BOTTOM, SIDE] = [500_000, 5_000_000, 2000];
const WINDOW = rectangle(LEFT, BOTTOM, LEFT + SIDE, BOTTOM + SIDE);
const [WEST, SOUTH] = [14.99, 45.15];

const noiseOf = (count, seed) => simulate({ model: "binomial", n: count }, rectangle(0, 0, 1, 1), { seed }).x;
const inDegrees = (step, count, valueAt) =>
  raster({
    values: times(count, (row) => times(count, (k) => valueAt(row, k))),
    box: [WEST, SOUTH, WEST + step * count, SOUTH + step * count],
    crs: "EPSG:4326",
  });
const inUtm = (count, valueAt) =>
  raster({
    values: times(count, (row) =>
      times(count, (k) =>
        valueAt([LEFT + ((k + 0.5) * SIDE) / count, BOTTOM + ((row + 0.5) * SIDE) / count], row * count + k),
      ),
    ),
    box: [LEFT, BOTTOM, LEFT + SIDE, BOTTOM + SIDE],
  });
const valueAt = ({ values, box }, [x, y]) =>
  values[Math.floor((values.length * (y - box[1])) / (box[3] - box[1]))]?.[
    Math.floor((values[0].length * (x - box[0])) / (box[2] - box[0]))
  ];

/** Five times as dense where `isDense`. */
function pointsBy(isDense, seed) {
  const all = pairsOf(simulate({ model: "binomial", n: 10_000 }, WINDOW, { seed }));
  return {
    ...pattern(
      all.filter((place, k) => isDense(place) || k % 5 === 0),
      WINDOW,
    ),
    source: { crs: "EPSG:32633" },
  };
}

const LOTS = noiseOf(40_000, 1);
const FOREST = inDegrees(0.001, 50, (row, k) => Number(LOTS[50 * row + k] < 0.4));
const isForest = (place) => valueAt(FOREST, UTM.forward(place));
const readFor = async (like, grid) => readRaster(await writeRaster(grid), { like, rasterCells: 200_000 });

test("points keep the values that they have in the file", async () => {
  const few = pairsOf(pointsBy(isForest, 2)).slice(0, 300);
  const like = { ...pattern(few, WINDOW), source: { crs: "EPSG:32633" } };
  const { meanAtPoints } = covariateTest(like, { covariate: await readFor(like, FOREST) });
  expectRelative(meanAtPoints, mean(few.map(isForest)), 1e-12);
});

test("a road along a column keeps its area", async () => {
  const road = inDegrees(0.0001, 500, (_, k) => Number(k === 200));
  const like = pointsBy(() => false, 3);
  const { meanInWindow } = covariateTest(like, { covariate: await readFor(like, road) });
  const [from, to] = [200, 201].map((k) => UTM.inverse([WEST + 0.0001 * k, 45.162])[0]);
  expectRelative(meanInWindow, (to - from) / SIDE, 0.03);
});

test("a covariate that only echoes a reprojected given one is not blamed for its edges, and one that adds to it is found", async () => {
  const echo = inUtm(500, (place, cell) => isForest(place) + 0.1 * LOTS[cell % LOTS.length]);
  const like = pointsBy(isForest, 4);
  const forest = { ...(await readFor(like, FOREST)), categorical: true };
  const result = covariateTest(like, { covariate: echo, given: [forest] });
  expect(result.pValue).toBeGreaterThan(0.01);
  expect(warningOf(result, "blurred-edges")).toMatch(/the 2\d\.?\d?% of the window/);
  expect(codesOf(result)).not.toContain("unreliable-calibration");

  const choosy = pointsBy((place) => isForest(place) && valueAt(echo, place) > 1.03, 5);
  const given = [{ ...(await readFor(choosy, FOREST)), categorical: true }];
  expect(covariateTest(choosy, { covariate: echo, given }).pValue).toBeLessThan(1e-4);
});

test("a given raster's edges are set aside if the tested one was reprojected, and a smooth one has none", async () => {
  const like = pointsBy(() => false, 6);
  const covariate = await readFor(like, FOREST);
  const codesWith = (valueOf) => codesOf(covariateTest(like, { covariate, given: [inUtm(40, valueOf)] }));
  expect(codesWith(([x]) => Number(x > LEFT + 700))).toContain("blurred-edges");
  expect(codesWith(([x]) => x)).not.toContain("blurred-edges");
});

test("grids in one system blur each other unless they nest, also at the small steps of a skewed amount", () => {
  const like = pointsBy(() => false, 7);
  const zones = inUtm(10, ([x], cell) => (cell === 55 ? 5000 : x > LEFT + 400 ? 10 : 1));
  const shareWith = (count, given) =>
    warningOf(
      covariateTest(like, { covariate: inUtm(count, (_, cell) => LOTS[cell]), given: [given] }),
      "blurred-edges",
    )?.match(/[\d.]+%/)[0];
  expect(shareWith(100, zones)).toBeUndefined();
  // Two columns of 64 along the step, and a ring of 28 and 20 cells round the town.
  for (const given of [zones, { ...zones, categorical: true }])
    expect(parseFloat(shareWith(64, given))).toBeCloseTo((100 * (128 + 48)) / 4096, 0);
  const rough = { ...inUtm(50, (_, cell) => LOTS[cell]), resampled: true };
  expectError(() => shareWith(100, rough), "invalid-option", /no test is possible/);
});

test("a class that the points favour keeps its area, and its effect keeps its size where cells are set aside", async () => {
  const like = pointsBy(isForest, 8);
  const bytes = await writeRaster(FOREST);
  const alone = { ...pattern([[LEFT, BOTTOM]], WINDOW), source: like.source };
  const [favoured, plain] = await Promise.all(
    [like, alone].map((each) => readRaster(bytes, { like: each, rasterCells: 200_000 })),
  );
  expectRelative(mean(favoured.values.flat()), mean(plain.values.flat()), 0.002);
  const covariate = { ...inUtm(200, isForest), categorical: true };
  const stripes = { ...inUtm(200, (_, cell) => Math.floor((cell % 200) / 4) % 2), categorical: true };
  const [whole, half] = [false, true].map(
    (resampled) => covariateTest(like, { covariate, given: [{ ...stripes, resampled }] }).effectSize,
  );
  expectRelative(half, whole, 0.15);
});

test("a tested range of a reprojected distance is doubted", async () => {
  const like = pointsBy(() => false, 9);
  const distance = await readFor(
    like,
    inDegrees(0.0004, 125, (_, k) => Math.abs(k - 50.2)),
  );
  const road = inUtm(67, (place) => Number(Math.abs(UTM.forward(place)[0] - WEST - 0.0004 * 50.7) < 0.0004));
  expect(codesOf(covariateTest(like, { covariate: road, given: [distance] }))).toContain("unreliable-calibration");
});

test("a raster of the world covers a polar cap, where meridians bend sharply", async () => {
  const like = await readPattern("lon,lat\n10.5,89.9\n-170.5,88\n100.5,87.5", { window: rectangle(-180, 87, 180, 90) });
  const world = raster({
    values: times(10, () => times(360, (k) => k - 180)),
    box: [-180, 80, 180, 90],
    crs: "EPSG:4326",
  });
  const grid = await readFor(like, world);
  expectRelative(covariateTest(like, { covariate: grid }).meanAtPoints, (10 - 171 + 100) / 3, 1e-12);
  const plane = proj4("WGS84", like.source.crs);
  for (const longitude of [-120, -45, 30, 150])
    expect(Math.abs(valueAt(grid, plane.forward([longitude, 89.7])) - longitude)).toBeLessThan(6);
});
