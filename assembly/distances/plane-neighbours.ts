import { Points } from "../geometry/points";
import { Doubles, Ints, Scratch, tableSize } from "../memory";
import { leastLane, low, nearestInt, splat, squaredLength, sub } from "../simd";
import { InPlane, KdTree } from "./kd-tree";
import { NearestNeighbours } from "./nearest";

const POINTS_PER_CELL: f64 = 1.25;
/** Empty cells round the grid, and so the furthest that it is searched before the tree takes over. */
const RINGS = 3;
/** Each row of the 3 × 3 block is first scanned as this many points, whatever it really holds. */
const FIXED_SCAN = 8;
const MOST_CANDIDATES = 400;

/**
 * A grid answers almost every query on an even pattern without a branch, and a tree, built only if needed, answers those
 * in crowds and voids.
 */
@final
export class PlaneNeighbours extends NearestNeighbours {
  private side: f64 = 0.0;
  private columns: i32 = 0;
  private starts: Ints = Ints.allocate(0);
  private cells: Ints = Ints.allocate(0);
  private tree: KdTree<InPlane> = new KdTree<InPlane>();
  private hasTree: bool = false;
  private doubleStorage: Scratch = new Scratch();
  private intStorage: Scratch = new Scratch();

  protected find(points: Points): void {
    this.arrange(points);
    this.hasTree = false;
    const x = this.x;
    const y = this.y;
    const cells = this.cells;
    const columns = this.columns;
    const certain = this.side * this.side;
    for (let i = 0, count = this.count; i < count; i++) {
      const own = this.starts.from(cells[i] - 1);
      const below = own.from(-columns);
      const above = own.from(columns);
      const ownX = x.twice(i);
      const ownY = y.twice(i);
      let best = f64x2.pmin(this.four(i - 4, ownX, ownY), this.four(i + 1, ownX, ownY));
      // Whatever lies beyond a short run is a real point too, unless it is the point itself.
      const lower = min(below[0], i - FIXED_SCAN);
      best = f64x2.pmin(best, f64x2.pmin(this.four(lower, ownX, ownY), this.four(lower + 4, ownX, ownY)));
      best = f64x2.pmin(best, f64x2.pmin(this.four(above[0], ownX, ownY), this.four(above[0] + 4, ownX, ownY)));
      let squared = leastLane(best);
      // Each term is negative if the fixed scan covered its run. Their AND keeps the sign bit only if all four have it, so
      // one comparison replaces four branches.
      const unscanned =
        (below[3] - lower - FIXED_SCAN - 1) &
        (above[3] - above[0] - FIXED_SCAN - 1) &
        (i - own[0] - 5) &
        (own[3] - i - 6);
      if (i32(unscanned >= 0) | i32(squared > certain)) squared = this.searchOutwards(i, squared);
      this.squaredDistances[i] = squared;
    }
  }

  private arrange(points: Points): void {
    const count = (this.count = points.count);
    const margin = this.margin;
    const width = this.window.width + 2.0 * margin;
    const height = this.window.height + 2.0 * margin;
    const area = margin > 0.0 ? width * height : max(this.window.area, 0.25 * width * height);
    const side = (this.side = max(sqrt((POINTS_PER_CELL * area) / <f64>count), max(width, height) / <f64>count));
    const perUnit = 1.0 / side;
    const columns = (this.columns = nearestInt(width * perUnit) + 2 + 2 * RINGS);
    const cellCount = tableSize(columns, nearestInt(height * perUnit) + 2 + 2 * RINGS);

    const padded = count + 2 * FIXED_SCAN;
    const doubles = this.doubleStorage.doubles(3 * padded);
    const x = (this.x = doubles.from(FIXED_SCAN));
    const y = (this.y = x.from(padded));
    this.squaredDistances = y.from(padded);
    for (let k = 0; k < FIXED_SCAN; k++) x[-1 - k] = y[-1 - k] = x[count + k] = y[count + k] = Infinity;
    const indices = (this.indices = this.intStorage.ints(2 * count + cellCount + 2));
    const cells = (this.cells = indices.from(count));
    const cursors = (this.starts = cells.from(count).clear(cellCount + 2)).from(1);

    const cellOfPoint = changetype<Ints>(this.squaredDistances);
    const offset = margin * perUnit + <f64>RINGS;
    for (let i = 0; i < count; i++) {
      const row = nearestInt(points.y[i] * perUnit + offset);
      cursors.increment((cellOfPoint[i] = row * columns + nearestInt(points.x[i] * perUnit + offset)));
    }
    cursors.countsToStarts(cellCount + 1);
    for (let i = 0; i < count; i++) {
      const slot = cursors.increment(cellOfPoint[i]);
      x[slot] = points.x[i];
      y[slot] = points.y[i];
      indices[slot] = i;
      cells[slot] = cellOfPoint[i];
    }
  }

  @inline private two(first: i32, x: v128, y: v128): v128 {
    const dx = sub(this.x.pair(first), x);
    const dy = sub(this.y.pair(first), y);
    return squaredLength(dx, dy);
  }

  @inline private four(first: i32, x: v128, y: v128): v128 {
    return f64x2.pmin(this.two(first, x, y), this.two(first + 2, x, y));
  }

  private searchOutwards(i: i32, squared: f64): f64 {
    const x = this.x.twice(i);
    const y = this.y.twice(i);
    for (let ring = 1, budget = MOST_CANDIDATES; ring <= RINGS && budget >= 0 && squared > 0.0; ring++) {
      let best = splat(squared);
      for (let row = -ring; row <= ring; row++) {
        const run = this.starts.from(this.cells[i] + row * this.columns - ring);
        const to = run[2 * ring + 1];
        if ((budget -= to - run[0]) < 0) break;
        // Runs are read away from the point, so that a scan that overshoots cannot meet it.
        if (row <= 0)
          for (let j = row == 0 ? i : to; j > run[0]; j -= 4) best = f64x2.pmin(best, this.four(j - 4, x, y));
        if (row >= 0)
          for (let j = row == 0 ? i + 1 : run[0]; j < to; j += 4) best = f64x2.pmin(best, this.four(j, x, y));
      }
      squared = leastLane(best);
      if (budget >= 0 && squared <= <f64>(ring * ring) * this.side * this.side) return squared;
    }
    if (squared == 0.0) return 0.0;
    return this.builtTree().nearestOther(low(x), low(y), 0.0, squared);
  }

  measureFrom(places: Points, squaredDistances: Doubles): void {
    for (let k = 0; k < places.count; k++) squaredDistances[k] = this.squaredDistanceFrom(places.x[k], places.y[k]);
  }

  squaredDistanceFrom(x: f64, y: f64): f64 {
    const perUnit = 1.0 / this.side;
    const offset = this.margin * perUnit + <f64>RINGS;
    const cell = nearestInt(y * perUnit + offset) * this.columns + nearestInt(x * perUnit + offset);
    let best = splat(Infinity);
    for (let ring = 1, budget = MOST_CANDIDATES; ring <= RINGS && budget >= 0; ring++) {
      for (let row = -ring; row <= ring; row++) {
        const run = this.starts.from(cell + row * this.columns - ring);
        const to = run[2 * ring + 1];
        if ((budget -= to - run[0]) < 0) break;
        // Whatever lies beyond a run is a real point too, or infinitely far.
        for (let j = run[0]; j < to; j += 4) best = f64x2.pmin(best, this.four(j, splat(x), splat(y)));
      }
      if (budget >= 0 && leastLane(best) <= <f64>(ring * ring) * this.side * this.side) return leastLane(best);
    }
    return this.builtTree().nearestTo(x, y, 0.0, leastLane(best));
  }

  private builtTree(): KdTree<InPlane> {
    if (!this.hasTree) this.tree.build(this.x, this.y, this.z, this.count);
    this.hasTree = true;
    return this.tree;
  }
}
