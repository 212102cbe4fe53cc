import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { click, fill, inBothBrowsers, textOf, upload } from "./support/both-browsers.js";
import { ppstat, scratchFolder } from "./support/command.js";
import { inProject } from "./support/data.js";

const file = scratchFolder();
const EXAMPLE = inProject("src/web/plugin/example.js");
const editorText = (page) =>
  page.$eval("#plugin-editor", ({ shadowRoot }) => shadowRoot?.querySelector(".cm-content")?.innerText ?? "");
const framesIn = (page) => page.$$eval("iframe", ({ length }) => length);

async function openEditor(visitor, address = "#study") {
  const page = await visitor.open(address);
  await click(page, "#plugin summary");
  await expect.poll(() => editorText(page), { timeout: 30_000 }).toMatch(/export/);
  return page;
}

async function loadCode(page, code) {
  await upload(page, "#plugin-file", file("mine.mjs", code));
  await expect.poll(() => editorText(page)).toContain(code.split("\n")[0]);
}

inBothBrowsers("plug-ins", (visit) => {
  test("the example's statistic and model join a study, whose rows and journal are the command's", async () => {
    const visitor = visit();
    const page = await openEditor(visitor);
    await click(page, "#plugin-use");
    await textOf(page, "#plugin-state", /1 statistic, "close-points"; 1 model, "twins"/);
    await page.select("[data-part='models.0'] [name=model]", "twins");
    await fill(page, "[data-part='models.0'] [name=parameters]", "n=60, share=[0, 0.3]");
    await fill(page, "[data-part='tests.2'] [name=options]", "within=0.015");
    await fill(page, "#study-settings [name=replicates]", "100");
    await click(page, "#study-run");
    const csv = String(await visitor.download(page, "[download='rates.csv']"));
    expect(csv.match(/^.*close-points.*$/gm)).toHaveLength(2);
    expect(String(await visitor.download(page, "#study-code"))).toBe(readFileSync(EXAMPLE, "utf8"));
    const study = [
      "study",
      file("study.yaml", await visitor.download(page, "[download='study.yaml']")),
      "--csv",
      "--plugin",
      EXAMPLE,
    ];
    const journal = file(`${visitor.name}.jsonl`);
    expect(ppstat([...study, "--journal", journal]).stdout).toBe(csv);
    const own = file("own.jsonl", await visitor.download(page, "#study-journal"));
    expect(ppstat([...study, "--journal", own]).stderr).toMatch(/Resuming with 200 of 200/);

    // The command's journal needs the same code, and a click that runs it.
    await page.reload();
    await page.waitForSelector("#data:enabled");
    await upload(
      page,
      "#study-file",
      file("part.jsonl", `${readFileSync(journal, "utf8").split("\n", 3).join("\n")}\n`),
    );
    await click(page, "#study-resume");
    await textOf(page, "#study-errors", /needs the plug-in that has the statistic "close-points"/);
    await click(page, "#plugin summary");
    await loadCode(page, `// Changed.\n${readFileSync(EXAMPLE, "utf8")}`);
    for (const expected of [/another version of the plug-in/, /^$/]) {
      await click(page, "#plugin-use");
      await textOf(page, "#plugin-state", /In use/);
      await click(page, "#study-resume");
      await textOf(page, "#study-errors", expected);
      await click(page, "#plugin-example");
    }
    expect(String(await visitor.download(page, "[download='rates.csv']"))).toBe(csv);
  });

  test("code runs on a click alone, and reaches neither a server nor what is kept", async () => {
    const visitor = visit();
    const page = await openEditor(visitor);
    await fill(page, "#study-settings [name=seed]", "1");
    const address = `${visitor.server.url}asked`;
    const attempts = {
      fetch: `fetch("${address}", { mode: "no-cors" })`,
      import: `import("${address}.js")`,
      script: `importScripts("${address}.js")`,
      request: `{ const request = new XMLHttpRequest(); request.open("GET", "${address}", false); request.send(); }`,
      socket: `new Promise((yes, no) => Object.assign(new WebSocket("${address.replace("http", "ws")}"), { onopen: yes, onerror: no }))`,
      inner: `new Promise((yes, no) => { new Worker(URL.createObjectURL(new Blob(['fetch("${address}", { mode: "no-cors" }).then(() => postMessage(1), () => postMessage(0))']))).onmessage = ({ data }) => (data ? yes : no)(); })`,
      store: `new Promise((yes, no) => Object.assign(indexedDB.open("ppstat"), { onsuccess: yes, onerror: no }))`,
      caches: `caches.keys()`,
      harmless: `1`,
    };
    const tries = Object.entries(attempts).map(
      ([name, attempt]) =>
        `await (async () => ${attempt})().then(() => (statistics["did-${name}"] = () => 0), () => {});`,
    );
    await loadCode(page, `export const statistics = {};\n${tries.join("\n")}`);
    await page.reload();
    await page.waitForSelector("#data:enabled");
    await click(page, "#plugin summary");
    await expect.poll(() => editorText(page)).toContain("did-fetch");
    await fill(page, "#study-settings [name=replicates]", "5");
    await page.evaluate(
      `new MutationObserver(() => (window.hadFrame ||= !!document.querySelector("iframe"))).observe(document.body, { childList: true })`,
    );
    await click(page, "#study-run");
    await textOf(page, "#study-status", /Done in/);
    expect(await page.evaluate("window.hadFrame")).toBeFalsy();

    await click(page, "#plugin-use");
    expect(await textOf(page, "#plugin-state")).toMatch(/with 1 statistic, "did-harmless"\./);
    expect(await page.evaluate("window.hadFrame")).toBe(true);
    expect(visitor.server.requests.filter((path) => path.includes("asked"))).toEqual([]);
    await loadCode(page, "export const statistics = { other: () => 0 };");
    await click(page, "#study-run");
    await textOf(page, "#study-errors", /"did-harmless" is a plug-in's/);
    // Firefox reports each refusal as an error.
    visitor.problems = visitor.problems.filter((problem) => !/^Content-Security-Policy: .*asked/.test(problem));
  });

  test("an endless plug-in is stopped, and a faulty one is explained", async () => {
    const visitor = visit();
    const page = await openEditor(visitor);
    await loadCode(page, "for (;;);");
    await click(page, "#plugin-use");
    await page.waitForSelector("iframe");
    await click(page, "#study-cancel");
    await loadCode(page, "export const statistics = { endless() { for (;;); } };");
    await click(page, "#plugin-use");
    await textOf(page, "#plugin-state", /endless/);
    await click(page, "#study-run");
    await textOf(page, "#study-status", /^0 of/);
    await click(page, "#study-cancel");
    await textOf(page, "#study-status", /^Stopped after 0/);
    await expect.poll(() => framesIn(page), { timeout: 10_000 }).toBe(0);

    for (const [code, expected] of [
      ["export const statistics = { endless: (", /cannot be loaded. SyntaxError/],
      ['import { mean } from "d3-array";', /imports "d3-array". On the page it can import only "ppstat"/],
      ["export const other = 1;", /exports neither statistics nor models/],
    ]) {
      await loadCode(page, code);
      await click(page, "#plugin-use");
      await textOf(page, "#plugin-errors", expected);
    }
    await loadCode(page, 'export const statistics = { endless() { throw new Error("<b>no</b>"); } };');
    await click(page, "#plugin-use");
    await textOf(page, "#plugin-state", /In use/);
    await click(page, "#study-run");
    await textOf(page, "#study-errors", /"endless".*<b>no<\/b>/);
  });

  test("the benchmark ranks a statistic and flags a cheat, as the command does", async () => {
    const visitor = visit();
    const page = await openEditor(visitor);
    await loadCode(
      page,
      `const seen = new Map();
export const statistics = {
  left: ({ x }, { edge }) => x.filter((each) => each < edge).length,
  memory: ({ x }) => seen.get(x[0]) ?? seen.set(x[0], seen.size).get(x[0]),
};`,
    );
    await fill(page, "#benchmark-options [name=options]", "edge=0.3");
    await fill(page, "#benchmark-options [name=replicates]", "10");
    await click(page, "#plugin-rank");
    expect(await textOf(page, "#study-result", /league table/)).toMatch(
      /memory is flagged[^]*left passes|left passes[^]*memory is flagged/,
    );
    const lineOf = (csv) =>
      String(csv)
        .split("\n")
        .find((line) => line.includes(",left,"));
    const command = (await textOf(page, "#study-result pre"))
      .replace("ppstat ", "")
      .replace("plugin.mjs", file("mine.mjs"));
    const line = lineOf(await visitor.download(page, "[download='league.csv']"));
    if (visitor.name === "Chromium") expect(lineOf(ppstat(`${command} --csv`).stdout)).toBe(line);
    await page.reload();
    expect(lineOf(await visitor.download(page, "[download='league.csv']"))).toBe(line);
    expect(await framesIn(page)).toBe(0);
  });
});
