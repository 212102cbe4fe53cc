// Reads marks and rasters, runs a plug-in here and on threads, and writes tables.
import assert from "node:assert/strict";
import { estimateIntensity, powerStudy, rectangle, squaredDiscrepancy, summaryFunction } from "ppstat";
import type { Plugin, PluginStudy, PluginStudyOptions, PowerDifference, ReplicatePValues } from "ppstat";
import { readGroups, readPattern, readRaster, writeRaster } from "ppstat/io";
import type { Condition, LoadedGroup, RasterOptions, ReadOptions } from "ppstat/io";
import { plot, pValuesCsv, report, studyTable, type PlotOptions, type StudyTableOptions } from "ppstat/plot";
import { createPool, type PluginPool, type PluginPoolOptions, type Pool } from "ppstat/pool";
import * as module from "./plugin.js";
import { near, scatter } from "./support.js";

const { x, y } = scatter(90, 12345);
const lines = x.map((_, k) => `${x[k]},${y[k]},${k % 3 ? "oak" : "ash"},${k < 45 ? "north" : "south"},${k}`);
const text = ["x,y,species,site,dbh", ...lines].join("\n");
const thick: Condition = { ">=": 30 };
const reading: ReadOptions = { window: rectangle(0, 0, 1, 1), where: { dbh: thick }, marks: ["dbh"], unit: "km" };
const trees = await readPattern(text, reading);
assert.deepEqual([trees.n, trees.marks?.dbh[0], trees.source.unit], [60, 30, "km"]);

const groups: LoadedGroup[] = await readGroups(text, ["site", "species"], reading);
assert.deepEqual(
  [groups.length, groups[0].name, groups[0].values, groups[0].rows],
  [4, "north / ash", ["north", "ash"], 5],
);

const intensity = estimateIntensity(trees, { bandwidth: 0.2, cells: 8 });
const rasterOptions: RasterOptions = { like: trees };
const map = await readRaster(await writeRaster(intensity.map, { format: "ascii" }), rasterOptions);
assert.deepEqual(map.box, [0, 0, 1, 1]);
near(map.values[0][0], 61.99306);
const plotOptions: PlotOptions = { title: "Thick trees", width: "90mm" };
assert.match(plot(intensity, plotOptions), /Thick trees/);
assert.match(report(intensity), /<svg/);

const plugin: Plugin = module;
const study: PluginStudy = {
  version: 1,
  seed: 3,
  replicates: 10,
  simulations: 39,
  pValues: true,
  models: [{ model: "leftward", n: 30 }],
  tests: [{ test: "mean-x" }, { test: "clark-evans" }],
  differences: [["mean-x", "clark-evans"]],
};
const studyOptions: PluginStudyOptions = { plugin };
const power = powerStudy(study, studyOptions);
const [difference]: PowerDifference[] = power.differences ?? [];
near(difference.difference, 0.1);
const [kept]: ReplicatePValues[] = power.pValues ?? [];
assert.equal(kept.tests[0].pValues.length, 10);
assert.match(pValuesCsv(power), /mean-x/);
const tableOptions: StudyTableOptions = { format: "latex" };
assert.match(studyTable(power, tableOptions), /\\begin\{tabular\}/);

const poolOptions: PluginPoolOptions = { threads: 1, plugin: new URL("plugin.js", import.meta.url) };
const pluginPool: PluginPool = createPool(poolOptions);
assert.deepEqual((await pluginPool.study(study)).rows, power.rows);
near((await pluginPool.test("mean-x", trees, { seed: 1, simulations: 99 })).statistic, 0.552460112);

const pool: Pool = pluginPool;
assert.deepEqual((await pool.curve(trees, { summary: "L" })).value, summaryFunction(trees, { summary: "L" }).value);
assert.equal(await pool.discrepancy([[0.2, 0.4]]), squaredDiscrepancy([[0.2, 0.4]]));
await pool.close();
