// Independent points with the data's own trend. A kernel estimate alone would flatten peaks, so each point stays in its
// cell of a coarse grid, and the estimate only says where in the cell it goes.
import { Cells } from "../geometry/cells";
import { Points } from "../geometry/points";
import { Sites, SiteTable } from "../geometry/sites";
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

function intensityOfPart(cells: Cells, smoother: Smoother, cell: i32, part: i32): f64 {
  const x = (<f64>(cell % cells.columns) + (<f64>(part % PARTS) + 0.5) / <f64>PARTS) / cells.perX;
  const y = (<f64>(cell / cells.columns) + (<f64>(part / PARTS) + 0.5) / <f64>PARTS) / cells.perY;
  return smoother.intensityAt(x, y);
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
    for (let part = 0; part < PARTS * PARTS; part++)
      shares[part] = total += intensityOfPart(cells, smoother, cell, part);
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

/** A nearly full cell takes about as many tries as it has sites. */
const MOST_TRIES_FOR_A_SITE = 2000;

/**
 * For rounded points. A cell's edges seldom fall halfway between sites, so a place that was drawn in the cell and then
 * rounded would favour some of them. Each point instead takes one of its cell's own sites.
 */
@final
class RedrawnOnSites extends Process {
  data!: Points;
  cells!: Cells;
  sites!: Sites;
  smoother!: Smoother;
  /** Null if points may share a site. */
  taken: SiteTable | null = null;
  cellOfPoint: Ints = Ints.allocate(0);
  /** The estimate's greatest value in each cell. */
  peaks: Doubles = Doubles.allocate(0);

  generate(stream: Stream, points: Points): void {
    points.copyLocations(this.data);
    if (this.taken !== null) this.taken!.clear();
    for (let i = 0; i < points.count; i++) {
      for (let tries = 0; tries < MOST_TRIES_FOR_A_SITE && !this.trySeat(stream, points, i);) tries++;
    }
  }

  private trySeat(stream: Stream, points: Points, i: i32): bool {
    const cells = this.cells;
    const sites = this.sites;
    const cell = this.cellOfPoint[i];
    // The cell with half a step round it holds all the ground that is rounded to its sites.
    const x =
      (<f64>(cell % cells.columns) + 0.5) / cells.perX + (stream.uniform() - 0.5) * (1.0 / cells.perX + sites.stepX);
    const y =
      (<f64>(cell / cells.columns) + 0.5) / cells.perY + (stream.uniform() - 0.5) * (1.0 / cells.perY + sites.stepY);
    if (!this.window.contains(x, y)) return false;
    const site = sites.nearestTo(x, y);
    if (!sites.isInside(site) || cells.at(sites.x(site), sites.y(site)) != cell) return false;
    if (stream.uniform() * this.peaks[cell] > this.smoother.intensityAt(x, y)) return false;
    if (this.taken !== null && this.taken!.claim(site, 0) >= 0) return false;
    sites.put(points, i, site);
    return true;
  }
}

/** @host */
export function createRedrawnOnSites(
  data: Points,
  cells: Cells,
  smoother: Smoother,
  sites: Sites,
  isOnePerSite: bool,
): Process {
  const process = new RedrawnOnSites(cells.window);
  process.data = data;
  process.cells = cells;
  process.sites = sites;
  process.smoother = smoother;
  if (isOnePerSite) process.taken = new SiteTable(data.count);
  process.cellOfPoint = Ints.allocate(data.count);
  for (let i = 0; i < data.count; i++) {
    const site = sites.nearestTo(data.x[i], data.y[i]);
    process.cellOfPoint[i] = cells.at(sites.x(site), sites.y(site));
  }
  smoother.sum(data, null);
  process.peaks = Doubles.zeros(cells.count);
  for (let cell = 0; cell < cells.count; cell++)
    for (let part = 0; part < PARTS * PARTS; part++)
      process.peaks[cell] = max(process.peaks[cell], intensityOfPart(cells, smoother, cell, part));
  return process;
}
