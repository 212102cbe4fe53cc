// Independent points with the data's own trend. A kernel estimate alone would flatten peaks, so each point stays in its
// cell of a coarse grid, and the estimate only says where in the cell it goes.
import { Cells } from "../geometry/cells";
import { Points } from "../geometry/points";
import { allocate, Doubles, Ints, tableSize } from "../memory";
import { Process } from "../processes/process";
import { Stream } from "../random/stream";
import { nearestInt } from "../simd";
import { Smoother } from "./smoother";

/** Each cell is cut into this many parts a side, on which the estimate is taken as constant. */
const PARTS = 8;
/** Of a place in a part that the boundary crosses. */
const MOST_TRIES = 50;

@final
class RedrawnInCells extends Process {
  data!: Points;
  cells!: Cells;
  cellOfPoint: Ints = Ints.allocate(0);
  /** For each cell, the cumulative shares of its parts. */
  shares: Doubles = Doubles.allocate(0);
  /** For each cell, and each of as many equal stretches of the shares, the first part that reaches into it. As bytes. */
  guide: usize = 0;

  generate(stream: Stream, points: Points): void {
    const cells = this.cells;
    const window = this.window;
    const partX = 1.0 / (<f64>PARTS * cells.perX);
    const partY = 1.0 / (<f64>PARTS * cells.perY);
    points.copyLocations(this.data);
    for (let i = 0; i < points.count; i++) {
      const cell = this.cellOfPoint[i];
      const shares = this.shares.from(cell * PARTS * PARTS);
      const row = cell / cells.columns;
      const isWhole = cells.coverage[cell] > 1.0 - 1e-9;
      for (let tries = 0; tries < MOST_TRIES; tries++) {
        const drawn = stream.uniform();
        let part: i32 = load<u8>(
          this.guide + <usize>(cell * PARTS * PARTS + nearestInt(floor(drawn * <f64>(PARTS * PARTS)))),
        );
        part += i32(shares[part] <= drawn);
        while (shares[part] <= drawn) part++;
        const x = (<f64>((cell - row * cells.columns) * PARTS + (part & (PARTS - 1))) + stream.uniform()) * partX;
        const y = (<f64>(row * PARTS + part / PARTS) + stream.uniform()) * partY;
        if (!isWhole && !window.contains(x, y)) continue;
        points.put(i, select(x, window.width, x < window.width), select(y, window.height, y < window.height));
        break;
      }
    }
  }
}

/** @host */
export function createRedrawnInCells(data: Points, cells: Cells, smoother: Smoother): Process {
  const process = new RedrawnInCells(cells.window);
  process.data = data;
  process.cells = cells;
  process.cellOfPoint = Ints.allocate(data.count);
  for (let i = 0; i < data.count; i++) process.cellOfPoint[i] = cells.at(data.x[i], data.y[i]);
  process.shares = Doubles.allocate(tableSize(cells.count, PARTS * PARTS));
  process.guide = allocate(cells.count * PARTS * PARTS);
  smoother.sum(data, null);
  for (let cell = 0; cell < cells.count; cell++) {
    const shares = process.shares.from(cell * PARTS * PARTS);
    let total = 0.0;
    for (let part = 0; part < PARTS * PARTS; part++) {
      const x = (<f64>(cell % cells.columns) + (<f64>(part % PARTS) + 0.5) / <f64>PARTS) / cells.perX;
      const y = (<f64>(cell / cells.columns) + (<f64>(part / PARTS) + 0.5) / <f64>PARTS) / cells.perY;
      shares[part] = total += smoother.intensityAt(x, y);
    }
    for (let part = 0; part < PARTS * PARTS; part++) shares[part] = shares[part] / total;
    // A cell beyond the window has no shares, and the search must end in any cell.
    shares[PARTS * PARTS - 1] = 1.0;
    for (let stretch = 0, part = 0; stretch < PARTS * PARTS; stretch++) {
      while (shares[part] <= <f64>stretch / <f64>(PARTS * PARTS)) part++;
      store<u8>(process.guide + <usize>(cell * PARTS * PARTS + stretch), part);
    }
  }
  return process;
}
