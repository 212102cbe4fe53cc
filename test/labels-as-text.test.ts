// Labels that are one number, such as 1.1 and 1.10, stay apart. Quantities stay numbers.
import startSqlite from "sql.js";
import { describe, expect, test } from "vitest";
import { associationTest, pattern, rectangle, summaryFunction, summaryTest } from "../src/index.js";
import { readGroups, readPattern } from "../src/io.js";
import { times } from "./support/checks.js";
import { ppstat, scratchFolder } from "./support/command.js";
import { uniformPoints } from "./support/draws.js";
import { dbfOf, geoPackageOf, npyOf, parquetOf, shpOf, xlsxOf } from "./support/files.js";
import { codesOf } from "./support/reading.js";

const inScratch = scratchFolder();
const window = rectangle(0, 0, 1, 1);
const { x, y } = uniformPoints(300, 1);
const csvOf = (labels, delimiter = ",") =>
  ["x,y,type".replaceAll(",", delimiter), ...labels.map((label, k) => [x[k], y[k], label].join(delimiter))].join("\n");
const repeated = (labels, count = 12) => times(count, () => labels).flat();
const read = (content, options = {}) => readPattern(content, { window, coordinates: "planar", ...options });
const markIn = async (content) => (await read(content, { marks: "type" })).marks.type;

const CODES = ["1.1", "1.10", "1.2"];
const IDS = ["72057594037927936", "72057594037927937", "5"];

describe("a mark", () => {
  test.each([
    ["plot codes", repeated(CODES)],
    ["plot codes, each once", CODES],
    [
      "thirty plot codes",
      repeated(
        times(30, (k) => `1.${k + 1}`),
        5,
      ),
    ],
    ["codes of which none is another's number", repeated(["1.10", "1.2"])],
    ["wells", repeated(["1E2", "10E1"])],
    ["long identifiers", IDS],
  ])("of %s keeps its text", async (_, labels) => {
    expect(await markIn(csvOf(labels))).toEqual(labels);
  });

  test.each([
    ["fixed places", repeated(["1.10", "1.25", "3.00"])],
    ["whole numbers written as floats", repeated(["1.0", "2.5", "2.25"])],
    ["fixed digits", repeated(["0.500", "9.50", "10.3"])],
    ["a rounded negative zero", repeated(["-0.0", "0.0", "1.5"])],
    ["many measurements, one written twice", [...times(40, (k) => `${k}.5`), "7.50"]],
  ])("of %s stays numbers", async (_, values) => {
    expect(await markIn(csvOf(values))).toEqual(Float64Array.from(values, Number));
  });

  test.each([[repeated(CODES)], [IDS]])("is read as numbers if that is asked for, %#", async (labels) => {
    expect((await read(csvOf(labels), { marks: "type", numerals: "numbers" })).marks.type).toEqual(
      Float64Array.from(labels, Number),
    );
  });

  const points = IDS.map((_, k) => [x[k], y[k]]);
  test.each([
    ["JSON", () => `[${IDS.map((id, k) => `{"note":"a\\": ${id},","x":${x[k]},"y":${y[k]},"type": ${id}}`)}]`],
    ["Parquet", () => parquetOf({ x: [...x.slice(0, 3)], y: [...y.slice(0, 3)], type: IDS.map(BigInt) })],
    [
      "a workbook",
      () =>
        xlsxOf(
          { cells: [["x", "y", "type"]] },
          IDS.map((id, k) => {
            const cells = [...points[k], id].map(
              (value, column) => `<c r="${"ABC"[column]}${k + 2}"><v>${value}</v></c>`,
            );
            return `<row r="${k + 2}">${cells.join("")}</row>`;
          }).join(""),
        ),
    ],
    [
      "a NumPy array",
      () => {
        const data = Float64Array.from(points.flatMap((point) => [...point, 0]));
        IDS.forEach((id, k) => (new BigInt64Array(data.buffer)[3 * k + 2] = BigInt(id)));
        return npyOf(
          "{'descr': [('x', '<f8'), ('y', '<f8'), ('type', '<i8')], 'fortran_order': False, 'shape': (3,), }",
          data,
        );
      },
    ],
    [
      "a GeoPackage",
      async () => {
        const database = new (await startSqlite()).Database(await geoPackageOf({ cells: points }, 32633));
        database.run("ALTER TABLE cells ADD type INTEGER");
        IDS.forEach((id, k) => database.run(`UPDATE cells SET type = ${id} WHERE fid = ${k}`));
        return database.export();
      },
    ],
  ])("of long identifiers keeps every digit in %s", async (_, contentOf) => {
    expect(await markIn(await contentOf())).toEqual(IDS);
  });

  test("keeps its text in a shapefile, and with decimal commas", async () => {
    const companions = { dbf: dbfOf("type", CODES) };
    expect(await markIn({ name: "plots.shp", content: shpOf(points), companions })).toEqual(CODES);
    expect(await markIn(csvOf(CODES, ";").replaceAll(".", ","))).toEqual(["1,1", "1,10", "1,2"]);
  });

  test("gives three types of the plot codes, which are named as they are written", async () => {
    const plots = await read(csvOf(repeated(CODES)), { marks: "type" });
    expect(associationTest(plots, { simulations: 19 }).types).toEqual(CODES.map((type) => ({ type, count: 12 })));
    const fixed = await read(csvOf(repeated(["1.10", "1.25"])), { marks: "type" });
    expect(summaryFunction(fixed, { from: "1.10" }).value).toEqual(summaryFunction(fixed, { from: 1.1 }).value);
  });

  test("that kept its text can still be a quantity, with its gaps", async () => {
    const texts = [...repeated(["1.5", "1.50", "2", "4.25"]), "-"];
    const loaded = await read(csvOf(texts), { marks: "type" });
    const plain = pattern({ x: loaded.x, y: loaded.y, marks: { type: texts.map(Number) } }, window);
    for (const nullModel of ["labels", { model: "poisson", marks: "crowding" }]) {
      const options = { summary: "mark-correlation", nullModel, simulations: 19, seed: 1 };
      expect(summaryTest(loaded, options).curve).toEqual(summaryTest(plain, options).curve);
    }
  });

  test("with 3 and 3.0 brings a warning, and one with 1.1 and 1.10 none", async () => {
    const warningsOf = async (labels) => codesOf(await read(csvOf(labels), { marks: "type" }));
    expect([await warningsOf(["3", "3.0", "4"]), await warningsOf(CODES)]).toEqual([["label-case"], []]);
  });
});

test.each([
  [["1.10", "1.1", "1.10", "1.2"], "1.1", [1]],
  [["1.10", "1.1", "1.10", "1.2"], "1.10", [0, 2]],
  [["1.10", "1.1", "1.10", "1.2"], { "!=": "1.1" }, [0, 2, 3]],
  [["1.10", "1.2", "1.3"], { "!=": "1.1" }, [0, 1, 2]],
  [["1.10", "1.1", "1.2"], 1.1, [0, 1]],
  [["1.10", "1.25", "1.10"], "1.1", [0, 2]],
  [["3.0", "1.25", "2.50"], "3", [0]],
  [IDS, IDS[1], [1]],
  [IDS.map((id) => `${id}.0`), IDS[1], [1]],
])("among %j, where %j selects the rows %j", async (labels, type, rows) => {
  expect([...(await read(csvOf(labels), { where: { type } })).x]).toEqual(rows.map((row) => x[row]));
});

test.each([[CODES], [IDS]])("%j are different samples", async (labels) => {
  const groups = await readGroups(csvOf(repeated(labels)), "type", { window });
  expect(groups.map(({ name, rows }) => [name, rows])).toEqual(labels.map((label) => [label, 12]));
});

test("groups, subjects and types are told apart by their text on the command line", () => {
  const subjects = [...IDS.slice(0, 2), "2.1", "2.10"];
  const rows = times(240, (k) => [x[k], y[k], CODES[(k >> 1) % 2], subjects[k % 4], CODES[(k >> 2) % 3]]);
  const file = inScratch("design.csv", ["x,y,arm,animal,type", ...rows].join("\n"));
  const flags = "--window 0,0,1,1 --group arm --subject animal --mark type --from 1.10 --to 1.1 --json";
  const { groups } = JSON.parse(ppstat(["groups", file, ...flags.split(" ")]).stdout);
  expect(groups.map(({ group, subjects }) => [group, subjects])).toEqual([
    ["1.1", 2],
    ["1.10", 2],
  ]);
});
