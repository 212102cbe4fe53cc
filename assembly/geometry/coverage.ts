import { Doubles, tableSize } from "../memory";
import { Window } from "./window";

/** The exact share of each grid cell that lies in the window, row by row from the bottom. The grid starts at the origin. @host */
export function cellCoverage(window: Window, columns: i32, rows: i32, cellWidth: f64, cellHeight: f64): Doubles {
  return coverageFrom(window, 0.0, 0.0, columns, rows, cellWidth, cellHeight);
}

/**
 * The same for a grid with its lower left corner at (x, y), which must cover the window. Each piece of an edge adds its
 * signed height to all that lies to its right.
 * @host
 */
export function coverageFrom(
  window: Window,
  x: f64,
  y: f64,
  columns: i32,
  rows: i32,
  cellWidth: f64,
  cellHeight: f64,
): Doubles {
  const steps = Doubles.zeros(tableSize(columns, rows));
  for (let e = 0; e < window.edgeCount; e++) {
    const edge = window.edges.from(4 * e);
    const x0 = (edge[0] - x) / cellWidth;
    const y0 = (edge[1] - y) / cellHeight;
    const y1 = (edge[3] - y) / cellHeight;
    if (y0 == y1) continue;
    const slope = ((edge[2] - x) / cellWidth - x0) / (y1 - y0);
    for (let row = max(0, <i32>min(y0, y1)); row < rows && <f64>row < max(y0, y1); row++) {
      const bottom = max(<f64>row, min(y0, y1));
      const top = min(<f64>(row + 1), max(y0, y1));
      const xa = x0 + (bottom - y0) * slope;
      const xb = x0 + (top - y0) * slope;
      addPiece(steps.from(row * columns), columns, min(xa, xb), max(xa, xb), copysign(top - bottom, y0 - y1));
    }
  }
  for (let row = 0; row < rows; row++) {
    const cells = steps.from(row * columns);
    for (let column = 1; column < columns; column++) cells.add(column, cells[column - 1]);
  }
  return steps;
}

function addPiece(steps: Doubles, columns: i32, left: f64, right: f64, height: f64): void {
  left = max(left, 0.0);
  right = max(right, left);
  for (let column = <i32>left; column <= <i32>right && column < columns; column++) {
    const from = max(left, <f64>column);
    const to = min(right, <f64>(column + 1));
    const part = left == right ? height : (height * (to - from)) / (right - left);
    const shareToLeft = 0.5 * (from + to) - <f64>column;
    steps.add(column, part * (1.0 - shareToLeft));
    if (column + 1 < columns) steps.add(column + 1, part * shareToLeft);
  }
}
