// HDF5 keeps text in heaps, and the library walks a damaged one for ever. So each is checked before it is handed over.
import { viewOf, type Pieces } from "../../tables/table.js";
import { readPiece } from "../pieces.js";

const SIGNATURE = [..."GCOL\x01\0\0\0"].map((character) => character.charCodeAt(0));
/** Of the heap, and of each object in it. The size is in its second half. */
const HEADER_BYTES = 16;

/** `start` is what was read at `position`. Nothing is done unless a heap begins there. */
export function checkHeap(file: Pieces, position: number, start: Uint8Array): void {
  if (start.length < HEADER_BYTES || SIGNATURE.some((byte, k) => start[k] !== byte)) return;
  const size = viewOf(start).getUint32(8, true);
  const heap = viewOf(size <= start.length ? start : readPiece(file, position, position + size));
  for (let at = HEADER_BYTES; at + HEADER_BYTES <= size;) {
    const [isFreeSpace, length] = [heap.getUint16(at, true) === 0, heap.getUint32(at + 8, true)];
    const step = isFreeSpace ? length : HEADER_BYTES + 8 * Math.ceil(length / 8);
    if (step < HEADER_BYTES || at + step > size) throw new RangeError("some of its text is damaged");
    at += step;
  }
}
