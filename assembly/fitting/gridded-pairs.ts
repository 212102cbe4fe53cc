// Pairs counted between the cells of a grid. It takes no longer for a million points than for a thousand.
import { Doubles } from "../memory";
import { dot } from "../simd";

/**
 * For each ring of width `step`, the sum over ordered pairs of cells of the product of their values, by the distance
 * between their centres. A cell is paired with itself too.
 * @host
 */
export function ringProducts(
  values: Doubles,
  columns: i32,
  rows: i32,
  cellWidth: f64,
  cellHeight: f64,
  step: f64,
  rings: i32,
): Doubles {
  const sums = Doubles.zeros(rings);
  const across = min(columns - 1, <i32>((<f64>rings * step) / cellWidth));
  for (let up = 0; up < rows && <f64>up * cellHeight < <f64>rings * step; up++) {
    for (let right = up == 0 ? 0 : -across; right <= across; right++) {
      const dx = <f64>right * cellWidth;
      const dy = <f64>up * cellHeight;
      const ring = <i32>(sqrt(dx * dx + dy * dy) / step);
      if (ring >= rings) continue;
      let total = 0.0;
      for (let row = 0; row + up < rows; row++) {
        const lower = values.from(row * columns + max(0, -right));
        total += dot(lower, lower.from(up * columns + right), columns - abs(right));
      }
      sums.add(ring, up == 0 && right == 0 ? total : 2.0 * total);
    }
  }
  return sums;
}
