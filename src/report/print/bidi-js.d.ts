// The package comes without types. These are the parts that are used.
declare module "bidi-js" {
  export default function createBidi(): {
    /** A level for each UTF-16 unit. Odd ones run from right to left. */
    getEmbeddingLevels(text: string, direction: "ltr" | "rtl"): { levels: Uint8Array };
    getMirroredCharacter(character: string): string | null;
  };
}
