// Compiling the command takes longer than a small test, so V8's compiled code is kept beside it, where it is as trusted as
// the command itself. Node 20 has no such cache of its own. Whatever goes wrong, the text is compiled as usual.
import { closeSync, openSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { Script } from "node:vm";

/** In a longer run V8 forgets the code of the start. */
const LONGEST_SECONDS = 3;

export interface KeptModule<Exports> {
  readonly exports: Exports;
  /** V8 compiles only the functions that run, so the kept code is added to once for each kind of use. */
  keep(use: string): void;
}

/**
 * The file is a line that lists the uses, and then the code twice. V8 crashes on damaged code, and comparing two copies is
 * quicker than any sum that JavaScript could take.
 */
function read(path: string): { uses: string[]; code: Buffer } | undefined {
  try {
    const bytes = readFileSync(path);
    const end = bytes.indexOf("\n");
    const middle = (end + 1 + bytes.length) >> 1;
    const code = bytes.subarray(end + 1, middle);
    if (end <= 0 || code.length === 0 || !code.equals(bytes.subarray(middle))) return undefined;
    return { uses: bytes.toString("latin1", 0, end).split(" "), code };
  } catch {
    return undefined;
  }
}

/** The file appears whole or not at all. */
function write(path: string, uses: readonly string[], script: Script): void {
  const draft = `${path}.${process.pid}.cache`;
  const descriptor = openSync(draft, "wx", 0o644);
  try {
    try {
      const code = script.createCachedData();
      writeFileSync(descriptor, Buffer.concat([Buffer.from(`${uses.join(" ")}\n`), code, code]));
    } finally {
      closeSync(descriptor);
    }
    renameSync(draft, path);
  } finally {
    rmSync(draft, { force: true });
  }
}

/** Loads CommonJS that scripts/command.js has prepared for this. `load` is the `require` of its folder. */
export function loadKept<Exports>(file: string, load: NodeJS.Require): KeptModule<Exports> {
  const isWanted = !process.env.NODE_DISABLE_COMPILE_CACHE;
  const path = `${file}.${process.version}-${process.platform}-${process.arch}.cache`;
  const kept = isWanted ? read(path) : undefined;
  const script = new Script(readFileSync(file, "latin1"), {
    filename: file,
    cachedData: kept?.code,
  });
  // V8 rejects code that was compiled under other flags.
  const uses = kept && !script.cachedDataRejected ? kept.uses : [];
  const exports = {} as Exports;
  // The files that it loads later require it in turn.
  load.cache[file] = { id: file, filename: file, loaded: true, exports, children: [] } as unknown as NodeJS.Module;
  script.runInThisContext()(exports, load, file, dirname(file));
  return {
    exports,
    keep(use) {
      if (!isWanted || uses.includes(use) || process.uptime() > LONGEST_SECONDS) return;
      try {
        write(path, [...uses, use], script);
      } catch {
        // A folder that is read-only or full costs only time.
      }
    },
  };
}
