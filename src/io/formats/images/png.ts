import { decode } from "fast-png";
import { badFile, viewOf } from "../../tables/table.js";
import { checkCount, IMAGE_LIMITS, type Image } from "./image.js";
import { unpackerOf } from "./samples.js";

/** By the header's colour type. */
const CHANNELS = [1, 0, 3, 1, 2, 0, 4];

/** Those before the pixels, which are decoded only once the limits have been checked. */
function chunksOf(bytes: Uint8Array): Map<string, Uint8Array> {
  const chunks = new Map<string, Uint8Array>();
  for (let at = 8; !chunks.has("IDAT");) {
    const end = at + 8 + viewOf(bytes).getUint32(at);
    chunks.set(String.fromCharCode(...bytes.subarray(at + 4, at + 8)), bytes.subarray(at + 8, end));
    at = end + 4;
  }
  return chunks;
}

export function openPng(bytes: Uint8Array): Image {
  const header = viewOf(bytes);
  const [columns, rows, depth, colourType, isInterlaced] = [
    header.getUint32(16),
    header.getUint32(20),
    bytes[24],
    bytes[25],
    bytes[28],
  ];
  const channels = CHANNELS[colourType];
  const rowBytes = Math.ceil((columns * channels * depth) / 8);
  checkCount("pixels", columns * rows, IMAGE_LIMITS.maskPixels, "Make it coarser, or save it as a tiled TIFF.");
  checkCount("bytes once unpacked", rows * rowBytes, IMAGE_LIMITS.unpackedBytes, "Save it as a tiled TIFF.");
  // The decoder takes such pixels for whole bytes.
  if (isInterlaced && depth < 8)
    throw badFile("The PNG is interlaced at under 8 bits a pixel, which is not read. Save it without interlacing.");
  const chunks = chunksOf(bytes);
  const [palette = new Uint8Array(), clear] = [chunks.get("PLTE"), chunks.get("tRNS")];
  const hasPalette = colourType === 3;
  return {
    format: "PNG",
    columns,
    rows,
    bands: Array.from({ length: channels }, (_, band) => ({ isAlpha: channels % 2 === 0 && band === channels - 1 })),
    isFloat: false,
    isColour: channels >= 3,
    hasPalette,
    shades: hasPalette
      ? Array.from({ length: palette.length / 3 }, (_, k) =>
          clear?.[k] === 0 ? NaN : Math.max(...palette.subarray(3 * k, 3 * k + 3)),
        )
      : undefined,
    clearColour:
      clear && !hasPalette
        ? Array.from({ length: clear.length / 2 }, (_, k) => viewOf(clear).getUint16(2 * k))
        : undefined,
    warnings: [],
    open: async ({ left, right }) => {
      const { data } = decode(bytes, { checkCrc: true });
      const unpack = unpackerOf(new Uint8Array(data.buffer, data.byteOffset, data.byteLength), "unsigned", depth);
      const lines = Array.from({ length: channels }, () => new Float64Array(right - left));
      return {
        read: (row, band) => (unpack(row * rowBytes, left * channels + band, channels, lines[band]), lines[band]),
        finish: () => [],
      };
    },
  };
}
