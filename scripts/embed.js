// Writes the compiled module as JavaScript, so that no bundler has to find a .wasm file.
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { deflateRawSync } from "node:zlib";

/**
 * Base64 hides repeats from gzip, so the copy that goes into users' bundles is deflated first, which saves a fifth of its
 * download. The command takes the plain copy, which starts sooner.
 */
export function embedBinary() {
  const bytes = readFileSync("build/ppstat.wasm");
  const write = (name, content, unpack) =>
    writeFileSync(
      `build/embedded/${name}.js`,
      `export const wasmBase64 = "${content.toString("base64")}";\n${unpack}\n`,
    );
  mkdirSync("build/embedded", { recursive: true });
  write("binary", deflateRawSync(bytes, { level: 9, memLevel: 6 }), 'export { inflateSync as unpack } from "fflate";');
  write("plain-binary", bytes, "export const unpack = (bytes) => bytes;");
}
