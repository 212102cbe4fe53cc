// Rasters and masks. Those in fixtures/rasters have 20 × 18 cells of 10 m, and 100 × row + column from the top left.
import { readFileSync } from "node:fs";
import { encode } from "fast-png";
import { describe, expect, test } from "vitest";
import { inputFile } from "../src/cli/input-file.js";
import { covariateTest, pattern, polygon, raster, rectangle, summaryFunction, summaryTest } from "../src/index.js";
import { fileInPieces, readCovariate, readPattern, readRaster, readWindow, writeRaster } from "../src/io.js";
import { expectError, expectRelative, times } from "./support/checks.js";
import { ppstat, scratchFolder } from "./support/command.js";
import { inProject } from "./support/data.js";
import { featuresOf, zipOf } from "./support/files.js";
import { inWgs84 } from "./support/places.js";
import { codesOf, expectRefusal, warningOf } from "./support/reading.js";

const file = scratchFolder();
const pathOf = (name) => inProject(`test/fixtures/rasters/${name}`);
const fixture = (name) => inputFile(pathOf(name));
const BOX = [400000, 300000, 400200, 300180];
const WHOLE = rectangle(...BOX);

/** By row from the bottom, from a function of the row from the top. */
const gridOf = (valueAt) => times(18, (up) => times(20, (column) => valueAt(17 - up, column)));
const plain = (row, column) => 100 * row + column;
const isGap = (row, column) => row < 16 && column < 16;
const within = (window) => pattern([[window.xmin, window.ymin]], window);

/** In a little-endian TIFF whose directory comes first. */
const entryOf = (bytes, tag) =>
  times(bytes.readUInt16LE(8), (k) => 10 + 12 * k).find((at) => bytes.readUInt16LE(at) === tag);

function withTag(name, tag, shorts) {
  const bytes = readFileSync(pathOf(name));
  shorts.forEach((value, k) => bytes.writeUInt16LE(value, entryOf(bytes, tag) + 8 + 2 * k));
  return bytes;
}

describe("values", () => {
  test.each([
    ...["lzw-differences-big", "zstd-floats", "packbits-planes", "twelve-bits", "halves", "longs"].map(
      (name) => `${name}.tif`,
    ),
    ...["two-differences.tif", "centres.tif", "mirrored.tif"],
    ...["world.tif", "picture.png", "scaled.tif", "noted.tif", "heights.tif"],
  ])("of %s are GDAL's, whole and in part", async (name) => {
    const grid = await readRaster(fixture(name), { band: 1 });
    expect(grid).toMatchObject({ values: gridOf(plain), box: BOX });
    expect(codesOf(grid)).toEqual([]);
    // It straddles four tiles.
    const like = within(rectangle(400150, 300010, 400170, 300030));
    const part = await readRaster(fixture(name), { band: 1, like, rasterCells: 100 });
    expect(part.box).toEqual([400130, 300000, 400190, 300050]);
    expect(part.values).toEqual(grid.values.slice(0, 5).map((row) => row.slice(13, 19)));
  });

  test("at a point on a cell's edge are those of the cell to its right or above it", async () => {
    const points = pattern(
      [
        [400010, 300170],
        [400000, 300180],
        [400200, 300000],
      ],
      WHOLE,
    );
    const { meanAtPoints } = covariateTest(points, { covariate: await readRaster(fixture("world.tif")) });
    expectRelative(meanAtPoints, (1 + 0 + 1719) / 3, 1e-12);
  });

  test("of JPEG come with a warning", async () => {
    for (const [band, value] of Object.entries({ red: 200, green: 100, blue: 30 })) {
      const grid = await readRaster(fixture("jpeg.tif"), { band });
      expect(Math.abs(grid.values[9][9] - value)).toBeLessThanOrEqual(2);
      expect(codesOf(grid)).toEqual(["lossy-raster"]);
    }
  });

  test("of a palette are classes, with GDAL's names for them", async () => {
    expect(await readRaster(fixture("cover.tif"))).toMatchObject({
      categorical: true,
      labels: { 0: "water", 2: "wood" },
    });
    const amounts = await readCovariate(fixture("cover.tif"), { as: "amounts" });
    expect([amounts.categorical, amounts.labels]).toEqual([false, undefined]);
  });

  test("that cannot be had are refused by their cause", async () => {
    await expectRefusal(readRaster(fixture("lzma.tif")), "invalid-file", /LZMA.*gdal_translate/);
    const content = readFileSync(pathOf("world.tif"));
    await expectRefusal(readRaster(content), "invalid-file", /world file/);
    const world = Buffer.from("10\n1\n1\n-10\n0\n0\n");
    await expectRefusal(readRaster({ content, companions: { world } }), "invalid-file", /rotated/);
    await expectRefusal(
      readRaster({ content, companions: { aux: Buffer.from("<PAMDataset>") } }),
      "invalid-file",
      /aux\.xml/,
    );
    const damaged = readFileSync(pathOf("british.tif"));
    damaged[damaged.length - 1] ^= 1;
    await expectRefusal(readRaster(damaged), "invalid-file", /checksum/);
    await expectRefusal(readRaster(withTag("british.tif", 277, [0, 0])), "invalid-file", /0 bands/);
    await expectRefusal(readRaster({ name: "soil.bil", content: new Uint8Array(9) }), "invalid-file", /GeoTIFF/);
    await expectRefusal(readRaster(zipOf({ "r.tif": content, "README.txt": "" })), "invalid-file", /"r.tif".*Unpack/);
  });

  test("are read in spite of oddities, which are named if they could matter", async () => {
    const grid = await readRaster(
      "ncols 2\nnrows 1\nxllcorner 0\nyllcorner 0\ncellsize 1\nbyteorder LSBFIRST\nnodata 5\nzunits 2\n5 6",
    );
    expect([grid.values, grid.warnings]).toEqual([
      [[NaN, 6]],
      [{ code: "skipped-rows", message: expect.stringMatching("zunits") }],
    ]);
    const bytes = readFileSync(pathOf("british.tif"));
    const padded = Buffer.concat([
      withTag("british.tif", 279, [bytes.readUInt32LE(entryOf(bytes, 279) + 8) + 1]),
      Buffer.alloc(1),
    ]);
    expect((await readRaster({ content: padded, companions: { aux: new Uint8Array() } })).values).toEqual(
      gridOf(plain),
    );
    bytes.writeUInt32LE(1e6, 10 + 12 * bytes.readUInt16LE(8));
    expect(warningOf(await readRaster(bytes), "maybe-gaps")).toMatch("damaged");
  });

  test("lie where the tie point, the sign of the height and an .aux.xml file say", async () => {
    const bytes = readFileSync(pathOf("british.tif"));
    const [ties, scale] = [33922, 33550].map((tag) => bytes.readUInt32LE(entryOf(bytes, tag) + 8));
    [2, 3].forEach((pixel, axis) => bytes.writeDoubleLE(pixel, ties + 8 * axis));
    expect((await readRaster(bytes)).box).toEqual([399980, 300030, 400180, 300210]);
    const aux = Buffer.from("<PAMDataset><GeoTransform>0, 1, 0, 18, 0, -1</GeoTransform></PAMDataset>");
    expect((await readRaster({ content: bytes, companions: { aux } })).box).toEqual([0, 0, 20, 18]);
    bytes.writeDoubleLE(-10, scale + 8);
    expect(warningOf(await readRaster(bytes), "unknown-system")).toMatch("northwards");
  });
});

describe("a band", () => {
  test("is the first unless one is chosen, and the others are named", async () => {
    expect(warningOf(await readRaster(fixture("zstd-floats.tif")), "ignored-band")).toMatch(
      '1 ("rain & snow") and 2 ("slope")',
    );
    for (const options of [{ band: 2 }, { band: "Slope" }, { layer: "2" }])
      expect((await readRaster(fixture("zstd-floats.tif"), options)).values[0][1]).toBe(-1701);
    expect((await readRaster(fixture("packbits-planes.tif"), { band: 2 })).values).toEqual(gridOf(() => 0));
    await expectRefusal(readRaster(fixture("zstd-floats.tif"), { band: 3 }), "invalid-file", /no band 3.*slope/);
  });

  test("is chosen in the command by a flag or after the file's name", () => {
    const points = file("points.csv", "x,y\n400005,300175\n400015,300175\n400045,300165\n");
    const path = pathOf("zstd-floats.tif");
    for (const flags of [[path, "--band", "slope"], [`${path}#2`]]) {
      const { stdout } = ppstat(["covariate", points, "--window", BOX.join(), "--json", "--covariate", ...flags]);
      expect(JSON.parse(stdout).meanAtPoints).toBe(-35);
    }
    expect(ppstat(["covariate", points, "--covariate", "x", "--band", "2"]).stderr).toMatch(/--band is for a raster/);
  });
});

describe("a gap", () => {
  const NAMES = [
    ...["code", "largest", "widened", "infinite", "lerc", "sparse", "alpha", "mask", "side-mask"].map(
      (kind) => `gap-${kind}.tif`,
    ),
    "gap-colour.png",
  ];

  test.each(NAMES)("in %s is one for a covariate and for a window", async (name) => {
    const grid = await readRaster(fixture(name));
    expect(grid.values).toEqual(gridOf((row, column) => (isGap(row, column) ? NaN : plain(row, column))));
    expect(codesOf(grid)).toEqual([]);
    expect((await readWindow(fixture(name))).area).toBe(100 * (360 - 256));
  });

  test("is told from a value next to its code", async () => {
    const { values } = await readRaster(fixture("near-code.tif"));
    expect(values).toEqual(gridOf((row, column) => (isGap(row, column) ? NaN : 2 ** 24)));
  });

  test("that may be undeclared, or that GDAL would show, brings a warning", async () => {
    const gridText = (values) => `ncols 4\nnrows 1\nxllcorner 0\nyllcorner 0\ncellsize 1\n${values}`;
    expect(warningOf(await readRaster(fixture("undeclared.tif")), "maybe-gaps")).toMatch("-3.40e+38");
    expect(warningOf(await readWindow(fixture("undeclared.tif")), "maybe-gaps")).toMatch("part of the window");
    expect(warningOf(await readRaster(gridText("1 -9999 3 4")), "maybe-gaps")).toMatch("-9999");
    expect(warningOf(await readRaster(gridText("1 255 3 4")), "maybe-gaps")).toMatch("255");
    expect(codesOf(await readRaster(gridText("1 255 200 4")))).toEqual([]);
    expect(warningOf(await readRaster("x,y,z\n0,0,1\n1,0,2\n0,1,-9999\n1,1,3"), "maybe-gaps")).toMatch("NA");
    const sparse = await readRaster(fixture("sparse-zeros.tif"));
    expect([sparse.values[17][5], warningOf(sparse, "maybe-gaps")]).toEqual([0, expect.stringMatching("not stored")]);
    expect(codesOf(await readRaster(fixture("alpha-and-code.tif")))).toEqual(["alpha-gaps"]);
  });

  const points = pattern(
    [
      [1, 1],
      [5, 7],
      [8, 3],
    ],
    rectangle(0, 0, 10, 10),
  );
  const holed = (isHole) =>
    raster({ values: times(10, (row) => times(10, (k) => (isHole(row, k) ? NaN : k))), box: [0, 0, 10, 10] });

  test("of one cell is filled with a warning, and a wide one is refused", () => {
    expect(
      warningOf(covariateTest(points, { covariate: holed((row, k) => row === 4 && k === 4) }), "filled-gaps"),
    ).toMatch("1%");
    const wide = holed((row, k) => row > 2 && row < 6 && k > 2 && k < 6);
    expectError(() => covariateTest(points, { covariate: wide }), "invalid-raster", /no value on 9% of it \(1% once/);
  });
});

describe("a raster that was cropped to the outline", () => {
  // A diamond, with a tip along a row that misses every cell's centre.
  const ring = [
    [1.2, 20],
    [20, 1.2],
    [38.8, 19.8],
    [40.9, 19.8],
    [40.9, 20.2],
    [38.8, 20.2],
    [20, 38.8],
  ];
  const inMetres = ([x, y]) => [500_000 + 25 * x, 4_000_000 + 25 * y];
  const outline = polygon({ type: "Polygon", coordinates: [ring.map(inMetres)] });
  const isKept = (x, y) => Math.abs(x - 20) + Math.abs(y - 20) < 18.8;
  const values = times(36, (row) => times(36, (k) => (isKept(k + 2.5, row + 2.5) ? k : NaN)));
  const cropped = raster({ values, box: [...inMetres([2, 2]), ...inMetres([38, 38])], crs: "EPSG:32633" });
  const places = [
    [10.5, 20.5],
    [20.5, 30.5],
    [40.5, 20],
  ].map(inMetres);

  test("covers it, and a tip takes the nearest value", () => {
    expectError(
      () =>
        covariateTest(pattern(places, outline), {
          covariate: { ...cropped, box: [...inMetres([2, 2]), ...inMetres([30, 38])] },
        }),
      "invalid-raster",
      /spans/,
    );
    const reaching = {
      ...cropped,
      values: values.map((row) => [...row, NaN, NaN]),
      box: [...inMetres([2, 2]), ...inMetres([40, 38])],
    };
    const result = covariateTest(pattern(places, outline), { covariate: reaching });
    expectRelative(result.meanAtPoints, (8 + 18 + 35) / 3, 1e-12);
    expect(codesOf(result)).toContain("filled-gaps");
  });

  test("may lack a long tip, but not many", () => {
    const comb = (teeth) => [
      [0, 0],
      ...times(teeth, (k) => [
        [100, 2 * k],
        [104, 2 * k],
        [104, 2 * k + 0.7],
        [100, 2 * k + 0.7],
      ]).flat(),
      [100, 50],
      [0, 50],
    ];
    const full = raster({ values: times(50, () => times(100, (k) => k)), box: [0, 0, 100, 50] });
    const tipped = covariateTest(
      pattern(
        [
          [1, 1],
          [50, 9],
          [103.5, 0.2],
        ],
        polygon({ type: "Polygon", coordinates: [comb(1)] }),
      ),
      { covariate: full },
    );
    expect(tipped.meanAtPoints).toBe(50);
    const narrow = { ...full, values: times(50, () => times(20, (k) => (k < 12 ? k : NaN))), box: [88, 0, 108, 50] };
    const teethOf = (count) =>
      polygon({ type: "Polygon", coordinates: [comb(count).map(([x, y]) => [Math.max(x, 88), y])] });
    const withTeeth = (count) =>
      covariateTest(
        pattern(
          [
            [89, 1],
            [90, 9],
            [95, 3],
          ],
          teethOf(count),
        ),
        { covariate: narrow },
      );
    expect(codesOf(withTeeth(2))).toContain("filled-gaps");
    expectError(() => withTeeth(20), "invalid-raster", /no value/);
  });

  test("is pointed out if its rim is much of the window", () => {
    const coarse = raster({
      values: [
        [1, 2, NaN],
        [3, 4, NaN],
      ],
      box: [0, 0, 3, 2],
    });
    const { warnings } = covariateTest(
      pattern(
        [
          [0.5, 0.5],
          [1.5, 1],
          [2.2, 1],
        ],
        rectangle(0, 0, 2.5, 2),
      ),
      { covariate: coarse },
    );
    expect(warningOf({ warnings }, "filled-gaps")).toMatch("20% of the window, along its outline");
  });

  test("covers it in another system too", async () => {
    const inDegrees = (place) => inWgs84("EPSG:32633", place).degrees;
    const diamond = [
      [1.2, 20],
      [20, 1.2],
      [38.8, 20],
      [20, 38.8],
      [1.2, 20],
    ]
      .map(inMetres)
      .map(inDegrees);
    const text = `lon,lat\n${[
      [10.5, 20.5],
      [20.5, 30.5],
      [1.5, 20],
    ]
      .map(inMetres)
      .map(inDegrees)
      .join("\n")}`;
    const like = await readPattern(text, {
      window: { content: featuresOf([[{ type: "Polygon", coordinates: [diamond] }]]) },
    });
    const result = covariateTest(like, { covariate: await readRaster(await writeRaster(cropped), { like }) });
    expectRelative(result.meanAtPoints, (8 + 18 + 0) / 3, 1e-12);
  });
});

test("a raster of the world serves a window across its edge, and one counted to 360°", async () => {
  const like = await readPattern("lon,lat\n179.5,0.5\n-179.5,0.5\n-179.4,1.5", { window: rectangle(179, 0, 181, 2) });
  for (const west of [-180, 0]) {
    const values = times(4, () => times(360, (k) => (west + k + 360) % 360));
    const bytes = await writeRaster(raster({ values, box: [west, -1, west + 360, 3], crs: "EPSG:4326" }));
    expectRelative(
      covariateTest(like, { covariate: await readRaster(bytes, { like }) }).meanAtPoints,
      (179 + 180 + 180) / 3,
      1e-12,
    );
  }
  const far = await writeRaster(raster({ values: [[1]], box: [10, 10, 11, 11], crs: "EPSG:4326" }));
  await expectRefusal(readRaster(far, { like }), "invalid-raster", /spans \[10, 10, 11, 11\].*reprojected window/);
});

describe("a large raster", () => {
  const like = within(WHOLE);

  test("is made coarser by means, or by its middle cells if they may be codes", async () => {
    const means = await readCovariate(fixture("world.tif"), { like, rasterCells: 100, as: "amounts" });
    expect(means.values).toEqual(times(9, (up) => times(10, (k) => plain(16.5 - 2 * up, 2 * k + 0.5))));
    expect([means.box, warningOf(means, "coarsened-raster")]).toEqual([BOX, expect.stringMatching("means of 2 × 2")]);
    const codes = await readRaster(fixture("cover.tif"), { like, rasterCells: 100 });
    expect(codes.values).toEqual(times(9, () => times(10, (k) => (2 * k + 1) % 3)));
    const gapped = await readCovariate(fixture("gap-mask.tif"), { like, rasterCells: 100, as: "amounts" });
    expect(gapped.values.flat().filter(Number.isNaN)).toHaveLength(64);
  });

  test("averages only the cells that have a value, and finds tiles away from the left edge", async () => {
    const like = within(rectangle(400190, 300000, 400200, 300010));
    const corner = await readRaster(fixture("lzw-differences-big.tif"), { like, rasterCells: 100 });
    expect(corner.values[0]).toEqual([1717, 1718, 1719]);
    const values = times(12, () => times(12, (k) => (k % 2 ? 6.5 : NaN)));
    const coarse = await readRaster(await writeRaster(raster({ values, box: [0, 0, 1, 1] })), { rasterCells: 100 });
    expect([coarse.values[0][0], coarse.resampled]).toEqual([6.5, true]);
  });

  test("is read from its overviews only if it holds amounts", async () => {
    const like = within(rectangle(0, 6400, 12_800, 16_384));
    const amounts = await readCovariate(fixture("overviews.tif"), { like, rasterCells: 30_000, as: "amounts" });
    expect([amounts.box[1], amounts.values[0][0], amounts.values.at(-1)[0]]).toEqual([6336, 6, 2]);
    const codes = await readCovariate(fixture("overviews.tif"), { like, rasterCells: 30_000 });
    expect(new Set(codes.values.flat())).toEqual(new Set([1, 3]));
  });

  test("is read only where the window lies", async () => {
    const bytes = await writeRaster(
      raster({ values: times(1100, (row) => times(1100, (k) => row + k)), box: [0, 0, 1100, 1100] }),
    );
    let asked = 0;
    const pieces = fileInPieces({
      size: bytes.length,
      read: (start, end) => ((asked += end - start), bytes.slice(start, end)),
    });
    const part = await readRaster(pieces, { like: within(rectangle(500, 600, 510, 610)) });
    expect([part.box, part.values[0][0]]).toEqual([[498, 598, 512, 612], 498 + 598]);
    expect(asked).toBeLessThan(bytes.length / 50);
    await expectRefusal(readRaster(pieces, { like }), "invalid-raster", /spans \[0, 0, 1100, 1100\]/);
  });

  test("is refused from its header", async () => {
    const header = "ncols 40000\nnrows 40000\nxllcorner 0\nyllcorner 0\ncellsize 1\n1 2 3";
    await expectRefusal(readRaster(header), "file-too-large", /limit is 25,000,000/);
    await expectRefusal(
      readRaster(header, { like: within(rectangle(0, 0, 4e4, 4e4)) }),
      "file-too-large",
      /limit is 1,000,000,000/,
    );
    await expectRefusal(readWindow(header), "file-too-large", /limit is 400,000,000/);
  });
});

describe("a mask", () => {
  test.each(["one-bit.tif", "cut-out.tif"])("such as %s is its set pixels", async (name) => {
    const window = await readWindow(fixture(name));
    expect([window.area, codesOf(window)]).toEqual([100 * (360 - 256), []]);
  });

  test("is 0 where its scale and offset make it so", async () => {
    expect((await readWindow(fixture("scaled.tif"))).area).toBe(100 * 359);
  });

  const pictureOf = (pixels) =>
    encode({ width: pixels.length, height: 1, channels: 4, data: Uint8Array.from(pixels.flat()) });
  const [BLACK, WHITE, BLUE, CLEAR] = [
    [0, 0, 0, 255],
    [255, 255, 255, 255],
    [0, 0, 9, 255],
    [255, 255, 255, 0],
  ];

  test.each([
    ["white on black, with a clear pixel", [CLEAR, BLACK, BLACK, WHITE, WHITE], 2, []],
    ["black on a clear ground", [CLEAR, BLACK, BLACK, BLACK], 3, []],
    ["white and black on a clear ground", [CLEAR, CLEAR, BLACK, WHITE], 1, ["estimated-window"]],
    ["a photograph on a clear ground", [CLEAR, CLEAR, BLUE, BLACK, WHITE], 3, ["estimated-window"]],
    ["labels on black, with a clear pixel", [CLEAR, BLACK, BLACK, BLUE, WHITE], 2, ["estimated-window"]],
  ])("that is %s has the area that it shows", async (_, pixels, area, codes) => {
    const window = await readWindow(pictureOf(pixels));
    expect([window.area, codesOf(window)]).toEqual([area, codes]);
  });
});

describe("a raster of intensities", () => {
  const points = pattern(
    times(40, (k) => [(k * 0.618) % 1, (k + 0.5) / 40]),
    rectangle(0, 0, 1, 1),
  );
  const halves = (left, right) => raster({ values: [[left, right]], box: [0, 0, 1, 1] });

  test("that is only proportional to them is pointed out, with the factor", () => {
    const [scaled, given] = [halves(30, 50), halves(3000, 5000)].map((intensity) =>
      summaryFunction(points, { summary: "K", r: [0.2], intensity }),
    );
    expect(codesOf(scaled)).toEqual([]);
    expect(warningOf(given, "unscaled-intensity")).toMatch("multiply it by 0.01, or K and pcf by 10000");
    expectRelative(given.value[0] * 10000, scaled.value[0], 1e-12);
  });

  test("must be above 0 at every point in a test too, which passes on its warnings", () => {
    expectError(() => summaryTest(points, { intensity: halves(0, 80) }), "invalid-option", /is 0 at point 1/);
    const intensity = { ...halves(30, 50), warnings: [{ code: "projected", message: "It was reprojected." }] };
    expect(codesOf(summaryTest(points, { intensity, simulations: 39 }))).toContain("projected");
    expect(
      codesOf(summaryTest(points, { nullModel: { model: "binomial", trend: intensity }, simulations: 39 })),
    ).toContain("projected");
  });
});
