// Counts close pairs by their two types and their bin. Four are measured at a time, in whole units and single precision,
// and those that this leaves too near a radius are measured again exactly.
import { packingTable } from "../distances/isotropic-rectangle";
import { Radii } from "../distances/radii";
import { Doubles, Ints, tableSize } from "../memory";
import { PAIRS_PER_SPILL, spill } from "./spill";
import { Layer, TypeGrid } from "./type-grid";

/** The most candidates that are taken at a time, and the number of pairs that may wait to be counted. */
const RUN = 256;
const WAITING = 1024;
/** In units, more than the rounding of the coordinates (√2), of single precision (1) and of the distance (½) together. */
const ERROR = 4;
/** Adding this rounds to an integer, and leaves it in the low bits. */
const ROUNDING: f32 = 8388608.0;

@final
export class TypeCounts {
  /** By one point's type, the other's, and the bin. Each pair is counted once, either way round. */
  counts: Ints;
  /** The places in `counts` of the pairs that are yet to be added to it. */
  private waiting: Ints = Ints.allocate(WAITING + 4 * RUN + 4);
  private waitingCount: i32 = 0;
  /** The candidates since the last spill. */
  private unspilled: i32 = 0;
  /** A candidate's position and a bit for each of the four whose distance from it is in doubt. */
  private doubts: Ints = Ints.allocate(2 * RUN);
  private packings: usize = packingTable();
  // V8 recomputes invariant expressions inside a loop, but keeps fields that were loaded before it.
  private rounding: v128;
  private furthest: v128;
  private fraction: v128;
  private margin: v128;
  private ownPlaces: v128 = i32x4.splat(0);
  private present: i32 = 0;

  constructor(
    private grid: TypeGrid,
    private radii: Radii,
    private typeCount: i32,
    /** Takes the counts before they overflow. */
    private sums: Doubles,
    resolution: f64,
  ) {
    const step = 1 << grid.stepBits;
    const error = ERROR + <i32>min(<f64>step, ceil(resolution * grid.unitsPerLength));
    // With the error added, a distance in doubt is one just past a whole number of steps.
    this.rounding = f32x4.splat(ROUNDING + <f32>error);
    this.furthest = f32x4.splat(ROUNDING + <f32>(radii.count * step + 2 * error));
    this.fraction = i32x4.splat(step - 1);
    this.margin = i32x4.splat(2 * error);
    this.counts = Ints.allocate(tableSize(typeCount * typeCount, radii.count));
  }

  clear(): void {
    this.counts.clear(this.typeCount * this.typeCount * this.radii.count);
    this.unspilled = 0;
  }

  /** Adds the pairs of a point of each layer, or those within one layer if it is given twice. */
  add(own: Layer, others: Layer): void {
    const grid = this.grid;
    const columns = grid.columns;
    const apart = grid.cellsApart;
    for (let i = own.from, rowEnd = i; i < own.to; i = min(i + 4, rowEnd)) {
      const cell = grid.cells[i];
      if (i == rowEnd) rowEnd = own.starts[cell - (cell % columns) + columns];
      const size = min(4, rowEnd - i);
      const firsts = others.starts.from(cell - apart);
      const ends = others.starts.from(grid.cells[i + size - 1] + apart + 1);
      if (own == others) {
        this.scan(i, size, i + 1, ends[0], 1);
      } else {
        this.scan(i, size, firsts[-columns], ends[-columns], 15);
        this.scan(i, size, firsts[0], ends[0], 15);
      }
      this.scan(i, size, firsts[columns], ends[columns], 15);
    }
    this.flush();
  }

  @inline private scan(i: i32, size: i32, from: i32, to: i32, earlier: i32): void {
    for (; from < to; from += RUN, earlier = 15) {
      const doubts = this.collect(i, size, from, min(to, from + RUN), earlier);
      if (doubts > 0) this.settle(i, doubts);
      if (this.waitingCount >= WAITING) this.flush();
      if ((this.unspilled += 4 * min(to - from, RUN)) < PAIRS_PER_SPILL) continue;
      spill(this.counts, this.sums, this.typeCount, this.radii.count);
      this.unspilled = 0;
    }
  }

  /**
   * Pairs the `size` points from position `i` on with a run. `earlier` has a bit for each that is paired with the run's
   * first point, and one more joins at each point after it. Returns the number of doubts.
   */
  private collect(i: i32, size: i32, from: i32, to: i32, earlier: i32): i32 {
    const grid = this.grid;
    const x = changetype<usize>(grid.wholeX);
    const y = changetype<usize>(grid.wholeY);
    const types = grid.types;
    const row = this.radii.count * this.typeCount;
    const stepBits = grid.stepBits;
    const ownX = v128.load(x + 4 * <usize>i);
    const ownY = v128.load(y + 4 * <usize>i);
    this.ownPlaces = i32x4.sub(
      i32x4.mul(v128.load(changetype<usize>(types.from(i))), i32x4.splat(this.radii.count)),
      i32x4.splat(reinterpret<i32>(ROUNDING) >> stepBits),
    );
    this.present = (1 << size) - 1;
    const ownPlaces = this.ownPlaces;
    const present = this.present;
    const rounding = this.rounding;
    const furthest = this.furthest;
    const fraction = this.fraction;
    const margin = this.margin;
    const packings = this.packings;
    let slot = changetype<usize>(this.waiting.from(this.waitingCount));
    let doubts = 0;
    for (let j = from; j < to; j++, earlier |= earlier << 1) {
      const dx = f32x4.convert_i32x4_s(i32x4.sub(v128.load32_splat(x + 4 * <usize>j), ownX));
      const dy = f32x4.convert_i32x4_s(i32x4.sub(v128.load32_splat(y + 4 * <usize>j), ownY));
      const units = f32x4.add(f32x4.sqrt(f32x4.add(f32x4.mul(dx, dx), f32x4.mul(dy, dy))), rounding);
      let close = i32x4.bitmask(f32x4.lt(units, furthest)) & earlier & present;
      const inDoubt = i32x4.bitmask(i32x4.lt_s(v128.and(units, fraction), margin)) & close;
      if (inDoubt != 0) {
        this.doubts[2 * doubts] = j;
        this.doubts[2 * doubts++ + 1] = inDoubt;
        close ^= inDoubt;
      }
      const places = i32x4.add(i32x4.add(i32x4.shr_u(units, stepBits), ownPlaces), i32x4.splat(types[j] * row));
      v128.store(slot, i8x16.swizzle(places, v128.load(packings + 16 * <usize>close)));
      slot += 4 * <usize>popcnt(close);
    }
    this.waitingCount = <i32>((slot - changetype<usize>(this.waiting)) >> 2);
    return doubts;
  }

  private settle(first: i32, doubts: i32): void {
    const grid = this.grid;
    const radii = this.radii;
    for (let k = 0; k < doubts; k++) {
      const j = this.doubts[2 * k];
      for (let lanes = this.doubts[2 * k + 1]; lanes != 0; lanes &= lanes - 1) {
        const i = first + ctz(lanes);
        const dx = grid.x[j] - grid.x[i];
        const dy = grid.y[j] - grid.y[i];
        const squared = dx * dx + dy * dy;
        const bin = radii.binOf(squared, 0);
        if (bin < radii.count && squared <= radii.reach * radii.reach)
          this.counts.increment((grid.types[j] * this.typeCount + grid.types[i]) * radii.count + bin);
      }
    }
  }

  private flush(): void {
    const counts = this.counts;
    const waiting = this.waiting;
    const count = this.waitingCount;
    let k = 0;
    for (; k + 4 <= count; k += 4) {
      const four = waiting.from(k);
      counts.increment(four[0]);
      counts.increment(four[1]);
      counts.increment(four[2]);
      counts.increment(four[3]);
    }
    for (; k < count; k++) counts.increment(waiting[k]);
    this.waitingCount = 0;
  }
}
