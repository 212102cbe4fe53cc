// Finds close pairs in space. Candidates are sifted four at a time in single precision, which may keep too many and loses
// none, and those that are left are measured in double.
import { PairVisitor } from "../distances/pair-visitor";
import { BATCH, PairSearch } from "../distances/pairs";
import { Points } from "../geometry/points";
import { Window } from "../geometry/window";
import { Doubles, Ints, Scratch, tableSize } from "../memory";
import { add, appendLanes, mul, multiplyAdd, squaredLength, sub } from "../simd";
import { BLOCK, Candidates } from "./candidates";
import { OVERSHOOT } from "./grid";

/** For one value of each pair of a batch. It is no multiple of a page, where the three steps would compete for the cache. */
const ROOM = 2 * BATCH + 24;
/** As a share of the longest side, this covers the rounding of three coordinates to single precision. */
const SLACK: f64 = 5e-7;

@final
export class SpaceSearch extends PairSearch {
  /** For each pair of the batch, the step from its first point to its second. */
  dx: Doubles = Doubles.allocate(3 * ROOM);
  dy: Doubles = this.dx.from(ROOM);
  dz: Doubles = this.dx.from(2 * ROOM);

  private candidates: Candidates = new Candidates();
  /** The coordinates as f32, in units of the longest side, and the squared reach in the same. */
  private roughX: Ints = Ints.allocate(0);
  private roughY: Ints = Ints.allocate(0);
  private roughZ: Ints = Ints.allocate(0);
  private roughLimit: v128 = f32x4.splat(0.0);
  /** The positions of the candidates that passed. */
  private others: Ints = Ints.allocate(BATCH + OVERSHOOT);
  private roughStorage: Scratch = new Scratch();

  arrange(points: Points, window: Window, margin: f64, radius: f64): void {
    const count = (this.pointCount = points.count);
    const longest = max(window.width, max(window.height, window.depth)) + 2.0 * margin;
    const reach = min(radius, 2.0 * longest) * (1.0 + SLACK) + SLACK * longest;
    const grid = this.candidates.arrange(points, window, margin, reach);
    this.x = grid.x;
    this.y = grid.y;
    this.z = grid.z;
    this.indices = grid.indices;

    const padded = count + OVERSHOOT;
    const rough = this.roughStorage.ints(tableSize(3, padded));
    this.roughX = narrow(grid.x, padded, 1.0 / longest, rough);
    this.roughY = narrow(grid.y, padded, 1.0 / longest, rough.from(padded));
    this.roughZ = narrow(grid.z, padded, 1.0 / longest, rough.from(2 * padded));
    this.roughLimit = f32x4.splat(<f32>((reach / longest) * (reach / longest)));
  }

  forEachBatchFrom(visitor: PairVisitor, isOrdered: bool, from: i32, to: i32): void {
    const candidates = this.candidates;
    this.count = 0;
    candidates.chooseColumns(isOrdered);
    for (; from < to; from += BLOCK) {
      const size = min(BLOCK, to - from);
      const ends = candidates.find(from, size, isOrdered);
      for (let k = 0; k < size; k++) {
        this.scan(visitor, from + k, ends[k], ends[k + 1]);
        if (isOrdered && this.count > 0) this.flush(visitor);
      }
    }
    if (this.count > 0) this.flush(visitor);
  }

  countCandidates(): f64 {
    const runs = this.candidates.runs;
    let total = 0.0;
    this.candidates.chooseColumns(false);
    for (let i = 0; i < this.pointCount; i++)
      for (let run = 0, end = this.candidates.find(i, 1, false)[1]; run < end; run += 2)
        total += <f64>(runs[run + 1] - runs[run]);
    return total;
  }

  /** Adds a point's pairs with those of its runs. */
  private scan(visitor: PairVisitor, i: i32, firstRun: i32, endRun: i32): void {
    const runs = this.candidates.runs;
    let kept = 0;
    for (let run = firstRun; run < endRun; run += 2) {
      let from = runs[run];
      const to = runs[run + 1];
      while (kept + to - from > BATCH) {
        const room = BATCH - kept;
        this.take(visitor, i, this.sift(i, from, from + room, kept));
        from += room;
        kept = 0;
      }
      kept = inline.always(this.sift(i, from, to, kept));
    }
    this.take(visitor, i, kept);
  }

  /** Adds those of a run that may be close to the `kept` others, and returns how many there then are. */
  private sift(i: i32, from: i32, to: i32, kept: i32): i32 {
    const xs = this.roughX;
    const ys = this.roughY;
    const zs = this.roughZ;
    const x = v128.load32_splat(changetype<usize>(xs.from(i)));
    const y = v128.load32_splat(changetype<usize>(ys.from(i)));
    const z = v128.load32_splat(changetype<usize>(zs.from(i)));
    const limit = this.roughLimit;
    const others = this.others;
    let close = 0;
    let j = from;
    for (; j < to; j += 8) {
      const first = inline.always(closeLanes(xs.from(j), ys.from(j), zs.from(j), x, y, z, limit));
      const second = inline.always(closeLanes(xs.from(j + 4), ys.from(j + 4), zs.from(j + 4), x, y, z, limit));
      kept = inline.always(appendLanes(others, kept, j, first));
      kept = inline.always(appendLanes(others, kept, j + 4, second));
      close = first | (second << 4);
    }
    // The last lanes may lie beyond the run.
    return kept - popcnt(close >> (to - j + 8));
  }

  /** Adds a point's pairs with the first `kept` others to the batch. A few may lie just beyond the radius. */
  private take(visitor: PairVisitor, i: i32, kept: i32): void {
    const others = this.others;
    const xs = this.x;
    const ys = this.y;
    const zs = this.z;
    const x = xs.twice(i);
    const y = ys.twice(i);
    const z = zs.twice(i);
    const own = i32x4.splat(i);
    const start = this.count;
    const squaredDistances = this.squaredDistances.from(start);
    const members = changetype<Doubles>(this.members).from(start);
    const steps = this.dx.from(start);
    others[kept] = i;
    for (let k = 0; k < kept; k += 2) {
      const first = others[k];
      const second = load<i32>(changetype<usize>(others.from(k)), 4);
      const dx = sub(two(xs, first, second), x);
      const dy = sub(two(ys, first, second), y);
      const dz = sub(two(zs, first, second), z);
      squaredDistances.setPair(k, add(squaredLength(dx, dy), mul(dz, dz)));
      v128.store(changetype<usize>(steps.from(k)), dx);
      v128.store(changetype<usize>(steps.from(k)), dy, 8 * ROOM);
      v128.store(changetype<usize>(steps.from(k)), dz, 16 * ROOM);
    }
    for (let k = 0; visitor.readsMembers && k < kept; k += 2)
      members.setPair(k, v128.shuffle<i32>(own, v128.load64_zero(changetype<usize>(others.from(k))), 0, 4, 1, 5));
    this.count += kept;
    if (this.count >= BATCH) this.flush(visitor);
  }
}

/** A bit for each of four candidates that is within the limit of a place, all in f32. */
function closeLanes(xs: Ints, ys: Ints, zs: Ints, x: v128, y: v128, z: v128, limit: v128): i32 {
  const dx = f32x4.sub(v128.load(changetype<usize>(xs)), x);
  const dy = f32x4.sub(v128.load(changetype<usize>(ys)), y);
  const dz = f32x4.sub(v128.load(changetype<usize>(zs)), z);
  return i32x4.bitmask(f32x4.le(multiplyAdd(dz, dz, multiplyAdd(dy, dy, f32x4.mul(dx, dx))), limit));
}

function two(values: Doubles, first: i32, second: i32): v128 {
  const lanes = v128.load64_zero(changetype<usize>(values.from(first)));
  return v128.load64_lane(changetype<usize>(values.from(second)), lanes, 1);
}

function narrow(values: Doubles, count: i32, scale: f64, target: Ints): Ints {
  for (let i = 0; i < count; i++) target[i] = reinterpret<i32>(<f32>(values[i] * scale));
  return target;
}

export function createSpaceSearch(): PairSearch {
  return new SpaceSearch();
}
