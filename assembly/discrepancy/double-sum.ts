import { Doubles, Ints, tableSize } from "../memory";
import { add, laneSum, mul, splat, sub } from "../simd";
import { Kernel } from "./kernel";
import { Totals } from "./totals";

/** Points to a tile: six vectors, which with their running products just fit the registers. */
const TILE = 12;

// Each kernel is evaluated in the cheapest form that fits it, from two prepared numbers (a, b) a coordinate.
// The forms are types, so that each gets its own compiled copy of the inner loop.
/** min(a, a′), or min(b, b′) left of the centre: star and centred. */
class Minimum {}
/** (|a − a′| − ½)² + a constant: wraparound. */
class Periodic {}
/** b + b′ + slope a a′ + min(a, a′): any other. */
class General {}

const MINIMUM = idof<Minimum>();
const PERIODIC = idof<Periodic>();
const GENERAL = idof<General>();

function cheapestForm(kernel: Kernel): u32 {
  if (kernel.square == 0.0 && kernel.product == 0.0 && abs(kernel.linear) + kernel.folded == kernel.distance) {
    return MINIMUM;
  }
  const isEven = kernel.linear == 0.0 && kernel.folded == 0.0;
  return isEven && kernel.square == 1.0 && kernel.product == -2.0 && kernel.distance == 1.0 ? PERIODIC : GENERAL;
}

/** Sums the product kernel over all pairs, one tile against every earlier point, so that the tile stays in cache. */
@final
export class DoubleSum {
  private form: u32;
  private slope: f64;
  private loaded: i32 = 0;
  /** Masks off the sign. As a field it stays in a register, where `abs` would reload it for every use. */
  private magnitude: v128 = i64x2.splat(i64.MAX_VALUE);
  /** For each coordinate of each point, the two numbers that it brings to a tile. */
  private own: Doubles;
  /** For each axis, the a and then the b of a tile's points. */
  private tile: Doubles;
  /** 1 for a point of the tile, 0 for padding. */
  private present: Doubles = Doubles.allocate(TILE);

  constructor(
    private rows: Doubles,
    public count: i32,
    private dimensions: i32,
    private kernel: Kernel,
  ) {
    this.form = cheapestForm(kernel);
    this.slope = kernel.product / (4.0 * kernel.distance * kernel.distance);
    this.own = Doubles.allocate(tableSize(2 * count, dimensions));
    this.tile = Doubles.zeros(tableSize(2 * TILE, dimensions));
  }

  /** The pairs of the tiles that start from `first` up to `last`. Calls must go through the points in ascending order. */
  between(first: f64, last: f64): f64 {
    const totals = Totals.allocate(1);
    for (; <f64>this.loaded < last; this.loaded += TILE) {
      const start = this.loaded;
      const end = min(this.count, start + TILE);
      this.loadTile(start, end);
      if (<f64>start < first) continue;
      totals.add(0, this.tileAgainst(start, end));
      for (let from = 0; from < start; from += 16 * TILE) {
        totals.add(0, mul(splat(2.0), this.tileAgainst(from, min(start, from + 16 * TILE))));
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
        } else if (this.form == PERIODIC) {
          own[0] = column[0] = u;
        } else {
          own[0] = column[0] = 2.0 * kernel.distance * u;
          own[1] = column[TILE] = kernel.oneSided(u) - kernel.distance * u;
        }
      }
    }
  }

  private tileAgainst(from: i32, to: i32): v128 {
    if (this.form == MINIMUM) return this.lanesAgainst<Minimum>(0, from, to);
    if (this.form == PERIODIC) return this.lanesAgainst<Periodic>(0, from, to);
    // This form loads twice as much, so only half a tile fits the registers.
    let sum = splat(0.0);
    for (let lane = 0; lane < TILE; lane += TILE / 2) sum = add(sum, this.lanesAgainst<General>(lane, from, to));
    return sum;
  }

  private lanesAgainst<Form>(firstLane: i32, from: i32, to: i32): v128 {
    const form = idof<Form>();
    const present = this.present.from(firstLane);
    const tile = this.tile.from(firstLane);
    const tileEnd = changetype<usize>(tile.from(2 * TILE * this.dimensions));
    const shared = splat(form == PERIODIC ? this.kernel.constant - 0.25 : this.slope);
    const half = splat(0.5 * this.kernel.distance);
    const mask = this.magnitude;
    let own = this.own.from(2 * from * this.dimensions);
    let sum = splat(0.0);
    for (let i = from; i < to; i++) {
      let p0 = present.pair(0);
      let p1 = present.pair(2);
      let p2 = present.pair(4);
      let p3 = form == GENERAL ? p0 : present.pair(6);
      let p4 = form == GENERAL ? p0 : present.pair(8);
      let p5 = form == GENERAL ? p0 : present.pair(10);
      let axis = tile;
      do {
        const a = own.twice(0);
        const b = form == GENERAL ? own.twice(1) : shared;
        const c = form == GENERAL ? mul(shared, a) : half;
        const column = form == MINIMUM ? axis.from(changetype<Ints>(own)[2]) : axis;
        p0 = mul(p0, DoubleSum.factor(form, a, b, c, mask, column, 0));
        p1 = mul(p1, DoubleSum.factor(form, a, b, c, mask, column, 2));
        p2 = mul(p2, DoubleSum.factor(form, a, b, c, mask, column, 4));
        if (form != GENERAL) {
          p3 = mul(p3, DoubleSum.factor(form, a, b, c, mask, column, 6));
          p4 = mul(p4, DoubleSum.factor(form, a, b, c, mask, column, 8));
          p5 = mul(p5, DoubleSum.factor(form, a, b, c, mask, column, 10));
        }
        own = own.from(2);
        axis = axis.from(2 * TILE);
      } while (changetype<usize>(axis) < tileEnd);
      const firstHalf = add(add(p0, p1), p2);
      sum = add(sum, form == GENERAL ? firstHalf : add(firstHalf, add(add(p3, p4), p5)));
    }
    return sum;
  }

  @inline private static factor(form: u32, a: v128, b: v128, c: v128, mask: v128, column: Doubles, lane: i32): v128 {
    const other = column.pair(lane);
    if (form == MINIMUM) return f64x2.pmin(other, a);
    if (form == GENERAL) return add(add(add(b, column.pair(TILE + lane)), mul(c, other)), f64x2.pmin(a, other));
    const fromHalf = sub(v128.and(sub(a, other), mask), c);
    return add(mul(fromHalf, fromHalf), b);
  }
}

/** For points in [0, 1]ᵈ, given row by row. It takes O(n² d). @host */
export function createDoubleSum(rows: Doubles, count: i32, dimensions: i32, kernel: Kernel): DoubleSum {
  return new DoubleSum(rows, count, dimensions, kernel);
}

/** The kernel's sum over one of `parts` equal shares of the pairs. Parts must be asked for in ascending order. @host */
export function summedPairs(sum: DoubleSum, part: i32, parts: i32): f64 {
  const count = <f64>sum.count;
  return sum.between(count * sqrt(<f64>part / <f64>parts), count * sqrt(<f64>(part + 1) / <f64>parts));
}

/** The squared discrepancy, from the parts of the kernel's sum over all pairs. @host */
export function discrepancyOfPairs(
  rows: Doubles,
  count: i32,
  dimensions: i32,
  kernel: Kernel,
  parts: Doubles,
  partCount: i32,
): f64 {
  const allPairs = Totals.allocate(1);
  for (let part = 0; part < partCount; part++) allPairs.add(0, f64x2(parts[part], 0.0));
  const withUniform = Totals.allocate(1);
  for (let i = 0; i < count; i++) {
    let product = 1.0;
    for (let axis = 0; axis < dimensions; axis++) product *= kernel.meanAt(rows[i * dimensions + axis] - 0.5);
    withUniform.add(0, splat(product));
  }
  let uniform = 1.0;
  for (let axis = 0; axis < dimensions; axis++) uniform *= kernel.mean();
  const pairs = laneSum(allPairs.get(0));
  return (pairs / <f64>count - laneSum(withUniform.get(0))) / <f64>count + uniform;
}
