// Builds the web page, and then the service worker that keeps all its files for use offline.
import { createHash } from "node:crypto";
import { readdirSync, readFileSync, statSync } from "node:fs";
import { join, sep } from "node:path";
import { build } from "esbuild";
import { build as buildWithVite } from "vite";

const FOLDER = "build/web";
const THREAD = "virtual:plugin-thread";

const digestOf = (content) => createHash("sha256").update(content).digest("base64");

/** The sandbox has no origin from which to fetch a script, so it is handed one as text. */
function pluginThread(script) {
  return {
    name: "plugin-thread",
    resolveId: (id) => (id === THREAD ? `\0${THREAD}` : undefined),
    load: (id) => (id === `\0${THREAD}` ? `export default ${JSON.stringify(script)};` : undefined),
  };
}

/** The policy allows just these inline scripts. The sandbox's frame inherits it, so that frame's script is among them. */
const inlineScripts = {
  name: "inline-scripts",
  transformIndexHtml(html) {
    const own = [...html.matchAll(/<script>([^]*?)<\/script>/g)].map(([, code]) => code);
    // A browser reads every line's end as a line feed before it takes the digest.
    const all = [...own, readFileSync("src/web/plugin/frame-script.js", "utf8")].map((code) =>
      code.replaceAll("\r", ""),
    );
    return html.replace("INLINE_SCRIPTS", all.map((code) => `'sha256-${digestOf(code)}'`).join(" "));
  },
};

/** `common` are esbuild's options. Returns the files that went into the page, for their licences. */
export async function buildPage(common) {
  const thread = await build({ ...common, entryPoints: ["src/web/plugin/thread.ts"], minify: true, write: false });
  const { alias } = common;
  const { output } = await buildWithVite({
    root: "src/web",
    base: "./",
    logLevel: "warn",
    plugins: [pluginThread(thread.outputFiles[0].text), inlineScripts],
    // SQLite's script names Node's modules too, on a path that a browser never takes.
    resolve: { alias: { ...alias, "node:fs": alias.os, "node:crypto": alias.os } },
    worker: { format: "es" },
    build: {
      outDir: `../../${FOLDER}`,
      emptyOutDir: true,
      chunkSizeWarningLimit: 2000,
      rolldownOptions: { checks: { bundlerTimings: false } },
    },
  });
  return output.flatMap(({ moduleIds = [] }) => moduleIds.map((id) => id.replace(/^.*?node_modules/, "node_modules")));
}

/** Call it once every other file of the page is written. Returns the files that went into it. */
export async function writeServiceWorker() {
  const files = readdirSync(FOLDER, { recursive: true })
    .filter((name) => statSync(join(FOLDER, name)).isFile())
    .sort()
    .map((name) => ({ url: name.replaceAll(sep, "/"), revision: digestOf(readFileSync(join(FOLDER, name))) }));
  const { metafile } = await build({
    entryPoints: ["src/web/service-worker.js"],
    outdir: FOLDER,
    bundle: true,
    minify: true,
    metafile: true,
    define: { FILES: JSON.stringify(files), "process.env.NODE_ENV": '"production"' },
  });
  return Object.keys(metafile.inputs);
}
