import { Ints } from "../memory";
import { Stream } from "./stream";

/** Fills `order` with a uniform permutation of 0 … count − 1. */
export function fillPermutation(stream: Stream, order: Ints, count: i32): void {
  for (let i = 0; i < count; i++) {
    const place = stream.below(i + 1);
    order[i] = order[place];
    order[place] = i;
  }
}
