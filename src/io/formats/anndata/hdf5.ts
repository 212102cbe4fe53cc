// HDF5, by way of h5wasm. The library reads from a file system of its own, in which the file is mounted unread.
import { lzfPlugin } from "#lzf";
import type { Dataset, File as Hdf5File, ready } from "h5wasm";
import { badFile, checkSize, LIMITS, type Pieces } from "../../tables/table.js";
import { readPiece } from "../pieces.js";
import { checkHeap } from "./hdf5-heap.js";
import { productOf, Unsupported, type Hierarchy, type StoredArray, type Values } from "./hierarchy.js";

type Library = Awaited<typeof ready>;

/** The part of Emscripten's file system that its types leave out. */
interface Mounting {
  ErrnoError: new (code: number) => Error;
  lookupPath(path: string): { node: { usedBytes: number; stream_ops: object } };
}

const INPUT_OUTPUT_ERROR = 29;
const [INTEGER, FLOAT, STRING, ENUM] = [0, 1, 3, 8];
/** Deflate, shuffle, Fletcher's checksum, szip, n-bit and scale-offset are built in. The last is LZF. */
const FILTERS = [1, 2, 3, 4, 5, 6, 32000];
const OTHER_FILTERS: Record<number, string> = {
  307: "bzip2",
  32001: "Blosc",
  32004: "LZ4",
  32008: "Bitshuffle",
  32013: "ZFP",
  32015: "Zstandard",
  32026: "Blosc2",
};
const ATTRIBUTES = ["encoding-type", "_index", "column-order", "shape"];

let mounts = 0;
/** The library has one instance, whose memory cannot be trusted once it has crashed. */
let hasCrashed = false;

function installLzf({ FS, get_plugin_search_paths: searchPaths }: Library): void {
  const [folder] = searchPaths();
  if (FS.analyzePath(`${folder}/libH5Zlzf.so`).exists) return;
  FS.mkdirTree(folder);
  FS.writeFile(
    `${folder}/libH5Zlzf.so`,
    Uint8Array.from(atob(lzfPlugin), (character) => character.charCodeAt(0)),
  );
}

/** Returns its path. A failure to read goes to `onFailure`, as only an error number can pass through the library. */
function mount({ FS }: Library, file: Pieces, onFailure: (error: unknown) => void): string {
  const path = `/ppstat-${mounts++}.h5`;
  FS.writeFile(path, new Uint8Array());
  const system = FS as unknown as Mounting;
  const { node } = system.lookupPath(path);
  node.usedBytes = file.size;
  node.stream_ops = {
    ...node.stream_ops,
    read(_: unknown, memory: Int8Array, at: number, length: number, position: number): number {
      try {
        const bytes = readPiece(file, Math.min(position, file.size), Math.min(position + length, file.size));
        checkHeap(file, position, bytes);
        new Uint8Array(memory.buffer, memory.byteOffset).set(bytes, at);
        return bytes.length;
      } catch (error) {
        onFailure(error);
        throw new system.ErrnoError(INPUT_OUTPUT_ERROR);
      }
    },
  };
  return path;
}

/** HDF5 reports a stack of calls, whose last entry is the cause. */
function causeIn(error: unknown): unknown {
  const causes = [...String((error as Error)?.message).matchAll(/#\d+: .* in \w+\(\): (.*)/g)];
  if (causes.length === 0) return error;
  const cause = causes.at(-1)![1];
  return new RangeError(cause.startsWith("truncated file") ? "it is cut short" : cause);
}

function checkReadable(dataset: Dataset, path: string): void {
  const { type, size, chunks, enum_type: enumeration, virtual_sources: sources } = dataset.metadata;
  const isBoolean = type === ENUM && Object.keys(enumeration!.members).sort().join() === "FALSE,TRUE";
  if (type === FLOAT && size !== 4 && size !== 8)
    throw new Unsupported(path, `is of type float${8 * size}`, 'Convert it with astype("float32").');
  if (![INTEGER, FLOAT, STRING].includes(type) && !isBoolean)
    throw new Unsupported(path, "is of a type other than numbers, text and booleans", "Convert it with astype().");
  if (sources?.length) throw new Unsupported(path, "is kept in another file", "Write it again with write_h5ad().");
  const filter = dataset.filters.find(({ id }) => !FILTERS.includes(id));
  if (filter) {
    const cause = `is compressed with ${OTHER_FILTERS[filter.id] ?? `HDF5 filter ${filter.id}`}`;
    throw new Unsupported(path, cause, 'Write it again with write_h5ad(compression="gzip").');
  }
  checkSize(`A chunk of ${path}`, size * productOf(chunks ?? []), LIMITS.fileBytes);
}

export async function openHdf5(file: Pieces): Promise<Hierarchy> {
  const { Dataset, File: Hdf5File, Group, ready } = await import("h5wasm");
  const library = await ready;
  installLzf(library);
  let opened: { path: string; root?: Hdf5File } | undefined;
  let readFailure: unknown;

  function withRoot<Result>(work: (root: Hdf5File) => Result): Result {
    if (hasCrashed)
      throw badFile("An earlier damaged file crashed the HDF5 reader. Reload the page, or start the program again.");
    // Otherwise a failure is only printed, and a read gives whatever was in memory.
    library.activate_throwing_error_handler();
    try {
      opened ??= { path: mount(library, file, (error) => (readFailure = error)) };
      return work((opened.root ??= new Hdf5File(opened.path, "r")));
    } catch (error) {
      hasCrashed = error instanceof WebAssembly.RuntimeError;
      throw readFailure ?? causeIn(error);
    } finally {
      readFailure = undefined;
      if (!hasCrashed) library.deactivate_throwing_error_handler();
    }
  }

  function arrayAt(path: string): StoredArray {
    const datasetIn = (root: Hdf5File): Dataset => new Dataset(root.file_id, `/${path}`);
    const { shape, chunks, type, size } = withRoot((root) => {
      const dataset = datasetIn(root);
      checkReadable(dataset, path);
      return dataset.metadata;
    });
    return {
      shape: shape ?? [],
      chunks: chunks ?? undefined,
      isBoolean: type === ENUM,
      async read(spans) {
        checkSize(`A piece of ${path}`, size * productOf(spans.map(([start, end]) => end - start)), LIMITS.fileBytes);
        const values = withRoot((root) => datasetIn(root).slice(spans.map(([start, end]) => [start, end])));
        return values as Values;
      },
    };
  }

  return {
    format: "AnnData, as HDF5",
    node: async (path) =>
      withRoot((root) => {
        const item = root.get(path);
        if (!item) return undefined;
        if (!(item instanceof Group || item instanceof Dataset))
          throw new Unsupported(path, "is a link to something else", "Write it again with write_h5ad().");
        const own = Object.keys(item.attrs);
        const attributes = Object.fromEntries(
          ATTRIBUTES.filter((name) => own.includes(name)).map((name) => [name, item.get_attribute(name, true)]),
        );
        // Its value is a reference, whose target is known from the column's name.
        if (own.includes("categories")) attributes.categories = true;
        const shape = item instanceof Dataset ? (item.shape ?? []) : undefined;
        return { path, attributes, shape, array: async () => arrayAt(path) };
      }),
    names: (path) =>
      withRoot((root) => {
        const item = root.get(path);
        return item instanceof Group ? item.keys() : [];
      }),
    release() {
      if (!opened) return;
      try {
        if (opened.root && !hasCrashed) withRoot((root) => root.close());
      } finally {
        library.FS.unlink(opened.path);
        opened = undefined;
      }
    },
  };
}
