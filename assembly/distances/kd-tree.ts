import { Doubles, Scratch, tableSize } from "../memory";
import { laneSum, low, mul, sub } from "../simd";

const LEAF = 16;

/** A tree is compiled for one of these. Its records are (x, y) in the plane, and (x, y, z, 0) in space. */
export type InPlane = u16;
export type InSpace = u32;

/** Nearest neighbours in O(log n), however the points cluster or repeat. Node k has children 2 k and 2 k + 1. */
@final
export class KdTree<Record> {
  /** A record for each point, in the tree's order. */
  private points: Doubles = Doubles.allocate(0);
  /** For each node, a record of its least coordinates and one of its greatest. */
  private boxes: Doubles = Doubles.allocate(0);
  private count: i32 = 0;
  private pointStorage: Scratch = new Scratch();
  private boxStorage: Scratch = new Scratch();
  /** The two least squared distances of the current search. The least is the point's own 0. */
  private least: f64 = 0.0;
  private second: f64 = 0.0;

  build(x: Doubles, y: Doubles, z: Doubles, count: i32): void {
    const size = sizeOf<Record>();
    this.count = count;
    this.points = this.pointStorage.doubles(tableSize(size, count));
    this.boxes = this.boxStorage.doubles(2 * size * (4 * (count / LEAF) + 4));
    for (let i = 0; i < count; i++) {
      this.points.setPair(size * i, f64x2(x[i], y[i]));
      if (hasZ<Record>()) this.points.setPair(size * i + 2, f64x2(z[i], 0.0));
    }
    this.split(1, 0, count);
  }

  /** The squared distance from one of the points to the nearest other, given a bound on it. */
  nearestOther(x: f64, y: f64, z: f64, bound: f64): f64 {
    this.least = this.second = bound;
    this.search(1, 0, this.count, x, y, z);
    return this.second;
  }

  /** The squared distance from any place to the nearest point, given a bound on it. */
  nearestTo(x: f64, y: f64, z: f64, bound: f64): f64 {
    // The place counts as a point at distance 0, so that the second least is the one wanted.
    this.least = 0.0;
    this.second = bound;
    this.search(1, 0, this.count, x, y, z);
    return this.second;
  }

  private split(node: i32, from: i32, to: i32): void {
    const size = sizeOf<Record>();
    const box = this.boxes.from(2 * size * node);
    for (let half = 0; half < size; half += 2) {
      const points = this.points.from(half);
      let least = points.pair(size * from);
      let most = least;
      for (let i = from; i < to; i++) {
        least = f64x2.pmin(least, points.pair(size * i));
        most = f64x2.pmax(most, points.pair(size * i));
      }
      box.setPair(half, least);
      box.setPair(size + half, most);
    }
    if (to - from <= LEAF) return;
    let widest = i32(box[size + 1] - box[1] > box[size] - box[0]);
    if (hasZ<Record>() && box[size + 2] - box[2] > box[size + widest] - box[widest]) widest = 2;
    const middle = (from + to) >> 1;
    this.select(from, to, middle, widest);
    this.split(2 * node, from, middle);
    this.split(2 * node + 1, middle, to);
  }

  /** Quickselect. Values equal to the pivot are set apart, so that duplicates cost no extra passes. */
  private select(from: i32, to: i32, target: i32, axis: i32): void {
    const size = sizeOf<Record>();
    const keys = this.points.from(axis);
    for (let round: u32 = 1; to - from > 1; round++) {
      const a = keys[size * target];
      const b = keys[size * (from + <i32>((round * 2654435761) % <u32>(to - from)))];
      const c = keys[size * (((from + to) >> 1) - 1)];
      const pivot = max(min(a, b), min(max(a, b), c));
      const below = this.partition(from, to, axis, pivot, false);
      if (target < below) to = below;
      else if (below > from) from = below;
      else if (target < (from = this.partition(from, to, axis, pivot, true))) return;
    }
  }

  /** Lomuto's partition, which always swaps and so has no branch to mispredict. */
  private partition(from: i32, to: i32, axis: i32, pivot: f64, inclusive: bool): i32 {
    const size = sizeOf<Record>();
    const points = this.points;
    let end = from;
    for (let i = from; i < to; i++) {
      const key = points[size * i + axis];
      swapPairs(points, size * i, size * end);
      if (hasZ<Record>()) swapPairs(points, size * i + 2, size * end + 2);
      end += i32(key < pivot) | (i32(inclusive) & i32(key == pivot));
    }
    return end;
  }

  private search(node: i32, from: i32, to: i32, x: f64, y: f64, z: f64): void {
    const size = sizeOf<Record>();
    if (to - from <= LEAF) {
      let least = f64x2.splat(this.least);
      let second = f64x2.splat(this.second);
      for (let i = from; i < to; i++) {
        const record = this.points.from(size * i);
        const squared = f64x2.splat(inline.always(squaredGap<Record>(record.pair(0), record[2], x, y, z)));
        second = f64x2.pmin(second, f64x2.pmax(least, squared));
        least = f64x2.pmin(least, squared);
      }
      this.least = f64x2.extract_lane(least, 0);
      this.second = f64x2.extract_lane(second, 0);
      return;
    }
    const middle = (from + to) >> 1;
    const toLeft = squaredDistanceToBox<Record>(this.boxes.from(4 * size * node), x, y, z);
    const toRight = squaredDistanceToBox<Record>(this.boxes.from(4 * size * node + 2 * size), x, y, z);
    if (toLeft <= toRight && toLeft < this.second) this.search(2 * node, from, middle, x, y, z);
    if (toRight < this.second) this.search(2 * node + 1, middle, to, x, y, z);
    if (toLeft > toRight && toLeft < this.second) this.search(2 * node, from, middle, x, y, z);
  }
}

/** The number of values in a record. */
function sizeOf<Record>(): i32 {
  return <i32>sizeof<Record>();
}

function hasZ<Record>(): bool {
  return sizeof<Record>() == sizeof<InSpace>();
}

function swapPairs(values: Doubles, first: i32, second: i32): void {
  const pair = values.pair(first);
  values.setPair(first, values.pair(second));
  values.setPair(second, pair);
}

function squaredGap<Record>(otherXY: v128, otherZ: f64, x: f64, y: f64, z: f64): f64 {
  const gap = sub(otherXY, f64x2(x, y));
  const squared = laneSum(mul(gap, gap));
  return hasZ<Record>() ? squared + (otherZ - z) * (otherZ - z) : squared;
}

function squaredDistanceToBox<Record>(box: Doubles, x: f64, y: f64, z: f64): f64 {
  const most = box.from(sizeOf<Record>());
  const nearestXY = f64x2.pmin(most.pair(0), f64x2.pmax(box.pair(0), f64x2(x, y)));
  const nearestZ = low(f64x2.pmin(most.twice(2), f64x2.pmax(box.twice(2), f64x2.splat(z))));
  return inline.always(squaredGap<Record>(nearestXY, nearestZ, x, y, z));
}
