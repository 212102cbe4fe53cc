import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { groupTest, powerStudy, rectangle, simulate } from "../src/index.js";
import { expectError, expectAllRelative, mean, sum, times, variance } from "./support/checks.js";
import { ppstat, scratchFolder } from "./support/command.js";
import { markedReference, pairsOf } from "./support/data.js";

const file = scratchFolder();
const SQUARE = rectangle(0, 0, 1, 1);
const NEURONS = "examples/data/pyramidal.csv --window 0,0,1,1";
const clusters = (sigma, seed) =>
  simulate({ model: "thomas", parentIntensity: 30, sigma, meanCount: 120 }, SQUARE, { seed });
const json = (args) => JSON.parse(ppstat(`${args} --json`).stdout);

describe("groups", () => {
  test("the pyramidal neurons give spatstat's p-value", () => {
    const { rmax, fewestPoints, pValue } = markedReference.pyramidal.groups;
    const result = json(
      `groups ${NEURONS} --sample sample --group group --method hahn --summary K --rmax ${rmax} --fewest-points ${fewestPoints} --seed 1 --report ${file("groups.html")}`,
    );
    expect(Math.abs(result.pValue - pValue)).toBeLessThan(0.015);
    expect(result.samples.filter(({ value }) => value === null)).toHaveLength(5);
    expect(readFileSync(file("groups.html"), "utf8")).toMatch(/<svg[^]*schizoaffective/);
  });

  const samples = times(10, (k) => ({
    pattern: clusters(k < 5 ? 0.02 : 0.06, k),
    group: k < 5 ? "tight" : "loose",
    subject: k,
  }));
  const result = groupTest(samples, { method: "hahn", summary: "K", rmax: 0.1, steps: 10, seed: 1 });

  test("the statistic is Hahn's, and the groups differ at the clusters' scale", () => {
    const at = (group, k) => result.samples.filter((each) => each.group === group).map(({ value }) => value[k]);
    const terms = result.r.map(
      (_, k) =>
        (mean(at("tight", k)) - mean(at("loose", k))) ** 2 /
        (variance(at("tight", k)) / 5 + variance(at("loose", k)) / 5),
    );
    expectAllRelative([result.statistic], [0.01 * sum(terms)], 1e-9);
    expect(result.differences.some(({ from, to }) => from <= 0.03 && to >= 0.03)).toBe(true);
  });

  test("more samples of the same subjects are not more evidence", () => {
    expect(
      groupTest([...samples, ...samples, ...samples], { method: "hahn", summary: "K", rmax: 0.1, steps: 10, seed: 1 })
        .pValue,
    ).toBe(result.pValue);
  });

  test("a subject in two groups is refused", () => {
    expectError(() => groupTest([...samples, { ...samples[0], group: "loose" }]), "invalid-points", /both/);
  });

  test("a study shows that more subjects give more power", () => {
    const model = { model: "thomas", parentIntensity: 20, sigma: 0.03, meanCount: 50, marks: "linked" };
    const tests = [
      {
        test: "groups",
        from: "A",
        to: "B",
        subjects: [3, 12],
        against: { ...model, linkage: 0.3 },
        steps: 16,
        simulations: 99,
      },
    ];
    const [few, many] = powerStudy({ version: 1, seed: 1, replicates: 30, models: [model], tests }).rows;
    expect(many.rate).toBeGreaterThan(few.rate + 0.4);
  });
});

describe("--by", () => {
  test("takes several columns, raises the simulations for 31 samples, and is the same on any threads", () => {
    const run = (threads) => json(`clark-evans ${NEURONS} --by group --by sample --seed 1 --threads ${threads}`);
    const { groups, columns } = run(1);
    expect([columns, groups.length]).toEqual([["group", "sample"], 31]);
    expect(groups[0].result.options.simulations + 1).toBeGreaterThanOrEqual((2 * 31) / 0.05);
    expect(run(2).groups).toEqual(groups);
  });

  test("writes a tidy table, curves and an overlay", () => {
    const { stdout } = ppstat(
      `summary ${NEURONS} --by sample --where group=control --steps 8 --simulations 39 --csv --curves ${file("curves.csv")} --plot ${file("all.svg")}`,
    );
    const lines = stdout.trim().split("\n");
    expect([lines[0], lines.length]).toEqual(["sample,n,statistic,effect_size,p_value,adjusted_p_value", 13]);
    expect(readFileSync(file("curves.csv"), "utf8").trim().split("\n")).toHaveLength(1 + 12 * 8);
    expect(readFileSync(file("all.svg"), "utf8")).toMatch(/^<svg/);
  });

  test("serves curve, with each sample's own values", () => {
    const { groups } = json(`curve ${NEURONS} --by sample --r 0.1,0.2`);
    expect(groups[4].result.value).toEqual(
      json(`curve ${NEURONS} --where sample=${groups[4].group} --r 0.1,0.2`).value,
    );
  });

  test("several files each find their own window", () => {
    const paths = [1, 3].map((side) => {
      file(`plot${side}.wkt`, `POLYGON ((0 0, ${side} 0, ${side} ${side}, 0 ${side}, 0 0))`);
      return file(
        `plot${side}.csv`,
        ["x,y", ...pairsOf(clusters(0.03, 1)).map(([x, y]) => [side * x, side * y])].join("\n"),
      );
    });
    const { groups } = json(`clark-evans ${paths.join(" ")} --window ${file("{}.wkt")} --seed 1`);
    expect(groups.map(({ group }) => group)).toEqual(paths);
    expectAllRelative([groups[1].result.statistic], [groups[0].result.statistic], 1e-9);
  });
});

test("simulated marks go through a file into the association test", () => {
  const { stdout } = ppstat(
    "simulate thomas --parent-intensity 20 --sigma 0.02 --mean-count 100 --marks linked --seed 1",
  );
  expect(ppstat("association - --window 0,0,1,1 --mark type --null-model shift --seed 1", stdout).stdout).toMatch(
    /Drawn together/,
  );
});
