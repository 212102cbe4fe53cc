// Release 0.1.0 as a peer, built from this repository's history.
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import type * as Ppstat from "ppstat";
import { inBench } from "./harness.js";

const COMMIT = "2f157e9";

export type Library = typeof Ppstat;

/** It is built once, which needs git, tar and the npm registry. */
export async function findRelease(): Promise<Library | undefined> {
  const folder = inBench(`../node_modules/.cache/ppstat-${COMMIT}`);
  const run = (cwd: string, program: string, ...args: string[]): unknown =>
    execFileSync(program, args, { cwd, stdio: "pipe" });
  try {
    if (!existsSync(join(folder, "build/.stamp"))) {
      rmSync(folder, { recursive: true, force: true });
      mkdirSync(folder, { recursive: true });
      run(inBench(".."), "git", "archive", "--output", join(folder, "source.tar"), COMMIT);
      run(folder, "tar", "-xf", "source.tar");
      run(folder, "npm", "ci", "--ignore-scripts");
      run(folder, "npm", "run", "build");
    }
  } catch (error) {
    console.log(`  Release 0.1.0 could not be built, so there are no ratios to it. ${(error as Error).message}`);
    return undefined;
  }
  console.log("  Peer: ppstat 0.1.0");
  return (await import(pathToFileURL(join(folder, "build/index.js")).href)) as Library;
}
