// Nothing that the command has worked out is lost, and nothing else is written over.
import { spawnSync } from "node:child_process";
import { appendFileSync, existsSync, lstatSync, readFileSync, rmSync, symlinkSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { powerStudy } from "../src/index.js";
import { COMMAND, exampleArguments, linesIn, ppstat, scratchFolder, startPpstat, until } from "./support/command.js";
import { inProject } from "./support/data.js";
import { expectError } from "./support/checks.js";

const file = scratchFolder();
const inShell = (line) =>
  spawnSync("sh", ["-c", `"${process.execPath}" "${COMMAND}" ${line}`], { cwd: inProject(""), encoding: "utf8" });
const studyOf = (model, replicates = 20) => ({
  version: 1,
  seed: 1,
  replicates,
  simulations: 39,
  models: [model],
  tests: [{ test: "clark-evans" }],
});
const RANDOM = studyOf({ model: "binomial", n: 30 });
const REGULAR = studyOf({ model: "ssi", n: 30, radius: 0.1 }, 1e9);
const studyFile = (study) => file(`${study.models[0].model}.json`, JSON.stringify(study));

describe.skipIf(process.platform !== "linux")("standard output", () => {
  test("that is closed early does not cost the report", () => {
    inShell(`summary ${exampleArguments("cells")} --json --report "${file("early.html")}" | true`);
    expect(readFileSync(file("early.html"), "utf8")).toMatch(/<svg/);
  });

  test("on a full disk is a plain error", () => {
    const { status, stderr } = inShell(`clark-evans ${exampleArguments("cells")} > /dev/full`);
    expect([status, stderr]).toEqual([2, expect.stringMatching(/^Error: .*the disk is full[^\n]*\n$/)]);
  });
});

describe("a journal", () => {
  test("takes no work from a run that had its name before, and that run says how long it would take", async () => {
    const journal = file("reused.jsonl");
    const earlier = startPpstat("study", studyFile(REGULAR), "--journal", journal, "--threads", "1");
    await until(() => linesIn(journal) > 2);
    const foreign = readFileSync(journal, "utf8").split("\n")[1];
    rmSync(journal);
    ppstat(["study", studyFile(RANDOM), "--journal", journal, "--replicates", "1", "--shard", "1/2"]);
    await until(() => /will take about \d.* (hours|days)/.test(earlier.output.stderr));
    expect(linesIn(journal)).toBe(1);

    appendFileSync(journal, `${foreign}\n`);
    const { stdout, stderr } = ppstat(["study", studyFile(RANDOM), "--journal", journal, "--json"]);
    expect(JSON.parse(stdout).rows).toEqual(powerStudy(RANDOM).rows);
    expect(stderr).toMatch(/another study/);
  });

  test("is never a device or a link to nothing", () => {
    symlinkSync(file("nothing"), file("dangling"));
    for (const path of ["/dev/null", file("dangling")])
      expect(ppstat(["study", studyFile(RANDOM), "--journal", path]).status).toBe(2);
    expect([lstatSync(file("dangling")).isSymbolicLink(), existsSync(file("nothing"))]).toEqual([true, false]);
  });

  test("is not written over by a report, under any name", () => {
    symlinkSync(file(""), file("again"));
    for (const report of [file("both.html"), file("again/both.html")]) {
      const { status, stderr } = ppstat([
        "study",
        studyFile(RANDOM),
        "--journal",
        file("both.html"),
        "--report",
        report,
      ]);
      expect([status, stderr]).toEqual([2, expect.stringMatching(/the journal/)]);
    }
  });
});

test("a study with too many pairings is refused before it is planned", () => {
  const many = Array.from({ length: 5000 }, (_, k) => 10 + k);
  const study = {
    version: 1,
    models: [{ model: "binomial", n: many }],
    tests: [{ test: "clark-evans", simulations: many }],
  };
  expectError(() => powerStudy(study), "invalid-study", /5,000 models with 5,000 tests/);
});

test("a repeated flag says which value it keeps, and conditions add up", () => {
  const table = "x,y,dbh\n1,2,10\n3,1,20\n2,2,30\n4,4,40";
  const { stdout, stderr } = ppstat(
    [
      "clark-evans",
      "-",
      "--window",
      "0,0,9,9",
      "--window",
      "disc:2,2,3",
      "--where",
      "dbh>10",
      "--where",
      "dbh<=30",
      "--json",
    ],
    table,
  );
  expect(JSON.parse(stdout).n).toBe(2);
  expect(stderr).toMatch(/--window was given twice. "disc:2,2,3" is used/);
});
