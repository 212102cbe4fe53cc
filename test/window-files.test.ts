import { encode } from "fast-png";
import { writeArrayBuffer } from "geotiff";
import { describe, expect, test } from "vitest";
import { concaveWindow, disc, nearestNeighbourDistances, pattern, rectangle, simulate } from "../src/index.js";
import { readGroups, readPattern, readWindow } from "../src/io.js";
import { expectRelative, times } from "./support/checks.js";
import { frame, ring, square } from "./support/data.js";
import { featuresOf, geoJsonOf, geoPackageOf, inSystem, kmlOf, shpOf } from "./support/files.js";
import { codesOf, expectRefusal, warningOf } from "./support/reading.js";

const polygonOf = (...rings) => ({ type: "Polygon", coordinates: rings });
const rowsOf = (header, rings, row) =>
  [header, ...rings.flatMap((own, k) => own.map(([x, y]) => row(x, y, k)))].join("\n");
const RINGS = [square(0, 10), square(2, 4), square(20, 23)];

describe("a table of several rings", () => {
  test.each([
    ["as sf writes it", rowsOf("X,Y,L1,L2", RINGS, (x, y, k) => `${x},${y},${k === 1 ? 2 : 1},${k === 2 ? 2 : 1}`)],
    ["named by any column", rowsOf("Tissue,x,y", RINGS, (x, y, k) => `part ${k},${x},${y}`)],
    [
      "closed, with no column",
      rowsOf(
        "x,y",
        RINGS.map((own) => [...own, own[0]]),
        (x, y) => `${x},${y}`,
      ),
    ],
    [
      "in a column of WKT",
      'x,y,outline\n5,5,"POLYGON ((0 0,10 0,10 10,0 10,0 0),(2 2,4 2,4 4,2 4,2 2))"\n21,21,"POLYGON ((20 20,23 20,23 23,20 23,20 20))"',
    ],
  ])("%s", async (_, content) => expect((await readWindow(content)).area).toBe(105));

  test("whose rows were joined by quotes is refused, and a commented vertex is reported", async () => {
    await expectRefusal(readWindow('x,y,n\n0,0,a\n4,0,"\n5,2,a\n4,4,"\n0,4,a'), "invalid-file", /quoted field/);
    expect(codesOf(await readWindow("x,y\n0,0\n4,0\n#5,2\n4,4\n0,4"))).toEqual(["commented-rows"]);
  });

  test("gives each sample its own window", async () => {
    const window = { content: rowsOf("image,x,y", [square(0, 5), square(0, 8)], (x, y, k) => `${"ab"[k]},${x},${y}`) };
    const groups = await readGroups("image,x,y\na,1,1\nb,7,7\nc,2,2", "image", { window });
    expect(groups.map((group) => group.pattern?.window.area ?? group.error.message)).toEqual([
      25,
      64,
      expect.stringMatching(/no polygon for "c"/),
    ]);
  });
});

test.each([
  ["a spike", "POLYGON ((0 0, 6 0, 9 0, 6 0, 6 6, 0 6, 0 0))", /spike/],
  ["a spike at the first vertex", "POLYGON ((-2 -2, 0 0, 6 0, 6 6, 0 6, 0 0, -2 -2))", /spike/],
  ["an overshoot", "POLYGON ((-0.1 0, 6 0, 6 6, 0 6, 0 -0.1, -0.1 0))", /small loop/],
])("%s is repaired, with a warning", async (_, content, message) => {
  const read = await readPattern("x,y\n1,1\n5,5", { window: { content } });
  expect([read.window.area, warningOf(read, "repaired-window")]).toEqual([36, expect.stringMatching(message)]);
});

describe("a mask", () => {
  const PICTURE = ["#####..", "#..##..", "#####..", ".....#.", "......."];
  const pixels = (on) => Uint8Array.from(PICTURE.join(""), (mark) => (mark === "#" ? on : 0));
  const size = { width: 7, height: 5 };

  test.each([
    ["grey", () => encode({ ...size, channels: 1, data: pixels(255) })],
    [
      "cut out",
      () =>
        encode({ ...size, channels: 4, data: Uint8Array.from([...pixels(255)].flatMap((alpha) => [0, 0, 0, alpha])) }),
    ],
    [
      "TIFF",
      () =>
        new Uint8Array(
          writeArrayBuffer(pixels(1), {
            ...size,
            ModelPixelScale: [1, -1, 0],
            ModelTiepoint: [0, 0, 0, 0, 0, 0],
            ProjectedCSTypeGeoKey: 32767,
            GTModelTypeGeoKey: 1,
          }),
        ),
    ],
  ])("is exactly its pixels, with rows from the top (%s)", async (_, make) => {
    const window = await readWindow(make());
    expect([window.area, window.xmax, window.ymax]).toEqual([14, 6, 4]);
    expect([
      ...pattern(
        [
          [0.01, 0.01],
          [1.5, 1.5],
          [5.5, 3.5],
          [4.5, 3.5],
        ],
        window,
        { outside: "drop" },
      ).x,
    ]).toEqual([0.01, 5.5]);
  });

  test("takes a pixel size", async () => {
    const window = { content: encode({ ...size, channels: 1, data: pixels(255) }) };
    expect((await readPattern("x,y\n0.1,0.1", { window, pixelSize: 0.5 })).window.area).toBe(3.5);
  });
});

test("a disc holds its circle", () => {
  const plot = disc(3, 4, 25);
  expectRelative(plot.area, 625 * Math.PI, 1e-4);
  expect(
    pattern(
      times(999, (k) => [3 + 25 * Math.cos(k), 4 + 25 * Math.sin(k)]),
      plot,
    ).n,
  ).toBe(999);
});

describe("an estimated window", () => {
  const drawn = (window) => simulate({ model: "binomial", n: 2000 }, window, { seed: 1 });

  test("that is concave finds a hole", () => {
    const window = concaveWindow(drawn(frame()));
    expect(window.parts.map((rings) => rings.length)).toEqual([2]);
    expectRelative(window.area, 12, 0.02);
    expect(codesOf(pattern(drawn(frame()), window))).toEqual(["estimated-window"]);
  });

  test("that is left partly empty names a closer one", () => {
    const advice = (window, estimate) =>
      /--window (\w+)/.exec(warningOf(pattern(drawn(window), estimate), "empty-ground") ?? "")?.[1];
    const round = disc(0, 0, 1);
    expect([
      advice(round, "bbox"),
      advice(round, "hull"),
      advice(frame(), "hull"),
      advice(rectangle(0, 0, 9, 1), "bbox"),
    ]).toEqual(["hull", undefined, "concave", undefined]);
  });

  test("and a given one that is far larger than the points' extent is doubted", async () => {
    const content = rowsOf("x,y", [times(20, (k) => [k, (7 * k) % 20])], (x, y) => `${x},${y}`);
    expect(warningOf(await readPattern(content, { window: rectangle(0, 0, 40, 40) }), "empty-ground")).toMatch(
      /same units/,
    );
  });
});

describe("coordinate systems", () => {
  // A hundredth of a degree of latitude at 60° is 1,114.1 m on the ellipsoid.
  const DEGREES = ring(15, 60, 15, 60.01, 15.1, 60.1);
  const nearest = async (input, options?) => nearestNeighbourDistances(await readPattern(input, options))[0];
  const mercator = DEGREES.map(([x, y]) => [
    (6378137 * x * Math.PI) / 180,
    6378137 * Math.asinh(Math.tan((y * Math.PI) / 180)),
  ]);
  const GRADS =
    'GEOGCS["NTF (Paris)",DATUM["NTF",SPHEROID["Clarke 1880 (IGN)",6378249.2,293.466021]],PRIMEM["Paris",2.33722917],UNIT["grad",0.01570796326794897]]';
  const grads = DEGREES.map((point) => point.map((angle) => angle / 0.9));

  test.each([
    ["a recent geographic code", geoJsonOf(DEGREES, inSystem("urn:ogc:def:crs:EPSG::9057"))],
    ["Web Mercator", geoJsonOf(mercator, inSystem("EPSG:3857"))],
    ["grads by code", geoJsonOf(grads, inSystem("EPSG:4807"))],
    ["grads in a .prj", { content: shpOf(grads), companions: { prj: Buffer.from(GRADS) } }],
    ["KML", kmlOf(DEGREES)],
  ])("%s gives true metres", async (_, input) => expectRelative(await nearest(input), 1114.1, 3e-4));

  test("a table's system can be given, and a box in its units follows the points", async () => {
    const [[x, y]] = mercator;
    const read = await readPattern(`x,y\n${mercator.join("\n")}`, {
      crs: "EPSG:3857",
      window: rectangle(x - 1e3, y - 1e3, x + 1e3, y + 3e3),
      outside: "drop",
    });
    expect(read.n).toBe(2);
    expectRelative(read.window.area, 8e6 / 4, 0.01);
  });

  test("feet stay feet, and an unknown code must be settled", async () => {
    const feet = ring(1e6, 2e5, 1e6 + 30, 2e5 + 40, 1e6 + 900, 2e5);
    expect((await readPattern(geoJsonOf(feet, inSystem("EPSG:2263")))).source.unit).toBe("ft");
    await expectRefusal(readPattern(geoJsonOf(feet, inSystem("EPSG:999999"))), "ambiguous-file", /999999/);
    expect(await nearest(geoJsonOf(feet, inSystem("EPSG:999999")), { coordinates: "planar" })).toBe(50);
  });

  test("a window in another system is brought to the points'", async () => {
    // Zone 33's central meridian is 15°, where 60° is 6,651,411 m north, and lengths are 0.9996 of the true ones.
    const utm = ring(499_000, 6_651_000, 501_000, 6_651_000, 501_000, 6_653_000, 499_000, 6_653_000);
    const inUtm = { content: await geoPackageOf({ plot: [[utm]] }, 32633) };
    const degrees = await readPattern(`lon,lat\n${DEGREES.join("\n")}`, { window: inUtm, outside: "drop" });
    expect(degrees.n).toBe(2);
    expectRelative(degrees.window.area, 4e6 / 0.9996 ** 2, 1e-5);
    const inDegrees = { content: featuresOf([[polygonOf(ring(14.99, 60, 15.01, 60, 15.01, 60.01, 14.99, 60.01))]]) };
    const metres = await readPattern(geoJsonOf(ring(5e5, 6_651_420, 5e5, 6_651_400), inSystem("EPSG:32633")), {
      window: inDegrees,
      outside: "drop",
    });
    expect([...metres.y]).toEqual([6_651_420]);
  });

  test.each([
    [
      "cut in two",
      [polygonOf(ring(179.5, 0, 180, 0, 180, 1, 179.5, 1)), polygonOf(ring(-180, 0, -179.5, 0, -179.5, 1, -180, 1))],
    ],
    ["in one ring", [polygonOf(ring(179.5, 0, -179.5, 0, -179.5, 1, 179.5, 1))]],
  ])("a window across the antimeridian, %s", async (_, shapes) => {
    const { window } = await readPattern("lon,lat\n179.7,0.5\n-179.7,0.2", {
      window: { content: featuresOf(shapes.map((shape) => [shape])) },
    });
    expect(window.parts).toHaveLength(1);
    expectRelative(window.area, 111_319.5 * 110_574.3, 1e-3);
  });

  test("unnamed degrees of a wide region are pointed out", async () => {
    expect(codesOf(await readPattern("x,y\n-3.5,40.2\n12.1,55.7\n4.4,48.9"))).toContain("maybe-degrees");
  });
});
