import { evaluateArcs, SEGMENT_AREA } from "../geometry/arcs";
import { Boundary } from "../geometry/boundary";
import { Points } from "../geometry/points";
import { Window } from "../geometry/window";
import { Doubles } from "../memory";
import { add, mul, splat } from "../simd";
import { LogScale } from "./log-scale";

/**
 * The area that the window shares with a disc, summed over discs round all points, at every radius of a scale.
 *
 * Seen from a point, the window is a signed sum of right triangles, two to an edge. A disc meets such a triangle in a
 * sector, less half a segment once it crosses the edge, until it holds the whole triangle. Only the segment has to be
 * evaluated radius by radius.
 */
@final
export class DiscAreas {
  private boundary: Boundary;
  /** Changes, at each node, in the sectors' angle and in the whole triangles' area. */
  private changes: Doubles;
  /** Segments of the unit disc. */
  private segments: Doubles;
  private batch: Doubles;

  constructor(
    window: Window,
    private scale: LogScale,
  ) {
    this.boundary = new Boundary(window);
    this.changes = Doubles.allocate(2 * scale.count + 2);
    this.segments = Doubles.allocate(scale.count);
    this.batch = Doubles.allocate(scale.count);
  }

  sum(points: Points, areas: Doubles): void {
    const scale = this.scale;
    const boundary = this.boundary;
    this.changes.clear(2 * scale.count + 2);
    this.segments.clear(scale.count);
    let angle = 0.0;
    for (let i = 0; i < points.count; i++) {
      boundary.look(points.x[i], points.y[i], Infinity);
      angle += boundary.subtendedAngle();
      for (let e = 0; e < boundary.count; e++) this.addEdge(e);
    }
    let triangles = 0.0;
    for (let node = 0; node < scale.count; node++) {
      angle -= this.changes[2 * node];
      triangles += this.changes[2 * node + 1];
      areas[node] = 0.5 * (scale.distances[node] * scale.distances[node] * (angle - this.segments[node]) + triangles);
    }
  }

  private addEdge(index: i32): void {
    const edge = this.boundary.edge(index);
    const height = edge.height;
    const startNode = this.addTriangle(-edge.sign, height, edge.start, this.boundary.angles[2 * index]);
    const endNode = this.addTriangle(edge.sign, height, edge.end, this.boundary.angles[2 * index + 1]);
    const nearer = min(startNode, endNode);
    // Until the disc reaches an end, the two halves add up if the foot lies on the edge, and cancel if not.
    if (edge.start < 0.0 && edge.end > 0.0)
      this.addSegments(2.0 * edge.sign, height, this.scale.nodeBeyond(height * height), nearer);
    this.addSegments(edge.sign, height, nearer, max(startNode, endNode));
  }

  /** Returns the first node whose disc holds the whole triangle. */
  @inline private addTriangle(sign: f64, height: f64, base: f64, angle: f64): i32 {
    const node = this.scale.nodeBeyond(height * height + base * base);
    this.changes.setPair(2 * node, add(this.changes.pair(2 * node), mul(splat(sign), f64x2(angle, height * base))));
    return node;
  }

  private addSegments(weight: f64, height: f64, from: i32, to: i32): void {
    const batch = this.batch;
    const segments = this.segments.from(from);
    evaluateArcs(SEGMENT_AREA, height, this.scale.inverses.from(from), batch, to - from);
    batch[to - from] = 0.0;
    for (let k = 0; k < to - from; k += 2)
      segments.setPair(k, add(segments.pair(k), mul(splat(weight), batch.pair(k))));
  }
}
