// Measures of the ground that points cover, for windows that are estimated from them.
import { PlaneNeighbours } from "../distances/plane-neighbours";
import { Doubles, Ints, tableSize } from "../memory";
import { Cells } from "./cells";
import { Points } from "./points";
import { Window } from "./window";

const STRIPS = 1024;

/** The lowest and the highest point of each upright strip. Their hull is nearly that of all. @host */
export function outermostPoints(points: Points, width: f64): Points {
  const ends = Ints.allocate(2 * STRIPS).clear(2 * STRIPS);
  for (let i = 0; i < points.count; i++) {
    const own = ends.from(2 * min(STRIPS - 1, <i32>((points.x[i] / width) * <f64>STRIPS)));
    if (own[0] == 0 || points.y[i] < points.y[own[0] - 1]) own[0] = i + 1;
    if (own[1] == 0 || points.y[i] > points.y[own[1] - 1]) own[1] = i + 1;
  }
  const outermost = new Points();
  for (let k = 0; k < 2 * STRIPS; k++) if (ends[k] > 0) outermost.push(points.x[ends[k] - 1], points.y[ends[k] - 1]);
  return outermost;
}

/** The share of the window that lies in empty cells, of those that are mostly inside it. @host */
export function emptyShare(cells: Cells, points: Points): f64 {
  const counts = Ints.allocate(cells.count).clear(cells.count);
  for (let i = 0; i < points.count; i++) counts.increment(cells.at(points.x[i], points.y[i]));
  let empty = 0.0;
  for (let cell = 0; cell < cells.count; cell++)
    if (counts[cell] == 0 && cells.coverage[cell] > 0.7) empty += cells.coverage[cell];
  return empty / (cells.window.area * cells.perX * cells.perY);
}

/**
 * At the centre of each cell of a grid, the signed distance from the ground that an empty disc of this radius can
 * cover. It is negative on that ground, and at least 0 at every point.
 * @host
 */
export function depthInClosing(frame: Window, points: Points, columns: i32, rows: i32, radius: f64): Doubles {
  const side = frame.width / <f64>columns;
  const depths = Doubles.allocate(tableSize(columns, rows));
  const neighbours = new PlaneNeighbours(frame, 0.0);
  neighbours.update(points);
  for (let cell = 0; cell < columns * rows; cell++)
    depths[cell] = sqrt(
      neighbours.squaredDistanceFrom((<f64>(cell % columns) + 0.5) * side, (<f64>(cell / columns) + 0.5) * side),
    );
  // The discs' centres that matter lie where the distance to the points passes the radius.
  const centres = new Points();
  for (let cell = 0; cell < columns * (rows - 1); cell++) {
    for (let axis = 0; axis < 2; axis++) {
      const next = depths[cell + (axis == 0 ? 1 : columns)];
      if (depths[cell] > radius == next > radius) continue;
      const share = (radius - depths[cell]) / (next - depths[cell]);
      centres.push(
        (<f64>(cell % columns) + 0.5 + (axis == 0 ? share : 0.0)) * side,
        (<f64>(cell / columns) + 0.5 + (axis == 0 ? 0.0 : share)) * side,
      );
    }
  }
  neighbours.update(centres);
  for (let cell = 0; cell < columns * rows; cell++) {
    const x = (<f64>(cell % columns) + 0.5) * side;
    const y = (<f64>(cell / columns) + 0.5) * side;
    depths[cell] = depths[cell] > radius ? -radius : sqrt(neighbours.squaredDistanceFrom(x, y)) - radius;
  }
  return depths;
}
