import {
  accessSync,
  closeSync,
  constants,
  fstatSync,
  fsyncSync,
  lstatSync,
  openSync,
  readdirSync,
  readFileSync,
  readSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
  type Stats,
} from "node:fs";
import { dirname, resolve } from "node:path";
import { PpstatError } from "../core/errors.js";
import { textFrom, wholeText } from "../io/formats/decode.js";
import { checkSize, LIMITS, type Pieces } from "../io/tables/table.js";

const REASONS: Record<string, string> = {
  ENOENT: "there is no such file or folder",
  EISDIR: "it is a folder",
  EACCES: "permission is denied",
  ENOSPC: "the disk is full",
};

/** Turns a failure of the file system into an error that names the file. */
export function onFile<Result>(action: "read" | "write", path: string, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (error instanceof PpstatError || code === undefined) throw error;
    const message = `Cannot ${action} ${JSON.stringify(path)}: ${reasonFor(error as Error)}. ${code === "ENOSPC" ? "Make room, or write elsewhere" : "Check the path"}.`;
    throw new PpstatError(action === "read" ? "invalid-file" : "cannot-write", message);
  }
}

/** The device and inode of every file read, by which another path to the same file is known. */
const inputs = new Set<string>();

function identityOf({ dev, ino }: Stats): string {
  return `${dev} ${ino}`;
}

/** No output may replace this file. */
export function protect(stats: Stats): void {
  inputs.add(identityOf(stats));
}

export function readBytes(path: string): Uint8Array {
  return onFile("read", path, () => {
    const file = path === "-" ? 0 : openSync(path, "r");
    try {
      const stats = fstatSync(file);
      protect(stats);
      checkSize("The file", stats.size, LIMITS.fileBytes);
      return stats.isFile() ? readFileSync(file) : readStream(file);
    } finally {
      if (file !== 0) closeSync(file);
    }
  });
}

/** Undefined if nothing is at the path. */
function statsAt(path: string): Stats | undefined {
  return onFile("read", path, () => {
    try {
      return statSync(path, { throwIfNoEntry: false });
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "ENOTDIR") throw error;
    }
  });
}

/** There are none unless the path is that of a folder. */
export function namesIn(path: string): string[] {
  return statsAt(path)?.isDirectory() ? onFile("read", path, () => readdirSync(path)) : [];
}

/** Undefined unless the path is that of a plain file. It is opened for each read, so that none is left open. */
export function piecesAt(path: string): Pieces | undefined {
  const stats = statsAt(path);
  if (!stats?.isFile()) return undefined;
  protect(stats);
  const read = (start: number, end: number): Uint8Array => {
    const file = openSync(path, "r");
    try {
      const bytes = new Uint8Array(end - start);
      let filled = 0;
      for (let size = -1; size !== 0 && filled < bytes.length; filled += size)
        size = readSync(file, bytes, filled, bytes.length - filled, start + filled);
      return bytes.subarray(0, filled);
    } finally {
      closeSync(file);
    }
  };
  return { size: stats.size, read: (start, end) => onFile("read", path, () => read(start, end)) };
}

/** A pipe does not tell its size, and may never end. */
function readStream(file: number): Uint8Array {
  const pieces: Buffer[] = [];
  const piece = Buffer.allocUnsafe(1 << 16);
  for (let total = 0, size = -1; size !== 0;) {
    try {
      size = readSync(file, piece);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "EAGAIN") throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 5);
      continue;
    }
    checkSize("The input", (total += size), LIMITS.fileBytes);
    pieces.push(Buffer.from(piece.subarray(0, size)));
  }
  return Buffer.concat(pieces);
}

export function reasonFor({ code = "" }: NodeJS.ErrnoException): string {
  return REASONS[code] ?? code;
}

export function readText(path: string): string {
  return wholeText(textFrom(readBytes(path)));
}

/** The file at the path, if any. Throws if something else is there, which writing would replace or feed. */
export function checkPlainFile(path: string): Stats | undefined {
  return onFile("write", path, () => {
    const stats = statSync(path, { throwIfNoEntry: false });
    const problem = stats
      ? !stats.isFile() && "not a plain file"
      : lstatSync(path, { throwIfNoEntry: false }) && "a link to nothing";
    if (problem) throw new PpstatError("cannot-write", `${JSON.stringify(path)} is ${problem}. Name another output.`);
    return stats;
  });
}

export function checkOutput(path: string): void {
  onFile("write", path, () => accessSync(dirname(path), constants.W_OK));
  const stats = checkPlainFile(path);
  if (stats && inputs.has(identityOf(stats)))
    throw new PpstatError(
      "cannot-write",
      `${JSON.stringify(path)} is one of the inputs, or the journal. Name another output.`,
    );
}

export function checkOutputs(...paths: (string | undefined)[]): void {
  for (const path of paths) if (path !== undefined) checkOutput(resolve(path));
}

/** Writes beside the target and then renames, so that the file is whole or not there at all. */
export function writeWhole(path: string, content: string | Iterable<string | Uint8Array>): void {
  const temporary = `${path}.${process.pid}.tmp`;
  onFile("write", path, () => {
    const file = openSync(temporary, "wx");
    try {
      try {
        for (const piece of typeof content === "string" ? [content] : content) writeFileSync(file, piece);
        fsyncSync(file);
      } finally {
        closeSync(file);
      }
      renameSync(temporary, path);
    } finally {
      rmSync(temporary, { force: true });
    }
  });
}
