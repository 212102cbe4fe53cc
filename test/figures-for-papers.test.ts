import { readFileSync } from "node:fs";
import { decode } from "fast-png";
import { describe, expect, test } from "vitest";
import { covariateTest, diagnose, groupTest, pattern, powerStudy, summaryTest } from "../src/index.js";
import { readPattern } from "../src/io.js";
import { TEST_NAMES } from "../src/methods/table.js";
import { plot, report } from "../src/plot.js";
import { MENU } from "../src/report/menu.js";
import { markingOf } from "../src/report/plots/axes.js";
import { expectError } from "./support/checks.js";
import { exampleArguments, ppstat, scratchFolder } from "./support/command.js";
import { example, inProject } from "./support/data.js";
import { STUDY } from "./support/studies.js";

const file = scratchFolder();
const redwood = example("redwood");
const inMetres = pattern(redwood, redwood.window, { unit: "m" });
const result = summaryTest(inMetres, { simulations: 39, seed: 1 });
const wordsOf = (svg) => [...svg.matchAll(/<text[^>]*>([^<]*)/g)].map(([, text]) => text);

describe("a unit", () => {
  test("is in the verdict, and on the axes even without the pattern", () => {
    expect(result.conclusion).toMatch(/up to about [\d.]+ m\. .* as far as about [\d.]+ m\.$/);
    expect(wordsOf(plot(result))).toEqual(expect.arrayContaining(["Distance r (m)", "L(r) − r (m)"]));
    expect(summaryTest(redwood, result.options)).toMatchObject({
      curve: result.curve,
      conclusion: result.conclusion.replaceAll(" m.", "."),
    });
  });

  test("comes from a column's name, and cannot contradict a coordinate system or another sample", async () => {
    expect((await readPattern("x (µm),y (µm)\n1,2\n3,1\n2,5")).window.unit).toBe("µm");
    await expect(readPattern("lon,lat\n1,2\n2,1\n3,3", { unit: "km" })).rejects.toThrow(/puts the points in m/);
    const samples = ["m", "m", "ft", "ft"].map((unit, k) => ({
      pattern: pattern(redwood, redwood.window, { unit }),
      group: k % 2,
    }));
    expectError(() => groupTest(samples), "invalid-points", /"m" and "ft"/);
  });
});

describe("a figure", () => {
  test("has the size and the words that are asked for", () => {
    const svg = plot(result, { width: "3in", height: 200, title: "<Mine>", caption: "", yLabel: "" });
    expect(svg).toMatch(/^<svg [^>]*width="288" height="200"/);
    expect(wordsOf(svg).join("|")).toMatch(/^&#60;Mine&#62;\|Data/);
    expect(svg).not.toMatch(/Above the band|L\(r\)/);
  });

  test.each([
    [{ width: "wide" }, /from 48 to 10000 pixels/],
    [{ height: 90 }, /no room for the axes. Use at least \d+ pixels/],
    [{ pattern: redwood, xLabel: "r" }, /unlike axes. Pick one figure: "pattern" or "curve"/],
  ])("refuses %o", (options, message) => expectError(() => plot(result, options), "invalid-option", message));

  test.each([
    [{ domain: [-0.5, 1] }, "r", "−0.5 0.0 0.5 1.0"],
    [{ domain: [0, 1.5e-4] }, "r [× 10⁻⁴]", "0.0 0.5 1.0 1.5"],
    [{ domain: [5e6, 5e6 + 150] }, "r", "5000000 5000050 5000100 5000150"],
    [{ domain: [5e-7, 2e-3], isLog: true }, "r", "10⁻⁶ 10⁻⁵ 10⁻⁴ 10⁻³"],
  ])("writes the axis %o in one format", (axis, label, marks) => {
    const marking = markingOf({ label: "r", ...axis }, 4);
    expect([marking.label, marking.marks.map(([, text]) => text).join(" ")]).toEqual([label, marks]);
  });
});

describe("the command", () => {
  const draw = (name, ...flags) =>
    ppstat([
      ...`ripley ${exampleArguments("redwood")} --simulations 19 --figure curve --plot`.split(" "),
      file(name),
      ...flags,
    ]);

  test("writes a PNG that has its text, and says how large to print it", () => {
    draw("a.png", "--width", "4in", "--dpi", "100", "--title", "µm Ω");
    const { width, data, channels, resolution } = decode(readFileSync(file("a.png")));
    expect([width, resolution.x]).toEqual([400, 3937]);
    expect(data.subarray(0, 25 * width * channels).filter((value) => value < 100).length).toBeGreaterThan(200);
  });

  test("writes a PDF with its font, and refuses letters that the font lacks", () => {
    draw("a.pdf", "--width", "4in", "--height", "3in");
    expect(readFileSync(file("a.pdf"), "latin1")).toMatch(/^%PDF(?=[^]*MediaBox \[0 0 288 216\])(?=[^]*FontFile2)/);
    expect(draw("b.pdf", "--title", "森林")).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/--font is needed.*森林/),
    });
    expect(draw("b.png", "--font", "README.md").stderr).toMatch(/--font must be one font/);
  });

  test("lists every test under a question", () => {
    expect(MENU.flatMap(({ entries }) => entries.map(({ name }) => name))).toEqual(expect.arrayContaining(TEST_NAMES));
    expect(ppstat("--help").stdout).toMatch(/clustered, regular or random\?\n {2}summary\|ripley +Ripley's K/);
  });
});

test.each([
  [
    () => result,
    /Ripley&#39;s L \(Ripley 1977\) up to 0.25 m, with the isotropic.*against 39 random patterns/,
    ["Myllymäki", "Ripley"],
  ],
  [
    () => diagnose(redwood, { simulations: 19 }),
    /complete spatial randomness/,
    ["Chiu", "Clark", "Collins", "Ho", "Myllymäki", "Ripley", "Saadatjouy"],
  ],
  [
    () => powerStudy({ ...STUDY, tests: [{ test: "hopkins" }] }, { replicates: 2 }),
    /from 2 patterns/,
    ["Hopkins", "Wilson"],
  ],
])("report %# ends with its methods, and the works that they cite", (make, words, authors) => {
  const [, paragraph, list] = /methods section<\/h2><p>(.*?)<\/p><h2>References<\/h2>(.*)<\/ul><\/body>/.exec(
    report(make()),
  );
  expect(paragraph).toMatch(words);
  expect([...list.matchAll(/<li>([^,]+)/g)].map(([, name]) => name)).toEqual(authors);
});

test("a missing covariate is named, with what to give", () => {
  expectError(() => covariateTest(redwood, {}), "invalid-option", /"covariate" is missing. Give a raster, "x" or "y"/);
});

test("the notices cover what is compiled or copied into the package", () => {
  const notices = readFileSync(inProject("build/THIRD-PARTY-NOTICES.txt"), "utf8");
  for (const name of ["assemblyscript", "dejavu-fonts-ttf", "@resvg/resvg-wasm", "pdfkit", "musl"])
    expect(notices).toContain(name);
});
