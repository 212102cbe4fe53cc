// A path on the command line as the readers take it.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { lazy } from "../core/cache.js";
import { marksZarrGroup } from "../io/formats/folder.js";
import { fileInPieces } from "../io/formats/pieces.js";
import { sideFilesOf } from "../io/formats/side-files.js";
import { isReadInPieces } from "../io/formats/signatures.js";
import type { Folder, InputFile, UnreadFile } from "../io/tables/table.js";
import { namesIn, piecesAt, readBytes } from "./files.js";

function folderAt(root: string): Folder {
  return { names: (path) => namesIn(join(root, path)), file: (path) => piecesAt(join(root, path)) };
}

/** A Zarr folder, or a file of which most may never be read. */
function unreadInput(path: string): UnreadFile | undefined {
  if (namesIn(path).some(marksZarrGroup)) return { name: path, content: new Uint8Array(), folder: folderAt(path) };
  const pieces = piecesAt(path);
  const file = pieces && fileInPieces(pieces, path);
  return file && isReadInPieces(file.content as Uint8Array) ? file : undefined;
}

/** Standard input gives its bytes only once, and a file may be read twice. */
const standardInput = /* @__PURE__ */ lazy(() => readBytes("-"));

/** With any side files that lie beside it. */
export function inputFile(path: string): InputFile {
  if (path === "-") return { name: "standard input", content: standardInput() };
  const sides = sideFilesOf(path).filter(([, side]) => existsSync(side));
  const companions = Object.fromEntries(sides.map(([key, side]) => [key, readBytes(side)]));
  return { ...(unreadInput(path) ?? { name: path, content: readBytes(path) }), companions };
}
