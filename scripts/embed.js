// Writes the compiled kernels as JavaScript, so that no bundler has to find a .wasm file.
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { inflateRawSync } from "node:zlib";
import zopfli from "@gfx/zopfli";
import { putLocalsBack, setLocalsApart } from "./kernels/packing.js";
import { PIECE_NAMES } from "./kernels/pieces.js";

/** Zopfli's stream is a few per cent shorter than zlib's best. */
const deflateWell = (bytes) => zopfli.deflateAsync(bytes, { numiterations: 5 });

async function packed(name, deflate) {
  const bytes = readFileSync(`build/kernels/${name}.wasm`);
  const deflated = Buffer.from(await deflate(setLocalsApart(bytes)));
  if (!bytes.equals(putLocalsBack(inflateRawSync(deflated))))
    throw new Error(`The packed ${name}.wasm does not unpack to the compiled one.`);
  return deflated.toString("base64");
}

/** Each piece is a constant of its own, which a bundler drops if nothing uses it. */
const declarationOf = (name, base64) => `export const ${name} = { name: "${name}", base64: "${base64}" };\n`;

/**
 * Base64 hides repeats from gzip, so the copy that goes into users' bundles is deflated first, which saves a fifth of its
 * download. The command reads the .wasm files themselves, which is sooner done.
 */
export async function embedBinary(deflate = deflateWell) {
  let pieces = "";
  for (const name of PIECE_NAMES) pieces += declarationOf(name, await packed(name, deflate));
  mkdirSync("build/embedded", { recursive: true });
  writeFileSync(
    "build/embedded/binary.js",
    `import { inflateSync } from "fflate";
${pieces}
${putLocalsBack}
export const unpack = (bytes) => putLocalsBack(inflateSync(bytes));\n`,
  );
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
