// The strips or tiles of one image in a TIFF. Only those that a row needs are read and unpacked.
import type { Warning } from "../../../core/errors.js";
import { badFile } from "../../tables/table.js";
import { readPiece } from "../pieces.js";
import { checkCount, IMAGE_LIMITS, type Pixels, type Rows, type Span } from "./image.js";
import { canUnpack, unpackerOf, type SampleKind, type Unpacker } from "./samples.js";
import { COMPRESSIONS, decoderOf, RESAVE, type Layout } from "./tiff-codecs.js";
import type { Directory } from "./tiff-directory.js";

/** By the tag's value. */
const KINDS: Readonly<Record<number, SampleKind>> = { 1: "unsigned", 2: "signed", 3: "float", 4: "unsigned" };

export function sampleTypeOf(directory: Directory): { kind: SampleKind; bits: number } {
  const [[bits = 1, ...otherBits], [format = 1, ...otherFormats]] = [
    directory.numbers("bits"),
    directory.numbers("sampleFormat"),
  ];
  const kind = KINDS[format];
  const remedy = "Convert it, as gdal_translate -ot Float32 does.";
  if (!kind) throw badFile(`The TIFF holds complex numbers, which are not read. ${remedy}`);
  if (otherBits.some((each) => each !== bits) || otherFormats.some((each) => each !== format))
    throw badFile(`The TIFF's bands are of different types, which is not read. ${remedy}`);
  if (!canUnpack(kind, bits))
    throw badFile(`The TIFF holds ${kind} numbers of ${bits} bits, which are not read. ${remedy}`);
  return { kind, bits };
}

const SPARSE: Warning = {
  code: "maybe-gaps",
  message:
    "Some of its tiles are not stored and it declares no code for no data, so they were read as 0, as GDAL reads them. If they are gaps, declare a code, as gdal_edit.py -a_nodata does.",
};

/** `noDataOf` gives what fills a band's blocks that the file leaves out. */
export function pixelsOf(directory: Directory, noDataOf: (band: number) => number | undefined): Pixels {
  const one = (tag: Parameters<Directory["numbers"]>[0], otherwise: number): number =>
    directory.numbers(tag, 0, 1)[0] ?? otherwise;
  const [columns, rows] = [one("columns", 0), one("rows", 0)];
  const isTiled = directory.has("tileColumns");
  const [blockColumns, blockRows] = isTiled
    ? [one("tileColumns", 0), one("tileRows", 0)]
    : [columns, Math.min(rows, one("stripRows", 0) || rows)];
  const [across, down] = [Math.ceil(columns / blockColumns), Math.ceil(rows / blockRows)];
  const isPlanar = one("planar", 1) === 2;
  const samples = isPlanar ? 1 : one("samples", 1);
  const [startsTag, sizesTag] = directory.has("tileStarts")
    ? (["tileStarts", "tileSizes"] as const)
    : (["stripStarts", "stripSizes"] as const);
  const isPlain = one("compression", COMPRESSIONS.none) === COMPRESSIONS.none;

  async function open({ left, right }: Span): Promise<Rows> {
    if (!(Math.min(columns, rows, blockColumns, blockRows, samples) > 0)) throw new RangeError("it has no size");
    if (one("fillOrder", 1) !== 1) throw badFile(`The TIFF's bits are in reverse order, which is not read. ${RESAVE}`);
    const type = sampleTypeOf(directory);
    const rowBytes = Math.ceil((blockColumns * samples * type.bits) / 8);
    const layout: Layout = { ...type, samples, columns: blockColumns, rowBytes };
    const first = Math.floor(left / blockColumns);
    const count = Math.ceil(right / blockColumns) - first;
    // A plain strip may be the whole image, and its rows can be read alone.
    const heldRows = isPlain && !isTiled ? 1 : blockRows;
    checkCount(
      `bytes in a ${isTiled ? "row of tiles" : "strip"}`,
      count * heldRows * rowBytes,
      IMAGE_LIMITS.unpackedBytes,
      RESAVE,
    );
    const decode = await decoderOf(directory, layout, heldRows);
    let metHoles = false;

    /** A block that is not stored is undefined. */
    function blocksFrom(top: number, plane: number): (Unpacker | undefined)[] {
      const index = (plane * down + Math.floor(top / blockRows)) * across + first;
      const [starts, sizes] = [startsTag, sizesTag].map((tag) => directory.numbers(tag, index, count));
      if (starts.length < count || sizes.length < count) throw new RangeError("it lists too few blocks");
      return starts.map((start, k) => {
        if (sizes[k] === 0) return undefined;
        const skipped = (top % blockRows) * rowBytes;
        const end = start + (isPlain ? Math.min(sizes[k], skipped + heldRows * rowBytes) : sizes[k]);
        const bytes = decode(readPiece(directory.file, start + skipped, end), Math.min(heldRows, rows - top));
        return unpackerOf(bytes, type.kind, type.bits);
      });
    }

    const held = new Map<number, { top: number; blocks: (Unpacker | undefined)[] }>();
    const lines: Float64Array[] = [];
    return {
      read(row, band) {
        const [plane, top] = [isPlanar ? band : 0, row - (row % heldRows)];
        if (held.get(plane)?.top !== top) held.set(plane, { top, blocks: blocksFrom(top, plane) });
        const line = (lines[band] ??= new Float64Array(right - left));
        held.get(plane)!.blocks.forEach((unpack, k) => {
          const start = (first + k) * blockColumns;
          const from = Math.max(left, start);
          const values = line.subarray(from - left, start + blockColumns - left);
          if (unpack) return unpack((row - top) * rowBytes, (from - start) * samples + band - plane, samples, values);
          metHoles ||= noDataOf(band) === undefined;
          values.fill(noDataOf(band) ?? 0);
        });
        return line;
      },
      finish: () => (metHoles ? [SPARSE] : []),
    };
  }
  return { columns, rows, open };
}
