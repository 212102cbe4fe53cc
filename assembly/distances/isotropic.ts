// Ripley's correction: a pair's weight is one over the share of its circle that lies in the window.
import { arcCosines } from "../geometry/arcs";
import { Boundary } from "../geometry/boundary";
import { Doubles } from "../memory";
import { mul, splat, sub } from "../simd";
import { HEAVIEST_WEIGHT, PairWeights } from "./pair-weights";
import { BATCH, PairSearch } from "./pairs";

const FULL_TURN: f64 = 2.0 * Math.PI;

function weightOf(angleInside: v128): v128 {
  return f64x2.div(splat(FULL_TURN), f64x2.pmax(splat(FULL_TURN / HEAVIEST_WEIGHT), angleInside));
}

/** For any window. Each edge that a circle reaches takes away the arc that lies beyond it. */
@final
export class CircleWeights {
  private centre: i32 = -1;
  private angleAtCentre: f64 = 0.0;
  private inverses: Doubles = Doubles.allocate(2 * BATCH);
  private halfArcs: Doubles = Doubles.allocate(2 * BATCH);
  private inside: Doubles = Doubles.allocate(2 * BATCH);

  constructor(
    private boundary: Boundary,
    private reach: f64,
  ) {}

  begin(): void {
    this.centre = -1;
  }

  /** For a batch of pairs that share their first point. */
  of(pairs: PairSearch): Doubles {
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
      arcCosines(boundary.edge(e).height, inverses, halfArcs, count);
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
    return inside;
  }

  private moveTo(pairs: PairSearch, centre: i32): void {
    this.centre = centre;
    this.angleAtCentre = FULL_TURN;
    if (this.boundary.look(pairs.x[centre], pairs.y[centre], this.reach)) {
      this.boundary.look(pairs.x[centre], pairs.y[centre], Infinity);
      this.angleAtCentre = this.boundary.subtendedAngle();
    }
  }
}

@final
export class IsotropicWeights extends PairWeights {
  circles!: CircleWeights;

  begin(_pairs: PairSearch): void {
    this.circles.begin();
  }

  protected weigh(pairs: PairSearch): void {
    const weights = this.circles.of(pairs);
    for (let k = 0, count = pairs.count; k < count; k++) this.sums.add(this.bins[k], weights[k]);
  }
}
