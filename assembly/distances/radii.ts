import { Doubles, Ints } from "../memory";
import { lows, mul, splat } from "../simd";

export enum Correction {
  Isotropic,
  Translation,
  Periodic,
  Border,
  None,
}

/** What lies beyond the last radius is spread over this many bins, so that adding to them does not queue up. */
export const SPARE_BINS = 4;

/** The ascending distances at which a function is estimated. */
@final
export class Radii {
  /** The largest, with the tolerance for ties. */
  reach: f64;
  // V8 recomputes invariant expressions inside a loop, but keeps fields that were loaded before it.
  private scale: v128;
  private furthest: v128;
  private safe: v128;
  private half: v128 = f32x4.splat(0.5);
  /** Adding this rounds to an integer, and leaves it in the low bits. */
  private shift: v128 = f32x4.splat(12582912.0);

  /** `step` is 0 unless the values are step, 2 step, … */
  constructor(
    public values: Doubles,
    public count: i32,
    private step: f64,
    private resolution: f64,
  ) {
    this.reach = values[count - 1] + resolution;
    this.scale = splat(1.0 / (step * step));
    const beyond = f32x4.add(f32x4.splat(<f32>count), f32x4(0.5, 1.5, 2.5, 3.5));
    this.furthest = f32x4.mul(beyond, beyond);
    this.safe = f32x4.splat(<f32>(0.5 - 3e-7 * <f64>(count + SPARE_BINS) - resolution / step));
  }

  /** For each squared distance, the first radius that holds it, or a spare bin. It may write three bins too many. */
  locate(squaredDistances: Doubles, count: i32, bins: Ints): void {
    if (this.step == 0.0) return this.search(squaredDistances, count, bins);
    // Single precision takes roots four times as fast. The few distances too near a radius for it are searched for.
    const scale = this.scale;
    const furthest = this.furthest;
    const safe = this.safe;
    const half = this.half;
    const shift = this.shift;
    for (let k = 0; k < count; k += 4) {
      const first = f32x4.demote_f64x2_zero(mul(squaredDistances.pair(k), scale));
      const second = f32x4.demote_f64x2_zero(mul(squaredDistances.pair(k + 2), scale));
      const position = f32x4.sub(f32x4.sqrt(f32x4.pmin(furthest, lows(first, second))), half);
      const rounded = f32x4.add(position, shift);
      v128.store(changetype<usize>(bins.from(k)), i32x4.sub(rounded, shift));
      if (v128.any_true(f32x4.gt(f32x4.abs(f32x4.sub(position, f32x4.sub(rounded, shift))), safe))) {
        this.search(squaredDistances.from(k), 4, bins.from(k));
      }
    }
  }

  private search(squaredDistances: Doubles, count: i32, bins: Ints): void {
    for (let k = 0; k < count; k++) bins[k] = this.countBelow(sqrt(squaredDistances[k]) - this.resolution);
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
