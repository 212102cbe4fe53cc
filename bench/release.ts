// Earlier releases as peers, built from this repository's history.
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import type * as Ppstat from "ppstat";
import { lazy } from "../src/core/cache.js";
import { inBench } from "./harness.js";

export type Library = typeof Ppstat;

/** Gives the folder of the build, which needs git, tar and the npm registry. */
function build(version: string, commit: string): string | undefined {
  const folder = mkdtempSync(join(tmpdir(), "ppstat-release-"));
  process.once("exit", () => rmSync(folder, { recursive: true }));
  const run = (cwd: string, program: string, ...args: string[]): unknown =>
    execFileSync(program, args, { cwd, stdio: "pipe" });
  try {
    run(inBench(".."), "git", "archive", "--output", join(folder, "source.tar"), commit);
    run(folder, "tar", "-xf", "source.tar");
    run(folder, "npm", "ci", "--ignore-scripts", "--prefer-offline");
    run(folder, "npm", "run", "build");
  } catch (error) {
    console.log(
      `  Release ${version} could not be built, so there are no ratios to it. ${(error as Error).message.slice(0, 300)}`,
    );
    return undefined;
  }
  console.log(`  Peer: ppstat ${version}`);
  return join(folder, "build");
}

/** Each is built at most once in a run. */
export const BUILDS = {
  "0.1.0": lazy(() => build("0.1.0", "2f157e9")),
  "0.2.0": lazy(() => build("0.2.0", "c3776f1")),
};

export const importFrom = <Module>(folder: string, file: string): Promise<Module> =>
  import(pathToFileURL(join(folder, file)).href) as Promise<Module>;

export async function findRelease(version: keyof typeof BUILDS): Promise<Library | undefined> {
  const folder = BUILDS[version]();
  return folder === undefined ? undefined : importFrom<Library>(folder, "index.js");
}
