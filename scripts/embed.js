// Writes the compiled module as JavaScript, so that no bundler has to find a .wasm file.
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { inflateRawSync } from "node:zlib";
import zopfli from "@gfx/zopfli";

/** Zopfli's stream is 3 KB shorter than zlib's best. */
async function deflated(bytes) {
  const packed = Buffer.from(await zopfli.deflateAsync(bytes, { numiterations: 5 }));
  if (!inflateRawSync(packed).equals(bytes))
    throw new Error("The deflated module does not unpack to the compiled one.");
  return packed;
}

/**
 * Base64 hides repeats from gzip, so the copy that goes into users' bundles is deflated first, which saves a fifth of its
 * download. The command takes the plain copy, which starts sooner.
 */
export async function embedBinary() {
  const bytes = readFileSync("build/ppstat.wasm");
  const write = (name, content, unpack) =>
    writeFileSync(
      `build/embedded/${name}.js`,
      `export const wasmBase64 = "${content.toString("base64")}";\n${unpack}\n`,
    );
  mkdirSync("build/embedded", { recursive: true });
  write("binary", await deflated(bytes), 'export { inflateSync as unpack } from "fflate";');
  write("plain-binary", bytes, "export const unpack = (bytes) => bytes;");
}

/** As text, which is parsed sooner than an object literal. */
export function embedSystems() {
  const text = JSON.stringify(JSON.parse(readFileSync("data/systems.json", "utf8")));
  writeFileSync("build/embedded/systems.js", `export const registry = JSON.parse(${JSON.stringify(text)});\n`);
}
