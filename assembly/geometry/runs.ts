// An outline is searched in runs of consecutive edges, each of which lies within one ring.
import { Doubles, Ints } from "../memory";
import { nearestInt } from "../simd";
import { Sorter } from "../sorting";
import { Window } from "./window";

/** The vertices in a run. A ring's last run is filled up with copies of its last vertex. */
export const RUN = 8;
/** Rings are placed on a grid with 2 to this power cells to a diagonal. */
const GRID_BITS = 10;

/** The edge after the last of the run that starts with `first`. */
export function endOfRun(window: Window, first: i32): i32 {
  let end = first + 1;
  while (end < first + RUN - 1 && end < window.edgeCount && !startsRing(window, end)) end++;
  return end;
}

/** Writes each run's first edge, and returns their number. */
export function listRuns(window: Window, starts: Ints): i32 {
  let count = 0;
  for (let first = 0; first < window.edgeCount; first = endOfRun(window, first)) starts[count++] = first;
  return count;
}

/** In Morton's order of the rings' first vertices. A ring's own runs stay in order. */
export function sortRunsByRing(window: Window, starts: Ints, count: i32): void {
  const records = Doubles.allocate(2 * count);
  const sorted = Doubles.allocate(2 * count);
  for (let run = 0, cell = 0; run < count; run++) {
    const first = starts[run];
    if (startsRing(window, first)) cell = cellOf(window, window.edges[4 * first], window.edges[4 * first + 1]);
    records.setPair(2 * run, f64x2(<f64>cell + <f64>run / <f64>count, <f64>first));
  }
  new Sorter().sort(records, sorted, count, 0.0, <f64>(1 << (2 * GRID_BITS)));
  for (let run = 0; run < count; run++) starts[run] = nearestInt(sorted[2 * run + 1]);
}

function startsRing(window: Window, edge: i32): bool {
  return edge == 0 || !i64x2.all_true(f64x2.eq(window.edges.pair(4 * edge), window.edges.pair(4 * edge - 2)));
}

function cellOf(window: Window, x: f64, y: f64): i32 {
  const scale = <f64>((1 << GRID_BITS) - 1) / window.diagonal();
  const column = nearestInt(x * scale);
  const row = nearestInt(y * scale);
  let cell = 0;
  for (let bit = 0; bit < GRID_BITS; bit++) cell |= ((column & (1 << bit)) << bit) | ((row & (1 << bit)) << (bit + 1));
  return cell;
}
