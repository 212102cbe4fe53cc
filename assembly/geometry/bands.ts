import { Scratch } from "../memory";
import { nearestInt } from "../simd";
import { Points } from "./points";

/** Smaller patterns fit the cache in any order. */
const FEWEST_POINTS = 1 << 17;
const BANDS = 128;

/** Puts a large pattern in rough order of y. Each search that sorts it then works within the cache. */
@final
export class Bands {
  private starts: Scratch = new Scratch();
  private ordered: Points = new Points();

  /** Returns the points themselves if they are few, or carry columns. */
  of(points: Points, height: f64): Points {
    const count = points.count;
    if (count < FEWEST_POINTS || points.columnCount > 0) return points;
    const perY = <f64>BANDS / height;
    const starts = this.starts.ints(BANDS + 1).clear(BANDS + 1);
    const y = points.y;
    for (let i = 0; i < count; i++) starts.increment(bandOf(y[i] * perY));
    starts.countsToStarts(BANDS + 1);
    const ordered = this.ordered;
    ordered.reset(count);
    for (let i = 0; i < count; i++) ordered.put(starts.increment(bandOf(y[i] * perY)), points.x[i], y[i]);
    return ordered;
  }
}

function bandOf(level: f64): i32 {
  return max(0, min(BANDS, nearestInt(level)));
}
