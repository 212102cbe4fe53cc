import { Doubles, Ints } from "../memory";
import { add, mul, ROUNDING_SHIFT, splat } from "../simd";

/** In the order of CORRECTIONS in src/methods/summary/statistics.ts. */
export enum Correction {
  Isotropic,
  Translation,
  Periodic,
  Border,
  None,
}

/** The ascending distances at which a function is estimated. */
@final
export class Radii {
  /** The largest, with the tolerance for ties. */
  reach: f64;

  /** `step` is 0 unless the values are step, 2 step, … */
  constructor(
    public values: Doubles,
    public count: i32,
    private step: f64,
    private resolution: f64,
  ) {
    this.reach = values[count - 1] + resolution;
  }

  /** For each squared distance, the first radius that holds it, or `count`. It may write one bin too many. */
  locate(squaredDistances: Doubles, count: i32, bins: Ints): void {
    if (this.step == 0.0) {
      for (let k = 0; k < count; k++) bins[k] = this.countBelow(sqrt(squaredDistances[k]) - this.resolution);
      return;
    }
    const perUnit = splat(1.0 / this.step);
    const offset = splat(-0.5 - this.resolution / this.step);
    const last = splat(<f64>this.count);
    const shift = splat(ROUNDING_SHIFT);
    for (let k = 0; k < count; k += 2) {
      const position = add(mul(f64x2.sqrt(squaredDistances.pair(k)), perUnit), offset);
      const rounded = add(f64x2.pmin(last, f64x2.pmax(splat(0.0), position)), shift);
      v128.store64_lane(changetype<usize>(bins.from(k)), v128.shuffle<i32>(rounded, rounded, 0, 2, 0, 2), 0);
    }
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

export function createRadii(values: Doubles, count: i32, step: f64, resolution: f64): Radii {
  return new Radii(values, count, step, resolution);
}
