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
 * download. The command reads the .wasm file itself, which is sooner done.
 */
export async function embedBinary() {
  const packed = await deflated(readFileSync("build/ppstat.wasm"));
  mkdirSync("build/embedded", { recursive: true });
  writeFileSync(
    "build/embedded/binary.js",
    `export const wasmBase64 = "${packed.toString("base64")}";\nexport { inflateSync as unpack } from "fflate";\n`,
  );
  writeFileSync(
    "build/embedded/plain-binary.js",
    `import { readFileSync } from "node:fs";
export const wasmBase64 = "";
export const unpack = () => readFileSync(new URL("../ppstat.wasm", import.meta.url));\n`,
  );
}

/** As text, which is parsed sooner than an object literal. */
export function embedSystems() {
  const text = JSON.stringify(JSON.parse(readFileSync("data/systems.json", "utf8")));
  writeFileSync("build/embedded/systems.js", `export const registry = JSON.parse(${JSON.stringify(text)});\n`);
}
