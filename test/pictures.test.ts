import { existsSync, readFileSync, symlinkSync } from "node:fs";
import { inflateSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import {
  compareSpectra,
  diagnose,
  estimateIntensity,
  interEventTest,
  powerStudy,
  quadratTest,
  rectangle,
  simulate,
  stationarityTest,
  summaryFunction,
  summaryTest,
  zonalTest,
} from "../src/index.js";
import { figures, plot, report } from "../src/plot.js";
import { expectError, expectMean, expectRelative, times } from "./support/checks.js";
import { exampleArguments, ppstat, scratchFolder } from "./support/command.js";
import { example, frame, pairsOf } from "./support/data.js";
import { STUDY } from "./support/studies.js";

const redwood = example("redwood");
const quick = { seed: 1, simulations: 39 };
const MARKUP = '<script>alert("&")</script>';

test.each([
  [() => redwood, ["pattern"]],
  [() => diagnose(redwood, quick), ["pattern", "curve", "bandwidth", "zones", "curve"]],
  [() => stationarityTest(redwood, quick), ["pattern", "bandwidth", "null"]],
  [() => summaryTest(redwood, { ...quick, rmax: 1e-9, deviation: "max" }), ["pattern", "curve", "null"]],
  [() => summaryFunction(redwood, { summary: "J" }), ["pattern", "curve"]],
  [
    () => interEventTest(redwood, quick),
    ["pattern", "rotated-projected", "rotated-standard", "distribution", "short-distances", "null"],
  ],
  [() => quadratTest(redwood, quick), ["pattern", "residuals", "null"]],
  [() => zonalTest(redwood, quick), ["pattern", "zones", "periodograms", "null"]],
  [() => compareSpectra(redwood, redwood, quick), ["pattern", "zones", "periodograms", "null"]],
  [() => powerStudy(STUDY, { replicates: 5 }), ["power", "power"]],
])("result %# has its figures, with no stray value in them", (make, names) => {
  const drawn = figures(make(), { pattern: redwood, unit: MARKUP });
  expect(drawn.map(({ name }) => name)).toEqual(names);
  for (const { svg } of drawn) {
    expect(svg).toMatch(/^<svg xmlns="http:\/\/www.w3.org\/2000\/svg"/);
    expect(svg.replace(/base64,[^"]*/g, "")).not.toMatch(/NaN|Infinity|undefined|<script/);
  }
});

test("a map has equal aspect, and a million points make a small valid image", () => {
  const svg = plot(simulate({ model: "binomial", n: 1e6 }, rectangle(0, 0, 300, 100), { seed: 1 }));
  const [, width, height, data] = [
    ...svg.matchAll(/<image [^>]*width="([\d.]+)" height="([\d.]+)"[^>]*base64,([^"]+)/g),
  ].at(-1);
  expectRelative(width / height, 3, 1e-3);
  expect(svg.length).toBeLessThan(100_000);
  const png = Buffer.from(data, "base64");
  expect(inflateSync(png.subarray(png.indexOf("IDAT") + 4)).length).toBe(
    (png.readUInt32BE(16) + 1) * png.readUInt32BE(20),
  );
});

test("the kernel intensity does not sink at a corner or beside a hole", () => {
  const estimates = times(200, (seed) =>
    estimateIntensity(simulate({ model: "binomial", n: 120 }, frame(), { seed }), {
      bandwidth: 0.4,
      cells: 16,
    }).map.values.flat(),
  );
  for (const cell of [0, 8 * 16 + 3])
    expectMean(
      estimates.map((values) => values[cell]),
      10,
    );
});

test("users' text stays text in a report", () => {
  const page = report(
    powerStudy(
      { ...STUDY, title: MARKUP, models: [{ name: MARKUP, model: "binomial", n: [9, 10] }] },
      { replicates: 2 },
    ),
    { command: MARKUP },
  );
  expect(page).not.toContain("<script");
  expect(page).toContain("&#60;script&#62;alert(&#34;&#38;&#34;)");
  expectError(() => plot(redwood, { figure: "curve" }), "invalid-option", /must be "pattern"/);
});

describe("from the command", () => {
  const file = scratchFolder();

  test("a report stands alone, and its command reproduces it", () => {
    const first = ppstat(
      `${exampleArguments("redwood")} --simulations 99 --report ${file("r.html")} --plot ${file("p.svg")}`,
    );
    const page = readFileSync(file("r.html"), "utf8");
    expect(page).toMatch(/completely random[^]*<svg[^]*Made with ppstat \d/);
    expect(page).not.toMatch(/(src|href)="(?!data:)/);
    expect(readFileSync(file("p.svg"), "utf8")).toContain("global envelope");
    expect(ppstat(/<pre>ppstat (.*--seed \d+)<\/pre>/.exec(page)[1]).stdout).toBe(first.stdout);
  });

  test("nothing is written over an input, by any path, or into a missing folder", () => {
    const points = file("points.svg", "x,y\n1,2\n3,4\n5,1\n");
    symlinkSync(points, file("link.svg"));
    for (const [path, message] of [
      [points, /one of the inputs/],
      [file("link.svg"), /one of the inputs/],
      [file("no/where.svg"), /no such file/],
    ]) {
      expect(ppstat(["uniformity", points, "--plot", path])).toMatchObject({
        status: 2,
        stdout: "",
        stderr: expect.stringMatching(message),
      });
    }
    expect(readFileSync(points, "utf8")).toMatch(/^x,y/);
    expect(ppstat(["uniformity", points, "--plot", file("never.svg"), "--figure", "curve"]).status).toBe(2);
    expect(existsSync(file("never.svg"))).toBe(false);
  });

  test("--by adjusts across groups, and reports one that cannot be tested", () => {
    const rows = ["cells", "japanesepines"].flatMap((name) =>
      pairsOf(example(name)).map((point) => `<b>${name},${point}`),
    );
    const args = [
      "clark-evans",
      file("both.csv", ["kind,x,y", ...rows, "lone,0.5,0.5"].join("\n")),
      "--by",
      "kind",
      "--window",
      "0,0,1,1",
      "--seed",
      "1",
    ];
    const [cells, pines, lone] = JSON.parse(ppstat([...args, "--json"]).stdout).groups;
    expect([cells.adjustedPValue, cells.reject, pines.adjustedPValue]).toEqual([
      2 * cells.result.pValue,
      true,
      pines.result.pValue,
    ]);
    expect(lone).toMatchObject({ result: null, error: { code: "too-few-points" } });
    expect(ppstat([...args, "--report", file("by.html")]).stdout).toMatch(
      /<b>cells +42 +\+0\.\d+ +0.002 +0.004 \*[^]*lone +1 point +The clark-evans test needs/,
    );
    expect(readFileSync(file("by.html"), "utf8")).not.toContain("<b>");
  });
});
