// Ripley's correction: a pair's weight is one over the share of its circle that lies in the window.
import { Boundary } from "../geometry/boundary";
import { Doubles, Ints } from "../memory";
import { low, splat, squaredLength, sub } from "../simd";
import { ArcWeights } from "./arc-weights";
import { MOST_CIRCLES } from "./circle-order";
import { CircleWeights } from "./circle-weights";
import { CrossingWeights } from "./crossing-weights";
import { PairWeights } from "./pair-weights";
import { BATCH, PairSearch } from "./pairs";
import { Radii } from "./radii";

export function isotropicWeights(boundary: Boundary, radii: Radii): PairWeights {
  const circles = new CircleWeights(boundary, radii.reach);
  if (circles.arcs !== null) {
    const byArcs = new ByArcs(radii);
    byArcs.circles = circles.arcs!;
    return byArcs;
  }
  const byCrossings = new ByCrossings(radii);
  byCrossings.circles = circles.crossings!;
  return byCrossings;
}

@final
class ByArcs extends PairWeights {
  circles!: ArcWeights;

  protected weigh(pairs: PairSearch): void {
    const weights = this.circles.of(pairs);
    for (let k = 0, count = pairs.count; k < count; k++) this.sums.add(this.bins[k], weights[k]);
  }
}

/** A centre's pairs are weighed together, so that the outline is searched once for all. */
@final
class ByCrossings extends PairWeights {
  circles!: CrossingWeights;
  private centre: i32 = -1;
  private x: f64 = 0.0;
  private y: f64 = 0.0;
  /** Squared. Circles up to this size lie in the window, and go through the search's batch. */
  private clearance: f64 = 0.0;
  /** The squared radii of the centre's larger ones. */
  private wide: Doubles = Doubles.allocate(MOST_CIRCLES + 4);
  private wideCount: i32 = 0;
  private wideBins: Ints = Ints.allocate(MOST_CIRCLES + 4);

  clear(): void {
    super.clear();
    this.centre = -1;
  }

  collect(pairs: PairSearch, i: i32, from: i32, to: i32): void {
    if (i != this.centre || this.wideCount > MOST_CIRCLES - BATCH) this.moveTo(pairs, i);
    const x = pairs.x;
    const y = pairs.y;
    const ownX = x.twice(i);
    const ownY = y.twice(i);
    const limit = pairs.limit;
    const clearance = f64x2.pmin(limit, splat(this.clearance));
    let clear = pairs.squaredDistances.from(pairs.count);
    let wide = this.wide.from(this.wideCount);
    let isClear = 0;
    let isWide = 0;
    for (let j = from; j < to; j += 2) {
      const squared = squaredLength(sub(x.pair(j), ownX), sub(y.pair(j), ownY));
      isClear = i64x2.bitmask(f64x2.le(squared, clearance));
      isWide = i64x2.bitmask(f64x2.le(squared, limit)) ^ isClear;
      clear = inline.always(appendDoubles(clear, squared, isClear));
      wide = inline.always(appendDoubles(wide, squared, isWide));
    }
    // An odd run's last lane lies beyond it.
    pairs.count = lengthOf(pairs.squaredDistances, clear) - ((to - from) & (isClear >> 1));
    this.wideCount = lengthOf(this.wide, wide) - ((to - from) & (isWide >> 1));
  }

  protected weigh(pairs: PairSearch): void {
    this.countPairs(pairs);
  }

  finish(values: Doubles): void {
    this.weighWide();
    super.finish(values);
  }

  private moveTo(pairs: PairSearch, centre: i32): void {
    this.weighWide();
    this.centre = centre;
    const clearance = this.circles.boundary.clearanceAt((this.x = pairs.x[centre]), (this.y = pairs.y[centre]));
    this.clearance = clearance * clearance;
  }

  private weighWide(): void {
    const count = this.wideCount;
    if (count == 0) return;
    this.radii.locate(this.wide, count, this.wideBins);
    this.circles.addTo(this.sums, this.wideBins, this.x, this.y, this.wide, count, this.clearance);
    this.wideCount = 0;
  }
}

/** Writes the lanes whose bits are set, and returns the place after them. */
function appendDoubles(end: Doubles, values: v128, lanes: i32): Doubles {
  end[0] = low(values);
  v128.store64_lane(changetype<usize>(end.from(lanes & 1)), values, 1);
  return end.from(popcnt(lanes));
}

function lengthOf(start: Doubles, end: Doubles): i32 {
  return <i32>((changetype<usize>(end) - changetype<usize>(start)) >> 3);
}
