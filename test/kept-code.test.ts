import { spawnSync } from "node:child_process";
import { mkdirSync, readdirSync, readFileSync, rmSync, statSync, truncateSync, writeFileSync } from "node:fs";
import { beforeAll, beforeEach, expect, test } from "vitest";
import { copyCommand, scratchFolder } from "./support/command.js";
import { inProject } from "./support/data.js";

const file = scratchFolder();
const SMALL = ["uniformity", inProject("src/web/examples/cells.dat"), "--seed", "1", "--simulations", "19"];

function run(args = SMALL, env = {}) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [file("build/cli/main.js"), ...args], {
    encoding: "utf8",
    env: { ...process.env, NODE_DISABLE_COMPILE_CACHE: "", ...env },
  });
  return { status, stdout, stderr };
}
const caches = () =>
  readdirSync(file("build/cli")).flatMap((name) => (name.endsWith(".cache") ? file(`build/cli/${name}`) : []));
const usesIn = (path) => readFileSync(path, "latin1").split("\n", 1)[0];

let first, path, kept;
beforeAll(() => {
  copyCommand(file);
  first = run();
  [path] = caches();
  kept = readFileSync(path);
});
beforeEach(() => rmSync(path, { force: true, recursive: true }));

test("the code that one run keeps serves the next, and another command adds to it", () => {
  expect(first).toMatchObject({ status: 0, stdout: expect.stringMatching(/42 points/) });
  expect(path).toContain(process.version);
  writeFileSync(path, kept);
  const { ino } = statSync(path);
  expect(run()).toEqual(first);
  // Code that V8 had rejected would have been replaced.
  expect(statSync(path).ino).toBe(ino);
  run(["--help"]);
  expect(usesIn(path)).toBe("uniformity help");
});

test("a file that is cut short is replaced", () => {
  writeFileSync(path, kept);
  truncateSync(path, 1000);
  expect(run()).toEqual(first);
  expect(statSync(path).size).toBeGreaterThan(kept.length / 2);
});

test("a file with a damaged block is replaced", () => {
  writeFileSync(path, Buffer.from(kept).fill(0, 20 * 4096, 21 * 4096));
  const { ino } = statSync(path);
  expect(run()).toEqual(first);
  expect(statSync(path).ino).not.toBe(ino);
});

test("code compiled under other flags is not used", () => {
  writeFileSync(path, kept);
  const { ino } = statSync(path);
  expect(run(SMALL, { NODE_OPTIONS: "--max-old-space-size=500" })).toEqual(first);
  expect(statSync(path).ino).not.toBe(ino);
});

test("the command runs as well where the file cannot be written, and leaves nothing behind", () => {
  mkdirSync(path);
  expect(run()).toEqual(first);
  expect(caches()).toEqual([path]);
});

test("nothing is kept after a failure, or when Node's switch forbids it", () => {
  expect(run(["uniformity", "no-such-file.csv"]).status).toBe(2);
  expect(run(SMALL, { NODE_DISABLE_COMPILE_CACHE: "1" })).toEqual(first);
  expect(caches()).toEqual([]);
});
