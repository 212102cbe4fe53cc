import { execSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { get } from "node:http";
import { describe, expect, test } from "vitest";
import { diagnose } from "../src/index.js";
import { inPageWords } from "../src/web/page-words.js";
import { hasBrowser, useBrowser } from "./support/browser.js";
import { cohortCsv, cohortOf } from "./support/cohort.js";
import { COMMAND, ppstat, scratchFolder, startPpstat, until } from "./support/command.js";
import { example, inProject } from "./support/data.js";

const file = scratchFolder();

async function downloaded(page, label) {
  const [download] = await Promise.all([
    page.waitForEvent("download"),
    page.getByRole("link", { name: label, exact: true }).click(),
  ]);
  return readFileSync(await download.path(), "utf8");
}

describe.skipIf(!hasBrowser)("the page", () => {
  const openFolder = useBrowser();
  async function open(options?) {
    const page = await openFolder(inProject("build/web"), options);
    await page.waitForSelector("#data:enabled");
    return page;
  }
  const run = async (page) => {
    await page.click("#run");
    return page.innerText("#result:has(.finding)");
  };

  test("diagnoses an uploaded file as Node does, and offers its report", async () => {
    const page = await open();
    await page.setInputFiles("#file", inProject("examples/data/longleaf.csv"));
    await page.selectOption("#window-kind", "file");
    await page.setInputFiles("#window-file", inProject("examples/data/longleaf.window.geojson"));
    await page.waitForSelector("#preview-text:has-text('[0, 200] × [0, 200]')");
    await page.click("#test summary");
    await page.fill("#test [name=seed]", "7");
    expect(await run(page)).toMatch(/completely random\?\s+No[^]*varies along the y axis/);
    const { sources, ...result } = JSON.parse(await downloaded(page, "Download JSON"));
    expect(result).toEqual(diagnose(example("longleaf"), { seed: 7 }));
    expect(await downloaded(page, "Download HTML report")).toMatch(
      /^<!doctype html>[^]*<svg[^]*ppstat diagnose longleaf.csv --window longleaf.window.geojson --seed 7/,
    );
    expect(await downloaded(page, "Download SVG")).toMatch(/^<svg/);
  });

  test("reads a z with its scale and depth, shows it, and tests in space as its command does", async () => {
    const points = ppstat("simulate binomial --n 150 --window 0,0,0,10,10,4 --seed 1").stdout;
    const page = await open();
    await page.setInputFiles("#file", file("stack.csv", points));
    await page.waitForSelector("#preview-warnings:has-text('“z” would use it')");
    await page.selectOption("#column-z", "z");
    await page.selectOption("#window-kind", "rectangle");
    for (const [id, value] of [
      ["#window-limits", "0, 0, 10, 10"],
      ["#z-scale", "2"],
      ["#depth", "0, 4"],
    ]) {
      await page.fill(id, value);
      await page.press(id, "Tab");
    }
    await page.waitForSelector("#preview-text:has-text('the box [0, 10] × [0, 10] × [0, 8]')");
    expect(String(await page.locator("#preview-space img").evaluateAll((all) => all.map(({ alt }) => alt)))).toMatch(
      /in the slab from z[^]*Seen along y/,
    );
    await page.selectOption("#test-name", "clark-evans");
    await run(page);
    const { sources, ...result } = JSON.parse(await downloaded(page, "Download JSON"));
    const [, flags] = /ppstat clark-evans stack.csv (.*)<\/pre>/.exec(await downloaded(page, "Download HTML report"));
    expect(result.dimensions).toBe(3);
    expect(JSON.parse(ppstat(`clark-evans - ${flags} --json`, points).stdout)).toMatchObject(result);
    await page.selectOption("#test-name", "quadrat");
    await page.click("#run");
    expect(await page.innerText("#analyse-form .error")).toMatch(/only for the plane[^]*“z”/);
  });

  test.each([
    ["colocation", "lansing.csv", { mark: "species" }, /Labels there/],
    ["association", "lansing.csv", { mark: "species" }, /less mixed than random labels/],
    ["groups", "pyramidal.csv", { group: "group", sample: "sample" }, /Do the groups differ/],
    ["clark-evans", "pyramidal.csv", { by: "group", alsoBy: "sample" }, /control \/ 12/],
    ["relative-risk", "lansing.csv", { from: "maple" }, /regions as GeoTIFF/],
    ["summary", "lansing.csv", { mark: "species", from: "maple", to: "misc" }, /more mixed than random labels/],
    ["covariate", "japanesepines.csv", { axis: "x" }, /follows? .*covariate/],
    ["hopkins", "japanesepines.csv", {}, /Hopkins and Skellam 1954/],
    ["combined", "japanesepines.csv", { tests: "summary,summary=G; quadrat,grid=3x3" }, /quadrat grid 3 × 3/],
    ["fit", "japanesepines.csv", { axis: "x" }, /log-linear trend/],
    ["intensity", "japanesepines.csv", {}, /intensity as GeoTIFF/],
    ["intensity", "pyramidal.csv", { by: "group" }, /schizoaffective/],
  ])("runs %s, and its command gives the same result", async (name, data, choices, expected) => {
    const page = await open();
    await page.setInputFiles("#file", inProject(`examples/data/${data}`));
    await page.waitForSelector("#test:enabled");
    await page.selectOption("#window-kind", "rectangle");
    await page.fill("#window-limits", "0, 0, 1, 1");
    await page.press("#window-limits", "Tab");
    await page.waitForSelector("#preview-text:has-text('[0, 1] × [0, 1]')");
    await page.selectOption("#test-name", name);
    if ("tests" in choices) await page.click("#test summary");
    for (const [key, value] of Object.entries(choices))
      await page[key === "tests" ? "fill" : "selectOption"](`#test [name=${key}]`, value);
    if (name !== "intensity") await page.locator("#test [name=simulations]").evaluate((input) => (input.value = "39"));
    await page.click("#run");
    expect(await page.innerText("#result:has(pre)")).toMatch(expected);
    const command = (await page.innerText("#result pre")).replace("ppstat ", "").replace(data, `examples/data/${data}`);
    const { sources, ...result } = JSON.parse(await downloaded(page, "Download JSON"));
    expect(JSON.parse(ppstat(`${command.replaceAll("'", "")} --json`).stdout)).toMatchObject(result);
  });

  async function openCohort(samples) {
    const page = await open();
    // The groups are left to a table of subjects.
    await page.setInputFiles("#file", file("cohort.csv", cohortCsv(samples).replace(/,\w+$/gm, "")));
    await page.waitForSelector("#test:enabled");
    await page.selectOption("#window-kind", "rectangle");
    await page.fill("#window-limits", "0, 0, 1, 1");
    await page.press("#window-limits", "Tab");
    await page.waitForSelector("#preview-text:has-text('[0, 1] × [0, 1]')");
    await page.selectOption("#test-name", "groups");
    const rows = samples.map(({ subject, group }, k) => [
      subject,
      group,
      k % 2,
      40 + ((7 * k) % 11),
      k % 3,
      k % 6,
      12 - k,
    ]);
    await page.setInputFiles(
      "#test [name=subjects]",
      file("patients.csv", ["patient,arm,batch,age,site,twin,dose", ...rows].join("\n")),
    );
    await page.selectOption("#test [name=mark]", "type");
    await page.locator("#test [name=simulations]").evaluate((input) => (input.value = "199"));
    await page.click("#design summary");
    return page;
  }
  const runShownCommand = async (page, flags) =>
    execSync(
      `${(await page.innerText("#result pre")).replace("ppstat", `"${process.execPath}" "${COMMAND}"`)} ${flags}`,
      {
        cwd: file(""),
        encoding: "utf8",
        stdio: "pipe",
      },
    );

  test("compares groups over all pairs with a table of subjects, and shows any pair", async () => {
    const page = await openCohort(cohortOf(["treated", "control"], ["a", "b", "c d"]));
    const choices = { group: "arm", subject: "patient", block: "batch", given: "age", "given-classes": "site" };
    for (const [name, value] of Object.entries(choices)) await page.selectOption(`#test [name=${name}]`, value);
    expect(await run(page)).toMatch(/allowing for blocks, "age" and "site"[^]*"a" with "b"/);
    await page.getByAltText("Neighbours: treated against control").waitFor();
    expect(await page.getByAltText(/^a with b: differs/).count()).toBe(4);

    await page.selectOption("#result [name=pair]", "a,c d");
    await page
      .getByAltText(/^a with c d: /)
      .nth(3)
      .waitFor();
    expect(await page.innerText("#result pre")).toMatch(/--given age --given classes:site .*--pair 'a,c d'/);
    expect(await runShownCommand(page, "--csv --subjects-csv own.csv")).toBe(
      await downloaded(page, "Download table of pairs"),
    );
    expect(readFileSync(file("own.csv"), "utf8")).toBe(await downloaded(page, "Download table of subjects"));
    expect(readFileSync(file("figures.svg"), "utf8")).toBe(await downloaded(page, "Download SVG"));
    expect(await downloaded(page, "Download HTML report")).toContain("<title>a with c d: ");

    const card = page.locator(".pair-chooser + figure");
    await card.locator("summary").click();
    await card.locator("[name=width]").fill("640");
    await card.locator("[name=width]").press("Tab");
    expect(await card.locator("img[width='640']").getAttribute("alt")).toMatch(/^a with c d: /);
  });

  test.each([
    ["paired", { group: "arm", sample: "patient", subject: "twin" }, /Each subject has in every group/],
    ["numeric", { group: "dose", subject: "patient" }, /neither rises nor falls/],
  ])("runs a %s design, and its command gives the same table", async (design, choices, expected) => {
    const page = await openCohort(cohortOf(["treated", "control"]));
    for (const [name, value] of Object.entries(choices)) await page.selectOption(`#test [name=${name}]`, value);
    await page.check(`#test [name=${design}]`);
    expect(await run(page)).toMatch(expected);
    expect(await runShownCommand(page, "--csv")).toBe(await downloaded(page, "Download table of pairs"));
  });

  test("defines types from markers, and its command gives the same table", async () => {
    const page = await open();
    const markers = { type: "CD3,PanCK", a: "1,0", b: "0,2", c: "0,0", rare: "0,0" };
    const text = cohortCsv(cohortOf(["treated", "control"])).replace(/\b(type|a|b|c|rare)\b/g, (type) => markers[type]);
    await page.setInputFiles("#file", file("markers.csv", text));
    await page.waitForSelector("#test:enabled");
    await page.click("#markers summary");
    const define = async (lines) => {
      await page.fill("#types", lines);
      await page.press("#types", "Tab");
    };
    await define("T=CD4>0.5");
    expect(await page.innerText("#markers .error")).toContain('"CD4"');
    await define("T cell=CD3>0.5 and not PanCK>1\n\n Tumour=PanCK>1\n");
    await page.waitForSelector("#test:enabled");
    await page.selectOption("#test-name", "colocation");
    expect(await page.inputValue("#test [name=mark]")).toBe("type");
    await page.selectOption("#test-name", "groups");
    await page.selectOption("#test [name=group]", "arm");
    await page.selectOption("#test [name=subject]", "patient");
    await page.locator("#test [name=simulations]").evaluate((input) => (input.value = "199"));
    expect(await run(page)).toContain('"T cell" with "Tumour"');
    expect(await page.innerText("#result pre")).toContain(
      "--type 'T cell=CD3>0.5 and not PanCK>1' --type 'Tumour=PanCK>1'",
    );
    expect(await runShownCommand(page, "--csv")).toBe(await downloaded(page, "Download table of pairs"));

    // A file's own column of that name stays apart from the defined one.
    await page.setInputFiles("#file", file("typed.csv", cohortCsv(cohortOf(["treated"]).slice(0, 1))));
    await page.waitForSelector("#where-column option[value=type]", { state: "attached" });
    await define("First=type=a");
    await page.waitForSelector("#test:enabled [name=mark] option[value='3']", { state: "attached" });
    await page.selectOption("#test-name", "association");
    await page.locator("#test [name=simulations]").evaluate((input) => (input.value = "39"));
    expect(await run(page)).toContain("First");
  });

  test("tests the distance to a file's line, given a table of classes", async () => {
    const page = await open();
    await page.setInputFiles("#file", inProject("examples/data/japanesepines.csv"));
    await page.waitForSelector("#test:enabled");
    await page.selectOption("#test-name", "covariate");
    const files = {
      "road.wkt": "LINESTRING (0 0.2, 1 0.7)",
      "soil.csv": "x,y,z\n0.25,0.25,1\n0.75,0.25,2\n0.25,0.75,5\n0.75,0.75,1",
    };
    for (const [input, name] of [
      ["rasters", "road.wkt"],
      ["given-classes", "soil.csv"],
    ])
      await page.setInputFiles(`#test [name=${input}]`, {
        name,
        mimeType: "text/plain",
        buffer: Buffer.from(files[name]),
      });
    expect(await run(page)).toMatch(/"distance to road", once "soil" is allowed for/);
    expect(await page.innerText("#result pre")).toMatch(/--given classes:soil.csv .*--covariate road.wkt/);
  });

  test("a file that is chosen before the page is ready is read all the same", async () => {
    const page = await openFolder(inProject("build/web"));
    // The engine is held back until the file is in.
    const held = [];
    await page.route(/worker.*\.js$/, (route) => held.push(route));
    await page.reload();
    await page.setInputFiles("#file", inProject("examples/data/redwood.csv"));
    await until(() => held.length > 0);
    expect(await page.locator("#data:disabled").count()).toBe(1);
    await held[0].continue();
    await page.unroute(/worker.*\.js$/);
    await page.waitForSelector("#preview-text:has-text('62 points')");
    expect(await page.isEnabled("#run")).toBe(true);
  });

  test("on a laptop Run and errors are in view, questions follow the file, and a figure can be restyled and saved", async () => {
    const page = await open({ viewport: { width: 1366, height: 768 }, colorScheme: "dark" });
    const isInView = async (selector) => {
      const { y, height } = await page.locator(selector).boundingBox();
      return y >= 0 && y + height <= 768;
    };
    expect(await page.evaluate("getComputedStyle(document.body).backgroundColor")).toBe("rgb(20, 25, 31)");
    await page.selectOption("#example", "redwood.dat");
    await page.waitForSelector("#test:enabled");
    expect(await isInView("#run")).toBe(true);
    expect(
      await page.locator("#test-name optgroup:disabled option").evaluateAll((all) => all.map(({ value }) => value)),
    ).toEqual(["colocation", "association", "relative-risk", "groups"]);

    await page.selectOption("#window-kind", "rectangle");
    await page.fill("#window-limits", "0, -0.5, 1, 0");
    await page.press("#window-limits", "Tab");
    expect(await page.innerText(".error")).toMatch(/with “Leave out points outside the window”\.$/);
    expect([await isInView(".error"), await isInView("#run")]).toEqual([true, true]);
    await page.check("#drop-outside");
    await page.fill("#unit", "km");
    await page.press("#unit", "Tab");
    await page.waitForSelector("#preview-text:has-text('km')");
    await page.selectOption("#test-name", "summary");
    expect(await run(page)).toMatch(/\d km[^]*For a methods section[^]*Ripley, B\. D\./);
    expect((await page.request.get(await page.locator("#test-help").evaluate(({ href }) => href))).ok()).toBe(true);

    const card = page.locator(".figures figure").nth(1);
    await card.locator("summary").click();
    await card.locator("[name=width]").fill("640");
    await card.locator("[name=no-title]").check();
    await card.locator("img[width='640']").waitFor();
    const saved = async (name) => {
      const [download] = await Promise.all([page.waitForEvent("download"), card.getByRole("button", { name }).click()]);
      return readFileSync(await download.path());
    };
    expect((await saved("PNG")).readUInt32BE(16)).toBe(640);
    expect((await saved("PDF")).toString("latin1")).toMatch(/^%PDF[^]*MediaBox \[0 0 480 /);
    expect((await saved("SVG")).toString()).not.toMatch(/<text[^>]*>Ripley/);
  });

  test("Run is heeded straight after typing, and the chosen types outlast a change of columns", async () => {
    const rows = ppstat("simulate binomial --n 90 --window 0,0,0,9,9,9 --seed 1").stdout.trim().split("\n");
    const page = await open();
    await page.setInputFiles(
      "#file",
      file("kinds.csv", rows.map((row, k) => `${row},${k ? "ab"[k % 2] : "kind"}`).join("\n")),
    );
    await page.selectOption("#test-name", "summary");
    for (const [name, value] of Object.entries({ mark: "kind", from: "b" }))
      await page.selectOption(`#test [name=${name}]`, value);
    await page.selectOption("#column-z", "z");
    await page.waitForSelector("#preview-text:has-text('box')");
    await page.fill("#unit", "km");
    await run(page);
    expect(await page.innerText("#result pre")).toMatch(/--z z --unit km --mark kind --from b/);
  });

  test("tests against a null model, and its command gives the same result", async () => {
    const page = await open();
    await page.selectOption("#example", "redwood.dat");
    await page.waitForSelector("#test:enabled");
    await page.selectOption("#test-name", "summary");
    await page.click("#test summary");
    await page.selectOption("#test [name=model]", "thomas");
    await page.fill("#test [name=sigma]", "0.047");
    await page.click("#run");
    await page.waitForSelector("#test [name=parentIntensity][aria-invalid]");
    await page.fill("#test [name=parentIntensity]", "24");
    expect(await run(page)).toMatch(/come from the thomas model, with parentIntensity 24[^]*Not rejected/);
    const command = (await page.innerText("#result pre")).replace("ppstat", `"${process.execPath}" "${COMMAND}"`);
    const printed = execSync(`${command} --json`, { cwd: inProject("src/web/examples") });
    expect(JSON.parse(printed).curve).toEqual(JSON.parse(await downloaded(page, "Download JSON")).curve);
  });

  test("a drawn window is used, and the command gives the same result", async () => {
    const page = await open();
    await page.selectOption("#example", "pines.dat");
    await page.selectOption("#window-kind", "drawn");
    await page.waitForSelector("#preview-text:has-text('three corners')");
    for (const [x, y] of [
      [200, 60],
      [520, 80],
      [380, 430],
    ])
      await page.click("#map", { position: { x, y } });
    await page.waitForSelector("#preview-text:has-text('in a polygon')");
    await page.selectOption("#test-name", "clark-evans");
    await run(page);
    const shown = JSON.parse(await downloaded(page, "Download JSON"));
    expect(shown.n).toBeLessThan(50);
    const command = (await page.innerText("#result pre")).replace("ppstat", `"${process.execPath}" "${COMMAND}"`);
    expect(JSON.parse(execSync(`${command} --json`, { cwd: inProject("src/web/examples"), stdio: "pipe" }))).toEqual(
      shown,
    );
  });

  test("markup in a column's name stays text, and errors stand beside their fields", async () => {
    const page = await open();
    const name = "<img src=x onerror=alert(1)>";
    await page.setInputFiles("#file", file("odd.csv", `${name},b,c\n1,5,2\n7,3,4\n4,9,6\n2,2,1\n`));
    expect(await page.innerText("#columns .error")).toContain(name);
    await page.selectOption("#column-x", name);
    await page.selectOption("#column-y", "b");
    await page.waitForSelector("#preview-text:has-text('onerror')");
    await page.selectOption("#test-name", "uniformity");
    await page.click("#test summary");
    await page.fill("#test [name=simulations]", "<b>many");
    await page.click("#run");
    expect(await page.innerText("label:has([name=simulations][aria-invalid]) + .error")).toMatch(
      /whole number.*<b>many/,
    );
    await page.fill("#test [name=simulations]", "");
    await run(page);
    expect(await page.locator("img[src=x], main b").count()).toBe(0);
    expect(await downloaded(page, "Download HTML report")).not.toContain("<img");
  });

  test("works from the keyboard at phone width, and a test can be cancelled", async () => {
    const page = await open({ viewport: { width: 360, height: 700 } });
    const tabTo = async (selector) => {
      for (let presses = 0; presses < 60 && (await page.locator(`${selector}:focus`).count()) === 0; presses++)
        await page.keyboard.press("Tab");
    };
    await tabTo("#example");
    await page.keyboard.press("ArrowDown");
    await page.waitForSelector("#test:enabled");
    const topOf = async (selector) => (await page.locator(selector).boundingBox()).y;
    expect(await topOf("#map")).toBeLessThan(await topOf("#columns"));
    await tabTo("#test summary");
    await page.keyboard.press("Enter");
    await tabTo("#test [name=simulations]");
    await page.keyboard.type("100000");
    await tabTo("#run");
    await page.keyboard.press("Enter");
    await page.waitForSelector("#status:has-text('% done')");
    await page.keyboard.press("Enter");
    expect(await page.innerText("#status")).toBe("Cancelled.");
    await page.fill("#test [name=simulations]", "");
    expect(await run(page)).toMatch(/clustered/);
    expect(await page.evaluate("document.documentElement.scrollWidth")).toBe(360);
  });

  test("a study can be cancelled and resumed, and its file gives the same numbers on the command line", async () => {
    const page = await open();
    await page.click("nav a[href='#study']");
    await page.fill("#study-settings [name=replicates]", "600");
    await page.click("#study-run");
    await page.waitForSelector("#study-result img");
    await page.click("#study-cancel");
    expect(await page.innerText("#study-status")).toMatch(/^Stopped after [\d,]+ of 3,000/);
    await page.click("#study-resume");
    const csv = await downloaded(page, "Download CSV");
    const study = await downloaded(page, "Download study file");
    expect(await page.innerText("#study-result")).toContain(`seed ${/seed: (\d+)/.exec(study)[1]}`);
    expect(ppstat(["study", file("study.yaml", study), "--csv"]).stdout).toBe(csv);

    await page.setInputFiles("#study-file", file("typo.yaml", study.replace("sigma", "sigam")));
    await page.waitForSelector("#study-text");
    await page.click("#study-run");
    expect(await page.innerText("#study-errors .error")).toMatch(/line \d+.*Did you mean "sigma"/);
  });

  test("a study solves for a sample size, as the command does", async () => {
    const page = await open();
    await page.click("nav a[href='#study']");
    await page.fill("#study-settings [name=replicates]", "200");
    await page.fill("#study-settings [name=simulations]", "39");
    await page.click("text=Solve for a sample size or an effect");
    await page.fill("#study-settings [name=for]", "meanCount");
    await page.fill("#study-settings [name=between]", "10,150");
    await page.click("#study-run");
    const csv = await downloaded(page, "Download CSV");
    const study = await downloaded(page, "Download study file");
    expect(await page.innerText("#study-result")).toMatch(/80% power needs meanCount = \d/);
    expect(ppstat(["study", file("search.yaml", study), "--csv"]).stdout).toBe(csv);
  });
});

test("ppstat web serves the page's own files on loopback, and nothing else", async () => {
  const server = startPpstat("web", "--port", "0");
  const port = await until(() => /http:\/\/127\.0\.0\.1:(\d+)\//.exec(server.output.stdout)?.[1]);
  const statusOf = (path, more = {}) =>
    new Promise((resolve) =>
      get({ host: "127.0.0.1", port, path, ...more }, (response) => resolve(response.resume().statusCode)),
    );
  expect(
    await Promise.all(["/", "/?a", "/../index.js", "/%2e%2e/index.js", "/assets"].map((path) => statusOf(path))),
  ).toEqual([200, 200, 404, 404, 404]);
  expect([
    await statusOf("/", { method: "POST" }),
    await statusOf("/", { headers: { host: "other.example" } }),
  ]).toEqual([405, 403]);
  expect(ppstat(["web", "--port", port])).toMatchObject({ status: 2, stderr: expect.stringMatching(/EADDRINUSE/) });
});

test.each([
  ['use duplicates: "drop" (--duplicates drop).', "use “Duplicates: drop” (under “Select rows, and other settings”)."],
  ["raising timeLimit (--time-limit) to 9.", "raising “Time limit” (under “Options”) to 9."],
  ['Choose among "--x" and "b" with --x and --y.', 'Choose among "--x" and "b" with “x” and “y”.'],
  ["load its plug-in (--plugin).", "load its plug-in (“Your own statistic or model”, in the Study view)."],
])("the page names its own controls in: %s", (message, expected) => {
  expect(inPageWords(message)).toBe(expected);
});
