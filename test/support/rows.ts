import { createHash } from "node:crypto";

/** Uniform rows that owe nothing to ppstat's own generator. */
export function randomRows(count, dimensions, seed) {
  const bytes = createHash("shake128", { outputLength: 6 * count * dimensions })
    .update(String(seed))
    .digest();
  return Array.from({ length: count }, (_, row) =>
    Array.from({ length: dimensions }, (_, axis) => bytes.readUIntBE(6 * (row * dimensions + axis), 6) / 2 ** 48),
  );
}
