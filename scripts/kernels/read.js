// Reads as much of a WASM binary as splitting it needs. Instructions stay bytes, with notes of the indices in them.

export const SECTION = {
  type: 1,
  import: 2,
  function: 3,
  table: 4,
  memory: 5,
  global: 6,
  export: 7,
  start: 8,
  element: 9,
  code: 10,
  data: 11,
};
export const KIND = { function: 0, table: 1, memory: 2, global: 3 };
export const OP = {
  block: 0x02,
  loop: 0x03,
  if: 0x04,
  end: 0x0b,
  call: 0x10,
  callIndirect: 0x11,
  localGet: 0x20,
  globalGet: 0x23,
  globalSet: 0x24,
  i32: 0x41,
  vector: 0xfd,
};
export const HEADER = [0, 0x61, 0x73, 0x6d, 1, 0, 0, 0];

class Reader {
  at = 0;

  constructor(bytes) {
    this.bytes = bytes;
  }

  byte = () => this.bytes[this.at++];
  take = (count) => this.bytes.subarray(this.at, (this.at += count));
  sized = () => this.take(this.number());
  text = () => Buffer.from(this.sized()).toString();
  list = (readItem) => Array.from({ length: this.number() }, () => readItem(this));

  number() {
    let value = 0;
    for (let scale = 1, more = true; more; scale *= 128) {
      const byte = this.byte();
      value += (byte & 127) * scale;
      more = byte > 127;
    }
    return value;
  }

  /** The bytes that `read` passes over. */
  spanOf(read) {
    const start = this.at;
    read();
    return this.bytes.subarray(start, this.at);
  }
}

const within = (code, first, last) => code >= first && code <= last;

function unknown(what) {
  throw new Error(`The kernels have ${what}, which scripts/kernels/read.js must be taught.`);
}

function skipVectorOperands(reader) {
  const code = reader.number();
  if (code <= 11 || within(code, 84, 93)) skipNumbers(reader, 2);
  if (within(code, 21, 34) || within(code, 84, 91)) reader.take(1);
  if (within(code, 12, 13)) reader.take(16);
}

function skipNumbers(reader, count) {
  for (let k = 0; k < count; k++) reader.number();
}

function skipOperands(reader, code) {
  if (within(code, OP.block, OP.if)) return reader.byte() >= 0x40 || unknown("a block with several results");
  if (within(code, 0x0c, 0x0d) || within(code, 0x20, 0x22) || within(code, 0x3f, 0x42)) return reader.number();
  if (code === 0x0e) return skipNumbers(reader, reader.number() + 1);
  if (within(code, 0x28, 0x3e)) return skipNumbers(reader, 2);
  if (within(code, 0x43, 0x44)) return reader.take(code === 0x43 ? 4 : 8);
  if (code === OP.vector) return skipVectorOperands(reader);
  if (code === 0xfc) {
    // Conversions, memory.copy and memory.fill.
    const second = reader.number();
    return second < 8 || skipNumbers(reader, { 10: 2, 11: 1 }[second] ?? unknown(`the instruction 252 ${second}`));
  }
  if (![0, 1, 5, OP.end, 0x0f, 0x1a, 0x1b].includes(code) && !within(code, 0x45, 0xc4))
    unknown(`the instruction ${code}`);
}

/** Each reference is an instruction that names a function, a type or a global, and lies from `start` to `end`. */
function readCode(bytes) {
  const reader = new Reader(bytes);
  reader.list(() => skipNumbers(reader, 2));
  const [references, open] = [[], []];
  while (reader.at < bytes.length) {
    const [start, code] = [reader.at, reader.byte()];
    if ([OP.call, OP.callIndirect, OP.globalGet, OP.globalSet].includes(code)) {
      references.push({ code, start, index: reader.number(), end: reader.at, isInLoop: open.includes(OP.loop) });
      if (code === OP.callIndirect) reader.number();
    } else skipOperands(reader, code);
    if (within(code, OP.block, OP.if)) open.push(code);
    if (code === OP.end) open.pop();
  }
  return { bytes, references, calls: references.filter(({ code }) => code === OP.call) };
}

function readConstant(reader) {
  skipOperands(reader, reader.byte());
  reader.byte();
}

function readImport(reader) {
  const [from, name] = [reader.text(), reader.text()];
  if (reader.byte() !== KIND.function) unknown("an import that is not a function");
  return { from, name, type: reader.number(), references: [], calls: [] };
}

/** The compiler puts the functions that are used as values in one run, from place 1 of the table. */
function readElements(reader) {
  if (reader.byte() !== 0) unknown("a second table");
  readConstant(reader);
  return reader.list(() => reader.number());
}

export function readModule(binary) {
  const sections = new Map();
  const whole = new Reader(binary);
  for (whole.take(HEADER.length); whole.at < binary.length;) sections.set(whole.byte(), whole.sized());
  const listIn = (name, readItem) => new Reader(sections.get(SECTION[name]) ?? [0]).list(readItem);
  const typeOf = listIn("function", (reader) => reader.number());
  const bodies = listIn("code", (reader) => readCode(reader.sized()));
  return {
    types: listIn("type", (reader) => reader.spanOf(() => [reader.byte(), reader.sized(), reader.sized()])),
    functions: [...listIn("import", readImport), ...bodies.map((body, k) => ({ type: typeOf[k], ...body }))],
    globals: listIn("global", (reader) => reader.spanOf(() => [reader.take(2), readConstant(reader)])),
    exports: listIn("export", (reader) => ({ name: reader.text(), kind: reader.byte(), index: reader.number() })),
    elements: listIn("element", readElements).flat(),
    start: sections.has(SECTION.start) ? new Reader(sections.get(SECTION.start)).number() : undefined,
    sections,
  };
}
