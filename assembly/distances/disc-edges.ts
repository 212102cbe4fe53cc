import { EdgeTree, Family } from "../geometry/edge-tree";
import { RUN } from "../geometry/runs";
import { Doubles, Ints } from "../memory";
import { appendLanes, splat, squaredLength, sub, upperHalves } from "../simd";
import { DISC_DROPPED_BITS, NODE_SHIFT } from "./disc-nodes";
import { LogScale, STRETCH } from "./log-scale";

/** Set in the code of a vertex that lies below the point. */
export const BELOW = 8;

/** Below this many runs, nearly every box has a circle through it. */
const FEWEST_RUNS_SEARCHED = 200;

/**
 * Finds the edges that a scale's circles round a point may cross. It also finds those that cross the level line through the
 * point, where angles jump by a turn.
 */
@final
export class DiscEdges {
  /** The edges found, in the order of the outline. */
  edges: Ints;
  /** For their vertices: the address of the first node beyond each, and `BELOW`. */
  codes: Ints;
  /** For each run, in the scale's unit: x, y, and its edges' squared lengths. */
  private figures: Doubles;
  private allRuns: Ints = Ints.allocate(FEWEST_RUNS_SEARCHED);
  /** The upper halves of the squares of the first and the last node, and the address that a square of 0 would have. */
  private nearest: v128;
  private farthest: v128;
  private origin: v128;
  private below: v128 = i32x4.splat(BELOW);

  constructor(
    private tree: EdgeTree,
    private scale: LogScale,
    nodes: i32,
  ) {
    this.nearest = i32x4.splat(scale.base << (DISC_DROPPED_BITS - 32));
    this.farthest = i32x4.splat((scale.base + scale.count) << (DISC_DROPPED_BITS - 32));
    this.origin = i32x4.splat(nodes - (scale.base << NODE_SHIFT));
    const size = RUN * tree.runCount;
    const figures = Doubles.allocate(3 * size);
    for (let at = 0; at < size; at++) {
      const own = figures.from(3 * at - 2 * (at % RUN));
      const length = scale.unit * tree.lengthOf(at);
      own[0] = scale.unit * tree.x[at];
      own[RUN] = scale.unit * tree.y[at];
      own[2 * RUN] = length * length;
    }
    this.figures = figures;
    this.edges = Ints.allocate(size);
    this.codes = Ints.allocate(size);
    for (let run = 0; run < FEWEST_RUNS_SEARCHED; run++) this.allRuns[run] = run;
  }

  /** Returns their number. */
  find(x: f64, y: f64): i32 {
    const tree = this.tree;
    const isSearched = tree.runCount >= FEWEST_RUNS_SEARCHED;
    const runCount = isSearched ? tree.search<DiscEdges>(this, x, y) : tree.runCount;
    const runs = isSearched ? tree.found : this.allRuns;
    const edges = this.edges;
    const codes = this.codes;
    const figures = this.figures;
    const ownX = splat(this.scale.unit * x);
    const ownY = splat(this.scale.unit * y);
    let count = 0;
    for (let k = 0; k < runCount; k++) {
      const first = RUN * runs[k];
      const own = figures.from(3 * first);
      const dy0 = sub(own.pair(RUN), ownY);
      const dy1 = sub(own.pair(RUN + 2), ownY);
      const s0 = squaredLength(sub(own.pair(0), ownX), dy0);
      const s1 = squaredLength(sub(own.pair(2), ownX), dy1);
      const early = this.codesOf(s0, s1, dy0, dy1);
      const dy2 = sub(own.pair(RUN + 4), ownY);
      const dy3 = sub(own.pair(RUN + 6), ownY);
      const s2 = squaredLength(sub(own.pair(4), ownX), dy2);
      const s3 = squaredLength(sub(own.pair(6), ownX), dy3);
      const late = this.codesOf(s2, s3, dy2, dy3);
      v128.store(changetype<usize>(codes.from(first)), early);
      v128.store(changetype<usize>(codes.from(first)), late, 16);
      const passesEarly = upperHalves(
        inline.always(passes(s0, s1, own.pair(2 * RUN))),
        inline.always(passes(s1, s2, own.pair(2 * RUN + 2))),
      );
      const passesLate = upperHalves(
        inline.always(passes(s2, s3, own.pair(2 * RUN + 4))),
        inline.always(passes(s3, s3, own.pair(2 * RUN + 6))),
      );
      const isEarlyIdle = v128.andnot(i32x4.eq(early, v128.shuffle<i32>(early, late, 1, 2, 3, 4)), passesEarly);
      const isLateIdle = v128.andnot(i32x4.eq(late, v128.shuffle<i32>(late, late, 1, 2, 3, 3)), passesLate);
      count = appendLanes(edges, count, first, 15 ^ i32x4.bitmask(isEarlyIdle));
      count = appendLanes(edges, count, first + 4, 15 ^ i32x4.bitmask(isLateIdle));
    }
    return count;
  }

  /** The code that `find` gives a vertex. */
  @inline codeOf(vertexX: f64, vertexY: f64, x: f64, y: f64): i32 {
    const unit = this.scale.unit;
    const dy = splat(unit * vertexY - unit * y);
    const squared = squaredLength(splat(unit * vertexX - unit * x), dy);
    return i32x4.extract_lane(this.codesOf(squared, squared, dy, dy), 0);
  }

  @inline private codesOf(squares: v128, laterSquares: v128, dy: v128, laterDy: v128): v128 {
    const clamped = i32x4.max_s(this.nearest, i32x4.min_s(this.farthest, upperHalves(squares, laterSquares)));
    const nodes = i32x4.add(this.origin, i32x4.shl(i32x4.shr_u(clamped, DISC_DROPPED_BITS - 32), NODE_SHIFT));
    return v128.or(nodes, v128.and(this.below, i32x4.shr_s(upperHalves(dy, laterDy), 31)));
  }

  /** The tree's sieve. */
  @inline pass(family: Family, x: v128, y: v128): i32 {
    const isCrossed = i32x4.ne(ringsOf(family.nearest(x, y)), ringsOf(family.farthest(x, y)));
    return i32x4.bitmask(v128.or(isCrossed, v128.and(f32x4.le(family.bottom, y), f32x4.ge(family.top, y))));
  }
}

/** For four f32 squares in diagonals: numbers that differ if a node lies between them. An f32 has 29 bits fewer. */
function ringsOf(squares: v128): v128 {
  return i32x4.shr_u(f32x4.mul(squares, f32x4.splat(<f32>(1.0 / (STRETCH * STRETCH)))), DISC_DROPPED_BITS - 29);
}

/** Negative for each of two edges that has the foot of the perpendicular on it, from the squared distances of their ends. */
function passes(squares: v128, next: v128, squaredLengths: v128): v128 {
  return sub(f64x2.abs(sub(v128.shuffle<f64>(squares, next, 1, 2), squares)), squaredLengths);
}
