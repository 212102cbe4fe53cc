import { Doubles, Scratch } from "../memory";
import { laneSum, mul, sub } from "../simd";

const LEAF = 16;

/** Nearest neighbours in O(log n), however the points cluster or repeat. Node k has children 2 k and 2 k + 1. */
@final
export class KdTree {
  /** (x, y) of each point, in the tree's order. */
  private points: Doubles = Doubles.allocate(0);
  private boxes: Doubles = Doubles.allocate(0);
  private count: i32 = 0;
  private pointStorage: Scratch = new Scratch();
  private boxStorage: Scratch = new Scratch();
  /** The two least squared distances of the current search. The least is the point's own 0. */
  private least: f64 = 0.0;
  private second: f64 = 0.0;

  build(x: Doubles, y: Doubles, count: i32): void {
    this.count = count;
    this.points = this.pointStorage.doubles(2 * count);
    this.boxes = this.boxStorage.doubles(4 * (4 * (count / LEAF) + 4));
    for (let i = 0; i < count; i++) this.points.setPair(2 * i, f64x2(x[i], y[i]));
    this.split(1, 0, count);
  }

  /** The squared distance from one of the points to the nearest other, given a bound on it. */
  nearestOther(x: f64, y: f64, bound: f64): f64 {
    this.least = this.second = bound;
    this.search(1, 0, this.count, x, y);
    return this.second;
  }

  /** The squared distance from any place to the nearest point, given a bound on it. */
  nearestTo(x: f64, y: f64, bound: f64): f64 {
    // The place counts as a point at distance 0, so that the second least is the one wanted.
    this.least = 0.0;
    this.second = bound;
    this.search(1, 0, this.count, x, y);
    return this.second;
  }

  private split(node: i32, from: i32, to: i32): void {
    const points = this.points;
    let least = points.pair(2 * from);
    let most = least;
    for (let i = from; i < to; i++) {
      least = f64x2.pmin(least, points.pair(2 * i));
      most = f64x2.pmax(most, points.pair(2 * i));
    }
    const box = this.boxes.from(4 * node);
    box.setPair(0, least);
    box.setPair(2, most);
    if (to - from <= LEAF) return;
    const middle = (from + to) >> 1;
    this.select(from, to, middle, i32(box[3] - box[1] > box[2] - box[0]));
    this.split(2 * node, from, middle);
    this.split(2 * node + 1, middle, to);
  }

  /** Quickselect. Values equal to the pivot are set apart, so that duplicates cost no extra passes. */
  private select(from: i32, to: i32, target: i32, axis: i32): void {
    const keys = this.points.from(axis);
    for (let round: u32 = 1; to - from > 1; round++) {
      const a = keys[2 * target];
      const b = keys[2 * (from + <i32>((round * 2654435761) % <u32>(to - from)))];
      const c = keys[2 * ((from + to) >> 1) - 2];
      const pivot = max(min(a, b), min(max(a, b), c));
      const below = this.partition(from, to, axis, pivot, false);
      if (target < below) to = below;
      else if (below > from) from = below;
      else if (target < (from = this.partition(from, to, axis, pivot, true))) return;
    }
  }

  /** Lomuto's partition, which always swaps and so has no branch to mispredict. */
  private partition(from: i32, to: i32, axis: i32, pivot: f64, inclusive: bool): i32 {
    const points = this.points;
    let end = from;
    for (let i = from; i < to; i++) {
      const key = points[2 * i + axis];
      const point = points.pair(2 * i);
      points.setPair(2 * i, points.pair(2 * end));
      points.setPair(2 * end, point);
      end += i32(key < pivot) | (i32(inclusive) & i32(key == pivot));
    }
    return end;
  }

  private search(node: i32, from: i32, to: i32, x: f64, y: f64): void {
    if (to - from <= LEAF) {
      let least = f64x2.splat(this.least);
      let second = f64x2.splat(this.second);
      for (let i = from; i < to; i++) {
        const gap = sub(this.points.pair(2 * i), f64x2(x, y));
        const squared = f64x2.splat(laneSum(mul(gap, gap)));
        second = f64x2.pmin(second, f64x2.pmax(least, squared));
        least = f64x2.pmin(least, squared);
      }
      this.least = f64x2.extract_lane(least, 0);
      this.second = f64x2.extract_lane(second, 0);
      return;
    }
    const middle = (from + to) >> 1;
    const toLeft = squaredDistanceToBox(this.boxes.from(8 * node), x, y);
    const toRight = squaredDistanceToBox(this.boxes.from(8 * node + 4), x, y);
    if (toLeft <= toRight && toLeft < this.second) this.search(2 * node, from, middle, x, y);
    if (toRight < this.second) this.search(2 * node + 1, middle, to, x, y);
    if (toLeft > toRight && toLeft < this.second) this.search(2 * node, from, middle, x, y);
  }
}

/** `box` is xmin, ymin, xmax, ymax. */
function squaredDistanceToBox(box: Doubles, x: f64, y: f64): f64 {
  const point = f64x2(x, y);
  const gap = f64x2.sub(point, f64x2.pmin(box.pair(2), f64x2.pmax(box.pair(0), point)));
  const squared = f64x2.mul(gap, gap);
  return f64x2.extract_lane(squared, 0) + f64x2.extract_lane(squared, 1);
}
