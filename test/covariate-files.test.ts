import { describe, expect, test } from "vitest";
import { underDefaultsUntil } from "../src/core/standing-defaults.js";
import { covariateTest, rectangle, simulate } from "../src/index.js";
import { readCovariate, readPattern, readRaster, writeRaster } from "../src/io.js";
import { defaultsOfCalls } from "../src/study/planning/old-defaults.js";
import { expectAllRelative, times } from "./support/checks.js";
import { ppstat, scratchFolder } from "./support/command.js";

const file = scratchFolder();
const PLOT = rectangle(100, 200, 180, 240);
const like = simulate({ model: "binomial", n: 200 }, PLOT, { seed: 1 });
const refusal = (reading) =>
  reading.then(
    () => "read",
    ({ message }) => message,
  );

function cellsOf({ values, box }, stride = 7) {
  const [stepX, stepY] = [(box[2] - box[0]) / values[0].length, (box[3] - box[1]) / values.length];
  return values
    .flatMap((row, up) =>
      row.map((value, across) => ({ x: box[0] + (across + 0.5) * stepX, y: box[1] + (up + 0.5) * stepY, value })),
    )
    .filter((_, cell) => cell % stride === 0);
}

function toPath({ x, y }, path) {
  return Math.min(
    ...path.map(([ax, ay], k) => {
      const [bx, by] = path[Math.min(k + 1, path.length - 1)];
      const length = Math.hypot(bx - ax, by - ay);
      const along = ((x - ax) * (bx - ax) + (y - ay) * (by - ay)) / length;
      return along > 0 && along < length
        ? Math.abs((x - ax) * (by - ay) - (y - ay) * (bx - ax)) / length
        : Math.hypot(x - ax, y - ay);
    }),
  );
}

function expectDistances(grid, plain, tolerance = 1e-9) {
  expect(Math.max(...cellsOf(grid).map((cell) => Math.abs(cell.value - plain(cell))))).toBeLessThan(tolerance);
}

const text = (path) => `(${path.map((vertex) => vertex.join(" ")).join(", ")})`;
const ring = (xmin, ymin, xmax, ymax) => [
  [xmin, ymin],
  [xmax, ymin],
  [xmax, ymax],
  [xmin, ymax],
  [xmin, ymin],
];
const isIn = ({ x, y }, [[xmin, ymin], , [xmax, ymax]]) => x > xmin && x < xmax && y > ymin && y < ymax;

/** Of one record with these lines. */
function shapefileOf(lines) {
  const vertices = lines.flat();
  const view = new DataView(new ArrayBuffer(152 + 4 * lines.length + 16 * vertices.length));
  for (const [at, value] of [
    [0, 9994],
    [24, view.byteLength / 2],
    [100, 1],
    [104, (view.byteLength - 108) / 2],
  ])
    view.setUint32(at, value);
  for (const [at, value] of [
    [28, 1000],
    [32, 3],
    [108, 3],
    [144, lines.length],
    [148, vertices.length],
  ])
    view.setUint32(at, value, true);
  lines.forEach((_, k) => view.setUint32(152 + 4 * k, lines.slice(0, k).flat().length, true));
  vertices.flat().forEach((value, k) => view.setFloat64(152 + 4 * lines.length + 8 * k, value, true));
  return new Uint8Array(view.buffer);
}

describe("the distance", () => {
  const roads = [
    times(40, (k) => [90 + 2.5 * k, 220 + 15 * Math.sin(k)]),
    [
      [170, 190],
      [172, 260],
    ],
  ];

  test.each([
    ["WKT", `MULTILINESTRING (${roads.map(text).join(", ")})`],
    ["a table of WKT", `id,geometry\n${roads.map((road, k) => `${k},"LINESTRING ${text(road)}"`).join("\n")}`],
    ["GeoJSON", JSON.stringify({ type: "MultiLineString", coordinates: roads })],
    ["a shapefile", shapefileOf(roads)],
  ])("to lines in %s is the least to any segment, and they are no points", async (_, content) => {
    const grid = await readCovariate({ name: "maps/roads.any", content }, { like });
    expectDistances(grid, (cell) => Math.min(...roads.map((road) => toPath(cell, road))));
    expect([grid.name, grid.warnings]).toEqual(["distance to roads", undefined]);
    expect(await refusal(readPattern(content))).toMatch(/line/i);
  });

  test("to polygons is 0 in them, where they overlap too, and not in their holes", async () => {
    const [outer, hole, other] = [ring(90, 205, 140, 235), ring(110, 210, 120, 220), ring(130, 225, 160, 250)];
    const grid = await readCovariate(`POLYGON (${text(outer)}, ${text(hole)})\nPOLYGON (${text(other.toReversed())})`, {
      like,
    });
    expectDistances(grid, (cell) =>
      (isIn(cell, outer) && !isIn(cell, hole)) || isIn(cell, other)
        ? 0
        : Math.min(...[outer, hole, other].map((each) => toPath(cell, each))),
    );
  });

  test("to the window's own polygon is to its outline", async () => {
    const outline = ring(100, 200, 180, 240);
    const grid = await readCovariate({ name: "plot.wkt", content: `POLYGON (${text(outline)})` }, { like });
    expectDistances(grid, (cell) => toPath(cell, outline));
    expect(grid.name).toBe("distance to the outline of plot");
  });

  test("to scattered points says that their values went unused, unless it was asked for", async () => {
    const wells = [
      [103, 207],
      [151, 233],
      [152, 233],
      [177, 201],
      [120, 219],
    ];
    const content = `x,y,ph\n${wells.map((well, k) => `${well},${k}.5`).join("\n")}`;
    const grid = await readCovariate(content, { like });
    expectDistances(grid, (cell) => Math.min(...wells.map((well) => toPath(cell, [well]))));
    expect(covariateTest(like, { covariate: grid }).warnings).toEqual([
      { code: "ignored-column", message: expect.stringContaining('"ph"') },
    ]);
    expect((await readCovariate(content, { like, as: "distance" })).warnings).toBeUndefined();
    expect(await refusal(readCovariate(content, { like, layer: "ph" }))).toMatch(/not form a grid/);
  });

  test("is not guessed for many samples of one value, and to a map's polygons it warns", async () => {
    expect(
      await refusal(
        readCovariate(`x,y,ph\n${Array.from(like.x, (x, i) => [x, like.y[i], 4 + (i % 7) / 2]).join("\n")}`, { like }),
      ),
    ).toMatch(/not form a grid.*distance:/);
    const halves = [ring(100, 200, 140, 240), ring(140, 200, 180, 240)].map((half) => `POLYGON (${text(half)})`);
    expect((await readCovariate(halves.join("\n"), { like })).warnings).toMatchObject([{ code: "ignored-column" }]);
  });

  test("to a meridian in degrees is measured in the points' system", async () => {
    const points = await readPattern("x,y\n499500,5000200\n500500,5000800", {
      crs: "EPSG:32633",
      window: rectangle(499_000, 5e6, 501_000, 5_001_000),
    });
    const meridian = JSON.stringify({
      type: "LineString",
      coordinates: [
        [15, 44],
        [15, 46],
      ],
    });
    expectDistances(await readCovariate(meridian, { like: points }), ({ x }) => Math.abs(x - 500_000), 1e-3);
  });

  test("to features far away brings a warning, and further a refusal", async () => {
    expect((await readCovariate("POINT (400 200)", { like })).warnings).toMatchObject([{ code: "distant-features" }]);
    expect(await refusal(readCovariate("POINT (500000 4000000)", { like }))).toMatch(/one coordinate system/);
  });
});

describe("a table of cells", () => {
  const cells = times(3, (row) => times(4, (column) => [10 + column / 3, 20 + 2 * row, 10 * row + column])).flat();
  const VALUES = times(3, (row) => times(4, (column) => 10 * row + column));
  const rounded = ([x, ...rest]) => [x.toFixed(2), ...rest];

  test.each([
    [
      "with a header, in any order",
      `height;y;x\n${cells
        .toReversed()
        .map((cell) => rounded(cell).toReversed().join(";"))
        .join("\n")}`,
    ],
    ["with none", cells.map((cell) => rounded(cell).join(" ")).join("\n")],
  ])("is a raster %s", async (_, content) => {
    for (const { values, box } of [await readRaster(content), await readCovariate(content, { like })]) {
      expect(values).toEqual(VALUES);
      expectAllRelative(box, [10 - 1 / 6, 19, 11 + 1 / 6, 25], 1e-9);
    }
  });

  test("has a gap for a cell with no row or no value", async () => {
    const { values } = await readRaster(
      `x,y,z\n${cells
        .slice(1)
        .map(([x, y, z]) => [x, y, z === 12 ? "NA" : z])
        .join("\n")}`,
    );
    expect(values).toEqual(VALUES.map((row) => row.map((value) => (value === 0 || value === 12 ? NaN : value))));
  });

  test("has classes for labels, and needs its column named if it has two", async () => {
    const content = `x,y,z,soil\n${cells.map((cell) => [...cell, cell[2] < 10 ? "sand" : "clay"]).join("\n")}`;
    expect(await refusal(readRaster(content))).toMatch(/"z" or "soil"/);
    const grid = await readCovariate(content, { layer: "soil" });
    expect(grid).toMatchObject({ name: "soil", categorical: true, labels: { 1: "clay", 2: "sand" } });
    expect(grid.values.map((row) => row[0])).toEqual([2, 1, 1]);
  });

  test("keeps amounts whose spellings differ, and names a stray word among them", async () => {
    const spelled = (texts) => `x,y,z\n${cells.map(([x, y], k) => [x, y, texts[k % texts.length]]).join("\n")}`;
    expect((await readRaster(spelled(["1.1", "1.10", "-0.0", "0.0"]))).values[0]).toEqual([1.1, 1.1, -0, 0]);
    expect(await refusal(readRaster(spelled(["1", "2", "3", "nodata"])))).toMatch(/"nodata"/);
    expect(await refusal(readCovariate(spelled(["sand", "clay"]), { as: "amounts" }))).toMatch(/"clay"/);
  });

  test("may be traps in rows, which give a distance if they have only an id, and else a warning", async () => {
    const traps = (column) =>
      `x,y,${column}\n${times(9, (k) => [110 + 30 * (k % 3), 205 + 15 * Math.floor(k / 3), 7 * k]).join("\n")}`;
    expect((await readCovariate(traps("trap_id"), { like })).name).toMatch(/^distance/);
    expect((await readCovariate(traps("depth"), { like })).warnings).toMatchObject([{ code: "guessed-columns" }]);
  });

  test("with two values for one cell is refused", async () => {
    expect(await refusal(readRaster(`x,y,z\n${[...cells, [10, 20, 5]].join("\n")}`))).toMatch(
      /two values for the place \(10, 20\)/,
    );
  });
});

test("a GeoTIFF with a palette holds classes", async () => {
  const bytes = await writeRaster({
    type: "raster",
    values: [
      [11, 41],
      [41, 90],
    ],
    box: [100, 200, 180, 240],
  });
  const view = new DataView(bytes.buffer, bytes.byteOffset);
  const isLittle = bytes[0] === 0x49;
  let entry = view.getUint32(4, isLittle) + 2;
  while (view.getUint16(entry, isLittle) !== 262) entry += 12;
  expect((await readRaster(bytes)).categorical).toBeUndefined();
  view.setUint16(entry + 8, 3, isLittle);
  expect((await underDefaultsUntil(defaultsOfCalls("0.2.0"), () => readRaster(bytes))).categorical).toBeUndefined();
  expect(covariateTest(like, { covariate: await readRaster(bytes) }).bands.map(({ label }) => label)).toEqual([
    "11",
    "41",
    "90",
  ]);
});

test("the command reads each covariate as the library does", async () => {
  const points = file("points.csv", `x,y\n${Array.from(like.x, (x, i) => [x, like.y[i]]).join("\n")}`);
  const [road, table] = [
    "LINESTRING (100 210, 180 235)",
    `x,y,a,b\n${times(32, (k) => [105 + 10 * (k % 8), 205 + 10 * (k >> 3), k, k % 3]).join("\n")}`,
  ];
  const [roadFile, tableFile] = [file("a=b#1.wkt", road), file("grid.csv", table)];
  const run = (command, ...flags) =>
    JSON.parse(ppstat([command, points, "--window", "100,200,180,240", ...flags, "--json"]).stdout);
  const { pValue, nullHypothesis } = run(
    "covariate",
    "--covariate",
    roadFile,
    "--given",
    `soil=classes:${tableFile}#b`,
    "--given",
    "x",
  );
  const given = [await readCovariate(table, { layer: "b", as: "classes" }), "x"];
  expect(pValue).toBe(covariateTest(like, { covariate: await readCovariate(road, { like }), given }).pValue);
  expect(nullHypothesis).toContain('"distance to a=b#1", once "soil" and x are allowed for');
  expect(
    Object.keys(run("fit", "--covariate", `classes:${tableFile}#b`, "--covariate", "east=x").coefficients),
  ).toEqual(["intercept", "b=1", "b=2", "east"]);
});
