// The only place where users' files of code are loaded. Its URLs come from --plugin or createPool, and never from a file or a job.
import { underDefaultsUntil, type StandingDefaults } from "../../core/standing-defaults.js";
import type { Plugins } from "../../inference/user-code.js";
import { defaultsOfCalls, PLUGIN_RELEASES, type PluginRelease } from "../planning/old-defaults.js";
import { beginFingerprint } from "./fingerprint.js";
import { invalidPlugin, pluginsOf, type PluginSource } from "./record.js";
import { inNameOf, letStraysSurface, unlessStuck } from "./strays.js";

function explain(error: unknown): string {
  const { code, name, message = String(error) } = Object(error) as NodeJS.ErrnoException;
  if (code === "ENOENT" || code === "EISDIR") return "There is no such file. Check the path.";
  const [firstLine] = message.split("\n");
  if (/Cannot find (package|module) 'ppstat/.test(firstLine))
    return 'It imports ppstat, which is not installed where it lies. Run "npm install" or "npm link ppstat" in its folder.';
  return `${name ?? "Error"}: ${firstLine}`;
}

/** Returns the function that loads it. */
function prepare(url: string): () => Promise<PluginSource> {
  const label = `The plug-in ${JSON.stringify(decodeURIComponent(url.slice(url.lastIndexOf("/") + 1)))}`;
  const refuse = (error: unknown): never => {
    throw invalidPlugin(label, `cannot be loaded. ${explain(error)}`);
  };
  try {
    // Node resolves a module's own imports from its real path.
    const real = url.startsWith("file:") ? realUrl(url) : url;
    const fingerprint = url.startsWith("file:") ? beginFingerprint(real) : () => null;
    const within = inNameOf(label, real);
    return () =>
      unlessStuck(within(() => import(real)))
        .then((exports: unknown) => ({ label, exports, within, fingerprint: fingerprint() }))
        .catch(refuse);
  } catch (error) {
    return refuse(error);
  }
}

/** One at a time, so that a fingerprint or a failure is that of one plug-in. */
async function loadAll(urls: readonly string[]): Promise<PluginSource[]> {
  const sources: PluginSource[] = [];
  for (const load of [...new Set(urls)].map(prepare)) sources.push(await load());
  await letStraysSurface();
  return sources;
}

function realUrl(url: string): string {
  const { process } = globalThis;
  const path = process.getBuiltinModule("node:fs").realpathSync(new URL(url));
  return process.getBuiltinModule("node:url").pathToFileURL(path).href;
}

/** A file may call ppstat as it loads, and then gets the defaults of `release`, or else today's. */
export async function loadUnder(
  release: PluginRelease | undefined,
  load: () => Promise<PluginSource[]>,
): Promise<Plugins> {
  let dependsOnRelease = false;
  const defaults: StandingDefaults = (call, given) => {
    const corrected = PLUGIN_RELEASES.flatMap((each) => Object.keys(defaultsOfCalls(each)(call, given)));
    dependsOnRelease ||= corrected.some((name) => !(name in given));
    return release ? defaultsOfCalls(release)(call, given) : {};
  };
  const plugins = pluginsOf(await underDefaultsUntil(defaults, load));
  return dependsOnRelease ? { ...plugins, loadedWith: { release } } : plugins;
}

export function loadPlugins(urls: readonly string[], release?: PluginRelease): Promise<Plugins> {
  return loadUnder(release, () => loadAll(urls));
}
