// A file for each sample. Labels come from the data, so they may hold anything.
import { basename, dirname, extname, join } from "node:path";
import { OptionError } from "../core/options.js";

/** In characters, each of up to four bytes. A name may have 255 bytes. */
const LONGEST_LABEL = 48;
const WINDOWS_DEVICE = /^(con|prn|aux|nul|com\d|lpt\d)(?=\.|$)/i;

function safeName(label: string): string {
  const letters = label
    .normalize("NFKC")
    .replace(/[^\p{L}\p{M}\p{N}.+-]+/gu, "_")
    .replace(/^[.-]+/, "_");
  return [...letters].slice(0, LONGEST_LABEL).join("").replace(WINDOWS_DEVICE, "$1_") || "blank";
}

/**
 * Each label takes the place of {} in the file's name, or else goes before its ending. Names that would be one file on
 * any system, as by differing only in case, are numbered.
 */
export function samplePaths(flag: string, path: string, labels: readonly string[]): string[] {
  const [folder, name, ending] = [dirname(path), basename(path), extname(path)];
  if (folder.includes("{}"))
    throw new OptionError([flag], "has {} in a folder's name. Put it in the file's, as in maps/{}.tif.");
  const parts = name.includes("{}") ? name.split("{}") : [`${name.slice(0, name.length - ending.length)}-`, ending];
  const taken = new Set<string>();
  const keyOf = (own: string): string => own.toLowerCase().toUpperCase().normalize();
  return labels.map(safeName).map((stem) => {
    let own = stem;
    for (let count = 2; taken.has(keyOf(own)); count++) own = `${stem}-${count}`;
    taken.add(keyOf(own));
    return join(folder, parts.join(own));
  });
}
