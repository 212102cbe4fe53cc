import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { publicSurface } from "../scripts/surface.js";
import { powerStudy } from "../src/index.js";
import { figures, report } from "../src/plot.js";
import { ppstat, scratchFolder } from "./support/command.js";
import { inProject } from "./support/data.js";

const file = scratchFolder();
const stored = (name) => inProject(`test/released/${name}`);
const textOf = (name) => readFileSync(stored(name), "utf8");

test("the public surface has lost nothing, and what it has gained is recorded", () => {
  const released = new Set(textOf("surface.txt").trimEnd().split("\n"));
  const today = new Set(publicSurface());
  const corrected = textOf("corrected.txt").split("\n");
  expect(
    [...released].filter((fact) => !today.has(fact) && !corrected.includes(fact)),
    "These break users' programs",
  ).toEqual([]);
  expect(
    [...today].filter((fact) => !released.has(fact)),
    "Run npm run surface, or hide these",
  ).toEqual([]);
});

describe("version 1", () => {
  const whole = JSON.parse(textOf("v1/study-result.json"));
  const rowsFrom = (...args) => JSON.parse(ppstat([...args, "--json"]).stdout).rows;

  test("a study file gives the rows that it gave", () => {
    expect(rowsFrom("study", stored("v1/study.yaml"))).toMatchObject(whole.rows);
  });

  test("a journal of half the replicates is extended", () => {
    const journal = file("journal.jsonl", textOf("v1/journal.jsonl"));
    expect(rowsFrom("merge", journal)[0].replicates).toBe(10);
    expect(rowsFrom("study", stored("v1/study.yaml"), "--journal", journal)).toMatchObject(whole.rows);
  });

  test("shards merge, one a result and one a journal", () => {
    expect(rowsFrom("merge", stored("v1/shard-1.json"), stored("v1/shard-2.jsonl"))).toMatchObject(whole.rows);
  });

  test.each(["study-result", "diagnose", "quadrat", "compare"])("the stored %s can be drawn and reported", (name) => {
    const result = JSON.parse(textOf(`v1/${name}.json`));
    expect(figures(result).length).toBeGreaterThan(0);
    expect(report(result)).toMatch(/<svg[^]*<table|<table[^]*<svg/);
  });
});

describe("version 1, where a default has since been corrected", () => {
  const study = stored("v1/corrected/study.yaml");
  const { rows } = JSON.parse(textOf("v1/corrected/study-result.json"));
  const run = (...args) => ppstat([...args, "--json"]);

  test("a journal is extended to the rows that the release gave, and its result names the procedures", () => {
    const journal = file("corrected.jsonl", textOf("v1/corrected/journal.jsonl"));
    const { stdout, stderr } = run("study", study, "--journal", journal);
    expect(JSON.parse(stdout).rows).toEqual(rows);
    expect(stderr).toMatch(/keep that release's defaults/);
    expect(JSON.parse(run("merge", journal).stdout).rows).toEqual(rows);
    expect(powerStudy(JSON.parse(stdout).study).rows).toEqual(rows);
  });

  test("a new shard has other rows, and is not merged with an old one", () => {
    const { stdout } = run("study", study, "--shard", "2/2");
    expect(JSON.parse(stdout).formatVersion).toBe(2);
    const { status, stderr } = run("merge", stored("v1/corrected/shard-1.json"), file("new-shard.json", stdout));
    expect([status, stderr]).toEqual([2, expect.stringMatching(/must not mix/)]);
  });

  test("a journal of diagnose merges whole, and says why it cannot go on", () => {
    const text = textOf("v1/corrected/diagnose.jsonl");
    const journal = file("diagnose.jsonl", text);
    expect(JSON.parse(run("merge", journal).stdout).rows).toEqual(
      JSON.parse(textOf("v1/corrected/diagnose-result.json")).rows,
    );
    const { status, stderr } = run(
      "study",
      stored("v1/corrected/diagnose.yaml"),
      "--journal",
      journal,
      "--replicates",
      "20",
    );
    expect([status, stderr]).toEqual([2, expect.stringMatching(/guard.*new journal/)]);
    expect(readFileSync(journal, "utf8")).toBe(text);
  });
});

describe("version 2, where a default has since been corrected", () => {
  const study = stored("v2/corrected/study.yaml");
  const { rows } = JSON.parse(textOf("v2/corrected/study-result.json"));
  const run = (...args) => ppstat([...args, "--json"]);

  test("a journal is extended to the rows that the release gave, and its result names the procedures", () => {
    const { stdout, stderr } = run(
      "study",
      study,
      "--journal",
      file("corrected-2.jsonl", textOf("v2/corrected/journal.jsonl")),
    );
    expect(JSON.parse(stdout).rows).toEqual(rows);
    expect(stderr).toMatch(/release 0.2.0, so its tests keep/);
    expect(powerStudy(JSON.parse(stdout).study).rows).toEqual(rows);
  });

  test("a shard of version 3 merges with a new one, and not with the release's", () => {
    const { stdout } = run("study", study, "--shard", "2/2");
    const shard = file("shard-3.json", stdout);
    const today = JSON.parse(textOf("v3/study-result.json")).rows;
    expect([JSON.parse(stdout).formatVersion, today]).toEqual([3, expect.not.arrayContaining(rows)]);
    expect(JSON.parse(run("merge", stored("v3/shard-1.json"), shard).stdout).rows).toEqual(today);
    const { status, stderr } = run("merge", stored("v2/corrected/shard-1.json"), shard);
    expect([status, stderr]).toEqual([2, expect.stringMatching(/release 0.2.0.*must not mix/)]);
  });

  test("a journal of version 3 is extended with today's defaults", () => {
    const { stdout } = run("study", study, "--journal", file("journal-3.jsonl", textOf("v3/journal.jsonl")));
    expect(JSON.parse(stdout).rows).toEqual(JSON.parse(textOf("v3/study-result.json")).rows);
  });
});

describe("version 2", () => {
  const { rows } = JSON.parse(textOf("v2/study-result.json"));
  const rowsFrom = (...args) => JSON.parse(ppstat([...args, "--json"]).stdout).rows;

  test("a journal of half the replicates is extended", () => {
    const journal = file("journal-2.jsonl", textOf("v2/journal.jsonl"));
    expect(rowsFrom("merge", journal)[0].replicates).toBe(10);
    expect(rowsFrom("study", stored("v2/study.yaml"), "--journal", journal)).toMatchObject(rows);
  });

  test("shards merge, one a result and one a journal", () => {
    expect(JSON.parse(textOf("v2/shard-1.json")).formatVersion).toBe(2);
    expect(rowsFrom("merge", stored("v2/shard-1.json"), stored("v2/shard-2.jsonl"))).toMatchObject(rows);
  });
});

describe("version 2, with a plug-in that calls ppstat", () => {
  const study = ["study", stored("v2/plugin/study.yaml"), "--plugin", stored("v2/plugin/plugin.mjs")];
  const { rows, pValues } = JSON.parse(textOf("v2/plugin/study-result.json"));
  const resultOf = (...args) => JSON.parse(ppstat([...args, "--json"]).stdout);
  const mixing = ({ warnings }) => warnings.filter(({ message }) => message.includes("pluginDefaults: 0.2.0"));

  test.each(["1", "2"])("a journal is extended to the release's p-values, on %s threads", (threads) => {
    const journal = file(`plugin-${threads}.jsonl`, textOf("v2/plugin/journal.jsonl"));
    const result = resultOf(...study, "--journal", journal, "--threads", threads);
    expect(result).toMatchObject({ rows, pValues, study: { pluginDefaults: "0.2.0" } });
    expect(mixing(result)).toEqual([]);
  });

  test("a new shard is merged with a warning, unless its study names the release", () => {
    const mergedWith = (...args) =>
      resultOf(
        "merge",
        stored("v2/plugin/shard-1.json"),
        file("plugin-shard.json", JSON.stringify(resultOf(...args, "--shard", "2/2"))),
      );
    const mixed = mergedWith(...study);
    expect(mixed.pValues).not.toEqual(pValues);
    expect(mixing(mixed)).toHaveLength(1);
    const pinned = file("pinned.yaml", `${textOf("v2/plugin/study.yaml")}pluginDefaults: 0.2.0\n`);
    const whole = mergedWith(...study.with(1, pinned));
    expect([whole.pValues, mixing(whole)]).toEqual([pValues, []]);
  });
});
