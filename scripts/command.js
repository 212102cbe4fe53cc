// Builds the command into build/cli. It is CommonJS, which Node starts sooner, and whose compiled code can be kept.
import { chmod, readFile, rm, writeFile } from "node:fs/promises";
import { build, transform } from "esbuild";
import { rolldown } from "rolldown";

const PIECES = "build/pieces";
const FOLDER = "build/cli";
/** The command takes these from node_modules: they are 6 MB, and are not loaded at its start. */
const LARGE_READERS = ["h5wasm", "zarrita"];

/** The parser needs child_process only to run other programs, and loading it takes 2 ms. */
const withoutSubprocesses = {
  name: "without-subprocesses",
  setup(bundler) {
    bundler.onResolve({ filter: /^node:child_process$/ }, ({ importer, path }) =>
      /node_modules[\\/]commander[\\/]/.test(importer) ? { path, namespace: "unused" } : undefined,
    );
    bundler.onLoad({ filter: /./, namespace: "unused" }, () => ({ contents: "module.exports = {};" }));
  },
};

/** `settings` are esbuild's for modules. Gives the builds, for their lists of inputs. */
export function bundleCommand(settings, peers) {
  return [
    // The command carries its dependencies, because resolving their many files would double its start-up time.
    build({
      ...settings,
      entryPoints: ["src/cli/main.ts"],
      outdir: PIECES,
      platform: "node",
      conditions: ["plain-binary", "module"],
      external: [...peers, ...LARGE_READERS, "*/print-libraries.js"],
      plugins: [withoutSubprocesses],
    }),
    build({
      ...settings,
      format: "cjs",
      splitting: false,
      entryPoints: ["src/report/print/print-libraries.ts"],
      outdir: FOLDER,
      minify: true,
      // pdfkit will not load without its own address.
      define: { "import.meta.url": "ownUrl" },
      banner: { js: '"use strict"; const ownUrl = require("node:url").pathToFileURL(__filename).href;' },
    }),
  ];
}

/** esbuild cuts what the command needs at its start into dozens of files, and Node takes 2 ms over each. */
async function joinPieces() {
  const external = (name) => !/^[./]/.test(name) || name.endsWith("/print-libraries.js");
  const joined = await rolldown({
    input: { start: `${PIECES}/main.js` },
    platform: "node",
    external: (name, from) => !!from && external(name),
    makeAbsoluteExternalsRelative: false,
    preserveEntrySignatures: "allow-extension",
  });
  const { output } = await joined.write({
    dir: FOLDER,
    format: "cjs",
    strict: true,
    entryFileNames: "[name]-[hash].js",
    comments: false,
    codeSplitting: { groups: [{ name: "start", tags: ["$initial"] }] },
  });
  await rm(PIECES, { recursive: true });
  return output.find(({ isEntry }) => isEntry).fileName;
}

/** Makes the module one function, for src/cli/kept-code.ts to call. Short text that is all ASCII is read soonest. */
async function prepareForKeeping(file) {
  const { code } = await transform(await readFile(file), { minifyWhitespace: true, lineLimit: 200, charset: "ascii" });
  if (/\bimport\(/.test(code))
    throw new Error("The command's start has a real import(), which kept code cannot run. Load its module lazily.");
  // esbuild leaves regular expressions as they are.
  const escaped = (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  const body = code.replace(/[\x80-\uffff]/g, escaped);
  await writeFile(file, `(function (exports, require, __filename, __dirname) {${body}})`);
}

export async function finishCommand() {
  const start = await joinPieces();
  await prepareForKeeping(`${FOLDER}/${start}`);
  await build({
    entryPoints: ["src/cli/launch.ts"],
    outfile: `${FOLDER}/main.js`,
    bundle: true,
    platform: "node",
    define: { START_FILE: JSON.stringify(start) },
  });
  await chmod(`${FOLDER}/main.js`, 0o755);
  await writeFile(`${FOLDER}/package.json`, '{ "type": "commonjs" }\n');
}
