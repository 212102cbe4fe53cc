import { Doubles } from "../memory";

/** Keeps the exponent and six more bits of a squared distance, which makes 128 nodes to a doubling of distance. */
export const DROPPED_BITS = 46;
/** Keeps nodes off the round distances that gridded data have, where rounding would decide. */
export const STRETCH: f64 = 1.0000123;

/** Distances in nearly geometric progression, up to a longest one. A distance's node is read off its square's bits. */
@final
export class LogScale {
  count: i32;
  distances: Doubles;

  /** Multiplies distances so that the longest is 1. */
  unit: f64;
  /** The kept bits of the last square below the first node. */
  base: i32;

  constructor(
    public longest: f64,
    public doublings: i32,
    private droppedBits: i32,
  ) {
    const count = (this.count = (doublings << (53 - droppedBits)) + 1);
    const unit = (this.unit = 1.0 / (STRETCH * longest));
    const base = (this.base = <i32>(reinterpret<i64>(1.0) >> droppedBits) - count);
    const distances = (this.distances = Doubles.allocate(count));

    for (let node = 0; node < count; node++) {
      distances[node] = sqrt(reinterpret<f64>((<i64>(base + node + 1)) << droppedBits)) / unit;
    }
  }

  /** The first node beyond a distance. */
  @inline nodeBeyond(squared: f64): i32 {
    const kept = <i32>(reinterpret<i64>(squared * this.unit * this.unit) >> this.droppedBits);
    return max(0, min(this.count, kept - this.base));
  }
}
