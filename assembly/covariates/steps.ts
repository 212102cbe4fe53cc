import { Doubles } from "../memory";

/**
 * Sets to 1 each cell whose value is more than `step` from that of one of its eight neighbours.
 * @host
 */
export function markSteps(values: Doubles, columns: i32, rows: i32, step: f64, isAtStep: Doubles): void {
  for (let row = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++) {
      const cell = row * columns + column;
      for (let up = max(0, row - 1); up < min(rows, row + 2); up++)
        for (let across = max(0, column - 1); across < min(columns, column + 2); across++)
          if (abs(values[up * columns + across] - values[cell]) > step) isAtStep[cell] = 1;
    }
  }
}
