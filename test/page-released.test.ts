import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { click, inBothBrowsers, textOf } from "./support/both-browsers.js";
import { inProject } from "./support/data.js";
import { dumpStore, fillStore } from "./support/kept.js";

const stored = (name) => readFileSync(inProject(`test/released/page-1/${name}`), "utf8");
const links = JSON.parse(stored("links.json"));

inBothBrowsers("what version 1 stored", (visit) => {
  test("its links give the same analysis and study", async () => {
    const visitor = visit();
    const page = await visitor.open(links.analyse.hash);
    await click(page, "#run");
    expect(await textOf(page, "#result pre")).toBe(links.analyse.command);
    const other = await visitor.open(links.study.hash);
    await click(other, "#study-run");
    expect(String(await visitor.download(other, "[download='rates.csv']"))).toBe(links.study.csv);
  });

  test("its result opens whole and can be redrawn, and its study resumes with its own plug-in", async () => {
    const visitor = visit();
    const page = await visitor.open();
    await fillStore(page, stored("kept.json"));
    const [, result] = JSON.parse(stored("kept.json")).find(([[kind]]) => kind === "result");
    await click(page, "nav [href='#kept']");
    await click(page, "#kept-list [aria-label^='Open: forest.csv']");
    const { content } = result.downloads.find(({ name }) => name === "result.json");
    expect(String(await visitor.download(page, "[download='result.json']"))).toBe(content);
    await click(page, ".type-panels summary");
    await page.waitForSelector(".type-panels img");

    await click(page, "nav [href='#kept']");
    await click(page, "#kept-list [aria-label^='Open: uniformity, clark-evans, close-points']");
    await textOf(page, "#study-resume", /run its plug-in/);
    await click(page, "#study-resume");
    expect(String(await visitor.download(page, "[download='rates.csv']"))).toBe(stored("rates.csv"));
    expect(await page.$eval("#notices", ({ innerText }) => innerText)).toBe("");
    const filesIn = (json) => JSON.parse(json).filter(([[kind]]) => kind === "files");
    expect(filesIn(await dumpStore(page))).toEqual(filesIn(stored("kept.json")));
  });
});
