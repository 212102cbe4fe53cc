import { readdirSync, readFileSync, statSync } from "node:fs";
import { createServer, type Server } from "node:http";
import type { AddressInfo } from "node:net";
import { extname, join, sep } from "node:path";
import { fileURLToPath } from "node:url";
import type { Command } from "commander";
import { fields, OptionError, parseOptions, whole, withDefault } from "../core/options.js";
import { addFlags, flagFields } from "./flags.js";
import { print } from "./output.js";

export const MEDIA_TYPES: Record<string, string> = {
  ".html": "text/html",
  ".js": "text/javascript",
  ".css": "text/css",
  ".svg": "image/svg+xml",
};

/** The page's files are read once, so no request ever touches the file system. */
function pageServer(folder: string): Server {
  const names = readdirSync(folder, { recursive: true, encoding: "utf8" }).filter((name) =>
    statSync(join(folder, name)).isFile(),
  );
  const files = new Map(names.map((name) => [`/${name.replaceAll(sep, "/")}`, readFileSync(join(folder, name))]));
  return createServer(({ method, url = "", headers }, response) => {
    const path = url.replace(/\?.*/s, "").replace(/^\/$/, "/index.html");
    // Another site can point its own name at this machine, and is known by that name.
    const isLocal = /^(localhost|127\.0\.0\.1)(:\d+)?$/.test(headers.host ?? "");
    const status = !isLocal ? 403 : method !== "GET" && method !== "HEAD" ? 405 : files.has(path) ? 200 : 404;
    const type = status === 200 ? (MEDIA_TYPES[extname(path)] ?? "text/plain") : "text/plain";
    response.writeHead(status, {
      "Content-Type": `${type}; charset=utf-8`,
      "X-Content-Type-Options": "nosniff",
      "Cache-Control": "no-cache",
    });
    response.end(status === 200 ? files.get(path) : `${status}\n`);
  });
}

export function defineCommand(command: Command): void {
  const schema = fields({ port: withDefault("the port on 127.0.0.1; 0 picks a free one", whole(0, 65_535), 8351) });
  const given = addFlags(command, flagFields(schema));
  command.action(async () => {
    const { port } = parseOptions(schema, given());
    const server = pageServer(fileURLToPath(new URL("../web", import.meta.url)));
    await new Promise<void>((resolve, reject) => {
      server.on("error", ({ code }: NodeJS.ErrnoException) =>
        reject(new OptionError(["port"], `${port} cannot be used (${code}). Choose another, or 0.`)),
      );
      server.listen(port, "127.0.0.1", resolve);
    });
    print(`Open http://127.0.0.1:${(server.address() as AddressInfo).port}/ in a browser. Ctrl-C stops the server.`);
  });
}
