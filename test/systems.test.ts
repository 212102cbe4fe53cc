// Coordinate systems. Places in WGS 84 are from gdaltransform, with GDAL 3.6 and PROJ 9.1.
import { existsSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { inputFile } from "../src/cli/input-file.js";
import { writeMap } from "../src/cli/maps.js";
import { estimateIntensity, raster, rectangle } from "../src/index.js";
import { readCovariate, readPattern, readRaster, writeRaster } from "../src/io.js";
import { passageBetween } from "../src/io/systems/between.js";
import { systemOfKeys } from "../src/io/systems/read-geo-keys.js";
import { systemNamed } from "../src/io/systems/systems.js";
import { expectRelative } from "./support/checks.js";
import { scratchFolder } from "./support/command.js";
import { inProject } from "./support/data.js";
import { featuresOf, geoJsonOf, inSystem, shpOf, zipOf } from "./support/files.js";
import { inWgs84, metresApart } from "./support/places.js";
import { codesOf, expectRefusal, warningOf } from "./support/reading.js";

const file = scratchFolder();
const DIALECTS: Record<string, string[]> = JSON.parse(readFileSync(inProject("test/fixtures/systems.json"), "utf8"));
const [BRITISH_PRJ, BRITISH_WKT] = DIALECTS["EPSG:27700"];
const fixture = (name) => inputFile(inProject(`test/fixtures/rasters/${name}`));
const between = (from, to, place) => passageBetween(systemNamed(from), systemNamed(to), place);

// prettier-ignore
const PLACES = {
  "EPSG:27700": [[433300, 288300], [-1.510986, 52.4916017]],
  "EPSG:2056": [[2600000, 1200000], [7.4386324, 46.9510828]],
  "EPSG:28992": [[155000, 463000], [5.3872035, 52.1551723]],
  "EPSG:2053": [[10000, 2900000], [28.8999398, -26.2090591]],
  "EPSG:5514": [[-740000, -1045000], [14.4639235, 50.0732015]],
  "EPSG:2065": [[1045000, 740000], [14.4639235, 50.0732015]],
  "EPSG:27572": [[600000, 2200000], [2.3365336, 46.7999488]],
  "EPSG:31370": [[150000, 170000], [4.3687521, 50.8404113]],
  "EPSG:2263": [[1000000, 200000], [-73.9431851, 40.7156165]],
  "EPSG:23030": [[440000, 4470000], [-3.708088, 40.3765503]],
  "EPSG:3031": [[1000000, 500000], [63.4349488, -79.7364209]],
  "EPSG:29873": [[600000, 500000], [115.0904997, 4.5157689]],
  "EPSG:3078": [[500000, 500000], [-85.9979718, 45.0517171]],
  "EPSG:4277": [[-2, 53], [-2.0014489, 53.000308]],
  "EPSG:26717": [[500000, 4400000], [-80.9998001, 39.751826]],
};

const AIRY = "+proj=tmerc +lat_0=49 +lon_0=-2 +k=0.9996012717 +x_0=400000 +y_0=-100000 +ellps=airy";
const OTHER_TEXTS = {
  "EPSG:27700": [
    "27700",
    "urn:ogc:def:crs,crs:EPSG::27700,crs:EPSG::5701",
    "http://www.opengis.net/def/crs/EPSG/0/27700",
    "EPSG:7405",
    `COMPD_CS["with heights",${BRITISH_WKT},VERT_CS["ODN",VERT_DATUM["ODN",2005],UNIT["metre",1]]]`,
    `${AIRY} +datum=OSGB36`,
    `${AIRY} +towgs84=446.448,-125.157,542.06,0.15,0.247,0.842,-20.489 +units=m`,
  ],
  "EPSG:2056": ["SRID:2056"],
  "EPSG:2053": ["+proj=tmerc +axis=wsu +lon_0=29 +datum=WGS84"],
  "EPSG:2065": [
    "+proj=krovak +axis=swu +lat_0=49.5 +lon_0=42.5 +k=0.9999 +ellps=bessel +pm=ferro +towgs84=570.8,85.7,462.8,4.998,1.587,5.261,3.56",
  ],
};

describe.each(Object.keys(PLACES))("%s", (code) => {
  const [place, degrees] = PLACES[code];
  const texts = [code, ...(DIALECTS[code] ?? []), ...(OTHER_TEXTS[code] ?? [])];

  test("puts a place where PROJ does, however it is described", () => {
    for (const text of texts) expect(metresApart(inWgs84(text, place).degrees, degrees), text).toBeLessThan(1);
    const back = between("EPSG:4326", code, degrees).transform(inWgs84(code, place).degrees);
    for (const axis of [0, 1]) expectRelative(back[axis], place[axis], 1e-6);
  });

  test("is not moved against itself", () => {
    for (const text of texts) expect(between(text, code, place), text).toEqual({ transform: undefined, warnings: [] });
  });
});

describe("a shift of datum", () => {
  const [place, degrees] = PLACES["EPSG:27700"];

  test.each([
    ["Position Vector transformation (geog2D domain)", 1],
    ["Coordinate Frame rotation (geog2D domain)", -1],
  ])("that WKT 2 gives as a %s is heeded", (method, sense) => {
    const values = [446.448, -125.157, 542.06, 0.15 * sense, 0.247 * sense, 0.842 * sense, 1 - 20.489e-6];
    const names = ["translation", "rotation"].flatMap((kind) => [..."XYZ"].map((axis) => `${axis}-axis ${kind}`));
    const parameters = [...names, "Scale difference"].map((name, k) => `PARAMETER["${name}",${values[k]}]`);
    const source = DIALECTS["EPSG:27700"][2]
      .replace(/DATUM\["[^"]*"/, 'DATUM["ours"')
      .replace(/,\s*ID\["EPSG",27700\]/, "");
    const world = 'GEOGCRS["WGS 84",DATUM["World Geodetic System 1984",ELLIPSOID["WGS 84",6378137,298.257223563]]]';
    const text = `BOUNDCRS[SOURCECRS[${source}],TARGETCRS[${world}],ABRIDGEDTRANSFORMATION["ours",METHOD["${method}"],${parameters}]]`;
    expect(metresApart(inWgs84(text, place).degrees, degrees)).toBeLessThan(0.05);
  });

  test("is not made between two grids on one datum", () => {
    const { transform, warnings } = between("EPSG:23030", "+proj=longlat +ellps=intl +towgs84=-87,-98,-121", [5e5, 0]);
    expect(transform([5e5, 0]).map((each) => Number(each.toFixed(9)))).toEqual([-3, 0]);
    expect(warnings).toEqual([]);
  });

  test("that is not known is not made, and its likely size is given", () => {
    const { degrees: found, warnings } = inWgs84(AIRY, place);
    const reach = Number(/up to about (\d+) m/.exec(warningOf({ warnings }, "uncertain-datum"))[1]);
    expectRelative(reach, metresApart(found, degrees), 0.05);
    expect(between(AIRY, "EPSG:27700", place)).toEqual({ transform: undefined, warnings: [] });
  });

  test("is doubted where it is rough, or beyond its area, and not otherwise", () => {
    expect(warningOf(inWgs84("EPSG:26717", [5e5, 44e5]), "uncertain-datum")).toMatch(/off by about \d+ m/);
    expect(warningOf(inWgs84("EPSG:4277", [30, 10]), "uncertain-datum")).toMatch(/No shift is known here/);
    expect(inWgs84("EPSG:27700", place).warnings).toEqual([]);
    expect(inWgs84("EPSG:2263", [1e6, 2e5]).warnings).toEqual([]);
  });
});

test("a description that keeps its name and changes a parameter is another system", () => {
  const [x] = between(BRITISH_WKT.replace("400000", "400100"), "EPSG:27700", [433400, 288300]).transform([
    433400, 288300,
  ]);
  expectRelative(x, 433300, 1e-9);
});

test.each([
  ["+proj=utm +zone=33 +south +datum=WGS84", "EPSG:32733"],
  ["+proj=utm +zone=33 +datum=ETRS89 +units=meter +epoch=2020", "EPSG:25833"],
  ["WGS 84", "EPSG:4326"],
  [
    DIALECTS["EPSG:27700"][2].replace(
      /6377563.396,([\d.]+),\s*LENGTHUNIT\["metre",1/,
      '6377.563396,$1,LENGTHUNIT["km",1000',
    ),
    "EPSG:27700",
  ],
])("other wording %# is understood", (text, code) => {
  expect(between(text, code, code === "EPSG:4326" ? [1, 2] : [5e5, 5e5])).toEqual({
    transform: undefined,
    warnings: [],
  });
});

test("a grid that is a metre aside, or has a shift of its own, is moved by that", () => {
  const [place, degrees] = PLACES["EPSG:27700"];
  const [x] = between(`${AIRY.replace("400000", "400001")} +datum=OSGB36`, "EPSG:27700", place).transform(place);
  expectRelative(x, place[0] - 1, 1e-9);
  const [named, bare] = [`${AIRY} +datum=OSGB36`, AIRY].map((text) => inWgs84(`${text} +towgs84=300,-111,431`, place));
  expect(named.degrees).toEqual(bare.degrees);
  const doubt = Number(/about (\d+) m/.exec(warningOf(named, "uncertain-datum"))[1]);
  expectRelative(doubt, metresApart(named.degrees, degrees), 0.05);
});

test("PROJJSON's own shift is heeded, in its units", () => {
  const second = { type: "AngularUnit", name: "arc-second", conversion_factor: Math.PI / 648_000 };
  const parameters = [
    ...[446.448, -125.157, 542.06].map((value, k) => ({ name: `${"XYZ"[k]}-axis translation`, value, unit: "metre" })),
    ...[0.15, 0.247, 0.842].map((value, k) => ({ name: `${"XYZ"[k]}-axis rotation`, value, unit: second })),
    { name: "Scale difference", value: -20.489, unit: { conversion_factor: 1e-6 } },
  ];
  const ellipsoid = { semi_major_axis: 6378137, inverse_flattening: 298.257223563 };
  const text = JSON.stringify({
    type: "BoundCRS",
    source_crs: JSON.parse(DIALECTS["EPSG:27700"][3]),
    target_crs: { datum: { name: "World Geodetic System 1984", ellipsoid } },
    transformation: { method: { name: "Position Vector transformation" }, parameters },
  });
  const [place, degrees] = PLACES["EPSG:27700"];
  expect(metresApart(inWgs84(text, place).degrees, degrees)).toBeLessThan(0.05);
});

test("GeoTIFF keys may give a registered system another unit", () => {
  const text = systemOfKeys(
    new Map([
      [1024, [1]],
      [3072, [27700]],
      [3076, [9002]],
    ]),
  );
  expectRelative(between(text, "EPSG:27700", [1e6, 1e6]).transform([1e6, 1e6])[0], 304_800, 1e-9);
});

test.each(["WGS 84 / UTM zone 33N", "+proj=bonne +datum=WGS84"])(
  "%s is used as a plane, with a warning",
  async (crs) => {
    const read = await readPattern("x,y\n1,2\n30,40\n20,10", { crs });
    expect([read.x[1], codesOf(read)]).toEqual([30, expect.arrayContaining(["unknown-system"])]);
  },
);

test("two systems that are not understood, and begin alike, are not taken for one in silence", () => {
  const [first, second] = [1, 2].map((k) => `${AIRY} +datum=ours +lon_0=${k}`);
  expect(codesOf(between(first, second, [0, 0]))).toEqual(["unknown-system"]);
});

test("a zipped shapefile's side files may be in any case", async () => {
  expect(
    (
      await readPattern(
        zipOf({
          "v.Shp": shpOf([
            [1, 2],
            [3, 5],
            [2, 9],
          ]),
          "v.Prj": BRITISH_PRJ,
        }),
      )
    ).source.unit,
  ).toBe("m");
});

test("a window round a pole stays on its polar grid", async () => {
  const read = await readPattern("x,y\n-3e5,-3e5\n4e5,2e5\n0,1e5", {
    crs: "EPSG:3031",
    window: rectangle(-4e5, -4e5, 5e5, 3e5),
  });
  expect([read.window.area, warningOf(read, "rescaled")]).toEqual([63e10, expect.stringMatching("0.973")]);
});

test("a withdrawn code and a disputed formula are pointed out", () => {
  expect(warningOf(inWgs84("EPSG:2156", [5e5, 7e6]), "unknown-system")).toMatch(/EPSG:2195/);
  expect(between("EPSG:2156", "EPSG:2195", [5e5, 7e6]).transform).toBeUndefined();
  expect(warningOf(inWgs84("EPSG:4087", [5e5, 5e6]), "unknown-system")).toMatch(/two ways/);
});

// prettier-ignore
const PLANTS = [[400005, 300175], [400195, 300005], [400101, 300099], [400049, 300021]];
/** Of the rasters in fixtures/rasters. */
const CELL_VALUES = [0, 1719, 810, 1504];
const shapefileIn = (prj) => ({ content: shpOf(PLANTS), companions: { prj: Buffer.from(prj) } });
const PLOT = [
  [400000, 300000],
  [400200, 300000],
  [400200, 300180],
  [400000, 300180],
  [400000, 300000],
];
const plotIn = (crs, ring = PLOT) => ({
  content: featuresOf([[{ type: "Polygon", coordinates: [ring] }]], inSystem(crs)),
});
const inDegrees = (crs, places) => places.map((place) => between("EPSG:27700", crs, place).transform(place));

function valuesAt({ values, box }, { x, y }) {
  return Array.from(
    x,
    (each, i) =>
      values[Math.floor((values.length * (y[i] - box[1])) / (box[3] - box[1]))]?.[
        Math.floor((values[0].length * (each - box[0])) / (box[2] - box[0]))
      ],
  );
}

describe("files", () => {
  test("in one system by a .prj, a code and GeoTIFF keys are left where they are", async () => {
    const plants = await readPattern(shapefileIn(BRITISH_PRJ), { window: plotIn("EPSG:27700") });
    expect(plants.window).toMatchObject({ xmin: 400000, ymax: 300180 });
    const grid = await readRaster(fixture("british.tif"), { like: plants });
    expect(grid.box).toEqual([400000, 300000, 400200, 300180]);
    expect([...codesOf(plants), ...codesOf(grid)]).toEqual([]);
  });

  test.each(["EPSG:4326", "EPSG:4277", "EPSG:3857", "EPSG:32630"])(
    "in %s meet a British raster, and it is said",
    async (crs) => {
      const plants = await readPattern(geoJsonOf(inDegrees(crs, PLANTS), inSystem(crs)), {
        window: plotIn("EPSG:27700"),
      });
      expect(warningOf(plants, "projected")).toMatch(/The window was reprojected from "EPSG:27700"/);
      const grid = await readRaster(fixture("british.tif"), { like: plants });
      expect(valuesAt(grid, plants)).toEqual(CELL_VALUES);
      expect(codesOf(grid)).toEqual(["projected"]);
      expect(/good to about 2 m/.test(warningOf(grid, "projected"))).toBe(crs !== "EPSG:4277");
      const wells = await readCovariate(geoJsonOf([PLANTS[2]], inSystem("EPSG:27700")), { like: plants });
      expect(valuesAt(wells, plants)[2]).toBeLessThan(1);
    },
  );

  test("in degrees of an old datum are put on a plane of WGS 84", async () => {
    const plants = await readPattern(geoJsonOf(inDegrees("EPSG:4277", PLANTS), inSystem("EPSG:4277")));
    const { degrees } = inWgs84(plants.source.crs, [plants.x[0], plants.y[0]]);
    expect(metresApart(degrees, inDegrees("EPSG:4326", PLANTS)[0])).toBeLessThan(0.05);
  });

  test.each([
    ["british.tif", [-2.0014332, 52.5994106]],
    ["noted.tif", [-2.0014332, 52.5994106]],
    ["custom-zone.tif", [-3.9005382, 2.7142995]],
    ["custom-feet.tif", [-94.830021, 23.8325068]],
    ["cited.tif", [3.9933216, 2.428038]],
  ])("such as %s give their system by keys, or beside them", async (name, corner) => {
    const { crs, box } = await readRaster(fixture(name));
    expect(metresApart(inWgs84(crs, [box[0], box[3]]).degrees, corner)).toBeLessThan(0.05);
  });

  test("whose points mostly miss a reprojected window are not advised to drop them", async () => {
    const wrong = readPattern(shapefileIn(BRITISH_PRJ), { window: plotIn("EPSG:29903") });
    await expectRefusal(wrong, "outside-window", /^4 of the 4 points(?!.*drop).*wrong coordinate system.*reprojected/);
    const cut = inDegrees(
      "EPSG:4326",
      PLOT.map(([x, y]) => [Math.min(x, 400190), y]),
    );
    await expectRefusal(
      readPattern(shapefileIn(BRITISH_PRJ), { window: plotIn("EPSG:4326", cut) }),
      "outside-window",
      /drop/,
    );
  });

  test.each([
    [BRITISH_PRJ.replace("Transverse_Mercator", "Fuller"), /"Fuller"/],
    [BRITISH_PRJ.replace("Scale_Factor", "Stretch"), /"Transverse_Mercator"/],
    [BRITISH_PRJ.slice(0, -20), /brackets/],
    [`${AIRY} +guam`, /guam/],
    ["Projection UTM\nZone 30", /no code, WKT/],
  ])("whose system is not understood say so, and meet no other: %#", async (prj, cause) => {
    const plants = await readPattern(shapefileIn(prj), { window: rectangle(400000, 300000, 400200, 300180) });
    expect(warningOf(plants, "unknown-system")).toMatch(cause);
    await expectRefusal(readRaster(fixture("british.tif"), { like: plants }), "invalid-file", cause);
    expect((await readPattern(shapefileIn(prj), { window: plotIn(prj) })).window.area).toBe(36000);
  });
});

describe("a written map", () => {
  test("has the code of its points' .prj", async () => {
    const { map } = estimateIntensity(await readPattern(shapefileIn(BRITISH_PRJ)), { bandwidth: 50 });
    expect((await readRaster(await writeRaster(map))).crs).toBe("EPSG:27700");
  });

  test.each([...Object.keys(PLACES), "ESRI:102003", `${AIRY} +towgs84=1,2,3 +units=ft`])(
    "keeps %s in both formats",
    async (crs) => {
      const [x, y] = PLACES[crs]?.[0] ?? [1e5, 2e5];
      const map = raster({ values: [[1, NaN]], box: [x, y, x + 2, y + 1], crs });
      for (const name of ["tif", "asc"].map((ending) => `${crs.replace(/\W/g, "")}.${ending}`)) {
        await writeMap(file(name), map);
        const read = await readRaster(inputFile(file(name)));
        expect([read.values, read.box]).toEqual([map.values, map.box]);
        expect(between(read.crs, crs, [x, y])).toEqual({ transform: undefined, warnings: [] });
      }
    },
  );

  test("leaves a shapefile's .prj alone, and writes none without a system", async () => {
    const map = raster({ values: [[1]], box: [0, 0, 1, 1] });
    await writeMap(file("bare.asc"), map);
    expect(existsSync(file("bare.prj"))).toBe(false);
    file("plants.shp", "");
    file("plants.prj", BRITISH_PRJ);
    await writeMap(file("plants.asc"), { ...map, crs: "EPSG:2056" });
    expect(readFileSync(file("plants.prj"), "utf8")).toBe(BRITISH_PRJ);
  });
});
