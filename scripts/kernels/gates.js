// A transform for the compiler, which cuts the calls that would drag a piece's code into the core or another piece.
// Such a callee is a gate. Its callers are given an import in its place, so the optimiser can neither inline it nor merge
// it with a function that looks the same, and split.js joins the two again.
import binaryen from "assemblyscript/binaryen";
import { CORE, SPACE } from "./pieces.js";
import { readModule } from "./read.js";

export const GATE = "gate";

/** Accessors are left to be inlined wherever they are used. */
const isOfSpace = (name) => name.startsWith(`assembly/${SPACE}/`) && !/#[gs]et:\w+$/.test(name);
const constructorOf = (method) => `${method.slice(0, method.lastIndexOf("#"))}#constructor`;

/** In the order of the binary, where imports come first. */
function namesIn(module) {
  const infoAt = (_, k) => binaryen.getFunctionInfo(module.getFunctionByIndex(k));
  const all = Array.from({ length: module.getNumFunctions() }, infoAt);
  return [...all.filter((each) => each.module), ...all.filter((each) => !each.module)].map(({ name }) => name);
}

class CallGraph {
  constructor(module) {
    const [names, { functions, exports, elements, start }] = [namesIn(module), readModule(module.emitBinary())];
    this.callees = new Map(names.map((name, k) => [name, functions[k].calls.map(({ index }) => names[index])]));
    this.exported = new Map(exports.map(({ name, index }) => [name, names[index]]));
    this.alwaysNeeded = [start ?? [], elements].flat().map((index) => names[index]);
    const dispatched = names.filter((name) => name.endsWith("@override")).flatMap((name) => this.callees.get(name));
    this.overrides = new Set(dispatched.filter((name) => this.callees.has(constructorOf(name))));
    for (const name of this.overrides) this.callees.get(constructorOf(name)).push({ supplies: name });
  }

  /** All that `roots` can run. An override counts once its class is constructed, and not because it might be called. */
  reach(roots, stopsAt) {
    const reached = new Set(roots);
    for (const name of reached) {
      for (const callee of this.callees.get(name)) {
        if (callee.supplies) reached.add(callee.supplies);
        else if (!stopsAt(callee)) reached.add(callee);
      }
    }
    return reached;
  }
}

/** Each gate, with the pieces that hold it. An override can only be called on an object that one of them has made. */
function findGates(graph, hostFunctions) {
  const atStart = graph.reach(graph.alwaysNeeded, () => false);
  const isCut = (name) => !atStart.has(name) && (graph.overrides.has(name) || isOfSpace(name));
  const reached = new Map();
  for (const [piece, names] of hostFunctions) {
    const own = piece === SPACE ? [...graph.callees.keys()].filter(isOfSpace) : [];
    reached.set(piece, graph.reach([...atStart, ...own, ...names.map((name) => graph.exported.get(name))], isCut));
  }
  const gates = new Map();
  for (const names of reached.values()) {
    for (const callee of [...names].flatMap((name) => graph.callees.get(name))) {
      if (callee.supplies || names.has(callee) || reached.get(CORE).has(callee)) continue;
      const holders = [...reached.keys()].filter((piece) => reached.get(piece).has(callee));
      if (holders.length > 0) gates.set(callee, holders);
    }
  }
  return gates;
}

/** `hostFunctions` has the names that each piece exports. `holders` will have the pieces that hold each gate. */
export class CutAtGates {
  holders = [];

  constructor(hostFunctions) {
    this.hostFunctions = hostFunctions;
  }

  afterCompile(module) {
    for (const [name, pieces] of findGates(new CallGraph(module), this.hostFunctions)) {
      const number = this.holders.push(pieces) - 1;
      const { params, results, vars, body } = binaryen.getFunctionInfo(module.getFunction(name));
      module.addFunction(`${name}@${GATE}`, params, results, vars, body);
      module.addFunctionExport(`${name}@${GATE}`, `${GATE} ${number}`);
      module.removeFunction(name);
      module.addFunctionImport(name, GATE, String(number), params, results);
    }
  }
}
