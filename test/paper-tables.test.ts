import { spawnSync } from "node:child_process";
import { describe, expect, test } from "vitest";
import { printedIn, rerunOf, studyOfPaper } from "../src/benchmark/papers/rerun.js";
import { PAPERS } from "../src/benchmark/papers/table.js";
import { exampleStudy } from "../src/cli/paper-sources.js";
import { planStudy } from "../src/study/planning/plan.js";
import { copyCommand, ppstat, scratchFolder } from "./support/command.js";

const file = scratchFolder();
const at = ({ rows }, setting, column) => rows.find((row) => row.setting === setting && row.column === column);

describe("a paper's tables", () => {
  test.each(PAPERS)("each value that $name prints has one of ours beside it", async (paper) => {
    const tables = paper.tables.filter(({ measure }) => measure !== "critical value");
    const { study, cells } = planStudy(studyOfPaper(paper, tables, exampleStudy));
    const counts = { level: 0.05, rate: 0.5, rejections: 5, replicates: 10, undefinedReplicates: 0 };
    const rows = cells.flatMap(({ name: model, varied: parameters, tests }) =>
      tests.map(({ name, varied }) => ({ model, parameters, test: name, options: varied, ...counts })),
    );
    const sources = { examples: exampleStudy, test: async () => ({ pValue: 0.5 }) };
    const rerun = await rerunOf(paper, tables, { seed: 1, result: { study, rows } as never }, sources);
    rerun.tables.forEach(({ rows: figures }, k) => {
      const printed = [...printedIn(tables[k]).values()].flat().filter((value) => value !== null);
      expect(figures.flatMap((figure) => figure.printed ?? [])).toEqual(printed);
      expect(new Set(figures.map(({ setting, column }) => setting + column)).size).toBe(figures.length);
      expect(new Set(figures.map(({ column }) => column))).toEqual(new Set(tables[k].columns));
    });
  });

  test("Ho and Chiu's powers against a trend come out again, and the lost digit shows", () => {
    const [table] = JSON.parse(ppstat("benchmark ho-chiu --table 4 --replicates 12 --threads 1 --json").stdout).tables;
    expect(at(table, "n=100 s=0.4", "CD").printed).toBe(0.59);
    expect(at(table, "n=100 s=0.4", "MD-III")).toMatchObject({ agrees: false, note: expect.stringMatching(/digit/) });
    const sound = table.rows.filter(({ note }) => !note);
    expect(sound.filter(({ agrees }) => agrees).length / sound.length).toBeGreaterThan(0.95);
  });

  test("the package alone has two data sets, and says how to get the others", () => {
    copyCommand(file, "build/assets/cells.dat", "build/assets/redwood.dat");
    const args = [file("build/cli/main.js"), ..."benchmark collins --table 1 --json".split(" ")];
    const { stdout, stderr } = spawnSync(process.execPath, args, { encoding: "utf8" });
    const [table] = JSON.parse(stdout).tables;
    expect(at(table, "data=japanesepines", "both")).toMatchObject({ printed: 0.54, ours: null, agrees: null });
    expect(stderr).toMatch(/japanesepines\.csv .* --data/);
    // An independent implementation has .23 and .18.
    for (const [data, column, p] of [["cells", "projected", 0.23] as const, ["redwood", "standard", 0.18] as const]) {
      const { ours, error } = at(table, `data=${data}`, column);
      expect(Math.abs(ours - p)).toBeLessThan(4 * error);
    }
  });

  test("a table that cannot be rerun is refused by name", () => {
    expect(ppstat("benchmark saadatjouy --table 2").stderr).toMatch(/--table names "2", .* "Table 1" and "Sizes"/);
  });
});
