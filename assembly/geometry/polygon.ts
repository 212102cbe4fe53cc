import { Doubles, Ints } from "../memory";
import { AliasTable } from "../random/alias";
import { Stream } from "../random/stream";
import { Points } from "./points";
import { Window } from "./window";

const GOLDEN_RATIO: f64 = 1.618033988749895;

export function squaredDistanceToEdge(edge: Doubles, x: f64, y: f64): f64 {
  const alongX = edge[2] - edge[0];
  const alongY = edge[3] - edge[1];
  const toX = x - edge[0];
  const toY = y - edge[1];
  const share = (toX * alongX + toY * alongY) / (alongX * alongX + alongY * alongY);
  const clamped = share < 0.0 ? 0.0 : share > 1.0 ? 1.0 : share;
  const dx = toX - clamped * alongX;
  const dy = toY - clamped * alongY;
  return dx * dx + dy * dy;
}

/** Any union of polygons with holes. Edges are indexed by horizontal band, and triangles serve for sampling. */
@final
export class Polygon extends Window {
  private bandCount: i32 = 1;
  private bandStarts: Ints = Ints.allocate(0);
  private bandEdges: Ints = Ints.allocate(0);
  /** A corner and the two sides that leave it, for each triangle. */
  private triangles: Doubles = Doubles.allocate(0);
  private triangleAreas: Doubles = Doubles.allocate(0);
  private triangleCount: i32 = 0;
  private triangleChooser: AliasTable | null = null;

  setEdges(edges: Doubles, count: i32): void {
    this.isRectangle = false;
    this.edges = edges;
    this.edgeCount = count;

    // Tall edges appear in many bands, so their total height limits the number of bands.
    let rise = 0.0;
    for (let e = 0; e < count; e++) rise += abs(edges[4 * e + 3] - edges[4 * e + 1]);
    const bands = (this.bandCount = max(1, <i32>(<f64>count * min(4.0, (16.0 * this.height) / rise))));
    const starts = (this.bandStarts = Ints.allocate(bands + 2).clear(bands + 2));
    const cursors = starts.from(1);
    for (let pass = 0; pass < 2; pass++) {
      for (let e = 0; e < count; e++) {
        const first = this.bandAt(min(edges[4 * e + 1], edges[4 * e + 3]) - this.resolution);
        const last = this.bandAt(max(edges[4 * e + 1], edges[4 * e + 3]) + this.resolution);
        for (let band = first; band <= last; band++) {
          const slot = cursors.increment(band);
          if (pass == 1) this.bandEdges[slot] = e;
        }
      }
      if (pass == 1) break;
      cursors.countsToStarts(bands + 1);
      this.bandEdges = Ints.allocate(cursors[bands]);
    }
  }

  setTriangles(corners: Doubles, count: i32): void {
    const areas = Doubles.allocate(count);
    for (let t = 0; t < count; t++) {
      const triangle = corners.from(6 * t);
      for (let k = 2; k < 6; k++) triangle.add(k, -triangle[k & 1]);
      areas[t] = abs(triangle[2] * triangle[5] - triangle[3] * triangle[4]);
    }
    this.triangles = corners;
    this.triangleAreas = areas;
    this.triangleCount = count;
    this.triangleChooser = new AliasTable(areas, count);
  }

  @inline private bandAt(y: f64): i32 {
    return max(0, min(this.bandCount - 1, <i32>((y / this.height) * <f64>this.bandCount)));
  }

  contains(x: f64, y: f64): bool {
    const band = this.bandAt(y);
    let crossings = 0;
    for (let k = this.bandStarts[band], end = this.bandStarts[band + 1]; k < end; k++) {
      const edge = this.edges.from(4 * this.bandEdges[k]);
      const endsAbove = edge[3] > y;
      const isLeft = (edge[2] - edge[0]) * (y - edge[1]) > (edge[3] - edge[1]) * (x - edge[0]);
      crossings ^= i32(edge[1] > y != endsAbove) & i32(isLeft == endsAbove);
    }
    return crossings != 0;
  }

  covers(x: f64, y: f64): bool {
    if (!this.inBox(x, y, this.resolution)) return false;
    if (this.contains(x, y)) return true;
    const band = this.bandAt(y);
    for (let k = this.bandStarts[band]; k < this.bandStarts[band + 1]; k++) {
      if (sqrt(squaredDistanceToEdge(this.edges.from(4 * this.bandEdges[k]), x, y)) <= this.resolution) return true;
    }
    return false;
  }

  scatter(stream: Stream, points: Points, count: i32): void {
    points.reset(count);
    stream.fillUniform(points.x, count, 1.0);
    stream.fillUniform(points.y, count, 1.0);
    const chooser = this.triangleChooser!;
    for (let i = 0; i < count; i++) {
      const triangle = this.triangles.from(6 * chooser.draw(stream));
      // The gaps between two sorted uniforms are uniform on the simplex.
      const first = f64x2.pmin(points.x.twice(i), points.y.twice(i));
      const second = f64x2.abs(f64x2.sub(points.x.twice(i), points.y.twice(i)));
      const offset = f64x2.add(f64x2.mul(first, triangle.pair(2)), f64x2.mul(second, triangle.pair(4)));
      const point = f64x2.add(triangle.pair(0), offset);
      points.put(i, f64x2.extract_lane(point, 0), f64x2.extract_lane(point, 1));
    }
  }

  /** About `count` places that fill the window evenly: a golden-ratio lattice in each triangle, in proportion to its area. */
  spread(count: i32): Points {
    const places = new Points();
    let due = 0.5;
    for (let t = 0; t < this.triangleCount; t++) {
      const triangle = this.triangles.from(6 * t);
      due += (<f64>count * this.triangleAreas[t]) / (2.0 * this.area);
      const own = <i32>due - places.count;
      for (let k = 0; k < own; k++) {
        const outwards = sqrt((<f64>k + 0.5) / <f64>own);
        const turns = (<f64>places.count + 0.5) * GOLDEN_RATIO;
        const second = outwards * (turns - floor(turns));
        const first = outwards - second;
        places.push(
          triangle[0] + first * triangle[2] + second * triangle[4],
          triangle[1] + first * triangle[3] + second * triangle[5],
        );
      }
    }
    return places;
  }
}

/** @host */
export function createPolygon(
  box: Window,
  area: f64,
  edges: Doubles,
  edgeCount: i32,
  triangles: Doubles,
  triangleCount: i32,
): Window {
  const polygon = new Polygon(box.width, box.height, box.resolution);
  polygon.area = polygon.measure = area;
  polygon.setEdges(edges, edgeCount);
  polygon.setTriangles(triangles, triangleCount);
  return polygon;
}
