import { Boundary } from "../geometry/boundary";
import { Points } from "../geometry/points";
import { Window } from "../geometry/window";
import { allocate, Doubles } from "../memory";
import { add, mul, multiplyAdd, splat } from "../simd";
import { LogScale } from "./log-scale";

/** The area of the unit disc beyond a line at distance q, over (1 − q)^1.5, in powers of q; good to 10⁻⁷. */
const SEGMENT = memory.data<f32>([
  1.57079637, 0.35619055, -0.0546916614, 0.0190314679, -0.00801726823, 0.00284384442, -0.000535240088,
]);
/** Segments are added in single precision for this many points, and then moved to doubles. */
const POINTS_PER_FLUSH = 16;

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
  /** As f32: the latest points' segments, and the longest distance over each node's. */
  private recent: usize;
  private inverses: usize;
  /** 0, 1, 2, … as i32. */
  private numbers: usize;

  constructor(
    window: Window,
    private scale: LogScale,
  ) {
    this.boundary = new Boundary(window);
    this.changes = Doubles.allocate(2 * scale.count + 2);
    this.segments = Doubles.allocate(scale.count);
    this.recent = changetype<usize>(Doubles.zeros(scale.count));
    const inverses = (this.inverses = allocate(4 * scale.count));
    const numbers = (this.numbers = allocate(4 * scale.count));
    for (let node = 0; node < scale.count + 4; node++) {
      store<f32>(inverses + 4 * node, <f32>(scale.longest / scale.distances[min(node, scale.count - 1)]));
      store<i32>(numbers + 4 * node, node);
    }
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
      if (i % POINTS_PER_FLUSH == 0 || i == points.count - 1) this.flush();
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
    const hasFoot = edge.start < 0.0 && edge.end > 0.0;
    const first = hasFoot ? this.scale.nodeBeyond(height * height) : nearer;
    this.addSegments(edge.sign, hasFoot ? 2.0 * edge.sign : 0.0, height, first, nearer, max(startNode, endNode));
  }

  /** Returns the first node whose disc holds the whole triangle. */
  @inline private addTriangle(sign: f64, height: f64, base: f64, angle: f64): i32 {
    const node = this.scale.nodeBeyond(height * height + base * base);
    this.changes.setPair(2 * node, add(this.changes.pair(2 * node), mul(splat(sign), f64x2(angle, height * base))));
    return node;
  }

  /** Nodes from `middle` up to `to` get `weight`, and those before `earlyWeight`. */
  private addSegments(weight: f64, earlyWeight: f64, height: f64, from: i32, middle: i32, to: i32): void {
    const c0 = v128.load32_splat(SEGMENT);
    const c1 = v128.load32_splat(SEGMENT, 4);
    const c2 = v128.load32_splat(SEGMENT, 8);
    const c3 = v128.load32_splat(SEGMENT, 12);
    const c4 = v128.load32_splat(SEGMENT, 16);
    const c5 = v128.load32_splat(SEGMENT, 20);
    const c6 = v128.load32_splat(SEGMENT, 24);
    const one = f32x4.splat(1.0);
    const late = f32x4.splat(<f32>weight);
    const early = f32x4.splat(<f32>earlyWeight);
    const middles = i32x4.splat(middle);
    const ends = i32x4.splat(to);
    const heights = f32x4.splat(<f32>(height / this.scale.longest));
    const recent = this.recent;
    const inverses = this.inverses;
    const numbers = this.numbers;
    // Aligned vectors can be forwarded from the last edge's stores. The nodes that this adds have no segment or no weight.
    for (let node = from & ~3; node < to; node += 4) {
      const nodes = v128.load(numbers + 4 * node);
      const weights = v128.bitselect(early, late, i32x4.lt_s(nodes, middles));
      const q = f32x4.pmin(one, f32x4.mul(heights, v128.load(inverses + 4 * node)));
      const q2 = f32x4.mul(q, q);
      const upper = multiplyAdd(multiplyAdd(c6, q2, multiplyAdd(c5, q, c4)), q2, multiplyAdd(c3, q, c2));
      const depth = f32x4.sub(one, q);
      const power = f32x4.mul(f32x4.mul(weights, depth), f32x4.sqrt(depth));
      const area = f32x4.mul(power, multiplyAdd(upper, q2, multiplyAdd(c1, q, c0)));
      v128.store(recent + 4 * node, f32x4.add(v128.load(recent + 4 * node), v128.and(area, i32x4.lt_s(nodes, ends))));
    }
  }

  private flush(): void {
    for (let node = 0; node < this.scale.count; node += 2) {
      this.segments.setPair(
        node,
        add(this.segments.pair(node), f64x2.promote_low_f32x4(v128.load64_zero(this.recent + 4 * node))),
      );
    }
    memory.fill(this.recent, 0, 4 * this.scale.count);
  }
}
