// Damaged files give the points that they held, a warning or an error, and never a crash.
import { gzipSync } from "node:zlib";
import { encode } from "fast-png";
import { expect, test } from "vitest";
import { PpstatError, rectangle, simulate } from "../src/index.js";
import { readPattern, readWindow } from "../src/io.js";
import { fc } from "./support/checks.js";
import { pairsOf } from "./support/data.js";
import { dbfOf, geoJsonOf, gpxOf, kmlOf, pointsNpyOf, shpOf, xlsxOf, zipOf } from "./support/files.js";
import { codesOf } from "./support/reading.js";

const window = rectangle(0, 0, 50, 50);
const POINTS = pairsOf(simulate({ model: "binomial", n: 9 }, window, { seed: 1 })).map((point) =>
  point.map((value) => Number(value.toFixed(4))),
);
const tableOf = (header, cells) => [header, ...POINTS.map(cells)];
const TABLES = [
  tableOf(["x", "y"], ([x, y]) => [x, y]),
  tableOf(["sp", "x", "y", "note"], ([x, y]) => ["oak", x, y, "alive"]),
  tableOf(["x", "sp", "y"], ([x, y]) => [x, "oak", y]),
  tableOf(["sp", "wkt"], ([x, y]) => ["oak", `POINT (${x} ${y})`]),
  POINTS,
];
const csv = TABLES[1].join("\n");
const ARCHIVES = [
  gzipSync(csv),
  Buffer.concat([gzipSync(csv.slice(0, 77)), gzipSync(csv.slice(77))]),
  zipOf({ "a.csv": csv }),
  zipOf({
    "a.shp": shpOf(POINTS),
    "a.dbf": dbfOf(
      "sp",
      POINTS.map(() => "oak"),
    ),
  }),
  xlsxOf({ A: TABLES[1] }),
];
const DOCUMENTS = [
  geoJsonOf(POINTS),
  kmlOf(POINTS),
  gpxOf(POINTS),
  `MULTIPOINT (${POINTS.map((point) => point.join(" "))})`,
];
const BINARIES = [shpOf(POINTS), pointsNpyOf(POINTS)];

/** Undefined for one of the library's errors. Anything else that is thrown fails the test. */
const attempt = (reading) =>
  reading.catch((error) => (error instanceof PpstatError ? undefined : Promise.reject(error)));

async function expectNoSilentChange(content) {
  const read = await attempt(readPattern(content, { window, coordinates: "planar" }));
  if (read && codesOf(read).length === 0) expect(pairsOf(read)).toEqual(POINTS);
}

const holds = (...args) => fc.assert(fc.asyncProperty(...args), { numRuns: 600, seed: 1 });
const place = fc.noBias(fc.nat(1e6));
const oneOf = (items) => fc.constantFrom(...items);

test("stray quotes and error cells in a table", () => {
  const edit = fc.tuple(
    place,
    place,
    oneOf([() => '"', (cell) => `"${cell}`, (cell) => `${cell}"`, () => "#REF!", () => "#N/A", () => "#DIV/0!"]),
  );
  return holds(
    oneOf(TABLES),
    oneOf([",", ";", "\t"]),
    fc.array(edit, { minLength: 1, maxLength: 3 }),
    (table, delimiter, edits) => {
      const rows = table.map((row) => [...row]);
      for (const [row, column, change] of edits) {
        const cells = rows[row % rows.length];
        cells[column % cells.length] = change(cells[column % cells.length]);
      }
      return expectNoSilentChange(rows.map((row) => row.join(delimiter)).join("\n"));
    },
  );
});

test("a stray quote in a document", () =>
  holds(oneOf(DOCUMENTS), place, (text, at) =>
    expectNoSilentChange(`${text.slice(0, at % text.length)}"${text.slice(at % text.length)}`),
  ));

test("a flipped bit in an archive", () =>
  holds(oneOf(ARCHIVES), place, fc.nat(7), (archive, at, bit) => {
    const bytes = Uint8Array.from(archive);
    bytes[at % bytes.length] ^= 1 << bit;
    return expectNoSilentChange(bytes);
  }));

// Plain text and joined gzip streams can be cut where the rest is a valid file, so they are not among these.
test("a cut end", () =>
  holds(oneOf([...ARCHIVES.toSpliced(1, 1), ...DOCUMENTS, ...BINARIES]), place, (content, at) =>
    expectNoSilentChange(content.slice(0, at % content.length)),
  ));

test("any bytes changed, in the formats that have a reader of our own", () => {
  const mask = encode({ width: 3, height: 2, channels: 1, data: Uint8Array.of(9, 9, 0, 9, 0, 0) });
  const windows = [
    "POLYGON ((0 0, 6 0, 6 6, 3 2, 0 6, 0 0), (1 1, 2 1, 1 2, 1 1))",
    "L1,x,y\n1,0,0\n1,4,0\n1,0,4\n2,5,5\n2,9,5\n2,5,9",
    "ncols 2\nnrows 2\nxllcorner 0\nyllcorner 0\ncellsize 1\n1 1\n0 1",
    mask,
  ];
  const byte = fc.oneof(fc.nat(255), oneOf([...'"(),;-.019e \n'].map((each) => each.charCodeAt(0))));
  return fc.assert(
    fc.asyncProperty(
      oneOf([...BINARIES, ...DOCUMENTS, ...windows, csv, ARCHIVES[3]]),
      fc.array(fc.tuple(place, byte), { minLength: 1, maxLength: 6 }),
      async (content, edits) => {
        const bytes = Uint8Array.from(Buffer.from(content));
        for (const [at, value] of edits) bytes[at % bytes.length] = value;
        const outcomes = [await attempt(readPattern(bytes)), await attempt(readWindow(bytes))];
        for (const outcome of outcomes) if (outcome) expect((outcome.window ?? outcome).area).toBeGreaterThan(0);
      },
    ),
    { numRuns: 2000, seed: 1 },
  );
});
