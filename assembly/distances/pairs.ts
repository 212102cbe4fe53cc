import { Points } from "../geometry/points";
import { Window } from "../geometry/window";
import { Doubles, Ints } from "../memory";
import { splat } from "../simd";
import { PairVisitor } from "./pair-visitor";

/** Pairs handed over at a time: few enough to stay in the first-level cache. */
export const BATCH = 512;

/** Finds every pair within a radius, in memory linear in the points, and holds a batch of them for a visitor. */
export abstract class PairSearch {
  /** The coordinates in search order. Pairs refer to these positions. */
  x: Doubles = Doubles.allocate(0);
  y: Doubles = Doubles.allocate(0);
  z: Doubles = Doubles.allocate(0);
  pointCount: i32 = 0;
  count: i32 = 0;
  squaredDistances: Doubles = Doubles.allocate(2 * BATCH);
  /** Two positions for each pair. */
  members: Ints = Ints.allocate(4 * BATCH);

  /** The squared radius. */
  limit: v128 = splat(0.0);
  /** Advances two pairs' second members. */
  step: v128 = i32x4(0, 2, 0, 2);

  protected indices: Ints = Ints.allocate(0);

  /** The original index of the point at a position. */
  @inline indexAt(position: i32): i32 {
    return this.indices[position];
  }

  /** Orders points that lie within `margin` of the window's bounding box. */
  abstract arrange(points: Points, window: Window, margin: f64, radius: f64): void;

  /** If `isOrdered`, every pair comes both ways round, and the pairs of a batch share their first point. */
  forEachBatch(visitor: PairVisitor, isOrdered: bool): void {
    this.forEachBatchFrom(visitor, isOrdered, 0, this.pointCount);
  }

  /** The same for the pairs whose first point is at a position from `from` up to `to`. */
  abstract forEachBatchFrom(visitor: PairVisitor, isOrdered: bool, from: i32, to: i32): void;

  /** How many pairs a search would look at, found without looking at them. */
  abstract countCandidates(): f64;

  protected flush(visitor: PairVisitor): void {
    visitor.visit(this);
    this.count = 0;
  }
}
