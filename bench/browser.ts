import { execFileSync } from "node:child_process";
import { closeSync, openSync, readFileSync, writeFileSync, writeSync } from "node:fs";
import { join } from "node:path";
import type { Browser, Page } from "playwright-core";
import { powerStudy, rectangle, simulate } from "ppstat";
import { findChromium, launchChromium, serveFolder } from "../scripts/browser.js";
import { duration, inBench, median, report } from "./harness.js";
import { exerciseMap } from "./page-map.js";
import { withFolder } from "./reading.js";
import { STUDY } from "./studies.js";

const AS_FAST = { atMost: 1.2 };

async function secondsFor(work: () => unknown): Promise<number> {
  const start = performance.now();
  await work();
  return (performance.now() - start) / 1000;
}

/** They take turns, so that both meet the same load. Each gives its rows as text. */
async function compare(label: string, rounds: number, inNode: () => string, inChromium: () => Promise<string>) {
  const times: number[][] = [[], []];
  for (let round = 0; round < rounds; round++) {
    const rows: string[] = [];
    for (const [k, work] of [inNode, inChromium].entries())
      times[k].push(await secondsFor(async () => rows.push(await work())));
    if (rows[0] !== rows[1]) throw new Error(`Chromium and Node give different rates:\n${rows.join("\n")}`);
  }
  const [ours, theirs] = times.map(median);
  report(label, `${duration(theirs)} against ${duration(ours)}`, theirs / ours, AS_FAST);
}

async function compareLibraries(browser: Browser, build: string): Promise<void> {
  const study = { ...STUDY, replicates: 3000 };
  const page = await browser.newPage();
  await page.goto(`${build}browser/index.js`);
  const call = `import("./index.js").then((ppstat) => JSON.stringify(ppstat.powerStudy(${JSON.stringify(study)}).rows))`;
  const inNode = (): string => JSON.stringify(powerStudy(study).rows);
  await compare("A study on one thread, Chromium against Node", 7, inNode, () => page.evaluate<string>(call));
  await page.close();
}

/** From the click to the table, against the whole command. Both use every core and keep a journal. */
async function compareStudies(page: Page, folder: string, plugin?: string): Promise<void> {
  const own = { replicates: 5000, tests: [{ test: "close-points" }] };
  const path = join(folder, "study.json");
  writeFileSync(path, JSON.stringify({ ...STUDY, ...(plugin ? own : { replicates: 30_000 }) }));
  await page.click("nav [href='#study']");
  await page.setInputFiles("#study-file", path);
  if (plugin) {
    await page.click("#plugin > summary");
    await page.click("#plugin-use");
    await page.waitForSelector("#plugin-drop");
  }
  const inNode = (): string => {
    const journal = join(folder, `${performance.now()}.jsonl`);
    const flags = ["--csv", "--journal", journal, ...(plugin ? ["--plugin", plugin] : [])];
    return execFileSync(process.execPath, [inBench("../build/cli/main.js"), "study", path, ...flags], {
      encoding: "utf8",
      stdio: "pipe",
    });
  };
  await compare(plugin ? "  with a plug-in" : "A study on the page, against the command", 5, inNode, async () => {
    await page.click("#study-run");
    await page.waitForSelector("#study-cancel", { state: "hidden" });
    const [download] = await Promise.all([page.waitForEvent("download"), page.click("[download='rates.csv']")]);
    return readFileSync(await download.path(), "utf8");
  });
}

/** A million points of 30 types. */
function writeCells(path: string): string {
  const file = openSync(path, "w");
  writeSync(file, "x,y,type\n");
  for (let seed = 0; seed < 100; seed++) {
    const { x, y } = simulate({ model: "binomial", n: 1e4 }, rectangle(0, 0, 1000, 1000), { seed });
    writeSync(file, Array.from(x, (each, i) => `${each},${y[i]},cluster ${i % 30}\n`).join(""));
  }
  closeSync(file);
  return path;
}

/** The browser reports only tasks of 50 ms or more. */
const WATCH_TASKS = `window.longestTask = 50;
  new PerformanceObserver((tasks) => {
    longestTask = Math.max(longestTask, ...tasks.getEntries().map((task) => task.duration));
  }).observe({ type: "longtask" });`;

async function watchMainThread(page: Page, csv: string): Promise<void> {
  const watch = async (label: string, work: () => Promise<unknown>): Promise<void> => {
    await page.evaluate("window.longestTask = 50");
    const seconds = await secondsFor(work);
    await page.waitForTimeout(500);
    const longest = await page.evaluate<number>("longestTask");
    report(`  ${label}`, `done in ${duration(seconds)}`, longest, { atMost: 100 }, " ms");
  };
  const run = async (meanwhile?: () => Promise<unknown>): Promise<void> => {
    await page.click("#run");
    await meanwhile?.();
    await page.waitForSelector(".finding");
  };
  console.log("  The longest task on the main thread, at most, with a million points of 30 types");
  await page.addInitScript(WATCH_TASKS);
  await page.evaluate(WATCH_TASKS);
  await watch("loading", () => page.setInputFiles("#file", csv).then(() => page.waitForSelector("#run:enabled")));
  await watch("panning, zooming and hovering", async () => {
    const { picturesPerSecond, longestWait } = await exerciseMap(page);
    report(
      "  fresh pictures of the map",
      `at most ${Math.round(longestWait)} ms apart`,
      picturesPerSecond,
      undefined,
      "/s",
    );
  });
  await watch("diagnosing, and panning meanwhile", () => run(() => exerciseMap(page, 3)));
  await watch("testing two types", async () => {
    await page.selectOption("#test-name", "summary");
    await page.selectOption("#test [name=mark]", "type");
    for (const [name, type] of Object.entries({ from: "cluster 1", to: "cluster 2" }))
      await page.selectOption(`#test [name=${name}]`, type);
    await run();
  });
  await watch("reloading with that result", () => page.reload().then(() => page.waitForSelector(".finding")));
}

export async function run(): Promise<void> {
  if (!findChromium()) return console.log("  Chromium is not on PATH, so this suite is left out.");
  const [browser, server] = await Promise.all([launchChromium(), serveFolder(inBench("../build"))]);
  try {
    await compareLibraries(browser, server.url);
    const page = await browser.newPage();
    page.setDefaultTimeout(300_000);
    await page.goto(`${server.url}web/index.html`);
    await page.waitForSelector("#data:enabled");
    await withFolder(async (folder) => {
      await watchMainThread(page, writeCells(join(folder, "cells.csv")));
      await compareStudies(page, folder);
      await compareStudies(page, folder, inBench("../src/web/plugin/example.js"));
    });
  } finally {
    await browser.close();
    server.close();
  }
}
