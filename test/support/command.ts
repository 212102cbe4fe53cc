import { spawn, spawnSync } from "node:child_process";
import { cpSync, existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, onTestFinished, vi } from "vitest";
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

/** Copies the command into a scratch folder, without the compiled code that other tests may be writing. */
export function copyCommand(file, ...extras) {
  for (const part of ["build/cli", "build/kernels", "package.json", ...extras])
    cpSync(inProject(part), file(part), { recursive: true, filter: (path) => !path.endsWith(".cache") });
}

/** Starts a program that the test's end kills if it is still running. */
export function start(program, args) {
  const child = spawn(program, args, { cwd: inProject("") });
  const output = { stdout: "", stderr: "" };
  for (const stream of ["stdout", "stderr"]) child[stream].on("data", (text) => (output[stream] += text));
  const ended = new Promise((resolve) => child.on("close", (status) => resolve({ status, ...output })));
  const kill = (signal = "SIGKILL") => (child.kill(signal), ended);
  onTestFinished(() => void child.kill("SIGKILL"));
  return { output, ended, kill };
}

export const startPpstat = (...args) => start(process.execPath, [COMMAND, ...args]);
export const until = (condition) => vi.waitUntil(condition, { timeout: 60_000, interval: 20 });
export const linesIn = (path) => (existsSync(path) ? readFileSync(path, "utf8").split("\n").length - 1 : 0);

/** Whether tests that need a program can run. CI may not skip them. */
export function canRun(program, args = ["--version"], name = program) {
  const isFound = spawnSync(program, args).status === 0;
  if (!isFound && process.env.CI) throw new Error(`${name} is needed in CI.`);
  if (!isFound) process.stderr.write(`Skipping the tests that need ${name}, which was not found.\n`);
  return isFound;
}
