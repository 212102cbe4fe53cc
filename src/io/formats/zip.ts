// Zip archives and gzip streams. Every checksum is checked, which fflate does not do.
import crc from "crc-32";
import { unzipSync } from "fflate";
import { checkSize, LIMITS, orBadFile, viewOf } from "../tables/table.js";

/** The checksum that the directory gives for each file, in its order. */
function checksumsIn(bytes: Uint8Array): number[] {
  const view = viewOf(bytes);
  let end = bytes.length - 22;
  while (view.getUint32(end, true) !== 0x06054b50) end--;
  const isLong = end >= 20 && view.getUint32(end - 20, true) === 0x07064b50;
  let at = view.getUint32(isLong ? view.getUint32(end - 12, true) + 48 : end + 16, true);
  const checksums: number[] = [];
  while (view.getUint32(at, true) === 0x02014b50) {
    const [name, extra, comment] = [28, 30, 32].map((offset) => view.getUint16(at + offset, true));
    if (view.getUint16(at + 8, true) & 1) throw new RangeError("it is encrypted");
    // A name has no checksum, but it is written twice.
    const local = view.getUint32(at + 42, true);
    if (
      local !== 0xffffffff &&
      bytes.subarray(at + 46, at + 46 + name).some((byte, k) => byte !== bytes[local + 30 + k])
    )
      throw new RangeError("a file's name is damaged");
    checksums.push(view.getInt32(at + 16, true));
    at += 46 + name + extra + comment;
  }
  return checksums;
}

/** The wanted files of an archive. Each is inflated into a buffer of its declared size, so none can exceed it. */
export function unzip(
  bytes: Uint8Array,
  limit: number,
  isWanted: (name: string) => boolean,
): Promise<Record<string, Uint8Array>> {
  return orBadFile("as a zip archive", () => {
    let total = 0;
    const names: string[] = [];
    const files = unzipSync(bytes, {
      filter({ name, size, originalSize }) {
        names.push(name);
        if (name.startsWith("__MACOSX/") || !isWanted(name)) return false;
        checkSize("The unzipped size", (total += Math.max(size, originalSize)), limit);
        return true;
      },
    });
    const checksums = checksumsIn(bytes);
    if (checksums.length !== names.length) throw new RangeError("its directory is damaged");
    for (const [name, content] of Object.entries(files))
      if (crc.buf(content) !== checksums[names.lastIndexOf(name)])
        throw new RangeError(`the checksum of ${name} is wrong`);
    return files;
  });
}

export function gunzip(bytes: Uint8Array): Promise<Uint8Array> {
  return orBadFile("gzip", async () => {
    const reader = new Blob([bytes as Uint8Array<ArrayBuffer>])
      .stream()
      .pipeThrough(new DecompressionStream("gzip"))
      .getReader();
    const pieces: Uint8Array[] = [];
    let total = 0;
    for (let next; !(next = await reader.read()).done;) {
      if ((total += next.value.length) > LIMITS.fileBytes) await reader.cancel();
      checkSize("The unpacked size", total, LIMITS.fileBytes);
      pieces.push(next.value);
    }
    const whole = new Uint8Array(total);
    pieces.reduce((at, piece) => (whole.set(piece, at), at + piece.length), 0);
    // Of several joined streams, Node ignores one whose start is damaged, and all that follow it.
    const [checksum, size] = [
      viewOf(bytes).getInt32(bytes.length - 8, true),
      viewOf(bytes).getUint32(bytes.length - 4, true),
    ];
    if (size !== total && (size > total || crc.buf(whole.subarray(total - size)) !== checksum))
      throw new RangeError("its last part cannot be unpacked");
    return whole;
  });
}
