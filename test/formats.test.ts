import { gzipSync } from "node:zlib";
import { strFromU8, unzipSync } from "fflate";
import { describe, expect, onTestFinished, test } from "vitest";
import { rectangle } from "../src/index.js";
import { readGroups, readPattern } from "../src/io.js";
import { LIMITS } from "../src/io/tables/table.js";
import { times } from "./support/checks.js";
import { pairsOf, square } from "./support/data.js";
import {
  dbfOf,
  featuresOf,
  geoPackageOf,
  gpxOf,
  kmlOf,
  npyOf,
  parquetOf,
  pointsNpyOf,
  shpOf,
  xlsxOf,
  zipOf,
} from "./support/files.js";
import { codesOf, expectRefusal, pointsIn, warningOf } from "./support/reading.js";

// prettier-ignore
const POINTS = [[1.5, 2], [7.25, 3.5], [4, 9.5], [8, 0.25]];
const [xs, ys] = [0, 1].map((axis) => POINTS.map((point) => point[axis]));
const planar = { coordinates: "planar" };
const lines = (header, row) =>
  [header, ...POINTS.map(([x, y], k) => row(x, y, k))].filter((line) => line !== null).join("\n");
const csv = lines("x,y", (x, y) => `${x},${y}`);
const feature = (x, y) =>
  JSON.stringify({ type: "Feature", geometry: { type: "Point", coordinates: [x, y] }, properties: {} });
const outline = (x, y) => [
  square(-1, 1).map(([u, v]) => [x + u, y + v]),
  square(-0.5, 0.5).map(([u, v]) => [x + u, y + v]),
];
const ringText = (ring) => `(${[...ring, ring[0]].map((vertex) => vertex.join(" ")).join(", ")})`;

test.each([
  ["gzip", () => gzipSync(csv)],
  ["gzip in two streams", () => Buffer.concat([gzipSync(csv.slice(0, 12)), gzipSync(csv.slice(12))])],
  [
    "Parquet in groups of rows",
    () => parquetOf({ id: [1n, 2n, 3n, 4n], x_centroid: xs, y_centroid: ys }, { rowGroupSize: 3 }),
  ],
  ["Parquet with WKT", () => parquetOf({ a: xs, b: xs, wkt: POINTS.map(([x, y]) => `POINT (${x} ${y})`) })],
  ["a GeoPackage with two layers", () => geoPackageOf({ plot: [[square(0, 10)]], trees: POINTS }, 32633)],
  ["KML", () => kmlOf(POINTS)],
  ["KMZ", () => zipOf({ "doc.kml": kmlOf(POINTS), "files/icon.png": "" })],
  ["GPX", () => gpxOf(POINTS)],
  ["a feature to a line", () => lines(null, feature)],
  ["a sequence of GeoJSON texts", () => lines(null, (x, y) => `\x1e${feature(x, y)}`)],
  ["a bare list of features", () => `[${POINTS.map(([x, y]) => feature(x, y))}]`],
  ["JSON records", () => JSON.stringify(POINTS.map(([x, y]) => ({ y, x })))],
  ["a NumPy array", () => pointsNpyOf(POINTS)],
  [
    "a NumPy array by columns",
    () => npyOf("{'descr': '<f4', 'fortran_order': True, 'shape': (4, 2), }", Float32Array.from([...xs, ...ys])),
  ],
  [
    "a NumPy array with names",
    () =>
      npyOf(
        "{'descr': [('y', '<f8'), ('x', '<f8')], 'fortran_order': False, 'shape': (4,), }",
        Float64Array.from(POINTS.flatMap(([x, y]) => [y, x])),
      ),
  ],
  ["WKT in a middle column", () => lines("dbh;shape;height", (x, y, k) => `${k}.5;POINT Z (${x} ${y} 3);1${k}`)],
  ["WKT in the first column, with no header", () => lines(null, (x, y, k) => `POINT (${x} ${y}),${k}.5,2`)],
  ["WKT as the only column", () => lines("geom", (x, y) => `SRID=32633;POINT(${x} ${y} 7)`)],
  [
    "R's vectors without quotes",
    () => lines('"","dbh","height","geometry"', (x, y, k) => `"${k + 1}",3.5,1${k},c(${x}, ${y})`),
  ],
  ["R's vectors in quotes", () => lines("geometry,dbh,height", (x, y) => `"c(${x}, ${y})",3.5,12`)],
  ["WKT on one line", () => POINTS.map(([x, y]) => `GEOMETRYCOLLECTION (POINT (${x} ${y}))`).join(" ")],
  ["outlines with holes", () => featuresOf(POINTS.map(([x, y]) => [{ type: "Polygon", coordinates: outline(x, y) }]))],
  ["outlines in WKT", () => lines("area,outline", (x, y) => `3,"POLYGON (${outline(x, y).map(ringText)})"`)],
  ["boxes", () => lines("id,x_min,x_max,y_min,y_max", (x, y, k) => `${k},${x - k},${x + k},${y - 1},${y + 1}`)],
  [
    "an image's columns and rows",
    () => lines("array_row,array_col,pxl_row_in_fullres,pxl_col_in_fullres", (x, y) => `1,1,${y},${x}`),
  ],
  ["doubled letters", () => lines("CD4,X.X,Y.Y", (x, y) => `3,${x},${y}`)],
  ["whole lines in quotes", () => lines('"id,""x [nm]"",""y [nm]"""', (x, y) => `"7,${x},${y}"`)],
  ["a footer after a zero byte", () => `${lines("id\tx\ty", (x, y) => `7\t${x}\t${y}`)}\n\0\nSize : 3200\n`],
  ["a quote that closes early", () => lines("place,x,y", (x, y, k) => `${k % 2 ? '"Big" oak' : '"a, b"'},${x},${y}`)],
])("%s", async (_, make) => {
  expect(await pointsIn(await make(), planar)).toEqual(POINTS);
});

test("a chart's tab is no sheet", async () => {
  const parts = Object.entries(unzipSync(xlsxOf({ Chart: [], Data: [["x", "y"], ...POINTS] })));
  const asChart = parts.map(([name, part]) => [
    name,
    strFromU8(part).replace('/worksheet" Target="worksheets/sheet1', '/chartsheet" Target="chartsheets/sheet1'),
  ]);
  expect(await pointsIn(zipOf(Object.fromEntries(asChart.filter(([name]) => !name.endsWith("sheet1.xml")))))).toEqual(
    POINTS,
  );
});

test("cells are the points of a file that has annotations too", async () => {
  const cells = POINTS.map(([x, y], k) => [
    { type: "Polygon", coordinates: outline(x, y) },
    {
      objectType: "cell",
      classification: { name: k < 3 ? "Tumor" : "Stroma" },
      measurements: [{ name: "Area", value: k }],
    },
  ]);
  const content = featuresOf([
    [{ type: "Polygon", coordinates: [square(-2, 12)] }, { objectType: "annotation" }],
    [{ type: "Point", coordinates: [5, 5] }, { objectType: "annotation" }],
    ...cells,
  ]);
  const read = await readPattern(content, {
    window: { content },
    where: { classification: "Tumor", "measurements.Area": { ">": 0 } },
  });
  expect([pairsOf(read), read.window.area]).toEqual([POINTS.slice(1, 3), 196]);
  expect(warningOf(read, "skipped-features")).toMatch(/^2 annotations/);
});

test.each([
  [`41°1'10"N`, `87°2'5"W`],
  ["N 41° 1′ 10″", "W 87° 2′ 5″"],
  ["41:01:10N", "87:02:05W"],
  ["41° 1.1666667'", "-87° 2.0833333'"],
  ["41.0194444 N", "87,0347222°W"],
])("the angles %s and %s", async (latitude, longitude) => {
  const [[x, y]] = await pointsIn(`lat\tlon\n${latitude}\t${longitude}\n41.5\t-87.5\n40\t-86`, planar);
  expect(x).toBeCloseTo(-(87 + 2 / 60 + 5 / 3600), 6);
  expect(y).toBeCloseTo(41 + 1 / 60 + 10 / 3600, 6);
});

describe("no row goes unseen", () => {
  test.each([
    ["x,y\n1,2\n#NAME?,7\n5,4", /line 3, "x" is "#NAME\?"/],
    ["x;y\n1;2\n5;4\n#BEZUG!;#BEZUG!", /line 4/],
    ["#DIV/0!,2\n3,4\n5,1", /line 1/],
    ["x,y\n1,2\n#####,7\n5,4", /line 3/],
    [
      xlsxOf({
        A: [
          ["x", "y"],
          [1, 2],
          [3, "#NUM!"],
          [4, 5],
        ],
      }),
      /row 3/,
    ],
  ])("an error cell is named (%#)", (content, message) =>
    expectRefusal(readPattern(content), "invalid-points", message),
  );

  test.each([
    ['x,y,note\n1,2,"\n3,4,a\n5,1,"\n6,6,b\n2,9,c', "joined-rows", /2 lines.*line 3 and last 4/],
    ["x,y\n1,2\n#3,4\n5,1\n2,7", "commented-rows", /line 3/],
    ["1,2\n4,4\nx,y\n3,4\n5,1\n2,7", "skipped-rows", /line 3/],
    [
      gpxOf(POINTS, '<trk><trkseg><trkpt lat="1" lon="1"/><trkpt lat="2" lon="1"/></trkseg></trk>'),
      "skipped-features",
      /1 line or track/,
    ],
    [lines("x,y,z", (x, y, k) => `${x},${y},${k}`), "ignored-column", /"z".*third coordinate/],
    [lines("x,y,Count", (x, y, k) => `${x},${y},${k}`), "ignored-column", /"Count".*count/],
  ])("or counted (%#)", async (content, code, message) => {
    const outcome = await readPattern(content).then(
      (read) => warningOf(read, code),
      (error) => error.message,
    );
    expect(outcome).toMatch(message);
  });

  test("a note of several lines is no cause for a warning", async () => {
    expect(
      codesOf(await readPattern('x,y,z,note\n1,2,0,"dead,\nsince 2019"\n3,4,0,a', { window: rectangle(0, 0, 5, 5) })),
    ).toEqual([]);
  });

  test.each([
    ["MULTIPOINT (1 2, 3 4, 5 1)\nand 3 more", /line 2.*not a whole geometry/],
    ["MULTIPOINT (1 2, 3.4.5 4, 5 1)", /not valid WKT/],
    [kmlOf([...POINTS, [3, "x"]]), /line 7/],
    [`${lines(null, feature)}\n{"type":`, /Line 5/],
    [featuresOf([[{ type: "Polygon", coordinates: [square(0, 4)] }]]), /--window/],
    [Buffer.from("\x89HDF\r\n\x1a\n\0", "latin1"), /not valid AnnData/],
    [gzipSync(Buffer.from("X\n\0\0\0\x03")), /R data/],
    [zipOf({ "content.xml": "" }), /OpenDocument/],
    ['{"type":"Topology","objects":{}}', /TopoJSON/],
    [npyOf("{'descr': '|O', 'fortran_order': False, 'shape': (1, 2), }", new Uint8Array(16)), /astype/],
  ])("what cannot be read is named (%#)", (content, message) =>
    expectRefusal(readPattern(content), "invalid-file", message),
  );

  test("the size limit applies after unpacking", () => {
    const { fileBytes } = LIMITS;
    onTestFinished(() => void (LIMITS.fileBytes = fileBytes));
    // Unpacking up to the real limit takes many seconds.
    LIMITS.fileBytes = 2 ** 24;
    const zeros = gzipSync(Buffer.alloc(2 ** 20));
    return expectRefusal(readPattern(Buffer.concat(times(17, () => zeros))), "file-too-large", /unpacked size/);
  });
});

describe("labels", () => {
  const labelsIn = async (bytes, cpg?, language = 0) => {
    const dbf = dbfOf(
      "sp",
      times(4, () => bytes),
    );
    dbf[29] = language;
    const [{ name, pattern }] = await readGroups(
      { content: shpOf(POINTS), companions: { dbf, ...(cpg && { cpg: Buffer.from(cpg) }) } },
      "sp",
    );
    return [name, codesOf(pattern).includes("guessed-encoding")];
  };

  test("follow a shapefile's code page or language byte, and else are said to be guessed", async () => {
    expect(await labelsIn("\x8f\xbc", "932")).toEqual(["松", false]);
    expect(await labelsIn("\xe5\xeb\xfc", "ANSI 1251")).toEqual(["ель", false]);
    expect(await labelsIn("\xe5\xeb\xfc", undefined, 0xc9)).toEqual(["ель", false]);
    expect(await labelsIn("\xc5\xa0a")).toEqual(["Ša", false]);
    expect(await labelsIn("\x8aa")).toEqual(["Ša", true]);
    expect(await labelsIn("oak")).toEqual(["oak", false]);
  });

  const trees = "x;y;sp;dbh;plot\n1;2;oak;12,5;007\n3;4;Oak;30;007\n5;1;ash;41,5;8\n2;7;;NA;8\n6;6;oak;55;9";
  const window = rectangle(0, 0, 9, 9);

  test.each([
    [{ dbh: { ">": 30 } }, [5, 6]],
    [{ dbh: { ">=": 30, "<": 50 } }, [3, 5]],
    [{ sp: { "!=": ["oak", "Oak"] } }, [5, 2]],
    [{ sp: "oak", dbh: { "<=": 12.5 } }, [1]],
  ])("where %j", async (where, kept) => expect([...(await readPattern(trees, { window, where })).x]).toEqual(kept));

  test("a comparison counts missing values and refuses words, and near spellings are pointed out", async () => {
    expect(warningOf(await readPattern(trees, { window, where: { dbh: { ">": 1 } } }), "missing-values")).toMatch(
      /1 row.*line 5/,
    );
    await expectRefusal(readPattern(trees, { where: { sp: { ">": 1 } } }), "invalid-points", /line 2.*"oak"/);
    expect(warningOf(await readPattern(trees, { window, where: { sp: "oak" } }), "label-case")).toMatch(
      /"oak" and "Oak"/,
    );
    expect(codesOf(await readPattern(trees, { window, where: { sp: "ash" } }))).toEqual([]);
  });

  test("marks are labels or numbers", async () => {
    expect((await readPattern(trees, { window, marks: ["sp", "dbh", "plot"] })).marks).toEqual({
      sp: ["oak", "Oak", "ash", null, "oak"],
      dbh: Float64Array.of(12.5, 30, 41.5, NaN, 55),
      plot: ["007", "007", "8", "8", "9"],
    });
  });
});
