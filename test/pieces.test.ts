import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { hostFunctions } from "../scripts/boundary.js";
import { QUADRATS } from "../src/core/kernels.js";
import { Instance } from "../src/core/module.js";
import { provideSpace } from "../src/core/space.js";
import { withWorkspace } from "../src/core/workspace.js";
import { box, quadratTest, rectangle, simulate } from "../src/index.js";
import { inProject } from "./support/data.js";

/** Runs `work` on the built library in a process of its own. It can ask for the exports of each module compiled so far. */
function inNewProcess(work, given?) {
  const script = `
    const compiled = [];
    WebAssembly.Module = new Proxy(WebAssembly.Module, {
      construct: (Module, [bytes]) => compiled[compiled.push(new Module(bytes)) - 1],
    });
    const exportsSoFar = () => compiled.map((each) => WebAssembly.Module.exports(each).map(({ name }) => name));
    console.log(JSON.stringify((${work})(await import("./build/index.js"), exportsSoFar, ${JSON.stringify(given)})));`;
  return JSON.parse(execFileSync(process.execPath, ["--input-type=module"], { cwd: inProject(""), input: script }));
}

const host = { measureInHost() {}, generateInHost() {} };

function depthsDrawnIn(kernels, prism) {
  const points = kernels.createPoints(0);
  kernels.generate(kernels.createBinomial(prism, 100), kernels.createStream(), 1, 0, 0, points);
  return new Float64Array(kernels.memory.buffer, kernels.pointCoordinates(points, 2), 100);
}

const exported = hostFunctions();
const piecesWith = (modules) =>
  modules.map((names) => [...exported].find(([, own]) => own.every((name) => names.includes(name)))[0]);

test("each piece is compiled once, when it is first used, and planar work never uses that of space", () => {
  const stages = inNewProcess((library, exportsSoFar) => {
    const draw = (window) => library.simulate({ model: "binomial", n: 60 }, window, { seed: 1 });
    const [flat, solid] = [library.rectangle(0, 0, 1, 1), library.box([0, 0, 0], [1, 1, 1])];
    const options = { simulations: 19, seed: 1 };
    return [
      () => library.clarkEvansTest(draw(flat), options),
      () => [1, 2].map(() => library.uniformityTest(draw(flat), options)),
      () => library.diagnose(draw(flat), { seed: 1 }),
      () => [1, 2].map(() => draw(solid)),
    ].map((step) => (step(), exportsSoFar()));
  }).map(piecesWith);
  expect(stages.slice(0, 2)).toEqual([["core"], ["core", "discrepancy"]]);
  expect(stages[2]).not.toContain("space");
  expect(stages[3]).toEqual([...stages[2], "space"]);
});

test("a program that is not bundled can use a solid window that it did not make", () => {
  const draw = (library, _, window) => library.simulate({ model: "binomial", n: 7 }, window).z.length;
  for (const window of [box([0, 0, 0], [1, 2, 3]), [0, 0, 0, 1, 2, 3]]) expect(inNewProcess(draw, window)).toBe(7);
});

test("the core links the piece for space by itself, if it comes to need it first", () => {
  provideSpace();
  const [linked, { core }] = [new Instance(host).loadSpace(), new Instance(host)];
  const prism = linked.createPrism(linked.createRectangle(1, 1, 0), 5, 0);
  // The second instance gets the prism as bytes, and so without the piece.
  const top = linked.allocate(0);
  core.allocate(top);
  new Uint8Array(core.memory.buffer).set(new Uint8Array(linked.memory.buffer, 0, top));
  expect(depthsDrawnIn(core, prism)).toEqual(depthsDrawnIn(linked, prism));
});

test("a call into a piece that is not loaded does not pass for a lack of memory", () => {
  const points = simulate({ model: "binomial", n: 60 }, rectangle(0, 0, 1, 1), { seed: 1 });
  const tableOf = (kernels) => Object.values(kernels).find((each) => each instanceof WebAssembly.Table);
  const table = withWorkspace((workspace) => tableOf(workspace.load(QUADRATS)));
  const entries = Array.from({ length: table.length }, (_, slot) => table.get(slot));
  const fresh = tableOf(new Instance(host).core);
  entries.forEach((_, slot) => fresh.get(slot) ?? table.set(slot, null));
  try {
    expect(() => quadratTest(points, { simulations: 19 })).toThrow("without loading its piece");
  } finally {
    entries.forEach((entry, slot) => table.set(slot, entry));
  }
});

test("ppstat.wasm has every kernel, and imports only the calls to users' functions", () => {
  const whole = new WebAssembly.Module(readFileSync(inProject("build/ppstat.wasm")));
  const { exports } = new WebAssembly.Instance(whole, { host });
  const functions = Object.keys(exports).filter((name) => typeof exports[name] === "function");
  expect(functions.sort()).toEqual([...exported.values()].flat().sort());

  // The process reaches the prism's methods as overrides, which the core has only through its table.
  const prism = exports.createPrism(exports.createRectangle(1, 1, 0), 5, 0);
  expect(Math.ceil(Math.max(...depthsDrawnIn(exports, prism)))).toBe(5);
});
