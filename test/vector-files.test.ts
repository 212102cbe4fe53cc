import { readFileSync } from "node:fs";
import { parquetWriteBuffer } from "hyparquet-writer";
import startSqlite from "sql.js";
import { describe, expect, test } from "vitest";
import { parseOptions } from "../src/core/options.js";
import { readGroups, readPattern, readWindow } from "../src/io.js";
import { openTable } from "../src/io/open.js";
import { readSchema } from "../src/io/options.js";
import { times } from "./support/checks.js";
import { ppstat, scratchFolder } from "./support/command.js";
import { inProject, pairsOf } from "./support/data.js";
import { dbfOf, geoPackageOf, gpxOf, kmlOf, shpOf, zipOf } from "./support/files.js";
import { codesOf, expectRefusal, pointsIn, warningOf } from "./support/reading.js";

const POINTS = [
  [1.5, 2.5],
  [3.25, 7],
  [8, 4.75],
];
const PLANAR = { coordinates: "planar" } as const;
const IDS = ["9007199254740992", "9007199254740993", "9007199254740994"];

const file = scratchFolder();
const tableIn = (content, role?) => openTable(content, parseOptions(readSchema(), {}), role);
const marksIn = async (content, name) => [...(await readPattern(content, { ...PLANAR, marks: name })).marks[name]];

describe("a GeoPackage", () => {
  const PAGE = 4096;
  const MORE = times(400, (k) => [k, k * k]);

  async function edited(sql, values?) {
    const database = new (await startSqlite()).Database(await geoPackageOf({ trees: POINTS }, 32633));
    database.run(sql, values);
    return database.export();
  }

  const wordsOf = (...values) => Buffer.from(Uint32Array.from(values).buffer).swap32();

  /** A log in which each transaction writes every page of a database. */
  function walOf(transactions, isBigEndian = false) {
    let [a, b] = [0, 0];
    const checksumAfter = (...parts) => {
      const bytes = Buffer.concat(parts);
      const word = (at) => (isBigEndian ? bytes.readUInt32BE(at) : bytes.readUInt32LE(at));
      for (let at = 0; at < bytes.length; at += 8) {
        a = (a + word(at) + b) % 2 ** 32;
        b = (b + word(at + 4) + a) % 2 ** 32;
      }
      return wordsOf(a, b);
    };
    const header = wordsOf(0x377f0682 + Number(isBigEndian), 3007000, PAGE, 0, 11, 22);
    const parts = [header, checksumAfter(header)];
    for (const { database, isCommitted = true, salt = 11 } of transactions) {
      const pages = database.length / PAGE;
      for (let page = 1; page <= pages; page++) {
        const start = wordsOf(page, isCommitted && page === pages ? pages : 0);
        const content = database.subarray((page - 1) * PAGE, page * PAGE);
        parts.push(start, wordsOf(salt, 22), checksumAfter(start, content), content);
      }
    }
    return Buffer.concat(parts);
  }

  async function stages() {
    const [saved, grown, shrunk] = await Promise.all(
      [POINTS, MORE, MORE.slice(0, 5)].map((trees) => geoPackageOf({ trees }, 32633)),
    );
    return { saved, grown, shrunk, withLog: (wal) => readPattern({ content: saved, companions: { wal } }) };
  }

  test.each([false, true])("has its log's transactions applied, big-endian: %s", async (isBigEndian) => {
    const { grown, shrunk, withLog } = await stages();
    expect(pairsOf(await withLog(walOf([{ database: grown }], isBigEndian)))).toEqual(MORE);
    const twice = walOf([{ database: grown }, { database: shrunk }], isBigEndian);
    expect(pairsOf(await withLog(twice))).toEqual(MORE.slice(0, 5));
  });

  test.each([{ isCommitted: false }, { salt: 10 }])("passes over frames with %o", async (kind) => {
    const { grown, shrunk, withLog } = await stages();
    const pattern = await withLog(walOf([{ database: grown }, { database: shrunk, ...kind }]));
    expect(pairsOf(pattern)).toEqual(MORE);
    expect(codesOf(pattern)).not.toContain("skipped-features");
  });

  test("says when its log is damaged or cut short", async () => {
    const { grown, shrunk, withLog } = await stages();
    const wal = walOf([{ database: grown }, { database: shrunk }]);
    const flipped = (at) => wal.map((byte, k) => (k === at ? byte ^ 1 : byte));
    for (const broken of [flipped(wal.length - 2 * PAGE), wal.subarray(0, -100)]) {
      const pattern = await withLog(broken);
      expect(pairsOf(pattern)).toEqual(MORE);
      expect(warningOf(pattern, "skipped-features")).toMatch(/-wal file is damaged or cut short/);
    }
    await expectRefusal(withLog(flipped(17)), "invalid-file", /-wal file is damaged, or belongs to another/);
  });

  test("warns if it keeps a log and came with none", async () => {
    const content = (await stages()).saved.fill(2, 18, 20);
    const alone = await readPattern(content);
    expect(pairsOf(alone)).toEqual(POINTS);
    expect(warningOf(alone, "skipped-features")).toMatch(/-wal file, and came with none/);
    const withEmptyLog = await readPattern({ content, companions: { wal: new Uint8Array() } });
    expect(codesOf(withEmptyLog)).not.toContain("skipped-features");
  });

  test("blames the missing log if it has no feature", async () => {
    const emptied = (await edited("DELETE FROM trees")).fill(2, 18, 20);
    await expectRefusal(readPattern(emptied), "invalid-file", /no feature.*-wal file, and came with none/);
  });

  test("of raster tiles is refused as such", async () => {
    const tiles = await edited("DROP TABLE gpkg_geometry_columns; CREATE TABLE gpkg_tile_matrix AS SELECT 1");
    await expectRefusal(readPattern(tiles), "invalid-file", /raster tiles.*GeoTIFF/);
  });

  test("finds its log beside it and in an archive", async () => {
    const { saved, grown } = await stages();
    const wal = walOf([{ database: grown }]);
    file("open.gpkg-wal", wal);
    expect(ppstat(["clark-evans", file("open.gpkg", saved)]).stdout).toContain("400 points");
    expect(await pointsIn(zipOf({ "a.gpkg": saved, "a.gpkg-wal": wal }))).toEqual(MORE);
  });

  test("is refused with a hot journal, and read with a spent one", async () => {
    const { saved: content } = await stages();
    const journal = Buffer.from("d9d505f920a163d700000001", "hex");
    await expectRefusal(readPattern({ content, companions: { journal } }), "invalid-file", /-journal file/);
    expect(await pointsIn({ content, companions: { journal: Buffer.alloc(512) } })).toEqual(POINTS);
  });

  test("keeps 64-bit ids apart in marks, groups and selections", async () => {
    const content = await edited(`UPDATE trees SET fid = fid + ${IDS[0]}`);
    expect(await marksIn(content, "fid")).toEqual(IDS);
    expect((await readGroups(content, "fid")).map(({ name }) => name)).toEqual(IDS);
    expect(await pointsIn(content, { where: { fid: { "!=": IDS[1] } } })).toEqual([POINTS[0], POINTS[2]]);
    const beyond = readPattern(content, { where: { fid: { ">": Number(IDS[0]) } } });
    await expectRefusal(beyond, "invalid-points", /exact only with = and !=/);
  });

  const [WKT1, WKT2] = ['PROJCS["Grid",GEOGCS["undefined"]]', 'PROJCRS["Grid"]'];
  test.each([
    ["EPSG", 32633, WKT1, WKT2, "EPSG:32633"],
    ["ESRI", 102003, WKT1, "undefined", WKT1],
    ["NONE", 100000, "undefined", WKT2, WKT2],
    ["ESRI", 102003, "undefined", "undefined", "ESRI:102003"],
    ["NONE", -1, "undefined", "undefined", undefined],
    ["GDAL", 99999, 'LOCAL_CS["Undefined SRS"]', "undefined", undefined],
  ])("gives its system from %s %d, %s and %s", async (authority, code, first, second, expected) => {
    const content = await edited(`ALTER TABLE gpkg_spatial_ref_sys ADD definition_12_063;
      DELETE FROM gpkg_spatial_ref_sys;
      INSERT INTO gpkg_spatial_ref_sys VALUES (1, '${authority}', ${code}, '${first}', '${second}')`);
    expect((await tableIn(content)).crs).toBe(expected);
  });

  test("warns of a system that it names and does not define", async () => {
    const pattern = await readPattern(await edited("DELETE FROM gpkg_spatial_ref_sys"));
    expect(warningOf(pattern, "unknown-system")).toMatch(/system 1, which the file does not define/);
  });

  /** With the first point's geometry replaced by big-endian WKB. */
  function withWkb(words, numbers) {
    const body = [wordsOf(...words), Buffer.from(Float64Array.from(numbers).buffer).swap64()];
    return edited("UPDATE trees SET shape = ? WHERE fid = 0", [
      Buffer.concat([Buffer.from("GP\0\0\0\0\0\0\0"), ...body]),
    ]);
  }

  test.each([
    ["a measure", [2001], [5, 6, 99], [5, 6]],
    ["a height and a measure", [3001], [5, 6, 7, 99], [5, 6, 7]],
    ["PostGIS's flags", [0xa0000001, 32633], [5, 6, 7], [5, 6, 7]],
    ["no place", [1], [NaN, NaN], []],
  ])("reads a point with %s", async (_, words, numbers, expected) => {
    expect((await tableIn(await withWkb(words, numbers))).parts[0].points).toEqual([expected]);
  });

  test.each([
    [8, "CircularString"],
    [1010, "CurvePolygon"],
    [16, "TIN"],
  ])("refuses type %d by its name", async (code, name) => {
    await expectRefusal(readPattern(await withWkb([code, 0], [])), "invalid-file", `feature 1.* ${name},.*ogr2ogr`);
  });
});

test("curves in a column of WKT are refused by name, and other columns are not taken for coordinates", async () => {
  const rows = times(3, (k) => `${k}.5,${k * k}.5,"CURVEPOLYGON (CIRCULARSTRING (0 0,${k + 1} 0,0 0))"`);
  await expectRefusal(readPattern(`a,b,WKT\n${rows.join("\n")}`), "invalid-file", /line 2.*CURVEPOLYGON/);
});

test("a shapefile's number of asterisks is missing", async () => {
  const dbf = dbfOf("girth", ["1.5", "**********", "2.5"]);
  dbf[43] = "N".charCodeAt(0);
  expect(await marksIn({ content: shpOf(POINTS), companions: { dbf } }, "girth")).toEqual([1.5, NaN, 2.5]);
});

describe("KML", () => {
  const ring = (side, vertices) =>
    `<${side}BoundaryIs><LinearRing><coordinates>${vertices}</coordinates></LinearRing></${side}BoundaryIs>`;
  const placemark = (geometry) => `<Placemark>${geometry}</Placemark>`;
  const polygon = (...rings) => placemark(`<Polygon>${rings.join("")}</Polygon>`);
  const [OUTER, HOLE] = [ring("outer", "0,0 10,0 10,10 0,10 0,0"), ring("inner", "4,4 6,4 6,6 4,6")];
  const BOX = "<north>50</north><south>0</south><east>50</east><west>0</west>";
  const REGION = `<Region><LatLonAltBox>${BOX}</LatLonAltBox></Region>`;
  const link = (target, more = "") => `<NetworkLink>${more}<Link><href>${target}</href></Link></NetworkLink>`;
  const QUAD = "<LatLonQuad><coordinates>0,0 50,0 50,50 0,50</coordinates></LatLonQuad>";

  test.each([
    [`<GroundOverlay><LatLonBox>${BOX}</LatLonBox></GroundOverlay>`, /1 image overlay/],
    [`<GroundOverlay>${QUAD}</GroundOverlay>`, /1 image overlay/],
    ["<PhotoOverlay><Point><coordinates>9,9</coordinates></Point></PhotoOverlay>", /1 photo overlay/],
    [link("more.kml", REGION), /1 network link was not followed, to "more.kml"/],
  ])("names %s, which is neither a point nor a window", async (extra, message) => {
    const pattern = await readPattern(kmlOf(POINTS, REGION + extra), PLANAR);
    expect(pairsOf(pattern)).toEqual(POINTS);
    expect(codesOf(pattern).sort()).toEqual(["estimated-window", "skipped-features"]);
    expect(warningOf(pattern, "skipped-features")).toMatch(message);
    expect((await readWindow(kmlOf([], polygon(OUTER) + extra))).area).toBe(100);
  });

  test.each([
    ["spaces beside its commas", [ring("outer", "0, 0, 5\n10 , 0, 5 10, 10, 5 0, 10, 5"), HOLE]],
    ["its hole first", [HOLE, OUTER]],
  ])("reads a polygon with %s", async (_, rings) => {
    expect((await readPattern(kmlOf(POINTS, polygon(...rings)), PLANAR)).window.area).toBe(96);
  });

  test.each([
    [polygon(ring("outer", "0,0 10,0 0,0")), /fewer than three corners/],
    [polygon(OUTER, ring("inner", "")), /fewer than three corners/],
    [polygon(HOLE), /0 outer rings/],
    [polygon(ring("outer", "0 0 10 0 10 10")), /not a longitude and a latitude/],
    [placemark(`<polygon>${OUTER}</polygon>`), /<polygon> is not a geometry/],
    [`<Polygon>${OUTER}</Polygon>`, /in no placemark/],
    [placemark("<Track><coord>1 east</coord></Track>"), /not a longitude and a latitude/],
  ])("refuses %s", async (extra, message) => {
    await expectRefusal(readPattern(kmlOf(POINTS, extra)), "invalid-file", message);
  });

  test("counts lines and tracks however short, among points and in a window", async () => {
    const lines = ["<Track><coord>1 2 0</coord></Track>", "<LineString><coordinates>1,2</coordinates></LineString>"];
    const text = kmlOf(POINTS, polygon(OUTER) + lines.map(placemark).join(""));
    for (const read of [await readPattern(text, PLANAR), await readWindow(text)])
      expect(warningOf(read, "skipped-features")).toMatch(/2 lines or tracks/);
    const track = gpxOf(POINTS, '<trk><trkseg><trkpt lat="1" lon="1"/><trkpt lat="2"/></trkseg></trk>');
    expect(warningOf(await readPattern(track, PLANAR), "skipped-features")).toMatch(/1 line or track/);
    await expectRefusal(tableIn(track, "covariate"), "invalid-file", /not a longitude and a latitude/);
  });

  test.each([
    [IDS, IDS],
    [
      ["4", "", "6"],
      [4, NaN, 6],
    ],
  ])("keeps the values %j of a numeric field", async (values, expected) => {
    const marks = POINTS.map((point, k) =>
      placemark(`<ExtendedData><SchemaData><SimpleData name="tag">${values[k]}</SimpleData></SchemaData></ExtendedData>
        <Point><coordinates>${point}</coordinates></Point>`),
    );
    const schema = '<Schema><SimpleField name="tag" type="int"/></Schema>';
    expect(await marksIn(kmlOf([], schema + marks.join("")), "tag")).toEqual(expected);
  });

  function kmzOf(layers, more = "") {
    const entries = Object.entries(layers).map(([name, text]) => [`layers/${name}.kml`, text]);
    return zipOf({
      "doc.kml": kmlOf([], entries.map(([path]) => link(path)).join("") + more),
      ...Object.fromEntries(entries),
    });
  }

  test("in an archive gives the layer that fits, and names links that lead out of it", async () => {
    const layers = { "the plot": kmlOf([], polygon(OUTER, HOLE)), trees: kmlOf(POINTS) };
    const pattern = await readPattern(kmzOf(layers), PLANAR);
    expect([pairsOf(pattern), codesOf(pattern)]).toEqual([POINTS, ["estimated-window"]]);
    expect(pattern.source.format).toBe('KMZ, layer "trees"');
    expect((await readWindow(kmzOf(layers))).area).toBe(96);
    const linked = await readPattern(kmzOf(layers, link("../shrubs.kmz")), PLANAR);
    expect(warningOf(linked, "skipped-features")).toMatch(/^1 network link.*shrubs.kmz/);
  });

  test("in an archive with several layers of points needs a sheet", async () => {
    const reversed = POINTS.toReversed();
    const kmz = kmzOf({ oaks: kmlOf(POINTS), ashes: kmlOf(reversed) });
    await expectRefusal(readPattern(kmz), "ambiguous-file", /Choose "oaks" or "ashes" with --sheet/);
    for (const sheet of ["ashes", "layers/ashes.kml", 3])
      expect(await pointsIn(kmz, { ...PLANAR, sheet })).toEqual(reversed);
    await expectRefusal(readPattern(kmz, { sheet: "doc.kml" }), "invalid-file", /no placemark. 2 network links/);
  });
});

describe("Parquet", () => {
  const fixture = (name) => readFileSync(inProject(`test/fixtures/parquet/${name}.parquet`));

  test("has its pages' checksums checked", async () => {
    const bytes = fixture("checksums");
    expect(await pointsIn(bytes)).toEqual(POINTS);
    bytes[bytes.indexOf(Buffer.from(Float64Array.of(4.75).buffer)) + 5] ^= 1;
    await expectRefusal(readPattern(bytes), "invalid-file", /checksum of a page of column "y" is wrong/);
  });

  test.each([
    ["struct-point", undefined, ["ignored-column", "missing-coordinates"]],
    ["struct-multipoint", undefined, []],
    ["interleaved-multipoint", undefined, []],
    ["arrow-schema", "EPSG:32633", []],
    ["native", "EPSG:32633", ["ignored-column", "missing-coordinates"]],
  ])("gives the points of %s", async (name, crs, codes) => {
    const pattern = await readPattern(fixture(name), PLANAR);
    expect(pairsOf(pattern)).toEqual(POINTS);
    expect(codesOf(pattern)).toEqual([...codes, "estimated-window"]);
    expect((await tableIn(fixture(name))).crs).toBe(crs);
  });

  test.each(["struct", "interleaved"])("gives GeoArrow's polygons from the %s layout", async (layout) => {
    expect((await readWindow(fixture(`${layout}-multipolygon`))).area).toBe(98);
  });

  test("gives GeoArrow's lines", async () => {
    const { parts } = await tableIn(fixture("struct-multilinestring"), "covariate");
    expect(parts[0].lines.map((line) => line.join(" "))).toEqual(["0,0 1,1", "2,2 3,3 4,2"]);
  });

  const GEOMETRIES = POINTS.map((coordinates) => ({ type: "Point", coordinates }));
  const WKB = POINTS.map((point) =>
    Buffer.concat([Buffer.of(1, 1, 0, 0, 0), Buffer.from(Float64Array.from(point).buffer)]),
  );
  const UNNUMBERED = { type: "GeographicCRS", name: "Own", coordinate_system: {} };

  /** Each column is its element of the schema, and its data. */
  function parquetWith(columns, metadata = {}) {
    const elements = columns.map(([element]) => ({ type: "BYTE_ARRAY", repetition_type: "OPTIONAL", ...element }));
    return new Uint8Array(
      parquetWriteBuffer({
        schema: [{ name: "root", num_children: columns.length }, ...elements],
        columnData: columns.map(([{ name }, data]) => ({ name, data })),
        kvMetadata: Object.entries(metadata).map(([key, value]) => ({ key, value: JSON.stringify(value) })),
        rowGroupSize: 2,
      }),
    );
  }
  const native = (name, type, crs?) => [{ name, logical_type: { type, crs } }, GEOMETRIES];
  const geoParquetWith = (about) =>
    parquetWith([[{ name: "g" }, WKB]], {
      geo: { primary_column: "g", columns: { g: { encoding: "WKB", ...about } } },
    });

  test.each([
    ["GEOMETRY", undefined, "EPSG:4326"],
    ["GEOGRAPHY", undefined, "EPSG:4326"],
    ["GEOMETRY", "srid:27700", "EPSG:27700"],
    ["GEOMETRY", "srid:0", undefined],
    ["GEOMETRY", "EPSG:2056", "EPSG:2056"],
    ["GEOGRAPHY", "projjson:own", JSON.stringify(UNNUMBERED)],
    ["GEOMETRY", JSON.stringify(UNNUMBERED, null, 2), JSON.stringify(UNNUMBERED)],
  ])("reads a native %s in the system %s", async (type, crs, expected) => {
    const table = await tableIn(parquetWith([native("place", type, crs)], { own: UNNUMBERED }));
    expect([table.crs, table.parts.flatMap(({ points }) => points)]).toEqual([expected, POINTS]);
  });

  test.each([
    [undefined, "EPSG:4326"],
    [null, undefined],
    ['GEOGCRS["Own"]', 'GEOGCRS["Own"]'],
    [{ ...UNNUMBERED, id: { authority: "EPSG", code: 4258 } }, "EPSG:4258"],
    [{ id: { authority: "IGNF", code: "LAMB93" } }, '{"id":{"authority":"IGNF","code":"LAMB93"}}'],
  ])("hands on GeoParquet's system %j", async (crs, expected) => {
    expect((await tableIn(geoParquetWith({ crs }))).crs).toBe(expected);
  });

  test("names a system, an encoding or a second geometry that it cannot use", async () => {
    await expectRefusal(
      tableIn(parquetWith([native("a", "GEOMETRY", "projjson:lost")])),
      "invalid-file",
      /projjson:lost/,
    );
    await expectRefusal(tableIn(geoParquetWith({ encoding: "box" })), "invalid-file", /encoded as "box"/);
    const two = await tableIn(parquetWith([native("stem", "GEOMETRY"), native("crown", "GEOMETRY")]));
    expect(warningOf(two, "ignored-column")).toMatch(/that of column "stem".*"crown"/);
  });

  test("reads the WKT that GDAL may write in place of WKB", async () => {
    const column = [{ name: "g", converted_type: "UTF8" }, POINTS.map(([x, y]) => `POINT (${x} ${y})`)];
    const geo = { primary_column: "g", columns: { g: { encoding: "WKT", crs: null } } };
    expect(await pointsIn(parquetWith([column], { geo }))).toEqual(POINTS);
  });

  test("reads WKB that only its column's name declares", async () => {
    expect(await pointsIn(parquetWith([[{ name: "geom" }, WKB]]))).toEqual(POINTS);
  });

  test.each([
    ["padded", "oak", "Ésche", null],
    ["bytes", "\\xff01", "\\xfe01", "ash"],
    ["long", "100000000000000000001", "-100000000000000000002", null],
    ["long64", "100000000000000001", "100000000000000002", null],
    ["unsigned", "18446744073709551615", "18446744073709551614", null],
    ["uuid", "00000000-0000-0000-0000-000000000001", "00000000-0000-0000-0000-0000000000ff", null],
    ["time", "09:30:00", "09:30:00.000005", null],
    ["instant", "2020-01-02T12:00:00.000Z", "2020-01-02T12:00:00.000007Z", null],
  ])("gives the labels of the column %s, beside decimal coordinates", async (name, ...labels) => {
    const pattern = await readPattern(fixture("types"), { marks: name });
    expect([pairsOf(pattern), pattern.marks[name]]).toEqual([POINTS, labels]);
  });

  test("refuses a column of intervals only if it is asked for", async () => {
    const interval = { name: "age", type: "FIXED_LEN_BYTE_ARRAY", type_length: 12, converted_type: "INTERVAL" };
    const axes = ["x", "y"].map((name, k) => [{ name, type: "DOUBLE" }, POINTS.map((point) => point[k])]);
    const content = parquetWith([...axes, [interval, times(3, () => new Uint8Array(12))]]);
    expect(await pointsIn(content)).toEqual(POINTS);
    await expectRefusal(readPattern(content, { marks: "age" }), "invalid-file", /"age".*INTERVAL/);
  });
});

describe("fields after a comma and a space", () => {
  const tableOf = (separator, labels, spell = String) =>
    [["x (m)", "y (m)", '"kind, as seen"'], ...POINTS.map((point, k) => [...point.map(spell), labels[k]])]
      .map((row) => row.join(separator))
      .join("\n");

  test.each([", ", ",   ", ",\t", " , "])("may be quoted, missing or of two lines after %j", async (separator) => {
    const pattern = await readPattern(tableOf(separator, ['"oak, ""red"""', "", '"ash,\nold"']), {
      marks: "kind, as seen",
    });
    expect([pairsOf(pattern), pattern.marks["kind, as seen"]]).toEqual([POINTS, ['oak, "red"', null, "ash,\nold"]]);
  });

  test("keep a quoted field of two lines whole wherever a long file is cut into pieces", async () => {
    const text = `x, y, note\n${times(30_000, (k) => `${k}, ${k % 97}, "a\nrather long, note"`).join("\n")}`;
    expect(new Set(await marksIn(text, "note"))).toEqual(new Set(["a\nrather long, note"]));
  });

  test("may be ditto marks", async () => {
    expect(await pointsIn(tableOf(", ", ["oak", '"', '"']))).toEqual(POINTS);
  });

  test("leave no comma on a label when the space is a tab", async () => {
    const text = `kind,\tx,\ty\n${POINTS.map(([x, y]) => `oak,\t${x},\t${y}`).join("\n")}`;
    expect(await pointsIn(text, { where: { kind: "oak" } })).toEqual(POINTS);
  });

  test("may have commas within their numbers", async () => {
    const labels = ["a", "b", "c"];
    expect(await pointsIn(tableOf(", ", labels, (value) => String(value).replace(".", ",")))).toEqual(POINTS);
    const grouped = tableOf(", ", labels, (value) => (1000 + value).toLocaleString("en"));
    expect(await pointsIn(grouped)).toEqual(POINTS.map(([x, y]) => [1000 + x, 1000 + y]));
    // One field too many in every row would otherwise pass for R's row names.
    expect((await pointsIn("x, y\n1,5, 2\n3,25, 7\n8,5, 4")).join(" ")).toBe("1.5,2 3.25,7 8.5,4");
    expect((await readWindow("x, y\n0, 0\n2,5, 0\n2,5, 4\n0, 4")).area).toBe(10);
  });

  test("are not cut at the semicolons in a label", async () => {
    expect(await pointsIn(tableOf(", ", ["a;1;2", "b;3;4", "c;5;7"]))).toEqual(POINTS);
  });
});
