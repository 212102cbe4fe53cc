// Null patterns that are made from the data's own points and marks.
import { Points } from "../geometry/points";
import { Window } from "../geometry/window";
import { Doubles, Ints } from "../memory";
import { Process } from "../processes/process";
import { fillPermutation, shuffleInto } from "../random/shuffle";
import { Stream } from "../random/stream";
import { Statistic } from "../simulation";
import { Seam, seamOf } from "../space/seam";

/** The locations are written once, so that statistics keep what they have found out about them. */
@final
class Relabelled extends Process {
  data!: Points;
  rows: Ints = Ints.allocate(0);
  private version: i64 = -1;

  generate(stream: Stream, points: Points): void {
    const data = this.data;
    if (points.version != this.version) points.copyLocations(data);
    this.version = points.version;
    if (data.columnCount == 1) {
      points.resetColumns(1, data.legend);
      return shuffleInto(stream, points.column(0), data.column(0), data.count);
    }
    fillPermutation(stream, this.rows, data.count);
    points.takeRows(data, this.rows);
  }
}

/** @host */
export function createRelabelled(window: Window, data: Points): Process {
  const process = new Relabelled(window);
  process.data = data;
  process.rows = Ints.allocate(data.count);
  return process;
}

/** Deals the one column's values among the points of each compartment. */
@final
class RelabelledWithin extends Process {
  data!: Points;
  /** The points in order of their compartments, and where each compartment ends among them. */
  members: Ints = Ints.allocate(0);
  ends: Ints = Ints.allocate(0);
  private version: i64 = -1;

  generate(stream: Stream, points: Points): void {
    const data = this.data;
    if (points.version != this.version) points.copyLocations(data);
    this.version = points.version;
    points.resetColumns(1, data.legend);
    const members = this.members;
    const source = data.column(0);
    const target = points.column(0);
    for (let compartment = 0, at = 0; at < data.count; compartment++) {
      for (let start = at, end = this.ends[compartment]; at < end; at++) {
        const other = members[start + stream.below(at - start + 1)];
        target[members[at]] = target[other];
        target[other] = source[members[at]];
      }
    }
  }
}

/** `compartments` gives each point a number below `count`. @host */
export function createRelabelledWithin(window: Window, data: Points, compartments: Ints, count: i32): Process {
  const process = new RelabelledWithin(window);
  process.data = data;
  process.members = Ints.allocate(data.count);
  // Each compartment's start moves on as it is filled, and so becomes its end.
  const ends = (process.ends = Ints.allocate(count).clear(count));
  for (let i = 0; i < data.count; i++) ends.increment(compartments[i]);
  ends.countsToStarts(count);
  for (let i = 0; i < data.count; i++) process.members[ends.increment(compartments[i])] = i;
  return process;
}

/** A shift that keeps less than this share of the moving points says too little, and is drawn again. */
const LEAST_KEPT: f64 = 0.25;
const MOST_TRIES = 100;

function inSteps(length: f64, step: f64): f64 {
  return step > 0.0 ? step * nearest(length / step) : length;
}

/** Moves types as wholes, wrapped round the bounding box. On a polygon, the points that land outside are lost. */
@final
class Shifted extends Process {
  data!: Points;
  column: i32 = 0;
  moving: i32 = 0;
  areTogether: bool = false;
  /** Rounded points move by whole steps, and so stay on their grid. 0 for exact ones, and below 0 along an axis that is held. */
  stepX: f64 = 0.0;
  stepY: f64 = 0.0;
  seamX: Seam | null = null;
  seamY: Seam | null = null;
  rows: Ints = Ints.allocate(0);
  shifts: Doubles = Doubles.allocate(0);
  private ends: Points = new Points();

  generate(stream: Stream, points: Points): void {
    for (let tries = 0; tries < MOST_TRIES && !this.attempt(stream, points);) tries++;
    points.takeRows(this.data, this.rows);
  }

  private drawShifts(stream: Stream): void {
    for (let type = 0; type < this.moving; type++) {
      if (type > 0 && this.areTogether) {
        this.shifts.setPair(2 * type, this.shifts.pair(0));
        continue;
      }
      // The step between two uniform places is uniform on a rectangle's torus, and keeps a polygon near itself.
      this.window.scatter(stream, this.ends, 2);
      this.shifts[2 * type] = this.shiftAlong(this.ends.x, this.stepX, this.seamX, stream);
      this.shifts[2 * type + 1] = this.shiftAlong(this.ends.y, this.stepY, this.seamY, stream);
    }
  }

  private shiftAlong(ends: Doubles, step: f64, seam: Seam | null, stream: Stream): f64 {
    if (seam !== null && this.window.isRectangle) return seam.drawShift(stream);
    return step < 0.0 ? 0.0 : inSteps(ends[1] - ends[0], step);
  }

  private attempt(stream: Stream, points: Points): bool {
    const window = this.window;
    const data = this.data;
    const hasZ = data.hasZ;
    const types = data.column(this.column);
    const width = periodOf(window.width, this.stepX);
    const height = periodOf(window.height, this.stepY);
    this.drawShifts(stream);
    let movers = 0;
    points.resetWithZ(0, hasZ);
    for (let i = 0; i < data.count; i++) {
      let x = data.x[i];
      let y = data.y[i];
      if (types[i] < <f64>this.moving) {
        movers++;
        const shift = this.shifts.from(2 * <i32>types[i]);
        x = wrapped(x + shift[0], width, this.seamX, stream);
        y = wrapped(y + shift[1], height, this.seamY, stream);
        if (!(hasZ ? window.covers(x, y) : window.contains(x, y))) continue;
      }
      this.rows[points.count] = i;
      points.push(x, y);
      if (hasZ) points.z[points.count - 1] = data.z[i];
    }
    return <f64>(movers - data.count + points.count) >= LEAST_KEPT * <f64>movers;
  }
}

/** The length at which an axis wraps. */
function periodOf(side: f64, step: f64): f64 {
  return step < 0.0 ? f64.MAX_VALUE : max(step, inSteps(side, step));
}

function wrapped(place: f64, period: f64, seam: Seam | null, stream: Stream): f64 {
  return seam !== null ? seam.wrap(place, stream) : place - period * floor(place / period);
}

/** The types below `moving` in the column are shifted along x and y, each by its own vector or all by one. @host */
export function createShifted(
  window: Window,
  data: Points,
  column: i32,
  moving: i32,
  areTogether: bool,
  stepX: f64,
  stepY: f64,
): Process {
  const process = new Shifted(window);
  process.data = data;
  process.column = column;
  process.moving = moving;
  process.areTogether = areTogether;
  process.stepX = stepX;
  process.stepY = stepY;
  process.rows = Ints.allocate(data.count);
  process.shifts = Doubles.allocate(2 * moving);
  if (data.hasZ) {
    process.seamX = seamOf(data.x, data.count, window.width, stepX);
    process.seamY = seamOf(data.y, data.count, window.height, stepY);
  }
  return process;
}

@final
class PointCount extends Statistic {
  measure(points: Points, values: Doubles): void {
    values[0] = <f64>points.count;
  }
}

/** @host */
export function createPointCount(): Statistic {
  return new PointCount(1);
}
