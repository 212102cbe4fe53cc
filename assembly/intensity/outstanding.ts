// Finds the few places that stand far above all others. However few points they hold, they are not some of many clusters.
import { Cells } from "../geometry/cells";
import { Points } from "../geometry/points";
import { Doubles, Ints } from "../memory";

const FEW_PLACES = 3;
const MOST_PLACES = 12;
/** The least of a few must be this many standard errors above the mean, and this many times as far as any other. */
const LEAST_HEIGHT: f64 = 4.0;
const LEAST_LEAD: f64 = 1.8;
/** More places raise the mean, so they may be lower. Clusters' heights fall off by degrees, so they must lead by more. */
const LEAST_HEIGHT_OF_MANY: f64 = 3.5;
const LEAST_LEAD_OF_MANY: f64 = 4.0;

/**
 * A place is a block of 2 × 2 cells. Sets `isMarked` to 1 for each point in such a one, or in the cells round it. Returns
 * whether the places are more than a few. @host
 */
export function markOutstanding(data: Points, cells: Cells, isMarked: Ints): bool {
  const columns = cells.columns;
  const counts = Doubles.zeros(cells.count);
  for (let i = 0; i < data.count; i++) counts.add(cells.at(data.x[i], data.y[i]), 1.0);
  const meanCount = <f64>data.count / (cells.window.area * cells.perX * cells.perY);
  // For each cell, the number of the first place that it is at.
  const placeOfCell = Ints.allocate(cells.count).clear(cells.count);
  let found = 0;
  for (let place = 1, last = 0.0; place <= MOST_PLACES + 1; place++) {
    let highest = 0.0;
    let best = -1;
    for (let corner = 0; corner < cells.count; corner++) {
      let count = 0.0;
      let area = 0.0;
      for (let row = corner / columns; row < min(cells.rows, corner / columns + 2); row++) {
        for (let column = corner % columns; column < min(columns, (corner % columns) + 2); column++) {
          if (placeOfCell[row * columns + column]) continue;
          count += counts[row * columns + column];
          area += cells.coverage[row * columns + column];
        }
      }
      const height = (count - area * meanCount) / sqrt(4.0 * meanCount);
      if (height <= highest + 1e-9) continue;
      highest = height;
      best = corner;
    }
    const needed =
      place - 1 <= FEW_PLACES
        ? max(LEAST_HEIGHT, LEAST_LEAD * highest)
        : max(LEAST_HEIGHT_OF_MANY, LEAST_LEAD_OF_MANY * highest);
    if (last >= needed) found = place - 1;
    if (highest < LEAST_HEIGHT_OF_MANY) break;
    last = highest;
    for (let row = max(0, best / columns - 1); row < min(cells.rows, best / columns + 3); row++) {
      for (let column = max(0, (best % columns) - 1); column < min(columns, (best % columns) + 3); column++)
        if (!placeOfCell[row * columns + column]) placeOfCell[row * columns + column] = place;
    }
  }
  for (let i = 0; i < data.count; i++) {
    const place = placeOfCell[cells.at(data.x[i], data.y[i])];
    if (place > 0 && place <= found) isMarked[i] = 1;
  }
  return found > FEW_PLACES;
}
