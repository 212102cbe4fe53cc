// The discrepancy in a prism. Its uniform measure is its base's times an interval's, so the kernel's means are products.
import { createDoubleSum, summedPairs } from "../discrepancy/double-sum";
import { Kernel, withProjections } from "../discrepancy/kernel";
import { pairsInSpace } from "../discrepancy/space";
import { Totals } from "../discrepancy/totals";
import { addWindowMeans } from "../discrepancy/window-means";
import { Points } from "../geometry/points";
import { Window } from "../geometry/window";
import { Doubles, markHeap, releaseHeap, tableSize } from "../memory";
import { low, splat } from "../simd";
import { Statistic } from "../simulation";

/** The squared discrepancy on the bounding box as a unit cube, with any projections. */
@final
class PrismDiscrepancy extends Statistic {
  window!: Window;
  /** The plain kernels of x and y, which may be mirrored. */
  kx!: Kernel;
  ky!: Kernel;
  /** That of z, with the weight of the projections added. */
  kz!: Kernel;
  axisWeight: f64 = 0.0;
  scale: f64 = 1.0;
  halves: bool = false;
  /** For a base that is a polygon. */
  baseMeans: Doubles | null = null;
  private means: Doubles = Doubles.allocate(3);

  measure(points: Points, values: Doubles): void {
    const window = this.window;
    const kz = this.kz;
    const count = points.count;
    // The sums take their working space anew for each pattern.
    const mark = markHeap();
    const rows = Doubles.allocate(tableSize(3, count));
    const withUniform = Totals.allocate(1);
    for (let i = 0; i < count; i++) {
      const u = shareOf(points.x[i], window.width);
      const v = shareOf(points.y[i], window.height);
      const w = shareOf(points.z[i], window.depth);
      withUniform.add(0, splat(this.baseMeanAt(u, v) * kz.meanAt(w - 0.5)));
      // The sums have one kernel for all axes, so the points are mirrored in its place.
      rows[3 * i] = this.kx.linear == kz.linear ? u : 1.0 - u;
      rows[3 * i + 1] = this.ky.linear == kz.linear ? v : 1.0 - v;
      rows[3 * i + 2] = w;
    }
    const pairs = this.halves ? pairsInSpace(rows, count, kz) : summedPairs(createDoubleSum(rows, count, 3, kz), 0, 1);
    const value = (pairs / <f64>count - 2.0 * low(withUniform.get(0))) / <f64>count + this.baseMean() * kz.mean();
    releaseHeap(mark);
    values[0] = count > 0 ? this.scale * max(0.0, value) : 0.0;
  }

  /** The mean of (weight + kx)(weight + ky) between a place and the base. */
  private baseMeanAt(u: f64, v: f64): f64 {
    const table = this.baseMeans;
    if (table === null)
      return (this.axisWeight + this.kx.meanAt(u - 0.5)) * (this.axisWeight + this.ky.meanAt(v - 0.5));
    const means = this.means;
    means[0] = means[1] = means[2] = 0.0;
    addWindowMeans(table, this.kx, this.ky, u, v, 1.0, means);
    return this.withAxes(means);
  }

  /** The same between the base and itself. */
  private baseMean(): f64 {
    const table = this.baseMeans;
    if (table !== null) return this.withAxes(table);
    return (this.axisWeight + this.kx.mean()) * (this.axisWeight + this.ky.mean());
  }

  /** From the means in the plane, along x and along y. */
  private withAxes(means: Doubles): f64 {
    return means[0] + this.axisWeight * (means[1] + means[2] + this.axisWeight);
  }
}

function shareOf(place: f64, side: f64): f64 {
  return max(0.0, min(1.0, place / side));
}

/** With `halves` it takes O(n log² n), and else O(n²). @host */
export function createPrismDiscrepancy(
  window: Window,
  kx: Kernel,
  ky: Kernel,
  kz: Kernel,
  axisWeight: f64,
  scale: f64,
  halves: bool,
  baseMeans: Doubles | null,
): Statistic {
  const statistic = new PrismDiscrepancy(1);
  statistic.window = window;
  statistic.kx = kx;
  statistic.ky = ky;
  statistic.kz = withProjections(kz, axisWeight);
  statistic.axisWeight = axisWeight;
  statistic.scale = scale;
  statistic.halves = halves;
  statistic.baseMeans = baseMeans;
  return statistic;
}
