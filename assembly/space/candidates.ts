// The runs of a grid's points among which each point's close pairs lie: one in each column that its ball reaches.
import { Points } from "../geometry/points";
import { Window } from "../geometry/window";
import { Doubles, Ints } from "../memory";
import { Grid } from "./grid";

/** With more neighbours a point than this, columns half a radius wide repay their number. */
const MANY_NEIGHBOURS: f64 = 400.0;
const MOST_APART = 2;
const MOST_COLUMNS = (2 * MOST_APART + 1) * (2 * MOST_APART + 1);
/** Finding one point's runs is a long chain of steps. Those of this many are found together, so that the chains overlap. */
export const BLOCK = 16;
const SLOTS_PER_RADIUS: f64 = 8.0;
const MOST_CELLS_PER_POINT: f64 = 3.0;
/** Long slots that hold more points than this are sorted, so that a run can be narrowed by bisection. */
const CROWDED = 32;

@final
export class Candidates {
  private grid: Grid = new Grid();
  private reach: f64 = 0.0;
  /** A pair is at most this many columns apart. */
  private apart: i32 = 1;
  private isByX: bool = false;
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
  runs: Ints = Ints.allocate(2 * BLOCK * (MOST_COLUMNS + 1));
  private endsOfRuns: Ints = Ints.allocate(BLOCK + 1).clear(1);

  /** For points that lie within `margin` of the window's bounding box. */
  arrange(points: Points, window: Window, margin: f64, reach: f64): Grid {
    const count = points.count;
    const grid = this.grid;
    const width = window.width + 2.0 * margin;
    const height = window.height + 2.0 * margin;
    const depth = window.depth + 2.0 * margin;
    this.reach = reach;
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
    return grid;
  }

  /**
   * Sets the columns, besides its own, that a point's pairs may lie in. Without `isOrdered` they are only the later ones. Those
   * that fill the last four lie outside every grid.
   */
  chooseColumns(isOrdered: bool): void {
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

  /** For up to a block of points from a position on. Returns where each one's runs start in the list, and where the last's end. */
  find(from: i32, size: i32, isOrdered: bool): Ints {
    const ends = this.endsOfRuns;
    for (let k = 0; k < size; k++) ends[k + 1] = this.findRuns(from + k, isOrdered, ends[k]);
    return ends;
  }

  /** Adds each run's ends to the `count` in the list, and returns its length. The further a column, the shorter the chord through it. */
  private findRuns(i: i32, isOrdered: bool, count: i32): i32 {
    const grid = this.grid;
    const slot = grid.slotAt(grid.x[i]);
    const row = grid.rowAt(grid.y[i]);
    const layer = grid.layerAt(grid.z[i]);
    // Single precision is enough for a place within its own cell.
    const inSlot = f32x4.splat(<f32>((grid.x[i] + grid.margin) * grid.perSlot - <f64>slot));
    const inRow = f32x4.splat(<f32>((grid.y[i] + grid.margin) * grid.perSide - <f64>row - 0.5));
    const inLayer = f32x4.splat(<f32>((grid.z[i] + grid.margin) * grid.perSide - <f64>layer - 0.5));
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
    if (isOrdered) count = this.addRun(i, own[grid.slotAt(grid.x[i] - this.reach)], i, count);
    count = this.addRun(i, i + 1, own[grid.slotAt(grid.x[i] + this.reach) + 1], count);
    for (let k = 0, columns = this.columnCount; k < columns; k++)
      count = this.addRun(i, starts[firstCells[k]], starts[endCells[k]], count);
    return count;
  }

  /** An empty one is overwritten by the next. */
  @inline private addRun(i: i32, from: i32, to: i32, count: i32): i32 {
    if (this.isByX) {
      from = firstFrom(this.grid.x, from, to, this.grid.x[i] - this.reach);
      to = firstFrom(this.grid.x, from, to, this.grid.x[i] + this.reach);
    }
    this.runs[count] = from;
    this.runs[count + 1] = to;
    return count + 2 * i32(from < to);
  }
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
