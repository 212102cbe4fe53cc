// What TIFF does to a block of pixels beside a general compression: LZW, PackBits, byte order and predictors.
import { Bytes, Ints } from "../memory";

const CLEAR = 256;
const END = 257;
const MOST_CODES = 4096;

/**
 * Returns the number of bytes written. A code stands for a stretch of the output, so the table holds only where each
 * stretch starts and how long it is.
 * @host
 */
export function unpackLzw(input: Bytes, inputSize: i32, output: Bytes, outputSize: i32): i32 {
  const starts = Ints.allocate(MOST_CODES);
  const lengths = Ints.allocate(MOST_CODES);
  let read = 0;
  let written = 0;
  let bits: u32 = 0;
  let bitCount = 0;
  let width = 9;
  let nextCode = END + 1;
  let lastLength = 0;
  while (written < outputSize) {
    for (; bitCount < width && read < inputSize; bitCount += 8) bits = (bits << 8) | input[read++];
    if (bitCount < width) break;
    bitCount -= width;
    const code = (<i32>(bits >> bitCount)) & ((1 << width) - 1);
    if (code == END) break;
    if (code == CLEAR) {
      width = 9;
      nextCode = END + 1;
      lastLength = 0;
      continue;
    }
    // The new entry is the last stretch and the first byte of this one.
    if (lastLength > 0 && nextCode < MOST_CODES) {
      starts[nextCode] = written - lastLength;
      lengths[nextCode++] = lastLength + 1;
      if (nextCode + 1 == 1 << width && width < 12) width++;
    }
    if (code >= nextCode) break;
    if (code < CLEAR) {
      lastLength = 1;
      output[written++] = code;
      continue;
    }
    lastLength = min(lengths[code], outputSize - written);
    for (let k = 0, start = starts[code]; k < lastLength; k++) output[written++] = output[start + k];
  }
  return written;
}

/**
 * Returns the number of bytes written.
 * @host
 */
export function unpackPackBits(input: Bytes, inputSize: i32, output: Bytes, outputSize: i32): i32 {
  let written = 0;
  for (let read = 0; read + 1 < inputSize;) {
    const header = <i32>(<i8>input[read++]);
    if (header == -128) continue;
    const isRun = header < 0;
    const count = min(isRun ? 1 - header : min(header + 1, inputSize - read), outputSize - written);
    for (let k = 0; k < count; k++) output[written++] = input[isRun ? read : read + k];
    read += isRun ? 1 : header + 1;
  }
  return written;
}

/**
 * Reverses the bytes of each sample.
 * @host
 */
export function swapBytes(block: Bytes, size: i32, sampleBytes: i32): void {
  for (let at = 0; at + sampleBytes <= size; at += sampleBytes) {
    for (let low = at, high = at + sampleBytes - 1; low < high; low++, high--) {
      const byte = block[low];
      block[low] = block[high];
      block[high] = byte;
    }
  }
}

/**
 * Adds to each little-endian sample the one a pixel before it in its row.
 * @host
 */
export function undoDifferences(block: Bytes, rows: i32, rowBytes: i32, sampleBytes: i32, pixelBytes: i32): void {
  for (let start = 0; start < rows * rowBytes; start += rowBytes) {
    for (let at = start + pixelBytes; at < start + rowBytes; at += sampleBytes) {
      for (let k = at, carry = 0; k < at + sampleBytes; k++, carry >>= 8) {
        carry += block[k] + block[k - pixelBytes];
        block[k] = carry;
      }
    }
  }
}

/**
 * The predictor for floats lists a row's highest bytes first, then the next highest. This makes little-endian samples.
 * @host
 */
export function joinBytePlanes(block: Bytes, rows: i32, rowBytes: i32, sampleBytes: i32, spareRow: Bytes): void {
  const samples = rowBytes / sampleBytes;
  for (let start = 0; start < rows * rowBytes; start += rowBytes) {
    for (let k = 0; k < rowBytes; k++) spareRow[k] = block[start + k];
    for (let plane = 0; plane < sampleBytes; plane++)
      for (let k = 0; k < samples; k++)
        block[start + (k + 1) * sampleBytes - 1 - plane] = spareRow[plane * samples + k];
  }
}
