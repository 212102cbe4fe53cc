import { Doubles } from "../memory";

/** Smooths a grid in place with a Gaussian kernel, whose standard deviations are given in cells. @host */
export function smoothGrid(values: Doubles, columns: i32, rows: i32, sigmaX: f64, sigmaY: f64): void {
  const across = Doubles.zeros(columns * rows);
  spread(values, across, columns, rows, 1, columns, sigmaX);
  spread(across, values.clear(columns * rows), rows, columns, columns, 1, sigmaY);
}

function spread(source: Doubles, target: Doubles, length: i32, lines: i32, step: i32, lineStep: i32, sigma: f64): void {
  const reach = <i32>min(ceil(4.0 * sigma), <f64>length);
  for (let offset = -reach; offset <= reach; offset++) {
    const weight = Math.exp((-0.5 * <f64>(offset * offset)) / (sigma * sigma));
    for (let line = 0; line < lines; line++) {
      for (let k = max(0, -offset); k < min(length, length - offset); k++) {
        target.add(line * lineStep + k * step, weight * source[line * lineStep + (k + offset) * step]);
      }
    }
  }
}
