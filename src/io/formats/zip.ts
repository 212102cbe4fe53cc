import { unzipSync } from "fflate";
import { checkSize, orBadFile } from "../table.js";

/** The wanted files of an archive. Each is inflated into a buffer of its declared size, so none can exceed it. */
export function unzip(
  bytes: Uint8Array,
  limit: number,
  isWanted: (name: string) => boolean,
): Promise<Record<string, Uint8Array>> {
  let total = 0;
  return orBadFile("as a zip archive", () =>
    unzipSync(bytes, {
      filter({ name, size, originalSize }) {
        if (name.startsWith("__MACOSX/") || !isWanted(name)) return false;
        checkSize("The unzipped size", (total += Math.max(size, originalSize)), limit);
        return true;
      },
    }),
  );
}
