import { Doubles, Ints } from "../memory";
import { add, laneSum, mul, splat, sub } from "../simd";
import { Kernel } from "./kernel";
import { Totals } from "./totals";

/** Points to a tile: eight vectors, whose running products all stay in registers. */
const TILE = 16;

// Each kernel is evaluated in the cheapest form that fits it, from two prepared numbers (a, b) a coordinate.
/** min(a, a′), or min(b, b′) left of the centre: star and centred. */
const MINIMUM = 0;
/** (|a − a′| − ½)² + b: wraparound. */
const PERIODIC = 1;
/** b + b′ + slope a a′ − |a − a′|: any other. */
const GENERAL = 2;

function cheapestForm(kernel: Kernel): i32 {
  if (kernel.square == 0.0 && kernel.product == 0.0 && abs(kernel.linear) + kernel.folded == kernel.distance) {
    return MINIMUM;
  }
  const isEven = kernel.linear == 0.0 && kernel.folded == 0.0;
  return isEven && kernel.square == 1.0 && kernel.product == -2.0 && kernel.distance == 1.0 ? PERIODIC : GENERAL;
}

/** Sums the product kernel over all pairs, one tile against every earlier point, so that the tile stays in cache. */
@final
class DoubleSum {
  private form: i32;
  private slope: f64;
  /** For each coordinate of each point, the two numbers that it brings to a tile. */
  private own: Doubles;
  /** For each axis, the a and then the b of a tile's points. */
  private tile: Doubles;
  /** 1 for a point of the tile, 0 for padding. */
  private present: Doubles = Doubles.allocate(TILE);

  constructor(
    private rows: Doubles,
    private count: i32,
    private dimensions: i32,
    private kernel: Kernel,
  ) {
    this.form = cheapestForm(kernel);
    this.slope = kernel.product / (kernel.distance * kernel.distance);
    this.own = Doubles.allocate(2 * count * dimensions);
    this.tile = Doubles.zeros(2 * TILE * dimensions);
  }

  total(): f64 {
    const totals = Totals.allocate(1);
    for (let start = 0; start < this.count; start += TILE) {
      const end = min(this.count, start + TILE);
      this.loadTile(start, end);
      totals.add(0, this.tileAgainst(start, end));
      for (let from = 0; from < start; from += 4 * TILE) {
        totals.add(0, mul(splat(2.0), this.tileAgainst(from, min(start, from + 4 * TILE))));
      }
    }
    return laneSum(totals.get(0));
  }

  private loadTile(start: i32, end: i32): void {
    const kernel = this.kernel;
    for (let k = 0; k < TILE; k++) this.present[k] = start + k < end ? 1.0 : 0.0;
    for (let i = start; i < end; i++) {
      for (let axis = 0; axis < this.dimensions; axis++) {
        const u = this.rows[i * this.dimensions + axis] - 0.5;
        const own = this.own.from(2 * (i * this.dimensions + axis));
        const column = this.tile.from(2 * TILE * axis + i - start);
        if (this.form == MINIMUM) {
          const sloped = kernel.constant + 2.0 * kernel.linear * u;
          column[0] = sloped + 2.0 * kernel.folded * max(u, 0.0);
          column[TILE] = sloped + 2.0 * kernel.folded * max(-u, 0.0);
          const side = u < 0.0 ? TILE : 0;
          own[0] = column[side];
          changetype<Ints>(own)[2] = side;
        } else {
          own[0] = column[0] = kernel.distance * u;
          own[1] = column[TILE] = this.form == PERIODIC ? kernel.constant - 0.25 : kernel.oneSided(u);
        }
      }
    }
  }

  private tileAgainst(from: i32, to: i32): v128 {
    if (this.form == MINIMUM) return this.tileAgainstAs(MINIMUM, from, to);
    if (this.form == PERIODIC) return this.tileAgainstAs(PERIODIC, from, to);
    return this.tileAgainstAs(GENERAL, from, to);
  }

  @inline private tileAgainstAs(form: i32, from: i32, to: i32): v128 {
    const present = this.present;
    const tile = this.tile;
    const tileEnd = changetype<usize>(tile.from(2 * TILE * this.dimensions));
    const slope = splat(this.slope);
    let own = this.own.from(2 * from * this.dimensions);
    let sum = splat(0.0);
    for (let i = from; i < to; i++) {
      let p0 = present.pair(0);
      let p1 = present.pair(2);
      let p2 = present.pair(4);
      let p3 = present.pair(6);
      let p4 = present.pair(8);
      let p5 = present.pair(10);
      let p6 = present.pair(12);
      let p7 = present.pair(14);
      let axis = tile;
      do {
        const a = own.twice(0);
        const b = own.twice(1);
        const c = form == PERIODIC ? splat(0.5) : mul(slope, a);
        const column = form == MINIMUM ? axis.from(changetype<Ints>(own)[2]) : axis;
        p0 = mul(p0, DoubleSum.factor(form, a, b, c, column, 0));
        p1 = mul(p1, DoubleSum.factor(form, a, b, c, column, 2));
        p2 = mul(p2, DoubleSum.factor(form, a, b, c, column, 4));
        p3 = mul(p3, DoubleSum.factor(form, a, b, c, column, 6));
        p4 = mul(p4, DoubleSum.factor(form, a, b, c, column, 8));
        p5 = mul(p5, DoubleSum.factor(form, a, b, c, column, 10));
        p6 = mul(p6, DoubleSum.factor(form, a, b, c, column, 12));
        p7 = mul(p7, DoubleSum.factor(form, a, b, c, column, 14));
        own = own.from(2);
        axis = axis.from(2 * TILE);
      } while (changetype<usize>(axis) < tileEnd);
      sum = add(sum, add(add(add(p0, p1), add(p2, p3)), add(add(p4, p5), add(p6, p7))));
    }
    return sum;
  }

  @inline private static factor(form: i32, a: v128, b: v128, c: v128, column: Doubles, lane: i32): v128 {
    const other = column.pair(lane);
    if (form == MINIMUM) return f64x2.pmin(other, a);
    const gap = f64x2.abs(sub(a, other));
    if (form == GENERAL) return sub(add(add(b, column.pair(TILE + lane)), mul(c, other)), gap);
    const fromHalf = sub(gap, c);
    return add(mul(fromHalf, fromHalf), b);
  }
}

/** The squared discrepancy of points in [0, 1]ᵈ, given row by row, in O(n² d). */
export function summedDiscrepancy(rows: Doubles, count: i32, dimensions: i32, plain: Kernel, axisWeight: f64): f64 {
  // Expanding the product of (weight + k) gives one term for each projection.
  const constant = plain.constant + axisWeight;
  const kernel = new Kernel(constant, plain.linear, plain.folded, plain.square, plain.product, plain.distance);
  const withUniform = Totals.allocate(1);
  for (let i = 0; i < count; i++) {
    let product = 1.0;
    for (let axis = 0; axis < dimensions; axis++) product *= kernel.meanAt(rows[i * dimensions + axis] - 0.5);
    withUniform.add(0, splat(product));
  }
  let uniform = 1.0;
  for (let axis = 0; axis < dimensions; axis++) uniform *= kernel.mean();
  const pairs = new DoubleSum(rows, count, dimensions, kernel).total();
  return (pairs / <f64>count - laneSum(withUniform.get(0))) / <f64>count + uniform;
}
