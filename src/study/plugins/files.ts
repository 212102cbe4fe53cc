// The only place where users' code is loaded. Its URLs come from --plugin or createPool, and never from a file or a job.
import { underDefaultsUntil, type StandingDefaults } from "../../core/standing-defaults.js";
import type { Plugins } from "../../inference/user-code.js";
import { defaultsOfCalls, PLUGIN_RELEASES, type PluginRelease } from "../planning/old-defaults.js";
import { invalidPlugin, pluginsOf, type PluginSource } from "./record.js";

const RELATIVE_IMPORT = /\b(?:from|import|require)\s*\(?\s*["'](\.\.?\/[^"'\n]+)["']/g;

/**
 * A digest of a file and of those that it imports by a relative path. It ignores where they lie and how their lines end,
 * so that copies on other machines agree. Only Node has journals and queues, so only files need one.
 */
function fingerprintOf(url: string): string | null {
  if (!url.startsWith("file:")) return null;
  const { process } = globalThis;
  const { readFileSync, statSync } = process.getBuiltinModule("node:fs");
  const hash = process.getBuiltinModule("node:crypto").createHash("sha256");
  const isFile = (each: URL): boolean => statSync(each, { throwIfNoEntry: false })?.isFile() ?? false;
  const files = new Set([url]);
  for (const file of files) {
    const text = readFileSync(new URL(file), "latin1").replaceAll("\r\n", "\n");
    hash.update(`${text.length}\n${text}`);
    for (const [, path] of text.matchAll(RELATIVE_IMPORT)) {
      const name = new TextDecoder().decode(Uint8Array.from(path, (byte) => byte.charCodeAt(0)));
      const found = ["", ".js", ".json", "/index.js"].map((ending) => new URL(name + ending, file)).find(isFile);
      if (found) files.add(found.href);
    }
  }
  return `sha256-${hash.digest("hex")}`;
}

function explain(error: unknown): string {
  const { code, name, message = String(error) } = Object(error) as NodeJS.ErrnoException;
  if (code === "ENOENT" || code === "EISDIR") return "There is no such file. Check the path.";
  const [firstLine] = message.split("\n");
  if (/Cannot find (package|module) 'ppstat/.test(firstLine))
    return 'It imports ppstat, which is not installed where it lies. Run "npm install" or "npm link ppstat" in its folder.';
  return `${name ?? "Error"}: ${firstLine}`;
}

async function load(url: string): Promise<PluginSource> {
  const label = `The plug-in ${JSON.stringify(decodeURIComponent(url.slice(url.lastIndexOf("/") + 1)))}`;
  try {
    // Node resolves a module's own imports from its real path.
    const real = url.startsWith("file:") ? realUrl(url) : url;
    return { label, fingerprint: fingerprintOf(real), exports: await import(real) };
  } catch (error) {
    throw invalidPlugin(label, `cannot be loaded. ${explain(error)}`);
  }
}

function realUrl(url: string): string {
  const { process } = globalThis;
  const path = process.getBuiltinModule("node:fs").realpathSync(new URL(url));
  return process.getBuiltinModule("node:url").pathToFileURL(path).href;
}

/** A file may call ppstat as it loads, and then gets the defaults of `release`, or else today's. */
export async function loadPlugins(urls: readonly string[], release?: PluginRelease): Promise<Plugins> {
  let dependsOnRelease = false;
  const defaults: StandingDefaults = (call, given) => {
    const corrected = PLUGIN_RELEASES.flatMap((each) => Object.keys(defaultsOfCalls(each)(call, given)));
    dependsOnRelease ||= corrected.some((name) => !(name in given));
    return release ? defaultsOfCalls(release)(call, given) : {};
  };
  const plugins = pluginsOf(await underDefaultsUntil(defaults, () => Promise.all([...new Set(urls)].map(load))));
  return dependsOnRelease ? { ...plugins, loadedWith: { release } } : plugins;
}
