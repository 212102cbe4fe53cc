// A folder made from a list of paths, as an archive or a browser's file input gives them.
import { quoted } from "../../core/words.js";
import {
  badFile,
  type BlobLike,
  type Folder,
  type FolderFile,
  type InputFile,
  type UnreadFile,
} from "../tables/table.js";

const ZARR_GROUP = /(^|\/)(\.zgroup|zarr\.json)$/;

export const marksZarrGroup = (path: string): boolean => ZARR_GROUP.test(path) && !path.startsWith("__MACOSX/");

/** `open` is called only for a file that is read. */
export function folderOfPaths(paths: Iterable<string>, open: (path: string) => FolderFile): Folder {
  const known = new Set(paths);
  return {
    names(path) {
      const start = path && `${path}/`;
      const inside = [...known].filter((each) => each.startsWith(start));
      return [...new Set(inside.map((each) => each.slice(start.length).split("/")[0]))].filter(Boolean);
    },
    file: (path) => (known.has(path) ? open(path) : undefined),
  };
}

function folderFileOf(content: Uint8Array | BlobLike): FolderFile {
  if (content instanceof Uint8Array)
    return { size: content.length, read: (start, end) => content.subarray(start, end) };
  return {
    size: content.size,
    read: async (start, end) => new Uint8Array(await content.slice(start, end).arrayBuffer()),
  };
}

/**
 * A Zarr folder, for `readPattern` and `readGroups`, from the path and the content of each of its files. A `Blob` or a
 * `File` is read only if it is needed.
 *
 * @example
 * const open = (input) => readPattern(zarrFolder([...input.files].map((file) => [file.webkitRelativePath, file])));
 */
export function zarrFolder(
  files: Iterable<readonly [path: string, content: Uint8Array | BlobLike]>,
  name?: string,
): InputFile {
  const contents = new Map<string, Uint8Array | BlobLike>();
  for (const entry of Symbol.iterator in Object(files) ? files : [files as never]) {
    const [path, content] = Array.isArray(entry) ? entry : [];
    if (
      typeof path !== "string" ||
      !(content instanceof Uint8Array || (typeof content?.slice === "function" && typeof content.size === "number"))
    )
      throw badFile(`Give a folder as a list of [path, bytes or Blob], not of ${quoted(path ?? entry)}.`);
    contents.set(path.replaceAll("\\", "/").replace(/^\.?\//, ""), content);
  }
  const folder = folderOfPaths(contents.keys(), (path) => folderFileOf(contents.get(path)!));
  const file: UnreadFile = { ...(name !== undefined && { name }), content: new Uint8Array(), folder };
  return file;
}
