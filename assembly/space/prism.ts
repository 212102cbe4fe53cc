import { Points } from "../geometry/points";
import { Window } from "../geometry/window";
import { Stream } from "../random/stream";

/** A planar window with a depth: z runs from 0 to `depth`. Its edges, `contains` and `covers` are those of its base. */
@final
export class Prism extends Window {
  constructor(
    public base: Window,
    depth: f64,
    resolution: f64,
  ) {
    super(base.width, base.height, resolution);
    this.depth = depth;
    this.area = base.area;
    this.measure = base.area * depth;
    this.isRectangle = base.isRectangle;
    this.edges = base.edges;
    this.edgeCount = base.edgeCount;
  }

  contains(x: f64, y: f64): bool {
    return this.base.contains(x, y);
  }

  covers(x: f64, y: f64): bool {
    return this.base.covers(x, y);
  }

  /** For random locations, where the boundary does not matter. */
  @inline holds(x: f64, y: f64, z: f64): bool {
    return this.inDepth(z, 0.0) && (this.isRectangle ? this.inBox(x, y, 0.0) : this.base.contains(x, y));
  }

  clip(points: Points): void {
    const xs = points.x;
    const ys = points.y;
    const zs = points.z;
    let kept = 0;
    for (let i = 0, count = points.count; i < count; i++) {
      const x = (xs[kept] = xs[i]);
      const y = (ys[kept] = ys[i]);
      const z = (zs[kept] = zs[i]);
      kept += i32(this.holds(x, y, z));
    }
    points.count = kept;
    points.noteMoved();
  }

  scatter(stream: Stream, points: Points, count: i32): void {
    this.base.scatter(stream, points, count);
    points.addZ();
    stream.fillUniform(points.z, count, this.depth);
  }

  scatterAroundBox(stream: Stream, points: Points, count: i32, margin: f64): void {
    this.base.scatterAroundBox(stream, points, count, margin);
    points.addZ();
    const z = points.z;
    stream.fillUniform(z, count, this.depth + 2.0 * margin);
    if (margin > 0.0) for (let i = 0; i < count; i++) z[i] = z[i] - margin;
  }

  boxMeasure(margin: f64): f64 {
    return this.base.boxMeasure(margin) * (this.depth + 2.0 * margin);
  }
}

/** @host */
export function createPrism(base: Window, depth: f64, resolution: f64): Window {
  return new Prism(base, depth, resolution);
}
