import { Points } from "../geometry/points";
import { Window } from "../geometry/window";
import { Doubles, Ints, Scratch } from "../memory";
import { low, splat } from "../simd";
import { Sorter } from "../sorting";
import { CELLS_APART, PairCells } from "./pair-cells";
import { PairVisitor } from "./pair-visitor";
import { BATCH, PairSearch } from "./pairs";
import { SlotTable, STRIPS_APART } from "./slots";

const MOST_STRIPS: f64 = 1048576.0;

/**
 * The grid is horizontal strips, each sorted by x: empty space costs nothing, and a point's candidates are one contiguous
 * run in each strip. Points with few neighbours are only grouped by cell.
 */
@final
export class PlaneSearch extends PairSearch {
  private cells: PairCells = new PairCells();
  private isInCells: bool = false;
  private walked: i32 = 0;
  private keyReach: f64 = 0.0;
  /** (strip + scaled x, original index) */
  private records: Doubles = Doubles.allocate(0);
  private cursors: Ints = Ints.allocate(2 * (2 * STRIPS_APART + 1));
  private table: SlotTable = new SlotTable();
  /** Without it, cursors find the runs. */
  private hasTable: bool = false;
  private stripsPerY: f64 = 0.0;
  private corner: f64 = 0.0;
  private sorter: Sorter = new Sorter();
  private unsorted: Scratch = new Scratch();
  private sorted: Scratch = new Scratch();
  private indexStorage: Scratch = new Scratch();

  arrange(points: Points, window: Window, margin: f64, radius: f64): void {
    const corner = -margin;
    const width = window.width + 2.0 * margin;
    const height = window.height + 2.0 * margin;
    const count = (this.pointCount = points.count);
    this.limit = splat(radius * radius);
    const indices = (this.indices = this.indexStorage.ints(count));
    this.isInCells = this.cells.group(points, corner, width, height, radius, indices);
    if (!this.isInCells) this.sortInStrips(points, corner, width, height, radius);
    const x = (this.x = this.unsorted.doubles(2 * count + 2));
    const y = (this.y = x.from(count + 1));
    for (let position = 0; position < count; position++) {
      x[position] = points.x[indices[position]];
      y[position] = points.y[indices[position]];
    }
    x[count] = y[count] = 0.0;
  }

  private sortInStrips(points: Points, corner: f64, width: f64, height: f64, radius: f64): void {
    const count = points.count;
    // The margin keeps a search that runs off one strip's end out of the next strip.
    const keysPerX = 1.0 / (1.001 * (width + min(radius, width)));
    // Keys near 2²⁰ round to 2⁻³², which the slack covers.
    this.keyReach = min(radius * keysPerX, 0.4999) + 1e-9;
    const stripsPerY = 1.0 / max(0.5000001 * radius, height / MOST_STRIPS);
    const unsorted = this.unsorted.doubles(2 * count + 2);
    for (let i = 0; i < count; i++) {
      unsorted[2 * i] = floor(abs(points.y[i] - corner) * stripsPerY) + abs(points.x[i] - corner) * keysPerX;
      store<i64>(changetype<usize>(unsorted.from(2 * i)), i, 8);
    }
    const records = (this.records = this.sorted.doubles(2 * count + 2));
    this.sorter.sort(unsorted, records, count, 0.0, height * stripsPerY + 1.0);
    records[2 * count] = Infinity;
    for (let position = 0; position < count; position++)
      this.indices[position] = changetype<Ints>(records)[4 * position + 2];

    this.walked = i32.MAX_VALUE;
    this.corner = corner;
    this.stripsPerY = stripsPerY;
    const strips = <i32>(height * stripsPerY) + 2;
    this.hasTable =
      radius < width && this.table.build(records, count, strips, radius * keysPerX, 1.0 / (stripsPerY * radius));
  }

  forEachBatchFrom(visitor: PairVisitor, isOrdered: bool, from: i32, to: i32): void {
    this.count = 0;
    // Cursors only move on, so they can stay where an earlier range left them.
    if (from < this.walked) this.cursors.clear(2 * (2 * STRIPS_APART + 1));
    this.walked = to;
    if (visitor.takesFours && this.isInCells) this.walkCellsInFours(visitor, from, to);
    else if (visitor.takesFours) this.walkStripsInFours(visitor, from, to);
    else if (this.isInCells) this.walkCells(visitor, isOrdered, from, to);
    else this.walkStrips(visitor, isOrdered, from, to);
    if (this.count > 0) this.flush(visitor);
  }

  private walkCells(visitor: PairVisitor, isOrdered: bool, from: i32, to: i32): void {
    const cells = this.cells;
    const columns = cells.columns;
    const end = 2 * CELLS_APART + 1;
    for (let i = from; i < to; i++) {
      const own = cells.starts.from(cells.cellAt[i] - CELLS_APART);
      if (isOrdered) {
        this.scan(visitor, i, own[-columns], own[end - columns]);
        this.scan(visitor, i, own[0], i);
      }
      // No cell is full enough for these two runs to overflow the batch.
      visitor.collect(this, i, i + 1, own[end]);
      visitor.collect(this, i, own[columns], own[columns + end]);
      if (this.count >= (isOrdered ? 1 : BATCH)) this.flush(visitor);
    }
  }

  private walkStrips(visitor: PairVisitor, isOrdered: bool, from: i32, to: i32): void {
    const cursors = this.cursors.from(2 * STRIPS_APART);
    for (let i = from; i < to; i++) {
      const firstStrip = isOrdered ? -STRIPS_APART : 0;
      if (this.hasTable)
        this.table.findRuns(cursors, this.records[2 * i], this.records[2 * i], this.levelOf(this.y[i]), firstStrip);
      for (let strip = firstStrip; strip <= STRIPS_APART; strip++) {
        const run = cursors.from(2 * strip);
        if (!this.hasTable) this.advance(run, this.records[2 * i], this.records[2 * i], strip);
        if (strip == 0 && isOrdered) this.scan(visitor, i, run[0], i);
        inline.always(this.scan(visitor, i, strip == 0 ? i + 1 : run[0], run[1]));
      }
      if (isOrdered && this.count > 0) this.flush(visitor);
    }
  }

  private walkCellsInFours(visitor: PairVisitor, from: i32, to: i32): void {
    const cells = this.cells;
    const columns = cells.columns;
    const end = 2 * CELLS_APART + 1;
    for (let i = from; i < to;) {
      const cell = cells.cellAt[i];
      const size = min(min(4, to - i), cells.starts[cell - (cell % columns) + columns] - i);
      const first = cells.starts.from(cell - CELLS_APART);
      const last = cells.starts.from(cells.cellAt[i + size - 1] - CELLS_APART);
      this.scanFour(visitor, i, size, i + 1, last[end]);
      this.scanFour(visitor, i, size, first[columns], last[columns + end]);
      i += size;
    }
  }

  private walkStripsInFours(visitor: PairVisitor, from: i32, to: i32): void {
    const records = this.records;
    const cursors = this.cursors.from(2 * STRIPS_APART);
    for (let i = from; i < to;) {
      const key = records[2 * i];
      const nextStrip = floor(key) + 1.0;
      let highest = this.y.twice(i);
      let size = 1;
      for (; size < 4 && i + size < to && records[2 * (i + size)] < nextStrip; size++)
        highest = f64x2.pmax(highest, this.y.twice(i + size));
      const lastKey = records[2 * (i + size - 1)];
      if (this.hasTable) this.table.findRuns(cursors, key, lastKey, this.levelOf(low(highest)), 0);
      for (let strip = 0; strip <= STRIPS_APART; strip++) {
        const run = cursors.from(2 * strip);
        if (!this.hasTable) this.advance(run, key, lastKey, strip);
        this.scanFour(visitor, i, size, strip == 0 ? i + 1 : run[0], run[1]);
      }
      i += size;
    }
  }

  @inline private levelOf(y: f64): f64 {
    return abs(y - this.corner) * this.stripsPerY;
  }

  countCandidates(): f64 {
    const cursors = this.cursors.clear(2 * (STRIPS_APART + 1));
    let total = 0.0;
    for (let i = 0; i < this.pointCount; i++) {
      if (this.isInCells) {
        const own = this.cells.starts.from(this.cells.cellAt[i] - CELLS_APART);
        const above = own.from(this.cells.columns);
        total += <f64>(own[2 * CELLS_APART + 1] - i - 1 + above[2 * CELLS_APART + 1] - above[0]);
        continue;
      }
      for (let strip = 0; strip <= STRIPS_APART; strip++) {
        const run = cursors.from(2 * strip);
        this.advance(run, this.records[2 * i], this.records[2 * i], strip);
        total += <f64>(run[1] - (strip == 0 ? i + 1 : run[0]));
      }
    }
    return total;
  }

  /** Slides a run's two ends to the keys, `strip` strips up, within reach of those from `key` to `lastKey`. */
  @inline private advance(run: Ints, key: f64, lastKey: f64, strip: i32): void {
    const records = this.records;
    const least = key + <f64>strip - this.keyReach;
    const most = lastKey + <f64>strip + this.keyReach;
    let from = run[0];
    let to = run[1];
    while (records[2 * from] < least) from++;
    while (records[2 * to] <= most) to++;
    run[0] = from;
    run[1] = to;
  }

  private scan(visitor: PairVisitor, i: i32, from: i32, to: i32): void {
    for (; from < to; from += BATCH) {
      visitor.collect(this, i, from, min(to, from + BATCH));
      if (this.count >= BATCH) this.flush(visitor);
    }
  }

  @inline private scanFour(visitor: PairVisitor, i: i32, size: i32, from: i32, to: i32): void {
    for (; from < to; from += BATCH / 4) {
      visitor.collectFour(this, i, size, from, min(to, from + BATCH / 4));
      if (this.count >= BATCH) this.flush(visitor);
    }
  }
}
