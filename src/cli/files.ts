import { closeSync, fsyncSync, openSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { PpstatError } from "../core/errors.js";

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
    const message = `Cannot ${action} ${JSON.stringify(path)}: ${REASONS[code] ?? code}. Check the path.`;
    throw new PpstatError(action === "read" ? "invalid-file" : "cannot-write", message);
  }
}

export function readText(path: string): string {
  return onFile("read", path, () => readFileSync(path === "-" ? 0 : path, "utf8"));
}

/** Writes beside the target and then renames, so that the file is whole or not there at all. */
export function writeWhole(path: string, text: string): void {
  const temporary = `${path}.${process.pid}.tmp`;
  onFile("write", path, () => {
    const file = openSync(temporary, "wx");
    try {
      try {
        writeFileSync(file, text);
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
