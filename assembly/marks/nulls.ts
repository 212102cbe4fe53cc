// Null patterns that are made from the data's own points and marks.
import { pointCoordinates, Points } from "../geometry/points";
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
  /** Along x, y and z. Rounded points move by whole steps, and so stay on their grid. 0 for exact ones. */
  steps: Doubles = Doubles.allocate(0);
  /** In space, the axis along which nothing moves. */
  heldAxis: i32 = 0;
  rows: Ints = Ints.allocate(0);
  seamX: Seam | null = null;
  seamY: Seam | null = null;
  seamZ: Seam | null = null;
  /** Three values for each type. */
  shifts: Doubles = Doubles.allocate(0);
  private ends: Points = new Points();

  generate(stream: Stream, points: Points): void {
    for (let tries = 0; tries < MOST_TRIES && !this.attempt(stream, points);) tries++;
    points.takeRows(this.data, this.rows);
  }

  private drawShifts(stream: Stream): void {
    for (let type = 0; type < this.moving; type++) {
      // The step between two uniform places is uniform on a rectangle's torus, and keeps a polygon near itself.
      if (type == 0 || !this.areTogether) this.window.scatter(stream, this.ends, 2);
      for (let axis = 0; axis < 2 + i32(this.data.hasZ); axis++) {
        const ends = pointCoordinates(this.ends, axis);
        this.shifts[3 * type + axis] = axis == this.heldAxis ? 0.0 : inSteps(ends[1] - ends[0], this.steps[axis]);
      }
    }
  }

  /** The length at which an axis wraps. */
  private periodAlong(axis: i32): f64 {
    if (axis == this.heldAxis) return f64.MAX_VALUE;
    return max(this.steps[axis], inSteps(this.window.sideAlong(axis), this.steps[axis]));
  }

  private attempt(stream: Stream, points: Points): bool {
    const window = this.window;
    const data = this.data;
    const hasZ = data.hasZ;
    const types = data.column(this.column);
    const width = this.periodAlong(0);
    const height = this.periodAlong(1);
    const depth = this.periodAlong(2);
    this.drawShifts(stream);
    let movers = 0;
    points.resetWithZ(0, hasZ);
    for (let i = 0; i < data.count; i++) {
      let x = data.x[i];
      let y = data.y[i];
      let z = hasZ ? data.z[i] : 0.0;
      if (types[i] < <f64>this.moving) {
        movers++;
        const shift = this.shifts.from(3 * <i32>types[i]);
        x = wrapped(x + shift[0], width, this.seamX, stream);
        y = wrapped(y + shift[1], height, this.seamY, stream);
        if (hasZ) z = wrapped(z + shift[2], depth, this.seamZ, stream);
        if (!(hasZ ? window.covers(x, y) && z <= window.depth : window.contains(x, y))) continue;
      }
      this.rows[points.count] = i;
      points.push(x, y);
      if (hasZ) points.z[points.count - 1] = z;
    }
    return <f64>(movers - data.count + points.count) >= LEAST_KEPT * <f64>movers;
  }
}

function wrapped(place: f64, period: f64, seam: Seam | null, stream: Stream): f64 {
  return seam !== null ? seam.wrap(place, stream) : place - period * floor(place / period);
}

/** The types below `moving` in the column are shifted, each by its own vector or all by one. In the plane `heldAxis` is 2. @host */
export function createShifted(
  window: Window,
  data: Points,
  column: i32,
  moving: i32,
  areTogether: bool,
  steps: Doubles,
  heldAxis: i32,
): Process {
  const process = new Shifted(window);
  process.data = data;
  process.column = column;
  process.moving = moving;
  process.areTogether = areTogether;
  process.steps = steps;
  process.heldAxis = heldAxis;
  process.rows = Ints.allocate(data.count);
  process.shifts = Doubles.allocate(3 * moving);
  if (!data.hasZ) return process;
  if (heldAxis != 0) process.seamX = seamOf(data.x, data.count, window.width, steps[0]);
  if (heldAxis != 1) process.seamY = seamOf(data.y, data.count, window.height, steps[1]);
  if (heldAxis != 2) process.seamZ = seamOf(data.z, data.count, window.depth, steps[2]);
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
