import { readFileSync } from "node:fs";
import Papa from "papaparse";
import { describe, expect, test } from "vitest";
import { powerStudy } from "../src/index.js";
import { pairedInterval } from "../src/inference/proportions.js";
import { pValuesCsv, studyTable } from "../src/plot.js";
import { expectAbsolute, expectError, times } from "./support/checks.js";
import { ppstat, scratchFolder } from "./support/command.js";

const file = scratchFolder();
const STUDY = {
  version: 1,
  seed: 2,
  replicates: 60,
  simulations: 39,
  levels: [0.05, 0.2],
  models: [
    { model: "thomas", parentIntensity: 10, sigma: [0.08, 0.15], meanCount: 40 },
    { name: "sparse", model: "poisson", intensity: 3, tests: [{ test: "inter-event" }] },
  ],
  tests: [{ test: "uniformity", scheme: ["star", "centred"] }, { test: "clark-evans" }],
};
const study = file("study.json", JSON.stringify(STUDY));
const result = powerStudy(STUDY, {
  pValues: true,
  differences: [
    ["uniformity", "clark-evans"],
    ["inter-event", "clark-evans"],
  ],
});
const parsed = (text) => Papa.parse(text, { header: true, dynamicTyping: true, skipEmptyLines: true }).data;

describe("each replicate's p-values", () => {
  const csv = pValuesCsv(result);

  test("add up to the rows, which keeping them does not change", () => {
    expect(result.rows).toEqual(powerStudy(STUDY).rows);
    for (const { cell, test, options, level, rejections, undefinedReplicates, meanCount } of result.rows) {
      const lines = parsed(csv).filter(
        (line) => line.cell === cell && line.test === test && line["test.scheme"] === (options.scheme ?? null),
      );
      expect(lines.map(({ replicate }) => replicate)).toEqual(times(60, (k) => k + 1));
      expect(lines.filter(({ pValue }) => pValue === null)).toHaveLength(undefinedReplicates);
      expect(lines.filter(({ pValue }) => pValue !== null && pValue <= level)).toHaveLength(rejections);
      expectAbsolute(lines.reduce((sum, { n }) => sum + n, 0) / 60, meanCount, 1e-9);
    }
    expectError(() => pValuesCsv(powerStudy(STUDY)), "invalid-option", /pValues: true/);
  });

  const writtenBy = (...args) => {
    const { status, stderr } = ppstat([...args, "--p-values", file("p.csv")]);
    expect(status, stderr).toBe(0);
    return readFileSync(file("p.csv"), "utf8");
  };

  test("are the same on threads and from shards", () => {
    expect(writtenBy("study", study, "--threads", "2")).toBe(csv);
    const shards = [2, 1].map((k) =>
      file(`part${k}.json`, ppstat(["study", study, "--shard", `${k}/2`, "--p-values", file("p.csv")]).stdout),
    );
    expect(writtenBy("merge", ...shards)).toBe(csv);
  });

  test("are made again for a journal that lacks them, which still merges either way", () => {
    const journal = file("journal.jsonl");
    ppstat(["study", study, "--journal", journal, "--replicates", "25"]);
    expect(ppstat(["merge", journal, "--p-values", file("p.csv")]).stderr).toMatch(/not every replicate's p-values/);
    expect(writtenBy("study", study, "--journal", journal)).toBe(csv);
    expect(writtenBy("merge", journal)).toBe(csv);
    expect(JSON.parse(ppstat(["merge", journal, "--json"]).stdout).rows).toEqual(result.rows);
  });

  test("go on being kept in a journal that began with them", () => {
    writtenBy("study", study, "--journal", file("kept.jsonl"), "--replicates", "25");
    ppstat(["study", study, "--journal", file("kept.jsonl")]);
    expect(writtenBy("merge", file("kept.jsonl"))).toBe(csv);
  });

  test("are refused if there would be too many, or if the file is an input", () => {
    expectError(() => powerStudy(STUDY, { pValues: true, replicates: 2e6 }), "invalid-study", /20,000,000 p-values/);
    expect(ppstat(["study", study, "--journal", file("j.csv"), "--p-values", file("j.csv")]).stderr).toMatch(
      /names the journal/,
    );
  });
});

describe("the paired difference in power", () => {
  test("counts the replicates on which both tests are defined and only one rejects", () => {
    expect(result.differences).toHaveLength(2 * (3 * 2 + 1));
    const { tests } = result.pValues[2];
    const pairs = tests[3].pValues.map((each, k) => [each, tests[2].pValues[k]]).filter((pair) => !pair.includes(null));
    const only = (one) => pairs.filter((pair) => pair[one] <= 0.2 && pair[1 - one] > 0.2).length;
    expect(pairs.length).toBeLessThan(tests[2].pValues.filter((each) => each !== null).length);
    expect(result.differences.at(-1)).toMatchObject({
      first: "inter-event",
      level: 0.2,
      replicates: pairs.length,
      onlyFirst: only(0),
      onlySecond: only(1),
    });
    expectAbsolute(result.differences[0].difference, result.rows[0].rate - result.rows[4].rate, 1e-12);
  });

  test("has Tango's interval", () => {
    // With no discordant pair, the bounds are ±z² / (n + z²).
    pairedInterval(0, 0, 50).forEach((bound, k) => expectAbsolute(bound, ((2 * k - 1) * 3.841459) / 53.841459, 1e-7));
    // It leaves out 0 exactly when McNemar's test rejects.
    for (let b = 0; b <= 20; b++) expect(pairedInterval(b, 5, 40)[0] > 0).toBe((b - 5) / Math.sqrt(b + 5) > 1.96);
    // At each bound the score is ±1.96, with the nuisance parameter found by search.
    for (const bound of pairedInterval(12, 3, 40)) {
      const likelihood = (q) => 12 * Math.log(q + bound) + 3 * Math.log(q) + 25 * Math.log(1 - 2 * q - bound);
      const q = times(30_000, (k) => (k + 1) / 1e5).reduce((a, b) => (likelihood(b) > likelihood(a) ? b : a));
      expectAbsolute(Math.abs(9 - 40 * bound) / Math.sqrt(40 * (2 * q + bound * (1 - bound))), 1.96, 1e-3);
    }
    expect(pairedInterval(7, 0, 7)[1]).toBe(1);
  });

  test.each([
    [0.1, 0.1],
    [0.3, 0.02],
    [0.05, 0],
    [0.2, 0.6],
  ])("whose exact coverage at chances %f and %f is at least 94%%", (first, second) => {
    const factorial = (k) => (k < 2 ? 1 : k * factorial(k - 1));
    let coverage = 0;
    for (let b = 0; b <= 60; b++) {
      for (let c = 0; b + c <= 60; c++) {
        const [lower, upper] = pairedInterval(b, c, 60);
        const ways = factorial(60) / factorial(b) / factorial(c) / factorial(60 - b - c);
        if (lower <= first - second && first - second <= upper)
          coverage += ways * first ** b * second ** c * (1 - first - second) ** (60 - b - c);
      }
    }
    expect(coverage).toBeGreaterThanOrEqual(0.94);
  });

  test("is asked for by name or label, in the command too", () => {
    const args = ["study", study, "--difference", "uniformity scheme=star,clark-evans"];
    expect(parsed(ppstat([...args, "--csv"]).stdout)[0]).toMatchObject({
      first: "uniformity scheme=star",
      lower: result.differences[0].lower,
    });
    expect(ppstat(args).stdout).toMatch(
      /Paired differences[^]*thomas sigma=0.08 +uniformity scheme=star +clark-evans +5%/,
    );
    expect(ppstat(["study", study, "--difference", "uniformity,clark"]).stderr).toMatch(
      /names "clark".*Did you mean "clark-evans"/,
    );
    expectError(
      () => powerStudy(STUDY, { differences: [["clark-evans", "clark-evans"]] }),
      "invalid-study",
      /not two tests/,
    );
  });
});

describe("the table of models by tests", () => {
  test("puts each rate under its test, and leaves a gap where a test was not run", () => {
    const lines = parsed(studyTable(result, { format: "csv" }));
    expect(lines).toHaveLength(6);
    for (const { cell, test, options, level, rate } of result.rows)
      expect(lines[(level === 0.05 ? 0 : 3) + cell][options.scheme ? `${test} scheme=${options.scheme}` : test]).toBe(
        rate,
      );
    expect(lines[0]).toMatchObject({ model: "thomas sigma=0.08", level: 0.05, "inter-event": null });
  });

  test.each([
    ["text", ["--wide"]],
    ["csv", ["--wide", "--csv"]],
    ["markdown", ["--format", "markdown"]],
    ["latex", ["--format", "latex"]],
  ])("is printed by the command as %s", (format, flags) => {
    expect(ppstat(["study", study, ...flags]).stdout).toBe(`${studyTable(powerStudy(STUDY), { format })}\n`);
  });

  test("keeps users' text as text, and tests of one name apart", () => {
    const name = "=a|b_$x^2$ & <i>\\end{table}%\n#";
    const odd = powerStudy({
      ...STUDY,
      replicates: 2,
      levels: [0.05],
      models: [{ name, model: "binomial", n: 9 }],
      tests: [{ test: "uniformity" }, { test: "uniformity", scheme: "star" }],
    });
    expect(parsed(studyTable(odd, { format: "csv" }))).toEqual([
      { model: `'${name}`, level: 0.05, uniformity: odd.rows[0].rate, "uniformity (2)": odd.rows[1].rate },
    ]);
    expect(studyTable(odd, { format: "markdown" })).toContain(String.raw`| =a\|b\_\$x^2\$ \& \<i\>\\end{table}% # | `);
    expect(studyTable(odd, { format: "latex" })).toContain(
      String.raw`=a\textbar{}b\_\$x\textasciicircum{}2\$ \& \textless{}i\textgreater{}\textbackslash{}end\{table\}\% \# & `,
    );
  });
});
