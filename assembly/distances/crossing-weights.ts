// Ripley's weights in a window with many edges, from the places at which the circles cross them.
import { Boundary } from "../geometry/boundary";
import { Doubles, Ints } from "../memory";
import { add, appendLanes, mul, splat, sub } from "../simd";
import { CircleOrder, MOST_CIRCLES } from "./circle-order";
import { CircleProducts } from "./circle-products";
import { HEAVIEST_WEIGHT } from "./edge-weights";
import { BATCH, PairSearch } from "./pairs";

/** atan t in turns is t P(t²) / Q(t²), to 4 × 10⁻¹² for |t| ≤ 1. These are P's coefficients, then Q's below its leading 1. */
const ARC_TANGENT = memory.data<f64>([
  63.42534264198695, 85.74751087669259, 30.532592170048996, 2.3843456680869224, 398.5131810340006, 671.605222680437,
  336.0078240402505, 49.592103127278484,
]);
/** An argument this near 0 could be that of a circle all but inside the window, or all but outside. */
const DOUBTFUL_ANGLE: f64 = 1e-4;
const COSINE_OF_ONE: f64 = 0.5403023058681398;
const SINE_OF_ONE: f64 = 0.8414709848078965;
const SMALLEST_PRODUCT: f64 = 1e-280;
const LARGEST_PRODUCT: f64 = 1e280;

@final
export class CrossingWeights {
  private circles: CircleOrder;
  private products: CircleProducts;
  /** In the circles' order. */
  private weights: Doubles = Doubles.allocate(MOST_CIRCLES + 2);
  /** Laid out as the products are: the middle of each one's quadrant in turns, and the tangent of its angle from there. */
  private angles: Doubles = Doubles.allocate(2 * MOST_CIRCLES + 4);
  private doubtful: Ints = Ints.allocate(MOST_CIRCLES + 4);
  private batchWeights: Doubles = Doubles.allocate(2 * BATCH);
  // V8 would build constants afresh in each turn of a loop.
  private half: v128 = splat(0.5);
  private quarter: v128 = splat(0.25);
  private eighth: v128 = splat(0.125);
  private sign: v128 = splat(-0.0);
  private doubtfulAngle: v128 = splat(DOUBTFUL_ANGLE);
  private smallestProduct: v128 = splat(SMALLEST_PRODUCT);
  private largestProduct: v128 = splat(LARGEST_PRODUCT);
  private heaviest: v128 = splat(HEAVIEST_WEIGHT);

  constructor(
    public boundary: Boundary,
    reach: f64,
  ) {
    const window = boundary.window;
    const diagonal = window.diagonal();
    const largest = min(reach, 1.001 * diagonal);
    const circles = new CircleOrder(
      largest * largest,
      (<f64>window.edgeCount * largest) / diagonal,
      diagonal * diagonal,
    );
    this.circles = circles;
    this.products = new CircleProducts(boundary.tree, circles, largest);
  }

  /** For a batch of pairs that share their first point. */
  of(pairs: PairSearch): Doubles {
    const centre = pairs.members[0];
    const batchWeights = this.batchWeights;
    this.weigh(pairs.x[centre], pairs.y[centre], pairs.squaredDistances, pairs.count, 0.0);
    for (let k = 0, count = pairs.count; k < count; k++) batchWeights[k] = this.weights[this.circles.places[k]];
    return batchWeights;
  }

  /** Adds the weights of up to `MOST_CIRCLES` circles round a point to their bins. No squared radius is below `least`. */
  addTo(sums: Doubles, bins: Ints, x: f64, y: f64, squares: Doubles, count: i32, least: f64): void {
    this.weigh(x, y, squares, count, least);
    const weights = this.weights;
    const places = this.circles.places;
    let k = 0;
    for (; k + 3 < count; k += 4) {
      const bin = changetype<usize>(bins.from(k));
      const place = changetype<usize>(places.from(k));
      sums.add(load<i32>(bin), weights[load<i32>(place)]);
      sums.add(load<i32>(bin, 4), weights[load<i32>(place, 4)]);
      sums.add(load<i32>(bin, 8), weights[load<i32>(place, 8)]);
      sums.add(load<i32>(bin, 12), weights[load<i32>(place, 12)]);
    }
    for (; k < count; k++) sums.add(bins[k], weights[places[k]]);
  }

  private weigh(x: f64, y: f64, squares: Doubles, count: i32, least: f64): void {
    this.circles.arrange(squares, count, least);
    this.products.multiply(x, y);
    let doubts = this.findQuadrants();
    if (!this.areInRange(doubts)) {
      this.products.multiplyWithCare();
      doubts = this.findQuadrants();
    }
    this.invertShares();
    for (let k = 0; k < doubts; k++) this.settle(this.doubtful[k], x, y);
  }

  /** Also lists the circles whose products have a doubtful angle or size, and returns their number. */
  private findQuadrants(): i32 {
    const products = this.products.values;
    const angles = this.angles;
    const half = this.half;
    const quarter = this.quarter;
    const eighth = this.eighth;
    const sign = this.sign;
    const doubtfulAngle = this.doubtfulAngle;
    const smallest = this.smallestProduct;
    const largest = this.largestProduct;
    let doubts = 0;
    for (let k = 2 * this.products.first, end = 2 * this.circles.count; k < end; k += 4) {
      const product = changetype<usize>(products.from(k));
      const angle = changetype<usize>(angles.from(k));
      const real = v128.load(product);
      const imaginary = v128.load(product, 16);
      const isLeft = v128.and(real, sign);
      const isBelow = v128.and(imaginary, sign);
      const across = v128.xor(real, isLeft);
      const up = v128.xor(imaginary, isBelow);
      const size = add(up, across);
      v128.store(angle, sub(half, v128.xor(isBelow, add(quarter, v128.xor(isLeft, eighth)))));
      v128.store(angle, v128.xor(f64x2.div(sub(up, across), size), v128.xor(isLeft, isBelow)), 16);
      const sure = i64x2.bitmask(
        v128.and(f64x2.gt(up, add(mul(doubtfulAngle, real), smallest)), f64x2.lt(size, largest)),
      );
      if (sure != 3) doubts = appendLanes(this.doubtful, doubts, k >> 1, sure ^ 3);
    }
    return doubts;
  }

  private areInRange(doubts: i32): bool {
    for (let k = 0; k < doubts; k++) {
      const product = this.productOf(this.doubtful[k]);
      const size = abs(product[0]) + abs(product[2]);
      if (!(size > SMALLEST_PRODUCT / DOUBTFUL_ANGLE && size < LARGEST_PRODUCT)) return false;
    }
    return true;
  }

  private invertShares(): void {
    const c = changetype<Doubles>(ARC_TANGENT);
    const p0 = c.twice(0);
    const p1 = c.twice(1);
    const p2 = c.twice(2);
    const p3 = c.twice(3);
    const q0 = c.twice(4);
    const q1 = c.twice(5);
    const q2 = c.twice(6);
    const q3 = c.twice(7);
    const heaviest = this.heaviest;
    const first = this.products.first;
    for (let k = 0; k < first; k += 2) this.weights.setPair(k, splat(1.0));
    let angle = changetype<usize>(this.angles.from(2 * first));
    const end = changetype<usize>(this.weights.from(this.circles.count));
    for (let weight = changetype<usize>(this.weights.from(first)); weight < end; weight += 16, angle += 32) {
      const t = v128.load(angle, 16);
      const t2 = mul(t, t);
      const t4 = mul(t2, t2);
      const p = add(add(p0, mul(p1, t2)), mul(t4, add(p2, mul(p3, t2))));
      const q = add(add(q0, mul(q1, t2)), mul(t4, add(add(q2, mul(q3, t2)), t4)));
      v128.store(weight, f64x2.pmin(heaviest, f64x2.div(q, add(mul(v128.load(angle), q), mul(t, p)))));
    }
  }

  /** Almost any place on the circle tells whether it is inside. The two tried are in directions that no grid has. */
  private settle(circle: i32, x: f64, y: f64): void {
    const window = this.boundary.window;
    const radius = sqrt(this.circles.squares[circle]);
    const dx = COSINE_OF_ONE * radius;
    const dy = SINE_OF_ONE * radius;
    // A duplicate's circle is a point, which lies in the window.
    const isInside = radius == 0.0 || window.contains(x + dx, y + dy) || window.contains(x - dy, y + dx);
    const product = this.productOf(circle);
    this.weights[circle] = isInside ? 1.0 / (1.0 + product[2] / (2.0 * Math.PI * product[0])) : HEAVIEST_WEIGHT;
  }

  /** Its real part is item 0, and its imaginary part item 2. */
  @inline private productOf(circle: i32): Doubles {
    return this.products.values.from(2 * circle - (circle & 1));
  }
}
