import { Doubles, Ints, Scratch } from "../memory";
import { add, high, low, mul, nearestInt, splat, sub } from "../simd";

/** A strip is half the search radius high, so a pair is at most this many apart. */
export const STRIPS_APART = 2;
/** The table is worth having if a few slots a point cut the radius into at least this many. */
const FEWEST_SLOTS_PER_RADIUS: f64 = 8.0;

/** Cuts each strip of a pair search into equal slots, so that a point's candidates are found without a branch. */
@final
export class SlotTable {
  private storage: Scratch = new Scratch();
  /** The position at which each slot starts. Empty strips lie above and below the real ones. */
  private starts: Ints = Ints.allocate(0);
  private slots: i32 = 0;
  private slotsPerRadius: f64 = 0.0;
  private radiiPerStrip: f64 = 0.0;

  /** `records` are sorted by strip + scaled x. Returns false if they are too sparse for a table. */
  build(records: Doubles, count: i32, strips: i32, keysPerRadius: f64, radiiPerStrip: f64): bool {
    // A power of two, so that a key's slot is exact.
    const slots = (this.slots = 1 << (31 - clz(max(1, (4 * count) / strips))));
    this.slotsPerRadius = keysPerRadius * <f64>slots;
    this.radiiPerStrip = radiiPerStrip;
    if (this.slotsPerRadius < FEWEST_SLOTS_PER_RADIUS) return false;
    const size = (strips + 2 * STRIPS_APART) * slots + 1;
    const table = this.storage.ints(size).clear(size);
    const starts = (this.starts = table.from(STRIPS_APART * slots));
    for (let i = 0; i < count; i++) starts.increment(nearestInt(floor(records[2 * i] * <f64>slots)));
    table.countsToStarts(size);
    return true;
  }

  /**
   * Sets each strip's run for the points of one strip from `key` to `lastKey`, whose y is `level` strips. The further a
   * strip, the shorter the chord across it.
   */
  @inline findRuns(runs: Ints, key: f64, lastKey: f64, level: f64, firstStrip: i32): void {
    const slots = this.slots;
    const own = floor(key);
    const across = mul(sub(f64x2(key, lastKey), splat(own)), splat(<f64>slots));
    const up = level - own;
    const lastSlot = splat(<f64>(slots - 1));
    for (let strip = firstStrip; strip <= STRIPS_APART; strip++) {
      const gap = strip == 0 ? 0.0 : (strip > 0 ? <f64>strip - up : up - <f64>(strip + 1)) * this.radiiPerStrip;
      const chord = this.slotsPerRadius * sqrt(abs(1.000001 - gap * gap)) + 1e-3;
      const ends = f64x2.floor(f64x2.pmax(splat(0.0), f64x2.pmin(lastSlot, add(across, f64x2(-chord, chord)))));
      const starts = this.starts.from((nearestInt(own) + strip) * slots);
      runs[2 * strip] = starts[nearestInt(low(ends))];
      runs[2 * strip + 1] = starts[nearestInt(high(ends)) + 1];
    }
  }
}
