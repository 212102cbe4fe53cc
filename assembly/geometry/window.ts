import { Doubles } from "../memory";
import { Stream } from "../random/stream";
import { Points } from "./points";

/** The rectangle [0, width] × [0, height], and the base of other windows, whose bounding box it is. */
export class Window {
  area: f64;
  /** Above 0 for a window in space. */
  depth: f64 = 0.0;
  /** The area, or in space the volume. */
  measure: f64;
  isRectangle: bool = true;
  /** x₀, y₀, x₁, y₁ of each boundary edge, with the window on its left. */
  edges: Doubles = Doubles.zeros(16);
  edgeCount: i32 = 4;

  constructor(
    public width: f64,
    public height: f64,
    /** Lengths closer than this are equal: it covers the rounding of the user's coordinates. */
    public resolution: f64,
  ) {
    this.area = width * height;
    this.measure = width * height;
    const edges = this.edges;
    edges[2] = edges[4] = edges[6] = edges[8] = width;
    edges[7] = edges[9] = edges[11] = edges[13] = height;
  }

  @inline inBox(x: f64, y: f64, margin: f64): bool {
    return <bool>(
      (i32(x >= -margin) & i32(x <= this.width + margin) & i32(y >= -margin) & i32(y <= this.height + margin))
    );
  }

  @inline inDepth(z: f64, margin: f64): bool {
    return <bool>(i32(z >= -margin) & i32(z <= this.depth + margin));
  }

  /** For random locations, where the boundary does not matter. */
  contains(x: f64, y: f64): bool {
    return this.inBox(x, y, 0.0);
  }

  /** For data, where the boundary counts as inside. */
  covers(x: f64, y: f64): bool {
    return this.inBox(x, y, this.resolution);
  }

  /** Drops the points outside. */
  clip(points: Points): void {
    const xs = points.x;
    const ys = points.y;
    let kept = 0;
    for (let i = 0, count = points.count; i < count; i++) {
      const x = (xs[kept] = xs[i]);
      const y = (ys[kept] = ys[i]);
      kept += i32(this.isRectangle ? this.inBox(x, y, 0.0) : this.contains(x, y));
    }
    points.count = kept;
    points.noteMoved();
  }

  /** Replaces `points` by `count` independent uniform ones. */
  scatter(stream: Stream, points: Points, count: i32): void {
    this.scatterAroundBox(stream, points, count, 0.0);
  }

  /** The same on the bounding box enlarged by `margin` on each side. */
  scatterAroundBox(stream: Stream, points: Points, count: i32, margin: f64): void {
    points.reset(count);
    stream.fillUniform(points.x, count, this.width + 2.0 * margin);
    stream.fillUniform(points.y, count, this.height + 2.0 * margin);
    if (margin > 0.0) for (let i = 0; i < count; i++) points.put(i, points.x[i] - margin, points.y[i] - margin);
  }

  /** Of the bounding box: 0 is x, 1 is y and 2 is z. */
  sideAlong(axis: i32): f64 {
    return axis == 0 ? this.width : axis == 1 ? this.height : this.depth;
  }

  /** The area of a disc, or in space the volume of a ball. */
  ballMeasure(radius: f64): f64 {
    return Math.PI * radius * radius * (this.depth > 0.0 ? (4.0 / 3.0) * radius : 1.0);
  }

  diagonal(): f64 {
    return sqrt(this.width * this.width + this.height * this.height);
  }

  /** Of the bounding box enlarged by `margin` on each side. */
  boxMeasure(margin: f64): f64 {
    return (this.width + 2.0 * margin) * (this.height + 2.0 * margin);
  }
}

/** @host */
export function createRectangle(width: f64, height: f64, resolution: f64): Window {
  return new Window(width, height, resolution);
}
