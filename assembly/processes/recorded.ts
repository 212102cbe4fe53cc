// Null patterns that are recorded as the data were: rounded to the same grid, with the same repeated locations.
import { firstAtEachPlace, jitterPoint } from "../geometry/inspection";
import { Points } from "../geometry/points";
import { INNER, OUTSIDE, Rim, Site, Sites, SiteTable } from "../geometry/sites";
import { Window } from "../geometry/window";
import { Doubles, Ints, Scratch } from "../memory";
import { Stream } from "../random/stream";
import { FAILED, Process } from "./process";

export const MOST_TRIES = 1 << 24;

/**
 * Uniform points, each of which stands for one of the data's. Given how many points share each location, independent
 * points take their locations without replacement, so the test is exact whether repeats were kept or dropped. How much
 * of the window a site on the rim collects depends on the way of rounding, so each kind of site keeps its count too.
 */
@final
class Recorded extends Process {
  /** Null if the coordinates are exact. */
  sites: Sites | null = null;
  rim: Rim | null = null;
  /** Null if points may share a site by chance. */
  taken: SiteTable | null = null;
  data!: Points;
  /** The point whose location each one repeats, or itself. */
  firsts: Ints = Ints.allocate(0);
  kinds: Ints = Ints.allocate(0);
  /** From each point's site or first location to the point: jitter, or a second rounding. */
  offsets: Doubles = Doubles.allocate(0);
  /** On a rectangle, the next point from each on that repeats another or is not on an inner site. Else the point itself. */
  plainUntil: Ints = Ints.allocate(0);
  hasOffsets: bool = false;
  private spare: Points = new Points();

  generate(stream: Stream, points: Points): void {
    const count = this.data.count;
    this.window.scatter(stream, points, count);
    if (this.taken !== null) this.taken!.clear();
    for (let i = 0; i < count; i++) {
      if (this.plainUntil[i] > i) i = this.sites!.snapDeep(points, i, this.plainUntil[i], this.taken);
      if (i == count) break;
      const first = this.firsts[i];
      if (first != i) points.put(i, points.x[first], points.y[first]);
      else if (this.sites !== null && !this.seat(stream, points, i)) {
        points.count = FAILED;
        return;
      }
    }
    for (let i = 0; this.hasOffsets && i < count; i++) {
      if (this.offsets[2 * i] == 0.0 && this.offsets[2 * i + 1] == 0.0) continue;
      const x = points.x[i] + this.offsets[2 * i];
      const y = points.y[i] + this.offsets[2 * i + 1];
      if (this.kinds[i] == OUTSIDE) points.put(i, this.data.x[i], this.data.y[i]);
      else if (this.window.contains(x, y)) points.put(i, x, y);
    }
  }

  /** Moves a uniform point to a free site of its kind. */
  private seat(stream: Stream, points: Points, i: i32): bool {
    const sites = this.sites!;
    const kind = this.kinds[i];
    let site =
      kind == OUTSIDE ? sites.nearestTo(this.data.x[i], this.data.y[i]) : sites.nearestTo(points.x[i], points.y[i]);
    for (let tries = 0; kind != OUTSIDE; tries++) {
      if (tries == MOST_TRIES) return false;
      if (kind != INNER) {
        const places = this.rim!.placesOf(kind);
        const chosen = stream.below(places.count);
        site = sites.nearestTo(places.x[chosen], places.y[chosen]);
      } else if (tries > 0) {
        this.window.scatter(stream, this.spare, 1);
        site = sites.nearestTo(this.spare.x[0], this.spare.y[0]);
      }
      if (this.kindOf(site) == kind && (this.taken === null || this.taken!.claim(site, 0) < 0)) break;
    }
    sites.put(points, i, site);
    return true;
  }

  kindOf(site: Site): i32 {
    if (this.rim !== null) return max(INNER, this.rim!.kinds.get(site));
    return this.sites!.isInside(site) ? INNER : OUTSIDE;
  }
}

/**
 * `asRecorded` is `data` before any jitter. Without `keepsRepeats` the points are independent. The rim matters only
 * on a coarse grid. @host
 */
export function createRecorded(
  window: Window,
  data: Points,
  asRecorded: Points,
  sites: Sites | null,
  keepsRepeats: bool,
  heedsRim: bool,
): Process {
  const process = new Recorded(window);
  const count = data.count;
  process.data = data;
  process.sites = sites;
  if (sites !== null && heedsRim) process.rim = new Rim(sites);
  if (sites !== null && keepsRepeats) process.taken = new SiteTable(count);
  process.firsts = firstAtEachPlace(asRecorded);
  process.kinds = Ints.allocate(count).clear(count);
  process.offsets = Doubles.allocate(2 * count);
  for (let i = 0; i < count; i++) {
    let x = asRecorded.x[i];
    let y = asRecorded.y[i];
    if (sites !== null) {
      const site = sites.nearestTo(x, y);
      process.kinds[i] = process.kindOf(site);
      x = sites.x(site);
      y = sites.y(site);
      // Values that differ in their last bits are still one site.
      const earlier = keepsRepeats ? process.taken!.claim(site, i) : -1;
      process.firsts[i] = earlier < 0 ? i : earlier;
    }
    const isExact = process.kinds[i] != OUTSIDE && max(abs(data.x[i] - x), abs(data.y[i] - y)) <= window.resolution;
    if (!isExact) process.hasOffsets = true;
    process.offsets.setPair(2 * i, isExact ? f64x2.splat(0.0) : f64x2(data.x[i] - x, data.y[i] - y));
  }
  process.plainUntil = Ints.allocate(count);
  for (let i = count - 1, next = count; i >= 0; i--) {
    if (sites === null || !window.isRectangle || process.firsts[i] != i || process.kinds[i] != INNER) next = i;
    process.plainUntil[i] = next;
  }
  return process;
}

/** A model's points, each moved to the nearest site unless that is outside the window. `Grid` is like `Sites`. */
@final
class Rounded<Grid> extends Process {
  base!: Process;
  sites!: Grid;
  dropsRepeats: bool = false;
  /** Whether any of a site's marked points may be the one that is kept, and not only the first. */
  keepsAny: bool = false;
  /** How far a repeat is moved, or 0. */
  jitter: f64 = 0.0;
  private taken: SiteTable = new SiteTable(0);
  private capacity: i32 = 0;
  private rows: Scratch = new Scratch();
  private arrivals: Scratch = new Scratch();

  generate(stream: Stream, points: Points): void {
    this.base.generate(stream, points);
    if (points.count <= 0) return;
    const sites = this.sites;
    const findsRepeats = this.dropsRepeats || this.jitter > 0.0;
    if (findsRepeats && points.count > this.capacity) this.taken = new SiteTable((this.capacity = 2 * points.count));
    else if (findsRepeats) this.taken.clear();
    const rows = this.rows.ints(points.count);
    const drawsLots = this.keepsAny && points.columnCount > 0;
    const arrivals = this.arrivals.ints(drawsLots ? points.count : 0);
    let kept = 0;
    for (let i = 0; i < points.count; i++) {
      const site = sites.siteOfPoint(points, i);
      const earlier = findsRepeats ? this.taken.claim(site, kept) : -1;
      if (earlier < 0 || !this.dropsRepeats) {
        if (drawsLots) arrivals[kept] = 1;
        rows[kept++] = i;
      } else if (drawsLots && stream.below(arrivals.increment(earlier) + 1) == 0) {
        // The k-th point to arrive takes the site one time in k, so all have the same chance.
        rows[earlier] = i;
      } else continue;
      if (!sites.isInside(site)) continue;
      sites.put(points, i, site);
      if (earlier >= 0 && !this.dropsRepeats) jitterPoint(stream, points, i, this.window, this.jitter);
    }
    if (kept < points.count) points.keep(rows, kept);
    points.noteMoved();
  }
}

/** A point that repeats a site is dropped, moved by up to `jitter`, or kept. @host */
export function createRounded(base: Process, sites: Sites, dropsRepeats: bool, keepsAny: bool, jitter: f64): Process {
  return roundedTo<Sites>(base, sites, dropsRepeats, keepsAny, jitter);
}

export function roundedTo<Grid>(base: Process, sites: Grid, dropsRepeats: bool, keepsAny: bool, jitter: f64): Process {
  const process = new Rounded<Grid>(base.window);
  process.base = base;
  process.sites = sites;
  process.dropsRepeats = dropsRepeats;
  process.keepsAny = keepsAny;
  process.jitter = jitter;
  return process;
}

/** For a process whose points stand for the data's, one for one: those that repeat a location there do so here. */
@final
class WithRepeats extends Process {
  base!: Process;
  firsts: Ints = Ints.allocate(0);

  generate(stream: Stream, points: Points): void {
    this.base.generate(stream, points);
    for (let i = 0; i < points.count; i++) points.putFrom(i, points, this.firsts[i]);
    points.noteMoved();
  }
}

/** @host */
export function createWithRepeats(base: Process, data: Points): Process {
  const process = new WithRepeats(base.window);
  process.base = base;
  process.firsts = firstAtEachPlace(data);
  return process;
}
