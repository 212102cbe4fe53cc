import { parquetWriteBuffer } from "hyparquet-writer";
import { expect, test } from "vitest";
import { rectangle } from "../src/index.js";
import { readGroups, readPattern } from "../src/io.js";
import { ppstat } from "./support/command.js";
import { codesOf, expectRefusal, warningOf } from "./support/reading.js";

const window = rectangle(0, 0, 10, 10);
const cells = `x,y,CD3,Cell: CD8 (mean),HLA-DR,class
1,2,0.9,0.8,0,T cell
3,7,0.7,0.1,1.0,T cell
4,4,0.1,0.9,1.0,B
6,1,NA,0.1,0,
8,8,0.2,NA,0,debris
`;
const read = (types, options = {}, content = cells) => readPattern(content, { window, types, ...options });
const typesOf = async (...given: Parameters<typeof read>) => (await read(...given)).marks?.type;

test.each([
  ['CD3>0.5 and "Cell: CD8 (mean)">0.5', "y...."],
  ["CD3>0.5 OR 'Cell: CD8 (mean)' >= 0.9", "yyy??"],
  ["not cd3>0,5", "..y?y"],
  ["HLA-DR=1", ".yy.."],
  ["class=T cell and HLA-DR<1 or class==B", "y.y?."],
  ["class=T cell and (HLA-DR<1 or class=B)", "y..?."],
  ["not (class=B or class=debris)", "yy.?."],
  ["class!=B,debris", "yy.?."],
  ['class="T cell", "B"', "yyy?."],
])("%s holds for %s", async (condition, expected) => {
  const signs = { it: "y", other: ".", null: "?" };
  expect(Array.from((await typesOf({ it: condition })) as string[], (type) => signs[type]).join("")).toBe(expected);
});

test("the first type that is met wins, unless an earlier one is undecided", async () => {
  const found = await read({ T: "CD3>0.5", quiet: "HLA-DR<1", never: "CD3>5", late: "CD3>0.8" });
  expect(found.marks).toEqual({ type: ["T", "T", "other", null, "quiet"] });
  expect(found.warnings.map(({ message }) => message)).toEqual([
    expect.stringMatching(/^1 point meets .* line 2 meets those of "T" and "quiet"/),
    expect.stringMatching(/^1 point has no type.*line 5/),
    expect.stringMatching(/"never". None meets/),
    expect.stringMatching(/"late". All that meet .* earlier/),
  ]);
  expect(codesOf(found)).toEqual(["overlapping-types", "missing-values", "empty-type", "empty-type"]);
});

test("a list keeps its order, and a condition with no name is its own", async () => {
  const list = ["2=x<=1", "1=x<=3", "class=B", "x>=6 and y=1", "x>7=x>7"];
  expect(await typesOf(list)).toEqual(["2", "1", "class=B", null, "x>7"]);
  expect(await typesOf(list.slice(3))).toEqual(["other", "other", "other", "x>=6 and y=1", "x>7"]);
});

test("a marker takes the file's decimal comma, even where its own values leave it open", async () => {
  const content = "x;y;CD3\n1;1;1,250\n2,5;2;2,750\n";
  expect(await typesOf({ T: "CD3>2" }, {}, content)).toEqual(["other", "T"]);
  await expectRefusal(read({ T: "CD3>2" }, {}, content.replace("2,5", "2")), "ambiguous-file", /--decimal/);
});

test("marks, where and by can name the types", async () => {
  const types = { T: "CD3>0.5" };
  const { marks, source } = await read(types, { marks: ["type", "class"], where: { type: "other" } });
  expect([marks, source.unselected]).toEqual([{ type: ["other", "other"], class: ["B", "debris"] }, 3]);
  const groups = await readGroups(cells, "type", { window, types });
  expect(groups.map(({ name, rows }) => `${name}:${rows}`)).toEqual(["T:2", "other:2", ":1"]);
});

test("a missing value hides a cell's type only if it could have come first", async () => {
  expect((await typesOf({ low: "CD3<0.5", cytotoxic: "'Cell: CD8 (mean)'>0.5" })).slice(3)).toEqual([null, "low"]);
});

test("a file's own column of types may feed the conditions, but not be hidden", async () => {
  const [types, content] = [{ lymphocyte: "type=T cell,B" }, cells.replace("class", "type")];
  expect(await typesOf(types, {}, content)).toEqual(["lymphocyte", "lymphocyte", "lymphocyte", null, "other"]);
  expect(await typesOf(types, { marks: "type" }, content)).toEqual(await typesOf(types, {}, content));
  await expectRefusal(
    read(types, { where: { type: "B" } }, content),
    "invalid-option",
    /would hide.*--where.*number, 6/,
  );
  expect(warningOf(await read({ b: "class=B" }, {}, `${cells}9,9,0,0,0,b`), "label-case")).toMatch(/"B" and "b"/);
});

test("markers are unpacked from Parquet", async () => {
  const columnData = Object.entries({ x: [1, 2], y: [3, 4], CD3: [0.1, 0.9] }).map(([name, data]) => ({ name, data }));
  const content = new Uint8Array(parquetWriteBuffer({ columnData }));
  expect((await readPattern(content, { window, types: ["T=CD3>0.5"] })).marks).toEqual({ type: ["other", "T"] });
});

test.each([
  [["T=CD4>1"], /no column: "CD4". Did you mean "CD3"/],
  [["T=CD3>"], /needs a value at its end/],
  [["T=(CD3>1"], /needs "\)"/],
  [["T=CD3>1 & x>1"], /needs "and" or "or" before "& x>1"/],
  [["T=CD3>1 x>1"], /between the comparisons/],
  [['T="CD3>1'], /a closing quote/],
  [["CD3"], /needs one of = !=/],
  [["T=CD3>high"], /must compare with a number/],
  [["T=x>1", "T=y>1"], /defines "T" twice/],
  [{ " ": "x>1" }, /blank name/],
  [{ T: `${"(".repeat(9000)}x>1` }, /nesting/],
  [{ T: 1 }, /conditions by name/],
  [{}, /is empty/],
])("bad definitions are refused, %#", (types, message) => expectRefusal(read(types), "invalid-option", message));

test("words in a marker are an error, even where other markers decide", () =>
  expectRefusal(read({ T: "x>0 or class>1" }), "invalid-points", /line 2, "class" is "T cell", which --type cannot/));

test("the command needs no --mark", () => {
  const run = (...types) =>
    ppstat(
      [..."curve - --window 0,0,10,10 --summary K --r 6 --from west --to other".split(" "), "--type", ...types],
      cells,
    );
  const named = ppstat(
    "curve - --window 0,0,10,10 --summary K --r 6 --from T --to other --mark class",
    cells.replaceAll("T cell", "T").replace(/,(B|debris|)$/gm, ",other"),
  );
  expect(run("west=x<4")).toMatchObject({ status: 0, stdout: named.stdout });
  expect(run("west=x<").stderr).toMatch(/--type has the condition "x<"/);
});
