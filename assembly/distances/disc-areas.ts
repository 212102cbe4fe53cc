// Seen from a point, the window is a signed sum of right triangles, two to an edge. A disc meets such a triangle in a sector,
// less half a segment once it crosses the edge, until it holds the whole triangle. Along a stretch of outline that a circle
// does not cross, the sectors and the triangles telescope. So a disc's area comes from the edges that its circle crosses.
import { EdgeTree } from "../geometry/edge-tree";
import { RUN } from "../geometry/runs";
import { Points } from "../geometry/points";
import { Window } from "../geometry/window";
import { allocate, Doubles, Ints } from "../memory";
import { add, high, low, mul, splat, sub } from "../simd";
import { BELOW, DiscEdges } from "./disc-edges";
import { Line } from "./disc-lines";
import { createDiscNodes, DISC_DROPPED_BITS, DiscNode, NODE_SHIFT } from "./disc-nodes";
import { DiscSegments, MOST_QUEUED } from "./disc-segments";
import { LogScale } from "./log-scale";

/** Segments are added in single precision for this many points, and then moved to doubles. */
const POINTS_PER_FLUSH = 16;

/** The area that the window shares with a disc, summed over discs round all points, at every radius of a scale. */
@final
export class DiscAreas {
  private tree: EdgeTree;
  private scale: LogScale;
  private nodes: i32;
  private crossed: DiscEdges;
  private segments: DiscSegments;
  private lines: usize;
  /** For each ring: the x and y of its first vertex, and twice its signed area in the lines' unit. */
  private rings: Doubles;
  private ringCount: i32 = 0;

  constructor(
    private window: Window,
    doublings: i32,
  ) {
    // Segments are added in single precision, so their order shows in the result.
    const tree = new EdgeTree(window, true);
    const scale = new LogScale(window.diagonal(), doublings, DISC_DROPPED_BITS);
    const nodes = createDiscNodes(scale);
    this.tree = tree;
    this.scale = scale;
    this.nodes = nodes;
    this.crossed = new DiscEdges(tree, scale, nodes);
    this.segments = new DiscSegments(nodes, scale.count, window.edgeCount);
    this.lines = allocate(offsetof<Line>() * RUN * tree.runCount);
    this.rings = Doubles.allocate(3 * tree.runCount);
    this.describeEdges();
  }

  sum(points: Points, areas: Doubles): void {
    const scale = this.scale;
    const segments = this.segments;
    for (let node = 0; node <= scale.count; node++) this.nodeAt(node).changes = splat(0.0);
    segments.clear();
    for (let i = 0; i < points.count; i++) {
      this.addEdges(points.x[i], points.y[i]);
      this.closeRings(points.x[i], points.y[i]);
      if (segments.queued > 0) segments.drain();
      if (i % POINTS_PER_FLUSH == 0 || i == points.count - 1) segments.flush();
    }
    // A sector counts until the disc holds its vertex, and a triangle from then on.
    for (let node = scale.count - 1, angle = 0.0; node >= 0; node--) {
      angle += low(this.nodeAt(node + 1).changes);
      areas[node] = scale.distances[node] * scale.distances[node] * (angle - segments.totals[node]);
    }
    for (let node = 0, triangles = 0.0; node < scale.count; node++) {
      triangles += high(this.nodeAt(node).changes);
      areas[node] = 0.5 * (areas[node] + triangles * scale.longest * scale.longest);
    }
  }

  private addEdges(x: f64, y: f64): void {
    const end = this.crossed.edges.from(this.crossed.find(x, y));
    const place = mul(f64x2(x, y), splat(this.tree.perDiagonal));
    const turned = f64x2(high(place), -low(place));
    let edges = this.addPlainEdges(this.crossed.edges, end, place, turned);
    while (edges != end) {
      this.addAnyEdge(edges[0], x, y, place, turned);
      edges = this.addPlainEdges(edges.from(1), end, place, turned);
    }
  }

  /** The usual case of `addAnyEdge`, as far as it goes. Returns the edge at which it stops. */
  private addPlainEdges(edges: Ints, end: Ints, place: v128, turned: v128): Ints {
    const codes = this.crossed.codes;
    const lines = this.lines;
    const heights = this.segments.heights;
    const offsets = this.segments.offsets;
    let queued = this.segments.queued;
    for (; edges != end; edges = edges.from(1)) {
      const ends = changetype<usize>(codes.from(edges[0]));
      const line = changetype<Line>(lines + offsetof<Line>() * edges[0]);
      const inFrame = line.inFrame(place, turned);
      const fromMiddle = sub(inFrame, line.middle);
      if (i64x2.bitmask(f64x2.lt(f64x2.abs(fromMiddle), line.limits)) != 0) break;
      const startCode = load<u32>(ends);
      const endCode = load<u32>(ends, 4);
      const nearer = min(startCode, endCode);
      // Huge if one end is above the point and one below.
      const discs = rotr<u32>(startCode + endCode - 2 * nearer, NODE_SHIFT);
      if (discs > <u32>MOST_QUEUED) break;
      const narrow = f32x4.demote_f64x2_zero(fromMiddle);
      DiscNode.at(nearer).enqueue(heights, offsets, queued, v128.shuffle<f32>(narrow, narrow, 1, 1, 1, 1));
      queued += discs;
      const change = line.changeAt(inFrame, fromMiddle, startCode);
      const start = DiscNode.at(startCode);
      start.changes = add(start.changes, change);
      const finish = DiscNode.at(endCode);
      finish.changes = sub(finish.changes, change);
    }
    this.segments.queued = queued;
    return edges;
  }

  private addAnyEdge(edge: i32, x: f64, y: f64, place: v128, turned: v128): void {
    const line = this.lineAt(edge);
    const startCode = this.crossed.codes[edge];
    const endCode = this.crossed.codes[edge + 1];
    const inFrame = line.inFrame(place, turned);
    const fromMiddle = sub(inFrame, line.middle);
    let height = high(fromMiddle) * this.scale.longest;
    let atStart = line.changeAt(inFrame, fromMiddle, startCode);
    let atEnd = line.changeAt(inFrame, fromMiddle, endCode);
    if (abs(high(fromMiddle)) < high(line.limits)) {
      height = line.alongX * (y - this.tree.y[edge]) - line.alongY * (x - this.tree.x[edge]);
      atStart = f64x2.replace_lane(atStart, 0, this.directionEdgeOn(line, edge, x, y, height));
      atEnd = f64x2.replace_lane(atEnd, 0, this.directionEdgeOn(line, edge + 1, x, y, height));
    }
    const start = DiscNode.at(startCode);
    start.changes = add(start.changes, atStart);
    const finish = DiscNode.at(endCode);
    finish.changes = sub(finish.changes, atEnd);
    if (abs(height) <= this.window.resolution) return;
    const nearer = min(startCode - this.nodes, endCode - this.nodes) >> NODE_SHIFT;
    const farther = max(startCode - this.nodes, endCode - this.nodes) >> NODE_SHIFT;
    // Until the disc reaches an end, the two halves add up if the foot lies on the edge, and cancel if not.
    const first = abs(low(fromMiddle)) < low(line.limits) ? this.scale.nodeBeyond(height * height) : nearer;
    this.segments.add(<f32>(height * this.tree.perDiagonal), first, nearer, farther);
  }

  /** For an edge that points at the centre, rounding could put the table's direction on the wrong branch. */
  private directionEdgeOn(line: Line, vertex: i32, x: f64, y: f64, height: f64): f64 {
    const dx = this.tree.x[vertex] - x;
    const dy = copysign(this.tree.y[vertex] - y, this.crossed.codes[vertex] & BELOW ? -1.0 : 1.0);
    const direction = Math.atan2(dy, dx) + (this.crossed.codes[vertex] & BELOW ? 2.0 * Math.PI : 0.0);
    if (abs(height) <= this.window.resolution) return direction;
    return direction - Math.atan((line.alongX * dx + line.alongY * dy) / height);
  }

  /** What a ring sweeps out is not back at 0 when it closes. */
  private closeRings(x: f64, y: f64): void {
    for (let k = 0; k < this.ringCount; k++) {
      const ring = this.rings.from(3 * k);
      const node = DiscNode.at(this.crossed.codeOf(ring[0], ring[1], x, y));
      node.changes = add(node.changes, f64x2(0.0, ring[2]));
    }
  }

  @inline private nodeAt(node: i32): DiscNode {
    return DiscNode.at(this.nodes + (node << NODE_SHIFT));
  }

  @inline private lineAt(edge: i32): Line {
    return changetype<Line>(this.lines + offsetof<Line>() * edge);
  }

  private describeEdges(): void {
    const tree = this.tree;
    const unit = tree.perDiagonal;
    const edgeOn = 1e-9 + 64.0 * unit * this.window.resolution;
    let ring = this.rings;
    let isClosed = true;
    for (let edge = 0; edge < RUN * tree.runCount; edge++) {
      const length = unit * tree.lengthOf(edge);
      if (length == 0.0) continue;
      if (isClosed) {
        ring = this.rings.from(3 * this.ringCount++);
        ring.setPair(0, f64x2(tree.x[edge], tree.y[edge]));
        ring[2] = 0.0;
      }
      const start = mul(splat(unit), f64x2(tree.x[edge], tree.y[edge]));
      ring[2] = this.lineAt(edge).describe(start, tree.directions.pair(2 * edge), length, edgeOn, ring[2]);
      isClosed = tree.x[edge + 1] == ring[0] && tree.y[edge + 1] == ring[1];
    }
  }
}
