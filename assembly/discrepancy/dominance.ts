import { Scratch } from "../memory";

// A count and a sum of coordinates share one vector of integers, so that the tree adds without rounding:
//
//   lane 0: | coordinate × 2³⁸, rounded down (signed)                   |
//   lane 1: | count (24 bits) | the coordinate's next 16 bits, and room |
const FINE_BITS = 16;
const COUNT_SHIFT = 40;
const FIXED_ONE: f64 = 18014398509481984.0;

/** Three zero vectors, then three of ones: a sliding window over them selects the siblings after a node. */
const SIBLING_MASKS = memory.data<i64>([0, 0, 0, 0, 0, 0, -1, -1, -1, -1, -1, -1], 16);

/**
 * A Fenwick-style prefix tree with four children a node. Every walk has the same length and no branch, which a binary
 * Fenwick tree's walks do not. Each node holds the total of its earlier siblings.
 */
@final
export class DominanceTree {
  private storage: Scratch = new Scratch();
  private nodes: usize = 0;
  private lastRank: i32 = 0;

  reset(count: i32): void {
    let size = 0;
    for (let last = count - 1; last > 0; last >>= 2) size += 2 * ((last | 3) + 1);
    this.nodes = changetype<usize>(this.storage.doubles(size).clear(size));
    this.lastRank = count - 1;
  }

  /** Adds a coordinate of [−½, ½], and returns its summed distance to those of lower rank that were added before. */
  @inline insert(rank: i32, coordinate: f64): f64 {
    const fixed = <i64>(coordinate * FIXED_ONE);
    const entry = i64x2(fixed >> FINE_BITS, (fixed & ((1 << FINE_BITS) - 1)) | ((<i64>1) << COUNT_SHIFT));
    let below = i64x2.splat(0);
    let level = this.nodes;
    for (let last = this.lastRank; last > 0; last >>= 2) {
      const family = level + ((<usize>(rank & ~3)) << 4);
      const position = (<usize>(rank & 3)) << 4;
      const masks = SIBLING_MASKS + 48 - position;
      below = i64x2.add(below, v128.load(family + position));
      v128.store(family, i64x2.add(v128.load(family, 16), v128.and(entry, v128.load(masks, 0))), 16);
      v128.store(family, i64x2.add(v128.load(family, 32), v128.and(entry, v128.load(masks, 16))), 32);
      v128.store(family, i64x2.add(v128.load(family, 48), v128.and(entry, v128.load(masks, 32))), 48);
      level += (<usize>((last | 3) + 1)) << 4;
      rank >>= 2;
    }
    const countAndFine = i64x2.extract_lane(below, 1);
    const fine = <f64>(countAndFine & (((<i64>1) << COUNT_SHIFT) - 1));
    const sum = (<f64>i64x2.extract_lane(below, 0) * <f64>(1 << FINE_BITS) + fine) * (1.0 / FIXED_ONE);
    return <f64>(countAndFine >>> COUNT_SHIFT) * coordinate - sum;
  }
}
