import { decode } from "fast-png";
import { expect, test } from "vitest";
import { figure } from "../src/core/words.js";
import { click, fill, inBothBrowsers, textOf } from "./support/both-browsers.js";

async function runOnForest(visitor, name) {
  const page = await visitor.open();
  await page.select("#example", "types");
  await page.waitForSelector("#run:enabled");
  await page.select("#test-name", name);
  await fill(page, "#test [name=simulations]", "199");
  await page.waitForSelector("[aria-label='Colour of oak']");
  await fill(page, "[aria-label='Colour of oak']", "#123456");
  await click(page, "#run");
  return [page, JSON.parse(await visitor.download(page, "[download='result.json']"))];
}

const cardOf = (title) => `#result figure:has(img[alt*="${title}"])`;

inBothBrowsers("figures on the page", (visit) => {
  test("a curve gives its values, and is dark on the screen but light as a PNG", async () => {
    const visitor = visit("dark");
    const [page, { curve }] = await runOnForest(visitor, "summary");
    const card = cardOf("Ripley");
    await page.focus(`${card} .readouts`);
    for (let presses = 0; presses < 30; presses++) await page.keyboard.press("ArrowRight");
    const text = await textOf(page, `${card} .readout`);
    const row = curve.r.findIndex((r) => text.includes(`(m): ${figure(r)}\n`));
    expect(row).toBeGreaterThan(5);
    expect(text).toContain(`Observed: ${figure(curve.observed[row] - curve.r[row])}`);

    const { x, y, width, height } = await (await page.$(`${card} .readout-marker`)).boundingBox();
    await page.keyboard.press("Escape");
    await textOf(page, `${card} .readout`, /^$/);
    await page.mouse.move(x + width / 2, y + height / 2);
    expect(await textOf(page, `${card} .readout`)).toBe(text);

    const cornerOf = (png) => {
      const { data, width: across, channels } = decode(png);
      return [...data.slice(channels * (10 * across + 4)).slice(0, 3)];
    };
    expect(cornerOf(await (await page.$(`${card} img`)).screenshot())).toEqual([0x14, 0x19, 0x1f]);
    expect(cornerOf(await visitor.download(page, `${card} button:nth-of-type(2)`))).toEqual([255, 255, 255]);
  });

  test("a cell of a matrix names its pair, and opens it", async () => {
    const visitor = visit();
    const [page] = await runOnForest(visitor, "colocation");
    const card = "#result figure:nth-of-type(3)";
    await page.focus(`${card} .readouts`);
    for (const key of ["ArrowDown", "ArrowDown"]) await page.keyboard.press(key);
    const types = (await textOf(page, `${card} .readout`, /open this pair/)).match(/alder|holly|oak/g);
    await (await page.$(`${card} .readout-marker`)).click();
    await textOf(page, "#result pre", /--pair/);
    const pair = await page.$eval("#result [name=pair]", ({ value }) => value);
    expect(pair.split(",").sort()).toEqual(types.slice(0, 2).sort());
    const title = await page.$eval(".pair-chooser + figure img", ({ alt }) => alt);
    for (const type of pair.split(",")) expect(title).toContain(type);
    expect(await page.evaluate("document.activeElement.name")).toBe("pair");

    expect(String(await visitor.download(page, "[download='figures.svg']"))).toContain("#123456");
    await click(page, ".type-panels summary");
    await page.waitForSelector(".type-panels img");
    const titles = await page.$$eval(".type-panels img", (all) => all.map(({ alt }) => alt.match(/alder|holly|oak/g)));
    expect(titles.flat().sort()).toEqual(["alder", "holly", "oak"]);
  });
});
