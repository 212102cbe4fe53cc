import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { publicSurface } from "../scripts/surface.js";
import { figures, report } from "../src/plot.js";
import { ppstat, scratchFolder } from "./support/command.js";
import { inProject } from "./support/data.js";

const file = scratchFolder();
const stored = (name) => inProject(`test/released/${name}`);
const textOf = (name) => readFileSync(stored(name), "utf8");

test("the public surface has lost nothing, and what it has gained is recorded", () => {
  const released = new Set(textOf("surface.txt").trimEnd().split("\n"));
  const today = new Set(publicSurface());
  expect(
    [...released].filter((fact) => !today.has(fact)),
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
