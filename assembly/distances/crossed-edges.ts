import { EdgeTree, Family } from "../geometry/edge-tree";
import { RUN } from "../geometry/runs";
import { allocate, Ints } from "../memory";
import { CircleOrder, endOf, startOf } from "./circle-order";

/** Four vertices of a run and the edges that leave them, as f32 and in diagonals. */
@unmanaged
@final
class FourEdges {
  x: v128;
  y: v128;
  squaredLength: v128;
  halfPerLength: v128;
  /** Widens a range of squared distances by more than its rounding. Where there is no edge, it turns the range inside out. */
  margin: v128;

  @inline squaredDistances(x: v128, y: v128): v128 {
    const dx = f32x4.sub(this.x, x);
    const dy = f32x4.sub(this.y, y);
    return f32x4.add(f32x4.mul(dx, dx), f32x4.mul(dy, dy));
  }

  /** Writes the buckets of the edges' least distances, and `RUN` places on those of their greatest. */
  @inline place(circles: CircleOrder, toStart: v128, toEnd: v128, buckets: Ints): void {
    const nearer = f32x4.pmin(toStart, toEnd);
    const farther = f32x4.pmax(toStart, toEnd);
    // By the law of cosines: how far the foot of the perpendicular lies from the nearer end, if it is on the edge.
    const excess = f32x4.sub(this.squaredLength, f32x4.sub(farther, nearer));
    const inset = f32x4.mul(f32x4.pmax(f32x4.splat(0.0), excess), this.halfPerLength);
    const least = f32x4.sub(f32x4.sub(nearer, this.margin), f32x4.mul(inset, inset));
    const most = f32x4.add(farther, this.margin);
    v128.store(changetype<usize>(buckets), circles.bucketsOf(least));
    v128.store(changetype<usize>(buckets), circles.bucketsOf(most), 4 * RUN);
  }
}

@unmanaged
@final
export class CrossedEdge {
  edge: i32;
  /** The places of the circles that may cross it. */
  from: u16;
  to: u16;

  @inline next(): CrossedEdge {
    return changetype<CrossedEdge>(changetype<usize>(this) + offsetof<CrossedEdge>());
  }

  /** Takes a run's `k`th edge, and returns the next item. That is this one again if no circle crosses the edge. */
  @inline take(first: i32, k: i32, buckets: Ints): CrossedEdge {
    const from = startOf(load<i32>(changetype<usize>(buckets) + 4 * k));
    const to = endOf(load<i32>(changetype<usize>(buckets) + 4 * (RUN + k)));
    this.edge = first + k;
    this.from = <u16>from;
    this.to = <u16>to;
    return changetype<CrossedEdge>(changetype<usize>(this) + offsetof<CrossedEdge>() * usize(from < to));
  }
}

/**
 * Finds the edges that some of a centre's circles may cross: those with a radius between their least and greatest
 * distance. It works in single precision, and errs on the side of finding too many.
 */
@final
export class CrossedEdges {
  first: CrossedEdge;
  /** Two `FourEdges` for each run. */
  private figures: usize;
  /** For each run that the tree finds, what `FourEdges.place` writes. */
  private buckets: Ints;

  constructor(
    private tree: EdgeTree,
    private circles: CircleOrder,
    largestRadius: f64,
  ) {
    const size = RUN * tree.runCount;
    const figures = allocate((offsetof<FourEdges>() * size) / 4);
    const unit = tree.perDiagonal;
    for (let edge = 0; edge < size; edge++) {
      const lane = figures + offsetof<FourEdges>() * (edge >> 2) + 4 * (edge & 3);
      const length = unit * tree.lengthOf(edge);
      const margin = length > 0.0 ? 2.0 * tree.slack * (unit * largestRadius + length + tree.slack) : -1e6;
      store<f32>(lane, <f32>(unit * tree.x[edge]), offsetof<FourEdges>("x"));
      store<f32>(lane, <f32>(unit * tree.y[edge]), offsetof<FourEdges>("y"));
      store<f32>(lane, <f32>(length * length), offsetof<FourEdges>("squaredLength"));
      store<f32>(lane, <f32>(0.5 / max(length, tree.slack * tree.slack)), offsetof<FourEdges>("halfPerLength"));
      store<f32>(lane, <f32>margin, offsetof<FourEdges>("margin"));
    }
    this.figures = figures;
    this.first = changetype<CrossedEdge>(allocate(offsetof<CrossedEdge>() * size));
    this.buckets = Ints.allocate(2 * size);
  }

  /** Lists them from `first` on, and returns the item after the last. */
  find(x: f64, y: f64): CrossedEdge {
    const runCount = this.tree.search<CrossedEdges>(this, x, y);
    this.placeRuns(runCount, x, y);
    const runs = this.tree.found;
    let end = this.first;
    for (let k = 0; k < runCount; k++) {
      const buckets = this.buckets.from(2 * RUN * k);
      const first = RUN * runs[k];
      end = end.take(first, 0, buckets).take(first, 1, buckets).take(first, 2, buckets).take(first, 3, buckets);
      end = end.take(first, 4, buckets).take(first, 5, buckets).take(first, 6, buckets);
    }
    return end;
  }

  /** The tree's sieve. */
  @inline pass(family: Family, x: v128, y: v128): i32 {
    const nearest = this.circles.bucketsOf(family.nearest(x, y));
    const farthest = this.circles.bucketsOf(family.farthest(x, y));
    return (
      i32(startOf(i32x4.extract_lane(nearest, 0)) < endOf(i32x4.extract_lane(farthest, 0))) |
      (i32(startOf(i32x4.extract_lane(nearest, 1)) < endOf(i32x4.extract_lane(farthest, 1))) << 1) |
      (i32(startOf(i32x4.extract_lane(nearest, 2)) < endOf(i32x4.extract_lane(farthest, 2))) << 2) |
      (i32(startOf(i32x4.extract_lane(nearest, 3)) < endOf(i32x4.extract_lane(farthest, 3))) << 3)
    );
  }

  private placeRuns(runCount: i32, x: f64, y: f64): void {
    const ownX = this.tree.inDiagonals(x);
    const ownY = this.tree.inDiagonals(y);
    const runs = this.tree.found;
    const circles = this.circles;
    for (let k = 0; k < runCount; k++) {
      const early = changetype<FourEdges>(this.figures + 2 * offsetof<FourEdges>() * runs[k]);
      const late = changetype<FourEdges>(changetype<usize>(early) + offsetof<FourEdges>());
      const buckets = this.buckets.from(2 * RUN * k);
      const toEarly = early.squaredDistances(ownX, ownY);
      const toLate = late.squaredDistances(ownX, ownY);
      early.place(circles, toEarly, v128.shuffle<f32>(toEarly, toLate, 1, 2, 3, 4), buckets);
      late.place(circles, toLate, v128.shuffle<f32>(toLate, toLate, 1, 2, 3, 3), buckets.from(4));
    }
  }
}
