import { Doubles, Ints } from "../memory";
import { cellCoverage } from "./coverage";
import { Points } from "./points";
import { Window } from "./window";

/** A grid over the bounding box, numbered row by row from the lower left. */
@final
export class Cells {
  count: i32;
  perX: f64;
  perY: f64;
  /** The share of each cell that lies in the window. */
  coverage: Doubles;

  constructor(
    public window: Window,
    public columns: i32,
    public rows: i32,
  ) {
    this.count = columns * rows;
    this.perX = <f64>columns / window.width;
    this.perY = <f64>rows / window.height;
    this.coverage = cellCoverage(window, columns, rows, window.width / <f64>columns, window.height / <f64>rows);
  }

  /** A point on a grid line belongs to the cell below or to the left, unless the window has no part of that cell. */
  at(x: f64, y: f64): i32 {
    const margin = this.window.resolution;
    let best = this.plainCellAt(x - margin, y - margin);
    for (let other = 1; other < 4 && this.coverage[best] < 1e-9; other++) {
      const cell = this.plainCellAt(other & 1 ? x + margin : x - margin, other & 2 ? y + margin : y - margin);
      if (this.coverage[cell] > this.coverage[best]) best = cell;
    }
    return best;
  }

  /** Writes each point's cell, and returns `starts` as where each cell's points begin when grouped. */
  classify(points: Points, cellOfPoint: Ints, starts: Ints): Ints {
    starts.clear(this.count);
    for (let i = 0; i < points.count; i++) starts.increment((cellOfPoint[i] = this.at(points.x[i], points.y[i])));
    starts.countsToStarts(this.count);
    return starts;
  }

  @inline private plainCellAt(x: f64, y: f64): i32 {
    const row = max(0, min(this.rows - 1, <i32>(y * this.perY)));
    return row * this.columns + max(0, min(this.columns - 1, <i32>(x * this.perX)));
  }
}

/** @host */
export function createCells(window: Window, columns: i32, rows: i32): Cells {
  return new Cells(window, columns, rows);
}
