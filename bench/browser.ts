import { join } from "node:path";
import type { Browser } from "playwright-core";
import { powerStudy } from "ppstat";
import { findChromium, launchChromium, serveFolder } from "../scripts/browser.js";
import { duration, inBench, median, report } from "./harness.js";
import { withFolder, writeCsv } from "./reading.js";
import { STUDY } from "./studies.js";

const LONGER_STUDY = { ...STUDY, replicates: 3000 };

async function compareStudies(browser: Browser, build: string): Promise<void> {
  const page = await browser.newPage();
  await page.goto(`${build}browser/index.js`);
  const [inNode, inChromium]: number[][] = [[], []];
  for (let round = 0; round < 7; round++) {
    const start = performance.now();
    const { rows } = powerStudy(LONGER_STUDY);
    inNode.push((performance.now() - start) / 1000);
    const [seconds, theirRows] = await page.evaluate<[number, string]>(`import("./index.js").then((ppstat) => {
      const start = performance.now();
      const { rows } = ppstat.powerStudy(${JSON.stringify(LONGER_STUDY)});
      return [(performance.now() - start) / 1000, JSON.stringify(rows)];
    })`);
    if (theirRows !== JSON.stringify(rows)) throw new Error("Chromium and Node give different rates.");
    inChromium.push(seconds);
  }
  const [theirs, ours] = [median(inChromium), median(inNode)];
  report("A study in Chromium against Node", `${duration(theirs)} against ${duration(ours)}`, theirs / ours, {
    atMost: 1.3,
  });
}

/** The browser reports tasks of 50 ms or more. A late timer also shows runs of tasks, and waits for a free core. */
async function watchMainThread(browser: Browser, build: string, csv: string): Promise<void> {
  const page = await browser.newPage();
  page.setDefaultTimeout(300_000);
  await page.goto(`${build}web/index.html`);
  await page.waitForSelector("#data:enabled");
  await page.evaluate(`{
    let last = performance.now();
    window.longestWait = 0;
    window.longestTask = 50;
    new PerformanceObserver((tasks) => {
      longestTask = Math.max(longestTask, ...tasks.getEntries().map((task) => task.duration));
    }).observe({ type: "longtask" });
    setInterval(() => {
      longestWait = Math.max(longestWait, performance.now() - last);
      last = performance.now();
    }, 4);
  }`);
  const start = performance.now();
  await page.setInputFiles("#file", csv);
  await page.click("#run");
  await page.waitForSelector(".finding");
  const seconds = (performance.now() - start) / 1000;
  await page.waitForTimeout(500);
  const [task, wait] = await page.evaluate<number[]>("[longestTask, longestWait]");
  report(
    "Longest main-thread task at 100,000 points, at most",
    `diagnosed in ${duration(seconds)}`,
    task,
    { atMost: 100 },
    " ms",
  );
  report("  Longest delay of a timer", "", wait, undefined, " ms");
}

export async function run(): Promise<void> {
  if (!findChromium()) return console.log("  Chromium is not on PATH, so this suite is left out.");
  const [browser, server] = await Promise.all([launchChromium(), serveFolder(inBench("../build"))]);
  try {
    await compareStudies(browser, server.url);
    await withFolder((folder) => watchMainThread(browser, server.url, writeCsv(join(folder, "points.csv"), 1e5)));
  } finally {
    await browser.close();
    server.close();
  }
}
