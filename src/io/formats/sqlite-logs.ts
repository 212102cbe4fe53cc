// The files in which SQLite keeps changes that are not yet, or only partly, in the database: sqlite.org/fileformat.html.
import type { Warning } from "../../core/errors.js";
import { badFile, checkSize, LIMITS, viewOf } from "../tables/table.js";

const CLOSE_IT = "Close it in the program that has it open, and give it again.";

const JOURNAL_SIGNATURE = [0xd9, 0xd5, 0x05, 0xf9, 0x20, 0xa1, 0x63, 0xd7];
/** Its last bit is set if the checksums read words as big-endian. */
const WAL_SIGNATURE = 0x377f0682;
const [WAL_HEADER_BYTES, FRAME_HEADER_BYTES] = [32, 24];
/** These two bytes of a database's header are 2 if it keeps a write-ahead log, and otherwise 1. */
const [WRITE_VERSION, READ_VERSION] = [18, 19];

const WITHOUT_LOG: Warning = {
  code: "skipped-features",
  message:
    "The GeoPackage keeps its latest edits in a -wal file, and came with none. If it was open in a GIS when it was copied, " +
    "those edits are missing. Give the -wal file with it, or close the GIS and copy it again.",
};
const BROKEN_LOG: Warning = {
  code: "skipped-features",
  message: `The GeoPackage's -wal file is damaged or cut short, and the edits after that place were left out. ${CLOSE_IT}`,
};

type Checksum = readonly [number, number];

interface Log {
  /** Where each frame of a committed transaction begins, in order. */
  frames: number[];
  /** The database's size after the last of them. */
  pages: number;
  isBroken: boolean;
}

function readLog(wal: Uint8Array, pageBytes: number): Log {
  const view = viewOf(wal);
  const word = (at: number): number => view.getUint32(at);
  function summed([a, b]: Checksum, start: number, end: number): Checksum {
    const isLittleEndian = word(0) === WAL_SIGNATURE;
    for (let at = start; at < end; at += 8) {
      a = (a + view.getUint32(at, isLittleEndian) + b) >>> 0;
      b = (b + view.getUint32(at + 4, isLittleEndian) + a) >>> 0;
    }
    return [a, b];
  }
  const isStoredAt = ([a, b]: Checksum, at: number): boolean => word(at) === a && word(at + 4) === b;

  const isLog = wal.length >= WAL_HEADER_BYTES && (word(0) & ~1) === WAL_SIGNATURE;
  let checksum = isLog ? summed([0, 0], 0, 24) : undefined;
  if (!checksum || !isStoredAt(checksum, 24) || word(8) !== pageBytes)
    throw badFile(`The GeoPackage's -wal file is damaged, or belongs to another file. ${CLOSE_IT}`);

  const log: Log = { frames: [], pages: 0, isBroken: false };
  const frameBytes = FRAME_HEADER_BYTES + pageBytes;
  let [committed, isIntact] = [0, true];
  for (let at = WAL_HEADER_BYTES; at + FRAME_HEADER_BYTES <= wal.length; at += frameBytes) {
    const [page, pagesIfCommit, isWhole] = [word(at), word(at + 4), at + frameBytes <= wal.length];
    // A log is written over from its start with new salts, so older frames may follow the present ones.
    const isCurrent = word(at + 8) === word(16) && word(at + 12) === word(20);
    isIntact &&= isCurrent && isWhole && page > 0;
    if (isIntact) checksum = summed(summed(checksum, at, at + 8), at + FRAME_HEADER_BYTES, at + frameBytes);
    isIntact &&= isStoredAt(checksum, at + 16);
    if (!isIntact) {
      log.isBroken ||= isCurrent && (pagesIfCommit > 0 || !isWhole);
      continue;
    }
    log.frames.push(at);
    if (pagesIfCommit > 0) [committed, log.pages] = [log.frames.length, pagesIfCommit];
  }
  log.frames.length = committed;
  return log;
}

/** The database as SQLite would see it with these files beside it. */
export function withLogsApplied(
  database: Uint8Array,
  { wal, journal }: Record<string, Uint8Array | undefined>,
): { bytes: Uint8Array; warning: Warning | undefined } {
  if (journal && JOURNAL_SIGNATURE.every((byte, at) => journal[at] === byte))
    throw badFile(
      "The GeoPackage has a -journal file beside it, so an edit is under way or was cut off, and it may be half written. " +
        "Open and close it in a GIS, which settles that, and give it again.",
    );
  if (!wal?.length) return { bytes: database, warning: !wal && database[READ_VERSION] === 2 ? WITHOUT_LOG : undefined };

  const statedPageBytes = viewOf(database).getUint16(16);
  const pageBytes = statedPageBytes === 1 ? 65536 : statedPageBytes;
  const { frames, pages, isBroken } = readLog(wal, pageBytes);
  const warning = isBroken ? BROKEN_LOG : undefined;
  if (frames.length === 0) return { bytes: database, warning };
  checkSize("The file with its -wal", pages * pageBytes, LIMITS.fileBytes);
  const bytes = new Uint8Array(pages * pageBytes);
  bytes.set(database.subarray(0, bytes.length));
  for (const at of frames) {
    const [page, start] = [viewOf(wal).getUint32(at), at + FRAME_HEADER_BYTES];
    if (page <= pages) bytes.set(wal.subarray(start, start + pageBytes), (page - 1) * pageBytes);
  }
  bytes[WRITE_VERSION] = bytes[READ_VERSION] = 1;
  return { bytes, warning };
}
