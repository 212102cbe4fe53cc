// Null patterns in space that are recorded as the data were.
import { firstAtEachPlace, jitterPoint } from "../geometry/inspection";
import { pointCoordinates, Points } from "../geometry/points";
import { INNER, OUTSIDE, Rim, SiteTable } from "../geometry/sites";
import { Window } from "../geometry/window";
import { Ints, tableSize } from "../memory";
import { FAILED, Process } from "../processes/process";
import { MOST_TRIES, roundedTo } from "../processes/recorded";
import { DATA_STREAM, SIZING_CELL } from "../random/reserved";
import { Stream } from "../random/stream";
import { Voxels } from "./voxels";

/** Random data need a few draws to fill their levels. Others could need any number, and then the last one serves. */
const MOST_DRAWS = 100;
/** A line may only touch the window, and its point then stays where it is. */
const MOST_TRIES_ON_LINE = 1000;
/** A model's trend is judged from so many of its patterns, or from fewer that have so many points. */
const TRIAL_PATTERNS = 16;
const TRIAL_POINTS = 50000;

/**
 * Uniform points, each of which stands for one of the data's, as in the plane: it keeps the kind of its level on each
 * axis, and those that share a location in the data share one here.
 */
@final
class RecordedInSpace extends Process {
  data!: Points;
  /** Before any jitter. */
  asRecorded!: Points;
  voxels!: Voxels;
  /** Null if points may share a site by chance. */
  taken: SiteTable | null = null;
  /** The point whose location each one repeats, or itself. */
  firsts: Ints = Ints.allocate(0);
  /** The level of every point along x, then y and then z: in the data, and in the present draw. */
  own: Ints = Ints.allocate(0);
  drawn: Ints = Ints.allocate(0);
  /** For pixels on a polygon, with the kind of each point's. */
  rim: Rim | null = null;
  kinds: Ints = Ints.allocate(0);
  private spare: Points = new Points();

  generate(stream: Stream, points: Points): void {
    const count = this.data.count;
    for (let draws = 0; draws == 0 || (draws < MOST_DRAWS && !this.areLevelsFilled()); draws++) {
      this.window.scatter(stream, points, count);
      if (this.taken !== null) this.taken!.clear();
      for (let i = 0; i < count; i++) {
        const first = this.firsts[i];
        if (first != i) {
          points.putFrom(i, points, first);
          for (let k = 0; k < 3; k++) this.drawn[k * count + i] = this.drawn[k * count + first];
        } else if (!this.seat(stream, points, i)) {
          points.count = FAILED;
          return;
        }
      }
    }
    for (let i = 0; i < count; i++) this.jitterLikeData(stream, points, i);
  }

  private areLevelsFilled(): bool {
    const count = this.data.count;
    for (let k = this.rim === null ? 0 : 2; k < 3; k++) {
      const slices = this.voxels.along(k);
      if (slices !== null && !slices.areAllFilled(this.drawn.from(k * count), count)) return false;
    }
    return true;
  }

  /** Moves a uniform point to a free site of its kind. */
  private seat(stream: Stream, points: Points, i: i32): bool {
    const count = this.data.count;
    const drawn = this.drawn;
    for (let tries = 0; tries < MOST_TRIES; tries++) {
      if (this.rim !== null && !this.choosePixel(stream, points, i, tries > 0)) continue;
      for (let k = this.rim === null ? 0 : 2; k < 3; k++) {
        const slices = this.voxels.along(k);
        if (slices === null) continue;
        drawn[k * count + i] = slices.draw(stream, this.own[k * count + i]);
        pointCoordinates(points, k)[i] = slices.levels.places[drawn[k * count + i]];
      }
      if (this.rim === null && !this.window.isRectangle) this.keepOnLine(stream, points, i);
      if (this.taken === null) return true;
      if (this.taken!.claim(this.voxels.siteAt(drawn[i], drawn[count + i], drawn[2 * count + i]), 0) < 0) return true;
    }
    return false;
  }

  /** Returns whether the pixel that it tried is of the point's kind. */
  private choosePixel(stream: Stream, points: Points, i: i32, isRetry: bool): bool {
    const sites = this.voxels.sites!;
    const kind = this.kinds[i];
    let site = sites.siteOfPoint(kind == OUTSIDE ? this.asRecorded : points, i);
    if (kind == INNER && isRetry) {
      this.window.scatter(stream, this.spare, 1);
      site = sites.siteOfPoint(this.spare, 0);
    } else if (kind != INNER && kind != OUTSIDE) {
      const places = this.rim!.placesOf(kind);
      site = sites.siteOfPoint(places, stream.below(places.count));
    }
    if (max(INNER, this.rim!.kinds.get(site)) != kind) return false;
    for (let k = 0; k < 2; k++) {
      const levels = this.voxels.along(k)!.levels;
      const level = (this.drawn[k * this.data.count + i] = levels.nearestTo(k == 0 ? sites.x(site) : sites.y(site)));
      pointCoordinates(points, k)[i] = levels.places[level];
    }
    if (kind == OUTSIDE) points.put(i, this.asRecorded.x[i], this.asRecorded.y[i]);
    else if (kind != INNER && !this.window.covers(points.x[i], points.y[i])) sites.put(points, i, site);
    return true;
  }

  /** On a polygon, a point that keeps its x or its y takes the other from the part of that line that is inside. */
  private keepOnLine(stream: Stream, points: Points, i: i32): void {
    const window = this.window;
    const keepsX = this.voxels.along(0) !== null;
    if (!keepsX && this.voxels.along(1) === null) return;
    for (let tries = 0; tries < MOST_TRIES_ON_LINE; tries++) {
      if (keepsX) points.y[i] = stream.uniform() * window.height;
      else points.x[i] = stream.uniform() * window.width;
      if (window.covers(points.x[i], points.y[i])) return;
    }
    points.put(i, this.asRecorded.x[i], this.asRecorded.y[i]);
  }

  private jitterLikeData(stream: Stream, points: Points, i: i32): void {
    const dx = this.data.x[i] - this.asRecorded.x[i];
    const dy = this.data.y[i] - this.asRecorded.y[i];
    if (max(abs(dx), abs(dy)) <= this.window.resolution) return;
    if (this.window.contains(points.x[i] + dx, points.y[i] + dy)) points.put(i, points.x[i] + dx, points.y[i] + dy);
    else jitterPoint(stream, points, i, this.window, sqrt(dx * dx + dy * dy));
  }
}

/** `asRecorded` is `data` before any jitter. Without `keepsRepeats` the points are independent. @host */
export function createRecordedInSpace(
  window: Window,
  data: Points,
  asRecorded: Points,
  found: Voxels | null,
  keepsRepeats: bool,
): Process {
  const process = new RecordedInSpace(window);
  const count = data.count;
  const voxels = found !== null ? found : new Voxels(window, count);
  process.data = data;
  process.asRecorded = asRecorded;
  process.voxels = voxels;
  process.drawn = Ints.allocate(tableSize(3, count));
  const own = (process.own = Ints.allocate(3 * count));
  for (let k = 0; k < 3; k++) {
    const slices = voxels.along(k);
    if (slices === null) continue;
    for (let i = 0; i < count; i++) own[k * count + i] = slices.levels.nearestTo(pointCoordinates(asRecorded, k)[i]);
  }
  const firsts = (process.firsts = firstAtEachPlace(asRecorded));
  if (!keepsRepeats) for (let i = 0; i < count; i++) firsts[i] = i;
  else if (voxels.areAllRounded()) {
    const taken = new SiteTable(count);
    process.taken = taken;
    for (let i = 0; i < count; i++) {
      // Values that differ in their last bits are still one site.
      const earlier = taken.claim(voxels.siteAt(own[i], own[count + i], own[2 * count + i]), i);
      firsts[i] = earlier < 0 ? i : earlier;
    }
  }
  const sites = voxels.sites;
  if (sites === null) return process;
  const rim = new Rim(sites);
  process.rim = rim;
  process.kinds = Ints.allocate(count);
  for (let i = 0; i < count; i++) process.kinds[i] = max(INNER, rim.kinds.get(sites.siteOfPoint(asRecorded, i)));
  return process;
}

/** A trend fills or empties the outer slices as another rule of rounding would, so the rule is chosen with it in view. */
function allowForTrend(base: Process, voxels: Voxels): void {
  const stream = new Stream();
  const drawn = new Points();
  const sample = new Points();
  sample.resetWithZ(0, true);
  stream.restart(0.0, SIZING_CELL, 0.0, DATA_STREAM);
  for (let patterns = 0; patterns < TRIAL_PATTERNS && sample.count < TRIAL_POINTS; patterns++) {
    base.generate(stream, drawn);
    if (drawn.count < 0) return;
    for (let i = 0; i < drawn.count; i++) sample.pushFrom(drawn, i);
  }
  for (let k = 0; k < 3; k++) {
    if (voxels.along(k) !== null) voxels.along(k)!.chooseCuts(pointCoordinates(sample, k), sample.count);
  }
}

/** A model's points in the data's slices. One that repeats a site is dropped, moved by up to `jitter`, or kept. @host */
export function createSliced(
  base: Process,
  voxels: Voxels,
  dropsRepeats: bool,
  keepsAny: bool,
  jitter: f64,
  hasTrend: bool,
): Process {
  if (hasTrend) allowForTrend(base, voxels);
  return roundedTo<Voxels>(base, voxels, dropsRepeats, keepsAny, voxels.areAllRounded() ? jitter : 0.0);
}
