// The isotropic correction in a box: one over the share of a sphere that lies inside (Baddeley and others 1993).
//
// With distances to faces a, b and c in radii, a unit sphere has these areas beyond one face, two and three. The second and
// third follow from the Gauss–Bonnet theorem, with s = √(1 − a² − b²):
//
//   cap(a)          = 2 π (1 − a)
//   lune(a, b)      = 2 (atan(s / a b) − a atan(s / b) − b atan(s / a))
//   corner(a, b, c) = (lune(a, b) + lune(a, c) + lune(b, c) + π (a + b + c − 2)) / 2
//
// The area outside the box is the caps, less the lunes, and the corners again.
import { EdgeWeights, HEAVIEST_WEIGHT } from "../distances/edge-weights";
import { BATCH, PairSearch } from "../distances/pairs";
import { Window } from "../geometry/window";
import { Doubles } from "../memory";
import { add, highs, leastLane, lows, mul, splat, squaredLength, sub } from "../simd";

/** Face 2 k is at the low end of axis k, and face 2 k + 1 at the high end. */
const FACES = 6;
const ROOM = 2 * BATCH;
/** Radii are at least this, and faces twice as far. So a repeated point weighs 1, and no angle is 0 / 0. */
const TINY: f64 = 1e-100;
const TAN_EIGHTH: f64 = 0.41421356237309503;
/** atan(q) / q in powers of q², for |q| up to tan(π / 8). Interpolating at 8 Chebyshev nodes leaves an error below 10⁻¹². */
const ARC_TANGENT = memory.data<f64>([
  0.9999999999992473, -0.3333333327699899, 0.1999999305797452, -0.14285386652807708, 0.11103457928007258,
  -0.08992557555389921, 0.06974203528528826, -0.03765500893787878,
]);

/** atan(rise / run), for a rise of at least 0 and a run above 0. */
function angleOf(rise: v128, run: v128): v128 {
  const c = changetype<Doubles>(ARC_TANGENT);
  const less = f64x2.pmin(rise, run);
  const more = f64x2.pmax(rise, run);
  // A steep angle is measured from the diagonal.
  const isSteep = f64x2.gt(less, mul(more, splat(TAN_EIGHTH)));
  const q = f64x2.div(sub(less, v128.and(more, isSteep)), add(more, v128.and(less, isSteep)));
  const u = mul(q, q);
  const u2 = mul(u, u);
  const lower = add(add(c.twice(0), mul(c.twice(1), u)), mul(u2, add(c.twice(2), mul(c.twice(3), u))));
  const upper = add(add(c.twice(4), mul(c.twice(5), u)), mul(u2, add(c.twice(6), mul(c.twice(7), u))));
  const angle = add(mul(q, add(lower, mul(mul(u2, u2), upper))), v128.and(splat(Math.PI / 4.0), isSteep));
  return f64x2.abs(sub(v128.and(splat(Math.PI / 2.0), f64x2.gt(rise, run)), angle));
}

@final
export class SphereWeights extends EdgeWeights {
  /** The share of each pair's sphere that lies inside, and in the end its weight. */
  private inside: Doubles = Doubles.allocate(ROOM);
  private perRadius: Doubles = Doubles.allocate(ROOM);
  /** From the centre. */
  private toFace: Doubles = Doubles.allocate(FACES);
  /** For each two faces, their lunes as shares of the spheres. */
  private lunes: Doubles = Doubles.allocate(FACES * FACES * ROOM);
  private count: i32 = 0;

  constructor(
    private window: Window,
    private reach: f64,
  ) {
    super();
  }

  of(pairs: PairSearch): Doubles {
    const count = (this.count = pairs.count);
    const inside = this.inside;
    const toFace = this.toFace;
    const reach = this.reach;
    const one = splat(1.0);
    for (let k = 0; k < count; k += 2) inside.setPair(k, one);
    if (this.measureFaces(pairs, pairs.members[0]) >= reach) return inside;
    for (let k = 0; k < count; k += 2)
      this.perRadius.setPair(k, f64x2.div(one, f64x2.pmax(splat(TINY), f64x2.sqrt(pairs.squaredDistances.pair(k)))));
    // From the last face to the first, so that a corner's three lunes are known when it is reached.
    for (let a = FACES - 1; a >= 0; a--) {
      if (toFace[a] >= reach) continue;
      this.takeCap(a);
      for (let b = FACES - 1; b > (a | 1); b--) {
        const toEdge = toFace[a] * toFace[a] + toFace[b] * toFace[b];
        if (toEdge >= reach * reach) continue;
        this.returnLune(a, b);
        for (let c = FACES - 1; c > (b | 1); c--)
          if (toEdge + toFace[c] * toFace[c] < reach * reach) this.takeCorner(a, b, c);
      }
    }
    const least = splat(1.0 / HEAVIEST_WEIGHT);
    for (let k = 0; k < count; k += 2) inside.setPair(k, f64x2.div(one, f64x2.pmax(least, inside.pair(k))));
    return inside;
  }

  /** Returns the distance to the nearest. */
  private measureFaces(pairs: PairSearch, centre: i32): f64 {
    const place = f64x2(pairs.x[centre], pairs.y[centre]);
    const window = this.window;
    const beyond = sub(f64x2(window.width, window.height), place);
    const tiny = splat(2.0 * TINY);
    const alongX = f64x2.pmax(tiny, lows(place, beyond));
    const alongY = f64x2.pmax(tiny, highs(place, beyond));
    const alongZ = f64x2.pmax(tiny, f64x2(pairs.z[centre], window.depth - pairs.z[centre]));
    this.toFace.setPair(0, alongX);
    this.toFace.setPair(2, alongY);
    this.toFace.setPair(4, alongZ);
    return leastLane(f64x2.pmin(alongX, f64x2.pmin(alongY, alongZ)));
  }

  /** The distance to a face in the radii of two pairs, or 1 if that is less. */
  @inline private inRadii(face: i32, k: i32): v128 {
    return f64x2.pmin(splat(1.0), mul(this.toFace.twice(face), this.perRadius.pair(k)));
  }

  @inline private lunesOf(first: i32, second: i32): Doubles {
    return this.lunes.from((first * FACES + second) * ROOM);
  }

  private takeCap(face: i32): void {
    const inside = this.inside;
    for (let k = 0, count = this.count; k < count; k += 2)
      inside.setPair(k, sub(inside.pair(k), mul(splat(0.5), sub(splat(1.0), this.inRadii(face, k)))));
  }

  private returnLune(first: i32, second: i32): void {
    const inside = this.inside;
    const lunes = this.lunesOf(first, second);
    for (let k = 0, count = this.count; k < count; k += 2) {
      const a = this.inRadii(first, k);
      const b = this.inRadii(second, k);
      const s = f64x2.sqrt(f64x2.pmax(splat(0.0), sub(splat(1.0), squaredLength(a, b))));
      const arcs = add(mul(a, inline.always(angleOf(s, b))), mul(b, inline.always(angleOf(s, a))));
      const lune = mul(splat(0.5 / Math.PI), sub(inline.always(angleOf(s, mul(a, b))), arcs));
      lunes.setPair(k, lune);
      inside.setPair(k, add(inside.pair(k), lune));
    }
  }

  private takeCorner(first: i32, second: i32, third: i32): void {
    const inside = this.inside;
    const ab = this.lunesOf(first, second);
    const ac = this.lunesOf(first, third);
    const bc = this.lunesOf(second, third);
    for (let k = 0, count = this.count; k < count; k += 2) {
      const a = this.inRadii(first, k);
      const b = this.inRadii(second, k);
      const c = this.inRadii(third, k);
      const lunes = add(add(ab.pair(k), ac.pair(k)), bc.pair(k));
      const corner = add(mul(splat(0.5), lunes), mul(splat(0.125), sub(add(add(a, b), c), splat(2.0))));
      const isReached = f64x2.lt(add(squaredLength(a, b), mul(c, c)), splat(1.0));
      inside.setPair(k, sub(inside.pair(k), v128.and(corner, isReached)));
    }
  }
}
