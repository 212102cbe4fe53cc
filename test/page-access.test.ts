import axe from "axe-core";
import { expect, test } from "vitest";
import { click, fill, inBothBrowsers, textOf } from "./support/both-browsers.js";

async function seriousFaults(page) {
  await page.evaluate(axe.source);
  const { violations } = await page.evaluate("axe.run({ resultTypes: ['violations'], iframes: false })");
  return violations
    .filter(({ impact }) => impact === "serious" || impact === "critical")
    .map(({ id, nodes }) => `${id}: ${nodes.map(({ target }) => target).join("; ")}`);
}

/** Presses Tab until the focus is there. */
async function tabTo(page, selector) {
  for (let presses = 0; presses < 250; presses++) {
    if (await page.evaluate((query) => document.activeElement.matches(query), selector)) return;
    await page.keyboard.press("Tab");
  }
  throw new Error(`Tab never reaches ${selector}.`);
}

async function press(page, selector, key = "Enter") {
  await page.waitForSelector(`${selector}:not(:disabled)`, { visible: true });
  await tabTo(page, selector);
  await page.keyboard.press(key);
}

inBothBrowsers("access", (visit) => {
  test.each([
    ["light", 1280],
    ["dark", 390],
  ])("axe finds nothing serious in any view: %s, %i pixels wide", async (scheme, width) => {
    const visitor = visit(scheme);
    const page = await visitor.open();
    await page.setViewport({ width, height: 800 });
    expect(await page.evaluate(`matchMedia("(prefers-color-scheme: ${scheme})").matches`)).toBe(true);
    const check = async () => {
      await page.$$eval("details", (all) => all.forEach((each) => (each.open = true)));
      expect(await seriousFaults(page)).toEqual([]);
      expect(await page.evaluate("document.documentElement.scrollWidth")).toBeLessThanOrEqual(width);
    };
    await check();
    await page.select("#example", "groups");
    await page.waitForSelector("#run:enabled");
    await fill(page, "#test [name=simulations]", "99");
    await click(page, "#run");
    await page.waitForSelector("#result figure");
    await check();
    await fill(page, "#test [name=simulations]", "many");
    await click(page, "#run");
    await page.waitForSelector(".error");
    await check();

    await click(page, "nav [href='#study']");
    await fill(page, "#study-settings [name=replicates]", "20");
    await click(page, "#plugin summary");
    await page.waitForSelector("#plugin-editor >>> .cm-content");
    await click(page, "#study-run");
    await page.waitForSelector("#study-result pre");
    await check();
    await click(page, "nav [href='#kept']");
    await textOf(page, "#kept-list", /finished/);
    await check();
    for (const name of ["index", "tutorial-forest", "calibration"]) {
      await page.goto(`${visitor.server.url}help/${name}.html`);
      await check();
    }
  });

  test("a plug-in is edited and run, and its study saved and deleted, by keyboard alone", async () => {
    const visitor = visit();
    const page = await visitor.open();
    await press(page, "nav [href='#study']");
    await press(page, "#study-settings [name=replicates]", "5");
    await press(page, "#plugin > summary");
    await page.waitForSelector("#plugin-editor >>> .cm-content");
    await tabTo(page, "#plugin-editor");
    await page.keyboard.type("export const estimators = { typed: () => ({ n: 1 }) };\n");
    await press(page, "#plugin-use");
    await textOf(page, "#plugin-state", /1 estimator, "typed"/);
    await page.keyboard.down("Shift");
    await press(page, "#study-run");
    await page.keyboard.up("Shift");
    expect(await textOf(page, "#study-result", /--plugin/)).toMatch(/close-points/);
    await page.keyboard.down("Shift");
    await tabTo(page, "nav [href='#kept']");
    await page.keyboard.up("Shift");
    await page.keyboard.press("Enter");
    await press(page, "#clear-kept");
    await press(page, "#really-clear");
    await textOf(page, "#kept-list", /Nothing is kept/);
    expect(await page.evaluate("document.activeElement.id")).toBe("kept-title");
  });
});
