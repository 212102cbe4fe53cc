// npm run mutate:listed -- [WORDS]. Makes each listed mutation in a scratch copy of the project, and runs Vitest there.
import { spawnSync } from "node:child_process";
import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { ROOT } from "../scripts/stamp.js";
import { LISTED } from "./listed.js";

const words = process.argv.slice(2).join(" ");
const chosen = LISTED.filter(({ breaks, file }) => `${file} ${breaks}`.includes(words));
if (chosen.length === 0) throw new Error(`No mutation mentions "${words}".`);

const scratch = mkdtempSync(join(tmpdir(), "ppstat-mutation-"));
process.on("exit", () => rmSync(scratch, { recursive: true, force: true }));
for (const name of readdirSync(ROOT).filter((each) => ![".git", "node_modules"].includes(each)))
  cpSync(join(ROOT, name), join(scratch, name), { recursive: true });
symlinkSync(join(ROOT, "node_modules"), join(scratch, "node_modules"), "junction");
process.chdir(scratch);

const runTool = (...args) => spawnSync(process.execPath, args, { encoding: "utf8" });

/** Without the optimiser, which takes most of the time and changes no number. */
function buildKernels() {
  const { status, stderr } = runTool("scripts/wasm.js", "--optimizeLevel", "0");
  if (status !== 0) throw new Error(stderr);
}

/** The names of the tests that had each outcome. */
function runTests(...args) {
  rmSync("results.json", { force: true });
  runTool(
    "node_modules/vitest/vitest.mjs",
    "run",
    "--project=node",
    "--no-file-parallelism",
    "--reporter=json",
    "--outputFile=results.json",
    ...args,
  );
  const all = JSON.parse(readFileSync("results.json", "utf8")).testResults.flatMap((file) => file.assertionResults);
  return (outcome) => all.filter(({ status }) => status === outcome).map(({ fullName }) => fullName);
}

const started = performance.now();
const catchers = [];
for (const { breaks, file, search, replacement, tests } of chosen) {
  const original = readFileSync(file, "utf8");
  if (original.split(search).length !== 2) throw new Error(`${file} must hold "${search}" once.`);
  writeFileSync(file, original.split(search).join(replacement));
  if (file.startsWith("assembly/")) buildKernels();
  const [catcher] = runTests("--bail=1", tests)("failed");
  writeFileSync(file, original);
  cpSync(join(ROOT, "build/embedded"), "build/embedded", { recursive: true });
  if (catcher) catchers.push(catcher);
  console.log(catcher ? `caught    ${breaks}\n            by ${tests}: ${catcher}` : `SURVIVED  ${breaks}`);
}

// A test that fails whatever the code has caught nothing.
buildKernels();
const names = catchers.map((name) => name.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&")).join("|");
const passed = names
  ? runTests(`--testNamePattern=${names}`, ...new Set(chosen.map(({ tests }) => tests)))("passed")
  : [];
const broken = catchers.filter((name) => !passed.includes(name));
for (const name of new Set(broken)) console.log(`This fails with no mutation: ${name}`);
const caught = catchers.length - broken.length;
console.log(`${caught} of ${chosen.length} were caught, in ${Math.round((performance.now() - started) / 1000)} s.`);
if (caught < chosen.length) process.exitCode = 1;
