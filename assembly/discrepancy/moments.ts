// Every scheme's squared discrepancy follows from the same few means, so one sweep serves them all.
//
// On an axis the kernel is h(u) + h(u′) + product u u′ − distance |u − u′|, where h is a sum of 1, u, |u| and u². Multiply
// that for x by that for y, and average over all pairs. A term with no gap |Δ| falls apart into two means over single
// points, each of a feature of x times a feature of y. A term with one gap and one h needs each point's mean gap to the
// others, its "spread", as a fifth feature. Three terms remain that need the pairs themselves: the fields named Gaps.
import { Doubles } from "../memory";
import { Kernel } from "./kernel";

// The five features of a coordinate u. SPREAD is its mean distance to all the points' coordinates.
export const ONE = 0;
export const LINEAR = 1;
export const FOLDED = 2;
export const SQUARE = 3;
export const SPREAD = 4;

/** All that any scheme needs to know about a planar pattern. */
@final
export class Moments {
  /** Means of feature f of x times feature g of y, at 6 f + g. A row has six places so that it fills three vectors. */
  table: Doubles = Doubles.zeros(30);
  /** Means over pairs of |Δx| |Δy|, of |Δx| y y′ and of |Δy| x x′. */
  bothGaps: f64 = 0.0;
  xGaps: f64 = 0.0;
  yGaps: f64 = 0.0;

  @inline private at(f: i32, g: i32): f64 {
    return this.table[6 * f + g];
  }

  /** The mean over pairs of kx · ky. */
  pairMean(kx: Kernel, ky: Kernel): f64 {
    // These are the means of hx, of hx times the y coordinate v, and of hx hy.
    const hx1 = this.oneSidedMean(kx, ONE, 6);
    const hxv = this.oneSidedMean(kx, LINEAR, 6);
    const hxhy =
      0.5 * ky.constant * hx1 +
      ky.linear * hxv +
      ky.folded * this.oneSidedMean(kx, FOLDED, 6) +
      ky.square * this.oneSidedMean(kx, SQUARE, 6);
    const uv = this.at(LINEAR, LINEAR);
    const smooth =
      2.0 * (hxhy + hx1 * this.oneSidedMean(ky, 6 * ONE, 1)) +
      2.0 * ky.product * hxv * this.at(ONE, LINEAR) +
      2.0 * kx.product * this.oneSidedMean(ky, 6 * LINEAR, 1) * this.at(LINEAR, ONE) +
      kx.product * ky.product * uv * uv;
    const xGapTerms = 2.0 * this.oneSidedMean(ky, 6 * SPREAD, 1) + ky.product * this.xGaps;
    const yGapTerms = 2.0 * this.oneSidedMean(kx, SPREAD, 6) + kx.product * this.yGaps;
    return smooth - kx.distance * xGapTerms - ky.distance * yGapTerms + kx.distance * ky.distance * this.bothGaps;
  }

  /** The mean over pairs of k along one axis. */
  axisPairMean(k: Kernel, axis: i32): f64 {
    const stride = axis == 0 ? 6 : 1;
    const centre = this.table[LINEAR * stride];
    const spread = this.table[SPREAD * stride];
    return 2.0 * this.oneSidedMean(k, 0, stride) + k.product * centre * centre - k.distance * spread;
  }

  /** The squared discrepancy from the uniform distribution on the unit square. */
  planeDiscrepancy(kx: Kernel, ky: Kernel): f64 {
    const withUniform =
      ky.meanAtCentre() * this.uniformMean(kx, ONE, 6) +
      ky.linear * this.uniformMean(kx, LINEAR, 6) +
      ky.folded * this.uniformMean(kx, FOLDED, 6) +
      (ky.square - ky.distance) * this.uniformMean(kx, SQUARE, 6);
    return this.pairMean(kx, ky) - 2.0 * withUniform + kx.mean() * ky.mean();
  }

  axisDiscrepancy(k: Kernel, axis: i32): f64 {
    return this.axisPairMean(k, axis) - 2.0 * this.uniformMean(k, 0, axis == 0 ? 6 : 1) + k.mean();
  }

  /** Kernel.oneSided, applied to a row or a column of the table. */
  private oneSidedMean(k: Kernel, start: i32, stride: i32): f64 {
    return this.combine(k, start, stride, 0.5 * k.constant, k.square);
  }

  /** Kernel.meanAt, applied likewise. */
  private uniformMean(k: Kernel, start: i32, stride: i32): f64 {
    return this.combine(k, start, stride, k.meanAtCentre(), k.square - k.distance);
  }

  @inline private combine(k: Kernel, start: i32, stride: i32, constant: f64, square: f64): f64 {
    const line = this.table.from(start);
    return (
      constant * line[0] +
      k.linear * line[LINEAR * stride] +
      k.folded * line[FOLDED * stride] +
      square * line[SQUARE * stride]
    );
  }
}
