import { expect, test } from "vitest";
import { withWorkspace } from "../src/core/workspace.js";
import { downloadMarks, uploadMarks } from "../src/geometry/marks.js";
import { uploadPattern } from "../src/geometry/pattern.js";
import { clarkEvansTest, pattern, rectangle } from "../src/index.js";
import { expectError, fc } from "./support/checks.js";

const window = rectangle(0, 0, 4, 4);
const three = { x: [1, 2, 3], y: [1, 2, 3] };

test.each(["keep", "drop", "jitter"])(
  "marks follow their points through cleaning, with duplicates: %s",
  (duplicates) => {
    const site = fc.integer({ min: -1, max: 5 });
    fc.assert(
      fc.property(fc.array(fc.tuple(site, site), { maxLength: 40 }), (sites) => {
        const marks = { row: [...sites.keys()], site: sites.map(String) };
        const points = { x: sites.map(([x]) => x), y: sites.map(([, y]) => y), marks };
        const cleaned = pattern(points, window, { outside: "drop", duplicates, keeper: "first" });
        const isKept = (row) =>
          sites[row].every((each) => each >= 0 && each <= 4) &&
          (duplicates !== "drop" || marks.site.indexOf(marks.site[row]) === row);
        expect([...cleaned.marks.row]).toEqual(marks.row.filter(isKept));
        expect([...cleaned.marks.site]).toEqual(
          Array.from(cleaned.x, (x, i) => `${Math.round(x)},${Math.round(cleaned.y[i])}`),
        );
      }),
    );
  },
);

test("marks are copied, and missing values are kept as such", () => {
  const marks = { size: [1, null, NaN], species: [undefined, "oak", NaN], ["__proto__"]: Int8Array.of(1, 2, 3) };
  const made = pattern({ ...three, marks }, window);
  marks.size[0] = 9;
  expect(Object.entries(made.marks)).toEqual([
    ["size", Float64Array.of(1, NaN, NaN)],
    ["species", [null, "oak", null]],
    ["__proto__", Float64Array.of(1, 2, 3)],
  ]);
  expect(pattern(three, window)).not.toHaveProperty("marks");
});

test.each([
  [{ size: [1, 2] }, /"size" has 2 values for 3 points/],
  [{ size: [1, "2", 3] }, /In row 2, the mark "size" is "2"/],
  [{ size: [1, 2, Infinity] }, /In row 3/],
  [{ size: [true, false, true] }, /In row 1/],
  [{ size: "abc" }, /Give a list/],
  [["a", "b", "c"], /named columns/],
])("the marks %j are refused", (marks, message) => {
  expectError(() => pattern({ ...three, marks }, window), "invalid-points", message);
});

test("a pattern whose marks no longer fit is refused", () => {
  const changed = { ...pattern(three, window), marks: { species: ["oak"] } };
  expectError(() => clarkEvansTest(changed), "invalid-points", /Expected a pattern/);
});

test("in the module, columns and locations have versions of their own", () => {
  const { marks, ...plain } = pattern({ ...three, marks: { size: [1, null, 3], species: ["b", null, "a"] } }, window);
  withWorkspace((workspace) => {
    const points = uploadPattern(workspace, plain);
    const changedBy = (step) => {
      const versions = () => [false, true].map((ofColumns) => workspace.kernels.pointVersion(points, ofColumns));
      const before = versions();
      step();
      return versions().map((version, k) => version !== before[k]);
    };
    expect(changedBy(() => uploadMarks(workspace, points, marks))).toEqual([false, true]);
    expect(changedBy(() => workspace.kernels.shiftPoints(points, 1, 0, 0))).toEqual([true, false]);
    expect(downloadMarks(workspace, points)).toEqual(marks);
    expect(changedBy(() => workspace.kernels.resetPoints(points, 5, false))).toEqual([true, true]);
    expect(downloadMarks(workspace, points)).toBeUndefined();
  });
});
