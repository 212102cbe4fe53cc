declare module "lerc" {
  const lerc: {
    decode(
      blob: ArrayBuffer,
      options: { returnPixelInterleavedDims: boolean },
    ): { pixels: (Float32Array | Uint8Array)[]; mask?: Uint8Array | null; dimCount: number };
  };
  export default lerc;
}
