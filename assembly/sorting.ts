import { Doubles, Scratch } from "./memory";
import { low, nearestInt } from "./simd";

/** Buckets up to this size are left to the closing insertion sort. */
const SMALL_BUCKET = 24;
/** Longer inputs are first cut into a few pieces that fit the cache. */
const CACHE_RECORDS = 1 << 16;
const COARSE_BUCKETS = 512;

/**
 * A stable distribution sort of (key, payload) records. Evenly spread keys take one pass. A crowded bucket is spread
 * again over its own range, so clusters and ties cost only a few more.
 */
@final
export class Sorter {
  private starts: Scratch = new Scratch();

  /** Sorts `source`, whose keys lie in [least, most], into `target`. `source` is overwritten. */
  sort(source: Doubles, target: Doubles, count: i32, least: f64, most: f64): void {
    this.distribute(source, target, count, least, most);
    for (let first = 0; first < 2; first++) orderNeighbours(target.from(2 * first), count - first);
    insertionSort(target, count);
  }

  private distribute(source: Doubles, target: Doubles, count: i32, least: f64, most: f64): void {
    const last = count > CACHE_RECORDS ? COARSE_BUCKETS : 2 * count;
    const scale = min(<f64>last / (most - least), f64.MAX_VALUE);
    const starts = this.starts.ints(last + 1).clear(last + 1);
    for (let i = 0; i < count; i++) starts.increment(nearestInt((source[2 * i] - least) * scale));
    const largest = starts.countsToStarts(last + 1);
    for (let i = 0; i < count; i++) {
      const record = source.pair(2 * i);
      target.setPair(2 * starts.increment(nearestInt((low(record) - least) * scale)), record);
    }
    if (largest <= SMALL_BUCKET) return;

    // The recursion reuses `starts`, so bucket ends are found again from the keys.
    for (let start = 0, end = 0; start < count; start = end) {
      const bucket = nearestInt((target[2 * start] - least) * scale);
      while (end < count && nearestInt((target[2 * end] - least) * scale) == bucket) end++;
      if (end - start > SMALL_BUCKET) this.refine(target.from(2 * start), source, end - start);
    }
  }

  private refine(records: Doubles, spare: Doubles, count: i32): void {
    let least = records.pair(0);
    let most = least;
    for (let i = 0; i < count; i++) {
      const record = records.pair(2 * i);
      spare.setPair(2 * i, record);
      least = f64x2.pmin(least, record);
      most = f64x2.pmax(most, record);
    }
    if (low(least) < low(most)) this.distribute(spare, records, count, low(least), low(most));
  }
}

/** Orders records two by two with no branch, which spares the insertion sort most of its mispredictions. */
function orderNeighbours(records: Doubles, count: i32): void {
  for (let i = 0; i < 2 * count - 2; i += 4) {
    const first = records.pair(i);
    const second = records.pair(i + 2);
    const change = v128.and(v128.xor(first, second), f64x2.lt(records.twice(i + 2), records.twice(i)));
    records.setPair(i, v128.xor(first, change));
    records.setPair(i + 2, v128.xor(second, change));
  }
}

function insertionSort(records: Doubles, count: i32): void {
  for (let i = 1; i < count; i++) {
    const key = records[2 * i];
    if (records[2 * i - 2] <= key) continue;
    const record = records.pair(2 * i);
    let slot = i;
    do {
      records.setPair(2 * slot, records.pair(2 * slot - 2));
      slot--;
    } while (slot > 0 && records[2 * slot - 2] > key);
    records.setPair(2 * slot, record);
  }
}
