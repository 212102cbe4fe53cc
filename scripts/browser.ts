// A real browser and static servers on loopback, for tests and benchmarks.
import { existsSync, readFileSync, statSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { delimiter, extname, join } from "node:path";
import { chromium, type Browser } from "playwright-core";
import { MEDIA_TYPES } from "../src/cli/web-command.js";

function onPath(...names: string[]): string | undefined {
  const folders = (process.env.PATH ?? "").split(delimiter);
  return names.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);
}

export const findChromium = (): string | undefined => onPath("chromium", "chromium-browser", "google-chrome");
export const findFirefox = (): string | undefined => onPath("firefox-esr", "firefox");

export function launchChromium(): Promise<Browser> {
  return chromium.launch({ executablePath: findChromium(), args: ["--disable-quic", "--disable-gpu"] });
}

/** Like any static host, under a sub-path. A CDN also allows other origins. */
export async function serveFolder(
  folder: string,
  isCdn = false,
): Promise<{ url: string; requests: string[]; close(): void }> {
  const requests: string[] = [];
  const prefix = "/some/where/";
  const server = createServer((request, response) => {
    const { pathname } = new URL(request.url ?? "", "http://localhost");
    requests.push(pathname);
    const path = join(folder, pathname.slice(prefix.length) || "index.html");
    if (!pathname.startsWith(prefix) || !statSync(path, { throwIfNoEntry: false })?.isFile())
      return void response.writeHead(404).end();
    response.writeHead(200, {
      "Content-Type": MEDIA_TYPES[extname(path)] ?? "text/plain",
      ...(isCdn && { "Access-Control-Allow-Origin": "*" }),
    });
    response.end(readFileSync(path));
  });
  await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}${prefix}`,
    requests,
    close: () => void server.close().closeAllConnections(),
  };
}
