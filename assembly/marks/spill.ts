import { Doubles, Ints } from "../memory";

/** Counts of 32 bits are quicker than doubles, but one clump can overflow them. They are spilled after this many pairs. */
export const PAIRS_PER_SPILL = 1 << 26;

/** Moves counts of pairs into sums by two types and a bin. A pair is counted either way round, and is summed both ways. */
export function spill(counts: Ints, sums: Doubles, typeCount: i32, bins: i32): void {
  for (let from = 0; from < typeCount; from++) {
    for (let to = 0; to < typeCount; to++) {
      const forward = (from * typeCount + to) * bins;
      const backward = (to * typeCount + from) * bins;
      for (let k = 0; k < bins; k++) sums.add(forward + k, <f64>counts[forward + k] + <f64>counts[backward + k]);
    }
  }
  counts.clear(typeCount * typeCount * bins);
}
