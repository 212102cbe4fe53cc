// Counts a large pattern's pairs by distance, when each point has few neighbours. It works on two strips at a time, which
// stay in the cache, and in single precision. Pairs that may lie on either side of a radius are counted again in double.
import { Points } from "../geometry/points";
import { Window } from "../geometry/window";
import { Doubles, Ints, Scratch } from "../memory";
import { high, low, nearestInt } from "../simd";
import { packingTable } from "./isotropic-rectangle";
import { Radii, SPARE_BINS } from "./radii";

/** A strip is a reach high, and is cut into this many slots for each reach of its length. */
const SLOTS = 8;
/** Pairs are put in their bins once there are this many. */
const BATCH = 256;
const FEWEST_IN_STRIP: f64 = 64.0;
const FEWEST_NEIGHBOURS: f64 = 1.0;
/** With more, the narrower strips of a `PairSearch` repay their cost. */
const MOST_NEIGHBOURS: f64 = 64.0;
/** In steps. With a wider margin most batches would be counted twice. */
const WIDEST_MARGIN: f64 = 5e-4;

/** One strip's points in order of their slots. */
@final
class Strip {
  count: i32 = 0;
  /** (x, y) as given, and for each position its place among them. */
  records: Doubles = Doubles.allocate(0);
  order: Ints = Ints.allocate(0);
  /** For each position: x as a whole number of units, and y above the strip's floor as an f32 number of them. */
  xs: Ints = Ints.allocate(0);
  ys: Ints = Ints.allocate(0);
  /** The position at which each slot starts. */
  starts: Ints = Ints.allocate(0);
  private storage: Scratch = new Scratch();

  fill(records: Doubles, count: i32, floor: f64, perUnit: f64, slots: i32, shift: i32): void {
    this.records = records;
    this.count = count;
    const order = (this.order = this.storage.ints(4 * count + slots + 10));
    const xs = (this.xs = order.from(count));
    const ys = (this.ys = xs.from(count + 4));
    const unsorted = ys.from(count + 4);
    const cursors = (this.starts = unsorted.from(count).clear(slots + 1)).from(1);
    const offset = (SLOTS + 1) << shift;
    for (let i = 0; i < count; i++)
      cursors.increment((unsorted[i] = nearestInt(records[2 * i] * perUnit) + offset) >> shift);
    cursors.countsToStarts(slots);
    for (let i = 0; i < count; i++) {
      const x = unsorted[i];
      const position = cursors.increment(x >> shift);
      order[position] = i;
      xs[position] = x;
      ys[position] = reinterpret<i32>(<f32>((records[2 * i + 1] - floor) * perUnit));
    }
    // These fill the last four, and are close to nothing.
    for (let i = count; count > 0 && i < count + 4; i++) {
      xs[i] = xs[count - 1];
      ys[i] = reinterpret<i32>(<f32>NaN);
    }
  }

  @inline at(position: i32): v128 {
    return this.records.pair(2 * this.order[position]);
  }
}

@final
export class PairCounts {
  private height: f64;
  private stripCount: f64;
  private slots: f64;
  /** A slot is 2^shift units long. */
  private shift: i32;
  private perUnit: f64;
  /** How far a distance in steps may be from the one that decides its bin. */
  private margin: f64;
  // As local values, V8 would recompute these in the loops.
  private limit: v128;
  private rise: v128;
  private stepsPerUnit: v128;
  private safe: v128;
  private half: v128 = f32x4.splat(0.5);
  private rounding: v128 = f32x4.splat(12582912.0);
  private packings: usize = packingTable();

  private lower: Strip = new Strip();
  private upper: Strip = new Strip();
  /** Four copies, so that full bins do not queue up. */
  private tallies: Ints;
  private sums: Doubles;
  private squares: Doubles = Doubles.allocate(BATCH);
  private bins: Ints = Ints.allocate(BATCH + 4);
  private batchStorage: Scratch = new Scratch();
  private recordStorage: Scratch = new Scratch();
  private endStorage: Scratch = new Scratch();

  constructor(
    private window: Window,
    private radii: Radii,
  ) {
    const height = (this.height = 1.00001 * radii.reach);
    this.stripCount = window.height / height + 3.0;
    const slots = (this.slots = <f64>SLOTS * (window.width / height + 3.0));
    const shift = (this.shift = clz(<i32>min(slots, 1e9)) - 1);
    const perUnit = (this.perUnit = (<f64>SLOTS * <f64>(1 << shift)) / height);
    const perStep = perUnit * radii.step;
    const margin = (this.margin =
      1.0 / perStep + 5e-7 * <f64>radii.count + (2.0 * (radii.reach - radii.values[radii.count - 1])) / radii.step);
    const furthest = (<f64>radii.count + margin) * perStep;
    this.limit = f32x4.splat(<f32>(furthest * furthest));
    this.rise = f32x4.splat(<f32>(SLOTS << shift));
    this.stepsPerUnit = f32x4.splat(<f32>(1.0 / perStep));
    this.safe = f32x4.splat(<f32>(0.5 - margin));
    this.tallies = Ints.allocate(4 * (radii.count + SPARE_BINS));
    this.sums = Doubles.allocate(radii.count + SPARE_BINS);
  }

  suits(points: Points): bool {
    const count = <f64>points.count;
    const neighbours = (count * Math.PI * this.height * this.height) / this.window.boxMeasure(0.0);
    return (
      this.margin < WIDEST_MARGIN &&
      count >= FEWEST_IN_STRIP * this.stripCount &&
      neighbours >= FEWEST_NEIGHBOURS &&
      neighbours <= MOST_NEIGHBOURS
    );
  }

  /** Writes K with no edge correction. */
  count(points: Points, values: Doubles): void {
    const strips = <i32>this.stripCount;
    const ends = this.endStorage.ints(strips).clear(strips);
    const records = this.inStrips(points, ends, strips);
    this.sums.clear(this.radii.count + SPARE_BINS);
    for (let strip = 0, start = 0; strip < strips; start = ends[strip++]) {
      const next = this.lower;
      this.lower = this.upper;
      this.upper = next;
      const floor = (<f64>strip - 0.5) * this.height;
      next.fill(records.from(2 * start), ends[strip] - start, floor, this.perUnit, <i32>this.slots, this.shift);
      if (strip > 0) this.countStrip();
    }
    const scale = this.window.area / (<f64>points.count * <f64>(points.count - 1));
    let total = 0.0;
    for (let k = 0; k < this.radii.count; k++) values[k] = (total += 2.0 * this.sums[k]) * scale;
  }

  /** The last strip is empty. */
  private inStrips(points: Points, cursors: Ints, strips: i32): Doubles {
    const count = points.count;
    const x = points.x;
    const y = points.y;
    const perY = 1.0 / this.height;
    for (let i = 0; i < count; i++) cursors.increment(nearestInt(y[i] * perY));
    cursors.countsToStarts(strips);
    const records = this.recordStorage.doubles(2 * count);
    for (let i = 0; i < count; i++) records.setPair(2 * cursors.increment(nearestInt(y[i] * perY)), f64x2(x[i], y[i]));
    return records;
  }

  private countStrip(): void {
    const count = this.lower.count;
    const batch = changetype<usize>(this.batchStorage.ints(BATCH + 4 * (count + this.upper.count + 8)));
    const width = this.radii.count + SPARE_BINS;
    const tallies = this.tallies;
    for (let first = 0; first < count;) {
      // No tally can overflow within so few points.
      const stop = min(count, first + 256);
      tallies.clear(4 * width);
      while (first < stop) {
        let end = batch;
        let last = first;
        for (; last < stop && end < batch + 4 * BATCH; last += 4) end = this.collectFour(last, end);
        if (this.findBins(batch, end)) this.tally(batch, end);
        else this.countExactly(first, min(last, count));
        first = last;
      }
      for (let k = 0; k < width; k++)
        this.sums.add(
          k,
          <f64>tallies[4 * k] + <f64>tallies[4 * k + 1] + <f64>tallies[4 * k + 2] + <f64>tallies[4 * k + 3],
        );
    }
  }

  /** Appends the squared distances from four points to the close ones further along their strip, or in the next. */
  @inline private collectFour(i: i32, end: usize): usize {
    const lower = this.lower;
    const upper = this.upper;
    const xs = lower.xs.from(i);
    const ys = lower.ys.from(i);
    const x = v128.load(changetype<usize>(xs));
    const y = v128.load(changetype<usize>(ys));
    const firstSlot = (xs[0] >> this.shift) - SLOTS;
    const endSlot = (xs[3] >> this.shift) + SLOTS + 1;
    const limit = this.limit;
    const packings = this.packings;
    end = PairCounts.appendClose(x, y, xs.from(1), ys.from(1), 1, limit, packings, end);
    end = PairCounts.appendClose(x, y, xs.from(2), ys.from(2), 3, limit, packings, end);
    end = PairCounts.appendClose(x, y, xs.from(3), ys.from(3), 7, limit, packings, end);
    for (let j = 4, to = lower.starts[endSlot] - i; j < to; j++)
      end = PairCounts.appendClose(x, y, xs.from(j), ys.from(j), 15, limit, packings, end);
    const below = f32x4.sub(y, this.rise);
    const upperXs = upper.xs;
    const upperYs = upper.ys;
    for (let j = upper.starts[firstSlot], to = upper.starts[endSlot]; j < to; j++)
      end = PairCounts.appendClose(x, below, upperXs.from(j), upperYs.from(j), 15, limit, packings, end);
    return end;
  }

  /** Replaces each squared distance by its bin. Returns false if one is too near a radius to tell. */
  private findBins(slot: usize, end: usize): bool {
    const stepsPerUnit = this.stepsPerUnit;
    const half = this.half;
    const rounding = this.rounding;
    let furthest = f32x4.splat(0.0);
    v128.store(end, furthest);
    for (; slot < end; slot += 16) {
      const position = f32x4.sub(f32x4.pmax(half, f32x4.mul(f32x4.sqrt(v128.load(slot)), stepsPerUnit)), half);
      const rounded = f32x4.add(position, rounding);
      furthest = f32x4.pmax(furthest, f32x4.abs(f32x4.sub(position, f32x4.sub(rounded, rounding))));
      v128.store(slot, i32x4.shl(i32x4.sub(rounded, rounding), 4));
    }
    return !v128.any_true(f32x4.gt(furthest, this.safe));
  }

  private tally(slot: usize, end: usize): void {
    const tallies = changetype<usize>(this.tallies);
    v128.store(end, i32x4.splat(this.radii.count << 4));
    for (; slot < end; slot += 16) {
      changetype<Ints>(tallies + load<usize>(slot)).increment(0);
      changetype<Ints>(tallies + load<usize>(slot, 4)).increment(1);
      changetype<Ints>(tallies + load<usize>(slot, 8)).increment(2);
      changetype<Ints>(tallies + load<usize>(slot, 12)).increment(3);
    }
  }

  private countExactly(first: i32, last: i32): void {
    const lower = this.lower;
    const upper = this.upper;
    for (let i = first; i < last; i++) {
      const slot = lower.xs[i] >> this.shift;
      this.countRun(lower.at(i), lower, i + 1, lower.starts[slot + SLOTS + 1]);
      this.countRun(lower.at(i), upper, upper.starts[slot - SLOTS], upper.starts[slot + SLOTS + 1]);
    }
  }

  private countRun(point: v128, strip: Strip, from: i32, to: i32): void {
    for (; from < to; from += BATCH) {
      const size = min(BATCH, to - from);
      for (let k = 0; k < size; k++) {
        const gap = f64x2.sub(strip.at(from + k), point);
        this.squares[k] = low(gap) * low(gap) + high(gap) * high(gap);
      }
      this.radii.locate(this.squares, size, this.bins);
      for (let k = 0; k < size; k++) this.sums.add(this.bins[k], 1.0);
    }
  }

  @inline private static appendClose(
    x: v128,
    y: v128,
    otherX: Ints,
    otherY: Ints,
    lanes: i32,
    limit: v128,
    packings: usize,
    end: usize,
  ): usize {
    const dx = f32x4.convert_i32x4_s(i32x4.sub(x, v128.load32_splat(changetype<usize>(otherX))));
    const dy = f32x4.sub(y, v128.load32_splat(changetype<usize>(otherY)));
    const squares = f32x4.add(f32x4.mul(dx, dx), f32x4.mul(dy, dy));
    const close = i32x4.bitmask(f32x4.le(squares, limit)) & lanes;
    v128.store(end, i8x16.swizzle(squares, v128.load(packings + 16 * <usize>close)));
    return end + 4 * <usize>popcnt(close);
  }
}
