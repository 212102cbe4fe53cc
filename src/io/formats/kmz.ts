// An archive of several KML files. GDAL writes a file for each layer, and a doc.kml that only links to them.
import type { Warning } from "../../core/errors.js";
import { chooseAmong, LIMITS, orBadFile, type Role } from "../tables/table.js";
import { textFrom, wholeText } from "./decode.js";
import { linksIn, linkWarnings } from "./kml.js";
import { parseXml } from "./xml.js";
import { unzip } from "./zip.js";

const PLACEMARK = /<(\w+:)?Placemark[\s>]/;
const WANTED_TAGS: Record<Role, RegExp> = {
  points: /<(\w+:)?Point[\s>]/,
  window: /<(\w+:)?Polygon[\s>]/,
  covariate: PLACEMARK,
};

export interface KmzLayer {
  name: string;
  content: Uint8Array;
  /** About the files that are no layer. */
  warnings: Warning[];
}

function leadsToOneOf(paths: readonly string[], from: string, link: string): boolean {
  const urlOf = (path: string): string => new URL(path, "file:///").href;
  const relative = link.replaceAll("\\", "/");
  return URL.canParse(relative, urlOf(from)) && paths.map(urlOf).includes(new URL(relative, urlOf(from)).href);
}

/** `wanted` is a layer's name, its file's path, or that file's number in the archive. */
export async function layerOfKmz(
  bytes: Uint8Array,
  paths: readonly string[],
  role: Role,
  wanted: string | number | undefined,
): Promise<KmzLayer> {
  const files = await unzip(bytes, LIMITS.fileBytes, (path) => paths.includes(path));
  const texts = new Map(paths.map((path) => [path, wholeText(textFrom(files[path]))]));
  const having = (tag: RegExp): string[] => paths.filter((path) => tag.test(texts.get(path)!));
  const layers = having(PLACEMARK).length > 0 ? having(PLACEMARK) : paths;
  const fitting = having(WANTED_TAGS[role]).length > 0 ? having(WANTED_TAGS[role]) : layers;
  const stemOf = (path: string): string => path.replace(/^.*\/|\.kml$/gi, "");
  const nameOf = new Set(layers.map(stemOf)).size === layers.length ? stemOf : (path: string): string => path;

  const isWanted = (text: string): boolean => text.toLowerCase() === String(wanted).toLowerCase();
  const names = layers.map(nameOf);
  const asFile = names.some(isWanted) ? undefined : (paths.find(isWanted) ?? paths[Number(wanted) - 1]);
  const chosen = asFile ?? layers[names.indexOf(chooseAmong(names, fitting.map(nameOf), wanted))];

  const outwardLinks = await orBadFile("KML", () =>
    paths
      .filter((path) => path !== chosen && !layers.includes(path))
      .flatMap((path) => linksIn(parseXml(texts.get(path)!)).filter((link) => !leadsToOneOf(paths, path, link))),
  );
  return { name: nameOf(chosen), content: files[chosen], warnings: linkWarnings(outwardLinks) };
}
