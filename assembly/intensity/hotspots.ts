// Scans every rectangle of a grid's cells for the one in which the points are most concentrated (Kulldorff 1997).
import { Cells } from "../geometry/cells";
import { Points } from "../geometry/points";
import { Doubles } from "../memory";

/** Kulldorff's log likelihood ratio for each point: how far a share of the points diverges from a share of the area. */
function contrastOf(share: f64, area: f64): f64 {
  const rest = 1.0 - share;
  return share * Math.log(share / area) + (rest > 0.0 ? rest * Math.log(rest / (1.0 - area)) : 0.0);
}

/** Sums a value of the cells over any rectangle of them, in constant time. */
@final
class SummedCells {
  private sums: Doubles;
  private stride: i32;

  constructor(values: Doubles, cells: Cells) {
    const stride = cells.columns + 1;
    const sums = Doubles.zeros(stride * (cells.rows + 1));
    for (let row = 0; row < cells.rows; row++) {
      let inRow = 0.0;
      for (let column = 0; column < cells.columns; column++) {
        inRow += values[row * cells.columns + column];
        sums[(row + 1) * stride + column + 1] = sums[row * stride + column + 1] + inRow;
      }
    }
    this.sums = sums;
    this.stride = stride;
  }

  /** Between these grid lines. */
  @inline within(left: i32, bottom: i32, right: i32, top: i32): f64 {
    const upper = this.sums.from(top * this.stride);
    const lower = this.sums.from(bottom * this.stride);
    return upper[right] - upper[left] - (lower[right] - lower[left]);
  }
}

/**
 * Finds the rectangle of greatest contrast among those that have `leastShare` of the points, `leastRatio` times their mean
 * intensity, and no cell that is 1 in `taken`. It then marks those cells, and a rim of one cell, as taken.
 * Returns the contrast, which is 0 if there is none; the shares of the points and of the area; the mean x and y of its
 * points; and its width and height.
 * @host
 */
export function findHotspot(data: Points, cells: Cells, taken: Doubles, leastShare: f64, leastRatio: f64): Doubles {
  const counts = Doubles.zeros(cells.count);
  const sumsOfX = Doubles.zeros(cells.count);
  const sumsOfY = Doubles.zeros(cells.count);
  for (let i = 0; i < data.count; i++) {
    const cell = cells.at(data.x[i], data.y[i]);
    counts.add(cell, 1.0);
    sumsOfX.add(cell, data.x[i]);
    sumsOfY.add(cell, data.y[i]);
  }
  const points = new SummedCells(counts, cells);
  const areas = new SummedCells(cells.coverage, cells);
  const barred = new SummedCells(taken, cells);
  const allX = new SummedCells(sumsOfX, cells);
  const allY = new SummedCells(sumsOfY, cells);
  const wholeArea = areas.within(0, 0, cells.columns, cells.rows);

  const best = Doubles.zeros(7);
  let bestLeft = 0;
  let bestBottom = 0;
  let bestRight = 0;
  let bestTop = 0;
  for (let bottom = 0; bottom < cells.rows; bottom++) {
    for (let top = bottom + 1; top <= cells.rows; top++) {
      for (let left = 0; left < cells.columns; left++) {
        for (let right = left + 1; right <= cells.columns; right++) {
          const area = areas.within(left, bottom, right, top) / wholeArea;
          if (leastRatio * area > 1.0 || barred.within(left, bottom, right, top) > 0.0) break;
          const count = points.within(left, bottom, right, top);
          const share = count / <f64>data.count;
          if (share < leastShare || share < leastRatio * area || area < 1e-12) continue;
          const contrast = contrastOf(share, area);
          // Of rectangles that differ only by ground outside the window, the smallest is kept.
          const isSmaller = (right - left) * (top - bottom) < (bestRight - bestLeft) * (bestTop - bestBottom);
          if (contrast < best[0] + (isSmaller ? -1e-9 : 1e-9)) continue;
          best[0] = contrast;
          best[1] = share;
          best[2] = area;
          best[3] = allX.within(left, bottom, right, top) / count;
          best[4] = allY.within(left, bottom, right, top) / count;
          bestLeft = left;
          bestBottom = bottom;
          bestRight = right;
          bestTop = top;
        }
      }
    }
  }
  best[5] = <f64>(bestRight - bestLeft) / cells.perX;
  best[6] = <f64>(bestTop - bestBottom) / cells.perY;
  for (let row = max(0, bestBottom - 1); row <= min(cells.rows - 1, bestTop); row++) {
    for (let column = max(0, bestLeft - 1); column <= min(cells.columns - 1, bestRight); column++)
      taken[row * cells.columns + column] = 1.0;
  }
  return best;
}
