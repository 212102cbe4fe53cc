// How well each cell of a smoothed map is backed by points.
import type { Raster } from "../../geometry/raster.js";

/** One point at about this many of the kernel's standard deviations backs a cell fully. */
const FULL_AT = 1.2;

/** From 0 to 1, row by row from the bottom. It falls away about one bandwidth from the last points. */
export function supportOn(
  { values, box }: Raster,
  x: ArrayLike<number>,
  y: ArrayLike<number>,
  bandwidth: number,
): Float64Array {
  const [rows, columns] = [values.length, values[0].length];
  const step = (box[2] - box[0]) / columns;
  const cellOf = (offset: number, count: number): number => Math.max(0, Math.min(count - 1, Math.floor(offset / step)));
  const counts = new Float64Array(rows * columns);
  for (let i = 0; i < x.length; i++) counts[cellOf(y[i] - box[1], rows) * columns + cellOf(x[i] - box[0], columns)]++;
  const spread = Math.max(0.5, bandwidth / 2 / step);
  const weights = Array.from({ length: Math.max(rows, columns) }, (_, gap) => Math.exp(-0.5 * (gap / spread) ** 2));
  const blurred = (cells: Float64Array, stride: number, count: number): Float64Array =>
    cells.map((_, cell) => {
      const place = Math.floor(cell / stride) % count;
      let sum = 0;
      for (let k = 0; k < count; k++) sum += weights[Math.abs(k - place)] * cells[cell + (k - place) * stride];
      return sum;
    });
  const full = Math.exp(-0.5 * FULL_AT ** 2);
  return blurred(blurred(counts, 1, columns), columns, rows).map((weight) => Math.min(1, weight / full));
}
