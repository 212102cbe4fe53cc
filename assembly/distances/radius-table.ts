// Finds the bin of a distance among uneven radii with one table read.
//
// A key is a word that rises with the distance: the bits of a positive float do. Its leading bits name a cell, and the
// other `lowBits` say where in the cell it lies. A cell's entry is a bin and, below that, how far the cell's radius is
// from the top of the field. Adding the key's low bits therefore carries into the bin just if it is beyond that radius.
import { Doubles, Ints } from "../memory";

const MOST_CELLS = 1 << 17;
/** Cells are made finer until at most this share of evenly spread pairs falls in those that hold several radii. */
const CROWDED_SHARE: f64 = 0.002;
/** Marks the entry of such a cell. */
const CROWDED = i32.MIN_VALUE;

function firstCellOf(keys: Ints, count: i32, lowBits: i32): i32 {
  return max(keys[0] >> lowBits, (keys[count - 1] >> lowBits) - MOST_CELLS) - 1;
}

/** A key grows by 2 ** `doublingBits` when the squared distance doubles. */
function bestLowBits(keys: Ints, radii: Doubles, count: i32, doublingBits: i32): i32 {
  let best = 0;
  let least = Infinity;
  // An entry must have room for the bins.
  for (let lowBits = min(doublingBits, clz(count + 4) - 2); lowBits > 1 && least > CROWDED_SHARE; lowBits--) {
    const firstCell = firstCellOf(keys, count, lowBits);
    let squares = 0.0;
    for (let k = 1, counted = -1; k < count; k++) {
      const cell = keys[k] >> lowBits;
      if (cell != keys[k - 1] >> lowBits || cell == counted) continue;
      squares += radii[k] * radii[k];
      counted = cell;
    }
    const doublings = min(30, MOST_CELLS >> (doublingBits - lowBits));
    const share =
      squares / (radii[count - 1] * radii[count - 1] * <f64>(1 << (doublingBits - lowBits))) +
      (keys[0] >> lowBits > firstCell ? 0.0 : 1.0 / <f64>(1 << doublings));
    if (best > 0 && !(share < least)) continue;
    least = share;
    best = lowBits;
  }
  return best;
}

@final
export class RadiusTable {
  private lowBits: i32;
  /** The address at which the entry of cell 0 would be. */
  private origin: v128;
  private least: v128;
  /** A cell of its own for each lane, whose bin is a spare one. */
  private furthest: v128;
  private lowMask: v128;
  private fieldMask: v128;

  /** `keys` are those of the longest distances that lie within each radius. */
  constructor(keys: Ints, radii: Doubles, count: i32, doublingBits: i32) {
    const lowBits = bestLowBits(keys, radii, count, doublingBits);
    const lastCell = keys[count - 1] >> lowBits;
    const firstCell = firstCellOf(keys, count, lowBits);
    const entries = Ints.allocate(lastCell - firstCell + 5).from(-firstCell);
    const top = (2 << lowBits) - 1;
    for (let cell = firstCell, bin = 0; cell <= lastCell; cell++) {
      const first = bin;
      while (bin < count && keys[bin] >> lowBits <= cell) bin++;
      const place = bin > first ? keys[first] - (cell << lowBits) : 1 << lowBits;
      const isCrowded = bin > first + 1 || (cell == firstCell && bin > first);
      entries[cell] = (first << (lowBits + 1)) + (isCrowded ? CROWDED : top - place);
    }
    for (let lane = 0; lane < 4; lane++) entries[lastCell + 1 + lane] = (count + lane) << (lowBits + 1);
    this.lowBits = lowBits;
    this.origin = i32x4.splat(changetype<i32>(entries));
    this.least = i32x4.splat(firstCell);
    this.furthest = i32x4.add(i32x4.splat(lastCell), i32x4(1, 2, 3, 4));
    this.lowMask = i32x4.splat(top >> 1);
    this.fieldMask = i32x4.splat(top);
  }

  /** The key of an f64 is its upper word. Writes a negative bin where it cannot decide, and says whether it did. */
  locate<Float>(values: usize, count: i32, bins: Ints): bool {
    const lowBits = this.lowBits;
    const origin = this.origin;
    const least = this.least;
    const furthest = this.furthest;
    const lowMask = this.lowMask;
    const fieldMask = this.fieldMask;
    let signs = i32x4.splat(0);
    let slot = changetype<usize>(bins);
    for (const end = slot + 4 * <usize>count; slot < end; slot += 16, values += 4 * sizeof<Float>()) {
      const keys =
        sizeof<Float>() == 4
          ? v128.load(values)
          : v128.shuffle<i32>(v128.load(values), v128.load(values, 16), 1, 3, 5, 7);
      const cells = i32x4.min_s(furthest, i32x4.max_s(least, i32x4.shr_s(keys, lowBits)));
      const places = i32x4.add(origin, i32x4.shl(cells, 2));
      let entries = v128.load32_zero(i32x4.extract_lane(places, 0));
      entries = v128.load32_lane(i32x4.extract_lane(places, 1), entries, 1);
      entries = v128.load32_lane(i32x4.extract_lane(places, 2), entries, 2);
      entries = v128.load32_lane(i32x4.extract_lane(places, 3), entries, 3);
      const sums = i32x4.add(entries, v128.and(keys, lowMask));
      // A full field means that the distance and the radius have the same key.
      const isLevel = i32x4.eq(v128.and(sums, fieldMask), fieldMask);
      const found = v128.or(i32x4.shr_s(sums, lowBits + 1), i32x4.shl(isLevel, 31));
      v128.store(slot, found);
      signs = v128.or(signs, found);
    }
    return i32x4.bitmask(signs) != 0;
  }
}
