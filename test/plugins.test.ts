import { existsSync, mkdirSync, readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { describe, expect, test } from "vitest";
import { monteCarloTest, powerStudy } from "../src/index.js";
import { createPool } from "../src/pool.js";
import { expectError } from "./support/checks.js";
import { ppstat, scratchFolder } from "./support/command.js";
import { example } from "./support/data.js";

const file = scratchFolder();
const SOURCE = `
import { POWER } from "./settings.mjs";
export const statistics = {
  moment: ({ x, n }, { power = POWER }) => x.reduce((sum, each) => sum + each ** power, 0) / n,
  shares: ({ x, n }, { cuts }) => cuts.map((cut) => x.filter((each) => each < cut).length / n),
  fragile: ({ n }) => (n === 33 ? NaN : n),
};
export const models = {
  slope: (window, { n, bend }, random) => Array.from({ length: n }, () => [random() ** bend, random()]),
};
`;
file("settings.mjs", "export const POWER = 1;\n");
const path = file("plugin.mjs", SOURCE);
const plugin = await import(pathToFileURL(path).href);

const STUDY = {
  version: 1,
  seed: 5,
  replicates: 40,
  simulations: 39,
  models: [
    { model: "slope", n: 30, bend: [1, 2] },
    { model: "poisson", intensity: 30 },
  ],
  tests: [
    { test: "moment", power: [1, 2] },
    { test: "shares", cuts: [[0.1, 0.5]], alternative: "greater" },
    { test: "clark-evans", nullModel: { model: "slope", n: 30, bend: [1, 2] } },
    { test: "compare", against: { model: "slope", n: 30, bend: 3 } },
  ],
};
const study = file("study.json", JSON.stringify(STUDY));
const expected = powerStudy(STUDY, { plugin });
const rowsFrom = (...args) => JSON.parse(ppstat([...args, "--json"]).stdout).rows;

function expectRefusal(args, message) {
  const { status, stderr } = ppstat(args);
  expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
  expect(stderr).not.toMatch(/\n\s+at /);
}

test("a study names a plug-in's functions, with grids of their options", () => {
  const rate = (cell, test) => expected.rows.find((row) => row.cell === cell && row.test === test).rate;
  expect(expected.rows.slice(0, 2).map(({ parameters, options }) => [parameters, options])).toEqual([
    [{ bend: 1 }, { power: 1 }],
    [{ bend: 1 }, { power: 2 }],
  ]);
  for (const test of ["moment", "shares"]) {
    expect(rate(0, test)).toBeLessThan(0.2);
    expect(rate(1, test)).toBeGreaterThan(0.6);
  }
  expect(expected.plugin).toEqual({ statistics: { moment: null, shares: null }, models: { slope: null } });
});

test("a pool gives the rows and results of one thread", async () => {
  const pool = createPool({ threads: 2, plugin: path });
  expect((await pool.study(STUDY)).rows).toEqual(expected.rows);
  const shared = { ...STUDY, nullDistribution: "shared" };
  expect((await pool.study(shared)).rows).toEqual(powerStudy(shared, { plugin }).rows);
  const direct = monteCarloTest(example("cells"), {
    statistic: (each) => plugin.statistics.moment(each, { power: 2 }),
    nullModel: (window, _, random) => plugin.models.slope(window, { n: 42, bend: 1.1 }, random),
    seed: 1,
  });
  const pooled = await pool.test("moment", example("cells"), {
    power: 2,
    nullModel: { model: "slope", n: 42, bend: 1.1 },
    seed: 1,
  });
  expect(pooled).toMatchObject({ test: "moment", pValue: direct.pValue, expected: direct.expected });
  await expect(pool.test("momnet", example("cells"))).rejects.toThrow(/Did you mean "moment"/);
  await pool.close();
});

test("a failure stops the study, and names the function and the replicate", () => {
  const fragile = { ...STUDY, models: [{ model: "poisson", intensity: 30 }], tests: [{ test: "fragile" }] };
  const { counts } = powerStudy({ ...fragile, tests: [{ test: "moment" }], pValues: true }, { plugin }).pValues[0];
  const message = new RegExp(
    `"fragile" failed on the data of replicate ${counts.indexOf(33) + 1} of "poisson" \\(seed 5\\). It returned NaN`,
  );
  expectError(() => powerStudy(fragile, { plugin }), "plugin-failed", message);
  expectRefusal(
    ["study", file("fragile.json", JSON.stringify(fragile)), "--plugin", path, "--threads", "2"],
    /"fragile" failed on the data of replicate \d+/,
  );
  const inNull = {
    ...fragile,
    models: [{ model: "binomial", n: 9 }],
    tests: [{ test: "fragile", nullModel: { model: "binomial", n: 33 } }],
  };
  expectError(() => powerStudy(inNull, { plugin }), "plugin-failed", /on simulation 1 of replicate 1 of "binomial"/);
  const stray = { ...STUDY, models: [{ model: "slope", n: 9, bend: -1 }] };
  expectError(
    () => powerStudy(stray, { plugin }),
    "plugin-failed",
    /model "slope" failed on replicate 1 .*outside the window/,
  );
});

describe("stored work", () => {
  const half = (name) => {
    expect(ppstat(["study", study, "--plugin", path, "--journal", file(name), "--replicates", "20"]).status).toBe(0);
    return file(name);
  };
  const copyIn = (folder, source, settings) => {
    mkdirSync(file(folder));
    file(`${folder}/settings.mjs`, settings);
    return file(`${folder}/renamed.mjs`, source);
  };
  const changed = copyIn("changed", SOURCE.replace("** bend", "** (2 * bend)"), "export const POWER = 1;\n");

  test("resumes with a copy of the plug-in elsewhere, with other line ends", () => {
    const copy = copyIn("copy", SOURCE.replaceAll("\n", "\r\n"), "export const POWER = 1;\r\n");
    expect(rowsFrom("study", study, "--plugin", copy, "--journal", half("a.jsonl"))).toEqual(expected.rows);
    expect(rowsFrom("merge", file("a.jsonl"))).toEqual(expected.rows);
  });

  test("is refused, and left alone, if the plug-in or a file that it imports has changed", () => {
    const journal = half("b.jsonl");
    const before = readFileSync(journal, "utf8");
    for (const other of [changed, copyIn("helper", SOURCE, "export const POWER = 2;\n")])
      expectRefusal(["study", study, "--plugin", other, "--journal", journal], /another version of the plug-in/);
    expect(readFileSync(journal, "utf8")).toBe(before);
  });

  test("from two versions does not merge", () => {
    const shards = [path, changed].map((each, k) =>
      file(`part${k}.json`, ppstat(["study", study, "--plugin", each, "--shard", `${k + 1}/2`]).stdout),
    );
    expectRefusal(["merge", ...shards], /part1.json" was made with another version/);
  });

  test("and study files never load code", () => {
    const marker = file("loaded");
    const eager = file(
      "eager.mjs",
      `import fs from "node:fs"; fs.writeFileSync(${JSON.stringify(marker)}, ""); export const models = { slope: () => [[0, 0]] };`,
    );
    const small = { ...STUDY, replicates: 1, tests: [{ test: "uniformity" }] };
    const journal = file("eager.jsonl");
    expectRefusal(["study", file("names.json", JSON.stringify({ ...small, plugin: eager }))], /"plugin" is not known/);
    expectRefusal(
      ["study", file("names.json", JSON.stringify({ ...small, models: [{ model: eager }] }))],
      /load its plug-in \(--plugin\)/,
    );
    const header = {
      format: "ppstat-journal",
      version: 2,
      study: small,
      plugin: { statistics: {}, models: { slope: eager } },
    };
    file("eager.jsonl", `${JSON.stringify(header)}\n`);
    expectRefusal(["merge", journal], /lack 3 replicates/);
    expectRefusal(["study", file("names.json", JSON.stringify(small)), "--journal", journal], /load its plug-in/);
    expect(existsSync(marker)).toBe(false);
    expect(ppstat(["study", file("names.json"), "--plugin", eager]).status).toBe(0);
    expect(existsSync(marker)).toBe(true);
  });
});

describe("a plug-in that cannot be used is refused", () => {
  test.each([
    ["export const x = ;", /"odd.mjs" cannot be loaded. SyntaxError/],
    ["throw new Error('not today');", /cannot be loaded. Error: not today/],
    ['import "ppstat";', /imports ppstat, which is not installed/],
    ["export const statistic = {};", /exports neither statistics nor models/],
    ["export const models = [];", /Make it an object of functions/],
    ["export const statistics = { mine: 3 };", /statistic "mine" as 3/],
    ["export const models = { thomas() {} };", /a name that ppstat already uses/],
    ["export const statistics = { moment() {} };", /a name that another plug-in already uses/],
  ])("%s", (source, message) => {
    expectRefusal(["study", study, "--plugin", path, "--plugin", file("odd.mjs", source)], message);
  });

  test("as is one that is missing, or given in the wrong form", async () => {
    expectRefusal(["study", study, "--plugin", file("absent.mjs")], /no such file/);
    expectError(() => powerStudy(STUDY, { plugin: path }), "invalid-plugin", /must be the module itself/);
    expectError(() => createPool({ plugin }), "invalid-option", /path or URL/);
    const pool = createPool({ threads: 1, plugin: file("absent.mjs") });
    await expect(pool.study(STUDY)).rejects.toMatchObject({ code: "invalid-plugin" });
    await pool.close();
  });

  test.each([Infinity, () => 1, new Date(0)])("as is the parameter %s, which JSON would change", (bend) => {
    expectError(
      () => powerStudy({ ...STUDY, models: [{ model: "slope", n: 5, bend }] }, { plugin }),
      "invalid-study",
      /"models.0.bend".*cannot be stored/,
    );
  });
});

test("a CommonJS module is a plug-in too", () => {
  const common = file("common.cjs", "module.exports = Object.assign({}, { statistics: { count: (p) => p.n } });");
  const counting = {
    ...STUDY,
    models: [{ model: "poisson", intensity: 80 }],
    tests: [{ test: "count", nullModel: { model: "poisson", intensity: 20 } }],
  };
  expect(rowsFrom("study", file("count.json", JSON.stringify(counting)), "--plugin", common)[0].rate).toBe(1);
});
