// Zarr, formats 2 and 3, by way of zarrita.
import crc32c from "crc-32/crc32c.js";
import type { Array as ZarrArray, DataType } from "zarrita";
import { badFile, checkSize, chooseAmong, LIMITS, viewOf, type Folder } from "../../tables/table.js";
import { marksZarrGroup } from "../folder.js";
import { Unsupported, type Hierarchy, type Numbers, type Span, type StoredArray, type Values } from "./hierarchy.js";

interface Codec {
  name: string;
  configuration?: { codecs?: Codec[]; index_codecs?: Codec[] };
}

/** The fields of both formats that are looked at here. */
interface Metadata {
  shape?: number[];
  attributes?: Record<string, unknown>;
  data_type?: unknown;
  codecs?: Codec[];
  dtype?: unknown;
  compressor?: { id: string } | null;
  filters?: { id: string }[] | null;
}

const TYPES = /^(bool|string|u?int\d+|float(32|64)|[<>|](b1|[iu]\d|f[48]|[US]\d+|O))$/;
const BLOSC_HEADER_BYTES = 16;

const joined = (...parts: string[]): string => parts.filter(Boolean).join("/");

/** A copy, because zarrita takes some arrays for the whole of their buffer. A negative start is from the end. */
async function bytesAt(folder: Folder, path: string, start = 0, length?: number): Promise<Uint8Array | undefined> {
  const file = folder.file(path);
  if (!file) return undefined;
  const from = start < 0 ? file.size + start : start;
  const to = length === undefined ? file.size : from + length;
  if (from < 0 || to > file.size) throw new RangeError(`${path} is cut short`);
  checkSize(path, to - from, LIMITS.fileBytes);
  return new Uint8Array(await file.read(from, to));
}

async function jsonAt<Value>(folder: Folder, path: string): Promise<Value | undefined> {
  const bytes = await bytesAt(folder, path);
  try {
    return bytes && JSON.parse(new TextDecoder().decode(bytes));
  } catch {
    throw new RangeError(`${path} is not JSON`);
  }
}

/** From the values to the bytes that are stored, looking inside a shard. */
function codecNames({ codecs, filters, compressor }: Metadata): string[] {
  if (codecs) return codecs.flatMap(({ name, configuration: own }) => (own?.codecs ? codecNames(own) : name));
  return [...(filters ?? []), ...(compressor ? [compressor] : [])].map(({ id }) => `numcodecs.${id}`);
}

function checkReadable(path: string, metadata: Metadata, codecs: ReadonlyMap<string, unknown>): void {
  const type = metadata.data_type ?? metadata.dtype;
  if (typeof type !== "string" || !TYPES.test(type)) {
    const name = typeof type === "string" ? type : ((type as Codec)?.name ?? "record");
    throw new Unsupported(path, `is of type ${name}`, "Convert it with astype(), to float32 or to a category.");
  }
  const codec = codecNames(metadata).find((name) => !codecs.has(name));
  if (codec) {
    const cause = `is stored with the codec ${codec.replace("numcodecs.", "")}`;
    throw new Unsupported(path, cause, "Write it again with write_zarr(), and Blosc, Zstandard or gzip.");
  }
}

/**
 * The files of one array. zarrita treats a path as a URL, and would lose a name from its # or ? on.
 * It also checks neither a shard's index nor whether a chunk of Blosc is whole.
 */
function storeOf(folder: Folder, path: string, metadata: Metadata) {
  const isBlosc = codecNames(metadata).at(-1)?.endsWith("blosc");
  const isIndexChecked = metadata.codecs?.[0].configuration?.index_codecs?.at(-1)?.name === "crc32c";
  return {
    async get(key: string): Promise<Uint8Array | undefined> {
      const bytes = await bytesAt(folder, path + key);
      const isChunk = !/(\.z\w+|zarr\.json)$/.test(key);
      if (bytes && isChunk && isBlosc)
        if (bytes.length < BLOSC_HEADER_BYTES || viewOf(bytes).getUint32(12, true) !== bytes.length)
          throw new RangeError(`${path + key} is cut short`);
      return bytes;
    },
    async getRange(key: string, range: { offset: number; length: number } | { suffixLength: number }) {
      if ("offset" in range) return bytesAt(folder, path + key, range.offset, range.length);
      const index = await bytesAt(folder, path + key, -range.suffixLength);
      if (
        index &&
        isIndexChecked &&
        crc32c.buf(index.subarray(0, -4)) !== viewOf(index).getInt32(index.length - 4, true)
      )
        throw new RangeError(`the index of ${path + key} is damaged`);
      return index;
    },
  };
}

/** zarrita has classes of its own for booleans and for text of fixed length. */
function plainValues(data: object & Iterable<unknown>, type: DataType): Values {
  if (ArrayBuffer.isView(data)) return data as Values;
  if (type === "bool") return Uint8Array.from(data as Iterable<number>, Number);
  return Array.from(data, (text) => (typeof text === "string" ? text : ""));
}

/** Of one or two dimensions. zarrita's own `get` would take a chunk that is too short. */
async function readSpans(array: ZarrArray<DataType>, path: string, spans: readonly Span[]): Promise<Values> {
  const [[top, bottom], [left, right] = [0, 1]] = spans;
  const [height, width = 1] = array.chunks;
  if (!(height > 0 && width > 0)) throw new RangeError(`the chunks of ${path} have no size`);
  checkSize(`A chunk of ${path}`, 4 * height * width, LIMITS.fileBytes);
  let values: Values = [];
  for (let firstRow = top - (top % height); firstRow < bottom; firstRow += height) {
    for (let firstColumn = left - (left % width); firstColumn < right; firstColumn += width) {
      const { data, stride } = await array.getChunk([firstRow / height, firstColumn / width].slice(0, spans.length));
      const chunk = plainValues(data, array.dtype);
      if (chunk.length !== height * width) throw new RangeError(`a chunk of ${path} has the wrong size`);
      if (values.length === 0)
        values = new (chunk.constructor as new (length: number) => Values)((bottom - top) * (right - left));
      const [rowStride, columnStride = 0] = stride;
      const [rowEnd, columnEnd] = [Math.min(bottom, firstRow + height), Math.min(right, firstColumn + width)];
      if (spans.length === 1 && !Array.isArray(chunk)) {
        // A sparse matrix has billions of these, and a loop over arrays of so many types is slow.
        const from = Math.max(top, firstRow);
        (values as Numbers).set((chunk as Numbers).subarray(from - firstRow, rowEnd - firstRow), from - top);
        continue;
      }
      for (let column = Math.max(left, firstColumn); column < columnEnd; column++) {
        const inChunk = (column - firstColumn) * columnStride - firstRow * rowStride;
        for (let row = Math.max(top, firstRow); row < rowEnd; row++)
          values[(row - top) * (right - left) + column - left] = chunk[inChunk + row * rowStride];
      }
    }
  }
  return values;
}

/** The AnnData objects in a store, which may be wrapped in a folder. SpatialData keeps its own under "tables". */
function annDataIn(folder: Folder, path = "", depth = 0): string[] {
  const names = folder.names(path).filter((name) => name !== "__MACOSX");
  const isGroup = names.some(marksZarrGroup);
  if (isGroup && names.includes("obs")) return [path];
  const isOfTables = (name: string): boolean => /(^|\/)tables?$/.test(name);
  const inner = isGroup && !isOfTables(path) ? names.filter(isOfTables) : names;
  return depth < 4 ? inner.sort().flatMap((name) => annDataIn(folder, joined(path, name), depth + 1)) : [];
}

export function openZarr(folder: Folder, sheet: string | number | undefined): Hierarchy {
  const roots = annDataIn(folder);
  if (roots.length === 0)
    throw badFile('The folder is not AnnData in Zarr: it has no "obs". Give the one that write_zarr() made.');
  const lastNames = roots.map((path) => path.split("/").at(-1)!);
  const choices = new Set(lastNames).size === roots.length ? lastNames : roots;
  const root = roots.length === 1 ? roots[0] : roots[choices.indexOf(chooseAmong(choices, choices, sheet))];
  const isFormat3 = folder.file(joined(root, "zarr.json")) !== undefined;

  async function metadataAt(path: string): Promise<Metadata | undefined> {
    if (isFormat3) return jsonAt(folder, `${path}/zarr.json`);
    const own = (await jsonAt<Metadata>(folder, `${path}/.zarray`)) ?? (await jsonAt(folder, `${path}/.zgroup`));
    return own && { ...own, attributes: await jsonAt(folder, `${path}/.zattrs`) };
  }

  return {
    format: `AnnData, as Zarr ${isFormat3 ? 3 : 2}`,
    async node(path) {
      // A column's name comes from the file, and must not lead out of the folder.
      if (path.split(/[/\\]/).includes("..")) return undefined;
      const metadata = await metadataAt(joined(root, path));
      if (!metadata) return undefined;
      const array = async (): Promise<StoredArray> => {
        const { open, registry } = await import("zarrita");
        checkReadable(path, metadata, registry);
        const store = storeOf(folder, joined(root, path), metadata);
        const opened = await (isFormat3 ? open.v3(store, { kind: "array" }) : open.v2(store, { kind: "array" }));
        const { shape, chunks, dtype } = opened;
        return { shape, chunks, isBoolean: dtype === "bool", read: (spans) => readSpans(opened, path, spans) };
      };
      return { path, attributes: metadata.attributes ?? {}, shape: metadata.shape, array };
    },
    names: (path) => folder.names(joined(root, path)).filter((name) => !/^(\.|zarr\.json$)/.test(name)),
    release() {},
  };
}
