import { afterAll, beforeAll, expect, onTestFinished } from "vitest";
import { findChromium, launchChromium, serveFolder } from "../../scripts/browser.js";
import { canRun } from "./command.js";

export const hasBrowser = canRun(findChromium() ?? "chromium");

/** Returns a function that opens a folder's index.html. A page fails its test if it errs or asks anything of another host. */
export function useBrowser() {
  let browser;
  beforeAll(async () => void (browser = await launchChromium()));
  afterAll(() => browser.close());
  return async (folder, options = {}) => {
    const server = await serveFolder(folder);
    const page = await browser.newPage({ serviceWorkers: "block", ...options });
    const problems = [];
    page.on("pageerror", (error) => problems.push(error.message));
    page.on("dialog", (dialog) => problems.push(dialog.message()));
    page.on(
      "console",
      (message) =>
        message.type() === "error" && !message.location().url.endsWith("favicon.ico") && problems.push(message.text()),
    );
    page.on(
      "request",
      (request) => /^(blob:|data:|http:\/\/127\.0\.0\.1:)/.test(request.url()) || problems.push(request.url()),
    );
    onTestFinished(async () => {
      await page.close();
      server.close();
      expect(problems).toEqual([]);
    });
    await page.goto(server.url);
    return page;
  };
}
