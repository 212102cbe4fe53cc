import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll } from "vitest";
import { inProject } from "./data.js";

export const COMMAND = inProject("build/cli/main.js");

export function ppstat(args, input?) {
  const list = typeof args === "string" ? args.split(" ") : args;
  return spawnSync(process.execPath, [COMMAND, ...list], {
    input,
    encoding: "utf8",
    cwd: inProject(""),
    maxBuffer: 1e8,
  });
}

export const exampleArguments = (name) => `examples/data/${name}.csv --window examples/data/${name}.window.geojson`;

/** Returns a function that names, and optionally writes, a file in a folder that is removed after the tests. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), "ppstat-"));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return (name, content?) => {
    if (content !== undefined) writeFileSync(join(folder, name), content);
    return join(folder, name);
  };
}
