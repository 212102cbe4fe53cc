import { Ints } from "../memory";
import { nearestInt } from "../simd";
import { Points } from "./points";

/** Smaller patterns fit the cache in any order. */
export const FEWEST_FOR_BANDS = 1 << 17;
const BANDS = 128;

/** Puts a large pattern in rough order of y. Each search that sorts it then works within the cache. */
@final
export class Bands {
  private starts: Ints = Ints.allocate(BANDS + 1);
  private perY: f64 = 0.0;
  private ordered: Points = new Points();

  /** Returns the points themselves if they are few, carry columns or lie in space. */
  of(points: Points, height: f64): Points {
    const count = points.count;
    if (count < FEWEST_FOR_BANDS || points.columnCount > 0 || points.hasZ) return points;
    this.begin(points, height);
    const y = points.y;
    const ordered = this.ordered;
    ordered.reset(count);
    for (let i = 0; i < count; i++) ordered.put(this.nextSlot(y[i]), points.x[i], y[i]);
    return ordered;
  }

  /** After this, `nextSlot` gives each of the points its place in that order. */
  begin(points: Points, height: f64): void {
    const perY = (this.perY = <f64>BANDS / height);
    const starts = this.starts.clear(BANDS + 1);
    const y = points.y;
    for (let i = 0; i < points.count; i++) starts.increment(bandOf(y[i] * perY));
    starts.countsToStarts(BANDS + 1);
  }

  @inline nextSlot(y: f64): i32 {
    return this.starts.increment(bandOf(y * this.perY));
  }
}

function bandOf(level: f64): i32 {
  return max(0, min(BANDS, nearestInt(level)));
}
