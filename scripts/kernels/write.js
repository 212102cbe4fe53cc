// The encodings of a WASM binary. Everything here is an array of bytes, or of such arrays.
import { HEADER, OP, SECTION } from "./read.js";

export const number = (value) => (value < 128 ? [value] : [(value & 127) | 128, ...number(value >> 7)]);
export const list = (items) => [number(items.length), items];
export const text = (name) => sized(Buffer.from(name));

/** Never negative, but signed, so a last byte from 64 up needs another. */
const signed = (value) => (value < 64 ? [value] : [(value & 127) | 128, ...signed(value >> 7)]);
export const constant = (value) => [OP.i32, signed(value)];

function flatten(part, bytes = []) {
  if (typeof part === "number") bytes.push(part);
  else for (const each of part) flatten(each, bytes);
  return bytes;
}

export function sized(part) {
  const bytes = flatten(part);
  return [number(bytes.length), bytes];
}

/** `sections` has the content of each by its name in SECTION. */
export function writeModule(sections) {
  const present = Object.keys(SECTION).filter((name) => sections[name]);
  return Buffer.from(flatten([HEADER, present.map((name) => [SECTION[name], sized(sections[name])])]));
}
