// From a TIFF's packed block to plain little-endian samples.
import { IMAGES } from "../../../core/kernels.js";
import { withWorkspace } from "../../../core/workspace.js";
import { badFile, bufferOf, viewOf } from "../../tables/table.js";
import type { SampleKind } from "./samples.js";
import type { Directory } from "./tiff-directory.js";

/** Of the blocks of one directory. */
export interface Layout {
  readonly kind: SampleKind;
  readonly bits: number;
  /** In a pixel of a block. */
  readonly samples: number;
  readonly columns: number;
  readonly rowBytes: number;
}

/** Gives at least `size` bytes, unless the block is damaged. */
type Expand = (packed: Uint8Array, size: number) => Uint8Array;

export const COMPRESSIONS = {
  none: 1,
  lzw: 5,
  jpeg: 7,
  deflate: 8,
  oldDeflate: 32946,
  packBits: 32773,
  lerc: 34887,
  zstd: 50000,
};

// prettier-ignore
const NOT_READ: Readonly<Record<number, string>> = {
  2: "CCITT fax coding", 3: "CCITT fax coding", 4: "CCITT fax coding", 6: "old-style JPEG", 33003: "JPEG 2000",
  33005: "JPEG 2000", 34712: "JPEG 2000", 34925: "LZMA", 50001: "WebP", 50002: "JPEG XL", 52546: "JPEG XL",
};

export const RESAVE = "Save it again, as gdal_translate -co COMPRESS=DEFLATE -co TILED=YES does.";

function inKernel(name: "unpackLzw" | "unpackPackBits"): Expand {
  return (packed, size) =>
    withWorkspace((workspace) => {
      const output = workspace.bytes(size);
      return workspace.readBytes(
        output,
        workspace.load(IMAGES)[name](workspace.uploadBytes(packed), packed.length, output, size),
      );
    });
}

function adlerOf(bytes: Uint8Array): number {
  let [low, high] = [1, 0];
  // No sum overflows within such a run.
  for (let start = 0; start < bytes.length; start += 2048) {
    for (let at = start, end = Math.min(bytes.length, start + 2048); at < end; at++) high += low += bytes[at];
    [low, high] = [low % 65521, high % 65521];
  }
  return high * 65536 + low;
}

/** fflate does not check the checksum. `most` is the size of a whole block, which a last strip may have too. */
async function inflater(most: number): Promise<Expand> {
  const { unzlibSync } = await import("fflate");
  return (packed) => {
    const bytes = unzlibSync(packed, { out: new Uint8Array(most) });
    const checksum = adlerOf(bytes);
    // Some writers pad a block.
    let at = packed.length - 4;
    while (at > 0 && viewOf(packed).getUint32(at) !== checksum) at--;
    if (at <= 0) throw new RangeError("a block's checksum is wrong");
    return bytes;
  };
}

async function unzstd(): Promise<Expand> {
  const { decompress } = await import("fzstd");
  return (packed) => decompress(packed);
}

function withAlpha(colours: Uint8Array, count: number, mask: Uint8Array | null | undefined): Uint8Array {
  return new Uint8Array((colours.length / count) * (count + 1)).map((_, at) => {
    const [pixel, band] = [Math.floor(at / (count + 1)), at % (count + 1)];
    return band < count ? colours[pixel * count + band] : mask?.[pixel] === 0 ? 0 : 255;
  });
}

/** LERC keeps its own mask, by which GDAL stores NaN, or a last band of alpha. */
async function unlerc(directory: Directory, { kind, bits, samples }: Layout, most: number): Promise<Expand> {
  const { default: lerc } = await import("lerc");
  const [, outer = 0] = directory.numbers("lerc");
  const unwrap = [undefined, await inflater(2 * most + 1000), await unzstd()][outer];
  function decode(blob: Uint8Array): ReturnType<typeof lerc.decode> {
    try {
      return lerc.decode(bufferOf(blob), { returnPixelInterleavedDims: true });
    } catch {
      // It fails on some sound blocks too, such as those of large 32-bit numbers.
      throw badFile(`The TIFF has a block of LERC that is damaged, or of a kind that is not read. ${RESAVE}`);
    }
  }
  return (packed, size) => {
    const { pixels, mask, dimCount } = decode(unwrap ? unwrap(packed, size) : packed);
    const [values] = pixels;
    if (dimCount === samples - 1 && bits === 8) return withAlpha(values as Uint8Array, dimCount, mask);
    if (kind === "float")
      mask?.forEach((isKnown, pixel) => isKnown || values.fill(NaN, pixel * samples, (pixel + 1) * samples));
    return new Uint8Array(values.buffer, values.byteOffset, values.byteLength);
  };
}

async function unjpeg(directory: Directory, { bits }: Layout): Promise<Expand> {
  if (bits !== 8) throw badFile(`The TIFF is compressed as JPEG of ${bits} bits, which is not read. ${RESAVE}`);
  const { getDecoder } = await import("geotiff");
  const decoder = await getDecoder(COMPRESSIONS.jpeg, { JPEGTables: directory.bytes("jpegTables") } as never);
  return (packed) => new Uint8Array(decoder.decodeBlock(bufferOf(packed)) as ArrayBuffer);
}

function expanderOf(directory: Directory, compression: number, layout: Layout, most: number): Expand | Promise<Expand> {
  const { none, lzw, packBits, deflate, oldDeflate, zstd, lerc, jpeg } = COMPRESSIONS;
  if (compression === none) return (packed) => packed;
  if (compression === lzw) return inKernel("unpackLzw");
  if (compression === packBits) return inKernel("unpackPackBits");
  if (compression === deflate || compression === oldDeflate) return inflater(most);
  if (compression === zstd) return unzstd();
  if (compression === lerc) return unlerc(directory, layout, most);
  if (compression === jpeg) return unjpeg(directory, layout);
  throw badFile(
    `The TIFF is compressed with ${NOT_READ[compression] ?? `method ${compression}`}, which is not read. ${RESAVE}`,
  );
}

const PREDICTORS = { none: 1, differences: 2, floats: 3 };

export async function decoderOf(
  directory: Directory,
  layout: Layout,
  mostRows: number,
): Promise<(packed: Uint8Array, rows: number) => Uint8Array> {
  const { bits, samples, rowBytes } = layout;
  const [compression = COMPRESSIONS.none] = directory.numbers("compression");
  const expand = await expanderOf(directory, compression, layout, mostRows * rowBytes);
  const { lzw, deflate, oldDeflate, zstd } = COMPRESSIONS;
  const [predictor = PREDICTORS.none] = [lzw, deflate, oldDeflate, zstd].includes(compression)
    ? directory.numbers("predictor")
    : [];
  const isWhole = [8, 16, 32, 64].includes(bits);
  if (predictor !== PREDICTORS.none && !(isWhole && predictor <= PREDICTORS.floats))
    throw badFile(`The TIFF has predictor ${predictor} on samples of ${bits} bits, which is not read. ${RESAVE}`);
  const sampleBytes = bits / 8;
  const isSwapped = isWhole && bits > 8 && !directory.isLittleEndian;

  return (packed, rows) => {
    const size = rows * rowBytes;
    const bytes = expand(packed, size);
    if (bytes.length < size) throw new RangeError("a block is cut short");
    if (predictor === PREDICTORS.none && !isSwapped) return bytes.byteOffset % 8 === 0 ? bytes : new Uint8Array(bytes);
    return withWorkspace((workspace) => {
      const kernels = workspace.load(IMAGES);
      const block = workspace.uploadBytes(bytes.subarray(0, size));
      if (predictor === PREDICTORS.floats) {
        kernels.undoDifferences(block, rows, rowBytes, 1, samples);
        kernels.joinBytePlanes(block, rows, rowBytes, sampleBytes, workspace.bytes(rowBytes));
      } else if (isSwapped) kernels.swapBytes(block, size, sampleBytes);
      if (predictor === PREDICTORS.differences)
        kernels.undoDifferences(block, rows, rowBytes, sampleBytes, samples * sampleBytes);
      return workspace.readBytes(block, size);
    });
  };
}
