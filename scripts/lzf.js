// Writes the compiled filter for LZF as a module, in the form that h5wasm can link.
import { readFileSync, writeFileSync } from "node:fs";

const HEADER_BYTES = 8;
/** Emscripten links only a module that starts with this section. It asks for no memory and no places in the table. */
const LINKING_SECTION = Buffer.from("\0\x0f\x08dylink.0\x01\x04\0\0\0\0", "latin1");

export function embedLzf() {
  const binary = readFileSync("build/embedded/lzf.wasm");
  const plugin = Buffer.concat([binary.subarray(0, HEADER_BYTES), LINKING_SECTION, binary.subarray(HEADER_BYTES)]);
  writeFileSync("build/embedded/lzf.js", `export const lzfPlugin = "${plugin.toString("base64")}";\n`);
}
