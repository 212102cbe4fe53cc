// A zip archive of any size as a folder. fflate needs the whole archive in memory, so its directory is read here.
import crc from "crc-32";
import { inflateSync } from "fflate";
import { checkSize, LIMITS, viewOf, type Folder, type FolderFile, type Pieces } from "../tables/table.js";
import { folderOfPaths } from "./folder.js";
import { readPiece } from "./pieces.js";

interface Entry {
  method: number;
  isEncrypted: boolean;
  checksum: number;
  size: number;
  packedSize: number;
  headerAt: number;
}

const [STORED, DEFLATED] = [0, 8];
const [ENTRY, END, LONG_END_LOCATOR] = [0x02014b50, 0x06054b50, 0x07064b50];
const [END_BYTES, LOCATOR_BYTES, MOST_COMMENT_BYTES] = [22, 20, 65535];
/** Stands for a number that is in the entry's zip64 field. */
const TOO_LONG = 0xffffffff;
/** A shard is asked for one chunk at a time, so files are kept unpacked up to this size in all. */
const KEPT_BYTES = 64 * 2 ** 20;

const longAt = (view: DataView, at: number): number => Number(view.getBigUint64(at, true));

function directoryBytes(archive: Pieces): Uint8Array {
  const tailStart = Math.max(0, archive.size - END_BYTES - LOCATOR_BYTES - MOST_COMMENT_BYTES);
  const tail = viewOf(readPiece(archive, tailStart, archive.size));
  let end = tail.byteLength - END_BYTES;
  while (end >= 0 && tail.getUint32(end, true) !== END) end--;
  if (end < 0) throw new RangeError("it is cut short");
  let [size, start] = [tail.getUint32(end + 12, true), tail.getUint32(end + 16, true)];
  if (end >= LOCATOR_BYTES && tail.getUint32(end - LOCATOR_BYTES, true) === LONG_END_LOCATOR) {
    const at = longAt(tail, end - 12);
    const longEnd = viewOf(readPiece(archive, at, at + 56));
    [size, start] = [longAt(longEnd, 40), longAt(longEnd, 48)];
  }
  return readPiece(archive, start, start + size);
}

/** The numbers that did not fit in 32 bits, from the extra field that has the tag 1. */
function widened(numbers: readonly number[], extra: DataView): number[] {
  if (!numbers.includes(TOO_LONG)) return [...numbers];
  let at = 0;
  while (extra.getUint16(at, true) !== 1) at += 4 + extra.getUint16(at + 2, true);
  let taken = 0;
  return numbers.map((value) => (value === TOO_LONG ? longAt(extra, at + 4 + 8 * taken++) : value));
}

/** By path. Zarr adds a file again when it changes, so the last of a name counts. */
export function zipEntries(archive: Pieces): Map<string, Entry> {
  const bytes = directoryBytes(archive);
  const [view, decoder, entries] = [viewOf(bytes), new TextDecoder(), new Map<string, Entry>()];
  for (let at = 0; at < bytes.length;) {
    if (view.getUint32(at, true) !== ENTRY) throw new RangeError("its directory is damaged");
    const [nameLength, extraLength, commentLength] = [28, 30, 32].map((offset) => view.getUint16(at + offset, true));
    const extraAt = at + 46 + nameLength;
    const [size, packedSize, headerAt] = widened(
      [24, 20, 42].map((offset) => view.getUint32(at + offset, true)),
      viewOf(bytes.subarray(extraAt, extraAt + extraLength)),
    );
    entries.set(decoder.decode(bytes.subarray(at + 46, extraAt)).replaceAll("\\", "/"), {
      method: view.getUint16(at + 10, true),
      isEncrypted: (view.getUint16(at + 8, true) & 1) === 1,
      checksum: view.getInt32(at + 16, true),
      size,
      packedSize,
      headerAt,
    });
    at = extraAt + extraLength + commentLength;
  }
  return entries;
}

export function zippedFolder(archive: Pieces, entries: ReadonlyMap<string, Entry>): Folder {
  const kept = new Map<string, Uint8Array>();
  let keptBytes = 0;

  function keep(path: string, bytes: Uint8Array): Uint8Array {
    for (const [oldest, { length }] of kept) {
      if (keptBytes <= KEPT_BYTES) break;
      kept.delete(oldest);
      keptBytes -= length;
    }
    kept.set(path, bytes);
    keptBytes += bytes.length;
    return bytes;
  }

  function open(path: string): FolderFile {
    const { method, isEncrypted, checksum, size, packedSize, headerAt } = entries.get(path)!;
    if (isEncrypted) throw new RangeError("it is encrypted");
    if (method !== STORED && method !== DEFLATED) throw new RangeError("it is zipped by a method other than deflate");
    const header = viewOf(readPiece(archive, headerAt, headerAt + 30));
    const at = headerAt + 30 + header.getUint16(26, true) + header.getUint16(28, true);
    if (method === STORED && size > KEPT_BYTES)
      return { size, read: (start, end) => readPiece(archive, at + start, at + end) };
    const unpack = (): Uint8Array => {
      checkSize("The unzipped size", size, LIMITS.fileBytes);
      const packed = readPiece(archive, at, at + packedSize);
      const bytes = method === STORED ? packed : inflateSync(packed, { out: new Uint8Array(size) });
      if (crc.buf(bytes) !== checksum) throw new RangeError(`the checksum of ${path} is wrong`);
      return bytes;
    };
    return {
      size,
      read: (start, end) =>
        end - start === size ? unpack() : (kept.get(path) ?? keep(path, unpack())).subarray(start, end),
    };
  }

  return folderOfPaths(entries.keys(), open);
}
