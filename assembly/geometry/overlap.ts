// The set covariance: the area that a window shares with its own shift.
import { Doubles } from "../memory";
import { Sorter } from "../sorting";
import { Window } from "./window";

/**
 * The exact overlap at evenly spaced shifts in one direction. On a line that the boundary crosses at positions p with
 * signs s, the overlap at shift t is  length − t × crossings / 2 − Σ s s′ (t − |p − p′|)₊  over pairs of crossings.
 * Integrated across lines, each pair of edges adds a piecewise quadratic in t.
 */
@final
class OverlapProfile {
  private sorter: Sorter = new Sorter();
  /** For each edge: where it starts and ends across the direction, its position along it at the start, and slope. */
  private spans: Doubles;
  private unsorted: Doubles;
  private sorted: Doubles;
  /** Changes in the three coefficients at each node. */
  private changes: Doubles;

  constructor(
    private window: Window,
    private nodes: i32,
  ) {
    this.spans = Doubles.allocate(5 * window.edgeCount);
    this.unsorted = Doubles.allocate(2 * window.edgeCount);
    this.sorted = Doubles.allocate(2 * window.edgeCount);
    this.changes = Doubles.allocate(3 * nodes);
  }

  /** Adds `weight` times the overlap at shifts of 0, 1, 2, … times (stepX, stepY). */
  addTo(target: Doubles, weight: f64, stepX: f64, stepY: f64): void {
    const changes = this.changes.clear(3 * this.nodes);
    changes[0] = this.window.area;
    const count = this.project(stepX, stepY);
    for (let i = 0; i < count; i++) {
      const a = this.spans.from(5 * <i32>this.sorted[2 * i + 1]);
      for (let j = i + 1; j < count && this.sorted[2 * j] < a[1]; j++) {
        const b = this.spans.from(5 * <i32>this.sorted[2 * j + 1]);
        const across = min(a[1], b[1]) - b[0];
        const gap = a[2] + (b[0] - a[0]) * a[3] - b[2];
        const farGap = abs(gap + across * (a[3] - b[3]));
        this.addRamp(-a[4] * b[4] * across, min(abs(gap), farGap), max(abs(gap), farGap));
      }
    }
    for (let node = 0; node < this.nodes; node++) {
      const at = changes.from(3 * node);
      if (node > 0) for (let power = 0; power < 3; power++) at.add(power, changes[3 * node - 3 + power]);
      target.add(node, weight * (at[0] + <f64>node * (at[1] + <f64>node * at[2])));
    }
  }

  /** Sorts the edges across the direction, in coordinates where a step has length 1 and areas are kept. */
  private project(stepX: f64, stepY: f64): i32 {
    const window = this.window;
    const squaredStep = stepX * stepX + stepY * stepY;
    let count = 0;
    for (let e = 0; e < window.edgeCount; e++) {
      const edge = window.edges.from(4 * e);
      const from = stepX * edge[1] - stepY * edge[0];
      const to = stepX * edge[3] - stepY * edge[2];
      if (from == to) continue;
      const alongFrom = (stepX * edge[0] + stepY * edge[1]) / squaredStep;
      const alongTo = (stepX * edge[2] + stepY * edge[3]) / squaredStep;
      const span = this.spans.from(5 * count);
      span[0] = min(from, to);
      span[1] = max(from, to);
      span[2] = from < to ? alongFrom : alongTo;
      span[3] = (alongTo - alongFrom) / (to - from);
      span[4] = copysign(1.0, to - from);
      this.unsorted.setPair(2 * count, f64x2(span[0], <f64>count));
      this.changes.add(1, -0.5 * abs(to - from));
      count++;
    }
    const bound = 2.0 * (abs(stepX) * window.height + abs(stepY) * window.width);
    this.sorter.sort(this.unsorted, this.sorted, count, -bound, bound);
    return count;
  }

  /** Adds `mass` times the mean of (t − gap)₊ for a gap uniform between `near` and `far`. */
  private addRamp(mass: f64, near: f64, far: f64): void {
    if (far - near > 1e-4 && ceil(near) < ceil(far)) {
      const curvature = (0.5 * mass) / (far - near);
      this.change(near, curvature * near * near, -2.0 * curvature * near, curvature);
      this.change(far, -curvature * far * far, 2.0 * curvature * far, -curvature);
    } else {
      this.change(0.5 * (near + far), -0.5 * mass * (near + far), mass, 0.0);
    }
  }

  private change(position: f64, constant: f64, linear: f64, square: f64): void {
    if (position > <f64>(this.nodes - 1)) return;
    const at = this.changes.from(3 * <i32>ceil(position));
    at.add(0, constant);
    at.add(1, linear);
    at.add(2, square);
  }
}

// A polygon's table runs over |dx| + |dy| and dx's share of it. The overlap is a cone near the origin, with ridges
// along the edges' directions, and in these coordinates the cone is linear and upright ridges fall on nodes.
const DIRECTIONS = 256;
const STEPS = 128;
const ROW = STEPS + 2;
/** @host */
export const OVERLAP_TABLE_SIZE = (DIRECTIONS + 2) * ROW;

/** @host */
export function tabulateOverlap(window: Window, reach: f64): Doubles {
  const table = Doubles.zeros(OVERLAP_TABLE_SIZE);
  const profile = new OverlapProfile(window, ROW);
  const step = (Math.SQRT2 * reach) / <f64>STEPS;
  for (let direction = 0; direction <= DIRECTIONS; direction++) {
    const share = (2.0 * <f64>direction) / <f64>DIRECTIONS - 1.0;
    profile.addTo(table.from(direction * ROW), 1.0, step * share, step * (1.0 - abs(share)));
  }
  return table;
}

@final
export class Overlap {
  private stepsPerUnit: f64;

  /** A rectangle needs no table. */
  constructor(
    public window: Window,
    private table: Doubles,
    reach: f64,
  ) {
    this.stepsPerUnit = <f64>STEPS / (Math.SQRT2 * reach);
  }

  @inline at(dx: f64, dy: f64): f64 {
    const window = this.window;
    return window.isRectangle ? (window.width - abs(dx)) * (window.height - abs(dy)) : this.interpolate(dx, dy);
  }

  private interpolate(dx: f64, dy: f64): f64 {
    const length = abs(dx) + abs(dy);
    if (length == 0.0) return this.window.area;
    const direction = 0.5 * <f64>DIRECTIONS * (1.0 + (dx * copysign(1.0, dy)) / length);
    const step = min(length * this.stepsPerUnit, <f64>STEPS);
    const corner = this.table.from(<i32>direction * ROW + <i32>step);
    const turn = f64x2.splat(direction - floor(direction));
    const ends = f64x2.add(corner.pair(0), f64x2.mul(turn, f64x2.sub(corner.pair(ROW), corner.pair(0))));
    const inner = f64x2.extract_lane(ends, 0);
    return inner + (step - floor(step)) * (f64x2.extract_lane(ends, 1) - inner);
  }
}

/** @host */
export function createOverlap(window: Window, table: Doubles | null, reach: f64): Overlap {
  return new Overlap(window, changetype<Doubles>(table), reach);
}

const ANGLES = 720;
/** @host */
export const MEAN_OVERLAP_STEPS = 4096;

/** The overlap averaged over directions, at even steps out to the bounding box's diagonal. @host */
export function tabulateMeanOverlap(window: Window): Doubles {
  const table = Doubles.zeros(MEAN_OVERLAP_STEPS + 1);
  const profile = new OverlapProfile(window, MEAN_OVERLAP_STEPS + 1);
  const step = window.diagonal() / <f64>MEAN_OVERLAP_STEPS;
  for (let k = 0; k < ANGLES; k++) {
    const angle = (Math.PI * (<f64>k + 0.5)) / <f64>ANGLES;
    profile.addTo(table, 1.0 / <f64>ANGLES, step * Math.cos(angle), step * Math.sin(angle));
  }
  return table;
}
