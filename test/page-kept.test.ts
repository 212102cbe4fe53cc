import { readFileSync, rmSync } from "node:fs";
import { availableParallelism } from "node:os";
import { expect, test } from "vitest";
import { choose, click, fill, inBothBrowsers, textOf, upload } from "./support/both-browsers.js";
import { ppstat, scratchFolder } from "./support/command.js";
import { inProject } from "./support/data.js";
import { fillStore } from "./support/kept.js";

const file = scratchFolder();
const numberIn = (text) => Number(/\d[\d,]*/.exec(text)[0].replaceAll(",", ""));
const valueOf = (page, selector) => page.$eval(selector, ({ value }) => value);
const isShown = (page, selector) => page.$eval(selector, (node) => node.checkVisibility());

async function reloaded(page) {
  await page.reload();
  await page.waitForSelector("#data:enabled");
}

/** Makes a request of the browser's store. */
const askStore = (page, request, brief = "(each) => each") =>
  page.evaluate(`new Promise((resolve) => {
    indexedDB.open("ppstat").onsuccess = ({ target }) => {
      target.result.transaction("kept").objectStore("kept").${request}.onsuccess = (event) => resolve(event.target.result.map(${brief}));
    };
  })`);
const storedKeys = (page) => askStore(page, "getAllKeys()");
const storedWork = (page) => askStore(page, `getAll(IDBKeyRange.lowerBound(["work"]))`);
const storedRows = (page) =>
  askStore(page, `getAll(IDBKeyRange.bound(["rows"], ["rows", []]))`, "({ value, ...span }) => span");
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
    await fill(page, "#test [name=simulations]", String(Math.min(1e5, 12_000 * availableParallelism()) - 1));
    await fill(page, "#test [name=steps]", "16");
    await click(page, "#run");
    await expect.poll(async () => (await storedWork(page))[0].shareDone, { timeout: 60_000 }).toBeGreaterThan(0.02);
    await visitor.kill();
    for (const copy of copies) rmSync(copy);

    page = await visitor.open("#kept");
    await click(page, "#kept-list [aria-label^='Open: lansing.csv']");
    expect(numberIn(await textOf(page, "#status", /Stopped at \d+%/))).toBeGreaterThan(0);
    expect(await valueOf(page, "#test [name=from]")).toBe("maple");
    const [{ seed }] = await storedWork(page);
    const rows = await storedRows(page);
    await click(page, "#resume");
    await expect
      .poll(async () => (await storedRows(page)).length, { timeout: 60_000 })
      .toBeGreaterThan(rows.length + 2);
    // Other settings stop it and make other work, and leave this as it is.
    await fill(page, "#unit", "km");
    await textOf(page, "#notices", /was stopped.*resumed from the Kept view/);
    const spans = (await storedRows(page)).toSorted((a, b) => a.first - b.first);
    expect(new Set(spans.map(({ table }) => table)).size).toBe(1);
    expect(spans.filter(({ first }, k) => k > 0 && first < spans[k - 1].first + spans[k - 1].count)).toEqual([]);

    await untilStored(page, "work", 2);
    await click(page, "nav [href='#kept']");
    await click(page, "#kept-list li:last-child [aria-label^='Open']");
    await textOf(page, "#status", /Stopped at/);
    await click(page, "#resume");
    const json = String(await visitor.download(page, "[download='result.json']"));
    const command = (await textOf(page, "#result pre"))
      .replace("ppstat ", "")
      .replace(/lansing|cells/g, "examples/data/$&");
    expect(JSON.parse(ppstat(`${command} --json`).stdout)).toEqual({ ...JSON.parse(json), sources: expect.anything() });
    expect([await countStored(page, "rows"), JSON.parse(json).options.seed]).toEqual([0, seed]);

    await reloaded(page);
    expect(String(await visitor.download(page, "[download='result.json']"))).toBe(json);
  });

  test("new work drops only drafts and the oldest finished analyses", async () => {
    const page = await visit().open();
    const kinds = [
      ...[1, 2, 3, 4, 5, 6].map(() => ["analysis", "done"]),
      ...["unfinished", "draft"].map((state) => ["analysis", state]),
      ...["done", "unfinished", "draft"].map((state) => ["study", state]),
    ];
    const entries = kinds.map(([kind, state], k) => [
      ["work", `old${k}`],
      { version: 1, id: `old${k}`, kind, state, title: "", changed: k, settings: "", bytes: {} },
    ]);
    await fillStore(page, JSON.stringify(entries));
    await page.select("#example", "pines.dat");
    await fill(page, "#study-settings [name=seed]", "1");
    const oldOnes = async () =>
      (await storedWork(page)).flatMap(({ id, changed }) => (id.startsWith("old") ? changed : []));
    await expect.poll(oldOnes, { timeout: 30_000 }).toEqual([1, 2, 3, 4, 5, 6, 8, 9]);
  });

  test("each run keeps its own result, even if it is opened while other points are being read", async () => {
    const page = await visit().open();
    await page.select("#example", "covariate");
    await click(page, "#run");
    const first = await textOf(page, "#result", /elevation/);
    await page.select("#test-name", "hopkins");
    await click(page, "#run");
    await textOf(page, "#result", /Hopkins/);
    await click(page, "nav [href='#kept']");
    await page.waitForSelector("#kept-list [aria-label^='Open: forest.csv: Dep']");
    await page.evaluate(`unit.value = "km";
      unit.dispatchEvent(new Event("change", { bubbles: true }));
      document.querySelector("[aria-label^='Open: forest.csv: Dep']").click();`);
    expect(await textOf(page, "#result", /elevation/)).toBe(first);
    await reloaded(page);
    expect(await textOf(page, "#result")).toBe(first);
    expect((await storedWork(page)).filter(({ bytes }) => bytes.result && bytes.files)).toHaveLength(2);

    // With keeping off, even work that is open takes nothing more.
    const before = await storedWork(page);
    await page.$eval("#keep", (box) => ((box.checked = false), box.dispatchEvent(new Event("change"))));
    await page.select("#test-name", "clark-evans");
    await click(page, "#run");
    await textOf(page, "#result", /Clark/);
    expect(await storedWork(page)).toEqual(before);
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
