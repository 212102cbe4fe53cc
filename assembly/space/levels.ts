// The values that one coordinate can take: the data's own, and those of their lattice that no point has.
import { Axis, MOST_BLUR } from "../geometry/steps";
import { Doubles, Ints } from "../memory";

/** The step of slices that have none. */
export const UNEVEN: f64 = -1.0;
/** A level this near a face, in steps, is on it. */
export const ON_FACE: f64 = 0.05;
/** Three axes of so many levels can be numbered in 63 bits. */
export const MOST_LEVELS: f64 = 2e6;

/** More than this many empty slices in a row are no accident of recording, if so many others hold points. */
const MOST_LOST = 2;
const MANY_HELD = 10;
/** Random values leave under a tenth of their span in gaps that are this many times the mean. */
const LONG_GAP: f64 = 4.0;

/** Continuous values never tie, so many ties show slices where too few values would show a step. */
export function areTied(axis: Axis, locations: i32): bool {
  const ties = locations - axis.count - 1;
  return 10 * (ties - 1) >= locations || (ties > 0 && 2 * ties >= locations);
}

/** The share of the values' span that lies in long gaps. Ties count as one value, so a lattice has none. */
export function shareInGaps(axis: Axis, points: i32): f64 {
  let empty = 0.0;
  for (let i = 1; i < points; i++) {
    const gap = axis.sorted[2 * i] - axis.sorted[2 * i - 2];
    if (gap * <f64>axis.count > LONG_GAP * axis.span) empty += gap;
  }
  return empty > 0.0 ? empty / axis.span : 0.0;
}

/** The step of one axis of so many distinct locations: UNEVEN, or 0 if it is exact or finer than `finest`. */
export function stepOfSlices(axis: Axis, locations: i32, finest: f64): f64 {
  const hasTies = areTied(axis, locations);
  if (hasTies && axis.count > 0 && axis.smallestGap() >= finest) {
    const step = axis.refined(axis.smallestGap());
    if (axis.blur(step) <= MOST_BLUR) return step;
  }
  const step = axis.longestStep(finest);
  return step == 0.0 && hasTies ? UNEVEN : step;
}

/** The last of `count` ascending values that is at most `value`, or the first. */
export function lastAtMost(values: Doubles, count: i32, value: f64): i32 {
  let found = 0;
  for (let left = count; left > 1; left -= left >> 1) {
    if (values[found + (left >> 1)] <= value) found += left >> 1;
  }
  return found;
}

/** That random points all miss a share of the axis. Math.pow would add 2 KB of tables to every planar bundle. */
function chanceOfMissing(share: f64, points: i32): f64 {
  return points == 0 ? 1.0 : Math.exp(<f64>points * Math.log1p(-share));
}

@final
export class Levels {
  count: i32 = 0;
  /** Ascending. One that holds points is where they are, which printing may have moved off the lattice. */
  places: Doubles = Doubles.allocate(0);
  /** The number of points at each. */
  tallies: Ints = Ints.allocate(0);
  /** The number of levels that hold points, and the first and last of them. */
  held: i32 = 0;
  first: i32 = 0;
  last: i32 = 0;

  constructor(
    axis: Axis,
    public points: i32,
    /** Of the window along this axis. */
    public length: f64,
    /** Above 0, or UNEVEN. */
    public step: f64,
  ) {
    const least = axis.sorted[0];
    const isEven = step > 0.0;
    const first = isEven ? <i32>(least / step + ON_FACE) : 0;
    const last = isEven ? first + <i32>nearest(axis.span / step) : axis.count;
    const count = last + 1 + (isEven ? <i32>((length - least - axis.span) / step + ON_FACE) : 0);
    const places = Doubles.allocate(count);
    const tallies = Ints.allocate(count).clear(count);
    for (let k = 0; k < count; k++) places[k] = max(0.0, min(length, least + <f64>(k - first) * step));
    let held = 0;
    for (let i = 0, level = first, previous = least; i < points; i++) {
      const value = axis.sorted[2 * i];
      if (value - previous > axis.noise) {
        level = isEven ? min(last, first + <i32>nearest((value - least) / step)) : level + 1;
        previous = value;
      }
      if (tallies.increment(level) > 0) continue;
      places[level] = max(0.0, min(length, value));
      held++;
    }
    this.count = count;
    this.places = places;
    this.tallies = tallies;
    this.held = held;
    this.first = first;
    this.last = last;
  }

  nearestTo(value: f64): i32 {
    const below = lastAtMost(this.places, this.count, value);
    return below + i32(below + 1 < this.count && this.places[below + 1] - value < value - this.places[below]);
  }

  isOnFace(level: i32): bool {
    return min(this.places[level], this.length - this.places[level]) <= ON_FACE * this.step;
  }

  /** How many levels so many random points would leave empty. */
  expectedEmpty(points: i32): f64 {
    return <f64>this.count * chanceOfMissing(1.0 / <f64>this.count, points);
  }

  /** The number of runs of empty levels between those that hold points. */
  gapCount(): i32 {
    let gaps = 0;
    for (let k = this.first; k < this.last; k++) gaps += i32(this.tallies[k] > 0 && this.tallies[k + 1] == 0);
    return gaps;
  }

  /** Whether the points show a lattice by filling one level after another. */
  areInRuns(): bool {
    return this.held >= 3 && 4 * this.gapCount() < this.held;
  }

  /**
   * Whether the points keep to fewer levels than chance allows, and their neighbours are passed over. Any smooth
   * intensity gives twice as many pairs on adjacent levels as on one.
   */
  areSkipped(locations: i32): bool {
    const empty = this.expectedEmpty(locations);
    const deviation = sqrt(min(empty, <f64>(locations - this.count) + empty));
    if (this.areInRuns() || <f64>(this.count - this.held) <= empty + 2.5 * deviation) return false;
    let together = 0.0;
    let adjacent = 0.0;
    for (let k = 0; k < this.count; k++) {
      const tally = <f64>this.tallies[k];
      together += 0.5 * tally * (tally - 1.0);
      if (k > 0) adjacent += tally * <f64>this.tallies[k - 1];
    }
    return adjacent < 1.6 * together;
  }

  /** Whether a run of slices stops short of the faces by more than one missing slice, or chance, explains. */
  stopShort(): bool {
    let empty = 0;
    for (let k = 0; k < this.count; k++) empty += i32((k < this.first || k > this.last) && !this.isOnFace(k));
    const chance = <f64>(empty + 1) * chanceOfMissing(<f64>empty / <f64>this.count, this.points);
    return empty > 1 && chance < 1e-3 && this.areInRuns();
  }

  /** Whether a stack of slices has a layer with no points, as a lumen gives. */
  haveEmptyLayer(): bool {
    if (this.step < 0.0 || this.held < MANY_HELD || !this.areInRuns()) return false;
    for (let k = this.first, run = 0; k <= this.last; k++) {
      run = this.tallies[k] > 0 ? 0 : run + 1;
      const chance = <f64>this.count * chanceOfMissing(<f64>run / <f64>this.count, this.points);
      if (run > MOST_LOST && chance < 1e-3) return true;
    }
    return false;
  }

  /** For uneven levels: the mean length of the gap in which a random place lies, which strays and wobbles hardly change. */
  typicalGap(): f64 {
    let squares = 0.0;
    for (let k = 1; k < this.count; k++)
      squares += (this.places[k] - this.places[k - 1]) * (this.places[k] - this.places[k - 1]);
    return squares > 0.0 ? squares / (this.places[this.count - 1] - this.places[0]) : this.length;
  }

  /** Whether the empty levels lie beside full ones, as lost slices do. Those between clusters lie beside sparse ones. */
  haveSharpGaps(): bool {
    let beside = 0.0;
    let empty = 0.0;
    for (let k = 0; k < this.count; k++) {
      if (this.tallies[k] > 0 || this.isOnFace(k)) continue;
      const before = k > 0 ? this.tallies[k - 1] : 0;
      const after = k + 1 < this.count ? this.tallies[k + 1] : 0;
      beside += <f64>(before > 0 && after > 0 ? min(before, after) : before + after);
      empty += 1.0;
    }
    return empty > 0.0 && beside * <f64>this.held >= 0.6 * empty * <f64>this.points;
  }
}
