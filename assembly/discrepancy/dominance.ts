import { Doubles, Ints, Scratch } from "../memory";

// A count and a sum of coordinates share one vector of integers, so that the tree adds without rounding:
//
//   lane 0: | coordinate × 2³⁸, rounded down (signed)                   |
//   lane 1: | count (24 bits) | the coordinate's next 16 bits, and room |
const FINE_BITS = 16;
const COUNT_SHIFT = 40;
const FIXED_ONE: f64 = 18014398509481984.0;

/** Three zero vectors, then three of ones: a sliding window over them selects the siblings after a node. */
export const SIBLING_MASKS = memory.data<i64>([0, 0, 0, 0, 0, 0, -1, -1, -1, -1, -1, -1], 16);

/**
 * A Fenwick-style prefix tree with four children a node. Every walk has the same length and no branch, which a binary
 * Fenwick tree's walks do not. Each node holds the total of its earlier siblings.
 */
@final
export class DominanceTree {
  private storage: Scratch = new Scratch();
  private nodes: usize = 0;
  private lastRank: i32 = 0;
  private ranks: Ints;
  /** For each queued entry, its own vector and the total of those below it. */
  private batch: Doubles;

  constructor(batchSize: i32) {
    this.ranks = Ints.allocate(batchSize);
    this.batch = Doubles.allocate(4 * batchSize);
  }

  reset(count: i32): void {
    let size = 0;
    for (let last = count - 1; last > 0; last >>= 2) size += 2 * ((last | 3) + 1);
    this.nodes = changetype<usize>(this.storage.doubles(size).clear(size));
    this.lastRank = count - 1;
  }

  /** Queues a coordinate of [−½, ½] as entry `index` of the next batch. */
  @inline queue(index: i32, rank: i32, coordinate: f64): void {
    const fixed = <i64>(coordinate * FIXED_ONE);
    const entry = i64x2(fixed >> FINE_BITS, (fixed & ((1 << FINE_BITS) - 1)) | ((<i64>1) << COUNT_SHIFT));
    this.ranks[index] = rank;
    this.batch.setPair(4 * index, entry);
    this.batch.setPair(4 * index + 2, i64x2.splat(0));
  }

  /** Adds the queued entries in order. It takes a level at a time, so that the cache misses of a large tree overlap. */
  insertBatch(count: i32): void {
    const ranks = this.ranks;
    const batch = this.batch;
    let level = this.nodes;
    for (let shift = 0; this.lastRank >> shift > 0; shift += 2) {
      for (let index = 0; index < count; index++) {
        const node = ranks[index] >> shift;
        const family = level + ((<usize>(node & ~3)) << 4);
        const position = (<usize>(node & 3)) << 4;
        const masks = SIBLING_MASKS + 48 - position;
        const slot = batch.from(4 * index);
        const entry = slot.pair(0);
        slot.setPair(2, i64x2.add(slot.pair(2), v128.load(family + position)));
        v128.store(family, i64x2.add(v128.load(family, 16), v128.and(entry, v128.load(masks, 0))), 16);
        v128.store(family, i64x2.add(v128.load(family, 32), v128.and(entry, v128.load(masks, 16))), 32);
        v128.store(family, i64x2.add(v128.load(family, 48), v128.and(entry, v128.load(masks, 32))), 48);
      }
      level += (<usize>(((this.lastRank >> shift) | 3) + 1)) << 4;
    }
  }

  /** The summed distance from an entry of the last batch to those of lower rank that were added before it. */
  @inline distanceToLower(index: i32, coordinate: f64): f64 {
    const lower = changetype<usize>(this.batch.from(4 * index + 2));
    const countAndFine = load<i64>(lower, 8);
    const fine = <f64>(countAndFine & (((<i64>1) << COUNT_SHIFT) - 1));
    const sum = (<f64>load<i64>(lower) * <f64>(1 << FINE_BITS) + fine) * (1.0 / FIXED_ONE);
    return <f64>(countAndFine >>> COUNT_SHIFT) * coordinate - sum;
  }
}
