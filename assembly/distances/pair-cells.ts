import { Points } from "../geometry/points";
import { Ints, Scratch } from "../memory";
import { nearestInt } from "../simd";

/** With more neighbours a point than this, the narrower strips of a sorted search repay their cost. */
const MOST_NEIGHBOURS: f64 = 24.0;
/** A fuller cell means tight clusters, in which a sorted search looks at far fewer pairs. */
const FULLEST_CELL = 48;
/** A cell is at least a radius high, and this many of them side by side are as wide. */
export const CELLS_APART = 2;

/** Groups points that have few neighbours by the cells of a grid, which takes one pass where sorting takes several. */
@final
export class PairCells {
  /** The position at which each cell starts. Empty cells lie all round the real ones. */
  starts: Ints = Ints.allocate(0);
  /** The cell of the point at each position. */
  cellAt: Ints = Ints.allocate(0);
  columns: i32 = 0;
  private storage: Scratch = new Scratch();

  /** Writes the original index of the point at each position. Returns false if the points are too crowded. */
  group(points: Points, corner: f64, width: f64, height: f64, radius: f64, indices: Ints): bool {
    const count = points.count;
    const areaPerPoint = (width * height) / <f64>count;
    if (!(Math.PI * radius * radius <= MOST_NEIGHBOURS * areaPerPoint)) return false;
    const side = max(max(1.000001 * radius, sqrt(areaPerPoint)), (8.0 * max(width, height)) / <f64>count);
    const perY = 1.0 / side;
    const perX = <f64>CELLS_APART * perY;
    const columns = (this.columns = nearestInt(width * perX) + 2 + 2 * CELLS_APART);
    const cellCount = columns * (nearestInt(height * perY) + 4);
    const cellAt = (this.cellAt = this.storage.ints(2 * count + cellCount + 2));
    const cellOfPoint = cellAt.from(count);
    const cursors = (this.starts = cellOfPoint.from(count).clear(cellCount + 2)).from(1);
    const x = points.x;
    const y = points.y;
    for (let i = 0; i < count; i++) {
      const row = 1 + nearestInt(abs(y[i] - corner) * perY);
      cursors.increment((cellOfPoint[i] = row * columns + CELLS_APART + nearestInt(abs(x[i] - corner) * perX)));
    }
    if (cursors.countsToStarts(cellCount + 1) > FULLEST_CELL) return false;
    for (let i = 0; i < count; i++) {
      const position = cursors.increment(cellOfPoint[i]);
      indices[position] = i;
      cellAt[position] = cellOfPoint[i];
    }
    return true;
  }
}
