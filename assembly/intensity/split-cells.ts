// Finds the cells of a grid that are too coarse for the intensity round them. The choice rests on cells' counts alone,
// so that the points within a cell are still independent once it is made.
import { Cells } from "../geometry/cells";
import { Points } from "../geometry/points";
import { Doubles, Ints } from "../memory";

const FEWEST_TO_SPLIT: f64 = 3.0;
/** Of Pearson's χ² in a block of nine cells. Evenly spread points pass it once in a hundred blocks. */
const UNEVEN: f64 = 20.0;
/** A habitat's edge needs firmer evidence, since faint clusters have even ground beside them too. */
const EDGE: f64 = 30.0;
/** A clump's count is this many standard errors above what its surroundings would give it. */
const CLUMP_HEIGHT: f64 = 3.5;

@final
class Counts {
  inCell: Doubles;
  /** Of the block last visited: its points, its area in cells, and Pearson's statistic for an even spread. */
  total: f64 = 0.0;
  area: f64 = 0.0;
  chiSquared: f64 = 0.0;

  constructor(private cells: Cells) {
    this.inCell = Doubles.zeros(cells.count);
  }

  /** The block of cells within `radius` of one. */
  visit(column: i32, row: i32, radius: i32): void {
    const cells = this.cells;
    let total = 0.0;
    let area = 0.0;
    let squares = 0.0;
    for (let up = max(0, row - radius); up <= min(cells.rows - 1, row + radius); up++) {
      for (let across = max(0, column - radius); across <= min(cells.columns - 1, column + radius); across++) {
        const count = this.inCell[up * cells.columns + across];
        const coverage = cells.coverage[up * cells.columns + across];
        total += count;
        area += coverage;
        // One point in a sliver of the window says nothing.
        squares += (count * count) / max(coverage, 0.25);
      }
    }
    this.total = total;
    this.area = area;
    this.chiSquared = (squares * area) / total - total;
  }

  /** Whether a block within two cells of this one is evenly filled, with at least `density` points a cell. */
  isBesidePlateau(column: i32, row: i32, density: f64): bool {
    for (let up = row - 2; up <= row + 2; up++) {
      for (let across = column - 2; across <= column + 2; across++) {
        this.visit(across, up, 1);
        if (this.area >= 5.0 && this.chiSquared <= UNEVEN && this.total >= density * this.area) return true;
      }
    }
    return false;
  }
}

/**
 * A clump is a block of 3 × 3 cells that holds `excess` points more than its share of the 7 × 7 round it, and more than
 * chance allows. A slope has none. Sets `wanted` to `level` + 1 for the points in one. Returns whether finer cells may have any.
 * @host
 */
export function markClumps(data: Points, cells: Cells, excess: f64, level: i32, wanted: Ints): bool {
  const counts = new Counts(cells);
  for (let i = 0; i < data.count; i++) counts.inCell.add(cells.at(data.x[i], data.y[i]), 1.0);
  const isInClump = Ints.allocate(cells.count).clear(cells.count);
  let isAnyFull = false;
  for (let cell = 0; cell < cells.count; cell++) {
    if (counts.inCell[cell] == 0.0) continue;
    const column = cell % cells.columns;
    const row = cell / cells.columns;
    counts.visit(column, row, 1);
    const held = counts.total;
    const area = counts.area;
    if (held < excess) continue;
    isAnyFull = true;
    counts.visit(column, row, 3);
    const due = (counts.total * area) / counts.area;
    if (held - due < max(excess, CLUMP_HEIGHT * sqrt(due))) continue;
    for (let up = max(0, row - 1); up <= min(cells.rows - 1, row + 1); up++) {
      for (let across = max(0, column - 1); across <= min(cells.columns - 1, column + 1); across++)
        isInClump[up * cells.columns + across] = 1;
    }
  }
  for (let i = 0; i < data.count; i++) if (isInClump[cells.at(data.x[i], data.y[i])]) wanted[i] = level + 1;
  return isAnyFull;
}

/**
 * Takes the points of `level` to the next if their cell is to be split. It is if the counts round it are uneven, and it
 * lies at a hotspot, where the cells within `radius` hold `held` points, or fewer if one of its own is `outstanding`,
 * or at level 0 on the edge of a dense plateau. It also is if a deeper level is `wanted` for one of its points.
 * Returns the number of points that were moved.
 * @host
 */
export function splitCells(
  data: Points,
  cells: Cells,
  levels: Ints,
  level: i32,
  maySplit: bool,
  radius: i32,
  held: f64,
  outstanding: Ints,
  heldIfOutstanding: f64,
  wanted: Ints,
): i32 {
  const counts = new Counts(cells);
  const cellOfPoint = Ints.allocate(data.count);
  for (let i = 0; i < data.count; i++) counts.inCell.add((cellOfPoint[i] = cells.at(data.x[i], data.y[i])), 1.0);
  const meanCount = <f64>data.count / (cells.window.area * cells.perX * cells.perY);

  const isOutstanding = Ints.allocate(cells.count).clear(cells.count);
  for (let i = 0; i < data.count; i++) if (outstanding[i]) isOutstanding[cellOfPoint[i]] = 1;

  const isSplit = Ints.allocate(cells.count).clear(cells.count);
  for (let cell = 0; maySplit && cell < cells.count; cell++) {
    const count = counts.inCell[cell];
    const column = cell % cells.columns;
    const row = cell / cells.columns;
    if (count < FEWEST_TO_SPLIT) continue;
    counts.visit(column, row, 1);
    const chiSquared = counts.chiSquared;
    if (chiSquared <= UNEVEN) continue;
    counts.visit(column, row, radius);
    const isHotspot = counts.total >= (isOutstanding[cell] ? heldIfOutstanding : held);
    const mayBeEdge = level == 0 && chiSquared > EDGE;
    isSplit[cell] = i32(isHotspot || (mayBeEdge && counts.isBesidePlateau(column, row, max(meanCount, 0.6 * count))));
  }
  for (let i = 0; maySplit && i < data.count; i++) if (wanted[i] > level) isSplit[cellOfPoint[i]] = 1;

  let moved = 0;
  for (let i = 0; i < data.count; i++) {
    if (levels[i] != level || !isSplit[cellOfPoint[i]]) continue;
    levels[i] = level + 1;
    moved++;
  }
  return moved;
}
