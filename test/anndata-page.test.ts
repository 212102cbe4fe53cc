import { readFileSync, truncateSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { readPattern } from "../src/io.js";
import { describePattern } from "../src/report/results/sections.js";
import { hasBrowser, useBrowser } from "./support/browser.js";
import { scratchFolder } from "./support/command.js";
import { inProject } from "./support/data.js";

const file = scratchFolder();

describe.skipIf(!hasBrowser)("the page", () => {
  const open = useBrowser();

  // HDF5 ignores what follows its end, so a small file can stand for one that is larger than memory.
  test.each([
    ["0.8-csc-lzf.h5ad", undefined],
    ["dense.h5ad", 5 * 2 ** 30],
    ["0.8-csr.zarr.zip", undefined],
    ["sharded.zarr.zip", undefined],
  ])("reads %s, and tests its types", async (name, size) => {
    const content = gunzipSync(readFileSync(inProject(`test/fixtures/anndata/${name}.gz`)));
    const path = file(name, content);
    if (size) truncateSync(path, size);
    const page = await open(inProject("build/web"));
    await page.waitForSelector("#data:enabled");
    await page.setInputFiles("#file", path);
    await page.waitForSelector("#test:enabled");
    const [summary] = describePattern(await readPattern({ name, content }));
    expect(await page.innerText("#preview-text")).toContain(summary);
    expect(await page.locator("#where-column option").allTextContents()).toContain("HLA-DR");
    await page.selectOption("#test-name", "association");
    await page.selectOption("#test [name=mark]", "type");
    await page.click("#run");
    expect(await page.innerText("#result:has(.finding)")).toContain("T cell");
  });
});
