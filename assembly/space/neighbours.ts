import { InSpace, KdTree } from "../distances/kd-tree";
import { NearestNeighbours } from "../distances/nearest";
import { Points } from "../geometry/points";
import { Window } from "../geometry/window";
import { Doubles, Scratch } from "../memory";
import { add, leastLane, mul, splat, squaredLength, sub } from "../simd";
import { Grid } from "./grid";

const POINTS_PER_CELL: f64 = 1.0;
/** The most points that one query may try in the grid. */
const MOST_CANDIDATES = 600;
/** Building the tree costs about as much as trying this many for each point, so queries first share that many more. */
const WORTH_OF_TREE = 100;
/** A run is scanned this many points at a time, whatever it really holds. Three cells seldom hold more. */
const SCAN = 6;

/** A grid of cubes answers almost every query on an even pattern, and a tree, built only if needed, the rest. */
@final
class SpaceNeighbours extends NearestNeighbours {
  private grid: Grid = new Grid();
  private tree: KdTree<InSpace> = new KdTree<InSpace>();
  private hasTree: bool = false;
  private spareCandidates: i32 = 0;
  /** Whether the last search of the grid found the nearest point for certain. */
  private isSettled: bool = false;
  private storage: Scratch = new Scratch();

  protected find(points: Points): void {
    const grid = this.grid;
    const count = (this.count = points.count);
    const side = this.sideFor(<f64>max(1, count));
    grid.layOut(points, this.window, this.margin, side, side);
    grid.fill(points);
    const xs = (this.x = grid.x);
    const ys = (this.y = grid.y);
    const zs = (this.z = grid.z);
    const squaredDistances = (this.squaredDistances = this.storage.doubles(count));
    this.indices = grid.indices;
    this.hasTree = false;
    this.spareCandidates = <i32>min(1e9, <f64>WORTH_OF_TREE * <f64>count);
    for (let i = 0; i < count; i++) {
      const x = xs[i];
      // This hides the point from itself.
      xs[i] = Infinity;
      const squared = this.searchGrid(x, ys[i], zs[i]);
      xs[i] = x;
      squaredDistances[i] = this.isSettled ? squared : this.builtTree().nearestOther(x, ys[i], zs[i], squared);
    }
  }

  measureFrom(places: Points, squaredDistances: Doubles): void {
    for (let k = 0; k < places.count; k++) {
      const x = places.x[k];
      const y = places.y[k];
      const z = places.z[k];
      const squared = this.searchGrid(x, y, z);
      squaredDistances[k] = this.isSettled ? squared : this.builtTree().nearestTo(x, y, z, squared);
    }
  }

  /** In a slab or a rod that is thinner than a cube, cells are wider, so that they hold as many points. */
  private sideFor(count: f64): f64 {
    const window = this.window;
    const width = window.width + 2.0 * this.margin;
    const height = window.height + 2.0 * this.margin;
    const depth = window.depth + 2.0 * this.margin;
    const share = (POINTS_PER_CELL * max(0.25, window.area / (window.width * window.height))) / count;
    const largestFace = max(width * height, max(width, height) * depth);
    return max(
      Math.cbrt(share * width * height * depth),
      max(sqrt(share * largestFace), share * max(width, max(height, depth))),
    );
  }

  /** The least squared distance that it met. */
  private searchGrid(x: f64, y: f64, z: f64): f64 {
    const grid = this.grid;
    const slot = grid.slotAt(x);
    const ownRow = grid.rowAt(y);
    const ownLayer = grid.layerAt(z);
    let best = splat(Infinity);
    let budget = MOST_CANDIDATES + this.spareCandidates;
    // In a crowd the nearest point is nearly always in the same cell, and then most other cells need not be opened.
    const own = grid.column(ownRow, ownLayer).from(slot);
    const isCrowded = own[1] - own[0] > SCAN;
    if (isCrowded && (budget -= own[1] - own[0]) >= 0) best = this.nearestIn(own[0], own[1], x, y, z, best);
    for (let ring = 1; ; ring += (ring + 1) >> 1) {
      const reach = isCrowded ? min(sqrt(leastLane(best)), <f64>ring * grid.side) : 0.0;
      const firstSlot = isCrowded ? grid.slotAt(x - reach) : max(0, slot - ring);
      const lastSlot = isCrowded ? grid.slotAt(x + reach) : min(grid.slots - 1, slot + ring);
      const firstRow = isCrowded ? grid.rowAt(y - reach) : max(0, ownRow - ring);
      const lastRow = isCrowded ? grid.rowAt(y + reach) : min(grid.rows - 1, ownRow + ring);
      const firstLayer = isCrowded ? grid.layerAt(z - reach) : max(0, ownLayer - ring);
      const lastLayer = isCrowded ? grid.layerAt(z + reach) : min(grid.layers - 1, ownLayer + ring);
      const isDone = isCrowded && firstSlot == lastSlot && firstRow == lastRow && firstLayer == lastLayer;
      for (let layer = firstLayer; layer <= lastLayer && budget >= 0 && !isDone; layer++) {
        for (let row = firstRow; row <= lastRow; row++) {
          const starts = grid.column(row, layer);
          const from = starts[firstSlot];
          const to = starts[lastSlot + 1];
          if ((budget -= to - from + SCAN) >= 0) best = inline.always(this.nearestIn(from, to, x, y, z, best));
        }
      }
      // Rounding may have put a point just over its cell's face.
      const certain = 0.999999 * <f64>ring * grid.side;
      const squared = leastLane(best);
      const isWhole = ring >= max(grid.slots, max(grid.rows, grid.layers));
      this.isSettled = squared == 0.0 || (budget >= 0 && (squared <= certain * certain || isWhole));
      if (this.isSettled || budget < 0) break;
    }
    this.spareCandidates = max(0, min(this.spareCandidates, budget));
    return leastLane(best);
  }

  /** Whatever lies beyond the run is a real point too, or infinitely far. */
  private nearestIn(from: i32, to: i32, x: f64, y: f64, z: f64, best: v128): v128 {
    const xs = this.x;
    const ys = this.y;
    const zs = this.z;
    const ownX = splat(x);
    const ownY = splat(y);
    const ownZ = splat(z);
    do {
      const first = inline.always(squaresTo(xs, ys, zs, from, ownX, ownY, ownZ));
      const second = inline.always(squaresTo(xs, ys, zs, from + 2, ownX, ownY, ownZ));
      const third = inline.always(squaresTo(xs, ys, zs, from + 4, ownX, ownY, ownZ));
      best = f64x2.pmin(f64x2.pmin(best, first), f64x2.pmin(second, third));
      from += SCAN;
    } while (from < to);
    return best;
  }

  private builtTree(): KdTree<InSpace> {
    if (!this.hasTree) this.tree.build(this.x, this.y, this.z, this.count);
    this.hasTree = true;
    return this.tree;
  }
}

/** The squared distances to two points that follow each other. */
function squaresTo(xs: Doubles, ys: Doubles, zs: Doubles, first: i32, x: v128, y: v128, z: v128): v128 {
  const dz = sub(zs.pair(first), z);
  return add(squaredLength(sub(xs.pair(first), x), sub(ys.pair(first), y)), mul(dz, dz));
}

export function createSpaceNeighbours(window: Window, margin: f64): NearestNeighbours {
  return new SpaceNeighbours(window, margin);
}
