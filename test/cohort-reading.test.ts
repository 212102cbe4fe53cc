import { parquetWriteBuffer } from "hyparquet-writer";
import { describe, expect, test } from "vitest";
import { rectangle, simulate } from "../src/index.js";
import { readGroups, readPattern } from "../src/io.js";
import { addCondition } from "../src/io/tables/condition-text.js";
import { Rows } from "../src/io/tables/rows.js";
import { sampleColumns } from "../src/io/tables/sample-columns.js";
import { tableOfRows } from "../src/io/tables/table.js";
import { ppstat, scratchFolder } from "./support/command.js";
import { codesOf, expectRefusal, warningOf } from "./support/reading.js";

const file = scratchFolder();
const window = rectangle(0, 0, 100, 100);
const { x, y } = simulate({ model: "binomial", n: 600 }, window, { seed: 1 });
const all = [...x.keys()];
const third = (row) => Math.floor(row / 200);
const csvOf = (header, valueOf, rows = all) =>
  [`x,y,${header}`, ...rows.map((row) => `${x[row]},${y[row]},${valueOf(row)}`)].join("\n");
const sortedBy = (header, valueOf) =>
  csvOf(
    header,
    valueOf,
    all.toSorted((a, b) => String(valueOf(a)).localeCompare(String(valueOf(b)))),
  );
const overlayIn = async (content, options = {}) => warningOf(await readPattern(content, options), "overlaid-samples");

describe("overlaid samples", () => {
  test.each([
    ["fov", third],
    ["ImageNumber", (row) => row % 3],
    ["patient_id", (row) => ["ann", "bob", "cy"][row % 3]],
    ["run", (row) => `R${third(row)}`],
    ["lot", (row) => (Math.floor(row / 100) % 2) + 1],
  ])("are told by the column %s", async (name, valueOf) => {
    expect(await overlayIn(csvOf(name, valueOf))).toMatch(new RegExp(`^Column "${name}".*--by.*readGroups.*--where`));
  });

  const tile = (row, side) => `${Math.floor(x[row] / side)}_${Math.floor(y[row] / side)}`;
  test.each([
    ["species", (row) => ["oak", "ash", "elm"][row % 3]],
    ["baum", (row) => ["Eiche", "Esche", "Ulme"][row % 3]],
    ["cell_type", (row) => ["CD4", "CD8", "B"][row % 3]],
    ["cluster", (row) => row % 4],
    ["sample_type", (row) => row % 2],
    ["infected", (row) => row % 2],
    ["dbh", (row) => 10 + (row % 5)],
    ["fov", (row) => tile(row, 50)],
    ["plot", (row) => tile(row, 10)],
    ["transect", (row) => Math.floor((x[row] + y[row]) / 15)],
    ["zone", (row) => ((Math.floor(x[row] / 34) + Math.floor(y[row] / 34)) % 2) + 1],
    ["patient", (row) => row],
    ["animal", (row) => row >> 1],
  ])("are not seen in a file sorted by %s", async (name, valueOf) => {
    expect(await overlayIn(sortedBy(name, valueOf))).toBeUndefined();
  });

  test("are found among tight clusters, and in images of unequal size", async () => {
    const clusters = [1, 2].flatMap((seed) => {
      const own = simulate({ model: "thomas", parentIntensity: 0.002, clusterSize: 15, sigma: 0.3 }, window, {
        seed,
      });
      return Array.from(own.x, (each, row) => `${each},${own.y[row]},${seed}`);
    });
    expect(await overlayIn(["x,y,roi", ...clusters].join("\n"))).toMatch(/"roi"/);
    const unequal = all.map((row) => (row < 450 ? `${x[row]},${y[row]},1` : `${x[row] * 0.4},${y[row] * 0.4},2`));
    expect(await overlayIn(["x,y,roi", ...unequal].join("\n"))).toMatch(/"roi"/);
  });

  test("are not warned of once the column is a mark, or one sample is picked", async () => {
    const content = csvOf("fov", third);
    expect(await overlayIn(content, { marks: "fov" })).toBeUndefined();
    expect(await overlayIn(content, { where: { fov: 1 } })).toBeUndefined();
    expect(await overlayIn(content, { where: { fov: { "!=": 1 } } })).toMatch(/"fov"/);
  });

  test("give the affected groups one message", async () => {
    const content = csvOf("image,mouse", (row) => `${third(row)},m${row < 400 ? row % 2 : 0}`);
    const groups = await readGroups(content, "image");
    const messages = groups.map((group) => "pattern" in group && warningOf(group.pattern, "overlaid-samples"));
    expect(messages[0]).toMatch(/^Column "mouse" .*--sample or --subject/);
    expect(messages).toEqual([messages[0], messages[0], undefined]);
  });

  test("are found in Parquet", async () => {
    const columns = { x, y, fov: Float64Array.from(all, third) };
    const columnData = Object.entries(columns).map(([name, data]) => ({ name, data, type: "DOUBLE" as const }));
    expect(await overlayIn(new Uint8Array(parquetWriteBuffer({ columnData })))).toMatch(/"fov"/);
  });

  test("are not sought among a wide table's counts", () => {
    const genes = Array.from({ length: 500 }, (_, k) => `G${k}`);
    const rows = all.slice(0, 50).map((row) => [...genes.map((_, k) => (row * k) % 3), "a"]);
    const about = { format: "", columns: [...genes, "slide"], hasHeader: true, placeName: "row", warnings: [] };
    expect(sampleColumns(tableOfRows(rows, about), []).map(({ column }) => column)).toEqual([500]);
  });
});

describe("samples without points", () => {
  test("come back from readGroups with an error", async () => {
    const groups = await readGroups("image,x,y\na,1,2\nb,NA,NA\nb,3,\na,4,5\nc,6,7\nc,,\n,,1\n", "image", { window });
    expect(groups.map(({ name, rows }) => `${name} ${rows}`)).toEqual(["a 2", "b 0", "c 1"]);
    expect(groups[1]).toMatchObject({
      error: { code: "too-few-points", message: expect.stringMatching(/all its 2 rows lack a coordinate/) },
    });
  });

  test("may fill the top of a file", async () => {
    const groups = await readGroups(`image\tx\ty\n${"a\tNA\tNA\n".repeat(500)}b\t1\t2\n`, "image", { window });
    expect(groups.map((group) => "error" in group)).toEqual([true, false]);
  });

  const good = () =>
    file(
      "good.csv",
      csvOf("kind", () => "T"),
    );
  const empties = () => [
    file("empty.csv", ""),
    file("header.csv", "x;y;kind\n"),
    file("unplaced.csv", "x,y,kind\nNA,NA,T\n"),
    file(
      "others.csv",
      csvOf("kind", () => "B"),
    ),
  ];
  const run = (paths) =>
    ppstat(["curve", ...paths, ..."--window 0,0,100,100 --where kind=T --by kind --json".split(" ")]);

  test("do not end a run of several files", () => {
    const { stdout, stderr } = run([...empties(), good()]);
    expect(JSON.parse(stdout).groups.map(({ values, error }) => [values[1], error?.code])).toEqual([
      ...empties().map(() => ["", "too-few-points"]),
      ["T", undefined],
    ]);
    expect(stderr).toMatch(/--where selects no point/);
  });

  test("end it if there are no others, as a damaged file does", () => {
    expect(run(empties())).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/None of the 4 files.*empty.csv/),
    });
    const damaged = run([good(), file("words.csv", "x,y,kind\nleft,top,T\n")]);
    expect(damaged).toMatchObject({ status: 2, stderr: expect.stringMatching(/words.csv/) });
  });
});

test.each([
  ["img 1, mouse 1, 1.5, 2.5", "img 1", "mouse 1"],
  ["img 1, mouse 1, 1.5,2.5", "img 1", "mouse 1"],
  ['"img 1, left", "mouse 1, 2", 1.5, 2.5', "img 1, left", "mouse 1, 2"],
])("a comma and a space separate the fields of %s", async (row, ...values) => {
  const groups = await readGroups(`image, animal, x, y\n${row}\n${row}\n`, ["image", "animal"], { window });
  expect(groups).toMatchObject([{ values, pattern: { x: Float64Array.of(1.5, 1.5), y: Float64Array.of(2.5, 2.5) } }]);
});

describe("where", () => {
  const trees = `x;y;sp;seen;size
1;1;oak;2018-03-15;1
2;1;ash;2018-03-16T12:30:00Z;5
3;1;elm;2018/4/1;1,5
4;1;oak, red;NA;2`;
  const select = (...texts) =>
    readPattern(trees, { window, where: texts.reduce((earlier, text) => addCondition(text, earlier), {}) });

  test.each([
    [["seen>=2018-03-16"], [2, 3]],
    [["seen>2018-03-16"], [3]],
    [["seen<=2018-03"], [1, 2]],
    [["seen>2018-03-15", "seen<2018-03-16 13:00"], [2]],
    [["sp=oak,elm"], [1, 3]],
    [["sp!=oak, elm"], [2, 4]],
    [["sp=oak, red"], [4]],
    [["size=1,5"], [3]],
    [["size>1,7"], [2, 4]],
    [["x=1,3"], [1, 3]],
  ])("%j selects %j", async (texts, kept) => {
    expect([...(await select(...texts)).x]).toEqual(kept);
  });

  test("takes lists and dates in a program", async () => {
    const where = { sp: { in: ["oak, red", "ash", "oak"] }, seen: { from: "2018-03-16" } };
    const found = await readPattern(trees, { window, where });
    expect([...found.x]).toEqual([2]);
    expect(codesOf(found)).toContain("missing-values");
  });

  test("names what it cannot find or compare", async () => {
    expect(warningOf(await select("sp=oak,elms"), "unmatched-values")).toMatch(/"elms".*Did you mean "elm"/);
    await expectRefusal(select("size=1,2"), "invalid-option", /selects no point/);
    await expectRefusal(select("sp>2018-01-01"), "invalid-points", /line 2.*year first/);
    await expectRefusal(select("seen>2018"), "invalid-points", /Compare it with a date/);
    await expectRefusal(readPattern(trees, { where: { seen: { from: "3/4/18" } } }), "invalid-option", /a date|from/);
    expect(() => addCondition("size>1,000")).toThrow(/a number such as 1000/);
  });
});

test("rows give back exactly the numbers that they took", () => {
  const kinds = [() => NaN, (k) => k % 7, (k) => (k % 5 ? k : NaN), (k) => (k % 2 ? 0 : -0), (k) => k / 10, Math.sqrt];
  const [rows, numbers] = [new Rows(kinds.length), [...Array(1300).keys()]];
  const placeOf = (k) => (k < 700 ? k + 2 : 2 ** 24 + k);
  for (const k of numbers)
    rows.add(
      Float64Array.from(kinds, (kind) => kind(k)),
      placeOf(k),
    );
  expect(kinds.map((_, column) => [...rows.column(column)])).toEqual(kinds.map((kind) => numbers.map(kind)));
  expect(numbers.map((k) => rows.placeOf(k))).toEqual(numbers.map(placeOf));
});
