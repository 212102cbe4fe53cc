// The sweep's own random numbers, so that its data share no code with the simulations that they check.
import { createHash } from "node:crypto";

/** Uniform from 0 up to 1. */
export type Random = () => number;

/** The generator sfc32, started from a hash of the name. */
export function randomNamed(name: string): Random {
  const hash = createHash("sha256").update(name).digest();
  const state = Int32Array.from([0, 4, 8, 12], (offset) => hash.readInt32LE(offset));
  const word = (): number => {
    const sum = (state[0] + state[1] + state[3]++) | 0;
    state[0] = state[1] ^ (state[1] >>> 9);
    state[1] = state[2] + (state[2] << 3);
    state[2] = ((state[2] << 21) | (state[2] >>> 11)) + sum;
    return sum >>> 0;
  };
  // With fewer than 53 bits the coordinates would lie on a grid of their own.
  return () => ((word() >>> 5) * 2 ** 26 + (word() >>> 6)) / 2 ** 53;
}

export function normal(random: Random): number {
  return Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());
}

/** Counts the arrivals of a Poisson process, which cannot underflow at a large mean. */
export function poisson(random: Random, mean: number): number {
  let count = 0;
  for (let time = -Math.log(1 - random()); time < mean; time -= Math.log(1 - random())) count++;
  return count;
}

/** An index, with the probabilities given. */
export function weightedIndex(random: Random, shares: readonly number[]): number {
  let left = random();
  for (let index = 0; index < shares.length - 1; index++) if ((left -= shares[index]) < 0) return index;
  return shares.length - 1;
}
