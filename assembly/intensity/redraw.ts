// Independent points with the data's own trend. A kernel estimate alone would flatten peaks, so each point stays in its
// cell of a coarse grid, and the estimate only says where in the cell it goes.
import { Bands, FEWEST_FOR_BANDS } from "../geometry/bands";
import { Cells } from "../geometry/cells";
import { Points } from "../geometry/points";
import { Sites, SiteTable } from "../geometry/sites";
import { Window } from "../geometry/window";
import { allocate, Doubles, Ints, Scratch } from "../memory";
import { Process } from "../processes/process";
import { Stream } from "../random/stream";
import { add, high, low, mul, nearestInt } from "../simd";
import { Smoother } from "./smoother";

/** Each cell is cut into this many parts a side, on which the estimate is taken as constant. */
const PARTS = 8;
/** Of a place in a part that the boundary crosses. */
const MOST_TRIES = 50;
/** In place of a random number, for a point that stays where it is. */
const GAVE_UP: f64 = -1.0;
const LEVELS: f64 = 32768.0;

/** A cell that holds some of the data's points. */
@final
class Home {
  column: i32;
  row: i32;
  isWhole: bool;
  /** The sides of a part. */
  sides: v128;
  /**
   * The cumulative shares of its parts, as 16-bit numbers of LEVELS: first that at the end of each row, and then all.
   * They settle nearly every draw, and spare the cache.
   */
  rough: usize = allocate(2 * (PARTS + PARTS * PARTS));
  /** The same in full. */
  shares: Doubles = Doubles.allocate(PARTS * PARTS);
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
    this.sides = f64x2(1.0 / (<f64>PARTS * cells.perX), 1.0 / (<f64>PARTS * cells.perY));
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
    for (let part = 0; part < PARTS * PARTS; part++) {
      const level = shares[part] < 1.0 ? <i32>(shares[part] * LEVELS) : <i32>LEVELS - 1;
      store<i16>(this.rough + 2 * <usize>(part / PARTS), level);
      store<i16>(this.rough + 2 * <usize>(PARTS + part), level);
    }
  }

  /** (x, y), from three uniform numbers: one for the part, and two for the place in it. */
  @inline placeOf(numbers: Doubles): v128 {
    const level = nearestInt(floor(numbers[0] * LEVELS));
    const levels = i16x8.splat(<i16>level);
    const rough = this.rough;
    const row = popcnt(i16x8.bitmask(i16x8.lt_s(v128.load(rough), levels)));
    let part = PARTS * row + popcnt(i16x8.bitmask(i16x8.lt_s(v128.load(rough + 16 * <usize>row, 16), levels)));
    if (load<i16>(rough + 2 * <usize>part, 16) == level) while (this.shares[part] <= numbers[0]) part++;
    const corner = i32x4(this.column * PARTS + (part & (PARTS - 1)), this.row * PARTS + <i32>(<u32>part / PARTS), 0, 0);
    return mul(add(f64x2.convert_low_i32x4_s(corner), numbers.pair(1)), this.sides);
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
      ofCell[(this.ofPoint[i] = cell)] = 1;
    }
    // Made in this order, neighbouring homes are neighbours in memory too.
    for (let cell = 0; cell < cells.count; cell++)
      if (ofCell[cell] != 0) ofCell[cell] = changetype<i32>(new Home(cells, cell, smoother));
    for (let i = 0; i < data.count; i++) if (this.levels[i] == level) this.ofPoint[i] = ofCell[this.ofPoint[i]];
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

  /** Three random numbers for each point. */
  private numbers: Scratch = new Scratch();
  /** Made when first needed. For each point, its place in rough order of y, negated if the boundary crosses its home. */
  private slots: Ints | null = null;
  private homeAt: Ints = Ints.allocate(0);

  /** Drawing and placing are separate loops, because in one their latencies would add up. */
  generate(stream: Stream, points: Points): void {
    const homes = this.homes;
    const count = homes.data.count;
    const numbers = this.numbers.doubles(3 * count);
    points.copyLocations(homes.data);
    for (let i = 0; i < count; i++) {
      const own = numbers.from(3 * i);
      if (homes.of(i).isWhole) inline.always(drawThree(stream, own));
      else if (!this.drawInside(stream, homes.of(i), own)) own[0] = GAVE_UP;
    }
    for (let i = 0; i < count; i++)
      if (numbers[3 * i] != GAVE_UP) this.put(points, i, homes.of(i).placeOf(numbers.from(3 * i)));
  }

  /** The homes of a large pattern outgrow the cache. So its random numbers are put in order first, and then used. */
  generateInBands(stream: Stream, points: Points): bool {
    const data = this.homes.data;
    const count = data.count;
    if (count < FEWEST_FOR_BANDS) return false;
    const slots = this.slots === null ? this.assignSlots() : this.slots!;
    const numbers = this.numbers.doubles(3 * count);
    points.reset(count);
    for (let i = 0; i < count; i++) {
      if (slots[i] >= 0) {
        inline.always(drawThree(stream, numbers.from(3 * slots[i])));
        continue;
      }
      const slot = ~slots[i];
      const home = this.homes.of(i);
      if (this.drawInside(stream, home, numbers.from(3 * slot)))
        this.put(points, slot, home.placeOf(numbers.from(3 * slot)));
      else points.put(slot, data.x[i], data.y[i]);
    }
    this.placeInWholeHomes(points, numbers);
    return true;
  }

  private placeInWholeHomes(points: Points, numbers: Doubles): void {
    const homeAt = this.homeAt;
    for (let slot = 0, count = points.count; slot < count; slot++) {
      const home = changetype<Home>(homeAt[slot]);
      if (home.isWhole) this.put(points, slot, home.placeOf(numbers.from(3 * slot)));
    }
  }

  private assignSlots(): Ints {
    const data = this.homes.data;
    const slots = (this.slots = Ints.allocate(data.count));
    const homeAt = (this.homeAt = Ints.allocate(data.count));
    const bands = new Bands();
    bands.begin(data, this.window.height);
    for (let i = 0; i < data.count; i++) {
      const slot = bands.nextSlot(data.y[i]);
      const home = this.homes.of(i);
      slots[i] = home.isWhole ? slot : ~slot;
      homeAt[slot] = changetype<i32>(home);
    }
    return slots;
  }

  /** Returns false if it gave up. */
  private drawInside(stream: Stream, home: Home, numbers: Doubles): bool {
    for (let tries = 0; tries < MOST_TRIES; tries++) {
      drawThree(stream, numbers);
      const place = home.placeOf(numbers);
      if (this.window.contains(low(place), high(place))) return true;
    }
    return false;
  }

  @inline private put(points: Points, index: i32, place: v128): void {
    const inBox = f64x2.pmin(place, f64x2(this.window.width, this.window.height));
    points.put(index, low(inBox), high(inBox));
  }
}

function drawThree(stream: Stream, numbers: Doubles): void {
  numbers[0] = stream.uniform();
  numbers[1] = stream.uniform();
  numbers[2] = stream.uniform();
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
