import assert from "node:assert/strict";

export function near(actual: number | null | undefined, expected: number): void {
  assert.ok(typeof actual === "number" && Math.abs(actual / expected - 1) < 1e-7, `${actual} is not ${expected}`);
}

/** Points of the unit square that owe nothing to the library's own generator. */
export function scatter(n: number, seed: number): { x: number[]; y: number[] } {
  const next = (): number => (seed = (seed * 48271) % 2147483647) / 2147483647;
  return { x: Array.from({ length: n }, next), y: Array.from({ length: n }, next) };
}
