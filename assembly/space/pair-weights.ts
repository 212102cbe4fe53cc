// The edge corrections of K that differ in space.
import { EdgeWeights, HEAVIEST_WEIGHT } from "../distances/edge-weights";
import { PairWeights } from "../distances/pair-weights";
import { BATCH, PairSearch } from "../distances/pairs";
import { Correction, Radii } from "../distances/radii";
import { Overlap } from "../geometry/overlap";
import { Doubles } from "../memory";
import { mul, splat, sub } from "../simd";
import { Prism } from "./prism";
import { PrismWeights } from "./prism-weights";
import { SpaceSearch } from "./search";
import { SphereWeights } from "./sphere-weights";

/** The window's volume over the part that it shares with its shift, which is the base's overlap times the depth that is left. */
@final
class ShiftWeights extends EdgeWeights {
  private weights: Doubles = Doubles.allocate(2 * BATCH);

  // V8 would work these out afresh in each turn of the loop.
  private width: v128;
  private height: v128;
  private depth: v128;
  private volume: v128;
  private least: v128;

  constructor(private overlap: Overlap) {
    super();
    const window = overlap.window;
    this.width = splat(window.width);
    this.height = splat(window.height);
    this.depth = splat(window.depth);
    this.volume = splat(window.measure);
    this.least = splat(window.measure / HEAVIEST_WEIGHT);
  }

  of(found: PairSearch): Doubles {
    const pairs = changetype<SpaceSearch>(found);
    const count = pairs.count;
    const weights = this.weights;
    const dx = pairs.dx;
    const dy = pairs.dy;
    const dz = pairs.dz;
    const isBox = this.overlap.window.isRectangle;
    if (!isBox) for (let k = 0; k < count; k++) weights[k] = this.overlap.at(dx[k], dy[k]);
    const width = this.width;
    const height = this.height;
    const depth = this.depth;
    const volume = this.volume;
    const least = this.least;
    for (let k = 0; k < count; k += 2) {
      const base = isBox ? mul(sub(width, f64x2.abs(dx.pair(k))), sub(height, f64x2.abs(dy.pair(k)))) : weights.pair(k);
      weights.setPair(k, f64x2.div(volume, f64x2.pmax(least, mul(base, sub(depth, f64x2.abs(dz.pair(k)))))));
    }
    return weights;
  }
}

/** For the isotropic correction, or else the translation one. */
export function spaceWeights(overlap: Overlap, radii: Radii, correction: Correction): EdgeWeights {
  if (correction != Correction.Isotropic) return new ShiftWeights(overlap);
  if (overlap.window.isRectangle) return new SphereWeights(overlap.window, radii.reach);
  return new PrismWeights(changetype<Prism>(overlap.window), radii.reach);
}

@final
class WeightedPairs extends PairWeights {
  edgeWeights!: EdgeWeights;

  protected weigh(pairs: PairSearch): void {
    const weights = this.edgeWeights.of(pairs);
    const sums = this.sums;
    const second = sums.from(this.apart);
    const bins = this.paddedBins(pairs);
    const count = pairs.count;
    weights[count] = 0.0;
    for (let k = 0; k < count; k += 2) {
      sums.add(bins[k], weights[k]);
      second.add(bins[k + 1], weights[k + 1]);
    }
  }

  finish(values: Doubles): void {
    super.finish(values);
    if (!this.isOrdered) for (let k = 0; k < this.radii.count; k++) values[k] = 2.0 * values[k];
  }
}

export function spacePairWeights(overlap: Overlap, radii: Radii, correction: Correction): PairWeights {
  const weights = new WeightedPairs(radii);
  weights.edgeWeights = spaceWeights(overlap, radii, correction);
  weights.isOrdered = weights.readsMembers = correction == Correction.Isotropic;
  return weights;
}
