import { describe, expect, test } from "vitest";
import { nearestNeighbourDistances, PpstatError, rectangle, simulate } from "../src/index.js";
import { readGroups, readPattern, readWindow } from "../src/io.js";
import { expectRelative, fc, times } from "./support/checks.js";
import { example, pairsOf, ring, square } from "./support/data.js";
import { dbfOf, geoJsonOf, shpOf, xlsxOf, zipOf } from "./support/files.js";
import { codesOf, expectRefusal, pointsIn } from "./support/reading.js";

const longleaf = example("longleaf");
const trees = pairsOf(longleaf);
const unit = rectangle(0, 0, 1, 1);
const table = (header, row, end = "\n", points = trees) =>
  [header, ...points.map(([x, y], i) => row(x, y, i))].filter((each) => each !== null).join(end) + end;
const plain = table("x,y", (x, y) => `${x},${y}`);
const comma = (value) => String(value).replace(".", ",");

test.each([
  ["a byte-order mark", Buffer.from(`\uFEFF${plain}`)],
  ["UTF-16", Buffer.from(`\uFEFF${plain}`, "utf16le")],
  ["big-endian UTF-16 with no mark", Buffer.from(plain, "utf16le").swap16()],
  [
    "a Windows code page",
    Buffer.from(
      table("Forêt,Centroid X µm,Centroid Y µm", (x, y) => `é,${x},${y}`),
      "latin1",
    ),
  ],
  ["CRLF", plain.replaceAll("\n", "\r\n")],
  ["CR", plain.replaceAll("\n", "\r")],
  ["tabs", plain.replaceAll(",", "\t")],
  ["aligned spaces", table("   x     y", (x, y) => `  ${x}\t  ${y} `)],
  ["semicolons and decimal commas", table("x;y", (x, y) => `${comma(x)};${comma(y)}`)],
  ["the same with no header", table(null, (x, y) => `${comma(x)};${comma(y)}`)],
  ["spaces and decimal commas with no header", table(null, (x, y) => `${comma(x)} ${comma(y)}`)],
  ["quoted decimal commas", table("x,y", (x, y) => `"${comma(x)}","${comma(y)}"`)],
  ["quotes round everything", table('"x","y","note"', (x, y) => `"${x}","${y}","a ""b"",\nc"`)],
  ["a sep line", `sep=;\n${plain.replaceAll(",", ";")}`],
  ["title rows", `Longleaf pines, Georgia\nPlot,12,1979\n\n${plain}`],
  ["a row of units and a footer", `${plain.replace("\n", "\nm,m\n")}\nSource: survey\n`],
  ["comments and empty rows", `# one\n${plain.replace("\n", "\n\n,\n# two\n")}\n\n`],
  ["a commented header", table("# y x", (x, y) => `${y} ${x}`)],
  ["no header", table(null, (x, y) => `${x},${y}`)],
  ["R's row names", table('"","x","y"', (x, y, i) => `"${i + 1}",${x},${y}`)],
  ["R's row names with a short header", table('"x" "y"', (x, y, i) => `"${i + 1}" ${x} ${y}`)],
  ["row numbers and no header", table(null, (x, y, i) => `${i + 1},${x},${y}`)],
  ["labels that begin with #", table("id,x,y", (x, y, i) => `#${i},${x},${y}`)],
  ["a delimiter ending each row", table("x,y", (x, y) => `${x},${y},`)],
  ["capitals and stray spaces", table(" Y , X ", (x, y) => ` ${y} , ${x} `)],
  ["exponents", table("x,y", (x, y) => `${x.toExponential()},${y.toExponential().toUpperCase()}`)],
  ["two files joined", plain.replace("\n199.3", "\n\uFEFFx,y\n199.3")],
  ...["Easting (m),Northing (m)", "gx,gy", "Location_Center_X,Location_Center_Y", "POINT_X,POINT_Y"].map((names) => [
    names,
    table(`dbh,${names}`, (x, y) => `7,${x},${y}`),
  ]),
  ["ImageJ's results", table(" ,Area,X,Y,XM,YM,BX,BY", (x, y, i) => `${i + 1},5,${x},${y},1,2,3,4`)],
  ["xlsx", xlsxOf({ Notes: [["nothing"]], Trees: [["Survey"], [], ["X", "Y"], ...trees] })],
  ["GeoJSON", geoJsonOf(trees)],
  ["WKT", `MULTIPOINT (${trees.map(([x, y]) => `(${x} ${y})`).join(", ")})`],
  ["a shapefile", shpOf(trees)],
  [
    "a zipped shapefile",
    zipOf({
      "a/t.shp": shpOf(trees),
      "a/t.dbf": dbfOf(
        "k",
        trees.map(() => "a"),
      ),
      "__MACOSX/._t.shp": "x",
    }),
  ],
])("longleaf saved with %s reads the same", async (_, content) => {
  expect(await pointsIn(content, { window: longleaf.window })).toEqual(trees);
});

describe("numbers", () => {
  test.each([
    [
      'x,y\n"1,234","2,000"\n"1,234.5",7',
      [
        [1234, 2000],
        [1234.5, 7],
      ],
    ],
    [
      "x;y\n1.234;2.000\n1.234,5;7",
      [
        [1234, 2000],
        [1234.5, 7],
      ],
    ],
    [
      "x;y\n1 234,5;1'000\n−2;1\u202f000\u202f000",
      [
        [1234.5, 1000],
        [-2, 1e6],
      ],
    ],
    [
      "x,y\n1.234,2.345\n3.456,4.567",
      [
        [1.234, 2.345],
        [3.456, 4.567],
      ],
    ],
  ])("%j", async (content, expected) => expect(await pointsIn(content)).toEqual(expected));

  test.each(["x;y\n1,234;2,345\n3,456;4,567", "x;y\n1.234;2.345\n3.456;4.567", "x\ty\n1.234\t999\n998\t997"])(
    "%j is ambiguous until told",
    async (content) => {
      await expectRefusal(readPattern(content), "ambiguous-file", /could be .* or .*--decimal/);
      const [[asPoint], [asComma]] = await Promise.all(
        ["point", "comma"].map(async (decimal) => (await pointsIn(content, { decimal }))[0]),
      );
      expect([asPoint, asComma].sort((a, b) => a - b)).toEqual([1.234, 1234]);
    },
  );
});

test.each(
  [
    ["PX,PY,QX,QY\n1,2,3,4\n5,6,7,8", "ambiguous-file", /"PX" and "PY", or "QX" and "QY".*--x/],
    ["x,y,lon,lat\n1,2,3,4\n5,6,7,8", "ambiguous-file", /Which columns/],
    ["x,x,y\n1,2,3\n5,6,7", "ambiguous-file", /Which columns/],
    ["1,5,2,5\n3,5,4,5", "ambiguous-file", /--x and --y/],
    ["0,1\n0.5,0.25\n0.75,0.5", "ambiguous-file", /--header/],
    ["id,x,y\na,1,2\nb,3,4\nc,2,2\nTotal,6,8", "ambiguous-file", /last line, 5.*"Total"/],
    ["x,y\n1,5,2,5\n3,5,4,5", "invalid-file", /line 2 there are 4 fields.*decimal comma/],
    ["id x y z\n1 2 3 4\n2 3 4\n3 4 5 6", "invalid-file", /line 3 there are 3 fields/],
    ['x,y,n\n1,2,a\n3,4,"open\n5,6,b\n7,8,c', "invalid-file", /line 3 is not closed/],
    ['x,y,n\n1,2,"a\nb"\n1O,3,c', "invalid-points", /line 4, "x" is "1O"/],
    ["x,y\n1.5,2\n0x10,3", "invalid-points", /"0x10"/],
    ["x,y\n1.5,2\n1e999,3", "invalid-points", /line 3/],
    ["x;y\n1.5;2\n2,5;3", "invalid-points", /mixes decimal marks/],
    ["x,y\n1,2\nsee,notes\n3,4", "invalid-points", /line 3/],
    ["1.x,2\n3,4\n5,7", "invalid-points", /line 1/],
    ["", "invalid-file", /no rows of numbers/],
    ['{"a": 1}', "invalid-file", /not GeoJSON/],
    ['{"type": "LineString", "coordinates": []}', "invalid-file", /"LineString"/],
    [`{"type":${"[".repeat(99)}`, "invalid-file", /nested over 64/],
    [shpOf(trees).subarray(0, 500), "invalid-file", /cut short/],
    [
      xlsxOf({
        A: [
          ["x", "y"],
          [1, 2],
        ],
        B: [
          ["x", "y"],
          [3, 4],
        ],
      }),
      "ambiguous-file",
      /"A" or "B" with --sheet/,
    ],
    [
      xlsxOf(
        {
          A: [
            ["x", "y"],
            [1, 2],
          ],
        },
        '<row r="1000000"><c r="XFD1000000"><v>1</v></c></row>',
      ),
      "file-too-large",
      /50 million cells/,
    ],
    [Buffer.from([0xd0, 0xcf, 0x11, 0xe0, 0]), "invalid-file", /Save it as xlsx/],
  ].map(([content, ...rest]) => [() => content, ...rest]),
)("unclear or bad file %# is refused", (content, code, message) =>
  expectRefusal(readPattern(content()), code, message),
);

test("an archive that claims too much is refused before it is unpacked", async () => {
  const archive = Buffer.from(
    zipOf({ "a.csv": new Uint8Array(simulate({ model: "binomial", n: 300_000 }, unit, { seed: 1 }).x.buffer) }),
  );
  archive.writeUInt32LE(2e9, archive.indexOf("PK\x01\x02") + 24);
  await expectRefusal(readPattern(archive), "file-too-large", /unzipped size/);
});

test("rows that are left out are counted", async () => {
  const { n, warnings, source } = await readPattern(
    "k,X (m),Y (m)\na,0.1,0.2\nb,NA,0.3\nc,0.4,\n#d,0.1,0.1\ne,0.5,0.6\nf,0.5,0.6\ng,1.01,0.5",
    { window: unit, outside: "drop", duplicates: "drop" },
  );
  expect([n, source]).toMatchObject([2, { x: "X (m)", y: "Y (m)", unit: "m" }]);
  expect(warnings.map(({ message }) => message).join("\n")).toMatch(
    /2 rows lack.*line 3.*\n1 line with numbers.*line 5.*\n1 point outside.*line 8.*\n1 point repeats.*line 7/,
  );
  await expectRefusal(readPattern("x,y\n0,0\n1.01,0.5", { window: unit }), "outside-window", /line 3.*--outside drop/);
});

test("jitter separates duplicates, stays in the window, and repeats", async () => {
  const read = () => readPattern("x,y\n0,0\n0,0\n0,0\n1,1", { window: unit, duplicates: "jitter", jitter: 0.01 });
  const points = pairsOf(await read());
  expect(new Set(points.map(String)).size).toBe(4);
  for (const [x, y] of points.slice(0, 3)) expect(x >= 0 && y >= 0 && Math.hypot(x, y) <= 0.01).toBe(true);
  expect(pairsOf(await read())).toEqual(points);
});

test("where selects, by groups, and a bad group does not stop the others", async () => {
  const content = "Species,plot,x,y\noak,1,0.1,0.2\noak,2,0.3,0.4\nelm,1,0.5,0.6\nash,1,7,7";
  expect(await pointsIn(content, { window: unit, where: { species: "oak", plot: 2 } })).toEqual([[0.3, 0.4]]);
  await expectRefusal(
    readPattern(content, { where: { species: "Oak" } }),
    "invalid-option",
    /selects no point. Did you mean "oak"/,
  );
  const groups = await readGroups(content, "Species", { window: unit });
  expect(groups.map(({ name, pattern, error }) => [name, pattern?.n ?? error.code])).toEqual([
    ["oak", 2],
    ["elm", 1],
    ["ash", "outside-window"],
  ]);
  const shapes = { content: shpOf(ring(0, 0, 1, 1)), companions: { dbf: dbfOf("tree", ["érable", "pin"]) } };
  expect(await pointsIn(shapes, { window: unit, where: { tree: "érable" } })).toEqual([[0, 0]]);
});

test("a file of R's package spatial is scaled, with limits in any order and a trailer", async () => {
  const read = await readPattern("2\nSHOPS\n0 96 100 0 10\n1 99\n95 62\n-EOR-\n");
  expect([pairsOf(read), read.window]).toEqual([ring(0.1, 9.9, 9.5, 6.2), rectangle(0, 0, 9.6, 10)]);
});

describe("degrees", () => {
  test("are projected, whichever column comes first", async () => {
    const read = await readPattern("latitude,longitude\n60,10\n60,11\n61,10");
    const [, east, north] = nearestNeighbourDistances(read);
    // Geodesics on WGS 84.
    expectRelative(east, 55_799.5, 1e-4);
    expectRelative(north, 111_420.7, 1e-4);
    expect([codesOf(read), read.source.unit]).toEqual([["projected", "estimated-window"], "m"]);
  });

  test("keep the window's area and its boundary points, across the antimeridian too", async () => {
    const read = await readPattern("lon,lat\n179.5033,0\n-179.777,1\n179.9,0.5\n179.7123,1", {
      window: rectangle(179.5, 0, 180.5, 1),
    });
    expectRelative(read.window.area, 1.230846e10, 1e-5);
    expect(read.n).toBe(4);
  });

  test("are refused when too wide, and used as planar when out of range", async () => {
    await expectRefusal(readPattern("lon,lat\n-150,60\n-80,25\n170,50"), "extent-too-wide", /too wide.*--where/);
    await expectRefusal(readPattern("lon,lat\n40,-120\n41,-121"), "ambiguous-file", /swapped/);
    expect(
      codesOf(
        await readPattern(geoJsonOf(ring(907, 534, 922, 574, 920, 500), { crs: { properties: { name: "CRS84" } } })),
      ),
    ).toContain("not-degrees");
    expect(codesOf(await readPattern("x,y\n10,60\n11,60\n10,61"))).toContain("maybe-degrees");
  });
});

describe("windows", () => {
  const rings = [square(0, 4), square(1, 3)];
  const closed = (each) => [...each, each[0]];
  test.each([
    ["GeoJSON", JSON.stringify({ type: "Feature", geometry: { type: "Polygon", coordinates: rings } })],
    [
      "WKT",
      `POLYGON (${rings
        .map(
          (each) =>
            `(${closed(each)
              .map((p) => p.join(" "))
              .join(",\n")})`,
        )
        .join(", ")})`,
    ],
    ["a shapefile", shpOf([rings.map(closed)])],
    [
      "vertices",
      `"","x","y","id"\n${rings
        .toReversed()
        .flatMap((each, id) => each.map((p, k) => `"${4 * id + k + 1}",${p},${id}`))
        .join("\n")}`,
    ],
  ])("with a hole, from %s", async (_, content) => expect((await readWindow(content)).area).toBe(12));

  test("plots that share an edge are merged, and a crossed ring is not repaired", async () => {
    const plots = (...parts) => JSON.stringify({ type: "MultiPolygon", coordinates: parts.map((each) => [each]) });
    expect(await readWindow(plots(square(0, 1), ring(1, 0, 2, 0, 2, 1, 1, 1)))).toEqual(rectangle(0, 0, 2, 1));
    await expectRefusal(
      readWindow(plots(square(5, 6), ring(0, 0, 1, 1, 1, 0, 0, 1))),
      "invalid-window",
      /Window file.*crosses itself/,
    );
  });
});

describe("properties", () => {
  const coordinate = fc.oneof(
    fc.double({ min: -1e7, max: 1e7, noNaN: true }).map((value) => value + 0),
    fc.integer({ min: -999, max: 999 }),
  );
  const points = fc
    .array(fc.tuple(coordinate, coordinate), { minLength: 1, maxLength: 30 })
    .map((each) => [...each, [1e6 + 0.5, 0.25]]);
  const options = { window: rectangle(-1e7, -1e7, 1e7, 1e7), coordinates: "planar" };

  test("every reader returns the points that were written", async () => {
    const style = fc.record({
      delimiter: fc.constantFrom(",", ";", "\t", " "),
      end: fc.constantFrom("\n", "\r\n", "\r"),
      hasHeader: fc.boolean(),
      usesComma: fc.boolean(),
      encoding: fc.constantFrom("utf8", "utf16le"),
    });
    const agree = async (written, { delimiter, end, hasHeader, usesComma, encoding }) => {
      const spell = (value) => (usesComma && delimiter !== "," ? comma(value) : value);
      const text = table(
        hasHeader ? `x${delimiter}y` : null,
        (x, y) => `${spell(x)}${delimiter}${spell(y)}`,
        end,
        written,
      );
      for (const content of [
        Buffer.from(text, encoding),
        geoJsonOf(written),
        shpOf(written),
        xlsxOf({ A: [["x", "y"], ...written] }),
      ]) {
        expect(await pointsIn(content, { ...options, header: hasHeader ? "auto" : "no" })).toEqual(written);
      }
    };
    await fc.assert(fc.asyncProperty(points, style, agree));
  });

  test("rows survive the boundaries between pieces of a long file", async () => {
    const many = times(40_000, (i) => [i + 0.5, i % 977]);
    expect(await pointsIn(table("x,y,note", (x, y) => `${x},${y},"é\r\nü"`, "\r\n", many))).toEqual(many);
  });

  test("a mangled file gives a pattern or one of the library's errors", async () => {
    const few = trees.slice(0, 12);
    const shapes = zipOf({ "t.shp": shpOf([...few, [square(0, 200)]]), "t.dbf": dbfOf("k", times(13, String)) });
    const originals = [
      plain.slice(0, 200),
      geoJsonOf(few),
      shpOf(few),
      shpOf([[square(0, 4), square(1, 3)]]),
      shapes,
      xlsxOf({ A: [["x", "y"], ...few] }),
      "2\nA\n0 9 0 9 1\n1 2\n3 4",
      "POLYGON ((0 0, 4 0, 4 4, 0 0))",
      "lon,lat\n1,2\n3,4\n2,2",
      '{"type":"MultiPolygon","coordinates":[[[[0,0],[1,0],[1,1]]],[[[0,0],[1,1],[0,1]]]]}',
    ];
    const edits = fc.array(
      fc.tuple(fc.nat(), fc.oneof(fc.nat(255), fc.constantFrom(...Buffer.from('"[],\n-9 ')), fc.constant(-1))),
      { minLength: 1, maxLength: 4 },
    );
    const survives = async (original, changes) => {
      const bytes = [...Buffer.from(original)];
      for (const [at, byte] of changes) bytes.splice(at % bytes.length, 1, ...(byte < 0 ? [] : [byte]));
      for (const read of [readPattern, readWindow])
        await read(Uint8Array.from(bytes)).catch((error) => expect(error, error.stack).toBeInstanceOf(PpstatError));
    };
    await fc.assert(fc.asyncProperty(fc.constantFrom(...originals), edits, survives), { numRuns: 3000 });
  });
});
