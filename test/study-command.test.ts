import { readFileSync, statSync, truncateSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { powerStudy } from "../src/index.js";
import { linesIn, ppstat, scratchFolder, startPpstat, until } from "./support/command.js";
import { LONG_STUDY, STUDY } from "./support/studies.js";

const file = scratchFolder();
const study = file("study.json", JSON.stringify(STUDY));
const { rows } = powerStudy(STUDY);
const rowsFrom = (...args) => JSON.parse(ppstat([...args, "--json"]).stdout).rows;

test.each(["1", "2"])("%s threads give the library's rows", (threads) => {
  expect(rowsFrom("study", study, "--threads", threads)).toEqual(rows);
});

test("flags override the file, and the table and CSV show the rates", () => {
  const [row] = powerStudy(STUDY, { seed: 5, replicates: 50 }).rows;
  const run = (...flags) => ppstat(["study", study, "--seed", "5", "--replicates", "50", ...flags]).stdout;
  expect(run()).toMatch(new RegExp(`uniformity scheme=star +${(100 * row.rate).toFixed(1)}% \\(`));
  expect(run("--csv")).toContain(`\n0,poisson,0,uniformity,star,0.05,50,0,${row.rejections},${row.rate},${row.lower}`);
});

test("a mistyped file is refused before a journal is made", () => {
  const bad = file(
    "bad.yaml",
    "version: 1\nmodels: [{ model: binomial, n: 9 }]\ntests:\n  - { test: uniformity, sheme: star }\n",
  );
  const { status, stderr } = ppstat(["study", bad, "--journal", file("never.jsonl")]);
  expect(stderr).toMatch(/bad.yaml, line 4: "tests\[0\].sheme"/);
  expect([status, linesIn(file("never.jsonl"))]).toEqual([2, 0]);
});

describe("shards", () => {
  const shard = (index, ...flags) => ppstat(["study", study, "--shard", `${index}/3`, ...flags]).stdout;

  test("merge from results and journals, in any order and with repeats", () => {
    const results = [1, 2].map((index) => file(`shard${index}.json`, shard(index)));
    shard(3, "--journal", file("shard3.jsonl"));
    expect(rowsFrom("merge", file("shard3.jsonl"), ...results, results[0])).toEqual(rows);
    expect(ppstat(["merge", ...results])).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/lack 120 replicates.*81 to 120/),
    });
    const foreign = file("foreign.json", shard(3, "--seed", "1"));
    expect(ppstat(["merge", ...results, foreign]).stderr).toMatch(/foreign.json" is from another study/);
  });

  test("need a seed and an index in range", () => {
    const unseeded = file("unseeded.json", JSON.stringify({ ...STUDY, seed: undefined }));
    expect(ppstat(["study", unseeded, "--shard", "1/2"]).stderr).toMatch(/needs a seed/);
    expect(ppstat(["study", study, "--shard", "0/2"]).stderr).toMatch(/from 1 to n/);
  });
});

describe("a journal", () => {
  test("resumes after kill -9 with a half-written line", async () => {
    const [long, journal] = [file("long.json", JSON.stringify(LONG_STUDY)), file("killed.jsonl")];
    const running = startPpstat("study", long, "--journal", journal, "--threads", "2");
    await until(() => linesIn(journal) > 8);
    expect((await running.kill()).stdout).toBe("");
    truncateSync(journal, statSync(journal).size - 20);
    const { stdout, stderr } = ppstat(["study", long, "--journal", journal, "--json"]);
    expect(stderr).toMatch(/Resuming with [1-9][^]*1 cut-off/);
    expect(JSON.parse(stdout).rows).toEqual(powerStudy(LONG_STUDY).rows);
    expect(rowsFrom("merge", journal)).toEqual(JSON.parse(stdout).rows);
  });

  test("extends a finished study, remembers a drawn seed, and serves a smaller run", () => {
    const [unseeded, journal] = [
      file("unseeded.json", JSON.stringify({ ...STUDY, seed: undefined })),
      file("grown.jsonl"),
    ];
    const run = (replicates) => ppstat(["study", unseeded, "--journal", journal, "--replicates", replicates, "--json"]);
    const { seed } = JSON.parse(run("50").stdout).study;
    const extended = run("120");
    expect(extended.stderr).toMatch(/Resuming with 150 of 360/);
    expect(JSON.parse(extended.stdout).rows).toEqual(powerStudy(STUDY, { seed }).rows);
    expect(JSON.parse(run("77").stdout).rows).toEqual(powerStudy(STUDY, { seed, replicates: 77 }).rows);
    expect(rowsFrom("merge", journal)).toEqual(powerStudy(STUDY, { seed }).rows);
  });

  test("of another study or version, or any other file, is refused untouched", () => {
    const journal = file("other.jsonl");
    ppstat(["study", file("other.json", JSON.stringify({ ...STUDY, levels: [0.1] })), "--journal", journal]);
    const future = file("future.jsonl", '{"format":"ppstat-journal","version":99}\n');
    for (const [path, message] of [
      [journal, /another study/],
      [future, /version 99/],
      [study, /not a ppstat journal/],
    ]) {
      const before = readFileSync(path);
      expect(ppstat(["study", study, "--journal", path])).toMatchObject({
        status: 2,
        stderr: expect.stringMatching(message),
      });
      expect(readFileSync(path)).toEqual(before);
    }
  });
});
