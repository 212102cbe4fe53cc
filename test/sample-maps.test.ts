import { mkdirSync, readdirSync, readFileSync } from "node:fs";
import Papa from "papaparse";
import { expect, test } from "vitest";
import { estimateIntensity, simulate } from "../src/index.js";
import { readRaster } from "../src/io.js";
import { ppstat, scratchFolder } from "./support/command.js";

const file = scratchFolder();
const UNIT = [0, 0, 1, 1];
const patterns = {
  even: simulate({ model: "binomial", n: 80 }, UNIT, { seed: 1 }),
  loose: simulate({ model: "thomas", parentIntensity: 5, sigma: 0.12, meanCount: 150 }, UNIT, { seed: 2 }),
  "<tight>": simulate({ model: "thomas", parentIntensity: 8, sigma: 0.03, meanCount: 150 }, UNIT, { seed: 3 }),
  lone: simulate({ model: "binomial", n: 1 }, UNIT, { seed: 4 }),
};
const rowsOf = (plot, { x, y }) => Array.from(x, (each, k) => ({ plot, x: each, y: y[k] }));
const plots = () =>
  file(
    "plots.csv",
    Papa.unparse([...Object.entries(patterns).flatMap((entry) => rowsOf(...entry)), { plot: "stray", x: 5, y: 5 }]),
  );
const run = (...args) => ppstat(["intensity", ...args, "--window", "0,0,1,1", "--cells", "32"]);
const byPlot = (...args) => run(plots(), "--by", "plot", ...args);
const sampleNamed = ({ groups }, name) => groups.find(({ group }) => group === name);

test("each sample's map is its own estimate at the middle bandwidth, in JSON and in its GeoTIFF", async () => {
  const { stdout, stderr } = byPlot("--json", "--map", file("map.tif"));
  const maps = JSON.parse(stdout);
  const own = ["even", "loose", "<tight>"].map((name) => estimateIntensity(patterns[name]).bandwidth);
  expect(new Set(own).size).toBe(3);
  expect(maps.bandwidth).toBe(own.toSorted((a, b) => a - b)[1]);
  for (const [name, points] of Object.entries(patterns)) {
    const { result, mapFile } = sampleNamed(maps, name);
    const { values } = estimateIntensity(points, { bandwidth: maps.bandwidth, cells: 32 }).map;
    expect(result.map.values).toEqual(values);
    const written = await readRaster(readFileSync(mapFile));
    expect(written.values.flat().map(Math.fround)).toEqual(values.flat().map(Math.fround));
  }
  expect(sampleNamed(maps, "stray")).toMatchObject({ result: null, mapFile: null, error: { code: "outside-window" } });
  expect(stderr).toContain('"stray" has no map');
});

test("the text and the table have a row for each sample, and a given bandwidth is used", () => {
  const peak = Math.max(...estimateIntensity(patterns.even, { bandwidth: 0.2, cells: 32 }).map.values.flat());
  const { data } = Papa.parse(byPlot("--csv", "--bandwidth", "0.2").stdout.trim(), {
    header: true,
    dynamicTyping: true,
  });
  expect(data).toHaveLength(5);
  expect(data.find(({ plot }) => plot === "even")).toMatchObject({
    n: 80,
    mean: 80,
    highest: peak,
    bandwidth: 0.2,
    error: null,
  });
  expect(data.find(({ plot }) => plot === "stray").error).toMatch(/outside the window/);
  expect(byPlot().stdout).toMatch(
    /by plot\n4 samples .* the middle one[^]*\neven +80 +80 [^]*not be mapped\nstray +1 point/,
  );
});

test("the report's maps share one colour scale", () => {
  expect(byPlot("--report", file("maps.html")).status).toBe(0);
  const page = readFileSync(file("maps.html"), "utf8");
  const numbersIn = (svg) => [...svg.matchAll(/>([\d.,]+)<\/text>/g)].map(([, number]) => number).join(" ");
  const scales = page.match(/<svg[^]*?<\/svg>/g).map(numbersIn);
  expect(scales).toEqual(Array(4).fill(scales[0]));
  expect(Math.max(...scales[0].split(" "))).toBeGreaterThan(100);
  expect(page).not.toContain("<tight>");
});

test("labels cannot collide or leave the folder", () => {
  const labels = ["../up", "..", "a/b", "a\\b", "A_B", "a_b-2", "CON", "$&", "é".repeat(300), `${"é".repeat(300)}x`];
  mkdirSync(file("out/maps"), { recursive: true });
  const input = file("odd.csv", Papa.unparse(labels.flatMap((label) => rowsOf(label, patterns.lone))));
  expect(run(input, "--by", "plot", "--bandwidth", "0.2", "--map", file("out/maps/{}.tif")).status).toBe(0);
  const names = readdirSync(file("out/maps")).map((name) => name.toLowerCase());
  expect([readdirSync(file("out")), new Set(names).size]).toEqual([["maps"], labels.length]);
  expect(names.filter((name) => /^(\.|con\.)|[\\$]/.test(name))).toEqual([]);
});

test("a name that runs from right to left is kept apart from the count in its title", () => {
  const input = file("hebrew.csv", Papa.unparse(rowsOf("שלום", patterns.even)));
  run(input, "--by", "plot", "--report", file("hebrew.html"));
  expect(readFileSync(file("hebrew.html"), "utf8")).toContain("שלום\u200e: 80 points");
});

test("several files are as many samples, and their maps take their names", () => {
  const inputs = ["even", "loose"].map((name) => file(`${name}.csv`, Papa.unparse(rowsOf("p", patterns[name]))));
  const { groups } = JSON.parse(run(...inputs, "--json", "--map", file("of.asc")).stdout);
  expect(groups.map(({ mapFile }) => mapFile)).toEqual([file("of-even.asc"), file("of-loose.asc")]);
});

test("what cannot be done is refused", () => {
  const inUnit = (unit) => file(`${unit}.csv`, `x (${unit}),y (${unit})\n0.1,0.2\n0.5,0.7\n0.8,0.3`);
  for (const [outcome, message] of [
    [byPlot("--map", file("{}/a.tif")), /in a folder's name/],
    [byPlot("--map", file("a.png")), /\.tif or \.asc/],
    [byPlot("--csv", "--json"), /Choose one/],
    [byPlot("--bandwidth", "1e-9"), /too small/],
    [run(plots(), "--csv"), /Give --by/],
    [run(inUnit("m"), inUnit("km")), /in m and km/],
  ])
    expect(outcome).toMatchObject({ status: 2, stdout: "", stderr: expect.stringMatching(message) });
});
