import { Doubles, tableSize } from "../memory";

/**
 * 1 for each cell whose value is more than `step` from that of one of its eight neighbours, and otherwise 0.
 * @host
 */
export function cellsAtSteps(values: Doubles, columns: i32, rows: i32, step: f64): Doubles {
  const isAtStep = Doubles.zeros(tableSize(columns, rows));
  for (let row = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++) {
      const cell = row * columns + column;
      for (let up = max(0, row - 1); up < min(rows, row + 2); up++)
        for (let across = max(0, column - 1); across < min(columns, column + 2); across++)
          if (abs(values[up * columns + across] - values[cell]) > step) isAtStep[cell] = 1;
    }
  }
  return isAtStep;
}
