import { Doubles } from "../memory";
import { add, high, low, mul, nearestInt, splat, squaredLength, sub } from "../simd";
import { EdgeTree } from "./edge-tree";
import { RUN } from "./runs";
import { Window } from "./window";

/** Cells to a diagonal, in the grid that remembers distances. */
const CELLS = 128;
const UNKNOWN: f64 = -1.0;

/** Distances to a window's boundary. */
@final
export class Boundary {
  tree: EdgeTree;
  /** The distance from each node of a square grid, found when it is first needed. */
  private distances: Doubles;
  private columns: i32;
  private spacing: f64;

  constructor(public window: Window) {
    const spacing = window.diagonal() / <f64>CELLS;
    const columns = nearestInt(window.width / spacing) + 1;
    const nodes = window.isRectangle ? 0 : columns * (nearestInt(window.height / spacing) + 1);
    const distances = Doubles.allocate(nodes);
    for (let node = 0; node < nodes; node++) distances[node] = UNKNOWN;
    this.spacing = spacing;
    this.columns = columns;
    this.distances = distances;
    this.tree = new EdgeTree(window, false);
  }

  /** The distance to the boundary, or `reach` if that is less. */
  distanceFrom(x: f64, y: f64, reach: f64): f64 {
    const window = this.window;
    if (window.isRectangle) return min(reach, min(min(x, window.width - x), min(y, window.height - y)));
    const clearance = this.clearanceAt(x, y);
    if (clearance >= reach) return reach;
    return sqrt(this.nearestBelow(this.tree.levelCount - 1, 0, x, y, reach * reach));
  }

  /** The same for one of some points, in either dimension. `z` is read only in space. */
  @inline distanceOf(x: Doubles, y: Doubles, z: Doubles, index: i32, reach: f64): f64 {
    const depth = this.window.depth;
    return this.distanceFrom(x[index], y[index], depth > 0.0 ? min(reach, min(z[index], depth - z[index])) : reach);
  }

  /** A quick lower bound on the distance, for a polygon. A rectangle has no grid. */
  clearanceAt(x: f64, y: f64): f64 {
    const window = this.window;
    if (!window.inBox(x, y, 0.0)) return 0.0;
    const column = nearestInt(x / this.spacing);
    const row = nearestInt(y / this.spacing);
    const nodeX = <f64>column * this.spacing;
    const nodeY = <f64>row * this.spacing;
    const known = this.distances.from(row * this.columns + column);
    if (known[0] == UNKNOWN) known[0] = sqrt(this.nearestBelow(this.tree.levelCount - 1, 0, nodeX, nodeY, Infinity));
    return max(0.0, known[0] - sqrt((x - nodeX) * (x - nodeX) + (y - nodeY) * (y - nodeY)) - 4.0 * window.resolution);
  }

  /** The least of `best` and the squared distances to the edges under a family, whose nearest box is opened first. */
  private nearestBelow(level: i32, parent: i32, x: f64, y: f64, best: f64): f64 {
    const tree = this.tree;
    const squares = tree.family(level, parent).nearest(tree.inDiagonals(x), tree.inDiagonals(y));
    // A positive f32 sorts as its bits do, and the lowest two make room for the lane.
    let keys = v128.or(v128.and(squares, i32x4.splat(~3)), i32x4(0, 1, 2, 3));
    for (let opened = 0; opened < 4; opened++) {
      const halves = i32x4.min_s(keys, v128.shuffle<i32>(keys, keys, 2, 3, 0, 1));
      const least = i32x4.min_s(halves, v128.shuffle<i32>(halves, halves, 1, 0, 3, 2));
      const key = i32x4.extract_lane(least, 0);
      if (<f64>reinterpret<f32>(key) >= best * tree.perDiagonal * tree.perDiagonal) break;
      const child = 4 * parent + (key & 3);
      best = level == 0 ? this.nearestInRun(child, x, y, best) : this.nearestBelow(level - 1, child, x, y, best);
      keys = v128.or(keys, i32x4.shr_u(i32x4.eq(keys, least), 1));
    }
    return best;
  }

  private nearestInRun(run: i32, x: f64, y: f64, best: f64): f64 {
    const tree = this.tree;
    let least = splat(best);
    // The last two edges overlap the two before, as a run has an odd number.
    for (let step = 0; step < RUN; step += 2) {
      const at = RUN * run + min(step, RUN - 3);
      const alongX = sub(tree.x.pair(at + 1), tree.x.pair(at));
      const alongY = sub(tree.y.pair(at + 1), tree.y.pair(at));
      const toX = sub(splat(x), tree.x.pair(at));
      const toY = sub(splat(y), tree.y.pair(at));
      const share = f64x2.div(add(mul(toX, alongX), mul(toY, alongY)), squaredLength(alongX, alongY));
      // In this order, the NaN of an edge with no length becomes 0.
      const clamped = f64x2.pmin(splat(1.0), f64x2.pmax(splat(0.0), share));
      least = f64x2.pmin(least, squaredLength(sub(toX, mul(clamped, alongX)), sub(toY, mul(clamped, alongY))));
    }
    return min(low(least), high(least));
  }
}
