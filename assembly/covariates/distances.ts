// The distance from each cell of a grid to the nearest of many segments.
import { Doubles, Ints, markHeap, releaseHeap, tableSize } from "../memory";

function distanceTo(segment: Doubles, x: f64, y: f64): f64 {
  const dx = segment[2] - segment[0];
  const dy = segment[3] - segment[1];
  const u = x - segment[0];
  const v = y - segment[1];
  const square = dx * dx + dy * dy;
  const along = square > 0.0 ? max(0.0, min(1.0, (u * dx + v * dy) / square)) : 0.0;
  return sqrt((u - along * dx) * (u - along * dx) + (v - along * dy) * (v - along * dy));
}

@final
class DistanceGrid {
  values: Doubles;

  constructor(
    private segments: Doubles,
    private columns: i32,
    rows: i32,
  ) {
    this.values = Doubles.allocate(tableSize(columns, rows));
  }

  /** Halves a block of cells, and hands on only the segments that can be the nearest somewhere in it. */
  fill(left: i32, bottom: i32, width: i32, height: i32, candidates: Ints, count: i32): void {
    const mark = markHeap();
    const distances = Doubles.allocate(count);
    let least = Infinity;
    for (let k = 0; k < count; k++) {
      distances[k] = distanceTo(this.segments.from(4 * candidates[k]), left + 0.5 * width, bottom + 0.5 * height);
      least = min(least, distances[k]);
    }
    if (width * height == 1) this.values[bottom * this.columns + left] = least;
    else {
      const reach = least + Math.hypot(width - 1, height - 1);
      const near = Ints.allocate(count);
      let kept = 0;
      for (let k = 0; k < count; k++) if (distances[k] <= reach) near[kept++] = candidates[k];
      const across = width >= height ? width >> 1 : 0;
      const up = width >= height ? 0 : height >> 1;
      this.fill(left, bottom, across ? across : width, up ? up : height, near, kept);
      this.fill(left + across, bottom + up, width - across, height - up, near, kept);
    }
    releaseHeap(mark);
  }
}

/** From the centres of cells of side 1, row by row from the origin. A segment is x0, y0, x1, y1. @host */
export function distancesToSegments(segments: Doubles, count: i32, columns: i32, rows: i32): Doubles {
  const grid = new DistanceGrid(segments, columns, rows);
  const all = Ints.allocate(count);
  for (let k = 0; k < count; k++) all[k] = k;
  grid.fill(0, 0, columns, rows, all, count);
  return grid.values;
}

/** How often closed rings wind anticlockwise round the same centres. @host */
export function windingsOfSegments(segments: Doubles, count: i32, columns: i32, rows: i32): Doubles {
  const windings = Doubles.zeros(tableSize(columns, rows));
  for (let k = 0; k < count; k++) {
    const edge = segments.from(4 * k);
    const top = min(<f64>rows, max(edge[1], edge[3]));
    for (let y = max(0.0, ceil(min(edge[1], edge[3]) - 0.5)) + 0.5; y < top; y += 1.0) {
      const column = max(0.0, ceil(edge[0] + ((y - edge[1]) * (edge[2] - edge[0])) / (edge[3] - edge[1]) - 0.5));
      if (column < columns) windings.add(<i32>y * columns + <i32>column, edge[3] < edge[1] ? 1.0 : -1.0);
    }
  }
  for (let row = 0; row < rows; row++) {
    const cells = windings.from(row * columns);
    for (let column = 1; column < columns; column++) cells.add(column, cells[column - 1]);
  }
  return windings;
}
