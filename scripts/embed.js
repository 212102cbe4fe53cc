// Writes the compiled kernels as JavaScript, so that no bundler has to find a .wasm file.
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { inflateRawSync } from "node:zlib";
import zopfli from "@gfx/zopfli";
import { PIECE_NAMES } from "./kernels/pieces.js";

/** Zopfli's stream is a few per cent shorter than zlib's best. */
async function deflateWell(bytes) {
  const packed = Buffer.from(await zopfli.deflateAsync(bytes, { numiterations: 5 }));
  if (!inflateRawSync(packed).equals(bytes))
    throw new Error("The deflated module does not unpack to the compiled one.");
  return packed;
}

/** Each piece is a constant of its own, which a bundler drops if nothing uses it. */
const declarationOf = (name, base64) => `export const ${name} = { name: "${name}", base64: "${base64}" };\n`;

/**
 * Base64 hides repeats from gzip, so the copy that goes into users' bundles is deflated first, which saves a fifth of its
 * download. The command reads the .wasm files themselves, which is sooner done.
 */
export async function embedBinary(deflate = deflateWell) {
  let embedded = 'import { inflateSync } from "fflate";\n';
  for (const name of PIECE_NAMES)
    embedded += declarationOf(name, (await deflate(readFileSync(`build/kernels/${name}.wasm`))).toString("base64"));
  mkdirSync("build/embedded", { recursive: true });
  writeFileSync("build/embedded/binary.js", `${embedded}export const unpack = (bytes) => inflateSync(bytes);\n`);
  writeFileSync(
    "build/embedded/plain-binary.js",
    `import { readFileSync } from "node:fs";
${PIECE_NAMES.map((name) => declarationOf(name, "")).join("")}
export const unpack = (_, name) => readFileSync(new URL("../kernels/" + name + ".wasm", import.meta.url));\n`,
  );
}

/** As text, which is parsed sooner than an object literal. */
export function embedSystems() {
  const text = JSON.stringify(JSON.parse(readFileSync("data/systems.json", "utf8")));
  writeFileSync("build/embedded/systems.js", `export const registry = JSON.parse(${JSON.stringify(text)});\n`);
}
