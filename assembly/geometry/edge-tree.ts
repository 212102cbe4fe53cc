import { Doubles, Ints } from "../memory";
import { appendLanes, splat } from "../simd";
import { endOfRun, listRuns, RUN, sortRunsByRing } from "./runs";
import { Window } from "./window";

/** In diagonals. It covers the rounding of any distance that is computed in single precision. */
const SLACK: f64 = 1e-6;

/** A family is the bounding boxes of four siblings, as f32: four of xmin, then of ymin, xmax and ymax. */
const FAMILY_BYTES = 64;
/** Where the boxes of missing siblings lie. */
const FAR_AWAY: f32 = 1e6;
const MOST_LEVELS = 16;

/** Four boxes as seen from a point, in single precision and in diagonals. */
@unmanaged
@final
export class Family {
  left: v128;
  bottom: v128;
  right: v128;
  top: v128;

  /** The squared distance to the nearest place in each. */
  @inline nearest(x: v128, y: v128): v128 {
    const dx = f32x4.sub(x, f32x4.pmin(this.right, f32x4.pmax(this.left, x)));
    const dy = f32x4.sub(y, f32x4.pmin(this.top, f32x4.pmax(this.bottom, y)));
    return f32x4.add(f32x4.mul(dx, dx), f32x4.mul(dy, dy));
  }

  @inline farthest(x: v128, y: v128): v128 {
    const dx = f32x4.pmax(f32x4.sub(x, this.left), f32x4.sub(this.right, x));
    const dy = f32x4.pmax(f32x4.sub(y, this.bottom), f32x4.sub(this.top, y));
    return f32x4.add(f32x4.mul(dx, dx), f32x4.mul(dy, dy));
  }
}

/** A window's edges in runs, under a tree of bounding boxes, so that a search passes over most of a long outline. */
@final
export class EdgeTree {
  runCount: i32 = 0;
  /** `RUN` for each run. An edge is known by the place of its first vertex. */
  x!: Doubles;
  y!: Doubles;
  /** The unit vector along each edge, or zeros. */
  directions!: Doubles;
  perDiagonal: f64;
  /** `SLACK`, and the rounding of the user's coordinates. */
  slack: f64;
  /** Level 0 holds the runs' own boxes. */
  levelCount: i32 = 0;
  /** The runs that `search` has found, in order. */
  found!: Ints;
  private parents!: Ints;
  private levels: Ints = Ints.allocate(MOST_LEVELS);

  /** Unless it `keepsOrder`, rings that lie near each other come together, in whatever order a file has them. */
  constructor(window: Window, keepsOrder: bool) {
    this.perDiagonal = 1.0 / window.diagonal();
    this.slack = SLACK + window.resolution / window.diagonal();
    const starts = Ints.allocate(window.edgeCount);
    this.runCount = listRuns(window, starts);
    if (!keepsOrder) sortRunsByRing(window, starts, this.runCount);
    this.layOut(window, starts);
    this.found = Ints.allocate(this.runCount + 4);
    this.parents = Ints.allocate(this.runCount + 4);
    this.boxRuns();
    for (let families = (this.runCount + 3) >> 2; families > 1; families = (families + 3) >> 2)
      this.boxFamilies(families);
  }

  /** The children of box `parent` of the level above. */
  @inline family(level: i32, parent: i32): Family {
    return changetype<Family>(this.levels[level] + FAMILY_BYTES * parent);
  }

  /** 0 for the last vertex of a run, and for copies. */
  lengthOf(edge: i32): f64 {
    if (edge % RUN == RUN - 1) return 0.0;
    const dx = this.x[edge + 1] - this.x[edge];
    const dy = this.y[edge + 1] - this.y[edge];
    return sqrt(dx * dx + dy * dy);
  }

  /** A coordinate as the boxes have it, in four lanes. */
  @inline inDiagonals(coordinate: f64): v128 {
    return f32x4.splat(<f32>(coordinate * this.perDiagonal));
  }

  /**
   * Finds the runs that pass a sieve, as do all the boxes above them, and returns their number. `sieve.pass(family, x, y)`
   * gives a bit for each of four boxes. It goes level by level, so that no branch depends on the answers.
   */
  search<Sieve>(sieve: Sieve, x: f64, y: f64): i32 {
    const ownX = this.inDiagonals(x);
    const ownY = this.inDiagonals(y);
    let count = 1;
    this.found[0] = 0;
    for (let level = this.levelCount - 1; level >= 0; level--) {
      const parents = this.found;
      const found = (this.found = this.parents);
      this.parents = parents;
      const parentCount = count;
      count = 0;
      for (let k = 0; k < parentCount; k++) {
        count = appendLanes(found, count, 4 * parents[k], sieve.pass(this.family(level, parents[k]), ownX, ownY));
      }
    }
    return count;
  }

  private layOut(window: Window, starts: Ints): void {
    const edges = window.edges;
    const x = (this.x = Doubles.allocate(RUN * this.runCount));
    const y = (this.y = Doubles.allocate(RUN * this.runCount));
    const directions = (this.directions = Doubles.zeros(2 * RUN * this.runCount));
    for (let run = 0, at = 0; run < this.runCount; run++) {
      const first = starts[run];
      const end = endOfRun(window, first);
      for (let e = first; e < first + RUN; e++, at++) {
        const vertex = edges.from(e < end ? 4 * e : 4 * end - 2);
        x[at] = vertex[0];
        y[at] = vertex[1];
        if (e >= end) continue;
        const dx = vertex[2] - vertex[0];
        const dy = vertex[3] - vertex[1];
        directions.setPair(2 * at, f64x2.div(f64x2(dx, dy), splat(sqrt(dx * dx + dy * dy))));
      }
    }
  }

  private boxRuns(): void {
    const level = this.addLevel(this.runCount);
    for (let run = 0; run < this.runCount; run++) {
      for (let axis = 0; axis < 2; axis++) {
        const coordinates = (axis == 0 ? this.x : this.y).from(RUN * run);
        let least = coordinates[0];
        let most = least;
        for (let k = 1; k < RUN; k++) {
          least = min(least, coordinates[k]);
          most = max(most, coordinates[k]);
        }
        store<f32>(sideOf(level, run, axis), <f32>(least * this.perDiagonal - this.slack));
        store<f32>(sideOf(level, run, 2 + axis), <f32>(most * this.perDiagonal + this.slack));
      }
    }
  }

  private boxFamilies(families: i32): void {
    const below = <usize>this.levels[this.levelCount - 1];
    const level = this.addLevel(families);
    for (let parent = 0; parent < families; parent++) {
      for (let side = 0; side < 4; side++) {
        let bound = load<f32>(sideOf(below, 4 * parent, side));
        for (let child = 4 * parent + 1; child < 4 * parent + 4; child++) {
          const own = load<f32>(sideOf(below, child, side));
          if (own != FAR_AWAY) bound = side < 2 ? min(bound, own) : max(bound, own);
        }
        store<f32>(sideOf(level, parent, side), bound);
      }
    }
  }

  private addLevel(boxes: i32): usize {
    const size = (FAMILY_BYTES / 4) * ((boxes + 3) >> 2);
    const level = Ints.allocate(size);
    for (let k = 0; k < size; k++) level[k] = reinterpret<i32>(FAR_AWAY);
    return <usize>(this.levels[this.levelCount++] = changetype<i32>(level));
  }
}

/** The address of one side of one box: 0 to 3 for xmin, ymin, xmax and ymax. */
function sideOf(level: usize, box: i32, side: i32): usize {
  return level + <usize>(FAMILY_BYTES * (box >> 2) + 16 * side + 4 * (box & 3));
}
