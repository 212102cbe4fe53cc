import { Doubles } from "../memory";

/** Planar points, measured from the lower left corner of their window's bounding box. */
@final
export class Points {
  x: Doubles = Doubles.allocate(0);
  y: Doubles = Doubles.allocate(0);
  count: i32 = 0;
  /** Changes whenever the points are replaced, so that statistics can share what they derive from them. */
  version: i32 = 0;
  private capacity: i32 = 0;

  /** Starts a new pattern of `count` points, to be written by the caller. */
  reset(count: i32): void {
    this.count = 0;
    this.reserve(count);
    this.count = count;
    this.version++;
  }

  @inline push(x: f64, y: f64): void {
    if (this.count == this.capacity) this.reserve(this.count + 1);
    this.put(this.count++, x, y);
  }

  @inline put(index: i32, x: f64, y: f64): void {
    this.x[index] = x;
    this.y[index] = y;
  }

  private reserve(count: i32): void {
    if (count <= this.capacity) return;
    this.capacity = max(count, 2 * this.capacity);
    const x = Doubles.allocate(this.capacity);
    const y = Doubles.allocate(this.capacity);
    x.copy(this.x, this.count);
    y.copy(this.y, this.count);
    this.x = x;
    this.y = y;
  }
}

/** Remembers which pattern a shared computation last saw. */
@final
export class LastSeen {
  private points: Points | null = null;
  private version: i32 = 0;

  /** Whether `points` is new since the last call. */
  @inline changed(points: Points): bool {
    if (this.points === points && this.version == points.version) return false;
    this.points = points;
    this.version = points.version;
    return true;
  }
}

/** @host */
export function createPoints(count: i32): Points {
  const points = new Points();
  points.reset(count);
  return points;
}

/** @host */
export function pointCount(points: Points): i32 {
  return points.count;
}

/** @host */
export function pointCoordinates(points: Points, axis: i32): Doubles {
  return axis == 0 ? points.x : points.y;
}

/** @host */
export function shiftPoints(points: Points, dx: f64, dy: f64): void {
  for (let i = 0; i < points.count; i++) points.put(i, points.x[i] + dx, points.y[i] + dy);
}

/** @host */
export function stretchPoints(points: Points, xFactor: f64, yFactor: f64): void {
  for (let i = 0; i < points.count; i++) points.put(i, points.x[i] * xFactor, points.y[i] * yFactor);
}
