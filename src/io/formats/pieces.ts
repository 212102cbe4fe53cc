// Files of which only some parts are read.
import {
  badFile,
  checkSize,
  LIMITS,
  type BlobLike,
  type InputFile,
  type Pieces,
  type UnreadFile,
} from "../tables/table.js";
import { SIGNATURE_BYTES } from "./signatures.js";

export function piecesOfBytes(bytes: Uint8Array): Pieces {
  return { size: bytes.length, read: (start, end) => bytes.subarray(start, end) };
}

declare const FileReaderSync: new () => { readAsArrayBuffer(blob: unknown): ArrayBuffer };

/** A blob can be read without waiting only in a browser's worker, which is where the page reads. */
export function piecesOf(whole: Pieces | BlobLike): Pieces {
  if ("read" in whole) return whole;
  const reader = new FileReaderSync();
  return { size: whole.size, read: (start, end) => new Uint8Array(reader.readAsArrayBuffer(whole.slice(start, end))) };
}

/** Exactly these bytes, or an error that `orBadFile` can word. */
export function readPiece(file: Pieces, start: number, end: number): Uint8Array {
  const isInside = start >= 0 && start <= end && end <= file.size;
  if (isInside) checkSize("The file", end - start, LIMITS.fileBytes);
  const bytes = isInside ? file.read(start, end) : undefined;
  if (bytes?.length !== end - start) throw new RangeError("it is cut short");
  return bytes;
}

/**
 * A file of any size, for any reader. Of an .h5ad, a zipped Zarr or a TIFF, only the parts that are needed
 * are asked for. Any other format is read whole.
 *
 * @example
 * const bytes = new TextEncoder().encode("x,y\n1,2\n5,7\n8,3");
 * const cells = await readPattern(fileInPieces({ size: bytes.length, read: (start, end) => bytes.slice(start, end) }));
 */
export function fileInPieces(pieces: Pieces, name?: string): InputFile {
  if (!Number.isSafeInteger(pieces?.size) || typeof pieces.read !== "function")
    throw badFile("Give the file as { size, read }, where read(start, end) returns those bytes.");
  const content = pieces.read(0, Math.min(pieces.size, SIGNATURE_BYTES));
  if (!(content instanceof Uint8Array)) throw badFile("read(start, end) must return a Uint8Array, and not a promise.");
  const file: UnreadFile = { ...(name !== undefined && { name }), content, whole: pieces };
  return file;
}
