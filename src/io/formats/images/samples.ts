// Numbers from a row of packed samples.

/** Fills `values` with every `stride`th sample of the row that starts at byte `start`, from sample `first` on. */
export type Unpacker = (start: number, first: number, stride: number, values: Float64Array) => void;

export type SampleKind = "unsigned" | "signed" | "float";

const ARRAYS = {
  unsigned: { 8: Uint8Array, 16: Uint16Array, 32: Uint32Array, 64: BigUint64Array },
  signed: { 8: Int8Array, 16: Int16Array, 32: Int32Array, 64: BigInt64Array },
  float: { 16: Uint16Array, 32: Float32Array, 64: Float64Array },
};

/** Programs disagree on the order of the bytes in 24 bits. */
export const canUnpack = (kind: SampleKind, bits: number): boolean =>
  bits in ARRAYS[kind] || (kind === "unsigned" && bits > 0 && bits < 32 && bits !== 24);

function halfOf(word: number): number {
  const [exponent, fraction] = [(word >> 10) & 31, (word & 1023) / 1024];
  const size = exponent === 31 ? NaN : exponent === 0 ? fraction * 2 ** -14 : (1 + fraction) * 2 ** (exponent - 15);
  return word >> 15 ? -size : size;
}

/** Samples of 8, 16, 32 or 64 bits are little-endian, and start the buffer. Others run from each byte's highest bit. */
export function unpackerOf(bytes: Uint8Array, kind: SampleKind, bits: number): Unpacker {
  const Samples = ARRAYS[kind][bits as 32];
  if (!Samples) {
    return (start, first, stride, values) => {
      for (let k = 0; k < values.length; k++) {
        const from = (first + k * stride) * bits;
        let value = 0;
        for (let bit = from; bit < from + bits; bit++)
          value = (value << 1) | ((bytes[start + (bit >> 3)] >> (~bit & 7)) & 1);
        values[k] = value;
      }
    };
  }
  const size = bits / 8;
  const samples = new Samples(bytes.buffer as ArrayBuffer, bytes.byteOffset, Math.floor(bytes.length / size));
  const convert = kind === "float" ? bits === 16 && halfOf : bits === 64 && Number;
  return (start, first, stride, values) => {
    const from = start / size + first;
    if (convert) for (let k = 0; k < values.length; k++) values[k] = convert(samples[from + k * stride]);
    else if (stride === 1) values.set(samples.subarray(from, from + values.length));
    else for (let k = 0; k < values.length; k++) values[k] = samples[from + k * stride];
  };
}
