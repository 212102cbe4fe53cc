// Installs ppstat as a user would, from a tarball and from a git URL, and uses it there. The git URL sees only commits.
// The recipes for other languages need Rscript and python3.
import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { pathToFileURL } from "node:url";
import { buildSync } from "esbuild";
import { figuresIn, isTutorial, runPage } from "./pages.js";
import { ROOT } from "./stamp.js";

const STUDY = {
  version: 1,
  seed: 1,
  replicates: 40,
  models: [{ model: "binomial", n: 30 }],
  tests: [{ test: "uniformity" }],
};
const PROGRAM = `
import { diagnose, powerStudy, quadratTest, summaryFunction, zonalTest, type Diagnosis } from "ppstat";
import { readPattern } from "ppstat/io";
import { plot } from "ppstat/plot";
import { createPool } from "ppstat/pool";
const pattern = await readPattern("lon,lat\\n1,2\\n2,1\\n3,3\\n2,2.5");
const pool = createPool({ threads: 2 });
const result: Diagnosis = await pool.test("diagnose", pattern, { seed: 1 });
await pool.close();
const [grid, r, frequencies] = [[2, 2], [1, 2], [1, 2]] as const;
const study = { version: 1, levels: [0.05], models: [{ model: "binomial", n: [9, 20] }], tests: [{ test: "quadrat", grid }] } as const;
void (() => [quadratTest(pattern, { grid }), summaryFunction(pattern, { r }), zonalTest(pattern, { frequencies }), powerStudy(study)]);
console.log(result.pValue === diagnose(pattern, { seed: 1 }).pValue, plot(result).slice(0, 4));`;

const runIn =
  (cwd) =>
  (program, ...args) =>
    execFileSync(program, args, { cwd, encoding: "utf8", stdio: ["ignore", "pipe", "inherit"] });

async function checkPage(command) {
  const server = spawn(command, ["web", "--port", "0"]);
  try {
    const [address] = /http:\S+/.exec(await once(server.stdout, "data", { signal: AbortSignal.timeout(30_000) }));
    const [, script] = /src="(.*?\.js)"/.exec(await (await fetch(address)).text());
    assert.equal((await fetch(new URL(script, address))).status, 200);
  } finally {
    server.kill();
  }
}

/** Each page gets a folder of its own, with only the examples that the package ships. */
function checkManual(folder, isWanted) {
  const installed = join(folder, "node_modules/ppstat");
  const env = { ...process.env, PATH: join(folder, "node_modules/.bin") + delimiter + process.env.PATH };
  const pages = ["README.md", ...readdirSync(join(installed, "docs")).map((name) => `docs/${name}`)];
  let count = 0;
  for (const page of pages.filter((name) => name.endsWith(".md") && isWanted(name))) {
    const text = readFileSync(join(installed, page), "utf8");
    const cwd = join(folder, "pages", page);
    cpSync(join(installed, "examples"), join(cwd, "examples"), { recursive: true });
    symlinkSync(join(folder, "node_modules"), join(cwd, "node_modules"), "dir");
    count += runPage(text, cwd, { env, hasExcerpts: isTutorial(page) });
    for (const name of figuresIn(text)) {
      const [shipped, drawn] = [join(installed, "docs/figures"), cwd].map((at) => readFileSync(join(at, name)));
      assert.ok(shipped.equals(drawn), `${name} is not what the example in ${page} draws.`);
    }
  }
  const cells = join(folder, "pages/docs/tutorial-cells.md");
  assert.match(readFileSync(join(cells, "mice.pdf"), "latin1"), /^%PDF/);
  assert.match(readFileSync(join(cells, "image.png"), "latin1"), /^.PNG/);
  console.log(`${count} examples of the manual ran.`);
}

async function checkInstalled(folder, source, isWantedPage) {
  mkdirSync(folder);
  const run = runIn(folder);
  writeFileSync(join(folder, "package.json"), '{ "private": true }');
  run("npm", "install", "--prefer-offline", "--no-audit", "--no-fund", source);
  const command = join(folder, "node_modules/.bin/ppstat");

  writeFileSync(
    join(folder, "points.csv"),
    run(command, "simulate", "ssi", "--n", "100", "--radius", "0.04", "--seed", "1"),
  );
  assert.match(
    run(command, "points.csv", "--window", "0,0,1,1", "--seed", "1", "--report", "report.html"),
    /are regular/,
  );
  assert.match(readFileSync(join(folder, "report.html"), "utf8"), /<svg/);

  writeFileSync(join(folder, "study.json"), JSON.stringify(STUDY));
  const [one, two] = ["1", "2"].map((threads) =>
    JSON.parse(run(command, "study", "study.json", "--json", "--threads", threads)),
  );
  assert.equal(two.rows[0].replicates, STUDY.replicates);
  assert.deepEqual(two, one);

  writeFileSync(join(folder, "use.mts"), PROGRAM);
  const compile = (...args) =>
    run(
      join(ROOT, "node_modules/.bin/tsc"),
      "--strict",
      "--module",
      "nodenext",
      "--target",
      "es2023",
      ...args,
      "use.mts",
    );
  compile("--noEmit", "--lib", "es2023", "--types", "node", "--typeRoots", join(ROOT, "node_modules/@types"));
  compile();
  assert.equal(run(process.execPath, "use.mjs"), "true <svg\n");
  // A bundler takes other files from the package than Node does.
  buildSync({ absWorkingDir: folder, entryPoints: ["use.mjs"], bundle: true, format: "esm", outfile: "bundled.mjs" });
  assert.equal(run(process.execPath, "bundled.mjs"), "true <svg\n");
  await checkPage(command);
  checkManual(folder, isWantedPage);
  console.log(`ppstat works when installed from ${source}`);
}

const scratch = mkdtempSync(join(tmpdir(), "ppstat-package-"));
try {
  const [{ filename }] = JSON.parse(runIn(ROOT)("npm", "pack", "--json", "--pack-destination", scratch));
  console.log(runIn(ROOT)("npx", "publint", "--strict", join(scratch, filename)));
  await checkInstalled(join(scratch, "packed"), join(scratch, filename), () => true);
  await checkInstalled(join(scratch, "cloned"), `git+${pathToFileURL(ROOT.slice(0, -1))}`, isTutorial);
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
