// Ripley's correction: a pair's weight is one over the share of its circle that lies in the window.
import { ARC_COSINE, evaluateArcs } from "../geometry/arcs";
import { Boundary } from "../geometry/boundary";
import { Window } from "../geometry/window";
import { Doubles, Ints, Scratch } from "../memory";
import { add, mul, splat, sub } from "../simd";
import { HEAVIEST_WEIGHT, PairWeights } from "./pair-weights";
import { BATCH, PairSearch } from "./pairs";

const FULL_TURN: f64 = 2.0 * Math.PI;

function weightOf(angleInside: v128): v128 {
  return f64x2.div(splat(FULL_TURN), f64x2.pmax(splat(FULL_TURN / HEAVIEST_WEIGHT), angleInside));
}

/** For any window. Each edge that a circle reaches takes away the arc that lies beyond it. */
@final
export class IsotropicWeights extends PairWeights {
  boundary!: Boundary;
  private centre: i32 = -1;
  private angleAtCentre: f64 = 0.0;
  private inverses: Doubles = Doubles.allocate(2 * BATCH);
  private halfArcs: Doubles = Doubles.allocate(2 * BATCH);
  private inside: Doubles = Doubles.allocate(2 * BATCH);

  begin(pairs: PairSearch): void {
    super.begin(pairs);
    this.centre = -1;
  }

  protected weigh(pairs: PairSearch): void {
    const boundary = this.boundary;
    const count = pairs.count;
    if (pairs.members[0] != this.centre) this.moveTo(pairs, pairs.members[0]);
    const inverses = this.inverses;
    const halfArcs = this.halfArcs;
    const inside = this.inside;
    for (let k = 0; k < count; k += 2) {
      inside.setPair(k, splat(this.angleAtCentre));
      if (boundary.count > 0) inverses.setPair(k, f64x2.div(splat(1.0), f64x2.sqrt(pairs.squaredDistances.pair(k))));
    }
    for (let e = 0; e < boundary.count; e++) {
      evaluateArcs(ARC_COSINE, boundary.edge(e).height, inverses, halfArcs, count);
      const sign = splat(boundary.edge(e).sign);
      const start = boundary.angles.twice(2 * e);
      const end = boundary.angles.twice(2 * e + 1);
      const zero = splat(0.0);
      for (let k = 0; k < count; k += 2) {
        const half = halfArcs.pair(k);
        const beyond = f64x2.pmax(zero, sub(f64x2.pmin(end, half), f64x2.pmax(start, sub(zero, half))));
        inside.setPair(k, sub(inside.pair(k), mul(sign, beyond)));
      }
    }
    for (let k = 0; k < count; k += 2) {
      // A duplicate's circle is a point, which lies in the window.
      const isPoint = f64x2.eq(pairs.squaredDistances.pair(k), splat(0.0));
      inside.setPair(k, v128.bitselect(splat(1.0), weightOf(inside.pair(k)), isPoint));
    }
    for (let k = 0; k < count; k++) this.sums.add(this.bins[k], inside[k]);
  }

  private moveTo(pairs: PairSearch, centre: i32): void {
    this.centre = centre;
    this.angleAtCentre = FULL_TURN;
    if (this.boundary.look(pairs.x[centre], pairs.y[centre], this.radii.reach)) {
      this.boundary.look(pairs.x[centre], pairs.y[centre], Infinity);
      this.angleAtCentre = this.boundary.subtendedAngle();
    }
  }
}

/** For radii up to half a rectangle's shorter side, where a circle meets at most one upright and one level edge. */
@final
export class RectangleIsotropicWeights extends PairWeights {
  window!: Window;
  /** For each point, its squared distances to the nearer and to the farther of those two edges. */
  private clearances: Doubles = Doubles.allocate(0);
  private clearanceStorage: Scratch = new Scratch();
  /** The batch's members whose circles leave the window, and of those the ones that cross both edges. */
  private cut: Ints = Ints.allocate(4 * BATCH);
  private cutTwice: Ints = Ints.allocate(4 * BATCH);
  private nearArcs: Doubles = Doubles.allocate(4 * BATCH);
  private farArcs: Doubles = Doubles.allocate(4 * BATCH);

  begin(pairs: PairSearch): void {
    super.begin(pairs);
    const sides = f64x2(this.window.width, this.window.height);
    this.clearances = this.clearanceStorage.doubles(2 * pairs.pointCount);
    for (let i = 0; i < pairs.pointCount; i++) {
      const point = f64x2(pairs.x[i], pairs.y[i]);
      const gaps = f64x2.pmin(point, sub(sides, point));
      const swapped = v128.shuffle<f64>(gaps, gaps, 1, 0);
      const ordered = v128.shuffle<f64>(f64x2.pmin(gaps, swapped), f64x2.pmax(gaps, swapped), 0, 2);
      this.clearances.setPair(2 * i, mul(ordered, ordered));
    }
  }

  protected weigh(pairs: PairSearch): void {
    const cutCount = this.countAndSelect(pairs);
    const squaredDistances = pairs.squaredDistances;
    const members = pairs.members;
    const clearances = this.clearances;
    const cut = this.cut;
    const cutTwice = this.cutTwice;
    const nearArcs = this.nearArcs;
    const farArcs = this.farArcs;
    let twiceCount = 0;
    for (let k = 0; k < cutCount; k++) {
      const ratios = f64x2.div(clearances.pair(2 * members[cut[k]]), squaredDistances.twice(cut[k] >> 1));
      nearArcs[k] = f64x2.extract_lane(ratios, 0);
      farArcs[twiceCount] = f64x2.extract_lane(ratios, 1);
      cutTwice[twiceCount] = k;
      twiceCount += i32(f64x2.extract_lane(ratios, 1) < 1.0);
    }
    arcsFromSquares(nearArcs, cutCount);
    arcsFromSquares(farArcs, twiceCount);
    // Two arcs overlap once the circle holds the corner, which is when they add up to over a quarter turn.
    for (let k = 0; k < twiceCount; k++) {
      const both = nearArcs[cutTwice[k]] + farArcs[k];
      nearArcs[cutTwice[k]] = 0.5 * (both + f64x2.extract_lane(f64x2.pmin(splat(both), splat(0.5 * Math.PI)), 0));
    }
    for (let k = 0; k < cutCount; k += 2) {
      const outside = add(nearArcs.pair(k), nearArcs.pair(k));
      nearArcs.setPair(k, f64x2.div(outside, sub(splat(FULL_TURN), outside)));
    }
    const sums = this.sums;
    const bins = this.bins;
    for (let k = 0; k < cutCount; k++) sums.add(bins[cut[k] >> 1], nearArcs[k]);
  }

  /** Gives every pair weight 1 both ways, and lists those that need more. */
  private countAndSelect(pairs: PairSearch): i32 {
    const squaredDistances = pairs.squaredDistances;
    const members = pairs.members;
    const clearances = this.clearances;
    const cut = this.cut;
    const sums = this.sums;
    const bins = this.bins;
    let count = 0;
    for (let k = 0, end = pairs.count; k < end; k++) {
      sums.add(bins[k], 2.0);
      const squared = squaredDistances[k];
      cut[count] = 2 * k;
      count += i32(squared > clearances[2 * members[2 * k]]);
      cut[count] = 2 * k + 1;
      count += i32(squared > clearances[2 * members[2 * k + 1]]);
    }
    return count;
  }
}

function arcsFromSquares(values: Doubles, count: i32): void {
  values[count] = 1.0;
  for (let k = 0; k < count; k += 2) values.setPair(k, f64x2.sqrt(values.pair(k)));
  evaluateArcs(ARC_COSINE, 1.0, values, values, count);
}
