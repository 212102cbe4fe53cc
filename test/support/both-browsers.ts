// Chromium and Firefox under one driver. Playwright needs its own build of Firefox, so these tests use Puppeteer.
import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import puppeteer from "puppeteer-core";
import { describe, expect, onTestFinished } from "vitest";
import { findChromium, findFirefox, serveFolder } from "../../scripts/browser.js";
import { canRun, until } from "./command.js";
import { inProject } from "./data.js";

const WAIT_MILLISECONDS = 45_000;

/**
 * While it is driven, Firefox watches its workers, and about one in thirty that starts workers of its own then hangs. The
 * same page did not hang once in 194 starts of a Firefox that nothing drove.
 */
const RETRIES = { Chromium: 0, Firefox: 3 };

/** Both browsers number them alike. */
const SCHEMES = { dark: 0, light: 1 };

const LAUNCHES = {
  Chromium: ({ downloads, scheme }) => ({
    executablePath: findChromium() ?? "chromium",
    args: [
      "--disable-quic",
      "--disable-gpu",
      `--blink-settings=preferredColorScheme=${SCHEMES[scheme]}`,
      ...(process.getuid?.() === 0 ? ["--no-sandbox"] : []),
    ],
    downloadBehavior: { policy: "allow", downloadPath: downloads },
  }),
  Firefox: ({ downloads, scheme }) => ({
    browser: "firefox",
    executablePath: findFirefox() ?? "firefox-esr",
    extraPrefsFirefox: {
      "browser.download.folderList": 2,
      "browser.download.dir": downloads,
      "pdfjs.disabled": true,
      "layout.css.prefers-color-scheme.content-override": SCHEMES[scheme],
    },
  }),
};

/** One person's browser, whose profile outlasts its process, and the page on a server of its own. */
class Visitor {
  browser;
  server;
  problems = [];
  folder = mkdtempSync(join(tmpdir(), "ppstat-browser-"));
  downloads = mkdtempSync(join(this.folder, "downloads-"));

  constructor(
    public name,
    public scheme,
  ) {}

  /** Opens a tab, and waits until the page is ready. `address` may be a hash. */
  async open(address = "") {
    this.server ??= await serveFolder(inProject("build/web"));
    this.browser ??= await puppeteer.launch({
      ...LAUNCHES[this.name](this),
      userDataDir: join(this.folder, "profile"),
      defaultViewport: { width: 1280, height: 900 },
    });
    const page = await this.browser.newPage();
    page.setDefaultTimeout(WAIT_MILLISECONDS);
    page.on("pageerror", (error) => this.problems.push(error.message));
    await page.goto(new URL(address, this.server.url).href);
    await page.waitForSelector("#data:enabled");
    return page;
  }

  /** As a crash would, with no chance to tidy up. */
  async kill() {
    const child = this.browser.process();
    const ended = new Promise((resolve) => child.once("exit", resolve));
    process.kill(-child.pid, "SIGKILL");
    await ended;
    this.browser = undefined;
  }

  /** The bytes of the file that a click saves. */
  async download(page, selector) {
    for (const name of readdirSync(this.downloads)) rmSync(join(this.downloads, name));
    await click(page, selector);
    return until(() => {
      const names = readdirSync(this.downloads);
      if (names.length !== 1 || /^\.|\.(crdownload|part)$/.test(names[0])) return undefined;
      const bytes = readFileSync(join(this.downloads, names[0]));
      return bytes.length > 0 && bytes;
    });
  }

  /** For a test that failed. */
  async whatPagesSay() {
    const read = (page) =>
      page.$$eval(".error, .notice, [role=status]", (all) => all.map(({ textContent }) => textContent).filter(Boolean));
    return Promise.all(((await this.browser?.pages()) ?? []).map((page) => read(page).catch(String)));
  }

  async leave() {
    await this.browser?.close();
    this.server?.close();
    rmSync(this.folder, { recursive: true, force: true, maxRetries: 5 });
  }
}

/** Describes the same tests for each browser. `visit` gives a fresh visitor, and an uncaught error fails the test. */
export function inBothBrowsers(title, define) {
  for (const [name, launch] of Object.entries(LAUNCHES)) {
    const visit = (scheme = "light") => {
      const visitor = new Visitor(name, scheme);
      onTestFinished(async ({ task }) => {
        if (task.result?.state === "fail") console.error(await visitor.whatPagesSay());
        await visitor.leave();
        expect(visitor.problems).toEqual([]);
      });
      return visitor;
    };
    describe.skipIf(!canRun(launch({}).executablePath))(`${title}, in ${name}`, { retry: RETRIES[name] }, () =>
      define(visit),
    );
  }
}

export const click = (page, selector) => page.locator(selector).click();

export const upload = async (page, selector, ...paths) => (await page.waitForSelector(selector)).uploadFile(...paths);

/** Sets a field as typing in it and leaving it would. */
export const fill = (page, selector, value) =>
  page.$eval(
    selector,
    (field, text) => {
      field.value = text;
      for (const type of ["input", "change"]) field.dispatchEvent(new Event(type, { bubbles: true }));
    },
    value,
  );

/** Waits until an element's text matches, and returns the text. */
export async function textOf(page, selector, pattern = /\S/) {
  const read = () => page.evaluate((query) => document.querySelector(query)?.innerText ?? "", selector);
  await expect.poll(read, { timeout: WAIT_MILLISECONDS, interval: 50 }).toMatch(pattern);
  return read();
}

/** Waits until a list offers a value, chooses it, and returns the texts of all that it offers. */
export async function choose(page, selector, value) {
  await page.waitForSelector(`${selector} option[value="${value}"]`);
  await page.select(selector, value);
  return page.$$eval(`${selector} option`, (options) => options.map(({ text }) => text));
}
