import { Boundary } from "../geometry/boundary";
import { Overlap } from "../geometry/overlap";
import { Points } from "../geometry/points";
import { addImages } from "../geometry/torus";
import { Window } from "../geometry/window";
import { Doubles } from "../memory";
import { Statistic } from "../simulation";
import { spacePairWeights } from "../space/pair-weights";
import { pairSearchFor } from "./by-dimension";
import { isotropicWeights } from "./isotropic";
import { RectangleIsotropicWeights } from "./isotropic-rectangle";
import { PairCounts } from "./pair-counts";
import { PairSum, startOfPart } from "./pair-sum";
import { BorderWeights, PairWeights, PeriodicWeights, TranslationWeights, Unweighted } from "./pair-weights";
import { PairSearch } from "./pairs";
import { Correction, Radii } from "./radii";

/** Fewer points than this give too few pairs to average out single precision, and are quick anyway. */
const FEW_POINTS = 20;

/** Ripley's K, normalised by n (n − 1). */
@final
class KFunction extends PairSum {
  window!: Window;
  weights!: PairWeights;
  /** Faster weights in single precision, if the window and the radii allow them. */
  quickWeights: PairWeights | null = null;
  /** A faster way with no correction, for the patterns that it suits. */
  counts: PairCounts | null = null;
  reach: f64 = 0.0;
  isPeriodic: bool = false;
  search!: PairSearch;
  private extended: Points = new Points();

  measure(points: Points, values: Doubles): void {
    if (this.counts !== null && this.counts!.suits(points)) this.counts!.count(points, values);
    else super.measure(points, values);
  }

  arrange(points: Points): void {
    const window = this.window;
    const margin = this.isPeriodic ? this.reach : 0.0;
    const searched = this.isPeriodic ? addImages(points, window, margin, this.extended) : points;
    this.search.arrange(searched, window, margin, this.reach);
    const weights = this.weightsFor(points);
    weights.realCount = points.count;
    weights.begin(this.search);
  }

  measurePart(points: Points, part: i32, parts: i32, values: Doubles): void {
    const weights = this.weightsFor(points);
    const count = this.search.pointCount;
    weights.clear();
    this.search.forEachBatchFrom(
      weights,
      weights.isOrdered,
      startOfPart(count, part, parts),
      startOfPart(count, part + 1, parts),
    );
    weights.finish(values);
    const scale = this.window.measure / (<f64>points.count * <f64>(points.count - 1));
    for (let k = 0; k < this.width; k++) values[k] = values[k] * scale;
  }

  private weightsFor(points: Points): PairWeights {
    return this.quickWeights !== null && points.count >= FEW_POINTS ? this.quickWeights! : this.weights;
  }
}

function kFunctionOf(window: Window, radii: Radii, weights: PairWeights): KFunction {
  const statistic = new KFunction(radii.count);
  statistic.window = window;
  statistic.weights = weights;
  statistic.search = pairSearchFor(window);
  statistic.reach = radii.reach;
  return statistic;
}

/** It is all that a fit needs, and so stands apart from the other corrections. @host */
export function createIsotropicK(overlap: Overlap, radii: Radii): Statistic {
  const window = overlap.window;
  if (window.depth > 0.0) return kFunctionOf(window, radii, spacePairWeights(overlap, radii, Correction.Isotropic));
  const statistic = kFunctionOf(window, radii, isotropicWeights(new Boundary(window), radii));
  statistic.weights.isOrdered = true;
  if (window.isRectangle && 2.0 * radii.values[radii.count - 1] <= min(window.width, window.height))
    statistic.quickWeights = new RectangleIsotropicWeights(radii, window);
  return statistic;
}

function weightsFor(overlap: Overlap, radii: Radii, correction: Correction, isByRings: bool): PairWeights {
  const window = overlap.window;
  if (correction == Correction.None) return new Unweighted(radii);
  if (correction == Correction.Periodic) return new PeriodicWeights(radii);
  if (correction == Correction.Border) {
    const border = new BorderWeights(radii);
    border.boundary = new Boundary(window);
    border.isByRings = isByRings;
    return border;
  }
  if (window.depth > 0.0) return spacePairWeights(overlap, radii, correction);
  const translation = new TranslationWeights(radii);
  translation.overlap = overlap;
  return translation;
}

/** With any other correction. Only the translation one reads the overlap's table, and only the border one `isByRings`. @host */
export function createKFunction(overlap: Overlap, radii: Radii, correction: Correction, isByRings: bool): Statistic {
  const window = overlap.window;
  const statistic = kFunctionOf(window, radii, weightsFor(overlap, radii, correction, isByRings));
  statistic.isPeriodic = correction == Correction.Periodic;
  if (correction == Correction.None && radii.step > 0.0 && window.depth == 0.0)
    statistic.counts = new PairCounts(window, radii);
  return statistic;
}

/** Besag's L = √(K / π). */
@final
class LFunction extends Statistic {
  k!: Statistic;

  measure(points: Points, values: Doubles): void {
    this.k.measure(points, values);
    for (let k = 0; k < this.width; k++) values[k] = sqrt(values[k] * (1.0 / Math.PI));
  }
}

/** @host */
export function createLFunction(k: Statistic): Statistic {
  const statistic = new LFunction(k.width);
  statistic.k = k;
  return statistic;
}

/** The rise of K over that of a disc's area or a ball's volume, both smoothed by Epanechnikov's kernel. As a ratio, it has no bias at r = 0. */
@final
class PairCorrelation extends Statistic {
  k!: Statistic;
  radii!: Radii;
  fineStep: f64 = 0.0;
  halfWidth: f64 = 0.0;
  /** The number of values in each of K's curves. */
  rings: i32 = 0;
  inSpace: bool = false;
  fine: Doubles = Doubles.allocate(0);

  measure(points: Points, values: Doubles): void {
    this.k.measure(points, this.fine.from(1));
    for (let curve = 0; curve * this.rings < this.k.width; curve++)
      this.smooth(this.fine.from(curve * this.rings), values.from(curve * this.radii.count));
  }

  /** The curve begins at `fine[1]`. The place before it, which the last curve has done with, becomes K at 0. */
  private smooth(fine: Doubles, values: Doubles): void {
    const step = this.fineStep;
    fine[0] = 0.0;
    for (let k = 0; k < this.radii.count; k++) {
      const r = this.radii.values[k];
      const end = min(this.rings, <i32>ceil((r + this.halfWidth) / step));
      let found = 0.0;
      let expected = 0.0;
      for (let ring = max(0, <i32>((r - this.halfWidth) / step)); ring < end; ring++) {
        const offset = ((<f64>ring + 0.5) * step - r) / this.halfWidth;
        const weight = max(0.0, 1.0 - offset * offset);
        found += weight * (fine[ring + 1] - fine[ring]);
        expected += weight * (this.inSpace ? 3.0 * <f64>ring * <f64>(ring + 1) + 1.0 : <f64>(2 * ring + 1));
      }
      values[k] = found / (expected * Math.PI * step * step * (this.inSpace ? (4.0 / 3.0) * step : 1.0));
    }
  }
}

/** `k` gives one or more curves of K at `rings` multiples of `fineStep`, out to the last radius plus `halfWidth`. @host */
export function createPairCorrelation(
  k: Statistic,
  rings: i32,
  fineStep: f64,
  radii: Radii,
  halfWidth: f64,
  inSpace: bool,
): Statistic {
  const statistic = new PairCorrelation((k.width / rings) * radii.count);
  statistic.rings = rings;
  statistic.inSpace = inSpace;
  statistic.k = k;
  statistic.radii = radii;
  statistic.fineStep = fineStep;
  statistic.halfWidth = halfWidth;
  statistic.fine = Doubles.zeros(k.width + 1);
  return statistic;
}
