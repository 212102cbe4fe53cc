// Finds close pairs in space. Candidates are sifted four at a time in single precision, which may keep too many and loses
// none, and those that are left are measured in double.
import { PairVisitor } from "../distances/pair-visitor";
import { BATCH, PairSearch } from "../distances/pairs";
import { Points } from "../geometry/points";
import { Window } from "../geometry/window";
import { Doubles, Ints, Scratch, tableSize } from "../memory";
import { add, appendLanes, mul, multiplyAdd, squaredLength, sub } from "../simd";
import { Grid, OVERSHOOT } from "./grid";

/** With more neighbours a point than this, columns half a radius wide repay their number. */
const MANY_NEIGHBOURS: f64 = 400.0;
const MOST_APART = 2;
const MOST_COLUMNS = (2 * MOST_APART + 1) * (2 * MOST_APART + 1);
/** Finding one point's runs is a long chain of steps. Those of this many are found together, so that the chains overlap. */
const BLOCK = 16;
/** For one value of each pair of a batch. It is no multiple of a page, where the three steps would compete for the cache. */
const ROOM = 2 * BATCH + 24;
const SLOTS_PER_RADIUS: f64 = 8.0;
const MOST_CELLS_PER_POINT: f64 = 3.0;
/** Long slots that hold more points than this are sorted, so that a run can be narrowed by bisection. */
const CROWDED = 32;
/** As a share of the longest side, this covers the rounding of three coordinates to single precision. */
const SLACK: f64 = 5e-7;

@final
export class SpaceSearch extends PairSearch {
  /** For each pair of the batch, the step from its first point to its second. */
  dx: Doubles = Doubles.allocate(3 * ROOM);
  dy: Doubles = this.dx.from(ROOM);
  dz: Doubles = this.dx.from(2 * ROOM);

  private grid: Grid = new Grid();
  /** The radius with its slack. */
  private reach: f64 = 0.0;
  /** A pair is at most this many columns apart. */
  private apart: i32 = 1;
  private isByX: bool = false;
  /** The coordinates as f32, in units of the longest side, and the squared reach in the same. */
  private roughX: Ints = Ints.allocate(0);
  private roughY: Ints = Ints.allocate(0);
  private roughZ: Ints = Ints.allocate(0);
  private roughLimit: v128 = f32x4.splat(0.0);
  /** The squared reach in columns' sides, and a side in slots. */
  private squaredSides: v128 = f32x4.splat(0.0);
  private slotsPerSide: v128 = f32x4.splat(0.0);
  /** The steps from a point's column to those that are searched, and the cells at which their runs start and end. */
  private columnCount: i32 = 0;
  private rowSteps: Ints = Ints.allocate(MOST_COLUMNS + 3);
  private layerSteps: Ints = Ints.allocate(MOST_COLUMNS + 3);
  private firstCells: Ints = Ints.allocate(MOST_COLUMNS + 3);
  private endCells: Ints = Ints.allocate(MOST_COLUMNS + 3);
  /** Where each run of a block's candidates starts and ends, and where each point's runs do. Its own column may give two. */
  private runs: Ints = Ints.allocate(2 * BLOCK * (MOST_COLUMNS + 1));
  private endsOfRuns: Ints = Ints.allocate(BLOCK + 1).clear(1);
  /** The positions of the candidates that passed. */
  private others: Ints = Ints.allocate(BATCH + OVERSHOOT);
  private roughStorage: Scratch = new Scratch();

  arrange(points: Points, window: Window, margin: f64, radius: f64): void {
    const count = (this.pointCount = points.count);
    const grid = this.grid;
    const width = window.width + 2.0 * margin;
    const height = window.height + 2.0 * margin;
    const depth = window.depth + 2.0 * margin;
    const longest = max(width, max(height, depth));
    const reach = (this.reach = min(radius, 2.0 * longest) * (1.0 + SLACK) + SLACK * longest);
    const inReach =
      (min(2.0 * reach, width) * min(2.0 * reach, height) * min(2.0 * reach, depth)) / window.boxMeasure(margin);
    const finest = reach / (0.5 * inReach * <f64>count > MANY_NEIGHBOURS ? <f64>MOST_APART : 1.0);
    const columnsWanted = <f64>max(1, count);
    const side = max(finest, max(sqrt((height * depth) / columnsWanted), max(height, depth) / columnsWanted));
    const columns = ceil(height / side) * ceil(depth / side);
    const slotLength = max(reach / SLOTS_PER_RADIUS, (width * columns) / (MOST_CELLS_PER_POINT * columnsWanted));
    this.apart = side < reach ? MOST_APART : 1;
    this.squaredSides = f32x4.splat(<f32>((reach / side) * (reach / side)));
    this.slotsPerSide = f32x4.splat(<f32>(side / slotLength));
    grid.layOut(points, window, margin, side, slotLength);
    this.isByX = slotLength > reach && grid.fullest > CROWDED;
    if (this.isByX) grid.fillByX(points);
    else grid.fill(points);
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
    const ends = this.endsOfRuns;
    this.count = 0;
    this.chooseColumns(isOrdered);
    for (; from < to; from += BLOCK) {
      const size = min(BLOCK, to - from);
      for (let k = 0; k < size; k++) ends[k + 1] = this.findRuns(from + k, isOrdered, ends[k]);
      for (let k = 0; k < size; k++) {
        this.scan(visitor, from + k, ends[k], ends[k + 1]);
        if (isOrdered && this.count > 0) this.flush(visitor);
      }
    }
    if (this.count > 0) this.flush(visitor);
  }

  countCandidates(): f64 {
    let total = 0.0;
    this.chooseColumns(false);
    for (let i = 0; i < this.pointCount; i++)
      for (let run = 0, end = this.findRuns(i, false, 0); run < end; run += 2)
        total += <f64>(this.runs[run + 1] - this.runs[run]);
    return total;
  }

  /** Adds a point's pairs with those of its runs. */
  private scan(visitor: PairVisitor, i: i32, firstRun: i32, endRun: i32): void {
    const runs = this.runs;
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

  /**
   * Sets the columns, besides its own, that a point's pairs may lie in. Without `isOrdered` they are only the later ones. Those
   * that fill the last four lie outside every grid.
   */
  private chooseColumns(isOrdered: bool): void {
    const apart = this.apart;
    let count = 0;
    for (let layer = -min(apart, this.grid.layers - 1); layer <= min(apart, this.grid.layers - 1); layer++) {
      for (let row = -min(apart, this.grid.rows - 1); row <= min(apart, this.grid.rows - 1); row++) {
        const isLater = layer > 0 || (layer == 0 && row > 0);
        if (!isLater && (!isOrdered || (layer == 0 && row == 0))) continue;
        this.rowSteps[count] = row;
        this.layerSteps[count++] = layer;
      }
    }
    this.columnCount = count;
    for (let k = count; k < count + 3; k++) this.rowSteps[k] = this.layerSteps[k] = -(1 << 30);
  }

  /** Adds each run's ends to the `count` in the list, and returns its length. The further a column, the shorter the chord through it. */
  private findRuns(i: i32, isOrdered: bool, count: i32): i32 {
    const grid = this.grid;
    const slot = grid.slotAt(this.x[i]);
    const row = grid.rowAt(this.y[i]);
    const layer = grid.layerAt(this.z[i]);
    // Single precision is enough for a place within its own cell.
    const inSlot = f32x4.splat(<f32>((this.x[i] + grid.margin) * grid.perSlot - <f64>slot));
    const inRow = f32x4.splat(<f32>((this.y[i] + grid.margin) * grid.perSide - <f64>row - 0.5));
    const inLayer = f32x4.splat(<f32>((this.z[i] + grid.margin) * grid.perSide - <f64>layer - 0.5));
    const firstCells = this.firstCells;
    const endCells = this.endCells;
    for (let k = 0; k < this.columnCount; k += 4) {
      const rowSteps = v128.load(changetype<usize>(this.rowSteps.from(k)));
      const layerSteps = v128.load(changetype<usize>(this.layerSteps.from(k)));
      const rows = i32x4.add(i32x4.splat(row), rowSteps);
      const layers = i32x4.add(i32x4.splat(layer), layerSteps);
      const left = f32x4.sub(
        f32x4.sub(this.squaredSides, squaredGaps(rowSteps, inRow)),
        squaredGaps(layerSteps, inLayer),
      );
      const isInGrid = v128.and(i32x4.lt_u(rows, i32x4.splat(grid.rows)), i32x4.lt_u(layers, i32x4.splat(grid.layers)));
      const isReached = v128.and(isInGrid, f32x4.ge(left, f32x4.splat(0.0)));
      const chord = f32x4.mul(f32x4.sqrt(f32x4.abs(left)), this.slotsPerSide);
      const slots = i32x4.splat(grid.slots);
      const first = i32x4.max_s(i32x4.splat(0), i32x4.add(i32x4.splat(slot), floors(f32x4.sub(inSlot, chord))));
      const end = i32x4.min_s(slots, i32x4.add(i32x4.splat(slot + 1), floors(f32x4.add(inSlot, chord))));
      const columns = i32x4.mul(i32x4.add(i32x4.mul(layers, i32x4.splat(grid.rows)), rows), slots);
      v128.store(changetype<usize>(firstCells.from(k)), v128.and(isReached, i32x4.add(columns, first)));
      v128.store(changetype<usize>(endCells.from(k)), v128.and(isReached, i32x4.add(columns, end)));
    }
    const starts = grid.starts;
    const own = grid.column(row, layer);
    if (isOrdered) count = this.addRun(i, own[grid.slotAt(this.x[i] - this.reach)], i, count);
    count = this.addRun(i, i + 1, own[grid.slotAt(this.x[i] + this.reach) + 1], count);
    for (let k = 0, columns = this.columnCount; k < columns; k++)
      count = this.addRun(i, starts[firstCells[k]], starts[endCells[k]], count);
    return count;
  }

  /** An empty one is overwritten by the next. */
  @inline private addRun(i: i32, from: i32, to: i32, count: i32): i32 {
    if (this.isByX) {
      from = firstFrom(this.x, from, to, this.x[i] - this.reach);
      to = firstFrom(this.x, from, to, this.x[i] + this.reach);
    }
    this.runs[count] = from;
    this.runs[count + 1] = to;
    return count + 2 * i32(from < to);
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
      members.setPair(k, v128.shuffle<i32>(own, v128.load64_zero(changetype<usize>(others.from(k))), 0, 4, 1, 5));
    }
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

/** From a place, measured from the middle of its cell, to the nearest part of the cells that lie some steps away. */
function squaredGaps(steps: v128, place: v128): v128 {
  const toMiddle = f32x4.abs(f32x4.sub(f32x4.convert_i32x4_s(steps), place));
  const gaps = f32x4.pmax(f32x4.splat(0.0), f32x4.sub(toMiddle, f32x4.splat(0.5)));
  return f32x4.mul(gaps, gaps);
}

/** Of small f32, as integers. Adding the shift leaves a whole number in the low bits. */
function floors(values: v128): v128 {
  const shift = f32x4.splat(12582912.0);
  return i32x4.sub(f32x4.add(f32x4.floor(values), shift), shift);
}

/** The first position in a run of ascending values at which they reach `least`. */
function firstFrom(values: Doubles, from: i32, to: i32, least: f64): i32 {
  while (from < to) {
    const middle = (from + to) >> 1;
    if (values[middle] < least) from = middle + 1;
    else to = middle;
  }
  return from;
}

function narrow(values: Doubles, count: i32, scale: f64, target: Ints): Ints {
  for (let i = 0; i < count; i++) target[i] = reinterpret<i32>(<f32>(values[i] * scale));
  return target;
}

export function createSpaceSearch(): PairSearch {
  return new SpaceSearch();
}
