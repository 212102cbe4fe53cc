// The directories of a TIFF or BigTIFF, whose values are read only when they are asked for.
import { viewOf, type Pieces } from "../../tables/table.js";
import { readPiece } from "../pieces.js";

export const TAGS = {
  kind: 254,
  columns: 256,
  rows: 257,
  bits: 258,
  compression: 259,
  photometric: 262,
  fillOrder: 266,
  stripStarts: 273,
  samples: 277,
  stripRows: 278,
  stripSizes: 279,
  planar: 284,
  predictor: 317,
  tileColumns: 322,
  tileRows: 323,
  tileStarts: 324,
  tileSizes: 325,
  extraSamples: 338,
  sampleFormat: 339,
  jpegTables: 347,
  pixelScale: 33550,
  tiePoints: 33922,
  matrix: 34264,
  geoKeys: 34735,
  geoDoubles: 34736,
  geoText: 34737,
  metadata: 42112,
  noData: 42113,
  lerc: 50674,
};

type Tag = keyof typeof TAGS;

export interface Directory {
  readonly file: Pieces;
  readonly isLittleEndian: boolean;
  has(tag: Tag): boolean;
  /** Up to `count` values, from `first` on. There are none if the tag is absent. */
  numbers(tag: Tag, first?: number, count?: number): number[];
  bytes(tag: Tag): Uint8Array | undefined;
  text(tag: Tag): string | undefined;
}

type Getter =
  | "getUint8"
  | "getInt8"
  | "getUint16"
  | "getInt16"
  | "getUint32"
  | "getInt32"
  | "getFloat32"
  | "getFloat64"
  | "getBigUint64";

/** By a field's type. No tag above holds fractions. */
// prettier-ignore
const FIELDS: Readonly<Record<number, [size: number, Getter]>> = {
  1: [1, "getUint8"], 2: [1, "getUint8"], 3: [2, "getUint16"], 4: [4, "getUint32"], 6: [1, "getInt8"], 7: [1, "getUint8"],
  8: [2, "getInt16"], 9: [4, "getInt32"], 11: [4, "getFloat32"], 12: [8, "getFloat64"], 16: [8, "getBigUint64"],
  17: [8, "getBigUint64"],
};

/** Enough for a pyramid with its masks. A stack has more, and only its first page is read. */
const MOST_DIRECTORIES = 64;
const MOST_VALUES = 1 << 20;

/** `isCutShort` is set if a directory after the first lies beyond the file. */
export function directoriesOf(file: Pieces): { directories: Directory[]; isCutShort: boolean } {
  const head = readPiece(file, 0, 4);
  const isLittleEndian = head[0] === 0x49;
  const isBig = head[2] + head[3] === 43;
  const viewAt = (start: number, size: number): DataView => viewOf(readPiece(file, start, start + size));
  const [longSize, getLong] = FIELDS[isBig ? 16 : 4];
  const [countSize, getCount] = FIELDS[isBig ? 16 : 3];
  const entrySize = 4 + 2 * longSize;

  function directoryOf(table: DataView, start: number): Directory {
    const entries = new Map<number, { type: number; count: number; place: number }>();
    for (let at = 0; at + entrySize <= table.byteLength; at += entrySize) {
      const [tag, type] = [0, 2].map((offset) => table.getUint16(at + offset, isLittleEndian));
      const [count, pointer] = [4, 4 + longSize].map((offset) => Number(table[getLong](at + offset, isLittleEndian)));
      const isInside = count * (FIELDS[type]?.[0] ?? 0) <= longSize;
      entries.set(tag, { type, count, place: isInside ? start + at + 4 + longSize : pointer });
    }
    function bytes(tag: Tag): Uint8Array | undefined {
      const entry = entries.get(TAGS[tag]);
      return entry && readPiece(file, entry.place, entry.place + entry.count);
    }
    return {
      file,
      isLittleEndian,
      has: (tag) => entries.has(TAGS[tag]),
      numbers(tag, first = 0, count = MOST_VALUES) {
        const entry = entries.get(TAGS[tag]);
        if (!entry) return [];
        if (!FIELDS[entry.type]) throw new RangeError(`its tag ${TAGS[tag]} is of the type ${entry.type}`);
        const [size, get] = FIELDS[entry.type];
        const length = Math.max(0, Math.min(count, entry.count - first));
        const view = viewAt(entry.place + first * size, length * size);
        return Array.from({ length }, (_, k) => Number(view[get](k * size, isLittleEndian)));
      },
      bytes,
      text: (tag) => (entries.has(TAGS[tag]) ? new TextDecoder().decode(bytes(tag)).replace(/\0+$/, "") : undefined),
    };
  }

  const directories: Directory[] = [];
  let next = Number(viewAt(longSize, longSize)[getLong](0, isLittleEndian));
  while (next !== 0 && directories.length < MOST_DIRECTORIES) {
    const size =
      next + countSize <= file.size ? Number(viewAt(next, countSize)[getCount](0, isLittleEndian)) * entrySize : 0;
    if (directories.length > 0 && next + countSize + size + longSize > file.size)
      return { directories, isCutShort: true };
    const table = viewAt(next + countSize, size + longSize);
    directories.push(directoryOf(table, next + countSize));
    next = Number(table[getLong](size, isLittleEndian));
  }
  if (directories.length === 0) throw new RangeError("it has no image");
  return { directories, isCutShort: false };
}
