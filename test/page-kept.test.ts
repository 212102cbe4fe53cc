import { readFileSync, rmSync } from "node:fs";
import { expect, test } from "vitest";
import { choose, click, fill, inBothBrowsers, textOf, upload } from "./support/both-browsers.js";
import { ppstat, scratchFolder } from "./support/command.js";
import { inProject } from "./support/data.js";

const file = scratchFolder();
const numberIn = (text) => Number(/\d[\d,]*/.exec(text)[0].replaceAll(",", ""));
const valueOf = (page, selector) => page.$eval(selector, ({ value }) => value);
const isShown = (page, selector) => page.$eval(selector, (node) => node.checkVisibility());

async function reloaded(page) {
  await page.reload();
  await page.waitForSelector("#data:enabled");
}

/** Makes a request of the browser's store. */
const askStore = (page, request) =>
  page.evaluate(`new Promise((resolve) => {
    indexedDB.open("ppstat").onsuccess = ({ target }) => {
      target.result.transaction("kept").objectStore("kept").${request}.onsuccess = (event) => resolve(event.target.result);
    };
  })`);
const storedKeys = (page) => askStore(page, "getAllKeys()");
const storedWork = (page) => askStore(page, `getAll(IDBKeyRange.lowerBound(["work"]))`);
const countStored = async (page, kind) => (await storedKeys(page)).filter(([each]) => each === kind).length;
const untilStored = (page, kind, least) =>
  expect.poll(() => countStored(page, kind), { timeout: 60_000 }).toBeGreaterThanOrEqual(least);

inBothBrowsers("kept work", (visit) => {
  test("a study that is killed is resumed to the command's rows, on the page and by the command", async () => {
    const visitor = visit();
    let page = await visitor.open("#study");
    await fill(page, "#study-settings [name=replicates]", "1200");
    await click(page, "#study-run");
    await untilStored(page, "journal", 12);
    await visitor.kill();

    page = await visitor.open();
    await textOf(page, "#notices", /kept the study “uniformity, clark-evans on 5 models, seed \d+”, \d+% done/);
    await click(page, "#notice-latest button");
    const before = numberIn(await textOf(page, "#study-status", /of 6,000 replicates are done/));
    expect([before > 0, before < 6000]).toEqual([true, true]);
    expect(await valueOf(page, "#study-settings [name=replicates]")).toBe("1200");
    const partial = String(await visitor.download(page, "#study-journal"));

    await click(page, "#study-resume");
    const csv = String(await visitor.download(page, "[download='rates.csv']"));
    const study = file("study.yaml", await visitor.download(page, "[download='study.yaml']"));
    expect(ppstat(["study", study, "--csv"]).stdout).toBe(csv);
    const whole = String(await visitor.download(page, "#study-journal"));
    const counts = whole
      .trim()
      .split("\n")
      .slice(1)
      .map((line) => JSON.parse(line).count);
    expect([whole.startsWith(partial), counts.reduce((a, b) => a + b)]).toEqual([true, 6000]);

    const resumed = ppstat(["study", study, "--csv", "--journal", file("partial.jsonl", partial)]);
    expect([resumed.stdout, numberIn(resumed.stderr)]).toEqual([csv, before]);

    await fill(page, "#study-settings [name=replicates]", "7");
    await expect.poll(async () => (await storedWork(page))[0].edited).toContain("replicates=7");
    await reloaded(page);
    expect(String(await visitor.download(page, "[download='rates.csv']"))).toBe(csv);
    expect(await valueOf(page, "#study-settings [name=replicates]")).toBe("7");
  });

  test("the command's journals are resumed, even if cut off or from the first release", async () => {
    const visitor = visit();
    const page = await visitor.open("#study");
    const study = file(
      `${visitor.name}.yaml`,
      "version: 2\nseed: 3\nreplicates: 300\nsimulations: 39\nmodels: [{ model: binomial, n: [30, 60] }]\ntests: [{ test: hopkins }]",
    );
    const { stdout } = ppstat(["study", study, "--csv", "--journal", file(`${visitor.name}.jsonl`)]);
    const lines = readFileSync(file(`${visitor.name}.jsonl`), "utf8").split("\n");
    await upload(page, "#study-file", file("cut.jsonl", `${lines.slice(0, 3).join("\n")}\n${lines[3].slice(0, 20)}`));
    const done = JSON.parse(lines[1]).count + JSON.parse(lines[2]).count;
    await textOf(page, "#study-status", new RegExp(`^${done} of 600 replicates`));
    await click(page, "#study-resume");
    expect(String(await visitor.download(page, "[download='rates.csv']"))).toBe(stdout);
    expect(await textOf(page, "#study-notes")).toMatch(/1 cut-off or damaged line/);
    expect(ppstat(["merge", file("back.jsonl", await visitor.download(page, "#study-journal")), "--csv"]).stdout).toBe(
      stdout,
    );

    const old = inProject("test/released/v1/journal.jsonl");
    await upload(page, "#study-file", file("old.jsonl", `${readFileSync(old, "utf8").split("\n", 2).join("\n")}\n`));
    await page.waitForSelector("#study-resume:not([hidden])");
    await click(page, "#study-resume");
    const csv = ppstat(["merge", old, "--csv"]).stdout;
    expect(String(await visitor.download(page, "[download='rates.csv']"))).toBe(csv);
    expect(ppstat(["merge", file("both.jsonl", await visitor.download(page, "#study-journal")), "--csv"]).stdout).toBe(
      csv,
    );
  });

  test("an analysis outlasts a crash and the loss of its files, and its result outlasts a reload", async () => {
    const visitor = visit();
    let page = await visitor.open();
    const copies = ["lansing.csv", "cells.window.geojson"].map((name) =>
      file(name, readFileSync(inProject(`examples/data/${name}`))),
    );
    await upload(page, "#file", copies[0]);
    await page.waitForSelector("#test:enabled");
    await page.select("#window-kind", "file");
    await upload(page, "#window-file", copies[1]);
    await textOf(page, "#preview-text", /\[0, 1\] × \[0, 1\]/);
    await page.select("#test-name", "summary");
    await page.select("#test [name=mark]", "species");
    const types = await choose(page, "#test [name=from]", "maple");
    expect(types.slice(0, 2)).toEqual(["(none)", "blackoak (135)"]);
    await fill(page, "#test [name=simulations]", "29999");
    await fill(page, "#test [name=steps]", "16");
    await click(page, "#run");
    await untilStored(page, "rows", 4);
    await visitor.kill();
    for (const copy of copies) rmSync(copy);

    page = await visitor.open("#kept");
    await click(page, "#kept-list [aria-label^='Open: lansing.csv']");
    expect(numberIn(await textOf(page, "#status", /Stopped at \d+%/))).toBeGreaterThan(0);
    expect(await valueOf(page, "#test [name=from]")).toBe("maple");
    await click(page, "#resume");
    const json = String(await visitor.download(page, "[download='result.json']"));
    const command = (await textOf(page, "#result pre"))
      .replace("ppstat ", "")
      .replace(/lansing|cells/g, "examples/data/$&");
    expect(JSON.parse(ppstat(`${command} --json`).stdout)).toEqual({ ...JSON.parse(json), sources: expect.anything() });
    expect(await countStored(page, "rows")).toBe(0);

    await reloaded(page);
    expect(String(await visitor.download(page, "[download='result.json']"))).toBe(json);
  });

  test("what is kept can be seen and deleted, is open in one tab at a time, and can be declined", async () => {
    const visitor = visit();
    const page = await visitor.open();
    await page.select("#example", "covariate");
    await click(page, "#run");
    await textOf(page, "#result", /elevation/);
    await click(page, "nav [href='#study']");
    await fill(page, "#study-settings [name=seed]", "77");
    await untilStored(page, "work", 2);
    await reloaded(page);
    expect(await valueOf(page, "#study-settings [name=seed]")).toBe("77");

    const other = await visitor.open("#kept");
    expect(await textOf(other, "#kept-list", /forest/)).toMatch(
      /A study's form[^]*not run[^]*forest.csv: Dependence on a covariate[^]*finished/,
    );
    await click(other, "#kept-list [aria-label^='Open: forest.csv']");
    await textOf(other, "#notices", /open in another tab/);
    await other.close();

    await page.bringToFront();
    await click(page, "nav [href='#kept']");
    await click(page, "#kept-list [aria-label^='Delete: forest.csv']");
    await textOf(page, "#kept-status", /was deleted/);
    expect((await storedKeys(page)).map(([kind]) => kind)).toEqual(["work"]);
    await click(page, "#clear-kept");
    await click(page, "#really-clear");
    await textOf(page, "#kept-list", /Nothing is kept/);

    await click(page, "#keep");
    await click(page, "nav [href='#analyse']");
    await click(page, "#run");
    await textOf(page, "#status", /Done in/);
    expect(await storedKeys(page)).toEqual([]);
    await reloaded(page);
    expect(await isShown(page, "#welcome")).toBe(true);
  });
});
