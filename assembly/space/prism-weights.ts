// The isotropic correction on a prism. A sphere's area is spread evenly over its heights, so the share of it that lies
// inside is the mean, over the heights within the depth, of the share of each horizontal circle that lies in the base.
// Round each centre, that share is found for a few circles and taken to fall in steps between them.
import { CircleWeights } from "../distances/circle-weights";
import { EdgeWeights, HEAVIEST_WEIGHT } from "../distances/edge-weights";
import { BATCH, PairSearch } from "../distances/pairs";
import { PlaneSearch } from "../distances/plane-search";
import { Boundary } from "../geometry/boundary";
import { Doubles, Ints } from "../memory";
import { add, highs, mul, multiplyAdd, narrowed, splat, sub } from "../simd";
import { Prism } from "./prism";

/** They crowd towards the first one that the outline cuts, where the share falls fastest. */
const CIRCLES = 32;

@final
export class PrismWeights extends EdgeWeights {
  private reach: f64;
  private boundary: Boundary;
  private circleWeights: CircleWeights;
  /** Holds one centre's circles as `circleWeights` takes them. It does no searching. */
  private circles: PlaneSearch = new PlaneSearch();
  /** Two f32 for each step: its squared radius in reaches, and the share of the circle that is lost there. */
  private steps: Ints = Ints.allocate(2 * CIRCLES);
  private weights: Doubles = Doubles.allocate(2 * BATCH);

  constructor(
    private prism: Prism,
    reach: f64,
  ) {
    super();
    // No circle with a point of the base on it is larger.
    this.reach = min(reach, prism.diagonal());
    const boundary = new Boundary(prism.base);
    this.boundary = boundary;
    this.circleWeights = new CircleWeights(boundary, min(reach, prism.diagonal()));
  }

  of(pairs: PairSearch): Doubles {
    const centre = pairs.members[0];
    const isCut = this.findSteps(pairs, centre);
    const below = splat(pairs.z[centre]);
    const above = splat(this.prism.depth - pairs.z[centre]);
    const weights = this.weights;
    const count = pairs.count;
    if (isCut) this.findHeightsLost(pairs, below, above);
    else weights.clear(count + 1);
    for (let k = 0; k < count; k += 2) {
      const radius = f64x2.sqrt(pairs.squaredDistances.pair(k));
      const heights = sub(add(f64x2.pmin(radius, below), f64x2.pmin(radius, above)), weights.pair(k));
      const diameter = add(radius, radius);
      const weight = f64x2.div(diameter, f64x2.pmax(mul(diameter, splat(1.0 / HEAVIEST_WEIGHT)), heights));
      weights.setPair(k, v128.bitselect(splat(1.0), weight, f64x2.eq(radius, splat(0.0))));
    }
    return weights;
  }

  /** Leaves them in `weights`. It takes four spheres at a time in single precision, in units of the reach. */
  private findHeightsLost(pairs: PairSearch, toFloor: v128, toRoof: v128): void {
    const unit = splat(this.reach);
    const perArea = splat(1.0 / (this.reach * this.reach));
    const below = narrowed(f64x2.div(toFloor, unit), f64x2.div(toFloor, unit));
    const above = narrowed(f64x2.div(toRoof, unit), f64x2.div(toRoof, unit));
    const squares = pairs.squaredDistances;
    const steps = changetype<usize>(this.steps);
    const zero = f32x4.splat(0.0);
    for (let k = 0, count = pairs.count; k < count; k += 4) {
      const squared = narrowed(mul(squares.pair(k), perArea), mul(squares.pair(k + 2), perArea));
      let lost = zero;
      for (let step = steps; step < steps + 8 * CIRCLES; step += 8) {
        // Up to this height, the sphere's circles reach beyond the step.
        const wider = f32x4.sqrt(f32x4.pmax(zero, f32x4.sub(squared, v128.load32_splat(step))));
        const heights = f32x4.add(f32x4.pmin(wider, below), f32x4.pmin(wider, above));
        lost = multiplyAdd(v128.load32_splat(step, 4), heights, lost);
      }
      this.weights.setPair(k, mul(unit, f64x2.promote_low_f32x4(lost)));
      this.weights.setPair(k + 2, mul(unit, f64x2.promote_low_f32x4(highs(lost, lost))));
    }
  }

  /** Returns false if the outline is out of reach. */
  private findSteps(pairs: PairSearch, centre: i32): bool {
    const clearance = this.boundary.distanceFrom(pairs.x[centre], pairs.y[centre], this.reach);
    if (clearance >= this.reach) return false;
    const circles = this.circles;
    const scale = (this.reach - clearance) / <f64>(CIRCLES * CIRCLES);
    circles.x = pairs.x;
    circles.y = pairs.y;
    circles.members[0] = centre;
    circles.count = CIRCLES;
    for (let k = 0; k < CIRCLES; k++) {
      const circle = min(this.reach, clearance + scale * <f64>((k + 1) * (k + 1)));
      // Halfway from the circle before.
      const step = (clearance + scale * (<f64>(k * (k + 1)) + 0.5)) / this.reach;
      circles.squaredDistances[k] = circle * circle;
      this.steps[2 * k] = reinterpret<i32>(<f32>(step * step));
    }
    const weights = this.circleWeights.of(circles);
    for (let k = 0, before = 1.0; k < CIRCLES; k++) {
      // A planar weight at its limit hides how little is inside.
      const share = weights[k] < HEAVIEST_WEIGHT ? 1.0 / weights[k] : 0.0;
      this.steps[2 * k + 1] = reinterpret<i32>(<f32>(before - share));
      before = share;
    }
    return true;
  }
}
