import { Doubles, Scratch } from "../memory";
import { add, high, highs, low, lows, mul, splat, sub } from "../simd";
import { Sorter } from "../sorting";
import { DominanceTree } from "./dominance";
import { Kernel } from "./kernel";
import { FOLDED, LINEAR, Moments, ONE, SPREAD, SQUARE } from "./moments";
import { Totals } from "./totals";

/** Plain sums run over this many points before they join the compensated totals. */
const BLOCK = 128;
/** Slots 0 to 14 follow Moments.table. These two hold sums over pairs. */
const Y_PASS = 15;
const X_PASS = 16;
const SLOTS = 17;
/** A tree over more ranks than this outgrows the cache, so it ranks only bands of 2¹⁴, which are then swept one by one. */
const LARGEST_TREE = 1 << 17;
const BAND_BITS = 14;

/**
 * Finds a planar pattern's Moments in O(n log n), from one sort along each axis. With u and v the centred coordinates,
 * only ΣΣ |Δu| |Δv| needs more than prefix sums. It equals 2 Σ u (2 e − a), where a is a point's summed |Δv| to all
 * points and e the same to those on its left.
 */
@final
export class Sweep {
  private sorter: Sorter = new Sorter();
  private tree: DominanceTree = new DominanceTree(BLOCK);
  private totals: Totals = Totals.allocate(SLOTS);
  /** The sums of (v, u) over all points. */
  private sums: Doubles = Doubles.allocate(2);
  /** (u, spread of u) and (v, spread of v) for each point of a block. */
  private block: Doubles = Doubles.allocate(4 * BLOCK);
  private first: Scratch = new Scratch();
  private second: Scratch = new Scratch();
  private third: Scratch = new Scratch();
  private bandCursors: Scratch = new Scratch();

  /** Room for the input: (v, u) for each point, both in [−½, ½]. */
  input(count: i32): Doubles {
    return this.first.doubles(2 * count);
  }

  /** Overwrites `records`, which is laid out like `input`. */
  plane(records: Doubles, count: i32, moments: Moments): void {
    const byY = this.sweepUp(records, count);
    const byX = this.third.doubles(2 * count);
    this.sorter.sort(records, byX, count, -0.5, 0.5);
    const bandBits = count > LARGEST_TREE ? BAND_BITS : 0;
    this.sweepRight(byX, byY, count, bandBits);
    if (bandBits > 0) this.sweepBands(byX, byY, count, records);
    this.finish(count, moments);
  }

  /** For points on a line: only the moments of v are meaningful afterwards. */
  line(records: Doubles, count: i32, moments: Moments): void {
    const byY = this.sweepUp(records, count);
    for (let start = 0; start < count; start += BLOCK) {
      const size = min(BLOCK, count - start);
      for (let i = 0; i < size; i++) {
        this.block.setPair(4 * i, splat(0.0));
        this.block.setPair(4 * i + 2, byY.pair(2 * (start + i)));
      }
      this.addBlock(size);
    }
    this.finish(count, moments);
  }

  /** Returns (v, spread of v) in order of v, and leaves (u, rank of v) in `records`. */
  private sweepUp(records: Doubles, count: i32): Doubles {
    const totals = this.totals;
    totals.clear(SLOTS);
    for (let start = 0; start < count; start += BLOCK) {
      let sum = splat(0.0);
      for (let i = start, end = min(count, start + BLOCK); i < end; i++) sum = add(sum, records.pair(2 * i));
      totals.add(0, sum);
    }
    const all = totals.get(0);
    this.sums.setPair(0, all);
    totals.clear(1);

    const byY = this.second.doubles(2 * count);
    this.sorter.sort(records, byY, count, -0.5, 0.5);
    for (let start = 0; start < count; start += BLOCK) {
      const base = sub(mul(splat(2.0), totals.get(0)), all);
      let passed = splat(0.0);
      let gaps = 0.0;
      let excess = <f64>(2 * start - count);
      for (let rank = start, end = min(count, start + BLOCK); rank < end; rank++, excess += 2.0) {
        const point = byY.pair(2 * rank);
        const v = low(point);
        const u = high(point);
        const belowMinusRest = add(base, add(passed, passed));
        passed = add(passed, point);
        gaps += u * v * (high(belowMinusRest) + u);
        byY[2 * rank + 1] = v * excess - low(belowMinusRest);
        records[2 * rank] = u;
        store<i64>(changetype<usize>(records.from(2 * rank)), rank, 8);
      }
      totals.add(0, passed);
      totals.add(Y_PASS, splat(gaps));
    }
    totals.clear(1);
    return byY;
  }

  private sweepRight(byX: Doubles, byY: Doubles, count: i32, bandBits: i32): void {
    const totals = this.totals;
    const tree = this.tree;
    const block = this.block;
    tree.reset(((count - 1) >> bandBits) + 1);
    for (let start = 0; start < count; start += BLOCK) {
      const size = min(BLOCK, count - start);
      // Fetching first lets the cache misses of a large pattern overlap.
      for (let i = 0; i < size; i++) block.setPair(4 * i + 2, byY.pair(2 * rankAt(byX, start + i)));
      for (let i = 0; i < size; i++) tree.queue(i, rankAt(byX, start + i) >> bandBits, block[4 * i + 2]);
      tree.insertBatch(size);

      const baseU = 2.0 * low(totals.get(3 * LINEAR)) - this.sums[1];
      const baseV = high(totals.get(3 * ONE));
      const allV = this.sums[0];
      let passedU = 0.0;
      let passedV = 0.0;
      let xGaps = 0.0;
      let bothGaps = 0.0;
      let position = <f64>start;
      for (let i = 0; i < size; i++, position += 1.0) {
        const u = byX[2 * (start + i)];
        const v = block[4 * i + 2];
        const leftV = baseV + passedV;
        const toLeft = 2.0 * tree.distanceToLower(i, v) - (position * v - leftV);
        bothGaps += u * (2.0 * toLeft - block[4 * i + 3]);
        xGaps += u * v * (2.0 * leftV + v - allV);
        block[4 * i] = u;
        block[4 * i + 1] = u * (2.0 * position - <f64>count) - (baseU + 2.0 * passedU);
        passedU += u;
        passedV += v;
      }
      totals.add(X_PASS, f64x2(xGaps, bothGaps));
      this.addBlock(size);
    }
  }

  /** Adds what `sweepRight` left out: the distances to the lower points on the left that lie in the same band. */
  private sweepBands(byX: Doubles, byY: Doubles, count: i32, byBand: Doubles): void {
    const tree = this.tree;
    const bands = ((count - 1) >> BAND_BITS) + 1;
    const cursors = this.bandCursors.ints(bands);
    for (let band = 0; band < bands; band++) cursors[band] = band << BAND_BITS;
    for (let i = 0; i < count; i++) byBand.setPair(2 * cursors.increment(rankAt(byX, i) >> BAND_BITS), byX.pair(2 * i));
    for (let start = 0; start < count; start += BLOCK) {
      const first = (start >> BAND_BITS) << BAND_BITS;
      if (start == first) tree.reset(1 << BAND_BITS);
      const size = min(BLOCK, count - start);
      for (let i = 0; i < size; i++)
        tree.queue(i, rankAt(byBand, start + i) - first, byY[2 * rankAt(byBand, start + i)]);
      tree.insertBatch(size);
      let gaps = 0.0;
      for (let i = 0; i < size; i++)
        gaps += byBand[2 * (start + i)] * tree.distanceToLower(i, byY[2 * rankAt(byBand, start + i)]);
      this.totals.add(X_PASS, f64x2(0.0, 4.0 * gaps));
    }
  }

  /** Adds every product of a feature of u and a feature of v. Lanes: (1, v), (|v|, v²) and (spread, unused). */
  private addBlock(size: i32): void {
    this.addColumns(size, 0);
    this.addColumns(size, 1);
    this.addColumns(size, 2);
  }

  @inline private addColumns(size: i32, part: i32): void {
    const block = this.block;
    let one = splat(0.0);
    let linear = one;
    let folded = one;
    let square = one;
    let spread = one;
    for (let i = 0; i < size; i++) {
      const point = block.from(4 * i);
      const v = point.pair(2);
      const factors = part == 0 ? lows(splat(1.0), v) : part == 1 ? lows(f64x2.abs(v), mul(v, v)) : highs(v, v);
      const u = point.twice(0);
      const timesU = mul(factors, u);
      one = add(one, factors);
      linear = add(linear, timesU);
      folded = add(folded, mul(factors, f64x2.abs(u)));
      square = add(square, mul(timesU, u));
      spread = add(spread, mul(factors, point.twice(1)));
    }
    const totals = this.totals;
    totals.add(3 * ONE + part, one);
    totals.add(3 * LINEAR + part, linear);
    totals.add(3 * FOLDED + part, folded);
    totals.add(3 * SQUARE + part, square);
    totals.add(3 * SPREAD + part, spread);
  }

  private finish(count: i32, moments: Moments): void {
    const perPoint = 1.0 / <f64>count;
    const perPair = perPoint * perPoint;
    for (let slot = 0; slot < Y_PASS; slot++) {
      const isSpread = slot >= 3 * SPREAD || slot % 3 == 2;
      moments.table.setPair(2 * slot, mul(this.totals.get(slot), splat(isSpread ? perPair : perPoint)));
    }
    moments.yGaps = 2.0 * perPair * low(this.totals.get(Y_PASS));
    moments.xGaps = 2.0 * perPair * low(this.totals.get(X_PASS));
    moments.bothGaps = 2.0 * perPair * high(this.totals.get(X_PASS));
  }
}

function rankAt(records: Doubles, index: i32): i32 {
  return load<i32>(changetype<usize>(records.from(2 * index)), 8);
}

/** The squared discrepancy of points in [0, 1] or [0, 1]², given row by row. The rows may be overwritten. @host */
export function sweptDiscrepancy(rows: Doubles, count: i32, dimensions: i32, kernel: Kernel, axisWeight: f64): f64 {
  const sweep = new Sweep();
  const moments = new Moments();
  if (dimensions == 1) {
    const records = sweep.input(count);
    for (let i = 0; i < count; i++) records.setPair(2 * i, f64x2(rows[i] - 0.5, 0.0));
    sweep.line(records, count, moments);
    return moments.axisDiscrepancy(kernel, 1);
  }
  // Both axes have the same kernel, so it does not matter that the sweep takes the first coordinate for y.
  for (let i = 0; i < count; i++) rows.setPair(2 * i, sub(rows.pair(2 * i), splat(0.5)));
  sweep.plane(rows, count, moments);
  const onAxes = moments.axisDiscrepancy(kernel, 0) + moments.axisDiscrepancy(kernel, 1);
  return moments.planeDiscrepancy(kernel, kernel) + axisWeight * onAxes;
}
