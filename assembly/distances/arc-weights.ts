import { arcCosines } from "../geometry/arcs";
import { Window } from "../geometry/window";
import { allocate, Doubles } from "../memory";
import { mul, splat, sub } from "../simd";
import { HEAVIEST_WEIGHT } from "./edge-weights";
import { BATCH, PairSearch } from "./pairs";

const FULL_TURN: f64 = 2.0 * Math.PI;

function weightOf(angleInside: v128): v128 {
  return f64x2.div(splat(FULL_TURN), f64x2.pmax(splat(FULL_TURN / HEAVIEST_WEIGHT), angleInside));
}

/** An edge as seen from a point. Its ends are placed from the foot of the perpendicular, in anticlockwise order. */
@unmanaged
@final
class SeenEdge {
  /** 1 if the point is on the window's side of the edge, and −1 if not. */
  sign: f64;
  /** The distance to the edge's line. */
  height: f64;
  start: f64;
  end: f64;
}

/** Ripley's weights in a window with few edges. Each edge that a circle reaches takes away the arc that lies beyond it. */
@final
export class ArcWeights {
  private x: f64 = NaN;
  private y: f64 = NaN;
  private angleAtCentre: f64 = 0.0;
  /** The edges that `look` has found, and the signed angles from the perpendicular to the start and the end of each. */
  private seen: usize;
  private seenCount: i32 = 0;
  private angles: Doubles;
  private inverses: Doubles = Doubles.allocate(2 * BATCH);
  private halfArcs: Doubles = Doubles.allocate(2 * BATCH);
  private inside: Doubles = Doubles.allocate(2 * BATCH);

  constructor(
    private window: Window,
    private reach: f64,
  ) {
    this.seen = allocate(offsetof<SeenEdge>() * window.edgeCount);
    this.angles = Doubles.allocate(2 * window.edgeCount);
  }

  /** For a batch of pairs that share their first point. */
  of(pairs: PairSearch): Doubles {
    const count = pairs.count;
    this.moveTo(pairs.x[pairs.members[0]], pairs.y[pairs.members[0]]);
    const inverses = this.inverses;
    const halfArcs = this.halfArcs;
    const inside = this.inside;
    for (let k = 0; k < count; k += 2) {
      inside.setPair(k, splat(this.angleAtCentre));
      if (this.seenCount > 0) inverses.setPair(k, f64x2.div(splat(1.0), f64x2.sqrt(pairs.squaredDistances.pair(k))));
    }
    for (let e = 0; e < this.seenCount; e++) {
      arcCosines(this.edge(e).height, inverses, halfArcs, count);
      const sign = splat(this.edge(e).sign);
      const start = this.angles.twice(2 * e);
      const end = this.angles.twice(2 * e + 1);
      const zero = splat(0.0);
      for (let k = 0; k < count; k += 2) {
        const half = halfArcs.pair(k);
        const beyond = f64x2.pmax(zero, sub(f64x2.pmin(end, half), f64x2.pmax(start, sub(zero, half))));
        inside.setPair(k, sub(inside.pair(k), mul(sign, beyond)));
      }
    }
    for (let k = 0; k < count; k += 2) {
      // A duplicate's circle is a point, which lies in the window.
      const isPoint = f64x2.eq(pairs.squaredDistances.pair(k), splat(0.0));
      inside.setPair(k, v128.bitselect(splat(1.0), weightOf(inside.pair(k)), isPoint));
    }
    return inside;
  }

  @inline private edge(index: i32): SeenEdge {
    return changetype<SeenEdge>(this.seen + offsetof<SeenEdge>() * index);
  }

  private moveTo(x: f64, y: f64): void {
    if (x == this.x && y == this.y) return;
    this.x = x;
    this.y = y;
    this.angleAtCentre = FULL_TURN;
    if (!this.look(x, y, this.reach)) return;
    // On the boundary, the window fills the angle that all the edges subtend.
    this.look(x, y, Infinity);
    this.angleAtCentre = 0.0;
    for (let k = 0; k < this.seenCount; k++)
      this.angleAtCentre += this.edge(k).sign * (this.angles[2 * k + 1] - this.angles[2 * k]);
  }

  /** Finds the edges within `reach`, leaving out those seen edge-on. Returns whether the point is on the boundary. */
  private look(x: f64, y: f64, reach: f64): bool {
    const window = this.window;
    const angles = this.angles;
    let isOnBoundary = false;
    let count = 0;
    for (let e = 0; e < window.edgeCount; e++) {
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
    this.seenCount = count;
    arcCosines(1.0, angles, angles, 2 * count);
    for (let k = 0; k < count; k++) {
      angles[2 * k] = copysign(0.5 * Math.PI - angles[2 * k], this.edge(k).start);
      angles[2 * k + 1] = copysign(0.5 * Math.PI - angles[2 * k + 1], this.edge(k).end);
    }
    return isOnBoundary;
  }
}
