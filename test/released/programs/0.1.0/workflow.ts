// Reads files, runs a study here and on threads, and draws the results.
import assert from "node:assert/strict";
import { clarkEvansTest, powerStudy, rectangle } from "ppstat";
import type { ClarkEvansResult, Study, StudyOptions, StudyProgress, StudyResult, StudyRow } from "ppstat";
import { readGroups, readPattern, readWindow } from "ppstat/io";
import type { Input, InputFile, LoadedGroup, LoadedPattern, ReadOptions, Source } from "ppstat/io";
import { figures, plot, report, type Figure, type PlotOptions, type Plottable, type ReportOptions } from "ppstat/plot";
import { createPool, type Pool, type PoolOptions, type Progress, type RunControls } from "ppstat/pool";
import { near, scatter } from "./support.js";

const { x, y } = scatter(90, 12345);
const lines = x.map((_, k) => `${x[k]},${y[k]},${k % 3 ? "oak" : "ash"}`);
const file: InputFile = { name: "wood.csv", content: ["east,north,species", ...lines].join("\n") };
const outline: Input = "POLYGON ((0 0, 1 0, 1 1, 0 1, 0 0))";
const reading: ReadOptions = { x: "east", y: 2, coordinates: "planar", window: await readWindow(outline) };

const oaks: LoadedPattern = await readPattern(file, { ...reading, where: { species: "oak" } });
const source: Source = oaks.source;
assert.deepEqual([oaks.n, source.name, source.y, source.unselected], [60, "wood.csv", "north", 30]);

const sizeOf = (group: LoadedGroup): string => `${group.name} ${"error" in group ? group.error.code : group.pattern.n}`;
assert.deepEqual((await readGroups(file, "species", reading)).map(sizeOf), ["ash 30", "oak 60"]);
const cramped = await readGroups(file, "species", { ...reading, window: rectangle(0, 0, 0.1, 0.1) });
assert.equal(sizeOf(cramped[0]), "ash outside-window");

const study: Study = {
  version: 1,
  simulations: 19,
  models: [{ model: "thomas", parentIntensity: 20, sigma: [0.02, 0.1], meanCount: 60 }],
  tests: [{ test: "clark-evans", alternative: "less" }],
};
let last: StudyProgress | undefined;
const studyOptions: StudyOptions = { seed: 3, replicates: 20, onProgress: (progress) => (last = progress) };
const power: StudyResult = powerStudy(study, studyOptions);
const row: StudyRow = power.rows[1];
assert.deepEqual([row.parameters, row.replicates, power.study.seed], [{ sigma: 0.1 }, 20, 3]);
near(row.rate, 0.25);
assert.deepEqual(last?.rows(), power.rows);

const poolOptions: PoolOptions = { threads: 1 };
const pool: Pool = createPool(poolOptions);
const reports: Progress[] = [];
const controls: RunControls = { signal: new AbortController().signal, onProgress: (each) => reports.push(each) };
const result: ClarkEvansResult = await pool.test("clark-evans", oaks, { seed: 1 }, controls);
assert.equal(result.pValue, clarkEvansTest(oaks, { seed: 1 }).pValue);
assert.ok(reports.some(({ done, total }) => done === total));
assert.deepEqual((await pool.study(study, studyOptions)).rows, power.rows);
await pool.close();

const plotOptions: PlotOptions = { pattern: oaks, unit: "m" };
for (const subject of [oaks, result, power] satisfies Plottable[]) {
  const [{ name, svg }]: Figure[] = figures(subject, plotOptions);
  assert.match(svg, /^<svg/);
  assert.equal(plot(subject, { ...plotOptions, figure: name }), svg);
}
const reportOptions: ReportOptions = { ...plotOptions, command: "count-the-oaks" };
assert.match(report(result, reportOptions), /count-the-oaks/);
