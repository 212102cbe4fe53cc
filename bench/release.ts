// Release 0.1.0 as a peer, built from this repository's history.
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import type * as Ppstat from "ppstat";
import { lazy } from "../src/core/cache.js";
import { inBench } from "./harness.js";

const COMMIT = "2f157e9";

export type Library = typeof Ppstat;

/** It is built once in a run, which needs git, tar and the npm registry. */
export const findRelease = lazy(async (): Promise<Library | undefined> => {
  const folder = mkdtempSync(join(tmpdir(), "ppstat-release-"));
  process.once("exit", () => rmSync(folder, { recursive: true }));
  const run = (cwd: string, program: string, ...args: string[]): unknown =>
    execFileSync(program, args, { cwd, stdio: "pipe" });
  try {
    run(inBench(".."), "git", "archive", "--output", join(folder, "source.tar"), COMMIT);
    run(folder, "tar", "-xf", "source.tar");
    run(folder, "npm", "ci", "--ignore-scripts", "--prefer-offline");
    run(folder, "npm", "run", "build");
  } catch (error) {
    console.log(
      `  Release 0.1.0 could not be built, so there are no ratios to it. ${(error as Error).message.slice(0, 300)}`,
    );
    return undefined;
  }
  console.log("  Peer: ppstat 0.1.0");
  return (await import(pathToFileURL(join(folder, "build/index.js")).href)) as Library;
});
