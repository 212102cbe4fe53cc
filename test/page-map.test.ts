import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { partedColours, typeColours } from "../src/report/plots/type-colours.js";
import { click, fill, inBothBrowsers, textOf, upload } from "./support/both-browsers.js";
import { scratchFolder } from "./support/command.js";
import { inProject } from "./support/data.js";
import { colourAt, expectCard, legendOf, pixelOf, settled } from "./support/map.js";

const file = scratchFolder();
const PAPER = "#ffffff";
const TYPES = ["oak", "ash", "elm"];
const COLOURS = Object.fromEntries(typeColours(TYPES, partedColours(TYPES)));

/** Only the second plot has an elm. */
const WOOD = `x,y,species,dbh,note,plot
0,0,oak,10.5,,A
100,0,ash,20,,A
45,55,oak,90,<img src=x>,A
60,40,ash,NA,,A
0,100,oak,30,,A
100,100,ash,40,,A
1,1,oak,11,,B
99,1,oak,12,,B
30,70,elm,13,,B
1,99,oak,14,,B
99,99,oak,15,,B
`;

async function openWith(visit, content) {
  const page = await visit().open();
  await upload(page, "#file", file("points.csv", content));
  await page.waitForSelector("#test:enabled");
  await settled(page);
  return page;
}

async function drag(page, [x, y], [across, down]) {
  await page.mouse.move(x, y);
  await page.mouse.down();
  await page.mouse.move(x + across, y + down, { steps: 3 });
  await page.mouse.up();
}

async function press(page, ...keys) {
  for (const key of keys) await page.keyboard.press(key);
}

async function seriousFaults(page) {
  await page.evaluate(readFileSync(inProject("node_modules/axe-core/axe.min.js"), "utf8"));
  const { violations } = await page.evaluate("axe.run('#map')");
  return violations.filter(({ impact }) => ["serious", "critical"].includes(impact)).map(({ id }) => id);
}

const corners = (page) => page.$eval("#window-corners", ({ value }) => value.split("\n").filter(Boolean));
const near = (values, digits) => values.map((value) => expect.closeTo(value, digits));

inBothBrowsers("the map", (visit) => {
  test("follows the pointer, and shows types, numbers, samples and a raster where they lie", async () => {
    const page = await openWith(visit, WOOD);
    expect(await legendOf(page)).toEqual(["ash 3", "elm 0", "oak 3"]);
    expect(await colourAt(page, [30, 70])).toBe(PAPER);

    const start = (await pixelOf(page, [45, 55])).map(Math.round);
    const gap = async () => (await pixelOf(page, [60, 40]))[0] - (await pixelOf(page, [45, 55]))[0];
    const before = await gap();
    await page.mouse.move(...start);
    await page.mouse.wheel({ deltaY: -400 });
    await expect.poll(gap).toBeGreaterThan(1.3 * before);
    await drag(page, start, [-50, 30]);
    expect(await pixelOf(page, [45, 55])).toEqual(near([start[0] - 50, start[1] + 30], -0.7));
    expect([await colourAt(page, [45, 55]), await colourAt(page, [60, 40])]).toEqual([COLOURS.oak, COLOURS.ash]);
    await page.mouse.move(...(await pixelOf(page, [45, 55])));
    await expectCard(page, /^Line 4 x 45 y 55 species oak dbh 90 note <img src=x> plot A$/);
    expect(await seriousFaults(page)).toEqual([]);

    await fill(page, "[aria-label='Colour of ash']", "#123456");
    await click(page, ".map-legend li:last-child [type=checkbox]");
    expect([await colourAt(page, [45, 55]), await colourAt(page, [60, 40])]).toEqual([PAPER, "#123456"]);

    await click(page, "[aria-label='Next sample']");
    expect([await colourAt(page, [30, 70]), await colourAt(page, [60, 40])]).toEqual([COLOURS.elm, PAPER]);
    expect(await legendOf(page)).toEqual(["ash 0", "elm 1", "oak 4"]);

    await fill(page, "[name=map-sample]", "0");
    await fill(page, "[name=map-colour]", "dbh");
    expect([await colourAt(page, [45, 55]), await colourAt(page, [60, 40])]).toEqual(["#440154", "#9aa5b1"]);
    expect(await textOf(page, ".map-bar")).toMatch(/^10.5\s+90$/);
    expect(await legendOf(page)).toEqual(["missing 1"]);

    // A grid's first line is its top, so the values fall to the right and downwards.
    const grid = "ncols 2\nnrows 2\nxllcorner 0\nyllcorner 0\ncellsize 50\n9.5 7\n4 1\n";
    await upload(page, "[name=map-file]", file("height.asc", grid));
    expect(await textOf(page, ".map-key")).toMatch(/^height\s+1\s+9.5$/);
    const blues = [];
    for (const place of [
      [20, 80],
      [80, 80],
      [20, 20],
      [80, 20],
    ])
      blues.push(parseInt((await colourAt(page, place)).slice(5), 16));
    expect(blues).toEqual([...new Set(blues)].sort((a, b) => a - b));
    await page.mouse.move(...(await pixelOf(page, [80, 80])));
    await expectCard(page, /^height 7$/);

    await fill(page, "#test-name", "association");
    await fill(page, "#test [name=mark]", "plot");
    await expect.poll(() => legendOf(page), { timeout: 20_000 }).toEqual(["A 6", "B 0"]);
  });

  test("is used by keys alone, and takes corners at any zoom, but none from a drag", async () => {
    const page = await openWith(visit, WOOD);
    const home = await pixelOf(page, [45, 55]);
    await page.focus(".map-plot");
    await press(page, "ArrowRight");
    expect(await pixelOf(page, [45, 55])).toEqual(near([home[0] - 40, home[1]], 0));
    await press(page, "0", "Enter");
    await expectCard(page, /^Line 4 /);
    await page.keyboard.down("Shift");
    await press(page, "ArrowDown");
    await page.keyboard.up("Shift");
    await expectCard(page, /^Line 5 /);
    await press(page, "+", "+", "n", "n");
    await expectCard(page, /^Line 7 /);
    await press(page, "p");
    expect(await textOf(page, ".map-speech", /Line 6/)).toMatch(/^Line 6: x 0, y 100, species oak/);
    await press(page, "PageDown");
    await textOf(page, ".map-stepper small", /2 of 2/);

    await fill(page, "#window-kind", "drawn");
    await textOf(page, "#preview-text", /three corners/);
    await page.focus(".map-plot");
    await press(page, "+", "Enter");
    expect(await corners(page)).toEqual(["50, 50"]);
    await drag(page, await pixelOf(page, [55, 55]), [20, 20]);
    const view = await pixelOf(page, [50, 50]);
    await page.mouse.click(...(await pixelOf(page, [70, 45])));
    await page.mouse.click(...(await pixelOf(page, [30, 75])));
    expect((await corners(page)).map((line) => line.split(",").map(Number))).toEqual([
      [50, 50],
      near([70, 45], 0),
      near([30, 75], 0),
    ]);
    expect(await colourAt(page, [30, 75])).toBe("#d55e00");
    expect(await pixelOf(page, [50, 50])).toEqual(view);
  });

  test("draws very many points sharply at a phone's width, and a tap reads one", async () => {
    const rows = Array.from(
      { length: 10_000 },
      (_, k) => `${k % 100},${Math.floor(k / 100)},${k % 100 < 50 ? "oak" : "ash"}`,
    );
    const page = await openWith(visit, `x,y,species\n${rows.join("\n")}\n130,50,elm\n140,0,elm`);
    await page.setViewport({ width: 390, height: 800, deviceScaleFactor: 2 });
    const density = () => page.$eval(".map-plot canvas", (canvas) => canvas.width / canvas.parentNode.clientWidth);
    await expect.poll(density, { timeout: 20_000 }).toBeCloseTo(2, 2);
    expect(await page.evaluate("document.documentElement.scrollWidth")).toBeLessThanOrEqual(390);
    await page.$eval(".map-plot", (plot) => plot.scrollIntoView({ block: "center" }));
    const colours = [];
    for (const x of [20, 80, 130]) colours.push(await colourAt(page, [x, 50]));
    expect(colours).toEqual([COLOURS.oak, COLOURS.ash, COLOURS.elm]);
    await page.touchscreen.tap(...(await pixelOf(page, [127, 50])).map(Math.round));
    await expectCard(page, /^Line 10,002 x 130 y 50 species elm$/);
    expect(await seriousFaults(page)).toEqual([]);
  });
});
