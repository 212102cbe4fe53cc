import { Doubles, Ints } from "../memory";
import { Stream, wordBelow } from "./stream";

/** Fills `order` with a uniform permutation of 0 … count − 1. */
export function fillPermutation(stream: Stream, order: Ints, count: i32): void {
  for (let i = 0; i < count; i++) {
    const place = stream.below(i + 1);
    order[i] = order[place];
    order[place] = i;
  }
}

/** Puts values in the order that `fillPermutation` would give, with one pass of scattered accesses and not two. */
export function shuffleInto(stream: Stream, target: Doubles, source: Doubles, count: i32): void {
  // Each place's random word waits in the place itself.
  stream.fillBits(target, count);
  for (let i = 0; i < count; i++) {
    const place = wordBelow(reinterpret<u64>(target[i]), i + 1);
    target[i] = target[place];
    target[place] = source[i];
  }
}
