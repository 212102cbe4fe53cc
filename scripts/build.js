// Compiles the WASM module, then the library, its types, the command and the page, all into build/.
import { execFile } from "node:child_process";
import { copyFile, readFile, rm, writeFile } from "node:fs/promises";
import { createRequire } from "node:module";
import { promisify } from "node:util";
import { build } from "esbuild";
import { rolldown } from "rolldown";
import { ASSET_SOURCES, copyAssets } from "./assets.js";
import { writeBoundary } from "./boundary.js";
import { bundleCommand, finishCommand } from "./command.js";
import { embedBinary, embedSystems } from "./embed.js";
import { writeHelp } from "./help.js";
import { embedLzf } from "./lzf.js";
import { writeNotices } from "./notices.js";
import { buildPage, writeServiceWorker } from "./page.js";
import { recordBuild, ROOT } from "./stamp.js";

process.chdir(ROOT);
const { resolve } = createRequire(import.meta.url);
/** Its allocator and its maths routines are compiled into the module. */
const COMPILER_SOURCE = "node_modules/assemblyscript/std/assembly/math.ts";

async function runTool(script, ...args) {
  try {
    await promisify(execFile)(process.execPath, [resolve(script), ...args]);
  } catch (error) {
    console.error(error.stdout + error.stderr);
    process.exit(1);
  }
}

async function compileWasm() {
  await runTool("./wasm.js");
  await embedBinary();
  embedSystems();
  await runTool("assemblyscript/bin/asc.js", "--config", "assembly/lzf-plugin/asconfig.json");
  embedLzf();
}

/**
 * The library again, a file for each module, for bundlers. They drop whole files that nothing uses, but must keep every
 * call at the top of a shared chunk, and so every test's schema. Node takes the chunks, which load sooner.
 */
async function writeModules(input, alias, packages) {
  const external = (name) => packages.some((each) => name === each || name.startsWith(`${each}/`));
  const modules = await rolldown({
    input,
    external,
    resolve: { alias },
    transform: { target: "es2023" },
    // An inlined constant leaves a bare import behind, of which esbuild warns its users.
    optimization: { inlineConst: false },
  });
  await modules.write({
    dir: "build/modules",
    preserveModules: true,
    preserveModulesRoot: "src",
    // npm leaves out any folder that is named node_modules.
    entryFileNames: ({ name }) => `${name.replace("node_modules", "vendor")}.js`,
  });
}

writeBoundary();
await rm("build", { recursive: true, force: true });
await Promise.all([compileWasm(), runTool("typescript/bin/tsc", "--emitDeclarationOnly", "--outDir", "build/types")]);

const { dependencies, peerDependencies } = JSON.parse(await readFile("package.json", "utf8"));
// workerpool names Node's modules, which a bundler for browsers would refuse. These stand-ins fetch them at run time.
const alias = {
  workerpool: resolve("workerpool/src/index.js"),
  ...Object.fromEntries(
    ["os", "child_process", "worker_threads"].map((name) => [name, resolve(`./builtins/${name}.cjs`)]),
  ),
};
const common = { bundle: true, target: "es2023", metafile: true, charset: "utf8", alias };
const modules = { ...common, format: "esm", splitting: true };

// One script serves Node and browsers.
const worker = await build({
  ...common,
  entryPoints: ["src/execution/threads/worker.ts"],
  minify: true,
  write: false,
});
await writeFile(
  "build/embedded/worker.js",
  `export const workerSource = ${JSON.stringify(worker.outputFiles[0].text)};\n`,
);

const entryPoints = ["index", "io", "plot", "pool"].map((name) => `src/${name}.ts`);
const bundles = await Promise.all([
  build({
    ...modules,
    entryPoints,
    outdir: "build",
    external: Object.keys(dependencies),
  }),
  // For a plain module script, which cannot resolve package names.
  build({ ...modules, entryPoints, outdir: "build/browser", minify: true }),
  ...bundleCommand(modules, Object.keys(peerDependencies)),
]);
await Promise.all([finishCommand(), writeModules(entryPoints, alias, Object.keys(dependencies))]);
const ofPage = await buildPage(common);
await Promise.all([copyAssets(), writeHelp()]);
// The papers' other data sets are under the GPL, and stay out of the package.
for (const name of ["cells.dat", "redwood.dat"]) await copyFile(`src/web/examples/${name}`, `build/assets/${name}`);
const ofServiceWorker = await writeServiceWorker();
await writeNotices([
  ...ofPage,
  ...ofServiceWorker,
  COMPILER_SOURCE,
  ...ASSET_SOURCES,
  ...[worker, ...bundles].flatMap(({ metafile }) => Object.keys(metafile.inputs)),
]);
recordBuild();
