import { Doubles, Ints } from "../memory";
import { low, mul, narrowed, splat } from "../simd";
import { RadiusTable } from "./radius-table";

export enum Correction {
  Isotropic,
  Translation,
  Periodic,
  Border,
  None,
}

/** What lies beyond the last radius is spread over this many bins, so that adding to them does not queue up. */
export const SPARE_BINS = 4;

/** The first place from `from` on whose bin is negative, or else one at or beyond `count`. */
export function nextUndecided(bins: Ints, from: i32, count: i32): i32 {
  for (; from < count; from += 4) {
    const signs = i32x4.bitmask(v128.load(changetype<usize>(bins.from(from))));
    if (signs != 0) return from + ctz(signs);
  }
  return count;
}

/** The ascending distances at which a function is estimated. */
@final
export class Radii {
  /** The largest, with the tolerance for ties. */
  reach: f64;
  /** Turns a squared distance into a squared share of the reach. */
  scale: v128;
  // V8 recomputes invariant expressions inside a loop, but keeps fields that were loaded before it.
  private stepsPerReach: v128;
  private perSquaredStep: v128;
  private furthest: v128;
  private safe: v128;
  private half: v128 = f32x4.splat(0.5);
  /** Adding this rounds to an integer, and leaves it in the low bits. */
  private shift: v128 = f32x4.splat(12582912.0);
  /** For uneven radii. Each is made when it is first needed. */
  private bySquare: RadiusTable | null = null;
  private byShare: RadiusTable | null = null;

  /** `step` is 0 unless the values are step, 2 step, … */
  constructor(
    public values: Doubles,
    public count: i32,
    public step: f64,
    private resolution: f64,
  ) {
    const reach = (this.reach = values[count - 1] + resolution);
    this.scale = splat(1.0 / (reach * reach));
    this.stepsPerReach = f32x4.splat(<f32>(reach / step));
    this.perSquaredStep = splat(1.0 / (step * step));
    this.furthest = f32x4.add(f32x4.splat(<f32>count), f32x4(0.5, 1.5, 2.5, 3.5));
    this.safe = f32x4.splat(<f32>(0.5 - 3e-7 * <f64>(count + SPARE_BINS) - resolution / step));
  }

  /** For each squared distance, the first radius that holds it, or a spare bin. It may write three bins too many. */
  locate(squaredDistances: Doubles, count: i32, bins: Ints): void {
    if (!this.guess<f64>(changetype<usize>(squaredDistances), count, bins)) return;
    for (let k = 0; (k = nextUndecided(bins, k, count)) < count; k++)
      bins[k] = this.binOf(squaredDistances[k], bins[k]);
  }

  /**
   * The same in single precision, from squared distances as f64 or shares of the reach as f32. A distance too near a
   * radius for that gets a negative bin, and the result says whether any may have.
   */
  guess<Float>(values: usize, count: i32, bins: Ints): bool {
    if (this.step == 0.0) return this.table<Float>().locate<Float>(values, count, bins);
    const scale = this.perSquaredStep;
    const stepsPerReach = this.stepsPerReach;
    const furthest = this.furthest;
    const safe = this.safe;
    const half = this.half;
    const shift = this.shift;
    let doubts = i32x4.splat(0);
    let slot = changetype<usize>(bins);
    for (const end = slot + 4 * <usize>count; slot < end; slot += 16, values += 4 * sizeof<Float>()) {
      const steps =
        sizeof<Float>() == 4
          ? f32x4.mul(v128.load(values), stepsPerReach)
          : f32x4.sqrt(narrowed(mul(v128.load(values), scale), mul(v128.load(values, 16), scale)));
      // Without the lower limit, every pair of repeated points would be in doubt.
      const position = f32x4.sub(f32x4.pmax(f32x4.pmin(furthest, steps), half), half);
      const rounded = f32x4.add(position, shift);
      const isNear = f32x4.gt(f32x4.abs(f32x4.sub(position, f32x4.sub(rounded, shift))), safe);
      v128.store(slot, v128.or(i32x4.sub(rounded, shift), isNear));
      doubts = v128.or(doubts, isNear);
    }
    return v128.any_true(doubts);
  }

  /** The low bits of an undecided bin may say where to start looking. */
  binOf(squaredDistance: f64, undecided: i32): i32 {
    const distance = sqrt(squaredDistance) - this.resolution;
    const values = this.values;
    const start = undecided & (-1 >>> clz(this.count + SPARE_BINS));
    const isNear = start > 0 && start + 3 < this.count && values[start - 1] < distance && values[start + 3] >= distance;
    if (!isNear) return this.countBelow(distance);
    return (
      start + i32(values[start] < distance) + i32(values[start + 1] < distance) + i32(values[start + 2] < distance)
    );
  }

  private table<Float>(): RadiusTable {
    const isOfShares = sizeof<Float>() == 4;
    const known = isOfShares ? this.byShare : this.bySquare;
    if (known !== null) return known;
    const keys = Ints.allocate(this.count);
    for (let k = 0; k < this.count; k++) {
      const radius = this.values[k];
      let bits = reinterpret<i64>((radius + this.resolution) * (radius + this.resolution)) + 16;
      while (bits > 0 && sqrt(reinterpret<f64>(bits)) - this.resolution > radius) bits--;
      const share = sqrt(<f32>(reinterpret<f64>(bits) * low(this.scale)));
      keys[k] = isOfShares ? reinterpret<i32>(share) : <i32>(bits >> 32);
    }
    const table = new RadiusTable(keys, this.values, this.count, isOfShares ? 22 : 20);
    return isOfShares ? (this.byShare = table) : (this.bySquare = table);
  }

  /** How many radii fit between a place and the boundary. */
  countWithin(clearance: f64): i32 {
    return this.countBelow(clearance + this.resolution);
  }

  private countBelow(distance: f64): i32 {
    let first = 0;
    for (let size = this.count; size > 1; size -= size >> 1) {
      first += select(size >> 1, 0, this.values[first + (size >> 1) - 1] < distance);
    }
    return first + i32(this.values[first] < distance);
  }
}

/** @host */
export function createRadii(values: Doubles, count: i32, step: f64, resolution: f64): Radii {
  return new Radii(values, count, step, resolution);
}
