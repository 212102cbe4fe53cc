// Checks of users' coordinates.
import { JITTER_STREAM } from "../random/reserved";
import { Doubles, Ints } from "../memory";
import { scramble, Stream } from "../random/stream";
import { Points } from "./points";
import { Window } from "./window";

/** The index of the first value that is NaN or outside [least, most], or −1. @host */
export function firstOutOfRange(values: Doubles, count: i32, least: f64, most: f64): i32 {
  for (let i = 0; i < count; i++) if (!(values[i] >= least && values[i] <= most)) return i;
  return -1;
}

/** The least and the greatest value. @host */
export function valueRange(values: Doubles, count: i32): Doubles {
  const range = Doubles.allocate(2);
  range.setPair(0, f64x2(Infinity, -Infinity));
  for (let i = 0; i < count; i++) {
    if (values[i] < range[0]) range[0] = values[i];
    if (values[i] > range[1]) range[1] = values[i];
  }
  return range;
}

/** Lists the points outside the window, and returns how many there are. @host */
export function findOutside(points: Points, window: Window, indices: Ints): i32 {
  let found = 0;
  for (let i = 0; i < points.count; i++) {
    const isBeyondDepth = points.hasZ && !window.inDepth(points.z[i], window.resolution);
    if (isBeyondDepth || !window.covers(points.x[i], points.y[i])) indices[found++] = i;
  }
  return found;
}

/** Adding zero turns −0 into 0, so that equal points hash alike. */
function hashOf(x: f64, y: f64): u64 {
  return scramble(scramble(reinterpret<u64>(x + 0.0)) ^ reinterpret<u64>(y + 0.0));
}

/** A number below `count` that depends on the location alone, and is unrelated to that of any other. @host */
export function lotAt(x: f64, y: f64, count: i32): i32 {
  return <i32>(((hashOf(x, y) >> 32) * <u64>count) >> 32);
}

function coincide(points: Points, i: i32, j: i32): bool {
  return points.x[i] == points.x[j] && points.y[i] == points.y[j] && (!points.hasZ || points.z[i] == points.z[j]);
}

/** For each point, the first one at its location. @host */
export function firstAtEachPlace(points: Points): Ints {
  const firsts = Ints.allocate(points.count);
  const slots = 1 << (32 - clz(points.count + (points.count >> 1)));
  const table = Ints.allocate(slots).clear(slots);
  for (let i = 0; i < points.count; i++) {
    let hash = hashOf(points.x[i], points.y[i]);
    if (points.hasZ) hash = scramble(hash ^ reinterpret<u64>(points.z[i] + 0.0));
    let slot = (<i32>hash) & (slots - 1);
    while (table[slot] != 0 && !coincide(points, table[slot] - 1, i)) slot = (slot + 1) & (slots - 1);
    if (table[slot] == 0) table[slot] = i + 1;
    firsts[i] = table[slot] - 1;
  }
  return firsts;
}

/** Lists the points that repeat an earlier one, and returns how many there are. @host */
export function findDuplicates(points: Points, indices: Ints): i32 {
  const firsts = firstAtEachPlace(points);
  let found = 0;
  for (let i = 0; i < points.count; i++) if (firsts[i] != i) indices[found++] = i;
  return found;
}

/** Moves points that rounding left just outside the box onto it. Returns the first one further out, or −1. @host */
export function clampToBox(points: Points, window: Window): i32 {
  for (let i = 0; i < points.count; i++) {
    const x = points.x[i];
    const y = points.y[i];
    if (window.inBox(x, y, 0.0)) continue;
    if (!window.inBox(x, y, window.resolution)) return i;
    points.put(i, max(0.0, min(window.width, x)), max(0.0, min(window.height, y)));
    points.noteMoved();
  }
  for (let i = 0; points.hasZ && i < points.count; i++) {
    if (window.inDepth(points.z[i], 0.0)) continue;
    if (!window.inDepth(points.z[i], window.resolution)) return i;
    points.z[i] = max(0.0, min(window.depth, points.z[i]));
    points.noteMoved();
  }
  return -1;
}

const JITTER_TRIES = 1000;

/** Moves a point to a uniform place in the window within `radius`, at its own z. One with no such place stays. */
export function jitterPoint(stream: Stream, points: Points, index: i32, window: Window, radius: f64): void {
  for (let tries = 0; tries < JITTER_TRIES; tries++) {
    const dx = 2.0 * stream.uniform() - 1.0;
    const dy = 2.0 * stream.uniform() - 1.0;
    const x = points.x[index] + radius * dx;
    const y = points.y[index] + radius * dy;
    if (dx * dx + dy * dy <= 1.0 && window.contains(x, y)) return points.put(index, x, y);
  }
}

/** @host */
export function jitterPoints(points: Points, window: Window, indices: Ints, count: i32, radius: f64, seed: f64): void {
  const stream = new Stream();
  stream.restart(seed, 0, 0.0, JITTER_STREAM);
  for (let k = 0; k < count; k++) jitterPoint(stream, points, indices[k], window, radius);
  points.noteMoved();
}
