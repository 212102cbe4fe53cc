import { Doubles, Scratch } from "../memory";
import { arcCosines } from "./arcs";
import { squaredDistanceToEdge } from "./polygon";
import { Window } from "./window";

/** Consecutive edges share a bounding box, so that most of a long outline is skipped at once. */
const RUN = 8;

/** An edge as seen from a point. Its ends are placed from the foot of the perpendicular, in anticlockwise order. */
@unmanaged
@final
export class SeenEdge {
  /** 1 if the point is on the window's side of the edge, and −1 if not. */
  sign: f64;
  /** The distance to the edge's line. */
  height: f64;
  start: f64;
  end: f64;
}

/** The window's boundary as seen from one point at a time. */
@final
export class Boundary {
  /** The edges found by `look`. */
  count: i32 = 0;
  /** The signed angles from the perpendicular to the start and the end of each. */
  angles: Doubles = Doubles.allocate(0);
  private seen: Doubles = Doubles.allocate(0);
  private boxes: Doubles;
  private seenStorage: Scratch = new Scratch();
  private angleStorage: Scratch = new Scratch();

  constructor(private window: Window) {
    const boxes = (this.boxes = Doubles.allocate(4 * (window.edgeCount / RUN + 1)));
    for (let e = 0; e < window.edgeCount; e++) {
      const box = boxes.from(4 * (e / RUN));
      const least = f64x2.pmin(window.edges.pair(4 * e), window.edges.pair(4 * e + 2));
      const most = f64x2.pmax(window.edges.pair(4 * e), window.edges.pair(4 * e + 2));
      box.setPair(0, e % RUN == 0 ? least : f64x2.pmin(box.pair(0), least));
      box.setPair(2, e % RUN == 0 ? most : f64x2.pmax(box.pair(2), most));
    }
  }

  @inline edge(index: i32): SeenEdge {
    return changetype<SeenEdge>(this.seen.from(4 * index));
  }

  /** The distance to the boundary, or `reach` if that is less. */
  distanceFrom(x: f64, y: f64, reach: f64): f64 {
    const window = this.window;
    if (window.isRectangle) return min(reach, min(min(x, window.width - x), min(y, window.height - y)));
    let best = reach * reach;
    for (let first = 0; first < window.edgeCount; first += RUN) {
      if (squaredDistanceToBox(this.boxes.from(4 * (first / RUN)), x, y) >= best) continue;
      for (let e = first; e < min(window.edgeCount, first + RUN); e++) {
        best = min(best, squaredDistanceToEdge(window.edges.from(4 * e), x, y));
      }
    }
    return sqrt(best);
  }

  /** Finds the edges within `reach`, leaving out those seen edge-on. Returns whether the point is on the boundary. */
  look(x: f64, y: f64, reach: f64): bool {
    const window = this.window;
    const angles = (this.angles = this.angleStorage.doubles(2 * window.edgeCount));
    this.seen = this.seenStorage.doubles(4 * window.edgeCount);
    let isOnBoundary = false;
    let count = 0;
    for (let first = 0; first < window.edgeCount; first += RUN) {
      if (squaredDistanceToBox(this.boxes.from(4 * (first / RUN)), x, y) > reach * reach) continue;
      for (let e = first; e < min(window.edgeCount, first + RUN); e++) {
        const ends = window.edges.from(4 * e);
        const alongX = ends[2] - ends[0];
        const alongY = ends[3] - ends[1];
        const length = sqrt(alongX * alongX + alongY * alongY);
        const offset = (alongX * (y - ends[1]) - alongY * (x - ends[0])) / length;
        const start = (alongX * (ends[0] - x) + alongY * (ends[1] - y)) / length;
        const beside = start > 0.0 ? start : start + length < 0.0 ? -(start + length) : 0.0;
        if (offset * offset + beside * beside > reach * reach) continue;
        if (abs(offset) <= window.resolution) {
          if (beside <= window.resolution) isOnBoundary = true;
          continue;
        }
        const edge = this.edge(count);
        edge.sign = copysign(1.0, offset);
        edge.height = abs(offset);
        edge.start = start;
        edge.end = start + length;
        const along = f64x2(start, start + length);
        const squared = f64x2.add(f64x2.mul(along, along), f64x2.splat(offset * offset));
        angles.setPair(2 * count++, f64x2.div(f64x2.abs(along), f64x2.sqrt(squared)));
      }
    }
    this.count = count;
    arcCosines(1.0, angles, angles, 2 * count);
    for (let k = 0; k < count; k++) {
      angles[2 * k] = copysign(0.5 * Math.PI - angles[2 * k], this.edge(k).start);
      angles[2 * k + 1] = copysign(0.5 * Math.PI - angles[2 * k + 1], this.edge(k).end);
    }
    return isOnBoundary;
  }

  /** The angle that the edges last found subtend. For all edges, it is the angle that the window fills at the point. */
  subtendedAngle(): f64 {
    let angle = 0.0;
    for (let k = 0; k < this.count; k++) angle += this.edge(k).sign * (this.angles[2 * k + 1] - this.angles[2 * k]);
    return angle;
  }
}

/** `box` is xmin, ymin, xmax, ymax. */
export function squaredDistanceToBox(box: Doubles, x: f64, y: f64): f64 {
  const point = f64x2(x, y);
  const gap = f64x2.sub(point, f64x2.pmin(box.pair(2), f64x2.pmax(box.pair(0), point)));
  const squared = f64x2.mul(gap, gap);
  return f64x2.extract_lane(squared, 0) + f64x2.extract_lane(squared, 1);
}
