// Independent points with the data's own trend. A kernel estimate alone would flatten peaks, so each point stays in its
// cell of a coarse grid, and the estimate only says where in the cell it goes.
import { Cells } from "../geometry/cells";
import { Points } from "../geometry/points";
import { Sites, SiteTable } from "../geometry/sites";
import { Window } from "../geometry/window";
import { allocate, Doubles, Ints } from "../memory";
import { Process } from "../processes/process";
import { Stream } from "../random/stream";
import { nearestInt } from "../simd";
import { Smoother } from "./smoother";

/** Each cell is cut into this many parts a side, on which the estimate is taken as constant. */
const PARTS = 8;
/** Of a place in a part that the boundary crosses. */
const MOST_TRIES = 50;

/** A cell that holds some of the data's points. */
@final
class Home {
  column: i32;
  row: i32;
  isWhole: bool;
  /** The cumulative shares of its parts. */
  shares: Doubles = Doubles.allocate(PARTS * PARTS);
  /** For each of as many equal stretches of the shares, the first part that reaches into it. As bytes. */
  guide: usize = allocate(PARTS * PARTS);
  /** The estimate's greatest value in it. */
  peak: f64 = 0.0;

  constructor(
    public cells: Cells,
    public cell: i32,
    public smoother: Smoother,
  ) {
    this.column = cell % cells.columns;
    this.row = cell / cells.columns;
    this.isWhole = cells.coverage[cell] > 1.0 - 1e-9;
    const shares = this.shares;
    let total = 0.0;
    for (let part = 0; part < PARTS * PARTS; part++) {
      const intensity = this.intensityOfPart(part);
      shares[part] = total += intensity;
      this.peak = max(this.peak, intensity);
    }
    for (let part = 0; part < PARTS * PARTS; part++) shares[part] = shares[part] / total;
    // The search must end whatever the rounding.
    shares[PARTS * PARTS - 1] = 1.0;
    for (let stretch = 0, part = 0; stretch < PARTS * PARTS; stretch++) {
      while (shares[part] <= <f64>stretch / <f64>(PARTS * PARTS)) part++;
      store<u8>(this.guide + <usize>stretch, part);
    }
  }

  private intensityOfPart(part: i32): f64 {
    const x = (<f64>this.column + (<f64>(part % PARTS) + 0.5) / <f64>PARTS) / this.cells.perX;
    const y = (<f64>this.row + (<f64>(part / PARTS) + 0.5) / <f64>PARTS) / this.cells.perY;
    return this.smoother.intensityAt(x, y);
  }
}

/** The data's points, each with its cell in one of several grids. */
@final
export class Homes {
  private ofPoint: Ints;

  constructor(
    public data: Points,
    public levels: Ints,
    /** Null unless the points are to be drawn on sites. */
    public sites: Sites | null,
  ) {
    this.ofPoint = Ints.allocate(data.count);
  }

  @inline of(point: i32): Home {
    return changetype<Home>(this.ofPoint[point]);
  }

  settle(level: i32, cells: Cells, smoother: Smoother): void {
    const data = this.data;
    const sites = this.sites;
    const ofCell = Ints.allocate(cells.count).clear(cells.count);
    for (let i = 0; i < data.count; i++) {
      if (this.levels[i] != level) continue;
      let cell = cells.at(data.x[i], data.y[i]);
      if (sites !== null) {
        const site = sites.nearestTo(data.x[i], data.y[i]);
        cell = cells.at(sites.x(site), sites.y(site));
      }
      if (ofCell[cell] == 0) ofCell[cell] = changetype<i32>(new Home(cells, cell, smoother));
      this.ofPoint[i] = ofCell[cell];
    }
  }
}

/** `levels` gives each point's grid. Call `settleHomes` for each that is used. @host */
export function createHomes(data: Points, levels: Ints, sites: Sites | null): Homes {
  return new Homes(data, levels, sites);
}

/** @host */
export function settleHomes(homes: Homes, level: i32, cells: Cells, smoother: Smoother, isSharpened: bool): void {
  smoother.sum(homes.data, null);
  if (isSharpened) smoother.sharpen(homes.data);
  homes.settle(level, cells, smoother);
}

@final
class RedrawnInCells extends Process {
  homes!: Homes;

  generate(stream: Stream, points: Points): void {
    const window = this.window;
    points.copyLocations(this.homes.data);
    for (let i = 0; i < points.count; i++) {
      const home = this.homes.of(i);
      const shares = home.shares;
      const partX = 1.0 / (<f64>PARTS * home.cells.perX);
      const partY = 1.0 / (<f64>PARTS * home.cells.perY);
      for (let tries = 0; tries < MOST_TRIES; tries++) {
        const drawn = stream.uniform();
        let part: i32 = load<u8>(home.guide + <usize>nearestInt(floor(drawn * <f64>(PARTS * PARTS))));
        part += i32(shares[part] <= drawn);
        while (shares[part] <= drawn) part++;
        const x = (<f64>(home.column * PARTS + (part & (PARTS - 1))) + stream.uniform()) * partX;
        const y = (<f64>(home.row * PARTS + part / PARTS) + stream.uniform()) * partY;
        if (!home.isWhole && !window.contains(x, y)) continue;
        points.put(i, select(x, window.width, x < window.width), select(y, window.height, y < window.height));
        break;
      }
    }
  }
}

/** @host */
export function createRedrawnInCells(window: Window, homes: Homes): Process {
  const process = new RedrawnInCells(window);
  process.homes = homes;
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
  homes!: Homes;
  /** Null if points may share a site. */
  taken: SiteTable | null = null;

  generate(stream: Stream, points: Points): void {
    points.copyLocations(this.homes.data);
    if (this.taken !== null) this.taken!.clear();
    for (let i = 0; i < points.count; i++) {
      for (let tries = 0; tries < MOST_TRIES_FOR_A_SITE && !this.trySeat(stream, points, i);) tries++;
    }
  }

  private trySeat(stream: Stream, points: Points, i: i32): bool {
    const home = this.homes.of(i);
    const cells = home.cells;
    const sites = this.homes.sites!;
    // The cell with half a step round it holds all the ground that is rounded to its sites.
    const x = (<f64>home.column + 0.5) / cells.perX + (stream.uniform() - 0.5) * (1.0 / cells.perX + sites.stepX);
    const y = (<f64>home.row + 0.5) / cells.perY + (stream.uniform() - 0.5) * (1.0 / cells.perY + sites.stepY);
    if (!this.window.contains(x, y)) return false;
    const site = sites.nearestTo(x, y);
    if (!sites.isInside(site) || cells.at(sites.x(site), sites.y(site)) != home.cell) return false;
    if (stream.uniform() * home.peak > home.smoother.intensityAt(x, y)) return false;
    if (this.taken !== null && this.taken!.claim(site, 0) >= 0) return false;
    sites.put(points, i, site);
    return true;
  }
}

/** `homes` must have sites. @host */
export function createRedrawnOnSites(window: Window, homes: Homes, isOnePerSite: bool): Process {
  const process = new RedrawnOnSites(window);
  process.homes = homes;
  if (isOnePerSite) process.taken = new SiteTable(homes.data.count);
  return process;
}
