// Splits the optimised program into a core and pieces. A piece imports the core's memory, table, globals and functions,
// and has its own copy of whatever else it runs, so no piece needs another. It enters its gates (see gates.js) in the table.
import { GATE } from "./gates.js";
import { CORE, SPACE } from "./pieces.js";
import { KIND, OP, SECTION } from "./read.js";
import { constant, list, number, sized, text, writeModule } from "./write.js";

/** A call to another module costs more, so a piece copies the short functions that its loops call. Math.log just fits. */
const MOST_COPIED_BYTES = 600;
const FUNCTION_REFERENCE = 0x70;
const NO_ARGUMENTS = Buffer.from([0x60, 0, 0]);

/** The program as read by read.js, with what gates.js did to it. */
class Program {
  constructor(module, holders) {
    Object.assign(this, module);
    const isGate = ({ name }) => name.startsWith(`${GATE} `);
    const gateAt = (each, k) => ({
      holders: holders[each.name],
      target: module.exports.find(({ name }) => name === `${GATE} ${each.name}`).index,
      slot: 1 + module.elements.length + k,
    });
    const standIns = module.functions.filter(({ from }) => from === GATE);
    /** By the index of the import that stands in for each. */
    this.gates = new Map(standIns.map((each, k) => [module.functions.indexOf(each), gateAt(each, k)]));
    this.exports = module.exports.filter((each) => !isGate(each));
    this.alwaysNeeded = [module.start ?? [], module.elements].flat();
  }

  /** In the program's order. */
  reach(roots, follows) {
    const reached = new Set(roots);
    for (const caller of reached)
      for (const call of this.functions[caller].calls)
        if (!this.gates.has(call.index) && follows(call)) reached.add(call.index);
    return [...reached].sort((a, b) => a - b);
  }

  gatesHeldBy(piece) {
    return [...this.gates.values()].filter(({ holders }) => holders.includes(piece));
  }

  /** Adds a function, and gives its index. */
  add(entry) {
    return this.functions.push({ references: [], calls: [], ...entry }) - 1;
  }
}

/** Numbers things in the order in which they are first asked for. */
class Numbering extends Map {
  constructor(first = []) {
    super(first.map((key, k) => [key, k]));
  }

  of(key) {
    if (!this.has(key)) this.set(key, this.size);
    return number(this.get(key));
  }
}

const vectorShareOf = ({ bytes }) => bytes.filter((byte) => byte === OP.vector).length / bytes.length;

/** One module's view of the program, in which functions, types and globals have numbers of its own. */
class Part {
  types = new Numbering();

  constructor(program, imported, own, globals) {
    // Functions that look alike deflate better side by side.
    const shares = new Map(own.map((index) => [index, vectorShareOf(program.functions[index])]));
    Object.assign(this, { program, imported, own: own.toSorted((a, b) => shares.get(a) - shares.get(b)) });
    this.functions = new Numbering([...imported, ...this.own]);
    this.globals = new Numbering(globals);
  }

  typeOf = (index) => this.types.of(this.program.functions[index].type);

  rewritten({ code, index }) {
    if (code === OP.callIndirect) return [code, this.types.of(index)];
    if (code !== OP.call) return [code, this.globals.of(index)];
    const { target = index, slot } = this.program.gates.get(index) ?? {};
    if (this.functions.has(target)) return [code, this.functions.of(target)];
    return [constant(slot), OP.callIndirect, this.typeOf(index), 0];
  }

  body(index) {
    const { bytes, references } = this.program.functions[index];
    const upTo = (k) => bytes.subarray(references[k - 1]?.end ?? 0, references[k]?.start);
    return sized([references.map((each, k) => [upTo(k), this.rewritten(each)]), upTo(references.length)]);
  }

  exported({ name, kind, index }) {
    const numbering = { [KIND.function]: this.functions, [KIND.global]: this.globals }[kind];
    return [text(name), kind, numbering?.of(index) ?? 0];
  }

  /** `entries` has the function for each slot of the table that this module fills. */
  write({ importOf, otherImports = () => [], exports, entries, sections }) {
    const code = list(this.own.map((index) => this.body(index)));
    const element = ([slot, index]) => [0, constant(slot), OP.end, list([this.functions.of(index)])];
    return writeModule({
      code,
      function: list(this.own.map(this.typeOf)),
      import: list([
        ...this.imported.map((index) => [importOf(index), KIND.function, this.typeOf(index)]),
        ...otherImports(),
      ]),
      export: list(exports.map((each) => this.exported(each))),
      element: list(entries.map(element)),
      type: list([...this.types.keys()].map((type) => this.program.types[type])),
      ...sections,
    });
  }
}

/** A module that owns the memory: the core, or the whole program. */
function writeOwner(program, functions, exports, entries) {
  const isImport = (index) => "from" in program.functions[index];
  const own = functions.filter((index) => !isImport(index));
  const part = new Part(program, functions.filter(isImport), own, [...program.globals.keys()]);
  return part.write({
    importOf: (index) => [text(program.functions[index].from), text(program.functions[index].name)],
    exports,
    entries: [...program.elements.map((index, k) => [1 + k, index]), ...entries],
    sections: {
      table: list([[FUNCTION_REFERENCE, 0, number(1 + program.elements.length + program.gates.size)]]),
      memory: program.sections.get(SECTION.memory),
      global: list(program.globals),
      start: program.start !== undefined && part.functions.of(program.start),
      data: program.sections.get(SECTION.data),
    },
  });
}

/** `share` notes what the piece takes from the core, and gives the name under which to import it. */
function writePiece(program, core, exports, gates, share) {
  const isCopied = ({ index, isInLoop }) => isInLoop && program.functions[index].bytes?.length <= MOST_COPIED_BYTES;
  const roots = [...exports.map(({ index }) => index), ...gates.map(({ target }) => target)];
  const own = program.reach(roots, (call) => !core.includes(call.index) || isCopied(call));
  const called = own.flatMap((index) => program.functions[index].calls.map((call) => call.index));
  const imported = [...new Set(called)].filter((index) => core.includes(index) && !own.includes(index));
  const part = new Part(program, imported, own);
  const fromCore = (kind, index) => [text(CORE), text(share(kind, index))];
  return part.write({
    importOf: (index) => fromCore(KIND.function, index),
    otherImports: () => [
      [fromCore(KIND.memory, 0), KIND.memory, 0, 0],
      [fromCore(KIND.table, 0), KIND.table, FUNCTION_REFERENCE, 0, 0],
      ...[...part.globals.keys()].map((index) => [
        fromCore(KIND.global, index),
        KIND.global,
        program.globals[index].subarray(0, 2),
      ]),
    ],
    exports,
    entries: gates.map(({ slot, target }) => [slot, target]),
  });
}

/**
 * Shared code may call a function of space before any object of space is made. Until then its slot has a function that
 * asks the host to link the piece, and calls the slot again.
 */
function addPlaceholders(program) {
  const link = program.add({ from: "host", name: "linkSpace", type: program.types.push(NO_ARGUMENTS) - 1 });
  const ofSpace = [...program.gates].filter(([, { holders }]) => holders.includes(SPACE));
  const entries = ofSpace.map(([standIn, { slot }]) => {
    const { type } = program.functions[standIn];
    const bytes = [0, ...Array.from({ length: program.types[type][1] }, (_, k) => [OP.localGet, k]).flat()];
    const callOf = (index) => ({ code: OP.call, index, start: bytes.length, end: bytes.length });
    return [
      slot,
      program.add({ type, bytes: Buffer.from([...bytes, OP.end]), references: [link, standIn].map(callOf) }),
    ];
  });
  return { functions: [link, ...entries.map(([, index]) => index)], entries };
}

/** Gives the whole program as one module, and the module of each piece and of the core. */
export function split(module, holders, hostFunctions) {
  const program = new Program(module, holders);
  const everything = [...program.functions.keys()].filter((index) => !program.gates.has(index));
  const whole = writeOwner(program, everything, program.exports, []);

  const exportsOf = (piece) => program.exports.filter(({ name }) => hostFunctions.get(piece).includes(name));
  const imports = everything.filter((index) => "from" in program.functions[index]);
  const core = program.reach(
    [...imports, ...program.alwaysNeeded, ...exportsOf(CORE).map(({ index }) => index)],
    () => true,
  );
  const shared = new Map(
    program.exports.filter(({ kind }) => kind !== KIND.function).map((each) => [`${each.kind} ${each.index}`, each]),
  );
  const share = (kind, index) => {
    const key = `${kind} ${index}`;
    if (!shared.has(key)) shared.set(key, { name: String(shared.size), kind, index });
    return shared.get(key).name;
  };
  const pieces = [...hostFunctions.keys()]
    .filter((piece) => piece !== CORE)
    .map((piece) => [piece, writePiece(program, core, exportsOf(piece), program.gatesHeldBy(piece), share)]);
  const { functions, entries } = addPlaceholders(program);
  const coreModule = writeOwner(program, [...core, ...functions], [...exportsOf(CORE), ...shared.values()], entries);
  return { whole, parts: new Map([[CORE, coreModule], ...pieces]) };
}
