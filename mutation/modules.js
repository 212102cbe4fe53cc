// Loads the library and its tests afresh in a few milliseconds, so that no cache outlives a mutant. Vitest takes over a
// second for that. Each file is compiled once, to a function, and only the mutated one is compiled again.
import { existsSync, readFileSync } from "node:fs";
import { posix } from "node:path";
import { pathToFileURL } from "node:url";
import { compileFunction } from "node:vm";
import { transformSync } from "esbuild";
import { expect } from "vitest";
import { PIECE_NAMES } from "../scripts/kernels/pieces.js";
import { drawSeedsFrom } from "../test/support/drawn-seeds.js";

const compiled = new Map();
const packages = new Map();
const cleanUps = [];
const { Module } = WebAssembly;

function resolve(name, importer) {
  if (!name.startsWith(".")) return name;
  const path = posix.join(posix.dirname(importer), name);
  return existsSync(path) ? path : path.replace(/\.js$/, ".ts");
}

export function compile(path, source) {
  const { code } = transformSync(source, {
    loader: path.endsWith(".ts") ? "ts" : "js",
    format: "cjs",
    target: "es2023",
    banner: '"use strict";',
    define: { "import.meta.url": JSON.stringify(pathToFileURL(path)) },
  });
  const names = Array.from(code.matchAll(/\brequire\("([^"]+)"\)/g), ([, name]) => [name, resolve(name, path)]);
  return { imports: new Map(names), run: compileFunction(code, ["module", "require"], { filename: path }) };
}

const keep = (name, exported) => void packages.set(name, { ...exported, __esModule: true });

/** Compiles a file and all that it imports. Packages and recorded data hold no state of ours, and are loaded once. */
export async function prepare(path) {
  if (compiled.has(path) || packages.has(path)) return;
  if (path.endsWith(".json")) return keep(path, { default: JSON.parse(readFileSync(path, "utf8")) });
  if (path.startsWith("test/released/")) return keep(path, await import(pathToFileURL(path)));
  compiled.set(path, compile(path, readFileSync(path, "utf8")));
  for (const [name, target] of compiled.get(path).imports) {
    if (name.startsWith(".")) await prepare(target);
    else if (!packages.has(name)) keep(name, await import(name));
  }
}

/** Later loads get the built kernels, compiled once. Each load still makes its own instance of them. */
export function useKernels() {
  const modules = new Map(PIECE_NAMES.map((name) => [name, new Module(readFileSync(`build/kernels/${name}.wasm`))]));
  WebAssembly.Module = new Proxy(Module, {
    construct: (target, [given]) => (given instanceof Module ? given : new target(given)),
  });
  const pieces = Object.fromEntries(PIECE_NAMES.map((name) => [name, { name, base64: "" }]));
  keep("#binary", { ...pieces, unpack: (_, name) => modules.get(name) });
}

/** As much of Vitest's interface as the quick tests use. */
function collector(tests) {
  const titles = [];
  const test = (title, body) => {
    // Those that wait do so for threads or the command, which run the build and not the mutant.
    if (body.constructor.name === "AsyncFunction") return;
    const run = () => {
      drawSeedsFrom(title);
      body();
    };
    tests.push({ title: [...titles, title].join(" > "), run });
  };
  const describe = (title, body) => {
    titles.push(title);
    body();
    titles.pop();
  };
  for (const declare of [test, describe]) {
    declare.each = (cases) => (title, body) =>
      cases.forEach((each, k) => {
        const values = Array.isArray(each) ? each : [each];
        declare(`${title} [${k}]`, body.bind(undefined, ...values));
      });
  }
  const later = (work) => cleanUps.push(work);
  return { describe, expect, test, afterAll: later, onTestFinished: later };
}

export function cleanUp() {
  for (const work of cleanUps.splice(0)) work();
}

/** A new copy of every module, with some replaced. Returns a function that gives a file's tests. */
export function load(replaced) {
  const [modules, testsByFile, declared] = [new Map(), new Map(), []];
  const vitest = collector(declared);
  function require(path) {
    if (path === "vitest") return vitest;
    if (packages.has(path)) return packages.get(path);
    if (!modules.has(path)) {
      const { imports, run } = replaced.get(path) ?? compiled.get(path);
      modules.set(path, { exports: {} });
      run(modules.get(path), (name) => require(imports.get(name)));
    }
    return modules.get(path).exports;
  }
  return (file) => {
    if (!testsByFile.has(file)) {
      require(file);
      testsByFile.set(file, declared.splice(0));
    }
    return testsByFile.get(file);
  };
}
