import { allocate, Doubles, Ints } from "../memory";
import { add, mul, ROUNDING_SHIFT, splat, sub } from "../simd";

/** Round one centre at a time. Their places fit in 16 bits, and their products in the first-level cache. */
export const MOST_CIRCLES = 4096;
const MOST_BUCKETS = 8192;
/** Each edge tries about a bucket's worth of circles in vain. This many buckets take as long as one such try. */
const BUCKETS_PER_STRAY: f64 = 24.0;
/** Adding this rounds a positive f32 to an integer, and leaves it in the low bits. */
const TO_INTEGER: f32 = 8388608.0;

/** Circles round one centre in rough order of size: in buckets of equal area, and in any order within a bucket. */
@final
export class CircleOrder {
  count: i32 = 0;
  /** The squared radii in order, and then a 0. */
  squares: Doubles = Doubles.allocate(MOST_CIRCLES);
  /** Where each circle has gone. */
  places: Ints = Ints.allocate(MOST_CIRCLES);
  /** As u16, the place at which each bucket starts. A bucket is known by its address here. The last two hold no circle. */
  private starts: i32 = <i32>allocate(2 * MOST_BUCKETS);
  /** Each circle's. */
  private buckets: Ints = Ints.allocate(MOST_CIRCLES);
  /** As f32: a squared distance in diagonals, times `scale` plus `offset`, rounds to its bucket's number. */
  private scale: v128 = f32x4.splat(0.0);
  private offset: v128 = f32x4.splat(0.0);
  /** As f32: the first bucket that lies beyond all circles. */
  private beyond: v128 = f32x4.splat(0.0);
  private origin: v128 = i32x4.splat(this.starts - 2 * reinterpret<i32>(TO_INTEGER));

  /** `most` is the largest squared radius, and `edges` roughly how many lie that near a centre. */
  constructor(
    private most: f64,
    private edges: f64,
    private squaredDiagonal: f64,
  ) {}

  /** No squared radius is below `least`. */
  arrange(squares: Doubles, count: i32, least: f64): void {
    this.count = count;
    const size = min(MOST_BUCKETS, (<i32>sqrt(BUCKETS_PER_STRAY * this.edges * <f64>count) + 23) & ~7);
    // A narrower range would leave the buckets to the rounding of single precision.
    const scale = <f64>(size - 3) / max(this.most - least, 0.1 * this.most);
    this.scale = f32x4.splat(<f32>(scale * this.squaredDiagonal));
    this.offset = f32x4.splat(<f32>(-least * scale));
    this.beyond = f32x4.splat(<f32>(size - 2));
    this.findBuckets(squares, least, scale);
    // The loops below take four at a time, and put any that are left over in the last bucket.
    v128.store(changetype<usize>(this.buckets.from(count)), i32x4.splat(this.starts + 2 * (size - 1)));
    for (let at = 0; at < 2 * size; at += 16) v128.store(this.starts + at, i32x4.splat(0));
    this.rankInBuckets();
    countsToStarts(this.starts, size);
    this.place(squares);
  }

  /** The buckets of four squared distances in diagonals. */
  @inline bucketsOf(squares: v128): v128 {
    const position = f32x4.add(f32x4.mul(squares, this.scale), this.offset);
    const rounded = f32x4.add(f32x4.pmin(this.beyond, f32x4.pmax(f32x4.splat(0.0), position)), f32x4.splat(TO_INTEGER));
    return i32x4.add(this.origin, i32x4.shl(rounded, 1));
  }

  private findBuckets(squares: Doubles, least: f64, scale: f64): void {
    const buckets = this.buckets;
    const starts = i32x4.splat(this.starts);
    const factor = splat(scale);
    const shift = splat(ROUNDING_SHIFT);
    const first = splat(least);
    const last = splat(this.most);
    for (let k = 0, count = this.count; k < count; k += 4) {
      const lower = add(mul(sub(f64x2.pmin(last, squares.pair(k)), first), factor), shift);
      const upper = add(mul(sub(f64x2.pmin(last, squares.pair(k + 2)), first), factor), shift);
      const numbers = v128.shuffle<i32>(lower, upper, 0, 2, 4, 6);
      v128.store(changetype<usize>(buckets.from(k)), i32x4.add(starts, i32x4.add(numbers, numbers)));
    }
  }

  private rankInBuckets(): void {
    let ranks = changetype<usize>(this.places);
    let buckets = changetype<usize>(this.buckets);
    for (const end = buckets + 4 * this.count; buckets < end; buckets += 16, ranks += 16) {
      store<i32>(ranks, inline.always(join(load<i32>(buckets))));
      store<i32>(ranks, inline.always(join(load<i32>(buckets, 4))), 4);
      store<i32>(ranks, inline.always(join(load<i32>(buckets, 8))), 8);
      store<i32>(ranks, inline.always(join(load<i32>(buckets, 12))), 12);
    }
  }

  private place(squares: Doubles): void {
    const sorted = this.squares;
    let own = changetype<usize>(squares);
    let places = changetype<usize>(this.places);
    let buckets = changetype<usize>(this.buckets);
    for (const end = buckets + 4 * this.count; buckets < end; buckets += 16, places += 16, own += 32) {
      const first = load<i32>(places) + startOf(load<i32>(buckets));
      const second = load<i32>(places, 4) + startOf(load<i32>(buckets, 4));
      store<i32>(places, first);
      store<i32>(places, second, 4);
      sorted[first] = load<f64>(own);
      sorted[second] = load<f64>(own, 8);
      const third = load<i32>(places, 8) + startOf(load<i32>(buckets, 8));
      const fourth = load<i32>(places, 12) + startOf(load<i32>(buckets, 12));
      store<i32>(places, third, 8);
      store<i32>(places, fourth, 12);
      sorted[third] = load<f64>(own, 16);
      sorted[fourth] = load<f64>(own, 24);
    }
    sorted[this.count] = 0.0;
  }
}

export function startOf(bucket: i32): i32 {
  return load<u16>(bucket);
}

export function endOf(bucket: i32): i32 {
  return load<u16>(bucket, 2);
}

/** Counts one more in a bucket, and returns its count before. */
function join(bucket: i32): i32 {
  const before = <i32>load<u16>(bucket);
  store<u16>(bucket, before + 1);
  return before;
}

/** Eight u16 at a time. */
function countsToStarts(counts: usize, size: i32): void {
  const zero = i32x4.splat(0);
  let before = zero;
  for (const end = counts + 2 * size; counts < end; counts += 16) {
    const own = v128.load(counts);
    const twos = i16x8.add(own, i64x2.shl(own, 16));
    const fours = i16x8.add(twos, i64x2.shl(twos, 32));
    const sums = i16x8.add(fours, v128.shuffle<i16>(fours, zero, 8, 8, 8, 8, 3, 3, 3, 3));
    v128.store(counts, i16x8.add(before, i16x8.sub(sums, own)));
    before = i16x8.add(before, v128.shuffle<i16>(sums, sums, 7, 7, 7, 7, 7, 7, 7, 7));
  }
}
