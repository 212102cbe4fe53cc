// A digest of a plug-in's code. It ignores where the files lie and how their lines end, so that copies on other machines
// agree.
import { addressesInUse, addressLimit } from "../../core/address-space.js";
import { HOOKS_BYTES, hooksNeedThread, watchImports, watchRequires } from "./imports.js";
import { followLateHelpers } from "./late-helpers.js";
import { digestOf, fileNear, isRelative, OwnFiles, specifiersIn, textOf } from "./own-files.js";

/** The whole fingerprint of release 0.2.0, which followed only the relative paths that it found in the text. */
function releasedDigestOf(url: string): string {
  const files = new Set([url]);
  let all = "";
  for (const file of files) {
    const text = textOf(new URL(file));
    all += `${text.length}\n${text}`;
    for (const specifier of specifiersIn(text).filter(isRelative)) {
      const found = fileNear(file, specifier);
      if (found) files.add(found.href);
    }
  }
  return digestOf(all);
}

function mayLoadMore(own: OwnFiles): boolean {
  return [...own.survey().files.values()].some(({ isOpen }) => isOpen);
}

/** Hooks on a thread cost 50 ms, and addresses. Where those are scarce, the text and `require` must do if they can. */
function needsHooks(own: OwnFiles): boolean {
  if (addressLimit() === undefined || !hooksNeedThread()) return mayLoadMore(own);
  return [...own.survey().files.values()].some(({ hasHiddenImport }) => hasHiddenImport);
}

function ownFilesOf(url: string): OwnFiles {
  return new OwnFiles(globalThis.process.getBuiltinModule("node:fs").realpathSync(new URL(url)));
}

/** The addresses that a thread needs to take these plug-ins' fingerprints. */
export function bytesToFingerprint(urls: readonly string[]): number {
  try {
    return hooksNeedThread() && urls.some((url) => needsHooks(ownFilesOf(url))) ? HOOKS_BYTES : 0;
  } catch {
    // Loading will say what is wrong with the file.
    return 0;
  }
}

/**
 * Call this for every plug-in before any is loaded, since they may share helpers, and its result once the one has loaded.
 * `url` is a real one. A file that stands alone has the fingerprint that 0.2.0 gave it. Others have that, a plus sign and
 * a digest of all that they loaded.
 */
export function beginFingerprint(url: string): () => string {
  const released = `sha256-${releasedDigestOf(url)}`;
  const own = ownFilesOf(url);
  const isOpen = mayLoadMore(own);
  if (isOpen) watchRequires();
  const hasRoom = !hooksNeedThread() || (addressLimit() ?? Infinity) - addressesInUse() > HOOKS_BYTES;
  if (hasRoom && needsHooks(own)) watchImports();
  return () => {
    const { files, links } = own.survey();
    const { digest, written } = files.get(own.entry)!;
    if (!isOpen && written.length === 0) return released;
    const fingerprint = `${released}+${digestOf([digest, ...[...links].sort()].join("\n"))}`;
    if (isOpen) followLateHelpers(fingerprint, own, new Set(files.keys()));
    return fingerprint;
  };
}
