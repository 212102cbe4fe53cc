import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { choose, click, fill, inBothBrowsers, textOf, upload } from "./support/both-browsers.js";
import { ppstat, scratchFolder } from "./support/command.js";
import { inProject } from "./support/data.js";

const file = scratchFolder();

async function linkOf(page, view) {
  await click(page, `#${view}-copy-link`);
  await textOf(page, `#${view}-link-note`);
  return page.$eval(`#${view}-link`, ({ value }) => value);
}

inBothBrowsers("links", (visit) => {
  test("a link holds an analysis's settings and none of its data", async () => {
    const points = ppstat("simulate binomial --n 80 --window 0,0,9,9 --seed 1").stdout.trim().split("\n");
    const text = points.map((line, k) => `${line},${k === 0 ? "kind" : ["a&b", "c"][k % 2]}`).join("\n");
    const visitor = visit();
    const page = await visitor.open();
    await fill(page, "#pasted", text);
    await page.$eval("#use-pasted", (button) => button.click());
    await page.waitForSelector("#test:enabled");
    await page.select("#window-kind", "rectangle");
    await fill(page, "#window-limits", "0, 0, 9, 9");
    await textOf(page, "#preview-text", /\[0, 9\]/);
    await page.select("#test-name", "summary");
    await page.select("#test [name=mark]", "kind");
    await choose(page, "#test [name=from]", "a&b");
    await page.select("#test [name=model]", "labels");
    await fill(page, "#test [name=seed]", "5");
    const link = await linkOf(page, "analyse");
    expect(new URL(link).hash).toBe(
      "#analyse?v=1&window-kind=rectangle&window-limits=0%2C+0%2C+9%2C+9&test-name=summary&mark=kind&from=a%26b&options.nullModel.model=labels&options.seed=5",
    );
    await click(page, "#run");
    const command = await textOf(page, "#result pre");

    const other = await visitor.open(`${link}&options.sead=6`);
    await textOf(other, "#notices", /holds settings and no data/);
    await other.reload();
    await other.waitForSelector("#data:enabled");
    await upload(other, "#file", file("pasted.csv", text));
    await textOf(other, "#notices", /left out: "options.sead: 6"\./);
    await click(other, "#run");
    expect(await textOf(other, "#result pre")).toBe(command);
    expect(await other.evaluate("location.hash")).toBe("#analyse");
  });

  test("a link brings an example or a study, and runs neither", async () => {
    const visitor = visit();
    const page = await visitor.open();
    await page.select("#example", "groups");
    await page.waitForSelector("#run:enabled");
    expect(await textOf(page, "#preview")).not.toMatch(/piled/);
    await fill(page, "#test [name=simulations]", "99");
    const ofExample = await linkOf(page, "analyse");
    await click(page, "nav [href='#study']");
    await click(page, "#add-model");
    await page.select("[data-part='models.1'] [name=model]", "binomial");
    await fill(page, "[data-part='models.1'] [name=n]", "20, 40");
    await click(page, "#study-tests .card > button");
    for (const [name, value] of Object.entries({ seed: "2", replicates: "20" }))
      await fill(page, `#study-settings [name=${name}]`, value);
    const ofStudy = await linkOf(page, "study");
    await click(page, "#study-run");
    const csv = String(await visitor.download(page, "[download='rates.csv']"));
    expect(csv.trim().split("\n")).toHaveLength(1 + 7);

    const other = await visitor.open(ofStudy);
    expect(await textOf(other, "#study-result")).toMatch(/^How often/);
    await click(other, "#study-run");
    expect(String(await visitor.download(other, "[download='rates.csv']"))).toBe(csv);
    await other.evaluate((hash) => (location.hash = hash), new URL(ofExample).hash);
    await other.waitForSelector("#run:enabled");
    expect(await other.$eval("#result", ({ innerText }) => innerText)).toBe("");
    await click(other, "#run");
    expect(await textOf(other, "#result pre")).toMatch(
      /groups cells.csv --window 0,0,500,500 --group group --sample image --subject mouse --mark type .*--simulations 99/,
    );
    await other.select("#test-name", "hopkins");
    await textOf(other, "#preview", /piled into one pattern/);
  });
});

inBothBrowsers("offline", (visit) => {
  test("after one visit the page needs no server, for a PDF, a plug-in or the manual", async () => {
    const visitor = visit();
    const first = await visitor.open("#kept");
    await textOf(first, "#offline-status", /work offline\.$/);
    visitor.server.close();
    const savePdf = async (page) => {
      await click(page, "nav [href='#analyse']");
      await page.select("#example", "types");
      await click(page, "#run");
      expect((await visitor.download(page, "#result figure button:last-of-type")).toString("latin1")).toMatch(/^%PDF/);
    };
    await savePdf(first);
    await visitor.browser.close();
    visitor.browser = undefined;

    const page = await visitor.open();
    await savePdf(page);
    await click(page, "nav [href='#study']");
    await click(page, "#plugin summary");
    await click(page, "#plugin-use");
    await textOf(page, "#plugin-state", /In use/);
    await page.goto(`${visitor.server.url}help/plugins.html`);
    expect(await textOf(page, "h1")).toMatch(/of my own/);
  });

  test("from a file the page says how to serve it", async () => {
    const visitor = visit();
    const page = await visitor.open();
    await page.goto(pathToFileURL(inProject("build/web/index.html")).href);
    const text = await textOf(page, "body", /must be served/);
    expect([text.includes("npx ppstat web"), text.includes("1. Points")]).toEqual([true, false]);
  });
});
