import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { box, disc, prism, rectangle, simulate } from "../src/index.js";
import { readCovariate, readGroups, readPattern, readRaster, readSamples, readWindow } from "../src/io.js";
import { readZones } from "../src/io/windows/read-zones.js";
import { describePattern } from "../src/report/results/sections.js";
import { ppstat } from "./support/command.js";
import { inProject } from "./support/data.js";
import { featuresOf, geoJsonOf, npyOf, parquetOf, xlsxOf } from "./support/files.js";
import { codesOf, expectRefusal, warningOf } from "./support/reading.js";

const POINTS = [
  [1, 2, 0.5],
  [5, 7, 3.25],
  [8, 3, 2],
  [4, 9, 1.5],
];
const [X, Y, Z] = [0, 1, 2].map((axis) => POINTS.map((point) => point[axis]));
const window = box([0, 0, 0], [10, 10, 4]);
const table = (header, rows = POINTS) => [header, ...rows.map((row) => row.join())].join("\n");
const each = (write) => POINTS.map(write).join("\n");
const CSV = table("x,y,z");
const rowsOf = ({ x, y, z }) => Array.from(x, (own, k) => [own, y[k], z[k]]);
const rangeOf = ({ window: { zmin, zmax } }) => [zmin, zmax];
/** Scattered points, dealt in turn into the slices. */
const inSlices = (slices, n = 60) =>
  Array.from({ length: n }, (_, k) => [10 * ((k * 0.618) % 1), 10 * ((k * 0.755) % 1), slices[k % slices.length]]);

describe("the column of z", () => {
  const marks = each(([x, y, z]) => `<Placemark><Point><coordinates>${x},${y},${z}</coordinates></Point></Placemark>`);
  const waypoints = each(([x, y, z]) => `<wpt lat="${y}" lon="${x}"><ele>${z}</ele></wpt>`);
  const array = npyOf("{'descr': '<f8', 'fortran_order': False, 'shape': (4, 3), }", Float64Array.from(POINTS.flat()));
  test.each([
    ["a table", CSV, "z"],
    ["a table whose names have units", table("Position X [nm],Position Y [nm],Position Z [nm]"), "z"],
    ["a table with its own name for it", table("x,y,level"), "level"],
    ["a table with no header", each((point) => point.join(" ")), 3],
    [
      "a table with z first",
      table(
        "axis-0,axis-1,axis-2",
        POINTS.map(([x, y, z]) => [z, x, y]),
      ),
      "axis-0",
    ],
    [
      "boxes",
      table(
        "XMin,XMax,YMin,YMax,ZMin,ZMax",
        POINTS.map((point) => point.flatMap((at) => [at - 1, at + 1])),
      ),
      "ZMin",
    ],
    ["a workbook", xlsxOf({ cells: [["x", "y", "z"], ...POINTS] }), "z"],
    ["Parquet", parquetOf({ x: X, y: Y, z: Z }), "z"],
    ["a NumPy array", array, 3],
    ["GeoJSON", geoJsonOf(POINTS), "z"],
    ["an attribute", featuresOf(POINTS.map(([x, y, h]) => [{ type: "Point", coordinates: [x, y] }, { h }])), "h"],
    ["WKT", each((point) => `POINT ZM (${point.join(" ")} 99)`), "z"],
    ["a column of WKT", `id,geom\n${each((point, k) => `${k},POINT Z (${point.join(" ")})`)}`, "z"],
    ["a column of R's vectors", `id,geometry\n${each((point, k) => `${k},"c(${point.join(", ")})"`)}`, "z"],
    ["KML", `<kml><Document>${marks}</Document></kml>`, "altitude"],
    ["GPX", `<gpx version="1.1">${waypoints}</gpx>`, "ele"],
  ])("is read from %s", async (_, content, z) => {
    const read = await readPattern(content, { z, window, coordinates: "planar" });
    expect(rowsOf(read)).toEqual(POINTS);
    expect(codesOf(read)).not.toContain("ignored-column");
  });

  test("is the third of AnnData's positions", async () => {
    const file = readFileSync(inProject("test/fixtures/anndata/xyz.h5ad.gz"));
    const [found, marked] = await Promise.all([
      readPattern(file, { z: "z" }),
      readPattern(file, { marks: "X_spatial3" }),
    ]);
    expect([found.source.z, found.z]).toEqual(["X_spatial3", marked.marks!.X_spatial3]);
  });

  test("is the third of GeoParquet's points", async () => {
    const { x, z } = await readPattern(readFileSync(inProject("test/fixtures/parquet/struct-point.parquet")), {
      z: "z",
      coordinates: "planar",
    });
    expect([z.length > 2, z]).toEqual([true, x]);
  });

  test("is an attribute before it is the geometry's, with a warning if they differ", async () => {
    const withAttribute = (change) =>
      featuresOf(POINTS.map((coordinates) => [{ type: "Point", coordinates }, { z: change(coordinates[2]) }]));
    const read = (content, z) => readPattern(content, { z, window, coordinates: "planar" });
    const differing = withAttribute((z) => 4 - z);
    const attribute = await read(differing, "z");
    expect([...attribute.z!]).toEqual(Z.map((z) => 4 - z));
    expect(warningOf(attribute, "ignored-column")).toMatch(/geometry has another.*"geometry z"/);
    expect(rowsOf(await read(differing, "geometry z"))).toEqual(POINTS);
    expect(codesOf(await read(withAttribute(Number), "z"))).toEqual([]);
  });

  test("leaves marks in their places, beside a column of geometry too", async () => {
    const content = `kind,geom\n${each((point, k) => `${"abab"[k]},POINT Z (${point.join(" ")})`)}`;
    const read = await readPattern(content, { z: "z", window, marks: "1", where: { kind: "b" } });
    expect([rowsOf(read), read.marks]).toEqual([[POINTS[1], POINTS[3]], { 1: ["b", "b"] }]);
  });

  test.each([CSV, geoJsonOf(POINTS), `id,geom\n${each((point, k) => `${k},POINT Z (${point.join(" ")})`)}`])(
    "is ignored unless it is named, with a warning that says how (%#)",
    async (content) => {
      const read = await readPattern(content, { coordinates: "planar" });
      expect([read.z, read.window.volume]).toEqual([undefined, undefined]);
      expect(warningOf(read, "ignored-column")).toMatch(/--z/);
    },
  );

  test("may lack a value, as x may", async () => {
    const read = await readPattern(`${CSV}\n3,3,NA`, { z: "z", window });
    expect([read.n, codesOf(read)]).toEqual([4, ["missing-coordinates"]]);
    const flat = await readPattern(geoJsonOf([...POINTS, [3, 3]]), { z: "z", window, coordinates: "planar" });
    expect([flat.n, codesOf(flat)]).toEqual([4, ["missing-coordinates"]]);
  });

  test.each([
    [`${CSV}\n3,3,1.2.3`, { z: "z" }, "invalid-points", /line 6, "z" is "1.2.3"/],
    [CSV, { z: "y" }, "invalid-option", /is the column of y/],
    [table("x,y,w"), { z: "z" }, "invalid-option", /names no column: "z"/],
    [geoJsonOf([[1, 2]]), { z: "z" }, "invalid-option", /No point of the geometry has a z/],
    [CSV, { depth: 4 }, "invalid-option", /"depth".*--z/],
    [CSV, { window }, "invalid-option", /"window".*--z/],
    [CSV, { zScale: 2 }, "invalid-option", /"zScale".*--z/],
    [CSV, { z: "z", window, depth: 4 }, "invalid-option", /range of z already/],
    [CSV, { z: "z", depth: [4, 0] }, "invalid-option", /runs from 4 to 0/],
    [CSV, { z: "z", depth: 3, zScale: 5 }, "outside-window", /z = 3.25, in line 3.*before any --z-scale/],
    [table("x,y,z", inSlices([7], 5)), { z: "z" }, "invalid-window", /single slice.*Leave out --z/],
    [table("x,y,z", inSlices([2])), { z: "z", window }, "invalid-window", /single slice.*Leave out --z/],
    [table("x (µm),y (µm),z (nm)"), { z: "z" }, "ambiguous-file", /"zScale".*1 nm in µm/],
    [each((point) => point.join(" ")), {}, "ambiguous-file", /name it with --z/],
  ])("is refused with the cause (%#)", (content, options, code, message) =>
    expectRefusal(readPattern(content, options), code, message),
  );
});

describe("the depth", () => {
  test("is given to any planar window", async () => {
    const triangle = "POLYGON ((-5 0, 20 0, 0 25, -5 0))";
    for (const base of [rectangle(0, 0, 10, 10), disc(5, 5, 9), { content: triangle }, "hull", "bbox"] as const) {
      const [flat, solid] = await Promise.all(
        [{}, { z: "z", depth: [-1, 4] }].map((own) => readPattern(CSV, { window: base, ...own })),
      );
      expect(solid.window).toMatchObject({ parts: flat.window.parts, zmin: -1, zmax: 4, volume: 5 * flat.window.area });
      expect(warningOf(solid, "estimated-window")).toBe(warningOf(flat, "estimated-window"));
    }
    expect(await readWindow(triangle, { depth: 3 })).toEqual(prism(await readWindow(triangle), 0, 3));
  });

  test("is in the file's own numbers, and is scaled with z", async () => {
    for (const own of [{ window }, { window: rectangle(0, 0, 10, 10), depth: 4 }]) {
      const read = await readPattern(CSV, { z: "z", zScale: 2.5, ...own });
      expect([[...read.z!], rangeOf(read), read.window.volume]).toEqual([Z.map((z) => 2.5 * z), [0, 10], 1000]);
    }
    expect((await readPattern(CSV, { z: "z", depth: 3, outside: "drop" })).n).toBe(3);
  });

  test("is estimated as the other sides are, or to half a step beyond the outer slices", async () => {
    const read = await readPattern(
      table(
        "x,y,z",
        POINTS.map(([x, y]) => [x, y, x + 0.5]),
      ),
      { z: "z" },
    );
    expect(rangeOf(read)).toEqual([read.window.xmin, read.window.xmax].map((x) => expect.closeTo(x + 0.5, 12)));
    const sliced = await readPattern(table("x,y,slice", inSlices([1, 2, 3, 5])), {
      z: "slice",
      zScale: 2,
      window: rectangle(0, 0, 10, 10),
    });
    expect([rangeOf(sliced), codesOf(sliced)]).toEqual([[1, 11], ["estimated-window"]]);
    const noisy = await readPattern(table("x,y,z", inSlices([0.1, 0.2, 0.3, 0.1 + 0.2])), { z: "z" });
    expect(rangeOf(noisy)).toEqual([0.05, 0.35].map((z) => expect.closeTo(z, 12)));
  });

  test("brings a warning if the points fill little of it, or if slices have no scale", async () => {
    const content = table("x,y,slice", inSlices([1, 2, 3, 4, 5]));
    const read = (own) => readPattern(content, { z: "slice", window: rectangle(0, 0, 10, 10), ...own });
    expect(warningOf(await read({ zScale: 2, depth: 10 }), "empty-ground")).toMatch(/only 50% of the window's depth/);
    expect(codesOf(await read({ depth: [0.5, 5.5] }))).toEqual(["unscaled-z"]);
    expect(codesOf(await read({ depth: [0.5, 5.5], zScale: 1 }))).toEqual([]);
  });

  test("stays as it is while degrees are projected", async () => {
    const content = table(
      "lon,lat,z",
      POINTS.map(([x, y, z]) => [10 + x / 1000, 50 + y / 1000, z]),
    );
    const flat = await readPattern(content, { window: rectangle(10, 50, 10.01, 50.01) });
    const solid = await readPattern(content, { z: "z", window: box([10, 50, 0], [10.01, 50.01, 4]) });
    expect([solid.x, solid.y, [...solid.z!], rangeOf(solid)]).toEqual([flat.x, flat.y, Z, [0, 4]]);
    expect(warningOf(solid, "unscaled-z")).toMatch(/in metres/);
  });

  test("is each sample's own, unless it is given", async () => {
    const rows = [
      ["a", [1, 2, 3]],
      ["b", [11, 12]],
      ["c", [2]],
    ].flatMap(([image, slices]) => inSlices(slices, 9).map((row) => [...row, image, "g"]));
    const content = table("x,y,z,image,diet", rows);
    const options = { z: "z", window: rectangle(0, 0, 10, 10) };
    const [a, b, c] = await readSamples(content, { group: "diet", sample: "image" }, options);
    expect([rangeOf(a.pattern), rangeOf(b.pattern)]).toEqual([
      [0.5, 3.5],
      [10.5, 12.5],
    ]);
    expect(c.error.message).toMatch(/single slice/);
    const given = await readGroups(content, "image", { ...options, depth: 13 });
    expect(new Set(given.map(({ pattern }) => pattern.window)).size).toBe(1);
  });

  test("keeps apart sections that only overlap from above", async () => {
    const rows = inSlices([0.1, 0.5, 0.9], 120).map(([x, y, z], k) => [
      x,
      y,
      z + Math.floor(k / 60),
      Math.floor(k / 60),
    ]);
    const codes = async (own) => codesOf(await readPattern(table("x,y,z,section", rows), own));
    expect(await codes({})).toContain("overlaid-samples");
    expect(await codes({ z: "z" })).not.toContain("overlaid-samples");
  });
});

test("rasters, covariates and zones are refused over a pattern in space", async () => {
  const like = await readPattern(CSV, { z: "z", window });
  const grid = "ncols 2\nnrows 1\nxllcorner 0\nyllcorner 0\ncellsize 10\n0.1 0.4";
  const readings = [
    () => readRaster(grid, { like }),
    () => readCovariate(grid, { like }),
    () => readZones("POLYGON ((0 0, 4 0, 0 3, 0 0))", { like }),
  ];
  for (const read of readings) await expectRefusal(read(), "unsupported-window", /only for the plane/);
});

test("the summary of the data gives the solid and the column of z", async () => {
  expect(describePattern(await readPattern(CSV, { z: "z", zScale: 2, window, unit: "µm" }))).toEqual([
    "4 points in the box [0, 10] × [0, 10] × [0, 8] µm",
    'Read from a file (text, comma-separated), columns "x", "y" and "z" × 2',
  ]);
  const triangle = { content: "POLYGON ((0 0, 20 0, 0 20, 0 0))" };
  const [solid] = describePattern(await readPattern(CSV, { z: "z", window: triangle, depth: 4, unit: "m" }));
  expect(solid).toBe("4 points in a prism of volume 800 m³, with z in [0, 4]");
});

describe("the command", () => {
  test("simulates in a box or a prism, and writes z", () => {
    const [inBox, inPrism] = ["0,0,1,2,3,5", "0,0,2,3 --depth 1,5"].map(
      (own) => ppstat(`simulate binomial --n 20 --seed 1 --window ${own}`).stdout,
    );
    const { x, y, z } = simulate({ model: "binomial", n: 20 }, box([0, 0, 1], [2, 3, 5]), { seed: 1 });
    expect([inBox.trim(), inPrism]).toEqual([table("x,y,z", rowsOf({ x, y, z })), inBox]);
  });

  test("measures the discrepancy of a box as that of the unit cube", () => {
    const value = (args, input) => JSON.parse(ppstat(`discrepancy - --json ${args}`.trim(), input).stdout);
    const inCube = value(
      "",
      table(
        "x,y,z",
        POINTS.map(([x, y, z]) => [x / 10, y / 10, z / 4]),
      ),
    );
    expect(value("--z z --window 0,0,0,10,10,4", CSV)).toMatchObject({
      dimensions: 3,
      squaredDiscrepancy: expect.closeTo(inCube.squaredDiscrepancy, 12),
    });
  });

  test("names --z when a box is given without it", () => {
    const { status, stderr } = ppstat("clark-evans - --window 0,0,0,10,10,4", CSV);
    expect([status, stderr]).toEqual([2, expect.stringMatching(/^Error: --window has a range of z.*--z/)]);
  });
});
