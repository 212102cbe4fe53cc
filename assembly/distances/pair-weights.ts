// The edge corrections of K. Each adds ordered pairs' weights to the bin of their distance.
import { Boundary } from "../geometry/boundary";
import { Overlap } from "../geometry/overlap";
import { Doubles, Ints, Scratch } from "../memory";
import { squaredLength, sub } from "../simd";
import { HEAVIEST_WEIGHT } from "./edge-weights";
import { PairVisitor } from "./pair-visitor";
import { BATCH, PairSearch } from "./pairs";
import { Radii, SPARE_BINS } from "./radii";

const FEW_RADII = 64;

export abstract class PairWeights extends PairVisitor {
  /** One for each radius, and then the spare bins. */
  sums: Doubles;
  /** Whether each pair must come in both orders, grouped by its first point. */
  isOrdered: bool = false;
  /** The number of points that are not periodic images. */
  realCount: i32 = 0;
  protected radii: Radii;
  protected bins: Ints = Ints.allocate(2 * BATCH + 4);
  /** Above 0, four pairs in a row add to four copies of the sums this far apart, so that full bins do not queue up. */
  protected apart: i32 = 0;

  constructor(radii: Radii) {
    super();
    this.radii = radii;
    const apart = (this.apart = radii.count < FEW_RADII || radii.step == 0.0 ? radii.count + SPARE_BINS : 0);
    this.sums = Doubles.allocate(radii.count + SPARE_BINS + 3 * apart);
  }

  /** Called once the points are arranged. */
  begin(_pairs: PairSearch): void {}

  clear(): void {
    this.sums.clear(this.radii.count + SPARE_BINS + 3 * this.apart);
  }

  visit(pairs: PairSearch): void {
    this.radii.locate(pairs.squaredDistances, pairs.count, this.bins);
    this.weigh(pairs);
  }

  protected abstract weigh(pairs: PairSearch): void;

  /** The batch's bins, with spare ones up to a multiple of four. */
  protected paddedBins(pairs: PairSearch): Ints {
    for (let k = 0; k < 3; k++) this.bins[pairs.count + k] = this.radii.count + k;
    return this.bins;
  }

  /** Gives every pair of the batch the weight 1, in each order that it stands for. */
  protected countPairs(pairs: PairSearch): void {
    const orders = this.isOrdered ? 1.0 : 2.0;
    const sums = this.sums;
    const second = sums.from(this.apart);
    const third = second.from(this.apart);
    const fourth = third.from(this.apart);
    const bins = this.paddedBins(pairs);
    const count = pairs.count;
    for (let k = 0; k < count; k += 4) {
      const four = bins.from(k);
      sums.add(four[0], orders);
      second.add(four[1], orders);
      third.add(four[2], orders);
      fourth.add(four[3], orders);
    }
  }

  /** Turns the cumulative sum at each radius into a sum over all n points. */
  finish(values: Doubles): void {
    const sums = this.sums;
    const apart = this.apart;
    for (let k = 0; k < apart; k++) sums.add(k, sums[k + apart] + sums[k + 2 * apart] + sums[k + 3 * apart]);
    let total = 0.0;
    for (let k = 0; k < this.radii.count; k++) values[k] = total += sums[k];
  }
}

@final
export class Unweighted extends PairWeights {
  /** Keeps every candidate, as the far ones fall in the spare bins. */
  collect(pairs: PairSearch, i: i32, from: i32, to: i32): void {
    const x = pairs.x;
    const y = pairs.y;
    const ownX = x.twice(i);
    const ownY = y.twice(i);
    const squared = pairs.squaredDistances.from(pairs.count - from);
    for (let j = from; j < to; j += 4) {
      squared.setPair(j, squaredLength(sub(x.pair(j), ownX), sub(y.pair(j), ownY)));
      squared.setPair(j + 2, squaredLength(sub(x.pair(j + 2), ownX), sub(y.pair(j + 2), ownY)));
    }
    pairs.count += to - from;
  }

  protected weigh(pairs: PairSearch): void {
    this.countPairs(pairs);
  }
}

/** Counts a pair once for each member that is not an image. */
@final
export class PeriodicWeights extends PairWeights {
  protected weigh(pairs: PairSearch): void {
    for (let k = 0; k < pairs.count; k++) {
      const real =
        i32(pairs.indexAt(pairs.members[2 * k]) < this.realCount) +
        i32(pairs.indexAt(pairs.members[2 * k + 1]) < this.realCount);
      this.sums.add(this.bins[k], <f64>real);
    }
  }
}

@final
export class TranslationWeights extends PairWeights {
  overlap!: Overlap;

  protected weigh(pairs: PairSearch): void {
    const overlap = this.overlap;
    const area = overlap.window.area;
    const least = area / HEAVIEST_WEIGHT;
    for (let k = 0; k < pairs.count; k++) {
      const i = pairs.members[2 * k];
      const j = pairs.members[2 * k + 1];
      const shared = overlap.at(pairs.x[i] - pairs.x[j], pairs.y[i] - pairs.y[j]);
      this.sums.add(this.bins[k], (2.0 * area) / (shared < least ? least : shared));
    }
  }
}

/** At each radius, only the points at least that far from the boundary count their neighbours. */
@final
export class BorderWeights extends PairWeights {
  boundary!: Boundary;
  /** Counts each ring between two radii apart, so that the sums never fall as points leave. */
  isByRings: bool = false;
  private limits: Ints = Ints.allocate(0);
  private limitStorage: Scratch = new Scratch();
  private leaving: Scratch = new Scratch();

  begin(pairs: PairSearch): void {
    this.limits = this.limitStorage.ints(pairs.pointCount);
    const leaving = this.leaving.ints(this.radii.count + 1).clear(this.radii.count + 1);
    for (let i = 0; i < pairs.pointCount; i++) {
      const clearance = this.boundary.distanceOf(pairs.x, pairs.y, pairs.z, i, this.radii.reach);
      leaving.increment((this.limits[i] = this.radii.countWithin(clearance)));
    }
  }

  protected weigh(pairs: PairSearch): void {
    for (let member = 0; member < 2 * pairs.count; member++) {
      const limit = this.limits[pairs.members[member]];
      const bin = this.bins[member >> 1];
      if (bin >= limit) continue;
      this.sums.add(bin, 1.0);
      if (!this.isByRings) this.sums.add(limit, -1.0);
    }
  }

  /** NaN where no point is left. */
  finish(values: Doubles): void {
    super.finish(values);
    const leaving = this.leaving.ints(this.radii.count + 1);
    for (let k = 0, left = this.realCount; k < this.radii.count; k++) {
      left -= leaving[k];
      const count = this.isByRings ? this.sums[k] : values[k];
      values[k] = (count * <f64>this.realCount) / <f64>left + (this.isByRings && k > 0 ? values[k - 1] : 0.0);
    }
  }
}
